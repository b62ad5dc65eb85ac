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
from platewright.results.plate_field import PlateField
from platewright.results.solution import Rung, Solution
from platewright.results.state import State, transfer

DEGREES = (2, 3, 4, 5, 6, 7, 8)
TRUSTED_FROM = 4
"""Below this degree two rungs can agree by chance."""
MESHES = 4
MAX_UNKNOWNS = 1_200_000
"""Counted before the insides of the elements are eliminated. It keeps a solve under about 4 GB."""


@dataclass(frozen=True)
class Answer:
    setting: Setting
    solution: Solution
    fields: list[PlateField]
    accuracy: float
    local: Array  # the share that each element's bars reach
    reducible: float  # the accuracy, leaving out what the slow points hold back


def climb(site: Site, progress: Callable[[Solution], None] | None) -> Answer:
    target, history = site.model.analysis.accuracy, list[Rung]()
    best: Answer | None = None
    finer: list[tuple[Array, Array]] = []
    for attempt in range(MESHES):
        plan = Plan(site, ignored=() if attempt else mild_patches(site))
        check_overlaps(plan)
        sizes = _first_sizes(plan)
        for spots, wanted in finer:
            sizes = sizes.finer(spots, wanted)
        setting, last = Setting(plan, base_mesh(plan, sizes), "hp", site.model.analysis.theory), None
        for answer in _rungs(setting, history):
            degree, earlier, last = history[-1].degree, last, answer
            if (
                best is None
                or (degree <= TRUSTED_FROM
                and not attempt)
                or (degree >= TRUSTED_FROM
                and answer.accuracy < best.accuracy)
            ):
                best = answer
                if progress:
                    progress(replace(answer.solution, convergence=tuple(history)))
            if degree < TRUSTED_FROM or not earlier:
                continue
            rate = np.clip(answer.accuracy / earlier.accuracy, 0.2, 0.6) ** (DEGREES[-1] - degree)
            if answer.accuracy <= target or (answer.reducible <= target and answer.accuracy * rate > target):
                return replace(best, solution=replace(best.solution, convergence=tuple(history)))
            if attempt < MESHES - 1 and degree > TRUSTED_FROM and answer.reducible * rate > target:
                break
        if last is None or history[-1].degree <= TRUSTED_FROM:
            break
        finer.append(_finer(last, sizes, target / rate))
    if best is None:
        if _too_large(Grading(setting, len(DEGREES)).first, DEGREES[1]):
            raise refusal((), "the plate has too much detail to be solved; split it, or simplify its smallest features")
        raise Unsolvable
    return replace(best, solution=replace(best.solution, convergence=tuple(history)))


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


def _rungs(setting: Setting, history: list[Rung]) -> Iterator[Answer]:
    """An answer for each rung after the first, until the ladder, the limit of size or the digits run out."""
    grading, target = Grading(setting, len(DEGREES)), setting.model.analysis.accuracy
    below: Solved | None = None
    for rung, degree in enumerate(DEGREES):
        started, answer = time.perf_counter(), None
        halfway, parent = grading.deepened(below.mesh if below else grading.first, rung, grading.slow)
        mesh, ancestor = grading.deepened(halfway, rung, ~grading.slow)
        if _too_large(mesh, degree):
            return
        try:
            earlier = below and _moved(below, mesh, parent[ancestor], degree)
            solved = setting.solve(mesh, degree, earlier)
            if below and earlier:
                changes = [solved.state.change_since(earlier)]
                answer = _assess(setting, solved, changes, None)
                if grading.slow.any() and (answer.accuracy <= target or degree > TRUSTED_FROM):
                    # The slow points' rings alone, at the old degree, show what those points still hold back.
                    ringed = setting.solve(halfway, below.degree, _moved(below, halfway, parent, below.degree))
                    changes.append(_moved(ringed, mesh, ancestor, degree).change_since(earlier, grading.tail))
                    reducible = _assess(
                        setting, solved, [solved.state.change_since(_moved(ringed, mesh, ancestor, degree))], None
                    )
                    answer = replace(_assess(setting, solved, changes, reducible.accuracy), local=reducible.local)
                elif grading.slow.any():
                    answer = _assess(
                        setting, solved, [solved.state.change_since(earlier, 1 + grading.tail)], answer.accuracy
                    )
        except Unsolvable:
            return
        history.append(
            Rung(degree, len(mesh), solved.unknowns, answer and answer.accuracy, time.perf_counter() - started)
        )
        below = solved
        if answer:
            yield answer


def _moved(solved: Solved, mesh: Mesh, ancestor: Array, degree: int) -> State:
    return solved.state.with_fields(transfer(solved.state.fields, solved.mesh, mesh, ancestor, degree))


def _assess(setting: Setting, solved: Solved, changes: list[State], reducible: float | None) -> Answer:
    solution, fields = setting.solution(solved, changes)
    accuracy, local = shortfall(solution, fields)
    return Answer(setting, replace(solution, accuracy=accuracy), fields, accuracy, local, reducible or accuracy)


def _finer(answer: Answer, sizes: Sizes, allowed: float) -> tuple[Array, Array]:
    """Spots and sizes for the next mesh: halved wherever the bars are too wide, or widest."""
    domain = answer.solution._domain
    chosen = answer.local > min(allowed / 3, answer.local.max() / 4)
    spots, length = domain.mesh.sides.start[chosen].mean(axis=1), domain.mesh.sides.length[chosen].max(axis=1)
    now = sizes.at(spots)
    return spots, np.clip(length, now / 3, now) / 2
