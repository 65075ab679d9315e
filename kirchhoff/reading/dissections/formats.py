"""Which format a file of dissections has, and what may then be said of it.

A guess may confirm, but never condemn. A tiling that closes is its own evidence, however it was
read. A file that does not close is called invalid only if the user named its format, or if half of
its opening items tile, are signed as such by their names, brackets or header, or are near misses.
Any other file is declined.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice
from statistics import fmean
from typing import NamedTuple

from kirchhoff.reading.cells import is_heading, most
from kirchhoff.reading.dissections import grids, listing, objects, oeis, placed, solutions, tables
from kirchhoff.reading.dissections.items import Entry, Miss, forms, is_understood
from kirchhoff.reading.dissections.misses import tiles_otherwise
from kirchhoff.reading.table import given_places
from kirchhoff.reading.text import SAMPLE, Document

# Near misses are slow to tell, so only so many faulty items are asked.
_ASKED = 4
# The formats that name themselves: by --input-format, the test, and the reader.
SIGNED: dict[str, tuple[Callable[[Document], bool], Callable[[Document], Iterable[Entry]]]] = {
    "oeis": (oeis.fits, oeis.read),
    "solution": (solutions.fits, solutions.read),
    "json": (objects.fits, objects.read),
    "table": (tables.fits, tables.read),
}
BARE: dict[str, Callable[[Document], Iterable[Entry]]] = {
    "placed": placed.read,
    "size-grid": grids.read,
    "label-grid": grids.read,
    "codes": listing.Listing,
}


class Trial(NamedTuple):
    name: str
    document: Document  # a copy, with this reading's account
    found: list[Entry]


def entries(document: Document) -> Iterable[Entry]:
    given_places(document, tables.LAYOUTS)
    if name := document.forced:
        return (SIGNED[name][1] if name in SIGNED else BARE[name])(document)
    text = "\n".join(line.text for line in document.sample())
    for name, (fits, read) in SIGNED.items():
        if fits(document):
            rest = iter(read(document))
            opening = Trial(name, document, list(islice(rest, SAMPLE)))
            if opening.found and not document.fields:
                _judged([opening], "" if name in ("oeis", "solution") else text)
            return chain(opening.found, rest)
    if document.fields:
        return placed.read(document)
    trials = [trial for trial in _trials(document) if trial.found]
    if not trials:
        return []
    name, own, found = _judged(trials, text)
    if name == "codes":
        return listing.Listing(document)
    document.format, document.skipped = own.format, own.skipped
    return found


def _trials(document: Document) -> Iterator[Trial]:
    """Each bare format that has the opening lines' shape. Codes are tried on just those."""
    lines = document.sample()
    data = [text for _, text in lines if not is_heading(text)]
    opening = document.part(lines[-1].number if lines else 0)
    codes = Trial("codes", opening, list(listing.Listing(opening).lines()))
    is_list = len(lines) == SAMPLE and most(entry.dissection for entry in codes.found)
    shapes = {"placed": placed.fits(data), "size-grid": grids.fits([text for _, text in lines])}
    for name, has_shape in shapes.items():
        if has_shape and not (is_list and not all(map(grids.is_size_row, data))):
            own = document.part(None)
            found = list(BARE[name](own))
            yield Trial("label-grid" if "labels" in own.format else name, own, found)
    yield codes


def _judged(trials: Sequence[Trial], text: str) -> Trial:
    """The reading that stands. Numbers with no bracket or header are codes if nothing else."""
    closed = [trial for trial in trials if all(map(is_understood, trial.found))]
    rivals = [own for own in closed if own.name != "codes" or text.startswith(("(", "[", "{"))]
    if len({forms(trial.found) for trial in rivals}) > 1:
        both = " and as ".join(trial.name for trial in rivals)
        cause = f"ambiguous: it holds as {both}; choose with --input-format"
        return rivals[0]._replace(found=[Entry(rivals[0].found[0].line, None, error=cause)])
    headed = sum(e.dissection.order + 3 for trial in closed for e in trial.found if e.dissection)
    if rivals or (closed and (len(trials) == 1 or headed <= len(re.findall(r"\d+", text)))):
        return closed[0]
    standing = next(filter(_has_evidence, trials), None)
    if standing and (standing in closed or not tiles_otherwise(text)):
        return standing
    name, document, found = standing or trials[0]
    fault = next(entry for entry in found if not is_understood(entry))
    advice = f"Insist with --input-format {name}, or name the columns with --fields"
    nearest = f"The nearest is {document.format}, but then: {fault.error}"
    raise document.decline(fault.line, f"this fits no known format. {nearest}. {advice}")


def _has_evidence(trial: Trial) -> bool:
    """Two equal numbers tile by chance, so such tilings count only beside a larger one."""
    faults = [entry for entry in trial.found if not is_understood(entry)]
    is_chance = all(entry.dissection.order < 3 for entry in trial.found if entry.dissection)
    tilings = 0 if is_chance else len(trial.found) - len(faults)
    if tilings >= len(faults):
        return tilings > 0
    sure = fmean(not isinstance(entry, Miss) or entry.is_near() for entry in faults[:_ASKED])
    return 2 * (tilings + sure * len(faults)) >= tilings + len(faults)
