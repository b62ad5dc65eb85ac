"""What nobody expected: it goes to the log, and to a dialog with details to copy. The window carries on."""

from __future__ import annotations

import faulthandler
import logging
import platform
import sys
import threading
import traceback
from contextlib import suppress
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QApplication, QDialog, QDialogButtonBox, QPlainTextEdit, QVBoxLayout, QWidget

from platewright_app.labels import plain_label

LOG = logging.getLogger("platewright")
LOG.addHandler(logging.NullHandler())
NO_MEMORY = "There is not enough memory for this model; ask for less accuracy, or close other programs"
LONGEST_LOG = 1_000_000


def log_file() -> Path | None:
    return next((Path(h.baseFilename) for h in LOG.handlers if isinstance(h, logging.FileHandler)), None)


def keep_log(file: Path) -> None:
    """Also of a crash in compiled code. A folder that cannot be written must not keep the window from opening."""
    with suppress(OSError):
        file.parent.mkdir(parents=True, exist_ok=True)
        with suppress(OSError):
            if file.stat().st_size > LONGEST_LOG:
                file.replace(file.with_suffix(".old"))
        handler = logging.FileHandler(file, encoding="utf-8", errors="backslashreplace")
        handler.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
        LOG.addHandler(handler)
        faulthandler.enable(handler.stream or 2)


def _details(error: BaseException) -> str:
    from importlib.metadata import version

    versions = ", ".join(f"{name} {version(name)}" for name in ("platewright", "PySide6-Essentials", "numpy", "vtk"))
    system = f"Python {platform.python_version()} on {platform.platform()}"
    return f"{versions}\n{system}\n\n{''.join(traceback.format_exception(error))}"


class FaultDialog(QDialog):
    def __init__(self, parent: QWidget | None, error: BaseException, details: str) -> None:
        super().__init__(parent)
        self.setWindowTitle("Platewright")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.details = QPlainTextEdit(readOnly=True, plainText=details)
        self.details.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.details.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        self.copy = buttons.addButton("Copy the details", QDialogButtonBox.ButtonRole.ActionRole)
        self.copy.clicked.connect(lambda: QApplication.clipboard().setText(self.details.toPlainText()))
        buttons.rejected.connect(self.reject)
        what = NO_MEMORY if isinstance(error, MemoryError) else "Platewright has met a fault of its own"
        advice = "Your model is still open: save it, and check the last thing that you did."
        where = f" The details are also in {log_file()}" if log_file() else ""
        column = QVBoxLayout(self)
        for widget in (plain_label(f"{what}. {advice}\n\nTo report it, send the model with these details.{where}"),
                       self.details, buttons):  # fmt: skip
            column.addWidget(widget)
        self.resize(720, 400)


class Faults(QObject):
    """Takes over the uncaught exceptions of all threads."""

    _met = Signal(object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.dialog: FaultDialog | None = None
        self._last = ""
        self._met.connect(self._show, Qt.ConnectionType.QueuedConnection)  # never from within a painter
        sys.excepthook = lambda kind, error, trace: self._met.emit(error)
        threading.excepthook = lambda raised: self._met.emit(raised.exc_value)

    def _show(self, error: BaseException) -> None:
        """A fault that recurs with every repaint is shown once, or the user could never get to save."""
        if (details := _details(error)) == self._last:
            return
        self._last = details
        LOG.error(details)
        if self.dialog:
            self.dialog.details.appendPlainText(details)
            return
        self.dialog = FaultDialog(QApplication.activeModalWidget() or QApplication.activeWindow(), error, details)
        self.dialog.destroyed.connect(self._closed)
        self.dialog.show()

    def _closed(self, *_: Any) -> None:
        self.dialog = None
