"""A user's own confluent Heun problem: its eigenvalue by node count, and its eigenfunction."""

from collections import deque
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import TypeAlias

from gmpy2 import mpfr, mpq

from breitcli.errors import InputError
from breitcli.heun.eigenvalue import COUNT_BITS, Eigenproblem, isolate, widen
from breitcli.heun.equation import Family, Heun
from breitcli.heun.taylor import march
from breitcli.numerics.certify import certify, significant_digits
from breitcli.numerics.exact import Exact, read_number
from breitcli.numerics.precision import Accuracy, working

Function: TypeAlias = Callable[[mpfr], "mpfr | Exact"]

# The cost of counting nodes and of the recurrence's plain steps grows with these.
MAX_PARAMETER = 10**4
MAX_DECAY = 10**4


@dataclass(frozen=True)
class HeunSolution:
    """An eigenvalue, correctly rounded. `error` bounds the distance from `value` to the true one."""

    value: Decimal
    nodes: int
    error: Decimal
    _problem: Eigenproblem = field(repr=False, compare=False)

    def eigenfunction(self, points: Iterable[Exact], digits: int = 25) -> list[Decimal]:
        """Return k(x) at each x ≤ 0 of `points`, with k(0) = 1, to `digits` significant digits.

        The outward solution picks up exp(ε|x|), so the eigenvalue is found again with that many more bits.
        """
        distances = [-read_number(x) for x in points]
        if min(distances, default=0) < 0 or digits < 1:
            raise InputError("the eigenfunction needs points x <= 0 and at least one digit")
        family, bracket = self._problem
        with working(COUNT_BITS):
            decay = int(family(bracket.guess).epsilon * max(distances, default=0))
        if decay > MAX_DECAY:
            raise InputError(f"the eigenfunction is evaluated up to the limit epsilon * |x| = {MAX_DECAY}")

        def evaluate(accuracy: Accuracy) -> list[mpfr]:
            sharper = accuracy.plus(2 * decay + 16)
            root = self._problem.by_leaps(sharper).middle
            with sharper.working(32):
                equation = family(root)
                return [_value_at(equation, mpfr(t), sharper.bits) for t in distances]

        return significant_digits(evaluate, digits)


def _value_at(equation: Heun, t: mpfr, bits: int) -> mpfr:
    return deque(march(equation, bits, t), maxlen=1)[0].value if t else mpfr(1)


def family_of(parameters: Sequence[mpq | Function]) -> Family:
    """Return the equations with these ε, β, γ, δ and σ, each a constant or a function of the unknown."""

    def evaluate(name: str, parameter: mpq | Function, x: mpfr) -> mpfr:
        try:
            value = parameter(x) if callable(parameter) else parameter
            return +value if isinstance(value, mpfr) else mpfr(read_number(value))
        except (InputError, ArithmeticError) as error:
            raise InputError(f"{name} at {x:.6g}: {error}") from error

    def family(x: mpfr) -> Heun:
        named = zip(Heun._fields, parameters, strict=True)
        equation = Heun(*(evaluate(name, parameter, x) for name, parameter in named))
        if not (equation.epsilon > 0 and equation.gamma > 0):
            raise InputError(f"epsilon and gamma must be positive, but are not at {x:.6g}")
        if max(map(abs, equation[:4])) > MAX_PARAMETER or abs(equation.sigma) > 100 * MAX_PARAMETER**2:
            raise InputError(f"at {x:.6g} a parameter is beyond the limit of {MAX_PARAMETER}")
        return equation

    return family


def solve(
    family: Family, nodes: int, between: tuple[mpq, mpq] | None, digits: int, precision: int | None = None
) -> HeunSolution:
    """Return the eigenvalue with `nodes` zeros in `between`; without an interval the unknown must be σ."""
    with working(COUNT_BITS + 32):
        if between:
            problem = isolate(family, nodes, mpfr(between[0]), mpfr(between[1]))
        else:
            problem = isolate(family, nodes, *widen(family, nodes, mpfr(1) / 1019, mpfr(-1)))

    def attempt(accuracy: Accuracy) -> HeunSolution:
        root = problem.by_leaps(accuracy)
        value = root.decimals(digits)
        return HeunSolution(value, nodes, root.error_of(value), problem)

    return certify(attempt, digits, precision)
