"""Beams and hinges: drawn, edited and read."""

import math

import numpy as np
import pytest
from PySide6.QtWidgets import QPushButton
from pytest import approx

from app.driver import RIGHT, SHIFT, estimate
from app.plans import LIVE, WALLS, column, floor, strip
from platewright.display.forms import Notice
from platewright.model.location import axis_of
from platewright_app.editing.cures import cure_for
from platewright_app.editing.sketch import Sketch

SECTION = {"kind": "rectangle", "width": "300 mm", "depth": "600 mm"}
WALL = {"name": "W", "kind": "line", "points": [[9.03, 1.0], [9.03, 7.0]], "thickness": 0.6}


def beam(name, *points, **more):
    return {"name": name, "points": [list(point) for point in points], "section": SECTION} | more


def on_edges(name, *edges):
    return {"name": name, "edges": list(edges), "section": SECTION}


def between_beams(**more):
    """A plate of 8 m by 4 m that spans only across, on to two edge beams. Under 10 kPa each is
    a simple beam with 20 kN/m: M = 160 kNm, V = 80 kN and w = 5 q L^4 / 384 EI = 3.556 mm."""
    section = {"kind": "general", "A": 0.3, "I": 0.01, "J": 0.0}
    beams = [{"name": side, "edges": [side], "section": section, "stations": [2.0]} for side in ("bottom", "top")]
    data = strip(beams=beams, analysis={"theory": "thin", "accuracy": 0.2}) | more
    data["materials"]["ribbed"] = {"Ex": 300.0, "Ey": 3e8, "nu_xy": 0.0, "Gxy": 3.0, "Gxz": 1e7, "Gyz": 1e7}
    data["plate"]["material"] = "ribbed"
    data["beams"] = [part | {"material": "plain"} for part in data["beams"]]
    return data


def ends(user, k=0):
    axis = axis_of(user.document.model, user.document.model.beams[k])
    return axis.start[0], axis.end[-1]


def test_a_beam_runs_to_the_centre_of_a_column_and_to_the_axes_of_walls_and_beams(user):
    big = {"name": "C", "kind": "column", "shape": {"kind": "rectangle", "corner": [2.52, 3.5], "size": [1.0, 1.0]}}
    user.begin(floor(supports=[big, WALL]))
    user.take("Beam", width="400", depth="700", position="above")
    user.click((3.45, 4.45), (8.76, 4))  # a corner of the column, and a face of the wall
    user.press("Return")
    user.click((5, 4.17), (5, 8))
    user.press("Return")
    section = {"kind": "rectangle", "width": "400 mm", "depth": "700 mm"}
    assert user.document.data["beams"] == [
        {"name": "B1", "points": [[3.02, 4], [9.03, 4]], "section": section, "position": "above"},
        {"name": "B2", "points": [[5, 4], [5, 8]], "section": section, "position": "above"},
    ]
    assert user.window.tree.leaves["beams", 0].text(0) == "B1: 400 × 700 mm, above"
    user.press("Ctrl+Z", "Ctrl+Z")
    assert not user.document.model.beams


def test_a_beam_may_be_an_arc_and_a_hinge_may_have_a_spring(user):
    user.begin(floor())
    user.press("Shift+B")
    user.click((2, 2))
    user.press("A")
    user.click((4, 4), (6, 2))
    user.press("Return")
    assert axis_of(user.document.model, user.document.model.beams[0]).length.sum() == approx(2 * math.pi)
    for x, options in ((8, {}), (10, {"spring": "5000"})):
        user.take("Hinge", **options)
        user.click((x, 0), (x, 8))
        user.press("Return")
    assert [(it.name, it.rotational_stiffness) for it in user.document.model.hinges] == [("H1", 0), ("H2", 5000)]


def test_beams_stay_on_their_edges_when_corners_come_and_go(user):
    user.begin(floor())
    user.take("Beam", extent="one edge")
    user.click((4, 8))
    user.press("Esc", "Esc")
    assert user.document.data["beams"] == [on_edges("B1", "top")]
    for place, command in (((3, 0), "Add corner"), ((3, 8), "Add corner"), ((6, 0), "Remove corner")):
        user.choose("plate")
        user.click(place, button=RIGHT)
        user.pick(user.window.commands.context, command)
        assert ends(user) == (12 + 8j, 8j)


