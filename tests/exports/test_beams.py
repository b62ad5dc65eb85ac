"""Beams and hinges in each format. The model is a T-beam of 6 m, which follows the theory of beams."""

import ezdxf
import meshio
import numpy as np
import openpyxl
import pytest
from matplotlib.figure import Figure
from pytest import approx

import platewright as pw
from exports.test_formats import rows_of
from plates import E, edge, plate, rectangle, square, strip
from platewright.display.measures import converted

RIB = {"kind": "rectangle", "width": 0.3, "depth": 0.6}
SLAB, WEB, ARM = 0.2, 0.12, 0.3
"""The two areas, and the distance between their centroids."""
LEVER = SLAB * WEB / (SLAB + WEB) * ARM
INERTIA = 0.2**3 / 12 + 0.3 * 0.4**3 / 12 + LEVER * ARM
MOMENT = 10 * 6**2 / 8
M, N, W = MOMENT * (1 - 0.2**3 / 12 / INERTIA), MOMENT * LEVER / INERTIA, 5 * 10 * 6**4 / (384 * E * INERTIA)


@pytest.fixture(scope="module")
def tee():
    beams = [{"name": "$B1$", "points": [[0, 0.5], [6, 0.5]], "section": RIB, "stations": [3]}]
    more = {"combinations": {"twice": {"default": 2}}, "envelopes": {"all": ["default", "twice"]}}
    cut = {"points": [[3, 0], [3, 1]]}
    return pw.solve(strip(6, [edge(["left", "right"])], beams=beams, sections=[cut], analysis={"modes": 1}, **more))


def numbers(row, *heads):
    return [float(row[head]) for head in heads]


def test_tables_have_the_diagrams_stations_and_extremes(tee, tmp_path):
    stations = {row["result"]: row for row in rows_of(tee, tmp_path, table="beam-stations")}
    assert numbers(stations["all max"], "M [kNm]", "N [kN]", "w [mm]") == approx([2 * M, 2 * N, 2e3 * W], rel=0.03)
    assert 0 < float(stations["all min"]["M error [kNm]"]) < 0.01 * M
    rows = rows_of(tee, tmp_path, table="beams", results="default")
    s, x, moment = np.array([numbers(row, "distance [m]", "x [m]", "M [kNm]") for row in rows]).T
    assert (x, moment) == (approx(s), approx(M * s * (6 - s) / 9, abs=0.02 * M))
    top = rows_of(tee, tmp_path, table="beam-extremes", results="all")[0]
    assert [top[head] for head in ("result", "beam", "field", "governing")] == ["all max", "$B1$", "M", "twice"]
    assert numbers(top, "value", "distance [m]") == approx([2 * M, 3], rel=0.02)


def test_a_sections_totals_show_the_beams_share(tee, tmp_path):
    rows = {row["result"]: row for row in rows_of(tee, tmp_path, table="section-totals")}
    for name, factor in (("default", 1), ("all max", 2), ("all min", 1)):
        assert numbers(rows[name], "moment [kNm]", "moment in beams [kNm]") == approx(
            [factor * MOMENT, factor * M], 0.01
        )


def test_the_workbook_has_the_beams_and_the_forces_in_the_plane(tee, tmp_path):
    pw.export(tee, tmp_path / "book.xlsx", results="default", spacing=0.25)
    book = openpyxl.load_workbook(tmp_path / "book.xlsx")
    assert {"Beams", "Beam stations", "Beam extremes"} < set(book.sheetnames)
    header, *rows = book["Grid"].values
    assert [row[header.index("Nx [kN/m]")] for row in rows if row[1:3] == (3, 0.25)] == approx([-N], rel=0.03)


@pytest.mark.parametrize(
    ("choice", "words"), [({"table": "beam-extremes"}, "has no beams"), ({"fields": "Nx"}, 'no field "Nx"')]
)
def test_a_plain_slab_has_neither(simple, tmp_path, choice, words):
    with pytest.raises(pw.ModelError, match=words):
        pw.export(simple, tmp_path / "table.csv", **choice)


def test_vtu_has_the_beams_as_lines_that_move_with_the_slab(tee, tmp_path):
    pw.export(tee, tmp_path / "tee.vtu", results="default")
    read = meshio.read(tmp_path / "tee.vtu")
    lines, data = read.cells_dict["line"], read.point_data
    assert np.ptp(read.points[lines, 0], axis=1).sum() == approx(6)
    assert (data["beam M"][lines].max(), data["displacement"][lines, 2].min()) == approx((M, -W), rel=0.03)
    assert np.isnan(data["Mx"][lines]).all()
    assert np.isfinite(data["Nx"][read.cells_dict["triangle"]]).all()


def test_dxf_has_a_layer_for_each_diagram(tee, tmp_path):
    pw.export(tee, tmp_path / "tee.dxf", results="default")
    document = ezdxf.readfile(tmp_path / "tee.dxf")
    (line,) = document.modelspace().query('LWPOLYLINE[layer=="ANNO-DIAGRAMS default M"]')
    x, y = np.array(line.get_points("xy")).T
    assert (0.5 - y) / (0.5 - y).max() == approx(x * (6 - x) / 9, abs=0.02)
    assert [document.layers.get(f"ANNO-DIAGRAMS default {name}").is_on() for name in "MV"] == [True, False]


