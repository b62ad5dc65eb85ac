"""The order of elimination: a tree in which neighbouring groups of elements join, least fill first.

It is the method of minimum fill, applied to whole sides and in rounds.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from platewright.geometry import Array

PER_FRONT, PER_ENTRY, PER_FLOP = 120e-6, 3e-9, 1e-10
"""Rough seconds. They only decide when a front is too small to be worth its own calls."""
ROUND = 0.06
"""The share of the possible joins that a round looks at, the best. More makes fewer rounds, and more fill."""


@dataclass(frozen=True)
class Tree:
    """Fronts are numbered children first, so that those under f are first[f] to f."""

    home: Array  # (blocks,) the front that each is added to
    parent: Array  # (fronts,) -1 for a root
    first: Array  # (fronts,)


def elimination_tree(incidence: sparse.csr_array) -> Tree:
    """`incidence` (blocks, unknowns) has a one where a block has an unknown."""
    count = incidence.shape[0]
    # An unknown that n blocks have is on the rim of each, and shared with the n - 1 others in equal parts.
    owners = np.bincount(incidence.indices, minlength=incidence.shape[1])
    shares = sparse.csr_array((1 / np.maximum(owners - 1, 1)[incidence.indices], incidence.indices, incidence.indptr))
    shares.resize(incidence.shape)
    links = (shares @ incidence.T).tocoo()
    a, b, shared = _merged(links.row, links.col, links.data, count, once=True)

    parent, fused, seam = np.full(2 * count, -1), np.arange(2 * count) < count, np.zeros(2 * count)
    while len(a):
        rim = np.bincount(a, shared, count) + np.bincount(b, shared, count)
        fill = (rim[a] - shared) * (rim[b] - shared) / shared  # for each unknown that the join gets rid of
        chosen = _matching(a, b, fill, shared > 0.1 * np.minimum(rim[a], rim[b]), count)
        new, joint_rim = count + np.arange(len(chosen)), rim[a[chosen]] + rim[b[chosen]] - 2 * shared[chosen]
        seam[new] = shared[chosen]
        for child in (a[chosen], b[chosen]):
            apart = _cost(seam[new], joint_rim) + _cost(seam[child], rim[child])
            fused[child] |= _cost(seam[new] + seam[child], joint_rim) < apart
            parent[child] = new
            seam[new] += fused[child] * seam[child]
        group = np.where(parent[:count] < 0, np.arange(count), parent[:count])
        count += len(new)
        a, b, shared = _merged(group[a], group[b], shared, count)
    return _in_postorder(parent[:count], fused[:count] & (parent[:count] >= 0), incidence.shape[0])


def _cost(seam: Array, rim: Array) -> Array:
    return PER_FRONT + PER_ENTRY * rim**2 + PER_FLOP * seam * (seam**2 / 1.5 + rim * (seam + rim))


def _merged(a: Array, b: Array, shared: Array, count: int, once: bool = False) -> tuple[Array, Array, Array]:
    """One link for each pair of different groups."""
    kept = a < b if once else a != b
    keys, link = np.unique((np.minimum(a, b).astype(np.int64) * count + np.maximum(a, b))[kept], return_inverse=True)
    return *np.divmod(keys, count), np.bincount(link, shared[kept])


def _matching(a: Array, b: Array, score: Array, along_a_side: Array, count: int) -> Array:
    """Links of low score, no two of which have a group in common."""
    waiting = np.flatnonzero(along_a_side | ~along_a_side.any())
    shuffled = score[waiting] + 1e-3 * np.sin(waiting)  # equal scores in a row would be matched one at a time
    waiting = waiting[np.argsort(shuffled)]
    waiting = waiting[: 1 + int(len(waiting) * ROUND)]
    taken, chosen = np.zeros(count, dtype=bool), []
    while len(waiting):
        best = np.empty(count, dtype=int)
        best[np.c_[a[waiting], b[waiting]][::-1]] = waiting[::-1, None]
        mutual = waiting[(best[a[waiting]] == waiting) & (best[b[waiting]] == waiting)]
        taken[a[mutual]] = taken[b[mutual]] = True
        chosen.append(mutual)
        waiting = waiting[~(taken[a[waiting]] | taken[b[waiting]])]
    return np.concatenate(chosen)


def _in_postorder(parent: Array, fused: Array, blocks: int) -> Tree:
    """A group that is `fused` is part of its parent's front."""
    front = np.where(fused, parent, np.arange(len(parent)))
    while fused[front].any():
        front = front[front]
    kept = np.flatnonzero(~fused)
    number = np.cumsum(~fused) - 1
    above = np.where(parent[kept] < 0, -1, number[front[parent[kept]]]).tolist()
    size = [1] * len(kept) + [0]  # the last stands for a parent of all roots
    for child, up in enumerate(above):
        size[up] += size[child]
    first, filled = [0] * len(size), [0] * len(size)
    for child in reversed(range(len(kept))):
        first[child] = filled[child] = filled[above[child]]
        filled[above[child]] += size[child]
    place = np.array(first[:-1]) + size[:-1] - 1
    order = np.argsort(place)
    return Tree(place[number[front[:blocks]]], np.append(place, -1)[above][order], np.array(first[:-1])[order])
