import random
from decimal import Decimal
from fractions import Fraction

import pytest
from gmpy2 import mpq

from breitcli.errors import InputError
from breitcli.numerics.exact import read_number, write_number


@pytest.mark.parametrize(
    "spelling",
    ["0.1", "1e-1", "1/10", " .1 ", "+1E-1", "1d-1", "0.1_0", "2.5/25", Decimal("0.1"), Fraction(1, 10)],
)
def test_spellings_of_a_tenth(spelling):
    assert read_number(spelling) == mpq(1, 10)


def test_underscores_and_minus_signs():
    assert read_number("0.007_297_352") == mpq(7297352, 10**9)
    assert read_number("−1/4") == read_number("-1/4") == mpq(-1, 4)


@pytest.mark.parametrize(
    "bad",
    ["nan", "inf", "", ".", "1/0", "1/2/3", "1e", "0,5", "_1", "1 2", "١", "1e-999999999", 0.1, True, None],
)
def test_refusals(bad):
    with pytest.raises(InputError):
        read_number(bad)


def test_5000_digits_come_back():
    text = "0." + "".join(random.Random(1).choices("123456789", k=5000))
    assert write_number(read_number(text)) == text


def test_random_rationals_come_back():
    rng = random.Random(2)
    for _ in range(500):
        value = mpq(
            rng.randint(-(10**6), 10**6), rng.choice([rng.randint(1, 10**6), 10 ** rng.randint(0, 30)])
        )
        assert read_number(write_number(value)) == value


def test_fuzz_agrees_with_fraction():
    rng, accepted = random.Random(3), 0
    for _ in range(5000):
        text = "".join(rng.choices("0123456789..--+eE/_, x", k=rng.randint(0, 6)))
        try:
            value = read_number(text)
        except InputError:
            continue
        top, _, bottom = text.partition("/")
        expected = Fraction(top) / Fraction(bottom or 1)
        assert value == mpq(expected.numerator, expected.denominator)
        accepted += 1
    assert accepted > 500
