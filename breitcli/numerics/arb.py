"""The door to python-flint, which is slow to import and keeps one precision for the whole process."""

import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import flint
import gmpy2
from gmpy2 import mpfr

_PRECISION_LOCK = threading.RLock()


@contextmanager
def arb_precision(bits: int) -> Iterator[None]:
    """Hold flint's precision at `bits`, against other threads too, and restore it afterwards."""
    with _PRECISION_LOCK, flint.ctx.workprec(bits):
        yield


def to_arb(x: mpfr) -> flint.arb:
    """Return x exactly."""
    mantissa, exponent = x.as_mantissa_exp()
    return flint.arb((int(mantissa), int(exponent)))


def from_arb(ball: flint.arb) -> mpfr:
    """Return the middle of the ball, rounded to the current gmpy2 context."""
    mantissa, exponent = ball.mid().man_exp()
    return gmpy2.mul_2exp(mpfr(int(mantissa)), int(exponent))


def solve(matrix: Sequence[Sequence[mpfr]], sides: Sequence[Sequence[mpfr]]) -> list[list[mpfr]]:
    """Return X with matrix · X = sides, all given by rows, at the precision of the current gmpy2 context."""
    with arb_precision(gmpy2.get_context().precision):
        left, right = (flint.arb_mat([list(map(to_arb, row)) for row in rows]) for rows in (matrix, sides))
        return [list(map(from_arb, row)) for row in left.solve(right, algorithm="approx").tolist()]
