"""Tables in a Word document. Their widths are worked out here, so that every program sets them alike."""

from __future__ import annotations

import numpy as np
from docx.document import Document as Word
from docx.shared import Mm
from docx.table import _Cell

from platewright.geometry import Array
from platewright.pictures.sheet import text_width
from platewright.pictures.style import TEXT_SIZE, printable
from platewright.report.document import PAGE_WIDTH, Cell, Table
from platewright.report.docx.markup import element, say

_PADDING = 3.0  # in mm, both sides together
_TYPE = 7 / TEXT_SIZE  # of a table, beside that of a figure
_MOST_KEPT_TOGETHER = 14


def grid(word: Word, style: str, widths: list[float], rows: int) -> list[list[_Cell]]:
    """The cells of a new table, none of whose rows breaks across pages. A "Data" table has a head."""
    table = word.add_table(0, len(widths), style)
    table.autofit = False
    for column, width in zip(table.columns, widths, strict=True):
        column.width = Mm(width)
    cells = []
    for k in range(rows):
        row = table.add_row()._tr
        row.get_or_add_trPr().extend(map(element, ["cantSplit", *(["tblHeader"] if style == "Data" and not k else [])]))
        cells.append([_Cell(cell, table) for cell in row.tc_lst])
    return cells


def gap(word: Word) -> None:
    """Word joins two tables that touch."""
    say(word.add_paragraph(), "", "Gap")


def add_table(word: Word, table: Table) -> None:
    if table.title:
        say(word.add_paragraph(), table.title, "Caption")
    rows = table.cells()
    for k, (row, cells) in enumerate(zip(rows, grid(word, "Data", list(_widths(table)), len(rows)), strict=True)):
        for entry, kind, cell in zip(row, table.kinds, cells, strict=True):
            _fill(cell, entry, kind, head=not k)
        if k < 2 or (len(rows) <= _MOST_KEPT_TOGETHER + 1 and (table.note or k < len(rows) - 1)):
            for cell in cells:
                cell.paragraphs[0].paragraph_format.keep_with_next = True
    if table.note:
        say(word.add_paragraph(), table.note, "Table Note")
    gap(word)


def _fill(cell: _Cell, entry: Cell, kind: str, head: bool) -> None:
    line = say(cell.paragraphs[0], "", "Table Number" if kind == "n" else "Table Text")
    text = entry.text.replace(" ", "\xa0") if kind == "n" and not head else entry.text
    line.add_run(printable(text))._r.style = "Strong" if head else "Flagged" if entry.flagged else None
    if entry.note:
        line.add_run(f"\n{printable(entry.note)}")._r.style = None if entry.flagged else "Small"


def _widths(table: Table) -> Array:
    """Columns take their natural widths and share what is spare. If that is too wide, the widest texts wrap."""
    natural, least = np.zeros((2, len(table.kinds)))
    for k, row in enumerate(table.cells()):
        for j, cell in enumerate(row):
            width = text_width(cell.text) * (1 if k else 1.12)
            word = max(map(text_width, f"{cell.text} {cell.note}".split()), default=0) * (1 if k else 1.12)
            natural[j] = max(natural[j], width, text_width(cell.note))
            least[j] = max(least[j], min(word, 16), width * (k > 0 and table.kinds[j] == "n"))
    natural, least = _TYPE * natural + _PADDING, _TYPE * least + _PADDING
    if (spare := PAGE_WIDTH - natural.sum()) < 0:
        trials = np.clip(np.linspace(0, natural.max(), 400)[:, None], least, natural)
        natural = trials[max(int(np.searchsorted(trials.sum(axis=1), PAGE_WIDTH)) - 1, 0)]
        return natural * PAGE_WIDTH / natural.sum()
    widths = natural + min(spare / len(natural), 14)
    widths[-1] += (PAGE_WIDTH - widths.sum()) * (table.kinds[-1] == "t")
    return widths
