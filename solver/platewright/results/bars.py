"""Error bars of fields, from the change between two solves.

The change at a single point can vanish by chance. So a point's bar is the largest change anywhere in its element,
raised towards each node to the largest in the quarters of all the elements that meet there.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from platewright.geometry import Array
from platewright.polynomials import CORNERS
from platewright.results.domain import SAMPLES, Domain
from platewright.results.fields import GROUP
from platewright.results.state import evaluate

UNRESOLVED = 10.0
"""In the element that touches a rough point, two solves agree far better than either agrees with the truth."""


@dataclass(frozen=True)
class Bars:
    own: Array  # (elements, 6)
    corners: Array  # (elements, 4, 6)

    @staticmethod
    def of(domain: Domain, changes: Sequence[Array]) -> Bars:
        change = sum(np.abs(evaluate(change, slice(None), SAMPLES)) for change in changes)
        half = round(SAMPLES.size**0.5) // 2
        quarters = np.reshape(change, (-1, 2, half, 2, half, 6)).max(axis=(2, 4))[:, [0, 1, 1, 0], [0, 0, 1, 1]]
        nodes = np.zeros((len(domain.mesh.nodes), 6))
        np.maximum.at(nodes, domain.mesh.cells, quarters)
        steep = np.array([point.steep for point in domain.rough], dtype=bool).reshape(-1, 3)
        nodes[domain.rough_nodes] *= np.where(steep[:, GROUP], UNRESOLVED, 1)
        return Bars(quarters.max(axis=1), nodes[domain.mesh.cells])

    def at(self, elements: Array | slice, points: Array) -> Array:
        """(rows, n, 6) at reference points (rows or 1, n)."""
        shares = (1 + points.real[..., None] * CORNERS.real) * (1 + points.imag[..., None] * CORNERS.imag) / 4
        return np.maximum(self.own[elements, None], shares @ self.corners[elements])
