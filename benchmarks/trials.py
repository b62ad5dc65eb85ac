"""Timing one function, in a process of its own in which BLAS has one thread."""

from __future__ import annotations

import multiprocessing
import os
import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from typing import Any

PATIENCE = 3.0
"""Seconds. A function is run again, up to ten times, until that much has gone by."""


@dataclass(frozen=True)
class Trial:
    seconds: float  # the best of the runs, which for a quick function is a warm one
    megabytes: float  # the peak of the whole process, libraries included
    value: Any


@cache
def trial(function: str, *arguments: Any, cores: int = 1) -> Trial:
    """`function` is named with its module. Only Linux can keep it to so many `cores`."""
    os.environ.update(dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1"))
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(_timed, function, arguments, cores).result()


def once(function: str, *arguments: Any) -> Any:
    """Untimed, but in a process of its own too, since a later trial would inherit this one's peak of memory."""
    module, name = function.rsplit(".", 1)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(getattr(import_module(module), name), *arguments).result()


def _timed(function: str, arguments: tuple[Any, ...], cores: int) -> Trial:
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:cores])
    module, name = function.rsplit(".", 1)
    run, times = getattr(import_module(module), name), list[float]()
    while len(times) < 10 and (sum(times[1:]) < PATIENCE and sum(times) < 4 * PATIENCE):
        started = time.perf_counter()
        value = run(*arguments)
        times.append(time.perf_counter() - started)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return Trial(min(times), peak / (2**20 if sys.platform == "darwin" else 2**10), value)
