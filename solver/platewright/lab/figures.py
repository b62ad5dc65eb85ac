"""The pictures of a diagnosis, for the window and for its page."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from matplotlib.figure import Figure, SubFigure
from matplotlib.ticker import NullLocator

from platewright.display.colours import diverging
from platewright.elements.hybrid_fields import shapes
from platewright.geometry import Array
from platewright.lab.catalogue import SHAPES
from platewright.lab.findings import Findings
from platewright.lab.patch import PASSES, PATCHES
from platewright.lab.studies import Study
from platewright.lab.verdicts import percent, verdicts
from platewright.pictures.style import BLUE, INK, LOAD, PLATE, QUIET, REACTION, RULE

Sheet = Figure | SubFigure
Mode = tuple[str, int, Array]
"""Its shape, its number there, and its motion."""
RATIOS = "The element's answer over the known one"
_OTHERS = ["#e69f00", "#56b4e9", "#009e73", "#cc79a7", "#d55e00", "#8c6d31", "#0072b2", "#999999"]
_SHOWN = 0.4, 1.5
"""Other elements' curves may leave the plot beyond these ratios."""


def plots(found: Findings, size: float = 8.5) -> dict[str, Callable[[Sheet], None]]:
    """For a screen. Each has the title of the verdict that it shows, if there is one."""
    drawn: dict[str, Callable[[Sheet], None]] = {"Eigenvalues": partial(draw_eigenvalues, found=found, size=size)}
    modes = modes_of(found)
    for start in range(0, len(modes), 6):
        some = modes[start : start + 6]
        title = "Spurious modes" + (f" from {start + 1}" if start else "")
        drawn[title] = partial(draw_modes, modes=some, size=size, columns=min(len(some), 3))
    for verdict in verdicts(found):
        if verdict.check == "patch":
            drawn[verdict.title] = partial(_draw_patches, errors=found.patch, size=size)
        elif own := tuple(study for study in found.studies if study.check == verdict.check):
            drawn[verdict.title] = partial(_draw_ratios, studies=own, size=size)
    return drawn


def _draw_patches(sheet: Sheet, errors: dict[str, float | None], size: float) -> None:
    for axes, (name, error) in zip(sheet.subplots(len(errors)), errors.items(), strict=True):
        passed = error is not None and error <= PASSES
        outcome = "passes" if passed else "a mechanism" if error is None else f"off by {percent(error)}"
        for corners in PATCHES[name]:
            axes.fill(corners.real, corners.imag, facecolor=PLATE, edgecolor=INK, linewidth=0.8)
        axes.set_title(f"{name.capitalize()}: {outcome}", size=size, color=REACTION if passed else LOAD)
        axes.set_aspect(1)
        axes.set_axis_off()


def _draw_ratios(sheet: Sheet, studies: tuple[Study, ...], size: float) -> None:
    sheet.suptitle(RATIOS, size=size, color=QUIET)
    short = tuple(replace(study, title=study.title.partition(", ")[2].capitalize()) for study in studies)
    draw_studies(sheet, short, size, columns=min(len(studies), 3), names_in_a_row=5)


def grid_of(count: int, columns: int) -> tuple[int, int]:
    return math.ceil(count / columns), columns


def _plain_axes(axes: Any, title: str, size: float) -> None:
    axes.set_title(title, size=size, color=INK, loc="left", pad=3)
    axes.tick_params(labelsize=0.9 * size, length=0, colors=QUIET)
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines[["left", "bottom"]].set_color(RULE)
    axes.grid(color=RULE, linewidth=0.3)


def draw_studies(sheet: Sheet, studies: tuple[Study, ...], size: float, columns: int, names_in_a_row: int = 9) -> None:
    """Each answer over the known one. `size` is that of the text, in points."""
    for k, study in enumerate(studies, start=1):
        axes = sheet.add_subplot(*grid_of(len(studies), columns), k)
        _plain_axes(axes, study.title, size)
        own, *others = curves = np.array(list(study.ratios.values()), dtype=float)
        axes.axhline(1, color=QUIET, linewidth=0.6)
        lines = axes.plot(study.values, own, "o-", color=INK, linewidth=size / 4.5, markersize=size / 2, zorder=3)
        for n, ratios in enumerate(others):
            lines += axes.plot(study.values, ratios, color=_OTHERS[n % len(_OTHERS)], linewidth=size / 9)
        kept = np.r_[0.99, 1.01, own, curves[(_SHOWN[0] < curves) & (curves < _SHOWN[1])]]
        low, high = np.nanmin(kept), np.nanmax(kept)
        axes.set_ylim(low - (high - low) / 12, high + (high - low) / 12)
        if study.values[0]:
            axes.set_xscale("log")
        labels = [f"{value:g}" if value < 1e3 else f"1e{math.log10(value):.0f}" for value in study.values]
        axes.set_xticks(study.values, labels)
        axes.update_datalim([(value, 1) for value in study.values])
        axes.autoscale(axis="x")
        axes.xaxis.set_minor_locator(NullLocator())
        axes.locator_params(axis="y", nbins=4)
        axes.set_xlabel(study.axis, size=0.9 * size, color=QUIET, labelpad=1)
        if np.isnan(own).any():
            axes.text(
                0.5, 0.08, "gaps: a mechanism", size=0.9 * size, color=LOAD, ha="center", transform=axes.transAxes
            )
    names = [name[:24] for name in studies[0].ratios]
    legend = sheet.legend(
        lines, names, loc="outside lower center", ncols=names_in_a_row, fontsize=size, frameon=False, columnspacing=1.2
    )
    for text in legend.get_texts():
        text.set_parse_math(False)


