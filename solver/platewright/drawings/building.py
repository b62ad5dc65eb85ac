"""The model of a floor: its plate, and what the layers of each role put under it and on it."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from platewright.drawings import outlines
from platewright.drawings.choices import STOREY, positive
from platewright.drawings.floor import Floor
from platewright.drawings.framing import Framing
from platewright.drawings.parts import outermost, place
from platewright.drawings.roles import Role
from platewright.drawings.spans import DEEPEST, Member
from platewright.drawings.standing import Standing, footprints
from platewright.drawings.strips import Strips
from platewright.drawings.strokes import MAX_CORNERS
from platewright.drawings.tracing import Loop
from platewright.geometry import Curves
from platewright.model import Model, ModelError
from platewright.model.errors import refusal
from platewright.model.units import Length
from platewright.words import counted, listed

MAX_OBJECTS = 2000
LEAST_SLAB = 0.25
"""A floor with less of its outline's area has been misread."""
DEPTH = 0.6
"""Of a beam with no label, in metres; or twice the slab's thickness, if that is more."""
PARTITION_WEIGHT = "14 kN/m^3"
"""Plastered blockwork or hollow brick. Stud walls weigh far less."""
_MATERIALS = {
    "concrete": {"E": "33 GPa", "nu": 0.2, "unit_weight": "25 kN/m^3", "alpha": "1e-5 /K"},
    "steel": {"E": "210 GPa", "nu": 0.3, "density": "7850 kg/m^3", "alpha": "1.2e-5 /K"},
}


def built(floor: Floor) -> Model:
    return _Builder(floor).model()


