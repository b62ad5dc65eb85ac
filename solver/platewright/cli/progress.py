"""One line on a terminal that says what the solver is doing. A pipe or a file gets none."""

from __future__ import annotations

import logging
import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager


class _StatusLine(logging.Handler):
    def __init__(self) -> None:
        super().__init__()
        self._started, self._shown = time.perf_counter(), ""

    def emit(self, record: logging.LogRecord) -> None:
        self.show(f"{time.perf_counter() - self._started:4.0f} s  {record.getMessage()}")

    def show(self, text: str) -> None:
        """Blanks wipe the last text, since not every Windows console knows the code that clears a line."""
        text = text[: shutil.get_terminal_size().columns - 1]
        print(f"\r{' ' * len(self._shown)}\r{text}", end="", file=sys.stderr, flush=True)
        self._shown = text


@contextmanager
def shown_progress() -> Iterator[None]:
    if not sys.stderr.isatty():
        yield
        return
    log, line = logging.getLogger("platewright"), _StatusLine()
    level = log.level
    log.addHandler(line)
    log.setLevel(logging.INFO)
    try:
        yield
    finally:
        log.removeHandler(line)
        log.setLevel(level)
        line.show("")
