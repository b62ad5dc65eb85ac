"""A diagnosis on one page, as wide as A4 and as long as it needs."""

from __future__ import annotations

import html
import os
import textwrap
from pathlib import Path

from matplotlib.figure import Figure, SubFigure

from platewright.io.atomic import replacing
from platewright.io.stress_matrix import stress_matrix_text
from platewright.lab.catalogue import outline
from platewright.lab.classification import describe
from platewright.lab.figures import RATIOS, draw_eigenvalues, draw_modes, draw_studies, grid_of, modes_of
from platewright.lab.findings import Findings, page_form
from platewright.lab.verdicts import verdicts
from platewright.pictures.style import INK, LOAD, MM, QUIET, REACTION, printable, rendered
from platewright.pictures.typesetting import as_pdf

_COLOURS = {"pass": REACTION, "caution": "#a15c07", "fail": LOAD}
_WIDTH, _HEIGHT, _MARGIN, _LINE, _TEXT = 210, 297, 12, 3.5, 7
_MODES_IN_A_ROW = 5

Line = list[tuple[float, str, dict[str, object]]]
"""Texts, each with its distance from the margin in mm and its style."""


def write_page(found: Findings, path: str | os.PathLike[str]) -> None:
    form = page_form(path)
    content = rendered(lambda: _page(found), "png" if form == "png" else "svg")
    if form == "pdf":
        content = as_pdf('#set page(width: auto, height: auto, margin: 0pt)\n#image("page.svg")', {"page.svg": content})
    elif form == "html":
        title = html.escape(printable(found.name))
        head = f'<!DOCTYPE html>\n<html lang="en">\n<meta charset="utf-8">\n<title>{title}</title>\n'
        content = f'{head}<body style="text-align: center">\n'.encode() + content[content.index(b"<svg") :]
    with replacing(Path(path)) as draft:
        draft.write_bytes(content)


def _lines(found: Findings) -> list[Line]:
    element, name = found.element, textwrap.shorten(printable(found.name), 45, placeholder="…")
    matrices = stress_matrix_text(element).partition("\n\n")[2].splitlines()
    if max(map(len, matrices)) > 130:
        modes = "   ".join(f"{k}: {describe(element, k)}".replace(" ", "\xa0") for k in range(1, len(element.P[0]) + 1))
        others = [part for row in matrices[len(element.P) :] for part in textwrap.wrap(row, 130)]
        matrices = textwrap.wrap(modes, 130) + others
    lines: list[Line] = [
        [(0, f"Diagnosis of {name}", {"size": 13, "weight": "bold"})],
        [],
        [(0, outline(element), {"color": QUIET})],
    ]
    lines += [[(0, row.replace(" ", "\xa0"), {"family": "DejaVu Sans Mono", "size": 6.5})] for row in matrices]
    lines.append([])
    for verdict in verdicts(found):
        first, *more = textwrap.wrap(verdict.text, 108)
        bold: dict[str, object] = {"weight": "bold"}
        outcome = bold | {"color": _COLOURS[verdict.outcome]}
        lines.append([(0, verdict.title, bold), (27, verdict.outcome, outcome), (41, first, {})])
        lines += [[(41, text, {})] for text in more]
    return lines


def _page(found: Findings) -> Figure:
    lines, columns = _lines(found), 4 if found.element.is_plate else 3
    text = _LINE * (len(lines) + 1)
    modes = 27 * grid_of(len(modes_of(found)), _MODES_IN_A_ROW)[0]
    studies = 12 + (28 if found.element.is_plate else 42) * grid_of(len(found.studies), columns)[0]
    heights = [text, 27, modes or 1, studies]
    height = max(_HEIGHT, sum(heights) + 2 * _MARGIN)
    figure = Figure((_WIDTH * MM, height * MM), layout="constrained")
    rows = [_MARGIN, *heights, height - _MARGIN - sum(heights)]
    grid = figure.add_gridspec(len(rows), 3, height_ratios=rows, width_ratios=[_MARGIN, _WIDTH - 2 * _MARGIN, _MARGIN])
    sheets: list[SubFigure] = [figure.add_subfigure(grid[k, 1]) for k in range(1, 5)]
    for k, line in enumerate(lines, start=1):
        for x, words, style in line:
            place = x / (_WIDTH - 2 * _MARGIN), 1 - k * _LINE / text
            sheets[0].text(*place, words, {"size": _TEXT, "color": INK} | style)
    draw_eigenvalues(sheets[1], found, 6)
    draw_modes(sheets[2], modes_of(found), 6, _MODES_IN_A_ROW)
    sheets[3].suptitle(RATIOS, x=0, ha="left", size=_TEXT, weight="bold")
    draw_studies(sheets[3], found.studies, 6, columns)
    return figure
