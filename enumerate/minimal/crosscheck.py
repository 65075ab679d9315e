"""Set the two methods against each other on one problem."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import inf
from typing import Literal, Unpack

from enumerate.minimal.ilp import solve as ilp
from enumerate.minimal.ilp.program import TooLarge
from enumerate.minimal.ilp.solve import Choice, Solver
from enumerate.minimal.limits import Effort, Limits, make_effort
from enumerate.minimal.problem import Problem, Room, Solution, as_problem
from enumerate.minimal.strategy.state import Question
from enumerate.minimal.strategy.walking import solve
from kirchhoff.errors import SquaredError


@dataclass(frozen=True)
class Comparison:
    """Each method's own answer."""

    network: Solution
    ilp: Solution

    @property
    def better(self) -> Solution | None:
        """The answer whose tiling the other method says cannot exist, if there is one."""
        for one, other in ((self.network, self.ilp), (self.ilp, self.network)):
            if one.cost is not None and (other.lower_bound is None or one.cost < other.lower_bound):
                return one
        return None

    @property
    def verdict(self) -> Literal["agree", "disagree", "undecided"]:
        if self.better:
            return "disagree"
        return "agree" if self.network.is_settled and self.ilp.is_settled else "undecided"

    def joint(self) -> Solution:
        """One answer from both. A disagreement is an error."""
        if better := self.better:
            raise SquaredError(
                f"the methods disagree on {better.problem}: the {better.method} method found "
                f"{better.tiling}, which the other rules out"
            )
        both = (self.network, self.ilp)
        best = min(both, key=lambda found: inf if found.cost is None else found.cost)
        bounds = [found.lower_bound for found in both]
        return Solution(
            self.network.problem,
            best.tiling,
            None if None in bounds else max(bound or 0 for bound in bounds),
            "both",
            "; ".join(f"{found.method} ({found.status}): {found.proof}" for found in both),
            self.network.seconds + self.ilp.seconds,
            self.ilp.nodes,
            best.rest,
            best.found_by,
        )


def crosscheck(
    room: Room, *, model: str = "corner", solver: Solver | None = None, **limits: Unpack[Limits]
) -> Comparison:
    """Solve by networks and by the ILP, each with the whole time limit and neither helped.

    >>> crosscheck((13, 11)).verdict
    'agree'
    """
    return compare(as_problem(room), Choice(model, solver), limits, lambda: make_effort(limits))


def compare(
    problem: Problem, choice: Choice, limits: Limits, effort: Callable[[], Effort]
) -> Comparison:
    """``effort`` is asked for each run in turn, so they may share a deadline or have their own."""
    choice = replace(choice, loads_kernels=True)
    choice.solver_for(problem)  # so that what the ILP cannot state is refused before any work
    is_timed = limits.get("time_limit") is not None
    by_network = solve(Question(problem, "network", limits.get("max_order"), is_timed), effort())
    try:
        comparison = Comparison(by_network, ilp.solve(problem, choice, effort()))
    except TooLarge as refusal:
        return Comparison(by_network, Solution(problem, None, 0, "ilp", str(refusal)))
    if comparison.better is by_network and choice.solver_for(problem) == "highs":
        # HiGHS has had presolve faults that reported a wrong optimum.
        again = ilp.solve(problem, choice, effort(), presolve=False)
        if again.is_settled:
            proof = f"{again.proof}, without presolve, which had given {comparison.ilp.cost}"
            return Comparison(by_network, replace(again, proof=proof))
    return comparison
