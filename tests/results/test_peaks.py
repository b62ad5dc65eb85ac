import numpy as np
import pytest
from pytest import approx

import platewright as pw
from plates import NU, PRESSURE, E, Q, T, edge, only, plate, rectangle, square, strip


def wall(x, name):
    return {"kind": "line", "name": name, "points": [[x, 0], [x, 1]]}


def holds(peak, exact, slack=0.0):
    return abs(peak.value - exact) <= peak.error + slack and peak.error <= 0.01 * abs(exact)


@pytest.mark.parametrize("theory", ["thin", "thick"])
def test_three_spans_have_a_peak_in_each_and_over_each_wall(theory):
    peaks = only(strip(18, [edge(["left", "right"]), wall(6, "A"), wall(12, "B")], analysis={"theory": theory})).peaks
    spans = sorted(peaks["Mx_bottom"], key=lambda peak: peak.at)
    assert [peak.value for peak in spans] == approx(Q * 36 * np.array([0.08, 0.025, 0.08]), rel=0.004)
    assert [peak.at[0] for peak in spans] == approx([2.4, 9, 15.6], abs=0.02)
    assert {peak.near: peak.value for peak in peaks["Mx_top"]} == approx({"A": -36, "B": -36}, rel=0.004)
    assert not any(peak.near or peak.width for peak in spans) and not peaks["My_top"] and not peaks["My_bottom"]


def test_a_column_is_read_at_its_face_across_its_band():
    """The band is as wide as the strip, so that statics gives its mean."""
    column = {"kind": "column", "name": "C", "shape": rectangle(0.4, 1, (5.8, 0))}
    (peak,) = only(strip(9, [edge(["left"]), column])).peaks["Mx_top"]
    assert (peak.near, peak.at[0], peak.width) == ("C", approx(6.2), approx(1)) and holds(peak, -Q * 2.8**2 / 2)


def test_a_band_reaches_one_and_a_half_thicknesses_and_stops_at_the_edge():
    columns = [
        {"kind": "column", "name": name, "shape": rectangle(0.4, 0.6, corner)}
        for name, corner in (("inner", (2.8, 2.7)), ("edge", (2.8, 0)))
    ]
    peaks = only(square([edge(["left", "right", "top"]), *columns])).peaks
    widths = {name: {peak.near: peak.width for peak in peaks[name]} for name in ("Mx_top", "My_top")}
    assert (widths["Mx_top"]["inner"], widths["My_top"]["inner"]) == approx((0.6 + 3 * T, 0.4 + 3 * T))
    assert widths["Mx_top"]["edge"] == approx(0.6 + 1.5 * T)


@pytest.mark.parametrize("accuracy", [0.01, 0.002])
def test_under_a_point_load_the_peak_is_the_mean_of_naviers_series(accuracy):
    """Along a line of symmetry there is no twist."""
    load = {"kind": "point", "at": [3, 3], "force": 100}
    result = only(square(loads=[load], analysis={"accuracy": accuracy}))
    m, n = np.arange(1, 40_000, 2.0)[:, None], np.arange(1, 600, 2.0)
    exact = 400 / np.pi**2 * ((m**2 + NU * n**2) / (m**2 + n**2) ** 2 * np.sinc(n * 1.5 * T / 6)).sum()
    peak = result.peaks["Mx_bottom"][0]
    assert result.extremes["Mx_bottom"].max.singular and (peak.at, peak.width) == (approx((3, 3)), approx(3 * T))
    assert holds(peak, exact, slack=1e-3) and peak.error <= accuracy * exact


@pytest.mark.parametrize("theory", ["thin", "thick"])
def test_the_end_of_a_rigid_wall_has_a_finite_peak_that_a_section_bears_out(theory):
    supports = [edge(["left", "right"]), {"kind": "line", "name": "W", "points": [[4, 0], [4, 3]]}]
    model = plate(rectangle(8, 6), supports, analysis={"theory": theory})
    peak = only(model).peaks["My_top"][0]
    assert (peak.near, peak.width) == ("W", approx(3 * T)) and peak.at == approx((4, 3), abs=1.5 * T)
    cut = {"name": "s", "points": [[4 - 1.5 * T, peak.at[1]], [4 + 1.5 * T, peak.at[1]]]}
    totals = only(model.replace(sections=[cut]).edited(("analysis", "accuracy"), 0.002)).sections["s"].totals
    assert holds(peak, totals.moment_top / (3 * T), slack=totals.error.moment_top / (3 * T))


def test_even_a_point_moment_has_finite_peaks():
    peaks = only(square(loads=[{"kind": "point", "at": [3, 3], "moment": [10, 0]}])).peaks
    assert peaks["Mx_bottom"][0].at[0] == approx(3 + T / 2) and holds(
        peaks["Mx_top"][0], -peaks["Mx_bottom"][0].value, 0.01
    )


