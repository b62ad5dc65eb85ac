"""Dimension lines, and rulers of coordinates."""

from __future__ import annotations

import numpy as np

from platewright.display.colours import round_step
from platewright.geometry import Array, pairs
from platewright.model import Circle, Model
from platewright.pictures.items import items_of
from platewright.pictures.marks import centre
from platewright.pictures.sheet import text_width
from platewright.pictures.style import INK, QUIET
from platewright.report.figures.plan import PlanSheet
from platewright.words import exact

_MOST_CORNERS_FIRST = 16
"""An outline with more corners would crowd out the grid of the columns."""


def _landmarks(model: Model) -> Array:
    """(points, 2) what a drawing is set out by, the more important first."""
    shapes = [model.plate.shape, *(part.shape for part in model.openings), *(part.shape for part in model.regions)]
    corners = [[s.center] if isinstance(s, Circle) else [edge[0] for edge in s.edges()] for s in shapes]
    held: list[Array] = []
    for item in items_of(model, "supports"):
        if item.is_local:
            held += list(pairs(np.array([centre(item.points)])))
        held += [np.array(point[:2]) for point in item.numbers.get("points", ())]
    first = [*held, *corners[0]] if len(corners[0]) > _MOST_CORNERS_FIRST else [*corners[0], *held]
    return np.array([*first, *(point for points in corners[1:] for point in points)])


def _length(plan: PlanSheet, value: float) -> str:
    return exact(round(value, 4 - int(np.log10((plan.high - plan.low).max()) // 1)))


def _stations(plan: PlanSheet, axis: int, marks: Array) -> list[float]:
    """The plate's ends, and each mark that leaves room for the figures on both sides of it."""
    kept = [plan.low[axis], plan.high[axis]]
    for mark in dict.fromkeys(marks[(marks > kept[0]) & (marks < kept[1])]):
        k = int(np.searchsorted(kept, mark))
        if all(
            gap * plan.scale[axis] > text_width(_length(plan, gap)) + 3 for gap in (mark - kept[k - 1], kept[k] - mark)
        ):
            kept.insert(k, mark)
    return kept


def draw_dimensions(plan: PlanSheet) -> None:
    """A chain and an overall dimension, below the plate and to its left."""
    marks, round_plate = _landmarks(plan.model), isinstance(plan.model.plate.shape, Circle)
    for axis, (ahead, out) in enumerate([(1 + 0j, -1j), (1j, -1 + 0j)]):
        chain = _stations(plan, axis, marks[1 if round_plate else 0 :, axis])
        for row, stations in enumerate([chain, [chain[0], chain[-1]]] if chain[2:] else [chain]):
            z = plan.corner + ahead * (np.array(stations) - chain[0]) * plan.scale[axis] + out * (9 + 5.5 * row)
            plan.stroke([z[[0, -1]] + ahead * np.array([-1, 1]), *(z[:, None] + out * np.array([1, -5]))], QUIET, 0.3)
            plan.stroke(z[:, None] + np.array([-0.6 - 0.6j, 0.6 + 0.6j]), INK, 0.7)
            for middle, gap in zip((z[1:] + z[:-1]) / 2, np.diff(stations), strict=True):
                text = ("⌀ " if round_plate and len(stations) == 2 else "") + _length(plan, gap)
                plan.text(middle + 1.5j * ahead, text, rotation=90 * axis, rotation_mode="anchor")
    plan.reserve(np.array([plan.corner - 7.5j]), 500 + 1.5j)
    plan.reserve(np.array([plan.corner - 7.5]), 1.5 + 500j)


def draw_rulers(plan: PlanSheet) -> None:
    """Round coordinates below the plate and to its left."""
    for axis, (ahead, out) in enumerate([(1 + 0j, -1j), (1j, -1 + 0j)]):
        low, high, scale = plan.low[axis], plan.high[axis], plan.scale[axis]
        step = round_step((text_width(exact(max(abs(low), abs(high)) // 1)) + 8) / scale, (1, 2, 5, 10))
        values = step * np.arange(np.ceil(low / step - 1e-6), np.floor(high / step + 1e-6) + 1)
        values = values if values.size else np.array([low])
        z = plan.corner + ahead * (values - low) * scale + 1.2 * out
        plan.stroke(z[:, None] + out * np.array([0, 0.8]), QUIET, 0.4)
        for point, value in zip(z, values, strict=True):
            text = exact(round(value, 6 - int(np.log10(high - low) // 1)))
            plan.text(point + 2.3 * out, text, QUIET, rotation=90 * axis, rotation_mode="anchor", fontsize=5.5)
