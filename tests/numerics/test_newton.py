import gmpy2
import pytest
from gmpy2 import mpfr, mpq

from breitcli.errors import Undecided
from breitcli.numerics.newton import enclose_common_root
from breitcli.numerics.precision import Accuracy, power_of_two, working

START = mpfr(1), mpfr(2)


def circle_and_line(point, accuracy):
    """Vanishes at (√2, √3)."""
    x, y = point
    with accuracy.working(8):
        return x * x + y * y - 5, y - x * gmpy2.sqrt(mpfr(3) / 2)


@pytest.mark.parametrize("bits", [10, 96, 199, 700, 5000])
def test_the_balls_hold_the_root(bits):
    for ball, square in zip(enclose_common_root(circle_and_line, START, Accuracy(bits)), (2, 3), strict=True):
        middle, radius = map(mpq, ball)
        assert (middle - radius) ** 2 < square < (middle + radius) ** 2
        assert radius <= mpq(1, 2**bits)


def test_only_the_last_step_and_the_check_take_all_the_bits():
    asked = []

    def system(point, accuracy):
        asked.append(accuracy.bits)
        return circle_and_line(point, accuracy)

    enclose_common_root(system, START, Accuracy(6000))
    assert sum(bits >= 6000 for bits in asked) == 2


@pytest.mark.parametrize("faulty", [0, 1])
def test_a_system_that_is_less_accurate_than_it_claims_is_caught(faulty):
    def system(point, accuracy):
        values = list(circle_and_line(point, accuracy))
        with working(200):
            values[faulty] += power_of_two(10 - accuracy.bits)
        return tuple(values)

    with pytest.raises(Undecided):
        enclose_common_root(system, START, Accuracy(96))


def test_a_system_without_a_root_is_refused():
    with pytest.raises(Undecided, match="does not settle"):
        enclose_common_root(lambda point, _: (point[0] ** 2 + 3, point[1]), START, Accuracy(96))
