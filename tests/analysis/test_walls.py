import numpy as np
import pytest
from pytest import approx

import platewright as pw
from plates import EI, NU, PRESSURE, E, Q, circle, codes, edge, only, plate, rectangle, square, strip, within_bar

THICK = {"theory": "thick"}
PINNED = {"height": 3, "near_end": "pinned"}
REAL = {"thickness": 0.2, "below": PINNED}


def wall(*points, **more):
    return {"kind": "line", "points": points} | more


def column(x, y, size=(0.4, 0.4), **more):
    return {"kind": "column", "shape": rectangle(*size, (x - size[0] / 2, y - size[1] / 2))} | more


def ring(radius):
    return [[radius, 0, 1], [-radius, 0, 1], [radius, 0]]


def warning(model, code):
    (found,) = [warning for warning in pw.solve(model).warnings if warning.code == code] or [None]
    return found


@pytest.mark.parametrize(
    ("storeys", "axial", "rotational"),
    [
        ({"below": {"height": 3}}, 0.25 / 3, 4 * 0.25**3 / 3),
        ({"below": {"height": 3, "far_end": "pinned"}}, 0.25 / 3, 3 * 0.25**3 / 3),
        ({"below": PINNED, "above": {"height": 2, "thickness": 0.15}}, 0.25 / 3 + 0.15 / 2, 4 * 0.15**3 / 2),
    ],
)
def test_storeys_are_the_springs_of_a_portal_frame(storeys, axial, rotational):
    result = only(strip(6, [edge(["left", "right"], thickness=0.25, **storeys)]))
    end, spring = result.at(0, 0.5), E * rotational / 12
    assert end.w == approx(3 * Q / (E * axial), rel=1e-4)
    assert end.Mx == approx(-3 * Q / (1 + 2 * EI / (6 * spring)), rel=1e-4)


def test_a_column_with_a_pinned_head_takes_no_moment():
    reaction = only(square([edge(["left"]), column(5, 3, name="C", below=PINNED)])).reactions["C"]
    assert (reaction.force, reaction.Mx) == (approx(36 * Q * 3 / 5, rel=1e-4), 0)


SLIGHTLY_OFF = {
    "kink": [wall([0, 0], [0.005, 3], [0, 6])],
    "jog": [wall([0, 0], [0, 3], [0.025, 3], [0.025, 6])],
    "jog in two walls": [wall([0, 0], [0, 3]), wall([0.025, 3], [0.025, 6])],
    "stub": [wall([0, 0], [0, 6]), wall([0, 3], [-0.1, 3])],
}


def span_on(walls):
    return plate(rectangle(6.2, 6, (-0.1, 0)), [*walls, wall([6, 0], [6, 6], **REAL)], nu=0, analysis=THICK)


@pytest.mark.parametrize("name", SLIGHTLY_OFF)
def test_real_walls_that_are_slightly_out_of_line_carry_a_simple_span(name):
    solution = pw.solve(span_on([one | REAL for one in SLIGHTLY_OFF[name]]))
    assert solution["default"].at(3, 3).Mx == approx(Q * 6**2 / 8, rel=0.015)
    assert solution.accuracy <= 0.01 and "rigid-clamp" not in codes(solution)


@pytest.mark.parametrize(
    "supports",
    [
        *SLIGHTLY_OFF.values(),
        [wall([0, 0], [0, 6]), wall([0.6, 0], [0.6, 6])],
        [wall([0, 0], [0, 4]), column(0.1, 4.2)],
        [wall([0, 0], [0, 6]), {"kind": "point", "at": [0.2, 3]}],
    ],
)
def test_rigid_supports_that_clamp_each_other_are_named(supports):
    found = warning(span_on(supports).edited(("analysis",), {"element": "dkmq"}), "rigid-clamp")
    assert found.names == tuple(f"support {k + 1}" for k in range(len(supports))) and "storeys" in found.message


@pytest.mark.parametrize(
    "supports",
    [
        [wall([2, 0], [0, 0], [0, 6])],
        [wall([0, 0], [0, 6]), wall([0, 3], [2, 3])],
        [wall([0, 0], [0, 2.8]), wall([0, 3.2], [0, 6])],
        [wall([0, 0], [0, 4, -np.tan(np.pi / 8)], [1, 5], [3, 5])],
        [wall([0, 0], [0, 4]), column(0.1, 4.2, below=PINNED)],
    ],
)
def test_square_corners_doors_and_arcs_are_no_clamp(supports):
    assert warning(span_on(supports).edited(("analysis",), {"element": "dkmq"}), "rigid-clamp") is None


