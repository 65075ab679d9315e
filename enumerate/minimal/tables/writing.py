"""A table's columns, as a b-file and as Arrow."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

UNPROVED = "# {} unproved: {}x{} needs {} to {}"


def b_file(rows: Iterable[Sequence[Any]]) -> Iterator[str]:
    mark = ""
    for columns in rows:
        numbers, *_, lower, upper = lists = [column.tolist() for column in columns]
        if not mark and lower == upper:
            yield from map("{} {}".format, numbers, upper)
            continue
        for number, width, height, least, most in zip(*lists, strict=True):
            if least == most:
                yield f"{mark}{number} {most}"
            else:
                mark = "# "
                yield UNPROVED.format(number, width, height, least, most)


def record_batches(names: Sequence[str], rows: Iterable[Sequence[Any]]) -> Iterator[Any]:
    import pyarrow as pa

    for columns in rows:
        named = dict(zip(names, (column.astype("int64") for column in columns), strict=True))
        yield pa.record_batch(named | {"proved": named["lower"] == named["upper"]})
