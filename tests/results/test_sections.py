"""Totals across a cut are fixed by statics, which is why they can be trusted where peaks cannot."""

import numpy as np
import pytest
from pytest import approx

import platewright as pw
from plates import NU, PRESSURE, Q, circle, codes, edge, only, plate, rectangle, square, strip, within_bar


def cut(*points, **more):
    return [{"name": "cut", "points": points} | more]


@pytest.mark.parametrize("theory", ["thin", "thick"])
@pytest.mark.parametrize("fix", ["simple-soft", None])
def test_the_shear_includes_the_band_along_an_edge(theory, fix):
    """A load on a corner twists the plate, and half of it then travels along the edges."""
    load = {"kind": "point", "at": [4, 0], "force": 10}
    supports = [edge(["left"], "clamped")] + ([edge(["top"], fix, between=[0, 1], name="prop")] if fix else [])
    result = only(plate(rectangle(4, 2), supports, [load], sections=cut([2, 0], [2, 2]), analysis={"theory": theory}))
    carried = 10 - (result.reactions["prop"].force if fix else 0)
    slack = result.reactions["prop"].error.force if fix else 0
    assert abs(result.sections["cut"].totals.shear - carried) <= result.sections["cut"].totals.error.shear + slack < 0.3


@pytest.mark.parametrize("theory", ["thin", "thick"])
@pytest.mark.parametrize("x", [0, 1, 2, 2.5])
def test_totals_hold_through_singular_corners_and_across_openings(theory, x):
    opening = {"shape": rectangle(1, 1, (2, 1))}
    model = plate(
        rectangle(4, 3),
        [edge(["left"], "clamped")],
        openings=[opening],
        sections=cut([x, -1], [x, 4]),
        analysis={"theory": theory},
    )
    section = only(model).sections["cut"]
    hole = min(1, 3 - x)
    assert within_bar(section.totals, "moment", -15 * (4 - x) ** 2 + 10 * hole * (3 - x - hole / 2))
    if "shear" not in section.totals.singular:
        assert abs(section.totals.shear - 30 * (4 - x) + 10 * hole) <= section.totals.error.shear
    assert np.isnan(section.values.w).any() == (x == 2.5)


def test_a_cut_drawn_the_other_way_turns_the_shear():
    sections = [{"name": "up", "points": [[2, 0], [2, 1]]}, {"name": "down", "points": [[2, 1], [2, 0]]}]
    result = only(strip(6, [edge(["left", "right"])], sections=sections))
    totals = {"moment": 40, "torsion": 0, "shear": 10, "moment_bottom": 40, "moment_top": 0}
    assert dict(result.sections["up"].totals) == approx(totals, abs=1e-6)
    assert dict(result.sections["down"].totals) == approx(totals | {"shear": -10}, abs=1e-6)


def test_a_closed_cut_round_a_column_carries_its_force():
    column = {"name": "C", "kind": "column", "shape": rectangle(0.4, 0.4, (2.8, 2.8))}
    ring = cut([2.5, 2.5], [3.5, 2.5], [3.5, 3.5], [2.5, 3.5], [2.5, 2.5])
    result = only(square([edge(["outline"]), column], sections=ring, analysis={"theory": "thick"}))
    assert within_bar(result.sections["cut"].totals, "shear", result.reactions["C"].force - 10)


def test_the_diagram_of_a_beam_is_a_parabola():
    section = only(strip(6, [edge(["left", "right"])], sections=cut([0, 0.3], [6, 0.3]))).sections["cut"]
    assert section.values.Mt == approx(5 * section.distance * (6 - section.distance), abs=1e-6)
    assert section.values.Qt == approx(30 - 10 * section.distance, abs=1e-6)


def test_a_strip_averages_across_its_width():
    section = only(strip(6, [edge(["left", "right"])], sections=cut([3, 0], [3, 1], width=2))).sections["cut"]
    assert section.values.Mn == approx(45 - 5 / 3)
    assert section.totals.moment == approx(45 - 5 / 3)


