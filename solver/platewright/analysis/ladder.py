"""The default analysis: solve at rising degrees on ever deeper gradings until the error bars are narrow enough.

The change from one rung to the next is the error of the earlier one, and so bounds that of the later one. Where
the top rung would not be enough, the plate is meshed again, finer where the change is largest.
"""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from platewright.analysis.grading import Grading
from platewright.analysis.loading import mild_patches
from platewright.analysis.placement import check_overlaps
from platewright.analysis.setting import Setting, Solved
from platewright.analysis.shortfall import shortfall
from platewright.analysis.system import Unsolvable
from platewright.elements.slab import Slab
from platewright.geometry import Array
from platewright.mesh import Mesh, Plan, Site, Sizes, base_mesh
from platewright.model import Foundation
from platewright.model.errors import refusal
from platewright.polynomials import gauss_square
from platewright.results.solution import Rung, Solution
from platewright.results.state import State, transfer

DEGREES = (2, 3, 4, 5, 6, 7, 8)
TRUSTED_FROM = 4
"""Below this degree two rungs can agree by chance."""
RATE = 0.3
"""What one more degree typically leaves of an error bar."""
SMALL = 100
MESHES = 4
MAX_UNKNOWNS = 1_200_000
"""Counted before the insides of the elements are eliminated. It keeps a solve under about 4 GB."""


@dataclass(frozen=True)
class Answer:
    setting: Setting
    solution: Solution
    accuracy: float
    local: Array  # the share that each element's bars reach
    reducible: float  # the accuracy, leaving out what the slow points hold back
    degree: int
    slowest: float = 0.0  # the factor by which that part falls from rung to rung

    def is_stuck(self, target: float) -> bool:
        """Whether all but the slow points has converged, and they will not before the top rung."""
        left = self.accuracy * self.slowest ** (DEGREES[-1] - self.degree)
        return self.reducible <= np.clip(self.accuracy / 3, target, 4 * target) and left > target


def climb(site: Site, progress: Callable[[Solution], None] | None) -> Answer:
    target, history = site.model.analysis.accuracy, list[Rung]()
    aim = _aim(site)
    best: Answer | None = None
    finer: list[tuple[Array, Array]] = []
    lowest = DEGREES[0]
    for attempt in range(MESHES):
        plan = Plan(site, ignored=() if attempt else mild_patches(site))
        check_overlaps(plan)
        sizes = _first_sizes(plan)
        for spots, wanted in finer:
            sizes = sizes.finer(spots, wanted)
        setting, last = Setting(plan, base_mesh(plan, sizes), "hp", site.model.analysis.theory), None
        for last in _rungs(setting, lowest, history):
            if best is None or best.degree < TRUSTED_FROM or last.accuracy < best.accuracy:
                best = last
                if progress:
                    progress(replace(best.solution, convergence=tuple(history)))
            if last.degree < TRUSTED_FROM:
                continue
            if last.accuracy <= target or last.is_stuck(target):
                return replace(best, solution=replace(best.solution, convergence=tuple(history)))
            # A small mesh climbs on, since its top rungs cost less than starting again.
            highest = (
                DEGREES[-1] if last.solution.elements < SMALL else max(min(aim + 1 + attempt, DEGREES[-1]), last.degree)
            )
            if attempt < MESHES - 1 and last.reducible * RATE ** (highest - last.degree) > target:
                break
        if last is None or last.degree < TRUSTED_FROM:
            break
        aim = max(aim, min(last.degree, aim + 1))
        finer.append(_finer(last, sizes, target / RATE ** (aim - last.degree)))
        lowest = aim - 1
    if best is None:
        if _too_large(Grading(setting, len(DEGREES), 0).first, DEGREES[1]):
            raise refusal((), "the plate has too much detail to be solved; split it, or simplify its smallest features")
        raise Unsolvable
    return replace(best, solution=replace(best.solution, convergence=tuple(history)))


def _aim(site: Site) -> int:
    """The degree at which the accuracy is reached at least cost. Thin theory's degrees are cheaper, and gain less."""
    analysis = site.model.analysis
    degree = round(3 - np.log10(analysis.accuracy)) + (analysis.theory == "thin")
    return int(np.clip(degree, TRUSTED_FROM, DEGREES[-1] - 1))


