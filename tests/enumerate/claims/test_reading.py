import io

import pytest

from enumerate import check_claims
from kirchhoff import SquaredError
from tests.helpers import squared
from tests.published import oeis


def verdicts(text, **options):
    return {finding.verdict for finding in check_claims(io.StringIO(text), **options)}


@pytest.mark.parametrize("number", ["A113881", "A211302", "A279317", "A226581"])
@pytest.mark.sampled(3)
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