def test_a_strip_over_a_point_load_is_finite_where_the_cut_itself_is_not():
    load = {"kind": "point", "at": [3, 0.5], "force": 10}
    sections = [
        {"name": "line", "points": [[0, 0.5], [6, 0.5]]},
        {"name": "strip", "points": [[0, 0.5], [6, 0.5]], "width": 1},
    ]
    result = only(strip(6, [edge(["left", "right"])], loads=[load], sections=sections))
    averaged = result.sections["strip"]
    assert "Mt" in result.sections["line"].values.singular and "Mt" not in averaged.values.singular
    assert averaged.values.Mt == approx(15 - 5 * np.abs(averaged.distance - 3), abs=0.05)


def test_a_cut_along_a_wall_reads_the_heavier_side():
    supports = [edge(["left"]), {"kind": "line", "points": [[6, 0], [6, 1]]}]
    solution = pw.solve(strip(8, supports, loads=[PRESSURE], sections=cut([6, 0], [6, 1])))
    assert solution["default"].sections["cut"].totals.shear == approx(-30 - 20 / 6)
    assert "section-on-jump" in codes(solution)


def test_a_strip_averages_the_edge_bands_of_thin_theory_too():
    load = {"kind": "point", "at": [2.8, 0.2], "force": 50}
    model = plate(rectangle(3, 2), [edge(["left"], "clamped")], [load], sections=cut([1, 0], [1, 2], width=1))
    assert within_bar(only(model).sections["cut"].totals, "shear", 50)


@pytest.mark.parametrize("fix", ["simple", "simple-soft"])
def test_a_cut_round_the_supports_carries_the_whole_load(fix):
    model = square([edge(["outline"], fix)], sections=cut([0, 0], [6, 0], [6, 6], [0, 6], [0, 0]))
    assert within_bar(only(model).sections["cut"].totals, "shear", -360)


def test_the_shear_of_thin_theory_includes_the_force_along_a_step():
    load, step = {"kind": "point", "at": [2.8, 1.7], "force": 50}, {"shape": rectangle(3, 1), "thickness": 0.3}
    model = plate(rectangle(3, 2), [edge(["left"], "clamped")], [load], regions=[step], sections=cut([1, 0], [1, 2]))
    assert within_bar(only(model).sections["cut"].totals, "shear", 50)


@pytest.mark.parametrize("gap", [0, 1e-4, 0.003, 0.05])
def test_a_cut_a_hair_short_of_an_edge_takes_its_band_and_a_shorter_one_is_warned_of(gap):
    load = {"kind": "point", "at": [4, 0], "force": 10}
    solution = pw.solve(plate(rectangle(4, 2), [edge(["left"], "clamped")], [load], sections=cut([2, gap], [2, 2])))
    assert ("section-short-of-edge" in codes(solution)) == (gap == 0.05)
    assert (solution["default"].sections["cut"].totals.shear == approx(10, rel=0.005)) == (gap != 0.05)


@pytest.mark.parametrize("width", [None, 0.4])
def test_design_moments_are_in_the_cuts_own_axes(width):
    """A pure twist of 10, cut along (0.6, 0.8): Mn = 9.6, Mt = -9.6 and |Mnt| = 2.8."""
    feet = [{"kind": "point", "at": at} for at in ([0, 0], [4, 0], [0, 3])]
    cut = {"name": "s", "points": [[1, 0.5], [2.2, 2.1]], "width": width}
    section = only(
        plate(rectangle(4, 3), feet, [{"kind": "point", "at": [4, 3], "force": 20}], sections=[cut])
    ).sections["s"]
    assert section.values.Mn_bottom == approx(9.6 + 2.8**2 / 9.6, rel=1e-4) and not section.values.Mn_top.any()
    assert within_bar(section.totals, "moment_bottom", 2 * (9.6 + 2.8**2 / 9.6)) and section.totals.moment_top == 0


@pytest.mark.parametrize("theory", ["thin", "thick"])
def test_a_curved_section_turns_with_its_arc(theory):
    cut = {"name": "s", "points": [[2, 0, 1], [-2, 0]]}
    section = only(plate(circle(3), [edge(["outline"])], sections=[cut], analysis={"theory": theory})).sections["s"]
    assert section.length == approx(2 * np.pi) and section.distance == approx(2 * np.angle(section.points @ [1, 1j]))
    assert within_bar(section.totals, "moment", 2 * np.pi * (3 + NU) * Q * (9 - 4) / 16)
    assert within_bar(section.totals, "shear", -Q * np.pi * 4 / 2)
