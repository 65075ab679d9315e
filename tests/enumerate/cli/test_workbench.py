from tests.helpers import DUIJVESTIJN, MORON, squared

WILLCOCKS = "(81,56,38)(18,20)(55,16,3)(1,5,14)(4)(9)(39)(51,30)(29,31,64)(43,8)(35,2)(33)"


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
