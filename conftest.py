"""Settings for the tests and the docstring examples alike."""

import gc
import os
import shutil
import sys
from collections import Counter
from pathlib import Path

import pytest
from hypothesis import settings


def pytest_addoption(parser):
    parser.addoption("--slow", action="store_true", help="also run the checks that take minutes")


def pytest_configure(config):
    """Keep compiled kernels between runs, but never a table of results, nor the user's cache."""
    examples = 100 if config.getoption("--slow") else 20
    settings.register_profile(
        "seeded", derandomize=True, deadline=None, database=None, max_examples=examples
    )
    settings.load_profile("seeded")
    # numba and the tests' parameters are many objects and little garbage.
    gc.set_threshold(50_000)
    cache = Path(config.rootpath, ".pytest_cache", "user")
    os.environ["XDG_CACHE_HOME"] = str(cache)
    os.environ["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    os.environ.pop("SQUARED_PLANTRI", None)
    if not hasattr(config, "workerinput"):
        for tables in cache.glob("squared-rectangles/sizes-*"):
            shutil.rmtree(tables)


def pytest_collection_modifyitems(config, items):
    cases = Counter()
    for item in [] if config.getoption("--slow") else items:
        sampled, name = item.get_closest_marker("sampled"), item.nodeid.partition("[")[0]
        cases[name] += 1
        if "slow" in item.keywords or (sampled and (cases[name] - 1) % sampled.args[0]):
            item.add_marker(pytest.mark.skip(reason="runs with --slow"))
