"""The processes that share a command's work. None outlives the command, and the loss of one is no bug of ours."""

import os
import signal
import threading
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import partial
from types import SimpleNamespace
from typing import TYPE_CHECKING, cast

from numfield import ExactwaveError, InputError
from numfield._internal import optional, require_integer

if TYPE_CHECKING:
    from concurrent.futures import Executor


def workers(options: Namespace) -> AbstractContextManager["Executor | None"]:
    """Start the executor that --jobs or --scheduler asks for."""
    if options.jobs is not None and options.scheduler is not None:
        raise InputError("give --jobs or --scheduler, not both")
    if options.scheduler is not None:
        return _cluster(options.scheduler)
    if options.jobs is not None and require_integer("--jobs", options.jobs, 1) > 1:
        return _pool(min(options.jobs, 4 * (os.cpu_count() or 1)))
    return nullcontext()


@contextmanager
def _pool(count: int) -> Iterator["Executor"]:
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
    from multiprocessing import active_children

    def submit(function: Callable[..., object], *arguments: object) -> object:
        # Nothing is cancelled, since the workers are killed; in Python 3.11 the two together print a traceback.
        return SimpleNamespace(result=pool.submit(function, *arguments).result, cancel=lambda: False)

    others = set(active_children())
    with ProcessPoolExecutor(count, initializer=_follow_parent) as pool:
        try:
            yield cast("Executor", SimpleNamespace(submit=submit))
        except BrokenExecutor:
            raise ExactwaveError("a worker process was killed, perhaps for want of memory: try fewer --jobs") from None
        finally:
            for worker in set(active_children()) - others:  # or the pool would wait for their pieces
                worker.kill()


def _follow_parent() -> None:
    """In a worker: leave Ctrl-C to the parent, and end when it does, however it does."""
    from multiprocessing import parent_process

    def watch() -> None:
        parent = parent_process()
        assert parent is not None
        parent.join()
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def _cluster(address: str) -> Iterator["Executor"]:
    import logging
    from concurrent.futures import CancelledError

    distributed = optional("distributed", "dask")
    silenced = logging.root.manager.disable
    logging.disable()  # Dask logs a traceback for each thing that we report in a line
    try:
        try:
            client = distributed.Client(address, timeout=10, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
        try:
            # Dask's own executor can wait for ever on a scheduler that has gone; its futures do not.
            yield cast("Executor", SimpleNamespace(submit=partial(client.submit, pure=False)))
        except distributed.KilledWorker:
            raise ExactwaveError(f"the workers at {address} were killed, perhaps for want of memory") from None
        except Exception as error:
            if isinstance(error, CancelledError | distributed.comm.CommClosedError) or client.status != "running":
                raise ExactwaveError(f"the Dask scheduler at {address} closed before the work was done") from None
            raise
        finally:
            client.close()
    finally:
        logging.disable(silenced)
