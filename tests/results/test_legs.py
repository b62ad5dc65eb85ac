import json

import numpy as np
import pytest
from pytest import approx

import platewright as pw
from plates import PRESSURE, Q, edge, only, plate, rectangle, square, strip
from platewright.io.json import dumps
from platewright.pictures.reactions import along_stations, at_corners

THICK = {"theory": "thick"}
CORE = [[4, 4], [8, 4], [8, 8], [4, 8], [4, 4]]


def loads(reaction):
    return np.array([[leg.force, leg.start, leg.end] for leg in reaction.legs])


@pytest.mark.parametrize(
    "analysis", [{}, THICK, {"element": "dkmq"}, THICK | {"element": "dkmq"}, THICK | {"element": "hughes"}]
)
def test_a_leg_has_the_force_and_the_moment_of_statics(analysis):
    """Each edge runs as the shape does: the right one up, and the left one down."""
    sloping = PRESSURE | {"gradient": [0, 5]}
    result = only(plate(rectangle(6, 4), [edge(["right", "left"], name="walls")], [sloping], analysis=analysis))
    assert loads(result.reactions["walls"]) == approx(np.array([[240, 30, 90], [240, 90, 30]]), rel=1e-3)


@pytest.mark.parametrize("springs", [{}, {"thickness": 0.2, "below": {"height": 3, "near_end": "pinned"}}])
def test_a_core_has_a_quarter_on_each_leg_and_its_diagram_adds_up(springs):
    core = {"kind": "line", "name": "core", "points": CORE} | springs
    reaction = only(plate(rectangle(12, 12), [core], analysis=THICK)).reactions["core"]
    for leg in reaction.legs:
        assert all(
            abs(leg[key] - exact) <= leg.error[key] < 0.01 * exact
            for key, exact in zip(leg, (360, 90, 90), strict=True)
        )
    (diagram,) = reaction.diagrams
    assert 16 * diagram.value.mean() + sum(corner.force for corner in reaction.corners) == approx(144 * Q)
    drawn = 16 * np.nan_to_num(along_stations(reaction)[0]).mean()
    assert drawn + sum(at_corners(reaction).values()) == approx(144 * Q)
    assert {corner.at for corner in reaction.corners} == set(map(tuple, CORE))


def test_a_part_of_an_edge_is_a_leg_of_its_own_length():
    supports = [edge(["left"], name="part", between=[1, 5]), edge(["right"])]
    (leg,) = only(square(supports)).reactions["part"].legs
    assert leg.points == approx(np.array([[0, 5], [0, 1]])) and dict(leg) == approx(
        {"force": 180, "start": 45, "end": 45}, rel=1e-3
    )


def test_legs_that_share_an_unbounded_force_say_so():
    core = {"kind": "line", "name": "core", "points": CORE[:3]}
    reaction = only(plate(rectangle(12, 12), [core, edge(["outline"])])).reactions["core"]
    assert all("force" in leg.singular for leg in reaction.legs) and not reaction.singular
    assert loads(reaction)[:, 0].sum() == approx(reaction.force)


def test_an_envelope_has_legs_and_shows_the_side_that_governs():
    combinations = {"down": {"default": 1}, "up": {"default": -2}}
    model = strip(
        6, [edge(["left", "right"], name="walls")], combinations=combinations, envelopes={"E": ["down", "up"]}
    )
    solution = pw.solve(model)
    governing = solution.envelopes["E"].governing.at(3, 0.5)
    assert (governing.Mx, governing.Mx_top, governing.Mx_bottom) == approx((-90, -90, 45), rel=1e-4)
    assert (governing.governing.Mx_top, governing.governing.Mx_bottom) == ("up", "down")
    leg = json.loads(dumps(solution))["envelopes"]["E"]["min"]["reactions"]["walls"]["legs"][1]
    assert (leg["force"], leg["start"], leg["governing"]["force"]) == (approx(-60), approx(-60), "up")


def test_a_leg_stops_where_its_wall_leaves_the_plate():
    wall = {"kind": "line", "name": "W", "points": [[6, -6], [6, 3]]}
    (leg,) = only(strip(12, [edge(["left", "right"]), wall])).reactions["W"].legs
    assert (leg.length, leg.start, leg.end) == approx((1, 75, 75), rel=1e-4)


def test_a_wall_that_doubles_back_is_counted_once():
    wall = {"kind": "line", "name": "W", "points": [[6, 0], [6, 1], [6, 0.5]]}
    reaction = only(strip(12, [edge(["left", "right"]), wall])).reactions["W"]
    assert loads(reaction)[:, 0] == approx([75, 0], abs=0.01)
    assert max(diagram.distance.max() for diagram in reaction.diagrams) < 1
