"""The driver: records in, rows out. Every edge of every graph is tried as the battery."""

from typing import Annotated, NamedTuple

import numpy as np

from kirchhoff.kernels.network.graphs import list_edges, record_size
from kirchhoff.kernels.network.laplacian import (
    Lanes,
    graph_in,
    lanes_with_ratio,
    solve,
)
from kirchhoff.kernels.rows.geometry import (
    ROOM,
    TRANSPOSED,
    UPRIGHT,
    Bench,
    Squares,
    canonicalise,
    count_crosses,
    find_runs,
    is_simple,
    sizes_differ,
)
from kirchhoff.kernels.rows.layout import (
    CROSSES,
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
from kirchhoff.kernels.rows.wanted import fits, sizes_fit
from kirchhoff.kernels.solver.battery import (
    Circuit,
    all_carry_current,
    drive,
    height_of,
    place,
    reduce,
    take_lane,
)
from kirchhoff.kernels.support.integers import compare, copy
from kirchhoff.kernels.support.jit import Pointer, inlined, kernel, step
from kirchhoff.kernels.support.simd import LANES, bit_count, lowest_bit, offset, pointer
from kirchhoff.kernels.support.space import allocate, assign

# Returned in place of a count.
MALFORMED, UNBALANCED = -1, -2
# One step of the driver writes no more rows than this.
ROWS_PER_STEP = LANES * ROOM


class Work(NamedTuple):
    """Working space for one battery."""

    circuit: Circuit
    sets: Annotated[Pointer, np.int64, ROOM, 4]  # see corner_sets
    placed: Squares
    best: Squares
    bench: Bench


class Outline(NamedTuple):
    """The placed rectangle's sides, and the segments that its graph makes level and upright."""

    width: int
    height: int
    horizontals: int
    verticals: int


@kernel("the solver of networks")
def sweep(
    block: Records, graphs: int, source: Source, wanted: Wanted, done: int, out: Rows
) -> tuple[int, int]:
    """Write the wanted dissections of a block's graphs to ``out``, until it is nearly full.

    A step is one group of graphs with one way to add end squares. Return the rows written
    (or a fault), and the steps now done, which is 0 once the block is finished.
    """
    lanes, work = allocate(Lanes), allocate(Work)
    vertices = source.order + 3
    ways = 2 << source.added if source.added else 1
    # With several ways, a larger group would make the sequence depend on where blocks end.
    group = 1 if source.added else LANES
    rows = 0
    for current in range(done, (graphs + group - 1) // group * ways):
        if rows + ROWS_PER_STEP > out.shape[0]:
            return rows, current
        first, way = current // ways * group, current % ways
        records = offset(pointer(block), first * record_size(vertices))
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
            if list_edges(graph, lanes.nodes[lane], vertices, work.circuit.edges) != vertices - 2:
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
        outline = Outline(width, height, nodes, source.order + 3 - nodes)
        if source.added:
            outline = _add_ends(work, source, way, _turn_canonical(work, source.order, outline))
            if not _shape_fits(wanted, outline.width, outline.height):
                continue
        if _fill_row(work, source, wanted, outline, row):
            # A bit for each width met, modulo 61, spares most rows the search for a repeat.
            mark = 1 << (row[WIDTH] % 61)
            rows += not (widths & mark and _is_repeat(out, rows, order))
            widths |= mark
    return rows


@inlined
def _fill_row(work: Work, source: Source, wanted: Wanted, outline: Outline, row: Pointer) -> bool:
    """Classify the placed squares, cheapest test first. False as soon as they prove unwanted."""
    order, (width, height, _, _) = source.order + source.added, outline
    sizes = work.placed.size
    perfect = sizes_differ(sizes, order)
    if not (fits(wanted.perfect, perfect) and sizes_fit(wanted, sizes, order, max(width, height))):
        return False
    crosses = count_crosses(work.placed, order)
    if not fits(wanted.crossed, crosses > 0):
        return False
    winners = canonicalise(work.placed, order, width, height, work.bench, work.best)
    runs = find_runs(work.best, order)
    if crosses and source.whole_class and not _horizontals_run_through(outline, winners, runs):
        return False
    simple = source.added == 0
    if simple and (crosses or not source.three_connected):
        simple = is_simple(work.best, order, work.sets)
    row[WIDTH], row[HEIGHT] = max(width, height), min(width, height)
    row[SIMPLE], row[PERFECT], row[CROSSES] = simple, perfect, crosses
    row[SYMMETRY], row[RUNS] = bit_count(winners), runs
    copy(work.best.size, offset(row, SIZES), order)
    return fits(wanted.simple, simple)


@step
def _horizontals_run_through(outline: Outline, winners: int, runs: int) -> bool:
    """Whether, in a canonical orientation, the graph's level segments run through every cross."""
    fewest = bit_count(runs) + 1
    upright = (winners & UPRIGHT) != 0 and outline.horizontals == fewest
    return upright or ((winners & TRANSPOSED) != 0 and outline.verticals == fewest)


@step
def _turn_canonical(work: Work, order: int, outline: Outline) -> Outline:
    """Put the placed squares in their canonical orientation."""
    width, height, horizontals, verticals = outline
    winners = canonicalise(work.placed, order, width, height, work.bench, work.best)
    assign(work.placed, work.best)
    return outline if winners & UPRIGHT else Outline(height, width, verticals, horizontals)


@step
def _add_ends(work: Work, source: Source, way: int, outline: Outline) -> Outline:
    """Surround the canonical rectangle with squares that span a side, turning after each.

    Bit 0 of ``way`` says whether the first goes beside it or under it; each later bit says at
    which end one goes. Two in line would be equal, and only perfect rectangles are built so.
    """
    x, y, size = work.placed
    width, height, horizontals, verticals = outline
    for added in range(source.added):
        new = source.order + added
        beside, at_start = (way + added) & 1, way >> (added + 1) & 1
        along, across = (x, y) if beside else (y, x)
        length, size[new] = (width, height) if beside else (height, width)
        for square in range(new * at_start):
            along[square] += size[new]
        along[new], across[new] = 0 if at_start else length, 0
        if beside:
            width, verticals = width + height, verticals + 1
        else:
            height, horizontals = height + width, horizontals + 1
    return Outline(width, height, horizontals, verticals)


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
    return fits(wanted.square, long == short)


@step
def _is_repeat(rows: Pointer, last: int, order: int) -> bool:
    """Whether a symmetry of the graph has given the last row already."""
    new = offset(rows, last * (SIZES + order))
    for earlier in range(last):
        old = offset(rows, earlier * (SIZES + order))
        if old[WIDTH] == new[WIDTH] and compare(offset(old, SIZES), offset(new, SIZES), order) == 0:
            return True
    return False
