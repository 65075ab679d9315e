"""Sizes that each divide the next, from 1 up, need no search: see docs/certificates.md."""

from dataclasses import replace
from itertools import pairwise

from enumerate.minimal.ilp.program import allowed_sizes
from enumerate.minimal.problem import Problem


def nested_bound(problem: Problem) -> int | None:
    """The fewest squares, or None if the sizes are not nested or other rules apply."""
    if problem.sizes is None or not (replace(problem, sizes=None).is_plain and problem.ignores_gcd):
        return None
    sizes = list(allowed_sizes(problem))
    if sizes[:1] != [1] or any(large % small for small, large in pairwise(sizes)):
        return None
    width, height = problem.width, problem.height
    return width * height - sum(
        ((large // small) ** 2 - 1) * (width // large) * (height // large)
        for small, large in pairwise(sizes)
    )
