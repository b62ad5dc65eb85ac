"""Random storeys of buildings: columns a little off their grid, a core, risers, drains, a balcony and partitions."""

from __future__ import annotations

from itertools import product
from typing import Any

import numpy as np
import shapely

from platewright.geometry import Array
from platewright.model import Model

Table = dict[str, Any]


def random_storey(seed: int) -> Model:
    """The same seed gives the same storey. Every one is valid and stable."""
    return _Storey(np.random.default_rng(seed)).model(f"Random storey {seed}")


class _Storey:
    """Points are x + iy on the building's own grid, which may stand at an angle to the axes."""

    def __init__(self, rng: np.random.Generator) -> None:
        self.rng = rng
        self.x, self.y = (np.cumsum([0, *rng.uniform(4.5, 7.5, bays).round(2)]) for bays in (self.pick(2, 3), 2))
        self.turn = self.pick(1, 1, 1, np.exp(1j * rng.uniform(0, 3)))
        self.digits = self.pick(3, 12)
        self.taken: list[shapely.Geometry] = []
        self.springs = self.pick({}, {}, {"stiffness": 2.2e6}, {"stiffness": 2.2e6, "rotational_stiffness": 3e4})

    def pick(self, *choices: Any) -> Any:
        return choices[self.rng.integers(len(choices))]

    def points(self, *z: complex) -> list[list[float]]:
        return [[round(float(part), self.digits) for part in (p.real, p.imag)] for p in self.turn * np.array(z)]

    def box(self, corner: complex, size: complex) -> Table:
        return {"kind": "polygon", "points": self.points(*corner + np.array([0, size.real, size, 1j * size.imag]))}

    def disc(self, centre: complex, radius: float) -> Table:
        return {"kind": "circle", "center": self.points(centre)[0], "radius": radius}

    def spot(self) -> complex:
        return complex(*self.rng.uniform(1, [self.x[-1] - 1.5, self.y[-1] - 1.5]).round(3))

    def takes(self, low: complex, high: complex) -> bool:
        """Whether a rectangle is still free. It is then no longer."""
        figure = shapely.box(low.real - 0.03, low.imag - 0.03, high.real + 0.03, high.imag + 0.03)
        free = not shapely.intersects(figure, self.taken).any()
        self.taken += [figure] if free else []
        return free

    def wall(self, *z: complex) -> Table:
        return {"kind": "line", "points": self.points(*z)} | self.springs

    def core(self) -> tuple[Table, Table]:
        """Its walls and its shaft, whose edges are on their axes or on their faces."""
        corner = complex(self.x[1] + self.pick(-1, 0.9), self.y[1] + self.pick(-1.2, 0.7))
        size, face = complex(*self.rng.uniform(2, 3, 2).round(2)), self.pick(0, 0.1, 0.125) * (1 + 1j)
        self.takes(corner, corner + size)
        path: Array = corner + np.array([0, 1j * size.imag, size, size.real, *self.pick([], [size.real - 0.6])])
        return self.wall(*path), {"shape": self.box(corner + face, size - 2 * face)}

    def walls(self) -> list[Table]:
        """A gable wall with a door in it, or none."""
        x, top = self.pick(0, 0.1, 0.12), self.y[-1]
        if self.pick(True, False):
            return []
        self.takes(complex(x, 0), complex(x, top))
        door = round(top * self.rng.uniform(0.3, 0.6), 2)
        return [self.wall(complex(x, x), complex(x, door)), self.wall(complex(x, door + 1), complex(x, top - x))]

    def columns(self) -> list[Table]:
        found, round_, inset = [], self.pick(False, False, True), self.pick(0, 0.2, 0.3, 0.45)
        storey = self.pick({}, {"below": {"height": 3, "material": "concrete"}})
        for x, y in product(self.x, self.y):
            at = np.array([x, y]) + self.rng.uniform(-0.05, 0.05, 2).round(3) * (inset > 0.2)
            centre = complex(*np.clip(at, inset, np.array([self.x[-1], self.y[-1]]) - inset))
            size = self.pick(0.4 + 0.4j, 0.4 + 0.4j, 0.3 + 0.6j)
            if self.takes(centre - size / 2, centre + size / 2):
                shape = self.disc(centre, 0.2) if round_ else self.box(centre - size / 2, size)
                found.append({"kind": "column", "shape": shape} | storey)
        return found

    def service_holes(self) -> list[Table]:
        found = []
        for _ in range(self.pick(0, 1, 2, 3)):
            corner, size = self.spot(), complex(*self.rng.choice([0.2, 0.3, 0.6], 2))
            if self.takes(corner, corner + size):
                found.append({"shape": self.pick(self.box(corner, size), self.disc(corner + size / 2, 0.08))})
        return found

    def loads(self) -> list[Table]:
        found: list[Table] = [{"case": "dead", "kind": "self-weight"}]
        found.append({"case": "live", "kind": "pressure", "value": 3})
        found[-1] |= self.pick({}, {"shape": self.box(0, complex(self.x[1], self.y[-1]))})
        found += self.pick([], [{"case": "facade", "kind": "edge", "edges": ["outline"], "force": 6}])
        for _ in range(self.pick(0, 1, 2)):
            start = self.spot()
            end = self.pick(complex(start.real, 0.2), complex(0.4, start.imag))
            found.append({"case": "partitions", "kind": "line", "points": self.points(start, end), "value": 4})
        return found

    def model(self, title: str) -> Model:
        far, balcony = complex(self.x[-1], self.y[-1]), complex(self.x[1] - 3, -1.8)
        bay = self.pick([], balcony + np.array([1.8j, 0, 4, 4 + 1.8j]))
        splay = self.pick(0, 0, 0, 1.5)
        outline = self.points(0, *bay, far.real, far + splay, 1j * far.imag)
        core, shaft = self.core()
        supports, loads = [core, *self.walls(), *self.columns()], self.loads()
        return Model(
            title=title,
            units="kN-m",
            materials={"concrete": {"E": 33e6, "nu": 0.2, "density": 2.5}},
            plate={"shape": {"kind": "polygon", "points": outline}, "thickness": 0.24, "material": "concrete"},
            openings=[shaft, *self.service_holes()],
            regions=[{"shape": self.box(balcony, 4 + 1.8j), "thickness": 0.18}] if len(bay) else [],
            supports=supports,
            loads=loads,
            combinations={"ULS": {load["case"]: 1.5 if load["case"] == "live" else 1.35 for load in loads}},
            probes=[{"at": self.points(complex(self.x[1] / 2, y))[0]} for y in (0.3, self.y[1] / 2)],
            sections=[{"points": self.points(self.x[1] - 1.5, self.x[1] - 1.5 + 1j * far.imag)}],
            analysis={"theory": self.pick("thick", "thick", "thick", "thin")},
        )
