"""`breit run`: every run of a file, in parallel, with a journal to resume from."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from functools import partial
from typing import Any

import click

from breitcli.cli import complain
from breitcli.cli.progress import progress_bar
from breitcli.cli.request import Destination, make_plan, parameters, read_given
from breitcli.errors import InputError
from breitcli.report.table import Table
from breitcli.runs.batch import Batch
from breitcli.runs.cluster import cluster
from breitcli.runs.executors import Executor, inline
from breitcli.runs.files import is_stream
from breitcli.runs.journal import Journal
from breitcli.runs.options import FILE_OPTIONS, Settings
from breitcli.runs.pool import cores, pool


@click.command(params=parameters([*FILE_OPTIONS, "alpha", "digits", "precision"]))
@click.argument("file")
def run(file: str, **given: Any) -> int:
    """Every run in a TOML file, as one table in the file's order.

    Each result is saved at once in OUTPUT.journal, or without --output in FILE.journal. After an
    interruption the same command goes on where it stopped. A run that fails does not stop the others.
    """
    overrides = read_given(given)
    plan, defaults = make_plan("level", overrides, file, batch=True)
    executor = _executor(overrides if overrides.keys() & {"jobs", "scheduler"} else defaults, plan.count)
    destination = Destination.of(overrides, defaults, file)
    if destination.plot is not None:
        from breitcli.report.plots import plot, require_plottable

        require_plottable(plan)
    kept = destination.output is not None and not is_stream(destination.output)
    with _journal_path(destination.output if kept else file) as path, closing(Journal(path)) as journal:
        batch = Batch(plan, journal)
        with progress_bar("run") as progress:
            failures = batch.work(executor, progress)
        for failure in failures:
            complain(failure)
        if len(failures) < plan.count:
            destination.write(Table(plan.columns, batch))
            if destination.plot is not None:
                plot(plan, batch, destination.plot)
    if not kept and not failures:
        with suppress(FileNotFoundError):
            os.remove(path)
    return 1 if failures else 0


def _executor(settings: Settings, runs: int) -> Executor:
    if "scheduler" not in settings:
        jobs = min(runs, settings.get("jobs", (cores(),))[0])
        return inline if jobs == 1 else partial(pool, jobs)
    if "jobs" in settings:
        raise InputError("--jobs cannot go with --scheduler")
    return partial(cluster, settings["scheduler"][0])


@contextmanager
def _journal_path(beside: str | None) -> Iterator[str]:
    """Yield the journal's place; a run file in a read-only folder, or from a pipe, gets a passing one."""
    if beside and not is_stream(beside) and os.access(os.path.dirname(beside) or ".", os.W_OK):
        yield f"{beside}.journal"
        return
    complain("no journal can be kept here; give --output to be able to resume")
    with tempfile.TemporaryDirectory() as folder:
        yield os.path.join(folder, "journal")
