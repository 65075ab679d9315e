"""From parsed flags to the library's keyword arguments, and from its rows to stdout."""

from argparse import Namespace
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from enumerate.cli import console
from enumerate.filters import CLASSES, OPPOSITES
from kirchhoff.errors import UsageError


def properties(options: Namespace) -> dict[str, Any]:
    names = [*OPPOSITES, "size", "ratio", "max_side", "merge_isomers"]
    found = {name: getattr(options, name) for name in names} | {"contains": options.contains or ()}
    for name, value in CLASSES.get(options.shorthand, {}).items():
        if found[name] == (not value):
            flag = OPPOSITES[name] if value else name
            raise UsageError(f"--class {options.shorthand} contradicts --{flag}")
        found[name] = value
    return found


@contextmanager
def machines(options: Namespace) -> Iterator[dict[str, Any]]:
    found = {"jobs": options.jobs, "plantri": options.plantri}
    if options.scheduler is None:
        yield found
        return
    from enumerate.runners.remote import connect

    with connect(options.scheduler) as client:
        if not client.nthreads():
            console.say(f"waiting for workers to join {options.scheduler}")
        yield found | {"executor": client}


@contextmanager
def limits(options: Namespace) -> Iterator[dict[str, Any]]:
    with machines(options) as found, console.Meter() as meter:
        extra = {"time_limit": options.time_limit, "max_order": options.max_order}
        yield found | extra | {"progress": meter.status}


def print_counts(counts: Iterable[tuple[int, int]], by_order: bool) -> int:
    total = 0
    for order, count in counts:
        total += count
        if by_order:
            console.write(f"{order} {count}\n")
    if not by_order:
        console.write(f"{total}\n")
    return total
