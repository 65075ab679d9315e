"""Workers: one part's graphs through the kernels, ending as counts, rows or text."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from enumerate.search.stages import Part, Tally
from enumerate.search.stream.sharing import Payload, shared_scan
from enumerate.system.plantri import Plantri
from kirchhoff.kernels.rows.layout import SIZES, Rows
from kirchhoff.kernels.rows.text import format_rows


class Outcome(NamedTuple):
    """A finished part, with its rows as Parquet if they were kept."""

    graphs: int
    found: int
    data: Path | bytes | None = None


def count_part(plantri: Plantri, part: Part) -> Iterator[tuple[Tally, Outcome | None]]:
    total = found = 0
    for work, rows in part.stage.scan(plantri, part):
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
        for work, rows in part.stage.scan(plantri, part):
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
