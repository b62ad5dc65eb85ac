import numpy as np
import pytest

import platewright as pw
from plates import (
    NU,
    PRESSURE,
    REFERENCE,
    Q,
    circle,
    codes,
    edge,
    expected,
    plate,
    rectangle,
    square,
    within_bar,
)
from platewright.checks import size


def test_an_ordinary_plate_gets_no_warning():
    assert not pw.solve(square()).warnings


@pytest.mark.parametrize(
    ("place", "value"),
    [(("materials", "concrete", "E"), 30), (("materials", "concrete", "density"), 2500), (("plate", "thickness"), 200)],
)
def test_a_number_in_the_wrong_units_is_implausible(place, value):
    assert "implausible-value" in codes(pw.solve(square().edited(place, value)))


@pytest.mark.parametrize(("thickness", "warned"), [(0.3, False), (0.6, True), (1.2, True)])
def test_thin_theory_on_a_thick_plate(thickness, warned):
    assert ("thin-theory-on-thick-plate" in codes(pw.solve(square(thickness=thickness)))) == warned


@pytest.mark.parametrize(
    ("tendons", "factor", "warned"),
    [(rectangle(3, 3, (1.5, 1.5)), 0.1, False), (rectangle(3, 3, (1.5, 1.5)), 2, True), (None, 1, False)],
)
def test_cases_that_cancel_in_bending_may_leave_a_combination_that_deflects_in_shear(tendons, factor, warned):
    loads = [PRESSURE, {"kind": "pressure", "value": -Q, "case": "tendons", "shape": tendons}]
    model = square(loads=loads, thickness=0.4, combinations={"net": {"default": 0.7, "tendons": 0.7 * factor}})
    assert ("thin-theory-on-thick-plate" in codes(pw.solve(model))) == warned


def test_a_support_that_pulls_is_named():
    supports = [edge(["left"], name="tail"), {"kind": "line", "points": [[1, 0], [1, 6]]}]
    (uplift,) = (warning for warning in pw.solve(square(supports)).warnings if warning.code == "uplift")
    assert '"tail"' in uplift.message


def test_a_polygon_in_place_of_a_circle_is_warned_of_and_its_bars_are_honest():
    """A simply supported polygon's moment sum solves Poisson's equation; the circle's centre moment is 18."""
    corners = 3 * np.exp(2j * np.pi * np.arange(12) / 12)
    solution = pw.solve(plate({"kind": "polygon", "points": np.c_[corners.real, corners.imag]}, [edge(["outline"])]))
    side = np.linspace(corners[0], corners[1], 2001)[:, None] / 3
    harmonics = np.linalg.lstsq((side ** (12 * np.arange(60))).real, 9 * np.abs(side[:, 0]) ** 2 / 4)[0]
    assert "faceted-curve" in codes(solution)
    assert within_bar(solution["default"].at(0, 0), "Mx", (1 + NU) / 2 * Q * harmonics[0], slack=2e-3)


def test_arcs_are_no_facets():
    assert not pw.solve(plate({"kind": "polygon", "points": [[3, 0, 1], [-3, 0, 1]]}, [edge(["outline"])])).warnings


def test_at_the_limit_of_size_the_best_answer_comes_with_honest_bars(monkeypatch):
    monkeypatch.setattr(size, "MAX_UNKNOWNS", 5000)
    solution = pw.solve(pw.load(REFERENCE / "l-shape.toml").edited(("analysis", "accuracy"), 1e-4))
    assert "accuracy-not-met" in codes(solution) and solution.accuracy > 1e-4
    for entry in expected("l-shape"):
        if probe := solution["default"].probes.get(entry.get("probe")):
            assert abs(probe[entry["field"]] - entry["value"]) <= probe.error[entry["field"]] + 1e-4 * entry["scale"]


def test_a_plate_with_no_loads_has_no_results():
    solution = pw.solve(square(loads=[]))
    assert not solution and codes(solution) == {"no-loads"}


def test_a_gap_that_was_closed_is_told():
    wall = {"name": "wall", "kind": "line", "points": [[3, 3e-4], [3, 6]]}
    assert "features-merged" in codes(pw.solve(square([edge(["outline"]), wall])))


def test_hughes_without_a_held_edge_is_unsafe():
    ground = {"kind": "foundation", "modulus": 2e4}
    assert "element-unsafe" in codes(pw.solve(square([ground], analysis={"element": "hughes"})))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"mesh": {"size": 1e-9}}, "mesh.size: that makes about"),
        ({"mesh": {"divisions": [10**6, 10**6]}}, "mesh.divisions: that makes about"),
        ({"analysis": {"element": "best"}}, 'there is no element "best"'),
        ({"probes": [{"name": "P", "at": [9, 9]}]}, r'probes\[0\] "P": the probe lies outside'),
        ({"openings": [{"shape": rectangle(9, 9, (-1, -1))}]}, "nothing is left of the plate"),
        ({"openings": [{"shape": circle(1, (20, 0))}]}, "the opening lies outside"),
        ({"supports": [edge(["left"], "clamped", between=[1, 7])]}, "the edge is only 6 long"),
        ({"loads": [PRESSURE | {"shape": rectangle(1, 1, (6, 0))}]}, "the load lies outside"),
        (
            {
                "openings": [{"shape": circle(1, (3, 3))}],
                "analysis": {"element": "hughes"},
                "mesh": {"divisions": [6, 6]},
            },
            "the mapped mesh does not follow an opening",
        ),
    ],
)
def test_what_cannot_be_solved_is_refused_with_its_place(change, message):
    with pytest.raises(pw.ModelError, match=message):
        pw.solve(square().replace(**change))


