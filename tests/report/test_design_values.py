"""A strip over two spans of 6 m, whose design moments and reactions are those of a beam."""

import csv

import ezdxf
import pytest
from matplotlib.figure import Figure
from pytest import approx

import platewright as pw
from plates import edge, plate, rectangle
from platewright.display.quantities import briefly
from platewright.pictures.style import rendered
from platewright.report import describe
from platewright.report.document import Facts, Heading

WALL = {"kind": "line", "name": "W", "points": [[6, 0], [6, 4]]}


@pytest.fixture(scope="module")
def report(written, tmp_path_factory):
    model = plate(
        rectangle(12, 4),
        [edge(["left", "right"], name="ends"), WALL],
        nu=0,
        combinations={"ULS": {"default": 1.6}, "SLS": {"default": 1}},
        envelopes={"all": ["ULS", "SLS"]},
    )
    pw.save(model, path := tmp_path_factory.mktemp("floor") / "two spans.toml")
    return written(pw.load(path))


def words(picture):
    figures = []
    rendered(lambda: figures.append(picture.draw()) or figures[0], "svg")
    return [artist.get_text() for artist in figures[0].artists if hasattr(artist, "get_text")]


def test_the_first_page_has_the_file_and_the_design_moments(report):
    assert "File two spans.toml" in report.pages[0]
    for bars, exact in (("top", -72), ("bottom", 40.5)):
        value, bar = report.estimate(f"Design moment, {bars} bars along x")
        assert abs(value - exact) <= bar < 0.3
    facts = describe(report.solution, source="Not saved").summary[0]
    assert isinstance(facts, Facts) and facts.entries[0] == ("File", "Not saved")


def test_design_moments_come_first_with_their_values_on_the_plan(report):
    assert (
        report.blocks(Heading)[[h.text for h in report.blocks(Heading)].index("Extremes") - 1].text == "Design moments"
    )
    assert "−72" in words(report.picture("Wood-Armer moment, top bars along x"))
    assert report.table("Design moments at the supports").rows[0][3].text.startswith("−72.0")


def test_each_leg_is_tabled_and_drawn(report):
    largest, smallest = report.table("Load on each leg of the walls and edges").cells()[-2:]
    assert [float(cell.text.split()[0]) for cell in largest[5:8]] == approx([480, 120, 120], abs=0.1)
    assert (largest[0].text, largest[8].text, smallest[8].text) == ("W", "ULS", "SLS")
    assert {"W: 480 kN", "120 kN/m", "36 kN/m"} <= set(words(report.picture("Reactions in plan")))


def test_the_exports_have_peaks_and_legs(report, tmp_path):
    def rows(table):
        pw.export(report.solution, path := tmp_path / "table.csv", results="all", table=table)
        return list(csv.DictReader(path.read_text("utf-8").splitlines()))

    (top,) = (row for row in rows("peaks") if row["field"] == "Mx_top")
    assert (top["near"], float(top["value [kNm/m]"]), top["governing"]) == ("W", approx(-72, rel=1e-4), "ULS")
    assert [float(row["start [kN/m]"]) for row in rows("legs") if row["support"] == "W"] == approx([120, 75], rel=1e-4)
    pw.export(report.solution, tmp_path / "top.dxf", results="all", fields="Mx_top")
    texts = ezdxf.readfile(tmp_path / "top.dxf").modelspace().query("TEXT")
    assert [text.dxf.layer for text in texts if text.dxf.text == "-72"] == ["ANNO-CONTOURS all min Mx_top"]


def test_an_envelope_is_plotted_on_the_side_that_governs(report):
    axes = report.solution.envelopes["all"].plot("Mx_top", ax=Figure().add_subplot())
    assert [text.get_text() for text in axes.texts] == ["−72"]


@pytest.mark.parametrize(
    ("value", "error", "scale", "text"),
    [(-91.3, 0.4, 120, "-91"), (-379.2, 2.6, 380, "-379 ± 3"), (12.64, 0.01, 13, "12.6"), (0.2, None, 120, "0")],
)
def test_a_label_has_no_bar_that_is_under_its_last_digit(value, error, scale, text):
    assert briefly(value, error, scale) == text
