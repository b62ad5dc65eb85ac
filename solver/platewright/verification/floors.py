"""Random floors, as awkward as people draw them: flush and cornered columns, crossing walls, near misses."""

from __future__ import annotations

from typing import Any

import numpy as np
import shapely

from platewright.geometry import Array
from platewright.model import Model, Polygon

Table = dict[str, Any]
_GAPS = (0.0, 0.0, 0.0, 1e-9, 1e-6, 1e-3, 0.004, 0.02, 0.1)


def random_floor(seed: int) -> Model:
    """The same seed gives the same floor. Every floor is valid and stable."""
    return _Draughtsman(np.random.default_rng(seed)).floor(f"Random floor {seed}")


def _rectangle(corner: Any, size: Any) -> Table:
    return {"kind": "rectangle", "corner": list(corner), "size": list(size)}


def _figure(shape: Table) -> shapely.Polygon:
    if shape["kind"] == "circle":
        return shapely.Point(shape["center"]).buffer(shape["radius"], quad_segs=64)
    if shape["kind"] == "rectangle":
        return shapely.box(*shape["corner"], *np.add(shape["corner"], shape["size"]))
    return shapely.Polygon(Polygon(**shape).outline())


class _Draughtsman:
    def __init__(self, rng: np.random.Generator) -> None:
        self.rng, self.a, self.b = rng, *np.round(rng.uniform([8, 6], [18, 13]), 1)
        self.outline = self._outline()
        self.body = _figure(self.outline)
        self.openings: list[Table] = []
        self.held: list[shapely.Geometry] = []  # what rigid supports have taken

    def pick(self, *choices: Any) -> Any:
        return choices[self.rng.integers(len(choices))]

    def some(self, *counts: int) -> range:
        return range(self.pick(*counts))

    def gap(self) -> float:
        return float(self.pick(*_GAPS))

    def _outline(self) -> Table:
        a, b, u = self.a, self.b, self.rng.uniform
        c, d = np.round(u(0.4, 0.7, 2) * [a, b], 1)
        points = self.pick(
            [[0, 0], [a, 0], [a, b], [0, b]],
            [[0, 0], [a, 0], [a, b], [0, b]],
            [[0, 0], [a, 0], [a, d], [c, d], [c, b], [0, b]],
            [[0, 0], [a, 0, u(-0.25, 0.6)], [a, b], [0, b]],
            [[0, 0], [a, 0], [a + u(-3, 4), b], [0, b * u(0.6, 1)]],
            [[0, 0], [1.5 * a, 0], [0, b]],  # an acute corner
            [[0, 0], [a, 0], [a, b - 2, np.tan(np.pi / 8)], [a - 2, b], [0, b]],  # a fillet
            [[0, 0], [a, 0], [a, b], [c, b], [c, b - 0.05], [0, b - 0.05]],  # a tiny step
        )
        return {"kind": "polygon", "points": [list(map(float, point)) for point in points]}

    def spot(self, clearance: float = 0.5) -> Array:
        inner, step = self.body.buffer(-clearance), self.pick(0.5, 0.1, 1e-3)
        while True:
            point = np.round(self.rng.uniform(*np.reshape(inner.bounds, (2, 2))) / step) * step
            if shapely.contains_xy(inner, *point):
                return point

    def shape(self, low: float, high: float) -> Table:
        """Free, or against the bottom edge, or in the corner, exactly or all but."""
        size, (x, y) = np.round(self.rng.uniform(low, high, 2), 2), self.spot()
        x, y = self.pick((x, y), (x, y), (x, y), (x, size[1] / 2 + self.gap()), size / 2 + [self.gap(), self.gap()])
        kind = self.pick("rectangle", "rectangle", "circle", "polygon")
        if kind == "rectangle":
            return _rectangle(np.array([x, y]) - size / 2, size)
        if kind == "circle":
            return {"kind": "circle", "center": [x, y], "radius": size[1] / 2}
        arms = (np.outer([-1, 1, 1, -1], size[0]) + 1j * np.outer([-1, -1, 1, 1], size[1])).ravel()
        corners = complex(x, y) + np.exp(1j * self.rng.uniform(0, 3)) * arms / 2
        return {"kind": "polygon", "points": [[z.real, z.imag] for z in corners]}

    def on_plate(self, low: float, high: float) -> Table:
        while True:
            figure = _figure(shape := self.shape(low, high))
            if figure.intersection(self.body).area > 0.5 * figure.area:
                return shape

    def cut_opening(self) -> None:
        shape = self.shape(*self.pick((0.8, 3), (0.8, 3), (0.03, 0.2)))
        left = self.body.difference(_figure(shape).buffer(0.12))
        if (
            left.geom_type == "Polygon"
            and left.buffer(-0.3).geom_type == "Polygon"
            and self.body.contains(_figure(shape).centroid)
        ):
            self.body = self.body.difference(_figure(shape))
            self.openings.append({"name": f"O{len(self.openings)}", "shape": shape})

    def line(self) -> list[Array]:
        """Free, or ending on the bottom edge or on an opening, exactly or all but."""
        start, end = self.spot(), self.spot()
        goals = [end, np.array([end[0], start[1]]), np.array([start[0], self.gap()])]
        goals += [np.array(_figure(opening["shape"]).exterior.coords[0]) + self.gap() for opening in self.openings]
        points = [start, self.pick(*goals), *(self.spot() for _ in self.some(0, 0, 0, 1))]
        steps = np.diff(points, axis=0) @ [1, 1j]
        return points if np.abs(steps).min() > 1 and np.abs(np.angle(steps / steps[0])).max() < 2.7 else self.line()

    def is_free(self, figure: shapely.Geometry) -> bool:
        """Whether a rigid support may go there. Walls may cross; nothing may lie along or on top of another."""
        for other in self.held:
            if figure.area:  # a column may stand flush with anything, and may straddle the left edge
                clash = other is not self.held[0] and figure.buffer(-0.002).intersects(other)
            else:
                clash = figure.intersection(other.buffer(0.05)).length > 0.6
            if clash:
                return False
        self.held.append(figure)
        return True

    def supports(self) -> list[Table]:
        last = len(self.outline["points"])
        found: list[Table] = [{"kind": "edge", "edges": [last], "fix": self.pick("simple", "clamped")}]
        self.held.append(shapely.LineString([[0, 0], self.outline["points"][-1][:2]]))
        found.append({"kind": "edge", "edges": [2], "fix": self.pick("simple", "simple", "clamped", "simple-soft")})
        for edge in (1, *range(3, last)):
            extra = self.pick(None, None, {}, {}, {"fix": "clamped"}, {"stiffness": 5e4}, {"rotational_stiffness": 2e4})
            if extra is not None:
                part = {"between": [1.5, 5.0]} if edge == 1 and not self.openings and self.pick(0, 1) else {}
                found.append({"kind": "edge", "edges": [edge], "fix": "simple"} | extra | part)
        for _ in self.some(0, 1, 1, 2):
            wall = shapely.LineString(points := self.line())
            if wall.intersection(self.body.buffer(-0.2)).length > 0.7 * wall.length and self.is_free(wall):
                found.append({"kind": "line", "points": points})
        for _ in self.some(0, 1, 2, 4):
            shape = self.on_plate(0.25, 0.7)
            storey = {"below": {"height": 3, "material": "concrete"}}
            if self.is_free(_figure(shape)):
                found.append({"kind": "column", "shape": shape} | self.pick({}, {}, {"stiffness": 1e6}, storey))
        for _ in self.some(0, 0, 0, 0, 1):
            found.append({"kind": "foundation", "modulus": 2e4, "shape": self.on_plate(2, 6)})
        return found

    def loads(self) -> list[Table]:
        found: list[Table] = [{"case": "dead", "kind": "self-weight"}, {"case": "live", "kind": "pressure", "value": 3}]
        for _ in self.some(0, 1, 2):
            patch = {"kind": "pressure", "value": self.pick(0.3, 2, 10), "shape": self.on_plate(0.3, 6)}
            found.append(patch | {"case": self.pick("dead", "live")})
        for _ in self.some(0, 0, 1):
            if shapely.LineString(points := self.line()).intersection(self.body).length > 0.5:
                found.append({"case": "dead", "kind": "line", "points": points, "value": 6})
        found += [{"case": "live", "kind": "point", "at": self.spot(0.1), "force": 15} for _ in self.some(0, 0, 1)]
        return found + [{"case": "sun", "kind": "temperature", "difference": -10} for _ in self.some(0, 0, 0, 0, 0, 1)]

    def floor(self, title: str) -> Model:
        for _ in self.some(0, 1, 1, 2):
            self.cut_opening()
        thickness = self.pick(0.18, 0.22, 0.3)
        return Model(
            title=title,
            units="kN-m",
            materials={"concrete": {"E": 33e6, "nu": 0.2, "density": 2.5, "alpha": 1e-5}},
            plate={"shape": self.outline, "thickness": thickness, "material": "concrete"},
            openings=self.openings,
            regions=[{"shape": self.on_plate(1.5, 4), "thickness": 1.4 * thickness} for _ in self.some(0, 0, 1, 2)],
            supports=self.supports(),
            loads=self.loads(),
            combinations={"ULS": {"dead": 1.35, "live": 1.5}},
            probes=[{"at": self.spot(0.05)} for _ in range(4)],
            sections=[{"points": [self.spot(), self.spot() + 0.2]} for _ in self.some(0, 1)],
            analysis={"theory": self.pick("thick", "thick", "thin")},
        )
