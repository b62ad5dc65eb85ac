"""The mesh of each rung: rings of ever smaller elements round rough points, and thin rows along edges."""

from __future__ import annotations

import numpy as np

from platewright.analysis.restraints import piece_holds
from platewright.analysis.setting import Setting
from platewright.geometry import Array, Curves
from platewright.mesh import Mesh
from platewright.mesh.refine import add_layer, grade, reach, thinnest
from platewright.results.domain import LOGARITHMIC
from platewright.results.fields import MOMENT, SHEAR

OUTER_RATIO, INNER_RATIO = 0.3, 0.15
"""Of one ring to the next: gentle where the accuracy is promised, steep inside the zones."""
SMALLEST_HELD, SMALLEST_FREE = 1e-11, 5e-6
"""Of the plate's size. Where w is not held, its round-off swamps the bending of a smaller element."""
SMALLEST_THICK = 1e-7
"""Of the thickness. In a smaller element the round-off of bending swamps the stiffness in shear."""
INSIDE = 0.5
"""The gentle rings end at this share of a zone's radius."""
STRICT = 0.35, 0.05
"""The outer ratio and that share for a strict accuracy: the error of a steep ring reaches well beyond it."""
GAIN = 4.0
"""Each rung aims to cut the error that a rough point spreads by this factor; a change then outweighs what is left."""
DEGREE_GAIN = 0.35
"""One more degree sees as much further into a corner as a ring of exp(-0.35) would."""


class Grading:
    """`first` is the mesh that the ladder starts from, and `slow` marks the points that cannot make the gain."""

    def __init__(self, setting: Setting, rungs: int, aim: int) -> None:
        domain, site = setting.domain, setting.site
        self.nodes, rough = domain.rough_nodes, domain.rough
        steep = domain.steep[:, MOMENT] | domain.may_be_unbounded.any(axis=1)
        distances = _to_probes_and_cuts(setting)
        self.energy = _slowest_powers(setting, *distances <= site.tolerance) / 2
        nearby = np.where(distances > site.tolerance, distances, np.inf).min(axis=0)
        ratio, share = STRICT if site.model.analysis.accuracy < 0.003 else (OUTER_RATIO, INSIDE)
        inside = np.where(steep, np.minimum(share * domain.zone_radius, nearby / 4), np.inf)
        sizes = np.minimum(ratio * reach(setting.base)[self.nodes], inside)
        depths = _layer_depths(setting)
        if depths.any():  # the rings must reach into the thin rows, which leave the smallest rings alone
            sizes = np.minimum(sizes, 2 * depths[depths > 0].min())
        self.first = grade(setting.base, self.nodes, sizes, ratio)[0]
        for row in depths:
            self.first = add_layer(self.first, row)

        # Depths are logarithms: how much smaller than at first the innermost elements are.
        self.start, power = reach(self.first)[self.nodes], 2 * np.maximum(self.energy, 1e-3)
        held = SMALLEST_THICK * domain.thickness if domain.thick else SMALLEST_HELD * site.size
        room = np.log(
            thinnest(self.first)[self.nodes]
            / np.where([point.held for point in rough], held, SMALLEST_FREE * site.size)
        )
        self.step = np.clip(np.minimum(np.log(GAIN) / power - DEGREE_GAIN, room / (rungs - 1)), 0, None)
        # At the rung where the answer is likely to be taken, what a point spreads should be well below the accuracy.
        needed = np.log(self.start / domain.zone_radius / 8) - np.log(0.2 * site.model.analysis.accuracy) / power
        # Moments that are steep but bounded may be the extreme, so they should settle at the point itself.
        own = np.where(domain.steep[:, MOMENT] & (domain.powers[:, MOMENT] > 0.25), domain.powers[:, MOMENT], np.inf)
        settled = np.minimum(
            -np.log(site.model.analysis.accuracy) / own, np.log(self.start / SMALLEST_FREE / site.size)
        )
        needed = np.maximum(needed, settled)
        self.head_start = np.clip(np.minimum(needed - (aim - 1) * self.step, room - (rungs - 1) * self.step), 0, None)
        self.ratio = np.exp(-2 * self.energy * (self.step + DEGREE_GAIN))
        self.slow = self.ratio > 0.4

    @property
    def tail(self) -> float:
        """What the slow points still hold back, as a multiple of what their last rings changed."""
        ratio = self.ratio[self.slow].max(initial=0)
        share = (self.step / (self.step + DEGREE_GAIN))[self.slow].min(initial=1)
        return float(min(1.5 * ratio / max(1 - ratio, 1e-9) / max(share, 0.1), 10))

    def deepened(self, mesh: Mesh, rung: int, chosen: Array) -> tuple[Mesh, Array]:
        sizes = self.start * np.exp(-self.head_start - rung * self.step)
        return grade(mesh, self.nodes[chosen], sizes[chosen], INNER_RATIO)


