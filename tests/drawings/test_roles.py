"""Layers as columns, walls and regions; and the command."""

import tomllib

import pytest
import shapely
from pytest import approx

import platewright as pw
from drawn import BOX, Sheet, area, box, floor, told
from platewright.cli import main


def walls(model):
    return shapely.MultiLineString([it.points for it in model.supports if isinstance(it, pw.LineSupport)])


def test_an_architects_floor_is_imported_and_solved(tmp_path):
    drawing = pw.read_drawing(floor(Sheet(tmp_path / "plan.dxf", units=4)).saved())
    model = pw.import_drawing(drawing, layers=drawing.suggested_roles(), thickness="250 mm", arcs=True).model
    assert [len(model.openings), len(model.regions), len(model.supports)] == [1, 2, 9]
    assert walls(model).length == approx(11850 + 5850)
    loaded = model.replace(loads=[pw.Pressure(value="1 kPa")], analysis={"element": "dkmq"}, mesh={"size": 800})
    assert pw.solve(loaded)["default"].total_reaction == approx(1e3 * (216 + 14.137 - 6.5), rel=1e-3)


def test_a_name_alone_makes_no_supports_but_is_pointed_out(sheet):
    sheet.ring(BOX)
    sheet.ring(box(4, 2, 1, 1), "Columns")
    sheet.ring(box(-5, -5, 30, 30), "Title block")
    sheet.ring(box(1, 1, 1, 1), "Old")
    sheet.document.layers.add("Old").freeze()
    imported = sheet.imported()
    assert (area(imported.model), imported.model.supports) == (59, ())
    assert told(imported) == {"layer-role", "layers-ignored"}


def test_naming_the_outline_leaves_the_other_layers_out(sheet):
    sheet.ring(BOX, "edge")
    sheet.ring(box(9, 2, 2, 1), "notch")
    sheet.ring(box(20, 2, 2, 1), "notch")
    sheet.ring(box(-5, -5, 30, 30))
    imported = sheet.imported(layers={"edge": "outline", "notch": "opening"})
    assert area(imported.model) == 59
    assert told(imported) == {"layers-ignored", "off-plate"}


def test_columns_are_rings_solids_or_points(sheet):
    sheet.ring(BOX)
    sheet.ring(box(1, 1, 0.4, 0.4), "c")
    sheet.add_hatch(dxfattribs={"layer": "c"}).paths.add_polyline_path(box(1, 1, 0.4, 0.4))
    sheet.add_solid([(5, 1), (6, 1), (5, 2), (6, 2)], {"layer": "c"})
    for at in ((1.2, 1.2), (8, 4)):
        sheet.add_point(at, {"layer": "c"})
    first, second, point = sheet.imported(layers={"c": "column"}).model.supports
    assert (first.shape.size, second.shape.size, point.at) == ((0.4, 0.4), (1, 1), (8, 4))


def test_a_solid_dot_is_a_column_as_large_as_it_looks(sheet):
    sheet.ring(BOX)
    sheet.ring([(3.9, 3, 1), (4.1, 3, 1)], "c").dxf.const_width = 0.2
    assert sheet.imported(layers={"c": "column"}).model.supports[0].shape == pw.Circle(center=(4, 3), radius=0.2)


def test_a_layer_that_is_named_like_a_frame_is_pointed_out(sheet):
    sheet.ring(BOX)
    sheet.ring(box(-5, -5, 30, 20), "A3-BORDER")
    assert told(sheet.imported()) == {"sheet-frame"}


