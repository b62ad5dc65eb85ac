"""Reactions in plan: a diagram standing on each wall and edge, corner forces, and the force at each column."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.figure import Figure

from platewright.geometry import Array
from platewright.pictures.annotations import ORDINATE, corner_force, diagram, outward
from platewright.pictures.items import items_of
from platewright.pictures.marks import along
from platewright.pictures.selection import Subject, members, sides, singular_points
from platewright.pictures.sheet import AROUND
from platewright.pictures.style import CAUTION, LOAD, REACTION
from platewright.report.document import PAGE_WIDTH
from platewright.report.figures.plan import PlanSheet, is_crowded
from platewright.report.notation import UNBOUNDED, Notation, largest
from platewright.results.fields import Values
from platewright.results.solution import Solution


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
        zoned = np.any([one.singular for one in diagrams], axis=0)
        errors = None if diagrams[0].error is None else np.array([one.error for one in diagrams])
        if not zoned.all():
            yield Run(diagrams[0].points, np.where(zoned, np.nan, [one.value for one in diagrams]), errors)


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
    plan = PlanSheet(model, PAGE_WIDTH, 140 if is_crowded(model) else 70, (28, 15, 28, 15) if runs else (8, 5, 8, 5))
    plan.shade_plate()
    plan.draw_structure(singular_points(subject, "Q"), solution.zone_radius)
    plan.reserve(np.concatenate([along(ring, 1.5)[0] for ring in plan.body]), 0.2 + 0.2j)
    scale = max((np.nanmax(np.abs(run.values)) for run in runs), default=0.0)
    if scale > max((np.median(run.errors) for run in runs if run.errors is not None), default=0.0):
        _draw_runs(plan, runs, scale)
    plan.draw(corner_force(plan.spot(at)) for name in names for at in corner_forces(subject, name))
    totals = [source.reactions for source in sides(subject).values()]
    force_scale = largest((reaction for side in totals for reaction in side.values()), ["force"])
    for item in items_of(model, "supports"):
        if item.is_local or "shape" in item.numbers:  # any other has its diagram
            force = words.entry(totals[0][item.name], "force", "force", force_scale).text
            plan.label_item(item, f"{item.name}\n{force}", CAUTION if force == UNBOUNDED else REACTION)
    return plan.figure


def _draw_runs(plan: PlanSheet, runs: Sequence[Run], scale: float) -> None:
    peaks = []
    for run in runs:
        base = plan.on_paper(run.points)
        normal = outward(base, plan.covers, 0.5)
        closed = len(base) > 3 and abs(base[0] - base[-1]) < 1.1 * abs(base[0] - base[1])
        order = np.arange(len(base) + closed) % len(base)
        for bound in (run.values.max(axis=0), run.values.min(axis=0))[: len(run.values)]:
            plan.draw(diagram(base[order], normal[order], bound[order] / scale, "reaction", "load"))
        value, error, _, station = max(run.peak(1), run.peak(-1), key=lambda peak: abs(peak[0]))
        peaks.append((value, error, base[station], normal[station] * (np.sign(value) or 1)))
    for value, error, foot, way in sorted(peaks, key=lambda peak: -abs(peak[0]))[:40]:
        tip, colour = foot + way * abs(value) * ORDINATE / scale, REACTION if value >= 0 else LOAD
        plan.stroke([np.array([foot, tip])], colour, 0.7)
        text = Notation(plan.model).value(value, error, "force per length", scale)
        plan.label(tip, text, colour, gap=1.2, towards=[way, *AROUND])
