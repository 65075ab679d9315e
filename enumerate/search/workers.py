"""Workers: one part's graphs through the kernels, ending as counts, rows or text."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from enumerate.filtering.filters import Filter
from enumerate.search import sources
from enumerate.search.batch import Batch, row_of
from enumerate.search.parts import Part, Tally
from enumerate.search.solver import Solver
from enumerate.search.stages import Composed, Grown, Joined, Streamed
from enumerate.search.stream.sharing import Payload, shared_scan
from enumerate.system.plantri import Plantri
from kirchhoff.dissection import Dissection
from kirchhoff.kernels.rows.audit import place_rows
from kirchhoff.kernels.rows.layout import SIZES, Rows, Source
from kirchhoff.kernels.rows.text import format_rows


def scan(plantri: Plantri, part: Part) -> Iterator[tuple[Tally, Rows]]:
    """Yield the work newly done, and rows that are valid until the next."""
    stage, keep = part.stage, part.search.filter
    if isinstance(stage, Composed):
        from enumerate.search.composition.listing import composed

        yield from composed(plantri, part)
        return
    if isinstance(stage, Streamed):
        found = Solver.of_stream(part).scan(sources.stream(plantri, stage, part.shard))
    elif isinstance(stage, Grown) and not stage.added:
        found = _grown(plantri, part, keep.but(simple=True, merge_isomers=False))
    else:
        found = _assembled(plantri, part)
    for graphs, rows in found:
        yield part.tally(graphs), rows


def _grown(plantri: Plantri, part: Part, keep: Filter) -> Iterator[tuple[int, Rows]]:
    from enumerate.search.growth.growing import growth, shape_of

    order = part.search.order - part.stage.added
    candidates = growth(plantri, part.stage.order, part.shard, shape_of(order, keep))
    return Solver(Source(order, 0, True, True), keep).scan(candidates)


def _assembled(plantri: Plantri, part: Part) -> Iterator[tuple[int, Rows]]:
    """Compound perfect rectangles. They are few, so a part's are gathered, and then sorted."""
    from enumerate.search.growth.compound.frames import with_ends
    from enumerate.search.growth.compound.joining import compound_bodies

    search, stage, added = part.search, part.stage, part.stage.added
    ratio = search.body_ratios[added]
    if isinstance(stage, Joined):
        bodies = compound_bodies(plantri, search.order - added, ratio, stage.piece, part.shard)
    else:
        simple = _grown(plantri, part, Filter.of(simple=True, perfect=True, ratio=ratio))
        bodies = ((graphs, list(Batch(rows.copy()))) for graphs, rows in simple)
    found: set[Dissection] = set()
    seen: set[Dissection] = set()
    nothing = np.empty((0, SIZES + search.order), np.int64)
    unmerged = search.filter.but(merge_isomers=False)
    for graphs, some in bodies:
        # A join may give a body several times, and its end squares are slow to add.
        for body in set(some) - seen:
            seen.add(body)
            wholes = with_ends(body, search.body_ratios[0], added) if added else [body]
            found.update(filter(unmerged.accepts, wholes))
        yield graphs, nothing
    ordered, step = sorted(found), 64
    for start in range(0, len(ordered), step):
        rows = np.array([row_of(whole) for whole in ordered[start : start + step]], np.int64)
        place_rows(rows)
        yield 0, rows[search.filter.only("merge_isomers").passing(rows)]


class Outcome(NamedTuple):
    """A finished part, with its rows as Parquet if they were kept."""

    graphs: int
    found: int
    data: Path | bytes | None = None


def count_part(plantri: Plantri, part: Part) -> Iterator[tuple[Tally, Outcome | None]]:
    total = found = 0
    for work, rows in scan(plantri, part):
        total, found = total + work.graphs, found + len(rows)
        yield work, None
    yield Tally(), Outcome(total, found)


def _packed(
    plantri: Plantri, threads: int, parts: list[Part], pack: Callable[[Rows], Payload]
) -> Iterator[tuple[Tally, Payload | None]]:
    if threads > 1:
        yield from shared_scan(plantri, parts, threads, pack)
        return
    for part in parts:
        for work, rows in scan(plantri, part):
            yield work, pack(rows) if len(rows) else None


def list_parts(
    plantri: Plantri, threads: int, parts: list[Part]
) -> Iterator[tuple[Tally, Rows | None]]:
    return _packed(plantri, threads, parts, np.copy)


class Lines:
    """Text, with the number of lines in it."""

    def __init__(self, rows: Rows, style: str) -> None:
        # An array is spooled without a copy.
        self.text, self.count = np.frombuffer(format_rows(rows, style), np.uint8), len(rows)
        self.nbytes = len(self.text)


def print_parts(
    style: str, plantri: Plantri, threads: int, parts: list[Part]
) -> Iterator[tuple[Tally, Lines | None]]:
    Lines(np.empty((0, SIZES), np.int64), style)
    yield from _packed(plantri, threads, parts, lambda rows: Lines(rows, style))
