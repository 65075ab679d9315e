import json

import pytest

from kirchhoff import Dissection, parse
from tests.helpers import squared


@pytest.mark.parametrize(
    "flags",
    [
        "--solver branch --model kurz",
        "--solver highs --certificate p",
        "--method network --solver branch",
        "--guillotine --certificate p",
        "--certificate absent/p",
        "--certificate p --write-model m.lp",
    ],
)
def test_clashing_flags(flags, tmp_path):
    assert "error" in squared(f"minimal 5 {flags}", cwd=tmp_path, status=2).stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "line", ["13", "19x17", "12x10", "13x11 --guillotine", "11 --solver highs", "69x61 --perfect"]
)
def test_minimal_prints_the_canonical_code(line, out):
    found = parse(out(f"minimal {line} --format bouwkamp"))
    canonical = found.canonical()
    assert found == canonical.scaled(found.width // canonical.width)
    assert (
        Dissection.from_squares(json.loads(out(f"minimal {line} --format json"))["squares"])
        == found
    )


def test_a_tall_room_stays_tall(out):
    assert parse(out("minimal 11x13 --format bouwkamp")).transposed() == parse("(7,6)(1,5)(4,4)")
