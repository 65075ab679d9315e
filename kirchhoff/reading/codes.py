"""One line's code, in any of the field's spellings.

The sizes are the longest run of whole numbers on the line, and they alone fix the tiling, given a
width. Brackets only suggest that width. A header is checked against the tiling, never believed.
"""

import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from itertools import accumulate
from typing import NamedTuple

from kirchhoff.dissection import Dissection
from kirchhoff.errors import InvalidDissection
from kirchhoff.reading.text import LONGEST_LINE

MOST_SQUARES, MOST_DIGITS = 20_000, 4000

_TOKEN = re.compile(r"""[(\[{]|[)\]}]|[^\s,;:|"'(\[{)\]}]+""")
_WHOLE = re.compile(r"\+?(\d+)(?:\.0*)?", re.ASCII)
_NOT_WHOLE = re.compile(r"[-+\u2212]?\d*[./]?\d+(?:[eE][-+]?\d+)?", re.ASCII)
# The end of what precedes the sizes: an order, then an id such as 175a or 304x274B.
_ID = re.compile(
    r"(?:(?<![\w.])(\d+)\W+)?(?<![\w.])(\d+)(?: ?[x\u00d7] ?(\d+)[A-Za-z]{0,3}|[A-Za-z]{1,2})\W*$",
    re.ASCII,
)


class Header(NamedTuple):
    order: int | None = None
    width: int | None = None
    height: int | None = None


def parse(code: str) -> Dissection:
    """Read a Bouwkamp code or a tablecode, with or without a header, id or caption.

    >>> parse("{{3,2,2},{1,1,2},{4,1},{3}}").canonical().tablecode
    '9 7 7 4 3 1 2 3 1 1 2 2'
    """
    return parse_line(code)[0]


def whole_number(text: str) -> int:
    if not (found := _WHOLE.fullmatch(text)):
        raise InvalidDissection(f"{text[:40]!r} is not a positive whole number")
    if re.fullmatch(r"\d{1,3}\.000", text):
        raise InvalidDissection(f"{text!r} is ambiguous: write {found[1]} or {found[1]}000")
    if len(found[1]) > MOST_DIGITS:
        raise InvalidDissection(f"a number has more than {MOST_DIGITS:,} digits")
    return int(found[1])


def check_order(squares: int) -> None:
    if squares > MOST_SQUARES:
        raise InvalidDissection(f"more than {MOST_SQUARES:,} squares, which is the limit")


def parse_line(line: str) -> tuple[Dissection, str]:
    """The dissection and its caption."""
    if len(line) > LONGEST_LINE:
        raise InvalidDissection(f"longer than {LONGEST_LINE:,} characters")
    code, *marked = re.split(r"[*#]", line, maxsplit=1)
    tokens = _longest_run(code)
    if not tokens:
        raise InvalidDissection(f"no code in {line[:40]!r}")
    words = [token[0] for token in tokens]
    opening = next((i for i, word in enumerate(words) if word in "([{"), 0)
    closings = [i for i, word in enumerate(words) if word in ")]}" and i > opening]
    end = len(words)
    # Numbers after the last bracket start a caption, unless nothing else follows them.
    if closings and re.search(r"\w", code[tokens[-1].end() :]):
        end = closings[-1] + 1
    lead, sizes = _numbers(words[:opening]), _numbers(words[opening:end])
    check_order(len(sizes) - 3)
    first_run = sum(_numbers(words[opening : closings[0]])) if closings else None
    before, after = code[: tokens[0].start()], code[tokens[end - 1].end() :]
    headers, before = _headers(before, lead)
    if not (headers or lead) and _opens_with_header(sizes, first_run):
        headers, sizes, first_run = [Header(*sizes[:3])], sizes[3:], None
    elif len(lead) > 3:
        headers, sizes = [Header(*lead[:3])], lead[3:] + sizes
    parts = [
        part.strip(' \t"') for part in (before.rstrip(' \t:,;"'), after.lstrip(' .:,;"'), *marked)
    ]
    return fit(sizes, headers, first_run), " ".join(filter(None, parts))


