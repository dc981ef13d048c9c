import random

import gmpy2
import pytest
from gmpy2 import mpfr, mpz

from breitcli.numerics.precision import working
from breitcli.numerics.series import Recurrence, Step, integral, product, quotient, value_at

BITS = 120
ONE = mpz(1) << BITS


def test_a_step_across_many_oscillations_loses_no_bits():
    rows = [[(1, 100, [ONE])], [(0, -100, [ONE])]]
    cosine, _ = Recurrence([ONE, ONE // 4], rows, BITS).solve([ONE, mpz(0)])
    with working(200):
        # (1 + t/4) y′ = 100 i y
        exact = gmpy2.cos(400 * gmpy2.log1p(mpfr(1) / 8))
        assert abs(value_at(cosine, ONE // 2, BITS) - exact * ONE) < 2**10
        assert abs(sum(cosine) - gmpy2.cos(400 * gmpy2.log1p(mpfr(1) / 4)) * ONE) < 2**10


def test_product_equals_the_plain_convolution():
    draw = random.Random(1)
    for _ in range(50):
        first, second = (
            [mpz(draw.randint(-(2**70), 2**70) >> draw.randrange(72)) for _ in range(draw.randint(1, 9))]
            for _ in range(2)
        )
        for other in (first, second):
            plain = [0] * (len(first) + len(other) - 1)
            for i, x in enumerate(first):
                for j, y in enumerate(other):
                    plain[i + j] += x * y
            assert product(first, other) == plain


@pytest.mark.parametrize("power", [0, 1])
def test_integral_of_a_geometric_series(power):
    with working(200):
        exact = 2 * gmpy2.log(2) if power == 0 else 4 * gmpy2.log(2) - 2
        assert abs(integral(quotient([ONE], ONE // 2, BITS), mpfr(power)) - exact * ONE) < 2**8


def test_a_bent_step_maps_polynomials():
    with working(200):
        step, r = Step(mpfr(3), mpfr(7), mpfr(2) / 5), mpfr(4)
        t = step.parameter(r)
        ((p, q, u),) = step.quadratics([(mpfr(2), mpfr(-3), mpfr(5))])
        assert abs(step.parameter(step.end) - 1) < 1e-55
        assert abs((p + q * t + u * t**2) / (1 - step.bend * t) ** 2 - (2 - 3 * r + 5 * r**2)) < 1e-55
