"""From a model to its solution."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import cache

from numpy.linalg import LinAlgError
from threadpoolctl import ThreadpoolController

from platewright.adaptivity.refinement import Answer, Refinement
from platewright.analysis.fixed import DEFAULT_ORDER, element_named, solve_once
from platewright.checks.model_warnings import model_warnings
from platewright.checks.placement import check_placement
from platewright.checks.result_warnings import result_warnings
from platewright.checks.size import check_requested_mesh, hp_unknowns
from platewright.equations.fronts import Unsolvable
from platewright.mesh import Site
from platewright.mesh.triangles import MeshingError
from platewright.model import Model, ModelError, Notice
from platewright.model.errors import refusal
from platewright.model.model import in_file
from platewright.results.features import POINT_SUPPORT
from platewright.results.inner import domain_of
from platewright.results.solution import Solution

__all__ = ["Solver", "solve"]

Progress = Callable[[Solution], None]


def solve(model: Model, progress: Progress | None = None) -> Solution:
    """Solve every load case and combination.

    `progress` is called with a rough sketch, and with each better answer that falls short of the accuracy asked for.
    Those have no warnings yet.
    """
    return _solve(model, Refinement(progress).run)


class Solver:
    """Solves one model after another, and keeps its mesh and factors while only load values, combinations, probes
    and sections change."""

    def __init__(self) -> None:
        self._last: Answer | None = None

    def solve(self, model: Model, progress: Progress | None = None) -> Solution:
        """As the function `solve`."""

        def answer(site: Site) -> Answer:
            self._last = Refinement(progress).run(site, self._last)
            return self._last

        return _solve(model, answer)


@cache
def _libraries() -> ThreadpoolController:
    return ThreadpoolController()


def _solve(model: Model, automatic: Callable[[Site], Answer]) -> Solution:
    try:
        with _libraries().limit(limits=1):  # the elements' matrices are too small to gain from threads
            return _analyse(Site(model), automatic)
    except ModelError as error:
        raise in_file(model, error.problems) from None


def _analyse(site: Site, automatic: Callable[[Site], Answer]) -> Solution:
    model = site.model
    _check_request(site)
    notices = check_placement(site)
    try:
        if model.analysis.element == "auto":
            answer = automatic(site)
            solution = answer.solution
            notices += [_accuracy_not_met(answer)] if answer.accuracy > model.analysis.accuracy else []
        else:
            solution = solve_once(site)[1]
    except MeshingError as error:
        raise error.refusal(site) from None
    except (Unsolvable, LinAlgError):
        cure = "check the units of the stiffnesses and thicknesses, and that the supports hold the plate firmly"
        cure += "" if model.analysis.element == "auto" else ', or use the element "auto"'
        raise refusal((), f"the equations cannot be solved to enough digits; {cure}") from None
    notices += [*solution.warnings, *model_warnings(domain_of(solution).plan), *result_warnings(solution)]
    return replace(solution, warnings=tuple(notices))


def _check_request(site: Site) -> None:
    analysis = site.model.analysis
    if analysis.element in ("auto", "hp"):
        each = hp_unknowns(analysis.order if analysis.element == "hp" and analysis.order else DEFAULT_ORDER)
    else:
        own = element_named(site.model).unknowns
        each = own.per_corner + 2 * len(own.side_signs)
    check_requested_mesh(site, each)


def _accuracy_not_met(answer: Answer) -> Notice:
    site, asked = answer.solved.domain.plan.site, answer.solution.model.analysis.accuracy
    worst = complex(domain_of(answer.solution).mesh.sides.start[answer.widths.max(axis=1).argmax()].mean())
    reached = f"The accuracy reached is {100 * answer.accuracy:.2g} %, not the {100 * asked:g} % asked for."
    message = f"{reached} The error bars allow for that."
    if answer.reducible < answer.accuracy / 2:
        domain = domain_of(answer.solution)
        point = min(domain.singularities, key=lambda point: point.energy)
        worst = complex(domain.plan.vertices[point.vertex])
        cure = "give it a footprint" if point.cause == POINT_SUPPORT else "round it off, or soften its support"
        message += f" The results depend on ever smaller details of {point.cause} at {site.describe(worst)}; {cure}."
    else:
        message += f" The widest are near {site.describe(worst)}."
    return Notice("accuracy-not-met", message, site.coordinates(worst))
