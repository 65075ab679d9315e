"""Bounds for every rectangle up to a size, by cutting it into two smaller ones."""

from typing import Any

from kirchhoff.kernels.support.jit import Pointer, inlined, kernel
from kirchhoff.kernels.support.simd import offset, pointer


@inlined
def _cheapest_cut(one: Pointer, other: Pointer, length: int, last: int, least: int) -> int:
    """The least of that and of one[cut] + other[length - cut], for cuts from 1 to ``last``."""
    for cut in range(1, last + 1):
        least = min(least, one[cut] + other[length - cut])
    return least


@kernel("straight cuts")
def enter_level(upper: Any, level: Any, order: int) -> None:
    """Give each size of a table's level, and its multiples, that order if they have none yet."""
    for entry in range(level.shape[0]):
        width, height = level[entry, 0], level[entry, 1]
        for factor in range(1, (upper.shape[0] - 1) // width + 1):
            if not upper[width * factor, height * factor]:
                upper[width * factor, height * factor] = order


@kernel("straight cuts")
def bound_all(lower: Any, upper: Any, exhausted: int, cuts: bool, first: int, last: int) -> int:
    """Complete both square arrays from the table's entries in ``upper``. Return the terms open.

    It takes the widths from ``first`` up to ``last``, and needs the smaller ones done.
    A tiling either has a square of full height, or has 4 * width / height squares or more.
    """
    open_terms = 0
    for width in range(first, last):
        for height in range(width, 0, -1):
            least = best = upper[width, height]
            if not best:
                unbroken = max(exhausted + 1, (4 * width + height - 1) // height)
                least = max(exhausted + 1, min(unbroken, 1 + lower[width - height, height]))
                best = 1 + upper[width - height, height]
            lower[width, height] = lower[height, width] = least
            upper[width, height] = upper[height, width] = best
        for height in range(1, width):
            best = upper[width, height]
            if cuts and best > lower[width, height]:
                across, down = pointer(upper[height]), pointer(upper[width])
                best = _cheapest_cut(across, across, width, width // 2, best)
                best = _cheapest_cut(down, down, height, height // 2, best)
                upper[width, height] = upper[height, width] = best
            open_terms += best > lower[width, height]
    return open_terms


@kernel("straight cuts")
def fill_cuts(best: Any, first: int, last: int) -> None:
    """Lower ``best[need, w, h]`` by every straight cut, for widths from ``first`` up to ``last``.

    A need is a set of bits, which the two parts must share out between them.
    """
    heights = best.shape[2]
    for width in range(first, last):
        for need in range(best.shape[0]):
            row = pointer(best[need, width])
            for one in range(need + 1):
                for cut in range(1, 0 if one & ~need else width // 2 + 1):
                    left, right = pointer(best[one, cut]), pointer(best[need ^ one, width - cut])
                    for height in range(heights):
                        row[height] = min(row[height], left[height] + right[height])
            for height in range(2, heights):
                for one in range(need + 1):
                    if not one & ~need:
                        above = offset(pointer(best), (one * best.shape[1] + width) * heights)
                        below = pointer(best[need ^ one, width])
                        row[height] = _cheapest_cut(above, below, height, height // 2, row[height])
