import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import SimpleNamespace

import numba
import pytest

from kirchhoff import SquaredError
from kirchhoff.kernels.support import caching, internals
from tests.helpers import squared

KERNELS = Path(caching.__file__).parent.parent
SHARED = {"support", "rows", "network"}


def test_a_job_is_recompiled_only_for_its_own_and_the_shared_sources():
    for module in KERNELS.glob("*/*.py"):
        jobs = {source.parent.name for source in caching.sources_of(module)}
        assert jobs <= {module.parent.name, *SHARED}
    sources = {source.stem for source in caching.sources_of(KERNELS / "stream" / "sweep.py")}
    assert {"battery", "geometry", "laplacian", "simd", "layout"} <= sources


def test_a_damaged_cache_is_rebuilt(tmp_path):
    line, env = "catalogue verify", {"XDG_CACHE_HOME": str(tmp_path / "cache")}
    squared("enumerate 9 --simple --catalogue", tmp_path / "c")
    expected = squared(line, tmp_path / "c", env=env).stdout
    for damage in (
        lambda data: data[:1000],
        lambda data: data[:8192] + bytes(4096) + data[12288:],
    ):
        for file in (tmp_path / "cache").rglob("*.nbc"):
            file.write_bytes(damage(file.read_bytes()))
        done = squared(line, tmp_path / "c", env=env)
        assert done.stdout == expected and "compiling" in done.stderr
    assert "compiling" not in squared(line, tmp_path / "c", env=env).stderr


EVERY_KERNEL = """
import importlib, pathlib, sys
from enumerate.cli.compiling import JOBS
for job in JOBS.values():
    job()
from kirchhoff.kernels.support import jit
for source in pathlib.Path(sys.argv[1]).glob("*/*.py"):
    importlib.import_module(f"kirchhoff.kernels.{source.parent.name}.{source.stem}")
for kernel in jit._jobs:
    print(kernel.__name__, len(kernel.__globals__[kernel.__name__].signatures))
"""


def test_compile_builds_every_kernel(empty_cache):
    assert squared("compile").stderr.count("ready: ") > 5
    lines = subprocess.check_output([sys.executable, "-c", EVERY_KERNEL, KERNELS], text=True)
    built = dict(map(str.split, lines.splitlines()))
    assert len(built) > 20 and [name for name in built if built[name] == "0"] == []
    for line in ("enumerate 20 --perfect --ratio 3:2", "minimal 19x17 --method both", "tile 4"):
        assert "compiling" not in squared(line).stderr
    assert "writable" in squared("compile", env={"XDG_CACHE_HOME": os.devnull}, status=1).stderr


def test_a_renamed_member_of_numba_fails_loudly():
    with pytest.raises(SquaredError, match="has no _cache,"):
        internals.set_cache(object(), object(), None)


def test_kernels_imported_at_once_keep_their_own_folders(monkeypatch):
    def folder_after_a_while(_):
        time.sleep(0.05)
        return numba.config.CACHE_DIR

    monkeypatch.setattr(caching, "_folder", lambda module: module)
    monkeypatch.setattr(caching, "_SealedCache", folder_after_a_while)
    monkeypatch.setattr(caching, "set_cache", lambda own, cache, _: setattr(own, "folder", cache))
    monkeypatch.setattr(numba.config, "CACHE_DIR", "before")
    functions = [squared, caching.sources_of]
    with ThreadPoolExecutor(2) as pool:
        kept = list(
            pool.map(caching.keep_compiled, (SimpleNamespace(py_func=f) for f in functions))
        )
    assert [own.folder for own in kept] == [f.__code__.co_filename for f in functions]
    assert numba.config.CACHE_DIR == "before"
