"""What `Solver` keeps between models, and what `progress` is told."""

import numpy as np
import pytest
from pytest import approx

import platewright as pw
from plates import EI, D, T, edge, plate, rectangle, square, strip
from platewright.equations import system

NAVIER = 0.00406235 * 6**4 / D
CENTRE = [{"name": "centre", "at": [3, 3]}]


@pytest.fixture
def factorisations(monkeypatch):
    calls, cholesky = [], system.Cholesky
    monkeypatch.setattr(system, "Cholesky", lambda parts, size: calls.append(size) or cholesky(parts, size))
    return calls


def pressed(value, case="default", **more):
    return square(loads=[{"kind": "pressure", "value": value, "case": case}], probes=CENTRE, **more)


def test_other_load_values_and_combinations_need_no_new_factors(factorisations):
    solver = pw.Solver()
    solver.solve(pressed(10))
    factorisations.clear()
    solution = solver.solve(pressed(-4, "wind", combinations={"gust": {"wind": 1.5}}, title="Roof"))
    assert not factorisations
    assert solution["gust"].probes["centre"].w == approx(-6 * NAVIER, rel=1e-5)
    assert solution["gust"].total_reaction == approx(-6 * 36)
    assert solution.model.title == "Roof" and solution.accuracy <= 0.01


@pytest.mark.parametrize(
    "other",
    [
        pressed(10, thickness=0.25),
        pressed(10, nu=0.3),
        pressed(10, supports=[edge(["outline"], "clamped")]),
        pressed(10, analysis={"theory": "thick"}),
        square(loads=[{"kind": "pressure", "value": 10, "shape": rectangle(3, 3)}], probes=CENTRE),
        plate(rectangle(6, 7), [edge(["outline"])], probes=CENTRE),
    ],
)
def test_any_other_change_is_solved_afresh(other):
    solver = pw.Solver()
    solver.solve(pressed(10))
    assert dict(solver.solve(other)["default"].probes["centre"]) == dict(pw.solve(other)["default"].probes["centre"])


def test_a_force_that_appears_gets_its_rings():
    def pushed(force):
        return square(loads=[{"kind": "pressure", "value": 1}, {"kind": "point", "at": [3, 3], "force": force}])

    solver = pw.Solver()
    assert not solver.solve(pushed(0))["default"].singular_points
    result = solver.solve(pushed(100))["default"]
    assert [point.at for point in result.singular_points] == [(3, 3)]
    assert result.at(3, 3).w == approx(NAVIER + 0.0116008 * 100 * 36 / D, rel=1e-3)


def test_progress_starts_with_a_sketch_and_does_not_change_the_answer():
    told = []
    solution = pw.solve(pressed(10), progress=told.append)
    sketch = told[0]["default"].probes["centre"]
    assert sketch.w == approx(10 * NAVIER, abs=sketch.error.w) and told[0].unknowns < solution.unknowns
    assert solution["default"].probes["centre"].w == pw.solve(pressed(10))["default"].probes["centre"].w


@pytest.mark.parametrize("combinations", [{}, {"all": {"default": 1}}])
def test_a_contact_too_narrow_for_the_sketch_is_neither_refused_nor_left_out(combinations):
    ground = {"kind": "foundation", "modulus": 5e4, "tension": False}
    load = {"kind": "point", "shape": rectangle(2, 2), "force": 100, "moment": [97, 0]}
    model = plate(rectangle(2, 2), [ground], [load], thickness=0.4, analysis={"accuracy": 0.04})
    told = []
    solution = pw.solve(model.replace(combinations=combinations), progress=told.append)
    for answer in (*told, solution):
        assert answer["default"].total_reaction == approx(100, rel=1e-4)


def test_a_combination_whose_cases_all_but_cancel_still_meets_the_accuracy():
    loads = [
        {"kind": "pressure", "value": 10, "case": "dead"},
        {"kind": "pressure", "value": -10, "case": "tendons", "shape": rectangle(4.5, 4.5, (0.75, 0.75))},
    ]
    solution = pw.solve(square(loads=loads, combinations={"net": {"dead": 1, "tendons": 1.15}}))
    moments = [solution["net"].on_surface(name) for name in ("Mx", "My", "Mxy")]
    largest = max(np.abs(list(values.values())).max() for values in moments)
    assert largest < 0.2 * solution["dead"].extremes["Mx"].max.value
    assert moments[0].error.Mx.max() <= solution.accuracy * largest * 1.001 <= 0.01001 * largest


@pytest.mark.parametrize("theory", ["thin", "thick"])
def test_a_load_right_on_a_rigid_column_leaves_no_round_off_to_chase(theory):
    column = {"kind": "column", "name": "below", "shape": rectangle(0.4, 0.4, (3.8, 2.8))}
    load = {"kind": "point", "shape": column["shape"], "force": 500}
    solution = pw.solve(square([edge(["outline"]), column], loads=[load], analysis={"theory": theory}))
    assert len(solution.convergence) == 1 and not solution.warnings
    assert solution["default"].reactions["below"].force == approx(500)


def test_settlements_and_masses_follow_a_series_of_edits():
    def edited(settlement, weight):
        loads = [
            {"kind": "settlement", "support": "prop", "value": settlement},
            {"kind": "pressure", "value": weight, "case": "finishes"},
        ]
        supports = [edge(["left"], "clamped"), edge(["right"], name="prop")]
        return strip(6, supports, loads=loads, analysis={"modes": 1, "mass": {"finishes": 1}, "accuracy": 0.05})

    solver = pw.Solver()
    for settlement, weight in [(0, 0), (0.01, 5), (-0.02, 1)]:
        solution = solver.solve(edited(settlement, weight))
        assert solution["default"].reactions["prop"].force == approx(-3 * EI * settlement / 6**3, rel=1e-5)
        assert solution["finishes"].reactions["prop"].force == approx(3 / 8 * weight * 6, rel=1e-5)
        mass = 2.5 * T + weight / 9.80665
        assert solution.frequencies[0].value == approx(3.926602**2 * (EI / mass) ** 0.5 / 36 / (2 * np.pi), rel=1e-5)


@pytest.mark.parametrize(
    "amounts", [(2, 1, 1, 1), (1, -3, 1, 1), (1, 1, 0, 1), (1, 1, 1, 2), (2, 2, 3, 3), (0, 0, 0, 0)]
)
def test_cases_that_are_scaled_and_cases_that_are_solved_again_agree_with_a_beam(amounts):
    def propped(pressure, sinking, warmth, more_pressure):
        loads = [
            {"case": "a", "kind": "pressure", "value": 10 * pressure},
            {"case": "a", "kind": "settlement", "support": "prop", "value": 0.01 * sinking},
            {"case": "b", "kind": "temperature", "difference": 10 * warmth},
            {"case": "c", "kind": "pressure", "value": 4 * more_pressure},
        ]
        return strip(6, [edge(["left"], "clamped"), edge(["right"], name="prop")], loads=loads)

    solver = pw.Solver()
    solver.solve(propped(1, 1, 1, 1))
    for now in (amounts, (1, 1, 1, 1)):
        solution, (pressure, sinking, warmth, more_pressure) = solver.solve(propped(*now)), now
        exact = 22.5 * pressure - 3 * EI * 0.01 / 6**3 * sinking, -1.5 * EI * 1e-4 / T / 6 * warmth, 9 * more_pressure
        for case, force in zip("abc", exact, strict=True):
            prop = solution[case].reactions["prop"]
            assert prop.force == approx(force, abs=prop.error.force + 1e-9) and prop.error.force < 0.05
