"""Beams from support to support, and the size that a label gives each. Lengths are in metres."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np
import shapely

from platewright.drawings.labels import Label
from platewright.drawings.outlines import MAX_BEND
from platewright.drawings.strips import HAIR, SLACK, Strips, heading
from platewright.geometry import Array, Curves, cross, crossings, points_near, stretches

BESIDE = 1.0
"""A label is no further from its beam's face."""
NARROWEST, DEEPEST = 0.1, 3.0
"""Of a concrete beam."""
Size = tuple[float, float]


@dataclass(frozen=True)
class Member:
    """A beam of one section. Its depth is None if no label gives it."""

    axis: Curves
    width: float
    depth: float | None
    has_width: bool  # from its faces or its label


@dataclass(frozen=True)
class Spans:
    strips: Strips
    run: Array  # the same for spans that follow each other with no corner
    bay: Array  # the same for those of a run that have no column or wall between them

    @staticmethod
    def of(chains: list[Strips], walls: Curves, columns: Array) -> Spans:
        """Cut at the centres of `columns`, and at the axes of walls and of other beams."""
        strips = Strips.joined(chains)
        axes, chain = strips.axes, np.repeat(np.arange(len(chains)), [len(it) for it in chains])
        corner = np.abs(np.angle(axes[1:].tangent(-1.0) / axes[:-1].tangent(1.0))) > MAX_BEND
        run = np.cumsum(np.r_[False, corner | (np.diff(chain) != 0)])
        crossed, other, z = crossings(axes, Curves.joined([axes, walls]), HAIR)
        carried, column = points_near(axes, columns, strips.thickness)
        strip = np.r_[crossed, carried]
        s = axes[strip].nearest(np.r_[z, columns[column]])
        clear = (1 - np.abs(s)) * axes.length[strip] / 2 > strips.thickness[strip]
        strip, span, _ = stretches(len(axes), strip[clear], s[clear])
        real = np.diff(span)[:, 0] * axes.length[strip] / 2 > HAIR / 100
        strip, span = strip[real], span[real]
        spans = replace(strips[strip], axes=axes[strip].between(*span.T))
        supports = np.r_[columns, z[other >= len(axes)]]
        after, support = points_near(spans.axes, supports, spans.thickness)
        after = after[np.abs(spans.axes.start[after] - supports[support]) <= spans.thickness[after]]
        begins = np.isin(np.arange(len(spans)), after) | (np.diff(run[strip], prepend=-1) != 0)
        return Spans(spans, run[strip], np.cumsum(begins))

    def near(self, label: Label) -> list[int]:
        """The spans that a label may be meant for, the nearest first. One that it is written along goes before all."""
        axes = self.strips.axes
        s = axes.nearest(np.array(label.at))
        distance = np.abs(axes.at(s) - label.at)
        near = (np.abs(s) < 1) & (distance < self.strips.thickness / 2 + BESIDE)
        along = near & (np.abs(cross(heading(axes, s), np.array(label.way))) < 0.2)
        found = np.flatnonzero(along if along.any() else near)
        found = found[np.argsort(distance[found])]
        return found[distance[found] <= 1.5 * distance[found[:1]].sum() + SLACK].tolist()

    def sizes(self, labels: Sequence[Label], imperial: bool) -> tuple[dict[int, Size], list[complex]]:
        """The width and depth of the spans that labels give one; and the places of the labels that leave a doubt."""
        said: dict[int, dict[Size, complex]] = {}
        doubts = []
        for label in labels:
            if not (spans := self.near(label)):
                continue
            if len(set(self.run[spans])) == 1 and (size := self._size(spans[0], label, imperial)):
                said.setdefault(spans[0], {})[size] = label.at
            else:
                doubts.append(label.at)
        doubts += [at for sizes in said.values() if len(sizes) > 1 for at in sizes.values()]
        return {span: next(iter(sizes)) for span, sizes in said.items() if len(sizes) == 1}, doubts

    def _size(self, span: int, label: Label, imperial: bool) -> Size | None:
        """The width comes first, unless the faces say otherwise."""
        sizes, drawn = label.sizes(imperial), self.strips.thickness[span]
        if self.strips.measured[span]:
            sizes = [it for size in sizes for it in (size, size[::-1]) if abs(it[0] - drawn) < SLACK / 2]
        return next((size for size in sizes if min(size) >= NARROWEST and max(size) <= DEEPEST), None)

    def members(self, sizes: dict[int, Size]) -> list[Member]:
        """A bay whose labels agree has that size throughout, and then so has a run. Spans of one size are one beam."""
        sizes, found = _spread(_spread(sizes, self.bay), self.run), []
        for run in np.unique(self.run):
            spans = np.flatnonzero(self.run == run).tolist()
            for size, alike in groupby(spans, sizes.get):
                part = self.strips[list(alike)]
                width, depth = size or (float(part.thickness[0]), None)
                found.append(Member(_whole(part.axes), width, depth, bool(size or part.measured[0])))
        return found


def _spread(sizes: dict[int, Size], group: Array) -> dict[int, Size]:
    given: dict[int, set[Size]] = {}
    for span, size in sizes.items():
        given.setdefault(group[span], set()).add(size)
    return {span: min(given[it]) for span, it in enumerate(group) if len(given.get(it, ())) == 1} | sizes


def _whole(spans: Curves) -> Curves:
    """Without the cuts between pieces of one line or one arc."""
    curvature = spans.turn / spans.length
    smooth = np.abs(np.angle(spans[1:].tangent(-1.0) / spans[:-1].tangent(1.0))) < 1e-6
    smooth &= np.isclose(curvature[1:], curvature[:-1], rtol=1e-6, atol=0)
    smooth &= np.diff(np.cumsum(np.abs(spans.turn)) // (0.75 * np.pi)) == 0  # a whole circle has no chord
    first = np.flatnonzero(np.r_[True, ~smooth])
    return Curves(spans.start[first], spans.end[np.r_[first[1:], len(spans)] - 1], np.add.reduceat(spans.turn, first))


def is_of_other(label: Label, shapes: shapely.STRtree, imperial: bool) -> bool:
    """Whether it gives the size of a column or an opening beside it."""
    near = shapes.geometries[shapes.query(shapely.Point(label.at.real, label.at.imag), "dwithin", BESIDE)]
    boxes = [shapely.get_coordinates(box)[:3] @ [1, 1j] for box in shapely.oriented_envelope(near)]
    sides = [np.sort(np.abs(np.diff(box))) for box in boxes]
    return any(np.allclose(sorted(size), it, atol=SLACK / 2) for size in label.sizes(imperial) for it in sides)
