"""The ways to compute a sequence. None of them sees a published term."""

import os
from collections import Counter
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from itertools import count
from math import isqrt
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol

from enumerate.filtering.filters import Filter
from enumerate.filtering.keys import KEYS, Distinct, Measures, count_by
from enumerate.minimal.limits import Effort, Limits, OutOfTime, make_effort
from enumerate.minimal.problem import Problem
from enumerate.minimal.tables import LONGEST, Kind, levels_reached, minimal_table, sizes_reached
from kirchhoff.errors import SquaredError, UsageError
from kirchhoff.kernels.rows.layout import MAX_ORDER

if TYPE_CHECKING:
    from enumerate.search.batch import Batch

Folder = str | os.PathLike[str] | None
_LAST_PRIME_INDEX = 10**6


class Method(Protocol):
    @property
    def command(self) -> str:
        """What gives the term with the index N, if a command does."""

    def terms(self, indices: Sequence[int], limits: Limits, catalogue: Folder) -> Iterator[int]:
        """For rising indices, as they are found."""

    def seconds(self, index: int) -> float:
        """A rough CPU time."""

    def objection(self, index: int) -> str | None:
        """Why no run could reach this index, if that is plain from the start."""


@dataclass(frozen=True)
class Count:
    """Of the dissections of each order that pass a filter."""

    keep: Filter

    @property
    def command(self) -> str:
        return " ".join(filter(None, ["enumerate N", str(self.keep), self.flags]))

    @property
    def flags(self) -> str:
        return "--count"

    def terms(self, indices: Sequence[int], limits: Limits, catalogue: Folder) -> Iterator[int]:
        from enumerate.catalogue.adding.filling import fill
        from enumerate.catalogue.asking.selecting import Selection
        from enumerate.catalogue.storage.folder import Folder as Stored
        from enumerate.search.run import Run

        effort, is_plain = make_effort(limits), type(self) is Count
        for order in indices:
            run = Run(order, **effort.searching(f"order {order}"), **self.keep.to_json())
            if catalogue is None:
                yield run.counts()[order] if is_plain else self._of(run.batches(), effort)
                continue
            found = fill(Path(catalogue), run, is_plain)[order]
            if not is_plain:
                stored = Selection(Stored(Path(catalogue)), order, self.keep)
                found = self._of(stored._need_every_row(of_the_search=True).batches(), effort)
            yield found

    def _of(self, batches: Generator["Batch", None, None], effort: Effort) -> int:
        def rows() -> Iterator[Any]:
            for batch in filter(len, batches):
                if effort.is_late:
                    raise OutOfTime
                yield batch._rows

        with closing(batches):
            return self.measure(rows())

    def objection(self, index: int) -> str | None:
        return f"the arithmetic is safe to order {MAX_ORDER}" if index > MAX_ORDER else None

    def measure(self, source: Iterator[Any]) -> int:
        return sum(map(len, source))

    def seconds(self, index: int) -> float:
        from enumerate.search.costs import seconds
        from enumerate.search.plan import Search

        search = Search.planned(min(index, MAX_ORDER), self.keep, None)
        walking = 3 if self.keep.merge_isomers and not self.keep.ratio else 1
        return walking * sum(seconds(search, stage) for stage in search.stages)


class Oriented(Count):
    flags = "--count --oriented"

    def measure(self, source: Iterator[Any]) -> int:
        return sum(int(Measures(rows).copies.sum()) for rows in source)


@dataclass(frozen=True)
class Values(Count):
    """How many different values some keys take."""

    keys: str

    @property
    def flags(self) -> str:
        return f"--distinct {self.keys} --count"

    def measure(self, source: Iterator[Any]) -> int:
        fresh = Distinct(self.keys)
        return sum(len(fresh(rows)) for rows in source)


@dataclass(frozen=True)
class Extreme(Count):
    """The least value of a key, or with ``-`` before it the greatest. It is 0 if there is none."""

    key: str

    @property
    def flags(self) -> str:
        return f"--sort={self.key} --limit 1"

    def measure(self, source: Iterator[Any]) -> int:
        sign, key = -1 if self.key[0] == "-" else 1, KEYS[self.key.lstrip("-")]
        values = ((sign * key.columns(Measures(rows))[0]).min() for rows in source)
        return sign * int(min(values, default=0))


class Twice(Count):
    """The multisets of sizes that occur exactly twice."""

    flags = "--count-by multiset | grep -c ' 2$'"

    def measure(self, source: Iterator[Any]) -> int:
        counts: Counter[Any] = Counter()
        for rows in source:
            counts.update(count_by("multiset", rows))
        return list(counts.values()).count(2)


@dataclass(frozen=True)
class EachTerm:
    """A function of the index. Its cost is known at one index, and grows by a factor."""

    command: str
    term: Callable[[int, Limits], int]
    cost: tuple[int, float, float]
    last: int  # no memory would hold the work for a later index

    def terms(self, indices: Sequence[int], limits: Limits, catalogue: Folder) -> Iterator[int]:
        _refuse(catalogue)
        effort = make_effort(limits)
        for index in indices:
            effort.report(f"term {index}")
            yield self.term(index, limits)

    def objection(self, index: int) -> str | None:
        return f"its method stops at the index {self.last:,}" if index > self.last else None

    def seconds(self, index: int) -> float:
        known, seconds, factor = self.cost
        return float(seconds * factor ** min(index - known, 100))


