"""How a long calculation reports that it is alive."""

from collections.abc import Callable

# Called with the steps done and the steps in all, of the current pass.
Progress = Callable[[int, int], None]


def silent(done: int, total: int) -> None:
    """Ignore the report."""