class _Builder:
    def __init__(self, floor: Floor) -> None:
        self.floor, self.notes, self.size, self.system = floor, floor.notes, floor.size, floor.system
        self.material = "concrete" if self.size >= self.system.amount("3 m") else "steel"
        self.facets: dict[bool, list[complex]] = {True: [], False: []}  # by whether they became arcs

    def model(self) -> Model:
        floor = self.floor
        loops, inner = footprints(floor)
        holes = outermost(sorted(inner + self._loops("opening"), key=lambda loop: -loop.area), floor.tolerance)[0]
        _check_count(len(holes))
        body = floor.plate.difference(shapely.union_all([loop.polygon for loop in holes]))
        if body.buffer(-floor.tolerance).is_empty:
            raise refusal((), "the openings leave nothing of the plate; check the roles of the layers")
        floor.plate = body
        self.notes.overlaps(holes, floor.tolerance)
        if floor.unit and self.material == "concrete":
            self.notes.slits(holes)
            if body.area < LEAST_SLAB * floor.part.outline.area:
                doubt = "If it is the plan of a wall, or an opening is the slab, check the roles of the layers."
                self.notes.add("mostly-openings", f"Openings take up most of the plate. {doubt}")
        standing = Standing(floor, holes)
        (columns, walls), partitions = standing.supports(loops), standing.partitions()
        regions, points = self._loops("region"), self._points(columns)
        framing = Framing(standing, columns, walls)
        beams, hinges = framing.beams(), framing.hinges()
        _check_count(len([*holes, *columns, *regions, *walls, *partitions, *points, *beams, *hinges]))
        if walls and self.size >= self.system.amount("1 m"):  # the lid of a pit
            self.material = "concrete"

        guessed, thickness = f"The material is {self.material}", floor.choices.thickness
        if thickness is None:
            sides = np.diff(shapely.get_coordinates(shapely.oriented_envelope(floor.part.outline.polygon)) @ [1, 1j])
            thickness = float(f"{np.abs(sides).min() / 50:.4g}")
            guessed += f" and the thickness {thickness:g} {self.system.length}, 1/50 of the width"
        groups = {
            "openings": _named("O", self._shapes(holes)),
            "regions": _named("R", ({"thickness": thickness} | region for region in self._shapes(regions))),
            "beams": self._beams(beams, thickness),
            "hinges": _named("H", ({"points": self._path(hinge)} for hinge in hinges)),
            "supports": _named("C", ({"kind": "column"} | column | self._storey() for column in self._shapes(columns)))
            + _named("P", points)
            + _named("W", map(self._wall, walls)),
            "loads": _named("L", map(self._partition, partitions)),
        }
        plate = self._shapes([floor.part.outline])[0] | {"thickness": thickness, "material": self.material}
        self.notes.count("arcs-fitted", self.facets[True], "run", "of straight pieces on a circle became arcs")
        cure = "Simple supports on them would be too stiff; they can be made arcs (--arcs)."
        what = "of straight pieces on a circle stayed straight"
        self.notes.count("faceted-curve", self.facets[False], "run", what, cure)
        guessed += ", and the regions are as thick as the plate" if regions else ""
        self.notes.add("values-assumed", f"{guessed}. Set your own.")
        self._tell_heights(bool(columns or walls), bool(partitions))
        if hinges:
            self.notes.add("values-assumed", "Hinges turn freely. Give a stiffness to any that carries a moment.")
        model = Model(
            title=Path(floor.drawing.file).stem.encode("utf-8", "replace").decode("utf-8"),
            units=floor.units,
            materials={self.material: _MATERIALS[self.material]},
            plate=plate,
            **{name: group for name, group in groups.items() if group},
        )
        if model.plate.thickness > self.size:
            thick = f"The thickness is {model.plate.thickness:g} {self.system.length}, more than the plate is across"
            self.notes.add("implausible-value", f'{thick}. Give its unit, as in "240 mm".')
        return model

    def _beams(self, members: list[Member], thickness: float | str) -> list[dict[str, Any]]:
        if not members:
            return []
        floor, slab = self.floor, positive("thickness", thickness, Length, self.system)
        usual = floor.beam_depth or max(DEPTH * floor.metres.metre, 2 * slab)
        sections = [
            {"kind": "rectangle", "width": _plain(it.width), "depth": float(f"{it.depth or usual:.6g}")}
            for it in members
        ]
        self._tell_sizes(members, usual, slab)
        return _named(
            "B",
            (
                {"points": self._path(it.axis), "section": section}
                for it, section in zip(members, sections, strict=True)
            ),
        )

    def _tell_sizes(self, members: list[Member], usual: float, slab: float) -> None:
        def tell(code: str, chosen: list[bool], message: str) -> None:
            if numbers := np.flatnonzero(chosen).tolist():
                names = listed((f"B{k + 1}" for k in numbers), 30, "and")
                names = f"all {counted(len(numbers), 'beam')}" if all(chosen) and len(chosen) > 2 else names
                self.notes.add(code, message.format(names), complex(members[numbers[0]].axis.at(0.0)[0]))

        floor, unit = self.floor, self.system.length
        solid = f"Beams are solid {self.material}, below the slab and in one piece with it."
        self.notes.add("values-assumed", f"{solid} Change any that are of another material, or stand above it.")
        message = "Labels gave the size of {}, as width × depth with the slab. Check each against the drawing."
        tell("beam-sizes", [it.depth is not None for it in members], message)
        cure = "Set each one's own, or another for all (--beam-depth)."
        message = f"No label gave the depth of {{}}. It was assumed to be {usual:.4g} {unit}, with the slab. {cure}"
        tell("beam-depth-assumed", [it.depth is None for it in members], message)
        width = next((it.width for it in members if not it.has_width), 0)
        message = f"Only a line was drawn for {{}}. The width was assumed to be {width:.4g} {unit} (--beam-width)."
        tell("beam-width-assumed", [not it.has_width for it in members], message)
        message = "The slab is no thinner than the depth of {}. Set its thickness, or delete what lies within it."
        tell("implausible-value", [(it.depth or usual) <= slab for it in members], message)
        if max(floor.beam_width or 0, floor.beam_depth or 0) > DEEPEST * floor.metres.metre:
            self.notes.add(
                "implausible-value", 'The size given for beams is very large. Give its unit, as in "600 mm".'
            )

    def _tell_heights(self, supports: bool, partitions: bool) -> None:
        height, used = self.floor.height, supports or partitions
        high = f"{height or self.system.amount(STOREY):.6g} {self.system.length} high"
        if supports and height and self.floor.choices.storey is None:
            message = f"Walls and columns are {high}, of {self.material}, and pinned to the slab."
            self.notes.add("values-assumed", f"{message} Set the storey's height (--storey).")
        if partitions and self.floor.line_load is None:
            message = (
                f'Partitions are {high} and weigh {PARTITION_WEIGHT.replace("^3", "³")}, in the case "partitions".'
            )
            self.notes.add("values-assumed", f"{message} Set their load (--partition-load).")
        if used and height and self.material == "concrete" and not 0.5 <= height / self.system.amount("1 m") <= 30:
            self.notes.add("implausible-value", f'The storey is {high}. If that is wrong, give its unit, as in "3 m".')

    def _loops(self, role: Role) -> list[Loop]:
        loops = self.floor.loops(role, [figure.stroke for figure in self.floor.taken(role, "line")])
        return self.floor.on_plate(loops, role)

    def _storey(self) -> dict[str, Any]:
        if self.floor.height is None:
            return {}
        return {"below": {"height": self.floor.height, "material": self.material, "near_end": "pinned"}}

    def _points(self, columns: list[Loop]) -> list[dict[str, Any]]:
        z = self.floor.points()
        z = z[~shapely.intersects_xy(shapely.union_all([loop.polygon for loop in columns]), z.real, z.imag)]
        on = shapely.intersects_xy(self.floor.plate.buffer(self.floor.tolerance / 2), z.real, z.imag)
        self.notes.count("off-plate", z[~on].tolist(), "point", "lay off the plate", "Left out.")
        places = outlines.coordinates(z[on], self.size, self.notes.origin) if on.any() else []
        return [{"kind": "point", "at": at} for at in places]

    def _wall(self, wall: Strips) -> dict[str, Any]:
        """A rigid wall needs no thickness, so none is made up for it."""
        said: dict[str, Any] = {"kind": "line", "points": self._path(wall.axes)}
        if wall.measured[0] or self.floor.height is not None:
            said["thickness"] = float(f"{wall.thickness[0]:.4g}")
        return said | self._storey()

    def _partition(self, wall: Strips) -> dict[str, Any]:
        height = self.floor.height or self.system.amount(STOREY)
        weight = float(f"{wall.thickness[0] * height * self.system.amount(PARTITION_WEIGHT):.4g}")
        value = self.floor.line_load or weight
        return {"kind": "line", "case": "partitions", "points": self._path(wall.axes), "value": value}

    def _path(self, axes: Curves) -> list[list[float]]:
        axes = outlines.with_arcs(axes, self._rounded(outlines.path_runs(axes, self.floor.tolerance)))
        points = outlines.coordinates(np.append(axes.start, axes.end[-1]), self.size, self.notes.origin)
        return np.c_[points, np.append(np.tan(axes.turn / 2), 0).round(10) + 0.0].tolist()

    def _rounded(self, runs: list[outlines.Run]) -> list[outlines.Run]:
        """Those runs of straight pieces that become arcs."""
        for run in runs:
            self.facets[self.floor.choices.arcs or run.is_fine].append(complex(run.arcs[0].at(0.0)))
        return [run for run in runs if self.floor.choices.arcs or run.is_fine]

    def _shapes(self, loops: list[Loop]) -> list[dict[str, Any]]:
        shapes = []
        for loop in sorted(loops, key=lambda loop: (round(loop.at.imag / self.size, 3), loop.at.real)):
            curves = outlines.merged(loop.curves)
            if runs := self._rounded(outlines.faceted_runs(curves, self.floor.tolerance)):
                curves = outlines.merged(outlines.with_arcs(curves, runs))
            try:
                if len(curves) > MAX_CORNERS:
                    raise refusal((), f"it has more than the limit of {MAX_CORNERS:,} corners; redraw it with arcs")
                shapes.append({"shape": outlines.shape_of(curves, self.size, self.notes.origin)})
            except ModelError as error:
                raise refusal(
                    (), f"the curve through {place(curves.start[0], self.size)}: {error.problems[0].message}"
                ) from None
        return shapes


def _plain(width: float) -> float:
    """With three digits, if it is drawn within a thousandth of them."""
    short = float(f"{width:.3g}")
    return short if abs(short - width) < 1e-3 * width else float(f"{width:.5g}")


def _check_count(count: int) -> None:
    if count > MAX_OBJECTS:
        message = f"it gives {count:,} openings, supports, beams, regions and loads, and the limit is {MAX_OBJECTS:,}"
        raise refusal((), f"{message}; ignore the layers that hold detail")


def _named(prefix: str, parts: Iterable[dict[str, Any]]) -> list[dict[str, Any]]:
    return [{"name": f"{prefix}{k}"} | part for k, part in enumerate(parts, start=1)]
