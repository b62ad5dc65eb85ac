"""Which results get a chapter of their own, so that twenty combinations do not make twenty chapters."""

from __future__ import annotations

from platewright.display.quantities import FIELDS
from platewright.results.envelope import Bound, Envelope
from platewright.results.result import Result, SingularPoint
from platewright.results.solution import Solution

Subject = Result | Envelope

MOST_ALONE = 3
"""More results than this are shown as one envelope."""


def design_results(solution: Solution) -> list[Result]:
    """The combinations, and the cases that are in an envelope or in no combination."""
    model = solution.model
    parts = {case for factors in model.combinations.values() for case in factors}
    parts -= {name for names in model.envelopes.values() for name in names}
    return [result for name, result in solution.items() if name not in parts] or list(solution.values())


def subjects(solution: Solution) -> list[Subject]:
    """The model's envelopes, and the design results that none of them holds."""
    held = {name for names in solution.model.envelopes.values() for name in names}
    loose = [result for result in design_results(solution) if result.name not in held]
    if len(loose) <= MOST_ALONE:
        return [*solution.envelopes.values(), *loose]
    kinds = {"combinations" if result.name in solution.model.combinations else "cases" for result in loose}
    name = f"{'the other' if held else 'all'} {' and '.join(sorted(kinds))}"
    return [*solution.envelopes.values(), Envelope(name, loose)]


def members(subject: Subject) -> list[Result]:
    return list(subject.max.results) if isinstance(subject, Envelope) else [subject]


def sides(subject: Subject) -> dict[str, Result | Bound]:
    return {"max": subject.max, "min": subject.min} if isinstance(subject, Envelope) else {"": subject}


def singular_points(subject: Subject) -> list[SingularPoint]:
    return list(dict.fromkeys(point for result in members(subject) for point in result.singular_points))


def scale_of(subject: Subject, field: str) -> float:
    """The largest value of this field's kind, beside which round-off reads as zero."""
    kin = {"moment per length": ("Mx", "My"), "force per length": ("Q",)}.get(FIELDS[field].quantity, (field,))
    return max(abs(end.value) for name in kin for end in (subject.extremes[name].max, subject.extremes[name].min))
