"""Real processes, real kills, real damage."""

import hashlib
import json
import os
import random
import resource
import signal
import socket
import subprocess
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack, suppress
from multiprocessing import get_context

import psutil
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from enumerate import Catalogue
from enumerate.catalogue.storage.manifest import seal
from kirchhoff import SquaredError
from tests.helpers import children, squared, start, wait_until

# Many parts, and few rows.
SEARCH = "enumerate 17-21 --class sisr --max-side 3000"
ARGUMENTS = {"simple": True, "perfect": False, "max_side": 3000}


def finished(folder):
    with suppress(FileNotFoundError):
        queries = json.loads((folder / "_manifest.json").read_text())["queries"]
        return [shard for query in queries for shard in query["shards"]]
    return []


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    folder = tmp_path_factory.mktemp("whole")
    squared(f"{SEARCH} --catalogue", folder)
    assert len(finished(folder)) > 10
    return folder


def resume(folder, whole, jobs=3):
    """It must do only the missing work, and end byte for byte as an undisturbed run does."""
    left = sum(s["graphs"] for s in finished(whole)) - sum(s["graphs"] for s in finished(folder))
    said = squared(f"{SEARCH} --jobs {jobs} --catalogue", folder).stderr
    assert said.splitlines()[-1].startswith(f"{left:,} new graphs")
    assert finished(folder) == finished(whole)
    assert set(os.listdir(folder)) - {".lock"} == set(os.listdir(whole)) - {".lock"}
    assert Catalogue(folder).verify().faults == []


def test_kills_at_random_moments(tmp_path, whole):
    generator = random.Random(9)
    for jobs in (1, 2, 4, 1):
        before = finished(tmp_path)
        with start(f"{SEARCH} --jobs {jobs} --catalogue", tmp_path) as run:
            wait_until(lambda old=before: finished(tmp_path) != old or run.poll() is not None)
            time.sleep(generator.random() * 0.1)
            run.kill()
        assert all(shard in finished(tmp_path) for shard in before)
    assert "missing" in squared("catalogue status", tmp_path, status=1).stdout
    resume(tmp_path, whole)
    squared("catalogue status", tmp_path)


def test_a_full_disk(tmp_path, whole):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (300_000, 300_000))

    done = squared(f"{SEARCH} --jobs 1 --catalogue", tmp_path, status=1, preexec_fn=limit)
    assert "cannot write" in done.stderr and finished(tmp_path)
    resume(tmp_path, whole)


def test_a_dead_plantri(tmp_path, whole, fake_plantri):
    dying = fake_plantri('[ "$2" = 22 ] && kill -9 $$; exec "$REAL" "$@"')
    done = squared(f"{SEARCH} --jobs 1 --plantri {dying} --catalogue", tmp_path / "c", status=1)
    assert "died" in done.stderr and finished(tmp_path / "c")
    resume(tmp_path / "c", whole)


def test_a_dead_worker_process(tmp_path, whole):
    with (
        ProcessPoolExecutor(1, get_context("spawn")) as pool,
        pytest.raises(SquaredError, match="lost"),
    ):
        worker = pool.submit(os.getpid).result()

        def kill_once_begun(*_):
            if finished(tmp_path):
                with suppress(ProcessLookupError):
                    os.kill(worker, signal.SIGKILL)

        Catalogue(tmp_path).add(range(17, 22), executor=pool, progress=kill_once_begun, **ARGUMENTS)
    resume(tmp_path, whole)


def test_a_second_run_is_refused(tmp_path):
    with start("enumerate 30 --class spss --catalogue", tmp_path) as first:
        wait_until(lambda: children(first.pid, "-qc4"))
        assert "another run" in squared("enumerate 9 --catalogue", tmp_path, status=1).stderr
        squared("catalogue status", tmp_path, status=1)
        first.kill()


def rewrite(path, change):
    """Change a part's rows, and cover the change up in the manifest."""
    table = pq.read_table(path)
    rows = change(table.to_pylist())
    pq.write_table(pa.Table.from_pylist(rows, table.schema), path)
    manifest = json.loads((path.parent / "_manifest.json").read_text())
    data = path.read_bytes()
    for shard in manifest["queries"][0]["shards"]:
        shard["file"].update(
            rows=len(rows), bytes=len(data), sha256=hashlib.sha256(data).hexdigest()
        )
    (path.parent / "_manifest.json").write_text(json.dumps(manifest | {"sha256": seal(manifest)}))


