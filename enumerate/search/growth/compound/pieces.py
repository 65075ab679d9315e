"""The perfect rectangles that go in holes, as rows. Each array is valid until the next."""

from collections.abc import Iterator
from contextlib import closing

import numpy as np

from enumerate.filtering.filters import Filter
from enumerate.search.growth.kernels.matching import mark_graphs
from enumerate.search.plan import Search
from enumerate.search.solver import Solver
from enumerate.search.sources import Candidates, stream
from enumerate.search.stages import LEAST_PERFECT, WHOLE, Shard, Streamed
from enumerate.system.plantri import NOT_A_QUADRANGULATION, Plantri, PlantriError
from kirchhoff.kernels.rows.layout import SLACK, Rows, Source, record_bytes

_PERFECT = Filter.of(perfect=True)


def perfect_rectangles(plantri: Plantri, order: int) -> Iterator[tuple[int, Rows]]:
    """All of an order."""
    for stage in Search(order, _PERFECT).stages:
        if stage.order >= LEAST_PERFECT:
            solver = Solver(Source(stage.order, stage.added, False, True), _PERFECT)
            yield from solver.scan(stream(plantri, stage, WHOLE))


def perfect_bodies(
    plantri: Plantri, order: int, shard: Shard, wanted: Rows
) -> Iterator[tuple[int, Rows]]:
    """Those with no end square: at least all whose keys are in a hash set."""
    solver = Solver(Source(order, 0, False, True), _PERFECT)
    return solver.scan(_giving(stream(plantri, Streamed("-qc2", order), shard), order, wanted))


def _giving(candidates: Candidates, order: int, wanted: Rows) -> Candidates:
    size = record_bytes(order)
    with closing(candidates):
        for read, block, graphs in candidates:
            marks = np.zeros(graphs, np.bool_)
            if not mark_graphs(block, order, wanted, marks):
                raise PlantriError(NOT_A_QUADRANGULATION)
            kept = block[: graphs * size].reshape(graphs, size)[marks]
            yield read, np.concatenate([kept.ravel(), np.zeros(SLACK, np.int8)]), len(kept)
