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


_SLOW = 2.0  # seconds; a peer that is slower gets one process only


def _middle(replies: list[dict[str, Any]]) -> dict[str, Any]:
    """A reply that failed, or else the one with the median time."""
    failed = [reply for reply in replies if "seconds" not in reply]
    return failed[0] if failed else sorted(replies, key=lambda reply: reply["seconds"])[len(replies) // 2]


def missing_peers() -> dict[str, str]:
    """The peers that are not installed, with the way to get each."""
    ways = {
        "pari": (find_spec("cypari"), 'pip install ".[bench]"'),
        "singular": (shutil.which("Singular"), "apt-get install singular-ui singular-modules singular-data"),
    }
    return {peer: command for peer, (found, command) in ways.items() if not found}


@dataclass(frozen=True)
class Runner:
    """Each job gets `rounds` processes. Each spends about `budget` seconds on repeats, and `limit` at most."""

    rounds: int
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
        engines = [engine for engine in ("exactwave", *case.peers) if engine not in skipped]
        replies: dict[str, list[dict[str, Any]]] = {engine: [] for engine in engines}
        for _ in range(self.rounds):  # in turns, so that a busy spell of the machine falls on all alike
            for engine, earlier in replies.items():
                if not earlier or earlier[0].get("seconds", _SLOW) < _SLOW:
                    earlier.append(self.run(engine, case.operation, data))
        results = {engine: _middle(earlier) for engine, earlier in replies.items()}
        answers = {engine: read(result.pop("answer")) for engine, result in results.items() if "answer" in result}
        for engine, answer in answers.items():
            results[engine]["agrees"] = answer == answers.get("exactwave")
        return {"name": case.name, "curve": case.curve, "results": results}

    def construct(self, operation: str, size: Any) -> dict[str, Any]:
        """One of exactwave's own constructions, with the size of its output as text."""
        result = _middle([self.run("constructions", operation, {"size": size}) for _ in range(self.rounds)])
        if "answer" in result:
            text = "".join(result.pop("answer"))
            result |= {"characters": len(text), "digits": max(map(len, re.findall(r"\d+", text)), default=0)}
        return result
