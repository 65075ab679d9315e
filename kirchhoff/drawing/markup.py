"""Scenes as SVG and as TikZ. Captions are escaped, so that they stay text."""

from xml.etree import ElementTree

from kirchhoff.drawing.scene import Dot, Scene, Stroke, Tile

_TEX = {c: "\\" + c for c in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "\u00d7": r"$\times$",
}


def svg(scene: Scene) -> str:
    def add(tag: str, **attributes: float | str) -> ElementTree.Element:
        named = {name.replace("_", "-"): _short(value) for name, value in attributes.items()}
        return ElementTree.SubElement(root, tag, named)

    width, height = _short(scene.width), _short(scene.height)
    size = {"width": f"{width}pt", "height": f"{height}pt", "viewBox": f"0 0 {width} {height}"}
    font = {"font-family": "Helvetica, Arial, sans-serif", "text-anchor": "middle"}
    root = ElementTree.Element("svg", {"xmlns": "http://www.w3.org/2000/svg", **size, **font})
    add("title").text = scene.title
    add("path", d=f"M0 0H{width}V{height}H0z", fill="#ffffff")
    for shape in scene.shapes:
        if isinstance(shape, Tile):
            x, y, across, down, fill, stroke, edge = shape
            outline: dict[str, float | str] = {"stroke": edge, "stroke_width": stroke}
            add("rect", x=x, y=y, width=across, height=down, fill=fill or "none", **outline)
        elif isinstance(shape, Stroke):
            points = " ".join(f"{_short(x)},{_short(y)}" for x, y in shape.points)
            add(
                "polyline",
                points=points,
                fill="none",
                stroke=shape.colour,
                stroke_width=shape.width,
            )
        elif isinstance(shape, Dot):
            add("circle", cx=shape.x, cy=shape.y, r=shape.radius, fill=shape.colour)
        else:
            add(
                "text", x=shape.x, y=shape.y + 0.35 * shape.size, font_size=shape.size
            ).text = shape.text
    ElementTree.indent(root, "")
    return ElementTree.tostring(root, encoding="unicode") + "\n"


def tikz(scene: Scene) -> str:
    """One ``tikzpicture``, to be ``\\input``."""
    # TeX cannot measure much beyond 16,000 points.
    unit = min(1.0, 15_000 / max(scene.width, scene.height))
    lines = [rf"\begin{{tikzpicture}}[x={unit:.3f}pt, y=-{unit:.3f}pt]"]
    for shape in scene.shapes:
        if isinstance(shape, Tile):
            paint = f"draw={_rgb(shape.edge)}, fill={_rgb(shape.fill) if shape.fill else 'none'}"
            box = f"{_at(shape.x, shape.y)} rectangle +{_at(shape.width, shape.height)}"
            lines.append(rf"\draw[line width={_short(shape.stroke)}pt, {paint}] {box};")
        elif isinstance(shape, Stroke):
            path = " -- ".join(_at(*point) for point in shape.points)
            lines.append(
                rf"\draw[line width={_short(shape.width)}pt, draw={_rgb(shape.colour)}] {path};"
            )
        elif isinstance(shape, Dot):
            disc = f"{_at(shape.x, shape.y)} circle ({_short(shape.radius)}pt)"
            lines.append(rf"\fill[fill={_rgb(shape.colour)}] {disc};")
        else:
            look = r"inner sep=0pt, font=\sffamily\fontsize{10}{10}\selectfont"
            text = "".join(_TEX.get(letter, letter) for letter in shape.text)
            scale = f"scale={shape.size * unit / 10:.3f}"
            lines.append(rf"\node[{look}, {scale}] at {_at(shape.x, shape.y)} {{{text}}};")
    return "\n".join([*lines, r"\end{tikzpicture}", ""])


def _short(value: float | str) -> str:
    return value if isinstance(value, str) else f"{value:.3f}".rstrip("0").rstrip(".")


def _at(x: float, y: float) -> str:
    return f"({_short(x)},{_short(y)})"


def _rgb(colour: str) -> str:
    return "{{rgb,255:red,{};green,{};blue,{}}}".format(*bytes.fromhex(colour[1:]))
