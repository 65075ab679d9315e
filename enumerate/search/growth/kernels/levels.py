"""One graph on the way from a root, with its currents, and the steps that make a child.

Y is as in ``exact``, and t is the tree count. Splitting a vertex of colour 1 adds an edge to the
network whose matrix is Y, and one of colour 0 to its dual, whose matrix is tI - Y. A face's *value*
in a colour is its diagonal entry there. A level builds its own Y only if it has arcs to try. Until
then, Y[f, g] = gain * the parent's Y[f, g] - change[f] * currents[g].
"""

from typing import Annotated, NamedTuple

import numpy as np

from enumerate.search.growth.kernels.aim import Aim
from enumerate.search.growth.kernels.exact import FACES, Exact, solve
from enumerate.search.growth.kernels.maps import (
    HIGHEST_DEGREE,
    SLOTS,
    Map,
    colour_of,
    face_of,
    faces_at,
    following,
    is_removable,
    neighbour,
    sign,
    split,
    unused_vertex,
)
from kirchhoff.kernels.rows.layout import MAX_ORDER
from kirchhoff.kernels.support.integers import nearest
from kirchhoff.kernels.support.jit import Pointer, Vector, inlined, step
from kirchhoff.kernels.support.simd import LANES, load_wide, lowest_bit, store
from kirchhoff.kernels.support.space import assign

# Each colour's degrees add up to at most 82, and a vertex has degree * (degree - 3) / 2 arcs.
ARCS = 82 * (HIGHEST_DEGREE - 3) + 1
TREES, GAIN = range(2)
TRIED, LISTED = range(2)
_POLARITIES = np.array([-1.0, 1.0])


class Level(NamedTuple):
    graph: Map
    removable: Annotated[Pointer, np.int64, 2]  # by colour: faces known to be so, as bits
    cursor: Annotated[Pointer, np.int64, 2]  # the arcs tried, and the arcs listed
    numbers: Annotated[Pointer, np.float64, 2]  # t, and the gain: t over the parent's
    diagonal: Annotated[Pointer, np.float64, MAX_ORDER]
    currents: Annotated[Pointer, np.float64, MAX_ORDER]  # v, from the split that made this graph
    change: Annotated[Pointer, np.float64, MAX_ORDER]  # polarity * v over the parent's t
    y: Annotated[Pointer, np.float64, MAX_ORDER, MAX_ORDER]  # its rows, and then one of zeros
    arc: Annotated[Pointer, np.uint16, ARCS]  # length * SLOTS + first slot
    resistance: Annotated[Pointer, np.float64, ARCS]  # between the arc's ends, times t: r


class Split(NamedTuple):
    """A child that is not made yet."""

    arc: int
    end: int  # the slot after the arc
    trees: float
    currents: Vector
    diagonal: Vector


@inlined
def stride(aim: Aim) -> int:
    return LANES * len(aim.span)


@inlined
def polarity(colour: int) -> float:
    return _POLARITIES[colour & 1]


@inlined
def value_of(entry: Vector, colour: int, trees: float) -> Vector:
    """For one diagonal entry of Y, or for all."""
    return entry * polarity(colour) + (0.0 if colour else trees)


@step
def start_level(level: Level, above: Level, faces: int, aim: Aim, work: Exact) -> None:
    """For a root, whose graph is in place. Its Y goes above it, as a parent's with no change."""
    level.numbers[TREES], level.numbers[GAIN] = solve(level.graph, faces, work), 1.0
    store(level.diagonal, 0, load_wide(level.diagonal, 0, aim.span) * 0.0)
    for face in range(faces):
        store(above.y, face * stride(aim), load_wide(work.y, face * FACES, aim.span))
        level.diagonal[face] = work.y[face * (FACES + 1)]
    level.removable[0] = level.removable[1] = 0


@inlined
def build_matrix(level: Level, parent: Level, faces: int, aim: Aim) -> None:
    change, gain = load_wide(level.change, 0, aim.span), level.numbers[GAIN]
    for face in range(faces):
        row = load_wide(parent.y, face * stride(aim), aim.span)
        store(level.y, face * stride(aim), nearest(row * gain - change * level.currents[face]))
    level.y[(faces - 1) * (stride(aim) + 1)] = level.diagonal[faces - 1]
    store(level.y, faces * stride(aim), change * 0.0)