def _to_probes_and_cuts(setting: Setting) -> Array:
    """(2, rough points) the distance to the nearest probe and section, which must see the point resolved."""
    site, z = setting.site, setting.base.nodes[setting.domain.rough_nodes]
    cuts = Curves.joined([setting.plan.pieces[:0], *(site.path(cut.points) for cut in site.model.sections)])
    return np.array(
        [gaps.min(axis=0, initial=np.inf) for gaps in (np.abs(site.probes[:, None] - z), cuts[:, None].distance(z))]
    )


def _slowest_powers(setting: Setting, probed: Array, cut: Array) -> Array:
    """The power of the innermost size in the error of whatever converges slowest at each rough point."""
    domain, stations = setting.domain, setting.stations
    moment, shear = domain.powers[:, [MOMENT, SHEAR]].T
    # In thin theory two supports that meet share a corner force, which is a twisting moment at the point itself.
    shared = np.isin(setting.base.vertex[domain.rough_nodes], stations.corners[stations.shared, 1]) & (not domain.thick)
    slowest = 2 * np.array([point.energy for point in domain.rough])
    at_probes = [(probed & domain.readable[:, group], domain.powers[:, group]) for group in (MOMENT, SHEAR)]
    for asked, power in (*at_probes, (shared, shear + 1), (cut, moment + 1), (cut, shear + 1)):
        slowest = np.where(asked & (power > LOGARITHMIC), np.minimum(slowest, power), slowest)
    return slowest


def _layer_depths(setting: Setting) -> Array:
    """(2, pieces) how far from each piece to cut for the boundary layer of thick theory, first far and then near."""
    plan, mesh, domain = setting.plan, setting.base, setting.domain
    if not domain.thick:
        return np.zeros((0, len(plan.pieces)))
    elements, sides = np.nonzero(mesh.pieces >= 0)
    rigidity = setting.slab.rigidity(plan.site.zone_at(mesh.anchor[elements]), mesh.sides[elements, sides].at(0.0))
    decay = np.full(len(plan.pieces), np.inf)  # t / √10 in an isotropic plate
    np.minimum.at(
        decay, mesh.pieces[elements, sides], np.sqrt(rigidity[:, 2, 2] / rigidity[:, [3, 4], [3, 4]].mean(axis=1))
    )
    holds, every = piece_holds(plan), np.arange(len(plan.pieces))
    decay = np.clip(decay, plan.site.tolerance * np.where(holds[:, 0], 0.03, 1), plan.site.size)
    loaded = [plan.pieces_of(("loads", k)) for k in range(len(setting.model.loads))]
    walls_and_steps = np.isin(every, domain.jumps) & (holds[:, 0] | ~np.isin(every, np.concatenate([[], *loaded])))
    strong = np.isin(every, domain.banded)
    weak = holds.all(axis=1) | walls_and_steps | (holds[:, 1] & (plan.pieces.turn != 0))
    return decay * np.stack([np.where(strong, 9, 6 * weak), 2.5 * strong])
