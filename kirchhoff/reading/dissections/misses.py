"""Near misses: items that would tile if one square were changed, added or dropped.

Squares are compared by their corners. Count +1 at a square's top left and bottom right, and -1 at
the other two: the squares tile a rectangle just when the sum is that rectangle's.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import chain, groupby, pairwise, permutations, product
from math import gcd, isqrt

from kirchhoff.reading.dissections.fitting import tilings

Squares = Sequence[Sequence[int]]
# Limits on the work. Beyond them a file is declined, or is too long to resemble another by chance.
_MOST_TRIES, _MOST_NUMBERS = 1_000_000, 400


def _uncovered(squares: Squares) -> dict[tuple[int, int], int]:
    """The corners of the bounding box, less those of the squares."""
    boxes = [(x, y, x + size, y + size) for x, y, size in squares]
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    corners = Counter[tuple[int, int]]()
    for left, top, right, bottom in [*boxes, (max(rights), min(tops), min(lefts), max(bottoms))]:
        corners.subtract([(left, top), (right, bottom)])
        corners.update([(right, top), (left, bottom)])
    return {point: count for point, count in corners.items() if count}


def _lacks_one_at_most(squares: Squares) -> bool:
    if len(corners := _uncovered(squares)) != 4:
        return not corners
    (left, top), (right, bottom) = min(corners), max(corners)
    return right - left == bottom - top and corners[left, top] == 1


def placed_is_near(squares: Squares, unread: int) -> bool:
    """``unread`` rows were no squares at all. A lone square shows nothing, unless at (0, 0)."""
    least = 1 if any(x == y == 0 for x, y, _ in squares) else 2
    if unread > 1 or len(squares) < least or len(corners := _uncovered(squares)) > 12:
        return False
    rests = (
        [*squares[:at], *squares[at + 1 :]]
        for at, (x, y, size) in enumerate(squares if len(squares) > least and not unread else ())
        if any((x + a, y + b) in corners for a in (0, size) for b in (0, size))
    )
    return _lacks_one_at_most(squares) or any(map(_lacks_one_at_most, rests))


def sizes_are_near(sizes: list[int], is_bracketed: bool) -> bool:
    """For sizes in reading order, with 0 for one that could not be read."""
    if len(sizes) < 3 - is_bracketed or sizes.count(0) > 1:
        return False
    new = range(1, min(sum(sizes), _MOST_TRIES // len(sizes) ** 2) + 1)
    places = [sizes.index(0)] if 0 in sizes else range(len(sizes) + 1 if new else 0)
    edits = ([size] if size else [] for size in (0, *new))
    lists = ([*sizes[:at], *e, *sizes[at + n :]] for e in edits for at in places for n in (0, 1))
    return any(len(one) > min(3, len(sizes)) and 0 not in one and tilings(one) for one in lists)


def grid_is_near(rows: Sequence[Sequence[str]]) -> bool:
    """It has a block of equal cells, and one odd row, or two values at most in wrong runs."""
    widths = sorted(Counter(map(len, rows)).values())
    pairs = pairwise(rows)
    if not any(a == b == c for r, s in pairs for a, b, c in zip(r, r[1:], s, strict=False)):
        return False
    if len(widths) > 1:
        return widths[:-1] == [1]
    across, down = [_runs(row) for row in rows], [_runs(line) for line in zip(*rows, strict=True)]
    cells = {(c, across[y][x], down[x][y]) for y, r in enumerate(rows) for x, c in enumerate(r)}
    as_sizes = {c for c, *runs in cells if not c.isdecimal() or str(gcd(*runs, int(c[:9]))) != c}
    return min(len(as_sizes), len({cell for cell, wide, high in cells if wide != high})) <= 2


def _runs(line: Iterable[str]) -> list[int]:
    lengths = (len(list(run)) for _, run in groupby(line))
    return [length for length in lengths for _ in range(length)]


def tiles_otherwise(text: str) -> bool:
    """Whether all the numbers tile in some layout that is not read, so that nothing is condemned.

    They are tried by rows and by columns, perhaps after the count or the sides.
    """
    words = re.findall(r"(?<![\w.])-?\d{1,15}(?:\.\d{1,9})?(?![\w.]\d)", text)[: _MOST_NUMBERS + 1]
    # In halves, for the sake of centres.
    numbers = [round(2 * Fraction(word)) for word in words] if len(words) <= _MOST_NUMBERS else []
    for lead, rest in ((numbers[:at], numbers[at:]) for at in range(4)):
        for own in chain.from_iterable(map(_layouts, tables_of(rest, range(3, 7)))):
            sides = [max(s[a] + s[2] for s in own) - min(s[a] for s in own) for a in (0, 1)]
            if len(own) > 1 and set(lead) <= {2 * len(own), *sides} and not _uncovered(own):
                return True
    return False


def tables_of(numbers: list[int], widths: Iterable[int]) -> Iterator[list[list[int]]]:
    """The columns, were the numbers a table that is written by rows or by columns."""
    for width in (width for width in widths if numbers and len(numbers) % width == 0):
        yield [numbers[at::width] for at in range(width)]
        rows = len(numbers) // width
        yield [numbers[at * rows :][:rows] for at in range(width)]


def _layouts(columns: list[list[int]]) -> Iterator[Squares]:
    """By any corner or the centre, with the size, area or far side. No column is left over."""
    counting = [list(range(first, first + 2 * len(columns[0]), 2)) for first in (0, 2)]
    for xs, ys, third in permutations(columns, 3):
        spans = ([far - x + more for x, far in zip(xs, third, strict=True)] for more in (0, 2))
        roots = [isqrt(2 * abs(area)) for area in third]
        for sizes in (own for own in (third, roots, *spans) if min(own) > 0):
            known = [xs, ys, sizes, [size * size // 2 for size in sizes], *counting]
            for near, less in product((xs, ys), (0, 2)):
                known.append([at + size - less for at, size in zip(near, sizes, strict=True)])
            if all(column in known for column in columns):
                rows = list(zip(xs, ys, sizes, strict=True))
                for a, b in ((0, 0), (1, 1), (0, 2), (2, 0), (2, 2)):
                    yield [(x - a * s // 2, y - b * s // 2, s) for x, y, s in rows]