def test_each_peak_of_an_envelope_is_that_of_the_result_that_governs_there():
    loads = [PRESSURE | {"case": name, "shape": rectangle(6, 1, (x, 0))} for name, x in (("left", 0), ("right", 6))]
    model = strip(
        12,
        [edge(["left", "right"]), wall(6, "W")],
        loads=loads,
        combinations={"both": {"left": 1, "right": 1}},
        envelopes={"all": ["left", "right", "both"]},
    )
    peaks = pw.solve(model).envelopes["all"].peaks
    assert {peak.governing: peak.value for peak in peaks["Mx_top"]} == approx({"both": -45}, rel=1e-4)
    one_span = 49 / 512 * Q * 36
    assert {peak.governing: peak.value for peak in peaks["Mx_bottom"]} == approx(
        {"left": one_span, "right": one_span}, rel=1e-4
    )


@pytest.mark.parametrize("element", ["dkmq", "ths"])
def test_a_fixed_element_has_peaks_with_no_bars(element):
    peak = only(square(analysis={"element": element})).peaks["Mx_bottom"][0]
    assert peak.value == approx(0.0442 * Q * 36, rel=0.02) and peak.error is None


def test_a_plate_that_does_not_bend_has_no_peaks():
    assert not any(only(square([{"kind": "foundation", "modulus": 2e4}])).peaks.values())


def test_the_thin_slab_beside_a_thickening_has_a_peak_of_its_own():
    """A cantilever's moment is qc²/2 at the wall, and at the step 1 m out."""
    thick = {"shape": rectangle(2, 1, (5, 0)), "thickness": 2 * T}
    peaks = only(strip(9, [edge(["left"]), wall(6, "W")], regions=[thick])).peaks["Mx_top"]
    assert (peaks[0].near, peaks[0].value) == ("W", approx(-Q * 3**2 / 2, rel=0.01))
    assert [peak.value for peak in peaks if peak.at[0] > 6.5] == [approx(-Q * 2**2 / 2, rel=0.01)]


def test_a_column_keeps_its_peak_beside_a_wider_one():
    columns = [
        {"kind": "column", "name": "A", "shape": rectangle(0.3, 0.3, (2.85, 2.85)), "stiffness": 1e6},
        {"kind": "column", "name": "B", "shape": rectangle(1.2, 0.4, (2.4, 3.35)), "stiffness": 1e5},
    ]
    peaks = {peak.near: peak for peak in only(square([edge(["outline"]), *columns])).peaks["Mx_top"]}
    assert peaks["A"].width == approx(0.3 + 1.5 * T + 0.2, abs=1e-3)


def test_a_turned_column_is_read_at_the_faces_of_its_own_area():
    turned = {
        "kind": "polygon",
        "points": [[3 + x, 3 + y] for x, y in 0.4 / 2**0.5 * np.array([[1, 0], [0, 1], [-1, 0], [0, -1]])],
    }
    peak = only(square([edge(["outline"]), {"kind": "column", "shape": turned}])).peaks["Mx_top"][0]
    assert abs(peak.at[0] - 3) == approx(0.2)


def test_under_an_upward_load_a_wall_has_its_peak_at_the_bottom():
    result = only(strip(12, [edge(["left", "right"]), wall(6, "W")], loads=[PRESSURE | {"value": -Q}]))
    assert {peak.near: peak.value for peak in result.peaks["Mx_bottom"]} == approx({"W": 45}, rel=1e-4)


def test_each_column_on_a_thick_raft_has_a_peak():
    loads = [{"kind": "point", "shape": rectangle(0.5, 0.5, (x, 2.75)), "force": 3000} for x in (2, 6.5, 11)]
    raft = plate(rectangle(13.5, 6), [{"kind": "foundation", "modulus": 1e5}], loads, thickness=1)
    assert sorted(peak.at[0] for peak in only(raft).peaks["Mx_bottom"]) == approx([2.25, 6.75, 11.25], abs=0.1)


def test_a_mean_that_round_off_limits_does_not_spoil_the_accuracy():
    """Morley (1963) gives 0.000408 qa⁴/D at the middle of the rhombus, whose obtuse corners are strongly singular."""
    rhombus = {"kind": "skew", "size": [1, 1], "angle": 30}
    solution = pw.solve(plate(rhombus, [edge(["outline"])], nu=0.3, thickness=0.001, analysis={"accuracy": 0.001}))
    assert solution["default"].extremes["w"].max.value == approx(0.000408 * Q * 12 * 0.91 / (E * 1e-9), rel=0.002)
    assert solution.accuracy <= 0.001
