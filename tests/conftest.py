import os
import shutil
from pathlib import Path

import pytest

from enumerate.cli.main import main
from enumerate.system.plantri import Plantri


@pytest.fixture
def empty_cache(tmp_path, monkeypatch):
    """A cache with no tables, which shares the compiled kernels."""
    kernels = Path(os.environ["XDG_CACHE_HOME"], "squared-rectangles", "kernels")
    kernels.mkdir(parents=True, exist_ok=True)
    folder = tmp_path / "cache" / "squared-rectangles"
    folder.mkdir(parents=True)
    (folder / "kernels").symlink_to(kernels)
    monkeypatch.setenv("XDG_CACHE_HOME", str(folder.parent))
    return folder


@pytest.fixture
def fake_plantri(tmp_path):
    """Make a shell script that stands in for plantri. `$REAL` is the real one."""

    def make(body, version="5.8"):
        path = tmp_path / "plantri"
        path.write_text(
            f"#!/bin/sh\nREAL='{Plantri.find().path}'\n"
            f'[ "$1" = --help ] && {{ echo "Plantri version {version}" >&2; exit 0; }}\n{body}\n'
        )
        path.chmod(0o755)
        return path

    return make


@pytest.fixture(scope="module")
def browser():
    """The system's Chromium, which is asked to leave the network alone."""
    if not (program := shutil.which("chromium")):
        pytest.skip("no chromium on PATH")
    from playwright.sync_api import sync_playwright

    flags = ["--disable-gpu", "--disable-quic", "--disable-background-networking"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=flags)


@pytest.fixture
def out(capfd):
    def run(line, *more, status=0):
        assert main([*line.split(), *map(str, more)]) == status
        return capfd.readouterr().out

    return run


@pytest.fixture
def rounds(request):
    """How often a test repeats its random trials."""
    return 10 if request.config.getoption("--slow") else 1
