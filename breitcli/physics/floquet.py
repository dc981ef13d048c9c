"""Levels from the two-sided fraction: where it applies, and where it is the faster method."""

from gmpy2 import mpq

from breitcli.errors import InputError
from breitcli.heun.eigenvalue import Eigenproblem
from breitcli.heun.floquet.root import by_floquet
from breitcli.numerics.ball import Ball
from breitcli.numerics.precision import Accuracy
from breitcli.physics.model import Model
from breitcli.physics.states import DiracState

MAX_ALPHA = mpq(1, 2)


def check_floquet(model: Model) -> None:
    """Raise InputError if the two-sided fraction does not apply."""
    if obstacle := _obstacle(model):
        raise InputError(f"--method floquet {obstacle}; use --method leap")


def floquet_root(model: Model, problem: Eigenproblem, accuracy: Accuracy) -> Ball:
    """Enclose z, given `model.eigenproblem()`, or raise Undecided."""
    return by_floquet(problem, model.state.l, accuracy)


def floquet_pays(model: Model, digits: int) -> bool:
    """Return whether the two-sided fraction applies and is faster than the leap."""
    return _obstacle(model) is None


def _obstacle(model: Model) -> str | None:
    if isinstance(model.state, DiracState):
        return "degenerates for --dirac"
    if model.y is not None:
        return "needs the physical y"
    if model.alpha > MAX_ALPHA:
        return f"needs --alpha of at most {MAX_ALPHA}"
    return None
