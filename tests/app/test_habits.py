"""Files, the camera, themes and docks."""

from importlib.resources import files
from pathlib import Path

import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QMessageBox

import platewright as pw
from app.driver import LEFT, PLAIN, RIGHT, User, until
from app.plans import floor, strip
from platewright_app.editing import materials

Button = QMessageBox.StandardButton
FILE = """# Level 2, checked against drawing 14
units = "kN-m"

[materials.concrete]
E = "33 GPa"  # uncracked
nu = 0.2

[plate]
shape = { kind = "rectangle", size = ["20 ft", 4] }
thickness = "240 mm"
material = "concrete"
"""


@pytest.fixture
def file(tmp_path):
    (path := tmp_path / "level.toml").write_text(FILE, encoding="utf-8")
    return path


def test_saving_keeps_comments_and_units_and_takes_in_what_is_being_typed(user, file):
    user.answering(lambda: user.press("Ctrl+O"), file)
    user.push(user.window.properties.editors["thickness",])
    user.press("Ctrl+A", "2", "6", "0", "Ctrl+S")
    assert file.read_text(encoding="utf-8").replace("format = 1\n", "") == FILE.replace("240 mm", "260 mm")
    assert not user.window.isWindowModified() and user.window.filing.recent[0] == file


@pytest.mark.filterwarnings("ignore:.*QDragEnterEvent:DeprecationWarning")  # its successor needs a later Qt
def test_a_file_dropped_on_the_window_opens(user, file):
    content = QMimeData()
    content.setUrls([QUrl.fromLocalFile(str(file))])
    for kind, at in ((QDragEnterEvent, QPoint(600, 300)), (QDropEvent, QPointF(600, 300))):
        QApplication.sendEvent(user.window.windowHandle(), kind(at, Qt.DropAction.CopyAction, content, LEFT, PLAIN))
    until(lambda: user.document.path == file)
    assert user.document.model.plate.shape.size[0] == pytest.approx(6.096)


def test_a_wrong_file_is_explained_and_the_model_stays(user, file):
    file.write_text(FILE.replace("thickness", "thicknes"), encoding="utf-8")
    user.begin(floor())
    (text,) = user.answering(lambda: user.press("Ctrl+O"), file, Button.Ok)
    assert 'did you mean "thickness"' in text and user.document.data == floor()


def test_an_example_is_never_saved_over(user, tmp_path):
    example = Path(str(files("platewright_resources"))) / "examples" / "circle.toml"
    before = example.read_bytes()
    user.window.filing.open(example)
    user.set("thickness", to="333 mm")
    user.answering(lambda: user.press("Ctrl+S"), tmp_path / "mine")
    assert example.read_bytes() == before and pw.load(tmp_path / "mine.toml").plate.thickness.text == "333 mm"


def test_unsaved_work_is_asked_about_and_kept_if_it_cannot_be_saved(user):
    user.begin(floor())
    user.set("thickness", to="-1")
    question, refusal = user.answering(user.window.close, Button.Save, Button.Ok)
    assert "Save the changes" in question and "greater than zero" in refusal and user.window.isVisible()


def test_the_wheel_zooms_at_the_cursor_and_a_drag_pans(user):
    user.begin(floor())
    fitted, at = user.view.camera, QPointF(user.pixel(9, 6))
    turn = QWheelEvent(
        at, at, QPoint(), QPoint(0, 240), Qt.MouseButton.NoButton, PLAIN, Qt.ScrollPhase.NoScrollPhase, False
    )
    QApplication.sendEvent(user.view.sheet, turn)
    assert user.view.camera.zoom > fitted.zoom and (user.pixel(9, 6) - at.toPoint()).manhattanLength() <= 1
    goal = user.pixel(7, 5)
    user.drag((9, 6), (7, 5), RIGHT)
    assert (user.pixel(9, 6) - goal).manhattanLength() <= 2
    user.press("Home")
    assert user.view.camera.zoom == pytest.approx(fitted.zoom)


def test_the_dark_theme_reaches_the_view(user):
    user.begin(floor())
    action = user.window.commands.actions["Dark theme"]
    action.trigger()
    until(lambda: user.colour_at(-1.3, 3.3).max() < 70)
    action.trigger()
    assert until(lambda: user.colour_at(-1.3, 3.3).min() > 200)


def test_the_window_fits_a_small_screen_with_every_tool_in_sight(user):
    bar = user.window.commands.toolbar
    assert user.window.size().toTuple() == (1366, 728) and user.window.minimumSizeHint().height() < 620
    buttons = [action for action in bar.actions() if not action.isSeparator()]
    assert all(bar.widgetForAction(action).isVisible() and action.toolTip() for action in buttons)


def test_docks_are_remembered_and_no_process_outlives_the_window(application, qtbot, tmp_path):
    first = User(tmp_path)
    first.window.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, first.window.docks[0])
    first.begin(strip())
    process = first.window.live.worker.process
    first.leave()
    assert not process.is_alive()
    second = User(tmp_path)
    area = second.window.dockWidgetArea(second.window.docks[0])
    second.leave()
    assert area == Qt.DockWidgetArea.RightDockWidgetArea


@pytest.mark.parametrize("name", materials.library())
def test_each_material_of_the_library_is_valid_and_has_a_source(name):
    material = pw.Material(**materials.material(name))
    assert 300 < material.mass_density(9.80665) < 8000 and materials.source(name, materials.material(name))
