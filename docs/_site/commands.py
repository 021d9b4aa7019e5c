"""Write the second part of reference/commands.md from the command line's own parser: `python docs/_site/commands.py`.

The result is committed, so that the page is whole as plain Markdown. A test says when it is out of date.
"""

import argparse
import re
from collections import Counter
from pathlib import Path

from exactwave._cli.commands import COMMANDS

PAGE = Path(__file__).parent.parent / "reference" / "commands.md"
_MARK = "<!-- The rest is written by docs/_site/commands.py. -->\n"
_SHARED_BY = 4  # a flag with the same help in so many commands is described once
_CODE = re.compile(r'`[^`]*`|"[^"]*"|\[\[\S*\]\]|--[a-z][a-z0-9-]*|(?<= )~(?= )')


def _markdown(text: str) -> str:
    """Set flags and quoted input as code, and escape what Markdown would take for emphasis."""
    coded = _CODE.sub(lambda found: f"`{found[0].strip('`')}`", " ".join(text.split()))
    return re.sub(r"(`[^`]*`)|[*|]", lambda found: found[1] or f"\\{found[0]}", coded)


def _flag(action: argparse.Action) -> str:
    value = "|".join(action.choices) if action.choices and not action.metavar else action.metavar
    spellings = [f"{flag} {value}" if value else flag for flag in action.option_strings] or [str(value)]
    return ", ".join(f"`{spelling}`" for spelling in spellings).replace("|", r"\|")


def _rows(command) -> list[tuple[str, str]]:
    parser = argparse.ArgumentParser(add_help=False)
    command.add_flags(parser)
    return [
        (_flag(action), _markdown(action.help) + (" (required)" if action.required and action.option_strings else ""))
        for action in parser._actions
        if action.help != argparse.SUPPRESS
    ]


def _table(rows: list[tuple[str, str]]) -> str:
    return "\n".join(["| argument | meaning |", "| --- | --- |", *(f"| {flag} | {text} |" for flag, text in rows)])


def up_to_date(page: str) -> str:
    """Give the page with its generated part as the parser has it now."""
    rows = {command.name: _rows(command) for command in COMMANDS}
    shared = [row for row, count in Counter(row for own in rows.values() for row in own).items() if count >= _SHARED_BY]
    parts = ["## Shared arguments", _table(shared)]
    for command in COMMANDS:
        parts += [f"## `{command.name}`", _markdown(command.description), f"```sh\nexactwave {command.example}\n```"]
        if own := [row for row in rows[command.name] if row not in shared]:
            parts.append(_table(own))
        if common := [flag for flag, text in rows[command.name] if (flag, text) in shared]:
            parts.append(f"[Shared arguments](#shared-arguments): {', '.join(common)}.")
    return page.partition(_MARK)[0] + _MARK + "\n" + "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    PAGE.write_text(up_to_date(PAGE.read_text(encoding="utf-8")), encoding="utf-8")
