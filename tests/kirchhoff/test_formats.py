import csv
import io
import json
import re

import pytest

from enumerate import Catalogue, dissections
from kirchhoff import read
from tests.helpers import MORON, ROOT, squared


def test_captions_stay_text_and_json_stays_json(tmp_path):
    captions = ROOT / "tests" / "cases" / "use" / "captions.txt"
    written = squared("check --format csv", captions).stdout
    assert next(csv.DictReader(written.splitlines()))["caption"] == "'=1+1"
    expected = [entry.caption for entry in read(captions)]
    assert [entry.caption for entry in read(io.StringIO(written))] == expected
    as_json = squared("check --format json", captions).stdout.splitlines()
    assert [json.loads(line)["caption"] for line in as_json] == expected
    Catalogue(tmp_path).import_file(io.StringIO(f"{MORON} # =1+1"))
    sql = ["--sql", "SELECT caption, [1, 'nan'::DOUBLE] AS odd FROM dissections"]
    assert "'=1+1" in squared("catalogue query", tmp_path, *sql).stdout
    said = squared("catalogue query --format json", tmp_path, *sql).stdout
    assert said == '{"caption": "=1+1", "odd": [1.0, null]}\n'


@pytest.mark.parametrize(
    "orders", ["1", "2", "3", "1-4", "1-8", pytest.param("9", marks=pytest.mark.slow)]
)
def test_placed_squares_are_read_back(orders, out):
    text = out(f"enumerate {orders} --format placed")
    assert re.fullmatch(r"((\d+ \d+ \d+\n)+\n)+", text)
    assert "".join(f"{e.dissection}\n" for e in read(io.StringIO(text))) == out(
        f"enumerate {orders}"
    )


def test_each_alone_is_read_back():
    for found in dissections(range(1, 8)):
        text = "".join("{} {} {}\n".format(*square) for square in found.squares) + "\n"
        assert [entry.dissection for entry in read(io.StringIO(text))] == [found]
