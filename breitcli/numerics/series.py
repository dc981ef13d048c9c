"""Taylor series of a linear system with polynomial coefficients, in fixed point.

A rounding error in a coefficient is then a small force on the system, to which the solution responds
mildly, so a series may cancel as much as it likes and a step may span many oscillations.
"""

from collections.abc import Iterable, Sequence
from itertools import count
from operator import itemgetter, mul
from typing import NamedTuple

import gmpy2
from gmpy2 import mpfr, mpz

# Coefficients in rising order, as multiples of a unit that the caller keeps.
Series = Sequence[mpz]
Quadratic = tuple[mpfr, mpfr, mpfr]

# A series ends where its terms are this many units, safely above the rounding noise.
_NOISE = 16
_TERMS_PER_TEST = 3


class Step(NamedTuple):
    """The map r = (start + slope·t) / (1 − bend·t), which takes t = 0 to `start` and t = 1 to `end`.

    With bend = (end − start)/(end + start), both r = 0 and r = ∞ lie at |t| = 1/bend. Where infinity is a
    mild singularity, such a step goes more than twice as far in ln r as a straight one with as many terms.
    """

    start: mpfr
    end: mpfr
    bend: mpfr

    @property
    def slope(self) -> mpfr:
        """The coefficient of t in the numerator."""
        return self.end - self.end * self.bend - self.start

    @property
    def speed(self) -> mpfr:
        """(1 − bend·t)² dr/dt."""
        return (self.end - self.start) * (1 - self.bend)

    def parameter(self, r: mpfr) -> mpfr:
        """Return the t of r."""
        return (r - self.start) / (self.slope + self.bend * r)

    def linear(self, constant: mpfr, factor: mpfr) -> tuple[mpfr, mpfr]:
        """Return (1 − bend·t)(constant + factor·r) as a polynomial in t."""
        return constant + factor * self.start, factor * self.slope - constant * self.bend

    def quadratics(self, polynomials: Iterable[Quadratic]) -> list[Quadratic]:
        """Return (1 − bend·t)² times each polynomial in r, as a polynomial in t."""
        r, s, g = self.start, self.slope, -self.bend
        g2, mixed, rs2, gg, gs, ss = 2 * g, s + r * g, 2 * r * s, g * g, g * s, s * s
        return [
            (p + r * (q + r * u), p * g2 + q * mixed + u * rs2, p * gg + q * gs + u * ss)
            for p, q, u in polynomials
        ]


def fixed(values: Iterable[mpfr], factor: mpfr) -> list[mpz]:
    """Return the integers nearest to the values times `factor`."""
    return [mpz(value * factor) for value in values]


def unit_for(values: Iterable[mpfr], bits: int) -> mpfr:
    """Return the power of two in multiples of which the largest of the values has `bits` bits."""
    return gmpy2.exp2(gmpy2.get_exp(max(map(abs, values))) - bits)


class Recurrence:
    """The Taylor coefficients of lead(t) y′ = N(t) y, where lead has no zero in |t| ≤ 1 and lead(0) = 1.

    `rows[i]` lists the entries of row i of N as (column, integer factor, polynomial). All polynomials are
    in units of 2**-bits. With d = y′, a term is d[k] = Σ N[j] y[k−j] − Σ lead[j] d[k−j], y[k+1] = d[k]/(k+1).
    """

    def __init__(self, lead: Series, rows: Sequence[Sequence[tuple[int, int, Series]]], bits: int) -> None:
        # The history is one flat list of pairs d[k], y[k+1], which a row reads at fixed places from its end.
        self._bits, self._block, self._depth = bits, 2 * len(rows), len(lead)
        self._rows = []
        for i, row in enumerate(rows):
            reads = [(-self._block * j, -entry) for j, entry in enumerate(lead) if j and entry]
            for column, factor, polynomial in row:
                newest = 2 * (column - i) + 1 - self._block
                reads += [(newest - self._block * j, factor * x) for j, x in enumerate(polynomial) if x]
            places, weights = zip(*reads, strict=True)
            self._rows.append((itemgetter(*places), weights))

    def solve(self, start: Series) -> list[Series]:
        """Return the series of each component of the solution with y(0) = start."""
        bits, block, rows, zero = self._bits, self._block, self._rows, mpz(0)
        history = [zero] * (block * self._depth)
        first = len(history) - block + 1
        history[first::2] = start
        append = history.append
        for k in count(1):
            for read, weights in rows:
                derivative = sum(map(mul, weights, read(history)), zero) >> bits
                append(derivative)
                append(derivative // k)
            if k % _TERMS_PER_TEST == 0 and max(map(abs, history[1 - 2 * block :: 2])) < _NOISE:
                break
        return [history[first + i :: block] for i in range(0, block, 2)]


def value_at(series: Series, t: mpz, bits: int) -> mpz:
    """Return the sum of the series at t·2**-bits."""
    total = mpz(0)
    for term in reversed(series):
        total = (total * t >> bits) + term
    return total


def combination(parts: Iterable[tuple[mpz, Series]], bits: int) -> Series:
    """Return Σ weight·series, for weights in units of 2**-bits."""
    total: list[mpz] = []
    for weight, series in parts:
        total += [mpz(0)] * (len(series) - len(total))
        total[: len(series)] = [old + weight * term for old, term in zip(total, series, strict=False)]
    return [term >> bits for term in total]


def quotient(series: Series, ratio: mpz, bits: int) -> Series:
    """Return series / (1 − ratio·t), for a ratio in units of 2**-bits that is well inside (−1, 1)."""
    last = mpz(0)
    result = [last := term + (last * ratio >> bits) for term in series]
    while abs(last) >= _NOISE:
        result.append(last := last * ratio >> bits)
    return result


def product(first: Series, second: Series) -> Series:
    """Return the exact product, by one multiplication of long integers (Kronecker's substitution)."""
    size = len(first) + len(second) - 1
    width = 2 * max(map(abs, (*first, *second))).bit_length() + size.bit_length() + 2
    # Fields must not be negative, so each carries half of its range as a bias.
    half = mpz(1) << (width - 1)

    def packed(series: Series) -> mpz:
        return mpz(gmpy2.pack([x + half for x in series], width) - gmpy2.pack([half] * len(series), width))

    left = packed(first)
    biased = left * (left if second is first else packed(second)) + gmpy2.pack([half] * size, width)
    return [field - half for field in gmpy2.unpack(biased, width)]


def integral(series: Series, power: mpfr) -> mpfr:
    """Return the integral of t**power times the series over 0 < t < 1."""
    if power == 0:
        return mpfr(sum(term // k for k, term in enumerate(series, 1)))
    return sum((mpfr(term) / (power + k) for k, term in enumerate(series, 1)), mpfr(0))
