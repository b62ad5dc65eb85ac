"""Floors as engineers draw them: one solve of the whole plate, and patches."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import platewright as pw
from plates import edge, plate, rectangle, within_bar
from platewright.verification.floors import random_floor
from platewright.verification.storeys import random_storey

APARTMENT = pw.load(Path(__file__).parents[2] / "benchmarks" / "buildings" / "apartment.toml")
NGSOLVE = {
    (3, 3.5): (6.1453e-03, 22.47, 22.69, 1.69),
    (6.04, 5.73): (4.1892e-04, -62.29, -32.20, 24.24),
    (6.24, 9.1): (1.5599e-04, -33.27, -5.88, 24.74),
    (8.8, 9.05): (2.4517e-04, -6.43, -53.96, 6.19),
    (12.05, 0.3): (8.5531e-04, -54.23, -3.57, 7.69),
    (15, -0.05): (3.0982e-03, 17.41, 1.96, -1.85),
    (12.2, 7.75): (4.9289e-04, -53.17, -18.45, 19.29),
    (18, 7.9): (-2.3625e-04, -86.61, -4.03, -3.37),
    (21, 4): (6.8853e-03, 22.16, 24.54, -0.06),
    (0.1, 7.5): (-2.4840e-05, -2.92, -99.65, 0.44),
    (6, 12.5): (3.8592e-03, -4.35, 31.26, -2.91),
}
"""w, Mx, My and Mxy under the dead load, from benchmarks/peers/ngsolve_apartment.py at order 6 with seven layers."""
UNSURE = 5e-8, 0.07, 0.02, 0.05
"""By so much they differ from those at order 5."""


def whole_solves(solution):
    return sum(not rung.patches for rung in solution.convergence)


@pytest.fixture(scope="module")
def solver():
    return pw.Solver()


@pytest.fixture(scope="module")
def apartment(solver):
    return solver.solve(APARTMENT)


def test_the_apartment_agrees_with_ngsolve_beside_its_core_its_columns_and_its_balcony(apartment):
    assert apartment.accuracy <= 0.01 and whole_solves(apartment) == 1 < len(apartment.convergence)
    for point, expected in NGSOLVE.items():
        values = apartment["dead"].at(*point)
        for name, value, unsure in zip(("w", "Mx", "My", "Mxy"), expected, UNSURE, strict=True):
            assert values[name] == approx(value, abs=values.error[name] + unsure), (point, name)


@pytest.mark.parametrize(
    "edit",
    [
        {"probes": [{"at": [6.3, 0.4]}, {"at": [3, 3.5]}]},
        {"sections": [{"points": [[1, 3], [11, 3]]}, {"points": [[20, 0], [20, 8]], "width": 1}]},
        {"loads": [*APARTMENT.loads[:-1], APARTMENT.loads[-1].replace(value=2.5)]},
    ],
)
def test_a_probe_a_section_or_another_load_value_needs_no_new_mesh(solver, apartment, edit):
    kept, fresh = solver.solve(APARTMENT.replace(**edit)), pw.solve(APARTMENT.replace(**edit))
    assert kept._domain.mesh is apartment._domain.mesh and kept.accuracy <= 0.01
    one, other = (solution["ULS"].at(*np.transpose(list(NGSOLVE))) for solution in (kept, fresh))
    assert (np.abs(one.Mx - other.Mx) <= one.error.Mx + other.error.Mx).all()


def test_a_section_along_the_core_through_its_corners_takes_one_solve():
    solution = pw.solve(APARTMENT.replace(sections=[{"points": [[6, 0], [6, 15]]}]))
    assert solution.accuracy <= 0.01 and whole_solves(solution) == 1


@pytest.mark.parametrize("seed", [1, 6, 14])
def test_a_random_storey_meets_the_accuracy_and_balances(seed):
    solution = pw.solve(random_storey(seed))
    assert solution.accuracy <= 0.01
    assert solution["ULS"].total_reaction == approx(solution["ULS"].total_load, rel=1e-6)


def test_a_needle_of_an_element_where_two_pressures_cross_leaves_the_moments_smooth():
    result = pw.solve(random_floor(545))["ULS"]
    z = 8.607 + 5.988j + 0.05 * np.array([0, 1, 1j, -1, -1j])
    values = result.at(z.real, z.imag)
    assert values.Mx[0] == approx(values.Mx[1:].mean(), rel=2e-3) and values.error.Mx[0] < 0.01 * values.Mx[0]


def test_a_clamped_sheet_in_thick_theory_is_the_thin_plate_of_the_series():
    model = plate(
        rectangle(10, 10), [edge(["outline"], "clamped")], nu=0.3, thickness=1e-3, analysis={"theory": "thick"}
    )
    solution = pw.solve(model)
    assert solution.accuracy <= 0.01 and len(solution.convergence) == 1
    assert within_bar(solution["default"].at(5, 5), "Mx", 0.0229051 * 10 * 100)
    assert within_bar(solution["default"].at(0, 5), "Mx", -0.0513338 * 10 * 100)


def test_a_floor_with_hundreds_of_walls_is_refused_by_its_size():
    corners = np.mgrid[1:97:5, 1:79:4].reshape(2, -1).T
    walls = [{"kind": "line", "points": (corner + np.array([[0, 0], [3, 0], [3, 2]])).tolist()} for corner in corners]
    with pytest.raises(pw.ModelError, match=r"too large .* 1,204 corners .* million unknowns"):
        pw.solve(plate(rectangle(100, 80), walls))
