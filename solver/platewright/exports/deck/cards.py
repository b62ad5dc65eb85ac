"""The lines of a deck. Nodes and elements count from 0 until they are written here."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from platewright.geometry import Array

Terms = Mapping[tuple[int, int], float]
"""A sum, as the factor of each node and degree of freedom."""


def row(*entries: Any) -> str:
    """CalculiX reads 20 characters of a number."""
    return ", ".join(f"{entry + 0:.12g}" if isinstance(entry, float) else str(entry) for entry in entries)


def remark(text: str) -> str:
    """Abaqus reads 256 bytes of a line."""
    return "** " + " ".join(text.split()).encode()[:250].decode(errors="ignore")


def listing(card: str, numbers: Iterable[int]) -> list[str]:
    entries = [number + 1 for number in numbers]
    return [card, *(row(*entries[k : k + 12]) for k in range(0, len(entries), 12))]


def node_rows(first: int, z: Array, heights: Array) -> Iterator[str]:
    for k, (point, height) in enumerate(zip(z.tolist(), heights.tolist(), strict=True), start=first + 1):
        yield row(k, point.real, point.imag, height)


def equation(terms: Terms) -> Iterator[str]:
    """The sum is zero. Its first term is eliminated, so that must be neither held nor the first of another."""
    texts = [row(node + 1, freedom, float(factor)) for (node, freedom), factor in terms.items() if factor]
    yield row(len(texts))
    yield from (", ".join(texts[k : k + 3]) for k in range(0, len(texts), 3))


def along(node: int, way: complex) -> dict[tuple[int, int], float]:
    """A node's U1 and U2 in a direction in plan. For one that stands for a rotation, that about this axis."""
    return {(node, 1): way.real, (node, 2): way.imag}


def orientation(name: str, way: complex) -> list[str]:
    return [f"*ORIENTATION, NAME={name}", row(way.real, way.imag, 0, -way.imag, way.real, 0)]


def material(name: str, moduli: Iterable[float], density: float, expansion: float | None) -> Iterator[str]:
    """The moduli are E1, E2, E3, ν12, G12, G13 and G23. Nothing contracts or expands through the depth."""
    e1, e2, e3, nu, g12, g13, g23 = map(float, moduli)
    yield from [f"*MATERIAL, NAME={name}", "*ELASTIC, TYPE=ENGINEERING CONSTANTS"]
    yield from [row(e1, e2, e3, nu, 0, 0, g12, g13), row(g23)]
    if density:
        yield from ["*DENSITY", row(density)]
    if expansion is not None:
        yield from ["*EXPANSION, TYPE=ORTHO", row(expansion, expansion, 0)]
