"""Fixed elements on the user's own model, measured against the adaptive answer."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache

import numpy as np
import shapely

from platewright.analysis import solve
from platewright.analysis.fixed import element_named
from platewright.display.comparison import DEFAULT_ELEMENTS, MEASURES, SWEEPS, Comparison, Trial, obstacle
from platewright.geometry import Array
from platewright.mesh import Geometry
from platewright.model import Model, ModelError
from platewright.model.errors import refusal
from platewright.model.requests import Theory
from platewright.results.inner import field_of
from platewright.results.solution import Solution
from platewright.verification.variants import meshed, thinned, turned

ACROSS = 16
"""The mesh of a sweep of thickness or of turning, if the model names none."""
SMALL = 20_000
"""The reference has the model's accuracy, or a tenth of it if that took fewer unknowns than this."""
POINTS = 1000
_WEIGHTS = np.array([[1, 0, 0, 0, 0, 0], [0, 1, 1, 2, 0, 0], [0, 0, 0, 0, 1, 1]])
"""Sums of squares of the six fields that do not depend on the axes."""


def compare(
    model: Model,
    elements: Sequence[str] = DEFAULT_ELEMENTS,
    *,
    sweep: str = "mesh",
    steps: Sequence[float] | None = None,
    result: str | None = None,
    progress: Callable[[Comparison], None] | None = None,
) -> Comparison:
    """Solve the model with each element at each step of a sweep, and measure the errors against "auto".

    The `steps` of "mesh" are cells across the plate, those of "thickness" are its width over its thickness, and those
    of "turn" are degrees. The errors are those of one `result`, or the worst of the load cases. `progress` is given
    the trials so far.
    """
    try:
        elements = list(dict.fromkeys(name.lower() for name in ([elements] if isinstance(elements, str) else elements)))
        steps = _checked(model, elements, sweep, steps, result)
        study, comparison = _Study(model, sweep, result), Comparison(sweep)
        for step in steps:
            for element in elements:
                comparison = replace(comparison, trials=(*comparison.trials, study.trial(element, step)))
                if progress:
                    progress(comparison)
    except ModelError as error:
        raise ModelError(error.problems, model._source.file) from None
    return comparison


def _checked(
    model: Model, elements: list[str], sweep: str, steps: Sequence[float] | None, result: str | None
) -> list[float]:
    if sweep not in SWEEPS:
        raise refusal(("sweep",), f'there is no sweep "{sweep}"; use {", ".join(SWEEPS)}')
    if reason := obstacle(model):
        raise refusal((), reason)
    if not model.loads:
        raise refusal(("loads",), "there are no results to compare; add a load")
    if result not in (None, *model.cases, *model.combinations):
        known = ", ".join(f'"{name}"' for name in (*model.cases, *model.combinations))
        raise refusal(("result",), f'there is no case or combination "{result}"; use {known}')
    if not elements or "auto" in elements:
        raise refusal(("elements",), 'name one or more fixed elements; "auto" is what they are measured against')
    for element in elements:
        try:
            element_named(model.edited(("analysis", "element"), element))
        except ModelError as error:
            raise refusal(("elements",), error.problems[0].message) from None
    (low, high), steps = SWEEPS[sweep].limits, SWEEPS[sweep].steps if steps is None else steps
    if not 0 < len(steps) <= 30 or not all(
        low <= step <= high and (sweep != "mesh" or step % 1 == 0) for step in steps
    ):
        kind = "whole numbers" if sweep == "mesh" else "numbers"
        raise refusal(("steps",), f"give up to 30 {kind} from {low:g} to {high:g}: the {SWEEPS[sweep].axis}")
    return sorted(set(steps))


