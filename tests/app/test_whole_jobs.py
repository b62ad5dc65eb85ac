"""From a new plate to its numbers, its file and its report, with the mouse and keys alone."""

import json
from pathlib import Path

import numpy as np
import pytest
from matplotlib import colormaps
from pypdf import PdfReader
from PySide6.QtGui import QImage

import platewright as pw
from app.driver import estimate, pixels, until
from platewright_app.gallery import Gallery
from platewright_app.reporting.dialog import ReportDialog
from platewright_app.templates import TEMPLATES, empty

REFERENCE = Path(__file__).parent.parent / "reference"


def test_a_new_plate_becomes_a_report(user, tmp_path):
    """A clamped circle under pressure: w = q a^4 / 64 D, and M = (1 + nu) q a^2 / 16 at the centre (Timoshenko)."""
    user.press("Ctrl+N")
    gallery = until(lambda: user.window.findChild(Gallery))
    user.face(gallery)
    user.push(gallery.pictures.viewport(), gallery.pictures.visualItemRect(gallery.pictures.item(0)).center())
    user.push(gallery.create_button)
    user.face(user.window)

    user.set("shape", to="circle")
    user.set("shape", "center", 0, to="0")
    user.set("shape", "center", 1, to="0")
    user.set("shape", "radius", to="1000 mm")
    user.set("thickness", to="2 cm")
    user.set("material", to="Steel")
    user.take("Edge", fix="clamped")
    user.click((1, 0))
    user.take("Pressure", value="10 kPa")
    user.click((0.3, 0.3))
    user.choose("analysis")
    user.set("theory", to="thin")
    user.settle()

    rigidity = 210e6 * 0.02**3 / (12 * (1 - 0.3**2))
    sag = 1000 * 10 / (64 * rigidity)
    value, error = estimate(user.table("Extremes")["w"]["Max"])
    assert abs(value - sag) <= error <= 0.01 * sag
    assert estimate(user.table("Reactions")["outline"]["Force"])[0] == pytest.approx(10 * np.pi, abs=0.01)
    assert user.window.status.state.text().startswith("Within")

    user.tab("Extremes")
    user.pick(user.window.bar.menu, "Labels")
    user.pick(user.window.bar.menu, "Filled bands")
    top = user.view.scale.levels[-1]
    for x, y in ((0.1, 0.15), (-0.4, 0.3), (0.2, -0.7)):  # the picture has the closed form's colours
        share = sag * (1 - x * x - y * y) ** 2 / top
        assert user.colour_at(x, y) == pytest.approx(
            255 * np.array(colormaps["viridis"](0.2 + 0.78 * share)[:3]), abs=9
        )
    assert user.colour_at(0.9, 0.9).tolist() == [255, 255, 255]

    user.look(field="Mx")
    user.hover(0, 0)
    assert estimate(user.window.status.readout.text())[0] == pytest.approx(1.3 * 10 / 16, abs=0.005)
    (red, _, blue), (rim_red, _, rim_blue) = user.colour_at(0.1, 0.1), user.colour_at(0.93, 0.1)
    assert red > blue + 50 and rim_blue > rim_red + 50

    user.take("Force", shape="point", force="5 kN", case="crane")
    user.click((0.5, 0))
    user.look("crane")
    assert estimate(user.table("Reactions")["outline"]["Force"])[0] == pytest.approx(5, abs=0.01)
    assert user.table("Extremes")["Mx"]["Max"].endswith("◆ unbounded")

    user.answering(lambda: user.press("Ctrl+Shift+P"), tmp_path / "view")
    assert len(np.unique(pixels(QImage(str(tmp_path / "view.png"))).reshape(-1, 3), axis=0)) > 100
    user.button("Export the report")
    user.face(dialog := user.window.findChild(ReportDialog))
    user.answering(lambda: user.push(dialog.export_button), tmp_path / "lid.pdf")
    until(lambda: user.window.status.news.text().startswith("Wrote"))
    text = " ".join(page.extract_text() for page in PdfReader(tmp_path / "lid.pdf").pages)
    assert all(words in text for words in ("Steel", "crane", "clamped", f"{10 * np.pi:.1f}"))


def test_the_flat_slab_is_drawn_from_nothing(user, tmp_path):
    reference = pw.load(REFERENCE / "flat-slab.toml")
    user.take("Outline")
    user.click((0, 0), (24, 18))
    user.set("thickness", to="260")
    user.choose("materials", "C30/37")
    user.set("unit_weight", to="")
    user.set("density", to="2500 kg/m^3")
    user.take("Opening")
    user.drag((13.5, 8), (16.5, 10))
    user.take("Edge", extent="all round")
    user.click((5, 0))
    user.take("Grid", width="500", storey="rigid")
    user.click((6, 6), (18, 12))
    user.take("Probe")
    for probe in reference.probes:
        user.type("{}, {}".format(*probe.at))
    user.take("Weight")
    user.click((3, 9))
    for case, value in (("dead", "1.5"), ("live", "3")):
        user.take("Pressure", value=value, case=case)
        user.click((3, 9))
    tables = user.tab("Combinations")
    user.push(tables.add_combination)
    for column, text in enumerate(["ULS", "1.35", "1.5"]):
        user.fill(tables.combinations, 0, column, text)

    names = dict(zip(reference.names("probes"), user.document.model.names("probes"), strict=True))
    expected = json.loads((REFERENCE / "flat-slab.expect.json").read_text(encoding="utf-8"))["values"]
    expected = [row for row in expected if "probe" in row]
    assert len(expected) >= 36
    for result in {row["result"] for row in expected}:
        user.look(result)
        shown = user.table("Probes")
        for row in (row for row in expected if row["result"] == result):
            value, factor = estimate(shown[names[row["probe"]]][row["field"]])[0], 1000 if row["field"] == "w" else 1
            assert value == pytest.approx(factor * row["value"], abs=0.01 * factor * row["scale"]), row

    drawn, steps = user.document.model, user.document.history.count()
    user.view.sheet.setFocus()
    user.press(*["Ctrl+Z"] * steps)
    assert user.document.data == empty() and user.viewing.reading is None
    user.press(*["Ctrl+Y"] * steps)
    assert user.document.model == drawn
    user.answering(lambda: user.press("Ctrl+S"), tmp_path / "slab")
    user.begin(empty())
    user.answering(lambda: user.press("Ctrl+O"), tmp_path / "slab.toml")
    assert user.document.model.model_dump() == drawn.model_dump()


@pytest.mark.parametrize("template", TEMPLATES[1:], ids=lambda template: template.name)
def test_each_template_is_supported_and_loaded(template):
    data = template.data(units="kip-ft") | {"analysis": {"element": "hp", "order": 2}}
    for result in pw.solve(pw.Model(**data)).values():
        assert result.total_load > 0
        assert result.total_reaction == pytest.approx(result.total_load)


def test_a_template_takes_its_sizes_and_refuses_wrong_ones(user):
    gallery = user.window.filing.new()
    user.face(gallery)
    assert not any(gallery.pictures.item(k).icon().pixmap(40).isNull() for k in range(len(TEMPLATES)))
    user.enter(gallery.editors["Length"], "-3")
    assert gallery.complaint.text() == "Length: must be greater than zero"
    user.enter(gallery.editors["Length"], "20 ft")
    assert user.document.model.plate.shape.size == pytest.approx((6.096, 4))
