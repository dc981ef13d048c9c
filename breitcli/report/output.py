"""The choice of format, and the way to a file or to standard output."""

import os
import sys
from collections.abc import Iterator
from contextlib import suppress

from breitcli.errors import BreitError
from breitcli.report.table import Table, as_csv, as_json, as_text
from breitcli.runs.files import replacing, writing

_EXTENSIONS = {".csv": "csv", ".json": "json", ".tex": "latex", ".latex": "latex", ".txt": "text"}


def format_of(path: str) -> str | None:
    """Return the format that a file's extension names."""
    return _EXTENSIONS.get(os.path.splitext(path)[1].lower())


def render(table: Table, format: str) -> Iterator[str]:
    """Yield the table in pieces."""
    if format == "latex":
        from breitcli.report.latex import as_latex

        return as_latex(table)
    return {"text": as_text, "csv": as_csv, "json": as_json}[format](table)


def write(table: Table, format: str, path: str | None) -> None:
    """Write to a file in UTF-8, or to standard output in whatever encoding that has."""
    pieces = render(table, format)
    if path is not None:
        with replacing(path) as file:
            file.writelines(piece.encode(errors="backslashreplace") for piece in pieces)
        return
    if not sys.stdout:
        raise BreitError("cannot write: standard output is closed")
    encoding = sys.stdout.encoding or "utf-8"
    with suppress(BrokenPipeError), writing("standard output"):  # a reader like `head` may stop early
        for piece in pieces:
            sys.stdout.write(piece.encode(encoding, "backslashreplace").decode(encoding))
        sys.stdout.flush()