def test_beams_round_an_opening_follow_its_name_and_go_with_it(user):
    user.begin(floor(openings=[{"name": "O1", "shape": {"kind": "rectangle", "corner": [4, 3], "size": [3, 2]}}]))
    user.take("Beam", extent="all round")
    user.click((5, 3))
    user.choose("openings", 0)
    user.set("name", to="stair")
    assert [ends(user, k)[0] for k in range(4)] == [4 + 3j, 7 + 3j, 7 + 5j, 4 + 5j]
    user.view.sheet.setFocus()
    user.press("Delete")
    assert not user.document.model.beams


def test_typed_properties_start_as_those_of_the_rectangle_and_keep_their_units(user):
    bare = {"kind": "rectangle", "width": 0.3, "depth": 0.65}
    user.begin(floor(beams=[beam("B", (0, 4), (12, 4), section=bare, position="above")]))
    user.click((3, 4.1))
    editors = user.window.properties.editors
    assert (editors["section", "depth"].text(), editors["section", "depth"].unit) == ("650", "mm")
    assert ("edges",) not in editors
    user.set("stations", to="1.5, 2500 mm")
    user.set("section", to="general")
    (typed,) = user.document.model.beams
    assert (typed.section.A, typed.section.I, typed.offset) == approx((0.3 * 0.4, 0.3 * 0.4**3 / 12, -0.325))
    user.set("section", "offset", to="")
    user.set("section", "offset", to="200")
    user.choose()
    user.set("units", to="N-mm")
    (typed,) = user.document.model.beams
    assert (typed.offset, typed.section.A, *typed.stations, typed.points[1][0]) == (200, 12e4, 1500, 2500, 12000)


def test_beams_and_hinges_are_moved_repeated_mirrored_and_copied(user):
    user.begin(floor(beams=[beam("B1", (1, 1), (1, 3))], hinges=[{"name": "H1", "points": [[2.0, 1.0], [2.0, 3.0]]}]))
    user.drag((1, 1.6), (1, 2.6))
    assert ends(user) == (1 + 2j, 1 + 4j)
    user.click((2, 1.6), modifier=SHIFT)
    user.press("Ctrl+M")
    user.type("6, 0", "6, 8")
    assert ends(user, 1) == (11 + 2j, 11 + 4j) and user.document.model.hinges[1].points[0] == (10, 1)
    user.choose("beams", 0)
    user.press("Ctrl+Shift+A")
    user.type("2 x 3")
    user.choose("beams", 0)
    user.press("Ctrl+C", "Ctrl+V")
    user.type("8, 4")
    assert user.document.model.names("beams") == [f"B{k}" for k in range(1, 9)]
    assert ends(user, 7) == (8 + 3j, 8 + 5j)


def test_a_simple_beam_is_read_in_the_table_on_the_plan_and_under_the_cursor(user):
    user.begin(between_beams())
    user.settle()
    page = user.tab("Beams")
    user.settle()
    rows = {tuple(page.sheet.text(i, j) for j in (0, 1)): i for i in range(page.sheet.rowCount())}
    for where, j, exact in (("max", 2, 160), ("max", 3, 80), ("max", 5, 3.556), ("at 2 m", 2, 120), ("at 2 m", 3, 40)):
        assert estimate(page.sheet.text(rows["bottom", where], j))[0] == approx(exact, rel=0.01)
    assert estimate(next(text for _, text in user.view.tips if ": M " in text))[0] == approx(160, rel=0.01)
    user.hover(6, 0.2)
    assert "bottom at" in (text := user.window.status.readout.text())
    assert estimate(text)[0] == approx(120, rel=0.02)
    cell = page.sheet.visualItemRect(page.sheet.item(rows["bottom", "min"], 3))
    user.push(page.sheet.viewport(), cell.center())
    user.settle()
    assert user.document.selection == (("beams", 0),) and user.window.bar.field.currentText() == "V of beams: Shear"
    (curve,) = page.plot.curves
    assert np.nanmax(np.abs(curve.y - 20 * (4 - curve.x))) < 1
    user.look(field="Mx")
    assert user.view.scale.caption.startswith("Mx")