def flip(path):
    data = bytearray(path.read_bytes())
    data[len(data) // 3] ^= 1
    path.write_bytes(data)


DAMAGE = {
    "bytes, not": lambda path: os.truncate(path, 100),
    "is missing": lambda path: path.unlink(),
    "checksum": flip,
    "does not tile": lambda p: rewrite(p, lambda rows: [rows[0] | {"height": 1}, *rows[1:]]),
    "classified": lambda p: rewrite(p, lambda rows: [rows[0] | {"symmetry": 4}, *rows[1:]]),
    "contradict": lambda p: rewrite(p, lambda rows: [rows[0] | {"trees": 4}, *rows[1:]]),
    "repeat": lambda p: rewrite(p, lambda rows: [rows[1], *rows[1:]]),
    "found 247, but 246": lambda p: rewrite(p, lambda rows: rows[1:]),
    "not in the manifest": lambda p: os.link(p, p.with_name(p.name.replace("-0-1", "-0-9"))),
}


@pytest.mark.parametrize("fault", DAMAGE)
def test_verify_finds_damage_and_the_search_repairs_it(tmp_path, fault):
    catalogue = Catalogue(tmp_path)
    catalogue.add(13, simple=True)
    DAMAGE[fault](next(tmp_path.glob("*.parquet")))
    assert fault in squared("catalogue verify", tmp_path, status=1).stdout
    catalogue.add(13, simple=True)
    assert catalogue.verify().faults == [] and catalogue.count() == 247


def test_verify_catches_a_search_that_skipped_graphs(tmp_path, fake_plantri):
    Catalogue(tmp_path / "c").add(
        17, simple=True, plantri=fake_plantri('exec "$REAL" -qc4 "$2" 0/2')
    )
    assert any("but A002839 gives 31,426" in f for f in Catalogue(tmp_path / "c").verify().faults)


@pytest.mark.parametrize(
    ("name", "content", "status", "cause"),
    [
        ("thesis.tex", "precious", 2, "not a catalogue"),
        ("_manifest.json", '{"format": "other"}', 1, "not a catalogue"),
        ("_manifest.json", '{"format": "squared-catalogue", "version": 9}', 1, "format version 9"),
        ("_manifest.json", '{"format": "squared-cat', 1, "damaged"),
    ],
)
def test_other_folders_are_left_untouched(tmp_path, name, content, status, cause):
    (tmp_path / name).write_text(content)
    for line in ("enumerate 9 --catalogue", "catalogue status", "catalogue verify"):
        assert cause in squared(line, tmp_path, status=status).stderr
    assert [(p.name, p.read_text()) for p in tmp_path.iterdir()] == [(name, content)]


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def test_no_scheduler():
    line = f"enumerate 9 --scheduler tcp://127.0.0.1:{free_port()}"
    assert "no Dask scheduler" in squared(line, status=1).stderr


def test_a_real_cluster_that_loses_a_worker(tmp_path, whole, empty_cache):
    from distributed import Client

    port = free_port()
    address = f"tcp://127.0.0.1:{port}"
    local = "--host 127.0.0.1 --no-dashboard --dashboard-address 127.0.0.1:0"
    with ExitStack() as stack:

        def launch(line):
            quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
            process = stack.enter_context(subprocess.Popen(line.split(), cwd=empty_cache, **quiet))
            stack.callback(process.kill)
            return process

        launch(f"dask scheduler --port {port} {local}")
        workers = [launch(f"dask worker {address} --nthreads 1 --no-nanny {local}") for _ in "ab"]
        with Client(address, timeout=120) as client:
            client.wait_for_workers(2, timeout=120)
            assert Catalogue(tmp_path / "small").add(13, simple=True, executor=client) == 247
        folder = tmp_path / "c"
        with start(f"{SEARCH} --scheduler {address} --catalogue", folder) as run:
            wait_until(lambda: finished(folder) and children(workers[0].pid, "-qc4"))
            assert not children(run.pid, "-qc4")
            workers[0].kill()
            assert run.wait(300) == 0, run.stderr.read()
        assert finished(folder) == finished(whole)
        for line in ("enumerate 12-19 --class siss", "enumerate 13-15 --square"):
            assert squared(f"{line} --scheduler {address}").stdout == squared(line).stdout
        used = psutil.Process(workers[1].pid).cpu_times().user
        assert squared(f"table quilt 154 --scheduler {address}").stdout.endswith("154 20\n")
        assert psutil.Process(workers[1].pid).cpu_times().user > used + 0.2
