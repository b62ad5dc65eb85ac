"""The dialog that makes a model of a DXF drawing."""

from __future__ import annotations

import html
import re
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QGridLayout,
    QHeaderView,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
)

import platewright as pw
from platewright_app.editing import numerals
from platewright_app.exchange import jobs
from platewright_app.exchange.preview import ROLE_COLOURS, Preview
from platewright_app.labels import paint, plain_label
from platewright_app.solving.worker import Worker, reason
from platewright_app.theme import icon

if TYPE_CHECKING:
    from platewright_app.window import Window

_Button = QDialogButtonBox.StandardButton
_LENGTHS = {"N-m": "m", "kN-m": "m", "N-mm": "mm", "lbf-in": "in", "kip-ft": "ft"}
# By the drawing's unit: the units proposed for a floor, and the size from which a plate is one.
_FOR_FLOORS = {"mm": ("kN-m", 3000.0), "in": ("kip-ft", 120.0)}


def show(window: Window, path: Path | None = None) -> ImportDialog | None:
    if not (path := path or window.filing.ask_to_open("Import a drawing", "Drawings (*.dxf *.DXF *.dwg *.DWG)")):
        return None
    dialog = ImportDialog(window, path)
    dialog.open()
    return dialog


def _without_flags(text: str) -> str:
    return re.sub(r" \(--[\w-]+\)", "", text)


