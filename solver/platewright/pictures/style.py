"""The look that all figures share, whatever the user's own matplotlib settings."""

from __future__ import annotations

import io
import re
import warnings
from collections.abc import Callable
from typing import Any

import matplotlib
from matplotlib.figure import Figure

from platewright.pictures.marks import Inks
from platewright.pictures.typesetting import rasterised

INKS, RULE = Inks(), "#c9d1d9"
INK, QUIET, PLATE = INKS.text, INKS.faint, INKS.plate
SUPPORT, LOAD, REACTION, CAUTION = INKS.support, INKS.load, INKS.reaction, INKS.caution
BLUE = "#1f4e79"  # of the curves in graphs
MM = 1 / 25.4
TEXT_SIZE = 6.2

_SETTINGS: dict[Any, Any] = {
    "font.family": "DejaVu Sans",
    "font.size": TEXT_SIZE,
    "text.parse_math": False,
    "text.color": INK,
    "svg.fonttype": "none",
    "svg.hashsalt": "platewright",
    "axes.edgecolor": QUIET,
    "axes.labelcolor": QUIET,
    "axes.linewidth": 0.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": RULE,
    "grid.linewidth": 0.3,
    **{f"{axis}tick.{key}": value for axis in "xy" for key, value in {"color": QUIET, "major.size": 0}.items()},
}
_DEFAULTS: dict[Any, Any] = {key: value for key, value in matplotlib.rcParamsDefault.items() if key != "backend"}


def printable(text: str) -> str:
    """Control characters, which neither XML nor a font can hold, become a visible mark."""
    return re.sub("[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff\ufffe\uffff]", "\ufffd", text.replace("\t", " "))


def rendered(draw: Callable[[], Figure], form: str) -> bytes:
    """A figure as "svg", whose text stays text, or as "png"."""
    file = io.BytesIO()
    with matplotlib.rc_context(_DEFAULTS | _SETTINGS), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from|Matplotlib currently does not support")
        draw().savefig(file, format="svg", dpi=60, metadata=dict.fromkeys(["Creator", "Date", "Format", "Type"]))
    return rasterised([file.getvalue()])[0] if form == "png" else file.getvalue()
