"""The plates and meshes that the papers share. Unless a paper says otherwise, D = 1, ν = 0.3 and the load is one."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from platewright.analysis.fixed import solve_once
from platewright.elements import Element
from platewright.geometry import Array, pairs
from platewright.lab import problems
from platewright.mesh import Geometry
from platewright.model import Model
from platewright.results.result import Result

Table = dict[str, Any]
NU = 0.3
UNIFORM = {"kind": "pressure", "value": 1}
QUARTER_TURN = np.tan(np.pi / 8)
"""The bulge of a quarter circle."""


@dataclass(frozen=True)
class Entry:
    """One figure of a table, beside what an `independent` program made of the same problem."""

    table: str
    element: str
    problem: str
    mesh: str
    quantity: str
    published: str
    independent: str
    remark: str


def figure(text: str, before: str = "") -> float:
    """The first number after some words."""
    return float(re.findall(re.escape(before) + r"(-?\d[\d.]*(?:e[-+]?\d+)?)", text)[0])


def fix(problem: str) -> str:
    return "clamped" if "clamped" in problem else "simple-soft" if "soft" in problem else "simple"


def plate(shape: Table, thickness: float, fixes: dict[str, Sequence[int | str]], load: Table, **more: Any) -> Table:
    """The keys of a model, with the edges that each kind of support holds."""
    return {
        "materials": {"plate": {"E": 12 * (1 - NU**2) / thickness**3, "nu": NU}},
        "plate": {"shape": shape, "thickness": thickness, "material": "plate"},
        "supports": [{"kind": "edge", "edges": edges, "fix": kind} for kind, edges in fixes.items()],
        "loads": [load],
    } | more


def _load(problem: str, centre: tuple[float, float]) -> Table:
    return {"kind": "point", "at": centre, "force": 0.25} if "point" in problem else UNIFORM


def quarter_rectangle(a: float, b: float, thickness: float, problem: str, **more: Any) -> Table:
    """The quarter a × b. The centre of the whole plate is at (a, b)."""
    fixes = {fix(problem): ["left", "bottom"], "symmetry": ["right", "top"]}
    return plate({"kind": "rectangle", "size": (a, b)}, thickness, dict(fixes), _load(problem, (a, b)), **more)


def quarter_circle(thickness: float, problem: str, divisions: int, triangles: bool = False) -> Table:
    """Of radius one about the origin, in three blocks of divisions × divisions cells."""
    shape = {"kind": "polygon", "points": [(0, 0), (1, 0, QUARTER_TURN), (0, 1)]}
    mesh = given(problems.quarter_circle(divisions), True if triangles else None)
    return plate(shape, thickness, {fix(problem): [2], "symmetry": [1, 3]}, _load(problem, (0, 0)), mesh=mesh)


def block(corners: Sequence[complex], divisions: int) -> Array:
    """(divisions + 1, divisions + 1) nodes spread bilinearly over a quadrilateral."""
    (a, b, c, d), s = corners, np.linspace(0, 1, divisions + 1)
    return np.outer(1 - s, a + (d - a) * s) + np.outer(s, b + (c - b) * s)


def given(blocks: Sequence[Array], rising: Array | bool | None = None) -> Table:
    """The mesh of blocks of nodes. Cells are cut from their first node where `rising`, and the other way elsewhere."""
    cells = []
    for z in blocks:
        quads = np.stack([z[:-1, :-1], z[1:, :-1], z[1:, 1:], z[:-1, 1:]], axis=-1)
        if rising is not None:
            quads = np.where(np.array(rising)[..., None], quads, np.roll(quads, -1, axis=-1))[..., [0, 1, 2, 2, 3, 0]]
        cells.append(quads.reshape(-1, 4 if rising is None else 3))
    corners = np.concatenate(cells)
    _, first, numbers = np.unique(corners.round(9), return_index=True, return_inverse=True)
    return {"nodes": pairs(corners.flat[first]).tolist(), "cells": (numbers.reshape(corners.shape) + 1).tolist()}


def model_of(keys: Table, element: str, theory: str = "thick") -> Model:
    return Model(**keys, analysis={"element": element, "theory": theory, "smooth": False})


def solved(model: Model, kind: type[Element] | None = None) -> Result:
    (result,) = solve_once(Geometry(model), kind)[1].values()
    return result
