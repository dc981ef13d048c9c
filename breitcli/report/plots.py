"""What --plot draws: a wave function, or a sweep. Doubles are used here, for the picture alone."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

from gmpy2 import mpq

from breitcli.errors import InputError
from breitcli.numerics.exact import read_number
from breitcli.report.canvas import new_figure, save
from breitcli.report.latex import term_symbol
from breitcli.runs.base import Row
from breitcli.runs.plan import Plan
from breitcli.runs.wavefunc import WavefuncRun

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_CURVE_POINTS = 400
_CURVE_DIGITS = 4
# What a sweep may run over, in the order of preference among equals.
_ABSCISSAS = (
    "alpha",
    "mass_ratio",
    "y",
    "size",
    "n",
    "l",
    "epsilon",
    "beta",
    "gamma",
    "delta",
    "nodes",
    "terms",
)
_MAX_LEGEND = 16


def require_plottable(plan: Plan) -> None:
    """Refuse, before the work, a plan that gives no picture."""
    run = next(iter(plan)).run
    if plan.count == 1 and isinstance(run, WavefuncRun) and not run.coefficients:
        return
    if {sweep.kind.command for sweep in plan.sweeps} & {"wavefunc", "series"} or plan.count == 1:
        raise InputError("--plot draws the components of one state, or a sweep of levels or values")


def plot(plan: Plan, rows: Iterable[Row], path: str) -> None:
    """Draw the plan's results."""
    run = next(iter(plan)).run
    save(wave_figure(run) if isinstance(run, WavefuncRun) else sweep_figure(list(rows)), path)


def wave_figure(run: WavefuncRun) -> "Figure":
    """Return r times each component: on a linear panel, scaled to be seen, and on a logarithmic one."""
    figure = new_figure(10, 4.2)
    linear, logarithmic = figure.subplots(1, 2)
    coarse = replace(run, r=None, r_min=None, digits=_CURVE_DIGITS, precision=None, points=_CURVE_POINTS)
    radii, curves = _curves(replace(coarse, grid="linear"))
    peaks = {
        name: max(abs(value) for value in curve if not math.isnan(value)) for name, curve in curves.items()
    }
    for name, curve in curves.items():
        decades = int(math.log10(max(peaks.values()) / peaks[name]))
        factor = rf"$10^{{{decades}}}\,$" if decades else ""
        scaled = [value * 10.0**decades for value in curve]
        linear.plot(radii, scaled, _stroke(name), label=factor + _component(name))
    radii, curves = _curves(replace(coarse, grid="log"))
    for name, curve in curves.items():
        logarithmic.loglog(radii, [abs(value) for value in curve], _stroke(name), label=_component(name))
    logarithmic.set_ylim(bottom=max(logarithmic.get_ylim()[0], min(peaks.values()) * 1e-6))
    for axes, label in ((linear, "scaled component"), (logarithmic, "absolute value")):
        axes.set(xlabel=r"$r$ in units of $1/(\alpha\,m_\mathrm{reduced})$", ylabel=label)
        axes.legend(fontsize="small", ncols=1 + len(curves) // 5)
    inputs = run.input_cells()
    figure.suptitle(rf"${term_symbol(run.state.term)}$,  $\alpha$ = {inputs['alpha']}")
    return figure


def _curves(run: WavefuncRun) -> tuple[list[float], dict[str, list[float]]]:
    exact = run.radii()
    radii = [float(r) for r in exact]
    columns = zip(run.names, zip(*run.components(exact), strict=True), strict=True)
    return radii, {
        name: [
            math.nan if value is None else r * float(value) for r, value in zip(radii, values, strict=True)
        ]
        for name, values in columns
        if any(value and float(value) for value in values)
    }


def _stroke(name: str) -> str:
    """Dash ψ₋₊, which for equal masses can lie on ψ₊₋."""
    return "--" if name.startswith("mp") else "-"


def _component(name: str) -> str:
    if match := re.fullmatch(r"([pm]{2})_(\d)(.+?)(\d+)", name):
        block = match[1].replace("p", "+").replace("m", "-")
        return rf"$r\psi_{{{block}}}({term_symbol(f'^{match[2]}{match[3]}_{match[4]}')})$"
    return r"$r\tilde G$" if name == "Gt" else f"$r{name}$"


def sweep_figure(rows: list[Row]) -> "Figure":
    """Return the results against the input that takes the most values, with a curve for each of the rest."""
    counts = {name: len({row.get(name) for row in rows} - {None}) for name in _ABSCISSAS}
    if "value" in rows[0]:
        counts = {"z": len({row["z"] for row in rows})} | counts
    abscissa = max(counts, key=lambda name: counts[name])
    own = ("l", "s", "j") if abscissa == "n" else ("n", "s") if abscissa == "l" else ("term",)
    others = [name for name in counts if name not in (abscissa, "n", "l")]
    keys = [name for name in ("label", "command", *own, *others) if len({row.get(name) for row in rows}) > 1]
    curves: dict[str, list[tuple[mpq, mpq]]] = defaultdict(list)
    ordinates = set()
    for row in rows:
        if row.get(abscissa) is not None:
            ordinate, value = _ordinate(row)
            ordinates.add(ordinate)
            curves[_legend(row, keys)].append((read_number(row[abscissa]), value))
    figure = new_figure(8, 4.8)
    axes = figure.subplots()
    axes.set(xlabel=abscissa, ylabel=", ".join(sorted(ordinates)))
    _draw_curves(axes, curves)
    return figure


def _ordinate(row: Row) -> tuple[str, mpq]:
    """Return what is drawn of a row. z itself would look like n."""
    for name in ("value", "sigma"):
        if name in row:
            return name, read_number(row[name])
    return "z − n", read_number(row["z"]) - read_number(row["n"])


def _legend(row: Row, keys: list[str]) -> str:
    parts = []
    for key in keys:
        if key == "term" and key in row:
            parts.append(f"${term_symbol(str(row[key]))}$")
        elif (cell := row.get(key)) is not None:
            parts.append(str(cell).replace("$", r"\$") if key in ("label", "command") else f"{key} = {cell}")
    return ", ".join(parts)


def _draw_curves(axes: "Axes", curves: dict[str, list[tuple[mpq, mpq]]]) -> None:
    lines = []
    for points in curves.values():
        xs, ys = ([float(value) for value in values] for values in zip(*sorted(points), strict=True))
        lines += axes.plot(xs, ys, marker="o" if len(xs) < 40 else "", markersize=3)
    abscissas = sorted({x for points in curves.values() for x, _ in points})
    if abscissas and abscissas[0] > 0 and abscissas[-1] > 5 * abscissas[len(abscissas) // 2]:
        axes.set_xscale("log")
    if 1 < len(curves) <= _MAX_LEGEND:
        axes.legend(lines, [f" {name}" for name in curves], fontsize="small")  # a leading _ would hide a name
