"""Run jobs, each in a process of its own with a time limit, and compare their answers."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from select import select
from statistics import median
from time import perf_counter

from .comparisons import Comparison
from .engines import Data
from .release import Release
from .results import MeasuredRow, Timing
from .rows import Growth, Row, Slowest

# Each engine's module, and the variant that it finds in its environment.
ENGINES = {
    "exactwave": ("engines.ours", {}),
    "first": ("rows", {}),
    "second": ("rows", {}),
    "release": ("engines.ours", {}),
    "release-row": ("rows", {}),
    "fmpq_poly": ("engines.bare_flint", {}),
    "pywt": ("engines.floats", {}),
    "sympy-gmpy": ("engines.sympy_expert", {"SYMPY_GROUND_TYPES": "gmpy"}),
    "sympy-flint": ("engines.sympy_expert", {"SYMPY_GROUND_TYPES": "flint"}),
    "sympy-expr": ("engines.sympy_plain", {}),
    "pari": ("engines.pari", {}),
    "pari-reduced": ("engines.pari", {"PARI_REDUCED": "yes"}),
    "singular": ("engines.singular", {}),
}
ROOT = Path(__file__).parent.parent
_SLOTS = ("first", "second")  # the engines that run the cases of one of our own rows
_FEWEST_RUNS = 5  # the first two touch fresh memory, which a virtual machine can make slow; the median leaves them out
_ENOUGH = 0.15  # seconds of runs after which a job that has had so many is done
_TOO_LONG = 1.5  # and after which any job is


def missing_peers() -> dict[str, str]:
    """The peers that are not installed, with the way to get each."""
    ways = {
        "pari": (find_spec("cypari"), 'pip install ".[bench]"'),
        "singular": (shutil.which("Singular"), "apt-get install singular-ui singular-modules singular-data"),
    }
    return {peer: command for peer, (found, command) in ways.items() if not found}


class _Worker:
    """One engine's process. It is started when it is first asked, and again if it had to be stopped."""

    def __init__(self, engine: str, limit: float, root: Path):
        self.engine, self.limit, self.root = engine, limit, root
        self.process: subprocess.Popen[str] | None = None

    def ask(self, request: Data | str) -> Data:
        """The reply, which has `timeout` or `error` if the job has failed."""
        module, variant = ENGINES[self.engine]
        self.process = self.process or subprocess.Popen(
            [sys.executable, "-m", "bench.worker", f"bench.{module}"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
            cwd=self.root,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1", "PYTHONPATH": str(self.root)} | variant,
            start_new_session=True,
        )
        assert self.process.stdin and self.process.stdout
        with suppress(BrokenPipeError):
            print(json.dumps(request), file=self.process.stdin, flush=True)
        is_ready = select([self.process.stdout], [], [], self.limit)[0]
        if is_ready and (reply := self.process.stdout.readline()):
            return json.loads(reply)
        self.stop()
        return {"error": "the engine did not start" if is_ready else f"no reply came in {self.limit:g} s"}

    def stop(self) -> None:
        if self.process is not None:
            with suppress(ProcessLookupError, BrokenPipeError), self.process:
                os.killpg(self.process.pid, signal.SIGKILL)
            self.process = None


class _Measurement:
    """One job in progress."""

    def __init__(self, worker: _Worker, request: Data):
        self.worker, self.timing, self.spent = worker, Timing(), 0.0
        self.times: list[float] = []
        self.timing.note = self._ask(request).get("note", "")

    def _ask(self, request: Data | str) -> Data:
        if self.timing.error or self.timing.timeout:
            return {}
        reply = self.worker.ask(request)
        self.timing.error, self.timing.timeout = reply.get("error"), reply.get("timeout")
        return reply

    def repeat(self) -> None:
        """One more run, unless enough time has gone into this job."""
        if self.spent < (_ENOUGH if len(self.times) >= _FEWEST_RUNS else _TOO_LONG):
            start = perf_counter()
            self.times.append(self._ask("repeat").get("seconds", 0.0))
            self.spent += perf_counter() - start

    def finish(self) -> list[str] | None:
        """Fill in the timing, and give the answer."""
        reply, timing = self._ask("finish"), self.timing
        if "answer" in reply:
            text = "".join(reply["answer"])
            timing.seconds, timing.runs, timing.megabytes = median(self.times), len(self.times), reply["megabytes"]
            timing.characters, timing.digits = len(text), max(map(len, re.findall(r"\d+", text)), default=0)
        return reply.get("answer")


class Runner:
    """Each job is run up to `repeats` times, and no run may take more than `limit` seconds.

    With a `release`, a row that it has too is run there in turns with ours, and the pair goes into `beside_release`.
    """

    def __init__(self, repeats: int, limit: float, skipped: set[str], release: Release | None = None):
        self.repeats, self.limit, self.skipped, self.release = repeats, limit, skipped, release
        self.workers = {
            engine: _Worker(engine, 3 * limit, release.folder if release and engine.startswith("release") else ROOT)
            for engine in ENGINES
        }
        self.beside_release: list[MeasuredRow] = []

    def close(self) -> None:
        for worker in self.workers.values():
            worker.stop()

    def _measure(self, requests: dict[str, Data]) -> tuple[dict[str, Timing], dict[str, list[str] | None]]:
        jobs = {engine: _Measurement(self.workers[engine], request) for engine, request in requests.items()}
        for _ in range(self.repeats):  # in turns, so that a busy spell of the machine falls on all alike
            for job in jobs.values():
                job.repeat()
        return {name: job.timing for name, job in jobs.items()}, {name: job.finish() for name, job in jobs.items()}

    def shares(self, row: Comparison | Row) -> bool:
        """Whether a row is run in the release too. One that first searches for its input would take too long."""
        if self.release is None or isinstance(row, Slowest):
            return False
        return row.name in (self.release.comparisons if isinstance(row, Comparison) else self.release.rows)

    def compare(self, case: Comparison, with_peers: bool = True) -> MeasuredRow:
        """One row of the comparison, on each of its kinds of input. The release gets the first kind."""
        peers = [peer for peer in case.peers if with_peers and not self.skipped & {peer, peer.partition("-")[0]}]
        kinds: list[dict[str, Timing]] = []
        for prepare in case.inputs if with_peers else case.inputs[:1]:
            problem = prepare()
            request = {"operation": case.operation, "data": problem.data, "limit": self.limit}
            impatient = request | {"limit": min(self.limit, case.patience)}
            requests = {"exactwave": request, **dict.fromkeys(peers, impatient)}
            if self.shares(case) and not kinds:
                requests["release"] = request
            timings, answers = self._measure(requests)
            if "release" in requests:
                self._keep_pair(case.name, timings["exactwave"], timings.pop("release"))
            if peers and (ours := answers["exactwave"]) is not None:
                for peer, agrees in problem.agreement(ours, {peer: answers[peer] for peer in peers}).items():
                    timings[peer].agrees = agrees
            kinds.append(timings)
        return MeasuredRow(case.name, kinds, dict(case.aims), case.cause, case.curve)

    def construct(self, area: str, place: int, row: Row) -> MeasuredRow:
        """One of exactwave's own rows. Of a row of growth, the release gets the larger size."""

        def request(*data: object) -> Data:
            return {"operation": "job", "data": data, "limit": self.limit}

        requests = {slot: request(area, place, case) for case, slot in enumerate(_SLOTS[: row.cases])}
        shared_case = int(isinstance(row, Growth))
        if self.release and self.shares(row):
            requests["release-row"] = request(*self.release.rows[row.name], shared_case)
        timings = self._measure(requests)[0]
        if "release-row" in requests:
            self._keep_pair(row.name, timings[_SLOTS[shared_case]], timings.pop("release-row"))
        return MeasuredRow(row.name, [timings], {} if isinstance(row, Growth) else {"": row.aim}, row.cause)

    def _keep_pair(self, name: str, ours: Timing, released: Timing) -> None:
        self.beside_release.append(MeasuredRow(name, [{"exactwave": ours, "release": released}]))
