"""The main window: the frame with its menus and its tool bar."""

from __future__ import annotations

from pathlib import Path

from PySide6.QtCore import QSettings

from platewright_app.commands import Commands
from platewright_app.frame import Frame
from platewright_app.solving.live import Live


class Window(Frame):
    def __init__(self, live: Live, settings: QSettings, folder: Path) -> None:
        super().__init__(live, settings, folder)
        self.commands = Commands(self)
        self.addToolBar(self.commands.toolbar)
        open_menu = self.commands.context.open_at
        self.pointer.menu_asked.connect(open_menu)
        self.tree.customContextMenuRequested.connect(lambda at: open_menu(self.tree.mapToGlobal(at)))
        self._restore()

    def set_theme(self, dark: bool) -> None:
        super().set_theme(dark)
        self.commands.colour_icons()
