"""The short cuts of large models: many cases at once, equal elements that share a matrix, and envelopes as pictures."""

import pickle

import numpy as np
import pytest
from pytest import approx

import platewright as pw
from plates import PRESSURE, T, edge, rectangle, square, strip
from platewright.elements.hp import Hp
from platewright.elements.hp_strains import FEW
from platewright.mesh.refine import grade

SPAN = 6
PLACES = np.linspace(0.6, 5.4, 9)
CASES = [f"at {k}" for k in range(len(PLACES))]
MIXES = {f"mix {k}": {CASES[k % 9]: 1 + k / 10, CASES[(k + 4) % 9]: -0.5} for k in range(13)}


def beam_moment(case, x):
    a = PLACES[CASES.index(case)]
    return np.minimum(x * (SPAN - a), a * (SPAN - x)) / SPAN


@pytest.fixture(scope="module", params=["thin", "thick"])
def beam(request):
    loads = [
        {"kind": "line", "points": [[a, 0], [a, 1]], "value": 1, "case": c} for a, c in zip(PLACES, CASES, strict=True)
    ]
    loads += [
        {"kind": "settlement", "support": "east", "value": 0.01, "case": "sinking"},
        PRESSURE | {"value": 0, "case": "nothing"},
    ]
    supports = [edge(["left"]), edge(["right"], name="east")]
    analysis = {"theory": request.param, "accuracy": 0.1}
    return pw.solve(
        strip(SPAN, supports, loads=loads, analysis=analysis, combinations=MIXES, envelopes={"all": [*MIXES]})
    )


def test_each_of_many_cases_has_its_own_answer(beam):
    x = np.linspace(0.1, 5.9, 12)
    assert len(beam.model.cases) > FEW
    for case, a in zip(CASES, PLACES, strict=True):
        assert beam[case].at(x, 0.4).Mx == approx(beam_moment(case, x), abs=1e-6)
        assert beam[case].reactions["east"].force == approx(a / SPAN)
    assert beam["sinking"].at(x, 0.4).w == approx(0.01 * x / SPAN)
    assert not beam["nothing"].at(x, 0.4).w.any()


@pytest.mark.parametrize(("side", "sign"), [("max", 1), ("min", -1)])
def test_the_picture_of_an_envelope_is_the_outermost_of_its_combinations(beam, side, sign):
    bound, x = getattr(beam.envelopes["all"], side), beam.surface.points[:, 0]
    rivals = np.array([sum(f * beam_moment(case, x) for case, f in mix.items()) for mix in MIXES.values()])
    exact, drawn = sign * (sign * rivals).max(axis=0), pickle.loads(pickle.dumps(bound.on_surface("Mx")))
    governing = [[*MIXES].index(name) for name in drawn.governing.Mx]
    bars, stress = drawn.error.Mx, bound.on_surface("sigma_x_bottom").sigma_x_bottom
    assert (np.abs(drawn.Mx - exact) <= bars).all() and bars.max() < 0.1 * np.abs(rivals).max()
    assert (np.abs(rivals[governing, np.arange(len(x))] - exact) <= 2 * bars).all()
    assert bound.range("Mx") == approx((exact.min(), exact.max()), abs=1e-3)
    assert np.allclose(stress * T**2 / 6, drawn.Mx)


TIMBER = {"Ex": 12e6, "Ey": 2e6, "nu_xy": 0.2, "Gxy": 7e5, "Gxz": 6e5, "Gyz": 1e5, "angle": 25}
HOLE = [{"shape": rectangle(2, 2, (2, 2))}]


@pytest.mark.parametrize(
    "changes",
    [
        {("openings",): HOLE},
        {("openings",): HOLE, ("materials", "concrete"): TIMBER},
        {("plate", "thickness_gradient"): (0.02, 0)},
        {("regions",): [{"shape": rectangle(3, 6), "stiffness_factor": 0.3}]},
    ],
)
def test_elements_share_a_matrix_only_if_theirs_are_equal(changes):
    """Polishing would hide a wrong one, but for the time that it takes and for the modes."""
    model = square(analysis={"theory": "thick", "element": "hp", "order": 2}, mesh={"divisions": [12, 12]})
    for place, value in changes.items():
        model = model.edited(place, value)
    domain = pw.solve(model)._domain
    corners = np.flatnonzero(domain.mesh.vertex >= 0)
    mesh = grade(domain.mesh, corners, np.full(len(corners), 0.05), 0.3)[0]
    element = Hp(mesh, domain.properties, domain.plan.geometry.zone_at(mesh.anchor), "thick", 3)
    first, kind = element.distinct(np.zeros(len(mesh), dtype=bool))
    own, shared = element.stiffness(slice(None)), element.stiffness(first)[kind]
    assert len(first) < len(mesh) / 2
    assert (np.abs(own - shared).max(axis=(1, 2)) < 1e-9 * np.abs(own).max(axis=(1, 2))).all()


def test_the_extremes_of_a_large_envelope_are_the_outermost_of_its_members():
    loads = [
        {"case": f"{x} {y}", "kind": "pressure", "value": 5, "shape": rectangle(3, 3, (x, y))}
        for x in (0, 3)
        for y in (0, 3)
    ]
    loads.append({"case": "wheel", "kind": "point", "at": [1, 4], "force": 5})
    factors = np.random.default_rng(0).uniform(-0.5, 1.5, (30, 5)).round(2)
    factors[1:, 4] = 0
    combinations = {
        f"C{k}": dict(zip([load["case"] for load in loads], row, strict=True)) for k, row in enumerate(factors)
    }
    model = square(loads=loads, openings=[{"shape": rectangle(1, 1, (4, 1))}], combinations=combinations)
    solution = pw.solve(model.replace(envelopes={"all": list(combinations)}))
    for field in ("w", "Mx", "Mxy", "M1", "Qy", "Mx_top", "Q"):
        for side, sign in (("max", 1), ("min", -1)):
            members = [getattr(solution[name].extremes[field], side) for name in combinations]
            found = getattr(solution.envelopes["all"].extremes[field], side)
            assert sign * found.value == approx(max(sign * member.value for member in members), abs=found.error)
            assert found.value == getattr(solution[found.governing].extremes[field], side).value
            assert found.singular == any(member.singular for member in members)
