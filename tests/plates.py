"""Small models that many tests start from. Unless a test says otherwise: kN and m, thin theory, 10 kPa."""

import json
from pathlib import Path

import platewright as pw

REFERENCE = Path(__file__).parent / "reference"
E, NU, T, Q = 30e6, 0.2, 0.2, 10.0
D = E * T**3 / 12 / (1 - NU**2)
EI = E * T**3 / 12
PRESSURE = {"kind": "pressure", "value": Q}


def rectangle(a, b, corner=(0, 0)):
    return {"kind": "rectangle", "corner": corner, "size": [a, b]}


def circle(radius, center=(0, 0)):
    return {"kind": "circle", "center": center, "radius": radius}


def edge(edges, fix="simple", **more):
    return {"kind": "edge", "edges": edges, "fix": fix} | more


def plate(shape, supports, loads=(PRESSURE,), nu=NU, thickness=T, analysis=None, slab=None, **more):
    return pw.Model(
        units="kN-m",
        materials={"concrete": {"E": E, "nu": nu, "density": 2.5, "alpha": 1e-5}},
        plate={"shape": shape, "thickness": thickness, "material": "concrete"} | (slab or {}),
        supports=supports,
        loads=loads,
        analysis={"theory": "thin"} | (analysis or {}),
        **more,
    )


def square(supports=None, **more):
    """6 m by 6 m, on simple edges."""
    return plate(rectangle(6, 6), [edge(["outline"], name="walls")] if supports is None else supports, **more)


def strip(length, supports, **more):
    """1 m wide with no Poisson effect, so that it is a beam."""
    return plate(rectangle(length, 1), supports, nu=0, **more)


def only(model):
    """The result of a model's one case."""
    (result,) = pw.solve(model).values()
    return result


def codes(solution):
    return {warning.code for warning in solution.warnings}


def within_bar(values, name, exact, slack=0.0):
    """Whether the exact value is inside the bar, give or take its own rounding, and the bar is of some use."""
    return abs(values[name] - exact) <= values.error[name] + slack and values.error[name] <= 0.03 * abs(exact)


def expected(name):
    return json.loads((REFERENCE / f"{name}.expect.json").read_text(encoding="utf-8"))["values"]
