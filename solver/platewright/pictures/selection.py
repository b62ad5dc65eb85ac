"""The subjects of pictures and chapters: a result or an envelope, read in the same way."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from platewright.display.contents import design_names, usual_results
from platewright.geometry import Array
from platewright.pictures.bands import UNIFORM
from platewright.results.envelope import Bound, Envelope
from platewright.results.fields import DEFLECTION, MOMENT
from platewright.results.inner import field_of
from platewright.results.plate_field import group_of
from platewright.results.result import Result, SingularPoint
from platewright.results.solution import Solution

Subject = Result | Envelope


def design_results(solution: Solution) -> list[Result]:
    return [solution[name] for name in design_names(solution.model) if name in solution] or list(solution.values())


def subjects(solution: Solution, names: Sequence[str] | None = None) -> list[Subject]:
    """Those that are named; or else the model's envelopes, and the design results that none of them holds."""
    model = solution.model
    known: dict[str, Subject] = {**solution, **solution.envelopes}
    alone, sharing = usual_results(model) if names is None else (list(dict.fromkeys(names)), [])
    found = [known[name] for name in alone if name in known]
    if shared := [solution[name] for name in sharing if name in solution]:
        kinds = {"combinations" if result.name in model.combinations else "cases" for result in shared}
        found.append(Envelope(f"{'the other' if alone else 'all'} {' and '.join(sorted(kinds))}", shared))
    return found


def members(subject: Subject) -> list[Result]:
    return list(subject.max.results) if isinstance(subject, Envelope) else [subject]


def deepest(subject: Subject) -> Result:
    """The result that deflects most, in either direction."""
    return max(members(subject), key=lambda result: scale_of(result, "w"))


def sides(subject: Subject) -> dict[str, Result | Bound]:
    return {"max": subject.max, "min": subject.min} if isinstance(subject, Envelope) else {"": subject}


def singular_points(subject: Subject, field: str | None = None) -> list[SingularPoint]:
    """Those at which a field is unbounded, or any field."""
    points = dict.fromkeys(point for result in members(subject) for point in result.singular_points)
    return [point for point in points if field is None or group_of(field) in map(group_of, point.fields)]


def limits_of(subject: Subject, side: str, field: str) -> Array:
    """For a colour scale: without the singular peaks."""
    return (np.min if side == "min" else np.max)([result.range(field) for result in members(subject)], axis=0)


def noise_of(subject: Subject, field: str) -> float:
    """A difference that is too small to be worth a colour."""
    extremes = subject.extremes[field]
    return max(min(extremes.max.error or 0, extremes.min.error or 0), UNIFORM * scale_of(subject, field))


def scale_of(subject: Subject, field: str) -> float:
    """The size of this field's kind, beside which round-off reads as zero.

    A plate that sinks or curls freely has no moments but round-off, so they are measured against its deflection.
    """

    def reach(*names: str) -> float:
        return max(abs(end.value) for name in names for end in (subject.extremes[name].max, subject.extremes[name].min))

    if group_of(field) == DEFLECTION:
        return reach(field)
    domain = field_of(members(subject)[0]).domain
    span = domain.geometry.size
    moment = max(reach("Mx", "My", "Mxy"), 0.01 * domain.rigidity * reach("w") / span**2)
    return moment if group_of(field) == MOMENT else max(reach("Q"), moment / span)
