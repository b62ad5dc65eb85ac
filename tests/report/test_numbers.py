"""What the PDF says, against closed forms. The square's factors are those of Navier's series."""

import math
import re

import pytest


@pytest.fixture(scope="module")
def report(written, square):
    return written(
        square.replace(
            probes=[{"name": "middle", "at": [2, 2]}],
            sections=[{"name": "half", "points": [[2, 0], [2, 4]]}],
            analysis={"theory": "thin", "modes": 2},
        )
    )


def test_the_summary_is_the_first_page_and_can_be_signed(report):
    for words in ("Square", "Rectangle 4 × 4 m, 200 mm thick", "Governing values", "Prepared by", "Checked by"):
        assert words in report.pages[0]
    assert "Contents 1 Model" in report.pages[1]


def test_every_page_is_numbered(report):
    for k, page in enumerate(report.pages, start=1):
        assert f"Page {k} of {len(report.pages)}" in page


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("Deflection, downward", 0.00406235 * 10 * 4**4 / 1e4 * 1000),
        ("Design moment, bottom bars along x", 0.0478864 * 10 * 4**2),
        ("Largest reaction", 160),
        ("middle (2, 2)", 0.00406235 * 10 * 4**4 / 1e4 * 1000),
        ("Mode 1:", math.pi / 4**2 * math.sqrt(1e4 / 0.5)),
        ("Mode 2:", 2.5 * math.pi / 4**2 * math.sqrt(1e4 / 0.5)),
        ("rim (0, 0)", -0.064965 * 10 * 4**2),
    ],
)
def test_a_printed_bar_holds_the_exact_value(report, words, expected):
    value, bar = report.estimate(words)
    assert abs(value - expected) <= bar <= 0.03 * abs(expected)


def test_the_reaction_along_an_edge_peaks_at_its_middle(report):
    (row,) = report.table("Reaction per length along walls and edges").rows
    assert float(row[1].text.split()[0]) == pytest.approx(0.420 * 10 * 4, rel=0.01)
    assert row[2].text in ("(2, 0)", "(4, 2)", "(2, 4)", "(0, 2)")


def test_loads_and_reactions_balance(report):
    assert "Total load 160.0 kN" in report.text
    assert "live 160.0 160.0 < 0.000001" in report.text


def test_it_tells_of_the_convergence_and_the_signs(report):
    for words in ("Widest error bar", "1 % was asked for", "There are no warnings", "positive when sagging"):
        assert words in report.text


def test_a_section_of_a_one_way_slab_carries_the_beam_moment(written, square):
    report = written(
        square.edited(("supports", 0, "edges"), ["left", "right"]).replace(
            units="kip-ft", sections=[{"name": "half", "points": [[2, 0], [2, 4]]}]
        )
    )
    value, bar = report.estimate("half 4")
    assert abs(value - 10 * 4 * 4**2 / 8) <= bar < 1
    assert "2.4 in thick" in report.pages[0]
    assert "kip·ft/ft" in report.pages[0]


def test_a_raft_that_sinks_evenly_shows_its_pressure_and_no_round_off(written, square):
    report = written(square.replace(supports=[{"kind": "foundation", "modulus": 20_000}]))
    assert report.estimate("Ground pressure")[0] == 10
    assert report.estimate("Deflection, downward")[0] == 0.5
    assert "Sagging" not in report.pages[0]
    assert "0 everywhere" in report.text
    assert not re.search(r"\de-\d", report.text)


def test_twenty_combinations_make_one_envelope_that_names_what_governs(written, square):
    combinations = {f"C{k}": {"live": 1 + (7 * k % 20) / 19} for k in range(20)}  # 2 in C17
    report = written(square.replace(combinations=combinations))
    assert len(report.pages) <= 12
    assert "Envelope of all combinations" in report.text
    assert re.search(r"Largest reaction 320\.0 ± [\d.]+ kN rim C17", report.pages[0])
    assert all(f"{name} " in report.text for name in combinations)
