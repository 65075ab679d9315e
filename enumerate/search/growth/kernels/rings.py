"""The resistances round one face of a network: its arcs, and the three places of the battery.

A network's face is a vertex of the map. Its *ring* has the corners 0 to degree - 1, and edge i runs
from corner i to the next. Resistances are times the tree count t. A *place* starts at corner i, or
in the middle of edge i, and passes ``gap`` whole edges. Of its two ends, ``middles`` are in the
middle of an edge. docs/growth.md has the formulas, and bounds their errors.
"""

from typing import Annotated, NamedTuple

import numpy as np

from enumerate.search.growth.kernels.aim import Aim
from enumerate.search.growth.kernels.levels import (
    GAIN,
    LISTED,
    TREES,
    TRIED,
    Level,
    polarity,
    stride,
    value_of,
)
from enumerate.search.growth.kernels.maps import (
    COLOUR,
    HIGHEST_DEGREE,
    SLOTS,
    face_of,
    first_slot,
    following,
    of_degree_above,
    sign,
)
from kirchhoff.kernels.support.jit import Pointer, Vector, fused, inlined
from kirchhoff.kernels.support.simd import LANES, least, load, load_wide, lowest_bit, select
from kirchhoff.kernels.support.space import allocate

_WIDTH = -(-HIGHEST_DEGREE // LANES) * LANES


class Ring(NamedTuple):
    slot: Annotated[Pointer, np.int64, HIGHEST_DEGREE]  # by edge
    resistance: Annotated[Pointer, np.float64, HIGHEST_DEGREE, _WIDTH]  # by two corners


class _Survey(NamedTuple):
    level: Level
    parent: Level
    middles: int
    tests: bool  # whether to look for places
    limits: tuple[float, float]  # by colour: the highest resistance of an arc worth listing


@inlined
def survey(level: Level, parent: Level, middles: int, tests: bool, large: Ring, aim: Aim) -> int:
    """List the arcs, unless the graph is full grown. Return the rings that may have a place."""
    limits = (_limit(level, 0, aim), _limit(level, 1, aim)) if middles else (0.0, 0.0)
    job, graph = _Survey(level, parent, middles, tests, limits), level.graph
    three, four = of_degree_above(graph, 2), of_degree_above(graph, 3)
    five, six, more = (
        of_degree_above(graph, 4),
        of_degree_above(graph, 5),
        of_degree_above(graph, 6),
    )
    # A constant degree lets the compiler unroll the loops and keep the ring in registers.
    small, found = allocate(Ring), (0, 0)
    if tests and middles and not aim.spare:
        found = _survey_each(job, three ^ four, 3, small, found, aim)
    found = _survey_each(job, four ^ five, 4, small, found, aim)
    found = _survey_each(job, five ^ six, 5, small, found, aim)
    found = _survey_each(job, six ^ more, 6, small, found, aim)
    seven = more ^ of_degree_above(graph, 7) if middles == 1 else 0
    found = _survey_each(job, seven, 7, small, found, aim)
    arcs, hopeful = _survey_each(job, more ^ seven, 0, large, found, aim)
    level.cursor[TRIED], level.cursor[LISTED] = 0, arcs
    return hopeful


@inlined
def _limit(level: Level, colour: int, aim: Aim) -> float:
    """A split only lowers the values in its own colour, and the new face's is r / (t + r)."""
    trees = level.numbers[TREES]
    values = value_of(load_wide(level.diagonal, 0, aim.span), colour, trees)
    lowest = least(select(level.removable[colour], values, trees))
    return lowest * trees / (trees - lowest) + 0.5


@inlined
def _survey_each(
    job: _Survey, vertices: int, known: int, ring: Ring, found: tuple[int, int], aim: Aim
) -> tuple[int, int]:
    level, (arcs, hopeful) = job.level, found
    while vertices:
        vertex = lowest_bit(vertices)
        vertices &= vertices - 1
        degree = known or level.graph.degree[vertex]
        fill_ring(level, job.parent, vertex, degree, ring, aim)
        if job.middles:
            limit = job.limits[1] if vertex >= COLOUR else job.limits[0]
            arcs = _list_arcs(level, ring, degree, limit, arcs)
        if job.tests and job.middles == 1 and not known:
            hopeful |= _has_one_middle(ring, degree, level.numbers[TREES], aim) << vertex
        elif job.tests:
            hopeful |= _has_place(ring, degree, job.middles, level.numbers[TREES], aim) << vertex
    return arcs, hopeful


@inlined
def wrapped(corner: int, degree: int) -> int:
    return corner - degree if corner >= degree else corner


@inlined
def _between(ring: Ring, one: int, other: int) -> float:
    return float(ring.resistance[one * _WIDTH + other])


@inlined
def _enter(ring: Ring, one: int, other: int, resistance: float) -> None:
    ring.resistance[one * _WIDTH + other] = resistance
    ring.resistance[other * _WIDTH + one] = resistance


@fused
def fill_ring(level: Level, parent: Level, vertex: int, degree: int, ring: Ring, aim: Aim) -> None:
    """Each resistance comes from those of shorter arcs, and one entry of the matrix."""
    colour, slot = vertex // COLOUR, first_slot(level.graph, vertex)
    trees, gain, twice = level.numbers[TREES], level.numbers[GAIN], 2.0 * polarity(colour)
    for at in range(degree):
        ring.slot[at] = slot
        value = value_of(level.diagonal[face_of(slot)], colour, trees)
        _enter(ring, at, wrapped(at + 1, degree), value)
        slot = following(level.graph, slot)
    for length in range(2, degree // 2 + 1):
        for at in range(starts(degree, 0, length)):
            second, last = wrapped(at + 1, degree), wrapped(at + length - 1, degree)
            end, one, other = wrapped(at + length, degree), ring.slot[at], ring.slot[last]
            entry = gain * parent.y[face_of(one) * stride(aim) + face_of(other)]
            entry -= level.change[face_of(one)] * level.currents[face_of(other)]
            total = _between(ring, at, last) + _between(ring, second, end)
            total = total - _between(ring, second, last) if length > 2 else total
            _enter(ring, at, end, total + twice * sign(one ^ other) * entry)


@inlined
def _list_arcs(level: Level, ring: Ring, degree: int, limit: float, count: int) -> int:
    """An arc and the rest of its ring give the same split, so only the shorter is listed."""
    for length in range(2, degree // 2 + 1):
        for at in range(starts(degree, 0, length)):
            resistance = _between(ring, at, wrapped(at + length, degree))
            level.arc[count], level.resistance[count] = length * SLOTS + ring.slot[at], resistance
            count += resistance <= limit
    return count


@inlined
def gaps(degree: int, middles: int) -> tuple[int, int]:
    """The least gap of a place, and one more than the greatest. Like ends can change places."""
    return 2 - middles, degree - 1 if middles == 1 else (degree - middles) // 2 + 1


@inlined
def starts(degree: int, middles: int, gap: int) -> int:
    return degree // 2 if middles != 1 and 2 * gap + middles == degree else degree


@inlined
def is_spared(degree: int, middles: int, gap: int, aim: Aim) -> bool:
    """Such a battery leaves two squares along each of two adjacent sides."""
    return middles == 1 and (gap == 1 or gap == degree - 2) and aim.spare


@inlined
def _has_place(ring: Ring, degree: int, middles: int, trees: float, aim: Aim) -> bool:
    (low, high), closest = gaps(degree, middles), np.inf
    for gap in range(low, high):
        if not is_spared(degree, middles, gap, aim):
            for at in range(starts(degree, middles, gap)):
                this = miss(ring, degree, middles, at, gap, trees, aim)
                closest = this if this < closest else closest
    return closest < tolerance(middles, trees, aim)


@inlined
def _has_one_middle(ring: Ring, degree: int, trees: float, aim: Aim) -> bool:
    """The same for one middle in a large ring, with eight corners at a time."""
    found, skipped = 0, 0b1111 if aim.spare else 0b0110
    for at in range(degree):
        after, near = wrapped(at + 1, degree), 0
        for first in range(0, degree, LANES):
            b = load(ring.resistance, after * _WIDTH + first)
            c = load(ring.resistance, at * _WIDTH + first)
            missed_by = _miss_one(_between(ring, at, after), b, c, trees, aim)
            near |= (missed_by < tolerance(1, trees, aim)) << first
        turned = skipped << wrapped(at + degree - 1, degree)
        found |= near & ~(turned | turned >> degree)
    return found & ((1 << degree) - 1) != 0


@inlined
def tolerance(middles: int, t: float, aim: Aim) -> float:
    return aim.tolerance[middles] * (t if middles == 0 else t * t if middles == 1 else t * t * t)


@inlined
def miss(ring: Ring, degree: int, middles: int, at: int, gap: int, t: float, aim: Aim) -> float:
    """Zero if a battery in this place gives the ratio, either way up."""
    after = wrapped(at + 1, degree)
    if middles == 0:
        centre, radius = _ratios(aim)
        return abs(abs(_between(ring, at, wrapped(at + gap, degree)) - centre * t) - radius * t)
    far = wrapped(after + gap, degree)
    a, b, c = _between(ring, at, after), _between(ring, after, far), _between(ring, at, far)
    if middles == 1:
        return float(_miss_one(a, b, c, t, aim))
    beyond = wrapped(far + 1, degree)
    d, e, f = _between(ring, far, beyond), _between(ring, after, beyond), _between(ring, at, beyond)
    return _miss_two(a, b if gap else 0.0, c, d, e, f, t, aim)


@fused
def _miss_one(a: float, b: Vector, c: Vector, t: float, aim: Aim) -> Vector:
    (centre, radius), grown = _ratios(aim), 2.0 * t - a
    linear = (b + c) * (2.0 * grown) + grown * (grown - 4.0 * t * centre)
    return abs(abs((b - c) * (b - c) + linear) - grown * (4.0 * t * radius))


@fused
def _miss_two(
    a: float, b: float, c: float, d: float, e: float, f: float, t: float, aim: Aim
) -> float:
    """Between two middles the resistance is above 1, so the ratio is tried one way up only."""
    mutual, u, v = 0.5 * (f + b - c - e), 0.25 * (f + c - e - b), 0.25 * (f + e - c - b)
    plain = 0.25 * (b + c + e + f - a - d) + (1.0 - aim.ratio) * t
    one, other = 2.0 * t - a, 2.0 * t - d
    determinant = one * other - mutual * mutual
    return abs(plain * determinant + other * u * u + one * v * v + 2.0 * mutual * u * v)


@inlined
def _ratios(aim: Aim) -> tuple[float, float]:
    """The ratio and its inverse are the first of these, plus and minus the second."""
    return 0.5 * (aim.ratio + 1.0 / aim.ratio), 0.5 * (aim.ratio - 1.0 / aim.ratio)
