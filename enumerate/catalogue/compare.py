"""The difference between two collections of dissections, each a catalogue or a file of codes."""

import os
from collections.abc import Generator
from pathlib import Path
from typing import Any, Literal

from enumerate.catalogue import database
from enumerate.catalogue.folder import Folder
from enumerate.catalogue.selecting import Selection
from enumerate.filters import Filter
from kirchhoff.dissection import Dissection
from kirchhoff.reading.files import read_valid

Where = str | os.PathLike[str]


def diff(
    first: Where, second: Where
) -> Generator[tuple[Literal["<", ">"], Dissection], None, None]:
    """Yield ``"<"`` with each dissection that only the first holds, then ``">"`` for the second.

    Dissections are compared in canonical form.
    """
    with database.database() as connection:
        a, a_huge = _table(connection, first, "first_codes")
        b, b_huge = _table(connection, second, "second_codes")
        sides: list[tuple[Literal["<", ">"], str, str, set[Dissection]]] = [
            ("<", a, b, a_huge - b_huge),
            (">", b, a, b_huge - a_huge),
        ]
        for sign, own, other, huge in sides:
            result = connection.execute(
                f"""SELECT width, height, sizes FROM {own} ANTI JOIN {other} USING (width, sizes)
                ORDER BY len(sizes), width, height, sizes"""
            )
            while rows := result.fetchmany(4096):
                for width, height, sizes in rows:
                    yield sign, Dissection._checked(width, height, tuple(sizes))
            for dissection in sorted(huge):
                yield sign, dissection


def _table(connection: Any, where: Where, name: str) -> tuple[str, set[Dissection]]:
    """A table expression, and the dissections that are too large for its 64-bit columns."""
    if Path(where).is_dir():
        return f"(FROM {Selection(Folder(Path(where)), None, Filter()).parts})", set()
    import pyarrow as pa

    found = {dissection for _, dissection, _ in read_valid(where)}
    small = [dissection for dissection in found if dissection.width < 2**63]
    kinds = {"width": pa.int64(), "height": pa.int64(), "sizes": pa.list_(pa.int64())}
    columns = {n: pa.array([getattr(d, n) for d in small], kind) for n, kind in kinds.items()}
    connection.register(name, pa.table(columns))
    return name, found.difference(small)
