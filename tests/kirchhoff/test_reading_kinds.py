"""Each kind of file beyond its sample in tests/cases, and what must be refused."""

import bz2
import gzip
import io
import lzma
import re

import networkx as nx
import openpyxl
import pytest

from enumerate import check_claims, solve_graphs
from kirchhoff import SquaredError, parse, read
from tests.helpers import MORON, ROOT, squared
from tests.kirchhoff.writers import fault_of
from tests.published import oeis

USE = ROOT / "tests" / "cases" / "use"
EDGES = [(1, 2), (2, 3), (3, 1), (1, 4), (4, 2), (4, 5), (5, 3)]
THIRTEEN = [parse("6 13 11 7 6 1 5 4 4")]


def codes(text, **options):
    file = io.StringIO(text) if isinstance(text, str) else io.BytesIO(text)
    return [e.error or e.dissection.canonical().tablecode for e in read(file, **options)]


@pytest.mark.parametrize(
    "text",
    [
        "3\n0 0 2\n2 0 1\n2 1 1",
        "3 2 3\n1 1 2\n3 1 1\n3 2 1",
        "3x2\n(0, 0, 2)\n(2, 0, 1)\n(2, 1, 1)",
        "3 x 2\n\nSquares:\n0 0 2\n2 0 1\n2 1 1",
        "(3)(3,2)(2,1,1)",
        "3,3,2,,2,1,1",
        "1 0 0 2\n2 2 0 1\n3 2 1 1",
        "(0,0,2) (2,0,1) (2,1,1)",
        '"x","y","size"\n"0","0","2"\n"2","0","1"\n"2","1","1"',
        '"2";"2";"1"\n"2";"2";"1"',
        "px,py,len\n0,0,2\n2,0,1\n2,1,1",
        "x,y,size,width,height\n0,0,2,3,2\n2,0,1,3,2\n2,1,1,3,2",
        "[{'x': 0, 'y': 0, 'size': 2}, {'x': 2, 'y': 0, 'size': 1}, {'x': 2, 'y': 1, 'size': 1}]",
        "3 2\n2 2 1\n2 2 1",
        "2 2 1\n\n2 2 1",
        "\t2\t\t1\n\t\t\t1",
        "Solution\nAAB\nAAC",
        "\x1b[31mAA\x1b[0mB\n\x1b[1;31mAA\x1b[0mC",
        "1\n(2,1)(1)",
        "- (2,1')(1*) (found by Moron)",
        "%I A999999\n%e A999999 The sizes are (2,1),\n%e A999999 (1).",
        "A999999 Made up.\n1, 2, 3, 4, 5\nOFFSET 1,2\nCOMMENTS See (2,1)(1) (Moron, 1925).",
        'name,code\n"two\nlines","(2,1)(1)"',
    ],
)
def test_one_tiling_in_many_shapes(text):
    assert codes(text) == ["3 3 2 2 1 1"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("4\n0 0 2\n2 0 1\n2 1 1", "wrong header"),
        ("3 3\n0 0 2\n2 0 1\n2 1 1\n0 2 1", "gap"),
        ("[{x: 0, y: 0, w: 2, h: 2}, {x: 2, y: 0, w: 1, h: 2}]", "1 by 2|2 by 1"),
        ('{"sizes": [1, 1], "sizes": [1]}', "twice"),
        ("AAB\nAAB", "not a square"),
        ("(1,1)(1,1", "not closed"),
        ("(1,1) and (2,1)(1)", "parted|not one code"),
        ("2 2 2x 2", "no size"),
        ("0 x 2\n2 0 1\n2 1 1\n3 0 2", "wrong header"),
        ("0 0 2\n2 0 1\n2 1 1\n3 x 2", "line 4 has 2 numbers, not 3"),
        ("0 0 1\n1 0 1\n0 x 2\n0 3 1\n1 3 1", "wrong header"),
        ("2 2 1 1 2 2 x\n2 2 1 1 2 2 1", "'x'"),
        ("22O2211\n2212211", "'O'"),
        ("1,2,2,2,2,1\n1,2,2,,2,1", "row 2, column 4 of the grid is empty"),
        ("1 2 2 2 2 1\n1 2 2 2 #REF! 1", "#REF!"),
        ("-1,2,1,2,2,2,2,1\n2,2,1,2,2,2,2,1", "'-1'"),
        ("2,2,,1,1", "empty"),
        ("(18,15,,7,8,14,4,10,1,9)", "empty"),
        ("4 4 x 1 1 1 1", "'x' is no size"),
        ("2 2 1 1\n2 2 2 2\n1 1 2 2\n\n1 1 2 2\n1 1 2 2", "ambiguous"),
        ("(2,1,2,1)(1)", "gap|overlap"),
        ("(3,3)(1,1,1)(1)", "gap"),
        ("(2)(1)(2)(1,1)", "gap|overlap"),
        ("(2x,1y)(1y)", "not a positive whole number"),
        ("2\n(2,1)(1)", "counts 2"),
        (f"{MORON}\n17", "lone number"),
    ],
)
def test_what_only_resembles_a_dissection(text, cause):
    assert re.search(cause, fault_of(text))


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        ("1 1 2 2\n1 1 2 2", {"size-grid": ["5 4 2 2 1 1 1 1"], "label-grid": ["2 2 1 1 1"]}),
        ("(1,1,1)\n(2,1,1)", {"placed": ["2 2 1 1 1"], "codes": ["3 3 1 1 1 1", "3 3 2 2 1 1"]}),
    ],
)
def test_two_readings_are_both_named_and_either_can_be_chosen(text, readings):
    (error,) = codes(text)
    assert all(name in error for name in (*readings, "--input-format"))
    for name, expected in readings.items():
        assert codes(text, input_format=name) == expected
        said = squared(f"check - --format tablecode --input-format {name}", stdin=text).stdout
        assert said.splitlines() == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1 3 3 3\n" * 3, ["4 4 3 3 1 1 1"]),
        ("2,2,1,1,1\n" * 2, ["7 5 2 2 1 1 1 1 1 1"]),
        ("1 1 1 1\n" * 2, ["1 1 1 1"] * 2),
        ("1 1 1 1\n2 2 1 1 1", ["1 1 1 1", "2 2 1 1 1"]),
    ],
)
def test_rows_that_are_tablecodes_too_are_read_as_the_first_release_read_them(text, expected):
    assert codes(text) == expected


