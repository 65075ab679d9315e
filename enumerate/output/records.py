"""Rows of named values as lines: CSV under a header, a JSON object to a line, or a LaTeX table."""

import csv
import io
import json
import re
from collections.abc import Iterable, Iterator, Sequence
from math import isfinite
from typing import Any

from enumerate.output.wording import digits
from kirchhoff.formats import as_cell

Records = Iterable[Sequence[Any]]
_SPECIAL = {mark: rf"\{mark}" for mark in "#$%&_"} | {"{": r"$\{$", "}": r"$\}$"}
_SPECIAL |= {"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}"}
_SPECIAL |= {"<": "$<$", ">": "$>$", "|": "$|$", "[": "{[}", "*": "{*}", "\n": " ", "\r": " "}
# These columns hold codes, which are broken into lines.
_LONG = ("witness", "code")


def record_lines(
    names: Sequence[str], rows: Records, style: str, truths: Sequence[str] = ("false", "true")
) -> Iterator[str]:
    if style == "latex":
        yield from _latex(names, rows)
    elif style == "json":
        for row in rows:
            pairs = zip(map(json.dumps, names), map(_json, row), strict=True)
            yield "{" + ", ".join(map(": ".join, pairs)) + "}"
    else:
        yield _csv(names)
        for row in rows:
            yield _csv(as_cell(v) if isinstance(v, str) else _plain(v, truths) for v in row)


def _plain(value: Any, truths: Sequence[str] = ("false", "true")) -> str:
    if isinstance(value, int):
        return truths[value] if isinstance(value, bool) else digits(value)
    return "" if value is None else str(value)


def _csv(cells: Iterable[str]) -> str:
    csv.writer(line := io.StringIO(), lineterminator="\n").writerow(cells)
    return line.getvalue()[:-1]


def _json(value: Any) -> str:
    return _plain(value) if isinstance(value, int) else json.dumps(_finite(value), default=str)


def _finite(value: Any) -> Any:
    """JSON has no NaN and no infinity."""
    if isinstance(value, dict):
        return {key if isinstance(key, str) else str(key): _finite(v) for key, v in value.items()}
    if isinstance(value, list | tuple):
        return list(map(_finite, value))
    return None if isinstance(value, float) and not isfinite(value) else value


def _latex(names: Sequence[str], rows: Records) -> Iterator[str]:
    """One ``tabular``, which needs no package."""
    columns = "".join(r"p{0.6\linewidth}" if name in _LONG else "r" for name in names)
    yield rf"\begin{{tabular}}{{{columns}}}"
    yield r"\hline"
    yield " & ".join(map(_escaped, names)) + r" \tabularnewline"
    yield r"\hline"
    for row in rows:
        cells = (_latex_cell(value, name in _LONG) for name, value in zip(names, row, strict=True))
        yield " & ".join(cells) + r" \tabularnewline"
    yield r"\hline"
    yield r"\end{tabular}"


def _latex_cell(value: Any, is_long: bool) -> str:
    text = _escaped(_plain(value))
    if is_long:
        return r"\raggedright " + re.sub(r"([,)])(?=.)", r"\1\\allowbreak{}", text)
    if isinstance(value, int) and not isinstance(value, bool):
        return "${}$".format(re.sub(r"(?<=\d)(?=(\d{3})+$)", r"\\,", text) if text[4:] else text)
    return re.sub(r"^(\d+)x(\d+)$", r"$\1 \\times \2$", text)


def _escaped(text: str) -> str:
    return text.translate(str.maketrans(_SPECIAL))
