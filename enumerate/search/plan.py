"""Choose the cheapest stages that are complete for a filter.

A plan depends on the question alone, never on the machine, so the output does not either.
"""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from numbers import Integral

from enumerate.filtering.filters import Filter
from enumerate.search.composition.kernels.layout import MOST_ORDER
from enumerate.search.stages import (
    ENGINES,
    LEAST_PERFECT,
    WHOLE,
    Composed,
    Engine,
    Grown,
    Shard,
    Stage,
    Streamed,
    body_ratios,
    joins,
    most_trees,
    skeleton_orders,
)
from enumerate.system.plantri import LEAST_ORDER
from kirchhoff.errors import UsageError
from kirchhoff.kernels.rows.layout import MAX_ORDER

Orders = int | Iterable[int]
# plantri reads a shard's numbers as 32-bit integers.
MOST_SHARDS = 10**9
# Each is faster than the stream from this order on.
GROWTH_PAYS, COMPOSITION_PAYS = 20, 13
# A join's integers fit in 64 bits while the two terms of the ratio add up to no more than this.
JOINED_RATIO = 1 << 32


@dataclass(frozen=True)
class Search:
    """All dissections of one order that pass one filter. The engine is no part of its identity."""

    order: int
    filter: Filter
    engine: Engine = field(default="stream", compare=False)
    # The caller needs only those whose pieces each have the fewest squares for their reduced size.
    optimal: bool = False

    @classmethod
    def planned(cls, order: int, keep: Filter, engine: Engine | None) -> "Search":
        """With the engine that is asked for, or else the fastest."""
        if engine is not None and engine not in ENGINES:
            raise UsageError(f"unknown engine {engine!r}: choose from {', '.join(ENGINES)}")
        refusals = {
            "stream": None,
            "growth": _against_growth(keep),
            "composition": _against_composition(order, keep),
        }
        if engine and (refusal := refusals[engine]):
            raise UsageError(refusal)
        pays: dict[Engine, bool] = {
            "growth": order >= GROWTH_PAYS,
            "composition": order >= COMPOSITION_PAYS and not (keep.simple or keep.perfect),
            "stream": True,
        }
        return cls(order, keep, engine or next(e for e in pays if pays[e] and not refusals[e]))

    @property
    def stages(self) -> list[Stage]:
        if self.engine == "growth":
            return self._growth_stages()
        # A lone square has no skeleton.
        if self.engine == "composition" and self.order > 1:
            return self._composition_stages()
        if self.filter.simple:
            stages = [Streamed("-qc4", self.order)]
        elif self.filter.perfect:
            # -qc2 lacks the rectangles with a square at an end. Those are trivial, and no squares.
            most = 1 if self.filter.square or self.filter.trivial is False else self.order
            stages = [Streamed("-qc2", self.order - added, added) for added in range(most)]
        else:
            stages = [Streamed("-qc2m2", self.order)]
        return [stage for stage in stages if stage.order >= LEAST_ORDER[stage.graph_class]]

    def _composition_stages(self) -> list[Stage]:
        if sum(self.filter.ratio) > most_trees(self.order):
            return []
        least = self.order if self.filter.simple else 0
        return [Composed(order) for order in skeleton_orders(self.order)[::-1] if order >= least]

    def _growth_stages(self) -> list[Stage]:
        if self.filter.simple:
            return [Grown.into(self.order)] if self.order >= LEAST_ORDER["-qc4"] else []
        stages: list[Stage] = []
        for added in range(min(len(self.body_ratios), self.order - LEAST_PERFECT + 1)):
            if added or self.filter.simple is None:
                stages.append(Grown.into(self.order - added, added))
            stages += joins(self.order - added, added)
        return stages

    @property
    def body_ratios(self) -> list[tuple[int, int]]:
        """By the number of end squares taken off."""
        return body_ratios(self.filter.ratio) if self.filter.ratio else []

    def __str__(self) -> str:
        return f"{self.order} {self.filter}".strip()


def _against_growth(keep: Filter) -> str | None:
    """Why growth cannot answer a question, if it cannot."""
    if not (keep.ratio and (keep.simple or keep.perfect)):
        return "growth needs --simple or --perfect, and one shape: --square, --ratio or --size"
    if not keep.simple and sum(keep.ratio) > JOINED_RATIO:
        return "growth finds compound rectangles only for a ratio A:B with A + B at most 2^32"
    return None


def _against_composition(order: int, keep: Filter) -> str | None:
    if not keep.ratio:
        return "composition needs one shape: --square, --ratio or --size"
    if order > MOST_ORDER:
        return f"order {order} is too high for composition: its arithmetic is safe to {MOST_ORDER}"
    return None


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
    whole_numbers = isinstance(shard, Collection) and all(isinstance(n, Integral) for n in shard)
    if not (whole_numbers and len(shard) == 2 and 0 <= shard[0] < shard[1] <= MOST_SHARDS):
        raise UsageError(f"a shard R/M needs 0 <= R < M <= {MOST_SHARDS:,}, not {shard!r}")
    return Shard(int(shard[0]), int(shard[1]))
