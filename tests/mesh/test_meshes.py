import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from plates import circle, edge, plate, rectangle, square
from platewright.geometry import Curves, crossings
from platewright.mesh import Geometry, Plan, Sizes, base_mesh, seeds, unstructured
from platewright.mesh.locate import locate
from platewright.mesh.quadrature import over_elements
from platewright.mesh.refine import cut_round
from platewright.verification.floors import random_floor


def meshed(model):
    plan = Plan(Geometry(model))
    return plan, base_mesh(plan, Sizes.of(plan, plan.geometry.width / 4))


def assert_valid(plan, mesh):
    """It covers the plate once, has no hanging node, and follows every piece."""
    weights = over_elements(mesh, np.arange(len(mesh)), 6).weights
    assert weights.min() > 0 and weights.sum() == approx(plan.geometry.body.area, rel=2e-4)
    assert (mesh.pieces[mesh.outer] >= 0).all()
    sides = mesh.along(np.flatnonzero(plan.firm))
    assert mesh.sides.length[sides].sum() == approx(plan.pieces.length[plan.firm].sum(), rel=1e-2)


@pytest.mark.parametrize("seed", range(40))
def test_random_floors_get_valid_meshes(seed):
    assert_valid(*meshed(random_floor(seed)))


def wall(*points):
    return {"kind": "line", "points": points}


@pytest.mark.parametrize(
    "drawn",
    [
        {"supports": [{"kind": "column", "shape": circle(0.2, (0.2, 0.2))}]},
        {"supports": [wall([1, 1], [5, 5]), wall([1, 5], [5, 1]), wall([3, 0], [3, 6]), wall([0, 3.001], [6, 2.999])]},
        {"supports": [wall([0, 0], [6, 0.03]), wall([0.5, 0.002], [0.5, 3])]},
        {"openings": [{"shape": circle(2.995, (3, 3))}]},
        {"openings": [{"shape": circle(1, (2, 3))}, {"shape": circle(1, (4, 3))}]},
        {"openings": [{"shape": circle(0.003, (2, 2))}, {"shape": rectangle(4, 0.002, (1, 4))}]},
        {"regions": [{"shape": circle(r, (3, 3)), "thickness": 0.3} for r in (2, 2.004, 2.004)]},
        {"regions": [{"shape": circle(2, (3, 3)), "thickness": 0.3}], "openings": [{"shape": circle(1, (4, 3))}]},
    ],
)
def test_awkward_drawings_get_valid_meshes(drawn):
    assert_valid(*meshed(square().replace(**drawn)))


@settings(derandomize=True, deadline=None, max_examples=25)
@given(st.integers(0, 2**32), st.floats(0.05, 1))
def test_any_marking_keeps_the_mesh_conforming(seed, depth):
    _, mesh = meshed(square([edge(["outline"])], openings=[{"shape": circle(1, (2, 3))}]))
    marks = np.random.default_rng(seed).random(len(mesh.nodes)) < 0.4
    finer, parent = cut_round(mesh, depth * marks, 0.5)
    areas = [over_elements(m, np.arange(len(m)), 6).weights.sum(axis=1) for m in (mesh, finer)]
    assert (finer.pieces[finer.outer] >= 0).all() and np.bincount(parent, areas[1]) == approx(areas[0])


def test_points_are_found_in_curved_elements():
    _, mesh = meshed(square(openings=[{"shape": circle(2, (3, 3))}]))
    z = np.random.default_rng(0).uniform(-3.2, 3.2, (500, 2)) @ [1, 1j]
    point, element, reference = locate(mesh, z, 1e-9)
    assert point.tolist() == np.flatnonzero((np.abs(z) > 2) & (np.maximum(abs(z.real), abs(z.imag)) < 3)).tolist()
    assert mesh.position(element, reference[:, None])[:, 0] == approx(z[point])


@pytest.mark.parametrize(("height", "expected"), [(0.6, [-0.8 + 0.6j, 0.8 + 0.6j]), (1 + 1e-7, [1j]), (1.1, [])])
def test_a_line_crosses_grazes_or_misses_an_arc(height, expected):
    arc, line = Curves.path([1, -1], [1]), Curves.path([-2 + 1j * height, 3 + 1j * height])
    for pair in ((arc, line), (line, arc)):
        assert np.sort(crossings(*pair, 1e-6)[2]) == approx(expected, abs=1e-6)


def test_two_seeds_at_one_place_count_as_one(monkeypatch):
    """Round-off can let two through. Here every seed has a twin that it does not see."""
    wanted, plan = seeds._wanted, Plan(Geometry(plate(circle(3), [edge(["outline"])])))

    class Apart(seeds.KDTree):
        def query_ball_point(self, points, reach):
            crowds = enumerate(super().query_ball_point(points, reach))
            return [[j for j in crowd if j != k ^ 1] for k, crowd in crowds]

    placed = []
    monkeypatch.setattr(unstructured, "seeds", lambda *given: placed.append(seeds.seeds(*given)) or placed[-1])
    unstructured.unstructured_mesh(plan, Sizes.of(plan, 1.0))
    monkeypatch.setattr(seeds, "_wanted", lambda *given: tuple(np.repeat(part, 2) for part in wanted(*given)))
    monkeypatch.setattr(seeds, "KDTree", Apart)
    unstructured.unstructured_mesh(plan, Sizes.of(plan, 1.0))
    assert len(placed[-1]) == len(placed[0]) > 0
