"""What the figures of a diagnosis mean, in a sentence each."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Literal

from platewright.lab.findings import Findings
from platewright.lab.patch import PASSES
from platewright.lab.studies import Study
from platewright.words import listed

Outcome = Literal["pass", "caution", "fail"]
GOOD, POOR = 0.05, 0.25
"""An error up to the first passes, and one above the second fails."""

SHAPE_NAMES = {"square": "a square", "irregular": "an irregular shape", "turned": "a square turned by 45°"}
_CHANGES = {"turning": "how it is turned", "numbering": "which node is first", "unit": "the unit of length"}
_TITLES = {
    "locking": "Locking",
    "distortion": "Distortion",
    "aspect": "Aspect ratio",
    "turning": "Turning the mesh",
    "square": "Square plate",
    "circle": "Circular plate",
    "rhombus": "Rhombic plate",
    "cantilever": "Cantilever",
    "cook": "Cook's membrane",
}


@dataclass(frozen=True)
class Verdict:
    check: str
    title: str
    outcome: Outcome
    text: str


def verdicts(found: Findings) -> Iterator[Verdict]:
    yield Verdict("rank", "Spurious modes", *_rank(found))
    yield Verdict("equilibrium", "Equilibrium", *_equilibrium(found))
    yield Verdict("patch", "Patch test", *_patch(found))
    yield Verdict("invariance", "Invariance", *_invariance(found))
    for check, title in _TITLES.items():
        if own := [study for study in found.studies if study.check == check]:
            yield Verdict(check, title, *_study(check, own))


_and = partial(listed, link="and")


def percent(share: float) -> str:
    form = ",.0f" if share >= 0.1 else ".1f" if share >= 0.001 else ".1g"
    return f"{100 * share:{form}} %"


def _rank(found: Findings) -> tuple[Outcome, str]:
    short = {shape: found.full_rank - rank for shape, rank in found.rank.items() if rank < found.full_rank}
    if not short:
        return "pass", f"None: the rank is {found.full_rank} on {_and(SHAPE_NAMES.values())}."
    counts = _and(f"{count} on {SHAPE_NAMES[shape]}" for shape, count in short.items())
    ranks = ", ".join(map(str, found.rank.values()))
    return "caution" if set(short) == {"turned"} else "fail", f"{counts}. The ranks are {ranks}, of {found.full_rank}."


def _equilibrium(found: Findings) -> tuple[Outcome, str]:
    square = found.unbalanced["square"]
    others = sorted({column for columns in found.unbalanced.values() for column in columns} - set(square))
    if not square and not others:
        return "pass", "Every column is in equilibrium."
    parts = [
        f"column{'s' * (len(columns) > 1)} {_and(columns)} {where}"
        for columns, where in ((square, "on a square"), (others, "on other shapes only"))
        if columns
    ]
    penalised = f"A large penalty leaves a square the rank {found.penalised_rank}."
    return "caution", f"Broken by {'; by '.join(parts)}. {penalised}"


def _patch(found: Findings) -> tuple[Outcome, str]:
    failed = {name: error for name, error in found.patch.items() if error is None or error > PASSES}
    passed = [name for name in found.patch if name not in failed]
    reasons = ("a mechanism" if error is None else f"off by {percent(error)}" for error in failed.values())
    how = (f"{name} ({reason})" for name, reason in zip(failed, reasons, strict=True))
    sentences = [f"Passes on {_and(passed)}."] if passed else []
    sentences += [f"Fails on {_and(how)}."] if failed else []
    return "fail" if "rectangles" in failed else "caution" if failed else "pass", " ".join(sentences)


def _invariance(found: Findings) -> tuple[Outcome, str]:
    if matters := [_CHANGES[key] for key, change in found.invariance.items() if change > 1e-8]:
        return "caution", f"The stiffness depends on {_and(matters)}."
    return "pass", f"The stiffness does not depend on {listed(_CHANGES.values(), link='or')}."


def _outcome(error: float) -> Outcome:
    return "pass" if abs(error) <= GOOD else "caution" if abs(error) <= POOR else "fail"


def _study(check: str, studies: list[Study]) -> tuple[Outcome, str]:
    """A change of shape is judged against the first point, and all else by the error at the last point."""
    relative = check in ("distortion", "aspect", "turning")
    errors: list[tuple[float, str]] = []
    for study in studies:
        problem = study.title.partition(", ")[2]
        for value, ratio in list(zip(study.values, study.own, strict=True))[0 if relative else -1 :]:
            where = f"{problem}; {study.axis}: {value:,.10g}"
            if ratio is None:
                return "fail", f"The mesh is a mechanism ({where})."
            errors.append((ratio / ((study.own[0] or 1) if relative else 1) - 1, where))
    if check == "locking":  # only too much stiffness counts
        error, where = min(errors)
        kept = f"{100 * max(1 + error, 0):.0f} % of a thin plate's deflection ({where})"
        return _outcome(
            min(error, 0)
        ), f"It does not lock, and gives {kept}." if error >= -GOOD else f"It gives only {kept}."
    error, where = max(errors, key=lambda pair: abs(pair[0]))
    outcome = _outcome(error)
    if abs(error) < 5e-4:
        return outcome, "No change." if relative else "Within 0.05 % of the known answer."
    if relative:
        return outcome, f"The deflection changes by up to {percent(abs(error))} ({where})."
    if error < -1:
        return outcome, f"The answer has the wrong sign ({where})."
    worst = "At worst " if len(studies) > 1 else ""
    return outcome, f"{worst}{percent(abs(error))} too {'small' if error < 0 else 'large'} ({where})."
