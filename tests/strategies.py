from functools import cache

from hypothesis import settings
from hypothesis import strategies as st

from enumerate import dissections
from kirchhoff import Dissection


@cache
def _seeds():
    return [*dissections(range(1, 8)), *dissections(range(9, 14), simple=True)]


@st.composite
def tilings(draw):
    """Small dissections in any orientation, with others nested in them, at times scaled hugely."""
    found = draw(st.sampled_from(_seeds()))
    for _ in range(draw(st.integers(0, 3))):
        other = draw(st.sampled_from(_seeds()))
        found = found._turned(draw(st.integers(0, 7)))
        left, right = found.scaled(other.height), other.scaled(found.height)
        shifted = [(x + left.width, y, size) for x, y, size in right.squares]
        found = Dissection.from_squares([*left.squares, *shifted])
    return found.scaled(draw(st.sampled_from([1, 1, 1, 6, 10**30])))._turned(
        draw(st.integers(0, 7))
    )


def examples(most):
    """That many with --slow, and fewer without."""
    return settings(max_examples=most * settings.default.max_examples // 100)
