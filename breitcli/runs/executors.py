"""What an executor is, and the simplest one. The others are in `pool` and `cluster`."""

from collections.abc import Callable, Generator, Iterator

from breitcli.errors import BreitError
from breitcli.runs.base import Row, Run

# The rows of a run, or why it failed.
Outcome = list[Row] | str
Outcomes = Generator[tuple[Run, Outcome], None, None]
# An executor draws runs as it needs them and yields each once it is done. Closing it ends the work in hand.
Executor = Callable[[Iterator[Run]], Outcomes]


def attempt(run: Run) -> Outcome:
    """Do one run."""
    try:
        return run.rows()
    except BreitError as error:
        return str(error)
    except Exception as error:  # one run's fault must not stop the others
        return f"{type(error).__name__}: {error}"


def inline(runs: Iterator[Run]) -> Outcomes:
    """Do the runs in this process."""
    return ((run, attempt(run)) for run in runs)
