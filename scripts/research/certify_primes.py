"""Prove s(p) by the ILP alone, and put each prime's row in data/kurz-certificates.csv.

    scripts/python scripts/research/certify_primes.py P...

Each certificate is written, checked again from its file, and deleted. Times are CPU seconds, and
the first includes the check that precedes writing. A killed run resumes its proof, and
then records the time of the rest alone.
"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from time import process_time

from saving import save
from witnesses import DATA

from enumerate import check_certificate, minimal_tiling

NAME, HEADER = "kurz-certificates.csv", "p,s,nodes,seconds,certificate_bytes,checking_seconds"


def certify(prime: int) -> str:
    with TemporaryDirectory() as folder:
        path, started = Path(folder, "proof"), process_time()
        best = minimal_tiling(prime, certificate=path)
        made, proved = process_time(), check_certificate(path)
        making, checking = f"{made - started:.2f}", f"{process_time() - made:.2f}"
        return f"{prime},{proved.cost},{best.nodes},{making},{path.stat().st_size},{checking}"


if __name__ == "__main__":
    minimal_tiling(7, solver="branch")  # so that no time includes loading the kernels
    for argument in sys.argv[1:]:
        print(row := certify(int(argument)), flush=True)
        lines = [*(DATA / NAME).read_text().splitlines()[1:], row]
        rows = {int(line.split(",")[0]): line for line in lines}
        save(NAME, [HEADER, *(rows[prime] for prime in sorted(rows))])