def test_a_negative_number_does_not_number_a_line():
    assert codes("1 2 1 1\n2 3 3 2 2 2") == ["3 3 2 2 1 1", "5 6 5 3 3 2 2 2"]
    assert "'-1'" in codes("-1 2 1 1\n2 3 3 2 2 2")[0]


def test_empty_cells_that_can_hide_no_size_are_only_spacing():
    assert codes("18,15,,7,8,,14,4,,10,1,,9") == codes("18,15,7,8,14,,4,10,1,9") == codes(MORON)


def test_every_line_is_accounted_for():
    said = squared("check -", stdin=f"# note\n\nOrder 9\n{MORON}\nPage 2\n").stderr
    assert "read standard input as codes; 4 lines skipped (2 heading, 1 comment, 1 blank)" in said


@pytest.mark.parametrize("module", [gzip, bz2, lzma])
def test_packed_files(module):
    data = module.compress(f"{MORON}\n".encode("utf-16"))
    assert codes(data) == codes(MORON)
    with pytest.raises(SquaredError, match="damaged"):
        codes(data[:-6])


def workbook(*sheets):
    book = openpyxl.Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(data := io.BytesIO())
    return data.getvalue()


def test_spreadsheets():
    table = [
        ["Title"],
        [],
        [None, "x", "y", "size"],
        [None, 0, 0, 2.0],
        [None, 2, 0, 1],
        [None, 2, 1, 1],
    ]
    assert codes(workbook(table)) == ["3 3 2 2 1 1"]
    assert codes(workbook([[2, 2, 1]] * 2, [[1, 1]] * 2)) == ["3 3 2 2 1 1", "4 2 2 1 1 1 1"]
    assert codes(workbook([[MORON, "a\nb"], ["(1,1)"]])) == [*codes(MORON), "2 2 1 1 1"]
    assert [f.verdict for f in check_claims(io.BytesIO(workbook([[13, 11, 6]])))] == ["confirmed"]
    with pytest.raises(SquaredError, match="no saved value"):
        codes(workbook([[1, "=A1"]]))


def listed(form, head="", tail=""):
    return head + "".join(form.format(*edge) for edge in EDGES) + tail


