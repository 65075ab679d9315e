"""Our terms beside the published ones, which are only ever compared with.

published.json has terms from the On-Line Encyclopedia of Integer Sequences (oeis.org), and
for A219158 from Bertram Felgenhauer's b-file there. A221840 stops at 10, and goes on as A232484.
In each entry:

    first      the index of the first term given. Earlier ones are 0
    goes_on    more terms are published than these
    proved     later terms are only the best known
    corrected  by index, what we find in place of a term. docs/results.md has the evidence
"""

import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from importlib.resources import files
from numbers import Integral
from typing import Literal, NamedTuple, Unpack

from enumerate.minimal.limits import Limits, OutOfTime, begun
from enumerate.sequences.methods import Folder, Found
from enumerate.sequences.registry import SEQUENCES, number_of
from kirchhoff.dissection import Dissection
from kirchhoff.errors import SquaredError, UsageError

Standing = Literal["agrees", "corrects", "differs", "new", "not compared"]


@dataclass(frozen=True)
class Published:
    first: int = 0
    terms: str = ""
    goes_on: bool = False
    proved: int | None = None
    corrected: dict[str, int] = field(default_factory=dict)

    @property
    def last(self) -> int:
        return self.first + len(self.terms.split()) - 1

    def term(self, index: int) -> int | None:
        if index > self.last:
            return None
        return int(self.terms.split()[index - self.first]) if index >= self.first else 0

    def standing(self, index: int, value: int) -> Standing:
        if (theirs := self.term(index)) is None:
            return "not compared" if self.goes_on else "new"
        is_known = self.corrected.get(str(index)) == value
        return "agrees" if value == theirs else "corrects" if is_known else "differs"


@cache
def published(number: str) -> Published:
    entries = json.loads((files(__package__) / "published.json").read_text())
    return Published(**entries[number])


class _Numbers(NamedTuple):
    n: int
    value: int
    published: int | None
    standing: Standing


class Term(_Numbers):
    """``standing`` is "corrects" for a documented difference, and "differs" for any other.

    ``witness`` is a dissection that has an extreme or minimal term, if witnesses were asked for.
    """

    witness: Dissection | None = None


def sequence(
    name: str,
    last: int,
    *,
    first: int | None = None,
    catalogue: Folder = None,
    witnesses: bool = False,
    **limits: Unpack[Limits],
) -> Iterator[Term]:
    """Compute an OEIS sequence up to the index ``last``, and yield each term as it is found.

    >>> [(term.value, term.standing) for term in sequence("A217375", 11, first=10)]
    [(8, 'agrees'), (40, 'agrees')]
    """
    _, method, start = SEQUENCES[number := number_of(name)]
    first = start if first is None else first
    if not (isinstance(first, Integral) and isinstance(last, Integral) and start <= first <= last):
        raise UsageError(f"{number} starts at {start}, so it has no terms from {first} to {last}")
    if cause := method.objection(last):
        raise UsageError(f"{number}({last}) is out of reach: {cause}")
    indices = range(first, last + 1)
    return _compared(number, first, method.terms(indices, begun(limits), catalogue), witnesses)


def _compared(number: str, index: int, values: Iterator[Found], witnesses: bool) -> Iterator[Term]:
    theirs = published(number)
    try:
        for value, witness in values:
            term = Term(index, value, theirs.term(index), theirs.standing(index, value))
            term.witness = witness() if witnesses else None
            yield term
            index += 1
    except OutOfTime:
        raise SquaredError(f"time ran out before {number}({index}) was found") from None
