"""A matplotlib figure in the window's colours, over its table."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from matplotlib import rc_context
from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg
from matplotlib.figure import Figure
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialogButtonBox, QSplitter

from platewright_app.labels import message
from platewright_app.panels.sheet import Sheet
from platewright_app.solving.tables import Table
from platewright_app.solving.worker import reason
from platewright_app.theme import ink

if TYPE_CHECKING:
    from platewright_app.window import Window


class Chart(QSplitter):
    def __init__(self, window: Window) -> None:
        super().__init__(Qt.Orientation.Vertical)
        self._host = window
        self._draw: Callable[..., Any] | None = None
        self.canvas, self.sheet = FigureCanvasQTAgg(Figure(layout="constrained")), Sheet()
        self.canvas.setMinimumSize(480, 220)
        self.addWidget(self.canvas)
        self.addWidget(self.sheet)
        self.setChildrenCollapsible(False)
        self.setSizes([600, 400])
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        self.copy_button = self.buttons.addButton("Copy &table", QDialogButtonBox.ButtonRole.ActionRole)
        self.save_button = self.buttons.addButton("&Save plot…", QDialogButtonBox.ButtonRole.ActionRole)
        self.copy_button.clicked.connect(self.sheet.copy)
        self.save_button.clicked.connect(self._save)
        self.display()

    def display(self, draw: Callable[..., Any] | None = None, table: Table | None = None) -> None:
        """`draw` takes a `figure`. With none, the chart is empty."""
        self._draw, colours, figure = draw, ink(), self.canvas.figure
        lines = ("text.color", "axes.labelcolor", "axes.edgecolor", "xtick.color", "ytick.color")
        style: Any = dict.fromkeys(lines, colours.text) | {"axes.facecolor": colours.paper, "font.size": 9}
        figure.clear()
        figure.set_facecolor(colours.paper)
        if draw:
            with rc_context(style):
                draw(figure=figure)
        self.canvas.draw_idle()
        self.sheet.display(table or Table())
        for button in (self.copy_button, self.save_button):
            button.setEnabled(draw is not None)

    def _save(self) -> None:
        """On white, whatever the theme."""
        draw, kinds = self._draw, ("Picture (*.png)", "Drawing (*.svg)", "PDF (*.pdf)")
        if draw and (path := self._host.filing.ask_to_save("Save the plot", *kinds)):
            try:
                draw(figure=None).savefig(path, dpi=150)
            except (OSError, ValueError) as error:
                message(self, f"{path.name} could not be written.", f"{reason(error)}.")
