"""Sphinx's settings for the manual, which `make docs` builds. The site asks no host for anything."""

import sys
from pathlib import Path

from exactwave import __version__

sys.path.insert(0, str(Path(__file__).parent))

project = "exactwave"
release = __version__
extensions = [
    "myst_parser",
    "sphinx.ext.autodoc",
    "_site.api",
    "_site.docstrings",
    "_site.formulas",
    "_site.sidebar",
]

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 4
smartquotes_action = "D"  # dashes only: a quote or a prime stays as it would be typed

default_role = "py:obj"  # a name in a docstring's backticks links to its page, if it has one
autodoc_typehints = "none"  # the docstrings give the types in words, and each overload would repeat the signature
autodoc_member_order = "groupwise"
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = f"exactwave {release}"
html_math_renderer = "mathml"
html_static_path = ["_site/static"]
html_css_files = ["manual.css"]
html_copy_source = False
html_show_copyright = False
html_show_search_summary = False  # a browser does not let a page opened from disk fetch the excerpts
