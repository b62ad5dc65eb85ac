"""Beams and hinges, against statics and beam theory. tests/reference/beams has the values of series and of NGSolve."""

import json
import math
import pickle

import numpy as np
import pytest
from pytest import approx

import platewright as pw
from plates import EI, PRESSURE, E, Q, T, circle, codes, edge, only, plate, rectangle, square, strip
from platewright.io.json import dumps

RIB = {"section": {"kind": "rectangle", "width": 0.3, "depth": 0.6}}
CENTRED = RIB | {"position": "centred"}
ENDS = edge(["left", "right"], name="walls")
THEORIES = pytest.mark.parametrize("theory", ["thick", "thin"])


def column(x, y, size=0.4, **more):
    return {"kind": "column", "shape": rectangle(size, size, (x - size / 2, y - size / 2))} | more


def one_way(theory="thick", beams=None, **more):
    """6 m between walls, 4 m wide, with an edge beam and an inner rib."""
    beams = beams or [RIB | {"edges": ["bottom"]}, RIB | {"name": "B", "points": [[0, 2.5], [6, 2.5]]}]
    return plate(rectangle(6, 4), [ENDS], beams=beams, analysis={"theory": theory}, **more)


def narrow(beam, **more):
    """So narrow that its whole width is the flange."""
    beams = [beam | {"name": "B", "points": [[0, 0.25], [12, 0.25]]}]
    return plate(rectangle(12, 0.5), [ENDS], beams=beams, nu=0, **more)


def tee(width):
    """The area of the rib, the distance of the T's centroid above it, and the T's second moment."""
    rib, flange = 0.3 * 0.4, width * T
    above = 0.3 * flange / (rib + flange)
    return rib, above, 0.3 * 0.4**3 / 12 + width * T**3 / 12 + rib * above * 0.3


@pytest.mark.parametrize(("position", "sign"), [("below", 1), ("above", -1)])
def test_a_rib_and_its_slab_bend_as_a_tee(position, sign):
    result, (rib, above, inertia) = only(narrow(RIB | {"position": position})), tee(0.5)
    moment, middle = 0.5 * Q * 12**2 / 8, result.beams["B"].at(6)
    assert middle.w == approx(5 * moment * 12**2 / 48 / (E * inertia), rel=0.002)
    assert approx(sign * moment * rib * above / inertia, rel=0.002) == middle.N
    assert approx(moment * (1 - 0.5 * T**3 / 12 / inertia), rel=0.002) == middle.M
    assert result.at(6, 0.1).Nx == approx(-middle.N / 0.5, rel=0.005)


def test_the_stresses_of_the_slab_take_in_its_stretch():
    result, (_, above, inertia) = only(narrow(RIB)), tee(0.5)
    top, bottom = (-0.5 * Q * 18 * (0.3 - above + side * T / 2) / inertia for side in (1, -1))
    at, depth = result.at(6, 0.1), result.through_thickness(6, 0.1)
    assert (at.sigma_x_top, at.sigma_x_bottom, at.von_mises) == approx((top, bottom, -top), abs=0.005 * abs(top))
    assert depth.sigma_x[[0, -1]] == approx([top, bottom], abs=0.005 * abs(top))
    assert result.extremes["sigma_x_top"].min.value == approx(top, rel=0.005)


def test_only_an_offset_brings_the_plane_in():
    centred, rib = (pw.solve(narrow(beam)) for beam in (CENTRED, RIB))
    assert "Nx" in rib["default"].fields and "Nx" not in centred["default"].fields
    assert centred["default"].beams["B"].extremes["N"].max.value == 0


def test_the_extremes_of_a_simple_beam():
    share = 1 / (1 + 0.5 * T**3 / (0.3 * (0.6**3 - T**3)))
    extremes = only(narrow(CENTRED)).beams["B"].extremes
    assert extremes["M"].max.value == approx(share * 0.5 * Q * 18, rel=1e-3)
    assert (extremes["M"].max.distance, *extremes["M"].max.at) == approx((6, 6, 0.25), abs=0.02)
    assert (extremes["V"].max.value, extremes["V"].min.value) == approx((share * 30, -share * 30), rel=0.02)
    assert extremes["V"].max.distance == 0


