"""The confluent Heun equation, and the recurrence of its Laguerre series."""

from collections.abc import Callable
from typing import NamedTuple

import gmpy2
from gmpy2 import mpfr


class Heun(NamedTuple):
    """k'' + (ε + γ/x + δ/(x−1)) k' + (εβx − σ)/(x(x−1)) k = 0 on x ≤ 0, with ε > 0 and γ > 0.

    The series k = Σ g[n] ₁F₁(−n; γ; −εx) solves it if C(n) g[n+1] + B(n) g[n] + A(n) g[n−1] = 0.
    The methods work in the current gmpy2 context.
    """

    epsilon: mpfr
    beta: mpfr
    gamma: mpfr
    delta: mpfr
    sigma: mpfr

    def a(self, n: int) -> mpfr:
        """Return A(n), the coefficient of g[n−1]."""
        return (self.gamma + (n - 1)) * (self.beta + (n - 1))

    def b(self, n: int) -> mpfr:
        """Return B(n), the coefficient of g[n]."""
        slope = self.delta - self.epsilon - self.gamma - 2 * self.beta - 2 * n
        return n * slope - self.beta * self.gamma - self.sigma

    def c(self, n: int) -> mpfr:
        """Return C(n), the coefficient of g[n+1]."""
        return (n + 1) * (self.beta - self.delta + (n + 1))

    def coulomb_form(self) -> "CoulombForm":
        """Return the same equation without its first derivative."""
        epsilon, beta, gamma, delta, sigma = self
        return CoulombForm(
            charge=(gamma + delta) / 2 - beta,
            inner=(gamma - 1) ** 2 / 4,
            linear=sigma + gamma * delta / 2 - epsilon * (beta - delta / 2),
            quadratic=delta * (delta - 2) / 4,
        )


class CoulombForm(NamedTuple):
    """u'' + (−1/4 + charge/ρ + (1/4 − μ²)/ρ²) u = 0, in ρ = −εx, with the zeros of k.

    It is Whittaker's equation, but for an index that drifts with w = x/(x−1) from 0 to 1:
    μ² = inner + linear·w + quadratic·w². For the Breit equation the charge is z.
    """

    charge: mpfr
    inner: mpfr
    linear: mpfr
    quadratic: mpfr

    def index_squared(self, w: mpfr | int) -> mpfr:
        """Return μ² at w."""
        return self.inner + w * (self.linear + w * self.quadratic)

    def index_squared_range(self) -> tuple[mpfr, mpfr]:
        """Return the least and the greatest μ²."""
        values = [self.inner, self.index_squared(1)]
        if self.quadratic != 0 and 0 < (vertex := -self.linear / (2 * self.quadratic)) < 1:
            values.append(self.index_squared(vertex))
        return min(values), max(values)

    def turning_point(self) -> mpfr:
        """Return a ρ beyond which u no longer oscillates."""
        discriminant = self.charge**2 + mpfr(1) / 4 - self.index_squared_range()[0]
        return 2 * (self.charge + gmpy2.sqrt(max(discriminant, mpfr(0))))


# An equation whose parameters depend on one unknown. It computes them in the current context.
Family = Callable[[mpfr], Heun]
