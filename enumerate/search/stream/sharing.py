"""Share the graphs of one plantri among several threads, and keep their order.

Listing all simple rectangles costs several times what plantri does. Threads that share a part
hold back little output and finish together, and a short search has too few parts for many cores.
"""

import threading
from collections import deque
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing
from typing import TypeVar

from enumerate.search.solver import Solver, every_graph
from enumerate.search.stages import Part, Tally
from enumerate.system.plantri import Plantri
from kirchhoff.kernels.rows.layout import SLACK, Records, Rows, record_bytes

Payload = TypeVar("Payload")
# About two megabytes of text.
SLICE_GRAPHS = 1024
# Slices for each thread, which keep it busy while the next plantri starts.
_AHEAD = 6


def shared_scan(
    plantri: Plantri, parts: list[Part], threads: int, pack: Callable[[Rows], Payload]
) -> Iterator[tuple[Tally, Payload | None]]:
    """For streamed parts with one filter. ``pack`` must copy what it keeps of the rows."""
    own = threading.local()

    def solver(part: Part) -> Solver:
        if getattr(own, "stage", None) != part.stage:
            own.stage, own.solver = part.stage, Solver.of_stage(part.stage, part.search.filter)
        return own.solver

    def solve(part: Part, block: Records, graphs: int) -> list[tuple[Tally, Payload | None]]:
        packed = [(Tally(), pack(rows)) for rows in solver(part).rows(block, graphs) if len(rows)]
        return [*packed, (part.tally(graphs), None)]

    waiting: deque[Future[list[tuple[Tally, Payload | None]]]] = deque()
    with ThreadPoolExecutor(threads) as pool:
        for part in parts:
            # Any compiling happens now, before a subprocess is waiting on it.
            solver(part)
            with closing(_slices(plantri, part)) as slices:
                for block, graphs in slices:
                    waiting.append(pool.submit(solve, part, block, graphs))
                    while waiting and (len(waiting) > _AHEAD * threads or waiting[0].done()):
                        yield from waiting.popleft().result()
        while waiting:
            yield from waiting.popleft().result()


def _slices(plantri: Plantri, part: Part) -> Generator[tuple[Records, int], None, None]:
    """Copies. An empty block gives an empty one, so that a caller can stop."""
    size = record_bytes(part.stage.order)
    with closing(every_graph(plantri, part.stage, part.shard)) as blocks:
        for _, block, graphs in blocks:
            for start in range(0, max(1, graphs), SLICE_GRAPHS):
                some = min(SLICE_GRAPHS, graphs - start)
                yield block[start * size : (start + some) * size + SLACK].copy(), some
