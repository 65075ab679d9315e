"""Settings for the tests and the docstring examples alike."""

import os
import shutil
import sys
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--slow", action="store_true", help="also run the checks that take minutes")


def pytest_configure(config):
    """Keep compiled kernels between runs, but never a table of results, nor the user's cache."""
    cache = Path(config.rootpath, ".pytest_cache", "user")
    os.environ["XDG_CACHE_HOME"] = str(cache)
    os.environ["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    os.environ.pop("SQUARED_PLANTRI", None)
    if not hasattr(config, "workerinput"):
        for tables in cache.glob("squared-rectangles/sizes-*"):
            shutil.rmtree(tables)


def pytest_collection_modifyitems(config, items):
    for item in items:
        if "slow" in item.keywords and not config.getoption("--slow"):
            item.add_marker(pytest.mark.skip(reason="runs with --slow"))
