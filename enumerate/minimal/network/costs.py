"""The work of one more order of a table, before there is a table to count it from."""

from math import log

from enumerate.costs import SECONDS
from enumerate.minimal.network.scope import Scope


def order_seconds(scope: Scope, order: int) -> float:
    """An oblong's pieces cost more with each order, until most sizes within its sides are known."""
    if scope.quilt_order:
        return SECONDS["quilts"] * 50 * 4.2 ** (order - 22)
    skeletons, pieces = 3 * 4.0 ** (order - 19), 20 * 4.6 ** (order - 16)
    if scope.max_side:
        pieces = min(pieces, 25 * float((scope.max_side / 5120) ** 2.6))
    return SECONDS["oblongs"] * (skeletons + pieces)


def climb_seconds(scope: Scope, reached: int, last: int) -> float:
    return sum(order_seconds(scope, order) for order in range(reached + 1, last + 1))


def table_seconds(side: int, square: bool) -> float:
    """Each order reaches sides a third longer in a square, and four fifths longer in an oblong."""
    if square:
        return climb_seconds(Scope(quilt_order=1), 1, min(99, round(20.4 + log(side / 154, 1.335))))
    return climb_seconds(Scope(side), 1, min(99, round(17 + log(side / 2000, 1.8))))
