"""The model as an input deck for CalculiX or Abaqus: eight-node shells, and a static step for each result.

z is up, so U3 = -w. What linear shells cannot model is refused, or left out with a notice.
"""

from __future__ import annotations

from collections.abc import Iterator

from platewright.exports.deck.holding import Holding
from platewright.exports.deck.shells import Shells, remark
from platewright.exports.deck.steps import steps
from platewright.exports.request import Request
from platewright.model import EdgeSupport, LineSupport, Model, ModelError, Notice, Problem
from platewright.model.errors import refusal

_NO_HINGE = "CalculiX has no spring against the rotation of a shell"
_SHEAR_FACTOR = "G13 and G23 include the shear factor 5/6. Abaqus applies that itself: there, multiply them by 1.2."


def written(request: Request) -> bytes:
    model = request.model
    if problems := list(_beyond_shells(model)):
        raise ModelError(problems)
    factors = {case: {case: 1.0} for case in model.cases} | model.combinations
    names = [member for name in request.results or factors for member in model.envelopes.get(name, [name])]
    if not names:
        raise refusal(("loads",), "a deck needs a load case to solve; add a load")
    shells = Shells(model, request.spacing)
    holding = Holding(shells)
    request.notices += [*shells.notices, *_differences(model)]
    lines = [remark(model.title or "Platewright model"), remark(f"Units: {model.units}. z is up, so U3 = -w.")]
    lines += [remark(_SHEAR_FACTOR)] if model.analysis.theory == "thick" else []
    lines += [remark(notice.message) for notice in request.notices]
    lines += [*shells.cards(), *holding.cards(), *steps(shells, holding, {name: factors[name] for name in names})]
    return "\n".join([*lines, ""]).encode("utf-8")


def _beyond_shells(model: Model) -> Iterator[Problem]:
    for k, (name, support) in enumerate(zip(model.names("supports"), model.supports, strict=True)):
        if not support.tension:
            message = "a deck is linear, and cannot let the plate lift off; export a copy without tension = false"
            yield Problem(("supports", k, "tension"), message, name)
        if not isinstance(support, EdgeSupport | LineSupport):
            continue
        if support.rotational_stiffness:
            message = f"{_NO_HINGE}; export a copy that is simple or clamped"
            yield Problem(("supports", k, "rotational_stiffness"), message, name)
        for side, storey in (("below", support.below), ("above", support.above)):
            if storey and storey.bending_factor:
                message = f'{_NO_HINGE}, which this storey is; export a copy with near_end = "pinned"'
                yield Problem(("supports", k, side, "near_end"), message, name)


def _differences(model: Model) -> Iterator[Notice]:
    if model.analysis.modes:
        yield Notice("deck-differs", "The deck has static steps only; natural frequencies are left out.")
    if model.analysis.theory == "thin":
        message = "For thin theory, the shells' transverse shear moduli are 300 times the true ones."
        yield Notice("deck-differs", message)
