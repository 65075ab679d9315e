"""What the benchmarks share: the cost of a command, and of a sample of plantri's graphs."""

import os
import shlex
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

import numpy as np
import psutil

from enumerate.filtering.filters import Filter
from enumerate.search.solver import Solver
from enumerate.system.plantri import Plantri
from kirchhoff.cache import cache_folder
from kirchhoff.kernels.rows.layout import SLACK, Records, Rows, Source, record_bytes

SQUARED = str(Path(sys.executable).with_name("squared"))
PLANTRI = Plantri.find()
# A parent's peak memory is inherited through fork, so commands start from a bare interpreter.
_LAUNCHER = """import os, subprocess, sys
child = subprocess.Popen(sys.argv[1:], stderr=subprocess.DEVNULL)
_, status, used = os.wait4(child.pid, 0)
print(status, used.ru_utime + used.ru_stime, used.ru_maxrss, file=sys.stderr)"""


class Cost(NamedTuple):
    cpu: float  # seconds, in all its processes
    wall: float
    megabytes: float  # the peak of its largest process


def cost(*command: str, out: str = os.devnull, **environment: str) -> Cost:
    started = time.perf_counter()
    with open(out, "wb") as sink:
        said = subprocess.run(
            [sys.executable, "-S", "-c", _LAUNCHER, *command],
            stdout=sink,
            stderr=subprocess.PIPE,
            env=os.environ | environment,
            check=True,
        ).stderr.split()
    if int(said[0]):
        sys.exit(f"failed: {' '.join(command)}")
    return Cost(float(said[1]), time.perf_counter() - started, int(said[2]) / 1024)


def empty_cache(folder: str) -> dict[str, str]:
    """The environment for a cache with no tables, which shares the compiled kernels."""
    (own := Path(folder, "squared-rectangles")).mkdir()
    (own / "kernels").symlink_to(str(cache_folder("kernels")))
    return {"XDG_CACHE_HOME": folder}


def squared(line: str, out: str = os.devnull, **environment: str) -> Cost:
    return cost(SQUARED, *shlex.split(line), out=out, **environment)


class Solved(NamedTuple):
    graphs: int
    seconds: float
    rows: Rows

    @property
    def per_graph(self) -> float:
        return self.seconds / self.graphs


class Sample(NamedTuple):
    order: int
    records: Records
    graphs: int
    plantri_seconds: float  # per graph

    def solve(self, most: int, **properties: bool) -> Solved:
        """Time the kernel on an even spread of the sample."""
        size = record_bytes(self.order)
        chosen = self.records.reshape(-1, size)[:: max(1, self.graphs // most)]
        block = np.concatenate([chosen.ravel(), np.zeros(SLACK, np.int8)])
        solver = Solver(Source(self.order, 0, True, True), Filter.of(simple=True, **properties))
        started = time.process_time()
        for _ in solver.rows(block, len(chosen)):
            pass
        seconds = time.process_time() - started
        rows = np.concatenate([rows.copy() for rows in solver.rows(block, len(chosen))])
        return Solved(len(chosen), seconds, rows)


def sample(order: int, graphs: int = 240_000) -> Sample:
    """The start of three -qc4 shards. Each is timed from its first output, to leave out set-up."""
    parts, seconds, timed = [], 0.0, 0
    # In a finer shard, the work that every shard repeats would swamp the time per graph.
    modulus = 1 if order < 25 else 11 if order < 27 else 101
    shards = {residue % modulus for residue in (29, 61, 90)}
    for residue in sorted(shards):
        read, marks = 0, []
        with closing(PLANTRI.blocks("-qc4", order, residue, modulus)) as blocks:
            for block, count in blocks:
                if count:
                    read += count
                    parts.append(block[: count * record_bytes(order)].copy())
                    (child,) = psutil.Process().children()
                    marks.append((read, sum(child.cpu_times()[:2])))
                if read * len(shards) >= graphs:
                    break
        if marks:
            timed, seconds = (
                timed + marks[-1][0] - marks[0][0],
                seconds + marks[-1][1] - marks[0][1],
            )
    records = np.concatenate(parts)
    return Sample(order, records, records.size // record_bytes(order), seconds / timed)


def table(*heads: str) -> None:
    print()
    row(*heads)
    row(*["---"] * len(heads))


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)
