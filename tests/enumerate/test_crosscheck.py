import csv
import io
import json

import pytest

from enumerate import Solution, check_claims, crosscheck, minimal_tiling
from enumerate.cli.main import main
from enumerate.minimal.finding.constructions import construction
from enumerate.minimal.ilp import solve as ilp
from enumerate.minimal.network import store
from enumerate.minimal.network.scope import Scope
from kirchhoff import SquaredError
from tests.helpers import squared
from tests.published import felgenhauer


@pytest.mark.parametrize(
    ("line", "rows"),
    [
        ("2-13 13x11", 13),
        ("--rectangles 6 8 --coprime", 16),
        pytest.param("2-23", 22, marks=pytest.mark.slow),
    ],
)
def test_the_methods_agree(line, rows):
    table = [row.split() for row in squared(f"crosscheck {line}").stdout.splitlines()[1:]]
    assert len(table) == rows and all(row[1] == row[2] and row[-1] == "agree" for row in table)


def test_a_time_out_is_undecided():
    assert squared("crosscheck 37 --time-limit 0.5", status=1).stdout.split()[-1] == "undecided"


def test_a_fault_planted_in_the_network_method(empty_cache):
    minimal_tiling((13, 11))
    level = store.read(Scope(64, False), "order-6")["level"]
    store.write(
        Scope(64, False), "order-6", {"level": level[(level[:, :2] != (13, 11)).any(axis=1)]}
    )
    said = squared("crosscheck 13x11", status=1).stdout
    assert "disagree" in said and "better tiling, by the ilp method: 6 13 11" in said
    assert "disagree" in squared("minimal 13x11 --method both", status=1).stderr


@pytest.mark.parametrize("claims_infeasible", [False, True])
def test_a_fault_planted_in_the_ilp(monkeypatch, capfd, claims_infeasible):
    def wrong(problem, *_, **__):
        tiling = None if claims_infeasible else construction(problem)
        return Solution(problem, tiling, tiling and tiling.order, "ilp", "planted")

    monkeypatch.setattr(ilp, "solve", wrong)
    assert main(["crosscheck", "13x11"]) == 1
    assert "better tiling, by the network method: 6 13 11" in capfd.readouterr().out


def test_a_presolve_fault_is_solved_again_without_it(monkeypatch):
    honest = ilp.solve

    def faulty(problem, *arguments, presolve=True):
        if presolve:
            return Solution(problem, None, None, "ilp", "planted")
        return honest(problem, *arguments, presolve=False)

    monkeypatch.setattr(ilp, "solve", faulty)
    found = crosscheck((13, 11), solver="highs")
    assert found.verdict == "agree" and "without presolve" in found.ilp.proof


def verdicts(text, **options):
    data = text if isinstance(text, bytes) else text.encode()
    return [found.verdict for found in check_claims(io.BytesIO(data), **options)]


@pytest.mark.parametrize(
    "text",
    [
        "13 11\n6 5\n7 8\n",
        "# A005670\n6 9\n4 8\n7 8\n",
        "1 1\n6 10\n7 8\n",
        "2 2\n3 2\n4 2\n",
        "13,11,6\n6,5,6\n7,7,8\n",
        "size,count\n13x11,6\n6x5,6\n7,8\n",
        "My results\r\n\r\nCount;Height;Width;by\r\n6;11;13;me\r\n6;5;6;me\r\n8;7;7;me\r\n".encode(
            "utf-16"
        ),
    ],
)
def test_claims_in_many_shapes(text):
    assert verdicts(text) == ["confirmed", "too high", "too low"]


def test_claims_by_the_ilp_and_beyond_reach(monkeypatch):
    monkeypatch.setattr("enumerate.minimal.finding.corners.MOST_KEPT", 20_000)
    assert verdicts("13,11,7\n", method="ilp") == ["too high"]
    # A network of 31 edges has too few spanning trees for that side.
    assert verdicts("1000003 30\n1000003 44\n", max_order=10) == ["too low", "undecided"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no claims"),
        ("1.000 4\n", "ambiguous"),
        ("width,height\n6,5\n", "count"),
        ("5 8\n6 four\n", "line 2"),
        ("1 2 3 4\n", "line 1"),
        ("a,b,c,d\n1,2,3,4\n", "--fields"),
        ('{"vw": [6, 14, 12, 14, 14, 8, 9, 8], "vh": [5, 13, 11, 5, 6, 4, 2, 6]}', "--fields"),
    ],
)
def test_unreadable_claims(text, cause):
    with pytest.raises(SquaredError, match=cause):
        verdicts(text)


def test_a_planted_claim_in_a_b_file(tmp_path):
    path = tmp_path / "claims.txt"
    path.write_text(squared("table rectangle 20").stdout)
    assert "210 confirmed" in squared("crosscheck --claims", path).stderr
    path.write_text(path.read_text().replace("\n89 6\n", "\n89 7\n"))
    said = squared("crosscheck --claims", path, status=1).stdout
    assert said.startswith("line 89: 13x11 claimed 7, found 6: too high\n  better tiling: 6 13 11")


def test_the_wrong_entry_in_the_2016_table():
    done = squared("crosscheck 323x319 --claims -", stdin="\n".join(felgenhauer()), status=1)
    assert "323x319 claimed 18, found 13: too high" in done.stdout


def both_formats(line, *more, **options):
    """The rows as JSON, which must say what the CSV does."""
    rows = list(
        map(json.loads, squared(f"{line} --format json", *more, **options).stdout.splitlines())
    )
    cells = csv.DictReader(squared(f"{line} --format csv", *more, **options).stdout.splitlines())
    for row, same in zip(rows, cells, strict=True):
        words = {key: "" if value is None else str(value).lower() for key, value in row.items()}
        assert all(same[key].lower() == words[key] for key in row if "seconds" not in key)
    return rows


def test_tables_and_comparisons_as_csv_and_json(tmp_path):
    last = both_formats("table rectangle 6")[-2]
    assert last.pop("witness") == "5 6 5 (3,3)(2,2,2)"
    assert last == {"number": 20, "width": 6, "height": 5, "lower": 5, "upper": 5, "proved": True}
    (row,) = both_formats("crosscheck 7")
    assert (row["network_upper"], row["ilp_lower"], row["verdict"]) == (9, 9, "agree")
    right, wrong = both_formats("crosscheck --claims -", stdin="13,11,6\n6,5,6\n", status=1)
    assert (right["verdict"], right["better"]) == ("confirmed", None)
    assert (wrong["line"], wrong["upper"], wrong["better"][:6]) == (2, 5, "5 6 5 ")
    squared("table rectangle 6 --draw", tmp_path / "t.png")
    assert (tmp_path / "t.png").read_bytes().startswith(b"\x89PNG")
    assert ".pdf" in squared("table s 6 --draw", tmp_path / "t.tex", status=2).stderr


def test_claims_in_a_list():
    for claims in ([(13, 11, 6), (6, 5, 4)], {(13, 11): 6, (6, 5): 4}):
        assert [found.verdict for found in check_claims(claims)] == ["confirmed", "too low"]
    assert {f.verdict for f in check_claims(enumerate([1, 4, 6], 1), kind="quilt")} == {"confirmed"}
    for claims in ([1, 4, 6], [(13, 11, 6.5)], ["13x11"], [(1, 2, 3, 4)], [(13, -11, 6)], []):
        with pytest.raises(SquaredError):
            list(check_claims(claims))
