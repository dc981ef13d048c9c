"""The door to python-flint, which is slow to import and keeps one precision for the whole process."""

import threading
from collections.abc import Iterator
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
