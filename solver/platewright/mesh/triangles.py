"""gmsh's part: coarse triangles that have every segment as an edge."""

from __future__ import annotations

import ctypes
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from platewright.geometry import Array, cross
from platewright.mesh.plan import Geometry
from platewright.model.errors import ModelError, refusal

_ONE_AT_A_TIME = threading.Lock()  # gmsh's state is global
_OPTIONS = {
    "General.Terminal": 0,
    "General.NumThreads": 1,
    "Mesh.Algorithm": 3,  # the constrained Delaunay triangulation of the given nodes, with none added
    "Mesh.MeshSizeFromPoints": 0,
}


class MeshingError(Exception):
    """No valid mesh was found; `at` is the place of the trouble, if it is known."""

    def __init__(self, at: complex | None = None) -> None:
        super().__init__(at)
        self.at = at

    def refusal(self, geometry: Geometry) -> ModelError:
        where = "" if self.at is None else f" near {geometry.describe(self.at)}"
        cure = "let lines that all but touch meet exactly, or part them"
        return refusal((), f"the plate could not be meshed{where}; {cure}")


@contextmanager
def signals_kept() -> Iterator[None]:
    """Starting gmsh resets the handlers of signals, after which a broken pipe would end the process without a word.

    Python's own `signal` could restore neither `faulthandler`'s handlers, nor any from another thread.
    """
    handler_of = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.c_int)(("PyOS_getsig", ctypes.pythonapi))
    restore = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.c_int, ctypes.c_void_p)(("PyOS_setsig", ctypes.pythonapi))
    handlers = {number: handler_of(number) for number in signal.valid_signals()}
    try:
        yield
    finally:
        for number, handler in handlers.items():
            if handler_of(number) != handler:
                restore(number, handler)


def triangulate(nodes: Array, segments: Array) -> tuple[Array, Array]:
    """Fill a box round the nodes with triangles. The given nodes keep their numbers."""
    import gmsh  # it is slow to load, and needs system libraries that a grid does not

    with _ONE_AT_A_TIME:
        if not gmsh.isInitialized():
            with signals_kept():
                gmsh.initialize(readConfigFiles=False, interruptible=False)
        for option, value in _OPTIONS.items():
            gmsh.option.setNumber(option, value)
        gmsh.model.add("platewright")
        try:
            nodes, triangles = _generate(gmsh.model, nodes, segments)
        except Exception as error:  # gmsh raises nothing more particular
            raise MeshingError from error
        finally:
            gmsh.model.remove()
    a, b, c = nodes[triangles].T
    return nodes, np.where(cross(b - a, c - a)[:, None] > 0, triangles, triangles[:, ::-1])


def _generate(model: Any, nodes: Array, segments: Array) -> tuple[Array, Array]:
    scale, count = float(np.abs(nodes).max()), len(nodes)
    x, y = np.abs(nodes.real).max() + scale, np.abs(nodes.imag).max() + scale
    for tag, z in enumerate(np.r_[nodes, -x - 1j * y, x - 1j * y, x + 1j * y, -x + 1j * y] / scale, start=1):
        model.geo.addPoint(z.real, z.imag, 0, tag=tag)
    lines = [model.geo.addLine(a + 1, b + 1) for a, b in segments.tolist()]
    box = [model.geo.addLine(count + 1 + k, count + 1 + (k + 1) % 4) for k in range(4)]
    surface = model.geo.addPlaneSurface([model.geo.addCurveLoop(box)])
    model.geo.synchronize()
    for line in lines:
        model.mesh.setTransfiniteCurve(line, 2)
    model.mesh.embed(1, lines, 2, surface)
    model.mesh.embed(0, (np.setdiff1d(np.arange(count), segments) + 1).tolist(), 2, surface)
    model.mesh.generate(2)

    tags, coordinates, _ = model.mesh.getNodes()
    given = np.array([model.mesh.getNodes(0, tag)[0][0] for tag in range(1, count + 1)])
    added = ~np.isin(tags, given)
    number = np.zeros(int(tags.max()) + 1, dtype=int)
    number[given], number[tags[added]] = np.arange(count), count + np.arange(added.sum())
    z = (coordinates[0::3] + 1j * coordinates[1::3]) * scale
    return np.r_[nodes, z[added]], number[model.mesh.getElementsByType(2)[1]].reshape(-1, 3)
