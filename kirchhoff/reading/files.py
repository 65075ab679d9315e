"""Whole files of dissections: decide what a file is, then read it strictly as that."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

from kirchhoff.errors import Declined, InvalidDissection
from kirchhoff.formats import DISSECTION_INPUTS, check_format
from kirchhoff.reading.dissections.formats import entries
from kirchhoff.reading.dissections.items import Entry
from kirchhoff.reading.opening import Source
from kirchhoff.reading.text import Document, Fields, Hints, read_each


class Reading(Iterator[Entry]):
    """The entries of a file. ``format`` and ``skipped`` are final once they have all been taken."""

    def __init__(self, source: Source, hints: Hints) -> None:
        self._documents: list[Document] = []
        self._entries = read_each(source, hints, self._read)

    def __next__(self) -> Entry:
        return next(self._entries)

    def close(self) -> None:
        self._entries.close()

    @property
    def format(self) -> str:
        """How the file was read, in words."""
        return " and ".join(dict.fromkeys(d.format for d in self._documents if d.format))

    @property
    def skipped(self) -> dict[str, int]:
        """The number of lines that were not data, by reason."""
        return dict(sum((document.skipped for document in self._documents), Counter[str]()))

    def __repr__(self) -> str:
        accounts = "; ".join(document.account() for document in self._documents if document.format)
        return f"<Reading: {accounts or 'not begun'}>"

    def _read(self, document: Document) -> Iterator[Entry]:
        self._documents.append(document)
        return at_least_one(document, entries(document))


def read(source: Source, *, input_format: str | None = None, fields: Fields = None) -> Reading:
    """Yield an entry for each dissection in a file: a path, ``"-"``, or an open file.

    An invalid one is reported in its entry, and reading goes on. A file of no known format raises
    ``UsageError``. ``fields`` names the columns of a table. See docs/formats.md.

    >>> from io import StringIO
    >>> reading = read(StringIO("A grid\\nAAB\\nAAC"))
    >>> [entry.dissection.tablecode for entry in reading], reading.format, reading.skipped
    (['3 3 2 2 1 1'], 'a grid of labels', {'heading': 1})
    """
    check_format(input_format, DISSECTION_INPUTS)
    return Reading(source, Hints(input_format, fields))


def at_least_one(document: Document, found: Iterable[Any]) -> Iterator[Any]:
    item = None
    for item in found:
        if isinstance(item, Entry) and item.error:
            where = f" ({document.sheet})" * bool(document.sheet)
            item = Entry(item.line, None, error=item.error + where)
        yield item
    if item is None:
        if not (document.taken or document.data.strip()):
            raise InvalidDissection(f"{document.name} is empty, so it holds no dissection")
        document.format = ""
        raise Declined(f"{document.name} holds no dissection in a known format")
