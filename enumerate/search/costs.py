"""Estimates of what a stage costs. They size parts and progress bars, and answer nothing."""

from typing import NamedTuple

from enumerate.search.plan import Search
from enumerate.search.stages import MANY, TWO_PIECES, Composed, Grown, Joined, Stage, Streamed

# For each rectangle worked out, and each graph joined.
_ROW_SECONDS, _JOINED_SECONDS = 7e-7, 1.5e-6
# For each graph of the full order that growth stands in for: perfect, and any.
_GROWN_SECONDS = 1e-7, 1.8e-7
# A perfect frame of a square has at least so many squares.
_SQUARE_FRAME = 6
# Composition's seconds for one order of skeletons, at order 19, and their factor for each order.
_COMPOSED_SECONDS, _COMPOSED_FACTOR = 0.6, 4.4
# What is left of that where no piece may have two equal squares side by side.
_SPARSE_SHARE = 1 / 200
# The skeletons of each order, while they are too few for a formula.
_SKELETONS = {2: 1, 5: 1, 6: 0, 7: 1, 8: 1, 9: 2, 10: 2, 11: 9, 12: 11, 13: 37, 14: 79, 15: 249}


class _Costs(NamedTuple):
    """Measured figures for one plantri class."""

    order: int
    graphs: int  # at that order
    factor: float  # per order, in the limit
    seconds: float  # plantri's, per graph
    repeated: dict[int, float]  # from this order on, the seconds that every shard spends again


_COSTS = {
    "-qc4": _Costs(24, 9_679_205, 4.0, 3.2e-6, {22: 0.02, 23: 0.08, 24: 0.25, 25: 0.9, 30: 3}),
    "-qc2": _Costs(24, 32_533_568, 4.17, 3.0e-6, {21: 0.02, 23: 0.2, 24: 0.7, 25: 2.5, 30: 9}),
    # Measured to order 19. Higher ones follow the same factor.
    "-qc2m2": _Costs(16, 59_312_272, 6.75, 0.6e-6, {n: 5.3 ** (n - 18) for n in range(15, 41)}),
}


def class_size(graph_class: str, order: int) -> float:
    """The number of planar maps in a class goes as factor^n / n^3.5."""
    known = _COSTS[graph_class]
    return known.graphs * known.factor ** (order - known.order) * (known.order / order) ** 3.5


def graphs(search: Search, stage: Stage) -> float:
    """Those read from plantri. A join with no frames reads none."""
    size = class_size(stage.graph_class, stage.order)
    if isinstance(stage, Composed):
        return max(1, _SKELETONS.get(stage.order, size))
    if not isinstance(stage, Joined):
        return size
    frame = search.order - stage.added - stage.piece
    if frame < _SQUARE_FRAME and search.body_ratios[stage.added] == (1, 1):
        return 1.0
    return size * (1.25 if stage.piece == stage.order else 1)


def rows(search: Search, stage: Stage) -> float:
    """The rectangles that the stream works out. A set ratio spares most."""
    size = class_size(stage.graph_class, stage.order)
    if stage.added:
        return size * stage.order * (2 << stage.added)
    return size * (0.5 if search.filter.ratio else stage.order)


def seconds(search: Search, stage: Stage) -> float:
    """CPU time."""
    plantri = graphs(search, stage) * _COSTS[stage.graph_class].seconds
    match stage:
        case Streamed():
            return plantri + rows(search, stage) * _ROW_SECONDS
        case Joined():
            return plantri + graphs(search, stage) * _JOINED_SECONDS
        case Composed():
            share = _SPARSE_SHARE if search.filter.nowhere_neat or search.filter.no_touch else 1
            return plantri + share * _composed_seconds(search.order, stage.order)
        case Grown():
            each = _GROWN_SECONDS[not search.filter.perfect]
            return plantri + class_size("-qc4", search.order - stage.added) * each


def _composed_seconds(order: int, skeleton: int) -> float:
    """Each order of skeletons costs about the same, unless few squares are left to add to it."""
    share = 2 if skeleton == TWO_PIECES else min(1, (order - skeleton + 0.5) / 8) ** 2
    is_empty = _SKELETONS.get(skeleton) == 0
    return 0 if is_empty else share * _COMPOSED_SECONDS * _COMPOSED_FACTOR ** (order - 19)


def repeated_seconds(stage: Stage) -> float:
    """What each shard spends on work that the others do too."""
    if isinstance(stage, Composed) and stage.order < MANY:
        return 0.002
    repeated = _COSTS[stage.graph_class].repeated
    again = max((s for order, s in repeated.items() if order <= stage.order), default=0.0)
    return max(again, 0.05) if isinstance(stage, Joined) else again
