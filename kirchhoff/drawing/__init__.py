"""Pictures of dissections as SVG, PNG, PDF or TikZ."""

import os
from collections.abc import Iterable
from itertools import islice
from pathlib import Path

from kirchhoff.dissection import Dissection
from kirchhoff.drawing import markup
from kirchhoff.drawing.layout import Style, compose
from kirchhoff.errors import UsageError
from kirchhoff.files import check_writable, replacing

SUFFIXES = (".svg", ".png", ".pdf", ".tex", ".tikz")
MOST_PICTURES = 1024


def draw(
    dissections: Dissection | Iterable[Dissection],
    file: str | os.PathLike[str],
    *,
    captions: Iterable[str] | None = None,
    colour: bool = True,
    labels: bool = True,
    network: bool = False,
) -> None:
    """Draw one dissection, or a contact sheet of several, in the format of the file's suffix.

    ``network`` overlays the circuit. ``captions`` has one for each dissection.
    """
    path = check_target(file)
    if isinstance(dissections, Dissection):
        dissections = [dissections]
    chosen = list(islice(dissections, MOST_PICTURES + 1))
    if not 0 < len(chosen) <= MOST_PICTURES:
        raise UsageError(f"a sheet holds 1 to {MOST_PICTURES:,} dissections; a gallery holds more")
    words = [""] * len(chosen) if captions is None else list(captions)
    if len(words) != len(chosen):
        raise UsageError(f"there are {len(words)} captions for {len(chosen)} dissections")
    scene, suffix = compose(chosen, words, Style(colour, labels, network)), path.suffix.lower()
    if suffix in (".png", ".pdf"):
        from kirchhoff.drawing.printed import render

        data = render(scene, suffix[1:])
    else:
        data = (markup.svg if suffix == ".svg" else markup.tikz)(scene).encode()
    with replacing(path) as out:
        out.write(data)


def check_target(file: str | os.PathLike[str]) -> Path:
    path = Path(file)
    if path.suffix.lower() not in SUFFIXES:
        raise UsageError(f"a picture's name must end in one of {', '.join(SUFFIXES)}: {path}")
    return check_writable(path)


def to_svg(dissection: Dissection) -> str:
    return markup.svg(compose([dissection], [""], Style()))