def draw_eigenvalues(sheet: Sheet, found: Findings, size: float) -> None:
    row = sheet.subplots(1, len(found.eigenvalues), sharey=True)
    row[0].set_ylabel("eigenvalue", size=0.9 * size, color=QUIET)
    every = np.concatenate([[1.0], *found.eigenvalues.values()])
    floor = every[every > 0].min() / 5
    for axes, (shape, values) in zip(row, found.eigenvalues.items(), strict=True):
        _plain_axes(axes, f"{shape.capitalize()}: rank {found.rank[shape]} of {found.full_rank}", size)
        numbers = np.arange(1, len(values) + 1)
        axes.bar(numbers[values > 0], values[values > 0], color=BLUE, width=0.7, zorder=2)
        for number in numbers[values == 0]:
            colour = QUIET if number <= 3 else LOAD
            axes.text(number, floor * 1.1, "0", size=size, color=colour, weight="bold", ha="center", va="bottom")
        axes.set(yscale="log", ylim=(floor, 2 * every.max()), xlim=(0.3, len(values) + 0.7))
        axes.set_xticks(numbers[:: len(values) // 13 + 1])
        axes.yaxis.set_major_formatter("{x:g}")
        axes.yaxis.set_minor_locator(NullLocator())
        axes.grid(False, axis="x")


def modes_of(found: Findings) -> list[Mode]:
    return [(shape, k, mode) for shape, some in found.spurious_modes.items() for k, mode in enumerate(some, start=1)]


def draw_modes(sheet: Sheet, modes: list[Mode], size: float, columns: int) -> None:
    """The mid-surface, with a few fibres across it that show the rotations."""
    for place, (shape, k, mode) in enumerate(modes, start=1):
        axes: Any = sheet.add_subplot(*grid_of(len(modes), columns), place, projection="3d", computed_zorder=False)
        axes.set_title(f"Spurious mode {k}, {shape}", size=size, color=INK, pad=0)
        _draw_mode(axes, SHAPES[shape], mode, size / 8)
        axes.set(xlim=(-1.4, 1.4), ylim=(-1.4, 1.4), zlim=(-0.8, 0.8))
        axes.set_box_aspect((1.4, 1.4, 0.8), zoom=1.3)
        axes.view_init(30 if mode.shape[1] == 3 else 65, -65)
        axes.set_axis_off()


def _draw_mode(axes: Any, corners: Array, mode: Array, pen: float) -> None:
    line = np.linspace(-1, 1, 9)
    points = line[:, None] + 1j * line
    z, u = shapes(points, 4) @ corners, shapes(points, len(mode)) @ mode
    u *= 0.45 / np.abs(u).max()
    plate, vector = mode.shape[1] == 3, u[..., -2] + 1j * u[..., -1]
    moved, up = (z, -u[..., 0]) if plate else (z + vector, np.zeros(z.shape))
    rim = np.r_[corners, corners[0]]
    axes.plot(rim.real, rim.imag, 0, color=QUIET, linewidth=0.7 * pen, linestyle="--", zorder=2)
    colours = diverging(-(up + np.roll(up, (-1, -1), (0, 1))) / 2, -0.45, 0.45)
    surface = axes.plot_surface(
        moved.real, moved.imag, up, facecolors=colours, shade=False, linewidth=0.3 * pen, zorder=1
    )
    surface.set_edgecolor(QUIET)
    for at, height, tilt in zip(*(a[::4, ::4].ravel() for a in (z, up, vector)), strict=True) if plate else ():
        ends = np.array([-0.35, 0.35]) / np.hypot(1, abs(2 * tilt))
        fibre = at + 2 * tilt * ends
        axes.plot(fibre.real, fibre.imag, height + ends, color=INK, linewidth=1.2 * pen, zorder=3)
