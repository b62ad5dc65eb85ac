"""Importing a drawing and exporting results, with the mouse and keys."""

import csv

import ezdxf
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from pytest import approx

from app.driver import pixels, until
from drawn import BOX, Sheet, box, floor
from plates import square


def opened(user, chord, *replies):
    user.answering(lambda: user.press(chord), *replies)
    dialog = until(QApplication.activeModalWidget)
    user.face(dialog)
    return dialog


def notes(dialog):
    until(dialog.ok.isEnabled)
    return [dialog.notes.item(k).text() for k in range(dialog.notes.count())]


def colour_at(dialog, x, y):
    at = dialog.preview.pixel(x, y).toPoint()
    return pixels(dialog.preview.grab().toImage())[at.y(), at.x()]


def test_a_floor_is_previewed_and_becomes_the_model(user, tmp_path):
    dialog = opened(user, "Ctrl+I", floor(Sheet(tmp_path / "plan.dxf", units=4)).saved())
    assert any("on a circle stayed straight" in note for note in notes(dialog))
    assert dialog.status.text() == "A plate of 21 × 12 m, with 1 opening, 8 columns, 1 wall, 2 regions."
    red, _, blue = colour_at(dialog, 6.1, 6.1)
    assert blue > red + 100  # a column

    user.push(dialog.arcs, dialog.arcs.rect().topLeft() + dialog.arcs.rect().bottomLeft() / 2)
    assert any("became arcs" in note for note in notes(dialog))
    user.enter(dialog.roles["S-DROP"], "ignore")
    assert notes(dialog)
    user.face(dialog)
    user.push(dialog.ok)
    model = user.document.model
    assert (model.units, len(model.supports), model.regions, len(model.plate.shape.points)) == ("kN-m", 9, (), 6)
    assert not user.document.history.isClean()


def test_a_floor_in_millimetres_can_keep_its_units_and_its_place(user, tmp_path):
    dialog = opened(user, "Ctrl+I", floor(Sheet(tmp_path / "plan.dxf", units=4)).saved())
    assert "The model's origin is at (512000000, 5403000000) in the drawing." in notes(dialog)
    user.enter(dialog.model_units, "N-mm")
    user.face(dialog)
    user.push(dialog.near_origin, QPoint(8, dialog.near_origin.height() // 2))
    assert not any("origin" in note for note in notes(dialog))
    assert dialog.status.text().startswith("A plate of 21000 × 12000 mm")
    red, _, blue = colour_at(dialog, 512_006_100, 5_403_006_100)
    assert blue > red + 100  # a column
    dialog.reject()


@pytest.mark.parametrize(("storey", "height"), [("2700 mm", 2.7), ("rigid", None)])
def test_walls_alone_give_a_slab_with_its_storey_and_partitions(user, tmp_path, storey, height):
    sheet = Sheet(tmp_path / "plan.dxf")
    sheet.ring(BOX, "WALLS")
    sheet.ring(box(0.2, 0.2, 9.6, 5.6), "WALLS")
    sheet.ring(box(4, 1, 0.1, 4), "WALLS-LIGHT")
    dialog = opened(user, "Ctrl+I", sheet.saved())
    assert any("outer faces of the walls" in note for note in notes(dialog))
    assert dialog.roles["WALLS"].currentText() == "outline+wall"
    user.enter(dialog.roles["WALLS-LIGHT"], "partition")
    user.face(dialog)
    for field, text in ((dialog.partition_load, "2 kN/m"), (dialog.storey.lineEdit(), storey)):
        user.push(field)
        user.press("Ctrl+A")
        QTest.keyClicks(QApplication.focusWidget(), text)
    assert notes(dialog)
    assert dialog.status.text() == "A plate of 10 × 6 m, with 1 wall, 1 partition."
    user.push(dialog.ok)
    (wall,), (load,) = user.document.model.supports, user.document.model.loads
    assert (wall.thickness, wall.below and wall.below.height, load.value) == (0.2, height, 2)


def test_another_level_can_be_chosen(user, tmp_path):
    sheet = Sheet(tmp_path / "plan.dxf")
    sheet.ring(BOX)
    sheet.ring(box(1, 1, 7, 4)).dxf.elevation = 3
    dialog = opened(user, "Ctrl+I", sheet.saved())
    assert any("several heights" in note for note in notes(dialog))
    user.enter(dialog.level, "3")
    until(lambda: dialog.status.text() == "A plate of 7 × 4 m.")
    dialog.reject()


def test_a_choice_that_gives_no_plate_is_explained_and_can_be_mended(user, tmp_path):
    sheet = Sheet(tmp_path / "plan.dxf", units=0)
    sheet.ring(BOX)
    dialog = opened(user, "Ctrl+I", sheet.saved())
    assert "no units" in notes(dialog)[0]
    user.enter(dialog.roles["0"], "wall")
    until(lambda: 'has the role "outline"' in dialog.status.text())
    assert not dialog.ok.isEnabled()
    user.enter(dialog.roles["0"], "outline")
    user.enter(dialog.units, "ft")
    until(lambda: dialog.status.text() == "A plate of 10 × 6 ft.")
    dialog.reject()
    assert user.document.history.isClean()


def test_a_dwg_file_gets_advice(user, tmp_path):
    (tmp_path / "plan.dwg").write_bytes(b"AC1032" + bytes(50))
    user.window.filing.open(tmp_path / "plan.dwg")
    dialog = until(QApplication.activeModalWidget)
    until(lambda: "convert it to DXF" in dialog.status.text())
    dialog.reject()


def test_the_chosen_table_and_results_are_exported(user, tmp_path):
    user.begin(square(combinations={"ULS": {"default": 1.5}}))
    dialog = opened(user, "Ctrl+E")
    user.enter(dialog.format, "csv")
    user.enter(dialog.table, "reactions")
    user.face(dialog)
    user.push(dialog.results.viewport(), dialog.results.visualItemRect(dialog.results.rows["default"]).center())
    user.answering(lambda: user.push(dialog.ok), tmp_path / "forces")
    until(lambda: QApplication.activeModalWidget() is None)
    (row,) = csv.DictReader((tmp_path / "forces.csv").read_text(encoding="utf-8").splitlines())
    assert (row["result"], float(row["force [kN]"])) == ("ULS", approx(540))


@pytest.mark.parametrize("form", ["dxf", "inp"])
def test_a_model_with_no_supports_has_a_drawing_but_no_deck(user, tmp_path, form):
    user.begin(square([]))
    user.settle()
    dialog = opened(user, "Ctrl+E")
    user.enter(dialog.format, form)
    user.face(dialog)
    user.answering(lambda: user.push(dialog.ok), tmp_path / "bare")
    if form == "dxf":
        until(lambda: QApplication.activeModalWidget() is None)
        assert "OUTLINE" in ezdxf.readfile(tmp_path / "bare.dxf").layers
    else:
        until(lambda: "bare.inp was not written" in dialog.status.text())
        dialog.reject()
