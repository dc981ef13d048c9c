"""Work through a plan on any executor, saving each result as it comes."""

from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Future
from contextlib import AbstractContextManager
from queue import SimpleQueue

from breitcli.errors import BreitError
from breitcli.numerics.progress import Progress, silent
from breitcli.runs.base import Row, Run
from breitcli.runs.executors import Workers
from breitcli.runs.journal import Journal, key_of
from breitcli.runs.plan import Plan

# The rows of a run, or why it failed.
Outcome = list[Row] | str
Hire = Callable[[], AbstractContextManager[Workers]]


def attempt(run: Run) -> Outcome:
    """Do one run in a worker."""
    try:
        return run.rows()
    except BreitError as error:
        return str(error)
    except Exception as error:  # one run's fault must not stop the others
        return f"{type(error).__name__}: {error}"


class Batch:
    """A plan and its journal. Iterating gives the rows that are done, in the plan's order."""

    def __init__(self, plan: Plan, journal: Journal) -> None:
        self.plan, self.journal = plan, journal
        self._failed: dict[bytes, str] = {}
        self._done = 0

    def __iter__(self) -> Iterator[Row]:
        for job in self.plan:
            if (key := key_of(job.run)) in self.journal:
                yield from job.tagged(self.journal.rows(key))

    def work(self, hire: Hire, progress: Progress = silent) -> list[str]:
        """Do the runs that the journal lacks, and return a message for each that failed."""
        missing = self._missing(progress)
        # A dead process takes its pool down. The runs that were in it go again one by one, to find the cause.
        while suspects := self._drain(missing, hire, progress):
            for run in suspects:
                if self._drain(iter([run]), hire, progress):
                    self._record(run, "its worker died twice, perhaps for lack of memory", progress)
        jobs = self.plan if self._failed else ()
        return [f"{job.name()}: {cause}" for job in jobs if (cause := self._failed.get(key_of(job.run)))]

    def _missing(self, progress: Progress) -> Iterator[Run]:
        for _, run in self.plan:
            if key_of(run) in self.journal:
                self._advance(progress)
            else:
                yield run

    def _drain(self, runs: Iterator[Run], hire: Hire, progress: Progress) -> list[Run]:
        """Do `runs` until they end or the executor breaks; return those that went down with it."""
        if (run := next(runs, None)) is None:
            return []
        flying: dict[Future[Outcome], Run] = {}
        landed: SimpleQueue[Future[Outcome]] = SimpleQueue()
        with hire() as (executor, queue):
            try:
                while run or flying:
                    if run and len(flying) < queue and landed.empty():
                        future = executor.submit(attempt, run)
                        flying[future], run = run, None
                        future.add_done_callback(landed.put)
                        run = next(runs, None)
                    else:
                        outcome = _outcome(future := landed.get())
                        self._record(flying.pop(future), outcome, progress)
            except BrokenExecutor:
                return [*flying.values(), *([run] if run else [])]
        return []

    def _record(self, run: Run, outcome: Outcome, progress: Progress) -> None:
        if isinstance(outcome, str):
            self._failed[key_of(run)] = outcome
        else:
            self.journal.save(run, outcome)
        self._advance(progress)

    def _advance(self, progress: Progress) -> None:
        self._done += 1
        progress(self._done, self.plan.count)


def _outcome(future: Future[Outcome]) -> Outcome:
    try:
        return future.result()
    except BrokenExecutor:
        raise
    except Exception as error:  # the cluster gave the task up
        return f"the worker failed: {type(error).__name__} {error}"
