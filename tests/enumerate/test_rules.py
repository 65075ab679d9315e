"""Rules on sizes and on shape: networks against the ILP, and both against a grid search."""

import io
import random
import shutil
from collections import Counter
from functools import cache
from itertools import combinations
from math import gcd

import pytest

from enumerate import (
    Catalogue,
    Problem,
    check_claims,
    count,
    crosscheck,
    dissections,
    minimal_tiling,
    optimal_tilings,
    tile,
    write_model,
)
from enumerate.minimal.bounds import ByCount
from enumerate.minimal.problem import SHAPES
from kirchhoff import Dissection, UsageError
from tests import naive
from tests.enumerate.test_certificates import random_problem
from tests.helpers import MORON, ROOT, squared

RULES = ["nowhere_neat", "no_touch", "fault_free"]


def by_cells(width, height, squares):
    """The three rules, from the unit edges of a grid."""
    edges = [
        {("h", x + k, y + end) for k in range(size) for end in (0, size)}
        | {("v", x + end, y + k) for k in range(size) for end in (0, size)}
        for x, y, size in squares
    ]
    pairs = combinations(zip(edges, (size for *_, size in squares), strict=True), 2)
    shared = [(len(a & b), size) for (a, size), (b, other) in pairs if size == other]
    drawn = set().union(*edges)
    lines = [{("h", x, y) for x in range(width)} for y in range(1, height)]
    lines += [{("v", x, y) for y in range(height)} for x in range(1, width)]
    return {
        "nowhere_neat": all(length < size for length, size in shared),
        "no_touch": not any(length for length, _ in shared),
        "fault_free": not any(line <= drawn for line in lines),
    }


@cache
def on_a_grid(width, height, most=36):
    return [Dissection.from_squares(own) for own in naive.grid_tilings(width, height, most)]


@pytest.mark.parametrize("rule", RULES)
def test_the_property_and_the_filter_against_cells(rule):
    found = [*dissections(range(1, 9)), *dissections(range(9, 17), simple=True, max_side=50)]
    holds = {one for one in found if by_cells(*one.size, one.squares)[rule]}
    assert {one for one in found if getattr(one, rule)} == holds
    listed = {*dissections(range(1, 9), **{rule: True})}
    assert listed | {*dissections(range(9, 17), simple=True, max_side=50, **{rule: True})} == holds
    assert 20 < len(holds) < len(found)


def test_fault_free_squares_against_a_grid_search():
    """No quilt of ten squares or fewer has a side above 9."""
    every = {t.canonical() for side in range(2, 10) for t in on_a_grid(side, side, 10)}
    orders = Counter(t.order for t in every if by_cells(*t.size, t.squares)["fault_free"])
    assert [orders[n] for n in (9, 10)] == [4, 11]
    assert all(count(n, square=True, fault_free=True) == orders[n] for n in range(2, 11))


@pytest.mark.parametrize(
    ("rule", "first", "counts"),
    [
        ("nowhere_neat", 13, [1, 0, 3, 5, 15, 19, 61]),
        ("no_touch", 13, [1, 0, 3, 2, 12, 7, 54]),
        ("fault_free", 9, [4, 11, 57, 188, 821, 3143, 13_520]),
    ],
)
def test_squares_by_order(rule, first, counts):
    assert [count(n, square=True, **{rule: True}) for n in range(first, first + 7)] == counts


def test_the_pruned_tables_lose_nothing():
    every = list(dissections(16, square=True, largest=(1, 30), smallest=(1, None), crossed=False))
    for rule in RULES[:2]:
        pruned = dissections(16, square=True, largest=(1, 30), crossed=False, **{rule: True})
        assert sorted(pruned) == sorted(one for one in every if getattr(one, rule)) != []


def test_millas_sides(request):
    """L. Milla, arXiv:1307.2092: to side 17, only 11 and 16 have a nowhere-neat tiling."""
    for side in range(2, 18 if request.config.getoption("--slow") else 10):
        found = minimal_tiling(Problem(side, side, nowhere_neat=True), method="ilp")
        assert found.status == ("optimal" if side in (11, 16) else "infeasible")
    assert crosscheck(Problem(11, 11, nowhere_neat=True)).joint().count == 17
    assert minimal_tiling(Problem(18, 18, nowhere_neat=True)).count == 19


def test_an_old_catalogue_takes_the_new_filters(tmp_path):
    old = Catalogue(shutil.copytree(ROOT / "tests" / "catalogue-v1", tmp_path / "old"))
    for rule in RULES:
        expected = sorted(dissections(range(1, 6), **{rule: False}))
        assert sorted(old.dissections(range(1, 6), **{rule: False})) == expected != []


def test_networks_against_the_ilp_on_random_problems():
    rng, verdicts = random.Random(7), Counter()
    for problem in (random_problem(rng, 7) for _ in range(300)):
        found = crosscheck(problem, solver="branch", max_order=11, jobs=1)
        assert found.verdict != "disagree" and found.ilp.is_settled, repr(problem)
        verdicts[found.verdict, found.ilp.status] += 1
        if found.network.status == "optimal" and verdicts.total() % 5 == 0 and not problem.cost:
            # It raises unless the two lists are equal.
            assert optimal_tilings(found.joint(), method="both", solver="branch", max_order=15)
    assert verdicts["agree", "optimal"] > 100 and verdicts["undecided", "optimal"] > 2


