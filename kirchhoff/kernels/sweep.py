"""The driver: records in, rows out. Every edge of every graph is tried as the battery."""

from typing import NamedTuple

import numpy as np

from kirchhoff.kernels.battery import (
    CIRCUIT,
    Circuit,
    all_carry_current,
    drive,
    height_of,
    new_circuit,
    place,
    reduce,
    take_lane,
)
from kirchhoff.kernels.geometry import (
    ROOM,
    SQUARES,
    TRANSPOSED,
    UPRIGHT,
    Bench,
    Squares,
    canonicalise,
    count_crosses,
    find_runs,
    is_simple,
    new_squares,
    sizes_differ,
)
from kirchhoff.kernels.graphs import VERTICES, list_edges, new_edges
from kirchhoff.kernels.integers import compare, copy
from kirchhoff.kernels.jit import Pointer, kernel, step
from kirchhoff.kernels.laplacian import (
    REAL,
    SMALL,
    WHOLE,
    Lanes,
    graph_in,
    lanes_with_ratio,
    new_lanes,
    solve,
)
from kirchhoff.kernels.rows import (
    CROSSES,
    EITHER,
    HEIGHT,
    PERFECT,
    REDUCTION,
    RUNS,
    SIMPLE,
    SIZES,
    SYMMETRY,
    WIDTH,
    Records,
    Rows,
    Source,
    Wanted,
)
from kirchhoff.kernels.simd import LANES, bit_count, lowest_bit, offset, pointer, scratch

# Returned in place of a count.
MALFORMED, UNBALANCED = -1, -2
# One step of the driver writes no more rows than this.
ROWS_PER_STEP = LANES * ROOM

_AFTER, _EDGES, _SPACE = VERTICES * VERTICES, 4 * VERTICES, 8 * SQUARES


class Work(NamedTuple):
    """Working space for one battery."""

    circuit: Circuit
    sets: Pointer
    placed: Squares
    best: Squares
    bench: Bench


