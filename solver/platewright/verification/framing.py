"""Random beams and hinges for any floor: on its edges, through its columns, into each other, and ending in the slab."""

from __future__ import annotations

from typing import Any

import numpy as np
import shapely

from platewright.geometry import Array, pairs
from platewright.model import Beam, Model
from platewright.model.location import axis_of, body_of, lines_of
from platewright.model.shapes import loop

Table = dict[str, Any]
STEEL = {"E": 210e6, "nu": 0.3, "density": 7.85, "alpha": 1.2e-5}


def with_framing(model: Model, seed: int) -> Model:
    """The same seed gives the same beams. The model is in kN and m."""
    framer = _Framer(model, np.random.default_rng([seed, 1]))
    framer.on_edges()
    framer.through_columns()
    framer.secondary()
    return model.replace(materials=model.materials | {"steel": STEEL}, beams=framer.beams, hinges=framer.hinges())


def _line(z: Array) -> shapely.LineString:
    return shapely.LineString(pairs(z))


class _Framer:
    def __init__(self, model: Model, rng: np.random.Generator) -> None:
        self.model, self.rng, self.body, self.beams = model, rng, body_of(model), list[Beam]()
        self.way = complex(loop(model.plate.shape)[0].half_chord / abs(loop(model.plate.shape)[0].half_chord))
        self.walls = [_line(z) for wall in model.supports if wall.kind == "line" for z in lines_of(model, wall)]
        self.usual = self._section()

    def pick(self, *choices: Any) -> Any:
        return choices[self.rng.integers(len(choices))]

    def _section(self) -> Table:
        depth = round(self.model.plate.thickness * self.rng.uniform(1.8, 3), 2)
        rectangle = {"section": {"kind": "rectangle", "width": self.pick(0.2, 0.3, 0.5), "depth": depth}}
        steel = {"kind": "general", "A": 0.0116, "I": 4.8e-4, "J": self.pick(0, 9e-7), "offset": self.pick(0, 0.36)}
        others = {"position": "above"}, {"position": "centred"}, {"torsion_factor": 0.1}
        return self.pick(rectangle, rectangle, rectangle | self.pick(*others), {"section": steel, "material": "steel"})

    @property
    def _axes(self) -> list[shapely.LineString]:
        return [_line(z) for beam in self.beams for z in lines_of(self.model, beam)]

    def _add(self, axis: Table) -> None:
        """Unless it would run beside another beam."""
        beam = Beam(**axis, **self.pick(self.usual, self.usual, self._section()))
        curves = axis_of(self.model, beam)
        beside = _line(curves.polyline()).intersection(shapely.union_all(self._axes).buffer(0.4)).length
        if beside < 0.4 * curves.length.sum() and curves.length.sum() > 1:
            shares = self.rng.uniform(-1, 1, 2)
            on_plate = shapely.intersects_xy(self.body.buffer(1e-3), *pairs(curves[0].at(shares)).T)
            self.beams.append(beam.replace(stations=(curves.length[0] * (1 + shares[on_plate]) / 2).tolist()))

    def _chord(self, z: complex, way: complex, stops: list[shapely.LineString]) -> list[list[float]]:
        """Through a point, and both ways as far as an edge or one of the stops."""
        line, ends = _line(z + way * np.array([-100, 100])), shapely.union_all([self.body.boundary, *stops])
        along = ((shapely.get_coordinates(line.intersection(ends)) @ [1, 1j] - z) / way).real
        return list(
            pairs(
                z
                + way
                * np.array([along.max(where=along < -1e-3, initial=-99), along.min(where=along > 1e-3, initial=99)])
            ).tolist()
        )

    def _spot(self) -> complex:
        inner = self.body.buffer(-0.6)
        while True:
            point = np.round(self.rng.uniform(inner.bounds[:2], inner.bounds[2:]), 2)
            if shapely.contains_xy(inner, *point):
                return complex(*point)

    def on_edges(self) -> None:
        """Not where an opening would cut them."""
        edges, holes = self.model.plate.shape.edges(), [shapely.Polygon(o.shape.outline()) for o in self.model.openings]
        for edge in self.rng.choice(len(edges), self.pick(0, 1, 2), replace=False).tolist():
            if not shapely.dwithin(shapely.LineString(edges[edge]), holes, 0.05).any():
                self._add({"edges": [edge + 1]})

    def through_columns(self) -> None:
        centres = [shapely.Polygon(s.footprint.outline()).centroid for s in self.model.supports if s.footprint]
        for centre in (centre for centre in centres if self.body.buffer(-0.01).contains(centre)):
            for way in self.pick([1], [1j], [1, 1j]):
                self._add({"points": self._chord(complex(centre.x, centre.y), way * self.way, self.walls)})

    def secondary(self) -> None:
        for _ in range(self.pick(1, 2)):
            z, way = self._spot(), self.way * self.pick(1, 1j, 1j, np.exp(1j * self.rng.uniform(0.5, 1.1)))
            start, end = self._chord(z, way, self.walls + self._axes)
            self._add({"points": [start, self.pick(end, end, [z.real, z.imag])]})

    def hinges(self) -> list[Table]:
        """One that runs right across has a spring, since the plate might else fold."""
        z, way = self._spot(), self.way * self.pick(1, 1j)
        start, end = self._chord(z, way, self.walls + self.pick([], self._axes))
        sprung = {"points": [start, end], "rotational_stiffness": self.pick(2e3, 3e4)}
        along_a_beam = (
            shapely.LineString([start, end]).intersection(shapely.union_all(self._axes).buffer(0.1)).length > 1
        )
        return [] if along_a_beam else self.pick([], [], [sprung], [{"points": [start, [z.real, z.imag]]}])
