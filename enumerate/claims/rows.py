"""A file of claims as rows of numbers: a table, a b-file, a triangle, or an OEIS entry."""

import re
from collections.abc import Iterator
from itertools import takewhile
from typing import Any

from kirchhoff.errors import Declined, InvalidDissection, SquaredError
from kirchhoff.reading.cells import (
    delimiter_of,
    filled_cells,
    is_heading,
    is_mistyped,
    is_rule,
    most,
    uncommented,
    whole_number,
)
from kirchhoff.reading.dissections.oeis import FIELD
from kirchhoff.reading.table import Layout, accounted, unknown_columns, whole_rows
from kirchhoff.reading.text import Document, Line, is_comment

_COUNT = {"count": "count squares claim value order minimum t s s(n) a(n)"}
_SIDE = {"side": "side size n index"}
# Beside a column n, one of these could be the other side.
_OTHER_SIDE = "width height w h m rows cols columns length long short k"
_TILING = {"tiling": "tiling code bouwkamp tablecode witness squares sizes"}
LAYOUTS = [
    Layout({"width": "width w m", "height": "height h n"} | _COUNT, _TILING),
    Layout(_SIDE | _COUNT, _TILING, _OTHER_SIDE),
]
_KNOWN = {*f"{_COUNT['count']} {_SIDE['side']} {_OTHER_SIDE}".split()}
_TERM = re.compile(r"([0-9]{1,18}) ([0-9]{1,18})")

# A line, and its index and count, or its width, height and count.
Row = tuple[int, list[int]]


def read_rows(document: Document, tilings: dict[int, Any]) -> tuple[Iterator[Row], str]:
    """With the comments and titles above them, or the lines by which an entry names itself.

    A cell that holds a row's tiling goes into ``tilings``, by the row's number from 0.
    """
    forced, lines = document.forced, document.sample(lambda _: False)
    if forced in (None, "oeis") and any(re.match(r"%S +(A\d{6} +)?\d", text) for _, text in lines):
        own = re.findall(r"(?m)^(?:%[ISTUNO] +|[^%].*?)(A\d{6})", "\n".join(t for _, t in lines))
        return _entry(document), " ".join(own)
    titles = list(takewhile(lambda line: _is_title(line.text), lines))
    notes = "\n".join(text for _, text in titles)
    if forced in (None, "table") and (rows := whole_rows(document, LAYOUTS, "claims")):
        return _table(document, accounted(document, rows), tilings), notes
    said = [Line(number, _bare(text)) for number, text in document.sample() if not is_rule(text)]
    titles = list(takewhile(lambda line: _is_title(line.text), said))
    if not (data := said[len(titles) :]):
        raise Declined(f"{document.name} holds no claims: expected rows of size and count")
    _check_titles(document, titles, data[0])
    lengths = [len(filled_cells(text.rstrip("."))) for _, text in data[:2]]
    is_triangle = forced == "triangle" or (not forced and lengths == [1, 2])
    if not (document.forced or is_triangle) and most(faults := [_fault(document, x) for x in data]):
        first = next(filter(None, faults))
        raise Declined(f"{first}. Most rows are no claims; name any columns with --fields")
    document.format = "a triangle" if is_triangle else "rows of numbers"
    return _plain(document, data[0].number, is_triangle), notes


def _table(document: Document, rows: Iterator[Any], tilings: dict[int, Any]) -> Iterator[Row]:
    for at, row in enumerate(rows):
        # A column of squares may be the count itself, and one number is no tiling.
        if re.search(r"\d\D+\d|[(\[{]", str(cell := row.named.pop("tiling", ""))):
            tilings[at] = cell
        yield _claim(document, row.line, list(row.named.values()))


def _fault(document: Document, line: Line) -> str:
    try:
        _claim(document, line.number, filled_cells(line.text))
    except SquaredError as error:
        return str(error)
    return ""


def _bare(text: str) -> str:
    return uncommented(text) if "#" in text[1:] and '"' not in text else text


def _is_title(text: str) -> bool:
    return is_comment(text) or is_heading(_bare(text)) or not re.search(r"\d", _bare(text))


def _check_titles(document: Document, titles: list[Line], first: Line) -> None:
    """Unknown names of columns are never guessed at, and a mistyped row is no title."""
    row = filled_cells(first.text.rstrip("."))
    for number, text in titles:
        named = delimiter_of(text) == " " and re.match(r"[A-Z][a-z]{3}|A\d{6}", text)
        if is_mistyped(filled_cells(text), len(row)) and not named:
            raise document.error(number, f"{text[:40]!r} is neither a title nor a claim")
    if titles and document.forced != "rows":
        number, text = titles[-1]
        known = _KNOWN.intersection(map(str.lower, names := filled_cells(text)))
        is_header = delimiter_of(text) != " " or text.islower() or known
        if (is_header and len(names) == len(row) > 1) or {"width", "height"} <= known:
            raise unknown_columns(document, number, names, LAYOUTS)


def _plain(document: Document, start: int, is_triangle: bool) -> Iterator[Row]:
    width = 0
    for number, text in document.records():
        if number >= start and not is_triangle and (term := _TERM.fullmatch(text)):
            yield number, [int(term[1]), int(term[2])]
        elif number < start or is_rule(text := _bare(text)):
            document.skip("heading")
        elif not is_triangle:
            yield _claim(document, number, filled_cells(text))
        else:
            counts = _numbers(document, number, filled_cells(text.rstrip(".")))
            if len(counts) != (width := width + 1):
                raise document.error(number, f"row {width} of the triangle has {len(counts)} terms")
            yield from ((number, [width, height, n]) for height, n in enumerate(counts, 1))


def _claim(document: Document, number: int, row: list[str]) -> Row:
    if any(isinstance(cell, list | dict) for cell in row):
        raise document.decline(number, "expected one claim to an object, not a list of each")
    first, *rest = map(str, row or [""])
    numbers = _numbers(document, number, re.split("[xX\N{MULTIPLICATION SIGN}]", first) + rest)
    if len(numbers) not in (2, 3) or (len(numbers) == 3 and 0 in numbers[:-1]):
        cause = "expected a side and a count, or a width, a height and a count"
        raise document.error(number, cause)
    return number, numbers


def _numbers(document: Document, number: int, words: list[str]) -> list[int]:
    try:
        return [whole_number(w.strip().removesuffix(",0").removesuffix(",00")) for w in words]
    except InvalidDissection as error:
        raise document.error(number, error) from None


def _entry(document: Document) -> Iterator[Row]:
    document.format = "an OEIS entry"
    terms: list[tuple[int, int]] = []
    first = None
    for number, text in document.whole():
        field = FIELD.match(text)
        words = text[field.end() :].rstrip(",").split(",") if field else []
        if field and field[1] in "STU":
            terms += [(number, count) for count in _numbers(document, number, words)]
        elif field and field[1] == "O":
            (first,) = _numbers(document, number, words[:1])
        else:
            document.skip("not terms")
    if first is None:
        raise SquaredError(f"{document.name} has no line %O, which says where the terms start")
    return ((number, [index, count]) for index, (number, count) in enumerate(terms, first))
