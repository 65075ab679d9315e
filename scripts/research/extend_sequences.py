"""Take sequences past their published ends, into data/sequences/. It resumes.

    scripts/python scripts/research/extend_sequences.py [A217152 ... | oblongs]

`oblongs` finds, for each count, the first n + 1 by n rectangle that needs it.
"""

import os
import sys

from saving import save
from witnesses import DATA

from enumerate import minimal_table, sequence

# The last index of each. docs/results.md has the costs.
LAST = {
    "A217153": 23,
    "A217152": 22,
    "A217154": 22,
    "A217375": 22,
    "A110148": 21,
    "A217374": 21,
    "A221839": 18,
    "A210517": 15,
    "A221844": 14,
    "A221845": 17,
    "A232484": 22,
    "A365236": 12,
}
LONGEST_OBLONG = 5000


def extend(name: str) -> None:
    path = f"sequences/b{name[1:]}.txt"
    lines = (DATA / path).read_text().splitlines() if (DATA / path).exists() else []
    first = int(lines[-1].split()[0]) + 1 if lines else 1
    started = sum(os.times()[:4])
    for term in sequence(name, LAST[name], first=first, jobs=1) if first <= LAST[name] else ():
        if term.standing == "differs":
            sys.exit(f"error: {name} has {term}")
        lines.append(f"{term.n} {term.value}")
        save(path, lines)
        print(name, lines[-1], term.standing, f"{sum(os.times()[:4]) - started:.0f} s", flush=True)


def oblongs() -> None:
    table, firsts = minimal_table("rectangle", LONGEST_OBLONG), dict[int, str]()
    for side in range(1, LONGEST_OBLONG):
        if (count := table[side + 1, side]) not in firsts:
            firsts[count] = f"{table.tiling((side + 1, side))}"
    save("first-oblongs.txt", (firsts[count] for count in sorted(firsts)))


if __name__ == "__main__":
    for name in sys.argv[1:] or [*LAST, "oblongs"]:
        oblongs() if name == "oblongs" else extend(name)
