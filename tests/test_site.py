"""The manual as a site, in a real browser on a phone."""

import re
import subprocess
import sys

import pytest

from enumerate.search.run import Options
from tests.helpers import ROOT


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    subprocess.run([sys.executable, "-m", "sphinx", "-q", "-W", ROOT / "docs", folder], check=True)
    return folder


@pytest.mark.slow
def test_the_reference(site):
    text = (site / "reference.html").read_text()
    own = text[text.index('id="enumerate.dissections"') : text.index('id="enumerate.mersenne')]
    assert all(f'"pre">{name}<' in own for name in Options.__annotations__)
    assert not re.search(r"docs/\w+\.md", text) and 'href="cluster.html"' in own


@pytest.mark.slow
def test_no_product_is_set_as_a_length(site):
    """The converter takes 2mu for two mathematical units."""
    for page in site.glob("*.html"):
        assert not re.search(r"<mn>[^<]*[a-z]", page.read_text()), page.name


@pytest.mark.parametrize("name", ["index", "certificates", "tutorial"])
@pytest.mark.slow
def test_pictures_on_a_phone(name, site, browser):
    page = browser.new_page(viewport={"width": 360, "height": 640})
    page.goto((site / f"{name}.html").as_uri())
    pictures = page.eval_on_selector_all(
        "article img",
        "all => all.map(i => [i.getAttribute('src'), i.width, getComputedStyle(i).float])",
    )
    assert pictures and {side for *_, side in pictures} == {"none"}
    for source, pixels, _ in pictures:
        text = (site / source).read_text()
        scale = pixels / float(re.search(r'viewBox="0 0 ([\d.]+)', text)[1])
        captions = re.findall(r'font-size="([\d.]+)"[^>]*>[^<]*[a-z]', text)
        assert all(float(size) * scale >= 11 for size in captions), source
