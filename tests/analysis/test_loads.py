"""Each kind of load, against beam theory and the classic series."""

import numpy as np
import pytest
from pytest import approx

import platewright as pw
from plates import EI, NU, PRESSURE, D, Q, T, circle, codes, edge, only, plate, rectangle, square, strip, within_bar

ENDS = [edge(["left"], name="west"), edge(["right"], name="east")]
ODD = np.arange(1, 400) * np.pi / 6


def navier(load, x, y):
    """w of the simply supported square, where load[m, n] is the load's work on sin(mπx/6) sin(nπy/6)."""
    stiffness = D * (ODD[:, None] ** 2 + ODD**2) ** 2 * 9
    return np.sin(ODD * x) @ (load / stiffness) @ np.sin(ODD * y)


def over(low, high):
    return (np.cos(ODD * low) - np.cos(ODD * high)) / ODD


@pytest.mark.parametrize("analysis", [{}, {"element": "hp", "order": 6}, {"element": "hughes"}])
def test_a_patch_is_exact_whether_or_not_the_mesh_follows_it(analysis):
    patch = PRESSURE | {"shape": rectangle(1.37, 2.11, (0.83, 1.29))}
    mesh = {"divisions": [40, 40] if analysis.get("element") == "hughes" else [5, 5]} if analysis else {}
    result = only(square(loads=[patch], analysis=analysis, mesh=mesh))
    exact = navier(Q * np.outer(over(0.83, 2.2), over(1.29, 3.4)), 3, 3)
    assert result.total_load == approx(Q * 1.37 * 2.11, rel=1e-9)
    assert result.at(3, 3).w == approx(exact, rel=1e-2 if analysis.get("element") == "hughes" else 1e-5)


def test_a_light_patch_does_not_shape_the_mesh():
    light = {"kind": "pressure", "value": 0.05, "shape": circle(0.9, (2, 2))}
    plain, patched = pw.solve(square()), pw.solve(square(loads=[PRESSURE, light]))
    assert patched.convergence[0].elements == plain.convergence[0].elements
    assert patched["default"].total_load == approx(360 + 0.05 * np.pi * 0.81, rel=1e-9)


def test_a_patch_over_the_edge_is_clipped_with_a_warning():
    solution = pw.solve(square(loads=[PRESSURE | {"shape": circle(1, (6, 3))}]))
    assert solution["default"].total_load == approx(Q * np.pi / 2, rel=1e-6)
    assert "load-outside-plate" in codes(solution)


def test_a_patch_smaller_than_the_tolerance_still_acts():
    result = only(square(loads=[{"kind": "point", "shape": rectangle(1e-4, 1e-4, (2, 2)), "force": 10}]))
    assert result.at(4, 4).w == approx(navier(10 * np.outer(np.sin(ODD * 2), np.sin(ODD * 2)), 4, 4), rel=1e-3)


def test_a_gradient_is_measured_from_its_origin():
    result = only(strip(6, ENDS, loads=[{"kind": "pressure", "value": 12, "gradient": [2, 0], "origin": [6, 0]}]))
    assert (result.reactions["west"].force, result.reactions["east"].force) == approx((12, 24))
    assert result.extremes["Mx"].max.value == approx(12 * 36 / 9 / np.sqrt(3), rel=1e-5)
    assert result.extremes["Mx"].max.at[0] == approx(6 / np.sqrt(3), abs=0.01)


@pytest.mark.parametrize("mesh", [{}, {"divisions": [7, 1]}])
def test_a_line_load_is_a_point_load_on_a_beam(mesh):
    line = {"kind": "line", "points": [[2, 0], [2, 1]], "value": 9}
    result = only(strip(6, ENDS, loads=[line], mesh=mesh, analysis={"element": "hp" if mesh else "auto"}))
    assert (result.reactions["west"].force, result.at(4, 0.3).Mx) == approx((6, 6))


def test_a_sagging_edge_moment_bends_a_strip_to_a_circle():
    result = only(strip(6, ENDS, loads=[{"kind": "edge", "edges": ["left", "right"], "moment": 5}]))
    assert (result.at(3, 0.5).w, result.at(1, 0).Mx) == approx((5 * 36 / 8 / EI, 5))
    assert not result.singular_points


@pytest.mark.parametrize("theory", ["thin", "thick"])
@pytest.mark.parametrize(
    "place", [{"at": [2, 0.5]}, {"shape": rectangle(0.3, 0.3, (1.85, 0.35))}, {"shape": circle(0.2, (2, 0.5))}]
)
def test_a_positive_moment_presses_the_positive_side_down(place, theory):
    result = only(strip(6, ENDS, loads=[{"kind": "point", "moment": [12, 0]} | place], analysis={"theory": theory}))
    assert (result.reactions["west"].force, result.reactions["east"].force) == approx((-2, 2), rel=1e-4)
    assert ("Mx" in result.at(2, 0.5).singular) == ("at" in place)


