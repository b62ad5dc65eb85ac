"""The mesh of each rung: rings of ever smaller elements round rough points, and thin rows along edges."""

from __future__ import annotations

import numpy as np

from platewright.analysis.restraints import piece_holds
from platewright.analysis.setting import Setting
from platewright.geometry import Array, Curves
from platewright.mesh import Mesh
from platewright.mesh.refine import add_layer, grade, reach
from platewright.results.fields import MOMENT, SHEAR

OUTER_RATIO, INNER_RATIO = 0.3, 0.15
"""Of one ring to the next: gentle where the accuracy is promised, steep inside the zones."""
SMALLEST_HELD, SMALLEST_FREE = 1e-9, 1e-5
"""Of the plate's size. Where w is not held, its round-off swamps the bending of a smaller element."""
GAIN = 4.0
"""Each rung aims to cut the error that a rough point spreads by this factor; a change then outweighs what is left."""


class Grading:
    def __init__(self, setting: Setting, rungs: int) -> None:
        domain, site = setting.domain, setting.site
        self.nodes, rough = domain.rough_nodes, domain.rough
        z, powers = setting.base.nodes[self.nodes], np.array([point.powers for point in rough]).reshape(-1, 3)
        steep = (powers < [0.02, 0.8, 0.02]).any(axis=1)
        self.energy = np.array([point.energy for point in rough])

        # A probe or a section on or near a rough point must see it resolved.
        probes = np.array([site.point(probe.at) for probe in site.model.probes], dtype=complex)
        to_probe = np.abs(z[:, None] - probes).min(axis=1, initial=np.inf)
        to_cut = np.full(len(z), np.inf)
        if lines := [site.path(section.points) for section in site.model.sections if not section.width]:
            to_cut = Curves.joined(lines)[:, None].distance(z).min(axis=0, initial=np.inf)
        for distance, gained, group in (
            (to_probe, 0, MOMENT),
            (to_probe, 0, SHEAR),
            (to_cut, 1, MOMENT),
            (to_cut, 1, SHEAR),
        ):
            power = powers[:, group] + gained
            self.energy = np.where(
                (distance <= site.tolerance) & (power > 0.02), np.minimum(self.energy, power / 2), self.energy
            )
        nearby = np.where(np.stack([to_probe, to_cut]) > site.tolerance, np.stack([to_probe, to_cut]), np.inf).min(
            axis=0
        )

        sizes = np.minimum(
            OUTER_RATIO * reach(setting.base)[self.nodes],
            np.where(steep, np.minimum(domain.zone_radius / 2, nearby / 4), np.inf),
        )
        depths = _layer_depths(setting)
        if depths.any():  # the rings must reach into the thin rows, which leave the smallest rings alone
            sizes = np.where(steep, np.minimum(sizes, 2 * depths[depths > 0].min()), sizes)
        self.first = grade(setting.base, self.nodes, sizes, OUTER_RATIO)[0]
        for row in depths:
            self.first = add_layer(self.first, row)

        self.start = reach(self.first)[self.nodes]
        smallest = site.size * np.where([point.held for point in rough], SMALLEST_HELD, SMALLEST_FREE)
        wanted = np.log(GAIN) / (2 * np.maximum(self.energy, 1e-3)) - _DEGREE_GAIN
        self.step = np.clip(np.minimum(wanted, np.log(self.start / smallest) / (rungs - 1)), 0, None)
        """The logarithm of the factor by which the innermost elements shrink from rung to rung."""
        self.ratio = np.exp(-2 * self.energy * (self.step + _DEGREE_GAIN))
        self.slow = self.ratio > 0.4

    @property
    def tail(self) -> float:
        """What the slow points still hold back, as a multiple of what their last rings changed."""
        ratio = self.ratio[self.slow].max(initial=0)
        share = (self.step / (self.step + _DEGREE_GAIN))[self.slow].min(initial=1)
        return float(min(1.5 * ratio / max(1 - ratio, 1e-9) / max(share, 0.1), 10))

    def deepened(self, mesh: Mesh, rung: int, chosen: Array) -> tuple[Mesh, Array]:
        chosen = chosen & (self.step > 0)
        return grade(mesh, self.nodes[chosen], (self.start * np.exp(-rung * self.step))[chosen], INNER_RATIO)


_DEGREE_GAIN = 0.35  # one more degree sees as much further into a corner as a ring of exp(-0.35) would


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
    decay = np.clip(decay, plan.site.tolerance, plan.site.size)
    holds, every = piece_holds(plan), np.arange(len(plan.pieces))
    loaded = [plan.pieces_of(("loads", k)) for k in range(len(setting.model.loads))]
    walls_and_steps = np.isin(every, domain.jumps) & (holds[:, 0] | ~np.isin(every, np.concatenate([[], *loaded])))
    strong = np.isin(every, domain.banded)
    weak = holds.all(axis=1) | walls_and_steps | (holds[:, 1] & (plan.pieces.turn != 0))
    return decay * np.stack([np.where(strong, 9, 6 * weak), 2.5 * strong])
