"""An unbounded value is never an ordinary number, and a missing error estimate is never passed over."""

import math

import pytest

from platewright.pictures.style import rendered


@pytest.fixture(scope="module")
def point_loaded(square):
    return square.replace(
        loads=[{"case": "wheel", "kind": "point", "at": [2, 2], "force": 100}],
        probes=[{"name": "under", "at": [2, 2]}],
        sections=[{"name": "through", "points": [[0, 2], [4, 2]]}],
    )


@pytest.fixture(scope="module")
def report(written, point_loaded):
    return written(point_loaded)


def test_under_a_point_load_the_deflection_is_a_number_and_the_moments_are_not(report):
    value, bar = report.estimate("under (2, 2)")
    assert abs(value - 0.0116008 * 100 * 4**2 / 1e4 * 1000) <= bar
    assert f"{value} ± {bar}{' unbounded' * 5}" in report.text
    assert "mean across 0.6 m" in report.pages[0] and "◆ unbounded" in report.pages[0]
    assert "Singular points" in report.pages[0] and "singular-point" not in report.pages[0]
    assert "a point load moments, shears (2, 2)" in report.text
    assert "Mn, kNm/m (unbounded at a singular point)" in report.text


def test_a_singular_peak_does_not_set_the_colour_scale(report):
    """Near the load, a moment is P / 4π ((1 + nu) ln(2a / πr) + 1) at most."""
    at_zone = 100 / (4 * math.pi) * (1.3 * math.log(8 / (math.pi * report.solution.zone_radius)) + 1)
    figures = []
    rendered(lambda: figures.append(report.picture("Mx: bending moment along x").draw()) or figures[0], "svg")
    ticks = [float(text) for a in figures[0].artists if (text := getattr(a, "get_text", str)()).isdigit()]
    assert 0.7 * at_zone < max(ticks) < 1.2 * at_zone


def test_a_fixed_element_is_said_to_have_no_error_estimate(written, point_loaded):
    report = written(point_loaded.replace(analysis={"element": "hughes"}, mesh={"divisions": [8, 8]}))
    assert 'No error estimate: the fixed element "hughes"' in report.pages[0]
    assert "±" not in report.text
    assert "◆ unbounded" in report.pages[0]
