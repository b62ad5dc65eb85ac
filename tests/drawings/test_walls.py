"""Walls as architects draw them."""

import numpy as np
import pytest
import shapely
from pytest import approx

import platewright as pw
from drawn import BOX, Sheet, area, box, told
from platewright.geometry import pairs

WALL = {"layer": "w"}


def imported(sheet, *rings, **choices):
    sheet.ring(BOX)
    for ring in rings:
        sheet.ring(ring, "w")
    return sheet.imported(layers={"w": "wall"}, **choices)


def walls(found):
    return [(it.thickness, *it.points) for it in found.model.supports if it.kind == "line"]


# Corners, tees, a cross, an oblique junction, doors, a corridor, and a wall that is thicker than a door is wide.
PLAN = [
    (0.3, [(3, 0), (0, 0), (0, 9), (14, 9), (14, 0), (4, 0)]),
    (0.2, [(0, 4), (6.5, 4)]),
    (0.2, [(7.4, 4), (14, 4)]),
    (0.2, [(5, 0), (5, 9)]),
    (0.9, [(5, 5.75), (11, 5.75)]),
    (0.9, [(11.8, 5.75), (14, 5.75)]),
    (0.15, [(9, 0), (11, 4)]),
]


@pytest.mark.parametrize("style", ["outlines", "lines", "hatch", "overlapping", "wide", "no slab"])
@pytest.mark.parametrize(
    ("code", "scale", "turn", "shift"), [(6, 1, 0, 0), (4, 1000, 0.6, 5e5 + 5.4e6j), (1, 1 / 0.0254, -2, -300)]
)
def test_a_plan_gives_its_axes_and_thicknesses_however_it_is_drawn(tmp_path, style, code, scale, turn, shift):
    def placed(figure):
        z = shapely.get_coordinates(figure) @ [1, 1j]
        return pairs(scale * (shift + np.exp(1j * turn) * (z.conj() if turn < 0 else z)))

    sheet, axes = Sheet(tmp_path / "plan.dxf", units=code), [shapely.LineString(axis) for _, axis in PLAN]
    bodies = shapely.buffer(axes, [t / 2 for t, _ in PLAN], cap_style="flat", join_style="mitre")
    rings = shapely.get_rings(bodies if style == "overlapping" else shapely.get_parts(shapely.union_all(bodies)))
    hatch = sheet.add_hatch(dxfattribs=WALL) if style == "hatch" else None
    for ring in (placed(ring)[:-1].tolist() for ring in rings if style != "wide"):
        if hatch:
            hatch.paths.add_polyline_path(ring)
        else:
            (sheet.loose if style == "lines" else sheet.ring)(ring, "w")
    for (thickness, _), axis in zip(PLAN, axes, strict=True) if style == "wide" else ():
        sheet.add_lwpolyline(placed(axis), dxfattribs=WALL | {"const_width": thickness * scale})
    if style != "no slab":
        sheet.ring(placed(shapely.box(-0.15, -0.15, 14.15, 9.15))[:-1])
    model = sheet.imported(layers={"w": "outline+wall" if style == "no slab" else "wall"}).model

    assert area(model) == approx(14.3 * 9.3 * scale**2, rel=1e-6)
    assert len(model.supports) == len(PLAN)
    for (thickness, _), axis in zip(PLAN, axes, strict=True):
        drawn = shapely.LineString(placed(axis))
        (wall,) = (
            it for it in model.supports if drawn.hausdorff_distance(shapely.LineString(it.points)) < 1e-4 * scale
        )
        assert wall.thickness == approx(thickness * scale, rel=1e-3)


def test_thick_walls_carry_a_simple_span(sheet):
    model = imported(sheet, box(0, 0, 0.7, 6), box(9.3, 0, 0.7, 6), thickness=0.3).model
    model = model.replace(loads=[pw.Pressure(value=10)], sections=[pw.Section(name="mid", points=[(5, 0), (5, 6)])])
    moment = pw.solve(model)["default"].sections["mid"].totals["moment"]
    assert moment == approx(10 * 6 * (9.3**2 / 8 - 0.35**2 / 2), rel=0.01)


