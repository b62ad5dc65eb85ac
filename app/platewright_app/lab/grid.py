"""A matrix of polynomials that is typed as in a spreadsheet."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QBrush, QColor, QKeySequence
from PySide6.QtWidgets import QApplication, QHeaderView, QTableWidget, QTableWidgetItem

from platewright_app.labels import plain_tip
from platewright_app.theme import ink, tint

Rows = list[list[str]]
_SPARE, _MOST = 2, 101
"""Empty columns to type in; and one more than an element may have, so that too many are refused and not cut."""


class Grid(QTableWidget):
    """It shows a zero as an empty cell, and gives it as a dot."""

    edited = Signal(list)

    def __init__(self) -> None:
        super().__init__()
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.horizontalHeader().setMinimumSectionSize(52)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.verticalHeader().setMinimumWidth(42)
        self.setWordWrap(False)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        for text, keys, act in (
            ("Copy", QKeySequence.StandardKey.Copy, self._copy),
            ("Paste", QKeySequence.StandardKey.Paste, self._paste),
            ("Clear", QKeySequence.StandardKey.Delete, self._clear),
            ("Insert a column", "Ctrl++", self._insert),
            ("Remove the columns", "Ctrl+-", self._remove),
        ):
            action = QAction(text, self)
            action.setShortcut(QKeySequence(keys))
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            action.triggered.connect(act)
            self.addAction(action)
        self.itemChanged.connect(lambda: self._tell(self._texts()))

    def display(self, names: Sequence[str], rows: Rows, wrong: Mapping[tuple[int, int], str]) -> None:
        self.blockSignals(True)
        self.setRowCount(len(names))
        self.setColumnCount(max(max(map(len, rows), default=0) + _SPARE, 4))
        self.setVerticalHeaderLabels(names)
        for i in range(self.rowCount()):
            for j in range(self.columnCount()):
                if (cell := self.item(i, j)) is None:
                    self.setItem(i, j, cell := QTableWidgetItem())
                text = rows[i][j] if rows and j < len(rows[i]) else ""
                cell.setText("" if text == "." else text)
                cell.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
                cell.setBackground(QBrush(tint(ink().wrong, 0.3)) if (i, j) in wrong else QBrush())
                cell.setToolTip(plain_tip(wrong[i, j]) if (i, j) in wrong else "")
        self.blockSignals(False)
        bars = self.horizontalHeader().sizeHint().height() + self.horizontalScrollBar().sizeHint().height()
        self.setFixedHeight(self.verticalHeader().length() + bars + 2 * self.frameWidth())

    def mark(self, columns: Collection[int], why: str) -> None:
        """Columns are counted from 1."""
        for j in range(1, self.columnCount() + 1):
            head = QTableWidgetItem(f"{j} !" if j in columns else str(j))
            if j in columns:
                head.setForeground(QColor(ink().caution))
                head.setToolTip(why)
            self.setHorizontalHeaderItem(j - 1, head)

    def _texts(self) -> Rows:
        cells = ([self.item(i, j) for j in range(self.columnCount())] for i in range(self.rowCount()))
        return [[cell.text().strip() if cell else "" for cell in row] for row in cells]

    def _tell(self, rows: Rows) -> None:
        width = max((j for row in rows for j, text in enumerate(row, start=1) if text not in ("", ".")), default=0)
        self.edited.emit([[text or "." for text in (row + [""] * width)[:width]] for row in rows] if width else [])

    def _chosen(self) -> set[tuple[int, int]]:
        return {(index.row(), index.column()) for index in self.selectedIndexes()}

    def _copy(self) -> None:
        if chosen := self._chosen():
            texts, (rows, columns) = self._texts(), (sorted(set(axis)) for axis in zip(*chosen, strict=True))
            QApplication.clipboard().setText("\n".join("\t".join(texts[i][j] for j in columns) for i in rows))

    def _paste(self) -> None:
        rows, (top, left) = self._texts(), min(self._chosen(), default=(0, 0))
        text = QApplication.clipboard().text()
        for row, line in zip(rows[top:], text.splitlines(), strict=False):
            cells = line.split("\t" if "\t" in text else None)[:_MOST]
            row[left : left + len(cells)] = [cell.strip() for cell in cells]
        self._tell(rows)

    def _clear(self) -> None:
        rows = self._texts()
        for i, j in self._chosen():
            rows[i][j] = ""
        self._tell(rows)

    def _insert(self) -> None:
        j = max(self.currentColumn(), 0)
        self._tell([[*row[:j], "", *row[j:]] for row in self._texts()])

    def _remove(self) -> None:
        gone = {j for _, j in self._chosen()}
        self._tell([[text for j, text in enumerate(row) if j not in gone] for row in self._texts()])
