"""A table of results, and the plain formats that it is written in."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from breitcli.runs.base import Cell, Row

NUMBER = re.compile(r"(-?[0-9]+)(?:\.([0-9]+))?(?:e([+-]?[0-9]+))?")

# Columns that hold a user's text, whatever it looks like.
USER_TEXT = ("label",)
# Inputs that the text format states once, above the table, if all rows share them.
_CONTEXT = (
    "command",
    "system",
    "alpha",
    "y",
    "mass_ratio",
    "epsilon",
    "beta",
    "gamma",
    "delta",
    "units",
    "norm",
)


class Table(NamedTuple):
    """`rows` may be iterated more than once. With `group`, decimals are printed in fives."""

    columns: tuple[str, ...]
    rows: Iterable[Row]
    group: bool = False
    caption: str = ""
    notes: tuple[str, ...] = ()

    def cell(self, row: Row, column: str) -> Cell:
        """Return a cell as it is printed."""
        cell = row.get(column)
        if self.group and isinstance(cell, str) and column not in USER_TEXT and NUMBER.fullmatch(cell):
            return re.sub(r"(?<=\.)[0-9]+", lambda match: " ".join(re.findall(".{1,5}", match[0])), cell)
        return cell

    def text(self, row: Row, column: str) -> str:
        """Return a cell as a string."""
        return "" if (cell := self.cell(row, column)) is None else str(cell)

    def survey(self) -> dict[str, tuple[int, str | None]]:
        """Return, for each column that is not empty, its width and the value that all rows share, if any."""
        found: dict[str, tuple[int, str | None]] = {}
        for row in self.rows:
            for column in self.columns:
                text = _printable(self.text(row, column))
                width, shared = found.get(column, (0, text))
                found[column] = max(width, len(text)), shared if shared == text else None
        return {column: entry for column, entry in found.items() if entry[0]}


def as_text(table: Table) -> Iterator[str]:
    """Yield aligned lines, however wide: a number is never clipped or wrapped."""
    survey = table.survey()
    stated = (*_CONTEXT, *(() if table.columns[0] in ("n", "z") else ("term",)))
    context = {column: value for column, (_, value) in survey.items() if column in stated and value}
    shown = [column for column in survey if column not in context]
    if "term" in shown:  # the term symbol says what n, l, s and j do
        shown = [column for column in shown if column not in ("n", "l", "s", "j")]
        shown.sort(key=lambda column: {"label": 0, "term": 1}.get(column, 2))
    widths = [max(len(column), survey[column][0]) for column in shown]

    def line(cells: Iterable[str]) -> str:
        return "  ".join(cell.ljust(width) for cell, width in zip(cells, widths, strict=True)).rstrip() + "\n"

    for heading in (table.caption, ", ".join(f"{name} = {value}" for name, value in context.items())):
        if heading:
            yield _printable(heading) + "\n"
    yield line(shown)
    yield line("-" * width for width in widths)
    for row in table.rows:
        yield line(_printable(table.text(row, column)) for column in shown)
    yield from (_printable(note) + "\n" for note in table.notes)


def _printable(text: str) -> str:
    """Spell out control characters, which would break the line or steer the terminal."""
    return text if text.isprintable() else "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def as_csv(table: Table) -> Iterator[str]:
    """Yield a header and a line per row."""
    import csv

    class Lines:
        @staticmethod
        def write(line: str) -> str:
            return line.removesuffix("\r\n") + "\n"  # the writer quotes both characters of its terminator

    writer = csv.writer(Lines)
    yield writer.writerow(table.columns)
    for row in table.rows:
        cells = {column: table.text(row, column) for column in table.columns}
        yield writer.writerow(_inert(text) if column in USER_TEXT else text for column, text in cells.items())


def _inert(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would take for a formula, a number or a date."""
    return "'" + text if re.match(r"[\t\r]|\s*[=+\-@]|[0-9.,/:%eE -]*[0-9]%?$", text) else text


def as_json(table: Table) -> Iterator[str]:
    """Yield a list of objects, one to a line."""
    import json

    separator = "\n"
    yield "["
    for row in table.rows:
        yield f"{separator}  {json.dumps({column: table.cell(row, column) for column in table.columns})}"
        separator = ",\n"
    yield "\n]\n"
