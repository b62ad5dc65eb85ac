"""Every case of a model in equilibrium on one mesh; and every combination too, if supports can let go."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from platewright.equations.contact import Equilibrium, equilibria
from platewright.equations.fronts import Unsolvable
from platewright.equations.loading import loading
from platewright.equations.recovery import Recovery
from platewright.equations.static_problem import Loading, StaticProblem
from platewright.equations.system import ALL_DIGITS
from platewright.geometry import Array
from platewright.mesh import Plan
from platewright.model import Model
from platewright.model.errors import refusal
from platewright.results.recovered import Recovered
from platewright.results.solution import factors_of, lets_go


def solved_names(model: Model) -> list[str]:
    """The results that are solved for. All others are sums of these."""
    return list(factors_of(model) if lets_go(model) else model.cases)


def loads_of(plan: Plan, problem: StaticProblem, names: Sequence[str]) -> Loading:
    """Of those results. A plate with no loads has one case all the same."""
    model, loads = plan.model, loading(plan, problem)
    if list(names) == list(model.cases):
        return loads
    factors = factors_of(model)
    return loads.combined(np.array([[factors[name].get(case, 0.0) for name in names] for case in model.cases]))


def in_equilibrium(plan: Plan, recovery: Recovery) -> Iterator[tuple[list[str], Equilibrium, Recovered]]:
    """Some results at a time, with their names. A case that cannot stand alone is left out, or refused."""
    model, problem, names = plan.model, recovery.problem, solved_names(plan.model)
    loads = loads_of(plan, problem, names)
    if not lets_go(model):
        for exact in (False, True):  # the forces of tiny elements may need more digits than their energy shows
            found = Equilibrium.bonded(problem, loads, ALL_DIGITS + 3 * exact)
            if recovery.is_balanced(recovered := recovery.recovered(found.system, loads, found.response, exact), loads):
                yield names, found, recovered
                return
        raise Unsolvable

    unpressed = (loads.total <= 1e-9 * loads.gross) & (loads.gross > 0) & ~problem.pulls.any()
    standing: list[str] = []
    for name in np.compress(unpressed, names).tolist():
        _check_left_out(model, name)
    for found in equilibria(problem, loads, np.flatnonzero(~unpressed), ALL_DIGITS):
        recovered = recovery.recovered(found.system, found.loads, found.response)
        if (stands := _is_carried(recovered, found.loads, problem)).any():
            standing += (own := [names[k] for k in found.results[stands]])
            yield own, found.of(stands), recovered.of(stands)
    for name in (name for name in names if name not in standing):
        _check_left_out(model, name)


def _is_carried(recovered: Recovered, loads: Loading, problem: StaticProblem) -> Array:
    """If not, the plate hangs on the trace of stiffness that the supports keep."""
    step = problem.numbering.per_node
    nodal = np.abs(loads.vector[: len(problem.element.mesh.nodes) * step : step])
    couples = nodal.sum(axis=0) * (loads.spread.temperature == 0)
    size = np.where(loads.gross > 0, loads.gross, couples)
    return (np.abs(recovered.reactions[:, 0].sum(axis=0) - loads.total) <= 1e-4 * size) | (size == 0)


def _check_left_out(model: Model, name: str) -> None:
    """A case such as wind need not stand alone if it is only there to be combined."""
    combined = any(name in factors for factors in model.combinations.values())
    if not combined or any(name in members for members in model.envelopes.values()):
        place = ("combinations", name) if name in model.combinations else ("loads",)
        cure = "add weight to it, widen the supports, or let them take tension"
        raise refusal(place, f'under "{name}" the plate lifts off its supports or overturns; {cure}')
