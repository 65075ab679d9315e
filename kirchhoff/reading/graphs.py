"""Graphs as text: an edge list, or graph6 and sparse6 with one graph to a line."""

import re
from collections.abc import Iterator
from itertools import chain
from typing import Any

import networkx as nx

from kirchhoff.errors import InvalidDissection, SquaredError
from kirchhoff.reading.placed import coordinate
from kirchhoff.reading.text import Line, Source, cells, lines, source_name

_SIX = re.compile(r"(?:>>(?:graph|sparse)6<<)?(:?[?-~]+)")
_HEADINGS = {("u", "v"), ("source", "target"), ("from", "to"), ("node1", "node2"), ("tail", "head")}


def read_graphs(source: Source) -> Iterator[tuple[str, Any]]:
    """Yield where each graph is, and the graph. Its nodes are strings."""
    rest, name = lines(source), source_name(source)
    number = 0
    for number, text in rest:
        found = _SIX.fullmatch(text.strip())
        if found and (text.startswith(">>") or _six(found[1]) is not None):
            yield from _six_lines(chain([(number, text)], rest), name)
            return
        if _edge(text):
            yield name, _edge_list(chain([(number, text)], rest), name)
            return
    if number:
        raise SquaredError(f"{name}, line {number}: not an edge list, planar_code or whole graph6")
    raise SquaredError(f"{name} holds no graph")


def _six(code: str) -> Any:
    """The graph, or None if the code is malformed or claims over 258,047 vertices."""
    reader = nx.from_sparse6_bytes if code.startswith(":") else nx.from_graph6_bytes
    try:
        if code.startswith(":~~"):
            return None
        return nx.relabel_nodes(reader(code.encode()), str)
    except (nx.NetworkXError, ValueError, IndexError):
        return None


def _six_lines(document: Iterator[Line], name: str) -> Iterator[tuple[str, Any]]:
    for number, text in document:
        found = _SIX.fullmatch(text.strip())
        if not found or (graph := _six(found[1])) is None:
            raise SquaredError(f"{name}, line {number}: not graph6, or truncated")
        yield f"{name}, line {number}", graph


def _edge(text: str) -> tuple[str, str, bool] | None:
    """Two nodes, and whether the word ``battery`` follows. networkx's ``{}`` is passed over."""
    text = re.sub(
        r"\s*\{.*\}$", lambda m: " battery" * ("'battery': True" in m[0]), text.split("#")[0]
    )
    row = [_node(cell) for cell in cells(text.strip())]
    if len(row) == 2 or (len(row) == 3 and row[2].lower() == "battery"):
        return (row[0], row[1], len(row) == 3) if all(row) and " " not in row[0] + row[1] else None
    return None


def _node(cell: str) -> str:
    """A spreadsheet may write node 1 as 1.0 or 1E+00."""
    try:
        return str(coordinate(cell))
    except InvalidDissection:
        return cell


def _edge_list(document: Iterator[Line], name: str) -> Any:
    edges = []
    for number, text in document:
        if not (edge := _edge(text)):
            raise SquaredError(
                f"{name}, line {number}: expected two nodes, and perhaps the word battery"
            )
        edges.append(edge)
    del edges[: _headings([edge[:2] for edge in edges])]
    if sum(is_battery for *_, is_battery in edges) > 1:
        raise SquaredError(f"{name} marks more than one battery")
    graph = nx.MultiGraph()
    for u, v, is_battery in edges:
        key = graph.add_edge(u, v)
        if is_battery:
            graph.graph["battery"] = (u, v, key)
    return graph


def _headings(rows: list[tuple[str, str]]) -> int:
    """How many rows of two words are titles: up to a usual heading, or above numbered nodes."""
    for count in range(min(4, len(rows) - 1), 0, -1):
        words, nodes = set(chain(*rows[:count])), set(chain(*rows[count:]))
        usual = tuple(map(str.lower, rows[count - 1])) in _HEADINGS
        numbered = all(map(str.isdigit, nodes)) and not any(
            row[0].isdigit() for row in rows[:count]
        )
        if words.isdisjoint(nodes) and (usual or numbered):
            return count
    return 0
