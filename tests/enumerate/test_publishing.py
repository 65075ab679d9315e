"""Results in the forms that go into a paper or the OEIS."""

import csv
import io
import json
import re
import shutil
import subprocess

import networkx as nx
import pytest

from enumerate import dissections, solve_graphs
from enumerate.cli.main import main
from kirchhoff import Dissection, UsageError, draw, parse, read, to_network
from tests.helpers import DUIJVESTIJN, MORON, squared


@pytest.fixture
def out(capfd):
    def run(line, *more, status=0):
        assert main([*line.split(), *map(str, more)]) == status
        return capfd.readouterr().out

    return run


@pytest.mark.parametrize("orders", ["1", "2", "3", "1-4", "1-8", "9"])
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


def boxes_of(lines):
    """From each corner that opens down and to the right: the box, and the text in it."""
    for top, line in enumerate(lines[:-1]):
        for left in (m.start() for m in re.finditer(r"\+(?=[-+])", line)):
            if lines[top + 1][left] in "|+" and lines[top + 1][left + 1] not in "-+|":
                right = re.compile(r"[|+]").search(lines[top + 1], left + 1).start()
                bottom = next(y for y in range(top + 1, len(lines)) if lines[y][left + 1] in "-+")
                text = "".join(row[left + 1 : right] for row in lines[top + 1 : bottom])
                yield left, top, right, bottom, int(text)


def test_a_text_drawing_shows_each_square_in_its_place(tmp_path):
    for found in [parse(DUIJVESTIJN), parse(MORON).scaled(10**9), *dissections(range(1, 8))]:
        draw(found, tmp_path / "a.txt")
        lines = (tmp_path / "a.txt").read_text().splitlines()
        boxes = list(boxes_of(lines))
        assert tuple(box[-1] for box in boxes) == found.sizes
        column, row = {}, {}
        for (left, top, right, bottom, _), (x, y, size) in zip(boxes, found.squares, strict=True):
            assert (column.setdefault(x, left), column.setdefault(x + size, right)) == (left, right)
            assert (row.setdefault(y, top), row.setdefault(y + size, bottom)) == (top, bottom)
        assert len(set(map(len, lines))) == 1 and len(lines[0]) <= 90
    with pytest.raises(UsageError, match="no network"):
        draw(MORON, tmp_path / "a.txt", network=True)


def test_a_tables_witnesses(out):
    rows = list(csv.DictReader(out("table rectangle 13 --format csv").splitlines()))
    for row in rows:
        found = parse(row["witness"])
        assert [found.width, found.height, found.order] == [
            int(row[name]) for name in ("width", "height", "upper")
        ]
    last = json.loads(out("table quilt 13 --format json").splitlines()[-1])
    assert len(rows) == 91 and last["witness"] == "11 13 13 (7,6)(2,4)(6,1)(3)(1,3)(2,2)"
    assert "witness" not in out("table s 5 --format csv --no-witnesses")
    text = out("sequence A005670 --to 13 --format csv")
    assert [entry.dissection.width for entry in read(io.StringIO(text))] == list(range(1, 14))


TABLES = [
    "table quilt 24",
    "sequence A129947 --from 20 --to 21",
    "sequence A221841 --to 14",
    "enumerate 9 --simple --count-by size",
    "enumerate 9 --count-by ratio --limit 5",
    "enumerate 9 --count-by perfect",
]


def test_latex_tables(out):
    text = out("sequence A221841 --from 13 --to 15 --format latex")
    assert "$13$ & $2277$ \\tabularnewline" in text and r"$34\,178$" in text
    assert r"$33 \times 32$ & $1$" in out(f"{TABLES[3]} --format latex")


@pytest.mark.slow
def test_the_tables_in_a_real_latex(out, tmp_path):
    if not shutil.which("pdflatex"):
        pytest.skip("no pdflatex on PATH")
    odd = r"SELECT '[a]* \ # $ % & _ { } ^ ~ < > |' AS odd_one, code, -1 FROM dissections"
    texts = [out(f"{line} --format latex") for line in TABLES]
    texts.append(out("enumerate 9 --simple --format latex --sql", odd))
    for at, text in enumerate(texts):
        (tmp_path / f"{at}.tex").write_text(text)
    body = "".join(rf"\noindent\input{{{at}}}\newpage" + "\n" for at in range(len(texts)))
    paper = rf"\documentclass{{article}}\textwidth=7in\begin{{document}}{body}\end{{document}}"
    (tmp_path / "paper.tex").write_text(paper)
    line = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "paper.tex"]
    done = subprocess.run(line, cwd=tmp_path, capture_output=True, text=True, timeout=120)
    assert done.returncode == 0 and "Overfull \\hbox" not in done.stdout, done.stdout
    assert f"({len(texts)} pages" in done.stdout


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


def test_a_battery_across_a_face():
    network = to_network(MORON)
    network.remove_edge(*network.graph["battery"])
    edges = "".join(f"{u} {v}\n" for u, v in network.edges())
    assert squared("solve - --battery 0 5", stdin=edges).stdout == MORON + "\n"
    assert [str(d) for d in solve_graphs(nx.path_graph(4), battery=(0, 3))] == ["3 3 1 (1,1,1)"]
    with pytest.raises(UsageError, match="no common face"):
        list(solve_graphs(nx.octahedral_graph(), battery=(0, 5)))
    assert "not an edge" in squared("solve - --battery 0 9", stdin=edges, status=2).stderr
