"""What one element shows on its own: its stiffness, its spurious modes, its equilibrium and its invariance."""

from __future__ import annotations

import numpy as np
from scipy.linalg import null_space

from platewright.elements.hybrid_stiffness import NO_STIFFNESS, Integrals
from platewright.geometry import Array
from platewright.lab.bench import condensed
from platewright.lab.catalogue import SHAPES, Shape, Source, corners_of, load
from platewright.model import Hybrid
from platewright.model.errors import refusal


def stiffness(element: Source, shape: Shape = "square", thickness: float = 0.2, E: float = 1, nu: float = 0.3) -> Array:
    """K for w, θx, θy at each node, or u, v in plane stress. The middles of the sides follow the corners."""
    if not (1e-20 <= thickness <= 1e20 and 1e-20 <= E <= 1e20 and -1 < nu <= 0.5):
        raise refusal((), "thickness and E must be greater than zero (1e-20 to 1e20), and nu between -1 and 0.5")
    definition = load(element)
    (root,) = condensed(definition, corners_of(shape)[None], thickness, nu, E).root
    from_nodes = np.eye(8)
    from_nodes[4:, :4] = -(np.eye(4) + np.roll(np.eye(4), 1, axis=1)) / 2
    root = root @ np.kron(from_nodes[: definition.nodes, : definition.nodes], np.eye(3 if definition.is_plate else 2))
    return root.T @ root


def rank(element: Source, shape: Shape = "square") -> int:
    """Of the stiffness of one element. Without a spurious mode it is the number of unknowns, less three."""
    return int(Integrals(load(element), corners_of(shape)[None]).ranks()[0])


def spurious_modes(element: Hybrid, corners: Array) -> Array:
    """(modes, nodes, components) the motions that store no energy and are not rigid. The largest entry of each is 1."""
    integrals = Integrals(element, corners[None])
    _, sizes, motions = np.linalg.svd(integrals.pure_root()[0])
    free = motions[np.count_nonzero(sizes > NO_STIFFNESS) :]
    z, size = corners - corners.mean(), integrals.fields.size.item()
    x, y, one, zero = z.real / size, z.imag / size, np.ones(4), np.zeros(4)
    bending, plane = [[one, zero, zero], [x, one, zero], [y, zero, one]], [[one, zero], [zero, one], [-y, x]]
    rigid = bending if element.is_plate else plane
    at_nodes = np.pad(np.swapaxes(rigid, 1, 2), ((0, 0), (0, element.nodes - 4), (0, 0)))
    modes = (null_space(at_nodes.reshape(3, -1) @ free.T).T @ free).reshape(-1, *at_nodes.shape[1:])
    unmixed = np.linalg.eigh(modes[..., 0] @ modes[..., 0].T)[1].T[::-1]  # those that move w, and those that do not
    modes = np.tensordot(unmixed, modes, 1) * ([size, 1, 1] if element.is_plate else 1)
    return modes / np.abs(modes).max(axis=(1, 2), keepdims=True)


def unbalanced(element: Source, shape: Shape = "square") -> tuple[int, ...]:
    """The columns of P, counted from 1, that break equilibrium somewhere in the element."""
    imbalance = Integrals(load(element).replace(gauss=None), corners_of(shape)[None]).imbalance()[0].max(axis=0)
    return tuple((np.flatnonzero(imbalance > 1e-9) + 1).tolist())


def variances(element: Hybrid) -> dict[str, float]:
    """How much the eigenvalues of an irregular element change, as a share of the largest, when nothing should."""
    z = SHAPES["irregular"]
    changed = {"turning": z * np.exp(0.6j), "numbering": np.roll(z, 1), "unit": 1000 * z}
    roots = Integrals(element, np.array([z, *changed.values()])).pure_root()
    first, *others = np.linalg.svd(roots, compute_uv=False) ** 2
    return {
        key: float(np.abs(other - first).max() / (first[0] or 1)) for key, other in zip(changed, others, strict=True)
    }
