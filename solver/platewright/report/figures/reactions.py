"""Reactions in plan: a diagram standing on each wall and edge, corner forces, and the force at each column."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.figure import Figure

from platewright.geometry import Array
from platewright.model import EdgeSupport, LineSupport
from platewright.pictures.selection import Subject, members, sides, singular_points
from platewright.pictures.sheet import AROUND, CIRCLE
from platewright.pictures.style import LOAD, SINGULAR, SUPPORT
from platewright.report.document import PAGE_WIDTH
from platewright.report.figures.plan import Plan, along, is_crowded
from platewright.report.figures.supports import label_support, sketch_supports
from platewright.report.figures.zones import draw_zones
from platewright.report.notation import UNBOUNDED, Notation, largest
from platewright.results.fields import Values
from platewright.results.solution import Solution

_TALLEST_ORDINATE = 11.0


@dataclass(frozen=True, eq=False)
class Run:
    """The reaction per length along one edge or wall. The arrays are (results, stations), and NaN in the zones."""

    points: Array
    values: Array
    errors: Array | None

    def peak(self, sign: int) -> tuple[float, float | None, int, int]:
        """The outermost value, its error, its result and its station."""
        signed = np.nan_to_num(sign * self.values, nan=-np.inf)
        result, station = np.unravel_index(signed.argmax(), signed.shape)
        error = None if self.errors is None else float((signed + self.errors)[:, station].max() - signed.max())
        return float(self.values[result, station]), error, int(result), int(station)


def runs_of(subject: Subject, support: str) -> Iterator[Run]:
    for diagrams in zip(*(result.reactions[support].diagrams for result in members(subject)), strict=True):
        zoned = np.any([diagram.singular for diagram in diagrams], axis=0)
        errors = None if diagrams[0].error is None else np.array([diagram.error for diagram in diagrams])
        if not zoned.all():
            yield Run(diagrams[0].points, np.where(zoned, np.nan, [diagram.value for diagram in diagrams]), errors)


def corner_forces(subject: Subject, support: str) -> dict[tuple[float, float], list[tuple[str, Values]]]:
    """At each corner of a support, the force in each result that has one there."""
    found: dict[tuple[float, float], list[tuple[str, Values]]] = {}
    for result in members(subject):
        for corner in result.reactions[support].corners:
            error = None if corner.error is None else {"force": corner.error}
            force = Values({"force": corner.force}, error, ("force",) * corner.singular)
            found.setdefault(corner.at, []).append((result.name, force))
    return found


def reactions_figure(solution: Solution, subject: Subject) -> Figure:
    model = solution.model
    words, names = Notation(model), model.names("supports")
    runs = [run for name in names for run in runs_of(subject, name)]
    plan = Plan(model, PAGE_WIDTH, 140 if is_crowded(model) else 70, (28, 15, 28, 15) if runs else (8, 5, 8, 5))
    plan.shade_plate()
    plan.outline_plate(0.5)
    sketch_supports(plan)
    plan.reserve(np.concatenate([along(ring, 1.5)[0] for ring in plan.body]), 0.2 + 0.2j)
    scale = max((np.nanmax(np.abs(run.values)) for run in runs), default=0.0)
    if scale > max((np.median(run.errors) for run in runs if run.errors is not None), default=0.0):
        _draw_runs(plan, runs, scale)
    draw_zones(plan, singular_points(subject, "Q"), solution.zone_radius)
    for at in {at for name in names for at in corner_forces(subject, name)}:
        plan.fill([plan.spot(at) + 0.8 * CIRCLE], "white", edgecolor=LOAD, linewidth=0.9)
    totals = [source.reactions for source in sides(subject).values()]
    force_scale = largest((reaction for side in totals for reaction in side.values()), ["force"])
    for name, support in zip(names, model.supports, strict=True):
        if not isinstance(support, EdgeSupport | LineSupport):
            force = words.entry(totals[0][name], "force", "force", force_scale).text
            label_support(plan, support, f"{name}\n{force}", SINGULAR if force == UNBOUNDED else SUPPORT)
    return plan.figure


def _draw_runs(plan: Plan, runs: Sequence[Run], scale: float) -> None:
    peaks = []
    for run in runs:
        base = plan.on_paper(run.points)
        normal = -1j * np.exp(1j * np.angle(np.gradient(base))) if len(base) > 1 else np.array([1j])
        if plan.covers(base + 0.5 * normal).mean() > plan.covers(base - 0.5 * normal).mean():
            normal = -normal
        closed = len(base) > 3 and abs(base[0] - base[-1]) < 1.1 * abs(base[0] - base[1])
        order = np.arange(len(base) + closed) % len(base)
        for bound in (run.values.max(axis=0), run.values.min(axis=0))[: len(run.values)]:
            _draw_diagram(plan, base[order], normal[order] * _TALLEST_ORDINATE / scale, bound[order])
        value, error, _, station = max(run.peak(1), run.peak(-1), key=lambda peak: abs(peak[0]))
        peaks.append((value, error, base[station], normal[station] * (np.sign(value) or 1)))
    for value, error, foot, way in sorted(peaks, key=lambda peak: -abs(peak[0]))[:40]:
        tip, colour = foot + way * abs(value) * _TALLEST_ORDINATE / scale, SUPPORT if value >= 0 else LOAD
        plan.stroke([np.array([foot, tip])], colour, 0.7)
        text = Notation(plan.model).value(value, error, "force per length", scale)
        plan.label(tip, text, colour, gap=1.2, towards=[way, *AROUND])


def _draw_diagram(plan: Plan, base: Array, ordinate: Array, values: Array) -> None:
    known = np.isfinite(values)
    parts = [part for part in np.split(np.arange(len(base)), np.flatnonzero(np.diff(known)) + 1) if known[part[0]]]
    for colour, share in ((SUPPORT, np.maximum(values, 0)), (LOAD, np.minimum(values, 0))):
        tips = base + ordinate * share
        plan.fill([np.r_[base[part], tips[part][::-1]] for part in parts], (colour, 0.22))
    plan.stroke([(base + ordinate * values)[part] for part in parts], SUPPORT, 0.5)
