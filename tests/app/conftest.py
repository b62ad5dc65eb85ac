import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from app.driver import User
from platewright_app import theme
from platewright_app.solving.viewing import Choice
from platewright_app.templates import empty


@pytest.fixture(scope="session")
def application(qapp):
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    theme.apply(dark=False)
    return qapp


@pytest.fixture(scope="session")
def _regular(application, tmp_path_factory):
    """One window serves most tests, because its worker takes seconds to start."""
    user = User(tmp_path_factory.mktemp("settings"))
    yield user
    user.leave()


@pytest.fixture
def user(_regular, qtbot):
    """At an empty model. `qtbot` fails the test if any slot raises."""
    _regular.begin(empty())
    _regular.tab("Extremes")
    _regular.viewing.choose(**vars(Choice()))
    _regular.view.sheet.setFocus()
    return _regular
