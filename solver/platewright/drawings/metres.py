"""To and from the frame in which walls are found: in metres, about a point near the plate."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import shapely

from platewright.drawings.strips import HAIR, Strips
from platewright.drawings.strokes import Figure, as_arcs
from platewright.drawings.tracing import NOTHING, Loop
from platewright.geometry import Array, Curves, pairs

PEN = 0.06
"""A polyline that is narrower is a bold line, and not a wall."""


@dataclass(frozen=True)
class Metres:
    origin: complex
    metre: float  # in the model's units

    def of(self, curves: Curves) -> Curves:
        return Curves((curves.start - self.origin) / self.metre, (curves.end - self.origin) / self.metre, curves.turn)

    def loop(self, loop: Loop) -> Loop:
        return Loop(self.of(loop.curves))

    def area(self, area: shapely.Geometry) -> shapely.Geometry:
        return shapely.transform(area, lambda xy: (xy - pairs(np.array(self.origin))) / self.metre)

    def places(self, z: Array) -> list[complex]:
        return (self.origin + self.metre * z).tolist()

    def back(self, curves: Curves) -> Curves:
        return Curves(self.origin + self.metre * curves.start, self.origin + self.metre * curves.end, curves.turn)

    def lines(self, figures: list[Figure]) -> tuple[Curves, Strips]:
        """The thin lines, and the wide pieces of polylines."""
        thin, wide = [NOTHING], []
        for figure in figures:
            curves = self.of(as_arcs(figure.stroke, HAIR * self.metre / 2))
            if figure.widths is None:
                thin.append(curves)
            else:
                widths = figure.widths / self.metre
                thin.append(curves[widths < PEN])
                wide.append(Strips.of(curves, widths)[widths >= PEN])
        return Curves.joined(thin), Strips.joined(wide)
