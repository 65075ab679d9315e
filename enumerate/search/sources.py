"""Where candidate graphs come from: the one seam between the engines and the solver.

A source yields every graph of its shard that holds a wanted dissection, and perhaps others, each
once up to isomorphism. It yields several times a second, if only nothing, so a caller can stop.
"""

from collections.abc import Generator
from contextlib import closing
from functools import lru_cache

import numpy as np

from enumerate.search.stages import MANY, Composed, Shard, Stage
from enumerate.system.plantri import Plantri
from kirchhoff.kernels.rows.layout import SLACK, Records, record_bytes

# The graphs newly read from plantri; a block, valid until the next; and the records in it.
Candidates = Generator[tuple[int, Records, int], None, None]


def stream(plantri: Plantri, stage: Stage, shard: Shard) -> Candidates:
    """All the graphs of plantri's class."""
    with closing(plantri.blocks(stage.graph_class, stage.order, *shard)) as blocks:
        for block, graphs in blocks:
            yield graphs, block, graphs


def skeleton_blocks(
    plantri: Plantri, order: int, residue: int = 0, modulus: int = 1
) -> Generator[tuple[Records, int], None, None]:
    """From order ``MANY`` on, a shard of the skeletons. Below it, all, to be shared by labels."""
    if order >= MANY:
        yield from plantri.blocks(Composed(order).graph_class, order, residue, modulus)
    else:
        yield _all_skeletons(plantri, order)


@lru_cache(maxsize=MANY)
def _all_skeletons(plantri: Plantri, order: int) -> tuple[Records, int]:
    """In one block, so that a skeleton has the same number, and so label, in every task."""
    size = record_bytes(order)
    blocks = plantri.blocks(Composed(order).graph_class, order)
    parts = [block[: graphs * size].copy() for block, graphs in blocks]
    records = np.concatenate([*parts, np.zeros(SLACK, np.int8)])
    return records, (records.size - SLACK) // size
