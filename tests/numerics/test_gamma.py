import random

import mpmath
import pytest
from gmpy2 import mpc, mpfr, mpq

from breitcli.numerics.gamma import gamma_ratio
from breitcli.numerics.precision import Accuracy, working


def relative_error(a, t, imaginary, bits):
    """Compare with mpmath, for dyadic a and t."""
    with working(bits + 400):
        ratio = gamma_ratio(mpfr(a), mpc(0, t) if imaginary else mpfr(t), Accuracy(bits))
    with mpmath.workprec(bits + 400):
        a, t, real, imag = (
            mpmath.mpf(int(x.numerator)) / int(x.denominator)
            for x in map(mpq, (a, t, ratio.real, ratio.imag))
        )
        t = mpmath.mpc(0, t) if imaginary else t
        return abs(mpmath.mpc(real, imag) * mpmath.gamma(a - t) / mpmath.gamma(a + t) - 1) * 2**bits


@pytest.mark.parametrize("imaginary", [False, True])
def test_random_arguments_agree_with_mpmath(imaginary):
    rng = random.Random(1)
    for _ in range(60):
        a = mpq(rng.getrandbits(60) + 1, 2 ** rng.choice([43, 55, 59, 62]))
        t = mpq(rng.getrandbits(60) - 2**59, 2 ** rng.choice([55, 60, 90]))
        assert relative_error(a, t, imaginary, rng.randint(20, 500)) < 1


@pytest.mark.parametrize("imaginary", [False, True])
@pytest.mark.parametrize("bits", [1950, 2100])
def test_both_sides_of_the_switch_to_flint(bits, imaginary):
    assert relative_error(mpq(11, 8), mpq(69, 32), imaginary, bits) < 1


@pytest.mark.parametrize("t", [1, 2, 7])
def test_next_to_a_pole_the_error_stays_relative(t):
    assert relative_error(mpq(1), t + mpq(1, 2**300), False, 60) < 1
