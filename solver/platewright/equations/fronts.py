"""Cholesky's method on a sum of small dense matrices, by fronts (Duff and Reid, 1983). Nothing sparse is assembled.

A front holds the unknowns of a group of elements: those of the seams inside it, and those of its rim. The seams are
eliminated, and what is left on the rim is added to the front of the next larger group.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.linalg.blas import dsyrk, dtrmm
from scipy.linalg.lapack import dpotrf, dtrtri

from platewright.equations.elimination import Tree, elimination_tree
from platewright.geometry import Array

SLICE = 600
"""Adding one rectangular slice takes as long as scattering this many entries."""


class Unsolvable(Exception):
    """Round-off has overwhelmed the equations."""


@dataclass(frozen=True)
class Blocks:
    """Symmetric matrices of one size, to be added up. An unknown of -1 is none, and its entries are left out."""

    unknowns: Array  # (blocks, n)
    matrices: Array  # (blocks, n, n)


@dataclass(frozen=True)
class _Front:
    seam: slice  # of the unknowns, in the order of elimination
    rim: Array
    inverse_root: Array  # (seam, seam) L⁻¹
    coupling: Array  # (rim, seam) the rows of the factor below L


class Cholesky:
    """If round-off has made the sum indefinite, these are the factors of a slightly stiffer matrix."""

    def __init__(self, parts: Sequence[Blocks], size: int) -> None:
        self._fronts: list[_Front] = []
        self._order = self._rank = np.arange(size)
        if not size:
            return
        incidence = _incidence(parts, size)
        tree = elimination_tree(incidence)
        self._order, ends = _order_of_elimination(tree, incidence)
        self._rank = np.argsort(self._order)
        leaves = _leaves(parts, tree, np.append(self._rank, size))
        for stiffening in (0, 1e-15, 1e-14, 1e-13):
            try:
                self._fronts = _factorise(tree, ends, leaves, stiffening)
            except Unsolvable:
                continue
            return
        raise Unsolvable

    def __call__(self, loads: Array) -> Array:
        """The solution for (unknowns, cases)."""
        x = loads.take(self._order, axis=0)
        for front in self._fronts:
            x[front.seam] = y = front.inverse_root.dot(x[front.seam])
            x[front.rim] = x.take(front.rim, axis=0) - front.coupling.dot(y)
        for front in reversed(self._fronts):
            x[front.seam] = front.inverse_root.T.dot(x[front.seam] - front.coupling.T.dot(x.take(front.rim, axis=0)))
        return x.take(self._rank, axis=0)


def _incidence(parts: Sequence[Blocks], size: int) -> sparse.csr_array:
    counts = np.concatenate([[0], *((part.unknowns >= 0).sum(axis=1) for part in parts)])
    unknowns = np.concatenate([part.unknowns[part.unknowns >= 0] for part in parts])
    return sparse.csr_array((np.ones(len(unknowns)), unknowns, np.cumsum(counts)), shape=(len(counts) - 1, size))


def _order_of_elimination(tree: Tree, incidence: sparse.csr_array) -> tuple[Array, list[int]]:
    """The unknowns in order, and where each front's seam ends. One goes once all of its blocks have joined."""
    count, size = len(tree.parent), incidence.shape[1]
    homes = np.repeat(tree.home, np.diff(incidence.indptr))
    low, high = np.full(size, count), np.zeros(size, dtype=int)
    np.minimum.at(low, incidence.indices, homes)
    np.maximum.at(high, incidence.indices, homes)
    front, waiting = high.copy(), np.flatnonzero(tree.first[high] > low)
    while waiting.size:
        front[waiting] = tree.parent[front[waiting]]
        waiting = waiting[tree.first[front[waiting]] > low[waiting]]
    order = np.argsort((front * count + low) * count + high, kind="stable")  # so that rims come in long runs
    return order, np.cumsum(np.bincount(front, minlength=count)).tolist()


_Leaf = tuple[Array, Array, Array]
"""The ranks of the unknowns of some blocks, the matrices that those are among, and which they are."""


