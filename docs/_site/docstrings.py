"""NumPy-style docstrings as reStructuredText. They are written for the prompt, and hold no markup of Sphinx's."""

import re
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.ext.napoleon import Config, NumpyDocstring

# These keep a line such as "low, high : int" as one entry.
_STYLE = Config(napoleon_use_param=False, napoleon_custom_sections=[("Attributes", "params_style")])
_CLASS = re.compile(r"(?<![\w.])[A-Z][a-z]\w+")


def escape(prose: str) -> str:
    """Keep the stars and bars of a formula, such as P*·P or |a|, from being read as markup."""
    return re.sub(r"(`+[^`]+`+)|[*|]", lambda found: found[1] or f"\\{found[0]}", prose)


def _marked_up(paragraph: str) -> str:
    if ">>>" in paragraph:
        return paragraph
    if not paragraph.startswith(("Returns\n", "Yields\n", "See Also\n")):  # Sphinx itself makes the links there
        paragraph = re.sub(r"(?<=\w : ).*", lambda kind: _CLASS.sub(r"`\g<0>`", kind[0]), paragraph)
    return re.sub(r"(`\w+`)s\b", r"\1\\ s", escape(paragraph))  # a name in backticks ends only at a space


def _convert(app: Sphinx, what: str, name: str, value: Any, options: Any, lines: list[str]) -> None:
    # Napoleon is not told `what`, or it would take a property's words before a colon for its type.
    text = "\n\n".join(map(_marked_up, "\n".join(lines).split("\n\n")))
    lines[:] = NumpyDocstring(text, _STYLE, what="function").lines()


def _drop_private_arguments(
    app: Sphinx, what: str, name: str, value: Any, options: Any, signature: str | None, result: str | None
) -> tuple[str, str | None] | None:
    return (re.sub(r", _\w+(=\w+)?", "", signature).replace(", *)", ")"), result) if signature else None


def _skip_tuple_fields(app: Sphinx, what: str, name: str, value: Any, skip: bool, options: Any) -> bool | None:
    """Leave out a named tuple's "Alias for field number 0": its class describes its fields."""
    return True if str(getattr(value, "__doc__", "")).startswith("Alias for field number") else None


def _widen_links(app: Sphinx, doctree: nodes.document) -> None:
    """Seek a class in every package, but link a word such as "matrix" only to a name of its own class or package."""
    for reference in doctree.findall(addnodes.pending_xref):
        if reference["refdomain"] != "py":
            continue
        if _CLASS.match(reference["reftarget"]):
            reference["refspecific"] = True
        else:
            reference.attributes.pop("refspecific", None)


def setup(app: Sphinx) -> None:
    """Convert each docstring as autodoc reads it."""
    app.connect("autodoc-process-docstring", _convert)
    app.connect("autodoc-process-signature", _drop_private_arguments)
    app.connect("autodoc-skip-member", _skip_tuple_fields)
    app.connect("doctree-read", _widen_links)
