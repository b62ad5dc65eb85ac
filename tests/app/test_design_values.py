"""Numbers that can be read off the plan. The plate is a beam over two spans, so statics gives them."""

import pytest
from PySide6.QtGui import QCursor
from PySide6.QtWidgets import QToolTip

from app.driver import estimate, until
from app.plans import strip
from platewright_app.viewport.pen import Pen

WALL = {"name": "W", "kind": "line", "points": [[4.0, 0.0], [4.0, 4.0]]}
COMBINATIONS = {"ULS": {"live": 3.2}, "SLS": {"live": 2.0}}


@pytest.fixture
def written(user, monkeypatch):
    """Gives the texts on the view."""
    model = strip(combinations=COMBINATIONS)
    user.begin(model | {"supports": [*model["supports"], WALL], "analysis": {"theory": "thin"}})
    user.settle()
    texts = []
    for name in ("plaque", "text"):
        draw = getattr(Pen, name)
        monkeypatch.setattr(
            Pen, name, lambda pen, at, text, *more, draw=draw: texts.append(text) or draw(pen, at, text, *more)
        )

    def read():
        user.settle()
        texts.clear()
        user.view.picture()
        return list(texts)

    return read


def test_a_new_envelope_opens_on_the_side_that_governs(user, written):
    user.push(user.tab("Combinations").add_envelope)
    user.look(field="Mx_top")
    assert "−64" in written()
    user.hover(3.99, 2)
    assert user.window.status.readout.text().endswith("(ULS)")
    user.look("ENV1 max")
    assert "−64" not in written() and any("NOT govern" in text for text in written())


def test_one_screen_has_both_faces_and_the_loads_on_walls(user, written):
    assert estimate(user.table("Peaks")["Mx top"]["Design moment"])[0] == pytest.approx(-64, abs=0.1)
    assert {"−64", "W: 640 kN", "left: 192 kN"} <= set(written()) and written().count("36") == 2
    assert estimate(user.table("Legs")["W"]["Start"])[0] == pytest.approx(160, abs=0.1)
    assert {"160 kN/m", "48 kN/m"} <= set(written())


def test_a_label_says_more_under_the_pointer(user, written):
    user.look(field="Mx_top")
    written()
    at = next(box for box, tip in user.view.tips if "Mx top at W" in tip).center().toPoint()
    QCursor.setPos(user.view.sheet.mapToGlobal(at))
    until(lambda: "−64.0" in QToolTip.text() and "kNm/m" in QToolTip.text(), 20)
    QCursor.setPos(0, 0)


def test_a_grid_of_values_and_labelled_isolines(user, written):
    user.look(field="Mx")
    before = written()
    user.pick(user.window.bar.menu, "Grid of values")
    assert written().count("32") >= 4  # at 1 m and at 2 m from an end, in each row
    user.pick(user.window.bar.menu, "Grid of values")
    user.pick(user.window.bar.menu, "Isolines")
    assert written().count("20") > before.count("20")


def test_the_legend_says_when_it_clips(user, written):
    user.look(field="Mx")
    assert "clipped" not in written()
    user.enter(user.window.bar.low, "-20")
    assert "clipped" in written()


def test_the_panels_make_way_for_the_plan(user, written):
    width = user.view.width()
    user.press("F11")
    until(lambda: user.view.width() > width + 300)
    user.press("F11")
    until(lambda: all(dock.isVisible() for dock in user.window.docks))
