"""A cap, a limit, damage or a closed pipe is never passed off as a result."""

import os
import resource
import shutil
import subprocess
import warnings
from concurrent.futures import ThreadPoolExecutor

import pytest

from enumerate import Catalogue, IncompleteWarning, Problem, count, minimal_table, minimal_tiling
from enumerate.minimal.finding import constructions
from enumerate.minimal.network import store
from enumerate.minimal.network.scope import Scope
from enumerate.runners.choosing import make_runner
from kirchhoff import Dissection, SquaredError
from tests.helpers import MORON, ROOT, command, squared

HUGE = "9" * 4000


def test_a_cap_on_counting_squares_is_no_verdict():
    found = minimal_tiling(Problem(10_002 * 10**12, 10**12, perfect=True))
    assert found.status == "unknown" and found.lower_bound >= 10_002
    assert minimal_tiling(Problem(12, 11, perfect=True)).status == "infeasible"


def test_a_solution_says_where_its_tiling_came_from():
    hurried = minimal_tiling(23, method="ilp", time_limit=1e-6)
    assert (hurried.status, hurried.method, hurried.found_by) == ("feasible", "ilp", "greedy")
    assert minimal_tiling(7, method="ilp").found_by == "ilp"
    assert minimal_tiling((13, 11)).found_by == "network"
    assert minimal_tiling(Problem(13, 11, guillotine=True)).found_by == "cuts"
    assert minimal_tiling(Problem(10**5, 10**5 - 1, guillotine=True)).found_by == "greedy"
    assert minimal_tiling(Problem(7, 7, sizes=[2, 3])).found_by is None
    line = "minimal 23 --method ilp --time-limit 0.000001"
    assert "\nfound by: greedy cutting\nproof: " in squared(line).stdout
    assert '"found_by": "greedy"' in squared(f"{line} --format json").stdout


def test_a_limit_never_changes_a_count(tmp_path):
    squared("enumerate 9-12 --class spsr --catalogue", tmp_path)
    for line in ("enumerate 9-12", f"catalogue query {tmp_path} --order 9-12"):
        assert squared(f"{line} --class spsr --count-by order --limit 3").stdout == (
            "9 2\n10 6\n11 22\n"
        )
    assert squared(f"catalogue query {tmp_path} --count --limit 3").stdout == "97\n"
    graph = "0 1\n0 2\n0 3\n1 2\n1 3\n2 3\n3 4\n2 4\n"
    whole = squared("solve - --count", stdin=graph).stdout
    assert squared("solve - --count --limit 1", stdin=graph).stdout == whole != "1\n"


def test_a_limited_run_says_that_it_stopped():
    assert "stopped at the limit, 3 results" in squared("enumerate 13 --simple --limit 3").stderr
    graphs = squared("enumerate 13 --simple").stderr.splitlines()[-1].split(",")[0]
    assert f"{graphs}, 3 results" in squared("enumerate 13 --simple --sort area --limit 3").stderr


