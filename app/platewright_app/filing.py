"""New, open, save and export."""

from __future__ import annotations

from importlib.resources import files
from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Signal
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox, QWidget

import platewright as pw
from platewright_app.editing.parts import Data
from platewright_app.gallery import Gallery
from platewright_app.panels.labels import message
from platewright_app.solving import jobs
from platewright_app.solving.advice import advice, explained
from platewright_app.solving.worker import Worker
from platewright_app.viewport.view import View

_MODELS = "Platewright models (*.toml)"
_Button = QMessageBox.StandardButton


def is_shipped(path: Path) -> bool:
    return path.resolve().is_relative_to(Path(str(files("platewright_resources"))).resolve())


def finish_typing() -> None:
    """What is typed in a field, but not yet entered, belongs to the model that is saved or printed."""
    if widget := QApplication.focusWidget():
        widget.clearFocus()
        widget.setFocus()


class Filing(QObject):
    told = Signal(str)
    saved = Signal()

    def __init__(self, window: QWidget, view: View, settings: QSettings) -> None:
        super().__init__(window)
        self.window, self.view, self.settings = window, view, settings
        self.document, self.live = view.document, view.viewing.live
        self.reporter = Worker(self)  # its own process, so that an edit does not supersede a report
        self._report_due: Path | None = None
        self._reporting = False
        self.reporter.finished.connect(self._reported)
        self.reporter.failed.connect(self._not_reported)
        self.live.changed.connect(self._report_when_solved)
        self.document.opened.connect(self._forget_report)

    @property
    def recent(self) -> list[Path]:
        names = str(self.settings.value("recent", "")).splitlines()
        return [path for path in map(Path, names) if path.is_file()]

    def _remember(self, path: Path) -> None:
        if not is_shipped(path):
            self.settings.setValue("recent", "\n".join(map(str, list(dict.fromkeys([path, *self.recent]))[:8])))

    def may_leave(self) -> bool:
        finish_typing()
        if self.document.history.isClean():
            return True
        buttons = _Button.Save | _Button.Discard | _Button.Cancel
        reply = message(self.window, "Save the changes to this model?", "They are lost if you do not.", buttons)
        return self.save() if reply == _Button.Save else reply == _Button.Discard

    def may_quit(self) -> bool:
        if self._reporting or self._report_due:
            detail = "The report is not written yet, and will not be."
            if message(self.window, "Close now?", detail, _Button.Close | _Button.Cancel) != _Button.Close:
                return False
        return self.may_leave()

    def new(self) -> Gallery:
        gallery = Gallery(self.window, self.recent)
        gallery.created.connect(self._start)
        gallery.file_chosen.connect(self.open)
        gallery.open()
        return gallery

    def _start(self, data: Data) -> None:
        if self.may_leave():
            self.document.open(data)

    def open(self, path: Path | None = None) -> None:
        if path is None:
            if not (name := QFileDialog.getOpenFileName(self.window, "Open", str(self._folder()), _MODELS)[0]):
                return
            path = Path(name)
        if not self.may_leave():
            return
        try:
            model = pw.load(path)
        except pw.ModelError as error:
            message(self.window, f"{path.name} cannot be opened.", "\n".join(map(str, error.problems[:12])))
            return
        self.document.open(model, path.resolve())
        self._remember(path.resolve())

    def _folder(self) -> Path:
        return next((p.parent for p in (self.document.path, *self.recent) if p and not is_shipped(p)), Path.home())

    def _ask_name(self, title: str, kinds: str, suffix: str) -> Path | None:
        stem = self.document.path.stem if self.document.path else "plate"
        dialog = QFileDialog(self.window, title, str(self._folder() / f"{stem}{suffix}"), kinds)
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(suffix)
        chosen = dialog.selectedFiles() if dialog.exec() else []
        dialog.deleteLater()
        if not chosen:
            return None
        path = Path(chosen[0])
        if path.suffix.lower() == suffix:
            return path
        path = path.with_name(path.name + suffix)  # such as "level 2.1"; nor can a picture replace the model
        replace = f"{path.name} exists. Replace it?", "The old file is lost.", _Button.Yes | _Button.No
        return path if not path.exists() or message(self.window, *replace) == _Button.Yes else None

    def save(self, rename: bool = False) -> bool:
        finish_typing()
        document, path = self.document, self.document.path
        if (model := document.model) is None:
            reason = next(
                (item.text for item in advice(self.view.viewing)), explained(document.data, document.problems[0])
            )
            message(self.window, "The model cannot be saved until this is mended:", reason)
            return False
        if rename or path is None or is_shipped(path):
            path = self._ask_name("Save as", _MODELS, ".toml")
        if path is None:
            return False
        try:
            pw.save(model, path)
        except OSError as error:
            message(self.window, f"{path} cannot be written ({error.strerror}).", "Save it in another place.")
            return False
        document.path = path
        document.history.setClean()
        self._remember(path)
        self.saved.emit()
        self.told.emit(f"Saved {path}")
        return True

    def save_picture(self) -> None:
        if path := self._ask_name("Save a picture", "PNG pictures (*.png)", ".png"):
            if self.view.picture().save(str(path)):
                self.told.emit(f"Saved {path}")
            else:
                message(self.window, f"{path} cannot be written.", "Save it in another place.")

    def export_report(self) -> None:
        """A report is only ever of the finished solution of the model as it stands."""
        finish_typing()
        if self.live.solution is None and not self.live.busy:
            self._no_solution()
        elif self._reporting:
            self.told.emit("A report is still being written")
        elif path := self._ask_name("Export the report", "PDF documents (*.pdf)", ".pdf"):
            self._report_due = path
            self.told.emit(f"Writing {path.name}…")
            self._report_when_solved()

    def _no_solution(self) -> None:
        reason = next((item.text for item in advice(self.view.viewing)), "")
        message(self.window, "There are no results to report.", reason)

    def _forget_report(self) -> None:
        self._report_due = None

    def _report_when_solved(self) -> None:
        if self._report_due and not self.live.busy:
            path, self._report_due = self._report_due, None
            if self.live.solution is None:
                self._no_solution()
            else:
                self._reporting = True
                self.reporter.run(path, jobs.write_report, self.live.solution, path)

    def _reported(self, path: Path) -> None:
        self._reporting = False
        self.told.emit(f"Wrote {path}")

    def _not_reported(self, path: Path, error: Exception) -> None:
        self._reporting = False
        reason = getattr(error, "strerror", None) or error
        message(
            self.window, f"{path} cannot be written ({reason}).", "Close it if it is open, or choose another place."
        )
