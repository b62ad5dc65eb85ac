"""Panels, storeys, wide lines and hidden blocks."""

import numpy as np
import pytest
from pytest import approx

import platewright as pw
from drawn import BOX, Sheet, area, box, told


@pytest.mark.parametrize("draw", ["ring", "loose"])
@pytest.mark.parametrize("seam", [0, 0.004, -0.004])
def test_panels_round_a_well_are_one_slab(sheet, draw, seam):
    for panel in (
        box(0, 0, 10, 2),
        box(0, 4, 10, 2),
        box(0, 2 + seam, 3, 2 - seam),
        box(5, 2, 5, 2),
        box(1, 0.5, 1, 1),
    ):
        getattr(sheet, draw)(panel)
    imported = sheet.imported()
    assert imported.model.plate.shape == pw.Rectangle(corner=(0, 0), size=(10, 6))
    assert (area(imported.model), told(imported)) == (approx(60 - 4 - 1), {"panels-joined"})


def test_joined_panels_keep_their_arcs_and_a_finish_on_one_is_no_opening(sheet):
    sheet.ring(BOX)
    sheet.ring(box(0.03, 0.03, 9.94, 5.94))
    sheet.ring([(10, 1, 1), (10, 5, 0)])
    model = sheet.imported().model
    assert sorted(abs(bulge) for *_, bulge in model.plate.shape.points) == approx([0] * 5 + [1])
    assert area(model) == approx(60 + 2 * np.pi, rel=1e-4)


def test_panels_that_meet_at_a_corner_or_across_a_joint_stay_apart(sheet):
    for panel in (BOX, box(10, 6, 2, 2), box(-2.05, 0, 2, 6)):
        sheet.ring(panel)
    assert (area(sheet.imported().model), told(sheet.imported())) == (60, {"several-parts"})


@pytest.mark.parametrize(("level", "expected", "x"), [(None, 60, 2), (3, 28 - 1, 4)])
def test_one_storey_is_taken_with_its_own_openings_and_columns(sheet, level, expected, x):
    upper = sheet.document.blocks.new("upper")
    for ring, layer in ((box(1, 1, 7, 4), "0"), (box(6, 2, 1, 1), "o"), (box(4, 2, 0.4, 0.4), "c")):
        upper.add_lwpolyline(ring, close=True, dxfattribs={"layer": layer})
    sheet.add_blockref("upper", (0, 0, 3))
    sheet.loose(BOX)
    sheet.ring(box(2, 2, 0.4, 0.4), "c")
    imported = sheet.imported(layers={"o": "opening", "c": "column"}, level=level)
    assert (area(imported.model), [it.shape.corner for it in imported.model.supports]) == (expected, [(x, 2)])
    assert (told(imported), imported.levels) == ({"several-levels"}, (0, 3))


def test_stray_heights_in_a_flat_plan_are_no_storeys(sheet):
    sheet.lines(*([(*BOX[k - 1], 5 * k), (*BOX[k], 5 * k)] for k in range(4)))
    sheet.ring(box(1, 1, 1, 1))
    assert area(sheet.imported().model) == 59


def test_in_a_model_in_space_a_parapet_holds_nothing_up(sheet):
    sheet.ring(BOX).dxf.elevation = 3
    for x, low, high in ((1, 0, 3), (9, 3, 4.1)):
        sheet.loose([(x, 0, low), (x, 6, low), (x, 6, high), (x, 0, high)], "w")
    assert [it.points for it in sheet.imported(layers={"w": "wall"}).model.supports] == [((1, 0), (1, 6))]


def test_a_pane_or_a_ring_of_wall_that_is_read_as_the_outline_is_pointed_out(sheet):
    sheet.ring(BOX)
    pane = sheet.ring(box(2, 3, 5, 0.02))
    assert told(sheet.imported()) == {"openings-narrow"}
    pane.set_points(box(0.2, 0.2, 9.6, 5.6))
    assert told(sheet.imported()) == {"mostly-openings"}


@pytest.mark.parametrize(("hide", "expected"), [("off", 56), ("freeze", 60)])
def test_only_freezing_its_layer_hides_all_of_a_block(sheet, hide, expected):
    block = sheet.document.blocks.new("shaft")
    block.add_lwpolyline(box(0, 0, 2, 2), close=True, dxfattribs={"layer": "cut"})
    block.add_circle((4, 0), 1)
    sheet.ring(BOX)
    sheet.add_blockref("shaft", (2, 2), {"layer": "blocks"})
    getattr(sheet.document.layers.add("blocks"), hide)()
    assert area(sheet.imported().model) == expected


def test_wide_polylines_are_columns_as_large_as_they_look(sheet):
    column = {"layer": "c"}
    sheet.ring(BOX).dxf.const_width = 0.1
    sheet.add_lwpolyline([(0.9, 3, 0.2, 0.2, 1), (1.1, 3, 0.2, 0.2, 1)], close=True, dxfattribs=column)
    old = column | {"default_start_width": 0.2, "default_end_width": 0.2}
    sheet.add_polyline2d([(1.9, 3, 1), (2.1, 3, 1)], "xyb", close=True, dxfattribs=old)
    sheet.ring([(2.825, 3, -1), (3.175, 3, -1)], "c").dxf.const_width = 0.05
    sheet.ring(box(3.9, 2.9, 0.2, 0.2), "c").dxf.const_width = 0.2
    sheet.add_lwpolyline([(4.8, 3), (5.2, 3)], dxfattribs=column | {"const_width": 0.4})
    sheet.ring(box(5.8, 2.8, 0.4, 0.4), "c").dxf.const_width = 0.02  # only a bold line
    model = sheet.imported(layers={"c": "column"}).model
    circles = [pw.Circle(center=(x, 3), radius=0.2) for x in (1, 2, 3)]
    squares = [pw.Rectangle(corner=(x, 2.8), size=(0.4, 0.4)) for x in (3.8, 4.8, 5.8)]
    assert (area(model), [it.shape for it in model.supports]) == (60, circles + squares)


def test_a_hatch_whose_spline_has_only_fit_points_is_read(sheet):
    turn = np.linspace(0, np.pi, 25)
    edges = sheet.add_hatch().paths.add_edge_path()
    edges.add_spline(control_points=[(9, 9), (8, 9), (8, 8), (7, 7)], fit_points=np.c_[np.cos(turn), np.sin(turn)])
    edges.add_line((-1, 0), (1, 0))
    lines = sheet.saved().read_text().splitlines()
    tags = list(zip(lines[::2], lines[1::2], strict=True))
    first = next(k for k, (code, _) in enumerate(tags) if code.strip() == "95")
    last = next(k for k, (code, _) in enumerate(tags) if k > first and code.strip() == "97")
    tags[first:last] = [("95", "0"), ("96", "0")]  # no knots and no control points
    sheet.path.write_text("".join(f"{code}\n{value}\n" for code, value in tags))
    assert area(pw.import_drawing(sheet.path).model) == approx(np.pi / 2, rel=2e-3)


@pytest.mark.parametrize("metric", [0, 1])
def test_inches_in_a_drawing_that_is_metric_are_doubted(tmp_path, metric):
    sheet = Sheet(tmp_path / "plan.dxf", units=1)
    sheet.document.header["$MEASUREMENT"] = metric
    sheet.ring(box(0, 0, 1200, 800))
    assert told(sheet.imported()) == ({"implausible-value"} if metric else set())
    assert told(sheet.imported(units="in")) == set()
