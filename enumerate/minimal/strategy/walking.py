"""The list of steps, the solver that walks it, and the advice that reads it."""

import time
from contextlib import suppress

from enumerate.minimal.limits import Effort, OutOfTime
from enumerate.minimal.problem import Solution
from enumerate.minimal.strategy import finding, proving
from enumerate.minimal.strategy.state import Bounds, Question
from enumerate.minimal.strategy.step import Step

STEPS: tuple[Step, ...] = (
    proving.NothingFits(),
    proving.NestedSizes(),
    proving.Ilp(),
    proving.StraightCuts(),
    proving.Listing(),
    proving.Sides(),
    finding.Greedy(),
    finding.QuickCuts(),
    proving.CachedNetworks(),
    proving.Networks("quick"),
    finding.RoundCorners(),
    finding.LookUp(),
    finding.SimpleShapes(23),
    proving.Networks("usual"),
    finding.SimpleShapes(26),
    proving.Networks("asked"),
)


def steps_for(question: Question) -> list[Step]:
    return [step for step in STEPS if question.way in step.ways]


def solve(question: Question, effort: Effort) -> Solution:
    started, bounds = time.monotonic(), Bounds(question)
    for step in steps_for(question):
        if bounds.is_settled:
            break
        if (step.is_always_taken or not effort.is_late) and step.applies(question, bounds):
            with suppress(OutOfTime):
                step.run(question, bounds, step.allowed(question, effort))
    return bounds.solution(time.monotonic() - started)


def how_to_prove(best: Solution) -> str:
    """What would prove more about an unsettled room, and about what it would cost."""
    question = Question(best.problem, "network" if best.method == "both" else best.method)
    return next(filter(None, (step.advice(question, best) for step in steps_for(question))))
