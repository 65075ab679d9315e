"""Sphinx's settings. Formulas become MathML when the site is built, so it needs no network."""

import re
from typing import Any

from docutils import nodes
from latex2mathml.converter import convert

import enumerate as many
import kirchhoff

# The public names load on first use, and autodoc sees only those that are loaded.
for package in (many, kirchhoff):
    vars(package).update({name: getattr(package, name) for name in package.__all__})

project = html_title = "squared-rectangles"
release = many.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc"]
myst_enable_extensions = ["dollarmath", "html_image"]
myst_heading_anchors = 3
default_role = "literal"
autodoc_member_order = "bysource"
html_theme, html_math_renderer = "furo", "mathml"
html_static_path, html_css_files = ["site"], ["narrow.css"]
html_show_copyright = html_copy_source = False


def _inline(writer: Any, node: Any) -> None:
    writer.body.append(convert(node.astext()))
    raise nodes.SkipNode


def _block(writer: Any, node: Any) -> None:
    writer.body.append(f"<p>{convert(node.astext(), display='block')}</p>")
    raise nodes.SkipNode


def _link_pages(*event: Any) -> None:
    """A docstring names a page by its file, which is how it reads in `help` too."""
    event[-1][:] = [re.sub(r"\bdocs/(\w+)\.md\b", r":doc:`/\1`", line) for line in event[-1]]


def setup(app: Any) -> None:
    app.connect("autodoc-process-docstring", _link_pages)
    app.add_html_math_renderer("mathml", (_inline, None), (_block, None))
