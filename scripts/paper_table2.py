"""Kurz's Table 2, proved by the ILP alone on one thread: writes data/kurz-table2.csv.

    python scripts/paper_table2.py

It takes about an hour. Each row is written as soon as it is proved.
"""

import csv
from pathlib import Path

from enumerate.minimal.ilp.solve import solve
from enumerate.minimal.problem import Problem

DATA = Path(__file__).resolve().parent.parent / "data"
# S. Kurz, Squaring the square with integer linear programming, arXiv:1401.6387, with Gurobi.
# n: s(n), seconds, branch-and-bound nodes
PAPER = {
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


def table2() -> None:
    with (DATA / "kurz-table2.csv").open("w", buffering=1) as file:
        out = csv.writer(file, lineterminator="\n")
        out.writerow(
            ["n", "s", "status", "seconds", "nodes", "kurz_s", "kurz_seconds", "kurz_nodes"]
        )
        for n, printed in PAPER.items():
            found = solve(Problem(n, n))
            out.writerow(
                [n, found.count, found.status, f"{found.seconds:.1f}", found.nodes, *printed]
            )


if __name__ == "__main__":
    table2()
