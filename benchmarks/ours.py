"""Platewright's part. Each function solves and reads one plate, and returns its error, or else its accuracy."""

from __future__ import annotations

import subprocess
import sys
import tempfile
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import problems

import platewright as pw


@cache
def _reference(name: str, accuracy: float) -> tuple[pw.Model, list[dict[str, Any]]]:
    model = pw.load(problems.REFERENCE / f"{name}.toml")
    analysis = model.analysis.model_copy(update={"accuracy": accuracy})
    return model.model_copy(update={"analysis": analysis}), problems.expected(name)


def reference(name: str, accuracy: float) -> float:
    model, entries = _reference(name, accuracy)
    solution = pw.solve(model)
    return problems.probe_error(entries, lambda result, probe, field: solution[result].probes[probe][field])


def _unit_plate(name: str, analysis: dict[str, Any], **more: Any) -> float:
    solution = pw.solve(pw.Model(**problems.unit_plate(name), analysis={"theory": "thin"} | analysis, **more))
    middle = problems.unit_nodes(name, 2)[1, 1]
    return abs(solution["default"].at(middle.real, middle.imag).w / problems.UNIT_PLATES[name][2] - 1)


def unit_plate(name: str, accuracy: float) -> float:
    return _unit_plate(name, {"accuracy": accuracy})


def dkmq(name: str, count: int) -> float:
    return _unit_plate(name, {"element": "dkmq"}, mesh={"divisions": [count, count]})


def building(name: str) -> tuple[int, float | None]:
    """The unknowns, and the accuracy. `name` is that of a file, or of a function of `problems`."""
    file = problems.BUILDINGS / f"{name}.toml"
    solution = pw.solve(pw.load(file) if file.exists() else pw.Model(**getattr(problems, name)()))
    return solution.unknowns, solution.accuracy


def apartment(accuracy: float) -> pw.Solution:
    return pw.solve(pw.load(problems.BUILDINGS / "apartment.toml").edited(("analysis", "accuracy"), accuracy))


def read(solution: pw.Solution, points: np.ndarray) -> np.ndarray:
    """(dead and live, points, 4) w, Mx, My and Mxy."""
    cases = [solution[case].at(*points.T) for case in ("dead", "live")]
    return np.array([[values[name] for name in ("w", "Mx", "My", "Mxy")] for values in cases]).mT


def outside_zones(solution: pw.Solution) -> np.ndarray:
    """The middles of the surface's triangles, which crowd where the moments are steep."""
    points = solution.surface.points[solution.surface.triangles].mean(axis=1)
    singular = [point.at for point in solution["ULS"].singular_points if "Mx" in point.fields]
    return points[np.linalg.norm(points[:, None] - singular, axis=2).min(axis=1) > solution.zone_radius]


def patterned(cases: bool) -> float | None:
    """As far as the extremes of w, the moments and the shears: of the one case, or of the envelope."""
    solution = pw.solve(pw.Model(**problems.patterned(cases)))
    for shown in (solution.envelopes or solution).values():
        for name in ("w", "Mx", "My", "Mxy", "Qx", "Qy"):
            shown.extremes[name]
    return solution.accuracy


def command(*words: str) -> None:
    """From a cold start, in the folder of the reference models."""
    with tempfile.TemporaryDirectory() as folder:
        words = tuple(str(Path(folder, word)) if word.endswith(".pdf") else word for word in words)
        call = [sys.executable, "-m", "platewright", *words]
        subprocess.run(call, cwd=problems.REFERENCE, capture_output=True, check=True)