class ImportDialog(QDialog):
    """Each choice makes the model anew, in a process of its own. Only the model that is shown can be taken."""

    def __init__(self, window: Window, path: Path) -> None:
        super().__init__(window)
        self.filing, self.path = window.filing, path
        self.imported: Any = None
        self._own_unit = ""
        self._wanted: dict[str, Any] = {}
        self.setWindowTitle(f"Import {path.name}")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.preview, self.status, self.notes = Preview(), plain_label(), QListWidget()
        self.units, self.arcs = QComboBox(), QCheckBox("Make arcs of straight pieces on a circle")
        self.thickness = QLineEdit(placeholderText="1/50 of the width")
        self.gap = QLineEdit(placeholderText="1/100 of the size")
        self.model_units, self.near_origin = QComboBox(), QCheckBox("Put the origin at the plate's lower left")
        self.storey, self.level = QComboBox(editable=True), QComboBox()
        self.partition_load = QLineEdit(placeholderText="their weight, as masonry")
        self.beam_width, self.beam_depth = QLineEdit(placeholderText="300 mm"), QLineEdit(placeholderText="600 mm")
        self._chosen: set[str] = set()  # what the user has set, and is no longer proposed
        self.form = QFormLayout()
        self.layers, self.roles = QTableWidget(0, 2), dict[str, QComboBox]()
        self.buttons = QDialogButtonBox(_Button.Ok | _Button.Cancel)
        self.ok = self.buttons.button(_Button.Ok)
        self.worker = Worker(self)
        self._arrange()
        self._join()
        self._wait(f"Reading {path.name}…")
        self.worker.run("read", jobs.read, path)

    def _arrange(self) -> None:
        self.ok.setText("Import")
        self.layers.setHorizontalHeaderLabels(["Layer", "Role"])
        self.layers.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.layers.verticalHeader().hide()
        self.layers.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.layers.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.layers.setTabKeyNavigation(False)
        self.layers.setFixedWidth(370)
        self.layers.setColumnWidth(1, 135)
        self.layers.setTextElideMode(Qt.TextElideMode.ElideLeft)
        self.layers.setWordWrap(False)
        self.notes.setWordWrap(True)
        self.notes.setFixedHeight(165)
        self.notes.setToolTip("What was dropped or guessed. Click a note to see its place.")
        self.notes.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.gap.setToolTip("The widest gap between two lines that is closed, in the drawing's units")
        self.storey.addItems(["3 m", "rigid"])
        self.storey.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.storey.setToolTip("The height of the walls and columns below, which makes them elastic; or rigid")
        self.partition_load.setToolTip('Per length of partition, such as "3 kN/m"')
        self.beam_width.setToolTip("Of beams that are drawn as one line, and have no label such as 300x600")
        self.beam_depth.setToolTip("Of beams that have no label such as 300x600. It takes in the slab.")
        self.level.setToolTip("The height of the slab to take, in the drawing's units")
        self.model_units.addItem("as the drawing's", None)
        for name in _LENGTHS:
            self.model_units.addItem(name, name)
        side, grid = QVBoxLayout(), QGridLayout(self)
        for label, editor in (
            ("Drawing's &unit", self.units),
            ("&Model's units", self.model_units),
            ("&Level", self.level),
            ("&Thickness", self.thickness),
            ("&Storey below", self.storey),
            ("&Partitions' load", self.partition_load),
            ("Beams' &width, if not drawn", self.beam_width),
            ("Beams' &depth, if no label", self.beam_depth),
            ("Close &gaps up to", self.gap),
        ):
            self.form.addRow(label, editor)
        self.form.addRow(self.near_origin)
        self.form.addRow(self.arcs)
        for editor in (self.level, self.partition_load, self.beam_width, self.beam_depth):
            self.form.setRowVisible(editor, False)
        side.addLayout(self.form)
        side.addWidget(self.layers, 1)
        grid.addLayout(side, 0, 0, 2, 1)
        grid.addWidget(self.preview, 0, 1)
        grid.addWidget(self.notes, 1, 1)
        grid.addWidget(self.status, 2, 0, 1, 2)
        grid.addWidget(self.buttons, 3, 0, 1, 2)
        grid.setColumnStretch(1, 1)
        grid.setRowStretch(0, 1)
        self.arcs.setEnabled(False)
        self.resize(1120, 680)

    def _join(self) -> None:
        self.buttons.accepted.connect(self._take)
        self.buttons.rejected.connect(self.reject)
        self.finished.connect(self.worker.close)
        self.worker.finished.connect(self._receive)
        self.worker.failed.connect(self._refused)
        self.model_units.activated.connect(lambda: self._chosen.add("model_units"))
        self.near_origin.clicked.connect(lambda: self._chosen.add("near_origin"))
        for signal in (
            *(box.activated for box in (self.units, self.model_units, self.level)),
            *(field.textEdited for field in (self.thickness, self.partition_load, self.gap)),
            *(field.textEdited for field in (self.beam_width, self.beam_depth)),
            *(self.arcs.toggled, self.near_origin.clicked, self.storey.editTextChanged),
        ):
            signal.connect(self._build)
        self.layers.itemSelectionChanged.connect(self._light)
        self.notes.currentRowChanged.connect(self._mark)

    def _wait(self, text: str, colour: str = "faint") -> None:
        self.imported = None
        self.ok.setEnabled(False)
        self.status.setText(text)
        paint(self.status, colour)

    def _list(self, contents: jobs.Contents) -> None:
        self._own_unit = contents.units or ""
        self.units.addItem(f"{contents.units}, as the drawing says" if contents.units else "not given: choose", None)
        for unit in ("mm", "cm", "m", "in", "ft"):
            self.units.addItem(unit, unit)
        self.layers.setRowCount(len(contents.roles))
        for row, (name, role) in enumerate(contents.roles.items()):
            self.roles[name] = box = QComboBox()
            box.addItems(list(ROLE_COLOURS))
            box.setCurrentText(role)
            box.activated.connect(self._build)
            self.layers.setItem(row, 0, item := QTableWidgetItem(name))
            item.setToolTip(f"<p>{html.escape(name)}</p>")
            self.layers.setCellWidget(row, 1, box)
        self.preview.show_drawing(contents.lines)

    def _build(self) -> None:
        if not self.units.count():  # the file is not read yet
            return
        self.preview.roles = {name: box.currentText() for name, box in self.roles.items()}
        choices = {"units": self.units.currentData(), "layers": self.preview.roles, "arcs": self.arcs.isChecked()}
        choices["thickness"], choices["gap"] = (numerals.as_value(it.text()) for it in (self.thickness, self.gap))
        choices["storey"] = numerals.as_value(self.storey.currentText())
        choices["level"], choices["model_units"] = self.level.currentData(), self.model_units.currentData()
        choices["near_origin"] = self.near_origin.isChecked()
        for key, role in (("partition_load", "partition"), ("beam_width", "beam"), ("beam_depth", "beam")):
            editor, used = getattr(self, key), role in self.preview.roles.values()
            self.form.setRowVisible(editor, used)
            choices[key] = numerals.as_value(editor.text()) if used else None
        if isinstance(gap := choices["gap"], str):
            self._wanted = {}
            doubt = numerals.doubt(gap) or "The gap must be a plain number, in the units of the drawing"
            self._wait(f"{doubt}.", "wrong")
        else:
            self._wait("Working…")
            self.worker.run(choices, jobs.build, self.path, choices)
            self._wanted = choices

    def _receive(self, label: Any, answer: Any) -> None:
        if label == "read":
            self._list(answer)
            self._build()
        elif label == self._wanted and self._propose(answer):
            self._build()
        elif label == self._wanted:
            self._list_levels(answer.levels)
            self._wait(_summary(answer.model), "text")
            self.notes.clear()
            self.imported = answer
            self.ok.setEnabled(True)
            self.preview.show_model(answer.model, answer.scale, answer.origin)
            for notice in answer.warnings:
                sign = icon("map-marker-outline" if notice.at else "information-outline", "caution")
                QListWidgetItem(sign, _without_flags(notice.message), self.notes)
            self.arcs.setEnabled(self.arcs.isChecked() or any(it.code == "faceted-curve" for it in answer.warnings))

    def _propose(self, imported: Any) -> bool:
        """Floors are designed in kN and m, or kip and ft, near the origin. Whether that changes a choice."""
        outline, before = (
            imported.model.plate.shape.outline(),
            (self.model_units.currentData(), self.near_origin.isChecked()),
        )
        size, unit = np.ptp(outline, axis=0).max(), self.units.currentData() or self._own_unit
        system, smallest = _FOR_FLOORS.get(unit, (None, np.inf))
        if "model_units" not in self._chosen:
            wanted = system if size / imported.scale >= smallest else None
            self.model_units.setCurrentIndex(max(0, self.model_units.findData(wanted)))
        if "near_origin" not in self._chosen:
            self.near_origin.setChecked(bool(np.abs(outline.min(axis=0) + imported.origin).max() > size))
        return before != (self.model_units.currentData(), self.near_origin.isChecked())

    def _list_levels(self, levels: tuple[float, ...]) -> None:
        if levels != tuple(self.level.itemData(k) for k in range(1, self.level.count())):
            self.level.clear()
            self.level.addItem("that of the largest slab", None)
            for level in levels:
                self.level.addItem(f"{level:g}", level)
            self.level.setCurrentIndex(max(0, self.level.findData(self._wanted["level"])))
        self.form.setRowVisible(self.level, len(levels) > 1)

    def _refused(self, label: Any, error: Exception) -> None:
        if label in ("read", self._wanted):
            text = str(error.problems[0]) if isinstance(error, pw.ModelError) else reason(error)
            self._wait(f"{self.path.name}: {_without_flags(text).removesuffix('.')}.", "wrong")
            self.notes.clear()
            self.preview.show_model(None)

    def _light(self) -> None:
        self.preview.lit = next((item.text() for item in self.layers.selectedItems()), None)
        self.preview.update()

    def _mark(self, row: int) -> None:
        self.preview.mark = self.imported.warnings[row].at if self.imported and row >= 0 else None
        self.preview.update()

    def _take(self) -> None:
        if self.imported and self.filing.start(self.imported.model):
            self.accept()


def _summary(model: pw.Model) -> str:
    width, height = np.ptp(model.plate.shape.outline(), axis=0)
    kinds = [{"line": "wall", "point": "point support"}.get(it.kind, it.kind) for it in model.supports]
    kinds = ["opening"] * len(model.openings) + kinds + ["region"] * len(model.regions)
    kinds += ["beam"] * len(model.beams) + ["hinge"] * len(model.hinges) + ["partition"] * len(model.loads)
    parts = ", ".join(f"{kinds.count(kind)} {kind}{'s' * (kinds.count(kind) > 1)}" for kind in dict.fromkeys(kinds))
    return f"A plate of {width:.6g} × {height:.6g} {_LENGTHS[model.units]}{f', with {parts}' if parts else ''}."