@pytest.mark.parametrize(
    "text",
    [
        listed("{} {}\n", "7\n"),
        listed("{} {}\n", "5 7\n"),
        listed("{},{},1.0\n", "source,target,weight\n"),
        listed("{} {} {{'weight': 1}}\n"),
        'strict graph { 1 -- {2 3 4}; subgraph s { "4":n -- 2 -- 3 -- 5 -- 4; 2 -- 1 } }',
        listed("  {} -> {} [weight=1];\n", "// made up\ndigraph G {\n", "}"),
        "\n".join(nx.generate_graphml(nx.Graph(EDGES))),
        "\n".join(nx.generate_gml(nx.Graph(EDGES))),
        "\n".join(nx.generate_pajek(nx.relabel_nodes(nx.Graph(EDGES), str))),
        "*Vertices 5\n*Arcs\n1 2 1\n*Edgeslist\n3 1 2 5\n4 1 2 5",
    ],
    ids=range(10),
)
def test_one_graph_in_many_shapes(text):
    assert list(solve_graphs(io.StringIO(text))) == THIRTEEN


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (listed("{} {} 2\n"), "weight 2"),
        (listed("{} {} {{'resistance': 0.5}}\n"), "resistance 0.5"),
        ("graph { edge [weight=3]; a -- b -- c -- a }", "weight 3"),
        ("graph { a -- b -- c -- a }\ngraph { a --", "not valid DOT"),
        ("graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 value 4 ] ]", "value 4"),
        ("*Vertices 2\n*Edges\n1 2 5", "weight 5"),
        ("digraph { a -> b; b -> a }", "ambiguous"),
        (listed("{} {}\n", "5 8\n"), "counts 5 and 8"),
        (listed("{} {}\n", tail="l 3"), "'l' is no number"),
        ("3 3\n1 2\n2 3\n3 1\n", "counted-edges"),
        ("4 bcd,adc,abd", "not those of 4"),
    ],
    ids=range(11),
)
def test_graphs_that_are_refused(text, cause):
    with pytest.raises(SquaredError, match=cause):
        list(solve_graphs(io.StringIO(text)))


def test_nautys_quirks():
    said = squared("solve --count", USE / "backticks.g6").stderr
    assert "2 graphs" in said
    assert squared("solve --format tablecode", USE / "cycle-256.pc").stdout.startswith(
        "255 255 1 1"
    )


def verdicts(text, **options):
    return {finding.verdict for finding in check_claims(io.StringIO(text), **options)}


@pytest.mark.parametrize("number", ["A113881", "A211302", "A279317", "A226581"])
def test_the_views_of_our_problems(number):
    terms = "".join(f"{index} {term}\n" for index, term in list(oeis(number).items())[:16])
    assert verdicts(f"# {number}\n{terms}") == verdicts(terms, kind=number) == {"confirmed"}
    with pytest.raises(SquaredError, match="--sequence"):
        verdicts(terms)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("# A000045\n1 1\n2 1\n", "A000045, which is not known"),
        ("1 2\n2 3\n3 4\n4 5\n5 5\n6 5\n7 7\n", "fit A279317"),
        ("n,rows,count\n6,5,5\n", "not known"),
        ("abc,11,9\n6,5,5\n", "neither a title nor a claim"),
        ("1\n2 1\n3 3\n", "row 3 of the triangle"),
    ],
)
def test_claims_that_raise_a_question(text, cause):
    with pytest.raises(SquaredError, match=cause):
        verdicts(text)


def test_the_entry_whose_offset_is_a_slip():
    entry = "%I A220167\n%S A220167 3,6,22,76,247\n%O A220167 1,1"
    assert verdicts(entry) == verdicts("# A220167\n9 3\n10 6") == {"confirmed"}


def test_a_b_file_of_an_unknown_sequence_is_declined():
    squared("crosscheck --claims -", stdin="# A000045\n1 1\n2 1\n", status=2)


def test_claims_on_their_side():
    assert verdicts("n     2 3 4 5\ns(n)  4 6 4 8") == {"confirmed"}


def test_claims_in_an_entry_or_by_position():
    assert verdicts("%I A226580\n%S A226580 0,7,5,5,\n%T A226580 5,5\n%O A226580 0,2") == {
        "confirmed"
    }
    assert verdicts("a,b,c\n13,11,6", input_format="rows") == {"confirmed"}


def test_a_claim_that_is_the_guillotine_count_is_told_so():
    said = squared(
        "crosscheck --input-format rows --claims -", stdin="13,11,8\n13,11,7\n", status=1
    ).stdout
    assert said.count("guillotine") == 1 and said.count("too high") == 2


def test_an_unknown_column_of_an_edge_list_is_named(caplog):
    with caplog.at_level("INFO", "kirchhoff"):
        text = listed("{},{},checked\n", "source,target,Remarks\n")
        assert list(solve_graphs(io.StringIO(text))) == THIRTEEN
    assert "ignoring Remarks" in caplog.text
