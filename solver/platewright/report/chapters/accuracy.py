"""How accurate the results are, how that was reached, and what the reader is warned of."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from platewright.display.quantities import percent
from platewright.pictures.selection import singular_points
from platewright.report.document import Block, Gallery, Heading, Paragraph, Picture, Table, Warnings
from platewright.report.figures.contours import Contours
from platewright.report.figures.graphs import convergence_figure
from platewright.report.figures.plan import column_width
from platewright.report.notation import Notation
from platewright.results.result import SingularPoint
from platewright.results.solution import Solution
from platewright.words import exact, listed

_EXTENT = {False: "the plate", True: "patches"}


def _share(accuracy: float) -> str:
    return percent(max(accuracy, 1e-6))


def verdict(solution: Solution) -> str:
    asked = solution.model.analysis.accuracy
    if solution.accuracy is None:
        return f'No error estimate: the fixed element "{solution.element}" was used, on one mesh.'
    if not solution and not solution.frequencies:
        return "There are no results to judge."
    reached = _share(solution.accuracy)
    if solution.accuracy > asked:
        return f"NOT MET: only {reached} was reached, and {percent(asked)} was asked for."
    return f"Within {reached} in deflections, moments, peaks, probes and totals; {percent(asked)} was asked for."


def blocks(solution: Solution, contours: Contours) -> Iterator[Block]:
    words, points = Notation(solution.model), [p for result in solution.values() for p in singular_points(result)]
    yield Heading("Mesh" if solution.accuracy is None else "Convergence")
    if solution.accuracy is None:
        advice = 'The results may be far from the exact ones. Solve with the element "auto" to get error bars.'
    else:
        advice = (
            "The plate was solved with polynomials of high degree, and again in patches where the bars were too wide. "
            "A bar comes from the polynomials' highest terms, their jumps between elements, and the error that those "
            "spread over the plate. Accuracy is the widest bar as a share of the largest value of its kind, "
            "outside the zones of singular points. Shears away from the probes, and reactions per length, are not held "
            "to it: read their own bars. The bars cover the error of the calculation, not that of plate theory or of "
            "the inputs."
        )
    yield Paragraph(f"{verdict(solution)} {advice}")
    pictures, size = [], f"{solution.elements:,} elements, {solution.unknowns:,} unknowns"
    if sum(bool(rung.accuracy) for rung in solution.convergence) > 1:
        draw = partial(convergence_figure, solution, column_width(2))
        pictures.append(Picture("Convergence", draw, "The widest bar after each solve"))
    yield Gallery([*pictures, Picture("Mesh", partial(contours.mesh, points, 2, 60), size)], 2)
    rungs = [
        [str(k), _EXTENT[r.patches], str(r.degree), f"{r.elements:,}", f"{r.unknowns:,}", _share(r.accuracy)]
        for k, r in enumerate(solution.convergence, start=1)
        if r.accuracy is not None
    ]
    yield Table("", ["Solve", "Of", "Degree", "Elements", "Unknowns", "Widest error bar"], "ttnnnn", rungs)
    if points:
        yield Heading("Singular points")
        yield Paragraph(
            "At these points plate theory itself gives no finite value, so no mesh can. Nothing is promised in the "
            f"zone within {exact(solution.zone_radius, 4)} {words.label('length')} of each. Design there with the "
            "peaks or the total across a section, or give the load or the support a footprint."
        )
        yield Table("", ["Cause", "Unbounded", words.head("At", "length")], "ttt", _by_cause(words, points))
    yield Heading("Warnings")
    yield warnings(solution) if solution.warnings else Paragraph("There are no warnings.")


def warnings(solution: Solution) -> Warnings:
    return Warnings([(warning.code, warning.message) for warning in solution.warnings])


def _by_cause(words: Notation, points: list[SingularPoint]) -> list[list[str]]:
    fields: dict[tuple[str, tuple[float, float]], dict[str, None]] = {}
    for point in points:
        fields.setdefault((point.cause, point.at), {}).update(dict.fromkeys(point.fields))
    places: dict[tuple[str, str], list[str]] = {}
    for (cause, at), names in fields.items():
        kinds = [kind for kind, name in (("deflection", "w"), ("moments", "Mx"), ("shears", "Qx")) if name in names]
        places.setdefault((cause, ", ".join(kinds)), []).append(words.place(at))
    return [[*key, listed(found, 100)] for key, found in places.items()]
