"""How far a rib, as a beam on the slab's mid-plane, is from three-dimensional elasticity. Needs CalculiX.

python benchmarks/ribs.py [--finer]

Each floor is a span between two end walls, under a uniform pressure. The solid model has the true section, in C3D20R
bricks. Its end faces are held in their own plane and slide along the span, as a simple edge does. It shares no code
with the export.
"""

from __future__ import annotations

import subprocess
import sys
import tempfile
from dataclasses import dataclass
from itertools import pairwise, product
from pathlib import Path

import numpy as np

import platewright as pw
from platewright.geometry import Array

E, NU, PRESSURE, SPAN, SLAB = 33e6, 0.2, 10.0, 8.0, 0.2
_CORNERS = [(0, 0, 0), (2, 0, 0), (2, 2, 0), (0, 2, 0), (0, 0, 2), (2, 0, 2), (2, 2, 2), (0, 2, 2)]
_EDGES = [(0, 1), (1, 2), (2, 3), (3, 0), (4, 5), (5, 6), (6, 7), (7, 4), (0, 4), (1, 5), (2, 6), (3, 7)]
BRICK = np.r_[_CORNERS, np.array(_CORNERS)[_EDGES].sum(axis=1) // 2]
"""(20, 3) its nodes, on a grid that has the middles of the sides too."""


@dataclass(frozen=True)
class Floor:
    """The rib's axis is y = 0, and a line of symmetry is `reach` from it."""

    name: str
    width: float
    depth: float
    reach: float
    outside: float | None = None  # how far the plate goes beyond an edge rib's axis; an inner rib has none


FLOORS = [
    Floor("inner rib", 0.3, 0.6, 2.0),
    Floor("edge rib, outline on its axis", 0.3, 0.6, 2.5, 0.0),
    Floor("edge rib, outline on its face", 0.3, 0.6, 2.5, 0.15),
    Floor("wide band", 1.2, 0.4, 3.0),
]


def as_plate(floor: Floor) -> Array:
    """At midspan: w of the rib and of the slab, and the stress in the rib's soffit."""
    low = -floor.reach if floor.outside is None else -floor.outside
    section = pw.RectangleSection(width=floor.width, depth=floor.depth)
    model = pw.Model(
        units="kN-m",
        materials={"concrete": {"E": E, "nu": NU}},
        plate={
            "shape": {"kind": "rectangle", "corner": [0, low], "size": [SPAN, floor.reach - low]},
            "thickness": SLAB,
            "material": "concrete",
        },
        beams=[{"name": "rib", "points": [[0, 0], [SPAN, 0]], "section": section}],
        supports=[
            {"kind": "edge", "edges": ["left", "right"], "fix": "simple"},
            {"kind": "edge", "edges": ["top", "bottom"] if floor.outside is None else ["top"], "fix": "symmetry"},
        ],
        loads=[{"kind": "pressure", "value": PRESSURE}],
        analysis={"theory": "thick", "accuracy": 0.001},
    )
    (result,) = pw.solve(model).values()
    rib, web = result.beams["rib"].at(SPAN / 2), floor.depth - SLAB
    stress = rib.N / (floor.width * web) + 6 * (rib.M - rib.N * floor.depth / 2) / (floor.width * web**2)
    return np.array([rib.w, result.at(SPAN / 2, floor.reach).w, stress])


def _ticks(breaks: list[float], size: float) -> Array:
    """Of the corners and the middles of bricks that are at most so long."""
    parts = (np.linspace(a, b, 2 * int(np.ceil((b - a) / size - 1e-9)) + 1)[1:] for a, b in pairwise(breaks))
    return np.concatenate([breaks[:1], *parts])


def as_solid(floor: Floor, folder: Path, size: float) -> Array:
    """The same, of half the span. z is up from the top face, and the stress is the mean across the soffit."""
    half = floor.width / 2
    across = _ticks([0, half] if floor.outside is None else [-half, 0, half], size)
    y = np.r_[across, _ticks([half, half + 0.4], size)[1:], _ticks([half + 0.4, floor.reach], 3 * size)[1:]]
    x, z = _ticks([0, SPAN / 2], 3 * size), _ticks([-floor.depth, -SLAB, 0], size)
    firsts = np.array(list(product(*(range(0, len(ticks) - 1, 2) for ticks in (x, y, z)))))
    firsts = firsts[(y[firsts[:, 1] + 1] < half) | (z[firsts[:, 2] + 1] > -SLAB)]
    places, cells = np.unique((firsts[:, None] + BRICK).reshape(-1, 3), axis=0, return_inverse=True)
    px, py, pz = x[places[:, 0]], y[places[:, 1]], z[places[:, 2]]

    lines = ["*NODE, NSET=ALL", *(f"{k + 1}, {px[k]:.8f}, {py[k]:.8f}, {pz[k]:.8f}" for k in range(len(places)))]
    lines.append("*ELEMENT, TYPE=C3D20R, ELSET=ALL")
    for k, cell in enumerate(cells.reshape(-1, 20) + 1, start=1):
        lines += [", ".join(map(str, [k, *cell[:15], ""])), ", ".join(map(str, cell[15:]))]
    lines += ["*MATERIAL, NAME=C", "*ELASTIC", f"{E}, {NU}", "*SOLID SECTION, ELSET=ALL, MATERIAL=C", "*BOUNDARY"]
    mirrors = (py == y[-1]) | ((py == 0) & (floor.outside is None))
    for held, freedom in ((px == x[-1], 1), (mirrors, 2), (px == 0, 3), ((px == 0) & ~mirrors, 2)):
        lines += [f"{k + 1}, {freedom}, {freedom}" for k in np.flatnonzero(held)]
    loaded = (firsts[:, 2] == len(z) - 3) & (y[firsts[:, 1] + 1] > -(floor.outside or 0))
    lines += ["*STEP", "*STATIC", "*DLOAD", *(f"{k + 1}, P2, {PRESSURE}" for k in np.flatnonzero(loaded))]
    lines += ["*NODE PRINT, NSET=ALL", "U", "*END STEP", ""]
    (folder / "solid.inp").write_text("\n".join(lines), encoding="utf-8")
    subprocess.run(["ccx", "solid"], cwd=folder, capture_output=True, check=True)

    u = np.full((len(x), len(y), len(z), 3), np.nan)
    u[tuple(places.T)] = np.loadtxt(folder / "solid.dat", skiprows=3)[:, 1:]
    middle, axis = np.abs(z + SLAB / 2).argmin(), np.abs(y).argmin()
    near, far = u[[-2, -3], : len(across) : 2, 0, 0]
    strain = (far - 8 * near) / (6 * (x[-1] - x[-2]))  # u is odd about midspan
    stress = E * np.trapezoid(strain, across[::2]) / np.ptp(across)
    return np.array([-u[-1, axis, middle, 2], -u[-1, -1, middle, 2], stress])


if __name__ == "__main__":
    print(f"Span {SPAN:g} m, slab {SLAB:g} m. The solid's values, and by how much Platewright's exceed them.")
    print(f"{'':43}{'w of the rib':>20}{'w of the slab':>20}{'stress in soffit':>20}")
    with tempfile.TemporaryDirectory() as scratch:
        for floor in FLOORS:
            solid = as_solid(floor, Path(scratch), 0.05 if "--finer" in sys.argv else 0.1)
            found = zip(solid * [1e3, 1e3, 1e-3], ("mm ", "mm ", "MPa"), as_plate(floor) / solid - 1, strict=True)
            cells = "".join(f"{value:9.3f} {unit}{miss:+7.1%}" for value, unit, miss in found)
            print(f"{floor.name:32}{floor.width:.1f} x {floor.depth:.1f} m{cells}", flush=True)
