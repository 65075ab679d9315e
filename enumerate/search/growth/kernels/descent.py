"""The driver: roots in, and out come the graphs that belong to them and give the shape.

The search is depth first. For order n, a graph of n - k edges is a base for a battery with k
middles. Graphs of n edges are made only if their tree counts pass the sieve.
"""

from typing import Annotated, Any, NamedTuple

import numpy as np

from enumerate.search.growth.kernels.aim import Aim
from enumerate.search.growth.kernels.bases import (
    Base,
    build_matrix,
    is_beaten,
    learn_removable,
    lower_than_new,
    make_currents,
    make_graph,
    start_root,
    still_removable,
    stride,
    try_arc,
    with_edge_across,
)
from enumerate.search.growth.kernels.exact import Exact
from enumerate.search.growth.kernels.maps import Map
from enumerate.search.growth.kernels.records import is_isomorphic, read_record
from enumerate.search.growth.kernels.rings import Ring, survey
from enumerate.search.growth.kernels.sieve import expect, passes
from enumerate.search.growth.kernels.survivors import Survivors, place_batteries
from kirchhoff.kernels.network.graphs import record_size
from kirchhoff.kernels.rows.layout import DEEPEST_ROOT, MAX_ORDER, Records
from kirchhoff.kernels.support.jit import Pointer, inlined, kernel, step
from kirchhoff.kernels.support.simd import offset, pointer
from kirchhoff.kernels.support.space import allocate, nth, scratch, size_of

# Returned in place of a count.
MALFORMED = -1
# Only an edge of low value can beat a new one, so no other is worth testing ahead of need.
_WORTH_KNOWING = 0.47


class Work(NamedTuple):
    path: Annotated[Pointer, np.int8, DEEPEST_ROOT + 2, size_of(Base)]  # the root is at depth 1
    units: Annotated[Pointer, np.float64, MAX_ORDER, MAX_ORDER]  # I
    ring: Ring
    exact: Exact


@kernel("growth")
def grow(block: Records, roots: int, root_order: int, aim: Aim, out: Any) -> tuple[int, int]:
    """Grow roots until one's graphs do not fit in ``out``, which has a record in each row.

    Return the records written (or MALFORMED), and the roots that are finished.
    """
    work, count, written = allocate(Work), scratch(np.int64, 1), 0
    for edge in range(aim.shape.order):
        work.units[edge * (stride(aim) + 1)] = 1.0
    root, (room, size) = nth(Base, work.path, 1), out.shape
    for index in range(roots):
        record = offset(pointer(block), index * record_size(root_order + 3))
        if not read_record(record, root_order + 3, root.graph):
            return MALFORMED, index
        start_root(root, nth(Base, work.path, 0), root_order + 1, aim, work.exact)
        records, count[0] = offset(pointer(out), written * size), 0
        survivors = Survivors(root.graph, records, size, room - written, count, work.exact)
        _descend(work, root_order, aim, survivors)
        if count[0] == survivors.room:
            return written, index
        written += count[0]
    return written, roots


@inlined
def _descend(work: Work, root_order: int, aim: Aim, out: Survivors) -> None:
    """Walk one root's tree, as far as the graphs of n - 2 edges."""
    depth, arrived, order = 1, True, aim.shape.order
    if root_order + 1 == order:
        _visit_full(work, 1, 0, aim, out)
    elif root_order + 2 == order:
        _visit_last(work, 1, 0, aim, out)
        _sift(work, 1, 0, aim, out)
    while depth > 0 and root_order + depth + 2 <= order and out.count[0] < out.room:
        edges = root_order + depth
        if arrived and depth > 1 and _is_repeat(work, depth, edges):
            depth, arrived = depth - 1, False
            continue
        if arrived:
            _visit(work, depth, edges, aim, out)
        if edges + 2 == order:
            _grow_last(work, depth, aim, out)
        arrived = edges + 2 < order and _next_child(work, depth, depth + 1, edges, aim)
        depth += 1 if arrived else -1


