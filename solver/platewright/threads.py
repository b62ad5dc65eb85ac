"""The machine's other cores, for work that NumPy does without holding Python's lock."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")
MOST = 4
"""More threads only wait for the lock, and for the memory."""


def in_parallel(work: Callable[[Item], Outcome], items: Sequence[Item], least: int = 2) -> list[Outcome]:
    """The outcomes in order. Fewer than `least` items are not worth starting threads for."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if cores == 1 or len(items) < least:
        return [work(item) for item in items]
    with ThreadPoolExecutor(min(cores, MOST)) as pool:
        return list(pool.map(work, items))
