"""Write a file that the user has named, and harm no other."""

import os
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from kirchhoff.errors import UsageError
from kirchhoff.files import DRAFT_PREFIX, naming, replacing

# Tools that read a whole folder of Parquet pass over names that start with "_" or ".".
MANIFEST = "_manifest.json"
_OF_A_CATALOGUE = (MANIFEST, "_captions-*", "*.parquet", ".lock*", f"{DRAFT_PREFIX}*")

# A name, or the descriptor of an open stream.
Place = str | os.PathLike[str] | int
Roles = Iterable[tuple[str, Place]]


def check_writable(path: Path) -> Path:
    """Refuse a hopeless or harmful output name before any work is done."""
    if cause := _objection(path):
        raise UsageError(f"cannot write {path}: {cause}")
    return path


def _objection(path: Path) -> str | None:
    real = Path(os.path.realpath(path))
    if any(map(real.match, _OF_A_CATALOGUE)) and os.path.exists(real.with_name(MANIFEST)):
        return f"that name belongs to the catalogue {real.parent}"
    try:
        mode = path.stat().st_mode
    except (FileNotFoundError, NotADirectoryError):
        if not real.parent.is_dir():
            return f"there is no folder {real.parent if path.is_symlink() else path.parent}"
        return None if os.access(real.parent, os.W_OK) else "permission denied"
    except OSError as error:
        return str(error.strerror).lower()
    if stat.S_ISDIR(mode):
        return "it is a folder"
    # The mode is asked too, since root has access to everything.
    return None if mode & 0o222 and os.access(path, os.W_OK) else "it is read-only"


def check_distinct(outputs: Roles, others: Roles) -> None:
    """Refuse an output that is another, or one of ``others``, under any name."""
    taken = {_identity(place): role for role, place in others}
    for role, place in outputs:
        if (identity := _identity(place)) and identity in taken:
            raise UsageError(f"cannot write {place} as {role}: it is also {taken[identity]}")
        taken[identity] = role


def _identity(place: Place) -> tuple[int, int] | str | None:
    """None for a pipe or a terminal, which loses nothing by being shared."""
    try:
        found = os.stat(place)
    except OSError:
        return None if isinstance(place, int) else os.path.realpath(place)
    return (found.st_dev, found.st_ino) if stat.S_ISREG(found.st_mode) else None


@contextmanager
def output(path: Path) -> Iterator[BinaryIO]:
    """Open the file that a name leads to. Where a draft can take its place, it is all or none."""
    real = Path(os.path.realpath(check_writable(path)))
    is_new = not path.exists()
    with (
        naming(path, real),
        replacing(real) if is_new or _is_replaceable(real) else path.open("wb") as file,
    ):
        yield file


def _is_replaceable(path: Path) -> bool:
    """A draft would turn a pipe into a file, and would give another user's file a new owner."""
    return path.is_file() and path.stat().st_uid == _user(path) and os.access(path.parent, os.W_OK)


def _user(path: Path) -> int:
    return os.geteuid() if hasattr(os, "geteuid") else path.stat().st_uid
