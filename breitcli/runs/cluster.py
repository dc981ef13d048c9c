"""The executor that uses a Dask cluster."""

from collections.abc import Iterator
from typing import Any

from breitcli.errors import BreitError
from breitcli.runs.base import Run
from breitcli.runs.executors import Outcomes, attempt

_CONNECT_SECONDS = 10
# Workers may join at any time, so the cluster is kept well supplied.
_QUEUED = 1024


def cluster(address: str, runs: Iterator[Run]) -> Outcomes:
    """Do the runs on a Dask cluster, whose scheduler hands a dead worker's tasks to the others."""
    try:
        from distributed import Client, as_completed
    except ImportError:
        raise BreitError("--scheduler needs Dask: install the package's `dask` extra") from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise BreitError(f"--scheduler: cannot connect to {address}: {error}") from None
    with client:
        flying: dict[Any, Run] = {}
        landing = as_completed(loop=client.loop)
        while True:
            # Topping up must not keep a result waiting.
            while len(flying) < _QUEUED and not landing.has_ready() and (run := next(runs, None)):
                future = client.submit(attempt, run, pure=False)
                flying[future] = run
                landing.add(future)
            if not flying:
                return
            future = next(landing)
            try:
                outcome = future.result()
            except Exception as error:  # the cluster gave the task up
                outcome = f"the worker failed: {type(error).__name__} {error}"
            yield flying.pop(future), outcome
