"""Beams and hinges as engineers draw them."""

import numpy as np
import pytest
import shapely
from pytest import approx

import platewright as pw
from drawn import BOX, Sheet, box, told
from platewright.cli import main
from platewright.drawings.labels import numbers_in
from platewright.drawings.roles import suggested_role
from platewright.geometry import pairs

BEAM = {"layer": "b"}
ROLES = {"0": "outline", "b": "beam", "c": "column", "w": "wall"}


def imported(sheet, **choices):
    drawn = pw.read_drawing(sheet.saved())
    layers = {name: role for name, role in ROLES.items() if name in drawn.layers}
    return pw.import_drawing(drawn, **{"layers": layers, "thickness": "200 mm"} | choices)


def beams(found):
    return [(it.section.width, it.section.depth, *(point[:2] for point in it.points)) for it in found.model.beams]


def is_near(found, expected):
    return len(found) == len(expected) and all(
        np.hstack(one) == approx(np.hstack(other), abs=1e-6) for one, other in zip(found, expected, strict=True)
    )


def message(found, code):
    return " ".join(it.message for it in found.warnings if it.code == code)


def label(sheet, text, x, y, turn=0):
    sheet.add_text(text, height=0.15, rotation=turn, dxfattribs={"insert": (x, y), "layer": "text"})


# Edge beams flush with the slab and its columns, a girder on three columns, and a beam from beam to beam and to a wall.
COLUMNS = [shapely.box(*np.subtract(z, 0.25), *np.add(z, 0.25)) for z in [(x, y) for x in (0, 6) for y in (0, 5, 10)]]
WALL = shapely.box(11.9, -0.25, 12.1, 10.25)
AXES = [
    (0.3, [(-0.1, -0.1), (12, -0.1)]),
    (0.4, [(-0.1, 5), (12, 5)]),
    (0.3, [(-0.1, 10.1), (12, 10.1)]),
    (0.3, [(-0.1, -0.1), (-0.1, 10.1)]),
    (0.25, [(3, -0.1), (3, 5)]),
    (0.5, [(6, -0.1), (6, 10.1)]),
]


@pytest.mark.parametrize("style", ["outlines", "faces", "inner faces", "overlapping", "with axes", "wide", "axes"])
@pytest.mark.parametrize(("code", "scale", "turn", "shift"), [(6, 1, 0, 0), (4, 1000, 0.6, 5e5 + 5.4e6j)])
def test_a_framing_plan_gives_continuous_beams_however_it_is_drawn(tmp_path, style, code, scale, turn, shift):
    def placed(figure):
        return pairs(scale * (shift + np.exp(1j * turn) * (shapely.get_coordinates(figure) @ [1, 1j]))).tolist()

    sheet, slab = Sheet(tmp_path / "plan.dxf", units=code), shapely.box(-0.25, -0.25, 12.1, 10.25)
    for layer, shape in (("0", slab), ("w", WALL), *(("c", column) for column in COLUMNS)):
        sheet.ring(placed(shape)[:-1], layer)
    axes, supports = [shapely.LineString(axis) for _, axis in AXES], shapely.union_all([*COLUMNS, WALL])
    bodies = shapely.buffer(axes, [width / 2 for width, _ in AXES], cap_style="flat")
    seen = shapely.union_all(bodies).difference(supports)
    if style == "outlines":
        rings = shapely.get_rings(shapely.get_parts(seen))
    else:
        rings = bodies if style in ("overlapping", "with axes") else []
    for ring in rings:
        sheet.ring(placed(ring)[:-1], "b")
    if "faces" in style:
        hidden = supports.union(slab.exterior) if style == "inner faces" else supports
        for line in shapely.get_parts(seen.boundary.difference(hidden.buffer(1e-9))):
            sheet.add_lwpolyline(placed(line), dxfattribs=BEAM)
    for (width, _), axis in zip(AXES, axes, strict=True) if style in ("with axes", "wide", "axes") else ():
        for piece in shapely.get_parts(axis if style == "with axes" else axis.difference(supports)):
            sheet.add_lwpolyline(placed(piece), dxfattribs=BEAM | {"const_width": width * scale * (style == "wide")})

    found = []
    for width, _, *points in beams(imported(sheet)):
        z = (np.array(points) @ [1, 1j] / scale - shift) * np.exp(-1j * turn)
        found.append((sorted(pairs(z).round(4).tolist()), round(width / scale, 4)))
    assert sorted(found) == sorted((list(map(list, axis)), 0.3 if style == "axes" else width) for width, axis in AXES)


def spans(sheet, width=0.3):
    """Two spans along y = 3, from face to face of three columns."""
    sheet.ring(BOX)
    for x in (1, 5, 9):
        sheet.ring(box(x - 0.2, 2.8, 0.4, 0.4), "c")
    for x in (1.2, 5.2):
        sheet.lines(*([(x, y), (x + 3.6, y)] for y in {3 - width / 2, 3 + width / 2}), layer="b")
    return sheet


