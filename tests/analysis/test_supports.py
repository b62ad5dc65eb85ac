"""Each kind of support and of plate, against closed forms."""

import numpy as np
import pytest
from pytest import approx

import platewright as pw
from plates import EI, NU, PRESSURE, D, E, Q, T, circle, codes, edge, only, plate, rectangle, square, strip, within_bar

ENDS = [edge(["left"], name="west"), edge(["right"], name="east")]
SAG = 5 * Q * 6**4 / 384 / EI


@pytest.mark.parametrize("theory", ["thin", "thick"])
def test_symmetry_edges_make_a_quarter_behave_as_the_whole(theory):
    supports = [edge(["left", "bottom"]), edge(["right", "top"], "symmetry")]
    result = only(plate(rectangle(3, 3), supports, analysis={"theory": theory}))
    assert within_bar(result.at(3, 3), "w", {"thin": 2.52711e-3, "thick": 2.53984e-3}[theory], slack=1e-8)


def test_a_soft_support_lets_a_thick_plate_sag_further():
    """The series solutions are 4.6169e-3 qa⁴/D against 4.2728e-3 for a/t = 10 and ν = 0.3."""
    deflections = [
        only(square([edge(["outline"], fix)], nu=0.3, thickness=0.6, analysis={"theory": "thick"})).at(3, 3).w
        for fix in ("simple-soft", "simple")
    ]
    assert np.array(deflections) * E * 0.6**3 / 10.92 / Q / 6**4 == approx([4.6169e-3, 4.2728e-3], rel=1e-4)


@pytest.mark.parametrize("theory", ["thin", "thick"])
def test_an_elastic_edge_sinks_by_its_reaction(theory):
    result = only(strip(6, [edge(["left", "right"], stiffness=1e4, name="pads")], analysis={"theory": theory}))
    assert result.at(0, 0.5).w == approx(30 / 1e4)
    assert [diagram.value for diagram in result.reactions["pads"].diagrams] == [approx(30)] * 2


def test_a_rotational_spring_takes_part_of_the_clamping_moment():
    result = only(strip(6, [edge(["left", "right"], rotational_stiffness=2 * EI / 6)]))
    assert result.at(0, 0.5).Mx == approx(-Q * 36 / 12 / 2)


def test_an_elastic_wall_shares_the_load_by_stiffness():
    wall = {"name": "wall", "kind": "line", "points": [[3, 0], [3, 1]], "stiffness": 48 * EI / 6**3}
    assert only(strip(6, [*ENDS, wall])).reactions["wall"].force == approx(5 / 8 * 60 / 2)


def test_a_rotational_spring_on_a_wall_is_counted_once():
    wall = {"kind": "line", "points": [[2, 0], [2, 1]], "rotational_stiffness": 5e4}
    tip = {"kind": "edge", "edges": ["right"], "force": 10}
    assert only(strip(5, [wall], loads=[tip])).at(0, 0.5).w == approx(-2 * 30 / 5e4)


def test_between_holds_only_part_of_an_edge():
    supports = [
        edge(["left"], "clamped", between=[0, 0.4], name="low"),
        edge(["left"], "clamped", between=[0.4, 1], name="high"),
    ]
    result = only(strip(3, supports))
    assert (result.reactions["low"].force, result.reactions["high"].force) == approx((12, 18), rel=1e-5)
    assert result.reactions["low"].diagrams[0].points[:, 1].min() > 0.6  # the left edge runs downward


def test_between_runs_anticlockwise_round_a_circle():
    parts = [
        edge([1], between=[0, 1.5 * np.pi], name="quarter"),
        edge([1], between=[1.5 * np.pi, 6 * np.pi], name="rest"),
    ]
    quarter = only(plate(circle(3), parts)).reactions["quarter"]
    assert quarter.force == approx(Q * np.pi * 9 / 4, rel=1e-3)
    assert quarter.diagrams[0].points.min() > 0


def test_a_point_spring_shares_the_load_by_stiffness():
    spring = {"name": "post", "kind": "point", "at": [3, 3], "stiffness": D / (0.0116008 * 36)}
    assert only(square([edge(["outline"]), spring])).reactions["post"].force == approx(126.06 / 2, abs=0.01)


def test_three_corners_hold_a_plate_in_pure_twist():
    posts = [{"kind": "point", "at": at} for at in ([0, 0], [6, 0], [0, 6])]
    result = only(square(posts, loads=[{"kind": "point", "at": [6, 6], "force": 10}]))
    assert (result.at(6, 6).w, result.at(2, 5).Mxy) == approx((10 * 36 / 2 / D / (1 - NU), -5))
    assert not result.singular_points


