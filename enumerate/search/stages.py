"""The kinds of step in a search. Each reads one plantri class, which shards divide.

A stage's rectangles each gain ``added`` end squares.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from math import comb
from typing import ClassVar, Literal, NamedTuple

Engine = Literal["stream", "growth", "composition"]
ENGINES: tuple[Engine, ...] = ("stream", "growth", "composition")
# No rectangle of a lower order is perfect. The tests show it with the stream.
LEAST_PERFECT = 9
# Smaller roots would be too few to share out.
LEAST_ROOT = 17
# Two pieces in series or in parallel are the skeleton of order 2: a triangle and its dual.
TWO_PIECES = 2
# From this order on there are skeletons enough for plantri to share them out.
MANY = 18
# A cut is a rule for which shard gets which row. Growth runs this one, and catalogues may hold 1.
CUT = 2
# By cut: how many orders below its target a root is, at most and at least.
_ROOT_DEPTHS = {1: (5, 1), CUT: (7, 3)}


class Shard(NamedTuple):
    """plantri's ``res/mod``. Shard r/m is the union of the shards (r + i*m)/(k*m), for i < k."""

    residue: int
    modulus: int

    def split(self, count: int) -> list["Shard"]:
        return [Shard(self.residue + i * self.modulus, count * self.modulus) for i in range(count)]

    def __str__(self) -> str:
        return f"{self.residue}/{self.modulus}"


WHOLE = Shard(0, 1)


@dataclass(frozen=True)
class Streamed:
    """Graphs that are solved as they are."""

    graph_class: str
    order: int
    added: int = 0

    def __str__(self) -> str:
        return f"{self.graph_class} {self.order + 3}"


@dataclass(frozen=True)
class Grown:
    """Roots, which grow into the graphs of simple rectangles."""

    graph_class: ClassVar[str] = "-qc4"
    order: int
    added: int = 0
    cut: int = CUT

    @classmethod
    def into(cls, order: int, added: int = 0, cut: int = CUT) -> "Grown":
        most, least = _ROOT_DEPTHS[cut]
        return cls(max(order - most, min(order - least, LEAST_ROOT)), added, cut)

    def __str__(self) -> str:
        return f"growth{_ends(self.added)} from {self.graph_class} {self.order + 3}"


@dataclass(frozen=True)
class Joined:
    """One side of a join of frames with pieces. The other side is held."""

    graph_class: ClassVar[str] = "-qc2"
    order: int
    added: int
    piece: int  # the order of the largest subrectangle

    def __str__(self) -> str:
        return f"pieces of {self.piece}{_ends(self.added)} by {self.graph_class} {self.order + 3}"


@dataclass(frozen=True)
class Composed:
    """The skeletons of cores, which are filled with pieces and set in frames."""

    order: int
    added: ClassVar[int] = 0

    @property
    def graph_class(self) -> str:
        return "-qc2m2" if self.order == TWO_PIECES else "-qc4"

    def __str__(self) -> str:
        return f"composition on {self.graph_class} {self.order + 3}"


Stage = Streamed | Grown | Joined | Composed


def most_trees(order: int) -> int:
    """No dissection of this order has a greater reduced width + height."""
    return comb(order + 1, (order + 1) // 2)


def skeleton_orders(most: int) -> list[int]:
    """No 3-connected network has four edges or five."""
    return [order for order in range(TWO_PIECES, most + 1) if order not in (3, 4)]


def _ends(added: int) -> str:
    return f" and {added} at the ends" if added else ""


def joins(order: int, added: int) -> Iterator[Joined]:
    """For compound perfect rectangles of an order with no end square. A frame has four or more."""
    for piece in range(LEAST_PERFECT, order - 3):
        yield Joined(order - piece + 1 if holds_pieces(order, piece) else piece, added, piece)


def holds_pieces(order: int, piece: int) -> bool:
    """Whether a join holds the pieces and streams the frames, rather than the reverse."""
    return 2 * piece < order


def body_ratios(ratio: tuple[int, int]) -> list[tuple[int, int]]:
    """What is left of a perfect rectangle as its end squares come off, one by one.

    An end square spans the short side. If that side is still the short one afterwards, or the rest
    is square, another would have the same size.

    >>> body_ratios((1, 1)), body_ratios((5, 2)), body_ratios((5, 3))
    ([(1, 1)], [(5, 2), (3, 2)], [(5, 3), (3, 2), (2, 1), (1, 1)])
    """
    found, last = [ratio], 0
    while (short := found[-1][1]) not in (found[-1][0], last):
        rest, last = found[-1][0] - short, short
        found.append((max(rest, short), min(rest, short)))
    return found