def test_a_beam_ends_at_the_centres_of_columns_and_its_depth_is_said_to_be_assumed(sheet):
    found = imported(spans(sheet))
    assert is_near(beams(found), [(0.3, 0.6, (1, 3), (9, 3))])
    assert "B1. It was assumed to be 0.6 m" in message(found, "beam-depth-assumed")
    assert told(found) == {"beam-depth-assumed"}


@pytest.mark.parametrize("text", ["300x750", "B1 300 X 750", "UZ 30/75", "V2 (0,30x0,75)", "750×300 mm", "b/h=30/75"])
def test_a_label_gives_the_depth(sheet, text):
    label(spans(sheet), text, 2.5, 3.3)
    found = imported(sheet)
    assert is_near(beams(found), [(0.3, 0.75, (1, 3), (9, 3))])
    assert "beam-depth-assumed" not in told(found)


@pytest.mark.parametrize("text", ["T12/200", "Ø12/15", "305x165x40", "C1 300x400", "12/05/2024", "30/60 or 30/70"])
def test_other_numbers_are_no_size(text):
    assert not numbers_in(text)


def test_each_span_has_its_own_label_in_a_text_or_an_attribute(sheet):
    spans(sheet).add_mtext("{\\fArial;B1\\P300x500}", dxfattribs={"insert": (2.5, 3.7), "char_height": 0.15})
    sheet.document.blocks.new("tag")
    sheet.add_blockref("tag", (7, 3.3)).add_attrib("SIZE", "300x700", (7, 3.3), {"height": 0.15})
    assert is_near(beams(imported(sheet)), [(0.3, 0.5, (1, 3), (5, 3)), (0.3, 0.7, (5, 3), (9, 3))])


@pytest.mark.parametrize("texts", [["250x500"], ["300x500", "300x700"]])
def test_labels_that_leave_a_doubt_are_not_used(sheet, texts):
    for text, y in zip(texts, (3.3, 2.5), strict=False):
        label(sheet, text, 2.5, y)
    found = imported(spans(sheet), beam_depth="450 mm")
    assert is_near(beams(found), [(0.3, 0.45, (1, 3), (9, 3))])
    assert {"beam-labels", "beam-depth-assumed"} <= told(found)


def test_the_size_of_a_column_is_not_that_of_its_beam(sheet):
    label(spans(sheet, 0.4), "400x400", 5.3, 3.3)
    assert beams(imported(sheet))[0][:2] == (0.4, 0.6)


def test_a_label_is_for_the_beam_that_it_is_written_along(sheet):
    spans(sheet, 0).lines([(3, 0), (3, 6)], layer="b")
    label(sheet, "25/50", 2.8, 3.1, turn=90)
    found = imported(sheet, beam_width=0.35)
    assert is_near(beams(found), [(0.35, 0.6, (1, 3), (9, 3)), (0.25, 0.5, (3, 0), (3, 6))])
    assert "of B1." in message(found, "beam-depth-assumed") and "for B1." in message(found, "beam-width-assumed")


def test_a_label_in_a_drawing_in_inches_is_in_inches(tmp_path):
    sheet = Sheet(tmp_path / "plan.dxf", units=1)
    sheet.ring(box(0, 0, 400, 240))
    sheet.ring(box(0, 100, 400, 12), "b")
    sheet.add_text('B-1 12"x24"', height=6, dxfattribs={"insert": (150, 115)})
    assert is_near(beams(imported(sheet)), [(12, 24, (0, 106), (400, 106))])


def test_the_name_of_a_layer_may_give_the_size(sheet):
    sheet.ring(BOX)
    sheet.lines([(0, 3), (10, 3)], layer="BEAM_250x550")
    assert beams(imported(sheet, layers={"BEAM_250x550": "beam"}))[0][:2] == (0.25, 0.55)


def test_a_band_has_columns_between_its_faces(sheet):
    assert is_near(beams(imported(spans(sheet, 1.8))), [(1.8, 0.6, (1, 3), (9, 3))])


@pytest.mark.parametrize(("spacing", "count"), [(0.4, 12), (0.9, 4), (2, 2)])
def test_centre_lines_side_by_side_are_not_faces(sheet, spacing, count):
    sheet.ring(BOX)
    sheet.lines(*([(2 + spacing * k, 0), (2 + spacing * k, 6)] for k in range(count)), layer="BEAMS")
    found = imported(sheet, layers={"BEAMS": "beam"})
    assert [it.points[0][0] for it in found.model.beams] == approx(2 + spacing * np.arange(count))
    assert ("joists" in message(found, "beams-doubtful")) == (spacing < 1)
    assert pw.read_drawing(sheet.path).suggested_roles()["BEAMS"] == ("ignore" if spacing < 1 else "beam")


