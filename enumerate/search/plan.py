"""Choose the cheapest plantri class that is complete for a filter, and cut it into parts.

A plan depends on the question alone, never on the machine, so the output does not either.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from math import log2
from numbers import Integral
from typing import NamedTuple

from enumerate.filters import Filter
from enumerate.plantri import LEAST_ORDER
from kirchhoff.errors import UsageError
from kirchhoff.kernels.rows import MAX_ORDER

Orders = int | Iterable[int]
# plantri reads a shard's numbers as 32-bit integers.
MOST_SHARDS = 10**9
MOST_PARTS, MOST_ROWS = 1 << 16, 1 << 23


class _Costs(NamedTuple):
    """Measured figures for one class. They size parts and progress bars, and answer nothing."""

    order: int
    graphs: int  # at that order
    growth: float  # per order, in the limit
    seconds: float  # plantri's, per graph
    repeated: dict[int, float]  # from this order on, the seconds that every shard spends again


_COSTS = {
    "-qc4": _Costs(24, 9_679_205, 4.0, 3.2e-6, {22: 0.02, 23: 0.08, 24: 0.25, 25: 0.9, 30: 3}),
    "-qc2": _Costs(24, 32_533_568, 4.17, 3.0e-6, {21: 0.02, 23: 0.2, 24: 0.7, 25: 2.5, 30: 9}),
    "-qc2m2": _Costs(16, 59_312_272, 6.75, 0.6e-6, {15: 0.01, 16: 0.04, 17: 0.2, 18: 1, 19: 6}),
}
_SECONDS_PER_ROW = 6e-7


class Shard(NamedTuple):
    """plantri's ``res/mod``. Shard r/m is the union of the shards (r + i*m)/(k*m), for i < k."""

    residue: int
    modulus: int

    def split(self, count: int) -> list["Shard"]:
        return [Shard(self.residue + i * self.modulus, count * self.modulus) for i in range(count)]

    def __str__(self) -> str:
        return f"{self.residue}/{self.modulus}"


WHOLE = Shard(0, 1)


class Stage(NamedTuple):
    """One plantri class at one order, whose rectangles each gain ``added`` squares at the ends."""

    graph_class: str
    order: int
    added: int = 0

    @property
    def graphs(self) -> float:
        """An estimate. Classes of planar maps grow as growth^n / n^3.5."""
        known = _COSTS[self.graph_class]
        ratio = known.growth ** (self.order - known.order) * (known.order / self.order) ** 3.5
        return known.graphs * ratio


@dataclass(frozen=True)
class Part:
    """The unit of work, of output order and of resuming."""

    search: "Search"
    stage: Stage
    shard: Shard

    @property
    def graphs(self) -> float:
        return self.stage.graphs / self.shard.modulus

    @property
    def seconds(self) -> float:
        return self.search.seconds(self.stage) / self.shard.modulus


@dataclass(frozen=True)
class Search:
    """All dissections of one order that pass one filter."""

    order: int
    filter: Filter

    @property
    def stages(self) -> list[Stage]:
        if self.filter.simple:
            stages = [Stage("-qc4", self.order)]
        elif self.filter.perfect:
            # -qc2 lacks the rectangles with a square at an end. None of those is a square.
            most = 1 if self.filter.square else self.order
            stages = [Stage("-qc2", self.order - added, added) for added in range(most)]
        else:
            stages = [Stage("-qc2m2", self.order)]
        return [stage for stage in stages if stage.order >= LEAST_ORDER[stage.graph_class]]

    def rows(self, stage: Stage) -> float:
        """An estimate of the rectangles worked out. A set ratio spares nearly all of them."""
        if stage.added:
            return stage.graphs * stage.order * (2 << stage.added)
        return stage.graphs * (0.5 if self.filter.ratio else stage.order)

    def seconds(self, stage: Stage) -> float:
        """An estimate of CPU time."""
        plantri = stage.graphs * _COSTS[stage.graph_class].seconds
        return plantri + self.rows(stage) * _SECONDS_PER_ROW

    def parts(self, shard: Shard = WHOLE, at_least: int = 1) -> list[Part]:
        return [
            Part(self, stage, piece)
            for stage in self.stages
            for piece in shard.split(self._count_parts(stage, shard.modulus, at_least))
        ]

    def _count_parts(self, stage: Stage, shards: int, at_least: int) -> int:
        """A power of two. Each part repeats some of plantri's work, which is held near 2% in all.

        More is allowed for the first eight parts, so that a short search can use several cores,
        and to keep a part's rows few enough to hold back or to send.
        """
        repeated = _COSTS[stage.graph_class].repeated
        again = max((s for order, s in repeated.items() if order <= stage.order), default=0.0)
        seconds = self.seconds(stage) / shards
        cheap = seconds / max(50 * again, 0.4)
        small = 0 if self.filter.ratio else 2 * self.rows(stage) / shards / MOST_ROWS
        useful = min(seconds / max(again, 0.2), stage.graphs / shards / 64, MOST_PARTS // shards)
        return 1 << int(log2(max(1, min(max(cheap, min(8, 2.5 * cheap), small, at_least), useful))))

    def __str__(self) -> str:
        return f"{self.order} {self.filter}".strip()


def check_orders(orders: Orders, most: int = MAX_ORDER) -> list[int]:
    """The distinct orders, ascending."""
    found: set[int] = set()
    for order in orders if isinstance(orders, Iterable) else [orders]:
        if not isinstance(order, Integral) or order < 1:
            raise UsageError(f"an order is a whole number of at least 1, not {order!r}")
        if order > most:
            raise UsageError(f"order {order} is too high: the arithmetic is safe to order {most}")
        found.add(int(order))
    return sorted(found)


def check_shard(shard: tuple[int, int] | None) -> Shard:
    if shard is None:
        return WHOLE
    whole_numbers = isinstance(shard, tuple | list) and all(isinstance(n, Integral) for n in shard)
    if not (whole_numbers and len(shard) == 2 and 0 <= shard[0] < shard[1] <= MOST_SHARDS):
        raise UsageError(f"a shard R/M needs 0 <= R < M <= {MOST_SHARDS:,}, not {shard!r}")
    return Shard(int(shard[0]), int(shard[1]))