def test_a_small_pit_has_one_ring_of_wall(sheet):
    for ring, layer in ((box(0, 0, 1.5, 1.5), "0"), (box(0, 0, 1.5, 1.5), "w"), (box(0.25, 0.25, 1, 1), "w")):
        sheet.ring(ring, layer)
    assert walls(sheet.imported(layers={"w": "wall"})) == [(0.25, *box(0.125, 0.125, 1.25, 1.25), (0.125, 0.125))]


def test_a_wall_that_gets_thicker_keeps_one_axis(sheet):
    found = imported(sheet, [(0, 0), (0.2, 0), (0.2, 3), (0.25, 3), (0.25, 6), (0, 6)])
    assert walls(found) == [(0.2, (0.1, 0), (0.1, 3)), (0.25, (0.1, 3), (0.1, 6))]
    assert "walls-aligned" in told(found)


def test_single_lines_get_a_stated_thickness_and_lose_their_jogs_and_kinks(sheet):
    sheet.lines([(0, 1), (6, 1)], [(6, 1.005), (10, 1.005)], [(0, 2.2), (10, 2.2)], layer="w")
    sheet.add_lwpolyline([(5, 2.25), (5.004, 2.8), (5, 3.4)], dxfattribs=WALL)
    found = imported(sheet)
    assert walls(found)[:2] == [(0.2, (0, 1), (10, 1)), (0.2, (0, 2.2), (10, 2.2))]
    assert np.array(walls(found)[2][1:]) == approx(np.array([(5, 2.2), (5, 3.4)]), abs=1e-3)
    assert "wall-single-line" in told(found)


def test_pilasters_and_nibs_leave_a_wall_straight(sheet):
    parts = [(0, 1, 10, 1.2), (2, 1, 2.4, 1.4), (4, 1, 4.7, 1.4), (6, 1, 6.2, 1.55), (8, 0.85, 8.5, 1.35)]
    found = imported(sheet, shapely.union_all(shapely.box(*np.transpose(parts))).exterior.coords[:-1])
    assert (walls(found), "wall-stubs" in told(found)) == ([(0.2, (0, 1.1), (10, 1.1))], True)


@pytest.mark.parametrize("tip", [0, 0.1, 0.2])
def test_a_garden_wall_leaves_no_stub_on_the_slab(sheet, tip):
    found = imported(sheet, box(0, 0, 0.2, 6), box(-3, 2, 3 + tip, 0.2), box(10 - tip / 2, 2, 3, 0.2))
    assert (walls(found), "off-plate" in told(found)) == ([(0.2, (0.1, 0), (0.1, 6))], True)


def test_a_pier_is_a_column_but_a_duct_is_not(sheet):
    found = imported(sheet, box(1, 1, 0.4, 0.5), box(5, 1, 1, 2), box(5.2, 1.2, 0.6, 0.7), box(5.2, 2.1, 0.6, 0.7))
    assert [it.shape for it in found.model.supports if it.kind == "column"] == [
        pw.Rectangle(corner=(1, 1), size=(0.4, 0.5))
    ]
    assert sum(shapely.LineString(wall[1:]).length for wall in walls(found)) == approx(3 * 0.8 + 2 * 1.8)


def test_shear_walls_and_cores_among_the_columns_are_walls(sheet):
    for ring in (BOX, box(1, 1, 0.25, 4), box(3, 1, 0.25, 1), box(5, 1, 3, 3), box(5.2, 1.2, 2.6, 2.6)):
        sheet.ring(ring, "0" if ring is BOX else "c")
    found = sheet.imported(layers={"c": "column"})
    assert walls(found) == [
        (0.25, (1.125, 1), (1.125, 5)),
        (0.2, (5.1, 1.1), (7.9, 1.1), (7.9, 3.9), (5.1, 3.9), (5.1, 1.1)),
    ]
    assert (found.model.supports[0].shape.size, "column-as-wall" in told(found)) == ((0.25, 1), True)


def test_a_wall_between_columns_shares_their_load(sheet):
    for ring in (box(4.8, 0.8, 0.4, 0.4), box(4.8, 4.8, 0.4, 0.4)):
        sheet.ring(ring, "c")
    for ring in (BOX, box(0, 0, 0.2, 6), box(9.8, 0, 0.2, 6), box(4.9, 1.2, 0.2, 3.6)):
        sheet.ring(ring, "0" if ring is BOX else "w")
    model = sheet.imported(layers={"w": "wall", "c": "column"}, thickness=0.2).model
    result = pw.solve(model.replace(loads=[pw.Pressure(value=10)], analysis={"accuracy": 0.05}))["default"]
    assert min(it.force for it in result.reactions.values()) > 0


