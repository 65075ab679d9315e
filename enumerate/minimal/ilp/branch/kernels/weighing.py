"""The bound, in integers: from proposed weights to each square's slack."""

from typing import Any

import numpy as np

from enumerate.minimal.ilp.branch.kernels.nodes import HEAVIEST, Node, Rules, demand
from kirchhoff.kernels.support.jit import inlined, kernel, step
from kirchhoff.kernels.support.simd import pointer


@kernel("the branch solver")
def weigh(
    rules: Rules, node: Node, duals: Any, unit: float, weights: Any, by_size: Any, words: Any
) -> tuple[int, int, int]:
    """Round ``unit * duals`` to ``weights``, and set the node's slacks.

    ``words`` gets the weights of the points in use, and then the multipliers. Return their number,
    the rate, and the worth of the free cells and the needs less what negative slacks could hide.
    ``by_size`` is working space.
    """
    count, worth = _round_weights(node, duals, unit, weights, words)
    first = count
    for row in range(len(node.needs)):
        words[count] = max(0, _rounded(duals[len(weights) + row] * unit))
        worth += words[count] * node.needs[row]
        count += 1
    _find_worths(node, weights, by_size)
    rate = 0
    for size in range(len(by_size)):
        if by_size[size] > -4 * HEAVIEST - 1 and rules.prices[size]:
            most = by_size[size] + _bonus(rules, words[first:], size)
            rate = max(rate, -(-min(most, HEAVIEST) * rules.dearest // rules.prices[size]))
    rate, shortfall = min(rate, HEAVIEST), 0
    area = (node.free.shape[0] - 2) * (node.free.shape[1] - 2)
    for size in range(len(by_size)):
        if by_size[size] > -4 * HEAVIEST - 1:
            allowance = rate * rules.prices[size] // rules.dearest
            allowance -= _bonus(rules, words[first:], size)
            shortfall = max(shortfall, -((allowance - by_size[size]) * area // (size * size)))
            by_size[size] = allowance
    for square in range(len(node.squares)):
        node.slacks[square] = by_size[node.squares[square, 2]] - node.slacks[square]
    return count, rate, worth - shortfall


@inlined
def _rounded(value: float) -> int:
    """Whatever the floats gave, even NaN, the weight is a bounded integer."""
    return int(np.rint(value)) if abs(value) < HEAVIEST else 0


@inlined
def _bonus(rules: Rules, multipliers: Any, size: int) -> int:
    bonus = 0
    for row in range(len(rules.rows)):
        bonus += rules.rows[row, size] * multipliers[row]
    return bonus


@step
def _round_weights(
    node: Node, duals: Any, unit: float, weights: Any, words: Any
) -> tuple[int, int]:
    """A point is in use if it is a corner of an allowed square, or counts in the free cells."""
    stride, in_use = node.free.shape[1] - 1, pointer(weights)
    weights[:] = 0
    for square in range(len(node.squares)):
        size = node.squares[square, 2]
        point = node.squares[square, 1] * stride + node.squares[square, 0]
        for corner in (point, point + size * stride):
            in_use[corner] = in_use[corner + size] = 1
    count = worth = 0
    for y in range(node.free.shape[0] - 1):
        for x in range(stride):
            point, wanted = y * stride + x, demand(node.free, x, y)
            if wanted or in_use[point]:
                words[count] = in_use[point] = _rounded(duals[point] * unit)
                worth += wanted * in_use[point]
                count += 1
    return count, worth


@step
def _find_worths(node: Node, weights: Any, greatest: Any) -> None:
    """Put each square's worth in place of its slack, and the greatest for each size."""
    stride, at = node.free.shape[1] - 1, pointer(weights)
    greatest[:] = -4 * HEAVIEST - 1
    for square in range(len(node.squares)):
        size = node.squares[square, 2]
        top = node.squares[square, 1] * stride + node.squares[square, 0]
        bottom = top + size * stride
        node.slacks[square] = worth = at[top] - at[top + size] - at[bottom] + at[bottom + size]
        greatest[size] = max(greatest[size], worth)
