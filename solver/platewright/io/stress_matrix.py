"""A hybrid element as a small text file: its options, and then its matrices with a name before each row.

    form = moment
    Mx   1  x  y  .  ...

The entries are parted by spaces, or by tabs, semicolons, bars or commas as a spreadsheet saves them.
"""

from __future__ import annotations

import csv
import os
import re
from pathlib import Path
from typing import Any

from platewright.io.atomic import replacing
from platewright.io.text import at_line, read_text
from platewright.model import Hybrid, ModelError, Problem
from platewright.model.hybrid import DISPLACEMENTS, STRESSES, Form

MAX_BYTES = 200_000

_OPTIONS = ("form", "nodes", "gauss", "penalty")
_OPTION = re.compile(rf'"?({"|".join(_OPTIONS)})\b[\s=:;,|"]*(.*?)[\s;,|"]*|([^=]*?)\s*=.*', re.IGNORECASE)
_IGNORED = re.compile(r"#(?!N/A|[A-Z/0]+[!?]).*|^sep=.?$")
"""A remark, which an error of a spreadsheet such as #REF! is not; and the line that tells Excel its mark."""
_GREEK = str.maketrans({"σ": "s", "τ": "t", "θ": "r", ":": ""})
_NAMES = {name.lower() for table in (STRESSES, DISPLACEMENTS) for names in table.values() for name in names}

Rows = dict[int, list[str]]
"""The cells of each line, by its number."""


def read_stress_matrix(path: str | os.PathLike[str]) -> Hybrid:
    try:
        return parse_stress_matrix(read_text(path, MAX_BYTES))
    except ModelError as error:
        raise ModelError(error.problems, str(path)) from None


def write_stress_matrix(element: Hybrid, path: str | os.PathLike[str]) -> None:
    with replacing(Path(path)) as draft:
        draft.write_text(stress_matrix_text(element), encoding="utf-8")


def stress_matrix_text(element: Hybrid) -> str:
    lines = [f"{key} = {value}" for key in _OPTIONS if (value := getattr(element, key))]
    for names, matrix in ((STRESSES[element.form], element.P), (DISPLACEMENTS[element.form], element.additional)):
        if any(matrix):
            cells = [["".join(entry.split()).replace(",", ".") or "." for entry in row] for row in matrix]
            widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
            lines.append("")
            for name, row in zip(names, cells, strict=True):
                lines.append(f"{name:5}{'  '.join(map(str.ljust, row, widths))}".rstrip())
    return "\n".join(lines) + "\n"


def parse_stress_matrix(text: str) -> Hybrid:
    options: dict[str, Any] = {}
    found: dict[str, int] = {}
    lines: dict[int, str] = {}
    for number, whole in enumerate(text.split("\n"), start=1):
        line = _IGNORED.sub("", whole)
        if len(line) > 20_000:
            raise at_line(number, "the line is too long for a row of a stress matrix; check that it is the right file")
        if option := _OPTION.fullmatch(line.strip()):
            if not option[1]:
                raise at_line(number, f'there is no option "{option[3][:40]}"; use {", ".join(_OPTIONS)}')
            if found.setdefault(key := option[1].lower(), number) != number:
                raise at_line(number, f"{key} is given twice; remove one")
            options[key] = _value(option[2])
        elif re.search(r'[^\s;,|"]', line):
            lines[number] = line
    rows = _cells(lines)
    form, places = _arranged(rows, options.get("form"))
    matrices = {key: _rectangle(rows, numbers) for key, numbers in places.items()}
    try:
        return Hybrid(**options | {"form": form} | matrices)
    except ModelError as error:
        raise ModelError(_in_file(problem, found, places) for problem in error.problems) from None


def _value(text: str) -> Any:
    try:
        number = float(text.replace(",", ".") if not re.search(r",\d{3}\b", text) else text)
    except ValueError:
        return text.lower()
    return int(number) if number.is_integer() else number


