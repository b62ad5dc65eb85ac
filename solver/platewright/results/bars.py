"""Error bars of fields, from the change between two solves.

The change at a single point can vanish by chance. So a point's bar is the largest change at the samples round it,
and no less than a share of the largest in its element and in the nearest quarters of the neighbours.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from platewright.geometry import Array
from platewright.polynomials import bilinear, product
from platewright.results.domain import SAMPLES, Domain
from platewright.results.fields import GROUP
from platewright.results.state import evaluate

SHARE = 0.3
UNRESOLVED = 10.0
"""In the element that touches a rough point, two solves agree far better than either agrees with the truth."""

_LINE = SAMPLES[0].imag[: round(SAMPLES.size**0.5)]


@dataclass(frozen=True)
class Bars:
    samples: Array  # (elements, samples, 6)

    @staticmethod
    def of(domain: Domain, changes: Sequence[Array]) -> Bars:
        n = len(_LINE)
        change = sum(np.abs(evaluate(change, slice(None), SAMPLES)) for change in changes)
        # What goes on deep in a zone says little about the error outside it.
        promised = domain.promised[..., GROUP]
        around = np.where(promised, _around(domain, change * promised), _around(domain, np.asarray(change)))
        window = np.reshape(change, (-1, n, n, 6))
        for _ in range(2):  # the largest of three neighbours along ξ, and then along η
            padded = np.concatenate([window[:, :1], window, window[:, -1:]], axis=1)
            window = np.maximum(window, np.maximum(padded[:, :-2], padded[:, 2:])).swapaxes(1, 2)
        return Bars(np.maximum(window.reshape(-1, n * n, 6), SHARE * around))

    def at(self, elements: Array | slice, points: Array) -> Array:
        """(rows, n, 6) at reference points (rows or 1, n)."""
        if points is SAMPLES:
            return self.samples[elements]
        hats = (
            np.stack([np.interp(x, _LINE, hat) for hat in np.eye(len(_LINE))], -1) for x in (points.real, points.imag)
        )
        return product(*hats) @ self.samples[elements]


def _around(domain: Domain, change: Array) -> Array:
    half, cells = len(_LINE) // 2, domain.mesh.cells
    quarters = change.reshape(-1, 2, half, 2, half, 6).max(axis=2).max(axis=3)[:, [0, 1, 1, 0], [0, 0, 1, 1]]
    nodes = np.zeros((len(domain.mesh.nodes), 6))
    np.maximum.at(nodes, cells, quarters)
    nodes[domain.rough_nodes] *= np.where(domain.steep[:, GROUP], UNRESOLVED / SHARE, 1)
    return np.maximum(quarters.max(axis=1, keepdims=True), bilinear(SAMPLES) @ nodes[cells])