@kernel
def sweep(
    block: Records, graphs: int, source: Source, wanted: Wanted, done: int, out: Rows
) -> tuple[int, int]:
    """Write the wanted dissections of a block's graphs to ``out``, until it is nearly full.

    A step is one group of graphs with one way to add end squares. Return the rows written
    (or a fault), and the steps now done, which is 0 once the block is finished.
    """
    lanes = new_lanes(scratch(np.int8, SMALL), scratch(np.int64, WHOLE), scratch(np.float64, REAL))
    after, space = scratch(np.int8, _AFTER), scratch(np.int64, _SPACE)
    edges = new_edges(scratch(np.int64, _EDGES))
    work = Work(
        new_circuit(edges, scratch(np.int64, CIRCUIT)),
        new_squares(space, 5).x,
        new_squares(space, 0),
        new_squares(space, 1),
        Bench(new_squares(space, 2), new_squares(space, 3), new_squares(space, 4).x),
    )
    vertices = source.order + 3
    ways = 2 << source.added if source.added else 1
    # With several ways, a larger group would make the sequence depend on where blocks end.
    group = 1 if source.added else LANES
    rows = 0
    for current in range(done, (graphs + group - 1) // group * ways):
        if rows + ROWS_PER_STEP > out.shape[0]:
            return rows, current
        first, way = current // ways * group, current % ways
        records = offset(pointer(block), first * (5 * vertices - 7))
        count = min(group, graphs - first)
        size = solve(lanes, records, count, vertices)
        if size == 0:
            return MALFORMED, current
        live = (1 << count) - 1
        if wanted.long and not source.added:
            live &= lanes_with_ratio(lanes, size, wanted.long, wanted.short)
        while live:
            lane = lowest_bit(live)
            live &= live - 1
            graph = graph_in(lanes, lane, records, vertices)
            if list_edges(graph, lanes.nodes[lane], vertices, after, edges) != vertices - 2:
                return MALFORMED, current
            free = offset(pointer(out), rows * out.shape[1])
            found = _try_batteries(lanes, lane, source, way, wanted, work, free)
            if found < 0:
                return found, current
            rows += found
    return rows, 0


@step
def _try_batteries(
    lanes: Lanes, lane: int, source: Source, way: int, wanted: Wanted, work: Work, out: Pointer
) -> int:
    """Write one graph's distinct dissections and return how many there are."""
    trees, nodes = int(lanes.trees[lane]), bit_count(lanes.nodes[lane])
    circuit, order = work.circuit, source.order + source.added
    take_lane(lanes, lane, nodes, circuit)
    rows = widths = 0
    for battery in range(source.order + 1):
        height = height_of(circuit, battery)
        width = trees - height
        if not (source.added or _shape_fits(wanted, width, height)):
            continue
        drive(circuit, battery, nodes)
        if not all_carry_current(circuit, source.order):
            continue
        reduction = reduce(circuit, source.order, nodes, width, height)
        if reduction > 1:
            width, height = width // reduction, height // reduction
        if reduction < 1 or not place(circuit, source.order, battery, width, height, work.placed):
            return UNBALANCED
        row = offset(out, rows * (SIZES + order))
        row[REDUCTION] = reduction
        if _describe(work, source, way, wanted, width, height, nodes, row):
            # A bit for each width met, modulo 61, spares most rows the search for a repeat.
            mark = 1 << (row[WIDTH] % 61)
            rows += not (widths & mark and _is_repeat(out, rows, order))
            widths |= mark
    return rows


@step
def _describe(
    work: Work,
    source: Source,
    way: int,
    wanted: Wanted,
    width: int,
    height: int,
    nodes: int,
    row: Pointer,
) -> bool:
    """Fill the row for the placed squares. Return False as soon as it proves to be unwanted."""
    order = source.order + source.added
    # The segments that are horizontal in the graph, and those that are vertical.
    floors, walls = nodes, source.order + 3 - nodes
    if source.added:
        if canonicalise(work.placed, source.order, width, height, work.bench, work.best) & UPRIGHT:
            width, height, floors, walls = _add_ends(
                work, source, way, width, height, floors, walls
            )
        else:
            width, height, floors, walls = _add_ends(
                work, source, way, height, width, walls, floors
            )
        if not _shape_fits(wanted, width, height):
            return False
    perfect = sizes_differ(work.placed.size, order)
    if not (_fits(wanted.perfect, perfect) and _sizes_fit(wanted, work, order, max(width, height))):
        return False
    crosses = count_crosses(work.placed, order)
    if not _fits(wanted.crossed, crosses > 0):
        return False
    winners = canonicalise(work.placed, order, width, height, work.bench, work.best)
    runs = find_runs(work.best, order)
    if crosses and source.whole_class:
        # Keep it only from the graph whose horizontal segments run through every cross.
        upright = (winners & UPRIGHT) != 0 and floors == bit_count(runs) + 1
        if not (upright or ((winners & TRANSPOSED) != 0 and walls == bit_count(runs) + 1)):
            return False
    simple = source.added == 0
    if simple and (crosses or not source.three_connected):
        simple = is_simple(work.best, order, work.sets)
    row[WIDTH], row[HEIGHT] = max(width, height), min(width, height)
    row[SIMPLE], row[PERFECT], row[CROSSES] = simple, perfect, crosses
    row[SYMMETRY], row[RUNS] = bit_count(winners), runs
    copy(work.best.size, offset(row, SIZES), order)
    return _fits(wanted.simple, simple)


@step
def _add_ends(
    work: Work, source: Source, way: int, width: int, height: int, floors: int, walls: int
) -> tuple[int, int, int, int]:
    """Surround the canonical rectangle with squares that span a side, turning after each.

    Bit 0 of ``way`` says whether the first goes beside it or under it; each later bit says at
    which end one goes. Two in line would be equal, and only perfect rectangles are built so.
    """
    x, y, size = work.placed
    copy(work.best.x, x, SQUARES)
    for added in range(source.added):
        new = source.order + added
        beside, at_start = (way + added) & 1, way >> (added + 1) & 1
        along, across = (x, y) if beside else (y, x)
        length, size[new] = (width, height) if beside else (height, width)
        for square in range(new * at_start):
            along[square] += size[new]
        along[new], across[new] = 0 if at_start else length, 0
        if beside:
            width, walls = width + height, walls + 1
        else:
            height, floors = height + width, floors + 1
    return width, height, floors, walls


@step
def _fits(wanted: int, found: bool) -> bool:
    return wanted in (EITHER, int(found))


@step
def _shape_fits(wanted: Wanted, width: int, height: int) -> bool:
    long, short = max(width, height), min(width, height)
    if wanted.long:
        # The products may wrap, so a match is confirmed by division.
        if long * wanted.short != short * wanted.long:
            return False
        if long % wanted.long or short % wanted.short:
            return False
        if long // wanted.long != short // wanted.short:
            return False
    return _fits(wanted.square, long == short)


@step
def _sizes_fit(wanted: Wanted, work: Work, order: int, width: int) -> bool:
    for needed in range(wanted.contains.size):
        present = False
        for square in range(order):
            present |= work.placed.size[square] == wanted.contains[needed]
        if not present:
            return False
    return not (0 < wanted.max_side < width or 0 < wanted.width != width)


@step
def _is_repeat(rows: Pointer, last: int, order: int) -> bool:
    """Whether a symmetry of the graph has given the last row already."""
    new = offset(rows, last * (SIZES + order))
    for earlier in range(last):
        old = offset(rows, earlier * (SIZES + order))
        if old[WIDTH] == new[WIDTH] and compare(offset(old, SIZES), offset(new, SIZES), order) == 0:
            return True
    return False
