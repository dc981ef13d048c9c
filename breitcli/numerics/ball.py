"""A value with its error, and the digits that can be printed of it."""

from collections.abc import Callable
from decimal import Decimal
from typing import NamedTuple

import gmpy2
from gmpy2 import mpfr, mpq, mpz

from breitcli.errors import Undecided
from breitcli.numerics.precision import working


class Ball(NamedTuple):
    """The true value lies within `radius` of `middle`. The methods ignore the current context."""

    middle: mpfr
    radius: mpfr

    @classmethod
    def from_pair(cls, coarse: mpfr, fine: mpfr) -> "Ball":
        """Return the ball of a value found twice, the second time with many more bits and terms."""
        with working(32):
            return cls(fine, 2 * abs(fine - coarse) + gmpy2.mul_2exp(abs(fine), 2) / 2**fine.precision)

    def map(self, function: Callable[[mpfr], mpfr]) -> "Ball":
        """Return the image under a function that is monotonic across the ball and loses few bits."""
        with working(self.middle.precision + 32):
            low, high = function(self.middle - self.radius), function(self.middle + self.radius)
            middle = (low + high) / 2
            return Ball(middle, abs(high - low) + abs(middle) / 2**self.middle.precision)

    def decimals(self, places: int) -> Decimal:
        """Return the value correctly rounded to `places` decimals, or raise Undecided.

        >>> Ball(mpfr("0.1256"), mpfr("1e-5")).decimals(3)
        Decimal('0.126')
        """
        return Decimal(f"{self._scaled(places)}e{-places}")

    def significant(self, digits: int) -> Decimal:
        """Return the value correctly rounded to `digits` significant digits, or raise Undecided.

        >>> Ball(mpfr("-0.009996"), mpfr("1e-9")).significant(3)
        Decimal('-0.0100')
        """
        if self.middle == 0 and self.radius == 0:
            return Decimal(0)
        if not abs(mpq(self.middle)) > self.radius:
            raise Undecided("a value cannot be told from zero, so it has no significant digits")
        places = digits - 1 - decade(mpq(self.middle))
        if abs(self._scaled(places)) == mpz(10) ** digits:
            places -= 1
        return self.decimals(places)

    def error_of(self, printed: Decimal) -> Decimal:
        """Return a bound, of one digit, on the distance from `printed` to the true value."""
        bound = abs(mpq(*printed.as_integer_ratio()) - mpq(self.middle)) + mpq(self.radius)
        if bound == 0:
            return Decimal(0)
        power = decade(bound)
        digit = -(-bound // mpq(10) ** power)
        return Decimal(f"1e{power + 1}" if digit == 10 else f"{digit}e{power}")

    def _scaled(self, places: int) -> mpz:
        """Return the integer nearest to value * 10**places, if the whole ball agrees on it."""
        middle, radius, scale = mpq(self.middle), mpq(self.radius), mpq(10) ** places
        low, high = ((2 * end * scale + 1) // 2 for end in (middle - radius, middle + radius))
        if low != high:
            raise Undecided(
                "the last digit stays in doubt: the value may lie midway between two roundings; "
                "try one digit more in --digits"
            )
        return low


def agreeing_decimals(first: Decimal, second: Decimal) -> int:
    """Return the most decimals d, of those both numbers have, at which they differ by at most 10**-d.

    >>> agreeing_decimals(Decimal("0.99996"), Decimal("1.00002"))
    4
    """
    shown = min(-int(number.as_tuple().exponent) for number in (first, second))
    gap = abs(mpq(*first.as_integer_ratio()) - mpq(*second.as_integer_ratio()))
    return shown if gap == 0 else max(0, min(shown, decade(1 / gap)))


def decade(value: mpq) -> int:
    """Return floor(log10 |value|)."""
    power = value.numerator.num_digits() - value.denominator.num_digits() + 1
    while abs(value) < mpq(10) ** power:
        power -= 1
    return power