def _leaves(parts: Sequence[Blocks], tree: Tree, rank: Array) -> list[list[_Leaf]]:
    leaves: list[list[_Leaf]] = [[] for _ in tree.parent]
    homes = np.split(tree.home, np.cumsum([len(part.unknowns) for part in parts]))
    for part, home in zip(parts, homes, strict=False):
        order = np.argsort(home, kind="stable")
        ranks, (fronts, starts) = rank[part.unknowns[order]], np.unique(home[order], return_index=True)
        for front, (start, end) in zip(fronts.tolist(), pairwise([*starts.tolist(), len(order)]), strict=True):
            leaves[front].append((ranks[start:end], part.matrices, order[start:end]))
    return leaves


def _factorise(tree: Tree, ends: list[int], leaves: list[list[_Leaf]], stiffening: float) -> list[_Front]:
    size, fronts = ends[-1], []
    place = np.empty(size + 1, dtype=int)  # of each unknown in the front in hand
    updates: dict[int, list[tuple[Array, Array]]] = {}
    for number, ((start, end), parent) in enumerate(zip(pairwise([0, *ends]), tree.parent.tolist(), strict=True)):
        below = updates.pop(number, [])
        every = np.concatenate([*(leaf[0].ravel() for leaf in leaves[number]), *(rim for rim, _ in below), [size]])
        every = np.sort(every[every >= end])
        rim = every[:-1][every[1:] != every[:-1]]
        matrix = _Matrix(end - start, len(rim))
        place[start:end], place[rim], place[size] = np.arange(matrix.k), np.arange(matrix.k, matrix.n), matrix.n
        for ranks, matrices, chosen in leaves[number]:
            matrix.scatter(place[ranks], matrices.take(chosen, axis=0))
        for ranks, update in below:
            matrix.extend_add(place[ranks], update)
        if end > start:
            fronts.append(_Front(slice(start, end), rim, *matrix.eliminate(stiffening)))
        if len(rim):
            updates.setdefault(parent, []).append((rim, matrix.right[matrix.k :]))
    return fronts


class _Matrix:
    """A front's matrix, as the columns of its seam and those of its rim, so that LAPACK works on each in place.

    Only the lower half counts. Entries of the unknown n go to a spare place.
    """

    def __init__(self, seam: int, rim: int) -> None:
        self.k, self.n = seam, seam + rim
        self._store = np.zeros((self.n + 1) * (self.n + 1))
        self.left = self._store[: self.n * seam].reshape(self.n, seam)
        self.right = self._store[(self.n + 1) * seam :][: self.n * rim].reshape(self.n, rim)

    def scatter(self, at: Array, values: Array) -> None:
        k, n = self.k, self.n
        width, first = np.full(n + 1, n - k), np.arange(n + 1) + n * k
        width[:k], width[n], first[:k], first[n] = k, 0, np.arange(k), len(self._store) - 1
        flat = at[..., :, None] * width[at][..., None, :]
        flat += first[at][..., None, :]
        np.add.at(self._store, flat.ravel(), values.ravel())

    def extend_add(self, at: Array, update: Array) -> None:
        """A child's rim: by slices if its unknowns come in few runs."""
        cuts = ((at[1:] != at[:-1] + 1) | (at[1:] == self.k)).nonzero()[0] + 1
        if (len(cuts) + 1) * (len(cuts) + 2) // 2 * SLICE > update.size:
            return self.scatter(at, update)
        edges = [0, *cuts.tolist(), len(at)]
        starts = at[edges[:-1]].tolist()
        runs = [(slice(a, b), slice(to, to + b - a)) for (a, b), to in zip(pairwise(edges), starts, strict=True)]
        for j, (columns, to) in enumerate(runs):
            target = self.left[:, to] if to.start < self.k else self.right[:, to.start - self.k : to.stop - self.k]
            source = update[:, columns]
            for rows, into in runs[j:]:
                block = target[into]
                block += source[rows]

    def eliminate(self, stiffening: float) -> tuple[Array, Array]:
        """L⁻¹ and the coupling. What is left for the rim takes the place of its own part of the matrix."""
        k = self.k
        if stiffening:
            self.left[np.arange(k), np.arange(k)] *= 1 + stiffening
        factor = self.left.copy()
        root, failed = dpotrf(factor[:k].T, lower=0, clean=1, overwrite_a=1)
        if failed:
            raise Unsolvable
        dtrtri(root, lower=0, overwrite_c=1)
        if self.n > k:
            dtrmm(1.0, root, factor[k:].T, trans_a=1, overwrite_b=1)
            dsyrk(-1.0, factor[k:].T, 1.0, self.right[k:].T, trans=1, overwrite_c=1)
        return factor[:k], factor[k:]
