import subprocess

import networkx as nx
import pytest

from enumerate import dissections, solve_graphs
from enumerate.system.plantri import Plantri
from kirchhoff import UsageError, parse, to_network
from tests.helpers import MORON, squared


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
@pytest.mark.sampled(3)
def test_bad_graphs_fail_with_the_cause_and_no_count(data, cause):
    done = squared("solve - --count", stdin=data, status=1)
    assert cause in done.stderr and not done.stdout


def test_an_edge_list():
    edges = "Moron's network\nsource;target\nt;a\nt;b\nb;a2\nb;c\na;z\na;a2\na2;z\na2;c\nc;z\nt;z\n"
    assert squared("solve - --battery t z", stdin=edges.encode("utf-16")).stdout == MORON + "\n"
    assert MORON in squared("solve -", stdin=edges).stdout


def test_a_battery_across_a_face():
    network = to_network(MORON)
    network.remove_edge(*network.graph["battery"])
    edges = "".join(f"{u} {v}\n" for u, v in network.edges())
    assert squared("solve - --battery 0 5", stdin=edges).stdout == MORON + "\n"
    assert [str(d) for d in solve_graphs(nx.path_graph(4), battery=(0, 3))] == ["3 3 1 (1,1,1)"]
    with pytest.raises(UsageError, match="no common face"):
        list(solve_graphs(nx.octahedral_graph(), battery=(0, 5)))
    assert "not an edge" in squared("solve - --battery 0 9", stdin=edges, status=2).stderr
