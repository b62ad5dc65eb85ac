"""Numbers as people type them in either locale, and rows pasted from a spreadsheet."""

import pytest
from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QApplication

from app.plans import LIVE, floor
from platewright_app.tools.typed import typed_point

DEAD = {"case": "dead", "kind": "self-weight"}


@pytest.fixture
def german():
    before = QLocale()
    QLocale.setDefault(QLocale("de_DE"))
    yield
    QLocale.setDefault(before)


def paste(user, text):
    QApplication.clipboard().setText(text)
    user.press("Ctrl+V")
    return user.window.status.news.text()


@pytest.mark.parametrize(
    ("text", "metres"), [("262,5", 0.2625), ("1,250 m", 1.25), ("0.3 m", 0.3), ("1.250,5", 1.2505)]
)
def test_a_field_takes_the_decimal_comma(german, user, text, metres):
    user.begin(floor())
    user.set("thickness", to=text)
    assert user.document.model.plate.thickness == pytest.approx(metres)
    assert "." not in user.window.properties.editors["thickness",].text()


def test_a_number_with_two_readings_is_refused_and_keeps_its_unit(user):
    user.begin(floor())
    user.set("thickness", to="1,250")
    assert "type 1.250 or 1250" in user.window.properties.complaints["thickness",].text()
    assert user.document.model is None
    user.set("thickness", to="1250")
    assert user.document.model.plate.thickness == pytest.approx(1.25)


def test_a_german_reads_a_point_before_three_digits_as_thousands_so_it_is_refused(german, user):
    user.begin(floor())
    user.set("thickness", to="1.250 mm")
    assert "type 1,250 or 1250" in user.window.properties.complaints["thickness",].text()


@pytest.mark.parametrize(
    ("text", "z"), [("3,5; 4", 3.5 + 4j), ("3,5", 4.5), ("3,5, 4,5", 3.5 + 4.5j), ("2,5 x 1", 3.5 + 1j)]
)
def test_points_are_typed_with_a_decimal_comma(german, text, z):
    assert typed_point(text, "kN-m", 1 + 0j, 9 + 0j) == pytest.approx(z)


def test_pasted_rows_become_named_columns_in_one_step(german, user):
    user.begin(floor())
    user.take("Column")
    assert paste(user, "Name\tx\ty\r\nA1\t2,5\t2\r\nA2\t7\t2500 mm\r\n") == "Pasted 2 rows"
    supports = user.document.model.supports
    assert [support.name for support in supports] == ["A1", "A2"]
    assert [*supports[0].shape.corner, *supports[1].shape.corner] == pytest.approx([2.3, 1.8, 6.8, 2.3])
    user.press("Ctrl+Z")
    assert not user.document.model.supports


def test_pasted_rows_become_an_outline(user):
    user.take("Outline")
    paste(user, "0, 0\n8, 0\n8, 4\n4, 4\n4, 6\n0, 6\n0, 0\n")
    assert user.document.sketch.body.area == 40


@pytest.mark.parametrize(
    ("tool", "text", "words"),
    [
        ("Probe", "1\t1\n2\ttwo", "row 2"),
        ("Probe", "1\t1\t1", "row 1: give x and y"),
        ("Probe", "1,250\t1", "two ways"),
        ("Probe", "1\t1\n" * 1001, "at most 1000"),
        ("Opening", "1\t1\n2\t2", "three corners"),
        ("Select", "1\t1", "first choose a tool"),
    ],
    ids=range(6),
)
def test_wrong_rows_add_nothing(user, tool, text, words):
    user.begin(floor())
    user.take(tool)
    assert words in paste(user, text)
    assert user.document.data == floor()


def test_the_table_of_probes_and_a_list_of_points_take_rows(german, user):
    user.begin(floor(sections=[{"points": [[0.0, 1.0], [5.0, 1.0]]}]))
    user.tab("Probes")
    paste(user, "span\t6\t4,5")
    assert (user.document.model.probes[0].name, user.document.model.probes[0].at) == ("span", (6, 4.5))
    user.choose("sections", 0)
    user.push(user.window.properties.editors["points",].viewport())
    user.press("Ctrl+A")
    paste(user, "x\ty\n0,5\t1\n7\t2,25\n")
    user.push(user.window.properties.editors["name",])
    assert user.document.model.sections[0].points == ((0.5, 1), (7, 2.25))


def test_combinations_go_to_a_spreadsheet_and_come_back(german, user):
    user.begin(floor(loads=[DEAD, LIVE]))
    tables = user.tab("Combinations")
    user.push(tables.combinations.table.viewport())
    paste(user, "\tlive\tdead\n6.10a\t1,05\t1,35\nSLS\t\t1\n")
    assert user.document.data["combinations"] == {"6.10a": {"live": 1.05, "dead": 1.35}, "SLS": {"dead": 1}}
    user.press("Ctrl+C")
    assert QApplication.clipboard().text() == "Name\tdead\tlive\n6.10a\t1,35\t1,05\nSLS\t1\t\n"
    tables.combinations.table.setCurrentCell(1, 2)
    paste(user, "0,3\n0,6")
    pasted = dict(user.document.data["combinations"])
    assert (pasted["SLS"], pasted["CO1"]) == ({"dead": 1, "live": 0.3}, {"live": 0.6})
    for text, words in (("\tdead\tsnow\nA\t1\t1", 'no load case "snow"'), ("A\t1\t1\t1", "more factors")):
        paste(user, text)
        assert words in tables.complaint.text() and user.document.data["combinations"] == pasted
    user.document.refuse(())  # as when the solve of the last edit ends
    assert "more factors" in tables.complaint.text()
    paste(user, "0,5")
    assert not tables.complaint.text()
