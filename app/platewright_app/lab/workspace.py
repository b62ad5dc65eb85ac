"""The lab's window. Its draft is kept with the settings, so closing it loses nothing."""

from __future__ import annotations

import json
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QApplication,
    QComboBox,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

import platewright as pw
from platewright import lab
from platewright_app.editing.parts import Data
from platewright_app.lab import jobs
from platewright_app.lab.classifier import Classifier
from platewright_app.lab.editor import Draft, Editor, labelled
from platewright_app.lab.findings import Findings
from platewright_app.labels import message, plain_label
from platewright_app.solving.worker import Worker, reason

if TYPE_CHECKING:
    from platewright_app.window import Window

_MATRICES = "Stress matrices (*.txt)"
_PAGES = "PDF documents (*.pdf)", "Web pages (*.html)", "PNG pictures (*.png)", "SVG drawings (*.svg)"


def _draft(element: pw.Hybrid) -> Draft:
    return element.model_dump(mode="json")


class Workspace(QWidget):
    def __init__(self, window: Window) -> None:
        super().__init__(window, Qt.WindowType.Window)
        self.main, self.worker = window, Worker(self)
        self.found: lab.Diagnosis | None = None
        self._undone: list[Draft] = []
        self._done: list[Draft] = []
        self.start, self.name, self.status = QComboBox(), QLineEdit(), plain_label(wrap=False)
        self.editor, self.classifier, self.findings, self.tabs = Editor(), Classifier(), Findings(), QTabWidget()
        self.buttons: dict[str, QPushButton] = {}
        self._arrange()
        self.start.activated.connect(self._start_from)
        self.editor.edited.connect(self._change)
        self.classifier.picked.connect(lambda element: self._change(self.editor.draft | {"P": _draft(element)["P"]}))
        self.name.textEdited.connect(self._refresh)
        self.worker.finished.connect(self._finished)
        self.worker.failed.connect(self._failed)
        window.document.changed.connect(self._list_starts)
        for keys, act in (
            (QKeySequence.StandardKey.Undo, lambda: self._step(self._done, self._undone)),
            (QKeySequence.StandardKey.Redo, lambda: self._step(self._undone, self._done)),
        ):
            QShortcut(keys, self).activated.connect(act)
        self._list_starts()
        self._restore()
        self.worker.warm_up()

    def _arrange(self) -> None:
        self.setWindowTitle("Element lab – Platewright")
        room = QApplication.primaryScreen().availableSize()
        self.resize(min(room.width(), 1240), min(room.height() - 40, 820))
        self.name.setMaximumWidth(150)
        self.name.setMaxLength(40)
        self.start.setPlaceholderText("Start from…")
        self.start.setMaxVisibleItems(25)
        top = QHBoxLayout()
        labelled(top, "Nam&e", self.name)
        top.addWidget(self.start)
        self._button(top, "&Open…", self._open, "Ctrl+O")
        self._button(top, "&Save…", self._save, "Ctrl+S")
        top.addWidget(self.status, 1)
        self._button(top, "&Diagnose", self._diagnose, "F5")
        self._button(top, "E&xport the page…", self._export, "Ctrl+E")
        self._button(top, "&Use in the model", self._use, "Ctrl+U")
        self._button(top, "Close", self.close, "Ctrl+W")
        self.tabs.addTab(self.findings, "Diagnosis")
        self.tabs.addTab(self.classifier, "Classification")
        column = QVBoxLayout(self)
        column.addLayout(top)
        column.addWidget(self.editor)
        column.addWidget(self.tabs, 1)

    def _button(self, row: QHBoxLayout, text: str, act: Callable[[], Any], keys: str) -> None:
        def enter_and_act() -> None:
            button.setFocus()  # what is typed in a cell, but not yet entered, belongs to the element
            if button.isEnabled():
                act()

        button = self.buttons[text.replace("&", "")] = QPushButton(text)
        button.setToolTip(keys)
        button.clicked.connect(enter_and_act)
        QShortcut(QKeySequence(keys), self).activated.connect(button.click)
        row.addWidget(button)

    @property
    def _called(self) -> str:
        return self.name.text().strip() or "mine"

    def _restore(self) -> None:
        self.name.setText(str(self.main.settings.value("lab/name", "mine")))
        self.editor.display(_draft(lab.load("lh4")))
        with suppress(ValueError, TypeError, pw.ModelError):
            self.editor.display(_draft(pw.Hybrid(**json.loads(str(self.main.settings.value("lab/element", ""))))))
        self._refresh()

    def _list_starts(self) -> None:
        model = self.main.document.model
        own = {f"{name} (in the model)": (name, element) for name, element in (model.elements if model else {}).items()}
        self._starts = own | {name: (f"my-{name}", element) for name, element in lab.named().items()}
        self.start.clear()
        self.start.addItems(list(self._starts))

    def _start_from(self) -> None:
        name, element = self._starts[self.start.currentText()]
        self.start.setCurrentIndex(-1)
        self.name.setText(name)
        self._change(_draft(element))

    def _change(self, draft: Draft) -> None:
        if draft != self.editor.draft:
            self._done.append(self.editor.draft)
            self._undone.clear()
        self.editor.display(draft)
        self._refresh()

    def _step(self, source: list[Draft], target: list[Draft]) -> None:
        if source:
            target.append(self.editor.draft)
            self.editor.display(source.pop())
            self._refresh()

    def _refresh(self) -> None:
        element, draft, busy = self.editor.element, self.editor.draft, self.worker.busy
        current = self.found is not None and self.found.element == element
        self.classifier.display(element, draft["form"], draft["nodes"])
        self.status.clear()
        self.main.settings.setValue("lab/name", self._called)
        if element:
            self.main.settings.setValue("lab/element", json.dumps(draft))
        self.buttons["Save…"].setEnabled(bool(element))
        self.buttons["Diagnose"].setEnabled(bool(element) and not busy)
        self.buttons["Export the page…"].setEnabled(current and not busy)
        self.buttons["Use in the model"].setEnabled(bool(element and element.is_plate))
        if current:
            self.findings.say("Click a verdict for its plot. Drag a spurious mode to turn it.", current=True)
        elif busy:
            self.findings.say("Diagnosing…")
        elif self.found:
            self.findings.say("These verdicts are for an earlier element. Press Diagnose.", "caution")
        else:
            self.findings.say("Press Diagnose to test the element beside the named ones.")

    def _ask(self, ask: Callable[[], Path | None]) -> Path | None:
        path = ask()
        self.activateWindow()
        return path

    def _open(self) -> None:
        kinds = "Stress matrices and models (*.txt *.csv *.tsv *.toml)", "All files (*)"
        if path := self._ask(lambda: self.main.filing.ask_to_open("Open a stress matrix", *kinds)):
            try:
                element = lab.load(path)
            except pw.ModelError as error:
                message(self, f"{path.name} cannot be opened.", "\n".join(map(str, error.problems[:12])))
                return
            self.name.setText(path.stem)
            self._change(_draft(element))

    def _save(self) -> None:
        element, filing = self.editor.element, self.main.filing
        if element and (
            path := self._ask(lambda: filing.ask_to_save("Save the element", _MATRICES, stem=self._called))
        ):
            try:
                lab.save(element, path)
                self.status.setText(f"Saved {path.name}")
            except OSError as error:
                self._failed(path, error)

    def _diagnose(self) -> None:
        self.tabs.setCurrentWidget(self.findings)
        self.worker.run("diagnosis", jobs.diagnose, self.editor.element, self._called)
        self._refresh()

    def _export(self) -> None:
        if path := self._ask(lambda: self.main.filing.ask_to_save("Export the page", *_PAGES, stem=self._called)):
            self.worker.run(path, jobs.write_page, self.found, path)
            self._refresh()
            self.status.setText(f"Writing {path.name}…")

    def _finished(self, label: str | Path, found: lab.Diagnosis | None) -> None:
        if found:
            self.found = found
            self.findings.display(found)
        self._refresh()
        self.status.setText(f"Wrote {label.name}" if isinstance(label, Path) else "")

    def _failed(self, label: str | Path, error: Exception) -> None:
        self._refresh()
        what = f"{label} cannot be written." if isinstance(label, Path) else "The element could not be diagnosed."
        message(self, what, f"{reason(error)}.")

    def _use(self) -> None:
        document, element = self.main.document, self.editor.element
        if not (document.model and element):
            message(self, "The model has a mistake.", "Mend it in the main window first.")
            return
        used = lab.use(document.model, element, self._called).data()

        def change(data: Data) -> None:
            data.update({key: used[key] for key in ("elements", "analysis") if key in used})

        document.edit("Use the lab's element", change)
        self.status.setText(f"The model now uses {used['analysis']['element']}.")
