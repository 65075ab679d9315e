"""The ILP's solvers and the checker of certificates. Prints Markdown.

    scripts/python scripts/benchmarks/ilp.py [kinds] [primes] [certificates] [models]

`primes` takes up to an hour. It stops HiGHS after 15 minutes, so its ratio is a lower bound.
"""

import os
import subprocess
import sys
import tempfile

from measuring import SQUARED, empty_cache, row, squared, table

LIMIT = 10
KINDS = [
    "13",
    "17",
    "30",
    "31x13",
    "101x13",
    "17 --all",
    "18 --coprime",
    "19 --require 12",
    "19 --stock 1:1",
    "20x19 --perfect",
    "23 --sizes 1,2,3,5,8,13",
    "37x31 --sizes 2,3,5",
    "19 --cost 1:3 --cost 2:1.5",
    "23x21" + "".join(f" --cost {size}:{size * size}" for size in range(2, 22)),
]


def kinds() -> None:
    def seconds(line: str) -> str:
        command = [SQUARED, "minimal", *line.split(), "--jobs", "1", "--time-limit", str(LIMIT)]
        with tempfile.TemporaryDirectory() as folder:
            before, environment = sum(os.times()[2:4]), os.environ | empty_cache(folder)
            said = subprocess.run(command, capture_output=True, text=True, env=environment).stdout
        is_settled = "(optimal)" in said or "infeasible" in said
        return f"{sum(os.times()[2:4]) - before:.1f}" if is_settled else f"over {LIMIT}"

    table("`minimal`", "Branch solver", "HiGHS")
    for line in KINDS:
        row(f"`{line[:30]}`", *(seconds(f"{line} --solver {name}") for name in ("branch", "highs")))


def _race(head: str, sides: tuple[int, ...], slow: str, fast: str) -> None:
    table(head, f"`{slow}`", f"`{fast}`", "Ratio")
    times = [[squared(f"minimal {n} --jobs 1 {how}").cpu for how in (slow, fast)] for n in sides]
    totals = [sum(column) for column in zip(*times, strict=True)]
    for name, (first, second) in zip([*sides, "together"], [*times, totals], strict=True):
        row(name, f"{first:.1f}", f"{second:.1f}", f"{first / second:.1f}")


def primes() -> None:
    _race("p", (29, 31, 37, 41), "--solver highs --time-limit 900", "--solver branch")


def models() -> None:
    _race("n", (17, 19, 23), "--model kurz", "--solver highs")


def certificates() -> None:
    table("Side", "Making", "Checking", "Ratio", "Memory", "Speed-up on two jobs")
    for side in (47, 61):
        with tempfile.TemporaryDirectory() as folder:
            line = f"minimal {side} --certificate {folder}/proof"
            one, two = (squared(f"{line} --jobs {jobs}") for jobs in (1, 2))
            check = squared(f"check-certificate {folder}/proof").cpu
        memory, gain = f"{max(one.megabytes, two.megabytes):.0f} MB", f"{one.wall / two.wall:.2f}"
        row(side, f"{one.cpu:.1f}", f"{check:.1f}", f"{check / one.cpu:.2f}", memory, gain)


if __name__ == "__main__":
    sections = {f.__name__: f for f in (kinds, primes, certificates, models)}
    squared("minimal 7 --solver branch")
    for name in sys.argv[1:] or sections:
        sections[name]()
