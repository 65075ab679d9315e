"""However a search is cut into tasks, and wherever it is interrupted, its result is the same."""

import random
from contextlib import suppress
from itertools import pairwise
from math import isqrt

import numpy as np
import pytest

from enumerate import (
    Catalogue,
    Problem,
    count,
    count_tilings,
    dissections,
    minimal_tiling,
    tile,
    tilings,
)
from enumerate.fitting import searching
from enumerate.minimal import guillotine
from enumerate.minimal.limits import Effort
from enumerate.minimal.network import extend, grid, store, tasks
from enumerate.minimal.network.scope import Scope
from enumerate.minimal.network.table import SizeTable
from enumerate.minimal.network.witnesses import PieceList
from enumerate.system.deadline import Deadline
from enumerate.system.plantri import Plantri


class Interrupted(Exception):
    pass


def table_to(scope, order):
    table = SizeTable(scope)
    while table.order < order:
        extend.extend(table, Effort())
    return table


def test_shares_with_different_bounds_leave_no_branch_out(empty_cache):
    """At order 20, the skeletons of order 14 give side 131 by very few branches."""
    table = table_to(Scope(quilt_order=20), 19)
    pieces, goal = PieceList(table), table.scope.goal(20, table.sizes())

    def sides(least_sides):
        found = set()
        for residue, side in enumerate(least_sides):
            bounded = goal._replace(least_trees=2.0 * side**2)
            job = tasks.Job(Plantri.find(), pieces.pieces, bounded)
            for _, finds in tasks.run_task(job, tasks.Task(14, residue, len(least_sides))):
                found |= set() if finds is None else set(finds[:, 0].tolist())
        return {side for side in found if side >= 130}

    whole, rng = sides([130]), random.Random(0)
    assert 131 in whole
    cuts = [[121, 130], [130, 121], *(rng.choices(range(121, 131), k=k) for k in (2, 3, 5, 8))]
    assert [sides(cut) for cut in cuts] == [whole] * len(cuts)


@pytest.mark.parametrize("scope", [Scope(quilt_order=16), Scope(60, False), Scope()], ids=repr)
@pytest.mark.parametrize("seed", range(3))
def test_composition(scope, seed, empty_cache, monkeypatch):
    rng, last = random.Random(seed), scope.quilt_order or 12
    whole = table_to(scope, last)
    store.forget(scope)
    planned, run = tasks.plan, tasks.run_task

    def random_plan(job):
        own = random.Random(seed + job.goal.order)
        skeletons = list(dict.fromkeys(task.skeleton_order for task in planned(job)))
        own.shuffle(skeletons)
        cuts = {skeleton: own.randint(1, 4) for skeleton in skeletons}
        return {tasks.Task(s, residue, n): 1.0 for s, n in cuts.items() for residue in range(n)}

    def random_waves(pending, _):
        ends = [0, *(at for at in range(1, len(pending)) if rng.random() < 0.15), len(pending)]
        return [list(pending)[start:end] for start, end in pairwise(ends) if start < end]

    def sometimes_failing(job, task):
        for piece in run(job, task):
            if rng.random() < 0.02:
                raise Interrupted
            yield piece

    monkeypatch.setattr(tasks, "plan", random_plan)
    monkeypatch.setattr(tasks, "waves", random_waves)
    monkeypatch.setattr(tasks, "run_task", sometimes_failing)
    while (table := store.load(scope)).order < last:
        with suppress(Interrupted):
            extend.extend(table, Effort(jobs=rng.randint(1, 4)))
    assert np.array_equal(table.sizes(), whole.sizes())


SEARCHES = {
    "stream": (11, {}),
    "growth": (21, {"simple": True, "square": True, "engine": "growth"}),
    "composition": (14, {"ratio": (7, 4), "crossed": False, "engine": "composition"}),
    "joins": (13, {"perfect": True, "ratio": (261, 163), "engine": "growth"}),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", SEARCHES)
def test_enumeration(name, tmp_path, monkeypatch):
    (order, options), rng = SEARCHES[name], random.Random(name)
    whole = sorted(dissections(order, **options))
    assert len(whole) > 3
    for trial in range(2):
        shards, parts = rng.randint(2, 5), rng.choice([1, 2, 4])
        monkeypatch.setattr("enumerate.search.parts._count_parts", lambda *_, parts=parts: parts)
        each = [
            options | {"shard": (residue, shards), "jobs": rng.randint(1, 4)}
            for residue in rng.sample(range(shards), shards)
        ]
        assert sorted(found for one in each for found in dissections(order, **one)) == whole
        assert sum(count(order, **one) for one in each) == len(whole)

        def interrupt(*_):
            if rng.random() < 0.4:
                raise Interrupted

        catalogue = Catalogue(tmp_path / str(trial))
        for one in each:
            with suppress(Interrupted):
                catalogue.add(order, progress=interrupt, **one)
        assert catalogue.add(order, **options) == len(whole)
        asked = {key: value for key, value in options.items() if key != "engine"}
        assert sorted(catalogue.dissections(order, **asked)) == whole


@pytest.mark.parametrize("seed", range(5))
def test_fitting(seed, monkeypatch):
    rng = random.Random(seed)
    room, sizes = (rng.randint(5, 7), rng.randint(4, 6)), [1, *rng.sample(range(2, 5), 2)]
    whole = list(tilings(room, sizes=sizes))
    squares = rng.choice(whole).sizes
    given = list(tilings(room, squares))
    monkeypatch.setattr(searching, "_SLICE_WORK", rng.randint(1, 500))
    monkeypatch.setattr(searching, "_SLICE_NUMBERS", rng.randint(1, 500))
    assert list(tilings(room, sizes=sizes)) == whole
    assert list(tilings(room, squares)) == given and count_tilings(room, squares) == len(given)


def test_peeling_changes_no_verdict(monkeypatch):
    """With slices so short that the rests are searched even in a small room."""
    monkeypatch.setattr(searching, "_SLICE_WORK", 1)
    rng, outcomes = random.Random(0), set()
    for _ in range(200):
        (width, height), unit = (rng.randint(4, 9) for _ in range(2)), rng.randint(1, 2)
        sizes, area = [], width * height
        while area:
            sizes.append(max(rng.randint(1, min(4, isqrt(area))) for _ in range(3)))
            area -= sizes[-1] ** 2
        room, squares = (width * unit, height * unit), sorted(size * unit for size in sizes)
        found = tile(room, squares)
        assert bool(found) == any(tilings(room, squares))
        assert not found or (found.width, found.height, sorted(found.sizes)) == (*room, squares)
        outcomes.add(bool(found))
    assert outcomes == {True, False}


@pytest.mark.parametrize("seed", range(5))
def test_straight_cuts(seed, monkeypatch):
    rng = random.Random(seed)
    problem = Problem(2 * rng.randint(5, 30), 2 * rng.randint(5, 30), guillotine=True, coprime=True)
    whole, table = minimal_tiling(problem), table_to(Scope(64, False), 7)
    bounds = grid.Grid(table, 64, Effort())
    monkeypatch.setattr(guillotine, "_ROW_WORK", rng.randint(1, 50_000))
    monkeypatch.setattr(grid, "_ROWS", rng.randint(1, 70))
    assert minimal_tiling(problem).tiling == whole.tiling
    again, late = (grid.Grid(table, 64, Effort(deadline=end)) for end in (None, Deadline(0.0)))
    assert np.array_equal(again.upper, bounds.upper) and again.open == bounds.open < late.open
    assert np.array_equal(late.lower, bounds.lower)
    assert late.tiling(*(room := (rng.randint(9, 64), 43))).order == late.upper[room]
