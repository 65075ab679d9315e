"""Test someone else's minimal counts, from a CSV file or an OEIS b-file."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from math import isqrt
from typing import Literal, NamedTuple, Unpack

from enumerate.minimal.api import Limits, Method, minimal_tiling
from enumerate.minimal.problem import Problem
from enumerate.minimal.tables import LONGEST, Entry, Kind, MinimalTable, minimal_table
from kirchhoff.dissection import Dissection
from kirchhoff.errors import InvalidDissection, SquaredError
from kirchhoff.reading.codes import whole_number
from kirchhoff.reading.text import COMMENTS, Source, cells, columns, lines, source_name

# From this many claims on, one table is quicker than a question for each.
MANY = 50
_SEQUENCES: dict[str, Kind] = {"018835": "s", "005670": "quilt", "219158": "rectangle"}
_DATA = re.compile(r"[-+]?[\d.]+(\s*[xX\u00d7]\s*\d+)?")
_COUNT = ["count", "squares", "claim", "value", "order", "minimum", "t", "s", "s(n)", "a(n)"]
_OBLONG = {"width": ["width", "w", "m"], "height": ["height", "h", "n"], "count": _COUNT}
_SQUARE = {"side": ["side", "size", "n", "index"], "count": _COUNT}


class Claim(NamedTuple):
    line: int
    kind: Kind
    width: int
    height: int
    claimed: int

    @property
    def problem(self) -> Problem:
        coprime, whole = self.kind == "quilt", self.kind == "rectangle" or self.width == 1
        return Problem(self.width, self.height, coprime=coprime, whole=whole)


@dataclass(frozen=True)
class Finding:
    """The true count lies in lower..upper. ``tiling`` is given when it beats the claim."""

    claim: Claim
    lower: int | None  # None: there is no tiling
    upper: int | None
    tiling: Dissection | None = None

    @property
    def verdict(self) -> Literal["confirmed", "too high", "too low", "undecided"]:
        if self.upper is not None and self.claim.claimed > self.upper:
            return "too high"
        if self.lower is None or self.claim.claimed < self.lower:
            return "too low"
        return "confirmed" if self.lower == self.upper else "undecided"


def check_claims(
    file: Source,
    *,
    kind: Kind | None = None,
    only: Collection[tuple[int, int]] = (),
    method: Method = "network",
    model: str = "corner",
    **limits: Unpack[Limits],
) -> Iterator[Finding]:
    """Yield a finding for each claim, or for those about the sizes in ``only``.

    ``kind`` says what rows of two numbers mean; docs/minimal.md tells how it is otherwise decided.
    """
    claims = read_claims(file, kind)
    if only:
        sizes = {frozenset(size) for size in only}
        claims = [claim for claim in claims if frozenset((claim.width, claim.height)) in sizes]
        if not claims:
            raise SquaredError(f"{source_name(file)} makes no claim about those sizes")
    known: dict[tuple[Kind, int, int], tuple[Entry, MinimalTable]] = {}
    for group in {claim.kind for claim in claims} if method == "network" else ():
        sides = [max(c.width, c.height) for c in claims if c.kind == group]
        sides = [side for side in sides if side <= LONGEST[group]]
        if len(sides) >= MANY:
            table = minimal_table(group, max(sides), **limits)
            known |= {(group, e.width, e.height): (e, table) for e in table}
    for claim in claims:
        key = (claim.kind, max(claim.width, claim.height), min(claim.width, claim.height))
        if key in known:
            entry, table = known[key]
            better = table.tiling(entry) if entry.upper < claim.claimed else None
            yield Finding(claim, entry.lower, entry.upper, better)
        else:
            best = minimal_tiling(claim.problem, method=method, model=model, **limits)
            lower = None if best.lower_bound is None else int(best.lower_bound)
            better = best.tiling if best.count and best.count < claim.claimed else None
            yield Finding(claim, lower, best.count, better)


def read_claims(file: Source, kind: Kind | None) -> list[Claim]:
    name, notes = source_name(file), ""
    rows: list[tuple[int, list[int]]] = []
    places = header = None
    for number, text in lines(file, comments=True):
        row = cells(text.split("#")[0].strip(" "))
        if not row or text.lstrip('" \t').startswith(COMMENTS):
            notes += "" if rows else text
        elif not rows and not places and not _DATA.fullmatch(row[0]):
            places, header = columns(row, _OBLONG) or columns(row, _SQUARE), row
            notes += text
            if not places and columns(row, {name: _OBLONG[name] for name in ("width", "height")}):
                raise SquaredError(f"{name}, line {number}: the header has no column named count")
        elif row != header:
            rows.append((number, _numbers(row, places, f"{name}, line {number}")))
    if not rows:
        raise SquaredError(f"{name} holds no claims: expected rows of size and count")
    pairs = {numbers[0]: numbers[1] for _, numbers in rows if len(numbers) == 2}
    meaning = kind or _guess(f"{name.rpartition('/')[2]} {notes}", pairs)
    claims = []
    for number, (*sides, claimed) in rows:
        own = meaning
        if len(sides) == 2:
            # Kurz's rule for a square, unless the claim is the single square.
            cut = sides[0] == sides[1] and claimed > 1
            own = kind or ("s" if cut else "rectangle")
        elif meaning == "rectangle":
            width = (isqrt(8 * sides[0] - 7) + 1) // 2
            sides = [width, sides[0] - width * (width - 1) // 2]
        claims.append(Claim(number, own, sides[0], sides[-1], claimed))
    return claims


def _numbers(row: list[str], places: list[int] | None, where: str) -> list[int]:
    try:
        picked = [row[place] for place in places] if places else row
        words = re.split("[xX\N{MULTIPLICATION SIGN}]", picked[0]) + picked[1:]
        numbers = [whole_number(word.strip().replace(",0", ".0")) for word in words]
    except IndexError:
        raise SquaredError(f"{where}: the row has fewer cells than the header") from None
    except InvalidDissection as error:
        raise SquaredError(f"{where}: {error}") from None
    if len(numbers) not in (2, 3) or 0 in numbers[:-1]:
        raise SquaredError(
            f"{where}: expected a side and a count, or a width, a height and a count"
        )
    return numbers


def _guess(notes: str, pairs: dict[int, int]) -> Kind:
    """Only rectangles go below 4 after the first term, and s(n) has no first term."""
    if found := re.search(f"[AbB]({'|'.join(_SEQUENCES)})", notes):
        return _SEQUENCES[found[1]]
    if sum(count < 4 for index, count in pairs.items() if index > 1) > 1:
        return "rectangle"
    composite = [count for index, count in pairs.items() if index > 2 and index % 2 == 0]
    return "quilt" if 1 in pairs and 2 * composite.count(4) <= len(composite) else "s"