def test_the_dxf_of_a_model_has_its_axes_faces_and_hinges(tmp_path):
    beams, hinges = [{"points": [[0, 2, 0.2], [6, 2]], "section": RIB}], [{"points": [[0, 5], [6, 5]]}]
    pw.export(square(beams=beams, hinges=hinges), tmp_path / "model.dxf")
    lines = ezdxf.readfile(tmp_path / "model.dxf").modelspace().query("LWPOLYLINE")
    drawn = {line.dxf.layer: np.array(line.get_points("xyb")) for line in lines}
    assert drawn["BEAMS"] == approx(np.array([[0, 2, 0.2], [6, 2, 0]]))
    assert drawn["HINGES"] == approx(np.array([[0, 5, 0], [6, 5, 0]]))
    assert np.hypot(*(drawn["ANNO-BEAM-FACES"][0, :2] - [0, 2])) == approx(0.15)
    drawing = pw.read_drawing(tmp_path / "model.dxf")
    again = pw.import_drawing(drawing, layers=drawing.suggested_roles()).model
    assert ([beam.width for beam in again.beams], len(again.hinges)) == ([approx(0.3)], 1)


@pytest.mark.parametrize("units", ["kN-m", "N-mm", "kip-ft"])
def test_the_depths_of_beams_come_back_from_a_dxf(tmp_path, units):
    """Two of them are in line, one has the name of a column, and one turns a corner."""
    columns = [{"kind": "column", "shape": rectangle(0.4, 0.4) | {"corner": [x - 0.2, 5.8]}} for x in (4, 8, 12)]
    axes = {
        "C1": [[0, 6], [12, 6]],
        "B2": [[12, 6], [18, 6]],
        "B3": [[10, 12], [10, 6]],
        "B4": [[0, 3], [6, 3], [6, 0]],
    }
    beams = [
        {"name": name, "points": points, "section": RIB | {"depth": depth}}
        for (name, points), depth in zip(axes.items(), (0.45, 0.7, 0.5, 0.8), strict=True)
    ]
    model = plate(rectangle(18, 12), [edge(["outline"]), *columns], beams=beams)
    pw.export(pw.Model(**converted(model.data(), "kN-m", units) | {"units": units}), tmp_path / "model.dxf")
    drawing = pw.read_drawing(tmp_path / "model.dxf")
    again = pw.import_drawing(drawing, layers=drawing.suggested_roles(), model_units="kN-m").model
    assert sorted({round(beam.section.depth, 3) for beam in again.beams}) == [0.45, 0.5, 0.7, 0.8]


def test_a_station_on_a_columns_face_has_the_spans_shear_and_one_inside_has_none(tmp_path):
    """An overhang of 1.8 m under 10 kN/m has V = 18 kN at the face. The slab is thin, and takes little of it."""
    column = {"kind": "column", "shape": rectangle(0.4, 0.4) | {"corner": [5.8, 0.3]}}
    stations = [5.9, 6, 6.2, 7]
    beams = [{"points": [[0, 0.5], [8, 0.5]], "section": RIB, "stations": stations}]
    more = {"combinations": {"twice": {"default": 2}}, "envelopes": {"all": ["default", "twice"]}}
    model = strip(8, [edge(["left"]), column], thickness=0.05, beams=beams, analysis={"accuracy": 0.05}, **more)
    rows = rows_of(pw.solve(model), tmp_path, table="beam-stations", results="all")[:4]
    assert [(row["V [kN]"], row["note"]) for row in rows[:2]] == [("", "inside a column")] * 2
    assert [float(row["V [kN]"]) for row in rows[2:]] == approx([36, 20], rel=0.03)
    assert all(float(row["M [kNm]"]) < 0 for row in rows)


def test_a_station_at_an_end_on_springs_does_not_give_the_shear_as_nothing(tmp_path):
    beams = [{"points": [[0, 0.5], [6, 0.5]], "section": RIB, "stations": [0, 1]}]
    supports = [edge(["left"], stiffness=1e6), edge(["right"])]
    model = strip(6, supports, thickness=0.1, beams=beams, analysis={"theory": "thick", "accuracy": 0.001})
    end, span = rows_of(pw.solve(model), tmp_path, table="beam-stations")
    assert (end["V [kN]"], end["note"]) in (("", "fades at the end"), ("unbounded", ""))
    assert float(span["V [kN]"]) == approx(20, rel=0.03)


def test_a_mesh_names_the_lines_and_says_that_they_are_no_more(tmp_path):
    beams, hinges = [{"name": "B", "edges": ["top"], "section": RIB}], [{"name": "H", "points": [[0, 1], [4, 1]]}]
    model = plate(rectangle(4, 3), [edge(["left", "right"])], beams=beams, hinges=hinges, analysis={"accuracy": 0.05})
    assert "mesh-differs" in [notice.code for notice in pw.export(model, tmp_path / "slab.msh")]
    assert {"B", "H"} < set(meshio.read(tmp_path / "slab.msh", "gmsh").field_data)


def test_plots_show_the_beam_and_its_diagrams(tee):
    assert "$B1$" in [text.get_text() for text in tee.model.plot(Figure().add_subplot()).texts]
    figure = tee.envelopes["all"].max.beams["$B1$"].plot(Figure())
    assert [ax.get_ylabel() for ax in figure.axes] == ["M [kNm]", "V [kN]", "T [kNm]", "N [kN]", "w [mm]"]
    assert np.nanmax(figure.axes[0].lines[-1].get_ydata()) == approx(2 * M, rel=0.01)
