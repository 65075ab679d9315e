"""Count the simple rectangles of an order without laying most of them out.

A battery is *live* if every other edge then carries a current. A 3-connected graph is *plain* if
no live battery gives a cross or a square, and no two give one shape. Each live battery of a plain
graph gives a simple oblong, which no other battery or graph gives. So its currents need only be
compared, and that is done for all batteries at once. Any other graph goes to the ordinary solver.
"""

from collections import Counter
from typing import Annotated, Any, NamedTuple

import numpy as np

from enumerate.filtering.filters import Filter
from enumerate.search.batch import Batch
from enumerate.search.solver import Solver
from enumerate.system.plantri import BLOCK_BYTES, Plantri
from kirchhoff.kernels.network.graphs import NODES, list_edges, record_size
from kirchhoff.kernels.network.laplacian import Lanes, graph_in, solve
from kirchhoff.kernels.rows.layout import SLACK, Records, Source
from kirchhoff.kernels.solver.battery import Circuit, take_lane
from kirchhoff.kernels.support.integers import copy
from kirchhoff.kernels.support.jit import Pointer, kernel, step
from kirchhoff.kernels.support.simd import (
    LANES,
    bit_count,
    load_wide,
    lowest_bit,
    offset,
    pointer,
    store,
)
from kirchhoff.kernels.support.space import allocate