def test_only_the_foundation_that_pulls_is_named():
    halves = [
        {"name": name, "kind": "foundation", "modulus": 2e4, "shape": rectangle(1, 2, (x, 0))}
        for name, x in (("far", 0), ("near", 1))
    ]
    footing = plate(rectangle(2, 2), halves, [{"kind": "point", "at": [1.6, 1], "force": 100}], thickness=0.3)
    assert [w.message.split()[0] for w in pw.solve(footing).warnings if w.code == "uplift"] == ['"far"']


@pytest.mark.parametrize(("offset", "warned"), [(0.06, False), (0.07, True)])
def test_a_column_that_cannot_pull_is_warned_of_once_its_force_leaves_the_middle_third(offset, warned):
    column = {
        "kind": "column",
        "shape": rectangle(0.4, 0.4, (2.8 - offset, 2.8)),
        "rotational_stiffness": 1e6,
        "tension": False,
    }
    assert ("uplift" in codes(pw.solve(square([column])))) == warned


def test_thick_theory_has_no_limit_to_the_shear_where_a_soft_edge_meets_a_free_one():
    def corner(fix):
        model = square([edge(["left", "right"], fix)], analysis={"theory": "thick"})
        return pw.solve(model)["default"].at(6, 0).singular

    assert "Qx" in corner("simple-soft") and "Mx" not in corner("simple-soft")
    assert not corner("simple")


def test_the_sliver_where_a_round_region_touches_an_edge_gives_no_extreme():
    result = pw.solve(square(regions=[{"shape": circle(1, (3, 1)), "thickness": 0.28}]))["default"]
    shear = result.extremes["Qx"].max
    assert shear.value < 60 and shear.error < 0.2 * shear.value  # an even plate has 20 kN/m


def test_unbounded_reactions_do_not_widen_the_bars_of_the_others():
    """Two simple edges meet at 150°, and each takes an infinite force. A column far from there has a finite one."""
    shape = {"kind": "polygon", "points": [[0, 0], [6, 0], [9.464, 2], [9.464, 6], [0, 6]]}
    supports = [edge([1]), edge([2]), {"kind": "column", "name": "far", "shape": rectangle(0.4, 0.4, (3, 4.5))}]
    solution = pw.solve(plate(shape, supports, analysis={"accuracy": 0.05}))
    first, second, column = solution["default"].reactions.values()
    assert first.singular and second.singular and not column.singular
    assert column.error.force < 0.01 * column.force and "accuracy-not-met" not in codes(solution)


def test_warnings_of_one_kind_are_one_entry_and_a_column_on_the_edge_is_not_said_to_be_dropped():
    corners = [(x - 0.2, y - 0.2) for x in (0, 3, 6) for y in (0, 6)]
    columns = [{"kind": "column", "shape": rectangle(0.4, 0.4, corner)} for corner in corners]
    (found,) = (w for w in pw.solve(square(columns)).warnings if w.code == "support-outside-plate")
    assert len(found.names) == 6
    assert "still carries" in found.message and "left out" not in found.message


def test_a_patch_over_an_opening_loses_nothing_but_a_line_load_does():
    patch, line = (
        PRESSURE | {"shape": rectangle(4, 4, (1, 1))},
        {"kind": "line", "points": [[1, 3], [5, 3]], "value": 1},
    )
    model = square(loads=[patch, line | {"name": "partition"}], openings=[{"shape": circle(0.5, (3, 3))}])
    (found,) = (w for w in pw.solve(model).warnings if w.code == "load-outside-plate")
    assert found.names == ("partition",) and '25.0% of "partition"' in found.message


@pytest.mark.parametrize(("combinations", "warned"), [({"both": {"dead": 1, "live": 1}}, False), ({}, True)])
def test_uplift_is_about_what_acts_together(combinations, warned):
    """One span's load pulls the far support up by qL/16."""
    loads = [PRESSURE | {"case": "dead"}, PRESSURE | {"case": "live", "shape": rectangle(3, 6)}]
    supports = [edge(["left"]), edge(["right"]), {"kind": "line", "points": [[3, 0], [3, 6]]}]
    assert ("uplift" in codes(pw.solve(square(supports, loads=loads, combinations=combinations)))) == warned
