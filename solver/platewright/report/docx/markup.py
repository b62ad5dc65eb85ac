"""Small pieces of a Word document, some of which python-docx has no words for."""

from __future__ import annotations

import io
from typing import Any

from docx.image.image import Image
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Mm
from docx.text.paragraph import Paragraph

from platewright.pictures.style import printable


def element(tag: str, attributes: str = "", inside: str = "") -> Any:
    """From our own markup, never from the user's text."""
    return parse_xml(f"<w:{tag} {nsdecls('w')} {attributes}>{inside}</w:{tag}>")


def say(paragraph: Paragraph, text: str, style: str = "") -> Paragraph:
    if style:  # python-docx would search all the styles for it, in each of thousands of cells
        paragraph._p.style = style.replace(" ", "")
    if text:
        paragraph.add_run(printable(text))
    return paragraph


def size_of(png: bytes) -> tuple[int, int]:
    image = Image.from_blob(png)
    return image.px_width, image.px_height


def add_picture(paragraph: Paragraph, png: bytes, width: float, description: str) -> None:
    picture = paragraph.add_run().add_picture(io.BytesIO(png), width=Mm(width))
    picture._inline.docPr.set("descr", printable(description))
    for side in "TBLR":  # LibreOffice would add margins of its own, and cut the picture off at the cell's edge
        picture._inline.set(f"dist{side}", "0")


def field(paragraph: Paragraph, instruction: str, stale: bool = False) -> None:
    """A value that Word works out. It does that for a `stale` one when the file is opened."""
    for part in (
        element("fldChar", 'w:fldCharType="begin"' + ' w:dirty="true"' * stale),
        element("instrText", 'xml:space="preserve"', f" {instruction} "),
        element("fldChar", 'w:fldCharType="separate"'),
        element("t", inside="–"),
        element("fldChar", 'w:fldCharType="end"'),
    ):
        paragraph.add_run()._r.append(part)


def bookmark(paragraph: Paragraph, number: int) -> None:
    paragraph.runs[0]._r.addprevious(element("bookmarkStart", f'w:id="{number}" w:name="chapter{number}"'))
    paragraph._p.append(element("bookmarkEnd", f'w:id="{number}"'))


def link(paragraph: Paragraph, text: str, number: int) -> None:
    """Text that leads to a bookmark, and then the bookmark's page."""
    paragraph._p.append(anchor := element("hyperlink", f'w:anchor="chapter{number}"'))
    anchor.append(paragraph.add_run(text)._r)
    field(paragraph, f"PAGEREF chapter{number} \\h", stale=True)