def test_an_envelope_shows_both_sides_and_a_section_the_share_of_its_beams(user):
    combinations = {"down": {"live": 1.5}, "up": {"live": -0.5}}
    cut = {"name": "S", "points": [[4.0, 0.0], [4.0, 4.0]]}
    user.begin(between_beams(combinations=combinations, envelopes={"both": ["down", "up"]}, sections=[cut]))
    page = user.tab("Beams")
    user.look("both governing")
    assert [(round(estimate(text := page.sheet.text(i, 2))[0]), text.split()[-1]) for i in (0, 1)] == [
        (240, "(down)"),
        (-80, "(up)"),
    ]
    assert [np.nanmax(np.abs(curve.y)) for curve in page.plot.curves] == approx([240, 80], rel=0.02)
    table = user.table("Sections")
    assert [estimate(table[row]["Moment"])[0] for row in ("S", "of S, in beams")] == approx([480, 480], rel=0.01)


def test_each_span_and_support_of_a_continuous_beam_has_its_moment_written(user):
    """Three equal spans under q have 0.08, -0.1 and 0.025 q L^2."""
    walls = [{"kind": "line", "points": [[x, 0.0], [x, 4.0]]} for x in (8.0, 16.0)]
    data = between_beams()
    data["plate"]["shape"] = {"kind": "rectangle", "size": [24.0, 4.0]}
    user.begin(data | {"supports": data["supports"] + walls})
    user.look(field="beam M")
    written = {text.replace("−", "-") for _, text in user.view.tips if text.startswith("top")}
    assert sorted(estimate(text)[0] for text in written) == approx([-128, -128, 32, 102.4, 102.4], rel=0.02)


def test_the_solid_of_a_beam_has_its_size_and_sinks_with_the_slab(user):
    user.begin(
        strip(beams=[beam("B", (0, 2), (8, 2), section=SECTION | {"depth": "900 mm"})], analysis={"accuracy": 0.2})
    )
    user.press("F3")
    user.look(field="Nx")
    x, y, z = np.array(user.view.scene._actors["beams"].mapper.dataset.points).T
    assert (y.min(), y.max(), z[x == 0].min()) == approx((1.85, 2.15, 0.2 - 0.9))
    middle = user.viewing.live.solution["live"].at(4, 2).w
    assert z.min() == approx(0.2 - 0.9 - user.view.magnification * middle, rel=0.01)


@pytest.mark.parametrize(
    ("more", "place"),
    [
        ({"beams": [beam("B", (0, 6), (8, 6))]}, ("beams", 0)),
        ({"beams": [beam("B", (0, 2), (8, 2), section=SECTION | {"depth": "300 mm"})]}, ("beams", 0)),
        ({"hinges": [{"name": "B", "points": [[4.0, 0.0], [4.0, 4.0]]}]}, ("hinges", 0)),
    ],
    ids=["off the plate", "too shallow", "mechanism"],
)
def test_what_is_refused_is_marked_and_explained(user, more, place):
    user.begin(strip(**more))
    user.settle()
    assert user.document.offenders == {place}
    user.choose(*place)
    assert any(label.isVisible() and ";" in label.text() for label in user.window.properties.complaints.values())


def test_one_click_takes_a_beam_on_to_what_it_stops_short_of(user):
    beams = [beam("B", (0, 4), (5.75, 4)), beam("other", (3, 0), (3, 3.85))]
    user.begin(floor(supports=[WALLS, column("C", 6, 4)], beams=beams, loads=[LIVE], analysis={"accuracy": 0.2}))
    user.settle()
    (button,) = (it for it in user.tab("Warnings").findChildren(QPushButton) if it.isVisible())
    user.push(button)
    user.settle()
    assert (ends(user, 0)[1], ends(user, 1)[1], user.document.history.count()) == (6 + 4j, 3 + 4j, 1)
    assert "beam-stops-short" not in {notice.code for notice in user.viewing.live.solution.warnings}


def test_an_extended_arc_keeps_its_course_and_its_stations():
    arc = beam("B", (6, 3.7, 1), (10, 3.7), stations=[1.0])
    data, sketch = (make(floor(supports=[column("C", 6, 4)], beams=[dict(arc)])) for make in (dict, Sketch))
    cure_for(Notice("beam-stops-short", "", names=("B",)), sketch).apply(data, sketch)
    assert data["beams"] == [arc | {"points": [[6, 4], [6, 3.7, 1], [10, 3.7]], "stations": [1.3]}]
