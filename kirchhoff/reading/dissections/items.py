"""What the readers yield, and how rival readings of the same text are judged."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from kirchhoff.dissection import Dissection
from kirchhoff.errors import InvalidDissection

Captioned = tuple[Dissection, str]


@dataclass(frozen=True)
class Entry:
    """What one input gave: a dissection as it was written, or the cause of its being invalid."""

    line: int
    dissection: Dissection | None
    caption: str = ""
    error: str = ""


@dataclass(frozen=True)
class Miss(Entry):
    """A fault under a guess. It can tell whether the item is signed, or is a near miss."""

    is_near: Callable[[], bool] = bool


class Ambiguous(InvalidDissection):
    """Two readings hold, and give different dissections."""


def attempt(
    line: int, reader: Callable[..., Dissection | Captioned], *arguments: object,
    is_near: Callable[[], bool] = bool,
) -> Entry:  # fmt: skip
    try:
        found = reader(*arguments)
    except InvalidDissection as error:
        return Miss(line, None, error=str(error), is_near=is_near)
    return Entry(line, found) if isinstance(found, Dissection) else Entry(line, *found)


def is_understood(entry: Entry) -> bool:
    """Whether it holds, in one way or in several."""
    return bool(entry.dissection) or entry.error.startswith("ambiguous")


def only_reading(readings: Mapping[str, Callable[[], Dissection]]) -> tuple[str, Dissection]:
    """The one that holds, with its name. If none does, the first one's fault is raised."""
    held: dict[Dissection, tuple[str, Dissection]] = {}
    faults = []
    for name, reading in readings.items():
        try:
            found = reading()
            held.setdefault(found.canonical() if len(readings) > 1 else found, (name, found))
        except InvalidDissection as fault:
            faults.append(fault)
    if not held:
        raise faults[0]
    if len(held) > 1:
        both = (
            f"as {name} it is {d.order} squares in {d.width}x{d.height}"
            for name, d in held.values()
        )
        raise Ambiguous(f"ambiguous: {', and '.join(both)}; choose with --input-format")
    return next(iter(held.values()))
