"""A stand-in for a run, in a module that a worker process can import."""

import os
import signal
import time
from pathlib import Path
from typing import NamedTuple


class Errand(NamedTuple):
    name: int
    fatal: bool = False
    awaits: Path | None = None
    creates: Path | None = None
    ballast: str = ""

    def rows(self):
        if self.fatal:
            os.kill(os.getpid(), signal.SIGKILL)
        deadline = time.monotonic() + 60  # only a hang takes this long
        while self.awaits and not self.awaits.exists():
            assert time.monotonic() < deadline
            time.sleep(0.01)
        if self.creates:
            self.creates.touch()
        return [{"name": self.name, "ballast": self.ballast}]
