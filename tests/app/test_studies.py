"""The stresses over the depth, and the comparison of elements."""

import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu
from pytest import approx

from app.driver import LEFT, PLAIN, estimate, until
from plates import square
from platewright_app.studies.comparing import CompareDialog
from platewright_app.studies.depth import DepthDialog


@pytest.fixture
def study(user):
    def opened(words, kind, model):
        user.begin(model.data())
        user.settle()
        entries = ((menu, action) for menu in user.window.findChildren(QMenu) for action in menu.actions())
        menu, action = next(entry for entry in entries if entry[1].text().replace("&", "") == words)
        menu.popup(user.window.geometry().center())
        until(menu.isVisible)
        QTest.mouseClick(menu, LEFT, PLAIN, menu.actionGeometry(action).center())
        user.face(dialog := until(lambda: user.window.findChild(kind)))
        dialogs.append(dialog)
        return dialog

    dialogs = []
    yield opened
    for dialog in dialogs:
        user.push(dialog.chart.buttons.button(dialog.chart.buttons.StandardButton.Close))


def test_the_depth_follows_typing_clicks_and_edits(user, study):
    dialog = study("Through the thickness…", DepthDialog, square())
    sheet = dialog.chart.sheet
    assert estimate(sheet.text(0, 1))[0] == approx(-6 * 15.913 / 0.2**2 / 1000, abs=0.01)
    user.enter(dialog.place[0], "7")
    assert "not on the plate" in dialog.news.text() and sheet.rowCount() == 0
    user.click((0, 0))
    assert estimate(sheet.text(10, 3))[0] == approx(-6 * 13.364 / 0.2**2 / 1000, abs=0.03)
    user.document.edit("Thicken", lambda data: data["plate"].update(thickness=0.4))
    assert sheet.rowCount() == 0
    user.settle()
    assert float(sheet.text(0, 0)) == 200


def test_a_comparison_with_a_hinge_is_refused_at_once(user):
    user.begin(square(hinges=[{"points": [[0, 2], [6, 2]]}]).data())
    menu = next(it for it in user.window.findChildren(QMenu) if it.title().replace("&", "") == "Study")
    (text,) = user.answering(lambda: user.pick(menu, "Compare elements…"), "OK")
    assert "cannot be compared" in text and not user.window.findChildren(CompareDialog)


def test_elements_are_compared_and_the_table_and_plot_can_be_taken_away(user, study, tmp_path):
    dialog = study("Compare elements…", CompareDialog, square())
    user.enter(dialog.steps, "four")
    assert "give numbers" in dialog.news.text()
    user.enter(dialog.steps, "0")
    until(lambda: "from 1 to 256" in dialog.news.text())
    user.enter(dialog.steps, "4 8")
    until(lambda: not dialog.worker.busy)
    sheet = dialog.chart.sheet
    assert [sheet.text(row, 0) for row in range(8)][::2] == ["dkmq", "mitc4", "hughes", "qhs"]
    assert float(sheet.text(3, 5)) < float(sheet.text(2, 5)) / 3
    user.push(dialog.chart.copy_button)
    assert QApplication.clipboard().text().startswith("element\ttheory")
    user.answering(lambda: user.push(dialog.chart.save_button), tmp_path / "plot.png")
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")
