"""Smaller puzzles, left by laying strips of squares along the room's sides.

A *strip* is a row of columns of one height, each a stack of equal squares. A tiling of what is left
gives one of the room. That there is none proves nothing.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from enumerate.fitting.puzzle import Puzzle, Tick, exact_puzzle
from kirchhoff.tiling import Square

# The most rests in all, and the most strips of one height along one side.
MOST_RESTS, STRIPS = 1000, 3
# A list with more squares than this, or more sizes, would take too long to peel.
_MOST_SQUARES, _MOST_SIZES = 300, 30


class Rest(NamedTuple):
    """It lies at the top left. Lengths are in the units of the whole puzzle."""

    puzzle: Puzzle
    laid: tuple[Square, ...]


def rests(whole: Puzzle, tick: Tick) -> Iterator[Rest]:
    """Those with the fewest squares come first."""
    squares = sum(whole.stock.values())
    if not whole.exact or squares > _MOST_SQUARES or len(whole.stock) > _MOST_SIZES:
        return
    found: list[Rest] = []
    waiting: list[tuple[int, int, Counter[int], tuple[Square, ...]]] = [
        (whole.width, whole.height, Counter(whole.stock), ())
    ]
    seen = set()
    for width, height, stock, laid in waiting:
        tick("laying strips along the sides")
        for is_beside, along, across in ((False, width, height), (True, height, width)):
            for thick in (size for size in sorted(stock, reverse=True) if size < across):
                sizes = [size for size in sorted(stock, reverse=True) if thick % size == 0]
                for columns in islice(_strips(along, thick, sizes, stock), STRIPS):
                    strip = list(_laid_out(columns, thick, across - thick, is_beside))
                    left = stock - Counter(square.size for square in strip)
                    room = (across - thick, along) if is_beside else (along, across - thick)
                    if (key := (min(room), max(room), *sorted(left.items()))) in seen:
                        continue
                    seen.add(key)
                    if not (puzzle := exact_puzzle(*room, left, tick)).objection:
                        found.append(Rest(puzzle, (*laid, *strip)))
                        waiting.append((*room, left, found[-1].laid))
        if len(found) >= MOST_RESTS:
            break
    yield from sorted(found, key=lambda rest: -len(rest.laid))


def _strips(length: int, thick: int, sizes: list[int], stock: Counter[int]) -> Iterator[list[int]]:
    """The widths of the columns, with as many wide ones as can be first."""
    if not length:
        yield []
    elif sum(stock[size] // (thick // size) * size for size in sizes) >= length:
        size, *smaller = sizes
        for count in range(min(length // size, stock[size] // (thick // size)), -1, -1):
            for rest in _strips(length - count * size, thick, smaller, stock):
                yield [size] * count + rest


def _laid_out(columns: list[int], thick: int, start: int, is_beside: bool) -> Iterator[Square]:
    along = 0
    for size in columns:
        for across in range(start, start + thick, size):
            yield Square(across, along, size) if is_beside else Square(along, across, size)
        along += size
