"""A command runs in a second process, so that there is someone left to say why if it crashes or is killed."""

from __future__ import annotations

import gc
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from importlib.util import LazyLoader, find_spec, module_from_spec
from typing import NoReturn

MESHER_SECONDS = 60
"""gmsh only joins points that it is given, which takes it a few seconds at the limit of unknowns."""

_NO_MEMORY = "There is not enough memory for this model; ask for less accuracy, or close other programs."
_WATCHER = "PLATEWRIGHT_WATCHER"
_MESHING_CURE = "let lines that all but touch meet exactly, or part them"
_FAILURE, _INTERRUPTED = 1, 130
_WINDOWS_FAULTS = 0xC0000000


def run_watched(words: list[str], run: Callable[[list[str]], None]) -> NoReturn:
    if os.environ.pop(_WATCHER, None):
        _work(words, run)
    command = [sys.executable, "-P", "-m", "platewright", *words]
    paths = os.pathsep.join(sys.path)  # the same Platewright, however this one was found
    with subprocess.Popen(command, env=os.environ | {_WATCHER: "1", "PYTHONPATH": paths}, close_fds=False) as worker:
        try:
            status = worker.wait()
        except KeyboardInterrupt:  # Popen has given it a moment to tidy up
            worker.kill()
            sys.exit(_INTERRUPTED)
    if 0 <= status < _WINDOWS_FAULTS:
        sys.exit(status)
    if status != -getattr(signal, "SIGPIPE", 13):  # as when `head` has read enough
        print(_cause(status), file=sys.stderr)
    sys.exit(_FAILURE)


def _cause(status: int) -> str:
    if status == -getattr(signal, "SIGKILL", 9):
        return f"The system ended the computation, as it does when memory runs out. {_NO_MEMORY}"
    if -status in (signal.SIGINT, signal.SIGTERM):
        return "The computation was stopped from outside, and gave no results."
    code = signal.strsignal(-status) if status < 0 else f"code {status:#x}"
    return (
        f"The computation stopped ({code}), and gave no results. Such a crash comes from the mesher, gmsh, or from "
        f"a lack of memory; {_MESHING_CURE}, or ask for less accuracy."
    )


def _work(words: list[str], run: Callable[[list[str]], None]) -> NoReturn:
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")  # looking for them reads every installed package
    gc.set_threshold(100_000)  # imports make many objects, and no garbage
    threading.Thread(target=_watch, args=(os.getppid(), threading.get_ident()), daemon=True).start()
    try:
        _spare_numpy_tools()
        run(words)
    except Exception as error:
        print(_explained(error), file=sys.stderr)
        sys.exit(_FAILURE)
    finally:
        gc.freeze()  # nothing is worth collecting on the way out
    sys.exit()


def _spare_numpy_tools() -> None:
    """SciPy's import touches every name in NumPy, which would load two large tools that nothing here uses."""
    import numpy

    for name in {"f2py", "testing"} - vars(numpy).keys():
        if (spec := find_spec(f"numpy.{name}")) and spec.loader:
            spec.loader = LazyLoader(spec.loader)
            vars(numpy)[name] = sys.modules[spec.name] = module_from_spec(spec)
            spec.loader.exec_module(sys.modules[spec.name])


def _watch(parent: int, thread: int) -> None:
    """Ends this process when the first is gone, or when one call of gmsh does not return."""
    call, seconds = None, 0
    while os.getppid() == parent:
        time.sleep(1)
        frame = sys._current_frames().get(thread)
        now = frame if frame and frame.f_globals.get("__name__") == "gmsh" else None
        call, seconds, frame = now, seconds + 1 if now and now is call else 0, None
        if seconds >= MESHER_SECONDS:
            print(f"The mesher, gmsh, gave no answer in {seconds} s; {_MESHING_CURE}.", file=sys.stderr, flush=True)
            break
    os._exit(_FAILURE)


def _explained(error: Exception) -> str:
    if isinstance(error, MemoryError) or "failed to map segment" in str(error) or "bad_alloc" in str(error):
        return _NO_MEMORY
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename or 'The output'}: cannot be written or read ({error.strerror})"
    import traceback
    from tempfile import NamedTemporaryFile

    message = f"Platewright met a fault of its own ({type(error).__name__}: {error})."
    try:
        with NamedTemporaryFile("w", encoding="utf-8", prefix="platewright-", suffix=".log", delete=False) as log:
            traceback.print_exception(error, file=log)
    except OSError:
        return message
    return f"{message} To report it, send the model and {log.name}"
