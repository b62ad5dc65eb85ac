import numpy as np
import pytest
from pytest import approx

import platewright as pw
from plates import PRESSURE, D, T, circle, edge, plate, square

FIRST = np.pi / 36 * np.sqrt(D / 2.5 / T)


def test_the_square_has_every_one_of_its_equal_modes():
    solution = pw.solve(square(loads=[], analysis={"modes": 12}))
    exact = FIRST / 2 * np.sort([m * m + n * n for m in range(1, 6) for n in range(1, 6)])[:12]
    for mode, hertz in zip(solution.frequencies, exact, strict=True):
        assert abs(mode.value - hertz) <= mode.error <= 0.01 * hertz
    x, y = solution.surface.points.T
    assert solution.mode_shape(0) == approx(np.sin(np.pi * x / 6) * np.sin(np.pi * y / 6), abs=1e-3)


def test_a_clamped_circle_rings_at_the_root_of_its_bessel_equation():
    (mode,) = pw.solve(plate(circle(3), [edge(["outline"], "clamped")], analysis={"modes": 1})).frequencies
    assert mode.value == approx(10.2158 / 9 * np.sqrt(D / 2.5 / T) / 2 / np.pi, rel=1e-4)


@pytest.mark.parametrize("element", ["auto", "hughes"])
def test_loads_add_mass_and_the_plates_own_counts_once(element):
    loads = [{"case": "dead", "kind": "self-weight"}, PRESSURE | {"case": "live"}]
    analysis = {"modes": 1, "mass": {"dead": 1, "live": 0.3}, "element": element}
    (mode,) = pw.solve(square(loads=loads, analysis=analysis)).frequencies
    assert mode.value == approx(FIRST / np.sqrt(1 + 3 / 9.80665 / 0.5), rel=1e-5 if element == "auto" else 5e-3)


def test_an_upward_load_is_no_mass():
    with pytest.raises(pw.ModelError, match="an upward load has no mass"):
        pw.solve(square(loads=[PRESSURE | {"value": -1}], analysis={"modes": 1, "mass": {"default": 1}}))
