"""A table's definition: a run file with a [table] section."""

import tomllib
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from breitcli.errors import InputError
from breitcli.numerics.exact import quoted
from breitcli.runs.base import Row, Run
from breitcli.runs.cf import CfRun
from breitcli.runs.det import DetRun
from breitcli.runs.options import OPTIONS
from breitcli.runs.plan import Plan, located, sweeps_of
from breitcli.runs.runfile import RunFile, plain_key
from breitcli.runs.values import choice, text

NAMES = (
    *("accelerators", "singlet", "yamaguchi", "triplet-p0", "triplet-l"),
    *("det-y1", "det-y10", "det-y100", "det-physical", "triplet-coupled"),
)

# Each layout, with the columns that name one of its rows.
LAYOUTS = {"rows": ("n", "l", "s", "j"), "convergence": ("size",), "accelerators": ("terms",)}
# Published columns that we do not compute.
QUOTED = ("scott", "tursunov", "yamaguchi", "paper_digits", "paper_digits_cf")


def shipped(folder: str) -> Path:
    """Return configs/ or tables/: inside the package when installed, beside it in a checkout."""
    package = Path(__file__).parent.parent
    return package / folder if (package / folder).is_dir() else package.parent / folder


@cache
def _published() -> dict[str, dict[str, dict[str, str]]]:
    return tomllib.loads(Path(__file__).with_name("published.toml").read_text(encoding="utf-8"))


@dataclass(frozen=True)
class Definition:
    """The fields after `plan` are the keys of the [table] section."""

    name: str
    home: Path  # the folder of the stored table
    plan: Plan
    caption: str = ""
    layout: str = "rows"
    columns: tuple[str, ...] = ()
    published: str | None = None
    cf_digits: int | None = None
    notes: dict[str, str] = field(default_factory=dict)

    def key(self, row: Row) -> str:
        """Return the name of a row, which is also its key among the published numbers."""
        return " ".join(str(row.get(column) or 0) for column in LAYOUTS[self.layout])

    def published_row(self, row: Row) -> dict[str, str]:
        """Return what the paper prints in this row."""
        return _published()[self.published].get(self.key(row), {}) if self.published else {}

    def own_columns(self) -> tuple[str, ...]:
        """Return the columns that the layout computes."""
        if self.layout == "convergence":
            return ("size", "method", "z", "z_cf", "underlined")
        if self.layout == "accelerators":
            return (
                "terms",
                *dict.fromkeys(run.lentz.accelerator for _, run in self.plan if isinstance(run, CfRun)),
            )
        return self.plan.columns

    def all_columns(self) -> tuple[str, ...]:
        """Return the columns of the CSV."""
        return (*(self.columns or self.own_columns()), *(("marks", "note") if self.published else ()))


def load(name: str) -> Definition:
    """Return the definition of one of NAMES, or the one in the user's file."""
    if name in NAMES:
        path, home = shipped("configs") / f"{name}.toml", shipped("tables")
    elif name.lower().endswith(".toml") or Path(name).is_file():
        path, home = Path(name), Path(name).parent
    else:
        raise InputError(f"{quoted(name)} is neither a TOML file nor one of {', '.join(NAMES)}")
    file = RunFile(str(path))
    plan = Plan(sweeps_of("level", {}, file.defaults, file.blocks()))
    with located(f"{file.place('table')}[table]: "):
        definition = Definition(path.stem, home, plan, **_read_section(file.table))
        if not all(_fits(definition.layout, run) for _, run in plan):
            raise InputError(
                "layout convergence takes zeros of `det`; accelerators, `cf` with at and accelerator"
            )
        known = (*definition.own_columns(), *QUOTED)
        for column in definition.columns:
            if column not in known:
                raise InputError(f"column {quoted(column)} is not one of {', '.join(known)}")
    return definition


def _fits(layout: str, run: Run) -> bool:
    if layout == "convergence":
        return isinstance(run, DetRun) and run.at is None
    return layout == "rows" or (isinstance(run, CfRun) and run.is_lentz and run.at is not None)


def _read_section(section: object) -> dict[str, Any]:
    def notes(raw: object) -> dict[str, str]:
        return {column: text(note) for column, note in _mapping(raw).items()}

    readers = {
        "caption": text,
        "layout": choice(LAYOUTS),
        "columns": lambda raw: tuple(map(text, raw if isinstance(raw, list) else [raw])),
        "published": choice(_published()),
        "cf_digits": lambda raw: OPTIONS["digits"].read(raw)[0],
        "notes": notes,
    }
    keys = {plain_key(key): raw for key, raw in _mapping(section).items()}
    for key in keys.keys() - readers:
        raise InputError(f"unknown key {quoted(key)}; the keys are {', '.join(readers)}")
    return {key: readers[key](raw) for key, raw in keys.items()}


def _mapping(raw: object) -> dict[str, Any]:
    if not isinstance(raw, dict):
        raise InputError(f"{quoted(raw)} stands where a section belongs")
    return raw
