"""The stream answers any search, from the smallest plantri class that is complete for it."""

from dataclasses import dataclass

from enumerate.costs import SECONDS
from enumerate.search.stages import Engine, Part, Scan, Search, Stage
from enumerate.system.plantri import LEAST_ORDER, Plantri

_ROW_WORK = 7e-7


@dataclass(frozen=True)
class Streamed(Stage):
    """Graphs that are solved as they are."""

    engine = "stream"
    graph_class: str
    order: int
    added: int = 0

    def scan(self, plantri: Plantri, part: Part) -> Scan:
        from enumerate.search.solver import Solver, every_graph

        solver = Solver.of_stage(self, part.search.filter)
        found = solver.scan(every_graph(plantri, self, part.shard))
        return ((part.tally(graphs), rows) for graphs, rows in found)

    def own_work(self, search: Search) -> float:
        return self._laid_out(search) * _ROW_WORK

    def price(self, search: Search) -> float:
        return SECONDS["isomers" if search.filter.merge_isomers and self.added else "stream"]

    def rows(self, search: Search) -> float:
        return 0 if search.filter.ratio else self._laid_out(search)

    def _laid_out(self, search: Search) -> float:
        if self.added:
            return self.size * self.order * (2 << self.added)
        return self.size * (0.5 if search.filter.ratio else self.order)

    def __str__(self) -> str:
        return f"{self.graph_class} {self.order + 3}"


class Stream(Engine):
    def stages(self, search: Search) -> list[Stage]:
        order, keep = search.order, search.filter
        if keep.simple:
            stages = [Streamed("-qc4", order)]
        elif keep.perfect:
            # -qc2 lacks the rectangles with a square at an end. Those are trivial, and no squares.
            most = 1 if keep.square or keep.trivial is False else order
            stages = [Streamed("-qc2", order - added, added) for added in range(most)]
        else:
            stages = [Streamed("-qc2m2", order)]
        return [stage for stage in stages if stage.order >= LEAST_ORDER[stage.graph_class]]
