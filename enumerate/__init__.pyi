# The public names. Each loads on first use, so that importing the package costs nothing.
from .catalogue.api import Catalogue as Catalogue
from .catalogue.asking.compare import diff as diff
from .catalogue.asking.selecting import IncompleteWarning as IncompleteWarning
from .claims.checking import check_claims as check_claims
from .fitting.api import Undecided as Undecided
from .fitting.api import count_tilings as count_tilings
from .fitting.api import tile as tile
from .fitting.api import tilings as tilings
from .minimal.api import minimal_tiling as minimal_tiling
from .minimal.api import optimal_tilings as optimal_tilings
from .minimal.crosscheck import crosscheck as crosscheck
from .minimal.finding.constructions import mersenne_tiling as mersenne_tiling
from .minimal.ilp.certificate import check_certificate as check_certificate
from .minimal.ilp.highs.export import write_model as write_model
from .minimal.problem import Problem as Problem
from .minimal.problem import Solution as Solution
from .minimal.tables.filling import minimal_table as minimal_table
from .minimal.tables.filling import sizes_reached as sizes_reached
from .search.api import batches as batches
from .search.api import count as count
from .search.api import dissections as dissections
from .search.batch import Batch as Batch
from .search.user_graphs import solve_graphs as solve_graphs
from .sequences.comparing import sequence as sequence

__version__: str
