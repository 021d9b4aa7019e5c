"""The sidebar, made from the tables of index.md, so that no page needs a directive that only Sphinx can read.

Each section of that page is a group, and each row that begins with a link is one of its pages. Sphinx warns of a page
that is in no group.
"""

import re

from sphinx.application import Sphinx


def toctree(entries: list[str], caption: str = "") -> str:
    """Write the directive that puts pages under this one in the sidebar."""
    options = [":hidden:", f":caption: {caption}"] if caption else [":hidden:"]
    return "\n".join(["", "```{toctree}", *options, "", *entries, "```", ""])


def _add_groups(app: Sphinx, page: str, source: list[str]) -> None:
    if page != "index":
        return
    introduction, *sections = re.split(r"^(?=## )", source[0], flags=re.MULTILINE)
    for section in sections:
        caption = section.partition("\n")[0].removeprefix("## ")
        links = re.findall(r"^\| \[(.+?)\]\((.+?)\.md\)", section, flags=re.MULTILINE)
        if links:
            introduction += toctree([f"{title} <{target}>" for title, target in links], caption)
    source[0] = "".join([introduction, *sections])


def setup(app: Sphinx) -> None:
    """Add the groups to the first page as it is read."""
    app.connect("source-read", _add_groups)
