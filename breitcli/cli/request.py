"""From the command line and a run file to a checked plan and the places where its results go."""

import os
from collections.abc import Iterable
from typing import Any, NamedTuple

import click

from breitcli.errors import InputError
from breitcli.report.output import format_of, write
from breitcli.report.table import Table
from breitcli.runs.files import is_stream, require_writable
from breitcli.runs.options import OPTIONS, Settings, read_options, spelled
from breitcli.runs.plan import Plan, sweeps_of

_ALIASES = {"output": ["-o"]}


def parameters(names: Iterable[str], methods: Iterable[str] = ()) -> list[click.Parameter]:
    """Return click's options. They pass text on unread, so that one reader serves all input."""

    def parameter(name: str) -> click.Option:
        option = OPTIONS[name]
        help_text = option.help.format(methods=", ".join(methods))
        if option.metavar is None:
            return click.Option([spelled(name), name], is_flag=True, default=None, help=help_text)
        spellings = [spelled(name), *_ALIASES.get(name, ())]
        return click.Option(
            [*spellings, name], metavar=option.metavar, multiple=option.takes_lists, help=help_text
        )

    return [parameter(name) for name in names]


def read_given(given: dict[str, Any]) -> Settings:
    """Read what click collected."""
    return read_options({name: None if raw == () else raw for name, raw in given.items()})


class Destination(NamedTuple):
    """Where results go, and in what form."""

    format: str
    output: str | None
    group: bool
    plot: str | None

    @classmethod
    def of(cls, overrides: Settings, defaults: Settings, source: str | None = None) -> "Destination":
        """Resolve the options, and refuse now what could not be written later."""
        formats = (
            layer["format"][0] if "format" in layer else format_of(layer.get("output", ("",))[0])
            for layer in (overrides, defaults)
        )
        output, group, plot = ((defaults | overrides).get(name, (None,))[0] for name in cls._fields[1:])
        if plot is not None:
            from breitcli.report.canvas import require_picture

            require_picture(plot)
        require_distinct(source, output, plot)
        for path in (output, plot):
            if path is not None:
                require_writable(path)
        return cls(next(filter(None, formats), "text"), output, bool(group), plot)

    def write(self, table: Table) -> None:
        """Write the table."""
        write(table._replace(group=self.group), self.format, self.output)


def require_distinct(*paths: str | None) -> None:
    """Refuse to write one file of a request over another."""
    real = [os.path.realpath(path) for path in paths if path and "\0" not in path and not is_stream(path)]
    for path in real:
        if real.count(path) > 1:
            raise InputError(f"{path} is named twice, and would be overwritten; choose another name")


def make_plan(
    command: str, overrides: Settings, path: str | None, batch: bool = False
) -> tuple[Plan, Settings]:
    """Return the checked runs, and the top-level keys of the run file at `path`."""
    if path is None:
        return Plan(sweeps_of(command, overrides, {}, [("", {})])), {}
    from breitcli.runs.runfile import RunFile

    file = RunFile(path)
    return Plan(sweeps_of(command, overrides, file.defaults, file.blocks()), batch), file.defaults
