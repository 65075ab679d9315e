import io

import networkx as nx
import pytest

from enumerate import solve_graphs
from kirchhoff import SquaredError, parse
from tests.helpers import ROOT, squared

USE = ROOT / "tests" / "cases" / "use"

EDGES = [(1, 2), (2, 3), (3, 1), (1, 4), (4, 2), (4, 5), (5, 3)]

THIRTEEN = [parse("6 13 11 7 6 1 5 4 4")]


def listed(form, head="", tail=""):
    return head + "".join(form.format(*edge) for edge in EDGES) + tail


@pytest.mark.parametrize(
    "text",
    [
        listed("{} {}\n", "7\n"),
        listed("{} {}\n", "5 7\n"),
        listed("{},{},1.0\n", "source,target,weight\n"),
        listed("{} {} {{'weight': 1}}\n"),
        'strict graph { 1 -- {2 3 4}; subgraph s { "4":n -- 2 -- 3 -- 5 -- 4; 2 -- 1 } }',
        listed("  {} -> {} [weight=1];\n", "// made up\ndigraph G {\n", "}"),
        "\n".join(nx.generate_graphml(nx.Graph(EDGES))),
        "\n".join(nx.generate_gml(nx.Graph(EDGES))),
        "\n".join(nx.generate_pajek(nx.relabel_nodes(nx.Graph(EDGES), str))),
        "*Vertices 5\n*Arcs\n1 2 1\n*Edgeslist\n3 1 2 5\n4 1 2 5",
    ],
    ids=range(10),
)
def test_one_graph_in_many_shapes(text):
    assert list(solve_graphs(io.StringIO(text))) == THIRTEEN


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (listed("{} {} 2\n"), "weight 2"),
        (listed("{} {} {{'resistance': 0.5}}\n"), "resistance 0.5"),
        ("graph { edge [weight=3]; a -- b -- c -- a }", "weight 3"),
        ("graph { a -- b -- c -- a }\ngraph { a --", "not valid DOT"),
        ("graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 value 4 ] ]", "value 4"),
        ("*Vertices 2\n*Edges\n1 2 5", "weight 5"),
        ("digraph { a -> b; b -> a }", "ambiguous"),
        (listed("{} {}\n", "5 8\n"), "counts 5 and 8"),
        (listed("{} {}\n", tail="l 3"), "'l' is no number"),
        ("3 3\n1 2\n2 3\n3 1\n", "counted-edges"),
        ("4 bcd,adc,abd", "not those of 4"),
    ],
    ids=range(11),
)
def test_graphs_that_are_refused(text, cause):
    with pytest.raises(SquaredError, match=cause):
        list(solve_graphs(io.StringIO(text)))


@pytest.mark.slow
def test_nautys_quirks():
    said = squared("solve --count", USE / "backticks.g6").stderr
    assert "2 graphs" in said
    assert squared("solve --format tablecode", USE / "cycle-256.pc").stdout.startswith(
        "255 255 1 1"
    )


def test_an_unknown_column_of_an_edge_list_is_named(caplog):
    with caplog.at_level("INFO", "kirchhoff"):
        text = listed("{},{},checked\n", "source,target,Remarks\n")
        assert list(solve_graphs(io.StringIO(text))) == THIRTEEN
    assert "ignoring Remarks" in caplog.text
