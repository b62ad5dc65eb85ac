"""The stresses over the depth of the plate, as a table and as a plot."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from platewright.display.quantities import Unit, unit, with_error
from platewright.model import Model

if TYPE_CHECKING:
    from platewright.results.fields import Values

__all__ = ["plot", "table"]

_GROUPS = {
    "in-plane stress": {"sigma_x": "σx", "sigma_y": "σy", "tau_xy": "τxy", "von_mises": "von Mises"},
    "transverse stress": {"tau_xz": "τxz", "tau_yz": "τyz", "sigma_z": "σz"},
    "displacement": {"u": "u", "v": "v", "w": "w"},
}
_STYLES = (("#0072b2", "-"), ("#d55e00", "--"), ("#009e73", "-."), ("#7f7f7f", ":"))


def _groups(model: Model, values: Values) -> Iterator[tuple[str, Unit, dict[str, str]]]:
    for title, symbols in _GROUPS.items():
        if present := {name: symbol for name, symbol in symbols.items() if name in values}:
            yield title, unit(model, "deflection" if title == "displacement" else "stress"), present


def table(model: Model, values: Values) -> tuple[list[str], list[list[str]]]:
    """Heads and rows as text, from the top face down."""
    height = unit(model, "deflection")
    heights = [with_error(z * height.factor, None, values.z[0] * height.factor) for z in values.z]
    columns = [[f"z [{height.label}]", *heights]]
    for _, shown, symbols in _groups(model, values):
        scale = shown.factor * max((abs(values[n]).max() for n in symbols if n not in values.singular), default=0)
        for name, symbol in symbols.items():
            bars = shown.factor * values.error[name] if values.error else 0 * values.z
            numbers = zip(values[name], bars, strict=True)
            cells = [with_error(shown.factor * value, bar, scale) for value, bar in numbers]
            cells = ["unbounded"] * len(cells) if name in values.singular else cells
            columns.append([f"{symbol} [{shown.label}]", *cells])
    heads, *rows = map(list, zip(*columns, strict=True))
    return heads, rows


def plot(model: Model, values: Values, figure: Any = None) -> Any:
    """On a matplotlib figure, which is returned. Bands are the errors."""
    from matplotlib.figure import Figure

    figure, height = figure or Figure((9, 3.6), layout="constrained"), unit(model, "deflection")
    groups, z = list(_groups(model, values)), values.z * height.factor
    plots = figure.subplots(1, len(groups), sharey=True)
    for axes, (title, shown, symbols) in zip(plots, groups, strict=True):
        axes.axvline(0, color="grey", lw=0.8)
        for (name, symbol), (colour, dashes) in zip(symbols.items(), _STYLES, strict=False):
            if name in values.singular:
                axes.plot([], [], lw=0, label=f"{symbol} unbounded")
                continue
            x, bar = shown.factor * values[name], shown.factor * values.error[name] if values.error else 0
            if name == "w":  # the deflection itself would hide how the depth deforms
                x, symbol = x - x[len(x) // 2], "w less that at z = 0"
            axes.fill_betweenx(z, x - bar, x + bar, color=colour, alpha=0.2, lw=0)
            axes.plot(x, z, dashes, color=colour, label=symbol)
        axes.set(xlabel=f"{title} [{shown.label}]", ylim=(z[-1], z[0]))
        axes.locator_params(axis="x", nbins=4)
        axes.ticklabel_format(axis="x", scilimits=(-2, 5))
        axes.legend(
            loc="lower center", bbox_to_anchor=(0.5, 1), ncols=4, frameon=False, columnspacing=1, handlelength=1.6
        )
        axes.grid(alpha=0.3)
    plots[0].set_ylabel(f"z, up from the mid-plane [{height.label}]")
    return figure
