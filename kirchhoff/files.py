"""Replace a file so that a kill or a power cut leaves either the old one or the new one."""

import errno
import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

DRAFT_PREFIX = ".draft-"


def draft_name() -> str:
    """A fresh hidden name, which tools that read a whole folder pass over."""
    return DRAFT_PREFIX + os.urandom(8).hex()


def publish(draft: Path, path: Path) -> None:
    """Move a finished draft into place, durably."""
    _sync(draft)
    draft.replace(path)
    _sync(path.parent)


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Open a draft that becomes ``path``, with its mode and group, if the block succeeds."""
    draft = path.with_name(draft_name())
    try:
        with naming(path, draft):
            with draft.open("w+b") as file:
                _copy_access(path, draft)
                yield file
            publish(draft, path)
    finally:
        draft.unlink(missing_ok=True)


@contextmanager
def naming(path: Path, stand_in: Path) -> Iterator[None]:
    """Let an error speak of the file that the user knows."""
    try:
        yield
    except OSError as error:
        if error.errno and error.filename in (None, str(stand_in)):
            error.filename = str(path)
        raise


def _copy_access(old: Path, new: Path) -> None:
    """As far as there is an old file, and the file system has groups and modes."""
    with suppress(OSError, AttributeError):
        os.chown(new, -1, old.stat().st_gid)
    with suppress(OSError):
        shutil.copymode(old, new)


def _sync(path: Path) -> None:
    """A folder may be closed to reading, and some file systems, such as SMB, sync none."""
    try:
        descriptor = os.open(path, os.O_RDONLY)
    except PermissionError:
        return
    try:
        os.fsync(descriptor)
        if sys.platform == "darwin":
            import fcntl

            # There, fsync leaves the data in the drive's own cache. Not every volume has this.
            with suppress(OSError):
                fcntl.fcntl(descriptor, fcntl.F_FULLFSYNC)
    except OSError as error:
        if error.errno not in (errno.EINVAL, errno.ENOTSUP, errno.ENOSYS):
            raise
    finally:
        os.close(descriptor)
