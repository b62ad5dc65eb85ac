"""How often error bars hold: a solution against a much finer one."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import product

import numpy as np

from platewright.analysis import solve
from platewright.geometry import Array
from platewright.model import Model
from platewright.results.beam_field import FORCES
from platewright.results.beams import BeamResult
from platewright.results.fields import BASIC, GROUP, IN_PLANE, Values
from platewright.results.peaks import Peak
from platewright.results.reactions import Reaction
from platewright.results.result import Result
from platewright.results.solution import Solution

KINDS = (
    "deflection",
    "moments",
    "shears",
    "probes",
    "reactions",
    "extremes",
    "sections",
    "diagrams",
    "corners",
    "legs",
    "peaks",
    "in plane",
    "beams",
    "stations",
    "beam peaks",
)
POINTS = 400


def much_finer(model: Model, factor: float = 20) -> Solution:
    """The model at a far stricter accuracy, on a mesh that owes nothing to the first."""
    width = np.ptp(model.plate.shape.outline(), axis=0).min()
    stricter = model.edited(("analysis", "accuracy"), model.analysis.accuracy / factor)
    return solve(stricter.edited(("mesh", "size"), float(width) / 7))


def errors_in_bars(solution: Solution, finer: Solution) -> dict[str, Array]:
    """For each kind of value, every error as a multiple of its bar. Fields are read at random points, in zones too."""
    outline = solution.model.plate.shape.outline()
    x, y = np.random.default_rng(0).uniform(outline.min(axis=0), outline.max(axis=0), (POINTS, 2)).T
    found: dict[str, list[Array]] = {kind: [np.zeros(0)] for kind in KINDS}
    for name, result in solution.items():
        for kind, ratios in _compare(result, finer[name], x, y):
            found[kind].append(np.atleast_1d(ratios))
    return {kind: (joined := np.concatenate(parts))[np.isfinite(joined)] for kind, parts in found.items()}


def _ratios(values: Values, truth: Values, names: Iterable[str]) -> Iterator[Array]:
    for name in names:
        if values.error and name not in (*values.singular, *truth.singular):
            yield np.abs(values[name] - truth[name]) / np.maximum(values.error[name], 1e-300)


def _along(reaction: Reaction, truth: Reaction) -> Iterator[tuple[str, Array]]:
    """Outside the zones. A corner force that the truth does not list is nothing."""
    for line, true in zip(reaction.diagrams, truth.diagrams, strict=True):
        assert line.error is not None
        ratios = np.abs(line.value - true.value) / np.maximum(line.error, 1e-300)
        yield "diagrams", ratios[~(line.singular | true.singular)]
    for leg, true_leg in zip(reaction.legs, truth.legs, strict=True):
        yield from (("legs", ratios) for ratios in _ratios(leg, true_leg, leg))
    forces = {corner.at: corner.force for corner in truth.corners if not (corner.singular or corner.lumped)}
    for corner in reaction.corners:
        if not corner.singular and corner.error:
            yield "corners", np.abs(corner.force - forces.get(corner.at, 0.0)) / corner.error


def _peaks(found: Sequence[Peak], truth: Sequence[Peak]) -> Array:
    """The largest, and that of each support which has one in both. A span's has no name to be matched by."""
    true = {peak.near: peak for peak in truth if peak.near}
    pairs = [
        *zip(found[:1], truth[:1], strict=False),
        *((peak, true[peak.near]) for peak in found if peak.near in true),
    ]
    return np.array([abs(peak.value - other.value) / (peak.error or np.inf) for peak, other in pairs])


def _beam(beam: BeamResult, truth: BeamResult) -> Iterator[tuple[str, Array]]:
    distance = np.random.default_rng(0).uniform(0, beam.length, POINTS // 10)
    yield from (("beams", ratios) for ratios in _ratios(beam.at(distance), truth.at(distance), FORCES))
    for station, true_station in zip(beam.stations, truth.stations, strict=True):
        yield from (("stations", ratios) for ratios in _ratios(station, true_station, FORCES))
    for name, side in product(FORCES, ("max", "min")):
        extreme, true = getattr(beam.extremes[name], side), getattr(truth.extremes[name], side)
        if true.error <= extreme.error:
            yield "beam peaks", np.abs(extreme.value - true.value) / extreme.error


def _compare(result: Result, truth: Result, x: Array, y: Array) -> Iterator[tuple[str, Array]]:
    values, true_values = result.at(x, y), truth.at(x, y)
    for name, group in zip(BASIC, GROUP, strict=True):
        yield from ((KINDS[group], ratios) for ratios in _ratios(values, true_values, [name]))
        for side in ("max", "min"):
            extreme, true = getattr(result.extremes[name], side), getattr(truth.extremes[name], side)
            if true.error <= extreme.error:  # on a steep point itself the finer solution may be the less sure
                yield "extremes", np.abs(extreme.value - true.value) / extreme.error
    in_plane = [name for name in IN_PLANE if name in values]
    yield from (("in plane", ratios) for ratios in _ratios(values, true_values, in_plane))
    for name, beam in result.beams.items():
        yield from _beam(beam, truth.beams[name])
    yield from (("peaks", _peaks(found, truth.peaks[name])) for name, found in result.peaks.items())
    for name, probe in result.probes.items():
        yield from (("probes", ratios) for ratios in _ratios(probe, truth.probes[name], [*BASIC, *in_plane]))
    for name, reaction in result.reactions.items():
        yield from (("reactions", ratios) for ratios in _ratios(reaction, truth.reactions[name], reaction))
        yield from _along(reaction, truth.reactions[name])
    for name, cut in result.sections.items():
        yield from (("sections", ratios) for ratios in _ratios(cut.totals, truth.sections[name].totals, cut.totals))
