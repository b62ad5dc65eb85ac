"""Each drawing tool, worked with the mouse and keys."""

import pytest

from app.driver import RIGHT
from app.plans import WALLS, column, floor


def last(user, group):
    assert user.document.model is not None, user.document.problems
    return getattr(user.document.model, group)[-1]


@pytest.mark.parametrize(
    ("kind", "clicks", "said"),
    [
        ("rectangle", [(10, 8), (2, 1)], {"corner": [2, 1], "size": [8, 7]}),
        ("circle", [(5, 5), (8, 9)], {"center": [5, 5], "radius": 5}),
        ("skew", [(0, 0), (10, 0), (13, 4)], {"corner": [0, 0], "size": [10, 5], "angle": pytest.approx(53.130102)}),
        ("polygon", [(0, 0), (8, 0), (8, 6), (0, 0)], {"points": [[0, 0], [8, 0], [8, 6]]}),
    ],
)
def test_outline(user, kind, clicks, said):
    user.take("Outline", shape=kind)
    user.click(*clicks)
    assert user.document.model.plate.shape.data() == {"kind": kind} | said
    assert user.document.history.undoText() == "Draw outline"


def test_a_polygon_takes_arcs_typed_points_and_a_step_back(user):
    user.take("Outline", shape="polygon")
    user.type("0, 0", "6000 mm < 0", "9, 9")
    user.press("Backspace", "A")
    user.click((8, 2), (6, 4))
    user.hover(2, 4)
    user.type("6")
    user.press("Return")
    assert user.document.data["plate"]["shape"]["points"] == [[0, 0], [6, 0, 1], [6, 4], [0, 4]]


def test_a_wrong_typed_point_is_explained_and_kept(user):
    user.take("Outline")
    user.type("3 kN, 4")
    assert "is not a length" in user.window.entry.remark.text()
    assert user.window.entry.box.text() == "3 kN, 4"


def test_escape_gives_up_the_shape_and_then_the_tool(user):
    user.begin(floor())
    user.press("W")
    user.click((2, 2), (5, 2))
    user.press("Esc")
    assert user.window.controller.tool.name == "Wall" and not user.window.controller.ask.trail
    user.press("Esc")
    assert user.window.controller.tool is None and user.document.data == floor()


def test_the_rubber_band_shows_its_size(user):
    user.begin(floor())
    user.take("Opening")
    user.click((2, 2))
    before = user.colour_at(5, 3)
    user.hover(5, 4)
    assert user.window.controller.ask.band(5 + 4j)[1] == "3 × 2"
    assert before[0] > 200 and user.colour_at(5, 3)[0] < 150


def test_snapping_to_corners_midpoints_centres_right_angles_and_the_grid(user):
    opening = {"shape": {"kind": "rectangle", "corner": [1.13, 1.27], "size": [3.1, 2.3]}}
    user.begin(floor(openings=[opening], supports=[column("C1", 9.37, 2.11)]))
    user.take("Section")
    user.click((1.2, 1.2), (2.75, 3.6), (9.3, 2.2), (9.41, 6.03), (7.03, 7.03))
    user.press("Return")
    assert last(user, "sections").points == ((1.13, 1.27), (2.68, 3.57), (9.37, 2.11), (9.37, 6), (7, 7))
    user.type("5, 5", "@3, 1")
    user.click((7.62, 7.2))
    user.press("Return")
    a, b, c = (complex(*point) for point in last(user, "sections").points)
    assert ((c - b) / (b - a)).real == pytest.approx(0, abs=1e-9)


def test_opening_and_region(user):
    user.begin(floor())
    user.take("Opening", shape="circle")
    user.click((3, 3))
    user.type("750 mm")
    user.take("Region", thickness="400")
    user.click((6, 2))
    user.type("3 x 2")
    assert last(user, "openings").shape.radius == 0.75
    assert last(user, "regions").shape.size == (3, 2) and last(user, "regions").thickness == 0.4


def test_a_click_replaces_the_support_of_that_edge_alone(user):
    user.begin(floor(supports=[WALLS]))
    user.take("Edge", fix="clamped")
    user.click((0, 3))
    user.take("Edge", fix="free")
    user.click((5, 8))
    held = [(support.fix, support.edges) for support in user.document.model.supports]
    assert held == [("simple", ("bottom", "right")), ("clamped", ("left",))]


