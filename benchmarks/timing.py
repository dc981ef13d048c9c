"""The time of a call, and the time and memory of a command."""

import shlex
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median_low
from typing import NamedTuple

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


Trial = Callable[[], Cost]


def call(function: Callable[[], object]) -> Trial:
    """Return the trial of a call in this process."""

    def trial() -> Cost:
        start = time.perf_counter()
        function()
        return Cost(time.perf_counter() - start)

    return trial


def command(*arguments: str) -> Trial:
    """Return the trial of a program, from its start to its exit."""
    line = [sys.executable, "-IS", "-c", _MEASURE, *arguments]
    return lambda: Cost(*map(float, subprocess.run(line, check=True, stdout=subprocess.PIPE).stdout.split()))


def breit(line: str) -> Trial:
    """Return the trial of the installed command."""
    return command(str(Path(sys.executable).with_name("breit")), *shlex.split(line))


def race(*trials: Trial, seconds: float = 8) -> list[Cost]:
    """Return the median cost of each trial, from rounds that last about `seconds` in all.

    The trials take turns, because the speed of a shared machine drifts.
    """
    deadline, rounds = time.monotonic() + seconds, []
    while not rounds or time.monotonic() < deadline:
        rounds.append([trial() for trial in trials])
    return [median_low(costs) for costs in zip(*rounds, strict=True)]
