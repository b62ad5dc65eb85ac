import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import platewright as pw
from plates import NU, PRESSURE, D, Q, circle, edge, only, plate, rectangle, square, strip
from platewright.results.fields import derive, derive_error

moments = st.tuples(*[st.floats(-100, 100)] * 3)


@settings(derandomize=True, deadline=None)
@given(moments)
def test_wood_armer_moments_cover_the_moment_in_every_direction(moment):
    basic, angle = np.array([0, *moment, 0, 0]), np.linspace(0, np.pi, 721)
    c, s = np.cos(angle), np.sin(angle)
    acting = moment[0] * c**2 + moment[1] * s**2 + 2 * moment[2] * s * c
    bottom, top = (
        derive(f"Mx_{face}", basic) * c**2 + derive(f"My_{face}", basic) * s**2 for face in ("bottom", "top")
    )
    assert (top - 1e-9 <= acting).all() and (acting <= bottom + 1e-9).all()
    assert (bottom - acting).min() < 0.01 or not bottom.any()  # and no more than is needed
    assert (derive("M1", basic), derive("M2", basic)) == approx((acting.max(), acting.min()), abs=0.01)


@pytest.mark.parametrize(
    ("moment", "design"),
    [((10, 4, 3), (13, 7, 0, 0)), ((10, -8, 4), (12, 0, 0, -9.6)), ((0, 0, -5), (5, 5, -5, -5))],
)
def test_wood_armer_moments_match_the_rules_worked_by_hand(moment, design):
    basic = np.array([0, *moment, 0, 0.0])
    assert [derive(name, basic) for name in ("Mx_bottom", "My_bottom", "Mx_top", "My_top")] == approx(design)


def test_a_derived_field_carries_the_bars_of_its_parts():
    basic, bars = np.array([0, 10, 4, 3, 3, 4.0]), np.array([0, 0.1, 0.1, 0.2, 0.3, 0.4])
    assert (derive_error("Mx_bottom", basic, bars), derive_error("Q", basic, bars)) == approx((0.3, 0.5))


@pytest.fixture(scope="module")
def two_spans():
    supports = [edge(["left"], name="end"), edge(["right"]), {"kind": "line", "points": [[6, 0], [6, 1]]}]
    loads = [PRESSURE | {"case": case, "shape": rectangle(6, 1, (x, 0))} for case, x in (("west", 0), ("east", 6))]
    more = {"combinations": {"both": {"west": 1, "east": 1}}, "envelopes": {"all": ["west", "east", "both"]}}
    return pw.solve(strip(12, supports, loads=loads, probes=[{"name": "span", "at": [3, 0.5]}], **more))


def test_an_envelope_names_the_governing_result(two_spans):
    envelope = two_spans.envelopes["all"]
    upper, lower = envelope.max.probes["span"], envelope.min.at([3, 6], [0.5, 0.5])
    assert (upper.Mx, upper.governing.Mx) == (approx(33.75), "west")
    assert (list(lower.Mx), list(lower.governing.Mx)) == (approx([-11.25, -45]), ["east", "both"])
    assert (envelope.extremes["Mx"].min.value, envelope.extremes["Mx"].min.governing) == (approx(-45), "both")
    assert envelope.extremes["Mx"].max.value == approx(49 / 512 * 360, rel=1e-5)
    assert (envelope.min.reactions["end"].force, envelope.min.reactions["end"].governing.force) == (
        approx(-3.75),
        "east",
    )


def test_a_solution_survives_pickling(two_spans):
    assert two_spans.envelopes["all"].extremes["w"].max.value > 0
    copy = pickle.loads(pickle.dumps(two_spans))
    assert copy["both"].at(6, 0.5).Mx == approx(-45)
    assert copy.envelopes["all"].min.probes["span"].Mx == approx(-11.25)


def test_arrays_keep_their_shape_and_are_nan_off_the_plate(two_spans):
    values = two_spans["both"].at(np.array([[1.0], [20.0], [np.nan]]), [0.2, 0.5])
    assert values.Mx.shape == values.error.Mx.shape == (3, 2)
    assert values.Mx[0] == approx(17.5) and np.isnan(values.Mx[1:]).all()


