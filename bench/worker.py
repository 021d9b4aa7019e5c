"""Time jobs of one engine, each in a fork of this process. Requests and replies are lines of JSON.

A job's first request names it. Each "repeat" is answered with the seconds of one run, and "finish" with the result.
"""

import json
import os
import resource
import signal
import sys
import traceback
from importlib import import_module
from pkgutil import walk_packages
from time import thread_time
from types import ModuleType

from . import PACKAGES
from .engines import Data, Job

_BATCH_SECONDS = 0.01  # quick work is timed in batches of about this length


def peak_megabytes() -> float:
    """The most memory that this process has held."""
    if sys.platform == "linux":  # there `ru_maxrss` starts from the parent's size
        with open("/proc/self/status") as status:
            return next(int(line.split()[1]) for line in status if line.startswith("VmHWM")) / 2**10
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20


def _cpu_seconds() -> float:
    """The processor time of this thread and of finished children. The process's own clock is coarse under a timer."""
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return thread_time() + children.ru_utime + children.ru_stime


def _timed(job: Job, batch: int) -> tuple[float, object]:
    """The mean time of some runs, and the last result."""
    run, total = job.run, 0.0
    for _ in range(batch if job.reset else 1):
        if job.reset:
            job.reset()
        start = _cpu_seconds()
        for _ in range(1 if job.reset else batch):
            result = run()
        total += _cpu_seconds() - start
    return job.seconds(result) if job.seconds else total / batch, result


def _reply(**fields: object) -> None:
    print(json.dumps(fields), flush=True)


def _serve(engine: ModuleType, request: Data) -> None:
    job = getattr(engine, request["operation"])(request["data"])
    _reply(note=job.note)
    batch = 1
    while json.loads(input()) == "repeat":
        signal.setitimer(signal.ITIMER_PROF, request["limit"])  # its signal ends the process, even within C code
        seconds, result = _timed(job, batch)
        signal.setitimer(signal.ITIMER_PROF, 0)
        batch = 1 if job.seconds else max(int(_BATCH_SECONDS / seconds), 1)
        _reply(seconds=seconds)
    _reply(megabytes=peak_megabytes(), answer=job.answer(result))


def _import_the_rest() -> None:
    """Import now what exactwave would import on demand, so that no job is timed with it."""
    if "numfield" in sys.modules:
        for name in PACKAGES:
            for module in walk_packages(import_module(name).__path__, f"{name}."):
                import_module(module.name)


def main() -> None:
    """Serve jobs until the input ends. The engine is imported once, and no job leaves anything in its caches."""
    if hasattr(os, "sched_setaffinity"):  # every engine on the same core
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    sys.set_int_max_str_digits(0)
    engine = import_module(sys.argv[1])
    _import_the_rest()
    while line := sys.stdin.readline():
        request = json.loads(line)
        if child := os.fork():
            status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
            if status == -signal.SIGPROF:
                _reply(timeout=request["limit"])
            elif status:
                _reply(error=f"the process ended with the status {status}")
            continue
        try:
            _serve(engine, request)
        except (EOFError, BrokenPipeError):
            pass  # the run was interrupted
        except Exception:
            _reply(error=traceback.format_exc()[-2000:])
        os._exit(0)


if __name__ == "__main__":
    main()
