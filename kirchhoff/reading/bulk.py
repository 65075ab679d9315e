"""Long files of plain codes, checked and brought to canonical form by a kernel.

The kernel takes only lines that the listing reader would read in just the same way. Any other line,
and so every invalid one, goes to that reader, and keeps its number and its cause.
"""

from collections.abc import Iterator
from typing import NamedTuple

from kirchhoff.formats import DISSECTION_INPUTS, check_format
from kirchhoff.kernels.rows.layout import MAX_ORDER, SIZES, Rows
from kirchhoff.reading.dissections.formats import entries
from kirchhoff.reading.dissections.items import Entry
from kirchhoff.reading.dissections.listing import Listing
from kirchhoff.reading.files import at_least_one
from kirchhoff.reading.opening import Source
from kirchhoff.reading.text import Document, Hints, read_each

# Below this many bytes, loading the kernel takes longer than reading without it.
WORTHWHILE, BLOCK_ROWS = 100_000, 4096


class Block(NamedTuple):
    """Canonical rows of one order, from consecutive lines. Valid until the next."""

    line: int
    rows: Rows
    captions: dict[int, str]  # by row


def read_in_bulk(
    source: Source, hints: Hints, *, trees: bool = False, captions: bool = False
) -> Iterator[Entry | Block]:
    """In the order of the file. A block has reduction factors and captions only if asked."""

    def read(opened: Document) -> Iterator[Entry | Block]:
        found = entries(opened)
        if isinstance(found, Listing) and not found.numbered and len(opened.data) > WORTHWHILE:
            return at_least_one(opened, _compiled(opened, found, trees, captions))
        return at_least_one(opened, found)

    check_format(hints.input_format, DISSECTION_INPUTS)
    return read_each(source, hints, read)


def _compiled(
    opened: Document, listing: Listing, trees: bool, captions: bool
) -> Iterator[Entry | Block]:
    import numpy as np

    from kirchhoff.kernels.rows.parsing import read_codes

    out = np.empty(BLOCK_ROWS * (SIZES + MAX_ORDER), np.int64)
    spans = np.empty((BLOCK_ROWS, 2), np.int64)
    while opened.at < len(opened.data) or opened.refill():
        data = opened.data
        count, order, opened.at = read_codes(
            np.frombuffer(data, np.uint8), opened.at, trees, out, spans
        )
        if count:
            marked = np.flatnonzero(spans[:count, 0]).tolist() if captions else []
            words = {row: data[slice(*spans[row])].decode().strip(" \t|") for row in marked}
            rows = out[: count * (SIZES + order)].reshape(count, -1)
            yield Block(opened.taken + 1, rows, {row: text for row, text in words.items() if text})
            opened.taken, listing.found = opened.taken + count, listing.found + count
        elif (line := opened.take_record()) and opened.says_something(line):
            yield from listing.entries(line)
    yield from listing.finish()
