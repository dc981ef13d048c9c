import gmpy2
import pytest
from gmpy2 import mpfr, mpq

from breitcli.errors import Undecided
from breitcli.numerics.precision import Accuracy, working
from breitcli.numerics.roots import Bracket, NoSignChange, confirm_root, enclose_root

BRACKET = Bracket(mpfr(0), mpfr(2), mpfr(1))


def residual_of(function):
    def residual(x, accuracy):
        with accuracy.working(20):
            return function(x)

    return residual


@pytest.mark.parametrize(
    "function",
    [
        lambda x: x * x - 2,
        lambda x: gmpy2.expm1(200 * (x * x - 2)),
        lambda x: gmpy2.atan(10**6 * (x * x - 2)),
    ],
)
def test_the_ball_holds_the_root(function):
    middle, radius = map(mpq, enclose_root(residual_of(function), BRACKET, Accuracy(400)))
    assert (middle - radius) ** 2 < 2 < (middle + radius) ** 2
    assert radius == mpq(1, 2**400)


def test_a_near_miss_is_not_confirmed():
    with working(200):
        near = gmpy2.sqrt(2) + mpfr(2) ** -99
    with pytest.raises(Undecided):
        confirm_root(residual_of(lambda x: x * x - 2), near, Accuracy(100))


def test_a_tiny_residual_is_no_root():
    with pytest.raises(NoSignChange):
        enclose_root(residual_of(lambda x: (x * x + 1) / 10**300), BRACKET, Accuracy(100))