def _longest_run(code: str) -> list[re.Match[str]]:
    """Of numbers and brackets. A number that is not whole belongs to it, and is refused later."""
    runs: list[list[re.Match[str]]] = [[]]
    for token in _TOKEN.finditer(code):
        word = unicodedata.normalize("NFKC", token[0])
        if word in "([{)]}" or _WHOLE.fullmatch(word) or _NOT_WHOLE.fullmatch(word[:100]):
            runs[-1].append(token)
            check_order(len(runs[-1]) // 4)
        elif runs[-1] and word != ".":
            runs.append([])
    best = max(runs, key=lambda run: sum(token[0] not in "([{)]}" for token in run))
    while best and best[-1][0] in "([{":
        best.pop()
    while best and best[0][0] in ")]}":
        best.pop(0)
    return best if any(token[0] not in "([{)]}" for token in best) else []


def _numbers(words: Sequence[str]) -> list[int]:
    return [whole_number(unicodedata.normalize("NFKC", w)) for w in words if w not in "([{)]}"]


def _headers(before: str, lead: list[int]) -> tuple[list[Header], str]:
    """The ways to read what precedes the sizes, and the words that are left for a caption."""
    if len(lead) >= 3:
        return [Header(*lead[:3])], before
    tail = before[-3 * MOST_DIGITS :] + " ".join(map(str, lead))
    if not lead and (found := _ID.search(tail)):
        order, width, height = (group and whole_number(group) for group in found.groups())
        rest = re.sub(r"(?i)\border\W*$", "", before[: len(before) - len(found[0])])
        return [Header(order or None, width or None, height or width or None)], rest
    if len(lead) == 1 and (found := _ID.search(tail)):
        return _headers(tail, [])
    if len(lead) == 2:
        return [Header(None, *lead), Header(lead[0], lead[1], lead[1])], before
    if lead and re.search(r"[^\W\d]", before):
        # A lone number after words may be a year.
        return [Header()], f"{before}{lead[0]}"
    return [Header(None, lead[0], lead[0]), Header(lead[0])] if lead else [], before


def _opens_with_header(numbers: list[int], first_run: int | None) -> bool:
    if len(numbers) < 4 or (first_run and first_run in (t.width for t in _tilings(numbers))):
        return False
    order, width, height, *sizes = numbers
    fills = width * height == sum(size * size for size in sizes)
    if fills or (order == len(sizes) and min(width, height) >= max(sizes)):
        return True
    # A header that is wrong in two ways is still no square's size, if nothing tiles with it.
    return min(width, height) > max(sizes) and not _tilings(numbers)


def fit(sizes: list[int], headers: list[Header], first_run: int | None = None) -> Dissection:
    """The tiling that the sizes make, if some reading of the header agrees with it."""
    check_order(len(sizes))
    if not sizes or min(sizes) < 1:
        raise InvalidDissection("sizes must be positive")
    area = sum(size * size for size in sizes)
    for order, width, height in headers:
        if width and height and width * height == area and order in (None, len(sizes)):
            for sides in ((width, height), (height, width)):
                with suppress(InvalidDissection):
                    return Dissection(*sides, sizes)
    found = _tilings(sizes)
    found = [tiling for tiling in found if tiling.width == first_run] or found
    if not found:
        # Lay the squares out in the likeliest rectangle, to say where they go wrong.
        _, width, height = headers[0] if headers else Header()
        width = width or first_run
        if not width:
            raise InvalidDissection("these sizes leave a gap or overlap in any rectangle")
        return Dissection(width, height or sum(sizes) + 1, sizes)
    if headers and not any(h.width is None and h.order in (None, len(sizes)) for h in headers):
        said = " ".join(str(number) for number in headers[0] if number is not None)
        raise InvalidDissection(
            f"wrong header: it says {said}, but these are {len(sizes)} squares that tile "
            f"{found[0].width}x{found[0].height}"
        )
    if len({tiling.canonical() for tiling in found}) > 1:
        options = " and ".join(f"{tiling.width}x{tiling.height}" for tiling in found[:2])
        raise InvalidDissection(f"ambiguous: these sizes tile both {options}; add a header")
    return found[0]


def _tilings(sizes: list[int]) -> list[Dissection]:
    """The top row is some first few of the sizes."""
    area, found = sum(size * size for size in sizes), []
    for width in accumulate(sizes):
        if width and area % width == 0:
            with suppress(InvalidDissection):
                found.append(Dissection(width, area // width, sizes))
    return found
