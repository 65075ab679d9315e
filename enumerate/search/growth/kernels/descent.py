"""The driver: roots in, and out come the graphs that belong to them and give the shape.

The search is depth first. For order n, a graph of n - k faces is a base for a battery with k
middles. Graphs of n faces are made only if their tree counts pass the sieve.
"""

from typing import Annotated, Any, NamedTuple

import numpy as np

from enumerate.search.growth.kernels.aim import Aim
from enumerate.search.growth.kernels.exact import Exact
from enumerate.search.growth.kernels.levels import (
    LISTED,
    TREES,
    TRIED,
    Level,
    build_matrix,
    is_beaten,
    learn_removable,
    lower_than_new,
    make_currents,
    make_graph,
    split_along,
    start_level,
    still_removable,
    stride,
    try_split,
)
from enumerate.search.growth.kernels.maps import Map
from enumerate.search.growth.kernels.records import is_isomorphic, read_record
from enumerate.search.growth.kernels.rings import Ring, survey
from enumerate.search.growth.kernels.sieve import expect, passes
from enumerate.search.growth.kernels.survivors import Survivors, place_batteries
from kirchhoff.kernels.network.graphs import record_size
from kirchhoff.kernels.rows.layout import MAX_ORDER, MOST_LEVELS, Records
from kirchhoff.kernels.support.jit import Pointer, inlined, kernel, step
from kirchhoff.kernels.support.simd import offset, pointer
from kirchhoff.kernels.support.space import allocate, nth, scratch, size_of

# Returned in place of a count.
MALFORMED = -1
# Only a face of low value can beat a new one, so no other is worth testing ahead of need.
_WORTH_KNOWING = 0.47


class Work(NamedTuple):
    levels: Annotated[Pointer, np.int8, MOST_LEVELS + 2, size_of(Level)]  # the root is level 1
    units: Annotated[Pointer, np.float64, MAX_ORDER, MAX_ORDER]  # I
    ring: Ring
    exact: Exact


@kernel("growth")
def grow(block: Records, roots: int, root_order: int, aim: Aim, out: Any) -> tuple[int, int]:
    """Grow roots until one's graphs do not fit in ``out``, which has a record in each row.

    Return the records written (or MALFORMED), and the roots that are finished.
    """
    work, count, written = allocate(Work), scratch(np.int64, 1), 0
    for face in range(aim.shape.order):
        work.units[face * (stride(aim) + 1)] = 1.0
    root, (room, size) = nth(Level, work.levels, 1), out.shape
    for index in range(roots):
        record = offset(pointer(block), index * record_size(root_order + 3))
        if not read_record(record, root_order + 3, root.graph):
            return MALFORMED, index
        start_level(root, nth(Level, work.levels, 0), root_order + 1, aim, work.exact)
        records, count[0] = offset(pointer(out), written * size), 0
        survivors = Survivors(root.graph, records, size, room - written, count, work.exact)
        _descend(work, root_order, aim, survivors)
        if count[0] == survivors.room:
            return written, index
        written += count[0]
    return written, roots


@inlined
def _descend(work: Work, root_order: int, aim: Aim, out: Survivors) -> None:
    """Walk one root's tree, as far as the graphs of n - 2 faces."""
    depth, arrived, order = 1, True, aim.shape.order
    if root_order + 1 == order:
        _visit_full(work, 1, 0, aim, out)
    elif root_order + 2 == order:
        _visit_last(work, 1, 0, aim, out)
        _sift(work, 1, 0, aim, out)
    while depth > 0 and root_order + depth + 2 <= order and out.count[0] < out.room:
        faces = root_order + depth
        if arrived and depth > 1 and _is_repeat(work, depth, faces):
            depth, arrived = depth - 1, False
            continue
        if arrived:
            _visit(work, depth, faces, aim, out)
        if faces + 2 == order:
            _grow_last(work, depth, aim, out)
        arrived = faces + 2 < order and _next_child(work, depth, depth + 1, faces, aim)
        depth += 1 if arrived else -1


