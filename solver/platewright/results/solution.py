"""What `solve` returns."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from platewright.geometry import Array
from platewright.model import Model, Notice
from platewright.results.domain import Domain, Surface
from platewright.results.envelope import Envelope
from platewright.results.fields import Estimate
from platewright.results.piecewise import evaluate
from platewright.results.plate_field import PlateField
from platewright.results.recovered import Recovered
from platewright.results.result import Result
from platewright.results.sections import Cut
from platewright.results.stations import Stations


@dataclass(frozen=True)
class Rung:
    """One solve, of the whole plate or of its patches. `accuracy` is the widest error bar after it, as a share."""

    degree: int
    elements: int
    unknowns: int
    accuracy: float | None
    seconds: float
    patches: bool = False


@dataclass(frozen=True, eq=False, repr=False)
class Solution(Mapping[str, Result]):
    """The result of each load case and combination, by name. All numbers are in the model's units."""

    model: Model
    element: str
    theory: str
    elements: int
    unknowns: int
    frequencies: tuple[Estimate, ...]
    _results: Mapping[str, Result]
    _domain: Domain
    _shapes: Array
    accuracy: float | None = None  # as reached; a fixed element gives none
    convergence: tuple[Rung, ...] = ()
    warnings: tuple[Notice, ...] = field(default=())
    _solved: tuple[Result, ...] = ()  # those that all others are sums of: the cases, or all if supports let go

    def __getitem__(self, name: str) -> Result:
        if name not in self._results:
            raise KeyError(f"there is no result {name!r}; there are {list(self._results)}")
        return self._results[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._results)

    def __len__(self) -> int:
        return len(self._results)

    def __repr__(self) -> str:
        return f"Solution({list(self)}, element={self.element!r}, unknowns={self.unknowns})"

    @cached_property
    def envelopes(self) -> dict[str, Envelope]:
        return {name: Envelope(name, [self[r] for r in members]) for name, members in self.model.envelopes.items()}

    @property
    def zone_radius(self) -> float:
        """Within this distance of a singular point the accuracy is not promised, and peaks are not reported."""
        return self._domain.zone_radius

    @property
    def surface(self) -> Surface:
        return self._domain.surface

    def mode_shape(self, index: int) -> Array:
        """w of a mode, counted from 0, at the points of `surface`; its largest value is 1."""
        w = evaluate(self._shapes[..., index], self._domain.drawn).ravel()
        return w / w[np.abs(w).argmax()]


def factors_of(model: Model) -> dict[str, dict[str, float]]:
    """Of the cases, in each case and combination."""
    return {case: {case: 1.0} for case in model.cases} | model.combinations


def lets_go(model: Model) -> bool:
    """Whether supports can lift off, so that results do not add."""
    return bool(model.loads) and not all(support.tension for support in model.supports)


def solution_of(
    domain: Domain,
    stations: Stations,
    unknowns: int,
    names: Sequence[str],
    recovered: Recovered,
    pollution: Sequence[Recovered],
    frequencies: tuple[Estimate, ...],
    shapes: Array,
) -> Solution:
    """`names` are those of the state's results."""
    model, results = domain.model, {}
    cuts = {name: Cut(domain, section) for name, section in zip(model.names("sections"), model.sections, strict=True)}
    for name, factors in factors_of(model).items():
        if name in names or not lets_go(model):
            weights = np.array([({name: 1.0} if name in names else factors).get(own, 0.0) for own in names])
            results[name] = Result(name, PlateField(domain, recovered, pollution, weights, factors), stations, cuts)
    element = "hp" if model.analysis.element == "auto" else model.analysis.element
    theory, count = "thick" if domain.thick else "thin", len(domain.mesh)
    solved = tuple(result for name, result in results.items() if name in names)
    return Solution(model, element, theory, count, unknowns, frequencies, results, domain, shapes, _solved=solved)
