"""Whole files of dissections: tell what kind a file is from its first lines, then read it."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import chain, groupby, islice

from kirchhoff.dissection import Dissection
from kirchhoff.errors import InvalidDissection
from kirchhoff.reading import placed
from kirchhoff.reading.codes import parse_line
from kirchhoff.reading.text import Line, Source, cells, columns, lines, source_name

# A document that is one dissection is held in memory, up to this many characters.
LONGEST_DOCUMENT = 64_000_000
# A file's kind shows within this many lines, titles included.
_LOOK_AHEAD = 12
_CODE_COLUMNS = {"order": ["order"], "width": ["width"], "height": ["height"], "sizes": ["sizes"]}
# What `squared minimal` prints around its tilings.
_COMMENTARY = re.compile(r"(sizes: \d+\^|proof: |total: \d+ optimal|\d+x\d+: \d[\d,]* squares?\b)")

# A line number, and how to read what starts there.
Item = tuple[int, Callable[[], tuple[Dissection, str]]]


@dataclass(frozen=True)
class Entry:
    """What one input gave: a dissection as it was written, or the cause of its being invalid."""

    line: int
    dissection: Dissection | None
    caption: str = ""
    error: str = ""


def read(source: Source) -> Iterator[Entry]:
    """Yield an entry for each dissection in a file: a path, ``"-"``, or an open binary file.

    An invalid one is reported in its entry, and reading goes on. See docs/formats.md.
    """
    empty = True
    for number, reader in _items(lines(source)):
        empty = False
        try:
            yield Entry(number, *reader())
        except InvalidDissection as error:
            yield Entry(number, None, error=str(error))
    if empty:
        raise InvalidDissection(f"{source_name(source)} holds no dissection")


def read_valid(source: Source) -> Iterator[tuple[int, Dissection, str]]:
    """Yield line, canonical form and caption, and stop with an error at the first invalid input."""
    for entry in read(source):
        if entry.dissection is None:
            raise InvalidDissection(f"{source_name(source)}, line {entry.line}: {entry.error}")
        yield entry.line, entry.dissection.canonical(), entry.caption


def _items(rest: Iterator[Line]) -> Iterator[Item]:
    head = list(islice(rest, _LOOK_AHEAD))
    if any(placed.VARIABLE.search(text) for _, text in head):
        return _one(head[0][0], lambda: placed.from_variables(_gather(chain(head, rest))))
    while head:
        names = cells(head[0][1][:1000])
        if places := columns(names, _CODE_COLUMNS):
            return _code_table(names, places, chain(head[1:], rest))
        if places := columns(names, placed.SQUARE_COLUMNS):
            return _square_table(names, places, chain(head[1:], rest))
        if not _is_title(head[0][1]):
            break
        head = [*head[1:], *islice(rest, 1)]
    if not head:
        return iter([])
    (number, first), everything = head[0], chain(head, rest)
    opens = first.lstrip()
    if opens[0] in "[{" and sum(map(opens.count, "[{")) > sum(map(opens.count, "]}")):
        return _json_document(number, everything)
    if len(head) > 1 and (reader := _grid_reader([text for _, text in head])):
        return _one(number, lambda: reader([cells(text) for _, text in _gather(everything)]))
    return (item for line in everything for item in _line(*line))


def _is_title(text: str) -> bool:
    """Words or a rule, with no more numbers in a row than a date has. A code is never skipped."""
    if re.search(r'^\W*[(\[{]\s*[\d"]|[\[{]\s*("|$)|\(\d+[,; ]+\d+\)', text):
        return False
    in_a_row = re.search(r"(\b\d+(\.0+)?[\s,;:|\"'()\[\]{}]+){3}\d", text)
    return not in_a_row and bool(re.search(r"[^\W\d]|^[-=_+*| :]+$|^\d+([-/.]\d+){2}$", text))


def _one(number: int, reader: Callable[[], Dissection]) -> Iterator[Item]:
    yield number, lambda: (reader(), "")


def _gather(document: Iterator[Line]) -> list[Line]:
    found, size = [], 0
    for line in document:
        found.append(line)
        size += len(line[1]) + 16
        if size > LONGEST_DOCUMENT:
            raise InvalidDissection(f"one dissection takes over {LONGEST_DOCUMENT:,} characters")
    return found


def _line(number: int, text: str) -> Iterator[Item]:
    text = text.strip()
    if _COMMENTARY.match(text):
        return
    if text.startswith("[") or re.match(r'\{\s*"', text):
        try:
            value = placed.load_json(text.removesuffix(","))
        except InvalidDissection:
            yield number, partial(placed.load_json if '"' in text else parse_line, text)
        else:
            yield from ((number, partial(placed.from_json, v)) for v in placed.json_items(value))
    else:
        yield number, partial(parse_line, text.removeprefix("tiling:"))


def _json_document(number: int, document: Iterator[Line]) -> Iterator[Item]:
    """One value over several lines. If it is no such thing, the lines are codes, the first cut."""
    held = _gather(document)
    text = "\n" * (number - 1) + "\n".join(text for _, text in held)
    try:
        value = placed.load_json(text)
    except InvalidDissection:
        if not re.search(r"[\]}]$", held[-1][1]) or sum(map(text.count, "[{")) == sum(
            map(text.count, "]}")
        ):
            return iter([(number, partial(placed.load_json if '"' in text else parse_line, text))])
        return (item for line in held for item in _line(*line))
    return ((number, partial(placed.from_json, item)) for item in placed.json_items(value))


def _grid_reader(head: list[str]) -> Callable[[list[list[str]]], Dissection] | None:
    """How to read rows of bare numbers that are one dissection. None if each row is a code."""
    first = head[0]
    if re.search(r"[(\[{]", first):
        return None
    row, following, *rest = map(cells, head)
    if "|" in first and re.search(r"\|\s*\|", first):
        return placed.from_corner_grid
    if len(row) == len(following) == 3 or (row[:2] == ["0", "0"] and len(row) == 3):
        return _grid_or_triples
    if len(row) == len(following) and placed.is_grid_row(row):
        # Four ones are also the tablecode of order 1, so another row has to settle it.
        others = [other for other in (row, following, *rest) if other != ["1"] * 4]
        return placed.from_grid if others and len(others[0]) == len(row) else None
    return None


def _grid_or_triples(rows: list[list[str]]) -> Dissection:
    with suppress(InvalidDissection):
        return placed.from_grid(rows)
    return placed.from_triples(rows)


def _code_table(names: list[str], places: list[int], rows: Iterator[Line]) -> Iterator[Item]:
    """Our own CSV."""
    caption = columns(names, {"caption": ["caption"]}) or []

    def read_row(row: list[str]) -> tuple[Dissection, str]:
        if len(row) <= max(places):
            raise InvalidDissection("the row has fewer cells than the header")
        order, width, height, sizes = (row[place] for place in places)
        value = {"order": order, "width": width, "height": height}
        found, _ = placed.from_json(value | {"sizes": re.findall(r"[^\s,\[\]]+", sizes)})
        return found, "".join(row[place] for place in caption if place < len(row))

    for number, text in rows:
        if (row := cells(text)) != names:
            yield number, partial(read_row, row)


def _square_table(names: list[str], places: list[int], rows: Iterator[Line]) -> Iterator[Item]:
    """Placed squares under a header. A column named ``tiling`` may tell several apart."""
    group = columns(names, {"tiling": ["tiling", "solution", "dissection"]}) or []

    def read_group(found: list[tuple[int, list[str]]]) -> tuple[Dissection, str]:
        for number, row in found:
            if len(row) <= max(places):
                raise InvalidDissection(f"line {number} has fewer cells than the header")
        return placed.from_triples([[row[place] for place in places] for _, row in found]), ""

    table = ((number, row) for number, text in _gather(rows) if (row := cells(text)) != names)
    for _, members in groupby(table, lambda item: [item[1][at : at + 1] for at in group]):
        found = list(members)
        yield found[0][0], partial(read_group, found)
