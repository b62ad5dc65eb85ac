"""A table that sorts by its numbers and copies into a spreadsheet."""

from __future__ import annotations

import csv
import io
import math
import re
from collections.abc import Iterable
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QTableWidget, QTableWidgetItem

from platewright_app.editing.numerals import local
from platewright_app.solving.tables import Table

_ESTIMATE = re.compile(r"(-?[\d.]+(?:e[-+]\d+)?)(?: ± ([\d.]+(?:e[-+]\d+)?))?(?: \((.*)\))?(?: ◆ (\w+))?", re.DOTALL)


def _order(text: str) -> tuple[Any, ...]:
    """By value where a text is a number; C2 comes before C10."""
    if match := re.match(r"-?\d+\.?\d*(e[-+]\d+)?", text):
        return float(match[0]), ""
    return math.inf, re.sub(r"\d+", lambda digits: digits[0].zfill(12), text.casefold())


class _Cell(QTableWidgetItem):
    def __lt__(self, other: QTableWidgetItem) -> bool:
        return _order(self.text()) < _order(other.text())


def inert(text: str) -> str:
    """A spreadsheet would take a name such as "=A1" for a formula."""
    return f"'{text}" if text.startswith(("=", "+", "-", "@")) else text


def copy_rows(rows: Iterable[Iterable[str]]) -> None:
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(rows)
    QApplication.clipboard().setText(text.getvalue())


class Sheet(QTableWidget):
    def __init__(self) -> None:
        super().__init__()
        self._table = Table()
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setAlternatingRowColors(True)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 5)
        self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        action = QAction("Copy", self)
        action.triggered.connect(self.copy)
        self.addAction(action)

    def display(self, table: Table) -> None:
        if table == self._table:
            return
        self._table = table
        self.setSortingEnabled(False)
        self.setRowCount(len(table.rows))
        self.setColumnCount(len(table.heads))
        self.setHorizontalHeaderLabels(table.heads)
        for i, row in enumerate(table.rows):
            for j, text in enumerate(row):
                cell = _Cell(text)
                side = Qt.AlignmentFlag.AlignRight if j else Qt.AlignmentFlag.AlignLeft
                cell.setTextAlignment(side | Qt.AlignmentFlag.AlignVCenter)
                self.setItem(i, j, cell)
        self.setSortingEnabled(True)
        self._space_columns()

    def _space_columns(self) -> None:
        self.resizeColumnsToContents()
        spare = (self.width() - 24 - self.horizontalHeader().length()) // max(self.columnCount(), 1)
        for j in range(self.columnCount()):
            self.setColumnWidth(j, self.columnWidth(j) + min(max(spare, 0), 18))

    def showEvent(self, event: Any) -> None:
        super().showEvent(event)
        self._space_columns()

    def text(self, row: int, column: int) -> str:
        return cell.text() if (cell := self.item(row, column)) else ""

    def copy(self) -> None:
        """The selected rows, or all if one cell or none is selected. Errors get columns of their own."""
        chosen = self.selectedIndexes()
        rows = sorted({index.row() for index in chosen}) if len(chosen) > 1 else range(self.rowCount())
        columns = []
        for j, head in enumerate(self._table.heads):
            texts = [self.text(i, j) for i in rows]
            found = [_ESTIMATE.fullmatch(text) if j else None for text in texts]
            columns.append([head, *(local(m[1]) if m else inert(text) for m, text in zip(found, texts, strict=True))])
            for k, extra, written in ((2, "±", local), (3, "governs", inert), (4, "note", inert)):
                if any(match and match[k] for match in found):
                    columns.append([extra, *(written((match and match[k]) or "") for match in found)])
        copy_rows(zip(*columns, strict=True))

    def event(self, event: Any) -> bool:
        if event.type() == event.Type.ShortcutOverride and event.matches(QKeySequence.StandardKey.SelectAll):
            event.accept()
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self.copy() if event.matches(QKeySequence.StandardKey.Copy) else super().keyPressEvent(event)
