"""Grids with a cell for each unit. A cell holds its square's size, or its square's label.

Cells are parted by separators, or are one character each. A blank line or heading parts two grids.
"""

import re
from collections import Counter
from collections.abc import Sequence
from functools import partial
from itertools import groupby, pairwise

from kirchhoff.dissection import Dissection
from kirchhoff.errors import InvalidDissection
from kirchhoff.reading.cells import (
    WHOLE,
    cells,
    check_order,
    is_heading,
    is_mistyped,
    is_rule,
    whole_number,
)
from kirchhoff.reading.dissections.codes import parse_line
from kirchhoff.reading.dissections.fitting import fit
from kirchhoff.reading.dissections.items import Entry, attempt, only_reading
from kirchhoff.reading.dissections.placed import check_lead, numbers_in
from kirchhoff.reading.text import Document, Line

FORMATS = ("size-grid", "label-grid")
Grid = Sequence[Sequence[str]]
_SIDES = re.compile(r"\d{1,5}(?:[ ,x\u00d7]+\d{1,5}){0,2}")


def row_of(text: str) -> list[str]:
    row = [whole[1] if (whole := WHOLE.fullmatch(cell)) else cell for cell in cells(text)]
    return list(text) if len(row) == 1 and row[0].isalnum() and text.isalnum() else row


def _is_row(text: str) -> bool:
    row = row_of(text)
    return all(re.fullmatch(r"\d{0,9}|\w{1,2}|[A-Za-z]\d\d", cell) for cell in row) and any(row)


def is_packed_left(text: str) -> bool:
    """Whether a row of corner sizes has lost its empty cells to its end, as pasted tables do."""
    return bool(re.fullmatch(r"[\d |]*\d *\| *\|[ |]*", text))


def _is_size_row(row: Sequence[str]) -> bool:
    """Each size comes in runs as long as a multiple of itself."""
    runs = [(cell, len(list(run))) for cell, run in groupby(row)]
    return all(re.fullmatch(r"[1-9]\d{0,8}", c, re.ASCII) and n % int(c) == 0 for c, n in runs)


def is_shaped(texts: Sequence[str]) -> bool:
    """Whether a file's first lines that say something, headings included, look like a grid."""
    if any(re.search(r"[(\[{]", text) and not is_heading(text) for text in texts):
        return False
    rows = [row_of(text) for text in texts if _is_row(text)]
    if sum("" in row[1:] for row in rows) > 1 and not any(map(_is_tablecode, texts)):
        return True
    if _has_size_rows([row_of(text) for text in texts if not is_heading(text)]):
        return True
    pairs = [(one, other) for one, other in pairwise(rows) if len(one) == len(other)]
    if not pairs or (2 * sum(map(_is_tablecode, texts)) > len(rows) > 0 and _all_codes(texts)):
        return False
    if not all(cell.isdigit() for pair in pairs for row in pair for cell in row if cell):
        numeric = [t for t in texts if re.fullmatch(r"[\d\W]+", t) and not _SIDES.fullmatch(t)]
        if len(numeric) > len(pairs) + 1 or any(map(_is_tablecode, numeric)):
            return False
    cells_alike = sum(a == b for one, other in pairs for a, b in zip(one, other, strict=True))
    alike = 3 * cells_alike >= sum(len(one) for one, _ in pairs)
    width = len(pairs[0][0])
    if _is_size_row(pairs[0][0]) and _is_size_row(pairs[0][1]) and width != 3:
        return True
    holds = any(attempt(0, reader, rows).dissection for reader in (from_sizes, from_labels))
    return holds or (alike and not _all_codes(texts))


def _has_size_rows(rows: Grid) -> bool:
    """Whether rows that may each pass for a code are a grid of sizes, perhaps with one bad cell."""
    odd = [row for row in rows if not _is_size_row(row)]
    if all(cell == "1" for row in rows if row not in odd for cell in row):
        return False
    if len(odd) == 1 and sum(not cell.isdigit() for cell in odd[0]) == 1:
        return len({len(row) for row in rows}) == 1
    return not odd and any(one == other and set(one) != {"1"} for one, other in pairwise(rows))


def _is_tablecode(text: str) -> bool:
    row = re.findall(r"\d+", text)
    if len(row) < 4 or row[0] != str(len(row) - 3) or text.isalnum():
        return False
    found = attempt(0, parse_line, text).dissection
    return found is not None and found.order == len(row) - 3


def _all_codes(texts: Sequence[str]) -> bool:
    data = [text for text in texts if not is_heading(text)]
    return all(not t.isalnum() and attempt(0, parse_line, t).dissection for t in data) and bool(
        data
    )


def read(document: Document, lines: Sequence[Line], forced: str | None) -> list[Entry]:
    """If the parts are not all grids but the whole is, its blank lines are only spacing."""
    names: list[str] = []

    def entry(block: Sequence[Line]) -> Entry:
        return attempt(block[0].number, _grid, block, forced, names)

    blocks = _blocks(document, lines)
    found = [entry(block) for block in blocks]
    if len(blocks) > 1 and not _all_grids(blocks, found):
        apart, names = names, []
        whole = entry([line for block in blocks for line in block])
        if whole.dissection or all(len(block) == 1 for block in blocks):
            found = [whole]
        else:
            names = apart
    kinds = {"size-grid": "sizes", "label-grid": "labels"}
    document.format = "a grid of " + (" and ".join(sorted({kinds[n] for n in names})) or "cells")
    return found


