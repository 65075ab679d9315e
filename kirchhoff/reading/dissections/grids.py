"""Grids with a cell for each unit. A cell holds its square's size, or its square's label.

Cells are parted by separators, or are one character each. A blank line or heading parts two grids.
"""

import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache, partial
from itertools import chain, groupby

from kirchhoff.dissection import Dissection
from kirchhoff.errors import InvalidDissection
from kirchhoff.reading.cells import (
    WHOLE,
    cells,
    check_order,
    is_heading,
    is_mistyped,
    is_rule,
    most,
    whole_number,
)
from kirchhoff.reading.dissections.fitting import fit
from kirchhoff.reading.dissections.items import Entry, attempt, is_understood, only_reading
from kirchhoff.reading.dissections.misses import grid_is_near
from kirchhoff.reading.dissections.placed import check_lead, numbers_in
from kirchhoff.reading.text import Document, Line

Grid = Sequence[Sequence[str]]
SIDES = re.compile(r"\d{1,5}(?:[ ,x\u00d7]+\d{1,5}){0,2}")
_CELL = re.compile(r"\d{0,9}|\w{1,2}|[A-Za-z]\d\d")


@lru_cache(maxsize=16)
def row_of(text: str) -> list[str]:
    """A square spans several rows, so most lines repeat the one before."""
    row = cells(text)
    if "." in text or "+" in text:
        row = [whole[1] if (whole := WHOLE.fullmatch(cell)) else cell for cell in row]
    return list(text) if len(row) == 1 and row[0].isalnum() and text.isalnum() else row


def is_row(text: str) -> bool:
    return all(map(_CELL.fullmatch, set(row := row_of(text)))) and any(row)


def is_packed_left(text: str) -> bool:
    """Whether a row of corner sizes has lost its empty cells to its end, as pasted tables do."""
    return bool(re.fullmatch(r"[\d |]*\d *\| *\|[ |]*", text))


def is_size_row(row: Sequence[str]) -> bool:
    """Each size comes in runs as long as a multiple of itself."""
    runs = [(cell, len(list(run))) for cell, run in groupby(row)]
    return all(re.fullmatch(r"[1-9]\d{0,8}", c, re.ASCII) and n % int(c) == 0 for c, n in runs)


def is_size_text(text: str) -> bool:
    return is_size_row(row_of(text))


def fits(texts: Sequence[str]) -> bool:
    """Repeats of `1 1 1 1` are tablecodes."""
    rows = [text for text in texts if is_row(text)]
    is_bracketed = any(re.search(r"[(\[{]", text) for text in texts if not is_heading(text))
    return len(rows) > 1 and not is_bracketed and any(row_of(t) != ["1"] * 4 for t in rows)


def read(document: Document) -> list[Entry]:
    """If the parts are not all grids but the whole is, its blank lines are only spacing."""
    names: list[str] = []

    def entry(block: Sequence[Line]) -> Entry:
        is_near = partial(_is_near, [row_of(line.text) for line in block])
        return attempt(block[0].number, _grid, block, document.forced, names, is_near=is_near)

    blocks = _blocks(document, document.whole())
    found = [entry(block) for block in blocks]
    are_lines = all(len(block) == 1 for block in blocks)
    if len(blocks) > 1 and (are_lines or not all(map(is_understood, found))):
        apart, names = names, []
        if (whole := entry(list(chain(*blocks)))).dissection or are_lines:
            found = [whole]
        else:
            names = apart
    kinds = {"size-grid": "sizes", "label-grid": "labels"}
    document.format = "a grid of " + (" and ".join(sorted({kinds[n] for n in names})) or "cells")
    return found


def _is_near(rows: Grid) -> bool:
    """Unless its letters are small sizes, which is read only when asked for."""
    is_lettered = attempt(0, from_sizes, rows, 1).dissection
    return not is_lettered and most(map(_CELL.fullmatch, chain(*rows))) and grid_is_near(rows)


