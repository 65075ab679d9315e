"""Cut a search into parts. They depend on the question alone, so the output does too."""

from dataclasses import dataclass
from math import inf, log2

from enumerate.search import costs
from enumerate.search.plan import Search
from enumerate.search.stages import MANY, WHOLE, Composed, Shard, Stage

MOST_PARTS, MOST_ROWS = 1 << 16, 1 << 23


@dataclass(frozen=True)
class Tally:
    """Work done: graphs read from plantri, and the seconds that the plan allowed for them."""

    graphs: int = 0
    seconds: float = 0.0

    def __radd__(self, other: "Tally | int") -> "Tally":
        """Sums start from 0."""
        return self + other if isinstance(other, Tally) else self

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(self.graphs + other.graphs, self.seconds + other.seconds)


@dataclass(frozen=True)
class Part:
    """The unit of work, of output order and of resuming."""

    search: Search
    stage: Stage
    shard: Shard

    @property
    def graphs(self) -> float:
        return costs.graphs(self.search, self.stage) / self.shard.modulus

    @property
    def seconds(self) -> float:
        again = costs.repeated_seconds(self.stage) * (self.shard.modulus > 1)
        return costs.seconds(self.search, self.stage) / self.shard.modulus + again

    def tally(self, graphs: int) -> Tally:
        """The work that so many of its graphs stand for."""
        return Tally(graphs, graphs * self.seconds / self.graphs) if graphs else Tally()


def parts_of(search: Search, shard: Shard = WHOLE, at_least: int = 1) -> list[Part]:
    return [
        Part(search, stage, piece)
        for stage in search.stages
        for piece in shard.split(_count_parts(search, stage, shard.modulus, at_least))
    ]


def _count_parts(search: Search, stage: Stage, shards: int, at_least: int) -> int:
    """A power of two. Each part repeats some of plantri's work, which is held near 2% in all.

    More is allowed for the first eight parts, so that a short search can use several cores,
    and to keep a part's rows few enough to hold back or to send.
    """
    again, seconds = costs.repeated_seconds(stage), costs.seconds(search, stage) / shards
    cheap = seconds / max(50 * again, 0.4)
    small = 0 if search.filter.ratio else 2 * costs.rows(search, stage) / shards / MOST_ROWS
    graphs = costs.class_size(stage.graph_class, stage.order) / shards
    if isinstance(stage, Composed) and stage.order < MANY:
        graphs = inf  # it is cut inside its skeletons
    useful = min(seconds / max(again, 0.2), graphs / 64, MOST_PARTS // shards)
    return 1 << int(log2(max(1, min(max(cheap, min(8, 2.5 * cheap), small, at_least), useful))))
