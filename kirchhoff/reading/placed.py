"""A dissection as placed squares, as a solver's variables, or as a grid of sizes."""

import json
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import groupby
from typing import Any

from kirchhoff.dissection import Dissection
from kirchhoff.errors import InvalidDissection
from kirchhoff.reading.codes import Header, check_order, fit, parse_line, whole_number
from kirchhoff.reading.text import Line

VARIABLE = re.compile(r"\bx_(\d+)_(\d+)_(\d+)\b[\s=:,;\"]+([-+\d.eE]+)")
SQUARE_COLUMNS = {
    "x": ("x", "left", "col", "column", "i"),
    "y": ("y", "top", "row", "j"),
    "size": ("size", "side", "s", "h", "length"),
}


def coordinate(value: Any) -> int:
    """A whole number, perhaps negative, or written with a solver's rounding noise."""
    text = str(value).strip()
    if re.fullmatch(r"[-+]?\d{0,15}[.,]\d+([eE][-+]?\d\d?)?|[-+]?\d{1,15}[eE][-+]?\d\d?", text):
        number = float(text.replace(",", "."))
        if abs(number) < 1e15 and abs(number - round(number)) < 1e-6:
            return round(number)
    return -whole_number(text[1:]) if text.startswith("-") else whole_number(text)


def from_triples(
    triples: Sequence[Sequence[Any]], width: Any = None, height: Any = None
) -> Dissection:
    check_order(len(triples))
    sides = (None if side is None else coordinate(side) for side in (width, height))
    return Dissection.from_squares([[coordinate(v) for v in row] for row in triples], *sides)


def from_variables(document: Sequence[Line]) -> Dissection:
    """A solver's solution file for a model that ``write_model`` wrote."""
    values = {
        found.groups()[:3]: found[4]
        for _, line in reversed(document)
        for found in VARIABLE.finditer(line)
    }
    return from_triples([square for square, value in values.items() if coordinate(value) == 1])


def is_grid_row(row: Sequence[str]) -> bool:
    """Each size comes in runs as long as a multiple of itself."""
    runs = [(cell, len(list(run))) for cell, run in groupby(row)]
    return all(re.fullmatch(r"[1-9]\d{0,8}", c, re.ASCII) and n % int(c) == 0 for c, n in runs)


def from_grid(rows: Sequence[Sequence[str]]) -> Dissection:
    """Every cell holds the size of the square that covers it, as in Kurz's paper."""
    grid = [[whole_number(cell) for cell in row] for row in rows]
    width, height = len(grid[0]), len(grid)
    floor, squares = [0] * width, []
    for y, row in enumerate(grid):
        if len(row) != width:
            raise InvalidDissection(
                f"gap: row {y + 1} of the grid has {len(row)} cells, not {width}"
            )
    for y, row in enumerate(grid):
        for x, size in enumerate(row):
            if floor[x] > y:
                continue
            fits = 0 < size <= min(width - x, height - y) and max(floor[x : x + size]) <= y
            if not fits or any(set(line[x : x + size]) != {size} for line in grid[y : y + size]):
                raise InvalidDissection(
                    f"overlap: the {size} in row {y + 1}, column {x + 1} of the grid does not "
                    f"start a {size}x{size} block"
                )
            floor[x : x + size] = [y + size] * size
            squares.append((x, y, size))
            check_order(len(squares))
    return Dissection.from_squares(squares)


def from_corner_grid(rows: Sequence[Sequence[str]]) -> Dissection:
    """Only each square's top left cell holds its size."""
    sizes = [[whole_number(cell) for cell in row if cell] for row in rows]
    return fit([size for row in sizes for size in row], [], sum(sizes[0]))


def load_json(text: str) -> Any:
    try:
        return json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InvalidDissection(f"not valid JSON: {str(error)[:100]}") from None


def json_items(value: Any) -> Iterator[Any]:
    """Split a JSON value into the parts that are one dissection each."""
    if isinstance(value, dict) and isinstance(value.get("tilings"), list) and value["tilings"]:
        return (value | {"squares": squares} for squares in value["tilings"])
    if isinstance(value, list) and value:
        first = value[0]
        several = isinstance(first, str) or (isinstance(first, dict) and not _square(first))
        if several or (isinstance(first, list) and first and isinstance(first[0], list | dict)):
            return iter(value)
    return iter([value])


def from_json(value: Any) -> tuple[Dissection, str]:
    """The dissection and its caption."""
    if isinstance(value, str):
        return parse_line(value)
    if isinstance(value, list):
        return _from_list(value), ""
    if not isinstance(value, dict):
        raise InvalidDissection("expected a JSON object or list")
    caption = str(value.get("caption") or "")
    if isinstance(value.get("squares"), list):
        squares = [_square(square) or () for square in value["squares"]]
        return from_triples(squares, value.get("width"), value.get("height")), caption
    if isinstance(value.get("sizes"), list):
        header = Header(*(value.get(name) and coordinate(value[name]) for name in Header._fields))
        return fit([coordinate(size) for size in value["sizes"]], [header]), caption
    raise InvalidDissection('a JSON object needs a list of "squares" or of "sizes"')


def _from_list(value: list[Any]) -> Dissection:
    """Placed squares, a grid, or a code in square brackets: whichever tiles."""
    squares = [_square(item) or () for item in value]
    rows = [[str(cell) for cell in item] for item in value if isinstance(item, list)]
    if len(rows) == len(value) > 1 and all(rows) and is_grid_row(rows[0]):
        with suppress(InvalidDissection):
            return from_grid(rows)
    if all(squares):
        try:
            return from_triples(squares)
        except InvalidDissection:
            if not rows or any("0" in row for row in rows):
                raise
    return parse_line(json.dumps(value))[0]


def _square(item: Any) -> Sequence[Any] | None:
    if isinstance(item, dict):
        keys = {str(key).lower(): value for key, value in item.items()}
        found = [
            [keys[name] for name in names if name in keys] for names in SQUARE_COLUMNS.values()
        ]
        return [values[0] for values in found] if all(found) else None
    return item if isinstance(item, list) and len(item) == 3 else None