@pytest.mark.parametrize(
    ("rings", "lines", "expected"),
    [
        ([], [[(5, -1), (5, 7)], [(5, 1), (5, 3)]], [[(5, 0), (5, 6)]]),
        ([BOX], [], [[*BOX, BOX[0]]]),
        ([box(2, 2, 4, 0.2)], [], [[(2, 2.1), (6, 2.1)]]),
        ([], [[(2, 2), (6, 2)], [(6, 2.2), (2, 2.2)]], [[(2, 2.1), (6, 2.1)]]),
        ([box(2, 2, 3, 3), box(2.2, 2.2, 2.6, 2.6)], [], [[*box(2.1, 2.1, 2.8, 2.8), (2.1, 2.1)]]),
        (
            [[(1, 1), (7, 1), (7, 1.2), (4.2, 1.2), (4.2, 5), (3.8, 5), (3.8, 1.2), (1, 1.2)]],
            [],
            [[(1, 1.1), (7, 1.1)], [(4, 1.1), (4, 5)]],
        ),
        ([], [[(1, 2), (9, 2)], [(1, 2.2), (5, 2.2)]], [[(1, 2.1), (9, 2.1)]]),
        ([], [[(1, y), (9, y)] for y in (2.9, 3, 3.1)], [[(1, 3), (9, 3)]]),
        ([box(2 - d, 2 - d, 3 + 2 * d, 3 + 2 * d) for d in (-0.12, -0.1, 0.1, 0.12)], [], [[*box(2, 2, 3, 3), (2, 2)]]),
        ([box(1, 3, 2, 0.2)], [[(1 + k / 10, 3), (1.2 + k / 10, 3.2)] for k in range(19)], [[(1, 3.1), (3, 3.1)]]),
    ],
    ids=[
        "line",
        "outline",
        "strip",
        "two faces",
        "core",
        "tee",
        "one face runs on",
        "with its axis",
        "plastered",
        "hatched",
    ],
)
def test_walls_stand_on_their_centre_lines(sheet, rings, lines, expected):
    sheet.ring(BOX)
    sheet.lines(*lines, layer="w")
    for ring in rings:
        sheet.ring(ring, "w")
    found, expected = walls(sheet.imported(layers={"w": "wall"}).model), shapely.MultiLineString(expected)
    assert shapely.hausdorff_distance(found, expected, densify=0.01) < 1e-3
    assert found.length == approx(expected.length, abs=2e-3)


def test_a_rigid_wall_stops_at_a_column_so_that_the_model_solves(sheet):
    sheet.ring(BOX)
    sheet.lines([(0, 3), (10, 3)], layer="w")
    sheet.add_circle((5, 3), 0.3, {"layer": "c"})
    sheet.ring(box(5, 0.5, 0.4, 0.4), "c")
    imported = sheet.imported(layers={"w": "wall", "c": "column"}, storey="rigid")
    assert walls(imported.model).length == approx(9.4, abs=1e-3)
    model = imported.model.replace(loads=[pw.Pressure(value=1)], analysis={"element": "dkmq"}, mesh={"size": 1})
    assert pw.solve(model)["default"].total_reaction == approx(60)


def run(capsys, *words):
    with pytest.raises(SystemExit) as stop:
        main(["import", *map(str, words)])
    return stop.value.code, *capsys.readouterr()


def test_the_command_writes_a_model_and_warns_on_standard_error(sheet, tmp_path, capsys):
    sheet.ring(BOX, "slab")
    sheet.add_circle((5, 3), 0.2, {"layer": "c"})
    flags = ["--layer", "slab", "--layer", "c=column", "--units", "ft", "--thickness", "8 in"]
    status, out, err = run(capsys, sheet.saved(), "-o", tmp_path / "plan.toml", *flags)
    said = tomllib.loads((tmp_path / "plan.toml").read_text(encoding="utf-8"))
    assert (status, said["units"], said["plate"]["thickness"], len(said["supports"])) == (0, "kip-ft", "8 in", 1)
    assert "1 support" in out
    assert err.startswith("warning [values-assumed]")


@pytest.mark.parametrize(("flags", "height"), [([], 3000), (["--storey", "2.8 m"], 2800), (["--storey", "rigid"], 0)])
def test_the_command_gives_a_layer_two_roles_and_its_supports_a_storey(tmp_path, capsys, flags, height):
    sheet = Sheet(tmp_path / "plan.dxf", units=4)
    for ring in (box(0, 0, 8000, 6000), box(200, 200, 7600, 5600), box(3800, 2800, 400, 400)):
        sheet.ring(ring, "w")
    run(capsys, sheet.saved(), "-o", tmp_path / "plan.toml", "--layer", "w", "--layer", "w=wall", *flags)
    said = tomllib.loads((tmp_path / "plan.toml").read_text(encoding="utf-8"))
    below = {"height": height, "material": said["plate"]["material"], "near_end": "pinned"} if height else None
    assert [(it["kind"], it.get("below")) for it in said["supports"]] == [("column", below), ("line", below)]


