"""The executor that uses local processes.

ProcessPoolExecutor would spend a sixth of a quick run on handing it over, and breaks when one worker dies.
Here each worker has a queue of its own, and a free place takes over half of the longest.
"""

import multiprocessing
import os
import signal
import sys
import threading
import time
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice
from multiprocessing.connection import Connection, wait
from queue import SimpleQueue

from breitcli.runs.base import Run
from breitcli.runs.executors import Outcomes, attempt

# The runs that a worker is given at a time.
_SHARE = 32
# Waking for every single result would take the cores from the workers.
_NAP_SECONDS = 0.02


def cores() -> int:
    """Return the number of cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def pool(jobs: int, runs: Iterator[Run]) -> Outcomes:
    """Do the runs in `jobs` processes. A run whose worker dies gets one more try."""
    workers: list[_Worker] = []
    suspects: set[Run] = set()
    try:
        while True:
            while len(workers) < jobs and (share := list(islice(runs, _SHARE)) or _take_over(workers)):
                workers.append(_Worker(share))
            if not workers:
                return
            wait([worker.pipe for worker in workers])
            time.sleep(_NAP_SECONDS)
            for worker in list(workers):
                yield from worker.collect()
                if worker.dead:
                    if (run := worker.queue[0]) in suspects:
                        yield worker.queue.popleft(), "its worker died twice, perhaps for lack of memory"
                    suspects.add(run)
                elif len(worker.queue) < _SHARE:
                    worker.give(islice(runs, _SHARE))
                if worker.dead or not worker.queue:
                    worker.dismiss()
                    workers.remove(worker)
                    workers += [_Worker(worker.queue)] if worker.queue else []
    finally:
        for worker in workers:
            worker.dismiss()


def _take_over(workers: list["_Worker"]) -> list[Run]:
    """Return the later half of the longest queue, once no new runs are left.

    Its worker is not told. It gets nothing more, and is dismissed when the earlier half is done.
    """
    queue = max((worker.queue for worker in workers), key=len, default=deque[Run]())
    return [queue.pop() for _ in range(len(queue) // 2)][::-1]


class _Worker:
    """A process, and the runs that it has yet to answer, in order."""

    def __init__(self, runs: Iterable[Run]) -> None:
        # A fork starts at once, but is safe only on Linux and only while no other thread runs.
        forks = sys.platform == "linux" and threading.active_count() == 1
        context = multiprocessing.get_context("fork") if forks else multiprocessing.get_context("spawn")
        self.pipe, theirs = context.Pipe()
        self.queue, self.dead = deque[Run](), False
        self._process = context.Process(target=_serve, args=(theirs,), daemon=True)
        with theirs:
            self._process.start()
        self.give(runs)

    def give(self, runs: Iterable[Run]) -> None:
        if share := list(runs):
            self.queue += share
            with suppress(OSError):  # `collect` notices a death
                self.pipe.send(share)

    def collect(self) -> Outcomes:
        try:
            while self.queue and self.pipe.poll():
                outcome = self.pipe.recv()
                yield self.queue.popleft(), outcome
        except (EOFError, OSError):
            self.dead = True

    def dismiss(self) -> None:
        self._process.kill()
        self._process.join()
        self.pipe.close()


def _serve(pipe: Connection) -> None:
    """Work for the parent, leave Ctrl-C to it, and do not outlive it."""
    shares: SimpleQueue[list[Run]] = SimpleQueue()

    def listen() -> None:
        """Keep reading during a long run, so that the parent never waits to send."""
        try:
            parent = multiprocessing.parent_process()
            while parent and wait([pipe, parent.sentinel]) == [pipe]:
                shares.put(pipe.recv())
        finally:
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=listen, daemon=True).start()
    with suppress(OSError):
        while True:
            for run in shares.get():
                pipe.send(attempt(run))
