"""Importing a mesh: its units, its thickness, and what holds each of its names."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

import platewright as pw
from platewright import lab
from platewright.display.forms import entries
from platewright_app.lab import jobs
from platewright_app.labels import paint, plain_label
from platewright_app.solving.worker import Worker, reason

if TYPE_CHECKING:
    from platewright_app.window import Window

_Button = QDialogButtonBox.StandardButton
_FIXES = {
    "edge": {"free": None} | {fix: fix for fix in ("simple", "simple-soft", "clamped", "symmetry")},
    "line": {"a section": None, "a wall": "simple"},
    "point": {"a probe": None, "a point support": "simple"},
}


def show(window: Window, path: Path | None = None) -> None:
    if path := path or window.filing.ask_to_open("Import a mesh", "Meshes (*.msh *.mdf)"):
        MeshDialog(window, path).open()


class MeshDialog(QDialog):
    """The file is read once for its names, and again with the choices."""

    def __init__(self, window: Window, path: Path) -> None:
        super().__init__(window)
        self.main, self.path, self.worker = window, path, Worker(self)
        self.setWindowTitle("Import a mesh")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(440)
        self.summary, self.note = plain_label(f"Reading {path.name}…"), plain_label()
        self.units, self.thickness = QComboBox(), QLineEdit()
        self.fixes: dict[str, QComboBox] = {}
        self.buttons = QDialogButtonBox(_Button.Ok | _Button.Cancel)
        self.units.addItems(entries(pw.Model)["units"].choices)
        self.units.setCurrentText(window.document.units)
        self.form = QFormLayout(fields := QWidget())
        self.form.addRow("&Units", self.units)
        self.form.addRow("&Thickness", self.thickness)
        self.fields = QScrollArea(widgetResizable=True)
        self.fields.setFrameShape(QScrollArea.Shape.NoFrame)
        self.fields.setWidget(fields)
        column = QVBoxLayout(self)
        for widget in (self.summary, self.fields, self.note, self.buttons):
            column.addWidget(widget)
        self.buttons.accepted.connect(self._import)
        self.buttons.rejected.connect(self.reject)
        self.worker.finished.connect(self._read)
        self.worker.failed.connect(self._failed)
        self.finished.connect(self.worker.close)
        self._run("look", {"units": self.units.currentText()})

    def _run(self, label: str, options: dict[str, Any]) -> None:
        self._allow(False)
        self.worker.run(label, jobs.import_mesh, self.path, options)

    def _allow(self, allowed: bool) -> None:
        self.fields.setEnabled(allowed)
        self.buttons.button(_Button.Ok).setEnabled(allowed)

    def _import(self) -> None:
        supports = {name: box.currentData() for name, box in self.fixes.items() if box.currentData()}
        thickness = self.thickness.text().strip() or None
        self._run("import", {"units": self.units.currentText(), "thickness": thickness, "supports": supports})

    def _read(self, label: str, found: lab.ImportedMesh) -> None:
        self._allow(True)
        if label == "look":
            self._describe(found)
        elif self.main.filing.start(found.model):
            self.accept()

    def _describe(self, found: lab.ImportedMesh) -> None:
        model = found.model
        held = f" Its codes give {', '.join(model.names('supports')[:6])}." if model.supports else ""
        self.summary.setText(f"{self.path.name} has {len(model.mesh.cells or ()):,} cells.{held}")
        self.thickness.setText(f"{model.plate.thickness:g}")
        for name, kind in found.groups.items():
            box = self.fixes[name] = QComboBox()
            for text, fix in _FIXES[kind].items():
                box.addItem(text, fix)
            self.form.addRow(plain_label(f"{kind.capitalize()} {name[:40]}", wrap=False), box)
        self.note.setText("\n".join(warning.message for warning in found.warnings))
        paint(self.note, "caution")
        pitch = self.thickness.sizeHint().height() + self.form.verticalSpacing()
        self.fields.setMinimumHeight(pitch * min(self.form.rowCount() + 1, 15))

    def _failed(self, label: str, error: Exception) -> None:
        self._allow(label != "look")
        if label == "look":
            self.summary.setText(f"{self.path.name} cannot be imported.")
            self.fields.hide()
        text = str(error.problems[0]) if isinstance(error, pw.ModelError) else reason(error)
        self.note.setText(f"{text[:1].upper()}{text[1:]}.")
        paint(self.note, "wrong")