def test_walls_bear_a_slab_that_is_drawn_to_their_inner_faces(sheet):
    found = imported(sheet, BOX, box(-0.3, -0.3, 10.6, 6.6))
    assert (walls(found), told(found)) == ([(0.3, *BOX, BOX[0])], {"wall-faces", "walls-moved"})


def test_the_leaves_of_a_cavity_wall_are_one_wall_but_a_duct_parts_two(sheet):
    found = imported(sheet, box(1, 1, 8, 0.1), box(1, 1.2, 8, 0.15), box(1, 4, 8, 0.2), box(1, 4.7, 8, 0.2))
    assert [(t, start[1]) for t, start, _ in walls(found)] == [(0.35, 1.175), (0.2, 4.1), (0.2, 4.8)]


def test_a_very_thick_wall_elsewhere_does_not_close_a_narrow_door(sheet):
    found = imported(sheet, box(0, 1, 3, 0.2), box(3.6, 1, 4, 0.2), box(0, 4, 8, 1.4))
    assert sorted(walls(found)) == [(0.2, (0, 1.1), (3, 1.1)), (0.2, (3.6, 1.1), (7.6, 1.1)), (1.4, (0, 4.7), (8, 4.7))]


def test_a_threshold_does_not_close_a_door(sheet):
    sheet.lines([(3, 1), (6, 1)], layer="w")
    found = imported(sheet, box(0, 1, 3, 0.2), box(6, 1, 4, 0.2))
    assert walls(found) == [(0.2, (0, 1.1), (3, 1.1)), (0.2, (6, 1.1), (10, 1.1))]
    assert "stray-lines" in told(found)


def test_curved_walls_keep_their_arcs(sheet):
    for radius in (1.9, 2.1):
        sheet.add_arc((3, 3), radius, 90, 180, dxfattribs=WALL)
        sheet.lines([(3, 3 + radius), (5, 3 + radius)], layer="w")
        sheet.add_circle((8, 3), radius - 0.5, WALL)
    bend, ring = walls(imported(sheet))
    assert bend == (0.2, approx((1, 3, -np.tan(np.pi / 8))), (3, 5), (5, 5))
    assert np.abs(np.array([point[:2] for point in ring[1:]]) @ [1, 1j] - (8 + 3j)) == approx([1.5] * 3)
    assert sum(4 * np.arctan(abs(point[2])) for point in ring[1:-1]) == approx(2 * np.pi)


@pytest.mark.parametrize(("outer", "inner", "arcs"), [(13, 13, True), (70, 50, False)])
def test_a_curved_wall_of_straight_pieces_becomes_an_arc(sheet, outer, inner, arcs):
    z = np.r_[3.1 * np.exp(1j * np.linspace(0, np.pi, outer)), 2.9 * np.exp(1j * np.linspace(np.pi, 0, inner))]
    ((thickness, start, end),) = walls(imported(sheet, pairs(z + 5 + 1j), arcs=arcs))
    assert (thickness, *start, *end) == approx((0.2, 2, 1, -1, 8, 1), abs=0.02)


def test_the_slab_of_walls_alone_crosses_a_window_round_a_corner_and_keeps_its_arc(sheet):
    outer = [(2, 0, 0), (6, 0, 1), (6, 6, 0), (0, 6, 0), (0, 1.5, 0)]
    sheet.ring([*outer, (0.3, 1.5, 0), (0.3, 5.7, 0), (6, 5.7, -1), (6, 0.3, 0), (2, 0.3, 0)], "w")
    shape = sheet.imported(layers={"w": "outline+wall"}).model.plate.shape
    assert np.array(sorted(shape.points)) == approx(np.array([(0, 0, 0), (0, 6, 0), (6, 0, 1), (6, 6, 0)]))


def test_walls_that_enclose_nothing_give_no_slab(sheet):
    sheet.ring(box(0, 0, 0.2, 6), "w")
    sheet.ring(box(8, 0, 0.2, 6), "w")
    with pytest.raises(pw.ModelError, match="the walls do not go round a slab"):
        sheet.imported(layers={"w": "outline+wall"})