def test_the_bound_by_areas_holds_for_every_tiling():
    rng = random.Random(8)
    for problem in (random_problem(rng, 5) for _ in range(150)):
        bounds = ByCount(problem)
        for tiling in on_a_grid(problem.width, problem.height):
            if not problem.objection(tiling):
                assert bounds.least_count <= tiling.order, repr(problem)
                assert bounds.least_cost(tiling.order) <= problem.total(tiling), repr(problem)


@pytest.mark.parametrize("rule", SHAPES)
def test_each_rule_on_shape_against_a_grid_search(rule):
    for room in [(5, 5), (6, 4), (4, 6), (6, 5), (3, 2)]:
        problem = Problem(*room, coprime=gcd(*room) == 2, **{rule: True})
        obeying = [tiling for tiling in on_a_grid(*room) if not problem.objection(tiling)]
        least = min((tiling.order for tiling in obeying), default=None)
        by_networks = minimal_tiling(problem, method="network", max_order=13)
        assert by_networks.count == least and by_networks.is_settled >= bool(least)
        if rule in RULES:
            assert minimal_tiling(problem, method="ilp").lower_bound == least
        if least:
            classes = {tiling.canonical() for tiling in obeying if tiling.order == least}
            assert {tiling.canonical() for tiling in optimal_tilings(problem)} == classes


def test_finding_nothing_is_only_a_bound():
    found = minimal_tiling(Problem(10, 10, nowhere_neat=True), method="network", max_order=14)
    assert (found.status, found.lower_bound) == ("unknown", 15)
    said = squared("minimal 10 --no-touch --method network --max-order 14", status=1).stderr
    assert "--max-order 15" in said and "--method ilp" in said


def test_what_the_ilp_cannot_state(tmp_path):
    with pytest.raises(UsageError, match="about where squares lie"):
        minimal_tiling(Problem(11, 11, no_touch=True), certificate=tmp_path / "c")
    with pytest.raises(UsageError, match="networks can"):
        write_model(Problem(5, 5, uncrossed=True), tmp_path / "m.lp")
    write_model(Problem(5, 5, no_touch=True, fault_free=True), tmp_path / "m.lp")
    assert (
        " apart_2_x_2_1: " in (text := (tmp_path / "m.lp").read_text()) and " spanned_y_4: " in text
    )


def test_crosscheck_takes_rules():
    rows = squared("crosscheck 5-9 --sizes 1-4 --cost 1:1.5 --format csv").stdout.splitlines()
    assert len(rows) == 6 and rows[1].startswith("5,5,10,10,")


def verdicts(text, **options):
    return [(f.verdict, f.upper) for f in check_claims(io.StringIO(text), **options)]


def test_tilings_are_claims():
    codes = f"(7,6)(1,5)(4,4)\n(2,2,2)(2,2,2)\n(2,1)(2)\n{MORON}\n"
    assert verdicts(codes) == [
        ("confirmed", 6),
        ("too high", 3),
        ("invalid", None),
        ("confirmed", 9),
    ]
    assert verdicts("(2,2,2)(2,2,2)", rules={"sizes": [1, 2]}) == [("confirmed", 6)]
    assert verdicts("(4,2)(2)", rules={"sizes": [1, 2]}) == [("invalid", None)]
    assert verdicts("(4,2)(2)", rules={"cost": {4: 9}}) == [("too high", 6)]
    assert verdicts("(2,2)(2,2)", kind="quilt") == [("invalid", None)]
    for text in (
        "0 0 2\n2 0 1\n2 1 1",
        "1 1 2\n3 1 1\n3 2 1",
        "AAB\nAAC",
        "[[0,0,2],[2,0,1],[2,1,1]]",
    ):
        assert verdicts(text) == [("confirmed", 3)]
    for path in (ROOT / "tests" / "modelled").iterdir():
        assert [found.verdict for found in check_claims(path)] == ["confirmed"]


def test_a_count_and_its_tiling_are_both_checked():
    rows = ['13,11,6,"(7,6)(1,5)(4,4)"', '6,4,3,"(2,1)(1)"', "6,5,5,", '13,11,6,"(7,6)(1,5)(4,3)"']
    rows += ['3,2,3,"(1,1,1)(1,1,1)"', '6,5,5,"(2,1)(1)"', '3,2,6,"(1,1,1)(1,1,1)"']
    text = "\n".join(["width,height,count,tiling", *rows])
    assert [verdict for verdict, _ in verdicts(text)] == [
        *["confirmed"] * 3, *["invalid"] * 3, "too high",
    ]  # fmt: skip
    said = squared("crosscheck --claims -", stdin=text, status=1).stdout
    assert "line 6: invalid: the tiling has 6 squares, not 3" in said
    with pytest.raises(UsageError, match="only a count"):
        verdicts("13,11,6", rules={"cost": {1: 2}})


def test_a_stock_that_cannot_bind_changes_nothing():
    rules = {"require": {6: 1, 2: 1}, "cost": {2: 2, 3: 2, 6: 999_999, 1: 1000, 4: "1.25"}}
    free, stocked = (Problem(11, 11, **rules, stock=stock) for stock in ({}, {6: 5}))
    assert (
        minimal_tiling(free, solver="branch").nodes
        == minimal_tiling(stocked, solver="branch").nodes
    )


def test_a_list_with_many_repeats():
    stock, ticks = {2: 2, 3: 74, 5: 20, 7: 7}, []
    found = tile((41, 37), stock, progress=ticks.append)
    assert Counter(found.sizes) == stock and tile((41, 37), stock) == found
    assert sum("tried" in said for said in ticks) < 10
