"""The step "weigh", in integers: from proposed weights to each square's slack."""

from typing import Any, NamedTuple

import numpy as np

from enumerate.minimal.ilp.branch.kernels.nodes import HEAVIEST, Node, Rules, demand
from kirchhoff.kernels.support.jit import inlined, kernel, step
from kirchhoff.kernels.support.simd import pointer

# Less than any square is worth.
_NO_SQUARE = -4 * HEAVIEST - 1


class Scales(NamedTuple):
    in_use: Any  # int8[point]
    weights: Any  # int64[point], where it is in use
    worths: Any  # int64[square], before the multipliers
    greatest: Any  # int64[size]: of those worths
    allowances: Any  # int64[size]: the worth that leaves no slack


@kernel("the branch solver")
def weigh(
    rules: Rules, node: Node, duals: Any, unit: float, scales: Scales, words: Any
) -> tuple[int, int, int]:
    """Round ``unit * duals``, and set the node's slacks.

    ``words`` gets the weights of the points in use, and then the multipliers. Return their number,
    the rate, and the total D less what is hidden.
    """
    points, total = _round_weights(node, duals, unit, scales, words)
    multipliers, greatest = words[points:], scales.greatest
    for count in range(len(node.needs)):
        multipliers[count] = max(0, _rounded(duals[len(scales.weights) + count] * unit))
        total += multipliers[count] * node.needs[count]
    _find_worths(node, scales)
    rate = 0
    for size in range(len(greatest)):
        if greatest[size] > _NO_SQUARE and rules.prices[size]:
            most = greatest[size] + _bonus(rules, multipliers, size)
            rate = max(rate, -(-min(most, HEAVIEST) * rules.dearest // rules.prices[size]))
    rate, hidden = min(rate, HEAVIEST), 0
    area = (node.free.shape[0] - 2) * (node.free.shape[1] - 2)
    for size in range(len(greatest)):
        if greatest[size] > _NO_SQUARE:
            allowance = rate * rules.prices[size] // rules.dearest
            allowance -= _bonus(rules, multipliers, size)
            hidden = max(hidden, -((allowance - greatest[size]) * area // (size * size)))
            scales.allowances[size] = allowance
    for square in range(len(node.squares)):
        node.slacks[square] = scales.allowances[node.squares[square, 2]] - scales.worths[square]
    return points + len(node.needs), rate, total - hidden


@inlined
def _rounded(value: float) -> int:
    """Whatever the floats gave, even NaN, the weight is a bounded integer."""
    return int(np.rint(value)) if abs(value) < HEAVIEST else 0


@inlined
def _bonus(rules: Rules, multipliers: Any, size: int) -> int:
    bonus = 0
    for count in range(len(rules.adds)):
        bonus += rules.adds[count, size] * multipliers[count]
    return bonus


@step
def _round_weights(
    node: Node, duals: Any, unit: float, scales: Scales, words: Any
) -> tuple[int, int]:
    """A point is in use if it is a corner of an allowed square, or counts in the free cells."""
    stride = node.free.shape[1] - 1
    in_use, weights = pointer(scales.in_use), pointer(scales.weights)
    scales.in_use[:] = 0
    for square in range(len(node.squares)):
        size = node.squares[square, 2]
        point = node.squares[square, 1] * stride + node.squares[square, 0]
        for corner in (point, point + size * stride):
            in_use[corner] = in_use[corner + size] = 1
    points = total = 0
    for y in range(node.free.shape[0] - 1):
        for x in range(stride):
            point, wanted = y * stride + x, demand(node.free, x, y)
            if wanted or in_use[point]:
                words[points] = weights[point] = _rounded(duals[point] * unit)
                total += wanted * weights[point]
                points += 1
    return points, total


@step
def _find_worths(node: Node, scales: Scales) -> None:
    stride, at = node.free.shape[1] - 1, pointer(scales.weights)
    scales.greatest[:] = _NO_SQUARE
    for square in range(len(node.squares)):
        size = node.squares[square, 2]
        top = node.squares[square, 1] * stride + node.squares[square, 0]
        bottom = top + size * stride
        scales.worths[square] = worth = at[top] - at[top + size] - at[bottom] + at[bottom + size]
        scales.greatest[size] = max(scales.greatest[size], worth)
