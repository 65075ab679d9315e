"""Bounds on tree counts, for a square of a set side: see "Squares of one side" in listing.md."""

from typing import Any

import numpy as np

from enumerate.search.composition.kernels.layout import (
    HIGH,
    MULTIPLE,
    UNIT,
    WIDE,
    Shelf,
    layout_size,
)
from enumerate.search.composition.shelving import ratios_of


def with_gains(pieces: Shelf) -> Shelf:
    """With the most by which pieces can multiply a tree count."""
    common, gain = np.zeros(len(pieces.width)), np.zeros(len(pieces.gain))
    common[0] = gain[0] = 1
    for level in range(1, len(gain) - 1):
        begin, end = pieces.first[level : level + 2]
        layouts = _layouts_on(pieces, level)
        unit = layouts[:, UNIT].astype(float)
        counts = np.diff(pieces.start[begin : end + 1]) // layout_size(level + 1)
        own = common[begin:end]
        np.maximum.at(own, np.repeat(np.arange(end - begin), counts), unit * layouts[:, MULTIPLE])
        # A hit stands for its transpose too, whose ratios are the inverses.
        own[:] = np.maximum(own, own[::-1])
        alone = (unit * np.maximum(layouts[:, WIDE], layouts[:, HIGH])).max(initial=0)
        gain[level] = (gain[1:level] * gain[level - 1 : 0 : -1]).max(initial=alone)
    return pieces._replace(common=common, gain=gain)


def with_least_trees(frames: Shelf, side: int) -> Shelf:
    """With the fewest trees that a core can have, if it is to make a square of that side."""
    least = np.zeros(len(frames.least_trees))
    for level in range(len(least) - 1):
        if len(layouts := _layouts_on(frames, level)):
            hole = sum(term.astype(np.int64) for term in ratios_of(layouts, holes=True))
            own = layouts[:, WIDE].astype(np.int64) * layouts[:, UNIT]
            # Rounded down. No side beyond the cap has trees enough, and the cap keeps to 64 bits.
            least[level] = (min(side, 1 << 16) ** 2 * hole // own).min()
    return frames._replace(least_trees=least)


def _layouts_on(shelf: Shelf, level: int) -> Any:
    begin, end = shelf.start[shelf.first[level : level + 2]]
    return shelf.layouts[begin:end].reshape(-1, layout_size(level + 1))
