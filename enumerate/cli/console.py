"""Data goes to stdout. Messages and progress go to stderr, and bars only to a terminal."""

import logging
import select
import sys
import threading
import time
from contextlib import suppress
from typing import Any

from enumerate.wording import counted as counted
from enumerate.wording import duration as duration

# Without a terminal, a long solve says where it is this often.
LOG_SECONDS = 30.0

_meter: "Meter | None" = None


def say(message: str) -> None:
    _clear()
    with suppress(OSError):
        print(message, file=sys.stderr, flush=True)


def write(data: bytes | memoryview | str) -> None:
    if _meter and sys.stdout.isatty():
        _clear()
    # Under PYTHONUNBUFFERED this is a bare write, which a child's exit can cut short.
    rest = memoryview(data.encode() if isinstance(data, str) else data)
    while rest:
        rest = rest[sys.stdout.buffer.write(rest) or 0 :]
    sys.stdout.buffer.flush()


def last_words() -> str:
    """What to say when interrupted."""
    status = f" at {_meter.latest}" if _meter and _meter.latest else ""
    return "\n" * sys.stderr.isatty() + f"interrupted{status}\n"


def _clear() -> None:
    if _meter and _meter.bar is not None:
        _meter.bar.clear()


class LogHandler(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        say(record.getMessage())


class Meter:
    """Progress callbacks for the library. They also notice when stdout's reader has gone."""

    def __init__(self, unit: str = "graphs") -> None:
        self.unit, self.latest = unit, ""
        self.bar: Any = None
        self.started = self.logged = time.monotonic()

    def __enter__(self) -> "Meter":
        global _meter
        _meter = self
        return self

    def __exit__(self, *_: object) -> None:
        global _meter
        _meter = None
        if self.bar is not None:
            self.bar.close()

    @property
    def elapsed(self) -> str:
        return duration(time.monotonic() - self.started)

    def count(self, done: int, total: int) -> None:
        if self._draws(unit=f" {self.unit}", unit_scale=True, total=total, smoothing=0):
            self.bar.total = total
            self.bar.update(done - self.bar.n)

    def status(self, text: str) -> None:
        self.latest = text
        if self._draws(bar_format="{desc} [{elapsed}]"):
            self.bar.set_description_str(text, refresh=False)
            self.bar.update(0)
        elif not sys.stderr.isatty() and time.monotonic() > self.logged + LOG_SECONDS:
            self.logged = time.monotonic()
            say(f"{text} [{self.elapsed}]")

    def _draws(self, **style: Any) -> bool:
        _check_reader()
        if self.bar is None and sys.stderr.isatty():
            from tqdm import tqdm

            tqdm.monitor_interval = 0
            tqdm.set_lock(threading.RLock())
            self.bar = tqdm(file=sys.stderr, leave=False, miniters=0, delay=0.3, **style)
        return self.bar is not None


def _check_reader() -> None:
    """A search may go hours between results, so a closed pipe must be seen without a write."""
    poller = select.poll()
    try:
        poller.register(sys.stdout, 0)
    except (OSError, ValueError, TypeError):
        return
    if any(events & (select.POLLERR | select.POLLHUP) for _, events in poller.poll(0)):
        raise BrokenPipeError
