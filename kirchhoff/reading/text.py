"""The one place where a user's file becomes lines of text."""

import codecs
import csv
import io
import os
import re
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import IO, Any

from kirchhoff.errors import SquaredError, UsageError

# A path, "-" for standard input, or an open binary file.
Source = str | os.PathLike[str] | IO[bytes]
Line = tuple[int, str]

LONGEST_LINE = 2_000_000
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_PACKED = {
    b"\x1f\x8b": "gzip",
    b"PK\x03\x04": "zip or spreadsheet",
    b"\xfd7zXZ": "xz",
    b"PAR1": "Parquet",
}
COMMENTS = ("#", "%", "//", "```")
# It starts with "#", and must not be passed over as a comment.
_SPREADSHEET_ERROR = re.compile(r"\W*(#(?:N/A|DIV/0!|VALUE!|REF!|NAME\?|NUM!|NULL!))")
_WIDE_DIGITS = {0xFF10 + digit: str(digit) for digit in range(10)}
_INVISIBLE = "\ufeff\u200b\x1a"


def source_name(source: Source) -> str:
    if isinstance(source, str | os.PathLike):
        return "standard input" if source == "-" else os.fspath(source)
    return str(getattr(source, "name", "the input"))


class _Rewound(io.RawIOBase):
    """A stream with its first bytes put back, so that even a pipe can be looked at first."""

    def __init__(self, head: bytes, rest: Any, name: str) -> None:
        self.head, self.rest, self.name = head, rest, name

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data, self.head = self.head[: len(buffer)], self.head[len(buffer) :]
        data = data or getattr(self.rest, "read1", self.rest.read)(len(buffer))
        buffer[: len(data)] = data
        return len(data)


@contextmanager
def opened(source: Source) -> Iterator[tuple[bytes, IO[bytes]]]:
    """The first few bytes, and the whole stream."""
    file: Any = sys.stdin.buffer if source == "-" else source
    if own := isinstance(file, str | os.PathLike):
        try:
            file = open(file, "rb")  # noqa: SIM115
        except OSError as error:
            raise UsageError(f"cannot read {source_name(source)}: {error.strerror}") from None
    try:
        head = file.read(32)
        yield head, io.BufferedReader(_Rewound(head, file, source_name(source)), 1 << 20)
    finally:
        if own:
            file.close()


def lines(source: Source, comments: bool = False) -> Iterator[Line]:
    """Yield each line that says something, stripped, with its number.

    UTF-16 and UTF-32 are recognised. Anything else is read as UTF-8, and a byte that is not valid
    there becomes U+FFFD, which is harmless in a comment and can never be taken for a digit.
    """
    name = source_name(source)
    with opened(source) as (head, stream):
        for mark, kind in _PACKED.items():
            if head.startswith(mark):
                raise SquaredError(f"{name} is a {kind} file: unpack it, or save it as text")
        text = io.TextIOWrapper(stream, _encoding(head), errors="replace")
        for number, line in enumerate(iter(lambda: text.readline(LONGEST_LINE + 2), ""), 1):
            if len(line.rstrip("\n")) > LONGEST_LINE:
                raise SquaredError(
                    f"{name}, line {number}: longer than {LONGEST_LINE:,} characters"
                )
            if "\0" in line:
                raise SquaredError(f"{name}, line {number}: this is binary data, not text")
            if broken := _SPREADSHEET_ERROR.match(line):
                raise SquaredError(f"{name}, line {number}: {broken[1]} is a spreadsheet error")
            line = line.translate(_WIDE_DIGITS).rstrip().strip(_INVISIBLE + " \xa0")
            bare = line.lstrip('" \t')
            if line.strip(',;" \t') and (comments or not bare.startswith(COMMENTS)):
                yield number, line


def _encoding(head: bytes) -> str:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows as a zero in every other byte.
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) // 4 and not min(even, odd):
        return "utf-16-be" if even else "utf-16-le"
    return "utf-8"


def cells(line: str) -> list[str]:
    """Split a row on tabs, semicolons, bars, commas or spaces: the first of those that it has."""
    outside = re.sub(r'"[^"]*"', "", line)
    delimiter = next((mark for mark in "\t;|," if mark in outside), " ")
    line = " ".join(line.split()) if delimiter == " " else line
    try:
        row = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        row = line.split(delimiter)
    found = [cell.strip().removeprefix("'") for cell in row]
    while found and not found[-1]:
        found.pop()
    return found


def columns(header: list[str], wanted: Mapping[str, Sequence[str]]) -> list[int] | None:
    """Where a header has each wanted column, under the first of its names, or None."""
    names = [cell.lower() for cell in header]
    places = [[names.index(name) for name in known if name in names] for known in wanted.values()]
    return [found[0] for found in places] if all(places) else None
