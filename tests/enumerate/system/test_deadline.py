from itertools import count, islice
from types import SimpleNamespace

import pytest

from enumerate import Problem, Undecided, sequence, tile
from enumerate.minimal import guillotine
from enumerate.minimal.limits import Effort, OutOfTime
from enumerate.system import deadline
from kirchhoff import SquaredError


@pytest.fixture
def clock(monkeypatch):
    """Each reading takes a second."""
    monkeypatch.setattr(deadline, "time", SimpleNamespace(monotonic=count().__next__))


@pytest.mark.parametrize(("name", "last"), [("A226576", 10**8), ("A219924", 10**8)])
def test_the_limit_does_not_restart_for_each_term(name, last, clock):
    with pytest.raises(SquaredError, match="time ran out"):
        list(islice(sequence(name, last, time_limit=100), 300))


def test_every_stage_looks_at_the_clock(clock):
    with pytest.raises(SquaredError, match="time ran out"):
        list(sequence("A034295", 40, first=40, time_limit=20))
    with pytest.raises(Undecided, match="adding up the sizes"):
        tile(squares=range(1, 10_001), time_limit=1000)
    (cuts := guillotine.Cuts(Problem(300, 300, sizes=[1]))).fill(Effort())
    with pytest.raises(OutOfTime):
        cuts.tiling(Effort(deadline=deadline.deadline_of(3)))