def _first_sizes(plan: Plan) -> Sizes:
    site, model = plan.site, plan.site.model
    largest = min(max(site.width / 4, site.size / 100), model.mesh.size or np.inf)
    if model.mesh.divisions and hasattr(model.plate.shape, "size"):
        largest = min(largest, *np.divide(model.plate.shape.size, model.mesh.divisions))
    if model.analysis.modes:  # about one element to half a wave of the highest mode
        largest = min(largest, np.sqrt(site.body.area / model.analysis.modes) / 1.5)
    sizes = Sizes.of(plan, largest)
    if modulus := sum(support.modulus for support in model.supports if isinstance(support, Foundation)):
        rigidity = Slab(site).rigidity(site.zone_at(plan.vertices), plan.vertices)[:, 0, 0]
        bending_length = (np.abs(rigidity) / modulus) ** 0.25
        sizes = Sizes.of(plan, min(largest, max(3 * np.median(bending_length), site.size / 40)))
        sizes = sizes.finer(plan.vertices, np.maximum(2 * bending_length, site.size / 200))
    return sizes


def _too_large(mesh: Mesh, degree: int) -> bool:
    return len(mesh) * 3 * degree**2 > MAX_UNKNOWNS


def _rungs(setting: Setting, lowest: int, history: list[Rung]) -> Iterator[Answer]:
    """An answer for each rung after the first, until the ladder, the limit of size or the digits run out."""
    grading = Grading(setting, len(DEGREES), DEGREES.index(_aim(setting.site)))
    below: Solved | None = None
    for rung, degree in enumerate(DEGREES):
        if degree < lowest:
            continue
        started, answer = time.perf_counter(), None
        halfway, parent = grading.deepened(below.mesh if below else grading.first, rung, grading.slow)
        mesh, ancestor = grading.deepened(halfway, rung, ~grading.slow)
        if _too_large(mesh, degree):
            return
        try:
            earlier = _moved(below, mesh, parent[ancestor], degree) if below else None
            solved = setting.solve(mesh, degree, earlier)
            if below and earlier:
                change = solved.state.change_since(earlier)
                if grading.slow.any():
                    # The slow points' new rings alone, at the old degree, show what those points still hold back.
                    ringed = setting.solve(halfway, below.degree, _moved(below, halfway, parent, below.degree))
                    between = _moved(ringed, mesh, ancestor, degree)
                    rest = _assess(setting, solved, [solved.state.change_since(between)])
                    answer = _assess(setting, solved, [change, between.change_since(earlier, grading.tail)])
                    answer = replace(answer, local=rest.local, reducible=rest.accuracy, slowest=grading.ratio.max())
                else:
                    answer = _assess(setting, solved, [change])
        except Unsolvable:
            return
        accuracy = answer.accuracy if answer else None
        history.append(Rung(degree, len(mesh), solved.unknowns, accuracy, time.perf_counter() - started))
        below = solved
        if answer:
            yield answer


def _moved(solved: Solved, mesh: Mesh, ancestor: Array, degree: int) -> State:
    return solved.state.with_fields(transfer(solved.state.fields, solved.mesh, mesh, ancestor, degree))


def _assess(setting: Setting, solved: Solved, changes: list[State]) -> Answer:
    solution = setting.solution(solved, changes)
    accuracy, local = shortfall(solution)
    return Answer(setting, replace(solution, accuracy=accuracy), accuracy, local, accuracy, solved.degree)


def _finer(answer: Answer, sizes: Sizes, allowed: float) -> tuple[Array, Array]:
    """Spots and sizes for the next mesh, taking a bar to go as the cube of the size."""
    mesh, excess = answer.solution._domain.mesh, answer.local / min(allowed / 2, answer.local.max() / 2)
    chosen = np.flatnonzero(excess > 1)
    spots = mesh.position(chosen, gauss_square(2)[0][None]).ravel()
    now, length = sizes.at(spots), np.repeat(mesh.sides.length[chosen].max(axis=1), 4)
    return spots, np.clip(length, now / 2, now) * np.repeat(np.clip(excess[chosen] ** (-1 / 3), 0.3, 0.7), 4)
