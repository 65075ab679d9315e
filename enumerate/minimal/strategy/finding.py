"""The steps that only look for a better tiling. What they do not find proves nothing."""

from dataclasses import dataclass, replace
from math import inf

from enumerate.fitting.greedy import MOST_SQUARES
from enumerate.minimal import guillotine
from enumerate.minimal.finding.constructions import construction
from enumerate.minimal.finding.cutting import by_cutting
from enumerate.minimal.limits import Effort
from enumerate.minimal.network.grid import Grid
from enumerate.minimal.network.ladder import Oblongs
from enumerate.minimal.network.rooms import QUICK_ORDER, Quilt
from enumerate.minimal.strategy.state import Bounds, Question
from enumerate.minimal.strategy.step import Step

# The seconds that straight cuts get, once the ILP has used up the time.
GRACE = 1.0
# The longest side of the grid that finishes boxes.
GRID_SIDE = 1024
# Without a time limit, all searches of one shape get this much work, which is about a minute. It
# is counted from their orders, not by the clock, so every machine gives the same answer.
SHAPE_WORK = 60.0
# Those searches go this many orders past a highest order that the caller set.
_FURTHER = 4


class Greedy(Step):
    is_always_taken = True

    def run(self, question: Question, bounds: Bounds, effort: Effort) -> None:
        bounds.offer(construction(bounds.core), "greedy")


class QuickCuts(Step):
    is_always_taken = True

    def applies(self, question: Question, bounds: Bounds) -> bool:
        return not question.problem.is_plain

    def allowed(self, question: Question, effort: Effort) -> Effort:
        return replace(effort, deadline=effort.deadline and effort.deadline.later(GRACE))

    def run(self, question: Question, bounds: Bounds, effort: Effort) -> None:
        tiling = guillotine.by_cuts(question.problem, effort)
        if tiling and not question.problem.objection(tiling):
            bounds.offer(tiling, "cuts")


class RoundCorners(Step):
    """Add squares round a corner of the table's quilts."""

    def applies(self, question: Question, bounds: Bounds) -> bool:
        return isinstance(question.room, Quilt)

    def run(self, question: Question, bounds: Bounds, effort: Effort) -> None:
        table, shapes = question.room.ladder.table, question.shapes
        sides = [side for side, other in table.sizes().tolist() if side == other]
        shapes.seeds += [found for side in sides if (found := table.find(side, side))]
        bounds.offer(shapes.from_seeds(min(_to_beat(bounds), 200), effort), "shapes")


class LookUp(Step):
    """Cut the room into a few boxes, and look those up in a table of oblongs."""

    def run(self, question: Question, bounds: Bounds, effort: Effort) -> None:
        room, table = question.room, question.room.ladder.table
        if isinstance(room, Quilt):
            oblongs = Oblongs(GRID_SIDE, False)
            while oblongs.table.order < (last := min(QUICK_ORDER, table.order)):
                oblongs.climb(effort, last)
            table = oblongs.table
        side = min(GRID_SIDE, max(room.reduced_side, 2), table.scope.max_side or GRID_SIDE)
        bounds.offer(by_cutting(bounds.core, Grid(table, side, effort)), "lookup")


@dataclass
class SimpleShapes(Step):
    """Search for the room's own shape among the simple rectangles."""

    order: int

    def run(self, question: Question, bounds: Bounds, effort: Effort) -> None:
        last = min(self.order, (question.max_order or self.order) + _FURTHER)
        question.shapes.allowance = inf if question.is_timed else SHAPE_WORK
        for tiling in question.shapes.better(_to_beat(bounds), last, effort):
            bounds.offer(tiling, "shapes")
            if bounds.is_settled:
                return


def _to_beat(bounds: Bounds) -> int:
    return min(bounds.best.order, MOST_SQUARES) if bounds.best else MOST_SQUARES
