"""Each format is read back by another reader, and compared with closed forms."""

import csv
from xml.etree import ElementTree

import ezdxf
import meshio
import numpy as np
import openpyxl
import pytest
import shapely
from matplotlib.figure import Figure
from PIL import Image
from pytest import approx

import platewright as pw
from plates import D, circle, edge, plate, rectangle, square
from platewright.cli import main

W, M = 2.52711, 15.913


def rows_of(solution, folder, **choices):
    pw.export(solution, folder / "table.csv", **choices)
    with (folder / "table.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def disc_deflection(r):
    """Timoshenko and Woinowsky-Krieger, section 19."""
    return 10 / (16 * np.pi * D) * (9 - r**2 + 2 * r**2 * np.log(np.maximum(r, 1e-9) / 3))


def test_csv_has_a_grid_with_units_and_errors(simple, tmp_path):
    rows = rows_of(simple, tmp_path, results="all", spacing="1500 mm")
    centre = {row["result"]: row for row in rows if (row["x [m]"], row["y [m]"]) == ("3", "3")}
    assert len(rows) == 2 * 25
    assert float(centre["all max"]["w [mm]"]) == approx(2 * W, rel=1e-3)
    assert abs(float(centre["all min"]["Mx [kNm/m]"]) - M) < float(centre["all min"]["Mx error [kNm/m]"]) + 1e-3 < 0.2


def test_csv_never_holds_a_formula_and_says_so(simple, tmp_path):
    name = simple.model.title
    assert rows_of(simple, tmp_path, table="probes")[0]["probe"] == f"'{name}"
    assert [notice.code for notice in pw.export(simple, tmp_path / "a.csv", table="probes")] == ["name-guarded"]


def test_a_singular_value_is_no_number(disc, tmp_path):
    rows = rows_of(disc, tmp_path, spacing=1)
    (centre,) = [row for row in rows if row["note"]]
    assert (centre["x [m]"], centre["y [m]"], centre["Mx [kNm/m]"]) == ("500000", "5400000", "unbounded")
    assert float(centre["w [mm]"]) == approx(1e3 * disc_deflection(0), rel=2e-3)
    assert sum(row["Mx [kNm/m]"] == "unbounded" for row in rows) == 1
    assert rows_of(disc, tmp_path, table="probes")[0]["Qx [kN/m]"] == "unbounded"
    assert rows_of(disc, tmp_path, table="extremes", fields="mx")[0]["note"].startswith("unbounded")


def test_the_workbook_has_every_table_and_names_as_typed(simple, tmp_path):
    pw.export(simple, tmp_path / "book.XLSX", spacing=1)
    book, name = openpyxl.load_workbook(tmp_path / "book.XLSX"), simple.model.title
    assert all(cell.data_type != "f" for sheet in book for row in sheet for cell in row)
    tables = {s.title: [dict(zip(next(s.values), row, strict=True)) for row in list(s.values)[1:]] for s in book}
    assert [(row["result"], row["force [kN]"]) for row in tables["Reactions"]] == [
        (result, approx(force)) for result, force in (("q", 360), (name, 720), ("all max", 720), ("all min", 360))
    ]
    assert (tables["Probes"][0]["probe"], tables["Probes"][0]["w [mm]"]) == (name, approx(W, rel=1e-3))
    assert max(row["Mn [kNm/m]"] for row in tables["Sections"]) == approx(2 * M, rel=2e-3)
    assert tables["Section totals"][0]["length [m]"] == approx(6)
    assert tables["Extremes"][0]["value"] == approx(W, rel=1e-3)
    assert len(tables["Grid"]) == 4 * 49


def test_a_fixed_element_has_no_error_columns(tmp_path):
    rows = rows_of(square(analysis={"element": "dkmq"}, mesh={"divisions": [12, 12]}), tmp_path, fields="w", spacing=3)
    assert list(rows[4]) == ["result", "x [m]", "y [m]", "w [mm]", "note"]
    assert float(rows[4]["w [mm]"]) == approx(W, rel=0.01)


def test_vtu_has_the_fields_in_the_models_units_with_z_up(disc, simple, tmp_path):
    pw.export(disc, tmp_path / "disc.vtu")
    read = meshio.read(tmp_path / "disc.vtu")
    r = np.hypot(*(read.points[:, :2] - [500_000, 5_400_000]).T)
    assert np.abs(read.point_data["displacement"][:, 2] + disc_deflection(r)).max() < 2e-3 * disc_deflection(0)
    assert r[read.point_data["singular zone"] == 1].max() < disc.zone_radius
    assert shapely.area(shapely.polygons(read.points[read.cells_dict["triangle"]])).sum() == approx(9 * np.pi, rel=1e-3)
    pw.export(simple, tmp_path / "square.vtu", fields="Mx")
    assert meshio.read(tmp_path / "square.vtu").point_data[f"{simple.model.title}: Mx"].max() == approx(2 * M, rel=2e-3)


def test_msh_has_the_curved_mesh_and_its_groups(disc, simple, tmp_path):
    pw.export(disc, tmp_path / "disc.msh")
    read = meshio.read(tmp_path / "disc.msh", "gmsh")
    assert (len(read.cells_dict["quad9"]), set(read.field_data)) == (disc.elements, {"rim", "plate"})
    assert np.hypot(*(read.points[read.cells_dict["line3"].ravel(), :2] - [500_000, 5_400_000]).T) == approx(3)
    pw.export(simple, tmp_path / "square.msh")
    read = meshio.read(tmp_path / "square.msh", "gmsh")
    assert shapely.area(shapely.polygons(read.points[read.cells_dict["quad"]])).sum() == approx(36)


def test_dxf_contours_lie_where_the_deflection_has_their_value(disc, tmp_path):
    pw.export(disc, tmp_path / "disc.dxf")
    document = ezdxf.readfile(tmp_path / "disc.dxf")
    lines = document.modelspace().query('LWPOLYLINE[layer=="ANNO-CONTOURS default w"]')
    assert (document.units, document.audit().has_errors, len(lines) > 5) == (6, False, True)
    for line in lines:
        r = np.hypot(*(np.array(line.get_points("xy")) - [500_000, 5_400_000]).T)
        assert np.abs(disc_deflection(r) - line.dxf.elevation / 1e3).max() < 5e-3 * disc_deflection(0)


def test_the_dxf_of_a_model_imports_as_that_model(tmp_path):
    shape = {"kind": "polygon", "points": [[0, 0], [8, 0, 0.5], [8, 6], [0, 6]]}
    supports = [{"name": "%%d <Б>", "kind": "column", "shape": circle(0.2, (6, 3))}, edge([4], between=[1, 2])]
    supports += [{"kind": "line", "points": [[4, 1], [4, 5]]}, {"kind": "point", "at": [7, 1]}]
    model = plate(shape, supports, openings=[{"shape": rectangle(1, 2, (1, 1))}])
    pw.export(model, tmp_path / "model.dxf")
    drawing = pw.read_drawing(tmp_path / "model.dxf")
    again = pw.import_drawing(drawing, layers=drawing.suggested_roles(), storey="rigid").model
    assert (again.plate.shape, again.openings[0].shape) == (model.plate.shape, model.openings[0].shape)
    assert [it.replace(name=None) for it in again.supports] == [model.supports[k].replace(name=None) for k in (0, 3, 2)]
    assert drawing.layers["ANNO-EDGE-SUPPORTS"].lines()[0] == approx(np.array([[0, 5], [0, 4]]))


def test_plot_returns_axes_in_the_models_coordinates(simple):
    ax = Figure().add_subplot()
    assert simple["q"].plot("Mx", ax=ax) is ax
    (bands,) = ax.collections
    assert bands.levels[-2] < M <= bands.levels[-1]
    assert bands.get_paths()[-1].contains_point((3, 3))
    assert "31.8" in simple.envelopes["all"].plot("Mx", ax=Figure().add_subplot()).get_title()
    assert simple.model.plot(Figure().add_subplot()).dataLim.bounds == approx((0, 0, 6, 6))
    with pytest.raises(ValueError, match='no field "Mz"'):
        simple["q"].plot("Mz", ax=ax)


def test_pictures_show_the_field_and_keep_names_as_text(simple, tmp_path):
    pw.export(simple, tmp_path / "plot.svg")
    texts = [element.text or "" for element in ElementTree.parse(tmp_path / "plot.svg").iter()]
    assert f"{simple.model.title}: Deflection" in texts
    assert any(text.startswith("max 5.05") for text in texts)
    pw.export(simple, tmp_path / "plot.png", results="q")
    pixels = np.asarray(Image.open(tmp_path / "plot.png").convert("RGB")).astype(int)
    red, _, blue = pixels[len(pixels) * 11 // 20, pixels.shape[1] * 9 // 20]
    assert red > 150 > 100 > blue  # the yellow end of the scale


def run(folder, capsys, *words):
    pw.save(square(), folder / "floor.toml")
    with pytest.raises(SystemExit) as stop:
        main(["export", str(folder / "floor.toml"), "-o", str(folder / words[0]), *words[1:]])
    return stop.value.code, capsys.readouterr().err


def test_the_command_writes_contours_unless_asked_for_the_model_alone(tmp_path, capsys):
    for flags, contoured in (([], True), (["--model"], False)):
        assert run(tmp_path, capsys, "floor.dxf", *flags)[0] == 0
        assert ("ANNO-CONTOURS default w" in ezdxf.readfile(tmp_path / "floor.dxf").layers) == contoured


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        (["out.stl"], "use one of .xlsx"),
        (["out.csv", "--result", "ULS"], 'no result "ULS"; use "default"'),
        (["out.png", "--field", "ground"], 'no field "ground"'),
        (["out.csv", "--table", "probes"], "has no probes"),
        (["out.csv", "--spacing", "1e-4"], "the limit is 1,000,000"),
        (["out.inp", "--spacing", "1e-4"], "the limit is 200,000"),
        (["out.csv", "--spacing", "0"], "spacing: must be greater than zero"),
        (["out.vtu", "--table", "grid"], "no choice of table"),
        (["out.vtu", "--model"], "--model draws"),
    ],
)
def test_a_wrong_call_is_refused_and_writes_nothing(tmp_path, capsys, words, complaint):
    status, err = run(tmp_path, capsys, *words)
    assert (status, complaint in err, (tmp_path / words[0]).exists()) == (2, True, False)


def test_msh_has_no_hanging_side_that_another_program_would_take_for_a_crack(tmp_path):
    solution = pw.solve(plate(rectangle(6, 6), [edge(["outline"])], openings=[{"shape": rectangle(1, 2, (2, 2))}]))
    assert solution._domain.mesh.hanging.short.size
    pw.export(solution, tmp_path / "slab.msh")
    read = meshio.read(tmp_path / "slab.msh", "gmsh")
    cells = read.cells_dict["quad"]
    sides = np.sort(np.stack([cells, np.roll(cells, 1, axis=1)], axis=-1).reshape(-1, 2))
    sides, counts = np.unique(sides, axis=0, return_counts=True)
    assert shapely.length(shapely.linestrings(read.points[sides[counts == 1]])).sum() == approx(24 + 6)
