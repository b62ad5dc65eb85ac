"""Singular points in plan."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from platewright.geometry import pairs
from platewright.pictures.sheet import CIRCLE
from platewright.pictures.style import SINGULAR
from platewright.report.figures.plan import Plan
from platewright.results.result import SingularPoint


def draw_zones(plan: Plan, points: Sequence[SingularPoint], radius: float) -> None:
    """The zone round each point is blanked: what the field does there is not to be read."""
    if not points:
        return
    places = np.unique([point.at for point in points], axis=0)
    zones = plan.on_paper(places[:, None] + radius * pairs(CIRCLE))
    plan.fill(zones, "white", within=plan.body)
    plan.stroke(zones, SINGULAR, 0.4)
    arms = 0.75 * np.array([[-1 - 1j, 1 + 1j], [-1 + 1j, 1 - 1j]])
    plan.stroke((plan.on_paper(places)[:, None, None] + arms).reshape(-1, 2), SINGULAR, 0.7)
