"""What a checker can read of walls, storeys and arcs."""

from pathlib import Path

import platewright as pw
from plates import rectangle, square
from platewright.report.chapters.model import blocks
from platewright.report.document import Table

WALLS = pw.load(Path(__file__).parents[1] / "io" / "format-1" / "walls.toml")


def rows_of(model, title):
    (table,) = (block for block in blocks(model) if isinstance(block, Table) and block.title == title)
    return {row[0].text: " | ".join(cell.text for cell in row[1:]) for row in table.cells()}


def test_a_wall_has_its_thickness_its_storeys_and_the_springs_that_they_give():
    rows, rigidity = rows_of(WALLS, "Supports"), 30e6 * 0.2**3 / 12
    assert (
        "240 mm thick; simple; 3 m of brick below, near end pinned; 3 m of brick above, 120 mm thick" in rows["facade"]
    )
    assert rows["facade"].endswith(f"giving a spring of {6e6 * (0.24 + 0.12) / 3:.0f} kN/m²")
    assert "spring 100000 kN/m²; 3 m of concrete below, far end fixed, near end fixed" in rows["core"]
    assert f"in all a spring of {1e5 + 30e6 * 0.2 * (1 / 3 + 1 / 4):.0f} kN/m²" in rows["core"]
    assert f"rotational spring of {round(rigidity * (4 / 3 + 3 / 4), -1):.0f} kNm/m per rad" in rows["core"]


def test_a_column_has_the_springs_of_its_storey_about_each_axis():
    column = {"name": "C", "kind": "column", "shape": rectangle(0.6, 0.3, (2, 2)), "below": {"height": 3}}
    kx, ky = (4 * 30e6 * inertia / 3 for inertia in (0.3 * 0.6**3 / 12, 0.6 * 0.3**3 / 12))
    springs = f"{30e6 * 0.18 / 3:.0f} kN/m and a rotational spring of {kx:.0f} kNm per rad and {ky:.0f} kNm per rad"
    assert springs in rows_of(square([column]), "Supports")["C"]


def test_an_arc_has_its_radius():
    assert "(8, 0.5) by an arc (radius 1, bulge −1) to (10, 0.5)" in rows_of(WALLS, "Sections")["round the bend"]
