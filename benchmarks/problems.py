"""The plates that are timed, and the values that they are held to."""

from __future__ import annotations

import json
import tomllib
from collections.abc import Callable
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import shapely

REFERENCE = Path(__file__).resolve().parent.parent / "tests" / "reference"
BUILDINGS = Path(__file__).resolve().parent / "buildings"
E, NU, THICKNESS = 1e9 * 12 * (1 - 0.3**2), 0.3, 1e-3
"""Of the unit plates, so that D = 1. They are too thin for shear to matter."""
UNIT_PLATES = {"square": (90, True, 0.00126532), "morley": (30, False, 0.000407845)}
"""The angle, whether the edges are clamped, and the deflection of the middle under a unit pressure.

The square's is from its series solution, and the rhombus's from the reference model `morley`.
"""
BAY = 7.0


def expected(name: str) -> list[dict[str, Any]]:
    values = json.loads((REFERENCE / f"{name}.expect.json").read_text(encoding="utf-8"))["values"]
    return [entry for entry in values if "probe" in entry]


def probe_error(entries: list[dict[str, Any]], read: Callable[[str, str, str], float]) -> float:
    """The worst of all fields at all probes. `read` takes the names of a result, a probe and a field.

    The expected shears are themselves good to 0.1 % only, which is allowed for.
    """
    return max(
        abs(read(e["result"], e["probe"], e["field"]) - e["value"]) / e["scale"] - 1e-3 * e["field"].startswith("Q")
        for e in entries
    )


def unit_nodes(plate: str, count: int) -> np.ndarray:
    """(count + 1, count + 1) as x + iy."""
    line = np.linspace(0, 1, count + 1)
    return line[:, None] + np.exp(1j * np.radians(UNIT_PLATES[plate][0])) * line


def unit_plate(plate: str) -> dict[str, Any]:
    angle, clamped, _ = UNIT_PLATES[plate]
    return {
        "units": "N-m",
        "materials": {"unit": {"E": E, "nu": NU}},
        "plate": {
            "shape": {"kind": "skew", "size": [1, 1], "angle": angle},
            "thickness": THICKNESS,
            "material": "unit",
        },
        "supports": [{"kind": "edge", "edges": ["outline"], "fix": "clamped" if clamped else "simple"}],
        "loads": [{"kind": "pressure", "value": 1}],
    }


def _rectangle(x: float, y: float, width: float, height: float) -> dict[str, Any]:
    return {"kind": "rectangle", "corner": [x, y], "size": [width, height]}


