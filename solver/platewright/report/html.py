"""A report as one web page that needs no other file and no network, with the values under the pointer."""

from __future__ import annotations

import base64
import gzip
import hashlib
import json
import re

import jinja2
import numpy as np
from matplotlib.figure import Figure

from platewright.pictures.style import printable, rendered
from platewright.report.document import Document, Picture, Readings, layout


def written(document: Document) -> bytes:
    script = layout("page.js")
    engine = jinja2.Environment(autoescape=True, trim_blocks=True, undefined=jinja2.StrictUndefined)
    page = engine.from_string(layout("page.html")).render(
        report=document,
        logo=document.head.logo and _base64(document.head.logo),
        style=layout("page.css"),
        script=script,
        script_hash=_base64(hashlib.sha256(script.encode()).digest()),
        kind=lambda block: type(block).__name__,
        drawn=_drawn,
    )
    return printable(page).lstrip().encode()


def _base64(content: bytes) -> str:
    return base64.b64encode(content).decode("ascii")


def _drawn(picture: Picture) -> tuple[str, str]:
    """A figure as an element of the page, and its readings."""
    figures: list[Figure] = []

    def draw() -> Figure:
        figures.append(picture.draw())
        return figures[0]

    svg = rendered(draw, "svg").decode()
    svg = re.sub(r'<g id="[^"]*"', "<g", svg[svg.index("<svg") :])  # each figure gives its groups the same names
    return svg, _packed(picture.read(figures[0])) if picture.read else ""


def _packed(readings: Readings) -> str:
    x, y = np.rint([10 * readings.points.real, 10 * readings.points.imag]).astype(int).tolist()
    table = {"x": x, "y": y, "places": readings.places, "values": readings.values, "reach": 10 * readings.reach}
    return _base64(gzip.compress(json.dumps(table, separators=(",", ":")).encode(), 6, mtime=0))
