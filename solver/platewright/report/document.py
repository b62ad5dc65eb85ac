"""What a report says, in no particular format. Every string is plain text, to be shown as it stands."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from matplotlib.figure import Figure

PAGE_WIDTH = 174.0
"""The width that figures are drawn for, in mm."""


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Paragraph:
    text: str


@dataclass(frozen=True)
class Facts:
    """Terms, each with what is to be said of it."""

    entries: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Warnings:
    """Codes, each with its message."""

    entries: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Cell:
    """`note` stands in small print under the text. A `flagged` cell holds no ordinary number."""

    text: str
    note: str = ""
    flagged: bool = False


@dataclass(frozen=True)
class Table:
    """`kinds` has a letter for each column: "t" for text, or "n" for numbers, which stand right and never wrap."""

    title: str
    heads: Sequence[Cell | str]
    kinds: str
    rows: Sequence[Sequence[Cell | str]]
    note: str = ""


@dataclass(frozen=True)
class Picture:
    """A figure that is drawn only when a writer asks for it."""

    title: str
    draw: Callable[[], Figure]
    note: str = ""


@dataclass(frozen=True)
class Gallery:
    pictures: Sequence[Picture]
    columns: int = 1


Block = Heading | Paragraph | Facts | Warnings | Table | Gallery


@dataclass(frozen=True)
class Chapter:
    title: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Report:
    """The summary fills the first page, with a place for each of the `signatories` to sign."""

    title: str
    imprint: str
    summary: Sequence[Block]
    signatories: Sequence[str]
    chapters: Sequence[Chapter]
