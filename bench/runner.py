"""Run jobs, each in a process of its own with a time limit, and compare their answers."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from .comparisons import Comparison
from .engines import Data

# Each engine's module, and SymPy's ground types in its process.
ENGINES = {
    "exactwave": ("ours", ""),
    "constructions": ("constructions", ""),
    "fmpq_poly": ("bare_flint", ""),
    "sympy-gmpy": ("sympy_expert", "gmpy"),
    "sympy-flint": ("sympy_expert", "flint"),
    "sympy-expr": ("sympy_plain", "auto"),
    "pari": ("pari", ""),
    "singular": ("singular", ""),
}


def missing_peers() -> dict[str, str]:
    """The peers that are not installed, with the way to get each."""
    ways = {
        "pari": (find_spec("cypari"), 'pip install ".[bench]"'),
        "singular": (shutil.which("Singular"), "apt-get install singular-ui singular-modules singular-data"),
    }
    return {peer: command for peer, (found, command) in ways.items() if not found}


@dataclass(frozen=True)
class Runner:
    """`budget` is about the seconds spent on repeats, and `limit` the most that one process may take."""

    budget: float
    limit: float

    def run(self, engine: str, operation: str, data: Data) -> dict[str, Any]:
        """The worker's reply; or `timeout` or `error`."""
        module, ground_types = ENGINES[engine]
        request = json.dumps({"module": module, "operation": operation, "data": data, "budget": self.budget})
        pipe = subprocess.PIPE
        with subprocess.Popen(
            [sys.executable, "-m", "bench.worker"],
            stdin=pipe,
            stdout=pipe,
            stderr=pipe,
            text=True,
            cwd=Path(__file__).parent.parent,
            env=os.environ | {"SYMPY_GROUND_TYPES": ground_types or "auto"},
            start_new_session=True,
        ) as worker:
            try:
                out, err = worker.communicate(request, self.limit)
            except subprocess.TimeoutExpired:
                return {"timeout": self.limit}
            finally:
                if worker.poll() is None:
                    os.killpg(worker.pid, signal.SIGKILL)
        return {"error": err.strip()[-2000:]} if worker.returncode else dict(json.loads(out))

    def compare(self, case: Comparison, skipped: set[str]) -> dict[str, Any]:
        """One row of the comparison. A peer's `agrees` says whether its answer equals exactwave's."""
        data, read = case.prepare()
        results = {
            engine: self.run(engine, case.operation, data)
            for engine in ("exactwave", *case.peers)
            if engine not in skipped
        }
        answers = {engine: read(result.pop("answer")) for engine, result in results.items() if "answer" in result}
        for engine, answer in answers.items():
            results[engine]["agrees"] = answer == answers.get("exactwave")
        return {"name": case.name, "curve": case.curve, "results": results}

    def construct(self, operation: str, size: Any) -> dict[str, Any]:
        """One of exactwave's own constructions, with the size of its output as text."""
        result = self.run("constructions", operation, {"size": size})
        if "answer" in result:
            text = "".join(result.pop("answer"))
            result |= {"characters": len(text), "digits": max(map(len, re.findall(r"\d+", text)), default=0)}
        return result