def test_a_circle_stays_a_circle():
    solution = pw.solve(plate(circle(3), [edge(["outline"], "clamped", name="rim")], analysis={"accuracy": 1e-4}))
    result, r = solution["default"], np.hypot(*solution.surface.points.T)
    assert r[solution.surface.outline] == approx(3)
    assert result.on_surface("w").w == approx(Q * (9 - r**2) ** 2 / 64 / D, abs=1e-8)
    assert result.reactions["rim"].diagrams[0].value == approx(Q * 3 / 2, rel=1e-3)
    assert approx(-Q * 9 / 8, rel=1e-3) == result.at(2.1214, 2.1214).M2  # typed a little outside the rim
    assert result.range("M1") == approx((-NU * Q * 9 / 8, (1 + NU) * Q * 9 / 16), rel=1e-3)


@pytest.mark.parametrize("theory", ["thin", "thick"])
def test_the_reaction_along_a_wall_follows_its_theory(theory):
    """Lévy's series. Kirchhoff's reaction adds the change of the twisting moment to the shear."""
    k = np.arange(1, 200, 2)
    a = k * np.pi / 2
    shear = 0.5 - 4 / np.pi**2 * (1 / k**2 / np.cosh(a)).sum()
    twist = 2 * (1 - NU) / np.pi**2 * (a * np.tanh(a) / k**2 / np.cosh(a)).sum()
    exact = 60 * (shear + twist * (theory == "thin"))
    diagram = only(square(analysis={"theory": theory, "accuracy": 1e-3})).reactions["walls"].diagrams[0]
    centre = len(diagram.value) // 2
    assert abs(diagram.value[centre] - exact) <= diagram.error[centre] < 0.3


@pytest.mark.parametrize("force", [10, -10, 0.01])
@pytest.mark.parametrize("theory", ["thin", "thick"])
def test_only_the_side_that_is_unbounded_is_flagged(theory, force):
    loads = [PRESSURE, {"kind": "point", "at": [1.5, 2], "force": force}]
    extremes = only(square(loads=loads, analysis={"theory": theory})).extremes
    flags = {name: (both.max.singular, both.min.singular) for name, both in extremes.items()}
    assert flags["Mx"] == flags["M1"] == (force > 0, force < 0)
    assert flags["Mx_bottom"] == (force > 0, False) and flags["Qx"] == (True, True) and flags["Q"] == (True, False)
    if abs(force) > 1:
        assert flags["w"] == (flags["Mx"] if theory == "thick" else (False, False))


def test_the_band_of_shear_along_a_free_edge_does_not_set_the_colour_scale():
    twist = {"kind": "point", "shape": rectangle(2, 2, (4, 4)), "force": 10}
    result = only(square([edge(["left", "bottom"])], loads=[twist], thickness=0.06, analysis={"theory": "thick"}))
    assert result.extremes["Q"].max.value > 10 * result.range("Q")[1]


def test_on_a_jump_a_derived_field_is_that_of_one_side():
    wedge = {"shape": {"kind": "polygon", "points": [[0, 0], [6, 0], [0, 4]]}, "thickness": 0.3}
    values = only(square(regions=[wedge])).at([3, 3, 3], [2, 2 - 1e-4, 2 + 1e-4])
    for name in ("M1", "M2", "Mx_bottom", "My_top"):
        assert values[name][0] == approx(max(values[name][1:], key=abs), abs=0.02)


def test_an_extreme_at_a_steep_but_bounded_corner_is_not_left_out():
    """No moment acts across either edge, and a soft edge takes no twist, so all moments vanish at the corner."""
    warm = {"kind": "temperature", "difference": 20}
    highest = (
        only(square([edge(["outline"], "simple-soft")], loads=[warm], analysis={"theory": "thick"})).extremes["M2"].max
    )
    assert highest.singular or abs(highest.value) <= highest.error


def test_the_least_ground_pressure_is_that_under_the_pads():
    pads = [{"kind": "foundation", "modulus": 2e4, "shape": rectangle(1, 1, (x, 0))} for x in (0, 5)]
    assert only(strip(6, pads, slab={"stiffness_factor": 1e4})).extremes["ground"].min.value == approx(30, rel=1e-3)
