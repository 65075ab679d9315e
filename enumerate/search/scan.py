"""Workers: one part's graphs through the kernels, ending as counts, rows or text."""

from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

import numpy as np

from enumerate.filters import Filter
from enumerate.plantri import Plantri, PlantriError
from enumerate.search.plan import Part
from kirchhoff.kernels.isomers import greatest_of_family
from kirchhoff.kernels.rows import SIZES, SLACK, Records, Rows, Source
from kirchhoff.kernels.sweep import MALFORMED, sweep
from kirchhoff.kernels.text import format_rows

# About a megabyte, so that rows are still in the processor's cache when they are used.
BUFFER_ROWS = 4096


class Solver:
    """Turns blocks of records into rows, in a buffer that it reuses."""

    def __init__(self, source: Source, keep: Filter) -> None:
        self.source, self.keep, self.wanted = source, keep, keep.wanted()
        self.buffer = np.empty((BUFFER_ROWS, SIZES + source.order + source.added), np.int64)
        # Any compiling happens now, before a subprocess is waiting on it.
        next(self.rows(np.zeros(SLACK, np.int8), 0))

    def rows(self, block: Records, graphs: int) -> Iterator[Rows]:
        """Yield at least once. Each array is valid until the next."""
        done = 0
        while True:
            count, done = sweep(block, graphs, self.source, self.wanted, done, self.buffer)
            if count == MALFORMED:
                raise PlantriError("plantri wrote a record that is not a quadrangulation")
            if count < 0:
                raise PlantriError("a graph failed the integer check, so its record is corrupt")
            rows = self.buffer[:count]
            yield rows[greatest_of_family(rows)] if self.keep.merge_isomers else rows
            if not done:
                return


def scan(plantri: Plantri, part: Part) -> Iterator[tuple[int, Rows]]:
    """Yield a number of graphs newly read, and rows that are valid until the next."""
    graph_class, order, added = part.stage
    solver = Solver(Source(order, added, graph_class == "-qc4", True), part.search.filter)
    with closing(plantri.blocks(graph_class, order, *part.shard)) as blocks:
        for block, graphs in blocks:
            for index, rows in enumerate(solver.rows(block, graphs)):
                yield 0 if index else graphs, rows


class Outcome(NamedTuple):
    """A finished part, with its rows as Parquet if they were kept."""

    graphs: int
    found: int
    data: Path | bytes | None = None


def count_part(plantri: Plantri, part: Part) -> Iterator[tuple[int, Outcome | None]]:
    total = found = 0
    for graphs, rows in scan(plantri, part):
        total, found = total + graphs, found + len(rows)
        yield graphs, None
    yield 0, Outcome(total, found)


def list_part(plantri: Plantri, part: Part) -> Iterator[tuple[int, Rows | None]]:
    for graphs, rows in scan(plantri, part):
        yield graphs, rows.copy() if len(rows) else None


class Lines:
    """Text, with the number of lines in it."""

    def __init__(self, rows: Rows, style: str) -> None:
        self.text, self.count = format_rows(rows, style), len(rows)
        self.nbytes = len(self.text)


def print_part(plantri: Plantri, style: str, part: Part) -> Iterator[tuple[int, Lines | None]]:
    Lines(np.empty((0, SIZES), np.int64), style)
    for graphs, rows in scan(plantri, part):
        yield graphs, Lines(rows, style) if len(rows) else None
