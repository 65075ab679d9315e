"""nauty's graph6 and sparse6, with one graph to a line."""

import re
from collections.abc import Iterator
from typing import Any

from kirchhoff.reading import text as plain
from kirchhoff.reading.cells import is_heading
from kirchhoff.reading.text import Document

_LINE = re.compile(r"(?:>>(?:graph|sparse)6<<)?(:?[?-~]+)")


def is_comment(text: str) -> bool:
    """A graph of 33 vertices may start with three backticks, as a fence in Markdown does."""
    return plain.is_comment(text) and not is_graph(text)


def is_graph(text: str) -> bool:
    found = _LINE.fullmatch(text.strip())
    return text.startswith((">>", "&")) or bool(found and _graph(found[1]) is not None)


def _graph(code: str) -> Any:
    """None if the code is malformed or claims over 258,047 vertices."""
    import networkx as nx

    reader = nx.from_sparse6_bytes if code.startswith(":") else nx.from_graph6_bytes
    try:
        return None if code.startswith(":~~") else nx.relabel_nodes(reader(code.encode()), str)
    except (nx.NetworkXError, ValueError, IndexError):
        return None


def read(document: Document) -> Iterator[tuple[str, Any]]:
    document.format, begun = "graph6", False
    for line in iter(document.take, None):
        if not document.says_something(line, is_comment):
            continue
        number, text = line.number, line.text.strip()
        found = _LINE.fullmatch(text)
        if found and (graph := _graph(found[1])) is not None:
            begun = True
            yield f"{document.name}, line {number}", graph
        elif text.startswith(("&", ";", ">>digraph6")):
            cause = "digraph6 and incremental sparse6 are not read: use copyg -g"
            raise document.error(number, cause)
        elif not begun and is_heading(text) and (" " in text or text.rstrip(":").istitle()):
            document.skip("heading")
        else:
            raise document.error(number, "not graph6, or truncated")