def test_a_point_moment_matches_navier_away_from_it():
    result = only(square(loads=[{"kind": "point", "at": [2, 2.5], "moment": [3, -4]}]))
    x, y = ODD * 2, ODD * 2.5
    work = 3 * np.outer(ODD * np.cos(x), np.sin(y)) - 4 * np.outer(np.sin(x), ODD * np.cos(y))
    assert within_bar(result.at(4, 1.5), "w", navier(work, 4, 1.5), slack=1e-9)


def test_self_weight_follows_the_local_thickness():
    region = {"shape": rectangle(2, 1), "thickness": 0.3, "thickness_gradient": [0.05, 0], "stiffness_factor": 0.5}
    result = only(strip(6, ENDS, loads=[{"kind": "self-weight", "factor": 2}], regions=[region]))
    assert result.total_load == approx(2 * 2.5 * 9.80665 * (2 * 0.35 + 4 * T))


@pytest.mark.parametrize("element", ["auto", "hughes"])
def test_a_clamped_plate_with_a_warm_underside_hogs_and_stays_flat(element):
    warm = {"kind": "temperature", "difference": 20}
    solution = pw.solve(plate(circle(3), [edge(["outline"], "clamped")], [warm], analysis={"element": element}))
    values = solution["default"].at(1, 0.5)
    assert (values.Mx, values.My) == approx((-D * (1 + NU) * 1e-5 * 20 / T,) * 2, rel=1e-4)
    assert abs(values.w) < 1e-7
    assert "accuracy-not-met" not in codes(solution)


def test_a_simply_supported_circle_with_a_warm_underside_sags_free_of_stress():
    solution = pw.solve(plate(circle(3), [edge(["outline"])], [{"kind": "temperature", "difference": 20}]))
    centre = solution["default"].at(0, 0)
    assert centre.w == approx(1e-5 * 20 / T * 9 / 2, rel=1e-5)
    assert abs(centre.Mx) < 1e-3
    assert not solution.warnings


@pytest.mark.parametrize(
    "prop",
    [edge(["right"]), edge(["right"], stiffness=1e12), {"kind": "column", "shape": rectangle(0.002, 1, (5.998, 0))}],
)
def test_a_prop_that_settles_pulls_its_cantilever_down(prop):
    loads = [PRESSURE, {"case": "sinks", "kind": "settlement", "support": "prop", "value": 0.01}]
    solution = pw.solve(strip(6, [edge(["left"], "clamped"), prop | {"name": "prop"}], loads=loads))
    assert solution["sinks"].reactions["prop"].force == approx(-3 * EI * 0.01 / 6**3, rel=1e-3)
    assert solution["default"].reactions["prop"].force == approx(3 / 8 * 60, rel=1e-3)


def test_walls_that_meet_and_settle_unequally_have_unbounded_reactions():
    supports = [edge(["left"], name="sinks"), edge(["top", "right", "bottom"], name="stays")]
    loads = [PRESSURE, {"case": "down", "kind": "settlement", "support": "sinks", "value": 0.01}]
    solution = pw.solve(square(supports, loads=loads))
    assert [reaction.singular for reaction in solution["down"].reactions.values()] == [("force",)] * 2
    assert solution["down"].at(3, 3).w == approx(0.01 / 4, rel=1e-3)
    assert within_bar(solution["default"].reactions["sinks"], "force", 90)


def test_a_combination_is_the_sum_of_its_cases():
    loads = [PRESSURE | {"case": "dead"}, {"case": "live", "kind": "line", "points": [[3, 0], [3, 1]], "value": 8}]
    solution = pw.solve(strip(6, ENDS, loads=loads, combinations={"ULS": {"dead": 1.35, "live": 1.5}}))
    assert list(solution) == ["dead", "live", "ULS"]
    assert solution["ULS"].at(3, 0.5).Mx == approx(1.35 * 45 + 1.5 * 12)


def test_moments_jump_where_only_the_expansion_changes():
    """Held flat all round, with ν = 0, the strip's moment across its width is that of each part alone."""
    supports = [edge(["left", "right"], "clamped"), edge(["top", "bottom"], "symmetry")]
    model = strip(6, supports, loads=[{"kind": "temperature", "difference": 20}], probes=[{"at": [3, 0.5]}])
    materials = model.data()["materials"] | {"other": {"E": 30e6, "nu": 0, "alpha": 2e-5}}
    solution = pw.solve(model.replace(materials=materials, regions=[{"shape": rectangle(3, 1), "material": "other"}]))
    assert solution["default"].at([2, 3, 4], 0.5).My == approx([-40, -40, -20])
    assert "probe-on-jump" in codes(solution)


def test_a_line_load_that_doubles_back_acts_twice_there():
    assert only(square(loads=[{"kind": "line", "points": [[1, 1], [3, 1], [2, 1]], "value": 10}])).total_load == approx(
        30
    )
