"""DuckDB over a catalogue's files."""

import os
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

from enumerate.catalogue.storage.manifest import CatalogueError
from enumerate.catalogue.storage.recoding import legible, legible_captions
from enumerate.system.children import clean_up_at_exit
from enumerate.system.memory import memory_limit

_NO_ROWS = """(SELECT 0::BIGINT AS "order", 0::BIGINT AS width, 0::BIGINT AS height,
    []::BIGINT[] AS sizes, FALSE AS simple, FALSE AS perfect, FALSE AS square, FALSE AS crossed,
    0::BIGINT AS crosses, 0::BIGINT AS symmetry, 0::BIGINT AS trees, 0::BIGINT AS reduction
    WHERE FALSE)"""
_NO_CAPTIONS = "(SELECT 0::BIGINT AS width, []::BIGINT[] AS sizes, '' AS caption WHERE FALSE)"


@contextmanager
def database(most_bytes: int = 0) -> Iterator[Any]:
    """A connection that downloads nothing, and spills to a temporary folder of its own."""
    import duckdb

    spill = os.path.join(tempfile.gettempdir(), f"squared-{os.urandom(8).hex()}")
    config: dict[str, Any] = {"temp_directory": spill, "autoinstall_known_extensions": False}
    config["memory_limit"] = f"{min(memory_limit() // 2, most_bytes or 1 << 62) >> 20}MiB"
    try:
        with duckdb.connect(config=config) as connection:
            # In Jupyter without ipywidgets DuckDB has no bar, and refuses to hear of one.
            with suppress(duckdb.InvalidInputException):
                connection.execute("SET enable_progress_bar = false")
            _define_geometry(connection)
            yield connection
    except duckdb.Error as error:
        raise CatalogueError(f"DuckDB: {str(error).splitlines()[0]}") from None


def _define_geometry(connection: Any) -> None:
    """The measures that need the squares' places, as functions of width, height and sizes."""

    def define(name: str, kind: str) -> None:
        def measure(width: Any, height: Any, sizes: Any) -> Any:
            from enumerate.output.arrow import measured

            return measured(name, width, height, sizes)

        connection.create_function(
            name, measure, ["BIGINT", "BIGINT", "BIGINT[]"], kind, type="arrow"
        )

    define("boundary", "BIGINT")
    define("smallest_boundary", "BIGINT")
    define("corners", "BIGINT[]")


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


def arrow_batches(connection: Any, sql: str) -> Any:
    result = connection.sql(sql)
    if result is None:
        raise CatalogueError("the SQL must end with a statement that gives rows")
    # Older releases of DuckDB have only the second name, which newer ones deprecate.
    if hasattr(type(result), "to_arrow_reader"):
        return result.to_arrow_reader(1 << 14)
    return result.fetch_arrow_reader(1 << 14)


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
