"""Files of earlier releases that DuckDB cannot read as they are. Each process copies them once.

Parts of format version 1 split their integers by byte, which DuckDB reads only from 2.0 on. Up to
version 3 a caption could hold half a character.
"""

import json
import tempfile
from functools import cache
from pathlib import Path

from kirchhoff.formats import whole_characters

_FOLDERS: list[tempfile.TemporaryDirectory[str]] = []


def legible(path: Path) -> Path:
    """The part, or a copy with the same name. One that cannot be read is left for DuckDB."""
    import duckdb
    import pyarrow as pa

    if int(duckdb.__version__.split(".")[0]) >= 2:
        return path
    try:
        return _recoded(path.absolute(), path.stat().st_mtime_ns)
    except (OSError, pa.ArrowException):
        return path


@cache
def _recoded(path: Path, _modified: int) -> Path:
    import pyarrow.parquet as pq

    with path.open("rb") as stream:
        file = pq.ParquetFile(stream)
        groups = [file.metadata.row_group(at) for at in range(file.num_row_groups)]
        columns = (group.column(at) for group in groups for at in range(group.num_columns))
        if not any("BYTE_STREAM_SPLIT" in column.encodings for column in columns):
            return path
        copy = _place_for(path)
        with pq.ParquetWriter(copy, file.schema_arrow) as writer:
            for batch in file.iter_batches():
                writer.write_batch(batch)
    return copy


def legible_captions(path: Path) -> Path:
    return _mended(path.absolute(), path.stat().st_mtime_ns)


@cache
def _mended(path: Path, _modified: int) -> Path:
    if "\\ud" not in (text := path.read_text()):
        return path
    lines = (json.dumps(json.loads(line), ensure_ascii=False) for line in text.splitlines())
    (copy := _place_for(path)).write_bytes(whole_characters("\n".join(lines)).encode())
    return copy


def _place_for(path: Path) -> Path:
    _FOLDERS.append(tempfile.TemporaryDirectory(prefix="squared-"))
    return Path(_FOLDERS[-1].name, path.name)
