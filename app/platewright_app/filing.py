"""New, open and save, and asking for the names of files."""

from __future__ import annotations

import re
from functools import partial
from importlib import import_module
from importlib.resources import files
from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Signal
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox, QWidget

import platewright as pw
from platewright_app.editing.parts import Data
from platewright_app.file_watch import Watch, fingerprint
from platewright_app.gallery import Gallery
from platewright_app.labels import message
from platewright_app.solving.advice import advice, explained
from platewright_app.viewport.view import View

_MODELS = "Platewright models (*.toml)"
_IMPORTERS = {".dxf": "exchange.importing", ".dwg": "exchange.importing", ".msh": "lab.meshes", ".mdf": "lab.meshes"}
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
        self.document = view.document
        self.watch = Watch(window, self.document)
        self.watch.told.connect(self.told)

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

    def new(self) -> Gallery:
        gallery = Gallery(self.window, self.recent)
        gallery.created.connect(partial(self.start, unsaved=False))
        gallery.file_chosen.connect(self.open)
        gallery.open()
        return gallery

    def start(self, content: pw.Model | Data, unsaved: bool = True) -> bool:
        """Begin a document that has no file yet, unless the user would rather keep the one that is open."""
        if not self.may_leave():
            return False
        self.document.open(content)
        if unsaved:
            self.document.history.resetClean()
        return True

    def open(self, path: Path | None = None) -> None:
        if not (path := path or self.ask_to_open("Open", _MODELS, "Drawings (*.dxf)", "Meshes (*.msh *.mdf)")):
            return
        if importer := _IMPORTERS.get(path.suffix.lower()):
            import_module(f"platewright_app.{importer}").show(self.window, path)
            return
        if not self.may_leave():
            return
        known = fingerprint(path)
        try:
            model = pw.load(path)
        except pw.ModelError as error:
            message(self.window, f"{path.name} cannot be opened.", "\n".join(map(str, error.problems[:12])))
            return
        self.document.open(model, path.resolve())
        self.watch.begin(known)
        self._remember(path.resolve())

    def _folder(self) -> Path:
        return next((p.parent for p in (self.document.path, *self.recent) if p and not is_shipped(p)), Path.home())

    def ask_to_open(self, title: str, *kinds: str) -> Path | None:
        """Each kind is written as "Meshes (*.msh *.mdf)"."""
        name, _ = QFileDialog.getOpenFileName(self.window, title, str(self._folder()), ";;".join(kinds))
        return Path(name) if name else None

    def ask_to_save(self, title: str, *kinds: str, stem: str = "") -> Path | None:
        """The name always ends as one of the kinds does, so that no picture or report can replace a model."""
        suffixes = {kind: re.findall(r"\*(\.\w+)", kind) for kind in kinds}
        stem = stem or (self.document.path.stem if self.document.path else "plate")
        dialog = QFileDialog(self.window, title, str(self._folder() / f"{stem}{suffixes[kinds[0]][0]}"))
        dialog.setNameFilters(kinds)
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(suffixes[kinds[0]][0])
        dialog.filterSelected.connect(lambda kind: dialog.setDefaultSuffix(suffixes[kind][0]))
        chosen, suffix = dialog.selectedFiles() if dialog.exec() else [], dialog.defaultSuffix()
        dialog.deleteLater()
        if not chosen:
            return None
        path = Path(chosen[0])
        if any(path.suffix.lower() in known for known in suffixes.values()):
            return path
        path = path.with_name(f"{path.name}.{suffix}")  # such as "level 2.1"
        replace = f"{path.name} exists. Replace it?", "The old file is lost.", _Button.Yes | _Button.No
        return path if not path.exists() or message(self.window, *replace) == _Button.Yes else None

    def save(self, rename: bool = False) -> bool:
        finish_typing()
        document, path = self.document, self.document.path
        if (model := document.commented()) is None:
            first = explained(document.data, document.problems[0])
            reason = next((item.text for item in advice(self.view.viewing)), first)
            message(self.window, "The model cannot be saved until this is mended:", reason)
            return False
        if rename or path is None or is_shipped(path):
            path = self.ask_to_save("Save as", _MODELS)
        if path is None or (self.watch.would_overwrite(path) and not self._may_overwrite(path)):
            return False
        try:
            pw.save(model, path)
        except OSError as error:
            message(self.window, f"{path} cannot be written ({error.strerror}).", "Save it in another place.")
            return False
        document.path = path.resolve()
        self.watch.begin(fingerprint(path))
        document.history.setClean()
        self._remember(path)
        self.saved.emit()
        self.told.emit(f"Saved {path}")
        return True

    def _may_overwrite(self, path: Path) -> bool:
        text = f"Another program has changed {path.name}. Replace it?"
        detail = "Its changes are lost if you do. Save as, with another name, keeps both."
        return message(self.window, text, detail, _Button.Yes | _Button.No) == _Button.Yes

    def save_picture(self) -> None:
        if path := self.ask_to_save("Save a picture", "PNG pictures (*.png)"):
            if self.view.picture().save(str(path)):
                self.told.emit(f"Saved {path}")
            else:
                message(self.window, f"{path} cannot be written.", "Save it in another place.")
