"""A dissection in every format that can be read, as other people's programs write them."""

import io
import json
import string

from kirchhoff import UsageError, read

ENTRY = "%I A999999\n%S A999999 1,2,3\n%C A999999 As in {} by Moron.\n%O A999999 1,2"
TABLE = 'order,width,height,sizes,caption\n{},{},{},{},"one\ntwo"'
NAMES = string.ascii_uppercase + string.ascii_lowercase


def cells(d, label):
    grid = [[None] * d.width for _ in range(d.height)]
    for number, (x, y, size) in enumerate(d.squares):
        for row in grid[y : y + size]:
            row[x : x + size] = [str(label(number, size))] * size
    return grid


def grid(mark, label):
    return lambda d: "\n".join(mark.join(row) for row in cells(d, label))


def rows(d, form, origin=0):
    return [form.format(x=x + origin, y=y + origin, s=s) for x, y, s in d.squares]


def lines(form, head="", origin=0, between="\n", tail=""):
    def write(d):
        start = head.format(n=d.order, w=d.width, h=d.height)
        return start + between.join(rows(d, form, origin)) + tail

    return write


def brackets(d):
    return d.bouwkamp.split()[-1]


def marked(d):
    return brackets(d).replace(",", "a,", 1).replace(")", "b)", 1)


CODES = {
    "bouwkamp": str,
    "tablecode": lambda d: d.tablecode,
    "brackets": brackets,
    "marked": marked,
    "numbered": lambda d: f"Order {d.order}\n1. {d}\nPage 2",
    "oeis": lambda d: ENTRY.format(d.tablecode.replace(" ", ",")),
    "csv": lambda d: TABLE.format(*d.tablecode.split(" ", 3)),
    "markdown codes": lambda d: f"| name | code |\n|---|---|\n| first | `{brackets(d)}` |",
    "json": lambda d: json.dumps({"width": d.width, "height": d.height, "sizes": d.sizes}),
}
PLACED = {
    "triples": lines("{x} {y} {s}"),
    "count": lines("{x} {y} {s}", "{n}\n", 1),
    "sides": lines("{x} {y} {s}", "{w} {h}\n"),
    "sides and count": lines("{x} {y} {s}", "{w} {h}\n{n}\n", 1),
    "spaced sides": lines("{x} {y} {s}", "{w} \u00d7 {h}\n\n"),
    "spaced table": lines("{x} {y} {s}", "x y size\n"),
    "one line": lines("{x},{y},{s}", between=" "),
    "semicolons": lines("{x} {y} {s}", between="; "),
    "tuples": lines("({x}, {y}, {s})", "[", between=", ", tail="]"),
    "tuple lines": lines("({x}, {y}, {s}),"),
    "boxes": lines("{x},{y},{s},{s}"),
    "box table": lines("{s};{s};{x};{y}", "height;width;x;y\n"),
    "markdown": lines("| {x} | {y} | {s} |", "| x | y | size |\n|--:|--:|--:|\n"),
    "javascript": lines(
        "  {{ x: {x}, y: {y}, w: {s}, h: {s} }},", "const tiles = [\n", tail="\n];"
    ),
    "python": lines("    ({x}, {y}, {s}),", "squares = [\n", tail="\n]"),
}
GRIDS = {
    "sizes": grid(" ", lambda _, size: size),
    "packed sizes": grid("", lambda _, size: size),
    "size csv": grid(",", lambda _, size: size),
    "letters": grid("", lambda number, _: NAMES[number]),
    "spaced letters": grid(" ", lambda number, _: NAMES[number].lower()),
    "numbers": grid(" ", lambda number, _: number + 1),
    "numbers from 0": grid("\t", lambda number, _: number),
}


def fault_of(text):
    """The cause given for the last item, or for declining the file. There must be one."""
    try:
        *_, entry = read(io.StringIO(text))
    except UsageError as declined:
        return str(declined)
    assert entry.dissection is None
    return entry.error
