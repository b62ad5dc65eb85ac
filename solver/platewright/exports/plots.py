"""Models and results on matplotlib axes, in the model's coordinates, and as PNG and SVG files."""

from __future__ import annotations

import io
import warnings
from collections.abc import Iterable
from typing import Any

import matplotlib
import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from platewright.display.quantities import FIELDS, number, unit, with_error
from platewright.exports.linework import lines_of
from platewright.exports.relief import Relief
from platewright.exports.request import Request, Series
from platewright.geometry import Array, rings_of
from platewright.model import Column, EdgeSupport, Foundation, Model, PointSupport
from platewright.model.errors import refusal
from platewright.pictures.selection import Subject, marked_ends, members, scale_of, sides
from platewright.pictures.style import INK, LOAD, PLATE, QUIET, REQUEST, SINGULAR, SUPPORT, printable
from platewright.pictures.typesetting import font_notices, foreign_letters, rasterised
from platewright.words import shortened

MAX_PANELS = 12
MAX_LABELS = 60


def plot_model(model: Model, ax: Axes | None = None) -> Axes:
    ax = ax or _new_axes()
    holes = shapely.union_all([shapely.Polygon(opening.shape.outline()) for opening in model.openings])
    ax.add_patch(_patch(shapely.Polygon(model.plate.shape.outline()).difference(holes), color=PLATE, zorder=0))
    _draw_structure(ax, model, SUPPORT)
    for parts, colour, style in (
        (model.loads, LOAD, ":"),
        (model.sections, REQUEST, "-."),
        (model.probes, REQUEST, ""),
    ):
        for part in parts:
            _draw(ax, lines_of(model, part), colour, "v" if colour == LOAD else "+", linestyle=style, linewidth=1)
    named = [
        (name, lines[0], colour)
        for group, colour in (("supports", SUPPORT), ("openings", INK), ("probes", REQUEST), ("sections", REQUEST))
        for name, part in zip(model.names(group), getattr(model, group), strict=True)  # type: ignore[arg-type]
        if (lines := lines_of(model, part))
    ]
    for name, line, colour in named if len(named) <= MAX_LABELS else ():
        at = line[line.sum(axis=1).argmax()] if len(line) > 2 else 0.7 * line[0] + 0.3 * line[-1]
        text: dict[str, Any] = {"color": colour, "fontsize": 8, "parse_math": False, "textcoords": "offset points"}
        ax.annotate(printable(shortened(name, 30)), at, (4, 3), **text)
    ax.set_title(printable(shortened(model.title, 70)), parse_math=False)
    return ax


def plot_result(subject: Subject, field: str, side: str = "", ax: Axes | None = None) -> Axes:
    known = members(subject)[0].fields
    if field not in known:
        raise ValueError(f'there is no field "{field}"; use one of {", ".join(known)}')
    if side not in sides(subject):
        raise ValueError(f'an envelope has no side "{side}"; use "max" or "min"')
    ax, series = ax or _new_axes(), Series(subject, side)
    relief, model = Relief.of(series, field), members(subject)[0]._site.model
    levels, colours = relief.bands.levels, relief.bands.colours
    plate = ax.add_patch(_patch(relief.area, facecolor=colours[0], linewidth=0, zorder=0))
    if levels[-1] > levels[0]:
        hair = 1e-4 * np.diff(levels).min()
        heights = np.clip(relief.heights, levels[0] + hair, levels[-1] - hair)
        filled = ax.contourf(relief.x, relief.y, heights, levels, colors=colours)
        filled.set(clip_path=plate, edgecolor=(INK, 0.3), linewidth=0.3)
        filled.sticky_edges.x[:], filled.sticky_edges.y[:] = [], []
        scale = ScalarMappable(BoundaryNorm(levels, len(colours)), ListedColormap(colours))
        label = f"{FIELDS[field].symbol} [{relief.unit.label}]"
        ax.figure.colorbar(scale, ax.inset_axes((1.03, 0, 0.03, 1)), ticks=levels, format="%g", label=label)
    _draw_structure(ax, model, INK)
    ax.plot(*relief.singular.T, "x", color=SINGULAR, markersize=6, zorder=5)
    ends = []
    for end in marked_ends(field, side):
        it, factor = getattr(subject.extremes[field], end), relief.unit.factor
        ax.plot(*it.finite_at, "^" if end == "max" else "v", color="white", markeredgecolor=INK, zorder=6)
        text = with_error(it.value * factor, it.error and it.error * factor, scale_of(subject, field) * factor)
        ends.append(f"{end} {'unbounded at ×, elsewhere ' * it.singular}{text} {relief.unit.label}")
    heading = f"{shortened(series.name, 40)}: {FIELDS[field].description}"
    heading += f", {number(levels[0])} everywhere" * bool(levels[-1] == levels[0])
    note = ("\n" if "unbounded" in "".join(ends) else ",  ").join(ends)
    ax.set_title("\n".join([printable(heading), note]), parse_math=False, fontsize=10)
    return ax


