"""Results drawn over the plate: extremes, singular points, probes, reactions, sections and principal directions."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import shapely

from platewright.display.quantities import Quantity, unit
from platewright.pictures.annotations import ORDINATE, corner_force, diagram, extreme_mark, outward, singularities
from platewright_app.editing.shapes import Points, point
from platewright_app.solving.reading import UNBOUNDED, Reading, governed, source_of, worded, written
from platewright_app.viewport.objects import Objects
from platewright_app.viewport.pen import on_paper, on_screen

SECTION_FIELDS: dict[Quantity, str] = {"deflection": "w", "force per length": "Qn", "moment per length": "Mn"}
"""What a section shows on the plate, by the source of the field that is coloured."""


@dataclass
class Annotations:
    objects: Objects
    reading: Reading

    def singular_points(self) -> None:
        self.objects.pen.draw([singularities(self.objects.draped.on_paper(self.reading.singular))])

    def extremes(self) -> None:
        pen, reading = self.objects.pen, self.reading
        for side, extreme in reading.extremes.items():
            if not extreme.singular and abs(extreme.value) <= max(extreme.error or 0, 2e-3 * reading.scale):
                continue  # a zero along a support is no news
            text = f"{written(extreme.value, extreme.error, reading.unit, reading.scale)} {reading.unit.label}"
            text += f" ({extreme.governing})" if extreme.governing else ""
            if extreme.singular:
                pen.label(self.objects.on_top(point(extreme.at)), f"{side} {UNBOUNDED}", pen.ink.caution, insist=True)
                if reading.in_zone(point(extreme.finite_at), reach=1.5):
                    continue  # only the flank of the same peak
            at = self.objects.on_top(point(extreme.finite_at))
            pen.draw([extreme_mark(on_paper(at), side)])
            pen.label(at, f"{side} {'elsewhere ' * extreme.singular}{text}", pen.ink.text, first=1j, insist=True)

    def probes(self) -> None:
        model, pen = self.reading.solution.model, self.objects.pen
        for probe, (name, values) in zip(model.probes, self.reading.probes.items(), strict=True):
            text = f"{name}: {worded(values, self.reading.field, self.reading.unit, self.reading.scale)}"
            pen.label(self.objects.on_top(point(probe.at)), text, pen.ink.request, insist=True)

    def directions(self) -> None:
        """Crosses along the principal moments: dark where sagging, light where hogging."""
        if not self.reading.directions:
            return
        z, direction, *moments = self.reading.directions
        largest = np.quantile(np.abs(moments), 0.95) if z.size else 0
        for turn, moment in zip((1, 1j), moments, strict=True) if largest else ():
            arm = 0.45 * turn * direction * np.sqrt(np.minimum(np.abs(moment) / largest, 1))
            for chosen, colour, width in (
                (moment > 0, "#101418", 1.4),
                (moment < 0, "#101418", 3),
                (moment < 0, "#ffffff", 1.6),
            ):
                starts, ends = (self.objects.on_top((z + sign * arm)[chosen]) for sign in (1, -1))
                self.objects.pen.strokes(starts, ends, colour, width)

    def _diagram(self, z: Points, shares: Points, across: Points, *inks: str) -> Points:
        """To one side of a line in plan, and downward in 3D. Gives the pixels of its tips."""
        base, normal = self.objects.level.on_paper(z), across if self.objects.camera.in_plan else -1j
        self.objects.pen.draw(diagram(base, normal, shares, *inks))
        return on_screen(base + ORDINATE * normal * shares)

    def sections(self) -> None:
        pen, model = self.objects.pen, self.reading.solution.model
        key = SECTION_FIELDS[source_of(self.reading.field)]
        shown = unit(model, next(quantity for quantity, name in SECTION_FIELDS.items() if name == key))
        for name, cut in self.reading.sections.items():
            values = np.where(cut.untrusted(key), np.nan, cut.values[key])
            if np.isnan(values).all():
                continue
            k = int(np.nanargmax(np.abs(values)))
            across = -1j * np.exp(1j * np.angle(np.gradient(cut.points)))
            tips = self._diagram(cut.points, values / (abs(values[k]) or 1), across, "request", "request")
            peak = written(values[k], cut.values.error[key][k] if cut.values.error else None, shown)
            text = f"{name}: {key} {f'{UNBOUNDED}, elsewhere ' * (key in cut.values.singular)}{peak} {shown.label}"
            if key != "w":
                total = "moment" if key == "Mn" else "shear"
                total_unit = unit(model, "moment" if key == "Mn" else "force")
                label = "" if total in cut.totals.singular else f" {total_unit.label}"
                text += f"\ntotal {worded(cut.totals, total, total_unit, abs(values[k]) * cut.length / 100)}{label}"
            pen.label(tips[k], text, pen.ink.request, insist=True)

    def reactions(self) -> None:
        pen, sketch, model = self.objects.pen, self.objects.sketch, self.reading.solution.model
        found, force, moment = self.reading.reactions, unit(model, "force"), unit(model, "moment")
        scale = max((abs(reaction.force) for reaction in found.values() if not reaction.singular), default=0)
        lines = [line for reaction in found.values() for line in reaction.diagrams]
        largest = max((np.abs(line.value[~line.singular]).max(initial=0) for line in lines), default=0)
        for line in lines if largest else ():
            z = line.points @ np.array([1, 1j])
            across = outward(z, lambda at: shapely.contains_xy(sketch.body, at.real, at.imag), sketch.size / 1000)
            self._diagram(z, np.where(line.singular, np.nan, line.value / largest), across, "reaction", "load")
        for k, (name, reaction) in enumerate(found.items()):
            figure = sketch.figures["supports", k]
            label = "" if reaction.singular else f" {force.label}" + (" in all" if len(figure.lines) > 1 else "")
            text = f"{name}: {worded(reaction, 'force', force, scale)}{label}{governed(reaction, 'force')}"
            for key in ("Mx", "My") if reaction.get("Mx") or reaction.get("My") else ():
                larger = max(abs(reaction.Mx), abs(reaction.My))
                text += f"\n{key} {worded(reaction, key, moment, larger)} {moment.label}"
            self._force(on_screen(self.objects.level.anchor(figure)[0]), reaction.force, text)
        for corner in (corner for reaction in found.values() for corner in reaction.corners):
            text = f"{written(corner.force, corner.error, force, scale)} {force.label}"
            text = UNBOUNDED if corner.singular else text
            self._force(at := self.objects.camera.screen(point(corner.at)), corner.force, text)
            pen.draw([corner_force(on_paper(at))])

    def _force(self, at: complex, force: float, text: str) -> None:
        pen = self.objects.pen
        if not self.objects.camera.in_plan:
            tail, tip = (at + 38j, at + 2j)[:: 1 if force >= 0 else -1]
            pen.arrow(tail, tip, pen.ink.reaction, 2.5)
            at += 32j
        pen.label(at, text, pen.ink.reaction, 9, first=1j, insist=len(self.reading.reactions) < 25)
