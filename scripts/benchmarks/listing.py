"""Listing by composition, beside the stream and plantri. Prints Markdown.

    scripts/python scripts/benchmarks/listing.py [--rounds N] [SECTION ...]

A round takes about four minutes.
"""

import argparse
import tempfile
from statistics import median

from measuring import PLANTRI, SQUARED, cost, empty_cache, row, squared, table


def engines(rounds: int) -> None:
    """plantri writes the graphs that the stream solves, and nothing is done with them."""
    line = "enumerate 16 --square --count --jobs 1"
    runs = [
        (squared(line), squared(f"{line} --engine stream"), cost(str(PLANTRI.path), "-qc2m2", "19"))
        for _ in range(rounds)
    ]
    ours, stream, floor = (median(run.cpu for run in side) for side in zip(*runs, strict=True))
    table("Job", "CPU s", "The stream", "Ratio", "plantri alone", "Ratio")
    shown = (
        f"{stream:.0f}",
        f"**1/{stream / ours:.0f}**",
        f"{floor:.0f}",
        f"**1/{floor / ours:.0f}**",
    )
    row(f"`{line}`", f"{ours:.2f}", *shown)


def jobs(rounds: int) -> None:
    """Tables of minimal counts are made afresh. A shard holds all the pieces and frames."""
    table("Job", "CPU s", "Peak MB")
    for line in (
        "enumerate 19 --square --count",
        "enumerate 19 --square",
        "enumerate 22 --square --count --shard 0/100",
        "minimal 154 --coprime --all",
        "enumerate 22 --square --nowhere-neat --count",
        "minimal 16 --nowhere-neat",
    ):
        runs = []
        for _ in range(rounds):
            with tempfile.TemporaryDirectory() as folder:
                runs.append(squared(f"{line} --jobs 1", **empty_cache(folder)))
        row(f"`{line}`", f"{median(run.cpu for run in runs):.1f}", f"{runs[0].megabytes:.0f}")


def cores(rounds: int) -> None:
    line = "enumerate 20 --square --count"
    one = ["taskset", "-c", "0", SQUARED, *line.split(), "--jobs", "1"]
    gain = median(cost(*one).wall / squared(f"{line} --jobs 2").wall for _ in range(rounds))
    table("Job", "Two jobs against one job on one core")
    row(f"`{line}`", f"{gain:.2f} times")


if __name__ == "__main__":
    sections = {section.__name__: section for section in (engines, jobs, cores)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=1)
    parser.add_argument("sections", nargs="*", choices=[[], *sections])
    options = parser.parse_args()
    squared("compile")
    for name in options.sections or sections:
        sections[name](options.rounds)