class _Study:
    def __init__(self, model: Model, sweep: str, result: str | None) -> None:
        self.sweep, self.result = sweep, result
        self.model = model.replace(probes=(), sections=()).edited(("analysis", "modes"), 0)
        if sweep != "mesh" and not model.mesh.data():
            self.model = meshed(self.model, ACROSS)
        self.points, self._reference, self._warm = _scattered(Geometry(model)), cache(self._adaptive), set[str]()

    def _adaptive(self, theory: Theory, slenderness: float | None) -> Solution:
        model = thinned(self.model, slenderness) if slenderness else self.model
        solution = solve(model.replace(analysis={"theory": theory, "accuracy": model.analysis.accuracy}, mesh={}))
        if solution.unknowns < SMALL and (solution.accuracy or 0) > (finer := max(model.analysis.accuracy / 10, 1e-6)):
            return solve(solution.model.edited(("analysis", "accuracy"), finer))
        return solution

    def trial(self, element: str, step: float) -> Trial:
        model = self.model.edited(("analysis", "element"), element)
        theories = element_named(model).theories
        theory = model.analysis.theory if model.analysis.theory in theories else theories[0]
        reference = self._reference(theory, step if self.sweep == "thickness" else None)
        try:
            if self.sweep == "turn":
                model = turned(model, step, element)
            else:
                model = meshed(model, int(step)) if self.sweep == "mesh" else thinned(model, step)
            solution = solve(model)
            if element not in self._warm and solution.convergence[-1].seconds < 1:  # it had libraries to load
                solution = solve(model)
            self._warm.add(element)
        except ModelError as error:
            problem = error.problems[0]
            slivers = self.sweep == "turn" and problem.place[:2] == ("mesh", "cells") and not self.model.mesh.cells
            why = "the mesh has slivers where lines touch, and cannot be turned" if slivers else problem.message
            return Trial(element, theory, step, note=f"Refused: {why}.")
        turn = np.exp(1j * np.radians(step)) if self.sweep == "turn" else 1
        errors, floors = np.max([self._errors(solution, reference, name, turn) for name in self._names(reference)], 0)
        return Trial(
            element,
            theory,
            step,
            solution.unknowns,
            solution.convergence[-1].seconds,
            dict(zip(MEASURES, errors.tolist(), strict=True)),
            dict(zip(MEASURES, floors.tolist(), strict=True)),
            " ".join(notice.message for notice in solution.warnings if notice.code == "element-unsafe"),
        )

    def _names(self, reference: Solution) -> list[str]:
        if self.result and self.result not in reference:
            raise refusal(("result",), f'the plate lifts off under "{self.result}" alone; choose a combination')
        return [self.result] if self.result else [n for n in self.model.cases if n in reference] or list(reference)

    def _errors(self, solution: Solution, reference: Solution, name: str, turn: complex) -> Array:
        """(2, 3) of the element and of the reference itself: root mean squares, as shares of the field's."""
        exact, own = field_of(reference[name]), field_of(solution[name])
        z = self.points[~exact.in_zones(self.points - exact.domain.geometry.origin)]
        true, bars = exact.read(exact.domain.spots(z - exact.domain.geometry.origin))
        w, mx, my, mxy, qx, qy = own.read(own.domain.spots(turn * z - own.domain.geometry.origin))[0].T
        mean, deviator, q = (mx + my) / 2, ((mx - my) / 2 + 1j * mxy) / turn**2, (qx + 1j * qy) / turn
        found = np.c_[w, mean + deviator.real, mean - deviator.real, deviator.imag, q.real, q.imag]
        sizes = np.sqrt(np.nanmean(np.square([found - true, bars, true]), axis=1) @ _WEIGHTS.T)
        return sizes[:2] / np.maximum(sizes[2], 0.01 * exact.scales)


def _scattered(geometry: Geometry) -> Array:
    """Points spread evenly over the plate, in no rows that could fall in with those of a mesh."""
    low, high = np.reshape(geometry.body.bounds, (2, 2))
    count = min(round(POINTS * np.prod(high - low) / geometry.body.area), 1000 * POINTS)
    x, y = (low + (high - low) * ((0.5 + np.arange(count)[:, None] / 1.324717957244746 ** np.array([1, 2])) % 1)).T
    return (x + 1j * y)[shapely.contains_xy(geometry.body, x, y)] + geometry.origin
