"""The diagrams of beams in plan."""

from __future__ import annotations

from collections.abc import Collection

from matplotlib.figure import Figure

from platewright.model import Model
from platewright.pictures.beams import BeamDiagrams
from platewright.pictures.placing import AROUND
from platewright.pictures.selection import Subject, sides
from platewright.pictures.style import INKS, QUIET
from platewright.report.document import PAGE_WIDTH
from platewright.report.figures.plan import PlanSheet, is_crowded


def beams_figure(model: Model, subject: Subject, field: str, names: Collection[str]) -> Figure:
    chosen = [{name: side.beams[name] for name in names} for side in sides(subject).values()]
    diagrams, tallest = BeamDiagrams(model, chosen, field), 170 if is_crowded(model) else 88
    margin = diagrams.height(PlanSheet(model, PAGE_WIDTH, tallest, (0, 0, 0, 0)).symbols.on_paper) + 4
    plan = PlanSheet(model, PAGE_WIDTH, tallest, (margin, margin, margin, margin))
    plan.shade_plate()
    plan.draw_structure()
    plan.draw(diagrams.marks(plan.symbols.on_paper))
    for label, tip, side in diagrams.ordinates(plan.symbols.on_paper):
        towards = [side, *(way for way in AROUND if label.insists or (way / side).real > 0.1)]
        plan.label(tip, label.text, getattr(INKS, label.ink), 0.4, towards, True, upright=label.upright)
    plan.name_beams(QUIET, names)
    return plan.figure
