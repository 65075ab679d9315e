"""The text formats, one dissection to a line."""

from string import Template

from kirchhoff.dissection import Dissection

TEMPLATES = {
    "bouwkamp": Template("$order $width $height ($brackets)"),
    "tablecode": Template("$order $width $height $spaced"),
    "json": Template(
        '{"order":$order,"width":$width,"height":$height,"sizes":[$listed],"simple":$simple,'
        '"perfect":$perfect,"square":$square,"crosses":$crosses,"symmetry":$symmetry}'
    ),
    "csv": Template("$order,$width,$height,$spaced,$simple,$perfect,$square,$crosses,$symmetry"),
}


def header(style: str) -> str:
    """What precedes the first line."""
    names = TEMPLATES["csv"].template.replace("$spaced", "sizes").replace("$", "")
    return names + "\n" if style == "csv" else ""


def format_line(dissection: Dissection, style: str) -> str:
    if style in ("bouwkamp", "tablecode"):
        return getattr(dissection, style)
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
