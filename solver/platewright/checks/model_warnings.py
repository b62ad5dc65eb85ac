"""Warnings that the model itself earns, whatever its results."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from platewright.checks.beams import beam_warnings
from platewright.checks.idealisations import long_columns, rigid_clamps
from platewright.checks.placement import coincident_points
from platewright.equations.boundary_conditions import piece_holds
from platewright.geometry import groups
from platewright.mesh import Plan
from platewright.model import Model, Notice, Region
from platewright.model.plausibility import implausible_values
from platewright.model.units import SYSTEMS
from platewright.words import listed, quoted


def model_warnings(plan: Plan) -> Iterator[Notice]:
    yield from implausible_values(plan.model, plan.geometry.size)
    yield from _settings(plan.model)
    yield from _similar_cases(plan.model)
    yield from _coincident_supports(plan)
    yield from _faceted_curves(plan)
    yield from rigid_clamps(plan)
    yield from long_columns(plan.geometry)
    yield from beam_warnings(plan)
    yield from _merged_features(plan)


def _settings(model: Model) -> Iterator[Notice]:
    if model.analysis.order and model.analysis.element != "hp":
        yield Notice("setting-ignored", 'analysis.order was not used: it is the degree of the element "hp".')
    if model.mesh.cells and model.analysis.element == "auto":
        yield Notice("setting-ignored", 'The given mesh was not used: "auto" makes its own. Choose a fixed element.')
    if not model.loads and not model.analysis.modes:
        yield Notice("no-loads", "The plate has no loads, so there are no results. Add a load.")
    if model.analysis.modes and not all(support.tension for support in model.supports):
        yield Notice("setting-ignored", "The frequencies are those of small vibrations with every support in contact.")


def _similar_cases(model: Model) -> Iterator[Notice]:
    """A slip in the name of a case makes a new one, which the combinations then leave out."""
    combined, first = {case for factors in model.combinations.values() for case in factors}, dict[str, str]()
    for case in model.cases:
        other = first.setdefault("".join(case.split()).casefold(), case)
        if other != case and (case in combined) != (other in combined):
            message = (
                f'The load cases "{other}" and "{case}" differ only in letter case or spaces, and one of them is in '
                "no combination. If they are one case, spell them alike."
            )
            yield Notice("similar-names", message)


def _coincident_supports(plan: Plan) -> Iterator[Notice]:
    """Most likely one was entered twice, and then each shows half of the reaction."""
    if together := coincident_points(plan):
        z = plan.vertices[list(together)]
        where = listed(
            (
                f"{quoted(names)} at {plan.geometry.describe(plan.vertices[vertex])}"
                for vertex, names in together.items()
            ),
            4,
        )
        message = (
            f"Rigid supports stand at one place, so each is given an equal share of the reaction there: {where}. "
            "Keep one, or move them apart."
        )
        names = tuple(name for names in together.values() for name in names)
        yield Notice("supports-coincide", message, plan.geometry.coordinates(z[0]), names)


def _faceted_curves(plan: Plan) -> Iterator[Notice]:
    """Three or more slight bends in a row, in a simply supported edge or wall."""
    holds = piece_holds(plan)
    pieces = np.flatnonzero(holds[:, 0] & ~holds[:, 2] & (plan.pieces.turn == 0))
    bend = plan.bends(pieces)
    gentle = (np.bincount(plan.ends[pieces].ravel(), minlength=len(bend)) == 2) & (bend < 0.8)
    slight, ends = gentle & (bend > 2e-3), plan.ends[pieces]
    chain = groups(len(bend), ends[gentle[ends].all(axis=1)])
    effect = (
        "Each acts partly as a clamp, so the plate is much stiffer than it would be on the curve."
        if plan.model.analysis.element in ("auto", "hp")
        else "With one cell to a piece, and bends under 24°, it acts as the curve; otherwise partly as a clamp."
    )
    if curves := [
        plan.vertices[slight & (chain == label)] for label in np.flatnonzero(np.bincount(chain, slight) >= 3)
    ]:
        where = listed((plan.geometry.describe(z[0]) for z in curves), 4)
        message = (
            f"The simple support near {where} is a curve drawn as straight pieces, "
            f"with {sum(map(len, curves))} bends. {effect} Draw it with arcs, or as a circle."
        )
        yield Notice("faceted-curve", message, plan.geometry.coordinates(curves[0][0]))


def _merged_features(plan: Plan) -> Iterator[Notice]:
    """Edges, regions and lines that moved to meet a neighbour. Pressures and footprints never move."""
    geometry, model = plan.geometry, plan.model
    names = {("edge", ring): name for ring, name in enumerate(["outline", *model.names("openings")])}
    for group in ("regions", "beams", "hinges", "supports", "loads"):
        parts = enumerate(zip(model.names(group), getattr(model, group), strict=True))
        names |= {(group, k): name for k, (name, part) in parts if isinstance(part, Region) or hasattr(part, "points")}
    shifted = {place[:2] for place, shift in plan.shift.items() if shift > 1e-6 * geometry.size}
    if moved := [name for place, name in names.items() if place in shifted]:
        size = f"{geometry.tolerance:.2g} {SYSTEMS[model.units].length}"
        yield Notice("features-merged", f"Gaps and details under {size} were closed at {quoted(moved)}.")
