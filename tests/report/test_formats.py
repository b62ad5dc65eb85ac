"""The three formats say the same, each read by a library that did not write it."""

import base64
import gzip
import json
import re
import zipfile
from html.parser import HTMLParser
from xml.etree import ElementTree

import docx
import numpy as np
import pytest
import typst
from pypdf import PdfReader

import platewright as pw
from plates import square
from platewright.pictures.typesetting import font_notices

BLOCK = {
    "project": "=SUM(A1) & <Söhne>",
    "author": "Οδός #1 $x^2$",
    "checker": "Плита {{7*7}}",
    "date": "1 May",
    "revision": "B\\2",
}
CASE, PROBE = "</svg><script>a</script>", '*mid* _x_ @ref "q"'
W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.words = [], []
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.words += [data] * (self.lasttag not in ("script", "style"))

    def values(self, attribute):
        return [attributes[attribute] for _, attributes in self.tags if attribute in attributes]


def pieces(path):
    if path.suffix == ".pdf":
        return [page.extract_text() for page in PdfReader(path).pages]
    if path.suffix == ".html":
        return Page(path).words
    with zipfile.ZipFile(path) as archive:
        body = ElementTree.fromstring(archive.read("word/document.xml"))
    return ["".join(part.text or " " for part in line.iter() if not len(part)) for line in body.iter(f"{W}p")]


@pytest.fixture(scope="module")
def files(square, logo, tmp_path_factory):
    folder = tmp_path_factory.mktemp("formats")
    solution = pw.solve(
        square.replace(
            title="床版 슬래브",
            loads=[{"case": CASE, "kind": "pressure", "value": 10}],
            probes=[{"name": PROBE, "at": [2, 2]}],
            sections=[{"name": "half", "points": [[2, 0], [2, 4]]}],
            report=BLOCK | {"logo": logo, "paper": "letter", "fields": ["w", "Mx"]},
        )
    )
    for form in ("pdf", "html", "docx"):
        pw.write_report(solution, folder / f"report.{form}")
    return {path.suffix[1:]: path for path in folder.iterdir()}


@pytest.fixture(scope="module", params=["pdf", "html", "docx"])
def text(request, files):
    return " ".join(" ".join(pieces(files[request.param])).replace("\u200b", "").split())


def test_names_appear_as_typed(text):
    assert [words for words in (*BLOCK.values(), f"Case {CASE}", PROBE) if words not in text] == []


def test_the_chapters_come_in_order_after_the_summary(text):
    order = ("Governing values", "Stiffness factor", "Total load", "Deflected shape", "Totals across each section")
    order += ("Total of each support", "Widest error bar", "positive when sagging")
    assert re.search(".*".join(order), text[text.index("Prepared by") :])


def test_the_moment_is_naviers(text):
    value, bar = map(float, re.search(r"Sagging moment Mx ([\d.]+) ± ([\d.]+) kNm/m", text).groups())
    assert abs(value - 0.0478864 * 10 * 4**2) <= bar < 0.1


def test_no_value_has_more_digits_than_its_bar(text):
    found = re.findall(r"\d+\.?(\d*) ± (\d+\.?(\d*))(?![\d.]* ±)", text)  # pypdf may run two labels together
    assert len(found) > 40
    for decimals, bar, those_of_the_bar in found:
        assert len(decimals) == len(those_of_the_bar)
        assert len(bar.replace(".", "").strip("0")) <= 2


def test_the_pdf_has_its_paper_logo_and_bookmarks(files):
    pdf = PdfReader(files["pdf"])
    assert list(pdf.pages[0].mediabox[2:]) == pytest.approx([612, 792])
    assert pdf.pages[0].images[0].image.convert("RGB").getpixel((5, 5)) == pytest.approx((192, 48, 32), abs=3)
    assert (pdf.metadata.title, pdf.metadata.author) == ("床版 슬래브", BLOCK["author"])
    contents = " ".join(pdf.pages[1].extract_text().replace(". ", "").split())
    for mark in (mark for mark in pdf.outline if not isinstance(mark, list) and CASE not in mark.title):
        page = pdf.get_destination_page_number(mark) + 1
        assert mark.title == "Contents" or re.search(rf"{mark.title}[ .]*{page}\b", contents)


def test_the_word_document_has_real_headings_tables_and_page_numbers(files):
    word = docx.Document(files["docx"])
    section = word.sections[0]
    assert (section.page_width.inches, section.page_height.inches) == pytest.approx((8.5, 11), abs=0.01)
    assert [line.text for line in word.paragraphs if line.style.name == "Heading 1"][:2] == ["Model", "Loads"]
    assert word.core_properties.title == "床版 슬래브" and "床版 슬래브" in section.header.paragraphs[0].text
    assert "NUMPAGES" in section.footer._element.xml
    totals = next(table for table in word.tables if table.rows[0].cells[-1].text == "Force\nkN")
    assert [cell.text.split()[0] for cell in totals.rows[1].cells] == ["rim", "160.0"]
    assert len(word.inline_shapes) == 1 + sum(tag == "figure" for tag, _ in Page(files["html"]).tags)  # and the logo


def test_the_web_page_needs_no_other_file_and_runs_only_its_own_script(files):
    page = Page(files["html"])
    addresses = [address for key in ("src", "href", "xlink:href") for address in page.values(key)]
    assert all(address.startswith(("data:", "#")) for address in addresses)
    assert {address[1:] for address in addresses if address.startswith("#")} <= set(page.values("id"))
    assert [tag for tag, _ in page.tags].count("script") == 1
    assert "床版 슬래브" in page.words


def test_the_values_under_the_pointer_are_naviers_and_lie_where_they_say(files):
    packed = Page(files["html"]).values("data-readings")
    assert len(packed) == 4  # the summary's plot, two fields and the section
    readings = json.loads(gzip.decompress(base64.b64decode(packed[1])))
    x, y = np.array([re.findall(r"[\d.]+", place) for place in readings["places"]], dtype=float).T
    value, bar = np.array([re.findall(r"[\d.]+", text) for text in readings["values"]], dtype=float).T
    m, n = np.arange(1, 40, 2)[:, None, None], np.arange(1, 40, 2)[:, None]
    terms = np.sin(m * np.pi * x / 4) * np.sin(n * np.pi * y / 4) / (m * n * (m**2 + n**2) ** 2)
    exact = 1000 * 16 * 10 * 4**4 / (np.pi**6 * 1e4) * terms.sum(axis=(0, 1))
    assert len(x) > 1000 and (np.abs(value - exact) <= bar + 1e-6).all()
    for drawn, true in ((readings["x"], x), (readings["y"], y)):
        assert np.corrcoef(drawn, true)[0, 1] > 0.99999


def test_a_letter_that_no_font_has_is_told(monkeypatch):
    model = square()
    assert font_notices(model.replace(title="Плита ä")) == ()
    compile_ = typst.compile
    monkeypatch.setattr(typst, "compile", lambda *args, **how: compile_(*args, **how | {"ignore_system_fonts": True}))
    (notice,) = font_notices(model.replace(title="Плита 板 𝔸"))
    assert (notice.code, "has 板, so" in notice.message) == ("font-missing", True)
