"""plantri's ``-a`` text: a count of vertices, then each one's neighbours as letters, clockwise."""

import io
import re
from typing import Any

from kirchhoff.reading.cells import is_heading
from kirchhoff.reading.text import Document

LINE = re.compile(r"(\d{1,3}) ([a-~]+(?:,[a-~]+)+)")
# What plantri writes to stderr, which people save along with its output.
_REPORT = re.compile(r"\S*plantri\S* -|\d+ \D+ (written|generated)")


class AsPlanarCode(io.RawIOBase):
    """The same graphs as planar_code records, without the header."""

    def __init__(self, document: Document) -> None:
        document.format = "plantri's text"
        self.document, self.lines, self.begun = document, document.records(), False

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        for number, text in self.lines:
            if found := LINE.fullmatch(text):
                self.begun, record = True, self._record(number, int(found[1]), found[2].split(","))
                buffer[: len(record)] = record
                return len(record)
            is_title = not self.begun and is_heading(text) and text[0].isalpha()
            if not (is_title or _REPORT.match(text)):
                raise self.document.error(number, "not a line of plantri -a, or truncated")
            self.document.skip("heading")
        return 0

    def _record(self, number: int, vertices: int, lists: list[str]) -> bytes:
        entries = [ord(letter) - 96 for letters in lists for letter in letters + "`"]
        if len(lists) != vertices or max(entries) > vertices or len(entries) > 4000:
            raise self.document.error(number, f"the lists are not those of {vertices} vertices")
        return bytes([vertices, *entries])
