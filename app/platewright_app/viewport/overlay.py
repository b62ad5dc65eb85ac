"""Everything that is painted over the scene, in its order."""

from __future__ import annotations

from dataclasses import dataclass

from platewright.display.quantities import number, unit
from platewright.pictures.annotations import zones
from platewright.pictures.items import GROUPS, STRUCTURE
from platewright_app.editing import parts
from platewright_app.editing.captions import summary
from platewright_app.editing.sketch import Figure
from platewright_app.solving.advice import headline
from platewright_app.solving.reading import Reading
from platewright_app.solving.viewing import Viewing
from platewright_app.viewport import decorations
from platewright_app.viewport.annotations import Annotations
from platewright_app.viewport.colours import ColourScale
from platewright_app.viewport.objects import Objects

FEW_SUPPORTS = 20
"""More have no names beside the numbers of a result."""


@dataclass
class Overlay:
    objects: Objects
    viewing: Viewing
    scale: ColourScale | None

    def paint(self, drawing: bool, magnification: float | None, with_selection: bool) -> None:
        pen, camera, sketch = self.objects.pen, self.objects.camera, self.objects.sketch
        viewing, document = self.viewing, self.viewing.document
        if self.scale is None or self._is_overview:
            pen.draw([self.objects.level.body(sketch.body)])
        if camera.in_plan:
            decorations.grid(pen, camera, lines=drawing or viewing.reading is None)
        else:
            decorations.axes(pen, camera)
        if camera.in_plan and (reading := viewing.current) and not self._is_overview:
            pen.draw([zones(reading.singular, reading.solution.zone_radius, self.objects.level.on_paper)])
        for bed in self._beds() if camera.in_plan else ():
            self.objects.draw(bed)
        loads = self._acting_loads()
        figures = [f for f in sketch.drawn if f.place[0] != "loads" or f in loads or f.place in document.selection]
        if self._is_overview:
            figures = [figure for figure in sketch.drawn if figure.group in STRUCTURE]
        for figure in sketch.drawn if viewing.choice.loads and not self._is_overview else figures:
            faint = figure not in figures or (figure.group == "loads" and viewing.current and viewing.current.peaks)
            pen.painter.setOpacity(0.3 if faint else 1)  # a load of another case, or one among the peaks
            self.objects.draw(figure)
        pen.painter.setOpacity(1)
        everywhere = [load for load in loads if "at" not in load.part and not load.lines]
        if not camera.in_plan and (pressing := [f for f in everywhere if f.noun in ("pressure", "self-weight")]):
            self.objects.arrows(pressing[-1])
        for figure in sketch.drawn:
            if figure.place in document.offenders:
                self.objects.highlight(figure, pen.ink.wrong, 1)
            elif with_selection and figure.place in document.selection:
                self.objects.highlight(figure, pen.ink.accent, 0.9)
        self._frame(drawing, magnification, everywhere)
        valued = self._results()
        if sketch.size * camera.zoom < 75 * len(sketch.data.get("supports", ())) ** 0.5:
            valued.add("supports")  # their names would hide the plate
        for figure in figures if viewing.choice.labels else ():
            if figure.place[0] not in valued:
                self.objects.name(figure)
        pen.write_labels()

    @property
    def _is_overview(self) -> bool:
        """Whether the plan shows the values to design with, and so neither colours nor loads."""
        reading = self.viewing.current
        return bool(self.viewing.choice.all_peaks and self.objects.camera.in_plan and reading and reading.peaks)

    def _beds(self) -> list[Figure]:
        """The foundations under the whole plate."""
        return [f for f in self.objects.sketch.figures.values() if f.noun == "foundation" and not f.lines]

    def _acting_loads(self) -> list[Figure]:
        reading = self.viewing.current
        cases = reading.subject.cases(reading.solution.model) if reading else None
        loads = [figure for figure in self.objects.sketch.figures.values() if figure.place[0] == "loads"]
        return [f for f in loads if self.viewing.choice.loads and (cases is None or parts.case_of(f.part) in cases)]

    def _frame(self, under_options: bool, magnification: float | None, everywhere: list[Figure]) -> None:
        pen, camera, sketch = self.objects.pen, self.objects.camera, self.objects.sketch
        reading, top = self.viewing.current, 40.0 if under_options else 5.0
        if (news := headline(self.viewing)) and not (under_options and news.colour == "accent"):
            colour = getattr(pen.ink, news.colour)
            middle = camera.size.real / 2 + 1j * top
            top += decorations.notice(pen, camera, middle, 1j, news.text, pen.ink.paper, colour)
        if self.scale and reading and not self._is_overview:
            decorations.colour_bar(pen, camera, self.scale, bool(reading.singular.size) and not reading.peaks)
        if reading:
            title = self._title(reading) + ("" if reading.answer.final else " (preliminary)")
            if magnification and self.scale and not camera.in_plan:
                title += f"  (shape × {number(magnification, 2)})"
            top += decorations.notice(pen, camera, 6 + 1j * top, 1 + 1j, title, pen.ink.text, None)
        loads = [f"{parts.case_of(load.part)}: {summary(load, sketch.units)}" for load in everywhere]
        beds = [f"on a {summary(bed, sketch.units)}" for bed in self._beds()]
        if (loads or beds) and not under_options and not (reading and reading.peaks):
            decorations.notice(pen, camera, 6 + 1j * top, 1 + 1j, ";  ".join(loads + beds), pen.ink.load, None)

    def _title(self, reading: Reading) -> str:
        choice, title = self.viewing.choice, (self.scale or reading).title
        moment, force = (unit(reading.solution.model, kind).label for kind in ("moment per length", "force"))
        if self._is_overview:
            return f"{reading.subject.name}: design moments in {moment}, written along their bars; and loads on walls"
        if choice.reactions and reading.reactions:
            return f"{title}.  Reactions in {force}"
        return f"{title}.  Peaks in {moment}" if reading.peaks and choice.labels else title

    def _results(self) -> set[str]:
        """Gives the groups whose names have been written, with their values."""
        reading, choice = self.viewing.current, self.viewing.choice
        if reading is None or reading.subject.kind == "mode":
            return set()
        notes, valued = Annotations(self.objects, reading), {"sections"}
        if self._is_overview:
            self.objects.pen.write_smaller()
            notes.wall_loads(as_diagrams=False)
            notes.reactions(of_columns=False)
            notes.peaks()
            notes.wall_values(as_diagrams=False)
            return set(GROUPS)
        if choice.directions:
            notes.directions()
        if choice.reactions:
            notes.wall_loads(choice.diagrams)
        if not reading.peaks:  # a peak is finite there
            notes.singular_points()
        if choice.reactions:
            notes.wall_values(choice.diagrams)  # first, since a total can stand further off
            notes.reactions()
            valued.add("supports")
        elif choice.labels and not choice.error_map:
            notes.peaks() if reading.peaks else notes.extremes()
        if choice.reactions or reading.peaks or choice.grid or choice.isolines:  # their names would bury the numbers
            valued |= {"loads", "openings", "regions", *(["supports"] if len(reading.reactions) > FEW_SUPPORTS else [])}
        notes.sections()
        if choice.labels:
            notes.probes()
            valued.add("probes")
        if choice.grid and not choice.error_map:
            notes.grid()
        if choice.isolines and choice.labels and self.scale:
            notes.isolines(self.scale)
        return valued
