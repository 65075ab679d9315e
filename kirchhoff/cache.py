"""Where work that can be redone is kept: compiled kernels and tables of minimal counts."""

import os
import tempfile
from pathlib import Path


def cache_folder(*names: str) -> Path | None:
    """A writable folder in the user's cache, made if need be, or None if there can be none."""
    base = os.environ.get("XDG_CACHE_HOME", "")
    try:
        root = Path(base) if os.path.isabs(base) else Path.home() / ".cache"
        folder = root.joinpath("squared-rectangles", *names)
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except (OSError, RuntimeError):
        return None
    return folder
