from itertools import accumulate

import gmpy2
import mpmath
import pytest
from gmpy2 import mpfr, mpq

from breitcli.numerics.accelerators import ACCELERATORS, accelerate
from breitcli.numerics.precision import working


def estimates(name, terms, theta=1):
    with working(600):
        return accelerate(list(accumulate(map(mpfr, terms))), name, mpq(theta), (600, 500))


@pytest.mark.parametrize("name", ["rho", "osada", "iterated-rho", "theta", "iterated-theta"])
def test_zeta_of_two(name):
    with working(600):
        error = estimates(name, [mpq(1, k * k) for k in range(1, 31)])[-1] - gmpy2.const_pi() ** 2 / 6
    assert abs(error) < 1e-14


def test_osada_takes_its_decay_parameter():
    with working(600):
        terms = [mpfr(k) ** -1.5 for k in range(1, 31)]
        assert abs(estimates("osada", terms, "1/2")[-1] - gmpy2.zeta(1.5)) < 1e-20
        assert abs(estimates("rho", terms)[-1] - gmpy2.zeta(1.5)) > 1e-3


def test_epsilon_is_the_shanks_transformation():
    terms = [mpq((-1) ** k, k + 1) for k in range(21)]
    with mpmath.workprec(600):
        sums = [mpmath.mpf(int(s.numerator)) / int(s.denominator) for s in accumulate(terms)]
        assert abs(mpmath.shanks(sums)[-1][-1] - mpmath.mpf(str(estimates("epsilon", terms)[-1]))) < 1e-100


@pytest.mark.parametrize("name", ACCELERATORS)
def test_a_converged_sequence_gives_its_limit(name):
    assert estimates(name, [3] + [0] * 11) == [3] * 12
    assert estimates(name, [1, 2, 4] + [0] * 9)[-1] == 7


@pytest.mark.parametrize("name", ACCELERATORS)
def test_one_pass_gives_every_row(name):
    terms = [mpq(1, k**3 + 1) for k in range(16)]
    together = estimates(name, terms)
    for last in range(16):
        assert abs(together[last] - estimates(name, terms[: last + 1])[-1]) < 1e-100
