"""Odd paths, missing locks, and limits on memory and cores."""

import errno
import fcntl
import io
import json
import os
import shutil
import subprocess
import sys

import pytest

from enumerate import Catalogue, diff, dissections
from enumerate.catalogue.asking import verifying
from enumerate.catalogue.storage import locking
from enumerate.catalogue.storage.manifest import seal
from enumerate.runners.choosing import make_runner
from enumerate.system import cgroups, memory
from kirchhoff import SquaredError
from tests.helpers import DUIJVESTIJN, MORON, ROOT


@pytest.mark.parametrize(
    "name",
    ["run:12", "s3:", "a b'c\"d", "*[0-9]?", "100%25", "k=v", "~", "back\\slash*", "\udcff\n"],
    ids=ascii,
)
def test_any_legal_path(tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    Catalogue("100%").add(9)
    catalogue = Catalogue(name)
    catalogue.add(9, perfect=True)
    catalogue.add(9, simple=True)
    catalogue.import_file(io.StringIO(f"{DUIJVESTIJN} # first"))
    assert catalogue.count() == 4 and catalogue.verify().faults == []
    assert [caption for *_, caption in catalogue.labelled()][-1] == "first"
    Catalogue(f"{name}/copy").merge([name])
    assert list(diff(name, f"{name}/copy")) == []


def test_a_file_that_cannot_be_opened_is_not_marked(tmp_path, monkeypatch):
    catalogue = Catalogue(tmp_path)
    catalogue.add(9, simple=True)

    def refuse(_):
        raise PermissionError(errno.EACCES, "Permission denied")

    for module, name in (
        (verifying, "read_rows"),
        ("enumerate.catalogue.storage.folder.checksum", None),
    ):
        with monkeypatch.context() as patch:
            patch.setattr(*filter(None, (module, name)), refuse)
            assert "cannot be read" in catalogue.verify().faults[0]
        assert catalogue.status().is_complete


def test_verify_clears_a_mark_that_is_untrue(tmp_path):
    catalogue, manifest = Catalogue(tmp_path), tmp_path / "_manifest.json"
    catalogue.add(9, simple=True)
    marked = json.loads(manifest.read_text().replace('"faulty": false', '"faulty": true'))
    manifest.write_text(json.dumps(marked | {"sha256": seal(marked)}))
    assert not catalogue.status().is_complete
    assert catalogue.verify().faults == [] and catalogue.count() == 3


def test_a_killed_writer_where_there_is_no_flock(tmp_path, monkeypatch):
    def absent(*_):
        raise OSError(errno.ENOSYS, "Function not implemented")

    monkeypatch.setattr(fcntl, "flock", absent)
    catalogue, marker = Catalogue(tmp_path), tmp_path / locking.MARKER
    with locking.locked(tmp_path):
        owner = json.loads(marker.read_text())
        with pytest.raises(SquaredError, match="another run"):
            catalogue.add(9, simple=True)
    with subprocess.Popen([sys.executable, "-c", ""]) as dead:
        pass
    marker.write_text(json.dumps(owner | {"pid": dead.pid, "host": "elsewhere"}))
    with pytest.raises(SquaredError, match=f"remove {marker}"):
        catalogue.add(9, simple=True)
    marker.write_text(json.dumps(owner | {"pid": dead.pid}))
    assert catalogue.add(9, simple=True) == 3 and not marker.exists()


def test_a_writer_without_flock_and_one_with_it_keep_each_other_out(tmp_path, monkeypatch):
    def absent(*_):
        raise OSError(errno.ENOLCK, "No locks available")

    catalogue, real = Catalogue(tmp_path), fcntl.flock
    for first, second in ((real, absent), (absent, real)):
        monkeypatch.setattr(fcntl, "flock", first)
        with locking.locked(tmp_path):
            left = (tmp_path / locking.MARKER).read_text()
            monkeypatch.setattr(fcntl, "flock", second)
            with pytest.raises(SquaredError, match="another run"):
                catalogue.add(9, simple=True)
    # A writer with flock that was killed on another machine needs no clearing up by hand.
    killed = json.loads(left) | {"host": "elsewhere", "flock": True}
    (tmp_path / locking.MARKER).write_text(json.dumps(killed))
    assert catalogue.add(9, simple=True) == 3


def in_group(root, monkeypatch, line, files):
    for name, value in {"own": line, **files}.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(f"{value}\n")
    monkeypatch.setattr(cgroups, "OWN_GROUPS", root / "own")
    monkeypatch.setattr(cgroups, "GROUPS", root)


@pytest.mark.parametrize(
    ("line", "files", "expected"),
    [
        ("0::/", {"cpu.max": "250000 100000"}, 3),
        ("0::/", {"cpu.max": "max 100000"}, 64),
        ("0::/job/task", {"job/cpu.max": "50000 100000", "job/task/cpu.max": "max 100000"}, 1),
        ("3:cpu,cpuacct:/a", {"cpu/cpu.cfs_quota_us": 400, "cpu/cpu.cfs_period_us": 100}, 4),
        ("3:cpu,cpuacct:/", {"cpu/cpu.cfs_quota_us": -1, "cpu/cpu.cfs_period_us": 100}, 64),
    ],
)
def test_the_default_jobs_respect_a_quota(tmp_path, monkeypatch, line, files, expected):
    in_group(tmp_path, monkeypatch, line, files)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    monkeypatch.setattr(os, "cpu_count", lambda: 64)
    assert make_runner(None, None).jobs == expected


@pytest.mark.parametrize(
    "code", ["from enumerate.cli.main import run; run()", "from enumerate import count"]
)
def test_windows_is_told_to_use_wsl(code):
    absent = "import sys; sys.modules.update(fcntl=None, resource=None); "
    done = subprocess.run([sys.executable, "-c", absent + code, "--help"], capture_output=True)
    assert done.returncode == 1 and b"inside WSL" in done.stderr.splitlines()[-1]
    assert (b"Traceback" in done.stderr) == ("count" in code)


@pytest.mark.parametrize(
    ("line", "files"),
    [
        ("0::/slurm/job/task", {"slurm/job/memory.max": 2**28, "slurm/job/task/memory.max": "max"}),
        ("0::/", {"memory.max": 2**28}),
        ("4:memory:/docker/abc", {"memory/memory.limit_in_bytes": 2**28}),
    ],
)
def test_memory_guards_respect_a_control_group(tmp_path, monkeypatch, line, files):
    from enumerate import minimal_tiling

    in_group(tmp_path, monkeypatch, line, files)
    assert memory.memory_limit() == 2**28
    assert "too large for 0.25 GB" in minimal_tiling(61, method="ilp").proof


def test_importing_again_mends_an_import_of_version_1(tmp_path):
    old = Catalogue(shutil.copytree(ROOT / "tests" / "catalogue-v1", tmp_path / "old"))
    os.remove(next(old.path.glob("order-21-*")))
    old.import_file(io.StringIO(f"{DUIJVESTIJN} Duijvestijn 1978"))
    assert old.verify().faults == [] and len(old.status().imports) == 1


def test_a_long_file_is_imported_and_compared_as_a_short_one(tmp_path):
    from enumerate.catalogue.adding.shelving import digest

    found = sorted(dissections(16, simple=True))
    lines = [f"{d.transposed()}\n" for d in [*found, *found[:50]]]
    (tmp_path / "codes").write_text("".join([*lines, f"{MORON} # last"]))
    imported, searched = Catalogue(tmp_path / "a"), Catalogue(tmp_path / "b")
    assert imported.import_file(tmp_path / "codes") == len(found) + 1
    searched.add(16, simple=True)
    sql = 'FROM dissections WHERE "order" = 16 ORDER BY width, sizes'
    assert imported.sql(sql) == searched.sql(sql)
    assert [(sign, str(d)) for sign, d in diff(tmp_path / "codes", searched.path)] == [("<", MORON)]
    moron = min(imported.dissections())
    caption = json.dumps({"width": 33, "sizes": moron.sizes, "caption": "last"})
    assert (
        imported.path / f"_captions-{digest(repr(({9: [moron], 16: found}, [caption])))}.jsonl"
    ).exists()


def test_a_version_2_catalogue_opens_whole(tmp_path):
    """Never regenerate this folder: it stands for what users have stored."""
    old = Catalogue(shutil.copytree(ROOT / "tests" / "catalogue-v2", tmp_path / "old"))
    assert old.add(20, simple=True, square=True) == 72 and old.verify().faults == []
    assert old.count(13, perfect=True, ratio=(261, 163)) == 16
    assert old.count(9, simple=True, boundary=(5, None), corner=33) == 1
    assert old.status().queries[-1].query == "9 --simple --corner 33 --boundary 5-"
    assert "Duijvestijn 1978" in [caption for *_, caption in old.labelled()]
