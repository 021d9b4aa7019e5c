"""The last release, unpacked from git, so that its own benchmark can run each shared row beside today's."""

import compileall
import json
import os
import subprocess
import sys
from dataclasses import dataclass
from io import BytesIO
from pathlib import Path
from zipfile import ZipFile

LAST_RELEASE = "25be462"

_LISTING = """
import json
from bench.comparisons import comparisons
from bench.rows import all_rows
rows = {row.name: [area, place] for area, place, row in all_rows()}
print(json.dumps([[case.name for case in comparisons(False)], rows]))
"""


class NoReleaseError(Exception):
    """The release cannot be had; the message says why."""


@dataclass(frozen=True)
class Release:
    """A release's tree, the names of its comparisons, and the module and the place of each of its other rows."""

    folder: Path
    comparisons: list[str]
    rows: dict[str, tuple[str, int]]


def unpack(repository: Path, revision: str, folder: Path) -> Release:
    """Unpack a revision into an empty folder, and ask it which rows it has."""
    archive = _output(["git", "archive", "--format=zip", "--end-of-options", revision], repository)
    if archive is None:
        raise NoReleaseError(f"git does not have {revision} here")
    with ZipFile(BytesIO(archive)) as files:
        files.extractall(folder)
    listing = _output([sys.executable, "-c", _LISTING], folder) if (folder / "bench" / "rows.py").exists() else None
    if listing is None:
        raise NoReleaseError(f"the benchmark of {revision} does not list its rows")
    compileall.compile_dir(folder, quiet=2)
    return Release(folder, *json.loads(listing))


def _output(command: list[str], folder: Path) -> bytes | None:
    """What a command prints; None if it fails or is not installed."""
    try:
        done = subprocess.run(command, cwd=folder, env=os.environ | {"PYTHONPATH": str(folder)}, capture_output=True)
    except OSError:
        return None
    return None if done.returncode else done.stdout
