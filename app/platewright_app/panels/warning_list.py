"""The list of warnings, with a button beside each that one click cures."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSize, Qt, Signal
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import (
    QHBoxLayout,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from platewright_app.document import Document
from platewright_app.editing.cures import Cure, cure_for
from platewright_app.editing.sketch import Sketch
from platewright_app.solving.advice import Advice
from platewright_app.theme import icon

ICONS = {"wrong": "alert-circle-outline", "caution": "alert-outline", "accent": "information-outline"}
_Index = QModelIndex | QPersistentModelIndex


class _BesideButton(QStyledItemDelegate):
    """Wraps a row's text in the room that its button leaves."""

    def __init__(self, view: QListWidget) -> None:
        super().__init__(view)
        self._view = view

    def _button_size(self, index: _Index) -> QSize:
        holder = self._view.indexWidget(index)
        return holder.sizeHint() if holder else QSize(0, 0)

    def _narrowed(self, option: QStyleOptionViewItem, index: _Index) -> QStyleOptionViewItem:
        narrowed = QStyleOptionViewItem(option)
        narrowed.rect = option.rect.adjusted(0, 0, -self._button_size(index).width(), 0)
        return narrowed

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: _Index) -> None:
        super().paint(painter, self._narrowed(option, index), index)

    def sizeHint(self, option: QStyleOptionViewItem, index: _Index) -> QSize:
        return super().sizeHint(self._narrowed(option, index), index).expandedTo(self._button_size(index))

    def updateEditorGeometry(self, editor: QWidget, option: QStyleOptionViewItem, index: _Index) -> None:
        editor.setGeometry(option.rect.adjusted(option.rect.width() - editor.sizeHint().width(), 0, 0, 0))


class WarningList(QListWidget):
    advice_clicked = Signal(object)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self._rows: list[tuple[Advice, Cure | None]] = []
        self._sketch: Sketch | None = None  # that the cures were worked out for
        self.setWordWrap(True)
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setItemDelegate(_BesideButton(self))
        self.itemClicked.connect(lambda item: self.advice_clicked.emit(self._rows[self.row(item)][0]))

    def display(self, found: list[Advice]) -> None:
        known = dict(self._rows) if self._sketch is self.document.sketch else {}
        self._sketch = sketch = self.document.sketch
        cures = {it: cure_for(it.notice, sketch) for it in found if it.notice and it not in known} | known
        rows = [(it, cures.get(it)) for it in found]
        if rows == self._rows:
            return
        self._rows = rows
        self.clear()
        for advice, cure in rows:
            item = QListWidgetItem(icon(ICONS[advice.colour], advice.colour), advice.text, self)
            if cure:
                self.setItemWidget(item, self._button_for(cure))

    def _button_for(self, cure: Cure) -> QWidget:
        holder, button = QWidget(), QPushButton(cure.name)
        button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        button.clicked.connect(partial(self._apply, cure))
        row = QHBoxLayout(holder)
        row.setContentsMargins(6, 2, 4, 2)
        row.addWidget(button)
        return holder

    def _apply(self, cure: Cure, checked: bool = False) -> None:
        self.document.edit(cure.name, lambda data: cure.apply(data, self.document.sketch))
