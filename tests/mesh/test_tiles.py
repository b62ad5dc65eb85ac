"""The default mesh: rectangles with hanging sides, boxes round circles, and islands of free cells."""

import numpy as np
import pytest
from pytest import approx

import platewright as pw
from plates import EI, E, T, circle, edge, plate, rectangle, square, strip
from platewright.adaptivity.features import features_of
from platewright.adaptivity.grading import Resolution, outer_mesh, with_inner_rings
from platewright.mesh import Geometry, Plan
from platewright.mesh.quadrature import over_elements
from platewright.verification.floors import random_floor
from platewright.verification.storeys import random_storey


def meshed(model):
    features = features_of(Plan(Geometry(model)), model.analysis.theory == "thick")
    return features.plan, with_inner_rings(outer_mesh(features, Resolution(0.01)), features, Resolution(0.01))[0]


@pytest.mark.parametrize(
    ("drawn", "seed"), [(random_storey, k) for k in (*range(16), 76, 163)] + [(random_floor, k) for k in range(12)]
)
def test_it_covers_the_plate_once_with_no_crack_and_follows_every_firm_piece(drawn, seed):
    plan, mesh = meshed(drawn(seed))
    weights = over_elements(mesh, np.arange(len(mesh)), 6).weights
    assert weights.min() > 0 and weights.sum() == approx(plan.area.area, rel=2e-4)
    assert (mesh.pieces[mesh.outer] >= 0).all()
    faces = (plan.faces.zone.reshape(-1, 2) >= 0).sum(axis=1)
    followed = np.bincount(mesh.pieces[mesh.pieces >= 0], mesh.sides.length[mesh.pieces >= 0], len(faces))
    assert followed[plan.firm] == approx((faces * plan.pieces.length)[plan.firm], rel=1e-3, abs=plan.tolerance)


def test_a_column_a_little_off_the_grid_costs_few_elements():
    def elements(shift):
        corners = [(1.8, 1.8), (3.8, 1.8 + shift), (1.8 + shift, 3.8)]
        columns = [{"kind": "column", "shape": rectangle(0.4, 0.4, corner)} for corner in corners]
        return len(meshed(square([edge(["outline"]), *columns]))[1])

    assert elements(0.005) < 1.3 * elements(0)


@pytest.mark.parametrize("theory", ["thin", "thick"])
@pytest.mark.parametrize("shape", [rectangle(0.3, 0.2, (2.1, 0.3)), circle(0.1, (2.2, 0.4))])
def test_hanging_sides_do_not_disturb_a_beam(theory, shape):
    nothing = {"kind": "point", "shape": shape, "force": 1e-12}
    model = strip(6, [edge(["left", "right"])], loads=[{"kind": "pressure", "value": 10}, nothing])
    solution = pw.solve(model.edited(("analysis", "theory"), theory))
    assert solution._domain.mesh.hanging.short.size
    x, y = np.random.default_rng(0).uniform([0, 0], [6, 1], (300, 2)).T
    values, moment = solution["default"].at(x, y), 5 * x * (6 - x)
    sheared = moment / (5 / 6 * E / 2 * T) * (theory == "thick")
    assert values.w == approx(10 * x * (216 - 12 * x**2 + x**3) / 24 / EI + sheared, rel=1e-5)
    assert (np.abs([values.Mx - moment, values.Mxy]) <= [values.error.Mx, values.error.Mxy]).all()
    assert values.Mx == approx(moment, abs=1e-4 * 45)


def test_a_turned_plate_is_tiled_along_its_own_edges():
    def tiles(turn):
        z = np.array([0, 8, 8 + 4j, 4 + 4j, 4 + 7j, 7j]) * turn
        mesh = meshed(plate({"kind": "polygon", "points": np.c_[z.real, z.imag].tolist()}, [edge(["outline"])]))[1]
        return len(mesh), mesh.conforming

    assert tiles(np.exp(0.4j)) == (approx(tiles(1)[0], rel=0.2), False)