@step
def _is_repeat(work: Work, depth: int, faces: int) -> bool:
    """Whether an earlier arc of equal resistance gave the same graph, as in a symmetric parent."""
    parent = nth(Level, work.levels, depth - 1)
    index = parent.cursor[TRIED] - 1
    for earlier in range(index):
        if abs(parent.resistance[earlier] - parent.resistance[index]) < 0.5:
            sibling = allocate(Map)
            split_along(parent.graph, parent.arc[earlier], faces - 1, sibling)
            if is_isomorphic(sibling, nth(Level, work.levels, depth).graph):
                return True
    return False


@inlined
def _grow_last(work: Work, depth: int, aim: Aim, out: Survivors) -> None:
    """Each child is sifted after the next is made, so that the sieve's bits have time to arrive."""
    place, waiting, made = depth + 1, 0, True
    while made:
        made = _next_child(work, depth, place, aim.shape.order - 2, aim)
        if made:
            _visit_last(work, place, depth, aim, out)
        if waiting:
            _sift(work, waiting, depth, aim, out)
        place, waiting = 2 * depth + 3 - place, place


@inlined
def _visit(work: Work, depth: int, faces: int, aim: Aim, out: Survivors) -> None:
    """A graph of at most n - 2 faces."""
    level, parent = nth(Level, work.levels, depth), nth(Level, work.levels, depth - 1)
    learn_removable(level, faces, _WORTH_KNOWING * level.numbers[TREES], aim)
    rings = survey(level, parent, 2, aim.shape.order - faces <= aim.most_middles, work.ring, aim)
    if rings:
        place_batteries(level, parent, rings, 2, aim, out)
    if level.cursor[LISTED]:
        build_matrix(level, parent, faces, aim)


@step
def _visit_last(work: Work, place: int, above: int, aim: Aim, out: Survivors) -> None:
    """A graph of n - 1 faces: the last that are all made."""
    level, parent = nth(Level, work.levels, place), nth(Level, work.levels, above)
    rings = survey(level, parent, 1, True, work.ring, aim)
    for index in range(level.cursor[LISTED]):
        expect(aim.sieve, int(level.numbers[TREES] + level.resistance[index]))
    if rings:
        place_batteries(level, parent, rings, 1, aim, out)


@step
def _sift(work: Work, place: int, above: int, aim: Aim, out: Survivors) -> None:
    """Make the children of such a graph whose tree counts, t + r, pass the sieve."""
    level, faces = nth(Level, work.levels, place), aim.shape.order - 1
    kept, trees = 0, level.numbers[TREES] + 0.5
    for index in range(level.cursor[LISTED]):
        resistance = level.resistance[index]
        level.arc[kept], level.resistance[kept] = level.arc[index], resistance
        kept += passes(aim.sieve, int(trees + resistance))
    if kept:
        level.cursor[LISTED] = kept
        build_matrix(level, nth(Level, work.levels, above), faces, aim)
        while _next_child(work, place, above + 3, faces, aim):
            _visit_full(work, above + 3, place, aim, out)


@step
def _visit_full(work: Work, place: int, above: int, aim: Aim, out: Survivors) -> None:
    """A graph of n faces, which lacks only the battery."""
    level, parent = nth(Level, work.levels, place), nth(Level, work.levels, above)
    rings = survey(level, parent, 0, True, work.ring, aim)
    if rings:
        place_batteries(level, parent, rings, 0, aim, out)


@step
def _next_child(work: Work, place: int, below: int, faces: int, aim: Aim) -> bool:
    """Make the next child in which no removable face is lower than the new one, if there is one."""
    level, child = nth(Level, work.levels, place), nth(Level, work.levels, below)
    for index in range(level.cursor[TRIED], level.cursor[LISTED]):
        new = try_split(level, index, work.units, aim)
        removable = still_removable(level, new)
        if is_beaten(level, new, removable):
            continue
        make_currents(level, new, faces, child, work.units, aim)
        make_graph(level, new, removable, faces, child)
        if not learn_removable(child, faces + 1, lower_than_new(level, new), aim):
            level.cursor[TRIED] = index + 1
            return True
    return False
