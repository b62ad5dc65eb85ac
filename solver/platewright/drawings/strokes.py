"""What a pen draws in one go: a chain of lines and arcs, or a spline. Splines become arcs once a tolerance is known."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal

import numpy as np

from platewright.geometry import Array, Curves
from platewright.model.errors import refusal

MAX_CORNERS = 5000
"""Of one shape."""
SAMPLES = 48
"""Points on each span of a spline, at which its arcs are held to the tolerance."""


@dataclass(frozen=True)
class Spline:
    """A rational B-spline. Ellipses and stretched arcs are such splines too."""

    control: Array
    weights: Array
    knots: Array

    def __len__(self) -> int:
        return len(self.control)

    @staticmethod
    def of(curves: Curves) -> Spline:
        """A chain of arcs, exactly."""
        arcs = quartered(curves)
        apex = arcs.start + arcs.half_chord * (1 - 1j * np.tan(arcs.turn))
        control = np.append(np.c_[arcs.start, apex], arcs.end[-1])
        weights = np.append(np.c_[np.ones(len(arcs)), np.cos(arcs.turn)], 1)
        return Spline(control, weights, np.r_[0, np.repeat(np.arange(len(arcs) + 1.0), 2), len(arcs)])

    def sampled(self, count: int) -> tuple[Array, Array]:
        """(spans, count) points, and the unit tangents there."""
        from scipy.interpolate import BSpline

        degree = len(self.knots) - len(self) - 1
        spans, offset = np.unique(self.knots[degree : len(self) + 1]), self.control - self.control[0]
        curve = BSpline(self.knots, np.c_[offset.real, offset.imag, np.ones(len(self))] * self.weights[:, None], degree)
        t = spans[:-1, None] + np.diff(spans)[:, None] * np.linspace(1e-11, 1 - 1e-11, count)
        value, slope = curve(t), curve(np.clip(t, t[:, :1] + 1e-7 * np.diff(spans)[:, None], None), 1)
        z = value[..., :2] @ [1, 1j] / value[..., 2]
        return z + self.control[0], np.exp(1j * np.angle(slope[..., :2] @ [1, 1j] - z * slope[..., 2]))


Stroke = Curves | Spline


@dataclass(frozen=True)
class Figure:
    """A stroke, with what else its entity says. A `fill` bounds a hatch or a solid, and an `axis` is a centre line."""

    stroke: Stroke
    kind: Literal["line", "fill", "axis"] = "line"
    low: float = 0.0  # the heights between which it lies
    high: float = 0.0
    widths: Array | None = None  # of each piece of a wide polyline


@dataclass(frozen=True)
class Placing:
    """The affine map from z to a z + b conj(z) + shift."""

    a: complex
    b: complex
    shift: complex

    @staticmethod
    def of_axes(x: complex, y: complex, origin: complex) -> Placing:
        return Placing((x - 1j * y) / 2, (x + 1j * y) / 2, origin)

    def point(self, z: Array) -> Array:
        return self.a * z + self.b * np.conj(z) + self.shift

    def stroke(self, stroke: Stroke) -> Stroke:
        if isinstance(stroke, Curves):
            small, large = sorted([abs(self.a), abs(self.b)])
            if small <= 1e-9 * large or not stroke.turn.any():
                turn = stroke.turn if abs(self.a) > abs(self.b) else -stroke.turn
                return Curves(self.point(stroke.start), self.point(stroke.end), turn)
            stroke = Spline.of(stroke)
        return replace(stroke, control=self.point(stroke.control))

    def figure(self, figure: Figure, stretch: float, lift: float = 0.0) -> Figure:
        """Its heights become `stretch` z + `lift`."""
        stroke, scale = self.stroke(figure.stroke), np.sqrt(abs(abs(self.a) ** 2 - abs(self.b) ** 2))
        low, high = sorted([stretch * figure.low + lift, stretch * figure.high + lift])
        widths = None if figure.widths is None or isinstance(stroke, Spline) else scale * figure.widths
        return Figure(stroke, figure.kind, low, high, widths)


def quartered(curves: Curves) -> Curves:
    """The same chain, with no arc of more than a quarter turn."""
    return curves.divided(np.maximum(1, np.ceil(np.abs(curves.turn) / (np.pi / 4) - 1e-9)).astype(int))[0]


def arc(centre: complex, radius: float, start: float, sweep: float) -> Curves:
    """Angles are in radians. An arc of more than a half turn is cut in two, since a whole one has no chord."""
    count = 1 if abs(sweep) <= np.pi + 1e-9 else 2
    z = centre + radius * np.exp(1j * (start + sweep * np.arange(count + 1) / count))
    return Curves(z[:-1], z[1:], np.full(count, sweep / count / 2))


def sketch(stroke: Stroke) -> Array:
    """Points along a stroke, near enough for the eye."""
    if isinstance(stroke, Spline):
        return stroke.sampled(12)[0].ravel()
    return stroke.polyline(np.radians(6)) if stroke.turn.any() else np.append(stroke.start, stroke.end[-1])


def as_arcs(stroke: Stroke, tolerance: float) -> Curves:
    """A stroke as lines and arcs. They have a corner only where the spline has, for a corner draws stress."""
    if isinstance(stroke, Curves):
        return stroke
    z, tangent = stroke.sampled(max(SAMPLES, 400 // len(stroke)))
    if abs(z[0, 0] - z[-1, -1]) < tolerance:  # a small opening keeps its area
        tolerance = min(tolerance, 5e-4 * np.abs(z - z[0, 0]).max())
    corners = np.flatnonzero(np.abs(tangent[1:, 0] - tangent[:-1, -1]) > 1e-3) + 1
    parts, count = [Curves(z[:0, 0], z[:0, 0], np.zeros(0))], 0
    for a, b in pairwise([0, *corners, len(z)]):
        points, tangents = (np.append(part[a:b, :-1], part[b - 1, -1]) for part in (z, tangent))
        for arcs in _fitted(points, tangents, tolerance):
            parts.append(arcs)
            if (count := count + len(arcs)) > MAX_CORNERS:
                where = f"the spline from ({z[0, 0].real:.6g}, {z[0, 0].imag:.6g})"
                raise refusal(
                    (), f"{where} needs more than the limit of {MAX_CORNERS:,} arcs; smooth it, or ignore its layer"
                )
    return Curves.joined(parts)


def _fitted(z: Array, tangent: Array, tolerance: float) -> Iterator[Curves]:
    """Pairs of arcs along smooth samples, each pair as long as the tolerance allows."""
    first = 0
    while first < len(z) - 1:
        good, bad = first + 1, len(z)
        best, trial = Curves.path(z[[first, good]]), min(len(z) - 1, first + 512)
        while bad - good > 1:
            arcs = _biarc(z[first], tangent[first], z[trial], tangent[trial])
            with np.errstate(all="ignore"):
                fits = arcs[:, None].distance(z[first:trial]).min(axis=0).max() <= tolerance
            if fits:
                good, best = trial, arcs
            else:
                bad = trial
            trial = min((good + bad) // 2, 2 * good - first)
        yield best[best.start != best.end]
        first = good


def _biarc(start: complex, leaving: complex, end: complex, arriving: complex) -> Curves:
    """Two arcs with a common tangent that join two points in given directions; one, if one will do."""
    chord = end - start
    before, after = np.angle(chord * np.conj(leaving)), np.angle(arriving * np.conj(chord))
    if max(abs(before), abs(after)) > 1.6 or np.cos(before) + np.cos(after) <= 0:
        return Curves.path([start, np.nan])
    if abs(before - after) < 1e-5:
        turn = (before + after) / 2
        return Curves(np.array([start]), np.array([end]), np.array([turn if abs(turn) > 1e-5 else 0.0]))
    lean = (before + after) / 4
    joint = start + chord / 2 * (1 - 1j * np.tan(lean))
    return Curves(np.array([start, joint]), np.array([joint, end]), np.array([before - lean, after - lean]))