def test_a_real_wall_may_run_into_columns():
    inner = [column(3, y, below=PINNED) for y in (1.5, 4.5)] + [wall([3, 1.5], [3, 4.5], **REAL)]
    solution = pw.solve(square([edge(["left", "right"], **REAL), *inner], analysis=THICK))
    forces = [reaction.force for reaction in solution["default"].reactions.values()]
    assert min(forces) > 0 and sum(forces[1:]) == approx(5 / 8 * 36 * Q, rel=0.06)  # as a beam over two spans
    assert not codes(solution) & {"uplift", "rigid-clamp"}


ELL = {"kind": "polygon", "points": [[2, 2], [4, 2], [4, 2.2], [2.2, 2.2], [2.2, 4], [2, 4]]}


@pytest.mark.parametrize(
    ("shape", "warned"), [(rectangle(0.3, 1.2, (3, 2)), False), (rectangle(0.3, 1.3, (3, 2)), True), (ELL, True)]
)
def test_a_footprint_like_a_walls_is_warned_of(shape, warned):
    model = square([edge(["outline"]), {"kind": "column", "name": "C", "shape": shape}], analysis={"element": "dkmq"})
    assert getattr(warning(model, "long-column"), "names", None) == (("C",) if warned else None)


def test_a_circle_overhanging_a_curved_wall():
    """Timoshenko and Woinowsky-Krieger, §19: a simply supported circle, less a ring load as large as its own."""
    a, b = 3, 2
    result = only(plate(circle(a), [wall(*ring(b), name="ring")]))
    of_ring = Q * a**2 / 8 * ((1 - NU) * (1 - b**2 / a**2) + 2 * (1 + NU) * np.log(a / b))
    assert within_bar(result.at(0, 0), "Mx", (3 + NU) * Q * a**2 / 16 - of_ring)
    for leg in result.reactions["ring"].legs:
        assert (leg.length, leg.start, leg.end) == approx((np.pi * b, *[Q * a**2 / (2 * b)] * 2), rel=1e-3)


def test_a_curved_line_load():
    a, b, load = 3, 2, {"kind": "line", "points": ring(2), "value": 5}
    result = only(plate(circle(a), [edge(["outline"])], [load]))
    assert result.total_load == approx(5 * 2 * np.pi * b)
    exact = 5 * b / 4 * ((1 - NU) * (1 - b**2 / a**2) + 2 * (1 + NU) * np.log(a / b))
    assert within_bar(result.at(0, 0), "Mx", exact)


@pytest.mark.parametrize("stiffness", [{}, {"stiffness": 1e12}])
def test_a_square_lying_loose_on_rigid_walls(stiffness):
    """Keer and Mak (1970) give 0.00440 qa⁴/D for ν = 0.3; held down it would be 0.00406."""
    solution = pw.solve(square([edge(["outline"], tension=False, **stiffness)], nu=0.3))
    assert solution["default"].at(3, 3).w == approx(0.00440 * Q * 6**4 / (EI / 0.91), rel=0.01)
    assert solution.accuracy <= 0.01


def test_a_span_lifts_its_neighbour_off_a_rigid_wall():
    walls = [edge(["left"]), wall([4, 0], [4, 1], tension=False), edge(["right"], name="far", tension=False)]
    result = only(strip(8, walls, loads=[PRESSURE | {"shape": rectangle(4, 1)}]))
    assert result.reactions["far"].force == approx(0, abs=1e-3)
    assert within_bar(result.at(2, 0.5), "w", 5 * Q * 4**4 / (384 * EI))
    assert within_bar(result.at(8, 0.5), "w", -4 * Q * 4**3 / (24 * EI))


def test_walls_on_storeys_that_end_in_the_slab_take_one_solve():
    walls = [wall([x, 0.12], [x, 5], **REAL) for x in (0.12, 6.3, 12.5)] + [wall([0.12, 7.3], [9, 7.3], **REAL)]
    solution = pw.solve(plate(rectangle(14, 9), walls, analysis=THICK))
    assert solution.accuracy <= 0.01 and sum(not rung.patches for rung in solution.convergence) == 1
