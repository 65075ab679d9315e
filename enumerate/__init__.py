"""Many dissections: exhaustive searches, catalogues and minimal counts.

Write ``from enumerate import count``. A bare ``import enumerate`` hides Python's builtin.
"""

from typing import TYPE_CHECKING

from kirchhoff.lazy import exports

if TYPE_CHECKING:
    from enumerate.catalogue.api import Catalogue
    from enumerate.catalogue.compare import diff
    from enumerate.catalogue.selecting import IncompleteWarning
    from enumerate.minimal.api import minimal_tiling, optimal_tilings
    from enumerate.minimal.claims import check_claims
    from enumerate.minimal.constructions import mersenne_tiling
    from enumerate.minimal.crosscheck import crosscheck
    from enumerate.minimal.ilp.solve import write_model
    from enumerate.minimal.problem import Problem, Solution
    from enumerate.minimal.tables import minimal_table, sizes_reached
    from enumerate.search.api import batches, count, dissections
    from enumerate.search.batch import Batch
    from enumerate.search.user_graphs import solve_graphs

__version__ = "0.1.0"
__all__ = [
    "Batch",
    "Catalogue",
    "IncompleteWarning",
    "Problem",
    "Solution",
    "batches",
    "check_claims",
    "count",
    "crosscheck",
    "diff",
    "dissections",
    "mersenne_tiling",
    "minimal_table",
    "minimal_tiling",
    "optimal_tilings",
    "sizes_reached",
    "solve_graphs",
    "write_model",
]
__getattr__ = exports(
    __name__,
    {
        "Catalogue": "catalogue.api",
        "diff": "catalogue.compare",
        "IncompleteWarning": "catalogue.selecting",
        "minimal_tiling": "minimal.api",
        "optimal_tilings": "minimal.api",
        "check_claims": "minimal.claims",
        "mersenne_tiling": "minimal.constructions",
        "crosscheck": "minimal.crosscheck",
        "write_model": "minimal.ilp.solve",
        "Problem": "minimal.problem",
        "Solution": "minimal.problem",
        "minimal_table": "minimal.tables",
        "sizes_reached": "minimal.tables",
        "dissections": "search.api",
        "count": "search.api",
        "batches": "search.api",
        "Batch": "search.batch",
        "solve_graphs": "search.user_graphs",
    },
)
