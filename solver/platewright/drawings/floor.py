"""The plate of a drawing, and what is drawn at its level in each role, in the model's units."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
import shapely

from platewright.drawings.choices import Choices
from platewright.drawings.enclosure import enclosure
from platewright.drawings.footprints import piers
from platewright.drawings.levels import Levels, find_levels
from platewright.drawings.metres import Metres
from platewright.drawings.notes import Notes
from platewright.drawings.parts import GAP, Part, extent, find_plate
from platewright.drawings.reading import Drawing
from platewright.drawings.roles import ROLES, Role, roles_of
from platewright.drawings.strokes import Figure, Placing, Spline, Stroke
from platewright.drawings.tracing import Loop, Tracing, trace
from platewright.drawings.units import metre_in, system_for
from platewright.drawings.walls import BEARING, find_walls
from platewright.geometry import Array, Curves, pairs
from platewright.mesh.plan import TOLERANCE
from platewright.model.errors import ModelError, refusal
from platewright.model.units import SYSTEMS


class Floor:
    def __init__(self, drawing: Drawing, choices: Choices) -> None:
        self.drawing, self.choices = drawing, choices
        self.roles, notices = roles_of(drawing.suggested_roles(), choices.layers)
        self.unit = choices.units or drawing.units
        self.units, self.scale = system_for(self.unit or choices.model_units or "N-m", choices.model_units)
        self.system = SYSTEMS[self.units]
        self.height, self.line_load = choices.height(self.system), choices.line_load(self.system)
        self.beam_width, self.beam_depth = choices.beam_size(self.system)
        self.notes = Notes([*drawing.warnings, *notices], self.system, 0.0)
        gap = None if choices.gap is None else choices.gap * self.scale

        self.figures: dict[Role, list[Figure]] = {it: self.drawn(self.names(it)) for it in ROLES if it != "ignore"}
        self.heights: tuple[float, ...] = ()  # of the slabs, in the drawing's units
        self.labels = [it.placed(Placing(self.scale, 0, 0), self.scale) for it in drawing.labels]
        self.levels: Levels | None = None
        self.part, tracing = self._find_plate(gap)
        self.plate = self.part.outline.polygon
        self.size = self.notes.size = self.part.outline.size
        self.tolerance, self.gap = TOLERANCE * self.size, GAP * self.size if gap is None else gap
        self.metres = Metres(self.part.outline.at, metre_in(self.system, self.size, bool(self.unit)))
        has_walls = bool(self.figures["wall"] or self.figures["partition"])
        self.notes.units(self.unit, self.scale != 1, choices.units is not None, drawing.metric, has_walls)
        if choices.near_origin:
            self._move_origin()
        self.notes.tracing(tracing)
        self.notes.part(self.part)

    def names(self, role: Role) -> list[str]:
        """Where a layer is for walls too, its outline and its columns are found with the walls."""
        named = [name for name in self.drawing.layers if role in self.roles[name]]
        return [name for name in named if role not in ("outline", "column") or "wall" not in self.roles[name]]

    def drawn(self, names: Iterable[str]) -> list[Figure]:
        return self._scaled([figure for name in names for figure in self.drawing.layers[name].figures])

    def _scaled(self, figures: list[Figure]) -> list[Figure]:
        scaling = Placing(self.scale, 0, 0)
        return figures if self.scale == 1 else [scaling.figure(figure, self.scale) for figure in figures]

    def _find_plate(self, gap: float | None) -> tuple[Part, Tracing]:
        walled = self.drawn(name for name, roles in self.roles.items() if {"outline", "wall"} <= roles)
        if not self.figures["outline"] and not walled:
            cure = "give it to the layer of the plate's edge, or as a second role to that of its walls"
            raise refusal((), f'no layer with lines has the role "outline"; {cure}')
        walled = self._take_one_level(walled, gap)
        if walled:
            self.figures["outline"].append(Figure(self._round_walls(walled)))
        lines = [it.stroke for it in self.figures["outline"] if it.kind == "line"]
        fills = [it.stroke for it in self.figures["outline"] if it.kind != "line"]
        if lines and fills and _is_only_hatched(lines, fills, gap):
            self.notes.add("outline-hatched", "No lines are drawn round the plate, so the edge of its hatch was taken.")
            return find_plate([it.stroke for it in self.taken("outline", "line", "fill", "axis")], gap)
        return find_plate([it.stroke for it in self.taken("outline", "line")], gap)

    def _take_one_level(self, walled: list[Figure], gap: float | None) -> list[Figure]:
        """Leaves out what belongs to other storeys. Gives what remains of the walls that are the outline."""
        outlines = self.figures["outline"] + walled
        step = self.system.amount("1 m")  # less is a step in one slab, or the top and bottom of one part
        if not self.unit:
            step = metre_in(self.system, extent([it.stroke for it in outlines]), known=False) or step
        wanted = None if self.choices.level is None else self.choices.level * self.scale
        if not (levels := find_levels(outlines, wanted, step, gap)):
            if np.ptp([it.low for it in outlines]) > step:
                message = "The outline closes at no one height, so all heights were taken together, as seen from above."
                self.notes.add("entities-tilted", message)
            return walled
        self.levels = levels
        if len(levels.heights) > 1:
            self.labels = [it for it in self.labels if abs(it.height - levels.taken) <= step]
        before = sum(map(len, self.figures.values()))
        for role, figures in self.figures.items():
            self.figures[role] = levels.of(figures, bearing=role in ("wall", "column"))
        uprights = self._scaled([it for name in self.names("wall") for it in self.drawing.layers[name].uprights])
        self.figures["wall"] = levels.from_below(self.figures["wall"], uprights)
        self.heights = tuple(float(f"{z / self.scale:.7g}") + 0 for z in levels.heights)
        if sum(map(len, self.figures.values())) < before:
            others = f" Slabs are drawn at {', '.join(f'{z:g}' for z in self.heights)}; choose one (--level)."
            others += " Check that the walls are those below it." if self.figures["wall"] else ""
            message = f"The drawing has curves at several heights. Those at {levels.taken / self.scale:g} were taken."
            self.notes.add("several-levels", message + (others if len(self.heights) > 1 else ""))
        return levels.of(walled)

    def at_level(self, figures: list[Figure]) -> list[Figure]:
        return self.levels.of(figures) if self.levels else figures

    def _round_walls(self, figures: list[Figure]) -> Curves:
        figures = [it for it in figures if it.kind != "axis"] or figures
        strokes = [it.stroke for it in figures]
        if not (size := extent(strokes)):
            raise refusal((), "the walls have no extent in plan; choose other layers")
        first = strokes[0].control[0] if isinstance(strokes[0], Spline) else strokes[0].start[0]
        metres, nothing = Metres(first, metre_in(self.system, size, bool(self.unit))), shapely.Polygon()
        lines, wide = metres.lines(figures)
        posts, lines = piers(lines, nothing)
        outline = enclosure(find_walls(lines, wide, BEARING, nothing).met(), wide, posts)
        message = (
            "The slab was taken to the outer faces of the walls, across doors and windows, and over any courtyard."
        )
        self.notes.add("outline-from-walls", message)
        return metres.back(outline)

    def _move_origin(self) -> None:
        x, y = np.round(self.plate.bounds[:2], 4 - int(np.log10(self.size))).tolist()
        if x or y:
            self.notes.origin = complex(x, y)
            at = f"({x / self.scale:.13g}, {y / self.scale:.13g})"
            self.notes.add("origin-moved", f"The model's origin is at {at} in the drawing.")

    def taken(self, role: Role, *kinds: str) -> list[Figure]:
        """The figures of those kinds; or all, if there are none."""
        figures = self.figures[role]
        chosen = [it for it in figures if it.kind in kinds] or figures
        if len(chosen) < len(figures):
            what = "Centre lines" if "fill" in kinds else "Hatches, solids and centre lines"
            self.notes.add("entities-skipped", f"{what} on the {role} layers were left out.")
        if any(isinstance(it.stroke, Spline) for it in chosen):
            message = f"Splines and ellipses on the {role} layers became arcs, within 1/10,000 of the plate's size."
            self.notes.add("curves-fitted", message)
        return chosen

    def loops(self, role: Role, strokes: list[Stroke]) -> list[Loop]:
        """The closed curves among the strokes of a role, the largest first."""
        tracing = trace(strokes, self.tolerance, self.gap)
        polygons = np.array([loop.polygon for loop in tracing.loops], dtype=object)
        if role != "region":  # the cross in a column or an opening is only its symbol
            middles = shapely.points(pairs(tracing.strays.at(0.0)))
            inside = shapely.STRtree(polygons).query(middles, "within")[0]
            tracing.strays = tracing.strays[np.setdiff1d(np.arange(len(middles)), inside)]
        self.notes.tracing(tracing, f" on the {role} layers")
        return tracing.loops

    def on_plate(self, loops: list[Loop], noun: str) -> list[Loop]:
        polygons = np.array([loop.polygon for loop in loops], dtype=object)
        on = shapely.area(shapely.intersection(polygons, self.plate)) > 1e-3 * shapely.area(polygons)
        missed = [loop.at for loop, lands in zip(loops, on, strict=True) if not lands]
        self.notes.count("off-plate", missed, noun, "lay off the plate", "Left out.")
        return [loop for loop, lands in zip(loops, on, strict=True) if lands]

    def points(self) -> Array:
        layers = [layer for name, layer in self.drawing.layers.items() if "column" in self.roles[name]]
        return np.unique([point * self.scale for layer in layers for point in layer.points]).astype(complex)


def _is_only_hatched(lines: list[Stroke], fills: list[Stroke], gap: float | None) -> bool:
    """Whether a hatch goes round all that the lines enclose."""
    try:
        hatched, tracing = find_plate(fills, gap)
    except ModelError:
        return False
    if tracing.crossed or tracing.gaps:
        return False
    try:
        outline = find_plate(lines, gap)[0].outline
    except ModelError:
        return hatched.outline.size > 0.5 * extent(lines)
    return hatched.outline.polygon.contains(outline.polygon) and hatched.outline.area > 2 * outline.area
