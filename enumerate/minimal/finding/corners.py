"""Larger squared squares from smaller ones, by adding squares round a corner.

Swell a corner square outward by k. If k divides what is left of each side, a row and a column of
k-squares fill out a square again. With k all of that, it costs two squares.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from enumerate.minimal.limits import Effort
from kirchhoff.dissection import Dissection
from kirchhoff.tiling import Square

# The search keeps about this many squares, or once the time is up, that many.
MOST_KEPT, LATE_KEPT = 300_000, 20_000


class Made(NamedTuple):
    """A squared square, as the step that makes it from a smaller one."""

    side: int
    order: int
    corners: tuple[int, ...]  # top left, top right, bottom left, bottom right
    source: "Made | Dissection"
    corner: int = 0
    parts: int = 0  # of each row that was added


def round_corners(
    seeds: Iterable[Dissection], side: int, below: int, effort: Effort
) -> Dissection | None:
    """A square of that side with fewer squares than ``below``. It keeps its seed's gcd."""
    grown = _grown(seeds, side, below, effort)
    return next((built(made) for made in grown if made.side == side), None)


def corner_work(side: int) -> float:
    """That of ``round_corners``, in the engines' units."""
    return min(side * side // 8, MOST_KEPT) * 1.5e-5


def every_side(
    seeds: Iterable[Dissection], longest: int, below: int, effort: Effort
) -> dict[int, Made]:
    """What ``round_corners`` finds, for all sides up to the longest at once."""
    first: dict[int, Made] = {}
    for made in _grown(seeds, longest, below, effort):
        first.setdefault(made.side, made)
        if len(first) == longest - 1:
            break
    return first


def _grown(seeds: Iterable[Dissection], side: int, below: int, effort: Effort) -> Iterator[Made]:
    """The seeds and what grows from them, no larger than the side, by rising order."""
    waiting: dict[int, list[Made]] = {}
    for seed in seeds:
        if seed.width <= side and seed.order > 1:
            made = Made(seed.width, seed.order, _corners(seed), seed)
            waiting.setdefault(seed.order, []).append(made)
    seen: set[tuple[int, int]] = set()
    for order in range(below):
        for made in waiting.pop(order, []):
            yield made
            for corner, size in enumerate(made.corners):
                if (made.side, size) in seen or len(seen) > (
                    LATE_KEPT if effort.is_late else MOST_KEPT
                ):
                    continue
                seen.add((made.side, size))
                for parts in (1, 2, 3):
                    swell, rest = divmod(made.side - size, parts)
                    if not rest and made.side + swell <= side:
                        corners = (size + swell, swell, swell, made.corners[3 - corner])
                        grown = Made(
                            made.side + swell, order + 2 * parts, corners, made, corner, parts
                        )
                        waiting.setdefault(grown.order, []).append(grown)


def _corners(found: Dissection) -> tuple[int, ...]:
    return tuple(found._turned(corner).sizes[0] for corner in range(4))


def built(made: Made) -> Dissection:
    if isinstance(made.source, Dissection):
        return made.source
    corner, *rest = built(made.source)._turned(made.corner).squares
    swell = made.corners[1]
    squares = [
        Square(0, 0, corner.size + swell),
        *(Square(x + swell, y + swell, s) for x, y, s in rest),
    ]
    for along in range(corner.size + swell, made.side, swell):
        squares += [Square(along, 0, swell), Square(0, along, swell)]
    return Dissection.from_squares(squares)
