"""The apartment floor in NGSolve, graded by hand towards its singular corners and its free edges."""

from __future__ import annotations

import tomllib
from itertools import pairwise
from typing import Any

import ngsolve as ng
import numpy as np
from netgen import occ
from problems import BUILDINGS

from peers.ngsolve import Plate

SINGULAR = [(6, 6), (6, 9), (8.5, 9), (8.5, 6), (12, 0), (18, 0), (12, 8)]
E, NU = 33e6, 0.2


def _face(points: list[Any]) -> Any:
    return occ.Face(occ.MakePolygon([occ.Vertex(occ.Pnt(x, y, 0)) for x, y in (*points, points[0])]))


def _rectangle(shape: dict[str, Any]) -> Any:
    size = [float(side.removesuffix(" mm")) / 1000 if isinstance(side, str) else side for side in shape["size"]]
    return _face((shape["corner"] + np.array([[0, 0], [1, 0], [1, 1], [0, 1]]) * size).tolist())


def _is_on(edge: Any, lines: list[dict[str, Any]]) -> bool:
    z = complex(edge.center[0], edge.center[1])
    steps = [step for line in lines for step in pairwise(complex(*point) for point in line["points"])]
    return any(abs(z - a) + abs(z - b) < abs(a - b) + 1e-9 for a, b in steps)


def _mesh(size: float, near: float, layers: int, ratio: float, rows: int) -> Any:
    """No element is over `near` at the footprints and the corners. Free edges get `rows` of the layers."""
    model = tomllib.loads((BUILDINGS / "apartment.toml").read_text(encoding="utf-8"))
    slab = _face(model["plate"]["shape"]["points"]) - _rectangle(model["openings"][0]["shape"])
    balcony, parts = _rectangle(model["regions"][0]["shape"]), []
    columns = {support["name"]: _rectangle(support["shape"]) for support in model["supports"] if "shape" in support}
    for zone, rest in (("slab", slab - balcony), ("balcony", slab * balcony)):
        for name, column in columns.items():
            for face in (rest * column).faces:
                face.name, face.maxh = f"{zone} {name}", near
                parts.append(face)
            rest = rest - column
        rest.faces.name = zone
        parts.append(rest)
    walls, partitions = ([part for part in model[group] if "points" in part] for group in ("supports", "loads"))
    drawn = [occ.Segment(*(occ.Pnt(x, y, 0) for x, y in line["points"])) for line in partitions]
    shape = occ.Glue([*parts, *drawn])
    rims = [{"points": [*ring, ring[0]]} for ring in (model["plate"]["shape"]["points"], SINGULAR[:4])]
    for edge in shape.edges:
        edge.name = "wall" if _is_on(edge, walls) else "partition" if _is_on(edge, partitions) else "other"
        edge.hpref = rows / layers * (edge.name != "wall" and _is_on(edge, [*rims, {"points": [(12, 0), (18, 0)]}]))
    for vertex in shape.vertices:
        if (round(vertex.p[0], 6), round(vertex.p[1], 6)) in SINGULAR:
            vertex.hpref, vertex.maxh = 1, near
    mesh = ng.Mesh(occ.OCCGeometry(shape, dim=2).GenerateMesh(maxh=size))
    mesh.RefineHP(layers, ratio)
    return mesh


def solved(orders: tuple[int, ...], *settings: Any) -> Any:
    """On one mesh at each order. It returns a reader of the last: (cases, points, 4) w, Mx, My and Mxy."""
    mesh = _mesh(*settings)
    thickness = mesh.MaterialCF({"balcony.*": 0.18}, default=0.22)
    rigidity, shear = E * thickness**3 / 12 / (1 - NU**2), 5 / 6 * E / 2 / (1 + NU) * thickness
    for order in orders:
        plate = Plate(mesh, order, rigidity, NU, shear, False)
        w = plate.space.TestFunction()[0]
        dead = (25 * thickness + 1.5) * w * ng.dx + 5 * w * ng.ds("partition")
        cases = [plate.loaded(work)[1] for work in (dead, 2 * w * ng.dx)]
        plate.on_columns([f".* C{k}" for k in range(1, 11)], *cases)

    def read(points: Any) -> Any:
        found = mesh(*points.T)
        parts = [u.components[:2] for u in cases]
        return np.array([ng.CF((w, m[0, 0], m[1, 1], m[0, 1]))(found) for w, m in parts])

    return read