def test_a_beam_weighs_and_vibrates():
    solution = pw.solve(narrow(RIB, loads=[{"kind": "self-weight"}], analysis={"modes": 1}))
    mass = 2.5 * (0.5 * T + 0.3 * 0.4)
    assert solution["default"].total_reaction == approx(12 * mass * 9.80665)
    assert solution.frequencies[0].value == approx(math.pi / 2 / 12**2 * math.sqrt(E * tee(0.5)[2] / mass), rel=0.002)


@THEORIES
def test_a_free_ribbed_floor_follows_its_temperature_with_no_stress(theory):
    beams = [RIB | {"name": "B", "points": [[0, 1], [3, 1, 0.3], [5, 4]]}]
    loads = [{"kind": "temperature", "difference": 10}]
    posts = [{"kind": "point", "at": at} for at in ([0, 0], [6, 0], [0, 4])]
    result = only(plate(rectangle(6, 4), posts, loads, beams=beams, analysis={"theory": theory}))
    assert result.at(3, 2).w == approx(1e-5 * 10 / T * (3**2 + 2**2) / 2, rel=1e-4)
    assert np.abs(result.beams["B"].values.M).max() < 1e-3 * E * 1e-5 * 10 / T * tee(1)[2]


@THEORIES
def test_sections_take_in_the_beams(theory):
    cuts = {"square": [[2, 0], [2, 4]], "back": [[2, 4], [2, 0]], "oblique": [[1, 0], [3, 4]], "wall": [[0, 0], [0, 4]]}
    sections = [{"name": name, "points": points} for name, points in cuts.items()]
    sections.append({"name": "strip", "points": cuts["square"], "width": 1})
    hinges = [{"points": [[0, 3.3], [6, 3.3]]}]
    result = only(one_way(theory, sections=sections, hinges=hinges))
    totals = {name: section.totals for name, section in result.sections.items()}
    exact = {"square": (160, 40), "back": (160, -40), "strip": (160 - 40 / 24, 40)}
    for name, (moment, shear) in exact.items():
        assert abs(totals[name].moment - moment) <= totals[name].error.moment < 0.01 * moment
        assert abs(totals[name].shear - shear) <= totals[name].error.shear < 0.05 * abs(shear)
    assert totals["oblique"].shear == approx(40, rel=0.01)
    assert 0.8 * 160 < result.sections["square"].beams.moment < 160 <= totals["square"].moment_bottom


def test_a_cut_or_a_strip_along_a_cross_beam_balances_too():
    beams = [RIB | {"points": [[0, 1], [6, 1]]}, RIB | {"points": [[2, 0], [2, 4]]}]
    solution = pw.solve(one_way(beams=beams, sections=[{"points": [[2, 0], [2, 4]], "width": w} for w in (None, 1)]))
    cut, band = (section.totals for section in solution["default"].sections.values())
    assert (cut.moment, cut.shear, band.moment, band.shear) == approx((160, 40, 160 - 40 / 24, 40), rel=0.002)
    assert solution.accuracy <= 0.01


@THEORIES
def test_the_legs_of_a_wall_take_the_torque_of_a_beam(theory):
    """The moment about the x axis balances, which it would not with the forces alone."""
    result = only(one_way(theory, [CENTRED | {"edges": ["bottom"]}]))
    right, left = sorted(result.reactions["walls"].legs, key=lambda leg: -leg.points[0, 0])
    moment = 4**2 * ((right.start + 2 * right.end) + (2 * left.start + left.end)) / 6
    assert moment == approx(Q * 24 * 2, rel=1e-3)


