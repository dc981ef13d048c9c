"""`breit figure`: one of the paper's figures."""

import click

from breitcli.errors import InputError
from breitcli.paper.figures import FIGURES
from breitcli.report.canvas import require_picture, save
from breitcli.runs.files import require_writable
from breitcli.runs.values import choice


@click.command()
@click.argument("name", required=False)
@click.option("--output", "-o", metavar="FILE", help="PNG, SVG or PDF. Default: NAME.png.")
@click.option("--list", "listing", is_flag=True, help="List the figures.")
def figure(name: str | None, output: str | None, listing: bool) -> None:
    """One of the paper's figures."""
    if listing:
        click.echo("\n".join(f"{name:18}{drawing.caption}" for name, drawing in FIGURES.items()))
        return
    if name is None:
        raise InputError(f"give the name of a figure: {', '.join(FIGURES)}")
    name = choice(FIGURES)(name)
    path = output or f"{name}.png"
    require_picture(path)
    require_writable(path)
    save(FIGURES[name].draw(), path)
    if output is None:
        click.echo(f"wrote {path}", err=True)
