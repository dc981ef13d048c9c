"""Readers for the values of options: numbers, choices, flags, text, and lists and ranges of them."""

import re
from collections.abc import Callable, Collection, Iterator
from typing import TypeVar

from gmpy2 import mpq

from breitcli.errors import InputError
from breitcli.numerics.exact import quoted, read_number

T = TypeVar("T")

MAX_RUNS = 100_000
MAX_TEXT = 1000

_DECIMAL_COMMA = r" *[+-]?([0-9]+/)?[0-9]+,[0-9]+([eE][+-]?[0-9]+)? *"


def number(least: str, most: str) -> Callable[[object], mpq]:
    """Return a reader of exact numbers between two limits."""

    def read(raw: object) -> mpq:
        value = read_number(raw)
        if not low <= value <= high:
            rule = "must be positive" if value <= 0 < low else "is out of range"
            raise InputError(f"{quoted(raw)} {rule}; the limits are {least} and {most}")
        return value

    low, high = read_number(least), read_number(most)
    return read


def multiple_of(unit: mpq, least: int, most: int) -> Callable[[object], mpq]:
    """Return a reader of the multiples of `unit` between two limits."""
    bounded = number(str(least), str(most))

    def read(raw: object) -> mpq:
        if ((value := bounded(raw)) / unit).denominator != 1:
            raise InputError(
                f"{quoted(raw)} is not {'a whole number' if unit == 1 else f'a multiple of {unit}'}"
            )
        return value

    return read


def integer(least: int, most: int) -> Callable[[object], int]:
    """Return a reader of whole numbers between two limits."""
    whole = multiple_of(mpq(1), least, most)
    return lambda raw: int(whole(raw))


def choice(names: Collection[str]) -> Callable[[object], str]:
    """Return a reader of one of `names`, in any letter case and with - or _."""

    def read(raw: object) -> str:
        wanted = raw.strip().lower().replace("_", "-") if isinstance(raw, str) else None
        for name in names:
            if name.lower() == wanted:
                return name
        raise InputError(f"{quoted(raw)} is not one of {', '.join(names)}")

    return read


def flag(raw: object) -> bool:
    """Read true or false, quoted or not."""
    return raw if isinstance(raw, bool) else choice(("true", "false"))(raw) == "true"


def text(raw: object) -> str:
    """Read free text. A number that stands for text keeps its spelling."""
    if isinstance(raw, bool) or not isinstance(raw, str | int):
        raise InputError(f"{quoted(raw)} is not text; put it in quotes")
    if isinstance(raw, int):
        return str(mpq(raw))
    if len(raw) > MAX_TEXT:
        raise InputError(f"the text is longer than the limit of {MAX_TEXT} characters")
    return raw


def sweep(raw: object, read: Callable[[object], T], decimal_comma: bool = False) -> tuple[T, ...]:
    """Read one value, a list, or a range `A..B` or `A..B step C`.

    With `decimal_comma`, "1,5" is refused: it might be one number or two.

    >>> sweep("1..3, 10..30 step 10", integer(0, 99))
    (1, 2, 3, 10, 20, 30)
    """
    values: list[T] = []
    for item in _items(raw, decimal_comma):
        first, step, count = _range(item, read) if isinstance(item, str) and ".." in item else (None, 0, 1)
        if len(values) + count > MAX_RUNS:
            raise InputError(f"{quoted(item)} gives more values than the limit of {MAX_RUNS}")
        values += [read(item)] if first is None else (read(first + k * step) for k in range(count))
    if not values:
        raise InputError("the list is empty")
    return tuple(values)


def _items(raw: object, decimal_comma: bool) -> Iterator[object]:
    for entry in raw if isinstance(raw, list | tuple | range) else [raw]:
        if not isinstance(entry, str):
            yield entry
        elif re.search(r",0[0-9]", entry) or (decimal_comma and re.fullmatch(_DECIMAL_COMMA, entry)):
            raise InputError(
                f"the comma in {quoted(entry)} is ambiguous; write a decimal as "
                f"{quoted(entry.replace(',', '.', 1))}, a list as {quoted(entry.replace(',', ', '))}, "
                "and no commas between thousands"
            )
        else:
            yield from entry.split(",")


def _range(item: str, read: Callable[[object], object]) -> tuple[mpq, mpq, int]:
    """Return the first value, the step and the count."""
    ends, _, stride = item.lower().partition("step")
    start, _, stop = ends.partition("..")
    if stop.startswith("."):
        raise InputError(f"{quoted(item)} is not a range; write it like 1..5 or '0.1..0.5 step 0.1'")
    read(start), read(stop)  # the ends must be within the option's limits
    first, last, step = read_number(start), read_number(stop), read_number(stride or 1)
    if step == 0 or (last - first) / step < 0:
        raise InputError(f"the range {quoted(item)} is empty")
    if not stride and (last - first).denominator != 1:
        raise InputError(f"the range {quoted(item)} needs a step, as in '0.1..0.5 step 0.1'")
    return first, step, int((last - first) // step) + 1
