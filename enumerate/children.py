"""Subprocesses that never outlive the work that started them."""

import atexit
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

_running: set[subprocess.Popen[bytes]] = set()


@contextmanager
def child(command: list[str], **streams: Any) -> Iterator[subprocess.Popen[bytes]]:
    """Start a process, and kill it if it still runs when the block ends."""
    with subprocess.Popen(command, bufsize=0, **streams) as process:
        _running.add(process)
        try:
            yield process
        finally:
            process.kill()
            _running.discard(process)


@atexit.register
def kill_all() -> None:
    for process in list(_running):
        process.kill()
        with suppress(subprocess.TimeoutExpired):
            process.wait(0.5)
