"""The time of a call, and the time and memory of a command."""

import shlex
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

# Work is repeated until it has taken this long, and the best time counts.
_PATIENCE_SECONDS = 3

# A child starts with its parent's peak memory, so a bare interpreter starts the command and measures it.
_MEASURE = """
import os, sys, time
start = time.perf_counter()
quiet = [(os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)]
_, status, usage = os.wait4(os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ, file_actions=quiet), 0)
print(time.perf_counter() - start, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))
sys.exit(bool(status))
"""


class Cost(NamedTuple):
    """Wall time, and the peak memory of a command's largest process."""

    seconds: float
    megabytes: float = 0

    def __str__(self) -> str:
        figure, unit = (self.seconds * 1000, "ms") if self.seconds < 0.9995 else (self.seconds, "s")
        return f"{figure:.3g} {unit}" + (f", {self.megabytes:.0f} MB" if self.megabytes else "")


def of_call(function: Callable[[], object], patience: float = _PATIENCE_SECONDS) -> Cost:
    """Return the cost of a call in this process."""

    def once() -> Cost:
        start = time.perf_counter()
        function()
        return Cost(time.perf_counter() - start)

    return _best(once, patience)


def of_command(*arguments: str, patience: float = _PATIENCE_SECONDS) -> Cost:
    """Return the cost of a program, from its start to its exit."""

    def once() -> Cost:
        line = [sys.executable, "-IS", "-c", _MEASURE, *arguments]
        return Cost(*map(float, subprocess.run(line, check=True, stdout=subprocess.PIPE).stdout.split()))

    return _best(once, patience)


def of_breit(line: str, patience: float = _PATIENCE_SECONDS) -> Cost:
    """Return the cost of the installed command."""
    return of_command(str(Path(sys.executable).with_name("breit")), *shlex.split(line), patience=patience)


def _best(once: Callable[[], Cost], patience: float) -> Cost:
    deadline = time.monotonic() + patience
    costs = [once()]
    while time.monotonic() < deadline:
        costs.append(once())
    return min(costs)
