"""Stress matrices to start from, and element shapes to try them on."""

from __future__ import annotations

import os
from collections.abc import Sequence
from functools import cache
from importlib.resources import files
from pathlib import Path

import numpy as np

from platewright.elements import ELEMENTS
from platewright.elements.thesis import DEFINITIONS
from platewright.geometry import Array, cross
from platewright.io.stress_matrix import parse_stress_matrix, read_stress_matrix, write_stress_matrix
from platewright.io.toml import load as load_model
from platewright.model import Hybrid, Model, ModelError, Problem
from platewright.model.errors import refusal
from platewright.model.hybrid import STRESSES, Form
from platewright.polynomials import CORNERS

Source = Hybrid | str | os.PathLike[str]
Shape = str | Sequence[Sequence[float]]

SHAPES: dict[str, Array] = {
    "square": CORNERS,
    "irregular": np.array([-1 - 1j, 1.4 - 0.8j, 0.8 + 0.7j, -0.7 + 1.2j]),
    "turned": CORNERS * np.exp(0.25j * np.pi),
    "rectangle": CORNERS.real * 2 + CORNERS.imag * 1j,
    "parallelogram": CORNERS.real + CORNERS.imag * (0.5 + 1j),
    "trapezium": CORNERS.real * (1 - CORNERS.imag / 3) + CORNERS.imag * 1j,
}


@cache
def _examples() -> dict[str, Hybrid]:
    texts = sorted((files("platewright_resources") / "stress-matrices").iterdir(), key=lambda file: file.name)
    return {file.name.removesuffix(".txt"): parse_stress_matrix(file.read_text(encoding="utf-8")) for file in texts}


def named() -> dict[str, Hybrid]:
    """The named hybrid elements, and then the examples."""
    return DEFINITIONS | _examples()


def load(source: Source) -> Hybrid:
    """By name, from a text file, or from the model file that carries it."""
    if isinstance(source, Hybrid):
        return source
    if isinstance(source, str) and source.lower() in named():
        return named()[source.lower()]
    path = Path(source)
    if isinstance(source, str) and not path.suffix and not os.path.lexists(path):
        why = "has no stress matrix" if source.lower() in ("auto", *ELEMENTS) else "is neither an element nor a file"
        raise refusal((), f'"{source}" {why}; give a file, or one of {", ".join(named())}')
    if path.suffix.lower() != ".toml":
        return read_stress_matrix(path)
    model = load_model(path)
    own = {name.lower(): element for name, element in model.elements.items()}
    if chosen := (DEFINITIONS | own).get(model.analysis.element.lower()):
        return chosen
    if len(own) != 1:
        message = "it does not choose a hybrid element; name one of its [elements] here"
        raise ModelError([Problem(("analysis", "element"), message)], str(path))
    return own.popitem()[1]


def save(element: Source, path: str | os.PathLike[str]) -> None:
    """As a small text file."""
    if Path(path).suffix.lower() == ".toml":
        raise refusal((), f"{path}: that is the name of a model; end it with .txt")
    write_stress_matrix(load(element), path)


def use(model: Model, element: Source, name: str | None = None) -> Model:
    """A copy of the model that is solved with this element, and carries its definition unless it is a named one."""
    definition, name = load(element), name or name_of(element)
    if not definition.is_plate:
        raise refusal((), f'"{name}" is for plane stress, and a model is a plate in bending; choose a plate element')
    if DEFINITIONS.get(name.lower()) != definition:
        name = f"my-{name}" if name.lower() in ("auto", *ELEMENTS) else name
        others = {key: own for key, own in model.elements.items() if key.lower() != name.lower()}
        model = model.replace(elements=others | {name: definition})
    return model.edited(("analysis", "element"), name)


def outline(element: Hybrid) -> str:
    """Its options, in a line."""
    count, order = len(element.P[0]), element.gauss_order
    words = [f"{element.form} form", f"{element.nodes} nodes", f"{count} stress mode{'s' * (count > 1)}"]
    words += [f"{len(element.additional[0])} additional displacements"] if any(element.additional) else []
    words += [f"penalty {element.penalty:g}"] if element.penalty else []
    return ", ".join([*words, f"{order} × {order} Gauss points"])


def name_of(source: Source) -> str:
    return "mine" if isinstance(source, Hybrid) else Path(source).stem


def complete(degree: int, form: Form = "moment", nodes: int = 4, natural: bool = False) -> Hybrid:
    """Every product of the coordinates up to a degree, in each stress alone, numbered as Hengyotmark (2001) does."""
    if form not in STRESSES:
        raise refusal(("form",), f"must be one of {', '.join(STRESSES)}")
    if degree not in range(1, 5):
        raise refusal(("degree",), "must be 1, 2, 3 or 4")
    one, other = ("xi", "eta") if natural else ("x", "y")

    def product(i: int, j: int) -> str:
        return "*".join(symbol + (f"^{n}" if n > 1 else "") for symbol, n in ((one, i), (other, j)) if n)

    batches = [["1", one, other], *([product(n - j, j) for j in range(n + 1)] for n in range(2, degree + 1))]
    modes = [(name, entry) for batch in batches for name in STRESSES[form] if name != "sz" for entry in batch]
    return Hybrid(
        form=form, nodes=nodes, P=[[entry if name == row else "." for name, entry in modes] for row in STRESSES[form]]
    )


def shapes() -> list[str]:
    """The names of the shapes that an element can be tried on."""
    return list(SHAPES)


def corners_of(shape: Shape) -> Array:
    """A shape by name, or its four corners (x, y) anticlockwise."""
    if isinstance(shape, str) and shape.lower() in SHAPES:
        return SHAPES[shape.lower()]
    try:
        numbers = shape.replace(",", " ").replace(";", " ").split() if isinstance(shape, str) else shape
        xy = np.array(numbers, dtype=float).reshape(4, 2)
    except (TypeError, ValueError):
        raise refusal(("shape",), f"must be four corners, each x and y, or one of {', '.join(SHAPES)}") from None
    if not 1e-9 < np.abs(xy).max() < 1e9:
        raise refusal(("shape",), "the coordinates must be of a size between 1e-9 and 1e9")
    corners = xy @ [1, 1j]
    sides = np.roll(corners, -1) - corners
    if not (cross(np.roll(sides, 1), sides) > 1e-6 * np.abs(sides).max() ** 2).all():
        raise refusal(
            ("shape",), "the corners must run anticlockwise round a convex quadrilateral; reorder or move them"
        )
    return corners