@THEORIES
def test_forces_and_couples_on_a_beam_are_not_singular_in_it(theory):
    loads = [{"kind": "point", "at": [2, 2.5], "force": 30}, {"kind": "point", "at": [4, 2.5], "moment": [12, 0]}]
    result = only(one_way(theory, loads=loads, sections=[{"name": "S", "points": [[3, 0], [3, 4]]}]))
    left = 30 * 4 / 6 - 12 / 6
    assert result.sections["S"].totals.moment == approx(3 * left - 30, rel=0.003)
    assert not {"w", "Mx"} & set(result.at(2, 2.5).singular)
    before, after = result.beams["B"].at([4 - 1e-3, 4 + 1e-3]).M
    assert after - before == approx(12, rel=0.02)


def two_spans(middle, loads=(PRESSURE,)):
    beams = [CENTRED | {"name": "B", "points": [[0, 0.5], [12, 0.5]], "stations": [5.9, 6]}]
    return strip(12, [ENDS, middle | {"name": "C"}], loads=loads, beams=beams)


def test_a_column_bears_on_the_beam_and_can_settle():
    rigidity = EI + E * 0.3 * (0.6**3 - T**3) / 12
    sinking = {"case": "sinking", "kind": "settlement", "support": "C", "value": 0.01}
    solution = pw.solve(two_spans(column(6, 0.5, 0.05), [PRESSURE, sinking]))
    assert solution["default"].reactions["C"].force == approx(1.25 * Q * 6, rel=0.001)
    assert solution["sinking"].reactions["C"].force == approx(-48 * rigidity * 0.01 / 12**3, rel=0.002)
    beam = solution["default"].beams["B"]
    assert beam.distance[beam.in_column][[0, -1]] == approx([5.975, 6.025])
    assert beam.extremes["V"].min.distance == approx(5.975)


def test_a_column_under_a_beam_turns_against_its_spring():
    rigidity, spring = EI + E * 0.3 * (0.6**3 - T**3) / 12, 2e5
    result = only(two_spans(column(6, 0.5, 0.05, rotational_stiffness=spring), [PRESSURE | {"shape": rectangle(6, 1)}]))
    assert abs(result.reactions["C"].Mx) == approx(Q * 36 / 8 * spring / (spring + 6 * rigidity / 6), rel=0.01)


def test_a_column_under_a_beam_lets_go():
    result = only(two_spans(column(6, 0.5, tension=False), [PRESSURE | {"value": -Q}]))
    assert (result.reactions["C"].force, result.reactions["walls"].force) == approx((0, -12 * Q), abs=1e-4)


def test_an_envelope_has_the_outermost_of_its_beams():
    loads = [PRESSURE | {"case": case, "shape": rectangle(6, 1, (x, 0))} for case, x in (("left", 0), ("right", 6))]
    model = two_spans({"kind": "point", "at": [6, 0.5]}, loads)
    model = model.replace(combinations={"both": {"left": 1, "right": 1}}, envelopes={"all": ["left", "right", "both"]})
    solution, share = pickle.loads(pickle.dumps(pw.solve(model))), 1 - EI / (EI + E * 0.3 * (0.6**3 - T**3) / 12)
    envelope = solution.envelopes["all"]
    moments = envelope.max.beams["B"].extremes["M"]
    assert (moments.max.value, moments.min.value) == approx((share * 49 / 512 * Q * 36, -share * Q * 36 / 8), rel=0.03)
    assert moments.min.governing == "both" == envelope.min.beams["B"].stations[1].governing.M
    assert envelope.max.beams["B"].at(3).governing.M == "left"
    written = json.loads(dumps(solution))
    station = written["results"]["both"]["beams"]["B"]["stations"][1]
    assert set(station) == {"s", "w", "M", "V", "T", "N", "singular", "error"} and station["M"] == approx(
        moments.min.value
    )
    assert written["envelopes"]["all"]["min"]["beams"]["B"]["stations"][1]["M"] == station["M"]


def test_turning_a_beam_round_changes_the_sign_of_its_shear_alone():
    there, back = (
        only(square(beams=[RIB | {"name": "B", "points": points}], analysis={"theory": "thick"})).beams["B"]
        for points in ([[0, 2, 0.2], [6, 2]], [[6, 2, -0.2], [0, 2]])
    )
    one, other = there.at(1.5), back.at(back.length - 1.5)
    assert approx((other.M, -other.V, other.T, other.N), rel=0.01) == (one.M, one.V, one.T, one.N)
    assert abs(one.T) > 1 and np.isnan(there.at([-1, 99]).M).all()


