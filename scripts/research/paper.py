"""Regenerate the results of Kurz's paper into data/kurz-*.csv.

    scripts/python scripts/research/paper.py [SECTION...]

The sections are table1, table2, competition, mersenne and primes: minutes in all.
certify_primes.py writes the table of certificates.
"""

import csv
import io
import sys
from collections.abc import Iterator
from time import process_time

from saving import save
from sympy import primefactors, primerange

from enumerate import Problem, mersenne_tiling, minimal_table, minimal_tiling

Rows = Iterator[list[object]]
# Every side up to this is settled by the quilts of order 20.
SIDES = 154
# S. Kurz, Squaring the square with integer linear programming, arXiv:1401.6387, with Gurobi.
# n: s(n), seconds, branch-and-bound nodes
TABLE_2 = {
    11: (11, 0.1, 39),
    13: (11, 0.3, 41),
    17: (12, 2, 92),
    19: (13, 9, 168),
    23: (13, 19, 173),
    29: (14, 930, 3341),
    30: (4, 2, 1),
    31: (15, 3148, 7409),
    32: (4, 3, 1),
    33: (6, 4, 1),
    34: (4, 4, 1),
    35: (8, 20, 10),
    36: (4, 5, 1),
    37: (15, 12634, 6911),
    38: (4, 9, 1),
    39: (6, 8, 1),
    40: (4, 9, 1),
    41: (15, 26887, 6520),
}


def table1() -> Rows:
    """s(p) with the squares used, by networks."""
    yield ["p", "s", "status", "squares_used", "tiling"]
    for prime in primerange(SIDES + 1):
        best = minimal_tiling(int(prime))
        yield [prime, best.count, best.status, best.sizes_used, best.tiling]


def table2() -> Rows:
    """s(n) by the ILP alone, on one thread."""
    yield ["n", "s", "status", "seconds", "nodes", "kurz_s", "kurz_seconds", "kurz_nodes"]
    for n, printed in TABLE_2.items():
        started, best = process_time(), minimal_tiling(n, solver="branch", jobs=1)
        yield [n, best.count, best.status, f"{process_time() - started:.2f}", best.nodes, *printed]


def competition() -> Rows:
    yield ["required", "count", "status", "squares_used", "tiling"]
    for size in (12, 11, 10):
        best = minimal_tiling(Problem(13, 13, require={size: 1}))
        yield [size, best.count, best.status, best.sizes_used, best.tiling]


def mersenne() -> Rows:
    yield ["r", "n", "construction", "s", "status", "tiling"]
    for r in range(2, 9):
        tiling, best = mersenne_tiling(r), minimal_tiling(2**r - 1)
        yield [r, tiling.width, tiling.order, best.count, best.status, tiling]


def primes() -> Rows:
    """s(n) beside the least s(p) over its prime factors."""
    s = {entry.number: entry.upper for entry in minimal_table("s", SIDES) if entry.is_proved}
    yield ["n", "s", "least_s_of_prime_factor"]
    for n in s:
        yield [n, s[n], min(s[prime] for prime in primefactors(n))]


if __name__ == "__main__":
    sections = {f.__name__: f for f in (table1, table2, competition, mersenne, primes)}
    if unknown := set(sys.argv[1:]) - set(sections):
        sys.exit(f"error: no section {min(unknown)!r}: choose from {', '.join(sections)}")
    minimal_tiling(7, solver="branch")  # so that no time includes loading the kernels
    for name in sys.argv[1:] or sections:
        csv.writer(text := io.StringIO()).writerows(sections[name]())
        save(f"kurz-{name}.csv", text.getvalue().splitlines())
