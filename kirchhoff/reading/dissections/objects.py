"""Dissections as JSON values: lists of squares or of sizes, grids, and objects that hold them."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import Any

from kirchhoff.dissection import Dissection
from kirchhoff.errors import InvalidDissection
from kirchhoff.reading import values
from kirchhoff.reading.cells import coordinate, is_heading
from kirchhoff.reading.dissections import grids, placed
from kirchhoff.reading.dissections.codes import code_entry, parse_line
from kirchhoff.reading.dissections.fitting import Header, fit
from kirchhoff.reading.dissections.items import Captioned, Entry, Miss, attempt
from kirchhoff.reading.dissections.misses import grid_is_near
from kirchhoff.reading.dissections.placed import SQUARES, from_named, from_triples
from kirchhoff.reading.dissections.tables import CODES
from kirchhoff.reading.table import named_in
from kirchhoff.reading.text import SAMPLE, Document

_LISTS = ("squares", "pieces", "tiles", "tiling", "elements")


def fits(document: Document) -> bool:
    """A value that has a name, or runs past its line and is no code that was cut short."""
    texts = [text for _, text in document.sample()]
    first = next((t for t in texts if values.ASSIGNMENT.match(t) or not is_heading(t)), "")
    is_cut = values.depth("".join(texts)) > 0 and 1 < len(texts) < SAMPLE
    runs_on = first.lstrip()[:1] in ("[", "{") and values.depth(first) > 0
    is_whole = first.endswith(("[", "{", ",")) or not is_cut
    is_named = document.fields and values.is_value(first)
    return bool(is_named or ((runs_on or values.ASSIGNMENT.match(first)) and is_whole))


def read(document: Document) -> Iterator[Entry]:
    document.format = "JSON or JavaScript"
    for number, text in values.texts(document):
        yield from entries(number, text, document.fields)


def entries(number: int, text: str, fields: list[str]) -> Iterator[Entry]:
    try:
        value = _renamed(values.load(text, number), fields)
    except InvalidDissection as fault:
        is_keyed = re.search(r"""["':]""", re.split("[#*]", text)[0])
        yield Miss(number, None, error=str(fault)) if is_keyed else code_entry(number, text)
    else:
        for item in _items(value):
            yield attempt(number, _dissection, item, is_near=partial(_is_signed_or_near, item))


def _is_signed_or_near(value: Any) -> bool:
    """Keys sign squares, sizes and codes. They do not tell the order of a square's numbers."""
    if isinstance(value, dict):
        lists = (value[name] for name in _lists_of_squares(value))
        return bool(named_in(value, CODES)) or any(map(_is_signed_or_near, lists))
    if isinstance(value, list) and any(isinstance(item, dict) for item in value):
        squares = [named_in(item, SQUARES) for item in value if _is_square(item)]
        return 2 * sum(map(placed.is_square, squares)) >= len(value)
    is_rows = isinstance(value, list) and all(isinstance(item, list) for item in value)
    if is_rows and (placed.is_near(value) or grid_is_near([list(map(str, row)) for row in value])):
        return True
    code = code_entry(0, value if isinstance(value, str) else json.dumps(value))
    return isinstance(code, Miss) and code.is_near()


def _renamed(value: Any, fields: list[str]) -> Any:
    """The user's fields name the parts of each list or object that has as many."""
    if not fields or not isinstance(value, list | dict):
        return value
    parts = list(value.values()) if isinstance(value, dict) else value
    if len(parts) == len(fields) and not any(isinstance(part, list | dict) for part in parts):
        return dict(zip(fields, parts, strict=True))
    parts = [_renamed(part, fields) for part in parts]
    return dict(zip(value, parts, strict=True)) if isinstance(value, dict) else parts


def _items(value: Any) -> list[Any]:
    """Split a value into the parts that are one dissection each."""
    if isinstance(value, dict) and isinstance(value.get("tilings"), list) and value["tilings"]:
        return [value | {"squares": squares} for squares in value["tilings"]]
    if isinstance(value, list) and value:
        first = value[0]
        several = isinstance(first, str) or (isinstance(first, dict) and not _is_square(first))
        if several or (isinstance(first, list) and first and isinstance(first[0], list | dict)):
            return value
    return [value]


def _dissection(value: Any) -> Captioned:
    if isinstance(value, str):
        return parse_line(value)
    if isinstance(value, list):
        return _from_list(value), ""
    if not isinstance(value, dict):
        raise InvalidDissection("expected a JSON object or list")
    value = value | named_in(value, CODES)
    caption = str(value.get("caption") or "")
    header = Header.of(value)
    if name := next(iter(_lists_of_squares(value)), None):
        found = _placed(value[name], header.width, header.height)
        if header.order not in (None, found.order):
            cause = f"wrong header: it says {header.order} squares, not {found.order}"
            raise InvalidDissection(cause)
        return found, caption
    if isinstance(value.get("sizes"), list):
        return fit([coordinate(size) for size in value["sizes"]], [header]), caption
    if isinstance(value.get("code", value.get("sizes")), str):
        found, own = parse_line(value.get("code") or value.get("sizes", ""))
        return found, caption or own
    raise InvalidDissection('a JSON object needs a list of "squares" or of "sizes"')


def _lists_of_squares(value: dict[str, Any]) -> list[str]:
    lists = [name for name, own in value.items() if isinstance(own, list)]
    alone = [name for name in lists if len(lists) == 1 and any(map(_is_square, value[name][:1]))]
    return [name for name in _LISTS if name in lists] + alone


def _is_square(item: Any) -> bool:
    return isinstance(item, dict) and bool(named_in(item, SQUARES))


def _placed(items: list[Any], width: int | None = None, height: int | None = None) -> Dissection:
    if items and all(map(_is_square, items)):
        return from_named([named_in(item, SQUARES) for item in items], width, height)
    if not all(isinstance(item, list) for item in items):
        advice = "`squared tile` arranges bare sizes"
        raise InvalidDissection(f"expected each square as x, y, size; {advice}")
    return from_triples(items, width, height)


def _from_list(value: list[Any]) -> Dissection:
    """A grid of sizes, placed squares, or a code in square brackets: the first that holds."""
    if any(isinstance(item, dict) for item in value):
        return _placed(value)
    rows = [[str(cell) for cell in item] for item in value if isinstance(item, list)]
    if is_even := len(rows) == len(value) > 1 and len(set(map(len, rows))) == 1 and all(rows):
        with suppress(InvalidDissection):
            return grids.from_sizes(rows)
    if len(rows) == len(value) > 0 and all(len(row) in (3, 4) for row in rows):
        try:
            return _placed(value)
        except InvalidDissection:
            if any("0" in row for row in rows):
                raise
    found = parse_line(json.dumps(value))[0]
    # Brackets that all have one length could be damaged squares, so they must be true runs.
    runs = "".join(f"({','.join(row)})" for row in rows)
    if is_even and len(rows[0]) in (3, 4) and found.bouwkamp.split()[-1] != runs:
        raise InvalidDissection("these are neither placed squares that tile, nor a code's brackets")
    return found
