"""A DXF drawing has the exact faces of walls."""

import math

import ezdxf
import pytest
from pytest import approx

import platewright as pw
from plates import edge, square


def drawn(support, folder, layer="ANNO-WALL-FACES"):
    """The x, y and bulge of the points of each polyline."""
    pw.export(square([support | {"thickness": 0.2}], loads=[]), folder / "model.dxf")
    lines = ezdxf.readfile(folder / "model.dxf").modelspace().query(f'LWPOLYLINE[layer=="{layer}"]')
    return [sorted(tuple(round(float(v), 9) for v in point) for point in line.get_points("xyb")) for line in lines]


def wall(*points):
    return {"kind": "line", "points": points}


def test_an_arc_stays_an_arc_and_so_do_its_faces(tmp_path):
    arc = wall([1, 3, 1], [5, 3])
    assert drawn(arc, tmp_path, "WALLS") == [[(1, 3, 1), (5, 3, 0)]]
    assert drawn(arc, tmp_path) == [[(0.9, 3, 0), (1.1, 3, 1), (4.9, 3, 0), (5.1, 3, -1)]]


def test_corners_are_mitred(tmp_path):
    (outline,) = drawn(wall([1, 1], [4, 1], [4, 5]), tmp_path)
    assert [point[:2] for point in outline] == [(1, 0.9), (1, 1.1), (3.9, 1.1), (3.9, 5), (4.1, 0.9), (4.1, 5)]


def test_a_line_meets_an_arc_where_their_faces_cross(tmp_path):
    (outline,) = drawn(wall([1, 3, 1], [5, 3], [3, 3]), tmp_path)
    corners = [point[:2] for point in outline if point[0] > 4]
    assert corners == [approx((3 + math.sqrt(1.9**2 - 0.01), 2.9)), approx((3 + math.sqrt(2.1**2 - 0.01), 3.1))]


def test_edges_all_round_have_an_inner_and_an_outer_face(tmp_path):
    faces = drawn(edge(["top", "bottom", "left", "right"]), tmp_path)
    assert faces == [[(x, y, 0) for x in ends for y in ends] for ends in ((0.1, 5.9), (-0.1, 6.1))]


@pytest.mark.parametrize(
    "points",
    [([1, 1], [5, 1], [1, 1.1]), ([1, 1], [5, 1], [2, 1]), ([3, 3, 1], [3.1, 3]), ([3, 3, 1], [3.1, 3, 1], [3, 3])],
)
def test_a_hairpin_or_a_tight_arc_stays_beside_its_wall(points, tmp_path):
    (outline,) = drawn(wall(*points), tmp_path)
    assert all(min(math.dist(point[:2], corner[:2]) for corner in points) < 0.1001 for point in outline)
