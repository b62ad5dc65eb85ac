"""The window draws from plain data, and the report from a model. They must show the same."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import platewright as pw
from platewright.pictures.items import GROUPS, items_of
from platewright.pictures.symbols import Symbols
from platewright_app.editing.sketch import Sketch

TESTS = Path(__file__).parents[1]
FILES = [TESTS.parent / "benchmarks" / "buildings" / "apartment.toml", *sorted((TESTS / "reference").glob("*.toml"))]


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.stem)
def test_every_object_has_the_same_marks_in_the_window_as_on_paper(file):
    model = pw.load(file)
    items, figures = items_of(model, "plate", *GROUPS), Sketch(model.data()).figures.values()
    symbols = Symbols(lambda z: z * 151.3 / np.ptp(items[0].points.real), items[0].points)
    for item, figure in zip(items, figures, strict=True):
        for printed, shown in zip(symbols.marks(item), symbols.marks(figure), strict=True):
            assert replace(printed, lines=()) == replace(shown, lines=())
            assert np.concatenate([[], *printed.lines]) == approx(np.concatenate([[], *shown.lines]), abs=1e-6)