def test_the_tip_of_a_beam_has_an_unbounded_shear_and_a_finite_extreme():
    beam = only(square(beams=[RIB | {"name": "B", "points": [[0, 3], [3, 3]], "stations": [1, 3]}])).beams["B"]
    assert [station.singular for station in beam.stations] == [(), ("V",)]
    lowest = beam.extremes["V"].min
    assert beam.zoned[-1] and lowest.distance < 2.85 and lowest.error < 0.05 * abs(lowest.value)


def test_beams_between_columns_off_their_grid_are_tiled_and_agree_with_a_free_mesh():
    rng = np.random.default_rng(0)
    z = 0.3 + 5 * np.indices((3, 3)).T + rng.uniform(-0.05, 0.05, (3, 3, 2)).round(3)
    beams = [CENTRED | {"points": line.tolist(), "stations": [2.5]} for line in (*z, *z.swapaxes(0, 1))]
    loads = [PRESSURE | {"shape": rectangle(5.3, 10.6)}]
    model = plate(rectangle(10.6, 10.6), [column(*at) for at in z.reshape(-1, 2).tolist()], loads, beams=beams)
    tiled, free = pw.solve(model), only(model.replace(analysis={"theory": "thin", "element": "hp", "order": 5}))
    assert tiled.accuracy <= 0.01 and not tiled._domain.mesh.conforming and not tiled._domain.mesh.curved.any()
    assert tiled["default"].total_reaction == approx(Q * 5.3 * 10.6)
    moments = [[beam.stations[0].M for beam in result.beams.values()] for result in (tiled["default"], free)]
    assert moments[0] == approx(moments[1], abs=0.01 * max(moments[1]))


def test_a_solver_keeps_its_mesh_for_new_stations_and_loads():
    solver, model = pw.Solver(), one_way()
    before = solver.solve(model)["default"].beams["B"].at(2).M
    after = solver.solve(model.edited(("beams", 1, "stations"), [2]).edited(("loads", 0, "value"), 2 * Q))
    assert approx(2 * before, rel=1e-3) == after["default"].beams["B"].stations[0].M


@THEORIES
@pytest.mark.parametrize("element", ["auto", "hp"])
def test_a_balcony_turns_against_its_spring(theory, element):
    hinges, analysis = (
        [{"points": [[1, 0], [1, 1]], "rotational_stiffness": 4000}],
        {"theory": theory, "element": element},
    )
    sprung, whole = (only(strip(3, [edge(["left"], "clamped")], hinges=own, analysis=analysis)) for own in (hinges, []))
    assert sprung.at(3, 0.5).w - whole.at(3, 0.5).w == approx(Q * 2**2 / 2 / 4000 * 2, rel=1e-4)


def test_a_hinge_on_a_wall_makes_two_simple_spans():
    wall = {"kind": "line", "name": "W", "points": [[4, 0], [4, 1]]}
    result = only(strip(10, [ENDS, wall], hinges=[{"points": wall["points"]}]))
    assert (result.at(2, 0.5).Mx, result.at(7, 0.5).Mx, result.reactions["W"].force) == approx((20, 45, 50), rel=1e-4)


def test_a_beam_carries_a_balcony_across_a_hinge():
    beams, hinges = [CENTRED | {"name": "B", "points": [[0, 0.5], [3, 0.5]]}], [{"points": [[1, 0], [1, 1]]}]
    result = only(strip(3, [edge(["left"], "clamped")], beams=beams, hinges=hinges))
    assert approx(-Q * 2**2 / 2, rel=0.02) == result.beams["B"].at(1).M


