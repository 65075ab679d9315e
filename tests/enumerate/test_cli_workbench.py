import json

from tests.helpers import DUIJVESTIJN, MORON, squared

WILLCOCKS = "(81,56,38)(18,20)(55,16,3)(1,5,14)(4)(9)(39)(51,30)(29,31,64)(43,8)(35,2)(33)"


def test_check_reports_every_line():
    done = squared("check -", stdin="(9,10,14)(8,1)(7,4)(18)(15)\n(2,1)\n(2,2)(2,2)\n", status=1)
    assert done.stdout.splitlines() == [MORON, "4 2 2 (1,1)(1,1)"]
    assert "1 simple perfect oblong uncrossed; 1 compound imperfect square crossed" in done.stderr
    assert "line 2: gap" in done.stderr


def test_check_takes_a_code_in_one_word_or_many():
    assert squared("check --format bouwkamp", MORON).stdout == MORON + "\n"
    assert json.loads(squared(f"check --format json {MORON}").stdout)["simple"] is True
    assert "cannot read" in squared("check results-2024.txt", status=2).stderr


def test_check_reads_what_minimal_prints():
    for line in ("minimal 13", "minimal 13 --all --format json", "minimal 13 --format csv"):
        assert squared("check -", stdin=squared(line).stdout).stdout.startswith("11 13 13 (7,6)")


def test_isomers_and_explain():
    assert squared("isomers --count", WILLCOCKS).stdout == "4\n"
    text = squared("explain", MORON).stdout
    assert "x2 = x3 + x4" in text and "130" in text and "Reduction factor: 2" in text
    assert "x_{2} &= x_{3} + x_{4}" in squared("explain --format latex", MORON).stdout


def test_draw(tmp_path):
    squared("draw - --network -o", tmp_path / "sheet.svg", stdin=f"{MORON} first\n{DUIJVESTIJN}\n")
    assert ">first<" in (tmp_path / "sheet.svg").read_text()
    squared("minimal 13x11 --draw", tmp_path / "room.tex")
    assert (tmp_path / "room.tex").read_text().count("rectangle") == 6 + 1
    squared("draw (2,1) -o", tmp_path / "bad.svg", status=1)
    assert not (tmp_path / "bad.svg").exists()