def _new_axes() -> Axes:
    from matplotlib import pyplot

    return pyplot.subplots(layout="constrained")[1]


def _patch(area: shapely.Geometry, **style: Any) -> PathPatch:
    return PathPatch(Path.make_compound_path(*(Path(ring, closed=True) for ring in rings_of(area))), **style)


def _draw(ax: Axes, lines: Iterable[Array], colour: str, marker: str = "", **style: Any) -> None:
    for line in lines:
        ax.plot(*line.T, color=colour, marker=marker if len(line) == 1 else "", **style)


def _draw_structure(ax: Axes, model: Model, colour: str) -> None:
    _draw(ax, [model.plate.shape.outline(), *(it.shape.outline() for it in model.openings)], INK, linewidth=1)
    _draw(ax, (region.shape.outline() for region in model.regions), QUIET, linewidth=0.8, linestyle="--")
    for support in model.supports:
        lines = lines_of(model, support)
        if isinstance(support, Column | Foundation | PointSupport):
            _draw(ax, lines, colour, "o", linewidth=1.2, linestyle=":" if isinstance(support, Foundation) else "-")
        else:
            fix = support.fix if isinstance(support, EdgeSupport) else "simple"
            _draw(
                ax,
                lines,
                colour,
                linewidth=4 if fix == "clamped" else 2.2,
                linestyle="-." if fix == "symmetry" else "-",
            )
    length = unit(model, "length").label
    width, height = np.ptp(model.plate.shape.outline(), axis=0)
    ax.set(xlabel=f"x [{length}]", ylabel=f"y [{length}]")
    ax.set_aspect(float(np.clip(height / width, 1 / 5, 5) * width / height))  # a long strip is stretched across
    ax.ticklabel_format(useOffset=False, style="plain")
    ax.locator_params(nbins=5 if np.abs(model.plate.shape.outline()).max() > 1e4 else 8)
    ax.margins(0.03)


def written(request: Request) -> bytes:
    panels = [] if request.model_alone else [(s, name) for s in request.series for name in request.field_names]
    if len(panels) > MAX_PANELS:
        raise refusal((), f"that makes {len(panels)} plots, and a picture holds {MAX_PANELS}; choose fewer")
    columns = 1 if len(panels) < 2 else 2 if len(panels) < 7 else 3
    rows = max(1, -(-len(panels) // columns))
    width, height = np.ptp(request.model.plate.shape.outline(), axis=0)
    size = 5.6 * np.clip([width, height] / np.maximum(width, height), 0.2, 1)
    size = np.maximum(size + np.array([2, 1.4]), [5.5, 0]) * [columns, rows]
    settings: Any = {key: value for key, value in matplotlib.rcParamsDefault.items() if key != "backend"}
    file, dpi = io.BytesIO(), 200 if columns == 1 else 140
    typeset = request.form == "png" and bool(foreign_letters(request.model))
    with matplotlib.rc_context(settings | {"svg.fonttype": "none", "font.size": 9}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from|Matplotlib currently does not support")
        figure = Figure(figsize=tuple(size), layout="constrained")
        for k, (series, name) in enumerate(panels, start=1):
            plot_result(series.subject, name, series.side, figure.add_subplot(rows, columns, k))
        if not panels:
            plot_model(request.model, figure.add_subplot())
        figure.savefig(file, format="svg" if typeset else request.form, dpi=dpi, bbox_inches="tight")
    if not typeset:
        return file.getvalue()
    request.notices += font_notices(request.model)
    return rasterised([file.getvalue()], dpi)[0]
