"""Time one job in this process: `python -m bench.worker`, with a JSON request on standard input."""

import json
import resource
import sys
from importlib import import_module
from statistics import median
from time import perf_counter
from typing import Any

from .engines import Job

_BATCH_SECONDS = 0.01  # quick work is timed in batches of about this length
_MOST_REPEATS = 25


def measure(job: Job, budget: float) -> tuple[list[float], Any]:
    """The time of each repeat, and the last result. It repeats until the budget is spent, three times if it can."""
    times: list[float] = []
    batch, started = 1, perf_counter()
    while True:
        if job.reset:
            job.reset()
        run, start = job.run, perf_counter()
        for _ in range(batch):
            result = run()
        seconds = job.seconds(result) if job.seconds else (perf_counter() - start) / batch
        times.append(seconds)
        if not job.reset and not job.seconds:
            batch = max(int(_BATCH_SECONDS / seconds), 1)
        spent = perf_counter() - started
        if len(times) == _MOST_REPEATS or spent > budget * (1 if len(times) >= 3 else 8):
            return times, result


def peak_megabytes() -> float:
    """The most memory that this process has held."""
    if sys.platform == "linux":  # there `ru_maxrss` starts from the parent's size
        with open("/proc/self/status") as status:
            return next(int(line.split()[1]) for line in status if line.startswith("VmHWM")) / 2**10
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20


def main() -> None:
    """Answer one request."""
    request = json.load(sys.stdin)
    sys.set_int_max_str_digits(0)
    job = getattr(import_module(f"bench.engines.{request['module']}"), request["operation"])(request["data"])
    times, result = measure(job, request["budget"])
    reply = {"seconds": median(times), "repeats": len(times), "megabytes": peak_megabytes()}
    json.dump(reply | {"answer": job.answer(result)}, sys.stdout)


if __name__ == "__main__":
    main()
