"""Candidate stress modes in their groups, with one to pick from each."""

from __future__ import annotations

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QPushButton, QTableWidget, QTableWidgetItem, QVBoxLayout, QWidget

import platewright as pw
from platewright import lab
from platewright_app.lab.editor import labelled
from platewright_app.labels import paint, plain_label, plain_tip

_CANDIDATES = {"The columns above": (0, False)} | {
    f"Every term in {'xi, eta' if natural else 'x, y'} up to degree {degree}": (degree, natural)
    for natural in (False, True)
    for degree in range(1, 5)
}


class Classifier(QWidget):
    picked = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._element: pw.Hybrid | None = None
        self._kind: tuple[str, int] = "moment", 4
        self.found: lab.Classification | None = None
        self.candidates, self.shape = QComboBox(), QComboBox()
        self.make, self.table, self.note = QPushButton("&Make P from the picks"), QTableWidget(0, 2), plain_label()
        self.picks: list[QComboBox] = []
        self.candidates.addItems(list(_CANDIDATES))
        self.shape.addItems([*lab.shapes(), "0,0  3,0  2,1  0,2"])
        self.shape.setEditable(True)
        self.shape.setCompleter(None)  # type: ignore[arg-type]
        self.shape.setMinimumWidth(200)
        self.shape.setToolTip("A name, or x,y of the four corners, anticlockwise")
        self.table.setHorizontalHeaderLabels(["Pick", "Modes"])
        self.table.setColumnWidth(0, 260)
        self.table.horizontalHeader().setStretchLastSection(True)
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 10)
        self.table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.table.setWordWrap(False)
        row = QHBoxLayout()
        labelled(row, "&Candidates", self.candidates)
        labelled(row, "S&hape", self.shape)
        row.addStretch()
        row.addWidget(self.make)
        column = QVBoxLayout(self)
        column.addLayout(row)
        column.addWidget(self.table)
        column.addWidget(self.note)
        self.candidates.activated.connect(self._classify)
        self.shape.currentTextChanged.connect(self._classify)
        self.make.clicked.connect(self._make)

    def display(self, element: pw.Hybrid | None, form: str, nodes: int) -> None:
        self._element, self._kind = element, (form, nodes)
        self._classify()

    def _classify(self) -> None:
        degree, natural = _CANDIDATES[self.candidates.currentText()]
        try:
            candidates = lab.complete(degree, *self._kind, natural) if degree else self._element  # type: ignore[arg-type]
            found = lab.classify(candidates, self.shape.currentText().strip()) if candidates else None
            self.note.setText(found.verdict if found else "Mend the matrix above, or choose other candidates.")
        except pw.ModelError as error:
            found = None
            self.note.setText(f"Shape: {error.problems[0].message}.")
        paint(self.note, "wrong" if not found else "text" if len(found.groups) == found.needed else "caution")
        self.make.setEnabled(bool(found and found.groups))
        if found != self.found:  # or the picks would be lost
            self.found, self.picks = found, []
            self.table.setRowCount(0)
            if found:
                self._list(found)

    def _list(self, found: lab.Classification) -> None:
        self.table.setRowCount(len(found.groups) + 1)
        self.table.setVerticalHeaderLabels([*(f"Group {k + 1}" for k in range(len(found.groups))), "Zero energy"])
        for row, group in enumerate([*found.groups, found.zero_energy]):
            texts = [f"{mode}: {found.describe(mode)}" for mode in group]
            cell = QTableWidgetItem("      ".join(texts) or "none")
            cell.setToolTip(plain_tip("; ".join(texts)))
            self.table.setItem(row, 1, cell)
            if row < len(found.groups):
                self.picks.append(box := QComboBox())
                box.addItems(texts)
                self.table.setCellWidget(row, 0, box)

    def _make(self) -> None:
        if found := self.found:
            modes = [group[box.currentIndex()] for group, box in zip(found.groups, self.picks, strict=True)]
            self.picked.emit(found.pick(modes))
