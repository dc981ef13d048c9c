"""Numbers as people write them, read and written without rounding."""

import re
from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache
from numbers import Rational
from typing import TYPE_CHECKING, TypeAlias

import gmpy2
from gmpy2 import mpq, mpz

from breitcli.errors import InputError

if TYPE_CHECKING:
    from fractions import Fraction

Exact: TypeAlias = "str | int | Decimal | Fraction | mpq"

MAX_EXPONENT = 200_000
MAX_LENGTH = 200_000

_DECIMAL = re.compile(r"([+-]?)([0-9]*)(?:\.([0-9]*))?(?:[ed]([+-]?[0-9]+))?")


def read_number(value: object) -> mpq:
    """Return the exact value of a decimal, a quotient of two decimals, or an exact Python number.

    >>> read_number("1e-1") == read_number("1/10") == read_number("0.100_000")
    True
    """
    if isinstance(value, float):
        raise InputError(f'the float {value!r} has been rounded to 53 bits; give it as text, "{value!r}"')
    if hasattr(value, "_mpf_"):  # gmpy2's mpfr and mpmath's mpf
        raise InputError(f"the binary number {quoted(value)} may have been rounded; give it as text")
    if isinstance(value, Rational) and not isinstance(value, bool):
        return mpq(int(value.numerator), int(value.denominator))
    if not isinstance(value, str | Decimal):
        raise InputError(f"{quoted(value)} is not a number")
    text = str(value).strip()
    if len(text) > MAX_LENGTH:
        raise InputError(f"a number may have at most {MAX_LENGTH} characters")
    top, slash, bottom = text.partition("/")
    numerator, denominator = _read_decimal(top, text), _read_decimal(bottom, text) if slash else 1
    if denominator == 0:
        raise InputError(f"{quoted(text)} divides by zero")
    return numerator / denominator


def as_list(values: object) -> list[object]:
    """Return the numbers of a collection, or the one number given."""
    return list(values) if isinstance(values, Iterable) and not isinstance(values, str) else [values]


def _read_decimal(part: str, whole: str) -> mpq:
    plain = part.strip().lower().replace("\N{MINUS SIGN}", "-")
    match = _DECIMAL.fullmatch(re.sub(r"(?<=[0-9])_(?=[0-9])", "", plain))
    if not match or not (match[2] or match[3]):
        hint = "use a decimal point, as in 0.0073" if "," in part else "write it like 0.1, 1e-1 or 1/10"
        raise InputError(f"{quoted(whole)} is not a number; {hint}")
    sign, integer, decimals, exponent = match.groups("")
    shift = mpz(exponent.lstrip("+") or 0)
    if abs(shift) > MAX_EXPONENT:
        raise InputError(f"the exponent of {quoted(whole)} is beyond the limit of {MAX_EXPONENT}")
    size = mpz(integer + decimals) * mpq(10) ** int(shift - len(decimals))
    return -size if sign == "-" else size


@lru_cache(maxsize=256)  # a sweep writes the same few numbers in every row
def write_number(value: mpq) -> str:
    """Return a short spelling that `read_number` reads back as `value`.

    >>> [write_number(read_number(text)) for text in ("0.50", "2/274", "1/137.035999177", "1e-30")]
    ['0.5', '1/137', '1/137.035999177', '1e-30']
    """
    if decimal := _terminating(value):
        return decimal
    inverse = _terminating(1 / abs(value))
    if inverse and (abs(value.numerator) == 1 or abs(value.numerator) >= 100):
        return f"{'-' if value < 0 else ''}1/{inverse}"
    return str(value)


def _terminating(value: mpq) -> str | None:
    rest, twos = gmpy2.remove(value.denominator, 2)
    rest, fives = gmpy2.remove(rest, 5)
    if rest != 1:
        return None
    places = max(twos, fives)
    return str(Decimal(f"{value * mpz(10) ** places}e-{places}")).lower()


def quoted(value: object) -> str:
    """Return the user's input as it can stand in a one-line message."""
    text = str(mpz(value) if type(value) is int else value)
    return repr(text if len(text) <= 60 else f"{text[:57]}...")