def flip(path):
    data = bytearray(path.read_bytes())
    data[len(data) // 5] ^= 1
    path.write_bytes(data)


@pytest.mark.parametrize(
    "sample", ["catalogue-v1", "catalogue-v2", "catalogue-v3", "catalogue-v4", None]
)
def test_no_query_returns_damaged_rows(tmp_path, sample):
    catalogue = Catalogue(tmp_path / "c")
    if sample:
        shutil.copytree(ROOT / "tests" / sample, catalogue.path)
    else:
        catalogue.add(range(9, 13), simple=True)
    with warnings.catch_warnings(action="ignore"):
        sound = set(catalogue.dissections())
    flip(part := max(catalogue.path.glob("*.parquet"), key=os.path.getsize))
    with pytest.warns(IncompleteWarning, match=f"{part.name} fails its checksum"):
        assert set(catalogue.dissections()) < sound
    for ask in (catalogue.count, lambda: catalogue.sql("FROM dissections")):
        with pytest.warns(IncompleteWarning), pytest.raises(SquaredError, match="damaged"):
            ask()
    for line in (
        "query {} --format csv",
        "query {} --count",
        "gallery {0} -o {0}.html",
        "diff {0} {0}",
    ):
        done = squared(
            f"catalogue {line.format(catalogue.path)}", status=1, env={"PYTHONWARNINGS": "ignore"}
        )
        assert part.name in done.stderr


def test_a_damaged_caption_is_left_out(tmp_path):
    squared(f"catalogue import {tmp_path} -", stdin=f"{MORON} # 1925")
    (captions,) = tmp_path.glob("_captions*")
    captions.write_text(captions.read_text().replace("1925", "1935"))
    assert "1935" not in squared("catalogue query --format bkp", tmp_path, status=1).stdout


def test_no_changed_byte_of_a_cached_table_is_read(empty_cache):
    minimal_table("rectangle", 20)
    (path,) = empty_cache.rglob("order-6.npz")
    sound = path.read_bytes()
    assert store.read(Scope(64, False), "order-6")
    for at in range(len(sound)):
        path.write_bytes(sound[:at] + bytes([sound[at] ^ 4]) + sound[at + 1 :])
        assert store.read(Scope(64, False), "order-6") is None


@pytest.mark.parametrize(
    "line",
    [
        "minimal 13 --write-model out.lp",
        "minimal 13 --write-model out.mps",
        "minimal 13 --draw out.pdf",
        "draw (18,15)(7,8)(14,4)(10,1)(9) -o out.png",
        f"catalogue gallery {ROOT / 'tests' / 'catalogue-v2'} -o out.html",
    ],
    ids=lambda line: line[-7:],
)
def test_a_full_disk_leaves_a_file_untouched(tmp_path, line):
    squared(line, cwd=tmp_path)
    (path,) = tmp_path.iterdir()
    good = path.read_bytes()

    def fill_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (len(good) // 2,) * 2)

    said = squared(line, cwd=tmp_path, preexec_fn=fill_disk, status=1).stderr
    assert path.name in said and "wrote" not in said
    assert list(tmp_path.iterdir()) == [path] and path.read_bytes() == good


def unread(line, **options):
    """The exit status with a reader that has gone before the start."""
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "wb") as out:
        done = subprocess.run(command(line), stdout=out, stderr=subprocess.PIPE, **options)
    assert b"Traceback" not in done.stderr and b"Exception" not in done.stderr
    return done.returncode


def test_a_closed_pipe_stops_no_file_from_being_written(tmp_path):
    assert unread("enumerate 18 --simple --count --catalogue p", cwd=tmp_path) == 0
    assert unread("enumerate 14 --simple --catalogue p", cwd=tmp_path) == 0
    status = Catalogue(tmp_path / "p").status()
    assert status.is_complete and status.rows == count(14, simple=True)
    for line in ("tile 5 --all", "minimal 13 --method ilp"):
        squared(f"{line} --draw a.svg", cwd=tmp_path)
        assert unread(f"{line} --draw b.svg", cwd=tmp_path) == 0
        assert (tmp_path / "a.svg").read_bytes() == (tmp_path / "b.svg").read_bytes()


@pytest.mark.parametrize(
    ("line", "status"),
    [
        ("enumerate 30 --simple", 0),
        ("--help", 0),
        ("enumerate 30 --simple --count", 141),
        ("crosscheck 2-99", 141),
        ("tile 7 --sizes 2,3 --format csv", 141),
        ("tile 7 --sizes 2 --format csv", 1),
        ("check -", 1),
        (f"catalogue diff - {ROOT / 'tests' / 'catalogue-v2'}", 1),
    ],
)
def test_a_closed_pipe_gives_success_only_to_a_listing(line, status):
    codes = f"{MORON}\n" * 5000 + "(2,1)(2)\n" * (line == "check -")
    assert unread(line, input=codes.encode()) == status


@pytest.mark.parametrize(
    ("line", "status", "said"),
    [
        ("check '(2,1)(1)' >&-", 1, "standard output"),
        ("check '(2,1)(1)' 1<unwritable", 1, "standard output: Bad file"),
        ("check '(2,1)(1)' 2>&-", 0, ""),
        ("check - <&-", 1, "error"),
        ("enumerate 9 --simple --catalogue c <&- >&-", 0, "3 results"),
    ],
)
def test_closed_streams(tmp_path, line, status, said):
    (tmp_path / "unwritable").touch()
    done = subprocess.run(f"squared {line}", shell=True, cwd=tmp_path, capture_output=True)
    assert done.returncode == status and said.encode() in done.stderr
    assert b"Traceback" not in done.stderr and b"valid" not in done.stdout


def test_a_greedy_tiling_is_laid_out_once_at_most(monkeypatch):
    """Laying out every plan is what would overrun a time limit."""
    laid, real = [], Dissection.from_squares
    monkeypatch.setattr(Dissection, "from_squares", lambda s: laid.append(1) or real(s))
    assert constructions.construction(Problem(99_999, 99_998, sizes=[1, 2])) is None
    assert constructions.construction(Problem(100_000, 99_999, guillotine=True)) and len(laid) == 1


@pytest.mark.parametrize("kind", ["quilt", "s"])
def test_a_table_out_of_time_has_true_bounds(kind, empty_cache):
    late, known = minimal_table(kind, 40, time_limit=1e-9), minimal_table(kind, 40)
    assert late.unproved > 30
    for entry in late:
        tiling = late.tiling(entry)
        assert entry.lower <= known[entry.width] <= entry.upper == tiling.order
        assert not Problem(*entry[1:3], coprime=kind == "quilt").objection(tiling)


def test_any_number_of_jobs():
    assert make_runner(100_000, None).jobs <= 8 * os.cpu_count()
    assert squared("enumerate 9 --simple --count --jobs 100000").stdout == "3\n"
    with ThreadPoolExecutor(2) as pool:
        assert count(9, simple=True, jobs=10**30, executor=pool) == 3


@pytest.mark.parametrize(
    ("line", "status", "said"),
    [
        ("tile 5 --squares {}", 1, "area about 1.000000e+8000"),
        ("tile {} --squares 1", 1, "none exists"),
        ("tile --squares 1,{}", 1, "too large"),
        ("minimal {}", 2, "at most 1,000 digits"),
        ("minimal 5 --require 1:{}", 1, ""),
        ("minimal 5 --stock 1:{}", 0, ""),
    ],
)
def test_numbers_of_thousands_of_digits(line, status, said):
    done = squared(line.format(HUGE), status=status)
    assert said in done.stderr and "died" not in done.stderr
