"""The same model on another mesh, thinner, or turned together with its mesh."""

from __future__ import annotations

from typing import Any

import numpy as np

from platewright.analysis.fixed import fixed_mesh
from platewright.elements import ELEMENTS
from platewright.geometry import pairs
from platewright.mesh import Geometry, Plan
from platewright.model import Model, ModelError
from platewright.model.errors import refusal
from platewright.model.shapes import Rectangle, Skew, loop

_VECTORS = ("at", "center", "origin", "gradient", "thickness_gradient", "moment")


def meshed(model: Model, across: int) -> Model:
    """With so many cells across its width: a mapped mesh if that follows the model, and else a free one."""
    geometry, shape = Geometry(model), model.plate.shape
    if isinstance(shape, Rectangle | Skew) and not model.openings:
        mapped = model.replace(mesh={"divisions": [round(across * side / min(shape.size)) for side in shape.size]})
        if not any(support.footprint for support in model.supports) and _has_mesh(mapped):
            return mapped
    return model.replace(mesh={"size": max(geometry.width, geometry.size / 10) / across})


def _has_mesh(model: Model) -> bool:
    try:
        fixed_mesh(Plan(Geometry(model)), ELEMENTS["dkmq"])
    except ModelError:
        return False
    return True


def thinned(model: Model, slenderness: float) -> Model:
    """So many times as wide as it is thick. Its bending stiffness stays, and so the part that springs play."""
    data, factor = model.data(), Geometry(model).width / slenderness / model.plate.thickness
    data["plate"].setdefault("stiffness_factor", 1.0)
    for part in (data["plate"], *data.get("regions", ())):
        for key, scale in (("thickness", factor), ("thickness_gradient", factor), ("stiffness_factor", factor**-3)):
            if part.get(key):
                part[key] = (np.array(part[key]) * scale).tolist()
    return Model(**data)


def turned(model: Model, degrees: float, element: str) -> Model:
    """Anticlockwise about the origin, with the very mesh that it has for that element."""
    turn, geometry, data = np.exp(1j * np.radians(degrees)), Geometry(model), model.data()
    mesh = fixed_mesh(Plan(geometry), ELEMENTS.get(element, ELEMENTS["dkmq"]))
    loops = ["outline", *model.names("openings")]

    def point(at: Any) -> list[float]:
        return [*pairs(turn * complex(*at[:2])).tolist(), *at[2:]]

    def part(old: dict[str, Any]) -> dict[str, Any]:
        new = old | {key: point(old[key]) for key in _VECTORS if isinstance(old.get(key), list | tuple)}
        if old.get("kind") == "circle":  # its edge starts due east of its centre, which only `between` can tell
            return new
        if old.get("kind") in ("rectangle", "skew"):
            corners = loop({"rectangle": Rectangle, "skew": Skew}[old["kind"]](**old)).start
            return {"kind": "polygon", "points": pairs(turn * corners).tolist()}
        if "points" in old:
            new["points"] = [point(at) for at in old["points"]]
        if "edges" in old:
            new["edges"] = [f"{loops[ring]}.{k + 1}" for ring, k in model.edges_named(tuple(old["edges"]))]
        return new | ({"shape": part(old["shape"])} if "shape" in old else {})

    for k, support in enumerate(model.supports):
        if support.footprint and len(set(dict(support)["rotational_stiffness"] or ())) > 1:
            raise refusal(("supports", k), "its two rotational stiffnesses are tied to x and y, so it cannot be turned")
        if getattr(support, "between", None) and _on_circle(model, getattr(support, "edges", ())):
            raise refusal(("supports", k), "a part of a circle is measured from x, so it cannot be turned")
    for material in data["materials"].values():
        material |= {"angle": material.get("angle", 0) + degrees} if "Ex" in material else {}
    lists = {key: [part(old) for old in data.get(key, ())] for key in ("openings", "regions", "supports", "loads")}
    cells = {"nodes": pairs(turn * (mesh.nodes + geometry.origin)).tolist(), "cells": (mesh.cells + 1).tolist()}
    return Model(**data | lists | {"plate": part(data["plate"]), "mesh": cells, "edges": {}})


def _on_circle(model: Model, edges: tuple[int | str, ...]) -> bool:
    shapes = [model.plate.shape, *(opening.shape for opening in model.openings)]
    return any(shapes[ring].kind == "circle" for ring, _ in model.edges_named(edges))
