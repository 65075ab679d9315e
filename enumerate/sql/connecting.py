"""A connection to DuckDB."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from enumerate.sql.view import define_functions
from enumerate.system.memory import memory_limit
from kirchhoff.errors import SquaredError


class SqlError(SquaredError):
    """DuckDB refused a statement, or failed in it."""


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
            define_functions(connection)
            yield connection
    except duckdb.Error as error:
        raise SqlError(f"DuckDB: {str(error).splitlines()[0]}") from None


def arrow_batches(connection: Any, sql: str) -> Any:
    result = connection.sql(sql)
    if result is None:
        raise SqlError("the SQL must end with a statement that gives rows")
    # Older releases of DuckDB have only the second name, which newer ones deprecate.
    if hasattr(type(result), "to_arrow_reader"):
        return result.to_arrow_reader(1 << 14)
    return result.fetch_arrow_reader(1 << 14)
