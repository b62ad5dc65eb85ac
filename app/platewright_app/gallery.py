"""Where work starts: a template with its sizes, or a recent file."""

from __future__ import annotations

from functools import partial
from importlib.resources import files
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QFormLayout,
    QGridLayout,
    QHBoxLayout,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from platewright.display.forms import MODEL
from platewright_app.document import Document
from platewright_app.labels import plain_label, plain_tip
from platewright_app.panels.editors import Editor, editor_for
from platewright_app.templates import TEMPLATES, Template, empty
from platewright_app.theme import icon

PICTURE = QSize(120, 90)


class Gallery(QDialog):
    created = Signal(object)  # the model's data
    file_chosen = Signal(object)  # a path, or None to browse

    def __init__(self, parent: QWidget, recent: list[Path]) -> None:
        super().__init__(parent)
        self.setWindowTitle("New plate")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.pictures, self.recent, self.units, self.form = QListWidget(), QListWidget(), QComboBox(), QFormLayout()
        self.description, self.complaint = plain_label(), plain_label(colour="wrong")
        self.create_button, self.browse = QPushButton("Create"), QPushButton("Open a file…")
        self.editors: dict[str, Editor] = {}
        self._values: dict[str, Any] = {}
        self._blank = Document(empty(), self)  # parameters without a unit are in kN and m
        self._fill(recent)
        self._arrange()
        self.pictures.currentRowChanged.connect(self._show_parameters)
        self.pictures.itemDoubleClicked.connect(self._create)
        self.create_button.clicked.connect(self._create)
        self.browse.clicked.connect(lambda: self._open(None))
        self.recent.itemClicked.connect(lambda item: self._open(recent[self.recent.row(item)]))
        self.pictures.setCurrentRow(1)

    def _fill(self, recent: list[Path]) -> None:
        self.pictures.setViewMode(QListWidget.ViewMode.IconMode)
        self.pictures.setMovement(QListWidget.Movement.Static)
        self.pictures.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.pictures.setIconSize(PICTURE)
        cell = PICTURE + QSize(14, 22 + self.fontMetrics().height())
        self.pictures.setGridSize(cell)
        self.pictures.setMinimumSize(4 * cell.width() + 26, 3 * cell.height() + 8)
        for template in TEMPLATES:
            file = files("platewright_resources") / "templates" / template.picture
            picture = QIcon(str(file)) if template.parameters else icon("pencil-ruler", "faint")
            picture.addPixmap(picture.pixmap(PICTURE * 2), QIcon.Mode.Selected)
            item = QListWidgetItem(picture, template.name, self.pictures)
            item.setSizeHint(cell - QSize(4, 4))
        for path in recent:
            QListWidgetItem(f"{path.name}   —   {path.parent}", self.recent).setToolTip(plain_tip(str(path)))
        self.recent.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.recent.setMaximumHeight(110)
        self.recent.setVisible(bool(recent))
        self.units.addItems(MODEL.keys({})["units"].choices)
        self.units.setCurrentText("kN-m")

    def _arrange(self) -> None:
        grid, side, buttons, units = QGridLayout(self), QVBoxLayout(), QHBoxLayout(), QFormLayout()
        self.description.setFixedWidth(250)
        self.complaint.setFixedWidth(250)
        units.addRow("Units of the model", self.units)
        side.addWidget(self.description)
        side.addLayout(self.form)
        side.addWidget(self.complaint)
        side.addStretch()
        side.addLayout(units)
        buttons.addWidget(self.browse)
        buttons.addStretch()
        buttons.addWidget(self.create_button)
        self.browse.setAutoDefault(False)
        self.create_button.setDefault(True)
        grid.setSpacing(10)
        grid.addWidget(self.pictures, 0, 0)
        if self.recent.count():
            grid.addWidget(plain_label("Recent files"), 1, 0)
        grid.addWidget(self.recent, 2, 0)
        grid.addLayout(side, 0, 1, 3, 1)
        grid.addLayout(buttons, 3, 0, 1, 2)

    @property
    def template(self) -> Template:
        return TEMPLATES[max(self.pictures.currentRow(), 0)]

    def _show_parameters(self) -> None:
        while self.form.rowCount():
            self.form.removeRow(0)
        self.description.setText(self.template.description)
        self.complaint.clear()
        self.editors, self._values = {}, {}
        for parameter in self.template.parameters:
            label = parameter.label
            self.editors[label] = editor_for(label, parameter.entry, self._blank, partial(self._set, label))
            self._set(label, parameter.first)
            self.form.addRow(label, self.editors[label])

    def _set(self, label: str, value: Any) -> None:
        self._values[label] = value
        self.editors[label].display(value)

    def _create(self) -> None:
        self.create_button.setFocus()  # takes in what is still being typed
        try:
            data = self.template.data(list(self._values.values()), self.units.currentText())
        except ValueError as error:
            self.complaint.setText(str(error))
            return
        self.accept()
        self.created.emit(data)

    def _open(self, path: Path | None) -> None:
        self.accept()
        self.file_chosen.emit(path)
