"""New walls and columns stand on a storey, and the form says what that comes to."""

import pytest
from pytest import approx

import platewright as pw
from app.driver import SHIFT
from app.plans import WALLS, column, floor
from platewright_app.editing.materials import material
from platewright_app.templates import TEMPLATES, empty
from platewright_app.viewport.pen import Pen

STOREY = {"height": "3 m", "material": "C30/37", "near_end": "pinned"}
WALL = {"name": "W1", "kind": "line", "points": [[2.0, 2.0], [8.0, 2.0]], "thickness": 0.2, "below": STOREY}


def supports(user):
    assert user.document.model is not None, user.document.problems
    return user.document.data["supports"]


def note(user):
    return user.window.properties.note.text().replace("\N{NARROW NO-BREAK SPACE}", "")


def draw_a_wall(user, start=(2, 2), end=(8, 2), **options):
    user.take("Wall", **options)
    user.click(start, end)
    user.press("Return")


def test_walls_and_columns_get_a_storey_and_edges_stay_ideal(user):
    user.begin(floor())
    draw_a_wall(user)
    user.take("Column")
    user.click((10, 6))
    user.take("Grid", storey="2.7")
    user.click((2, 4), (6, 6))
    user.take("Edge")
    user.click((12, 3))
    wall, single, *grid, edge = supports(user)
    assert wall == WALL | {"thickness": "200 mm"} and single["below"] == STOREY
    assert [it["below"] for it in grid] == [STOREY | {"height": "2.7 m"}] * 6
    assert edge.keys() == {"name", "kind", "edges", "fix"}


@pytest.mark.parametrize("typed", ["", "rigid", "Rigid"])
def test_a_rigid_wall_can_be_asked_for(user, typed):
    user.begin(floor())
    draw_a_wall(user, thickness="250", storey=typed)
    assert supports(user) == [{"name": "W1", "kind": "line", "points": WALL["points"], "thickness": "250 mm"}]
    assert user.window.options.editors["storey"].placeholderText() == "rigid" and "It is rigid" in note(user)


def test_in_feet_a_storey_is_ten(user):
    data = empty("kip-ft")
    data["plate"]["shape"] = {"kind": "rectangle", "size": [12.0, 8.0]}
    user.begin(data)
    draw_a_wall(user)
    (wall,) = user.document.model.supports
    assert (wall.below.height, wall.thickness) == approx((10, 8 / 12)) and wall.below.material == "Concrete 4000 psi"


def test_a_small_steel_plate_gets_no_storeys_and_sizes_of_its_own(user):
    plate = {"shape": {"kind": "rectangle", "size": [1.2, 0.8]}, "thickness": "12 mm", "material": "Steel"}
    user.begin(floor(materials={"Steel": material("Steel")}, plate=plate))
    draw_a_wall(user, (0.2, 0.2), (0.8, 0.2))
    user.take("Force")
    user.click((0.6, 0.6))
    assert "below" not in supports(user)[0] and supports(user)[0]["thickness"] == 0.04
    assert user.document.model.loads[0].shape.size == (0.04, 0.04)


def test_under_an_orthotropic_plate_the_storey_is_concrete(user):
    timber = "Timber panel C24"
    user.begin(floor(materials={timber: material(timber)}, plate=floor()["plate"] | {"material": timber}))
    draw_a_wall(user)
    assert supports(user)[0]["below"] == STOREY and user.document.model.materials["C30/37"].E == 33e6
    user.press("Ctrl+Z")
    assert list(user.document.data["materials"]) == [timber]


def test_a_force_has_a_footprint_unless_some_of_it_would_be_lost(user):
    user.begin(floor())
    user.take("Force")
    user.click((5, 5), (12, 8))
    inside, at_the_corner = user.document.model.loads
    assert (inside.shape.corner, inside.shape.size, inside.at) == ((4.9, 4.9), (0.2, 0.2), None)
    assert (at_the_corner.shape, at_the_corner.at) == (None, (12, 8))


