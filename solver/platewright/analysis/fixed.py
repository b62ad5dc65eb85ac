"""One solve with the element and the mesh that the user chose. It gives no error bars."""

from __future__ import annotations

import time
from dataclasses import replace

import numpy as np

from platewright.analysis.placement import check_overlaps
from platewright.analysis.setting import Setting
from platewright.elements import ELEMENTS
from platewright.mesh import Mesh, Plan, Site, Sizes, base_mesh
from platewright.mesh.grid import mapped_mesh
from platewright.model import EdgeSupport, LineSupport, Notice, Rectangle, Skew
from platewright.model.errors import refusal
from platewright.results.smoothing import smoothed
from platewright.results.solution import Rung, Solution

DEFAULT_ORDER = 4


def solve_once(site: Site) -> tuple[Setting, Solution]:
    analysis, started = site.model.analysis, time.perf_counter()
    kind, plan = ELEMENTS[analysis.element], Plan(site)
    check_overlaps(plan)
    theory = analysis.theory if analysis.theory in kind.theories else kind.theories[0]
    setting = Setting(plan, _mesh(plan, kind.cells_across), analysis.element, theory)
    solved = setting.solve(setting.base, analysis.order or DEFAULT_ORDER)
    if solved.degree == 1:
        fields = smoothed(solved.state.fields, solved.mesh, setting.domain.jumps)
        solved = replace(solved, state=solved.state.with_fields(fields))
    notices = []
    if theory != analysis.theory:
        notices.append(
            Notice("theory-replaced", f"The element {analysis.element} has only {theory} theory, and used that.")
        )
    if solved.caution:
        notices.append(
            Notice("element-unsafe", f'The element {analysis.element} is unsafe here: {solved.caution}. Use "auto".')
        )
    rung = Rung(solved.degree, len(solved.mesh), solved.unknowns, None, time.perf_counter() - started)
    return setting, replace(setting.solution(solved), convergence=(rung,), warnings=tuple(notices))


def _mesh(plan: Plan, cells_across: int) -> Mesh:
    site, model = plan.site, plan.site.model
    if not model.mesh.divisions:
        return base_mesh(plan, Sizes.of(plan, model.mesh.size or max(site.width, site.size / 10) / cells_across))
    if not isinstance(model.plate.shape, Rectangle | Skew):
        raise refusal(("mesh", "divisions"), "only a rectangle or a skew plate has a mapped mesh; use mesh.size")
    mesh = mapped_mesh(plan, model.mesh.divisions)
    held = [
        ("supports", k) for k, support in enumerate(model.supports) if isinstance(support, EdgeSupport | LineSupport)
    ]
    for place in (*(place for place in plan.shift if place[0] in ("edge", "regions")), *held):
        pieces = plan.pieces_of(place)
        ends = np.flatnonzero(np.bincount(plan.ends[pieces].ravel()) == 1)
        shortfall = plan.pieces.length[pieces].sum() - mesh.sides.length[mesh.along(pieces)].sum()
        if abs(shortfall) > site.tolerance or not np.isin(ends, mesh.vertex).all():
            what = {"edge": "an opening", "regions": "a region", "supports": "a support"}[str(place[0])]
            where = site.describe(plan.pieces.at(0.0)[pieces[0]])
            message = f"the mapped mesh does not follow {what} near {where}; choose divisions that do, or use mesh.size"
            raise refusal(("mesh", "divisions"), message)
    return mesh
