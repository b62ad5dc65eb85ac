"""Beams and hinges in the import dialog, with the mouse and keys."""

from app.test_exchange import notes, opened
from drawn import BOX, Sheet, box


def test_beams_are_proposed_and_an_assumed_depth_can_be_changed(user, tmp_path):
    sheet = Sheet(tmp_path / "plan.dxf")
    sheet.ring(BOX, "S-SLAB")
    for x, y in [(x, y) for x in (1, 7) for y in (1, 5)]:
        sheet.ring(box(x - 0.2, y - 0.2, 0.4, 0.4), "S-COLS")
    for y in (1, 5):
        sheet.ring(box(1.2, y - 0.15, 5.6, 0.3), "S-BEAM")
    sheet.add_text("300x700", height=0.2, dxfattribs={"insert": (3, 1.3)})
    sheet.lines([(8, 0), (8, 6)], layer="HINGES")
    dialog = opened(user, "Ctrl+I", sheet.saved())
    assert any("depth of B2. It was assumed to be 0.6 m" in note for note in notes(dialog))
    assert dialog.status.text() == "A plate of 10 × 6 m, with 4 columns, 2 beams, 1 hinge."

    user.enter(dialog.beam_depth, "450 mm")
    assert any("assumed to be 0.45 m" in note for note in notes(dialog))
    user.face(dialog)
    user.push(dialog.ok)
    beams = user.document.model.beams
    assert [(it.section.depth, it.points) for it in beams] == [(0.7, ((1, 1), (7, 1))), (0.45, ((1, 5), (7, 5)))]
