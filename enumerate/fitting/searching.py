"""Run the skyline search on one puzzle, a slice at a time."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from enumerate.fitting import skyline
from enumerate.fitting.peeling import Rest, rests
from enumerate.fitting.puzzle import LONGEST, Puzzle, Tick
from enumerate.fitting.skyline import CLASSES, DEPTH, LEDGES, NODES, ORIENTED, VALLEY
from enumerate.system.memory import memory_limit
from kirchhoff.dissection import Dissection
from kirchhoff.errors import SquaredError

# A slice of the search handles about this many ledges and sizes, and this many numbers come back.
_SLICE_WORK, _SLICE_NUMBERS = 20_000_000, 100_000
# The most rests that are searched side by side.
_SCOUTS = 48
# A list with many repeats gets so many short searches in varied orders, each of so many squares.
_RESTARTS, _RESTART_NODES = 3000, 20_000


class Search:
    def __init__(self, puzzle: Puzzle, distinct: bool, seed: int = 0) -> None:
        width, height, sizes = puzzle.width, puzzle.height, list(puzzle.stock)
        if max(width, height) >= LONGEST:
            raise SquaredError(
                f"{puzzle.room} is too large: sides in lowest terms must be below 2^60"
            )
        # The shorter side goes across, where it keeps the skyline short and the valleys narrow.
        self.puzzle, self.turned = puzzle, width > height
        width, height = min(width, height), max(width, height)
        self.most = min(sum(puzzle.stock.values()), (width // sizes[0]) * (height // sizes[0]))
        depths, ledges = self.most + 1, min(self.most, width // sizes[0]) + 4
        if depths * (16 * ledges + 4 * len(sizes) + 200) > memory_limit() // 2:
            raise SquaredError(
                f"{puzzle.room} could take {self.most:,} squares: too many to search"
            )
        self.given = skyline.Puzzle(
            width,
            height,
            width * height < 2**60,
            distinct,
            seed,
            np.array(sizes, np.int64),
            np.array(list(puzzle.stock.values()), np.int64),
        )
        self.stack = skyline.Stack(
            np.zeros(skyline.STATUS, np.int64),
            np.zeros((depths, skyline.FRAME), np.int64),
            np.zeros((depths, ledges), np.int64),
            np.zeros((depths, ledges), np.int64),
            np.zeros((depths, len(sizes) + 1), np.int32),
            np.zeros(len(sizes) + 1, np.int64),
            np.zeros((2 * depths, 3), np.int64),
        )
        self.stack.frames[0, [LEDGES, VALLEY]] = 1
        self.stack.edges[0, 2], self.stack.levels[0, [0, 2]] = width, height + 1
        self.slice = max(1, _SLICE_WORK // (ledges + len(sizes) + self.most * distinct))

    def tilings(self, tick: Tick) -> Iterator[Dissection]:
        """In the room's own size and orientation. The first comes as soon as it is found."""
        rows = 1
        while self._goes_on(tick):
            for found in self.advance(self.slice, rows):
                yield found
                rows = min(2 * rows, max(1, _SLICE_NUMBERS // (1 + 3 * self.most)))
                tick(self._status())

    def first(self, tick: Tick) -> Dissection | None:
        """One tiling. Between slices come restarts, and the rests that peeling leaves.

        They can only find a tiling sooner. The verdict that there is none is this search's alone.
        """
        has_repeats = self.puzzle.exact and self.most >= 2 * len(self.puzzle.stock)
        seeds = iter(range(1, 1 + _RESTARTS * has_repeats))
        nodes = max(_RESTART_NODES, 20 * self.most)
        waiting, scouts = rests(self.puzzle, tick), list[tuple[Rest, Search]]()
        while self._goes_on(tick):
            for found in self.advance(self.slice):
                return found
            for seed in islice(seeds, max(1, self.slice // nodes)):
                for found in Search(self.puzzle, False, seed).advance(min(nodes, self.slice)):
                    return found
            scouts = [scout for scout in scouts if not scout[1].is_done]
            for rest in islice(waiting, _SCOUTS - len(scouts)):
                scouts.append((rest, Search(rest.puzzle, False)))
            for rest, search in scouts:
                for found in search.advance(max(1, self.slice // len(scouts))):
                    whole = Dissection.from_squares([*found.squares, *rest.laid])
                    return whole.scaled(self.puzzle.unit)
        return None

    def advance(self, nodes: int, rows: int = 1) -> Iterator[Dissection]:
        """Try so many more squares, or stop at so many tilings."""
        out, unit = np.empty((rows, 1 + 3 * self.most), np.int64), self.puzzle.unit
        for row in out[: skyline.search(self.given, self.stack, nodes, out)]:
            squares = row[1 : 1 + 3 * row[0]].reshape(-1, 3)
            squares = squares[:, [1, 0, 2]] if self.turned else squares
            yield Dissection.from_squares([unit * n for n in square] for square in squares.tolist())

    @property
    def is_done(self) -> bool:
        return bool(self.stack.status[DEPTH] < 0)

    def count(self, oriented: bool, tick: Tick) -> int:
        while self._goes_on(tick):
            skyline.search(self.given, self.stack, self.slice, np.empty((0, 1), np.int64))
        return int(self.stack.status[ORIENTED if oriented else CLASSES])

    def _goes_on(self, tick: Tick) -> bool:
        if self.is_done:
            return False
        tick(self._status())
        return True

    def _status(self) -> str:
        nodes, found = self.stack.status[[NODES, CLASSES]].tolist()
        return f"{self.puzzle.room}: {nodes:,} squares tried, {found:,} tilings found"
