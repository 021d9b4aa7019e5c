"""The API reference: a page for each public name, from its docstring.

reference/api.md lists the names, in items such as "- `exactwave.verify`". Each list becomes a table of links and
summaries. The pages are written into reference/api/, which git ignores. An object that several packages export has
one page, under the first name that the lists give it.
"""

import inspect
import pkgutil
import re
from pathlib import Path

from sphinx.application import Sphinx

from .docstrings import escape
from .sidebar import toctree

_PAGE = "reference/api"
_ITEM = re.compile(r"^- `(\w+\.\w+)`(?:: (.+))?\n", re.MULTILINE)  # a constant has no docstring, so its item has a text
_LIST = re.compile(f"(?:{_ITEM.pattern})+", re.MULTILINE)
_BUILT_IN_MEMBERS = "object, BaseException, Exception, ImportError, tuple, Sequence, Mapping"


def _names_by_object(text: str) -> dict[int, list[str]]:
    names: dict[int, list[str]] = {}
    for name, _ in _ITEM.findall(text):
        names.setdefault(id(pkgutil.resolve_name(name)), []).append(name)
    return names


def _page_of(name: str) -> str:
    """Name a file so that `Design` and `design` differ even where file names ignore case."""
    return f"{name}-class" if inspect.isclass(pkgutil.resolve_name(name)) else name


def _stub(names: list[str], text: str) -> str:
    package, _, name = names[0].partition(".")
    value = pkgutil.resolve_name(names[0])
    if text:
        body = f".. py:data:: {name}\n\n   {text[0].upper()}{text[1:]}"
    elif inspect.isclass(value):
        body = f".. autoclass:: {name}\n   :members:\n   :inherited-members: {_BUILT_IN_MEMBERS}"
    else:
        body = f".. autofunction:: {name}"
    others = "".join(f"Also exported as ``{other}``.\n" for other in names[1:])
    return f"{names[0]}\n{'=' * len(names[0])}\n\n.. currentmodule:: {package}\n\n{body}\n\n{others}"


def _write_pages(app: Sphinx) -> None:
    folder = Path(app.srcdir, _PAGE)
    folder.mkdir(exist_ok=True)
    for stale in folder.glob("*.rst"):
        stale.unlink()
    listing = folder.with_suffix(".md").read_text(encoding="utf-8")
    texts = dict(reversed(_ITEM.findall(listing)))
    for names in _names_by_object(listing).values():
        (folder / f"{_page_of(names[0])}.rst").write_text(_stub(names, texts[names[0]]), encoding="utf-8")


def _link_names(app: Sphinx, page: str, source: list[str]) -> None:
    if page != _PAGE:
        return
    homes = _names_by_object(source[0])
    texts = dict(reversed(_ITEM.findall(source[0])))

    def row(name: str) -> str:
        value = pkgutil.resolve_name(name)
        home = homes[id(value)][0]
        summary = texts[home] or " ".join((inspect.getdoc(value) or "").partition("\n\n")[0].split())
        return f"| [`{name.partition('.')[2]}`](api/{_page_of(home)}.rst) | {escape(summary)} |\n"

    def table(items: re.Match[str]) -> str:
        return "| name | summary |\n| --- | --- |\n" + "".join(row(name) for name, _ in _ITEM.findall(items[0]))

    pages = [f"api/{_page_of(names[0])}" for names in sorted(homes.values(), key=lambda names: names[0].lower())]
    source[0] = _LIST.sub(table, source[0]).replace("\n## ", toctree(pages) + "\n## ", 1)


def setup(app: Sphinx) -> None:
    """Write the pages before the build, and link them as reference/api.md is read."""
    app.connect("builder-inited", _write_pages)
    app.connect("source-read", _link_names)
