"""Choose an engine for a search, and cut its stages into parts.

A plan depends on the question alone, never on the machine, so the output does not either.
"""

from collections.abc import Collection, Iterable
from math import log2
from numbers import Integral

from enumerate.filtering.filters import Filter
from enumerate.search.composition.engine import Composition
from enumerate.search.growth.engine import Growth
from enumerate.search.stages import WHOLE, Engine, EngineName, Part, Search, Shard, Stage
from enumerate.search.stream.engine import Stream
from kirchhoff.errors import UsageError
from kirchhoff.kernels.rows.layout import MAX_ORDER

# A search gets the first that can answer it and pays.
ENGINES: dict[EngineName, Engine] = {
    "growth": Growth(),
    "composition": Composition(),
    "stream": Stream(),
}
Orders = int | Iterable[int]
# plantri reads a shard's numbers as 32-bit integers.
MOST_SHARDS, MOST_PARTS, MOST_ROWS = 10**9, 1 << 16, 1 << 23


def planned(order: int, keep: Filter, engine: EngineName | None = None) -> Search:
    """With the engine that is asked for, or else the fastest."""
    search = Search(order, keep)
    able = (name for name, own in ENGINES.items() if own.pays(search) and not own.refusal(search))
    engine = next(able) if engine is None else engine
    if engine not in ENGINES:
        raise UsageError(f"unknown engine {engine!r}: choose from {', '.join(ENGINES)}")
    if refusal := ENGINES[engine].refusal(search):
        raise UsageError(refusal)
    return Search(order, keep, engine)


def stages_of(search: Search) -> list[Stage]:
    return ENGINES[search.engine].stages(search)


def search_seconds(search: Search) -> float:
    """About its CPU time, without what parts repeat."""
    return sum(Part(search, stage, WHOLE).seconds for stage in stages_of(search))


def cuts_of(search: Search, shard: Shard, at_least: int = 1) -> list[tuple[Stage, int]]:
    """Each stage, with its number of parts."""
    return [(own, _count_parts(search, own, shard.modulus, at_least)) for own in stages_of(search)]


def parts_of(search: Search, shard: Shard = WHOLE, at_least: int = 1) -> list[Part]:
    cuts = cuts_of(search, shard, at_least)
    return [Part(search, stage, piece) for stage, count in cuts for piece in shard.split(count)]


def _count_parts(search: Search, stage: Stage, shards: int, at_least: int) -> int:
    """A power of two. Each part repeats some of plantri's work, which is held near 2% in all.

    More is allowed for the first eight parts, so that a short search can use several cores,
    and to keep a part's rows few enough to hold back or to send.
    """
    again, work = stage.repeated_work, stage.work(search) / shards
    cheap, small = work / max(50 * again, 0.4), 2 * stage.rows(search) / shards / MOST_ROWS
    useful = min(work / max(again, 0.2), stage.finest_cut / shards, MOST_PARTS // shards)
    return 1 << int(log2(max(1, min(max(cheap, min(8, 2.5 * cheap), small, at_least), useful))))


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
