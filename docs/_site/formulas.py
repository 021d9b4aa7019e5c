"""Formulas as MathML, made when the site is built, so that a browser needs no script or download to typeset them."""

import re

from docutils import nodes
from latex2mathml.converter import convert
from sphinx.application import Sphinx
from sphinx.util import logging
from sphinx.writers.html5 import HTML5Translator

_LOG = logging.getLogger(__name__)


def _visit(translator: HTML5Translator, node: nodes.Element) -> None:
    mathml = convert(node.astext(), display="block" if isinstance(node, nodes.math_block) else "inline")
    if unknown := re.findall(r"\\[A-Za-z]+", mathml):  # the converter leaves them in as text
        _LOG.warning("unknown LaTeX commands: %s", ", ".join(unknown), location=node)
    # LaTeX stretches a bracket only after \left or \right, which the converter marks; a browser stretches them all.
    translator.body.append(re.sub(r"<mo>(&#x0007C;|&#x0002F;|&#x0230[AB89];)", r'<mo stretchy="false">\1', mathml))
    raise nodes.SkipNode


def setup(app: Sphinx) -> None:
    """Add the renderer `mathml`."""
    app.add_html_math_renderer("mathml", (_visit, None), (_visit, None))
