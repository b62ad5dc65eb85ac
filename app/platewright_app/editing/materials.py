"""The library of materials."""

from __future__ import annotations

import tomllib
from functools import cache
from importlib.resources import files

from platewright.display.measures import is_metric
from platewright_app.editing.parts import Data


@cache
def library() -> dict[str, Data]:
    return tomllib.loads(files("platewright_resources").joinpath("materials.toml").read_text(encoding="utf-8"))


def material(name: str) -> Data:
    return {key: value for key, value in library()[name].items() if key != "source"}


def usual_concrete(units: str) -> str:
    return "C30/37" if is_metric(units) else "Concrete 4000 psi"


def source(name: str, said: Data) -> str | None:
    """Where a material's figures come from, for as long as they are the library's."""
    return library()[name]["source"] if name in library() and material(name) == said else None
