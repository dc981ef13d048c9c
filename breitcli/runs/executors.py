"""Where a batch does its work: in this process, in a local pool or on a Dask cluster."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager
from typing import Any, NamedTuple, TypeVar

from breitcli.errors import BreitError

T = TypeVar("T")

_CONNECT_SECONDS = 10
# Tasks handed over per worker, so that none waits while results are being saved.
_QUEUED_PER_WORKER = 4
# Workers may join a cluster at any time.
_QUEUED_ON_CLUSTER = 1024


class Workers(NamedTuple):
    """An executor, and how many tasks to keep in it."""

    executor: Executor
    queue: int


def cores() -> int:
    """Return the number of cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class _Inline(Executor):
    def submit(self, function: Callable[..., T], /, *args: Any, **kwargs: Any) -> Future[T]:
        future: Future[T] = Future()
        future.set_result(function(*args, **kwargs))
        return future


@contextmanager
def local(jobs: int) -> Iterator[Workers]:
    """Yield a pool of `jobs` processes, or this process for one job. Leaving it ends any work in hand."""
    if jobs == 1:
        yield Workers(_Inline(), 1)
        return
    others = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), initializer=_follow_parent)
    try:
        yield Workers(pool, _QUEUED_PER_WORKER * jobs)
    finally:
        for worker in set(multiprocessing.active_children()) - others:
            worker.kill()
        pool.shutdown()


def _follow_parent() -> None:
    """Leave Ctrl-C to the parent, and do not outlive it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def cluster(address: str) -> Iterator[Workers]:
    """Yield the workers of a Dask scheduler, which hands a dead worker's tasks to the others."""
    try:
        from distributed import Client
    except ImportError:
        raise BreitError("--scheduler needs Dask: install the package's `dask` extra") from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise BreitError(f"--scheduler: cannot connect to {address}: {error}") from None
    with client:
        yield Workers(client.get_executor(pure=False), _QUEUED_ON_CLUSTER)
