"""How quick the window feels, on a small flat slab and on an office floor. It needs a display.

    python benchmarks/window.py

A picture counts once it has been painted. Each row is the median of its trials, and the stall the longest of all.
"""

from __future__ import annotations

import json
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from itertools import product
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
FLOORS = HERE.parent / "tests" / "reference" / "flat-slab.toml", HERE / "buildings" / "office.toml"


def rows(launches: int = 2) -> list[tuple[Any, ...]]:
    """What was measured, and the seconds on each floor. Each launch is a new process."""
    trials: dict[str, list[list[float]]] = {}
    for (k, floor), _ in product(enumerate(FLOORS), range(launches)):
        with tempfile.TemporaryDirectory() as folder:
            command = [sys.executable, __file__, str(floor), folder, repr(time.time())]
            for what, seconds in json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout):
                trials.setdefault(what, [[] for _ in FLOORS])[k].append(seconds)
    return [(what, *map(max if "stall" in what else statistics.median, times)) for what, times in trials.items()]


class _Stopwatch:
    """Runs the window's events, and notes what is painted and how long they are kept waiting."""

    def __init__(self, window: Any) -> None:
        from PySide6.QtCore import QEventLoop, QObject, Qt, QTimer

        self.window, self.loop = window, QEventLoop()
        self.painted: Any = None
        self.drawings: list[float] = []
        self.stall, self._beat, self._condition = 0.0, time.perf_counter(), bool
        self._timer = QTimer(interval=2, timerType=Qt.TimerType.PreciseTimer, timeout=self._tick)
        self._filter = type("Filter", (QObject,), {"eventFilter": lambda _, *seen: self._paint(*seen)})()
        window.installEventFilter(self._filter)

    def _paint(self, window: Any, event: Any) -> bool:
        if event.type() != event.Type.UpdateRequest:
            return False
        began = time.perf_counter()
        window.event(event)
        self._beat += (spent := time.perf_counter() - began)
        if window.view.scene and window.viewing.current is not self.painted:
            self.painted = window.viewing.current
            self.drawings.append(spent)
        return True

    def _tick(self) -> None:
        self.stall, self._beat = max(self.stall, time.perf_counter() - self._beat), time.perf_counter()
        if self._condition():
            self.loop.quit()

    def until(self, condition: Callable[[], Any]) -> None:
        self._condition = condition
        self._timer.start()
        self.loop.exec()

    def rest(self) -> None:
        self.until(lambda: self.window.viewing.settled and not self.window.live.worker.busy)

    def time(self, act: Callable[[], Any]) -> tuple[float, float]:
        """From an action to its first picture and to its final one."""
        self.rest()
        old, began = self.painted, time.perf_counter()
        act()
        self.until(lambda: self.painted not in (old, None))
        first = time.perf_counter() - began
        self.until(lambda: self.painted and self.painted.answer.final)
        return first, time.perf_counter() - began


def _measure(floor: Path, folder: Path, launched: float) -> list[tuple[str, float]]:
    from PySide6.QtCore import QSettings
    from PySide6.QtWidgets import QApplication

    import platewright as pw
    import platewright.cli
    from platewright_app.main import start

    QApplication([])
    window = start(floor, QSettings(str(folder / "settings.ini"), QSettings.Format.IniFormat), folder)
    watch = _Stopwatch(window)
    watch.until(window.windowHandle().isExposed)
    found = [("launch to a window", time.time() - launched)]
    watch.until(lambda: watch.painted)
    found.append(("launch to the first colours", time.time() - launched))

    from platewright_app.editing.parts import put
    from platewright_app.solving.reading import Subject

    def edit(*place: Any, value: Any) -> tuple[float, float]:
        return watch.time(lambda: window.document.edit("Change", lambda data: put(data, place, value)))

    def choose(**choice: Any) -> float:
        return watch.time(lambda: window.viewing.choose(**choice))[1]

    choose(field="Mx")
    watch.rest()
    watch.stall, watch.drawings = 0.0, []
    model = pw.load(floor)
    column = max(k for k, part in enumerate(model.supports) if part.kind == "column" and part.shape.kind == "rectangle")
    load = max(k for k, part in enumerate(model.loads) if part.kind == "pressure")
    (x, y), cases = model.supports[column].shape.corner, (*model.cases[:2], *model.combinations)
    for k, (field, case) in enumerate(zip(("My", "Qx", "Mx"), cases, strict=False), start=1):
        first, final = edit("supports", column, "shape", "corner", value=[x - 0.1 * k, y - 0.07 * k])
        found += [("moving a column: first picture", first), ("moving a column: final picture", final)]
        found.append(("changing a load's value", edit("loads", load, "value", value=3 + 0.5 * k)[1]))
        found.append(("changing the field", choose(field=field)))
        found.append(("changing the combination", choose(subject=Subject("result", case))))
    found.append(("longest stall while solving, drawing aside", watch.stall))
    found.append(("of each picture, drawing", statistics.median(watch.drawings)))
    window.document.history.setClean()
    window.close()
    return found


if __name__ == "__main__":
    if len(sys.argv) > 1:
        print(json.dumps(_measure(Path(sys.argv[1]), Path(sys.argv[2]), float(sys.argv[3]))))
    else:
        for what, *seconds in rows():
            print(f"{what:<44}", *(f"{time:7.3f} s" for time in seconds))
