"""Arcs in walls, line loads and sections. A bulge of 1 is a half circle that turns anticlockwise."""

import math

import pytest
from pytest import approx

from app.driver import RIGHT
from app.plans import floor

BENT = [[2.0, 4.0, 1.0], [6.0, 4.0], [6.0, 7.0]]
"""It hangs down to (4, 2)."""


def with_wall(user, points=BENT):
    user.begin(floor(supports=[{"name": "W1", "kind": "line", "points": points}]))


def points(user, k=-1):
    assert user.document.model is not None, user.document.problems
    return user.document.data["supports"][k]["points"]


@pytest.mark.parametrize(("tool", "group"), [("Wall", "supports"), ("Line", "loads"), ("Section", "sections")])
def test_an_arc_is_drawn_through_a_point(user, tool, group):
    user.begin(floor())
    user.take(tool)
    user.click((2, 4))
    user.press("A")
    user.click((4, 2), (6, 4))
    user.press("A")
    user.click((8, 5))
    user.press("Backspace")  # gives up that arc alone
    user.click((6, 7))
    user.press("A", "Return")
    assert getattr(user.document.model, group)[0].data()["points"] == BENT


def test_an_arc_is_typed_and_a_bulge_on_the_last_point_is_explained(user):
    with_wall(user, [[2.0, 4.0], [6.0, 4.0]])
    user.choose("supports", 0)
    user.push(user.window.properties.editors["points",])
    user.press("Ctrl+A")
    user.type("2, 4, 1", "6, 4, 1")
    assert "last point has a bulge" in user.window.properties.complaints["points",].text()
    user.type("2, 4")
    assert points(user) == [[2, 4, 1], [6, 4, 1], [2, 4]]


def test_an_arc_is_picked_and_snapped_to_where_it_runs(user):
    with_wall(user)
    user.click((3, 4))
    assert user.document.selection == (("plate",),)
    user.click((4 - math.sqrt(2), 4 - math.sqrt(2)))
    assert user.document.selection == (("supports", 0),)
    with_wall(user, [[2.13, 4.27, 1.0], [6.13, 4.27]])
    user.take("Probe")
    user.click((4.2, 2.3), (4.2, 4.2), (2.7, 2.8))
    middle, centre, on_it = (probe.at for probe in user.document.model.probes)
    assert (middle, centre) == ((4.13, 2.27), (4.13, 4.27)) and math.dist(on_it, centre) == approx(2, abs=1e-4)


def test_it_is_moved_copied_and_mirrored_with_its_bulge(user):
    with_wall(user)
    user.choose("supports", 0)
    user.press("M")
    user.type("@-1, 0")
    assert points(user) == [[1, 4, 1], [5, 4], [5, 7]]
    user.press("Ctrl+M")
    user.type("6, 0", "6, 8")
    assert points(user) == [[11, 4, -1], [7, 4], [7, 7]]
    user.press("Ctrl+C", "Ctrl+V")
    user.type("9, 3.5")
    assert points(user) == [[11, 3, -1], [7, 3], [7, 6]]


def test_handles_move_its_corners_and_bend_and_straighten_its_pieces(user):
    with_wall(user)
    user.choose("supports", 0)
    user.drag((2, 4), (1, 4))
    user.drag((6, 5.5), (9, 5.5))
    assert points(user) == [[1, 4, 1], [6, 4, 2], [6, 7]]
    user.drag((3.5, 1.5), (3.5, 4))
    assert points(user) == [[1, 4], [6, 4, 2], [6, 7]]


def test_a_wall_that_closes_on_itself_stays_closed(user):
    with_wall(user, [[2.0, 4.0, 1.0], [6.0, 4.0, 1.0], [2.0, 4.0]])
    user.choose("supports", 0)
    user.drag((2, 4), (1, 4))
    assert points(user) == [[1, 4, 1], [6, 4, 1], [1, 4]]


def test_corners_come_and_go_on_the_arc(user):
    def ask(name, at):
        user.click(at, button=RIGHT)
        user.pick(user.window.commands.context, name)

    with_wall(user)
    ask("Add corner", (4 - math.sqrt(2), 4 - math.sqrt(2)))
    quarter = approx(math.tan(math.pi / 8))
    assert points(user) == [[2, 4, quarter], [4, 2, quarter], [6, 4], [6, 7]]
    ask("Remove corner", (4, 2))
    assert points(user) == [[2, 4, approx(1)], [6, 4], [6, 7]]
    with_wall(user, [[2.0, 7.0], [2.0, 4.0, 1.0], [6.0, 4.0]])
    ask("Remove corner", (6, 4))
    assert points(user) == [[2, 7], [2, 4]]
