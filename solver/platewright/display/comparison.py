"""A comparison of elements: its trials, their table and their plot."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import cycle
from typing import Any

from platewright.display.quantities import number
from platewright.model import Model

__all__ = ["DEFAULT_ELEMENTS", "MEASURES", "SWEEPS", "Comparison", "Trial", "obstacle"]

DEFAULT_ELEMENTS = ("dkmq", "mitc4", "hughes", "qhs", "herrmann", "piltner", "hbp1")
MEASURES = ("deflection", "moments", "shears")
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#7f7f7f", "#8c564b", "#9467bd")


def obstacle(model: Model) -> str:
    """Why elements cannot be compared on a model, if they cannot."""
    parts = " and ".join(group for group in ("beams", "hinges") if getattr(model, group))
    return parts and f"the model has {parts}, which only auto and hp can take; compare on a copy without them"


@dataclass(frozen=True)
class Sweep:
    axis: str
    steps: tuple[float, ...]
    limits: tuple[float, float]


SWEEPS = {
    "mesh": Sweep("cells across", (4, 8, 16, 32), (1, 256)),
    "thickness": Sweep("width over thickness", (10, 100, 1000, 10000), (2, 1e5)),
    "turn": Sweep("degrees turned", (0, 15, 30, 45, 60, 75, 90), (-360, 360)),
}


@dataclass(frozen=True)
class Trial:
    """One element at one step. `errors` are shares, by the names in `MEASURES`; if it was refused, it has none."""

    element: str
    theory: str
    step: float
    unknowns: int | None = None
    seconds: float | None = None
    errors: Mapping[str, float] = field(default_factory=dict)
    reference_errors: Mapping[str, float] = field(default_factory=dict)  # a smaller error cannot be told from these
    note: str = ""  # why it is unsafe, or was refused


@dataclass(frozen=True)
class Comparison:
    sweep: str
    trials: tuple[Trial, ...] = ()

    def _by_element(self) -> dict[str, list[Trial]]:
        return {t.element: [other for other in self.trials if other.element == t.element] for t in self.trials}

    def table(self) -> tuple[list[str], list[list[str]]]:
        """Heads and rows, as text."""
        heads = ["element", "theory", SWEEPS[self.sweep].axis, "unknowns", "time [s]", *(f"{m} [%]" for m in MEASURES)]
        rows = []
        for t in (trial for trials in self._by_element().values() for trial in trials):
            errors = [number(100 * t.errors[measure], 2) for measure in t.errors]
            figures = [str(t.unknowns), f"{t.seconds:.3f}", *errors, ("unsafe" if t.note else "")] if errors else []
            rows.append([t.element, t.theory, f"{t.step:g}", *(figures or [*[""] * 5, "refused"])])
        return [*heads, ""], rows

    def notes(self) -> list[str]:
        """For each element that was refused or is unsafe, the reason at the last such step."""
        last = {(trial.element, bool(trial.errors)): trial.note for trial in self.trials if trial.note}
        return [note if solved else f"{element}: {note}" for (element, solved), note in last.items()]

    def plot(self, measure: str = "moments", figure: Any = None) -> Any:
        """The errors of "deflection", "moments" or "shears", on a matplotlib figure, which is returned."""
        from matplotlib.figure import Figure
        from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

        if measure not in MEASURES:
            raise ValueError(f"there is no measure {measure!r}; use one of {MEASURES}")
        figure = figure or Figure((9, 4.2), layout="constrained")
        across = {"unknowns": "unknowns", "seconds": "time [s]"} if self.sweep == "mesh" else {}
        across = across or {"step": SWEEPS[self.sweep].axis}
        plots = figure.subplots(1, len(across), sharey=True, squeeze=False)[0]
        floor = max((100 * t.reference_errors[measure] for t in self.trials if t.errors), default=0)
        for axes, (key, label) in zip(plots, across.items(), strict=True):
            axes.set(xlabel=label, xscale="linear" if self.sweep == "turn" else "log", yscale="log")
            styles = zip(self._by_element().items(), cycle(_COLOURS), cycle("os^Dv<>pP*"))
            for (element, trials), colour, marker in styles:
                solved = [trial for trial in trials if trial.errors]
                x, y = [getattr(t, key) for t in solved], [max(100 * t.errors[measure], 1e-6) for t in solved]
                name = f"{element} ({trials[0].theory})".replace("$", r"\$") + (" refused" if not solved else "")
                axes.plot(x, y, color=colour, marker=marker, markersize=5, label=name)
                unsafe = [k for k, trial in enumerate(solved) if trial.note]
                axes.plot(x, y, color=colour, marker=marker, markersize=5, lw=0, mfc="white", markevery=unsafe)
            if floor > axes.get_ylim()[0]:
                bottom = axes.get_ylim()[0]
                axes.axhspan(bottom, floor, color="grey", alpha=0.15, lw=0, label="within the reference's bar")
            if any(trial.note and trial.errors for trial in self.trials):
                axes.plot([], [], "o", color="grey", markersize=5, mfc="white", label="unsafe here")
            for axis in (axes.xaxis, axes.yaxis):
                if axis.get_scale() == "log":
                    low, high = axis.get_view_interval()
                    axis.set_major_locator(LogLocator(subs=(1,) if high > 100 * low else (1, 2, 5)))
                    axis.set_major_formatter(FuncFormatter(lambda value, _: number(value, 2)))
                    axis.set_minor_formatter(NullFormatter())
            axes.grid(alpha=0.3)
        plots[0].set_ylabel(f"error of the {measure} [%]")
        if self.trials:
            figure.legend(*plots[0].get_legend_handles_labels(), loc="outside right upper", frameon=False)
        return figure