@dataclass(frozen=True)
class Fewest:
    """A table of minimal counts, with the room that each index stands for."""

    kind: Kind
    room: Callable[[int], tuple[int, int]]
    command: str
    is_whole_table: bool = True

    def problem(self, index: int) -> Problem:
        width, height = self.room(index)
        whole = self.kind == "rectangle" or width == 1
        return Problem(width, height, coprime=self.kind == "quilt", whole=whole)

    def terms(self, indices: Sequence[int], limits: Limits, catalogue: Folder) -> Iterator[int]:
        from enumerate.minimal.api import minimal_tiling

        _refuse(catalogue)
        table, longest = None, max((max(self.room(index)) for index in indices[-5000:]), default=0)
        effort = make_effort(limits)
        for index in indices:
            if 0 in (room := self.room(index)):
                yield 0
                continue
            if not self.is_whole_table:
                effort.report(f"term {index}")
                best = minimal_tiling(self.problem(index), **limits)
                lower, upper = best.lower_bound, best.count
            else:
                if table is None or table.side < max(room):
                    effort.report(f"term {index}")
                    side = max(*room, min(2 * max(room), longest))
                    table = minimal_table(self.kind, side, **limits)
                lower, upper = (table.entry(room) or (0, None))[-2:]
            if upper is None or lower != upper:
                effort.report(f"term {index}")
                needs = f"{room[0]}x{room[1]} needs {lower} to {upper}"
                raise SquaredError(f"term {index} is not proved: {needs}; --max-order goes further")
            yield upper

    def objection(self, index: int) -> str | None:
        most = LONGEST[self.kind]
        is_far = self.is_whole_table and max(self.room(index)) > most
        return f"a table's sides go to {most:,}" if is_far else None

    def seconds(self, index: int) -> float:
        """A quilt's side grows by about 1.3 with each order, and the cost by 4."""
        side = max(self.room(index))
        return 1 + (side / 700) ** 2 if self.kind == "rectangle" else 1 + 18 * (side / 154) ** 4.5


def _refuse(catalogue: Folder) -> None:
    if catalogue is not None:
        raise UsageError("this sequence lists no dissections, so it takes no catalogue")


def by_rows(index: int) -> tuple[int, int]:
    width = (isqrt(8 * index - 7) + 1) // 2
    return width, index - width * (width - 1) // 2


def by_antidiagonals(index: int) -> tuple[int, int]:
    diagonal, along = by_rows(index)
    return along, diagonal + 1 - along


def by_primes(index: int) -> tuple[int, int]:
    from sympy import sieve

    if index > _LAST_PRIME_INDEX:
        raise UsageError(f"the index of a prime must be at most {_LAST_PRIME_INDEX:,}")
    return int(sieve[index]), int(sieve[index])


def largest_quilt(order: int, limits: Limits) -> int:
    return max(sizes_reached(order, square=True, **limits))[0]


def least_quilt_needing(order: int, limits: Limits) -> int:
    cheaper = sizes_reached(order - 1, square=True, **limits) if order > 1 else {}
    return next(side for side in count(1) if (side, side) not in cheaper)


def coprime_sizes(order: int, limits: Limits) -> int:
    import numpy as np

    level = levels_reached(order, False, limits)[-1]
    return int((np.gcd(level[:, 0], level[:, 1]) == 1).sum())


def resistances(order: int, limits: Limits) -> int:
    """Each ratio gives a resistance and its inverse. 1 is its own, but an open circuit counts."""
    import numpy as np

    from enumerate.minimal.network.scope import size_keys

    if not order:
        return 1
    sizes = np.concatenate([level[:, :2] for level in levels_reached(order, False, limits)])
    return 2 * len(np.unique(size_keys(sizes // np.gcd(sizes[:, :1], sizes[:, 1:]))))


def greatest_area(order: int, limits: Limits) -> int:
    """A square laid along a side adds area, so the greatest is first reached at this order."""
    level = levels_reached(order, False, limits)[-1]
    return int((level[:, 0].astype("int64") * level[:, 1]).max())


def tilings(room: tuple[int, int], limits: Limits, oriented: bool = True) -> int:
    from enumerate.fitting.api import count_tilings

    report = make_effort(limits).report
    return count_tilings(room, oriented=oriented, progress=report) if min(room) else 1


def prime_tilings(side: int, limits: Limits, oriented: bool) -> int:
    """By Moebius inversion: a tiling whose sizes have gcd d is a prime one of the side over d."""
    from sympy import divisors, mobius

    signs = {int(part): int(mobius(side // part)) for part in divisors(side)}
    return sum(sign * tilings((n, n), limits, oriented) for n, sign in signs.items() if sign)


def multisets(side: int, limits: Limits) -> int:
    from enumerate.fitting.counting import multiset_count

    return multiset_count(side, make_effort(limits).report)
