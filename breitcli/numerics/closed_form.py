"""Rational combinations of 1, Euler's constant and logarithms, recognised from their digits."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import gmpy2
from gmpy2 import mpfr, mpq

from breitcli.numerics.precision import power_of_two


@dataclass(frozen=True)
class ClosedForm:
    """rational + euler·γ_E + Σ c·ln p, over the pairs (p, c) in `logarithms`.

    >>> form = ClosedForm(mpq(1, 8), mpq(1, 8), ((2, mpq(-3, 8)),))
    >>> print(form)
    1/8 + gamma_E/8 - 3*ln(2)/8
    >>> print(form.latex())
    \\frac{1}{8} + \\frac{1}{8}\\gamma_E - \\frac{3}{8}\\ln 2
    """

    rational: mpq
    euler: mpq = mpq(0)  # noqa: RUF009 (an mpq is immutable)
    logarithms: tuple[tuple[int, mpq], ...] = ()

    @property
    def is_rational(self) -> bool:
        """Whether only the first part is there."""
        return self.euler == 0 and not self.logarithms

    def value(self) -> mpfr:
        """Return the number, in the current context."""
        parts = (factor * gmpy2.log(prime) for prime, factor in self.logarithms)
        return sum(parts, self.rational + self.euler * gmpy2.const_euler())

    def __str__(self) -> str:
        def write(size: mpq, name: str) -> str:
            top = name if name and size.numerator == 1 else f"{size.numerator}*{name}".rstrip("*")
            return top if size.denominator == 1 else f"{top}/{size.denominator}"

        return _join(
            [(factor, write(abs(factor), name)) for factor, name in self._parts("gamma_E", "ln({})")]
        )

    def latex(self) -> str:
        """Return the form for LaTeX's math mode."""

        def write(size: mpq, name: str) -> str:
            if size.denominator > 1:
                return rf"\frac{{{size.numerator}}}{{{size.denominator}}}{name}"
            return name if name and size == 1 else f"{size}{name}"

        parts = self._parts(r"\gamma_E", r"\ln {}")
        return _join([(factor, write(abs(factor), name)) for factor, name in parts])

    def _parts(self, euler: str, logarithm: str) -> Iterator[tuple[mpq, str]]:
        logarithms = ((factor, logarithm.format(prime)) for prime, factor in self.logarithms)
        return (part for part in ((self.rational, ""), (self.euler, euler), *logarithms) if part[0] != 0)


def recognise(value: mpfr, argument: int, search_bits: int, known_bits: int) -> ClosedForm | None:
    """Return a + b (γ_E − ln argument), with rational a and b, if `value` is that to 2**-known_bits.

    The search sees only `search_bits`, so the others confirm what it finds. The context must hold them all.
    """
    constants = [mpfr(1), gmpy2.const_euler() - gmpy2.log(argument)]
    for count in (1, 2):
        denominator, *numerators = _relation([-value, *constants[:count]], search_bits)
        if denominator == 0:
            continue
        a, b = (mpq(numerator, denominator) for numerator in [*numerators, 0][:2])
        logarithms = tuple((prime, -b * power) for prime, power in _factors(argument).items() if b != 0)
        form = ClosedForm(a, b, logarithms)
        if abs(form.value() - value) < power_of_two(-known_bits):
            return form
    return None


def _relation(numbers: Sequence[mpfr], bits: int) -> list[int]:
    """Return small integers that combine the numbers to nearly zero, by lattice reduction."""
    import flint

    size = len(numbers)
    rows = [
        [*(int(i == j) for j in range(size)), int(gmpy2.mul_2exp(number, bits))]
        for i, number in enumerate(numbers)
    ]
    return [int(entry) for entry in flint.fmpz_mat(rows).lll().tolist()[0][:size]]


def _factors(number: int) -> Counter[int]:
    powers: Counter[int] = Counter()
    prime = 2
    while number > 1:
        number, powers[prime] = (int(part) for part in gmpy2.remove(number, prime))
        prime = int(gmpy2.next_prime(prime))
    return +powers


def _join(parts: Sequence[tuple[mpq, str]]) -> str:
    text = " ".join(f"{'-' if factor < 0 else '+'} {written}" for factor, written in parts)
    return f"-{text[2:]}" if text.startswith("-") else text[2:] or "0"
