"""From dissections to a scene: one figure, or a contact sheet."""

import textwrap
from collections.abc import Iterator, Sequence
from math import ceil, sqrt
from typing import NamedTuple

from kirchhoff.dissection import Dissection
from kirchhoff.drawing.labels import label
from kirchhoff.drawing.scene import Dot, Scene, Shape, Stroke, Text, Tile
from kirchhoff.segments import as_boxes, horizontal_segments, vertical_segments

# Okabe and Ito's colours for colour-blind readers, mixed half with white so that black reads well.
PALETTE = ("#aadaf4", "#f2cf80", "#80ceb9", "#f8f2a0", "#e6bcd3", "#eaae80", "#80b8d8")
FIGURE, CELL, MARGIN, CAPTION = 400.0, 230.0, 12.0, 8.5
CAPTION_LINES = 3


class Style(NamedTuple):
    colour: bool = True
    labels: bool = True
    network: bool = False


def compose(dissections: Sequence[Dissection], captions: Sequence[str], style: Style) -> Scene:
    single = len(dissections) == 1
    side = FIGURE if single else CELL
    columns = ceil(sqrt(len(dissections)))
    pitch = side + 2 * MARGIN + 24 * style.network
    if single:
        pitch -= side - max(_extent(dissections[0], side)[0], side * bool(captions[0]))
    title = str(dissections[0]) if single else f"{len(dissections)} squared rectangles"
    scene = Scene(columns * pitch, 0.0, title)
    for first in range(0, len(dissections), columns):
        row = list(zip(dissections, captions, strict=True))[first : first + columns]
        top, lines = scene.height + MARGIN, 0
        bottom = top + max(_extent(dissection, side)[1] for dissection, _ in row) + MARGIN
        for column, (dissection, caption) in enumerate(row):
            width, height = _extent(dissection, side)
            middle = (column + 0.5) * pitch
            left = middle - width / 2 - 12 * style.network
            scene.shapes += _figure(dissection, left, bottom - MARGIN - height, side, style)
            name = f"{dissection.order}: {dissection.width}\u00d7{dissection.height}"
            words = _wrap(caption if single else f"{name}\n{caption}", side)
            for line, text in enumerate(words):
                scene.shapes.append(
                    Text(middle, bottom + (1.3 * line + 0.3) * CAPTION, text, CAPTION)
                )
            lines = max(lines, len(words))
        scene.height = bottom + 1.3 * CAPTION * lines
    return scene


def _wrap(caption: str, side: float) -> list[str]:
    letters = int(side / (0.6 * CAPTION))
    lines = [
        "".join(c if c.isprintable() else " " for c in line) for line in caption.split("\n", 1)
    ]
    return [
        part for line in lines for part in textwrap.wrap(line, letters, max_lines=CAPTION_LINES)
    ]


def _extent(dissection: Dissection, side: float) -> tuple[float, float]:
    longest = max(dissection.width, dissection.height)
    return dissection.width / longest * side, dissection.height / longest * side


def _figure(d: Dissection, left: float, top: float, side: float, style: Style) -> Iterator[Shape]:
    longest = max(d.width, d.height)
    width, height = _extent(d, side)
    fills = _colours(d) if style.colour else ["#ffffff"] * d.order
    # Without colour, the circuit stands out only if the edges recede.
    edge = "#aaaaaa" if style.network and not style.colour else "#000000"
    tiles = []
    for (x, y, size), fill in zip(d.squares, fills, strict=True):
        # Integers are divided first, because they may be too large for a float.
        x_at, y_at, length = (value / longest * side for value in (x, y, size))
        tiles.append(
            Tile(left + x_at, top + y_at, length, length, fill, min(0.6, 0.15 + length / 12), edge)
        )
    yield from tiles
    yield Tile(left, top, width, height, None, 1.0, edge)
    frame = (
        left - MARGIN + 1,
        top - MARGIN + 1,
        left + width + MARGIN - 1,
        top + height + MARGIN - 3,
    )
    texts = list(label(tiles, d.sizes, frame)) if style.labels else []
    if style.network:
        ink = "#9c2f00" if style.colour else "#000000"
        yield from _circuit(d, tiles, texts, left + width + 20, ink)
    yield from texts


def _colours(dissection: Dissection) -> list[str]:
    """Neighbours differ where the palette allows, and it is used evenly."""
    boxes = as_boxes(dissection.squares)
    touching: list[set[int]] = [set() for _ in boxes]
    for axis, segments in enumerate((horizontal_segments(boxes), vertical_segments(boxes))):
        for segment in segments:
            before, after = list(segment.before), list(segment.after)
            while before and after:
                a, b = before[-1], after[-1]
                touching[max(a, b)].add(min(a, b))
                (before if boxes[a][axis] >= boxes[b][axis] else after).pop()
    chosen: list[str] = []
    uses = dict.fromkeys(PALETTE, 0)
    for earlier in touching:
        near = {chosen[other] for other in earlier}
        chosen.append(min(PALETTE, key=lambda colour: (colour in near, uses[colour])))
        uses[chosen[-1]] += 1
    return chosen


def _circuit(
    d: Dissection, tiles: list[Tile], texts: list[Shape], rail: float, ink: str
) -> Iterator[Shape]:
    """Each horizontal segment is a conductor, each square a resistor, and the battery is beside."""
    written = {(text.x, text.y): text.size for text in texts if isinstance(text, Text)}
    for tile in tiles:
        x, middle = tile.x + tile.width / 2, tile.y + tile.height / 2
        gap = min(0.65 * written.get((x, middle), 0), 0.45 * tile.height)
        for end, stop in ((tile.y, middle - gap), (tile.y + tile.height, middle + gap)):
            yield Stroke(((x, end), (x, stop)), ink, min(1.0, 0.3 + tile.width / 25))
    levels = []
    segments = horizontal_segments(as_boxes(d.squares))
    for segment in segments:
        ends = [(tiles[i].x + tiles[i].width / 2, tiles[i].y) for i in segment.after]
        ends += [
            (tiles[i].x + tiles[i].width / 2, tiles[i].y + tiles[i].height) for i in segment.before
        ]
        y, smallest = ends[0][1], min(tiles[i].width for i in segment.before + segment.after)
        pole = segment in (segments[0], segments[-1])
        yield Stroke(((min(ends)[0], y), (rail if pole else max(ends)[0], y)), ink, 1.4)
        yield from (Dot(x, y, min(2.0, 0.5 + smallest / 10), ink) for x, _ in ends)
        levels.append(y)
    middle = (levels[0] + levels[-1]) / 2
    for end, plate, reach in ((levels[0], middle - 2.5, 8), (levels[-1], middle + 2.5, 4)):
        yield Stroke(((rail, end), (rail, plate)), ink, 1.4)
        yield Stroke(((rail - reach, plate), (rail + reach, plate)), ink, 1.4)
