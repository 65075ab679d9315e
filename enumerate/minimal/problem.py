"""The question (a room and the rules for tiling it) and the answer (what was proved)."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from fractions import Fraction
from math import gcd
from numbers import Integral
from typing import Literal

from kirchhoff.dissection import Dissection
from kirchhoff.errors import SquaredError, UsageError

Status = Literal["optimal", "feasible", "infeasible", "unknown"]
Price = int | Fraction


@dataclass(frozen=True)
class Problem:
    """Tile ``width`` x ``height`` with integer squares, as cheaply as possible.

    A square room must be cut into smaller squares, unless ``whole`` is set. ``coprime`` asks for
    sizes with gcd 1, and ``sizes`` allows only those. ``require`` and ``stock`` map a size to the
    least and the most squares of it. ``cost`` maps a size to its price; other sizes cost 1.
    """

    width: int
    height: int
    _: KW_ONLY
    coprime: bool = False
    whole: bool = False
    sizes: Iterable[int] | None = None
    require: Mapping[int, int] = field(default_factory=dict, hash=False)
    stock: Mapping[int, int] = field(default_factory=dict, hash=False)
    cost: Mapping[int, Price | float | str] = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        def size(value: int) -> int:
            return _at_least(1, value, "a side or size")

        tidy = {
            "width": size(self.width),
            "height": size(self.height),
            "sizes": None if self.sizes is None else frozenset(map(size, self.sizes)),
            "require": {size(s): _at_least(0, n, "a count") for s, n in self.require.items()},
            "stock": {size(s): _at_least(0, n, "a count") for s, n in self.stock.items()},
            "cost": {size(s): _price(price) for s, price in self.cost.items()},
        }
        self.__dict__.update(tidy)

    @property
    def is_plain(self) -> bool:
        """None of the floor tiler's variants applies, so only the count matters."""
        return self.sizes is None and not (self.require or self.stock or self.cost)

    @property
    def ignores_gcd(self) -> bool:
        """Either gcd 1 is not asked for, or the sides force it."""
        return not self.coprime or gcd(self.width, self.height) == 1

    @property
    def largest(self) -> int:
        """The largest square that the room admits. The quilt of side 1 is whole by convention."""
        cut = self.width == self.height and not (self.whole or (self.coprime and self.width == 1))
        return min(self.width, self.height) - cut

    def allows(self, size: int) -> bool:
        listed = self.sizes is None or size in self.sizes
        return size <= self.largest and listed and self.stock.get(size) != 0

    def price(self, size: int) -> Price:
        return _price(self.cost[size]) if size in self.cost else 1

    def total(self, tiling: Dissection) -> Price:
        return _price(sum(self.price(size) * n for size, n in Counter(tiling.sizes).items()))

    def objection(self, tiling: Dissection) -> str | None:
        """Why the tiling does not answer this problem, or None if it does."""
        used = Counter(tiling.sizes)
        if (tiling.width, tiling.height) != (self.width, self.height):
            return f"it is {tiling.width}x{tiling.height}"
        if self.coprime and gcd(*used) != 1:
            return f"its sizes have gcd {gcd(*used)}"
        for size in used.keys() | self.require.keys():
            most = self.stock.get(size, used[size]) if self.allows(size) else 0
            if not self.require.get(size, 0) <= used[size] <= most:
                return f"it has {used[size]} of size {size}"
        return None

    def __str__(self) -> str:
        return f"{self.width}x{self.height}"


@dataclass(frozen=True)
class Solution:
    """The best tiling found, and how much is proved about it.

    ``lower_bound`` bounds the cost, which is the count when no prices are given. It is None when
    no tiling exists. ``status`` follows from the two, so it cannot claim more than they show.
    """

    problem: Problem
    tiling: Dissection | None
    lower_bound: Price | None
    method: str
    proof: str
    seconds: float = 0.0
    nodes: int | None = None

    def __post_init__(self) -> None:
        if self.tiling is None:
            return
        fault = self.problem.objection(self.tiling)
        if self.lower_bound is None or self.problem.total(self.tiling) < self.lower_bound:
            fault = fault or "it beats the method's own lower bound"
        if fault:
            raise SquaredError(
                f"the {self.method} method gave a wrong answer for {self.problem}: {fault}"
            )

    @property
    def count(self) -> int | None:
        return self.tiling.order if self.tiling else None

    @property
    def cost(self) -> Price | None:
        return self.problem.total(self.tiling) if self.tiling else None

    @property
    def status(self) -> Status:
        if self.tiling is None:
            return "infeasible" if self.lower_bound is None else "unknown"
        return "optimal" if self.cost == self.lower_bound else "feasible"

    @property
    def is_settled(self) -> bool:
        return self.status in ("optimal", "infeasible")

    @property
    def sizes_used(self) -> str:
        """The sizes in Kurz's notation, such as ``7^1 6^2``."""
        used = Counter(self.tiling.sizes if self.tiling else ())
        return " ".join(f"{size}^{used[size]}" for size in sorted(used, reverse=True))


def _at_least(least: int, value: int, what: str) -> int:
    if not isinstance(value, Integral) or value < least:
        raise UsageError(f"{what} must be a whole number of at least {least}, not {value!r}")
    return int(value)


def _price(value: Price | float | str) -> Price:
    try:
        price = Fraction(str(value))
    except (ValueError, ZeroDivisionError):
        raise UsageError(f"a price must be a number, not {value!r}") from None
    if price < 0:
        raise UsageError(f"a price cannot be negative: {value}")
    return price.numerator if price.denominator == 1 else price
