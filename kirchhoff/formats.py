"""The text formats. All but ``placed`` have one dissection to a line."""

import json
import re
from string import Template

from kirchhoff.dissection import Dissection
from kirchhoff.errors import UsageError

TEMPLATES = {
    "bouwkamp": Template("$order $width $height ($brackets)"),
    "tablecode": Template("$order $width $height $spaced"),
    "json": Template(
        '{"order":$order,"width":$width,"height":$height,"sizes":[$listed],"simple":$simple,'
        '"perfect":$perfect,"square":$square,"crosses":$crosses,"symmetry":$symmetry}'
    ),
    "csv": Template("$order,$width,$height,$spaced,$simple,$perfect,$square,$crosses,$symmetry"),
}
STYLES = (*TEMPLATES, "placed")
# The kinds of file that can be read, by the names that --input-format takes.
DISSECTION_INPUTS = (
    "codes",
    "placed",
    "size-grid",
    "label-grid",
    "table",
    "json",
    "oeis",
    "solution",
)
GRAPH_INPUTS = ("edges", "counted-edges", "graph6", "plantri", "dot", "gml", "graphml", "pajek")
CLAIM_INPUTS = ("table", "rows", "triangle", "oeis")
# A claim is a count, or a tiling.
CROSSCHECK_INPUTS = tuple(dict.fromkeys(CLAIM_INPUTS + DISSECTION_INPUTS))


def check_format(chosen: str | None, known: tuple[str, ...]) -> None:
    if chosen is not None and chosen not in known:
        raise UsageError(f"unknown input format {chosen!r}: choose from {', '.join(known)}")


def whole_characters(text: str) -> str:
    """JSON and a command line can spell half a character, which no encoding can write."""
    return re.sub("[\ud800-\udfff]", "\ufffd", text)


def as_cell(text: str) -> str:
    """A leading apostrophe keeps a spreadsheet from taking text for a formula."""
    return "'" * text.startswith(("=", "+", "-", "@", "\t", "\r", "'")) + text


def caption_cell(caption: str, style: str) -> str:
    if style == "json":
        return json.dumps(caption)
    return caption and '"{}"'.format(as_cell(caption).replace('"', '""'))


def header(style: str) -> str:
    """What precedes the first line."""
    names = TEMPLATES["csv"].template.replace("$spaced", "sizes").replace("$", "")
    return names + "\n" if style == "csv" else ""


def format_line(dissection: Dissection, style: str) -> str:
    if style in ("bouwkamp", "tablecode"):
        return getattr(dissection, style)
    if style == "placed":
        return "".join(f"{x} {y} {size}\n" for x, y, size in dissection.squares)
    return TEMPLATES[style].substitute(
        order=dissection.order,
        width=dissection.width,
        height=dissection.height,
        spaced=" ".join(map(str, dissection.sizes)),
        listed=",".join(map(str, dissection.sizes)),
        simple=str(dissection.is_simple).lower(),
        perfect=str(dissection.is_perfect).lower(),
        square=str(dissection.is_square).lower(),
        crosses=dissection.crosses,
        symmetry=dissection.symmetry,
    )
