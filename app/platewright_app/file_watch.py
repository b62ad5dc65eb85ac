"""Notices when another program changes the open file."""

from __future__ import annotations

import hashlib
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QApplication, QMessageBox, QWidget

import platewright as pw
from platewright_app.document import Document
from platewright_app.labels import choice


def fingerprint(path: Path) -> str | None:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return None


def _stamp(path: Path) -> tuple[int, ...]:
    try:
        status = path.stat()
    except OSError:
        return ()
    return status.st_mtime_ns, status.st_size, status.st_ino


class Watch(QObject):
    """It looks twice a second, which also works on network drives and with editors that replace a file."""

    told = Signal(str)

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self.window, self.document = window, document
        self.timer = QTimer(self, interval=500)
        self.timer.timeout.connect(self._look)
        self.timer.start()
        self.begin(None)

    def begin(self, known: str | None, edited: bool = False) -> None:
        """The document as it stands came from the file with this fingerprint."""
        self.fingerprint, self._agreed = known, None if edited else self.document.settled
        self._seen: tuple[int, ...] | None = None
        self._handled, self._due = known, False

    def would_overwrite(self, path: Path) -> bool:
        """Whether saving there would lose what another program wrote."""
        return path.resolve() == self.document.path and fingerprint(path) not in (None, self.fingerprint)

    def _look(self) -> None:
        path = self.document.path
        if path is None or QApplication.activeModalWidget() or QApplication.activePopupWidget():
            return
        if QApplication.mouseButtons():
            return
        if (stamp := _stamp(path)) != self._seen:  # it may still be being written
            self._seen, self._due = stamp, True
        elif self._due:
            self._due = False
            if (found := fingerprint(path)) != self._handled:
                self._handled = found
                self._changed(path, found)

    def _changed(self, path: Path, found: str | None) -> None:
        document = self.document
        try:
            model = pw.load(path)
        except pw.ModelError as error:
            document.history.resetClean()
            wrong = f"was changed outside, and cannot be read: {error.problems[0]}"
            self.told.emit(f"{path.name} {wrong if found else 'has been moved or deleted; save to write it again'}")
            return
        if document.settled != self._agreed and not self._gives_way(path):
            document.history.resetClean()
            return
        self.fingerprint = found
        document.reload(model)
        self.begin(found)
        self.told.emit(f"{path.name} was changed outside, and has been reloaded")

    def _gives_way(self, path: Path) -> bool:
        role = QMessageBox.ButtonRole
        detail = "You have unsaved changes too. If you reload it, Undo brings them back."
        replies = {"Reload": role.AcceptRole, "Keep mine": role.RejectRole}
        return choice(self.window, f"Another program has changed {path.name}.", detail, replies) == "Reload"
