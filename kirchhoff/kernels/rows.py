"""The data that kernels exchange with Python. Importing this does not import numba.

A *record* is one quadrangulation in planar_code. A *row* is one dissection: int64 columns named
below, then its sizes.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Rows = NDArray[np.int64]
Records = NDArray[np.int8]

# The arithmetic is exact up to this order: see docs/method.md.
MAX_ORDER = 40

# Bit i of RUNS is set when square i opens a bracket of the Bouwkamp code.
WIDTH, HEIGHT, SIMPLE, PERFECT, CROSSES, SYMMETRY, REDUCTION, RUNS, SIZES = range(9)

# Kernels read records 64 bytes at a time, so a buffer has this much slack after the last one.
SLACK = 64

# The third value of a yes-or-no filter.
EITHER = -1


def record_bytes(order: int) -> int:
    return 5 * (order + 3) - 7


class Wanted(NamedTuple):
    """A filter as kernels read it. Zero means no condition, except in the yes-or-no fields."""

    simple: int
    perfect: int
    square: int
    crossed: int
    long: int  # the aspect ratio long : short, in lowest terms
    short: int
    width: int
    max_side: int
    contains: Rows


class Source(NamedTuple):
    """What a block of records stands for."""

    order: int
    added: int  # squares to add at the ends of each rectangle
    three_connected: bool
    whole_class: bool  # every way to resolve a cross is in the stream, so keep just one


class Pieces(NamedTuple):
    """Rectangles to put on a skeleton's edges, in both orientations, by rising order.

    Piece 0 is the single square. Pieces ``first[i]`` to ``first[i + 1]`` have i squares more than
    that. The float64 sides are padded by a vector's length.
    """

    width: NDArray[np.float64]
    height: NDArray[np.float64]
    first: Rows


class Goal(NamedTuple):
    """The sizes that a composition is looking for. Zero means no limit."""

    order: int
    squares_only: bool
    max_side: int
    max_ratio: int  # of long + short, in lowest terms
    resolution: int  # the ratio long : short is in cell 2 * resolution * short // (long + short)
    cells: NDArray[np.int8]  # 0 where no ratio is wanted, else 1
    last_cell: int  # that holds a 1


class Share(NamedTuple):
    """One task's share of the search tree: its branches at this depth are dealt out in turn."""

    depth: int
    residue: int
    modulus: int
