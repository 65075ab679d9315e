"""A catalogue's files as DuckDB's table expressions."""

import os
import tempfile
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from enumerate.catalogue.storage.recoding import legible, legible_captions
from enumerate.system.children import clean_up_at_exit

_NO_ROWS = """(SELECT 0::BIGINT AS "order", 0::BIGINT AS width, 0::BIGINT AS height,
    []::BIGINT[] AS sizes, FALSE AS simple, FALSE AS perfect, FALSE AS square, FALSE AS crossed,
    0::BIGINT AS crosses, 0::BIGINT AS symmetry, 0::BIGINT AS trees, 0::BIGINT AS reduction
    WHERE FALSE)"""
_NO_CAPTIONS = "(SELECT 0::BIGINT AS width, []::BIGINT[] AS sizes, '' AS caption WHERE FALSE)"


def parts(paths: Iterable[Path], named: bool = False) -> str:
    """A table expression for some Parquet parts, if ``named`` with a column ``filename``."""
    names = _listed(map(legible, paths))
    options = f"hive_partitioning = false, filename = {named}"
    return f"read_parquet([{names}], {options})" if names else _NO_ROWS


def captions(paths: Iterable[Path]) -> str:
    """A table expression with one row for each captioned dissection."""
    if not (names := _listed(map(legible_captions, paths))):
        return _NO_CAPTIONS
    columns = "{width: 'BIGINT', sizes: 'BIGINT[]', caption: 'VARCHAR'}"
    return f"""(SELECT width, sizes, string_agg(DISTINCT caption, ' | ' ORDER BY caption) AS caption
        FROM read_json([{names}], columns = {columns}, hive_partitioning = false) GROUP BY ALL)"""


def _listed(paths: Iterable[Path]) -> str:
    """As SQL strings. DuckDB reads a name as a glob, so its special characters are bracketed."""
    literal = str.maketrans({"'": "''", "[": "[[]", "*": "[*]", "?": "[?]"})
    return ", ".join(f"'{_plain_name(path).translate(literal)}'" for path in paths)


def _plain_name(path: Path) -> str:
    """A glob cannot hold a backslash, nor SQL a name that is not UTF-8. A link stands in."""
    name = str(path.absolute())
    if name.isprintable() and "\\" not in name:
        return name
    return str(_link_to(path.parent.absolute()) / path.name)


@cache
def _link_to(folder: Path) -> Path:
    link = Path(tempfile.gettempdir(), f"squared-{os.urandom(8).hex()}")
    link.symlink_to(folder)
    clean_up_at_exit(link.unlink)
    return link
