"""The plate, and then what stands on it, from the layers that have each role."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from platewright.drawings import outlines
from platewright.drawings.notes import Notes
from platewright.drawings.parts import GAP, Part, extent, find_plate, outermost, place
from platewright.drawings.reading import Drawing
from platewright.drawings.roles import Role, roles_of
from platewright.drawings.strokes import Placing, Spline, Stroke, as_arcs
from platewright.drawings.tracing import Loop, Tracing, trace
from platewright.drawings.units import system_for
from platewright.drawings.walls import centre_lines
from platewright.geometry import Curves, pairs
from platewright.mesh.plan import TOLERANCE
from platewright.model import Model, ModelError
from platewright.model.errors import refusal
from platewright.model.units import SYSTEMS

MAX_OBJECTS = 2000
MAX_CORNERS = 5000
_MATERIALS = {
    "concrete": {"E": "33 GPa", "nu": 0.2, "unit_weight": "25 kN/m^3", "alpha": "1e-5 /K"},
    "steel": {"E": "210 GPa", "nu": 0.3, "density": "7850 kg/m^3", "alpha": "1.2e-5 /K"},
}


class Builder:
    def __init__(
        self, drawing: Drawing, units: str | None, layers: Mapping[str, str], arcs: bool, gap: float | None
    ) -> None:
        self.drawing, self.arcs = drawing, arcs
        self.roles, notices = roles_of(drawing.suggested_roles(), layers)
        self.unit = units or drawing.units
        self.system, self.scale = system_for(self.unit or "N-m")
        self.notes = Notes([*drawing.warnings, *notices], SYSTEMS[self.system], 0.0)
        self.facets: dict[bool, list[complex]] = {True: [], False: []}  # by whether they became arcs

        self.part, tracing = self._find_plate(None if gap is None else gap * self.scale)
        self.plate = self.part.outline.polygon
        self.size = self.notes.size = self.part.outline.size
        self.tolerance, self.gap = TOLERANCE * self.size, GAP * self.size if gap is None else gap * self.scale
        self.notes.units(self.unit, self.scale, chosen=units is not None)
        self.notes.tracing(tracing)
        self.notes.part(self.part)

    def model(self, thickness: float | str | None) -> Model:
        holes = outermost(sorted(self.part.openings + self._loops("opening"), key=_falling), self.tolerance)[0]
        _check_count(len(holes))
        body = self.plate.difference(shapely.union_all([loop.polygon for loop in holes]))
        if body.buffer(-self.tolerance).is_empty:
            raise refusal((), "the openings leave nothing of the plate; check the roles of the layers")
        self.plate = body
        self.notes.overlaps(holes, self.tolerance)
        columns, regions = outermost(self._loops("column"), self.tolerance)[0], self._loops("region")
        walls, points = self._walls(columns), self._points(columns)
        _check_count(len([*holes, *columns, *regions, *walls, *points]))

        material = "concrete" if self.size >= self.notes.system.amount("3 m") else "steel"
        guessed = f"The material is {material}"
        if thickness is None:
            sides = np.diff(shapely.get_coordinates(shapely.oriented_envelope(self.part.outline.polygon)) @ [1, 1j])
            thickness = float(f"{np.abs(sides).min() / 50:.4g}")
            guessed += f" and the thickness {thickness:g} {self.notes.system.length}, 1/50 of the width"
        groups = {
            "openings": _named("O", self._shapes(holes)),
            "regions": _named("R", ({"thickness": thickness} | region for region in self._shapes(regions))),
            "supports": _named("C", ({"kind": "column"} | column for column in self._shapes(columns)))
            + _named("P", points)
            + _named("W", walls),
        }
        plate = self._shapes([self.part.outline])[0] | {"thickness": thickness, "material": material}
        self.notes.count("arcs-fitted", self.facets[True], "run", "of straight pieces on a circle became arcs")
        cure = "Simple supports on them would be too stiff; they can be made arcs (--arcs)."
        what = "of straight pieces on a circle stayed straight"
        self.notes.count("faceted-curve", self.facets[False], "run", what, cure)
        guessed += ", and the regions are as thick as the plate" if regions else ""
        self.notes.add("values-assumed", f"{guessed}. Set your own.")
        return Model(
            title=Path(self.drawing.file).stem.encode("utf-8", "replace").decode("utf-8"),
            units=self.system,
            materials={material: _MATERIALS[material]},
            plate=plate,
            **{name: group for name, group in groups.items() if group},
        )

    def _find_plate(self, gap: float | None) -> tuple[Part, Tracing]:
        lines, fills = self._drawn("outline")
        if not lines and not fills:
            raise refusal((), 'no layer with lines has the role "outline"; give it to the layer of the plate\'s edge')
        if lines and fills and _is_only_hatched(lines, fills, gap):
            self.notes.add("outline-hatched", "No lines are drawn round the plate, so the edge of its hatch was taken.")
            return find_plate(self._strokes("outline", filled=True), gap)
        return find_plate(self._strokes("outline"), gap)

    def _drawn(self, role: Role) -> tuple[list[Stroke], list[Stroke]]:
        """The lines and the fills of the layers that have a role, in the model's units."""
        layers = [layer for name, layer in self.drawing.layers.items() if self.roles[name] == role]
        scaled = Placing(self.scale, 0, 0).stroke if self.scale != 1 else lambda stroke: stroke
        lines = [scaled(it) for layer in layers for it in layer.strokes]
        return lines, [scaled(it) for layer in layers for it in layer.fills]

    def _strokes(self, role: Role, filled: bool = False) -> list[Stroke]:
        """Fills count only where nothing else is drawn, except in columns, which are often drawn solid."""
        strokes, fills = self._drawn(role)
        if filled or role == "column" or not strokes:
            strokes += fills
        elif fills:
            self.notes.add("entities-skipped", f"Hatches, solids and centre lines on the {role} layers were left out.")
        if any(isinstance(stroke, Spline) for stroke in strokes):
            message = f"Splines and ellipses on the {role} layers became arcs, within 1/10,000 of the plate's size."
            self.notes.add("curves-fitted", message)
        return strokes

    def _loops(self, role: Role) -> list[Loop]:
        tracing = trace(self._strokes(role), self.tolerance, self.gap)
        polygons = np.array([loop.polygon for loop in tracing.loops], dtype=object)
        if role != "region":  # the cross in a column or an opening is only its symbol
            middles = shapely.points(pairs(tracing.strays.at(0.0)))
            inside = shapely.STRtree(polygons).query(middles, "within")[0]
            tracing.strays = tracing.strays[np.setdiff1d(np.arange(len(middles)), inside)]
        self.notes.tracing(tracing, f" on the {role} layers")
        on = shapely.area(shapely.intersection(polygons, self.plate)) > 1e-3 * shapely.area(polygons)
        missed = [loop.at for loop, lands in zip(tracing.loops, on, strict=True) if not lands]
        self.notes.count("off-plate", missed, role, "lay off the plate", "Left out.")
        return [loop for loop, lands in zip(tracing.loops, on, strict=True) if lands]

    def _points(self, columns: list[Loop]) -> list[dict[str, Any]]:
        layers = [layer for name, layer in self.drawing.layers.items() if self.roles[name] == "column"]
        z = np.unique([point * self.scale for layer in layers for point in layer.points]).astype(complex)
        z = z[~shapely.intersects_xy(shapely.union_all([loop.polygon for loop in columns]), z.real, z.imag)]
        on = shapely.intersects_xy(self.plate.buffer(self.tolerance / 2), z.real, z.imag)
        self.notes.count("off-plate", z[~on].tolist(), "point", "lay off the plate", "Left out.")
        return [{"kind": "point", "at": at} for at in outlines.coordinates(z[on], self.size)] if on.any() else []

    def _walls(self, columns: list[Loop]) -> list[dict[str, Any]]:
        if not (strokes := self._strokes("wall")):
            return []
        drawn = Curves.joined(as_arcs(stroke, self.tolerance) for stroke in strokes)
        thickest = min(self.notes.system.amount("0.65 m") if self.unit else np.inf, self.size / 10)
        lines, paired, joined = centre_lines(drawn, thickest, self.tolerance, self.gap / 4)
        footprints = shapely.union_all([loop.polygon for loop in columns])
        on = _on_plate(lines, self.plate, self.tolerance)
        free = on.difference(footprints)
        for told, code, message in (
            (paired, "wall-faces", "Walls drawn with two faces were put on their centre lines."),
            (joined, "gaps-closed", "Walls that stopped just short of another were joined to it."),
            (drawn.turn.any(), "faceted-curve", "Curved walls became straight pieces, which hold more stiffly."),
            (
                lines.length - on.length > 10 * self.tolerance,
                "off-plate",
                "Walls were left out where they are off the plate.",
            ),
            (on.length - free.length > self.tolerance, "walls-cut", "Walls that run into columns stop at their faces."),
        ):
            if told:
                self.notes.add(code, message)
        parts = [part for part in shapely.get_parts(free) if part.length]
        walls = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(parts))) if parts else []
        real = (wall for wall in walls if wall.length > 3 * self.tolerance)
        paths = [shapely.get_coordinates(wall.simplify(self.tolerance / 100)) for wall in real]
        return [{"kind": "line", "points": outlines.coordinates(path @ [1, 1j], self.size)} for path in paths]

    def _shapes(self, loops: list[Loop]) -> list[dict[str, Any]]:
        shapes = []
        for loop in sorted(loops, key=lambda loop: (round(loop.at.imag / self.size, 3), loop.at.real)):
            curves = outlines.merged(loop.curves)
            runs = outlines.faceted_runs(curves, self.tolerance)
            taken = [run for run in runs if self.arcs or run.is_fine]
            for run in runs:
                self.facets[self.arcs or run.is_fine].append(complex(run.arcs[0].at(0.0)))
            curves = outlines.rounded(curves, taken)
            try:
                if len(curves) > MAX_CORNERS:
                    raise refusal((), f"it has more than the limit of {MAX_CORNERS:,} corners; redraw it with arcs")
                shapes.append({"shape": outlines.shape_of(curves, self.size)})
            except ModelError as error:
                raise refusal(
                    (), f"the curve through {place(curves.start[0], self.size)}: {error.problems[0].message}"
                ) from None
        return shapes


def _check_count(count: int) -> None:
    if count > MAX_OBJECTS:
        message = f"it gives {count:,} openings, supports and regions, and the limit is {MAX_OBJECTS:,}"
        raise refusal((), f"{message}; ignore the layers that hold detail")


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


def _on_plate(lines: shapely.Geometry, plate: shapely.Geometry, tolerance: float) -> shapely.Geometry:
    """Lines along an edge stay whole, whichever side of it round-off puts them."""
    parts, near = shapely.get_parts(lines), plate.buffer(tolerance / 2, join_style="mitre")
    return shapely.union_all(np.where(shapely.covers(near, parts), parts, shapely.intersection(parts, near)))


def _falling(loop: Loop) -> float:
    return -loop.area


def _named(prefix: str, parts: Iterable[dict[str, Any]]) -> list[dict[str, Any]]:
    return [{"name": f"{prefix}{k}"} | part for k, part in enumerate(parts, start=1)]
