"""The determinant's zeros in O(log N) steps: those of the continued fraction with another tail.

Times the tridiagonal matrix of 1 + ρ/ε, Δ is the matrix of the Heun recurrence. Cutting Δ to N rows changes
only the last row of that product, to the one that g[N]/g[N−1] = (β+N−1)/(β+N+1) · I[0,N]/I[0,N−1] gives.
"""

import gmpy2
from gmpy2 import mpfr

from breitcli.heun import leap
from breitcli.heun.eigenvalue import Eigenproblem
from breitcli.heun.equation import Heun
from breitcli.heun.fraction import common_reach, continuants, sharp_equation
from breitcli.heun.green.matrix import Matrix
from breitcli.numerics.precision import Accuracy
from breitcli.numerics.roots import Residual


def leap_residual(problem: Eigenproblem, size: int) -> Residual:
    """Return det Δ times a positive function, for use in the problem's bracket."""
    reach = common_reach(*problem)

    def residual(x: mpfr, /, accuracy: Accuracy) -> mpfr:
        equation, guard = sharp_equation(problem.family, x, accuracy)
        stop = max(reach, leap.landing(equation, accuracy.bits))
        with accuracy.working(guard):
            if size > leap.converged_terms(equation, stop, accuracy.bits):  # any tail gives the same bits
                return -continuants(equation, leap.minimal_solution(equation, stop, accuracy))[0]
            last = last_rung(equation, size, accuracy)
            if last.n > stop:
                return -continuants(equation, leap.descend(equation, last, stop, accuracy))[0]
            # Undo the normalisation of the rung, which would turn the pole at β = −N−1 into a zero.
            return -continuants(equation, last)[0] * gmpy2.hypot(last.above, last.n * last.rise)

    return residual


def last_rung(equation: Heun, size: int, accuracy: Accuracy) -> leap.Rung:
    """Return the start, with g[size−1] = 1, that makes the fraction vanish with the determinant."""
    n, above, rise = Matrix.of(equation).integrals.rung(size - 1, accuracy)
    upper = equation.beta + (size + 1)
    here = upper * (above + rise)
    return leap.Rung(n, (upper - 2) * above / here, (2 * above + upper * rise) / here)