def _blocks(document: Document, lines: Sequence[Line]) -> list[list[Line]]:
    widths, letters = Counter[int](), 0
    for text, count in Counter(line.text for line in lines).items():
        if text and is_row(text):
            widths[len(row_of(text))] += count
            letters += count * (not "".join(row_of(text)).isdigit())
    lettered, before = 2 * letters > widths.total(), None
    blocks: list[list[Line]] = [[]]
    for line in lines:
        if line.text == before:
            blocks[-1].append(line)
        elif not document.says_something(line):
            blocks += [] if line.text else [[]]
        elif is_rule(line.text):
            document.skip("heading")
        elif _is_title(line.text, lettered, widths[len(row_of(line.text))] > 1):
            document.skip("heading")
            blocks.append([])
        else:
            blocks[-1].append(line)
        before = blocks[-1][-1].text if blocks[-1] else None
    return list(filter(None, blocks))


def _is_title(text: str, lettered: bool, usual_width: bool) -> bool:
    """Among letters, a row can look like a word."""
    if not re.search(r"[^\W\d]", text) or not is_heading(text):
        return False
    if usual_width and is_mistyped(cells(text), len(row_of(text))):
        return False
    if not is_row(text):
        worded = text.endswith(":") or (text[:1].isupper() and text[1:2].islower())
        return worded or not lettered or (len(row_of(text)) > 1 and not usual_width)
    return not usual_width and (
        not lettered or text == "or" or (text.istitle() and len(set(text)) > 3)
    )


def _grid(block: Sequence[Line], forced: str | None, names: list[str]) -> Dissection:
    lead: list[str] = []
    rows = [row_of(line.text) for line in block]
    _check_filled(rows)
    if len(rows) > 2 and SIDES.fullmatch(block[0].text) and _is_lead(block[0].text, rows[1:]):
        lead, rows = numbers_in(block[0].text), rows[1:]
    while all(len(row) > 1 and not row[0] for row in rows):
        rows = [row[1:] for row in rows]
    as_sizes, as_labels = partial(from_sizes, rows), partial(from_labels, rows)
    if any("" in row for row in rows) or is_packed_left(block[0].text):
        readings = {"size-grid": partial(from_corners, rows)}
    elif forced == "size-grid":
        is_small = attempt(0, from_sizes, rows, 1).dissection
        readings = {forced: partial(as_sizes, 1 if is_small else 10)}
    elif forced:
        readings = {forced: as_labels}
    elif held := _only_as_sizes(rows):
        names.append("size-grid")
        return check_lead(lead, held)
    elif is_size_row(rows[0]):
        readings = {"size-grid": as_sizes, "label-grid": as_labels}
    else:
        readings = {"label-grid": as_labels, "size-grid": as_sizes}
    if not forced and len({*chain(*rows)}) == 1 and rows[0][0].isdigit():
        readings.pop("label-grid", None)
    name, found = only_reading(readings)
    names.append(name)
    return check_lead(lead, found)


def _only_as_sizes(rows: Grid) -> Dissection | None:
    """Numbers that hold as sizes are taken for labels too only if they count up as they come."""
    found = attempt(0, from_sizes, rows).dissection
    met = list(dict.fromkeys(found.sizes)) if found else []
    is_counting = len(met) > 1 and met == list(range(1, len(met) + 1))
    return None if is_counting or all(map(str.isalpha, chain(*rows))) else found


def _is_lead(text: str, rows: Grid) -> bool:
    """A count or the sides, above rows that it cannot be one of."""
    packed_row = text.isdigit() and len(rows[0]) > 2 < len(text)
    return len(row_of(text)) != len(rows[0]) and not packed_row


def _check_filled(rows: Grid) -> None:
    if not (rows and all(rows)):
        raise InvalidDissection("a row of the grid is empty")


def _check_widths(rows: Grid) -> None:
    _check_filled(rows)
    for y, row in enumerate(rows):
        if len(row) != len(rows[0]):
            raise InvalidDissection(
                f"gap: row {y + 1} of the grid has {len(row)} cells, not {len(rows[0])}"
            )