@step
def _is_repeat(work: Work, depth: int, edges: int) -> bool:
    """Whether an earlier arc of equal resistance gave the same graph, as in a symmetric parent."""
    parent = nth(Base, work.path, depth - 1)
    index = parent.tried[0] - 1
    for earlier in range(index):
        if abs(parent.resistance[earlier] - parent.resistance[index]) < 0.5:
            sibling = allocate(Map)
            with_edge_across(parent.graph, parent.arc[earlier], edges - 1, sibling)
            if is_isomorphic(sibling, nth(Base, work.path, depth).graph):
                return True
    return False


@inlined
def _grow_last(work: Work, depth: int, aim: Aim, out: Survivors) -> None:
    """Each child is sifted after the next is made, so that the sieve's bits have time to arrive."""
    at, waiting, made = depth + 1, 0, True
    while made:
        made = _next_child(work, depth, at, aim.shape.order - 2, aim)
        if made:
            _visit_last(work, at, depth, aim, out)
        if waiting:
            _sift(work, waiting, depth, aim, out)
        at, waiting = 2 * depth + 3 - at, at


@inlined
def _visit(work: Work, depth: int, edges: int, aim: Aim, out: Survivors) -> None:
    """A graph of at most n - 2 edges."""
    base, parent = nth(Base, work.path, depth), nth(Base, work.path, depth - 1)
    learn_removable(base, edges, _WORTH_KNOWING * base.trees[0], aim)
    rings = survey(base, parent, 2, aim.shape.order - edges <= aim.most_middles, work.ring, aim)
    if rings:
        place_batteries(base, parent, rings, 2, aim, out)
    if base.listed[0]:
        build_matrix(base, parent, edges, aim)


@step
def _visit_last(work: Work, at: int, above: int, aim: Aim, out: Survivors) -> None:
    """A graph of n - 1 edges: the last that are all made."""
    base, parent = nth(Base, work.path, at), nth(Base, work.path, above)
    rings = survey(base, parent, 1, True, work.ring, aim)
    for index in range(base.listed[0]):
        expect(aim.sieve, int(base.trees[0] + base.resistance[index]))
    if rings:
        place_batteries(base, parent, rings, 1, aim, out)


@step
def _sift(work: Work, at: int, above: int, aim: Aim, out: Survivors) -> None:
    """Make the children of such a graph whose tree counts, t + r, pass the sieve."""
    base, edges = nth(Base, work.path, at), aim.shape.order - 1
    kept, trees = 0, base.trees[0] + 0.5
    for index in range(base.listed[0]):
        resistance = base.resistance[index]
        base.arc[kept], base.resistance[kept] = base.arc[index], resistance
        kept += passes(aim.sieve, int(trees + resistance))
    if kept:
        base.listed[0] = kept
        build_matrix(base, nth(Base, work.path, above), edges, aim)
        while _next_child(work, at, above + 3, edges, aim):
            _visit_full(work, above + 3, at, aim, out)


@step
def _visit_full(work: Work, at: int, above: int, aim: Aim, out: Survivors) -> None:
    """A graph of n edges, which lacks only the battery."""
    base, parent = nth(Base, work.path, at), nth(Base, work.path, above)
    rings = survey(base, parent, 0, True, work.ring, aim)
    if rings:
        place_batteries(base, parent, rings, 0, aim, out)


@step
def _next_child(work: Work, at: int, below: int, edges: int, aim: Aim) -> bool:
    """Make the next child in which no removable edge is lower than the new one, if there is one."""
    base, child = nth(Base, work.path, at), nth(Base, work.path, below)
    for index in range(base.tried[0], base.listed[0]):
        new = try_arc(base, index, work.units, aim)
        removable = still_removable(base, new)
        if is_beaten(base, new, removable):
            continue
        make_currents(base, new, edges, child, work.units, aim)
        make_graph(base, new, removable, edges, child)
        if not learn_removable(child, edges + 1, lower_than_new(base, new), aim):
            base.tried[0] = index + 1
            return True
    return False
