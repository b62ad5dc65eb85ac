"""The figures show the right thing in the right place."""

import io

import numpy as np
import pytest
import shapely
from matplotlib.image import imread

import platewright as pw
from platewright.pictures.bands import Bands
from platewright.pictures.grid import Grid
from platewright.pictures.sheet import Sheet
from platewright.pictures.style import rendered
from platewright.report.figures.contours import Contours
from platewright.report.figures.plan import PlanSheet


@pytest.fixture(scope="module")
def solution(square):
    return pw.solve(square)


def test_the_contour_of_a_cone_is_a_circle(solution):
    surface = solution.surface
    ((ring,),) = Grid.over(surface.points, surface.triangles).areas_above(
        -np.hypot(*(surface.points - [2.5, 1.5]).T), np.array([-1.0])
    )
    assert np.hypot(*(ring - [2.5, 1.5]).T) == pytest.approx(1, abs=0.005)
    assert shapely.Polygon(ring).area == pytest.approx(np.pi, rel=0.005)


def test_positive_twist_is_red_and_negative_is_blue(solution):
    """Mxy = -D (1 - nu) w,xy is negative near the lower left corner, and positive near the lower right."""
    png = rendered(lambda: Contours(solution).field(solution["live"], "", "Mxy", 2, 76), "png")
    picture = imread(io.BytesIO(png))
    row, width = int(0.7 * len(picture)), picture.shape[1]
    (red, _, blue, _), (other_red, _, other_blue, _) = picture[row, [int(0.2 * width), int(0.85 * width)]]
    assert blue > red + 0.2
    assert other_red > other_blue + 0.2


def test_signed_bands_are_round_and_change_colour_at_zero():
    bands = Bands.spanning(-137.2, 23.4, 0.1, signed=True)
    assert bands.levels.tolist() == [*range(-140, 0, 20), *range(0, 26, 5)]
    assert ((bands.colours[:, 0] > bands.colours[:, 2]) == (bands.levels[1:] > 0)).all()


def test_no_band_is_drawn_for_what_is_within_the_error():
    assert Bands.spanning(-0.01, 0.02, 0.05, signed=True).levels.tolist() == [0, 0]


@pytest.mark.parametrize("turn", [1, -1])
def test_edges_have_the_plate_on_their_left_whichever_way_it_was_drawn(square, turn):
    outline = {"kind": "polygon", "points": [[0, 0], [4, 0], [4, 4], [0, 4]][::turn]}
    hole = {"name": "hole", "shape": {"kind": "circle", "center": [2, 2], "radius": 1}}
    plan = PlanSheet(square.edited(("plate", "shape"), outline).replace(openings=[hole]), 100, 100, (5, 5, 5, 5))
    for edge in plan.edges(("outline", "hole")):
        middles, left = (edge[1:] + edge[:-1]) / 2, 1j * np.diff(edge) / np.abs(np.diff(edge))
        assert plan.covers(middles + left).all()
        assert not plan.covers(middles - left).any()


def test_labels_never_overlap():
    sheet, boxes = Sheet(40, 40), []

    def draw():
        for k in range(20):
            sheet.label(20 + 20j, f"label {k}")
        boxes.extend(artist.get_window_extent() for artist in sheet.figure.artists if hasattr(artist, "get_text"))
        return sheet.figure

    rendered(draw, "png")
    assert len(boxes) >= 4
    assert not any(box.overlaps(other) for k, box in enumerate(boxes) for other in boxes[:k])