def floor(across: int, along: int) -> dict[str, Any]:
    """A flat slab on walls and across × along columns, with four openings. No two bays are of one size."""
    x, y = (np.cumsum([0, *BAY * (1 + 0.08 * np.sin(np.arange(count + 1) + count))]) for count in (across, along))
    columns = [_rectangle(a - 0.25, b - 0.25, 0.5, 0.5) for a, b in product(x[1:-1], y[1:-1])]
    bays = [(0, 0), (across // 3, along), (2 * across // 3, along // 2), (across, along // 4)]
    return {
        "units": "kN-m",
        "materials": {"concrete": {"E": 33e6, "nu": 0.2, "density": 2.5}},
        "plate": {"shape": _rectangle(0, 0, x[-1], y[-1]), "thickness": 0.28, "material": "concrete"},
        "openings": [{"shape": _rectangle(x[i] + 2, y[j] + 2.5, 3, 2)} for i, j in bays],
        "supports": [{"kind": "edge", "edges": ["outline"], "fix": "simple"}]
        + [{"kind": "column", "shape": shape} for shape in columns],
        "loads": [{"kind": "self-weight"}, {"kind": "pressure", "value": 4}],
    }


def _moved(part: dict[str, Any], by: tuple[int, int]) -> dict[str, Any]:
    moved = {key: np.add(value, by).tolist() if key in ("points", "corner") else value for key, value in part.items()}
    moved.pop("name", None)
    return moved | {"shape": _moved(part["shape"], by)} if "shape" in part else moved


def block() -> dict[str, Any]:
    """Ten of the apartment's floors in two rows, joined into one slab by strips 1 m wide."""
    model = tomllib.loads((BUILDINGS / "apartment.toml").read_text(encoding="utf-8"))
    shifts = list(product(range(0, 125, 25), (0, 16)))
    slabs = [shapely.Polygon(_moved(model["plate"]["shape"], by)["points"]) for by in shifts]
    strips = [shapely.box(x - 1, y, x, y + 8) for x, y in shifts if x]
    strips += [shapely.box(x, y - 1, x + 12, y) for x, y in shifts if y]
    slab = shapely.union_all(slabs + strips).simplify(0)
    outline, *courts = ({"kind": "polygon", "points": ring.coords[:-1]} for ring in (slab.exterior, *slab.interiors))
    for group in ("openings", "regions", "supports", "loads"):
        placed = [part for part in model[group] if {"shape", "points"} & {*part}]
        everywhere = [part for part in model[group] if part not in placed]
        model[group] = everywhere + [_moved(part, by) for part, by in product(placed, shifts)]
    model["plate"]["shape"] = outline
    model["openings"] += [{"shape": court} for court in courts]
    return model


def office_on_beams() -> dict[str, Any]:
    """The office, with a downstand beam on every line of its grid."""
    model = tomllib.loads((BUILDINGS / "office.toml").read_text(encoding="utf-8"))
    xs, ys = (0.3, 7.75, 15.12, 22.56, 30.02, 37.45, 44.84, 52.28, 59.7), (0.3, 7.63, 15.02, 22.35, 29.68)
    lines = [[[x, ys[0]], [x, ys[-1]]] for x in xs] + [[[xs[0], y], [xs[-1], y]] for y in ys]
    section = {"kind": "rectangle", "width": 0.35, "depth": 0.65}
    return model | {"beams": [{"points": points, "section": section} for points in lines]}


def floor_on_beams() -> dict[str, Any]:
    return tomllib.loads((REFERENCE / "beams" / "floor-on-beams.toml").read_text(encoding="utf-8"))


def sheet() -> dict[str, Any]:
    """Of steel, clamped, and 10,000 times as wide as it is thick."""
    return {
        "units": "N-m",
        "materials": {"steel": {"E": 210e9, "nu": 0.3}},
        "plate": {"shape": _rectangle(0, 0, 10, 10), "thickness": 1e-3, "material": "steel"},
        "supports": [{"kind": "edge", "edges": ["outline"], "fix": "clamped"}],
        "loads": [{"kind": "pressure", "value": 1e-3}],
    }


def patterned(cases: bool) -> dict[str, Any]:
    """A floor with its weight, finishes and a live load on each of its 18 bays: in 20 cases, or all in one."""
    model = floor(5, 2)
    centres = np.array([np.add(column["shape"]["corner"], 0.25) for column in model["supports"][1:]])
    x, y = (np.unique([0, *centres[:, k], model["plate"]["shape"]["size"][k]]) for k in (0, 1))
    bays = [_rectangle(x[i], y[j], x[i + 1] - x[i], y[j + 1] - y[j]) for i, j in product(range(6), range(3))]
    model["loads"] += [{"kind": "pressure", "value": 3, "shape": shape} for shape in bays]
    if cases:
        names = ["weight", "finishes", *(f"bay {k + 1}" for k in range(len(bays)))]
        model["loads"] = [load | {"case": name} for load, name in zip(model["loads"], names, strict=True)]
        patterns = np.random.default_rng(0).random((100, len(bays))) < 0.5
        model["combinations"] = {
            f"pattern {k + 1}": dict.fromkeys(names[:2], 1.35) | dict.fromkeys(np.compress(on, names[2:]).tolist(), 1.5)
            for k, on in enumerate(patterns)
        }
        model["envelopes"] = {"patterns": list(model["combinations"])}
    return model