def test_point_supports_in_thick_theory_have_bars_that_admit_the_drift():
    model = square([edge(["outline"]), {"name": "post", "kind": "point", "at": [3, 3]}], analysis={"theory": "thick"})
    solution = pw.solve(model)
    assert "w" in solution["default"].at(3, 3).singular
    assert {"singular-point", "accuracy-not-met"} <= codes(solution)


def test_a_single_column_takes_the_moment_of_the_load():
    column = {
        "name": "C",
        "kind": "column",
        "shape": circle(0.3, (2, 2.5)),
        "stiffness": 1e5,
        "rotational_stiffness": [2e5, 4e5],
    }
    result = only(square([column], slab={"stiffness_factor": 1e4}))
    assert dict(result.reactions["C"]) == approx({"force": 360, "Mx": 360, "My": 180}, rel=1e-4)
    assert result.at(6, 6).w == approx(360 / 1e5 + 4 * 360 / 2e5 + 3.5 * 180 / 4e5, rel=2e-3)


def test_storeys_give_a_column_the_stiffness_of_bars():
    storeys = {
        "below": {"height": 3, "material": "concrete"},
        "above": {"height": 4, "material": "concrete", "far_end": "pinned"},
    }
    column = {"kind": "column", "shape": rectangle(0.6, 0.3, (1.7, 2.35))} | storeys
    result = only(square([column], slab={"stiffness_factor": 1e6}))
    bending = E * (4 / 3 + 3 / 4) / 12
    tilt = 4 * 360 / (bending * 0.3 * 0.6**3) + 3.5 * 180 / (bending * 0.6 * 0.3**3)
    assert result.at(6, 6).w == approx(360 / (E * 0.18 * (1 / 3 + 1 / 4)) + tilt, rel=1e-4)


def test_a_central_column_under_a_circle_matches_the_closed_form():
    """Timoshenko and Woinowsky-Krieger, §19: a load spread over a central circle, less a uniform one."""
    result = only(plate(circle(5), [{"kind": "column", "shape": circle(0.4), "rotational_stiffness": 1e6}]))
    force = Q * np.pi * 25
    spread = force / (4 * np.pi) * ((1 + NU) * np.log(5 / 0.4) + 1 - (1 - NU) * 0.4**2 / 100)
    assert within_bar(result.at(0, 0), "Mx", (3 + NU) * Q * 25 / 16 - spread)


@pytest.mark.parametrize(
    "other",
    [{"kind": "column", "shape": circle(0.3, (3.3, 3))}, {"kind": "line", "points": [[1, 3], [5, 3]]}],
)
def test_rigid_supports_on_top_of_each_other_are_refused(other):
    column = {"name": "C1", "kind": "column", "shape": rectangle(0.4, 0.4, (2.8, 2.8))}
    with pytest.raises(pw.ModelError, match="not unique") as refusal:
        pw.solve(square([edge(["outline"]), column, other | {"name": "other"}]))
    assert '"C1"' in str(refusal.value) and '"other"' in str(refusal.value)


def test_a_part_that_an_opening_cuts_off_needs_its_own_support():
    with pytest.raises(pw.ModelError, match=r"the part of the plate round \(5, 0.5\) can move"):
        pw.solve(strip(6, [edge(["left"], "clamped")], openings=[{"shape": rectangle(1, 3, (3, -1))}]))


def test_a_long_beam_on_springs_matches_hetenyi():
    line = {"kind": "line", "points": [[15, 0], [15, 1]], "value": 100}
    beta = (3e4 / 4 / EI) ** 0.25
    under = only(strip(30, [{"kind": "foundation", "modulus": 3e4}], loads=[line])).at(15, 0.5)
    assert (under.w, under.Mx) == approx((100 * beta / 6e4, 25 / beta), rel=1e-4)


def test_a_weightless_beam_keeps_a_quarter_wave_of_contact_each_way():
    """Weitsman (1970): the beam lifts off at βx = π/2."""
    line = {"kind": "line", "points": [[5, 0], [5, 1]], "value": 100}
    beta = (3e4 / 4 / EI) ** 0.25
    result = only(strip(10, [{"kind": "foundation", "modulus": 3e4, "tension": False}], loads=[line]))
    assert within_bar(result.at(5, 0.5), "w", 100 * beta / 6e4 / np.tanh(np.pi / 2))
    assert result.at(5 + np.pi / 2 / beta, 0.5).w == approx(0, abs=2e-6)