KINDS = ["perfect_oblongs", "perfect_squares", "imperfect_oblongs", "imperfect_squares"]
# A lane for each battery. With no more edges than this, a tree count fits 31 bits.
EDGES = 32
SPAN = (0,) * (EDGES // LANES)


class Flows(NamedTuple):
    """The last index is the battery."""

    y: Annotated[Pointer, np.int32, EDGES, EDGES]  # by node
    x: Annotated[Pointer, np.int32, EDGES, EDGES]  # by mesh
    current: Annotated[Pointer, np.int32, EDGES, EDGES]  # by edge
    short_side: Annotated[Pointer, np.int32, EDGES]
    # By segment, as bits: those that end on a segment with it, and those that end on it.
    near: Annotated[Pointer, np.int64, EDGES]
    round_it: Annotated[Pointer, np.int64, EDGES]


def count_kinds(order: int, shard: tuple[int, int]) -> Counter[str]:
    if not 5 <= order < EDGES:
        raise ValueError(f"the order must be from 5 to {EDGES - 1}")
    counts, others = np.zeros(len(KINDS), np.int64), np.zeros(BLOCK_BYTES + SLACK, np.int8)
    solver = Solver(Source(order, 0, True, True), Filter.of(simple=True))
    for block, graphs in Plantri.find().blocks("-qc4", order, *shard):
        if (left := count_plain(block, graphs, order, counts, others)) < 0:
            raise ValueError("a graph is malformed, or fails Kirchhoff's laws")
        for batch in (Batch(rows[:]) for rows in solver.rows(others, left)):
            counts += np.bincount(2 * ~batch.perfect + (batch.width == batch.height), minlength=4)
    return Counter(dict(zip(KINDS, counts.tolist(), strict=True)))


@kernel("the count of plain graphs")
def count_plain(block: Records, graphs: int, order: int, counts: Any, others: Records) -> int:
    """Add to ``counts``. Return how many graphs were copied to ``others`` instead, or -1."""
    lanes, circuit, flows = allocate(Lanes), allocate(Circuit), allocate(Flows)
    vertices, edges, left = order + 3, order + 1, 0
    size = record_size(vertices)
    for first in range(0, graphs, LANES):
        records, group = offset(pointer(block), first * size), min(LANES, graphs - first)
        if not solve(lanes, records, group, vertices):
            return -1
        for lane in range(group):
            graph, trees = graph_in(lanes, lane, records, vertices), int(lanes.trees[lane])
            if list_edges(graph, lanes.nodes[lane], vertices, circuit.edges) != edges:
                return -1
            nodes = bit_count(lanes.nodes[lane])
            take_lane(lanes, lane, nodes, circuit)
            live = _drive(circuit, nodes, edges, trees, flows)
            if live < 0:
                return -1
            if (_crossed(circuit, edges, flows) | _alike(edges, trees, live, flows)) & live:
                copy(graph.record, offset(pointer(others), left * size), size)
                left += 1
            else:
                imperfect = _imperfect(edges, flows) & live
                counts[0] += bit_count(live ^ imperfect)
                counts[2] += bit_count(imperfect)
    return left


@step
def _row(table: Pointer, row: int) -> Any:
    return load_wide(table, row * EDGES, SPAN)


@step
def _drive(circuit: Circuit, nodes: int, edges: int, trees: int, flows: Flows) -> int:
    """Fill in the flows. Return the live batteries as bits, or -1 if a current does not balance."""
    above, below, left, right, _ = circuit.edges
    for battery in range(edges):
        top, bottom = above[battery] * NODES, below[battery] * NODES
        for node in range(nodes):
            potential = circuit.adjugate[top + node] - circuit.adjugate[bottom + node]
            flows.y[node * EDGES + battery] = potential
    dead, everything = 0, (1 << edges) - 1
    for edge in range(edges):
        store(flows.current, edge * EDGES, _row(flows.y, above[edge]) - _row(flows.y, below[edge]))
        height = flows.current[edge * EDGES + edge]
        flows.short_side[edge] = min(height, trees - height)
        # The battery carries the whole width, backward.
        flows.current[edge * EDGES + edge] = height - trees
    for edge in range(edges):
        dead |= _row(flows.current, edge) == 0
        store(flows.x, right[edge] * EDGES, _row(flows.x, left[edge]) + _row(flows.current, edge))
    balanced = everything
    for edge in range(edges):
        across = _row(flows.x, right[edge]) - _row(flows.x, left[edge])
        balanced &= across == _row(flows.current, edge)
    return everything & ~dead if balanced == everything else -1


@step
def _crossed(circuit: Circuit, edges: int, flows: Flows) -> int:
    """The batteries for which two segments meet end to end, on one that runs the other way."""
    above, below, left, right, _ = circuit.edges
    found = _level(flows.y, above, below, left, right, edges, flows)
    return found | _level(flows.x, left, right, above, below, edges, flows)


@step
def _level(
    places: Pointer, one: Pointer, other: Pointer, before: Pointer, after: Pointer, edges: int,
    flows: Flows,
) -> int:  # fmt: skip
    """Each edge joins the segments ``one`` and ``other``, and lies between two that cross them."""
    near, round_it, found = flows.near, flows.round_it, 0
    for segment in range(EDGES):
        near[segment] = round_it[segment] = 0
    for edge in range(edges):
        round_it[before[edge]] |= 1 << one[edge] | 1 << other[edge]
        round_it[after[edge]] |= 1 << one[edge] | 1 << other[edge]
    for edge in range(edges):
        near[one[edge]] |= round_it[before[edge]] | round_it[after[edge]]
        near[other[edge]] |= round_it[before[edge]] | round_it[after[edge]]
    for segment in range(EDGES):
        earlier = near[segment] & (1 << segment) - 1
        while earlier:
            found |= _row(places, segment) == _row(places, lowest_bit(earlier))
            earlier &= earlier - 1
    return found


@step
def _alike(edges: int, trees: int, live: int, flows: Flows) -> int:
    """The batteries that give a square, or the same shape as a later live one."""
    sides = _row(flows.short_side, 0)
    found = sides + sides == trees
    for battery in range(edges):
        found |= (sides == flows.short_side[battery]) & (1 << battery) - 1 & -(live >> battery & 1)
    return found


@step
def _imperfect(edges: int, flows: Flows) -> int:
    """The batteries that give two equal squares. It leaves sizes in place of the currents."""
    sizes, found = flows.current, 0
    for at in range(edges * EDGES):
        sizes[at] = abs(sizes[at])
    for battery in range(edges):
        sizes[battery * EDGES + battery] = -1
    for edge in range(1, edges):
        own = _row(sizes, edge)
        for earlier in range(edge):
            found |= own == _row(sizes, earlier)
    return found
