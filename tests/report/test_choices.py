"""What is chosen is shown, what is not is left out, and what is usual suits the model."""

import pytest
from pypdf import PdfReader

import platewright as pw
from platewright.cli import main
from platewright.report import describe
from platewright.report.document import Table, Warnings


@pytest.fixture(scope="module")
def solution(square):
    return pw.solve(square.replace(combinations={"ULS": {"live": 1.5}, "SLS": {"live": 1}}))


def titles(document):
    return [chapter.title for chapter in document.chapters]


def governing(document):
    table = next(block for block in document.summary if isinstance(block, Table))
    return [
        (name.text, float(value.text.split()[0].replace("−", "-")), under.text)
        for name, value, *_, under in table.cells()[1:]
    ]


def test_only_the_chosen_parts_results_and_fields_are_shown(solution):
    document = describe(solution, pw.Report(parts=["Plots", "method"], results=["SLS", "live"], fields=["mx_TOP"]))
    assert titles(document) == ["Combination SLS", "Case live", "Method and signs"] and not document.contents
    assert [picture.title for chapter, picture in document.pictures() if chapter] == [
        "Wood-Armer moment, top bars along x"
    ] * 2
    assert "perhaps larger: ULS" in next(block for block in document.summary if isinstance(block, Table)).note


def test_the_summary_gives_the_deflection_in_service(solution):
    w = 0.00406235 * 10 * 4**4 / 1e4 * 1000
    rows = [row[1:] for row in governing(describe(solution)) if row[0] == "Deflection, downward"]
    assert rows == [(pytest.approx(w, abs=0.002), "SLS")]


def test_with_no_service_combination_the_deflection_is_unfactored(square):
    document = describe(pw.solve(square.replace(combinations={"ULS": {"live": 1.5}})))
    rows = [row[1:] for row in governing(document) if row[0] == "Deflection, downward"]
    assert rows == [(pytest.approx(0.00406235 * 10 * 4**4 / 1e4 * 1000, abs=0.002), "ULS, unfactored")]
    assert "elastic and short-term" in next(block for block in document.summary if isinstance(block, Table)).note


def test_a_steel_plate_has_stresses_and_us_units_have_letter_paper():
    cover = pw.Model(
        units="lbf-in",
        materials={"steel": {"E": "29000 ksi", "nu": 0.3}},
        plate={"shape": {"kind": "circle", "radius": 24}, "thickness": 0.75, "material": "steel"},
        supports=[{"kind": "edge", "edges": ["outline"], "fix": "simple"}],
        loads=[{"kind": "pressure", "value": 5}],
        analysis={"theory": "thin"},
    )
    document = describe(pw.solve(cover))
    stress = 6 * (3 + 0.3) * 5 * 24**2 / 16 / 0.75**2
    assert ("Von Mises stress", pytest.approx(stress, rel=0.005), "default") in governing(document)
    assert not any("Wood-Armer" in picture.title for _, picture in document.pictures())
    assert document.paper == pytest.approx((8.5 * 25.4, 11 * 25.4))


def test_no_choice_hides_a_warning(square):
    document = describe(pw.solve(square.edited(("loads", 0, "value"), 5000)), pw.Report(parts=[]))
    assert titles(document) == ["Warnings"]
    for blocks, name in ((document.summary, "Large deflection"), (document.chapters[0].blocks, "large-deflection")):
        assert name in dict(next(block for block in blocks if isinstance(block, Warnings)).entries)


def test_the_choices_and_the_logo_are_saved_in_the_model(square, logo, tmp_path):
    report = pw.Report(project="Depot", logo=logo, paper="Letter", parts=[], results=["live"])
    pw.save(square.replace(report=report), tmp_path / "square.toml")
    assert pw.load(tmp_path / "square.toml").report == report
    assert logo.name not in (tmp_path / "square.toml").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("report", "message"),
    [
        ({"logo": "logo.png"}, "not the name of a file"),
        ({"logo": "data:image/png;base64,AAAA"}, "not a whole PNG or JPEG"),
        ({"paper": "A3"}, "Letter"),
        ({"parts": ["plot"]}, "plots"),
        ({"results": ["ULS9"]}, 'there is no result "ULS9"; use "ULS"'),
        ({"fields": ["Mz"]}, 'there is no field "Mz"'),
    ],
)
def test_a_wrong_choice_is_refused_with_its_cure(solution, report, message):
    with pytest.raises(pw.ModelError, match=message):
        describe(solution, pw.Report(**report))


def test_the_command_takes_a_logo_and_a_fixed_element(square, logo, tmp_path):
    pw.save(square.replace(report={"parts": []}), file := tmp_path / "square.toml")
    with pytest.raises(SystemExit) as stop:
        main(["report", str(file), "-o", str(tmp_path / "out.PDF"), "--logo", str(logo), "--element", "hp"])
    (page,) = PdfReader(tmp_path / "out.PDF").pages
    assert not stop.value.code and len(page.images) == 1 and "No error estimate" in page.extract_text()
