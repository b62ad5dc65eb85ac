"""NGSolve, with the hybridised HHJ (thin) and TDNNS (thick) elements, condensed, and its sparse Cholesky."""

from __future__ import annotations

import tomllib
from functools import cache
from itertools import product
from typing import Any

import ngsolve as ng
import numpy as np
from netgen.geom2d import SplineGeometry
from problems import NU, REFERENCE, UNIT_PLATES, expected, probe_error, unit_nodes

ng.ngsglobals.msg_level = 0
ng.SetNumThreads(1)


class Plate:
    """On simple or clamped edges called "wall". `shear` is the stiffness in shear, or None for thin theory."""

    def __init__(self, mesh: Any, order: int, rigidity: Any, nu: float, shear: Any, clamped: bool) -> None:
        spaces = [
            ng.H1(mesh, order=order + 1, dirichlet="wall"),
            ng.HDivDiv(mesh, order=order, discontinuous=True),
            ng.NormalFacetFESpace(mesh, order=order, dirichlet="wall" if clamped else ""),
            *([ng.HCurl(mesh, order=order, dirichlet="wall")] if shear is not None else []),
        ]
        self.mesh, self.shear, self.space, n = mesh, shear, ng.FESpace(spaces), ng.specialcf.normal(2)
        trial, test = self.space.TnT()
        inside, sides = ng.InnerProduct(trial[1], test[1]) - nu / (1 + nu) * ng.Trace(trial[1]) * ng.Trace(test[1]), 0
        inside /= -rigidity * (1 - nu)
        for (_, moment, *_), (w, _, tilt, *theta) in ((trial, test), (test, trial)):
            slope, curvature = (theta[0], ng.Grad(theta[0])) if shear is not None else (ng.grad(w), w.Operator("hesse"))
            inside -= ng.InnerProduct(moment, curvature)
            sides += (moment * n * n) * ((slope - tilt) * n)
        if shear is not None:
            inside += shear * (ng.grad(trial[0]) - trial[3]) * (ng.grad(test[0]) - test[3])
        self.form = ng.BilinearForm(self.space, symmetric=True, condense=True)
        self.form += inside.Compile() * ng.dx + sides.Compile() * ng.dx(element_boundary=True)
        self.form.Assemble()
        self.inverse = self.form.mat.Inverse(self.space.FreeDofs(True), inverse="sparsecholesky")

    def pressed(self, region: str = ".*") -> tuple[Any, Any]:
        """The load vector of a unit pressure, and the solution."""
        return self.loaded(self.space.TestFunction()[0] * ng.dx(region))

    def loaded(self, work: Any) -> tuple[Any, Any]:
        load = ng.LinearForm(work).Assemble().vec
        u, reduced = ng.GridFunction(self.space), load.CreateVector()
        reduced.data = load + self.form.harmonic_extension_trans * load
        u.vec.data = self.inverse * reduced
        np.nan_to_num(u.vec.FV().NumPy(), copy=False)  # grading towards edges leaves nodes that no element uses
        u.vec.data += self.form.harmonic_extension * u.vec
        u.vec.data += self.form.inner_solve * load
        return load, u

    def on_columns(self, footprints: list[str], *solutions: Any) -> tuple[Any, ...]:
        """Each column pushes back evenly, so hard that the mean deflection of its footprint is zero."""
        pushed = [self.pressed(footprint) for footprint in footprints]
        flexibility = np.array([[load.InnerProduct(v.vec) for _, v in pushed] for load, _ in pushed])
        for u in solutions:
            forces = np.linalg.solve(flexibility, [load.InnerProduct(u.vec) for load, _ in pushed])
            for force, (_, v) in zip(forces, pushed, strict=True):
                u.vec.data -= force * v.vec
        return solutions

    def error(self, name: str, u: Any, pressures: dict[str, float]) -> float:
        w, moment, _, *theta = u.components
        shear = self.shear * (ng.grad(w) - theta[0]) if self.shear is not None else ng.div(moment)
        fields = ng.CF((w, moment[0, 0], moment[1, 1], moment[0, 1], shear))
        entries, probes = _reference(name)
        names = ("w", "Mx", "My", "Mxy", "Qx", "Qy")
        values = {probe: dict(zip(names, fields(self.mesh(*at)), strict=True)) for probe, at in probes.items()}
        return probe_error(entries, lambda result, probe, field: pressures[result] * values[probe][field])


@cache
def _reference(name: str) -> tuple[list[dict[str, Any]], dict[str, list[float]]]:
    model = tomllib.loads((REFERENCE / f"{name}.toml").read_text(encoding="utf-8"))
    return expected(name), {probe["name"]: probe["at"] for probe in model["probes"]}


def _polygon(points: list[Any], graded: tuple[int, ...], size: float, layers: int, ratio: float) -> Any:
    geometry = SplineGeometry()
    corners = [geometry.AppendPoint(*point, hpref=k in graded) for k, point in enumerate(points)]
    for start, end in zip(corners, [*corners[1:], corners[0]], strict=True):
        geometry.Append(["line", start, end], bc="wall")
    mesh = ng.Mesh(geometry.GenerateMesh(maxh=size))
    if layers:
        mesh.RefineHP(layers, ratio)
    return mesh


def l_shape(order: int, size: float, layers: int, ratio: float) -> float:
    mesh = _polygon([(0, 0), (10, 0), (10, 5), (5, 5), (5, 10), (0, 10)], (3,), size, layers, ratio)
    plate = Plate(mesh, order, 33e6 * 0.2**3 / 12 / (1 - 0.2**2), 0.2, None, False)
    return plate.error("l-shape", plate.pressed()[1], {"default": 10})


def flat_slab(order: int, size: float, at_opening: float) -> float:
    geometry = SplineGeometry()
    geometry.AddRectangle((0, 0), (24, 18), bc="wall")
    geometry.AddRectangle((13.5, 8), (16.5, 10), leftdomain=0, rightdomain=1, bc="free", maxh=at_opening)
    columns = range(2, 8)
    for k, (x, y) in zip(columns, product((6, 12, 18), (6, 12)), strict=True):
        geometry.AddRectangle((x - 0.25, y - 0.25), (x + 0.25, y + 0.25), leftdomain=k, rightdomain=1, bc="face")
        geometry.SetMaterial(k, f"column{k}")
    rigidity, shear = 33e6 * 0.26**3 / 12 / (1 - 0.2**2), 5 / 6 * 33e6 / 2.4 * 0.26
    plate = Plate(ng.Mesh(geometry.GenerateMesh(maxh=size)), order, rigidity, 0.2, shear, False)
    (u,) = plate.on_columns([f"column{k}" for k in columns], plate.pressed()[1])
    dead = 2.5 * 9.80665 * 0.26 + 1.5
    return plate.error("flat-slab", u, {"dead": dead, "live": 3, "ULS": 1.35 * dead + 1.5 * 3})


def unit_plate(name: str, order: int, size: float, layers: int) -> float:
    (_, clamped, exact), z = UNIT_PLATES[name], unit_nodes(name, 2)
    mesh = _polygon([(p.real, p.imag) for p in z[[0, 2, 2, 0], [0, 0, 2, 2]]], (1, 3), size, layers, 0.15)
    w = Plate(mesh, order, 1, NU, None, clamped).pressed()[1].components[0]
    return abs(w(mesh(z[1, 1].real, z[1, 1].imag)) / exact - 1)
