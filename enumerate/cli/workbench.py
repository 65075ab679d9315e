"""`squared check`, `isomers`, `explain` and `draw`."""

import io
import os
import re
import sys
from argparse import Namespace
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from enumerate.cli import console
from enumerate.filters import OPPOSITES
from kirchhoff.dissection import Dissection
from kirchhoff.errors import InvalidDissection
from kirchhoff.formats import format_line, header
from kirchhoff.reading.files import Entry, read


def _entries(options: Namespace) -> Iterator[tuple[str, Entry]]:
    """With where each is. Words that are not files are one code, which the shell may have split."""
    words = options.code
    if any(word == "-" or os.path.exists(word) for word in words) or not re.search(
        r"\d\W*[\s,;(\[{]\W*\d|^\W+\d+\W+$", " ".join(words)
    ):
        for word in words:
            prefix = f"{word}, " if len(words) > 1 else ""
            yield from ((f"{prefix}line {entry.line}", entry) for entry in read(word))
    else:
        code = io.BytesIO(os.fsencode(" ".join(words)))
        yield from ((f"line {entry.line}", entry) for entry in read(code))


def _valid(options: Namespace) -> Iterator[tuple[Dissection, str]]:
    for where, entry in _entries(options):
        if entry.dissection is None:
            raise InvalidDissection(f"{where}: {entry.error}")
        yield entry.dissection, entry.caption


def _classes(found: Dissection) -> str:
    holds = (found.is_simple, found.is_perfect, found.is_square, found.crosses > 0)
    return " ".join(words[not value] for words, value in zip(OPPOSITES.items(), holds, strict=True))


def check(options: Namespace) -> int:
    style, invalid = options.format or "bouwkamp", 0
    annotate = options.format is None and sys.stdout.isatty()
    classes: Counter[str] = Counter()
    print(header(style), end="")
    for where, entry in _entries(options):
        if entry.dissection is None:
            invalid += 1
            console.say(f"{where}: {entry.error}")
            continue
        found = entry.dissection.canonical()
        classes[kind := _classes(found)] += 1
        print(format_line(found, style) + f"  # {kind}" * annotate)
    kinds = "; ".join(f"{count:,} {kind}" for kind, count in classes.most_common())
    console.say(f"{classes.total():,} valid{f' ({kinds})' if kinds else ''}, {invalid:,} invalid")
    return int(invalid > 0)


def isomers(options: Namespace) -> int:
    from kirchhoff.families import isomers as family_of

    style = options.format or "bouwkamp"
    print(header(style), end="")
    for dissection, _ in _valid(options):
        family = family_of(dissection)
        for line in [len(family)] if options.count else (format_line(d, style) for d in family):
            print(line)
    return 0


def explain(options: Namespace) -> int:
    from kirchhoff.equations import explain as equations_of

    for index, (dissection, _) in enumerate(_valid(options)):
        found = equations_of(dissection)
        print("\n" * (index > 0) + (found.latex() if options.format == "latex" else str(found)))
    return 0


def draw(options: Namespace) -> int:
    from kirchhoff import drawing

    drawing.check_target(options.output)
    dissections, captions = zip(*islice(_valid(options), drawing.MOST_PICTURES + 1), strict=True)
    drawing.draw(
        dissections,
        options.output,
        captions=captions,
        colour=not options.bw,
        labels=not options.no_labels,
        network=options.network,
    )
    return 0
