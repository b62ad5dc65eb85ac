"""The tables of load cases, combinations and envelopes."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QHBoxLayout, QTableWidget, QTableWidgetItem, QToolButton, QVBoxLayout, QWidget

from platewright_app.document import Document
from platewright_app.editing import factors, numerals, parts
from platewright_app.editing.parts import Data
from platewright_app.labels import plain_label, plain_tip
from platewright_app.panels.sheet import copy_rows, inert
from platewright_app.solving.advice import explained, sentence
from platewright_app.theme import ink


class _Cells(QTableWidget):
    """Letters and Delete belong to the cell here, not to the window's tools."""

    def event(self, event: Any) -> bool:
        if event.type() == event.Type.ShortcutOverride and not event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            event.setAccepted(event.key() not in (Qt.Key.Key_Escape, Qt.Key.Key_F3, Qt.Key.Key_F5))
            return True
        return super().event(event)

    def keyPressEvent(self, event: Any) -> None:
        if event.key() == Qt.Key.Key_Delete and (cell := self.currentItem()) and cell.column() and cell.text():
            cell.setText("")
        else:
            super().keyPressEvent(event)


class Matrix(QWidget):
    """Named rows, with a factor or a tick in each column."""

    def __init__(self, title: str, entered: Callable[[str, str | None, Any], None]) -> None:
        """`entered` is given the row, the column (None for the name) and the value."""
        super().__init__()
        self.table, self.buttons, self._entered = _Cells(), QHBoxLayout(), entered
        self._shown: tuple[Any, ...] = ()
        self.rows: list[str] = []
        self.columns: list[str] = []
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(1)
        title_label = plain_label(title, wrap=False)
        title_label.setMinimumHeight(24)
        self.buttons.addWidget(title_label, 1)
        layout.addLayout(self.buttons)
        layout.addWidget(self.table)
        self.table.verticalHeader().hide()
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.table.horizontalHeader().setMinimumSectionSize(52)
        self.table.itemChanged.connect(self._changed)

    def button(self, text: str, pressed: Callable[[], None]) -> QToolButton:
        button = QToolButton()
        button.setText(text)
        button.clicked.connect(pressed)
        self.buttons.addWidget(button)
        return button

    @property
    def current(self) -> str | None:
        return self.rows[self.table.currentRow()] if self.rows else None

    def display(self, rows: dict[str, Any], columns: list[str], wrong: dict[Any, str]) -> None:
        """A row is a table of factors, or a list of the columns that are ticked."""
        if (rows, columns, wrong) == self._shown:
            return
        self._shown, self.rows, self.columns, table = (rows, columns, wrong), list(rows), columns, self.table
        with QSignalBlocker(table):
            table.setRowCount(len(rows))
            table.setColumnCount(1 + len(columns))
            table.setHorizontalHeaderLabels(["Name", *columns])
            for i, (name, row) in enumerate(rows.items()):
                self._cell(i, 0).setText(name)
                self._cell(i, 0).setData(Qt.ItemDataRole.ForegroundRole, QColor(ink().wrong) if name in wrong else None)
                self._cell(i, 0).setToolTip(plain_tip(wrong[name]) if name in wrong else "")
                for j, column in enumerate(columns, start=1):
                    if isinstance(row, dict):
                        self._cell(i, j).setText(numerals.local(row.get(column)))
                    else:
                        self._cell(i, j).setFlags(self._cell(i, j).flags() & ~Qt.ItemFlag.ItemIsEditable)
                        tick = Qt.CheckState.Checked if column in row else Qt.CheckState.Unchecked
                        self._cell(i, j).setCheckState(tick)
        table.resizeColumnsToContents()

    def _cell(self, row: int, column: int) -> QTableWidgetItem:
        if (cell := self.table.item(row, column)) is None:
            self.table.setItem(row, column, cell := QTableWidgetItem())
        return cell

    def _changed(self, cell: QTableWidgetItem) -> None:
        self._shown, row = (), self.rows[cell.row()]
        if cell.column() == 0:
            self._entered(row, None, cell.text().strip())
        elif cell.flags() & Qt.ItemFlag.ItemIsEditable:
            self._entered(row, self.columns[cell.column() - 1], numerals.as_value(cell.text()))
        else:
            self._entered(row, self.columns[cell.column() - 1], cell.checkState() == Qt.CheckState.Checked)


