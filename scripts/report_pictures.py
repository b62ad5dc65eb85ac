"""Make the manual's pictures of the report. Run it with the project's Python; it needs poppler's `pdftoppm`."""

from __future__ import annotations

import shutil
import subprocess
import sys
from importlib.resources import files
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image, ImageOps
from pypdf import PdfReader

import platewright as pw

PICTURE = Path(__file__).resolve().parent.parent / "docs" / "pictures" / "report.png"
PAGES = ("Governing values", "Dimensions and coordinates", "Deflection, moments and shear")
"""Each page is the first that has these words."""


def main() -> None:
    if not shutil.which("pdftoppm"):
        sys.exit("pdftoppm is missing; on Debian, install it with: sudo apt-get install poppler-utils")
    with TemporaryDirectory() as name:
        pdf, pages = Path(name, "floor.pdf"), []
        pw.write_report(pw.solve(pw.load(str(files("platewright_resources") / "examples" / "floor.toml"))), pdf)
        texts = [page.extract_text() for page in PdfReader(pdf).pages]
        for words in PAGES:
            page = str(next(k for k, text in enumerate(texts, start=1) if words in text))
            subprocess.run(
                ["pdftoppm", "-png", "-r", "75", "-f", page, "-singlefile", pdf, Path(name, page)], check=True
            )
            with Image.open(Path(name, f"{page}.png")) as image:
                pages.append(ImageOps.expand(image, 6, "#d5dae0"))
    sheet = Image.new("RGB", (len(pages) * pages[0].width, pages[0].height))
    for k, framed in enumerate(pages):
        sheet.paste(framed, (k * framed.width, 0))
    PICTURE.parent.mkdir(parents=True, exist_ok=True)
    sheet.save(PICTURE, optimize=True)
    print(f"Wrote {PICTURE}")


if __name__ == "__main__":
    main()
