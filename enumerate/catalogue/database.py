"""DuckDB over a catalogue's files."""

import os
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from enumerate.catalogue.manifest import CatalogueError

_NO_ROWS = """(SELECT 0::BIGINT AS "order", 0::BIGINT AS width, 0::BIGINT AS height,
    []::BIGINT[] AS sizes, FALSE AS simple, FALSE AS perfect, FALSE AS square, FALSE AS crossed,
    0::BIGINT AS crosses, 0::BIGINT AS symmetry, 0::BIGINT AS trees, 0::BIGINT AS reduction
    WHERE FALSE)"""
_NO_CAPTIONS = "(SELECT 0::BIGINT AS width, []::BIGINT[] AS sizes, '' AS caption WHERE FALSE)"


@contextmanager
def database() -> Iterator[Any]:
    """A connection that downloads nothing, and spills to a temporary folder of its own."""
    import duckdb

    spill = os.path.join(tempfile.gettempdir(), f"squared-{os.urandom(8).hex()}")
    config: dict[str, Any] = {"temp_directory": spill, "autoinstall_known_extensions": False}
    try:
        with duckdb.connect(config=config) as connection:
            connection.execute("SET enable_progress_bar = false")
            yield connection
    except duckdb.Error as error:
        raise CatalogueError(f"DuckDB: {str(error).splitlines()[0]}") from None


def parts(paths: Iterable[Path]) -> str:
    """A table expression for some Parquet parts."""
    names = _listed(paths)
    return f"read_parquet([{names}], hive_partitioning = false)" if names else _NO_ROWS


def captions(paths: Iterable[Path]) -> str:
    """A table expression with one row for each captioned dissection."""
    if not (names := _listed(paths)):
        return _NO_CAPTIONS
    columns = "{width: 'BIGINT', sizes: 'BIGINT[]', caption: 'VARCHAR'}"
    return f"""(SELECT width, sizes, string_agg(DISTINCT caption, ' | ' ORDER BY caption) AS caption
        FROM read_json([{names}], columns = {columns}, hive_partitioning = false) GROUP BY ALL)"""


def arrow_batches(connection: Any, sql: str) -> Any:
    result = connection.sql(sql)
    if result is None:
        raise CatalogueError("the SQL must end with a statement that gives rows")
    return result.to_arrow_reader(1 << 14)


def _listed(paths: Iterable[Path]) -> str:
    """As SQL strings. DuckDB reads a name as a glob, so its special characters are bracketed."""
    literal = str.maketrans({"'": "''", "[": "[[]", "*": "[*]", "?": "[?]"})
    return ", ".join(f"'{str(path.absolute()).translate(literal)}'" for path in paths)
