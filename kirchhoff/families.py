"""Isomers: dissections that differ only by turning or reflecting squared subrectangles."""

from collections.abc import Iterator

from kirchhoff.dissection import Dissection
from kirchhoff.errors import SquaredError
from kirchhoff.tiling import subrectangles, turn


def isomers(dissection: Dissection, *, limit: int = 100_000) -> list[Dissection]:
    """The whole family in canonical form, greatest first.

    Families can grow exponentially with the order, so one larger than ``limit`` is refused.

    >>> from kirchhoff import parse
    >>> willcocks = parse(
    ...     "(81,56,38)(18,20)(55,16,3)(1,5,14)(4)(9)(39)(51,30)(29,31,64)(43,8)(35,2)(33)"
    ... )
    >>> len(isomers(willcocks))
    4
    """
    waiting = [dissection.canonical()]
    family = set(waiting)
    while waiting:
        new = set(_neighbours(waiting.pop())) - family
        family |= new
        waiting += new
        if len(family) > limit:
            raise SquaredError(f"this dissection has more than {limit:,} isomers")
    return sorted(family, reverse=True)


def _neighbours(dissection: Dissection) -> Iterator[Dissection]:
    """Two mirrors, and the diagonal of a square, generate every symmetry of a subrectangle."""
    for box in subrectangles(dissection.squares):
        inside = [
            square
            for square in dissection.squares
            if 0 <= square.x - box.x < box.width and 0 <= square.y - box.y < box.height
        ]
        outside = set(dissection.squares).difference(inside)
        for orientation in (1, 2, 4) if box.width == box.height else (1, 2):
            moved = turn(inside, box, orientation)
            if set(moved) != set(inside):
                yield Dissection.from_squares([*outside, *moved]).canonical()
