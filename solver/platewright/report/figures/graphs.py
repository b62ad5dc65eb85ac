"""Graphs with axes: the diagrams of a section or a beam, and the convergence."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import compress

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

from platewright.display.quantities import BEAM_FIELDS, Quantity, unit
from platewright.geometry import Array
from platewright.model import Model
from platewright.pictures.beams import beam_scale, readable
from platewright.pictures.selection import Subject, members, scale_of, side_of, sides
from platewright.pictures.style import BLUE, CAUTION, INK, LOAD, MM, QUIET, TEXT_SIZE
from platewright.report.document import PAGE_WIDTH, Readings
from platewright.report.notation import Notation
from platewright.results.envelope import Envelope
from platewright.results.fields import Values
from platewright.results.solution import Solution
from platewright.words import exact

_DIAGRAMS: tuple[tuple[str, str, Quantity, str], ...] = (  # its name, its title, its quantity, and a field of its kind
    ("w", "Deflection w", "deflection", "w"),
    ("Mn", "Moment across the cut Mn", "moment per length", "Mx"),
    ("Mt", "Moment along the cut Mt", "moment per length", "Mx"),
    ("Qn", "Shear across the cut Qn", "force per length", "Q"),
)
_ROUND = [1, 2, 5, 10]


def _bounds(subject: Subject, name: str) -> list[Values]:
    if isinstance(subject, Envelope):
        return [subject.max.section_values(name), subject.min.section_values(name)]
    return [subject.sections[name].values]


def _hidden(model: Model, subject: Subject, name: str, key: str) -> Array:
    """The stations at which a diagram is not to be read."""
    cuts = [result.sections[name] for result in members(subject)]
    averaged = model.sections[model.names("sections").index(name)].width
    unbounded = any(key in cut.values.singular for cut in cuts)
    return np.any([cut.zoned for cut in cuts], axis=0) & (unbounded or not (averaged or key == "w"))


def _plot(axes: Axes, distance: Array, bounds: Sequence[Values], key: str, factor: float, hidden: Array) -> None:
    for values, colour in zip(bounds, (BLUE, LOAD), strict=False):
        y = np.where(hidden, np.nan, values[key]) * factor
        axes.fill_between(distance, 0, y, color=colour, alpha=0.1, linewidth=0)
        if values.error:
            bar = values.error[key] * factor
            axes.fill_between(distance, y - bar, y + bar, color=colour, alpha=0.4, linewidth=0)
        axes.plot(distance, y, color=colour, linewidth=0.8)


def _shade(axes: Axes, distance: Array, where: Array, colour: str) -> None:
    if where.any():
        across = axes.get_xaxis_transform()
        axes.fill_between(distance, 0, 1, where=list(where), transform=across, color=colour, alpha=0.2, linewidth=0.5)


def _finish(axes: Axes, caption: str, least: float, downward: bool, ticks: int = 5) -> None:
    """It reaches `least` each way, so that round-off does not fill it."""
    axes.axhline(0, color=INK, linewidth=0.5)
    low, high = axes.get_ylim()
    limits = (min(low, -least), max(high, least))
    axes.set_ylim(limits[::-1] if downward else limits)
    axes.margins(x=0)
    axes.set_xlim(left=0)
    axes.yaxis.set_major_locator(MaxNLocator(ticks, steps=_ROUND))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: exact(value, 6)))
    axes.xaxis.set_major_locator(MaxNLocator(7, steps=_ROUND))
    axes.set_title(caption, loc="left", fontsize=TEXT_SIZE, y=1, pad=3)


def section_figure(model: Model, subject: Subject, name: str) -> Figure:
    """Deflections and moments are drawn positive downward, so that a moment lies on the side in tension."""
    distance, bounds = members(subject)[0].sections[name].distance, _bounds(subject, name)
    figure = Figure(figsize=(PAGE_WIDTH * MM, 66 * MM))
    panels = figure.subplots(2, 2, gridspec_kw={"left": 0.06, "right": 0.99, "top": 0.93, "bottom": 0.11})
    figure.subplots_adjust(hspace=0.5, wspace=0.15)
    for axes, (key, title, quantity, kin) in zip(panels.flat, _DIAGRAMS, strict=True):
        shown, unbounded, hidden = unit(model, quantity), key in bounds[0].singular, _hidden(model, subject, name, key)
        _plot(axes, distance, bounds, key, shown.factor, hidden)
        _shade(axes, distance, hidden, CAUTION)
        caption = f"{title}, {shown.label}" + " (unbounded at a singular point)" * unbounded
        _finish(axes, caption, 1e-3 * scale_of(subject, kin) * shown.factor, downward=key != "Qn")
    for axes in panels[-1]:
        axes.set_xlabel(f"distance along the cut, {unit(model, 'length').label}", labelpad=2)
    return figure


def section_readings(model: Model, subject: Subject, name: str, figure: Figure) -> Readings:
    words, distance = Notation(model), members(subject)[0].sections[name].distance
    along = np.array([f"{words.length(reached)} {words.label('length')} along the cut" for reached in distance])
    points, places, texts = [], [], []
    for values in _bounds(subject, name):
        for axes, (key, _, quantity, kin) in zip(figure.axes, _DIAGRAMS, strict=True):
            kept = np.isfinite(values[key]) & ~_hidden(model, subject, name, key)
            drawn = np.c_[distance, values[key] * unit(model, quantity).factor][kept]
            points += list(axes.transData.transform(drawn) @ [1, 1j] / figure.dpi / MM)
            places += list(along[kept])
            texts += list(np.array(words.series(values, key, key, quantity, scale_of(subject, kin)))[kept])
    return Readings(np.array(points), places, texts, 8)


def _beam_keys(model: Model) -> tuple[str, ...]:
    return "M", "V", "T", "N" if model.stretches else "w"


def beam_figure(model: Model, subject: Subject, name: str) -> Figure:
    """M and w are drawn positive downward."""
    bounds = [side.beams[name] for side in sides(subject).values()]
    beam, figure = bounds[0], Figure(figsize=(PAGE_WIDTH * MM, 52 * MM))
    panels = figure.subplots(2, 2, sharex=True, gridspec_kw={"left": 0.06, "right": 0.99, "top": 0.92, "bottom": 0.085})
    figure.subplots_adjust(hspace=0.36, wspace=0.15)
    for axes, key in zip(panels.flat, _beam_keys(model), strict=True):
        shown, hidden = unit(model, BEAM_FIELDS[key].quantity), np.isnan(readable(beam, key))
        _plot(axes, beam.distance, [it.values for it in bounds], key, shown.factor, hidden)
        _shade(axes, beam.distance, beam.in_column, QUIET)
        _shade(axes, beam.distance, hidden & beam.zoned & ~beam.in_column, CAUTION)
        least = 1e-2 * beam_scale(side_of(subject, "").beams, key) * shown.factor
        _finish(axes, f"{BEAM_FIELDS[key].description} {key}, {shown.label}", least, key in ("M", "w"), ticks=4)
        axes.set_xlim(0, beam.length)
    return figure


def beam_readings(model: Model, subject: Subject, name: str, figure: Figure) -> Readings:
    words = Notation(model)
    points, places, texts = list[complex](), list[str](), list[str]()
    for side in sides(subject).values():
        beam = side.beams[name]
        along = np.array(
            [f"{words.length(reached)} {words.label('length')} along the beam" for reached in beam.distance]
        )
        for axes, key in zip(figure.axes, _beam_keys(model), strict=True):
            quantity, kept = BEAM_FIELDS[key].quantity, np.isfinite(readable(beam, key))
            drawn = np.c_[beam.distance, beam.values[key] * unit(model, quantity).factor][kept]
            points += list(axes.transData.transform(drawn) @ [1, 1j] / figure.dpi / MM)
            places += list(along[kept])
            texts += compress(words.series(beam.values, key, key, quantity, beam_scale(side.beams, key)), kept)
    return Readings(np.array(points), places, texts, 8)


def convergence_figure(solution: Solution, width: float) -> Figure:
    steps = [(k, 100 * max(r.accuracy, 1e-6)) for k, r in enumerate(solution.convergence, start=1) if r.accuracy]
    asked = 100 * solution.model.analysis.accuracy
    figure = Figure(figsize=(width * MM, 55 * MM))
    axes = figure.add_axes((0.15, 0.15, 0.83, 0.82), yscale="log", xlabel="solve", ylabel="widest error bar, %")
    shares = [asked, *(share for _, share in steps)]
    axes.set_ylim(10 ** np.floor(np.log10(min(shares)) - 0.05), 10 ** np.ceil(np.log10(max(shares)) + 0.05))
    axes.plot(*np.transpose(steps), "o-", color=BLUE, linewidth=0.9, markersize=3)
    axes.axhline(asked, color=LOAD, linewidth=0.7, linestyle="--", label="asked for")
    axes.legend(frameon=False, loc="best")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.yaxis.set_major_locator(LogLocator())
    axes.yaxis.set_minor_locator(NullLocator())
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: exact(value)))
    return figure
