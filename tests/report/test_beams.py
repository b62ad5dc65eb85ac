"""A narrow strip on one rib is a simply supported T-beam: M = qL²/8 and V = qL/2 by statics."""

import zipfile

import pytest
from pytest import approx

import platewright as pw
from platewright.display.contents import usual_fields
from platewright.report import describe
from platewright.report.document import Table

RIB = {"name": "<b>rib", "points": [[0, 0.25], [8, 0.25]], "stations": [2]}


@pytest.fixture(scope="module")
def strip(written):
    """Under 10 kN/m, and 15 kN/m in ULS."""
    return written(
        pw.Model(
            units="kN-m",
            materials={"c": {"E": "30 GPa", "nu": 0}},
            plate={"shape": {"kind": "rectangle", "size": [8, 0.5]}, "thickness": 0.1, "material": "c"},
            beams=[RIB | {"section": {"kind": "rectangle", "width": 0.3, "depth": 0.9}}],
            supports=[{"kind": "edge", "edges": ["left", "right"], "fix": "simple"}],
            loads=[{"case": "live", "kind": "pressure", "value": 20}],
            combinations={"ULS": {"live": 1.5}, "SLS": {"live": 1}},
            envelopes={"all": ["ULS", "SLS"]},
            probes=[{"name": "flange", "at": [4, 0.1]}],
            sections=[{"name": "mid", "points": [[4, 0], [4, 0.5]]}],
            analysis={"theory": "thin"},
            report={"fields": ["w"], "parts": ["model", "extremes", "plots", "probes", "sections", "method"]},
        )
    )


def number(cell):
    return float(cell.text.split()[0].replace("−", "-"))


def test_the_summary_and_the_model_name_the_beam(strip):
    assert strip.estimate("Beams, sagging moment M")[0] == approx(120, rel=0.005)
    assert "Beams, shear V" in strip.pages[0] and "Beams, hogging" not in strip.pages[0]
    assert "<b>rib (0, 0.25) to (8, 0.25) 300 × 900 mm, downstand" in strip.text
    assert "moment to size the T-section for" in strip.text


def test_extremes_and_stations_have_the_statics_and_what_governs(strip):
    chapter = next(it for it in describe(strip.solution).chapters if it.title == "Beams, envelope all")
    extremes, stations = (block.cells() for block in chapter.blocks if isinstance(block, Table))
    assert [cell.text for cell in extremes[0][2:]] == ["M", "V", "T", "N", "w"]
    assert (number(extremes[1][2]), extremes[1][2].note) == (approx(120, rel=0.005), "at 4, ULS")
    assert [number(row[3]) for row in stations[1:]] == approx([90, 60], rel=0.005)
    assert [number(row[4]) for row in stations[1:]] == approx([30, 20], rel=0.01)


def test_a_section_gives_the_share_of_the_beam_and_a_probe_the_flange_force(strip):
    share = strip.table("The beams' share of those totals").cells()
    assert [(number(row[2]), row[2].note) for row in share[1:]] == [
        (approx(120, rel=0.005), "ULS"),
        (approx(80, rel=0.005), "SLS"),
    ]
    assert [cell.text for cell in share[0][-2:]] == ["Bottom bars", "Top bars"]
    assert number(share[1][-2]) == approx(120, rel=0.005)
    # The T has its centroid 0.4224 below the top, and I = 0.02122: Nx = -M (0.4224 - 0.05) t / I.
    assert number(strip.table("Forces in the plane").cells()[2][2]) == approx(-120 * 0.3724 * 0.1 / 0.02122, rel=0.01)


def test_the_other_formats_have_the_graphs_of_the_beam(strip, tmp_path):
    for name in ("r.html", "r.docx"):
        pw.write_report(strip.solution, tmp_path / name, pw.Report(parts=["plots"], fields=[]))
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "Beam &lt;b&gt;rib" in page
    assert b"Beam &lt;b&gt;rib" in zipfile.ZipFile(tmp_path / "r.docx").read("word/document.xml")


def test_a_stiffened_steel_plate_has_the_stresses_of_both_faces(strip):
    steel = strip.solution.model.replace(materials={"c": {"E": "210 GPa", "nu": 0.3}})
    assert {"sigma_x_top", "sigma_x_bottom"} < set(usual_fields(steel))
    assert "sigma_x_top" not in usual_fields(steel.replace(beams=[]))


def test_a_hinge_is_listed_with_its_spring(square):
    hinge = {"name": "joint", "points": [[2, 0], [2, 4]], "rotational_stiffness": 500}
    solution = pw.solve(square.replace(hinges=[hinge], analysis={"theory": "thin", "accuracy": 0.1}))
    (chapter,) = (it for it in describe(solution).chapters if it.title == "Model")
    (table,) = (it for it in chapter.blocks if isinstance(it, Table) and it.title == "Hinges")
    assert table.rows == [["joint", "(2, 0) to (2, 4)", "spring 500 kNm/m per rad"]]
