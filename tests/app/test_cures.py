"""Warnings that one click cures."""

import math

import pytest
from PySide6.QtWidgets import QPushButton
from pytest import approx

import platewright as pw
from app.plans import LIVE, WALLS, column, floor
from platewright.display.forms import Notice
from platewright_app.editing.cures import cure_for
from platewright_app.editing.sketch import Sketch

STOREY = {"height": "3 m", "material": "C30/37", "near_end": "pinned"}
PIER = {"name": "P", "kind": "column", "shape": {"kind": "rectangle", "corner": [9.0, 2.0], "size": [0.25, 3.0]}}
AS_A_WALL = {"name": "P", "kind": "line", "points": [[9.125, 2], [9.125, 5]], "thickness": 0.25}
QUICK = {"accuracy": 0.2}


def buttons(user):
    user.settle()
    return {it.text(): it for it in user.tab("Warnings").findChildren(QPushButton) if it.isVisible()}


def codes(user):
    user.settle()
    return {notice.code for notice in user.viewing.live.solution.warnings}


def cured(code, *supports):
    data = floor(supports=list(supports))
    sketch = Sketch(floor(supports=list(supports)))
    if cure := cure_for(Notice(code, "", names=tuple(it["name"] for it in supports)), sketch):
        data["supports"] = [dict(it) for it in supports]
        cure.apply(data, sketch)
        pw.Model(**data)
    return cure and data["supports"]


def test_walls_that_clamp_each_other_get_storeys_in_one_step(user):
    first = {"name": "W1", "kind": "line", "points": [[6.0, 2.0], [6.0, 4.0]]}
    second = {"name": "W2", "kind": "line", "points": [[6.1, 4.0], [6.1, 6.0]], "thickness": 0.25}
    before = floor(supports=[WALLS, first, second], loads=[LIVE], analysis=QUICK)
    user.begin(before)
    user.push(buttons(user)["Add storeys"])
    real = [first | {"thickness": "200 mm", "below": STOREY}, second | {"below": STOREY}]
    assert user.document.data["supports"] == [WALLS, *real]
    assert "rigid-clamp" not in codes(user) and not buttons(user)
    assert (user.document.history.count(), user.document.history.undoText()) == (1, "Add storeys")
    user.press("Ctrl+Z")
    assert user.document.data == before


def test_a_long_column_becomes_a_wall_that_still_settles(user):
    sinking = {"case": "live", "kind": "settlement", "support": "P", "value": 0.001}
    user.begin(floor(supports=[WALLS, PIER], loads=[LIVE, sinking], analysis=QUICK))
    user.push(buttons(user)["Make it a wall"])
    assert user.document.data["supports"] == [WALLS, AS_A_WALL | {"below": STOREY}]
    assert user.document.model.loads[1].support == "P" and user.document.history.count() == 1
    assert "long-column" not in codes(user)


@pytest.mark.parametrize(
    ("had", "has"),
    [
        ({"above": {"height": 4.0}}, {"above": {"height": 4}}),
        ({"tension": False}, {"tension": False, "below": STOREY}),
        (
            {"tension": False, "below": {"height": 4.0}},
            {"tension": False, "below": {"height": 4, "near_end": "pinned"}},
        ),
        ({"stiffness": 9e5, "rotational_stiffness": [600.0, 9e4]}, {"stiffness": 3e5, "rotational_stiffness": 200}),
    ],
)
def test_the_wall_holds_as_the_column_did(had, has):
    assert cured("long-column", PIER | had) == [AS_A_WALL | has]


@pytest.mark.parametrize(
    ("corners", "axis", "thickness"),
    [
        ([[1, 1], [5, 4], [4.85, 4.2], [0.85, 1.2]], [[0.925, 1.1], [4.925, 4.1]], 0.25),
        ([[1, 1], [4, 1], [4, 1.2], [1.2, 1.2], [1.2, 5], [1, 5]], [[1.1, 5], [1.1, 1.1], [4, 1.1]], 0.2),
        ([[1, 4, 1], [7, 4], [6.8, 4, -1], [1.2, 4]], [[1.1, 4, 1], [6.9, 4]], 0.2),
        ([[1, 1], [4, 1, 1], [4, 1.2], [2, 1.2], [1, 1.2, 1]], [[0.9, 1.1], [4.1, 1.1]], 0.2),
    ],
    ids=["slanting", "L", "curved", "round ends"],
)
def test_the_wall_follows_the_footprint(corners, axis, thickness):
    (wall,) = cured("long-column", PIER | {"shape": {"kind": "polygon", "points": corners}})
    assert wall["points"] == [approx(point) for point in axis] and math.isclose(wall["thickness"], thickness)


def test_no_cure_is_offered_where_it_would_be_wrong():
    tee = [[1, 1], [5, 1], [5, 1.2], [3.1, 1.2], [3.1, 4], [2.9, 4], [2.9, 1.2], [1, 1.2]]
    assert cured("long-column", PIER | {"shape": {"kind": "polygon", "points": tee}}) is None
    point, clamped = {"name": "P1", "kind": "point", "at": [3.0, 3.0]}, WALLS | {"fix": "clamped"}
    assert cured("rigid-clamp", point, clamped, column("C1", 5, 5) | {"stiffness": 1e5}) is None


def test_a_rigid_column_keeps_its_rotational_spring_and_gets_that_of_the_storey():
    held = column("C1", 5, 5) | {"rotational_stiffness": 7e3}
    assert cured("rigid-clamp", held) == [held | {"stiffness": approx(33e6 * 0.16 / 3)}]
