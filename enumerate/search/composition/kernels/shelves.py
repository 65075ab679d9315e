"""Look ratios up on a shelf.

Two equal fractions of integers below 2^53 give the same float, since division rounds correctly.
So a look-up by position never misses, and needs no tolerance. What it finds is checked in integers.
"""

import numpy as np

from enumerate.search.composition.kernels.layout import Shelf, layout_size
from kirchhoff.kernels.support.jit import Pointer, Vector, inlined, step
from kirchhoff.kernels.support.simd import LANES, as_integers, pointer, select, store

stride = inlined(layout_size)


@inlined
def as_pointers(shelf: Shelf) -> Shelf:
    return Shelf(
        pointer(shelf.first), pointer(shelf.width), pointer(shelf.height), pointer(shelf.position),
        pointer(shelf.level), pointer(shelf.start), pointer(shelf.layouts),
        pointer(shelf.first_cell), pointer(shelf.cells), pointer(shelf.common), pointer(shelf.gain),
        pointer(shelf.least_trees),
    )  # fmt: skip


@inlined
def ratios_on(shelf: Shelf, level: int) -> int:
    return shelf.first[level + 1] - shelf.first[level]


@inlined
def inverse(shelf: Shelf, ratio: int) -> int:
    level = shelf.level[ratio]
    return shelf.first[level] + shelf.first[level + 1] - 1 - ratio


@inlined
def marked(cells: Pointer, count: float, positions: Vector, lanes: int, spare: Pointer) -> int:
    """Those of some lanes, as bits, whose position is in a cell that holds a ratio."""
    lanes &= (positions > 0.0) & (positions < 1.0)
    store(spare, 0, as_integers(select(lanes, positions * count, 0.0)))
    found = 0
    for lane in range(LANES):
        found |= (np.int64(cells[spare[lane] >> 5]) >> (spare[lane] & 31) & 1) << lane
    return found & lanes


@step
def ratio_at(shelf: Shelf, level: int, height: float, both: float) -> int:
    """The ratio whose position is exactly ``height / both``, or -1.

    No two ratios share a float: their terms are below 2^26, so they are over 2^-52 apart.
    """
    ratio, count, position = shelf.first[level], ratios_on(shelf, level), height / both
    while count > 1:
        half = count >> 1
        ratio += half if shelf.position[ratio + half] <= position else 0
        count -= half
    if shelf.position[ratio] != position:
        return -1
    own_height, own_both = int(shelf.height[ratio]), int(shelf.width[ratio] + shelf.height[ratio])
    factor = int(both) // own_both
    return ratio if factor * own_both == int(both) and factor * own_height == int(height) else -1
