"""Pictures on matplotlib's Figure, which needs no screen and touches no global state."""

import os
from typing import TYPE_CHECKING

from breitcli.errors import InputError
from breitcli.numerics.exact import quoted
from breitcli.runs.files import replacing

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Without a date in it, the same picture gives the same bytes.
_METADATA: dict[str, dict[str, None]] = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}


def require_picture(path: str) -> str:
    """Return the picture format that the file's extension names."""
    if (extension := os.path.splitext(path)[1][1:].lower()) not in _METADATA:
        raise InputError(f"a picture's name must end in .png, .svg or .pdf, unlike {quoted(path)}")
    return extension


def new_figure(width: float, height: float) -> "Figure":
    """Return an empty figure of this size in inches."""
    from matplotlib.figure import Figure

    return Figure(figsize=(width, height), layout="constrained")


def save(figure: "Figure", path: str) -> None:
    """Write the figure, whole or not at all."""
    from matplotlib import rc_context

    extension = require_picture(path)
    for axes in figure.axes:
        axes.grid(alpha=0.25)
    with rc_context({"svg.hashsalt": "breit"}), replacing(path) as file:
        figure.savefig(file, format=extension, dpi=130, metadata=_METADATA[extension])
