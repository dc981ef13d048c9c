"""Tables and expansions as LaTeX. Tables need no package; expansions need amsmath."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import groupby

from breitcli.report.table import NUMBER, USER_TEXT, Table
from breitcli.runs.base import Row

_ESCAPES = {
    **{character: "\\" + character for character in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "ℓ": r"$\ell$",
    "\N{MINUS SIGN}": "$-$",
    **{digit: f"$_{value}$" for value, digit in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    **{digit: f"$^{value}$" for value, digit in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
    **{
        letter: "$\\" + unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda") + "$"
        for letter in "αβγδεζηθικλμνξπρστυφχψω"
    },
}
_HEADINGS = {
    **{name: f"${name}$" for name in ("n", "s", "j", "z", "y", "r", "g", "F", "K", "G")},
    **{name: f"$\\{name}$" for name in ("alpha", "beta", "gamma", "delta", "epsilon", "sigma", "theta")},
    "l": r"$\ell$",
    "Gt": r"$\tilde G$",
    "z_cf": "$z$ (fraction)",
    "scott": "energy (Scott et al.)",
    "tursunov": "energy (Tursunov et al.)",
    "yamaguchi": "$z$ (Yamaguchi et al.)",
    "paper_digits": "paper's digits",
    "paper_digits_cf": "paper's digits",
    "none": "direct",
    "rho": r"$\rho$",
    "osada": r"Osada's $\rho$",
    "iterated-rho": r"iterated $\rho$",
    "iterated-theta": r"iterated $\theta$",
}


def escape(text: str) -> str:
    """Return LaTeX that prints `text` as it is."""
    escaped = "".join(_ESCAPES.get(c, c if c.isprintable() else " ") for c in text)
    return "{}" + escaped if escaped.lstrip().startswith(("[", "*")) else escaped  # else \\ would take them


def number(text: str) -> str:
    """Return a number as it stands in a formula.

    >>> print(number("-1.25e-07"))
    -1.25\\times10^{-7}
    """
    mantissa, _, exponent = text.replace(" ", r"\,").partition("e")
    return mantissa + (rf"\times10^{{{int(exponent)}}}" if int(exponent or 0) else "")


def as_latex(table: Table) -> Iterator[str]:
    """Yield a tabular of the columns that are not empty, or the formulas of an expansion."""
    if table.columns[:2] == ("power", "log_power"):
        yield from _expansions(table)
        return
    shown = list(table.survey())
    if table.caption:
        yield f"\\noindent {escape(table.caption)}\\par\\medskip\n\\noindent\n"
    yield f"\\begin{{tabular}}{{{'l' * len(shown)}}}\n\\hline\n"
    yield " & ".join(_HEADINGS.get(column) or escape(column.replace("_", " ")) for column in shown)
    yield " \\\\\n\\hline\n"
    for row in table.rows:
        yield " & ".join(_cell(table, row, column) for column in shown) + " \\\\\n"
    yield "\\hline\n\\end{tabular}\n"
    for note in table.notes:
        yield f"\\par\\smallskip\\noindent {escape(note)}\n"


def _cell(table: Table, row: Row, column: str) -> str:
    """Return a cell; a key `COLUMN_latex` in the row overrides it."""
    text = table.text(row, column)
    if typeset := row.get(f"{column}_latex"):
        return f"${typeset}$"
    if column == "term":
        return f"${term_symbol(text)}$" if text else ""
    if column not in USER_TEXT and NUMBER.fullmatch(text.replace(" ", "")):
        return f"${number(text)}$"
    return escape(text)


def term_symbol(symbol: str) -> str:
    """Return a term symbol as it stands in a formula."""
    return re.sub(r"\^(\d)(.*)_(.*)", r"\\,{}^{\1}\\mathrm{\2}_{\3}", symbol)


def _expansions(table: Table) -> Iterator[str]:
    for (symbol, label), group in groupby(table.rows, key=lambda row: (row["term"], row.get("label"))):
        rows = list(group)
        if label:
            yield f"\\noindent {escape(str(label))}\n"
        for column, name in (("z", "z"), ("energy", r"\frac{E}{2m}")):
            terms = " \\\\\n  &\\quad ".join(
                _summand(table, row, column) for row in rows if row[column] != "0"
            )
            yield f"\\begin{{align*}}\n{name}({term_symbol(str(symbol))}) &= "
            yield terms.removeprefix("+ ") + " + \\dots\n"
            yield "\\end{align*}\n"


def _summand(table: Table, row: Row, column: str) -> str:
    coefficient = str(row.get(f"{column}_latex") or number(table.text(row, column)))
    if re.search(r"[+-]", re.sub(r"\{[^{}]*\}", "", coefficient[1:])):
        coefficient = rf"\left({coefficient}\right)"
    factors = [coefficient.removeprefix("-").strip()]
    if power := row["power"]:
        factors.append(rf"\alpha^{{{power}}}")
    if log_power := row["log_power"]:
        factors.append(r"\ln\alpha" if log_power == 1 else rf"\ln^{{{log_power}}}\alpha")
    return ("- " if coefficient.startswith("-") else "+ ") + r"\,".join(factors)
