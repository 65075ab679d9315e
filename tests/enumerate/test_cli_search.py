import csv
import io
import json
import os
import platform
import pty
import signal
import subprocess
import sys
import termios

import networkx as nx
import pytest

from enumerate import dissections, solve_graphs
from enumerate.cli import console
from enumerate.system.plantri import Plantri
from kirchhoff import parse
from tests.helpers import DUIJVESTIJN, MORON, children, is_gone, squared, start, wait_until


def test_duijvestijns_square():
    done = squared("enumerate 21 --simple --perfect --square")
    assert done.stdout == DUIJVESTIJN + "\n"
    assert done.stderr.splitlines()[-1].startswith("2,182 graphs read for growth, 1 result, ")


def test_counts_formats_and_empty_orders():
    assert squared("enumerate 13 --class spsr --count").stdout == "213\n"
    assert squared("enumerate 8-10 --class spsr --count").stdout == "8 0\n9 2\n10 6\n"
    assert squared("enumerate 4 --simple").stdout == ""
    line = "enumerate 9 --simple --size 32x33 --format"
    assert squared(line, "tablecode").stdout == "9 33 32 18 15 7 8 14 4 10 1 9\n"
    assert json.loads(squared(line, "json").stdout)["sizes"] == list(parse(MORON).sizes)
    (row,) = csv.DictReader(squared(line, "csv").stdout.splitlines())
    assert (row["width"], row["perfect"]) == ("33", "true")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("enumerate 41", "safe to order 40"),
        ("enumerate 9-99999999999999999999999", "safe to order 40"),
        ("enumerate 0", "from 1 up"),
        ("enumerate 9-5", "backwards"),
        ("enumerate 9 --simple --compound", "not allowed"),
        ("enumerate 9 --class spss --oblong", "contradicts"),
        ("enumerate 9 --square --ratio 2:1", "contradict"),
        ("enumerate 9 --shard 2/2", "less than M"),
        ("enumerate 9 --count --format csv", "takes no --format"),
        ("enumerate 9 --jobs 0", "at least 1"),
        ("solve absent.txt", "cannot read"),
    ],
)
def test_bad_usage(line, cause):
    done = squared(line, status=2)
    assert cause in done.stderr and not done.stdout


@pytest.mark.parametrize(
    ("body", "version", "cause"),
    [
        ('exec "$REAL" "$@"', "5.2", "too old"),
        ('"$REAL" "$@" 2>/dev/null | head -c 2000; kill -9 $$', "5.8", "died"),
        ('echo ">E no memory" >&2; exit 1', "5.8", "no memory"),
        ('"$REAL" "$@" | head -c -73', "5.8", "reported 37 graphs but wrote 36"),
        ('"$REAL" "$@" | head -c -5', "5.8", "part of another"),
        ('"$REAL" "$@" 2>/dev/null', "5.8", "without reporting"),
        ('"$REAL" -a "$@"', "5.8", "not planar_code"),
        ("\"$REAL\" \"$@\" | tr '\\000' '\\001'", "5.8", "not a quadrangulation"),
    ],
)
def test_a_faulty_plantri_fails_the_run_with_no_count(fake_plantri, body, version, cause):
    done = squared("enumerate 13 --simple --count --plantri", fake_plantri(body, version), status=1)
    assert cause in done.stderr and not done.stdout


def test_a_missing_plantri():
    done = squared("enumerate 9 --count", env={"SQUARED_PLANTRI": "/no/plantri"}, status=1)
    assert "plantri not found" in done.stderr and not done.stdout


@pytest.mark.parametrize("how", ["close", signal.SIGINT, signal.SIGTERM])
def test_ending_a_long_search_leaves_no_plantri(how):
    with start("enumerate 36 --class cpss --max-side 9") as run:
        running = wait_until(lambda: children(run.pid, "-qc2"))
        run.stdout.close() if how == "close" else run.send_signal(how)
        assert run.wait(30) == (0 if how == "close" else 128 + how)
        said = run.stderr.read().decode()
    assert "a long job" in said and "Traceback" not in said and "result" not in said
    wait_until(lambda: all(map(is_gone, running)), 5)


def test_head_ends_a_flood_quietly():
    done = subprocess.run(
        "squared enumerate 25 --simple | head -1", shell=True, capture_output=True, timeout=200
    )
    assert done.stdout.startswith(b"25 ") and b"rror" not in done.stderr


def test_a_terminal_gets_a_bar_with_the_time_left():
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, 100))
    with start("enumerate 26 --class spss --count", stderr=theirs) as run:
        os.close(theirs)
        shown = b""
        while b"graphs/s" not in shown:
            shown += os.read(ours, 4096)
        run.terminate()
    os.close(ours)
    assert b"%|" in shown and b"<" in shown


