"""Runs random floors through CalculiX, with most kinds of support and load, and with beams and hinges.

python benchmarks/decks.py [FIRST LAST]

It prints the worst miss of any case, in w as a share of the largest w, and in a reaction as a share of the largest.
"""

from __future__ import annotations

import sys
import tempfile
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np

import platewright as pw
from platewright.verification.floors import random_floor

TESTS = Path(__file__).resolve().parent.parent / "tests"


def varied(seed: int) -> pw.Model:
    """A random floor in thick theory, with what such floors lack."""
    data, rng = random_floor(seed).data(), np.random.default_rng([seed, 1])
    a, b, c, d = (list(probe["at"]) for probe in data["probes"])
    supports = data["supports"]

    def pick(*choices: Any) -> Any:
        return choices[rng.integers(len(choices))]

    storey = {"thickness": 0.2, "below": {"height": 3, "near_end": pick("fixed", "pinned")}}
    for k, support in enumerate(supports):
        support["name"], is_plain = f"S{k}", not {"stiffness", "rotational_stiffness", "below"} & set(support)
        if is_plain and support["kind"] == "column":
            support |= pick({}, {"rotational_stiffness": [5e4, 1e4]})
        elif is_plain and support["kind"] == "line":
            support |= pick(storey, {"stiffness": 2e5})
        elif is_plain and support["kind"] == "edge" and k:
            support |= pick({}, storey | {"fix": "simple"}, {"fix": "clamped", "stiffness": 1e5}, {"fix": "symmetry"})
    supports += pick([], [{"name": "ground", "kind": "foundation", "modulus": 3e3}])
    sinking = [it["name"] for it in supports if it["kind"] in ("column", "line", "foundation") or "stiffness" in it]
    data["loads"] += [{"case": "sink", "kind": "settlement", "support": name, "value": 0.005} for name in sinking[-2:]]
    data["loads"] += [
        {"case": "sun", "kind": "temperature", "difference": 8},
        {"case": "rim", "kind": "edge", "edges": ["outline"], "force": 2, "moment": 3},
        {"case": "fill", "kind": "pressure", "value": 1, "gradient": [0.3, -0.2]},
        {"case": "post", "kind": "point", "shape": pw.Circle(center=a, radius=0.5), "force": 9, "moment": [9, -5]},
    ]
    if pick(0, 0, 1):
        data["plate"]["thickness_gradient"] = [0.003, 0.002]
    if pick(0, 0, 1):
        timber = {"Ex": 3e7, "Ey": 1e7, "nu_xy": 0.2, "Gxy": 6e6, "Gyz": 2e6, "angle": 30, "density": 2, "alpha": 2e-5}
        data["materials"]["other"] = timber
        data["regions"] = [{"shape": pw.Circle(center=b, radius=1.5), "material": "other", "stiffness_factor": 0.7}]
    rib = {"section": {"kind": "rectangle", "width": 0.3, "depth": 0.7}, "position": pick("below", "above", "centred")}
    typed = {"section": {"kind": "general", "A": 0.1, "I": 2e-3, "J": pick(0, 1e-3), "offset": pick(0, 0.3)}}
    beams = [rib | {"edges": [1]}, rib | {"points": [[*a, pick(0, 0.2)], b]}, typed | {"points": [b, c]}]
    data["beams"] = data.get("beams") or [beam for beam in beams if pick(0, 1)]
    data["hinges"] = data.get("hinges") or pick([], [{"points": [c, d], "rotational_stiffness": pick(0, 1e4)}])
    return pw.Model(**data | {"combinations": {}, "sections": [], "analysis": {"theory": "thick", "accuracy": 0.02}})


def compare(seed: int, folder: Path) -> str:
    try:
        model = varied(seed)
        theirs, solution = import_module("exports.test_deck").printed(model, folder), pw.solve(model)
    except pw.ModelError as error:
        return f"refused: {error.problems[0].message}"
    misses: dict[str, list[tuple[float, str]]] = {"w": [], "reaction": []}
    for name, result in solution.items():
        step = model.cases.index(name)
        own, reactions = result.at(*theirs.points.T).w, theirs.reactions[step]
        misses["w"].append((np.nanmax(np.abs(theirs.w[step] - own)) / np.nanmax(np.abs(own)), name))
        forces = np.array([(result.reactions[support].force, force) for support, force in reactions.items()])
        misses["reaction"].append((np.abs(np.diff(forces)).max() / np.abs(forces).max(), name))
    worst = "".join("{:>10}{:7.2%} in {:6}".format(what, *max(found)) for what, found in misses.items())
    codes = {warning.code for warning in solution.warnings} & {"rigid-clamp", "accuracy-not-met"}
    return f"{len(model.beams):2} beams {len(model.hinges)} hinges{worst} {' '.join(sorted(codes))}"


if __name__ == "__main__":
    sys.path.insert(0, str(TESTS))
    first, last = map(int, sys.argv[1:] or (0, 19))
    with tempfile.TemporaryDirectory() as scratch:
        for seed in range(first, last + 1):
            print(f"{seed:4} {compare(seed, Path(scratch))}", flush=True)
