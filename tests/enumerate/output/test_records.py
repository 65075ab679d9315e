import csv
import io
import json
import shutil
import subprocess

import pytest

from kirchhoff import parse, read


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
