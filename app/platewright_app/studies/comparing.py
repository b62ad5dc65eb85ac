"""The user's model with several elements, against the adaptive answer."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QGridLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QPlainTextEdit,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

import platewright as pw
from platewright.display.comparison import DEFAULT_ELEMENTS, MEASURES, SWEEPS, Comparison, obstacle
from platewright.display.forms import element_names
from platewright_app.editing.numerals import as_value
from platewright_app.labels import message, paint, plain_label
from platewright_app.solving.tables import Table
from platewright_app.solving.worker import Worker, reason
from platewright_app.studies import jobs
from platewright_app.studies.chart import Chart

if TYPE_CHECKING:
    from platewright_app.window import Window

_SWEEPS = {"mesh": "The mesh", "thickness": "The thickness (locking)", "turn": "The turn of plate and mesh"}
_MEANING = 'Errors against "auto" in the same theory: root mean squares over the plate, as shares of the field.'
_Check = Qt.CheckState


def show(window: Window) -> None:
    if not (model := window.document.model) or not model.loads:
        message(window, "There is nothing to compare yet.", "The model needs a plate, supports and a load.")
    elif reason := obstacle(model):
        message(window, "Elements cannot be compared on this model.", f"{reason.capitalize()}.")
    else:
        CompareDialog(window, model).open()


class CompareDialog(QDialog):
    def __init__(self, window: Window, model: pw.Model) -> None:
        super().__init__(window)
        self.setWindowTitle("Compare elements")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.model, self.worker, self.comparison, self._due = model, Worker(self), Comparison("mesh"), 0
        self.elements, self.steps, self.start = QListWidget(), QLineEdit(), QPushButton("C&ompare")
        self.sweep, self.subject, self.measure = QComboBox(), QComboBox(), QComboBox()
        self.chart, self.notes = Chart(window), QPlainTextEdit(readOnly=True)
        self.news, self._axis = plain_label(), plain_label()
        self._fill()
        self._arrange()
        self.resize(min(window.width() - 40, 1200), min(window.height() - 30, 820))
        self.start.setDefault(True)

        self.chart.buttons.rejected.connect(self.reject)
        self.sweep.currentIndexChanged.connect(self._offer_steps)
        self.measure.currentIndexChanged.connect(self._display)
        self.start.clicked.connect(self._start_or_stop)
        self.worker.progressed.connect(self._progressed)
        self.worker.finished.connect(self._finished)
        self.worker.failed.connect(self._failed)
        self.worker.warm_up()
        self._offer_steps()
        self._say("Tick the elements, and press Compare.")

    def _fill(self) -> None:
        ticked = {*DEFAULT_ELEMENTS[:4], self.model.analysis.element}
        for name in (*self.model.elements, *element_names()[1:]):
            item = QListWidgetItem(name, self.elements)
            item.setCheckState(_Check.Checked if name.lower() in ticked else _Check.Unchecked)
        for key, words in _SWEEPS.items():
            self.sweep.addItem(words, key)
        self.subject.addItem("The worst load case", None)
        for name in (*self.model.cases, *self.model.combinations):
            self.subject.addItem(name, name)
        for measure in MEASURES:
            self.measure.addItem(measure.capitalize(), measure)
        self.measure.setCurrentIndex(MEASURES.index("moments"))

    def _arrange(self) -> None:
        side, grid = QWidget(), QGridLayout(self)
        column = QVBoxLayout(side)
        column.setContentsMargins(0, 0, 0, 0)
        for label, field in (
            (plain_label("Elements"), self.elements),
            (plain_label("Vary"), self.sweep),
            (self._axis, self.steps),
            (plain_label("Result"), self.subject),
            (plain_label("Plot the error of"), self.measure),
        ):
            column.addWidget(label)
            column.addWidget(field)
        column.addWidget(self.start)
        side.setFixedWidth(self.fontMetrics().horizontalAdvance("n") * 28)
        self.notes.setFixedHeight(self.fontMetrics().height() * 5)
        self.notes.hide()
        grid.addWidget(side, 0, 0, 2, 1)
        grid.addWidget(self.chart, 0, 1, 1, 2)
        grid.addWidget(self.notes, 1, 1, 1, 2)
        grid.addWidget(self.news, 2, 0, 1, 2)
        grid.addWidget(self.chart.buttons, 2, 2)
        grid.setColumnStretch(1, 1)
        grid.setRowStretch(0, 1)

    def _offer_steps(self) -> None:
        sweep = SWEEPS[self.sweep.currentData()]
        self._axis.setText(sweep.axis.capitalize())
        self.steps.setText(" ".join(f"{step:g}" for step in sweep.steps))

    def _start_or_stop(self) -> None:
        if self.worker.busy:
            self.worker.stop()
            return self._say("Stopped.")
        items = map(self.elements.item, range(self.elements.count()))
        names = [item.text() for item in items if item.checkState() == _Check.Checked]
        text = self.steps.text().replace(";", " ")
        text = text.replace(",", " ") if self.sweep.currentData() == "mesh" else text  # no count has a decimal comma
        steps = [as_value(word.rstrip(",")) for word in text.split()]
        if not names:
            return self._say("Tick at least one element.", "wrong")
        if not all(isinstance(step, int | float) for step in steps):
            return self._say(f"{self._axis.text()}: give numbers with spaces between.", "wrong")
        options = {"sweep": self.sweep.currentData(), "steps": steps, "result": self.subject.currentData()}
        self.comparison, self._due = Comparison(options["sweep"]), len(names) * len(set(steps))
        self.worker.run("compare", jobs.compare, self.model, names, options)
        self._display()
        return self._say("Solving the reference…")

    def _progressed(self, _: Any, comparison: Comparison) -> None:
        self.comparison = comparison
        self._say(f"{len(comparison.trials)} of {self._due} solved…")
        if len(comparison.trials) % max(self._due // 4, 1) == 0:  # a plot takes longer than a small solve
            self._display()

    def _finished(self, _: Any, comparison: Comparison) -> None:
        self.comparison = comparison
        self._display()
        self._say(_MEANING, "faint")

    def _failed(self, _: Any, error: Exception) -> None:
        text = error.problems[0].message if isinstance(error, pw.ModelError) else reason(error)
        self._say(f"{text[:1].upper()}{text[1:]}.", "wrong")

    def _display(self) -> None:
        found = self.comparison
        if found.trials:
            self.chart.display(partial(found.plot, self.measure.currentData()), Table(*found.table()))
        else:
            self.chart.display()
        self.notes.setPlainText("\n".join(found.notes()))
        self.notes.setVisible(bool(found.notes()))

    def _say(self, text: str, colour: str = "text") -> None:
        self.start.setText("St&op" if self.worker.busy else "C&ompare")
        self.news.setText(text)
        paint(self.news, colour)

    def done(self, result: int) -> None:
        self.worker.close()
        super().done(result)
