"""A picture as plain shapes, in points from the top left. Each backend just draws the shapes."""

from dataclasses import dataclass, field
from typing import NamedTuple

# The width of a digit in a sans-serif face, at most, per point of font size.
DIGIT = 0.64


class Tile(NamedTuple):
    x: float
    y: float
    width: float
    height: float
    fill: str | None
    stroke: float
    edge: str = "#000000"


class Stroke(NamedTuple):
    points: tuple[tuple[float, float], ...]
    colour: str
    width: float


class Dot(NamedTuple):
    x: float
    y: float
    radius: float
    colour: str


class Text(NamedTuple):
    """Centred on (x, y)."""

    x: float
    y: float
    text: str
    size: float


Shape = Tile | Stroke | Dot | Text


@dataclass
class Scene:
    width: float
    height: float
    title: str
    shapes: list[Shape] = field(default_factory=list)
