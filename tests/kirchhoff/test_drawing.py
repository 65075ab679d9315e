from itertools import combinations
from xml.etree import ElementTree

import pytest

from enumerate import mersenne_tiling
from kirchhoff import UsageError, draw, parse
from kirchhoff.drawing.labels import SMALLEST, _extent, _meet
from kirchhoff.drawing.layout import Style, compose
from kirchhoff.drawing.scene import Text
from tests.helpers import DUIJVESTIJN, MORON

SVG = "{http://www.w3.org/2000/svg}"
HOSTILE = r"</text><script>x</script> \input{a} $\frac 50% &"


@pytest.mark.parametrize("d", [parse(DUIJVESTIJN), mersenne_tiling(8)], ids=["21", "tiny"])
def test_every_size_is_labelled_legibly_and_apart(d):
    texts = [shape for shape in compose([d], [""], Style()).shapes if isinstance(shape, Text)]
    assert sorted(int(text.text) for text in texts) == sorted(d.sizes)
    assert min(text.size for text in texts) >= SMALLEST
    assert not any(_meet(_extent(a), _extent(b)) for a, b in combinations(texts, 2))


def test_notebook_display_is_svg_with_a_rectangle_for_each_square():
    root = ElementTree.fromstring(parse(MORON).scaled(10**400)._repr_svg_())
    assert len(root.findall(f"{SVG}rect")) == 9 + 1


@pytest.mark.parametrize(
    ("name", "magic"),
    [("a.svg", b"<svg"), ("a.PNG", b"\x89PNG"), ("a.pdf", b"%PDF"), ("a.tex", b"\\begin{tikz")],
)
def test_every_format_takes_any_caption(tmp_path, name, magic):
    draw(
        [parse(MORON), parse(DUIJVESTIJN)],
        tmp_path / name,
        captions=[HOSTILE, "\x01"],
        network=True,
    )
    assert (tmp_path / name).read_bytes().startswith(magic)


def test_captions_stay_text(tmp_path):
    for name in ("a.svg", "a.tex"):
        draw(parse(MORON), tmp_path / name, captions=[HOSTILE], colour=False)
    root = ElementTree.parse(tmp_path / "a.svg").getroot()
    assert root.findall(f"{SVG}text")[-1].text == HOSTILE
    assert {rect.get("fill") for rect in root.iter(f"{SVG}rect")} == {"#ffffff", "none"}
    assert (
        r"\textbackslash{}input\{a\} \$\textbackslash{}frac 50\% \&"
        in (tmp_path / "a.tex").read_text()
    )


@pytest.mark.parametrize("name", ["a.gif", "absent/a.svg"])
def test_a_bad_name_writes_nothing(tmp_path, name):
    with pytest.raises(UsageError):
        draw(parse(MORON), tmp_path / name)
    assert not list(tmp_path.iterdir())
