"""One deadline serves every stage, and what is out of reach is refused at the start.

The clock here moves on only when it is read, so no test depends on the machine's speed.
"""

from itertools import count, islice
from types import SimpleNamespace

import pytest

from enumerate import Catalogue, Problem, Undecided, minimal_tiling, sequence, tile
from enumerate import count as number_of
from enumerate.minimal import guillotine
from enumerate.minimal.limits import Effort, OutOfTime
from enumerate.sequences.registry import SEQUENCES
from enumerate.system import deadline
from kirchhoff import SquaredError, UsageError
from tests.helpers import squared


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


def test_a_tiling_too_long_to_list_is_not_laid_out(monkeypatch):
    monkeypatch.setattr(guillotine.Cuts, "_cut", None)
    found = minimal_tiling(Problem(1024, 1024, sizes=[1]))
    assert (found.status, found.lower_bound) == ("unknown", 1024**2)


@pytest.mark.parametrize("name", SEQUENCES)
def test_an_index_of_twenty_digits(name):
    """Only a strip has a term there that can be found."""
    try:
        (term,) = sequence(name, 10**19, first=10**19)
    except UsageError as refusal:
        assert "out of reach" in str(refusal) or "at most" in str(refusal)
    else:
        assert 10**18 <= term.value <= 10**19 // 2


@pytest.mark.parametrize(
    ("line", "status", "said"),
    [
        ("sequence A006983 --from 39 --to 41", 2, "A006983(41) is out of reach"),
        ("sequence A221839 --to 19", 2, "stops at the index 18"),
        ("tile --squares " + "1-99999," * 11, 2, "over 1,000,000 sizes"),
        ("tile 5 --sizes 1" + ",1-99999" * 11, 2, "over 1,000,000 sizes"),
        ("minimal 970x969 --certificate c", 1, "--method network may settle it"),
        ("minimal 7 --sizes 2,3,5,7", 1, "--whole allows it"),
    ],
    ids=range(6),
)
def test_the_cause_is_named(line, status, said, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    done = squared(line, status=status)
    assert said in done.stderr and not (status == 2 and done.stdout)


def test_the_ranges_of_a_whole_file_are_counted():
    assert (
        "over 1,000,000" in squared("tile --squares -", stdin="9x9 1-99999\n" * 11, status=2).stderr
    )


def test_a_sheet_is_refused_at_the_first_picture_too_many(tmp_path):
    done = squared("tile 7 --all --draw", tmp_path / "b.svg", status=2)
    assert len(done.stdout.splitlines()) == 1024 and not list(tmp_path.iterdir())


def test_a_count_of_thousands_of_digits():
    """Rooms two wide count as Fibonacci's numbers."""
    low, high = 1, 1
    for _ in range(21_000):
        low, high = high, low + high
    said = squared("tile 21000x2 --count --oriented").stdout
    assert divmod(low, 10**4000) == (int(said[:-4001]), int(said[-4001:]))


def test_kernels_cannot_run_as_plain_python():
    done = squared("enumerate 9", env={"NUMBA_DISABLE_JIT": "1"}, status=1)
    assert "NUMBA_DISABLE_JIT" in done.stderr


def test_progress_may_be_true_or_false(tmp_path, capsys):
    Catalogue(tmp_path).add(9, simple=True)
    for ask in (
        lambda how: number_of(9, simple=True, progress=how) == 3,
        lambda how: minimal_tiling(7, solver="branch", progress=how).count == 9,
        lambda how: tile((3, 2), [2, 1, 1], progress=how),
        lambda how: Catalogue(tmp_path).verify(progress=how).is_sound,
    ):
        assert ask(False) and "\r" not in capsys.readouterr().err
        assert ask(True) and "\r" in capsys.readouterr().err
        with pytest.raises(UsageError, match="progress must be"):
            ask("yes")