def test_storeys_follow_their_material(user):
    above = {"height": 3.0, "material": "brick"}
    user.begin(floor(supports=[WALL | {"above": above}], materials=floor()["materials"] | {"brick": material("Glass")}))
    user.choose("materials", "brick")
    user.set("name", to="block")
    assert supports(user)[0]["above"]["material"] == "block"
    user.choose("materials", "block")
    user.press("Delete")
    assert (supports(user)[0]["above"], supports(user)[0]["below"]) == ({"height": 3}, STOREY)


def test_the_note_under_a_wall_adds_up_its_springs(user):
    """Et/h = 33e6 × 0.2 / 3, and 4D/h with D = 33e6 × 0.2³ / (12 × 0.96)."""
    user.begin(floor(supports=[WALL]))
    user.choose("supports", 0)
    assert "sinking: 2200000 kN/m²" in note(user) and "turning: none" in note(user)
    user.set("stiffness", to="300 MN/m^2")
    user.set("below", "near_end", to="fixed")
    assert "2500000 kN/m² (300000 typed + 2200000 from storeys)" in note(user)
    assert "turning: 30560 kN·m/m/rad" in note(user)
    rows = [path[-1] for path in user.window.properties.editors]
    assert rows[2:9] == ["thickness", "below", "height", "material", "thickness", "near_end", "far_end"]


def test_an_edge_that_is_given_a_storey_gets_a_thickness(user):
    user.begin(floor(supports=[WALLS]))
    user.choose("supports", 0)
    user.set("below", to="storey")
    assert supports(user) == [WALLS | {"thickness": "200 mm", "below": STOREY}]


def test_a_stiffness_typed_on_a_column_takes_the_place_of_its_storey(user):
    """What was not typed stays what the storey gave: EA/h = 33e6 × 0.16 / 3."""
    user.begin(floor(supports=[column("C1", 3, 3) | {"below": STOREY}]))
    user.choose("supports", 0)
    assert ("below", "thickness") not in user.window.properties.editors and "1760000 kN/m" in note(user)
    user.set("rotational_stiffness", 0, to="5000")
    assert supports(user) == [column("C1", 3, 3) | {"stiffness": 1.76e6, "rotational_stiffness": [5000, 0]}]
    user.set("below", to="storey")
    user.set("below", "near_end", to="fixed")
    user.set("stiffness", to="9e5")
    (sprung,) = user.document.model.supports
    assert (sprung.stiffness, sprung.below) == (9e5, None)
    assert sprung.rotational_stiffness == approx([4 * 33e6 * 0.4**4 / 12 / 3] * 2, rel=1e-5)


def test_giving_storeys_to_several_leaves_those_that_are_there(user):
    user.begin(floor(supports=[column("C1", 3, 3) | {"below": {"height": 4.0}}, column("C2", 6, 3)]))
    user.choose("supports", 0)
    user.choose("supports", 1, modifier=SHIFT)
    user.set("below", to="storey")
    assert [it["below"] for it in supports(user)] == [{"height": 4}, STOREY]


def test_a_wall_is_drawn_and_picked_out_to_its_faces(user):
    user.begin(floor(supports=[{"kind": "line", "points": WALL["points"], "thickness": 1.2}]))
    user.hover(11, 7)
    assert user.colour_at(3.2, 1.5).max() < 100 and user.colour_at(3.2, 1.25).min() > 200
    user.click((3.2, 1.5))
    assert user.document.selection == (("supports", 0),)


def test_a_label_that_would_dwarf_its_object_waits_for_the_zoom(user, monkeypatch):
    written = set()
    monkeypatch.setattr(Pen, "label", lambda pen, at, text, *more, **named: written.add(text))
    drain = {"name": "drain", "shape": {"kind": "circle", "center": [6.0, 4.0], "radius": 0.05}}
    user.begin(floor(supports=[WALL], openings=[drain]))
    user.screen()
    assert written == {"W1"}
    user.view.move_camera(user.view.camera.zoomed(8, user.view.camera.screen(6 + 4j)))
    user.screen()
    assert "drain" in written


def test_the_flat_slab_of_the_gallery_stands_on_storeys():
    (template,) = (template for template in TEMPLATES if template.name == "Flat slab")
    model = pw.Model(**template.data(units="N-mm"))
    assert {(it.below.height, it.below.near_end) for it in model.supports} == {(3000, "pinned")}
    assert model.supports[0].thickness == 200
