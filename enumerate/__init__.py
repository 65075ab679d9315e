"""Many dissections: exhaustive searches, catalogues, minimal counts, and given squares.

Write ``from enumerate import count``. A bare ``import enumerate`` hides Python's builtin.
"""

from typing import TYPE_CHECKING

from enumerate.version import __version__ as __version__
from kirchhoff.lazy import exports

if TYPE_CHECKING:
    from enumerate.catalogue.api import Catalogue
    from enumerate.catalogue.asking.compare import diff
    from enumerate.catalogue.asking.selecting import IncompleteWarning
    from enumerate.claims.checking import check_claims
    from enumerate.fitting.api import Undecided, count_tilings, tile, tilings
    from enumerate.minimal.api import minimal_tiling, optimal_tilings
    from enumerate.minimal.crosscheck import crosscheck
    from enumerate.minimal.finding.constructions import mersenne_tiling
    from enumerate.minimal.ilp.certificate import check_certificate
    from enumerate.minimal.ilp.highs.export import write_model
    from enumerate.minimal.problem import Problem, Solution
    from enumerate.minimal.tables.filling import minimal_table, sizes_reached
    from enumerate.search.api import batches, count, dissections
    from enumerate.search.batch import Batch
    from enumerate.search.user_graphs import solve_graphs
    from enumerate.sequences.comparing import sequence

__all__ = [
    "Batch",
    "Catalogue",
    "IncompleteWarning",
    "Problem",
    "Solution",
    "Undecided",
    "batches",
    "check_certificate",
    "check_claims",
    "count",
    "count_tilings",
    "crosscheck",
    "diff",
    "dissections",
    "mersenne_tiling",
    "minimal_table",
    "minimal_tiling",
    "optimal_tilings",
    "sequence",
    "sizes_reached",
    "solve_graphs",
    "tile",
    "tilings",
    "write_model",
]
__getattr__ = exports(
    __name__,
    {
        "Catalogue": "catalogue.api",
        "diff": "catalogue.asking.compare",
        "IncompleteWarning": "catalogue.asking.selecting",
        **dict.fromkeys(["Undecided", "count_tilings", "tile", "tilings"], "fitting.api"),
        "minimal_tiling": "minimal.api",
        "optimal_tilings": "minimal.api",
        "check_certificate": "minimal.ilp.certificate",
        "check_claims": "claims.checking",
        "mersenne_tiling": "minimal.finding.constructions",
        "crosscheck": "minimal.crosscheck",
        "write_model": "minimal.ilp.highs.export",
        "Problem": "minimal.problem",
        "Solution": "minimal.problem",
        "minimal_table": "minimal.tables.filling",
        "sizes_reached": "minimal.tables.filling",
        "sequence": "sequences.comparing",
        "dissections": "search.api",
        "count": "search.api",
        "batches": "search.api",
        "Batch": "search.batch",
        "solve_graphs": "search.user_graphs",
    },
)
