"""Tilings and bounds that need no search."""

from collections.abc import Iterator
from math import comb, gcd, isqrt

from enumerate.minimal.problem import Problem
from kirchhoff.dissection import Dissection
from kirchhoff.errors import UsageError
from kirchhoff.tiling import Box, Square

# No answer lists more squares than this.
MOST_SQUARES = 1_000_000


def mersenne_tiling(r: int) -> Dissection:
    """Kurz's tiling of the square of side 2^r - 1 by 3r squares, for r >= 2.

    One square of 2^(r-1) and two of 2^(r-1) - 1 leave an L, which three squares of each smaller
    power of two fill.

    >>> print(mersenne_tiling(3))
    9 7 7 (4,3)(1,2)(3,1,1)(2,2)
    """
    if r < 2:
        raise UsageError(f"the construction needs r >= 2, not {r}")
    half = 1 << (r - 1)
    squares = [Square(0, 0, half), Square(half, 0, half - 1), Square(0, half, half - 1)]
    corner = half - 1
    for size in (1 << power for power in range(r - 1)):
        far = corner + size
        squares += [Square(far, corner, size), Square(corner, far, size), Square(far, far, size)]
    return Dissection.from_squares(squares)


def least_factor(problem: Problem) -> int:
    """A lower bound on the gcd of the sides once the sizes are in lowest terms."""
    common = gcd(problem.width, problem.height)
    if problem.coprime:
        return common
    if problem.largest == min(problem.width, problem.height):
        return 1
    # A square that is cut reduces to a side above 1 that divides its own.
    return next((d for d in range(2, min(common, 10**5)) if common % d == 0), min(common, 10**5))


def least_conceivable(problem: Problem) -> int:
    """A lower bound on the count.

    No square is longer than the short side. And the reduced sides add up to at most the
    network's tree count, which is at most the number of ways to choose half of its edges.
    """
    width, height = problem.width, problem.height
    order, total = 1, (width + height) // gcd(width, height) * least_factor(problem)
    while comb(order + 1, (order + 1) // 2) < total:
        order += 1
    return max(order, -(-max(width, height) // min(width, height)))


def construction(problem: Problem) -> Dissection | None:
    """The best of a few greedy tilings that obey the problem's rules, if any does."""
    plans = sorted(_plans(problem.width, problem.height), key=lambda plan: sum(map(_count, plan)))
    best: Dissection | None = None
    for plan in plans:
        if sum(map(_count, plan)) > MOST_SQUARES or (best and problem.is_plain):
            break
        tiling = Dissection.from_squares([square for box in plan for square in greedy(box)])
        if not problem.objection(tiling) and not (
            best and problem.total(best) <= problem.total(tiling)
        ):
            best = tiling
    return best


def greedy(box: Box) -> Iterator[Square]:
    """Euclid's algorithm: keep cutting off the largest square."""
    x, y, width, height = box
    while width and height:
        yield Square(x, y, size := min(width, height))
        if width >= height:
            x, width = x + size, width - size
        else:
            y, height = y + size, height - size


def _count(box: Box) -> int:
    count, a, b = 0, box.width, box.height
    while b:
        count, a, b = count + a // b, b, a % b
    return count


def _plans(width: int, height: int) -> Iterator[list[Box]]:
    """Ways to cut the room into boxes for ``greedy``. Golden ratios keep its counts low."""
    yield [Box(0, 0, width, height)]
    short = min(width, height)
    golden = (isqrt(5 * short * short) - short) // 2
    cuts = {*range(golden - 12, golden + 13), *(short // p for p in range(2, 200) if not short % p)}
    for cut in sorted(cut for cut in cuts if 0 < cut < short):
        across, down = width - cut, height - cut
        yield [Box(0, 0, cut, height), Box(cut, 0, across, height)]
        yield [Box(0, 0, width, cut), Box(0, cut, width, down)]
        quarters = [(0, 0, cut, cut), (cut, 0, across, cut), (0, cut, cut, down)]
        yield [*(Box(*quarter) for quarter in quarters), Box(cut, cut, across, down)]
