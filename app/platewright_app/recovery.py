"""A copy of unsaved work, kept outside the model's folder for as long as it is unsaved."""

from __future__ import annotations

import json
import os
import uuid
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import Any

from PySide6.QtCore import QLockFile, QObject, Signal
from PySide6.QtWidgets import QMessageBox

import platewright as pw
from platewright_app.editing.sketch import Sketch
from platewright_app.file_watch import fingerprint
from platewright_app.filing import Filing
from platewright_app.labels import choice


def _lock(copy: Path) -> QLockFile | None:
    """A window holds the lock of its copy. One that can be taken belonged to a program that has died."""
    lock = QLockFile(str(copy.with_suffix(".lock")))
    lock.setStaleLockTime(0)
    return lock if lock.tryLock(0) else None


class Recovery(QObject):
    """The copy is the document's plain data, so it need not be a valid model."""

    told = Signal(str)

    def __init__(self, filing: Filing, folder: Path) -> None:
        super().__init__(filing)
        self.filing, self.document, self.folder = filing, filing.document, folder
        self.copy = folder / f"{uuid.uuid4().hex}.json"
        self._lock: QLockFile | None = None
        self._thread = ThreadPoolExecutor(1)  # a disk may be slow
        self._writing: Future[bool] = Future()
        for signal in (self.document.history.indexChanged, self.document.history.cleanChanged, filing.saved):
            signal.connect(self._keep)

    def _keep(self) -> None:
        document = self.document
        work = {"data": document.settled, "path": document.path, "fingerprint": self.filing.watch.fingerprint}
        self._writing.cancel()
        self._writing = self._thread.submit(self._write, None if document.history.isClean() else work)

    def _write(self, work: dict[str, Any] | None) -> bool:
        draft = self.copy.with_suffix(".part")
        try:
            if work is None:
                self.copy.unlink(missing_ok=True)
                return True
            self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            self._lock = self._lock or _lock(self.copy)
            with draft.open("w", encoding="utf-8") as file:
                file.write(json.dumps(work, default=str))
                file.flush()
                os.fsync(file.fileno())
            draft.replace(self.copy)
        except OSError as error:
            with suppress(OSError):
                draft.unlink()
            if work:
                self.told.emit(f"Save often: no copy can be kept for recovery ({error.strerror})")
            return False
        return True

    def close(self) -> None:
        """The user has saved the work, or given it up."""
        self._thread.shutdown()
        self._write(None)
        if self._lock:
            self._lock.unlock()

    def offer(self) -> bool:
        """Ask about each copy that a dead window has left, the newest first, until one is taken."""
        for copy, lock in (orphans := self._orphans()):
            if self._offer(copy, len(orphans) - 1):
                return True
            lock.unlock()
        return False

    def offer_again(self) -> None:
        if self._orphans():
            self.offer()
        else:
            self.told.emit("There is no unsaved work to recover")

    def _orphans(self) -> list[tuple[Path, QLockFile]]:
        found = [(copy, lock) for copy in self.folder.glob("*.json") if copy != self.copy and (lock := _lock(copy))]
        return sorted(found, key=lambda orphan: -orphan[0].stat().st_mtime)

    def _offer(self, copy: Path, others: int) -> bool:
        try:
            work = json.loads(copy.read_text(encoding="utf-8"))
            data, path, known = work["data"], work["path"] and Path(work["path"]), work["fingerprint"]
            Sketch(data)
        except (OSError, ValueError, LookupError, TypeError, AttributeError):
            with suppress(OSError):
                copy.replace(copy.with_suffix(".damaged"))
            return False
        name, when = path or data.get("title") or "a new plate", datetime.fromtimestamp(copy.stat().st_mtime)
        detail = f"Platewright was ended before it was saved. The last edit was on {when:%Y-%m-%d at %H:%M}."
        detail += "\nThere is other unsaved work too; File > Recover unsaved work brings it back." if others else ""
        role = QMessageBox.ButtonRole
        replies = {"Recover": role.AcceptRole, "Discard": role.DestructiveRole, "Later": role.RejectRole}
        reply = choice(self.filing.window, f"Recover the work on {name}?", detail, replies)
        if reply == "Discard":
            copy.unlink()
        if reply != "Recover" or not self.filing.may_leave():
            return False
        saved = None
        if path and fingerprint(path) == known:  # it lends its comments, and Undo leads back to it
            with suppress(pw.ModelError):
                saved = pw.load(path)
        self.document.open(saved or data, path)
        self.filing.watch.begin(known, edited=True)
        self.document.edit("Recover", lambda old: old.update(data))
        self.document.history.resetClean()
        self._keep()
        if self._writing.result():
            copy.unlink()
        return True
