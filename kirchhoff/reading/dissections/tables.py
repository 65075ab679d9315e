"""Tables in which a row is one dissection, by its sizes or its code, or one placed square."""

import re
from collections.abc import Iterator
from functools import partial
from itertools import groupby, islice

from kirchhoff.dissection import Dissection
from kirchhoff.errors import InvalidDissection
from kirchhoff.reading.cells import MOST_SQUARES, coordinate
from kirchhoff.reading.dissections.codes import parse_line
from kirchhoff.reading.dissections.fitting import Header, fit
from kirchhoff.reading.dissections.items import Captioned, Entry, attempt
from kirchhoff.reading.dissections.placed import SQUARES, from_named, is_square
from kirchhoff.reading.table import Layout, Row, Table, given_places
from kirchhoff.reading.text import Document

_CODE = {"code": "code bouwkamp bouwkamp_code bouwkampcode tablecode witness"}
_BESIDE = {name: name for name in (*Header._fields, "caption")}
CODES = [Layout({"sizes": "sizes"}, _CODE | _BESIDE), Layout(_CODE, _BESIDE)]
LAYOUTS = [*SQUARES, *CODES]


def fits(document: Document) -> bool:
    """A header of known names, or fields that do more than put a square's numbers in order."""
    if not document.fields:
        return len((table := Table(document, LAYOUTS)).names) > 1 and bool(table)
    places = given_places(document, LAYOUTS)
    return "x" not in places or "tiling" in places or len(places) < len(document.fields)


def read(document: Document) -> Iterator[Entry]:
    if not (table := Table(document, LAYOUTS)):
        raise document.decline(1, "no header names known columns: name them with --fields")
    table.layouts = SQUARES if "x" in table.places else CODES
    if "x" in table.places:
        for _, group in groupby(table.rows("placed squares"), lambda row: row.named.get("tiling")):
            rows = list(islice(group, MOST_SQUARES + 1))
            yield attempt(rows[0].line, _placed, rows, is_near=partial(_fit_header, rows))
    else:
        for row in table.rows("codes"):
            yield attempt(row.line, _coded, row, table, is_near=lambda: True)


def _fit_header(rows: list[Row]) -> bool:
    """Names sign a table only if most rows are squares under them."""
    return 2 * sum(not row.excess and is_square(row.named) for row in rows) >= len(rows)


def _placed(rows: list[Row]) -> Dissection:
    if ragged := next((row for row in rows if row.excess), None):
        more = "more" if ragged.excess > 0 else "fewer"
        raise InvalidDissection(f"line {ragged.line} has {more} cells than the header")
    return from_named([row.named for row in rows])


def _coded(row: Row, table: Table) -> Captioned:
    """A code that is not quoted spills over the cells after it, so then the whole row is read."""
    value, others, last = row.named, row.rest, len(table.names) - 1
    role = "code" if "code" in table.places else "sizes"
    if row.excess > 0 and table.places[role] == last:
        value[role], others = ",".join([value[role], *others[-row.excess :]]), others[: -row.excess]
    elif row.excess > 0 and role == "code":
        return parse_line(",".join(row.cells))
    if any(at >= len(row.cells) for name, at in table.places.items() if name != "caption"):
        raise InvalidDissection("the row has fewer cells than the header")
    header = Header.of(value)
    if "sizes" in value and not re.search(r"[)\]}].*\d", value["sizes"]):
        sizes = [coordinate(size) for size in re.findall(r"[^\s,;\[\](){}]+", value["sizes"])]
        return fit(sizes, [header]), value.get("caption", "")
    found, caption = parse_line(value.get("code") or value.get("sizes", ""))
    sides = {found.width, found.height, None}
    if header.order not in (None, found.order) or not {header.width, header.height} <= sides:
        raise InvalidDissection(
            f"wrong header: the code is {found.order} squares in {found.width}x{found.height}"
        )
    return found, value.get("caption") or " ".join(filter(None, [*others, caption]))
