import networkx as nx
import pytest
import sympy
from hypothesis import given

from enumerate import batches
from kirchhoff import (
    InvalidDissection,
    NoDissection,
    UsageError,
    explain,
    from_network,
    isomers,
    parse,
    sizes_from_layout,
    to_network,
)
from tests.helpers import DUIJVESTIJN, MORON
from tests.strategies import examples, tilings


@examples(60)
@given(tilings())
def test_network_obeys_the_laws_and_converts_back(d):
    graph = to_network(d)
    potential = dict(graph.nodes(data="potential"))
    outflow = dict.fromkeys(graph, 0)
    for u, v, data in graph.edges(data=True):
        if not data.get("battery"):
            assert abs(potential[u] - potential[v]) == data["current"]
            outflow[u] += potential[u] - potential[v]
            outflow[v] += potential[v] - potential[u]
    top, bottom = graph.graph["poles"]
    assert outflow == dict.fromkeys(graph, 0) | {top: d.width, bottom: -d.width}
    back = from_network(graph)
    assert back.scaled(d.width // back.width) == d


@pytest.mark.parametrize("code", [MORON, DUIJVESTIJN, "(2,1,2)(1)", "(3,3)(2,2,2)"])
def test_a_bare_graph_gives_an_isomer(code):
    network = to_network(parse(code))
    bare = nx.MultiDiGraph(list(network.edges()))
    assert from_network(bare, network.graph["poles"]).canonical() in isomers(parse(code))


def test_a_large_graph_is_solved_exactly():
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(11, 12))
    found = from_network(graph, (0, 1))
    assert found.order == len(graph.edges) - 1 and found.width > 2**64


@pytest.mark.parametrize(
    ("graph", "cause"),
    [
        (nx.complete_graph(5), "not planar"),
        (nx.disjoint_union(nx.cycle_graph(3), nx.cycle_graph(3)), "disconnected"),
        (nx.complete_graph(4), "2-3 carries zero current"),
        (nx.path_graph(3), "zero current"),
        (nx.MultiGraph([(0, 1), (0, 1), (1, 1)]), "zero current"),
    ],
)
def test_graphs_without_a_dissection(graph, cause):
    with pytest.raises(NoDissection, match=cause):
        from_network(graph, (0, 1))


@pytest.mark.parametrize("battery", [None, (0, 2), (0, 9)])
def test_the_battery_must_be_an_edge(battery):
    with pytest.raises(UsageError, match="battery"):
        from_network(nx.cycle_graph(4), battery)


def test_the_kernels_tree_count_is_that_of_the_network_even_at_crosses():
    for batch in [*batches(range(1, 8)), *batches(15, perfect=True, crossed=True)]:
        assert batch.trees.tolist() == [d.trees for d in batch]


@examples(40)
@given(tilings())
def test_the_equations_have_just_the_sizes_as_solution(d):
    found = explain(d)
    equations = found.current_law + found.voltage_law
    unit = d.sizes[0] // found.solution[0]
    assert tuple(unit * size for size in found.solution) == d.sizes
    assert len(equations) == d.order - 1
    values = dict(zip(found.unknowns, map(sympy.Integer, d.sizes), strict=True))
    assert all(equation.xreplace(values) for equation in equations)
    assert found.trees * unit == found.reduction * (d.width + d.height)


def test_sizes_of_the_papers_quilt_from_a_sketch():
    sizes = sizes_from_layout(["aaaabb", "cddebb", "cddffg", "hddffg", "hijjjg", "kkjjjg"])
    assert list(sizes.values()) == [6, 7, 2, 3, 1, 2, 6, 2, 1, 4, 3]


@pytest.mark.parametrize(
    ("sketch", "cause"),
    [
        ("aab\ndeb\ndcc", "'e' would have size 0"),
        ("aa\nab", "rectangle"),
        ("aa\nb", "equal length"),
    ],
)
def test_impossible_sketches(sketch, cause):
    with pytest.raises(InvalidDissection, match=cause):
        sizes_from_layout(sketch)
