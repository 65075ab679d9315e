import dataclasses
import pickle

import pytest
from hypothesis import given

from enumerate import dissections
from kirchhoff import Dissection, InvalidDissection, SquaredError, isomers, parse
from tests import naive
from tests.helpers import MORON
from tests.strategies import tilings


@given(tilings())
def test_geometry_agrees_with_the_obvious_versions(d):
    assert dataclasses.astuple(d.canonical()) == naive.canonical(d.width, d.height, d.squares)
    assert d.is_simple == naive.is_simple(d.squares)
    assert d.crosses == naive.crosses(d.squares)
    own = dataclasses.astuple(d)
    assert d.symmetry == list(naive.images(d.width, d.height, d.squares)).count(own)


def test_is_an_immutable_hashable_value():
    d = parse(MORON)
    assert {d, parse(MORON), pickle.loads(pickle.dumps(d))} == {d}
    with pytest.raises(dataclasses.FrozenInstanceError):
        d.width = 1


def test_orders_one_and_two_are_neither_simple_nor_perfect():
    for d in (Dissection(1, 1, [1]), Dissection(2, 1, [1, 1])):
        assert not d.is_simple and not d.is_perfect


@pytest.mark.parametrize(
    ("squares", "cause"),
    [
        ([(0, 0, 2), (1, 1, 1), (2, 0, 1), (2, 1, 1)], "overlap"),
        ([(0, 0, 1), (0, 0, 1)], "overlap"),
        ([(0, 0, 2), (2, 0, 1)], "gap"),
        ([(0, 0, 1), (2, 0, 1)], "gap"),
        ([(0, 0, 0)], "positive"),
        ([(0, 0, 1.5)], "integers"),
        ([], "one or more"),
    ],
)
def test_bad_placements_name_the_cause(squares, cause):
    with pytest.raises(InvalidDissection, match=cause):
        Dissection.from_squares(squares)


@pytest.mark.parametrize(("order", "properties"), [(8, {}), (13, {"perfect": True})])
def test_isomer_families_partition_an_order_as_the_kernel_does(order, properties):
    everything = set(dissections(order, **properties))
    families = [isomers(d) for d in dissections(order, merge_isomers=True, **properties)]
    assert sum(map(len, families)) == len(everything)
    assert {member for family in families for member in family} == everything
    assert [f[0] for f in families] == list(dissections(order, merge_isomers=True, **properties))


def test_a_huge_family_is_refused():
    strip = [
        (4 * i + x, y, s)
        for i in range(12)
        for x, y, s in [(0, 0, 2), (2, 0, 1), (2, 1, 1), (3, 0, 1), (3, 1, 1)]
    ]
    with pytest.raises(SquaredError, match="more than 50 isomers"):
        isomers(Dissection.from_squares(strip), limit=50)


@pytest.mark.parametrize("depth", [12, 18, 39, 300])
@pytest.mark.slow
def test_deeply_nested_tilings_are_answered_or_refused(depth):
    squares, width, height = [(0, 0, 1), (1, 0, 1)], 2, 1
    for _ in range(depth - 2):
        squares = [(y, x, size) for x, y, size in squares] + [(height, 0, width)]
        width, height = width + height, width
    spiral = Dissection.from_squares(squares)
    if depth < 20:
        assert len(isomers(spiral)) == 2 ** (depth - 4)
    else:
        with pytest.raises(SquaredError, match="isomers"):
            isomers(spiral)