def test_part_of_an_edge_and_the_edge_of_an_opening(user):
    user.begin(floor(openings=[{"name": "stair", "shape": {"kind": "rectangle", "corner": [4, 3], "size": [3, 2]}}]))
    user.take("Edge")
    user.click((7, 4))
    assert last(user, "supports").edges == ("stair.right",)
    user.take("Edge", extent="part of an edge")
    user.click((2, 8), (9, 8))
    assert (last(user, "supports").edges, last(user, "supports").between) == (("top",), (3, 10))


def test_a_wall_ends_with_a_right_click_or_with_another_tool(user):
    user.begin(floor())
    user.take("Wall")
    user.click((2, 2), (2, 6), (5, 6))
    user.click((7, 7), button=RIGHT)
    user.click((8, 1), (10, 1))
    user.take("Select")
    walls = [(wall.name, wall.points) for wall in user.document.model.supports]
    assert walls == [("W1", ((2, 2), (2, 6), (5, 6))), ("W2", ((8, 1), (10, 1)))]


def test_columns_one_by_one_and_in_a_grid(user):
    user.begin(floor())
    user.take("Column", width="300", depth="0.6")
    user.click((1, 1))
    assert last(user, "supports").shape.corner == (0.85, 0.7) and last(user, "supports").shape.size == (0.3, 0.6)
    user.take("Grid", shape="circle", along_x="2", along_y="3")
    user.click((4, 2), (10, 6))
    centres = [support.shape.center for support in user.document.model.supports[1:]]
    assert centres == [(x, y) for y in (2, 4, 6) for x in (4, 10)]
    assert user.document.history.count() == 2


def test_a_wrong_option_stops_the_tool_and_says_why(user):
    user.begin(floor())
    user.take("Column", width="-1")
    user.click((1, 1))
    assert user.window.controller.complaint == "Width: must be greater than zero" and user.document.data == floor()


def test_point_support_and_ground(user):
    user.begin(floor())
    user.take("Point")
    user.click((3, 2))
    assert last(user, "supports").at == (3, 2)
    user.take("Ground", modulus="20")
    user.click((5, 5))
    assert (last(user, "supports").modulus, last(user, "supports").shape) == (20_000, None)


@pytest.mark.parametrize(
    ("tool", "options", "clicks", "said"),
    [
        ("Weight", {}, [(5, 5)], {"kind": "self-weight", "case": "dead"}),
        ("Pressure", {"value": "2"}, [(5, 5)], {"kind": "pressure", "case": "live", "value": "2 kPa"}),
        (
            "Pressure",
            {"shape": "circle"},
            [(5, 5), (6, 5)],
            {"shape": {"kind": "circle", "center": [5, 5], "radius": 1}},
        ),
        ("Force", {"shape": "point", "force": "3 kip"}, [(5, 5)], {"kind": "point", "at": [5, 5], "force": "3 kip"}),
        ("Force", {"shape": "circle"}, [(5, 5), (6, 5)], {"shape": {"kind": "circle", "center": [5, 5], "radius": 1}}),
        ("Line", {"case": "walls"}, [(2, 2), (7, 5)], {"kind": "line", "points": [[2, 2], [7, 5]], "case": "walls"}),
        ("Edge load", {"moment": "4"}, [(12, 3)], {"kind": "edge", "edges": ["right"], "moment": 4}),
        ("Temperature", {}, [(5, 5)], {"kind": "temperature", "difference": "15 K"}),
        ("Settlement", {"value": "5"}, [(3, 3)], {"kind": "settlement", "support": "C1", "value": "5 mm"}),
    ],
)
def test_loads(user, tool, options, clicks, said):
    user.begin(floor(supports=[column("C1", 3, 3)]))
    user.take(tool, **options)
    user.click(*clicks)
    user.press("Return", "F3")
    load = last(user, "loads").data()
    assert {key: load[key] for key in said} == said


def test_probe_and_section(user):
    user.begin(floor())
    user.take("Probe")
    user.click((3, 2))
    user.take("Section", width="1.5")
    user.click((0, 4), (12, 4))
    user.press("Return")
    assert last(user, "probes").at == (3, 2)
    assert (last(user, "sections").points, last(user, "sections").width) == (((0, 4), (12, 4)), 1.5)
