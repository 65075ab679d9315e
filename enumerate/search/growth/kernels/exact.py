"""A whole graph's currents, and which of its batteries are wanted.

Y is the tree count times the transfer-current matrix of colour 0, so its entries are integers.
Float64 holds them exactly, as in docs/growth.md. A row is one wide vector.
"""

from typing import Annotated, NamedTuple

import numpy as np

from enumerate.search.growth.kernels.aim import Shape
from enumerate.search.growth.kernels.maps import (
    COLOUR,
    Map,
    face_of,
    first_slot,
    following,
    of_degree_above,
    sign,
)
from kirchhoff.kernels.support.integers import gcd, nearest
from kirchhoff.kernels.support.jit import Pointer, step
from kirchhoff.kernels.support.simd import LANES, load_wide, lowest_bit, magnitude, offset, store

# The most faces, rounded up to whole vectors.
FACES = 48
_ROW = (0,) * (FACES // LANES)


class Exact(NamedTuple):
    y: Annotated[Pointer, np.float64, FACES, FACES]
    residue: Annotated[Pointer, np.float64, FACES]


@step
def solve(graph: Map, faces: int, out: Exact) -> int:
    """Fill Y and return the tree count. Y projects onto the nodes' stars, so add them in turn.

    ``faces`` is more than any face's number.
    """
    y, residue = out
    zero = load_wide(residue, 0, _ROW) * 0.0
    for face in range(faces):
        store(y, face * FACES, zero)
    nodes, trees = of_degree_above(graph, 0) & ((1 << COLOUR) - 1), 1.0
    # The last star is minus the sum of the others.
    while nodes & (nodes - 1):
        node = lowest_bit(nodes)
        nodes &= nodes - 1
        slot, outside, next_trees = first_slot(graph, node), zero, 0.0
        for _ in range(graph.degree[node]):
            outside = outside - load_wide(y, face_of(slot) * FACES, _ROW) * sign(slot)
            slot = following(graph, slot)
        store(residue, 0, outside)
        for _ in range(graph.degree[node]):
            residue[face_of(slot)] += trees * sign(slot)
            next_trees += residue[face_of(slot)] * sign(slot)
            slot = following(graph, slot)
        gain, share = next_trees / trees, load_wide(residue, 0, _ROW) * (1.0 / trees)
        for face in range(faces):
            row = load_wide(y, face * FACES, _ROW)
            store(y, face * FACES, nearest(row * gain + share * residue[face]))
        trees = next_trees
    return int(trees)


@step
def is_wanted(solved: Exact, trees: int, battery: int, shape: Shape) -> bool:
    """Whether a battery gives the shape, with a current in every edge."""
    if not shape.long:
        return True
    currents = offset(solved.y, battery * FACES)
    unit, rest = divmod(trees, shape.long + shape.short)
    if rest or int(currents[battery]) not in (unit * shape.long, unit * shape.short):
        return False
    sizes, reduction = magnitude(load_wide(currents, 0, _ROW)), 0
    squares = ((2 << shape.order) - 1) ^ 1 << battery
    while squares:
        size = abs(currents[lowest_bit(squares)])
        squares &= squares - 1
        if size == 0.0 or (shape.perfect and (sizes == size) & squares):
            return False
        reduction = gcd(int(size), reduction)
    return shape.least_scale <= unit // reduction <= shape.most_scale