class Combinations(QWidget):
    added = Signal(str, str)  # the table and the name

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document, self.complaint = document, plain_label(colour="wrong")
        self.cases = Matrix("Load cases", self._set_mass)
        self.combinations, self.envelopes = Matrix("Combinations", self._set_factor), Matrix("Envelopes", self._tick)
        self.cases.table.setToolTip("A load makes its case. Mass is the share of the case that vibrates with the plate")
        self.combinations.table.setToolTip("Rows of a name and its factors can be pasted from a spreadsheet")
        self.add_combination = self.combinations.button("Add", self._add_combination)
        self.remove_combination = self.combinations.button("Remove", lambda: self._remove(self.combinations))
        self.add_envelope = self.envelopes.button("Add", self._add_envelope)
        self.remove_envelope = self.envelopes.button("Remove", lambda: self._remove(self.envelopes))
        layout, row = QVBoxLayout(self), QHBoxLayout()
        layout.setContentsMargins(4, 2, 4, 3)
        for matrix, share in ((self.cases, 3), (self.combinations, 5), (self.envelopes, 5)):
            row.addWidget(matrix, share)
        layout.addLayout(row)
        layout.addWidget(self.complaint)
        self._refusal = ""  # of the last entry; it outlasts the solve of the one before
        document.changed.connect(self._forget_refusal)
        document.judged.connect(self.refresh)
        self.refresh()

    def _refuse(self, reason: str) -> None:
        self._refusal = reason
        self.refresh()

    def _forget_refusal(self) -> None:
        self._refusal = ""

    def refresh(self) -> None:
        data = self.document.data
        cases, mass = parts.cases(data), parts.get(data, ("analysis", "mass")) or {}
        combinations, envelopes = data.get("combinations", {}), data.get("envelopes", {})
        wrong = {
            problem.place[-1 if problem.place[0] == "analysis" else 1]: explained(data, problem)
            for problem in self.document.problems
            if problem.place[:1] in (("combinations",), ("envelopes",)) or problem.place[:2] == ("analysis", "mass")
        }
        # A name that is used but does not exist keeps its column, so that it can be cleared.
        factored = dict.fromkeys([*cases, *(case for row in combinations.values() for case in row)])
        members = dict.fromkeys([*combinations, *cases, *(name for row in envelopes.values() for name in row)])
        self.cases.display({case: {"Mass": mass.get(case)} for case in (*cases, *mass)}, ["Mass"], wrong)
        self.combinations.display(combinations, list(factored), wrong)
        self.envelopes.display(envelopes, list(members), wrong)
        for button, able in (
            (self.add_combination, cases),
            (self.add_envelope, cases),
            (self.remove_combination, combinations),
            (self.remove_envelope, envelopes),
        ):
            button.setEnabled(bool(able))
        self.complaint.setText(self._refusal or next(iter(wrong.values()), ""))
        self.complaint.setVisible(bool(self.complaint.text()))

    def _taken(self) -> set[str]:
        return {*self.cases.rows, *self.combinations.rows, *self.envelopes.rows}

    def _rename(self, old: str, new: str) -> None:
        if not new or new in self._taken() - {old}:
            self._refuse(f'The name "{new}" is taken; choose another.' if new else "A name cannot be empty.")
        else:
            self.document.edit("Rename", lambda data: parts.rename_result(data, old, new))

    def _set_mass(self, case: str, column: str | None, value: Any) -> None:
        if column is None:
            return self._rename(case, value)
        self.document.edit("Change mass", lambda data: parts.put(data, ("analysis", "mass", case), value or None))

    def _set_factor(self, name: str, case: str | None, value: Any) -> None:
        if case is None:
            return self._rename(name, value)
        self.document.edit("Change factor", lambda data: parts.put(data, ("combinations", name, case), value))

    def _tick(self, name: str, member: str | None, value: Any) -> None:
        if member is None:
            return self._rename(name, value)
        members = [other for other in self.document.data["envelopes"][name] if other != member] + [member] * value
        self.document.edit("Change envelope", lambda data: parts.put(data, ("envelopes", name), members))

    def _add(self, matrix: Matrix, table: str, name: str, row: Any) -> None:
        place = table, parts.fresh_name(name, self._taken())
        self.document.edit(f"Add {table[:-1]}", lambda data: parts.put(data, place, row))
        matrix.table.setCurrentCell(len(matrix.rows) - 1, 0)
        matrix.table.setFocus()
        self.added.emit(*place)

    def paste(self, text: str) -> None:
        table, cases = self.combinations.table, self.combinations.columns
        row, column = max(table.currentRow(), 0), max(table.currentColumn(), 0) - 1
        try:
            self.document.edit("Paste combinations", lambda data: factors.paste(data, text, cases, row, column))
        except ValueError as error:
            self._refuse(f"Nothing was pasted. {sentence(str(error))}.")

    def copy(self) -> None:
        matrix = self.combinations
        rows = [
            [inert(name), *(numerals.local(row.get(case)) for case in matrix.columns)]
            for name, row in self.document.data.get("combinations", {}).items()
        ]
        copy_rows([["Name", *map(inert, matrix.columns)], *rows])

    def _add_combination(self) -> None:
        self._add(self.combinations, "combinations", "CO1", dict.fromkeys(parts.cases(self.document.data), 1.0))

    def _add_envelope(self) -> None:
        self._add(self.envelopes, "envelopes", "ENV1", self.combinations.rows or parts.cases(self.document.data))

    def _remove(self, matrix: Matrix) -> None:
        def change(data: Data) -> None:
            parts.forget_result(data, matrix.current or "")

        self.document.edit("Remove combination" if matrix is self.combinations else "Remove envelope", change)
