"""The apartment floor held to the whole promise: w and the moments within 1 % everywhere outside the zones."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from problems import BUILDINGS

SETTINGS = 3, 0.5, 4, 0.25, 1
"""NGSolve's: the cheapest of those tried that keep the promise, which they do at order 4."""


def ngsolve(orders: tuple[int, ...]) -> None:
    _theirs(orders)


def ngsolve_off(orders: tuple[int, ...]) -> float:
    return _off(_theirs(orders))


def ours_off() -> float:
    return _off(partial(_read, _ours(0.01)))


def _theirs(orders: tuple[int, ...]) -> Any:
    from peers.ngsolve_apartment import solved

    return solved(orders, *SETTINGS)


def _ours(accuracy: float) -> Any:
    import platewright as pw

    return pw.solve(pw.load(BUILDINGS / "apartment.toml").edited(("analysis", "accuracy"), accuracy))


def _read(solution: Any, points: np.ndarray) -> np.ndarray:
    """(dead and live, points, 4) w, Mx, My and Mxy."""
    cases = [solution[case].at(*points.T) for case in ("dead", "live")]
    return np.array([[values[name] for name in ("w", "Mx", "My", "Mxy")] for values in cases]).mT


def _off(read: Callable[[np.ndarray], np.ndarray]) -> float:
    """The worst error as a share of the largest value, at points that crowd where the moments are steep."""
    finest = _ours(0.0005)
    points = finest.surface.points[finest.surface.triangles].mean(axis=1)
    singular = [point.at for point in finest["ULS"].singular_points if "Mx" in point.fields]
    points = points[np.linalg.norm(points[:, None] - singular, axis=2).min(axis=1) > finest.zone_radius]
    truth = _read(finest, points)
    errors, kinds = np.abs(read(points) - truth), (slice(1), slice(1, 4))
    return max((errors[..., k] / np.abs(truth[..., k]).max(axis=(1, 2), keepdims=True)).max() for k in kinds)