@inlined
def values_below(diagonal: Vector, colour: int, trees: float, value: float) -> int:
    """As bits. Numbers that are no face's may be among them."""
    return diagonal < value if colour else diagonal > trees - value


@inlined
def learn_removable(level: Level, faces: int, value: float, aim: Aim) -> bool:
    """Test the faces below a value that are not known to be removable. Say whether any is."""
    diagonal, found = load_wide(level.diagonal, 0, aim.span), 0
    for colour in range(2):
        left = values_below(diagonal, colour, level.numbers[TREES], value)
        left &= ((1 << faces) - 1) & ~level.removable[colour]
        while left:
            face = lowest_bit(left)
            left &= left - 1
            new = is_removable(level.graph, face, colour) << face
            level.removable[colour] |= new
            found |= new
    return found != 0


@inlined
def try_split(level: Level, index: int, units: Pointer, aim: Aim) -> Split:
    """The currents that an arc drives, and the values that it leaves. ``units`` is I."""
    arc, trees = int(np.int64(level.arc[index])), level.numbers[TREES]
    slot, colour = arc & (SLOTS - 1), colour_of(arc)
    dual = 0.0 if colour else trees
    currents = _row(level, slot, dual, units, aim)
    for _ in range(arc // SLOTS - 1):
        slot = following(level.graph, slot)
        currents = currents + _row(level, slot, dual, units, aim)
    grown = nearest(trees + level.resistance[index])
    diagonal = load_wide(level.diagonal, 0, aim.span) * (grown / trees)
    diagonal = diagonal - currents * currents * (polarity(colour) / trees)
    return Split(arc, following(level.graph, slot), grown, currents, diagonal)


@inlined
def _row(level: Level, slot: int, dual: float, units: Pointer, aim: Aim) -> Vector:
    """Of the slot's own matrix, times the slot's sign and the polarity."""
    row = face_of(slot) * stride(aim)
    return (load_wide(level.y, row, aim.span) - load_wide(units, row, aim.span) * dual) * sign(slot)


@inlined
def still_removable(level: Level, new: Split) -> tuple[int, int]:
    """By colour. They all stay so, but for those of the other colour at the arc's two ends."""
    graph, colour = level.graph, colour_of(new.arc)
    ends = faces_at(graph, neighbour(graph, new.arc & (SLOTS - 1)), neighbour(graph, new.end))
    own, other = level.removable[colour], level.removable[1 - colour] & ~ends
    return (other, own) if colour else (own, other)


@inlined
def lower_than_new(level: Level, new: Split) -> float:
    """The new face's value is t' - t. Values are integers, so a lower one is below this."""
    return new.trees - level.numbers[TREES] - 0.5


@inlined
def is_beaten(level: Level, new: Split, removable: tuple[int, int]) -> bool:
    """Whether one of these faces is lower than the new one. Most children end here, unmade."""
    bar = lower_than_new(level, new)
    zeros = values_below(new.diagonal, 0, new.trees, bar) & removable[0]
    return (zeros | values_below(new.diagonal, 1, new.trees, bar) & removable[1]) != 0


@inlined
def make_graph(
    level: Level, new: Split, removable: tuple[int, int], face: int, child: Level
) -> None:
    split_along(level.graph, new.arc, face, child.graph)
    child.removable[0], child.removable[1] = removable
    child.removable[colour_of(new.arc)] |= 1 << face


@inlined
def split_along(graph: Map, arc: int, face: int, out: Map) -> None:
    assign(out, graph)
    split(out, arc & (SLOTS - 1), arc // SLOTS, face, unused_vertex(graph, colour_of(arc)))


@inlined
def make_currents(
    level: Level, new: Split, face: int, child: Level, units: Pointer, aim: Aim
) -> None:
    """Y' = (t' Y - polarity * v v^T) / t, where v is the arc's currents and then -t."""
    trees, colour = level.numbers[TREES], colour_of(new.arc)
    unit = load_wide(units, face * stride(aim), aim.span)
    entry = new.trees - trees if colour else trees
    store(child.diagonal, 0, nearest(new.diagonal) + unit * entry)
    currents = new.currents - unit * (polarity(colour) * trees)
    store(child.currents, 0, currents)
    store(child.change, 0, currents * (polarity(colour) / trees))
    child.numbers[TREES], child.numbers[GAIN] = new.trees, new.trees / trees
