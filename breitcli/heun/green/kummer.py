"""What is best left to Arb's Kummer functions: the Green function, and I[0,n] to very many bits."""

from collections.abc import Callable

import flint
import gmpy2
from gmpy2 import mpfr, mpq

from breitcli.errors import Undecided
from breitcli.numerics.arb import arb_precision, from_arb, to_arb

_MAX_DOUBLINGS = 9


def green_function(rho: mpq, source: mpq, order: mpq, shift: mpq) -> mpfr:
    """Return the Green function of ρ d²/dρ² + (a + 1 − ρ) d/dρ − λ on ρ > 0, in the current context:

        G(ρ, ρ′) = −Γ(λ)/Γ(a+1) ρ′ᵃ exp(−ρ′) M(λ, a+1, min(ρ, ρ′)) U(λ, a+1, max(ρ, ρ′)).

    It is the sum of the paper's Laguerre series, which converges too slowly to be of use.
    """

    def formula() -> flint.arb:
        near, far, at, a, lam = (
            flint.arb(int(x.numerator)) / int(x.denominator)
            for x in (min(rho, source), max(rho, source), source, order, shift)
        )
        solutions = near.hypgeom_1f1(lam, a + 1, regularized=True) * far.hypgeom_u(lam, a + 1)
        return -lam.gamma() * at**a * (-at).exp() * solutions

    return _sharp(formula)


def integral_fall(n: int, order: mpfr, epsilon: mpfr) -> mpfr:
    """Return I[0,n]/I[0,n+1] − 1, in the current context. The series cancel about 6√(εn) bits."""

    def formula() -> flint.arb:
        a, x = to_arb(order), to_arb(epsilon)
        return x.hypgeom_u(n + 1, 1 - a) / (x.hypgeom_u(n + 2, 1 - a) * (a + (n + 1))) - 1

    return _sharp(formula)


def _sharp(formula: Callable[[], flint.arb]) -> mpfr:
    """Raise Arb's precision until its own error bound is within that of the current context."""
    bits = gmpy2.get_context().precision
    for doubling in range(_MAX_DOUBLINGS):
        with arb_precision((bits + 64) << doubling):
            if (value := formula()).rel_accuracy_bits() >= bits:
                return from_arb(value)
    raise Undecided("Kummer's functions cancel too many bits")