@pytest.mark.parametrize("text", ["W12x26", "IPE 300", "305x165 UB40"])
def test_a_label_of_steel_is_pointed_out(sheet, text):
    label(spans(sheet, 0), text, 2.5, 3.2)
    assert "steel" in message(imported(sheet), "beams-doubtful")


def test_a_curved_beam_keeps_its_arc(sheet):
    sheet.ring(BOX)
    for radius in (3.85, 4.15):
        sheet.add_arc((5, 0), radius, 0, 180, dxfattribs=BEAM)
    (beam,) = imported(sheet).model.beams
    assert np.hstack([beam.section.width, *beam.points]) == approx([0.3, 1, 0, -1, 9, 0])


def test_a_beam_just_outside_the_slab_goes_on_its_edge(sheet):
    sheet.ring(BOX)
    sheet.ring(box(0, 6, 10, 0.3), "b")
    found = imported(sheet)
    assert is_near(beams(found), [(0.3, 0.6, (0, 6), (10, 6))]) and "beams-moved" in told(found)


def test_beams_that_are_all_off_the_plate_are_left_out(sheet):
    sheet.ring(BOX)
    sheet.lines([(0, 9), (10, 9)], layer="b")
    found = imported(sheet, layers={"b": "beam"})
    assert not found.model.beams and "off-plate" in told(found)


def test_a_hinge_runs_from_edge_to_edge(sheet):
    sheet.ring(BOX)
    sheet.lines([(2, 0.03), (2, 3)], [(2, 3), (2, 7)], [(4, 0), (5, 0)], layer="h")
    sheet.ring(box(7.96, 0, 0.08, 6), "h")
    found = imported(sheet, layers={"h": "hinge"})
    assert is_near([it.points for it in found.model.hinges], [[(2, 0), (2, 6)], [(8, 0), (8, 6)]])
    assert {"gaps-closed", "off-plate"} <= told(found)


@pytest.mark.parametrize(
    ("role", "names"),
    [
        ("beam", "S-BEAM BEAMS BEAM-FACES ANNO-BEAM-FACES EDGE_BEAM BEAM-AXIS Unterzüge Poutres Vigas"),
        ("hinge", "HINGES Gelenk THERMAL-BREAK"),
        ("ignore", "S-BEAM-TEXT S-BEAM-STEEL ROOF-BEAMS S-JOIS DOOR-HINGE AXES"),
    ],
)
def test_roles_are_proposed_from_names(role, names):
    assert {suggested_role(name) for name in names.split()} == {role}


def test_the_command_makes_beams_only_when_it_is_asked(sheet, tmp_path, capsys):
    def run(*flags):
        with pytest.raises(SystemExit) as end:
            main(["import", str(sheet.saved()), "-o", str(out), *flags])
        return end.value.code, " ".join("".join(capsys.readouterr()).split())

    out = tmp_path / "plan.toml"
    sheet.ring(BOX)
    sheet.ring(box(0, 3, 10, 0.3), "BEAMS")
    assert "BEAMS=beam" in run()[1]
    assert not pw.load(out).beams and not pw.load(out).openings
    assert "1 beam" in run("--layer", "BEAMS=beam", "--beam-depth", "500 mm")[1]
    assert pw.load(out).beams[0].section.depth == 0.5
    assert run("--layer", "BEAMS=beam", "--beam-depth", "-1")[0] == 2


def test_a_girder_keeps_its_label_past_the_beams_that_it_carries(sheet):
    spans(sheet, 0).lines([(2, 3), (2, 6)], [(8, 3), (8, 6)], layer="b")
    label(sheet, "300x500", 3, 3.2)
    label(sheet, "300x700", 6, 3.2)
    assert is_near(beams(imported(sheet))[:2], [(0.3, 0.5, (1, 3), (5, 3)), (0.3, 0.7, (5, 3), (9, 3))])


def test_an_exported_model_comes_back_with_its_beams_and_hinges(tmp_path):
    axes = [(0.3, [(0, 0), (10, 0)]), (1.2, [(0, 3), (10, 3)]), (0.25, [(4, 0), (4, 6)])]
    model = pw.Model(
        units="kN-m",
        materials={"c": {"E": 3e7, "nu": 0.2}},
        plate={"shape": {"kind": "rectangle", "size": [10, 6]}, "thickness": 0.2, "material": "c"},
        beams=[{"points": axis, "section": {"kind": "rectangle", "width": b, "depth": 0.6}} for b, axis in axes],
        hinges=[{"points": [(0, 5), (10, 5)]}],
    )
    pw.export(model, tmp_path / "plan.dxf")
    drawn = pw.read_drawing(tmp_path / "plan.dxf")
    found = pw.import_drawing(drawn, layers=drawn.suggested_roles())
    assert is_near(beams(found), [(width, 0.6, *axis) for width, axis in axes])
    assert found.model.hinges[0].points == model.hinges[0].points