def _all_grids(blocks: list[list[Line]], found: list[Entry]) -> bool:
    """A part that is a grid in two ways is still one."""
    hold = all(entry.dissection or entry.error.startswith("ambiguous") for entry in found)
    return hold and any(len(block) > 1 for block in blocks)


def _blocks(document: Document, lines: Sequence[Line]) -> list[list[Line]]:
    rows = [row_of(line.text) for line in lines if line.text and _is_row(line.text)]
    widths = Counter(map(len, rows))
    lettered = 2 * sum(not "".join(row).isdigit() for row in rows) > len(rows)
    blocks: list[list[Line]] = [[]]
    for line in lines:
        row = row_of(line.text)
        if not document.says_something(line):
            blocks += [] if line.text else [[]]
        elif is_rule(line.text):
            document.skip("heading")
        elif _is_title(line.text, lettered, widths[len(row)] > 1):
            document.skip("heading")
            blocks.append([])
        else:
            blocks[-1].append(line)
    return list(filter(None, blocks))


def _is_title(text: str, lettered: bool, usual_width: bool) -> bool:
    """Among letters, a row can look like a word."""
    if not is_heading(text) or (usual_width and is_mistyped(cells(text), len(row_of(text)))):
        return False
    if not _is_row(text):
        worded = text.endswith(":") or (text[:1].isupper() and text[1:2].islower())
        return worded or not lettered or (len(row_of(text)) > 1 and not usual_width)
    return not usual_width and (not lettered or (text.istitle() and len(set(text)) > 3))


def _grid(block: Sequence[Line], forced: str | None, names: list[str]) -> Dissection:
    lead: list[str] = []
    rows = [row_of(line.text) for line in block]
    if not all(rows):
        raise InvalidDissection("a row of the grid is empty")
    if len(rows) > 2 and _SIDES.fullmatch(block[0].text) and _is_lead(block[0].text, rows[1:]):
        lead, rows = numbers_in(block[0].text), rows[1:]
    while all(len(row) > 1 and not row[0] for row in rows):
        rows = [row[1:] for row in rows]
    if any("" in row for row in rows) or is_packed_left(block[0].text):
        readings = {"size-grid": partial(from_corners, rows)}
    else:
        readings = {
            "size-grid": partial(from_sizes, rows),
            "label-grid": partial(from_labels, rows),
        }
        if forced:
            readings = {forced: readings[forced]}
        elif _are_sizes(rows):
            del readings["label-grid"]
        elif not _is_size_row(rows[0]):
            readings = dict(reversed(readings.items()))
    name, found = only_reading(readings)
    names.append(name)
    return check_lead(lead, found)


def _are_sizes(rows: Grid) -> bool:
    """Numbers that hold as sizes are taken for labels too only if they count up as they come."""
    met = list(dict.fromkeys(cell for row in rows for cell in row))
    counting = len(met) > 1 and met == [str(number + 1) for number in range(len(met))]
    holds = (len(met) == 1 and met[0].isdigit()) or attempt(0, from_sizes, rows).dissection
    return bool(holds) and not counting


def _is_lead(text: str, rows: Grid) -> bool:
    """A count or the sides, above rows that it cannot be one of."""
    packed_row = text.isdigit() and len(rows[0]) > 2 < len(text)
    return len(row_of(text)) != len(rows[0]) and not packed_row


def _check_widths(rows: Grid) -> None:
    for y, row in enumerate(rows):
        if len(row) != len(rows[0]):
            raise InvalidDissection(
                f"gap: row {y + 1} of the grid has {len(row)} cells, not {len(rows[0])}"
            )


def from_sizes(rows: Grid) -> Dissection:
    """Every cell holds the size of the square that covers it, as in Kurz's paper."""
    _check_widths(rows)
    grid = [[whole_number(cell) for cell in row] for row in rows]
    width, height = len(grid[0]), len(grid)
    floor, squares = [0] * width, []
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


def from_labels(rows: Grid) -> Dissection:
    """Each patch of equal cells is a square. Letters may repeat apart, as colours do.

    Any table of different numbers would pass as unit squares, so numbers must count the squares.
    """
    _check_widths(rows)
    width, height = len(rows[0]), len(rows)
    floor, squares, labels = [0] * width, [], []
    for y, row in enumerate(rows):
        for x, label in enumerate(row):
            if floor[x] > y:
                continue
            size = next((k for k in range(width - x) if row[x + k] != label), width - x)
            block = [line[x : x + size] for line in rows[y : y + size]]
            around = [cell for line in rows[y + size : y + size + 1] for cell in line[x : x + size]]
            around += [
                line[at]
                for line in rows[y : y + size]
                for at in (x - 1, x + size)
                if 0 <= at < width
            ]
            whole = y + size <= height and all(set(line) == {label} for line in block)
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