def _cells(lines: dict[int, str]) -> Rows:
    """An empty cell is zero. But where zeros are written out, tabs in a row only line the columns up."""
    texts = list(lines.values())
    commas = any(re.search(r"\D,|,\D|,\d+,", text) for text in texts)
    mark = next((mark for mark in ";|" + "," * commas + "\t" if any(mark in text for text in texts)), None)
    zeros = any({".", "·", "0"} & set(re.split(r'[\s;,|"]+', text)) for text in texts)
    if mark is None or (mark == "\t" and zeros):
        return {number: re.sub(r"(?<=\S) ([-+*/^]) (?=\S)", r"\1", text).split() for number, text in lines.items()}
    rows = {
        number: [
            cell.strip()
            for cell in next(csv.reader([text.strip(" ").strip("|")], delimiter=mark, skipinitialspace=True))
        ]
        for number, text in lines.items()
    }
    width = max(k for row in rows.values() for k, cell in enumerate(row, start=1) if cell or k == 1)
    return {number: row[:width] if zeros else (row + [""] * width)[:width] for number, row in rows.items()}


def _arranged(rows: Rows, said: Any) -> tuple[Any, dict[str, list[int | None]]]:
    """The form, and the line of each row of each matrix. Takes the names off the rows."""
    labels = {number: row[0].lower().translate(_GREEK) for number, row in rows.items()}
    if not rows:
        raise at_line(None, "holds no stress matrix; give a row for each of Mx, My, Mxy, Qx and Qy")
    if not _NAMES & set(labels.values()):
        by_count = {len(names): form for form, names in STRESSES.items()}
        return said or by_count.get(len(rows), "moment"), {"P": list(rows)}
    first = next(iter(rows))
    heads = [re.sub(r"\D", "", cell) for cell in rows[first]]
    if (
        labels[first] not in _NAMES
        and list(filter(None, heads)) == [str(k + 1) for k in range(sum(map(bool, heads)))] != []
    ):
        del rows[first], labels[first]  # it numbers the columns
    forms: list[Form] = [form for form in STRESSES if said in (None, form)]
    if not forms:
        return said, {"P": []}
    form = min(forms, key=lambda form: len({name.lower() for name in STRESSES[form]} ^ set(labels.values())))
    known, line_of = STRESSES[form] + DISPLACEMENTS[form], dict[str, int]()
    for number, label in labels.items():
        if label not in map(str.lower, known):
            cure = f"begin it with one of {', '.join(known)}, or with # if it is a remark"
            raise at_line(number, f'the {form} form has no row "{rows[number][0][:40]}"; {cure}')
        if line_of.setdefault(label, number) != number:
            raise at_line(number, f"the row {rows[number][0]} is given twice; remove one")
        del rows[number][0]
    for name in STRESSES[form]:
        if name.lower() not in line_of:
            raise at_line(None, f"the row {name} is missing; add it, with dots where it is zero")
    places = {"P": STRESSES[form]} | ({"additional": DISPLACEMENTS[form]} if len(rows) > len(STRESSES[form]) else {})
    return form, {key: [line_of.get(name.lower()) for name in names] for key, names in places.items()}


def _rectangle(rows: Rows, numbers: list[int | None]) -> list[list[str]]:
    """A spreadsheet pads the narrower matrix with empty columns, which are left out."""
    given = [number for number in numbers if number]
    width = max((k for number in given for k, cell in enumerate(rows[number], start=1) if cell), default=0)
    for number in given:
        if len(rows[number]) < width:
            message = f"this row has {len(rows[number])} entries, and another has {width}; write a dot for each zero"
            raise at_line(number, message)
    return [[cell or "." for cell in rows[number][:width]] if number else ["."] * width for number in numbers]


def _in_file(problem: Problem, options: dict[str, int], rows: dict[str, list[int | None]]) -> Problem:
    match problem.place:
        case (str(key), int(row), int(column)):
            return Problem((), f"column {column + 1}: {problem.message}", line=rows[key][row])
        case (str(key), *_):
            return Problem((key,), problem.message, line=options.get(key))
    return problem
