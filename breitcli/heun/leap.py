"""The backward recurrence in O(log N) steps.

The coefficients of the recurrence are quadratics in n, so the differences of g obey a recurrence of
their own, and Newton's series carries g from n to n/2 in about one term per bit.
"""

from typing import NamedTuple

import gmpy2
from gmpy2 import mpfr

from breitcli.heun.equation import Heun
from breitcli.numerics.precision import Accuracy, power_of_two, working

# Below this many indices per bit, plain steps are cheaper than leaps.
_PLAIN_STEPS_PER_BIT = 3
_TERMS_PER_TEST = 4


class Rung(NamedTuple):
    """A solution of the recurrence at index n, up to a positive factor."""

    n: int
    above: mpfr  # g[n+1]
    rise: mpfr  # g[n] − g[n+1], kept apart because it is about 1/n of g


def reach(equation: Heun) -> int:
    """Return the index below which no leap may land: near the zeros of A and C its series misleads."""
    _, beta, gamma, delta, _ = equation
    return 2 * int(max(abs(beta), abs(beta - delta), gamma)) + 8


def landing(equation: Heun, bits: int) -> int:
    """Return the index from which plain steps take over."""
    return max(reach(equation), _PLAIN_STEPS_PER_BIT * bits // 2)


def guard_bits(equation: Heun, bits: int) -> int:
    """Return the bits that rounding costs between any index and index 0."""
    # Between the zeros of A and C, which lie |δ| apart, the two solutions can swap their roles.
    steps = int(abs(equation.delta))
    swapped = steps * (1 + (reach(equation) // (steps + 1)).bit_length())
    return 16 + 2 * landing(equation, bits).bit_length() + _Damping(equation, 0).oscillation + swapped


def converged_terms(equation: Heun, stop: int, bits: int) -> int:
    """Return a start so far out that the solution at `stop` is the minimal one, to `bits` bits."""
    floor = max(stop, landing(equation, bits))
    damping = _Damping(equation, floor)
    # The two solutions part by at least a bit per step while n < ε, where the damping is overrated.
    floor += bits
    terms = 2 * floor
    while damping.bits_at(terms - bits) < bits + 8:
        terms += terms // 2
    return terms


def descend(equation: Heun, start: Rung, stop: int, accuracy: Accuracy) -> Rung:
    """Carry a solution down to index `stop`, by leaps where they pay and by plain steps below.

    Only the ratio of g[stop+1] to g[stop] is right to the accuracy: an error made far out mostly rescales
    the solution, so the far leaps work with fewer bits. A(n) must not vanish on the way.
    """
    floor = max(stop, landing(equation, accuracy.bits))
    damping, guard = _Damping(equation, floor), guard_bits(equation, accuracy.bits)
    rung = start
    while rung.n > floor:
        target = max(rung.n // 2, floor)
        needed = accuracy.plus(-min(damping.bits_at(target - accuracy.bits), accuracy.bits))
        with needed.working(guard + damping.cancellation):
            rung = _leap(equation, rung, rung.n - target, needed.bits + guard - 16)
    with accuracy.working(guard):
        above, here = rung.above, rung.above + rung.rise
        for n in range(rung.n, stop, -1):
            above, here = here, -(equation.b(n) * here + equation.c(n) * above) / equation.a(n)
        return rung if rung.n <= stop else Rung(stop, above, here - above)


def minimal_solution(equation: Heun, stop: int, accuracy: Accuracy, terms: int | None = None) -> Rung:
    """Return at index `stop` the solution with g[terms+1] = 0; without `terms`, the minimal solution."""
    enough = converged_terms(equation, stop, accuracy.bits)
    start = Rung(enough if terms is None else min(terms, enough), mpfr(0), mpfr(1))
    return descend(equation, start, stop, accuracy)


class _Damping:
    """A lower estimate of how far the other solution dies out between an index and `floor`.

    Far out the two solutions go like the Bessel functions K and I of order 2μ and argument 2√(εn).
    While εn is small they are the powers n^(c ± μ), with c about (γ + δ)/2.
    """

    def __init__(self, equation: Heun, floor: int) -> None:
        with working(32):
            form = equation.coulomb_form()
            index_squared = form.index_squared(1)
            self.order = gmpy2.sqrt(max(index_squared, mpfr(0)))
            # An imaginary order makes g oscillate, which cancels bits and delays the decay.
            self.oscillation = int(2 * gmpy2.sqrt(max(-index_squared, mpfr(0))))
            # Newton's series for n^p has terms of 1.5^p, and the minimal solution shrinks by 2^(c − μ).
            centre = (equation.gamma + equation.delta) / 2
            self.cancellation = max(0, max(0, int(centre + self.order)) * 3 // 5 + int(centre - self.order))
            self.epsilon, self.floor = +equation.epsilon, floor + abs(form.charge)

    def bits_at(self, n: int) -> int:
        if n <= self.floor:
            return 0
        with working(32):
            spread = gmpy2.sqrt(self.epsilon * n) - gmpy2.sqrt(self.epsilon * self.floor) - self.oscillation
            return int(max(spread * 23 / 4, self.order * gmpy2.log2(n / self.floor) * 3 / 2))


def _leap(equation: Heun, start: Rung, length: int, bits: int) -> Rung:
    """Go down `length` indices at once. With u[j] = g[n+1−j] and d[k] = Δᵏu[0], Leibniz's rule gives

        (p2 + k q2 + k(k−1)) d[k+2] + (p1 + k(q2+q1) + 2k(k−1)) d[k+1]
                                    + (p0 + k(q1+q0) + k(k−1)) d[k] + k q0 d[k−1] = 0,

    and then u[m] = Σ binom(m, k) d[k] and u[m+1] − u[m] = Σ binom(m, k) d[k+1].
    """
    epsilon, beta, gamma, delta, sigma = equation
    n, d0, d1 = start
    q2, q1 = (3 - 2 * n) - gamma - beta, 4 + epsilon - gamma - delta
    # The four coefficients, the first of them negated, and their differences in k.
    c2, step2 = -equation.a(n), -q2
    c1, step1 = beta * gamma - 2 * (gamma + beta) + 2 - sigma - n * q1, q2 + q1
    c0, step0 = 2 - gamma - delta - sigma - epsilon * n, q1 + epsilon
    c_back = back = above = rise = k = mpfr(0)
    one, two, four = mpfr(1), mpfr(2), mpfr(4)
    weight, m, tolerance = one, mpfr(length), power_of_two(-bits)
    while True:
        for _ in range(_TERMS_PER_TEST):
            above += weight * d0
            rise += weight * d1
            back, d0, d1 = d0, d1, (c1 * d1 + c0 * d0 + c_back * back) / c2
            c2, c1, c0, c_back = c2 + step2, c1 + step1, c0 + step0, c_back + epsilon
            step2, step1, step0 = step2 - two, step1 + four, step0 + two
            weight *= m - k
            k += one
            weight /= k
        if abs(weight) * (abs(d0) + m * abs(d1)) <= tolerance * (abs(above) + m * abs(rise)):
            return Rung(n - length, above, rise)