def test_a_short_write_loses_nothing(monkeypatch):
    class Trickle(io.BytesIO):
        def write(self, data):
            return super().write(data[:7])

    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(sink := Trickle()))
    console.write(DUIJVESTIJN)
    assert sink.getvalue().decode() == DUIJVESTIJN


def test_help_imports_nothing_heavy():
    code = "import sys, enumerate.cli.main as m; m.build_parser(); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert "argparse" in loaded.split() and not {"numpy", "numba", "sympy"} & set(loaded.split())


@pytest.mark.skipif(platform.machine() != "x86_64", reason="x86 targets")
@pytest.mark.parametrize(
    ("name", "features"),
    [("generic", ""), pytest.param("haswell", "+avx2,+fma,+bmi,+bmi2", marks=pytest.mark.slow)],
)
def test_other_processors_give_the_same_and_compile_once(tmp_path, name, features):
    env = {"NUMBA_CPU_NAME": name, "NUMBA_CPU_FEATURES": features, "XDG_CACHE_HOME": str(tmp_path)}
    lines = [
        "enumerate 1-9",
        "enumerate 13-19 --class siss",
        "enumerate 17 --perfect --format json",
        "enumerate 22 --simple --square",
    ]
    for index, line in enumerate([*lines, "table quilt 50", "table rectangle 70"]):
        done = squared(line, env=env)
        assert done.stdout == squared(line).stdout
        assert ("compiling" in done.stderr) == (index == 0) or index > 2


def plantri(*arguments):
    return subprocess.run([Plantri.find().path, *arguments], capture_output=True, timeout=60).stdout


def test_solving_the_usual_plantri_runs_finds_the_simple_rectangles(tmp_path):
    found = set()
    for vertices in (7, 8):
        lines = squared("solve - --simple", stdin=plantri("-p", str(vertices))).stdout.splitlines()
        found |= {parse(line) for line in lines}
    assert {d for d in found if d.order == 12} == set(dissections(12, simple=True))


@pytest.mark.parametrize("arguments", [["-p", "7"], ["-pc1m1", "5"], ["-pc2m2", "-d", "5"]])
def test_the_compiled_and_the_exact_path_agree(tmp_path, arguments):
    (tmp_path / "planar").write_bytes(plantri(*arguments))
    compiled = {(d.width, *sorted(d.sizes)) for d in solve_graphs(tmp_path / "planar")}
    (tmp_path / "six").write_bytes(plantri("-s" if "-d" in arguments else "-g", *arguments))
    assert (
        compiled == {(d.width, *sorted(d.sizes)) for d in solve_graphs(tmp_path / "six")} != set()
    )


@pytest.mark.parametrize("vertices", [50, pytest.param(300, marks=pytest.mark.slow)])
def test_planar_code_beyond_the_compiled_orders(vertices):
    cycle = [vertices] + [
        n for v in range(vertices) for n in ((v + 1) % vertices + 1, (v - 1) % vertices + 1, 0)
    ]
    data = bytes(cycle) if vertices < 256 else b"\0" + b"".join(n.to_bytes(2, "big") for n in cycle)
    done = squared("solve - --format tablecode", stdin=b">>planar_code be<<" + data)
    assert done.stdout.split() == [str(vertices - 1)] * 2 + ["1"] * vertices


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (plantri("-p", "7")[:-3], "truncated"),
        (b">>planar_co", "truncated"),
        (b">>planar_code<<\x03\x02\x03\x00\x01\x00\x02\x00", "not mutual"),
        (plantri("-pg", "7")[:-3], "truncated"),
        (b"", "no graph"),
        (nx.to_graph6_bytes(nx.complete_graph(5)), "not planar"),
        (b"1 2\n1 2\n3 4\n", "disconnected"),
        (b"1 2\n2 3 4 5\n", "line 2"),
        (b"1 2 battery\n1 3\n1 4\n2 3\n2 4\n3 4\n", "zero current"),
    ],
    ids=range(9),
)
def test_bad_graphs_fail_with_the_cause_and_no_count(data, cause):
    done = squared("solve - --count", stdin=data, status=1)
    assert cause in done.stderr and not done.stdout


def test_an_edge_list():
    edges = "Moron's network\nsource;target\nt;a\nt;b\nb;a2\nb;c\na;z\na;a2\na2;z\na2;c\nc;z\nt;z\n"
    assert squared("solve - --battery t z", stdin=edges.encode("utf-16")).stdout == MORON + "\n"
    assert MORON in squared("solve -", stdin=edges).stdout
