"""What a run measures, and its file."""

import json
import os
import platform
import re
import shutil
import subprocess
from dataclasses import asdict, dataclass, field
from importlib.metadata import distributions
from pathlib import Path

_PACKAGES = {"python-flint", "sympy", "gmpy2", "cypari", "numpy", "pywavelets"}


@dataclass
class Timing:
    """One job: its median time and the size of its answer, or its failure. `agrees` is for a peer's answer."""

    seconds: float | None = None
    runs: int = 0
    megabytes: float = 0.0
    characters: int = 0
    digits: int = 0
    note: str = ""
    agrees: bool | None = None
    timeout: float | None = None
    error: str | None = None


@dataclass
class MeasuredRow:
    """One row of a table: each engine's timing, for each kind of input. A `curve` is a plot's title and an abscissa."""

    name: str
    kinds: list[dict[str, Timing]]
    aims: dict[str, float] = field(default_factory=dict)
    cause: str = ""
    curve: tuple[str, int] | None = None


@dataclass
class RoundTrip:
    """A lifting scheme's largest constant, and the errors of a level forward and back."""

    name: str
    largest_constant: float
    float32: float
    float64: float
    pywt: float


@dataclass
class Results:
    """The measurements of one run, with the machine and the release that they were taken on."""

    system: str
    seconds: float = 0.0
    tables: dict[str, list[MeasuredRow]] = field(default_factory=dict)
    round_trips: list[RoundTrip] = field(default_factory=list)
    release: str = ""  # the revision that the table "release" compares with

    def save(self, path: Path) -> None:
        path.write_text(json.dumps(asdict(self), indent=1) + "\n")

    @staticmethod
    def load(path: Path) -> "Results":
        saved = json.loads(path.read_text())
        results = Results(saved["system"], saved["seconds"], {}, [RoundTrip(**row) for row in saved["round_trips"]])
        results.release = saved.get("release", "")
        for part, lines in saved["tables"].items():
            for line in lines:
                kinds = [{engine: Timing(**timing) for engine, timing in kind.items()} for kind in line["kinds"]]
                results.tables.setdefault(part, []).append(MeasuredRow(**line | {"kinds": kinds}))
        return results


def system() -> str:
    """The hardware and the versions, in words."""
    cpu = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpu.read_text() if cpu.exists() else "")
    versions = {f"{p.name} {p.version}" for p in distributions() if p.name.lower() in _PACKAGES}
    if shutil.which("Singular"):
        singular = subprocess.run(["Singular", "--dump-versiontuple"], capture_output=True, text=True, input="")
        versions.add(f"Singular {singular.stdout.strip()}")
    return (
        f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores, {platform.system()}; "
        f"Python {platform.python_version()}, {', '.join(sorted(versions, key=str.lower))}"
    )