@pytest.mark.parametrize(
    "loose",
    [
        edge(["right"], stiffness=1e8),
        {"kind": "point", "at": [8, 0.5]},
        {"kind": "column", "shape": rectangle(0.2, 0.2, (7.8, 0.4))},
    ],
)
def test_results_that_lift_off_are_solved_one_by_one(loose):
    supports = [edge(["left"]), {"kind": "line", "points": [[6, 0], [6, 1]]}, loose | {"name": "end", "tension": False}]
    loads = [
        PRESSURE | {"case": "span", "shape": rectangle(6, 1)},
        PRESSURE | {"case": "tail", "shape": rectangle(2, 1, (6, 0))},
    ]
    solution = pw.solve(strip(8, supports, loads=loads, combinations={"both": {"span": 1, "tail": 1}}))
    assert solution["span"].at(3, 0.5).w == approx(SAG, rel=1e-5)
    assert solution["tail"].reactions["end"].force > 9
    assert solution["both"].reactions["end"].force == 0
    assert solution["both"].at(6, 0.5).Mx == approx(-20, rel=1e-5)


def test_a_footing_that_overturns_is_refused():
    ground = {"kind": "foundation", "modulus": 2e4, "tension": False}
    load = {"kind": "point", "shape": rectangle(0.4, 0.4, (0.8, 0.8)), "force": 100, "moment": [110, 0]}
    with pytest.raises(pw.ModelError, match='under "default" the plate lifts off its supports or overturns'):
        pw.solve(plate(rectangle(2, 2), [ground], [load], thickness=0.5))


def test_a_case_that_cannot_stand_alone_still_counts_in_its_combination():
    loads = [PRESSURE | {"case": "dead"}, {"case": "wind", "kind": "pressure", "value": -4}]
    ground = {"kind": "foundation", "modulus": 2e4, "tension": False}
    solution = pw.solve(square([ground], loads=loads, combinations={"both": {"dead": 1, "wind": 1}}))
    assert list(solution) == ["dead", "both"] and codes(solution) == {"case-unbalanced"}
    assert solution["both"].at(1, 1).ground == approx(6)


def test_a_tapered_cantilever_matches_its_integral():
    tip = {"kind": "edge", "edges": ["right"], "force": 10}
    taper = {"thickness_gradient": [-0.05, 0], "origin": [2, 0], "stiffness_factor": 0.5}
    x = np.linspace(0, 2, 20001)
    exact = np.trapezoid(10 * (2 - x) ** 2 / (0.5 * E * (T + 0.05 * (2 - x)) ** 3 / 12), x)
    assert within_bar(
        only(strip(2, [edge(["left"], "clamped")], loads=[tip], slab=taper)).at(2, 0.5), "w", exact, 1e-10
    )


def test_the_later_of_two_regions_wins():
    regions = [{"shape": rectangle(9, 3, (-1, -1)), "thickness": 1}, {"shape": rectangle(6, 1), "thickness": 2 * T}]
    assert only(strip(6, ENDS, regions=regions)).at(3, 0.5).w == approx(SAG / 8)


def test_an_orthotropic_material_turns_with_its_angle():
    timber = {"Ex": E / 10, "Ey": E, "nu_xy": 0, "Gxy": 5e5, "Gxz": 1e5, "Gyz": 4e5, "angle": 90}
    model = strip(6, ENDS, analysis={"theory": "thick"}).replace(materials={"concrete": timber})
    assert only(model).at(3, 0.5).w == approx(SAG + 45 / (5 / 6 * 4e5 * T))


def test_a_taper_through_zero_is_refused():
    with pytest.raises(pw.ModelError, match=r"plate.thickness_gradient: the thickness falls to -0.1 at \(6, "):
        pw.solve(square(slab={"thickness_gradient": [-0.05, 0]}))


def test_a_crumb_that_an_opening_cuts_off_a_corner_is_left_out():
    chamfer = {"kind": "polygon", "points": [[0.104, -0.1], [0.2, 0], [0, 0.2], [-0.1, 0.104]]}
    result = only(square([edge(["right"], "clamped")], openings=[{"shape": chamfer}]))
    assert result.total_reaction == approx(Q * (36 - 0.02))


def test_the_pressures_of_foundations_that_touch_do_not_add():
    halves = [{"kind": "foundation", "modulus": 2e4, "shape": rectangle(3, 6, (x, 0))} for x in (0, 3)]
    result = only(square(halves))
    assert result.at([0, 3, 4], 3).ground == approx(Q)
    assert (result.extremes["ground"].min.value, result.extremes["ground"].max.value) == approx((Q, Q))


@pytest.mark.parametrize("eccentricity", [0.5, 0.9, 0.97])
def test_a_stiff_footing_that_tips_presses_on_a_triangle(eccentricity):
    ground = {"kind": "foundation", "modulus": 5e3, "tension": False}
    load = {"kind": "point", "shape": rectangle(2, 2), "force": 100, "moment": [100 * eccentricity, 0]}
    result = only(plate(rectangle(2, 2), [ground], [load], thickness=1, analysis={"accuracy": 0.02}))
    peak = result.extremes["ground"].max
    assert peak.value == approx(100 / 3 / (1 - eccentricity), rel=2e-3, abs=peak.error)