def test_a_storey_or_a_thickness_in_the_wrong_unit_is_pointed_out(tmp_path):
    sheet = floor(Sheet(tmp_path / "plan.dxf", units=4))
    roles = pw.read_drawing(sheet.saved()).suggested_roles()
    assert "implausible-value" in told(sheet.imported(layers=roles, storey=3))
    assert "implausible-value" in told(sheet.imported(layers=roles, model_units="kN-m", thickness=240))


def test_a_far_floor_in_millimetres_becomes_one_in_metres_at_the_origin(tmp_path):
    sheet = floor(Sheet(tmp_path / "plan.dxf", units=4))
    imported = sheet.imported(
        layers=pw.read_drawing(sheet.saved()).suggested_roles(), model_units="kN-m", near_origin=True
    )
    assert (imported.scale, imported.origin) == (0.001, (512_000, 5_403_000))
    assert imported.model.openings[0].shape == pw.Rectangle(corner=(2, 7.5), size=(2.6, 2.5))
    assert imported.model.supports[-1].points == ((0.15, 0), (0.15, 11.85), (6, 11.85))
    assert max(abs(x) for warning in imported.warnings for x in warning.at or ()) < 22


def test_doors_and_partitions_are_proposed_as_neither_outline_nor_walls(sheet):
    roles = {"A-SLAB-EDGE": "outline", "A-DOOR": "ignore", "A-GLAZ": "ignore", "A-WALL-PRTN": "partition"}
    roles |= {"Non-bearing walls": "partition", "SHAFT WALL": "wall", "STAIR-VOID": "opening", "note$0$A-WALL": "wall"}
    for name in roles:
        sheet.ring(BOX, name)
    sheet.add_arc((2, 2), 0.9, 0, 90, dxfattribs={"layer": "OPENINGS"})
    sheet.lines([(2, 2), (2, 2.9)], layer="OPENINGS")
    assert pw.read_drawing(sheet.saved()).suggested_roles() == roles | {"OPENINGS": "ignore"}


def test_partitions_are_line_loads(sheet):
    sheet.ring(BOX)
    sheet.lines([(3, -1), (3, 4)], [(3.15, -1), (3.15, 4)], [(6, 1), (6, 3)], [(7, 1), (7, 3)], layer="p")
    model = sheet.imported(layers={"p": "partition"}, storey=2.5).model
    assert [load.value for load in model.loads] == approx([t * 2.5 * 14 for t in (0.15, 0.1, 0.1)])
    assert (model.supports, model.loads[0].points) == ((), ((3.075, 0), (3.075, 4)))
    model = sheet.imported(layers={"p": "partition"}, partition_load="2000 N/m").model
    model = model.replace(supports=[pw.EdgeSupport(edges=["outline"], fix="simple")], analysis={"element": "dkmq"})
    assert pw.solve(model)["partitions"].total_reaction == approx(2 * 8)


def test_on_a_layer_of_outline_and_columns_the_small_curves_are_columns(sheet):
    for ring in (BOX, box(1, 1, 0.4, 0.4), box(5, 2, 2, 2)):
        sheet.ring(ring)
    model = sheet.imported(layers={"0": ["outline", "column"]}).model
    assert (area(model), [it.shape.size for it in model.supports]) == (56, [(0.4, 0.4)])


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--layer", "slap"], 'the layers are "slab"'),
        (["--layer", "slab=truss"], 'no role "truss"'),
        (["--layer", "slab=ignore"], 'role "outline"'),
        (["--units", "furlong"], 'no unit "furlong"'),
        (["--thickness", "-1"], "thickness: must be greater than zero"),
        (["--storey", "0"], 'storey: must be greater than zero, or "rigid"'),
        (["--storey", "3 kN"], "is not a length"),
        (["--partition-load", "3 m"], "is not a force per length"),
        (["--model-units", "kN-yd"], 'no units "kN-yd"'),
        (["--level", "7"], "no outline is drawn at that height"),
        (["--layer", "slab=wall", "--layer", "slab=partition"], "cannot be partition and wall at once"),
        (["--gap", "nan"], "gap: must be a length"),
    ],
)
def test_a_wrong_flag_is_refused_and_nothing_is_written(sheet, tmp_path, capsys, flags, words):
    sheet.ring(BOX, "slab")
    status, _, err = run(capsys, sheet.saved(), "-o", tmp_path / "plan.toml", *flags)
    assert (status, words in err, (tmp_path / "plan.toml").exists()) == (2, True, False)