def from_sizes(rows: Grid, a: int = 10) -> Dissection:
    """Every cell holds the size of its square, as in Kurz's paper. A stands for ``a``."""
    _check_widths(rows)
    width, height = len(rows[0]), len(rows)
    floor, squares = [0] * width, []
    while (y := min(floor)) < height:
        cell = rows[y][x := floor.index(y)]
        is_letter = len(cell) == 1 and cell.isascii() and cell.isalpha()
        size = ord(cell.upper()) - ord("A") + a if is_letter else whole_number(cell)
        fits = 0 < size <= min(width - x, height - y) and max(floor[x : x + size]) <= y
        run = [cell] * size if fits else []
        odd = (line[x : x + size] for line in rows[y : y + size] if line[x : x + size] != run)
        if not fits or any(whole_number(c) != size for part in odd for c in part if c != cell):
            raise InvalidDissection(
                f"overlap: the {cell!r} in row {y + 1}, column {x + 1} of the grid does not "
                f"start a {size}x{size} block"
            )
        floor[x : x + size] = [y + size] * size
        squares.append((x, y, size))
        check_order(len(squares))
    return Dissection.from_squares(squares)


def from_labels(rows: Grid) -> Dissection:
    """Each patch of equal cells is a square. Letters may repeat apart, as colours do.

    Any table of different numbers would pass as unit squares, so numbers must count the squares.
    """
    _check_widths(rows)
    width, height = len(rows[0]), len(rows)
    floor, squares, labels = [0] * width, [], []
    while (y := min(floor)) < height:
        label = rows[y][x := floor.index(y)]
        size = next((k for k in range(width - x) if rows[y][x + k] != label), width - x)
        block, sides = rows[y : y + size], [at for at in (x - 1, x + size) if 0 <= at < width]
        around = [*chain(*(line[x : x + size] for line in rows[y + size : y + size + 1]))]
        around += [line[at] for line in block for at in sides]
        whole = len(block) == size and all(line[x : x + size] == [label] * size for line in block)
        if not whole or label in around or not label.isalnum():
            raise InvalidDissection(
                f"the cells labelled {label[:20]!r} from row {y + 1}, column {x + 1} of the "
                "grid are not a square"
            )
        floor[x : x + size] = [y + size] * size
        squares.append((x, y, size))
        labels.append(label)
        check_order(len(squares))
    if all(label.isdecimal() for label in labels):
        numbers = sorted(map(int, labels))
        if numbers[0] > 1 or numbers != list(range(numbers[0], numbers[0] + len(numbers))):
            raise InvalidDissection("the grid's numbers are neither sizes nor one for each square")
    elif any(label.isdecimal() and count > 1 for label, count in Counter(labels).items()):
        stray = next(label for label in labels if not label.isdecimal())
        raise InvalidDissection(f"{stray[:20]!r} is no size, and as labels the numbers repeat")
    elif len(squares) == width * height and len(set(labels)) < len(labels):
        raise InvalidDissection("these letters are no grid: they repeat, but form no blocks")
    return Dissection.from_squares(squares)


def from_corners(rows: Grid) -> Dissection:
    """Only each square's top left cell holds its size. Rows with no corner may be left out."""
    placed = [(x, whole_number(cell)) for row in rows for x, cell in enumerate(row) if cell]
    top = sum(whole_number(cell) for cell in rows[0] if cell)
    empty = sum(row.count("") for row in rows)
    try:
        found = fit([size for _, size in placed], [], top)
    except InvalidDissection:
        if empty != 1:
            raise
        y, x = next((y, row.index("") + 1) for y, row in enumerate(rows, 1) if "" in row)
        raise InvalidDissection(f"gap: row {y}, column {x} of the grid is empty") from None
    if empty and [square.x for square in found.squares] != [x for x, _ in placed]:
        raise InvalidDissection("the grid has empty cells, and its sizes are not at their corners")
    return found
