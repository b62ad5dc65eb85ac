"""The definition of an element: its options and its matrices, with what is wrong with them."""

from __future__ import annotations

from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QHBoxLayout, QLabel, QLineEdit, QVBoxLayout, QWidget

import platewright as pw
from platewright import lab
from platewright.display.forms import DISPLACEMENTS, STRESSES, Problem
from platewright_app.editing.numerals import as_value, local
from platewright_app.lab.grid import Grid, Rows
from platewright_app.labels import paint, plain_label

Draft = dict[str, Any]
"""The fields of a `Hybrid`, which need not make one."""

_CHOICES: dict[str, tuple[str, dict[str, Any]]] = {
    "form": ("&Form", {"Plate, moments": "moment", "Plate, stresses": "stress", "Plane stress": "plane-stress"}),
    "nodes": ("&Nodes", {"4": 4, "8": 8}),
    "gauss": ("&Gauss points", {"enough": None} | {f"{n} × {n}": n for n in range(1, 9)}),
}
_ALIKE = {"Mx": "sx", "My": "sy", "Mxy": "txy", "Qx": "txz", "Qy": "tyz", "rx": "u", "ry": "v"}
_SYMBOLS = "Each column is a stress mode. Type polynomials in x, y or xi, eta, and a1, a2, a3, b1, b2, b3."
_SHAPES = {"square": "a square", "irregular": "an irregular shape", "turned": "a square turned by 45°"}


def labelled(row: QHBoxLayout, text: str, widget: QWidget) -> None:
    label = QLabel(text)
    label.setBuddy(widget)
    row.addWidget(label)
    row.addWidget(widget)
    row.addSpacing(10)


def _carried(rows: Rows, old: tuple[str, ...], new: tuple[str, ...]) -> Rows:
    """The rows of one form, in the order of another."""
    known = {_ALIKE.get(name, name): row for name, row in zip(old, rows, strict=False)}
    return [known.get(_ALIKE.get(name, name), ["."] * len(rows[0])) for name in new] if rows else []


class Editor(QWidget):
    """It shows a draft, and asks for changes to it. `element` is None while the draft has a mistake."""

    edited = Signal(dict)

    def __init__(self) -> None:
        super().__init__()
        self.draft: Draft = {}
        self.element: pw.Hybrid | None = None
        self.boxes = {key: QComboBox() for key in _CHOICES}
        self.penalty, self.more = QLineEdit(), QCheckBox("&Additional displacements")
        self.grids = {"P": Grid(), "additional": Grid()}
        self.note = plain_label()
        options = QHBoxLayout()
        for key, (text, values) in _CHOICES.items():
            self.boxes[key].addItems(list(values))
            self.boxes[key].textActivated.connect(lambda said, key=key: self._set(key, _CHOICES[key][1][said]))
            labelled(options, text, self.boxes[key])
        labelled(options, "Equilibrium &penalty", self.penalty)
        options.addWidget(self.more)
        options.addStretch()
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addLayout(options)
        matrices = QHBoxLayout()
        for (key, grid), share in zip(self.grids.items(), (3, 1), strict=True):
            grid.edited.connect(lambda rows, key=key: self._set(key, rows))
            matrices.addWidget(grid, share, Qt.AlignmentFlag.AlignTop)
        column.addWidget(plain_label(_SYMBOLS, "faint"))
        column.addLayout(matrices)
        column.addWidget(self.note)
        self.penalty.setMaximumWidth(90)
        self.penalty.editingFinished.connect(self._set_penalty)
        self.more.clicked.connect(self._toggle)

    def _set(self, key: str, value: Any) -> None:
        change, old = {key: value}, self.draft["form"]
        if key == "form":
            change["P"] = _carried(self.draft["P"], STRESSES[old], STRESSES[value])
            change["additional"] = _carried(self.draft["additional"], DISPLACEMENTS[old], DISPLACEMENTS[value])
        self.edited.emit(self.draft | change)

    def _set_penalty(self) -> None:
        self._set("penalty", as_value(self.penalty.text().strip() or "0"))

    def _toggle(self, wanted: bool) -> None:
        self.grids["additional"].setVisible(wanted)
        if not wanted:
            self._set("additional", [])

    def display(self, draft: Draft) -> None:
        problems: tuple[Problem, ...] = ()
        try:
            self.element = pw.Hybrid(**draft | {"P": draft["P"] or [["."]] * len(STRESSES[draft["form"]])})
        except pw.ModelError as error:
            self.element, problems = None, error.problems
        if draft["additional"] != self.draft.get("additional"):
            self.more.setChecked(bool(draft["additional"]))
        self.draft = draft
        for key, (_, values) in _CHOICES.items():
            self.boxes[key].setCurrentIndex(list(values.values()).index(draft[key]))
        self.penalty.setText(local(draft["penalty"]))
        for key, grid in self.grids.items():
            wrong: Any = {problem.place[1:]: problem.message for problem in problems if problem.place[:1] == (key,)}
            grid.display(self._rows(key), draft[key], wrong)
        self.grids["additional"].setVisible(self.more.isChecked())
        self.grids["P"].mark(lab.unbalanced(self.element) if self.element else (), "It breaks equilibrium on a square.")
        self.note.setText(self._glance(self.element) if self.element else self._explained(problems[0]))
        paint(self.note, "text" if self.element else "wrong")

    def _rows(self, key: str) -> tuple[str, ...]:
        return (STRESSES if key == "P" else DISPLACEMENTS)[self.draft["form"]]

    def _explained(self, problem: Problem) -> str:
        match problem.place:
            case (str(key), int(row), int(column)):
                return f"Row {self._rows(key)[row]}, column {column + 1}: {problem.message}."
        return f"{str(problem)[:1].upper()}{str(problem)[1:]}."

    def _glance(self, element: pw.Hybrid) -> str:
        ranks = ", ".join(f"{lab.rank(element, shape)} on {words}" for shape, words in _SHAPES.items())
        broken = " The columns marked ! break equilibrium." if lab.unbalanced(element) else ""
        return f"Rank {ranks}; less than {element.full_rank} means spurious modes.{broken}"
