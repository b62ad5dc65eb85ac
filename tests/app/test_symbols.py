"""The window draws from plain data, and the report from a model. They must show the same."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import platewright as pw
from plates import edge, rectangle, square
from platewright.pictures.items import GROUPS, items_of
from platewright.pictures.symbols import Symbols, symbol_of
from platewright_app.editing.sketch import Sketch

TESTS = Path(__file__).parents[1]
FILES = [TESTS.parent / "benchmarks" / "buildings" / "apartment.toml", *sorted((TESTS / "reference").glob("*.toml"))]
FILES += [TESTS / "io" / "format-1" / "walls.toml"]
FILES += [TESTS.parent / "resources" / "platewright_resources" / "examples" / "floor-on-beams.toml"]


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.stem)
def test_every_object_has_the_same_marks_in_the_window_as_on_paper(file):
    model = pw.load(file)
    items, figures = items_of(model, "plate", *GROUPS), Sketch(model.data()).figures.values()
    symbols = Symbols(lambda z: z * 151.3 / np.ptp(items[0].points.real), items[0].points)
    for item, figure in zip(items, figures, strict=True):
        for printed, shown in zip(symbols.marks(item), symbols.marks(figure), strict=True):
            assert replace(printed, lines=()) == replace(shown, lines=())
            assert np.concatenate([[], *printed.lines]) == approx(np.concatenate([[], *shown.lines]), abs=1e-6)


@pytest.mark.parametrize(("scale", "width"), [(20, 5), (0.1, 0.65)])
@pytest.mark.parametrize("where", [{"kind": "line", "points": [[0, 0], [6, 0]]}, edge(["bottom"])])
def test_a_wall_has_its_true_thickness_unless_that_cannot_be_seen(where, scale, width):
    (item,) = items_of(square([where | {"below": {"height": 3, "thickness": 0.25}}]), "supports")
    (outline,) = Symbols(lambda z: scale * z, item.points).marks(item)[0].lines
    assert (np.ptp(outline.real), outline.imag.min(), outline.imag.max()) == approx((6 * scale, -width / 2, width / 2))


@pytest.mark.parametrize(
    "where",
    [{"kind": "line", "points": [[1, 1], [5, 1]]}, edge(["left"]), {"kind": "column", "shape": rectangle(1, 1)}],
)
def test_rigid_sprung_and_loose_differ_in_look_and_in_name(where):
    holds = [{}, {"stiffness": 1e5}, {"tension": False}]
    items = items_of(square([where | hold for hold in holds]), "supports")
    symbols = Symbols(lambda z: 20 * z, items[0].points)
    looks = {tuple(replace(mark, lines=()) for mark in symbols.marks(item)) for item in items}
    assert len(looks) == len({symbol_of(item) for item in items}) == 3


@pytest.mark.parametrize(("position", "dashed"), [("below", True), ("above", False)])
def test_a_curved_beam_has_its_true_width_and_is_dashed_under_the_slab(position, dashed):
    section = pw.RectangleSection(width=0.3, depth=0.9)
    arc = pw.Beam(points=[[5, 3, 1], [1, 3]], section=section, position=position)
    (item,) = items_of(square().replace(beams=[arc]), "beams")
    faces = Symbols(lambda z: 20 * z, item.points).marks(item)[-1]
    radii = np.abs(np.concatenate(faces.lines) / 20 - (3 + 3j))
    assert (radii.min(), radii.max(), bool(faces.dashes)) == (approx(1.85, abs=1e-3), approx(2.15, abs=1e-3), dashed)
