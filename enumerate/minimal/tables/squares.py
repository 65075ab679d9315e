"""Bounds on s(n) or the quilts for every side up to a limit, from one table of sizes."""

import numpy as np

from enumerate.fitting.greedy import Block, laid_out, used_by
from enumerate.minimal.finding.constructions import best_plan, quick_quilt
from enumerate.minimal.finding.corners import Made, built, every_side
from enumerate.minimal.limits import Effort
from enumerate.minimal.network.table import SizeTable
from enumerate.minimal.problem import Problem
from enumerate.minimal.tables.value import Kind
from kirchhoff.dissection import Dissection

# Greedy cutting beats this many squares at any side that a table can have.
_MOST_GROWN = 100


class Squares:
    """A side that the table lacks is grown from its quilts, or failing that is cut greedily."""

    def __init__(self, table: SizeTable, kind: Kind, side: int, effort: Effort) -> None:
        self.table, self.reached = table, reached(table, kind, side)
        lacking = [n for n, quilt in self.reached.items() if not quilt]
        self.grown = _grown(table, kind, side, effort) if lacking else {}
        self.cut = {n: _cut(n, kind, effort) for n in lacking if n not in self.grown}
        self.upper = np.zeros(side + 1, np.int16)
        for n in self.reached:
            self.upper[n] = used_by(self.cut[n]).total() if n in self.cut else self._quilt(n).order
        self.lower = np.minimum(self.upper, table.order + 1)
        self.open = int((self.lower < self.upper).sum())

    def tiling(self, width: int, height: int) -> Dissection:
        if width in self.cut:
            return laid_out(self.cut[width])
        quilt = self._quilt(width)
        quilt = built(quilt) if isinstance(quilt, Made) else quilt
        return quilt.scaled(width // quilt.width)

    def _quilt(self, side: int) -> Dissection | Made:
        """Its side divides this one."""
        return self.table.find(self.reached[side], self.reached[side]) or self.grown[side]


def reached(table: SizeTable, kind: Kind, side: int) -> dict[int, int]:
    """For each side in the table, the side of the cheapest quilt that answers for it, or 0."""
    answers = dict.fromkeys(range(1 + (kind == "s"), side + 1), 0)
    for level in reversed(table.levels[kind == "s" :]):
        for quilt in level[level[:, 0] == level[:, 1], 0].tolist():
            for served in range(quilt, (side if kind == "s" else min(quilt, side)) + 1, quilt):
                answers[served] = quilt
    return answers


def _grown(table: SizeTable, kind: Kind, side: int, effort: Effort) -> dict[int, Made]:
    """Good tilings for sides that the table lacks, grown from the quilts that it has."""
    sides = [width for width, height in table.sizes().tolist() if width == height]
    quilts = every_side(filter(None, (table.find(n, n) for n in sides)), side, _MOST_GROWN, effort)
    if kind == "quilt":
        return quilts
    divisors: dict[int, int] = {}
    for quilt in sorted(quilts, key=lambda n: quilts[n].order, reverse=True):
        divisors |= dict.fromkeys(range(quilt, side + 1, quilt), quilt)
    return {n: quilts[divisor] for n, divisor in divisors.items()}


def _cut(side: int, kind: Kind, effort: Effort) -> list[Block]:
    best = None if effort.is_late else best_plan(Problem(side, side, coprime=kind == "quilt"))
    return best or quick_quilt(side)