ACROSS = {"points": [[0, 3], [6, 3]]}
MISTAKES = {
    r"beams\[0\].*outside the plate; move it": {"beams": [RIB | {"points": [[7, 0], [9, 0]]}]},
    r"beams\[0\].*no length, at \(2, 2\); lengthen": {"beams": [RIB | {"points": [[2, 2], [2, 2.0001]]}]},
    r"depth.*no deeper than the slab, which is 0.7 m thick at \(3, 3\)": {
        "beams": [RIB | ACROSS],
        "regions": [{"shape": rectangle(2, 2, (2, 2)), "thickness": 0.7}],
    },
    r"stations.*no station at 7: the beam is only 6 m long": {"beams": [RIB | ACROSS | {"stations": [7]}]},
    r"no width at \(3, 0\)": {"beams": [RIB | {"edges": ["bottom"]}], "openings": [{"shape": circle(1, (3, 1))}]},
    r"runs twice through": {"beams": [RIB | {"points": [[0, 3], [6, 3], [2, 3]]}]},
    r"hinges\[0\].*along a beam at \(3, 3\); move it": {"beams": [RIB | ACROSS], "hinges": [ACROSS]},
    r"hinges\[0\].*along an edge": {"hinges": [{"points": [[0, 0], [6, 0]]}]},
    r"hinges\[1\].*along another hinge": {"hinges": [ACROSS, ACROSS]},
    r'hinges\[1\] "H".*fold freely.*round \(3, 5.5\) would fall; support that part': {
        "supports": [edge(["bottom"], "clamped")],
        "hinges": [ACROSS | {"rotational_stiffness": 1e3}, {"name": "H", "points": [[0, 5], [6, 5]]}],
    },
    r"hinges\[0\].*fold freely": {"supports": [edge(["bottom", "top"])], "hinges": [ACROSS]},
    r'dkmq cannot model beams; use the element "auto"': {"beams": [RIB | ACROSS], "analysis": {"element": "dkmq"}},
    r"dkmq cannot model hinges": {"hinges": [ACROSS], "analysis": {"element": "dkmq"}},
    r"does not follow a beam": {"beams": [RIB | ACROSS], "analysis": {"element": "hp"}, "mesh": {"divisions": [3, 3]}},
    r"needs either points or edges": {"beams": [RIB]},
    r"position is for a rectangle": {
        "beams": [ACROSS | {"section": {"kind": "general", "A": 1, "I": 1, "J": 0}, "position": "above"}]
    },
}


@pytest.mark.parametrize("message", MISTAKES)
def test_a_mistake_is_refused_with_its_place_and_cure(message):
    with pytest.raises(pw.ModelError, match=message):
        pw.solve(square(**MISTAKES[message]))


WALLS = edge(["outline"])
DOUBTS = {
    "beam-outside-plate": {"beams": [RIB | ACROSS], "openings": [{"shape": rectangle(1, 1, (2, 2.5))}]},
    "beams-overlap": {"beams": [RIB | ACROSS, RIB | {"points": [[0, 3], [2, 3]]}]},
    "beam-stops-short": {"beams": [RIB | {"points": [[0, 3], [2.8, 3]]}], "supports": [WALLS, column(3, 3)]},
    "beam-off-centre": {"beams": [RIB | ACROSS], "supports": [WALLS, column(3, 3.18)]},
    "": {"beams": [RIB | {"points": [[0, 3], [3.3, 3]]}], "supports": [WALLS, column(3, 3)]},
}


@pytest.mark.parametrize("code", DOUBTS)
def test_a_beam_that_will_not_act_as_meant_is_warned_of(code):
    solution = pw.solve(square(**DOUBTS[code], analysis={"accuracy": 0.2}))
    assert {found for found in codes(solution) if "beam" in found} == {code} - {""}


def test_a_beam_over_an_opening_has_a_gap_in_its_diagram():
    beam = only(square(**DOUBTS["beam-outside-plate"], analysis={"accuracy": 0.2})).beams["beam 1"]
    (gap,) = np.flatnonzero(np.isnan(beam.values.M))
    assert beam.distance[[gap - 1, gap + 1]] == approx([2, 3]) and np.isnan(beam.at(2.5).M)
