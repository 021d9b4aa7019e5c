"""Formulas as MathML, made when the site is built, so that a browser needs no script or download to typeset them."""

import re

from docutils import nodes
from latex2mathml.converter import convert
from sphinx.application import Sphinx
from sphinx.util import logging
from sphinx.writers.html5 import HTML5Translator

_LOG = logging.getLogger(__name__)
_AS_LATEX_SETS_THEM = [
    # A bar or a slash has no space round it, and keeps its size.
    (r'<mo(?: stretchy="false")?>(&#x0007C;|&#x0002F;)', r'<mo stretchy="false" lspace="0" rspace="0">\1'),
    # A minus after a bracket, a comma or an equals sign is a sign.
    (r"((?:&#x00028;|&#x0002C;|&#x0003D;)</mo>)<mo>(?=&#x02212;)", r'\1<mo form="prefix">'),
    # Few fonts can stretch an overline, so the style sheet draws it.
    (r'<mo accent="true">&#x02015;</mo>', '<mspace class="overline"></mspace>'),
]


def _visit(translator: HTML5Translator, node: nodes.Element) -> None:
    mathml = convert(node.astext(), display="block" if isinstance(node, nodes.math_block) else "inline")
    if unknown := re.findall(r"\\[A-Za-z]+", mathml):  # the converter leaves them in as text
        _LOG.warning("unknown LaTeX commands: %s", ", ".join(unknown), location=node)
    for pattern, replacement in _AS_LATEX_SETS_THEM:
        mathml = re.sub(pattern, replacement, mathml)
    translator.body.append(mathml)
    raise nodes.SkipNode


def setup(app: Sphinx) -> None:
    """Add the renderer `mathml`."""
    app.add_html_math_renderer("mathml", (_visit, None), (_visit, None))
