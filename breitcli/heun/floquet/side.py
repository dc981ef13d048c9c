"""One side of the two-sided fraction, with the two sums that match its solution inside and outside."""

import math
from typing import Generic, NamedTuple, TypeVar

import gmpy2
from gmpy2 import mpc, mpfr

from breitcli.heun.equation import Heun
from breitcli.numerics.precision import Accuracy

Number = TypeVar("Number", mpfr, mpc)

# The precision changes only after so many terms, since the parameters must then be rounded anew.
_BLOCK = 32


class Recurrence(NamedTuple):
    """The recurrence of the hypergeometric series, in the index t that makes it symmetric under t → −t.

    With r(t) = ε (t − a1)(t + a2)(t + a3)/4, the fraction is Δ(t) = D(t) − U(t+1)/Δ(t+1), where

        D(t) = t(t+1) − shift + residue/(t(t+1)),      U(t) = r(t) r(−t)/(t² (t² − 1/4)).
    """

    epsilon: mpfr
    a1: mpfr
    a2: mpfr
    a3: mpfr
    shift: mpfr
    residue: mpfr

    @classmethod
    def of(cls, equation: Heun) -> "Recurrence":
        """Return the recurrence of an equation, in the current context."""
        epsilon, beta, gamma, delta, sigma = equation
        half_sum = (gamma + delta) / 2
        a1, a2, a3 = half_sum - 1, half_sum - delta, beta - half_sum
        shift = a1 * half_sum + sigma - epsilon * (a1 + a2 + a3 + 1) / 2
        return cls(epsilon, a1, a2, a3, shift, epsilon * a1 * a2 * a3 / 2)

    def coupling(self, t: Number) -> Number:
        """Return U(t)."""
        square = t * t
        product = (square - self.a1**2) * (square - self.a2**2) * (square - self.a3**2)
        return product * self.epsilon**2 / (square * (4 - 16 * square))


class Side(NamedTuple, Generic[Number]):
    """Δ(t), and the product of the inner and the outer sum over the terms from t upward."""

    fraction: Number
    sums: Number


def decay(recurrence: Recurrence, order: int, bits: int) -> list[int]:
    """Return by at least how many bits the terms 0, 1, … have fallen, up to the first that is negligible.

    Away from the resonances, term j is at most about ε (size + j/4)/j² times the one before.
    """
    _, a1, a2, a3, _, _ = recurrence
    size = int(abs(a3) + 2) * (1 + int(abs(a1 * a2)) // (order + 1) ** 2) + order
    gain = -float(gmpy2.log2(mpfr(recurrence.epsilon, 24)))
    fallen, total = [0], 0.0
    while total < bits:
        j = len(fallen)
        total += gain + math.log2(j * j / (size + j / 4))
        fallen.append(max(0, int(total)))
    return fallen


def sum_side(recurrence: Recurrence, t: Number, fallen: list[int], accuracy: Accuracy) -> Side[Number]:
    """Run the fraction and both sums down to t without a division, the far terms with fewer bits.

    Write Δ(t) = N(t)/(t(t+1) W(t)) with W(t) = (t + 1/2) N(t+1). Then at x = t + j

        N(x) = x(x+1) D(x) W(x) − x(x+2) r(x+1) r(−x−1) N(x+2),
        inner(x−1) = W(x−1) + (x+1) r(x) (2t+j)/j · inner(x),
        outer(x−1) = W(x−1) + (x+1) r(−x) (2t+j−1)/(j+1) · outer(x).
    """
    epsilon, a1, a2, a3, shift, residue = recurrence
    quarter = epsilon / 4
    cubic = quarter, quarter * (a2 + a3 - a1), quarter * (a2 * a3 - a1 * (a2 + a3)), -residue / 2
    carried = inner = outer = 0 * t
    here = carried + 1
    for low in reversed(range(0, len(fallen), _BLOCK)):
        with accuracy.plus(-fallen[max(low - 1, 0)]).working(0):
            start, m, k, r3, r2, r1, r0 = (+value for value in (t, shift, residue, *cubic))
            half = mpfr(1) / 2
            for j in reversed(range(low, min(low + _BLOCK, len(fallen)))):
                x = start + j
                above, square, weight = x + 1, x * x, (x + half) * here
                product = square + x
                even, odd = r2 * square + r0, (r3 * square + r1) * x
                inner, outer = inner + weight, outer + weight
                following, here = here, (product * (product - m) + k) * weight - x * carried
                backward = even - odd
                if j:
                    forward, twice = even + odd, x + start
                    backward *= above
                    carried = forward * backward * following
                    inner *= forward * above * twice / j
                    outer *= backward * (twice - 1) / (j + 1)
    scale = 1 / (t * weight)
    fraction = here * scale / (t + 1)
    return Side(fraction, inner * t * scale * (fraction + 2 * backward * outer * scale))
