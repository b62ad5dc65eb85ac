"""The hybrid-Trefftz quadrilateral of Piltner (1990), whose inside is an exact field of three-dimensional elasticity.

Each corner has w, its two slopes and h²∇ΔW, and each side the outward slope at its middle. These move the four side
faces as a frame Ũ. With the displacements U and tractions T of the trial fields on those faces,

    H = ∮∫ TᵀU        L = ∮∫ TᵀŨ        K = LᵀH⁻¹L

A particular solution adds the load LᵀH⁻¹r - r̃, with r = ∮∫ Tᵀuₚ and r̃ = ∮∫ ŨᵀTₚ.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import ClassVar

import numpy as np

from platewright.elements.element import Element, Hold, Spread, Unknowns, held_by, orthotropic, reasons
from platewright.elements.properties import PlateProperties
from platewright.elements.trefftz import TRIALS, Layer
from platewright.geometry import Array, cross, dot, pairs
from platewright.mesh import Mesh
from platewright.mesh.quadrature import over_elements
from platewright.model import Model
from platewright.model.errors import Place
from platewright.model.requests import Theory
from platewright.model.supports import Fix
from platewright.polynomials import ALONG, bilinear, gauss, gauss_square

_DEPTHS, _DEPTH_WEIGHTS = (half[2:] for half in gauss(4))  # every integrand is even in z
_EACH = np.eye(24)
_W, _MIDDLE = _EACH[0:20:5], _EACH[20:]
_SLOPE, _WARP = _EACH[1:20:5] + 1j * _EACH[2:20:5], _EACH[3:20:5] + 1j * _EACH[4:20:5]
_PARTICULAR = np.array([[1, 1, 0], [0, 0, 1]])  # of each `Spread.pressure`


def _frame(chords: Array, sides: Array, s: Array) -> tuple[Array, Array, Array]:
    """w, its gradient and h²∇ΔW on sides with those chords (..., 1), for each unknown: (..., len(s), 24)."""
    x, chord = (1 + s[..., None]) / 2, chords[..., None]
    along, (i, k) = chord / np.abs(chord), (sides[..., None], (sides[..., None] + 1) % 4)
    rise, first, last = _W[k] - _W[i], dot(chord, _SLOPE[i]), dot(chord, _SLOPE[k])
    w = _W[i] + x**2 * (3 - 2 * x) * rise + x * (1 - x) * ((1 - x) * first - x * last)
    slope = (6 * x * (1 - x) * rise + (1 - x) * (1 - 3 * x) * first + x * (3 * x - 2) * last) / np.abs(chord)
    tilt = (1 - 2 * x) * cross((1 - x) * _SLOPE[i] - x * _SLOPE[k], along) + 4 * x * (1 - x) * _MIDDLE[i]
    return w, along * (slope - 1j * tilt), (1 - x) * _WARP[i] + x * _WARP[k]


class Piltner(Element):
    theories = ("thick",)
    has_edge_shear = False
    cells_across = 16
    unknowns = Unknowns(per_corner=5, side_signs=np.array([-1.0]))
    degree = 5
    as_published: ClassVar[bool] = False
    """The paper's tables come from a load whose signs on the last two sides are reversed. It does not converge."""

    def __init__(self, mesh: Mesh, properties: PlateProperties, zones: Array, theory: Theory, order: int) -> None:
        super().__init__(mesh, properties, zones, theory, order)
        z, moduli = mesh.sides.start, properties.bending[self.zones]
        a, b, c, d = z.T[..., None]
        origin = a + (c - a) * cross(b - a, d - b) / cross(c - a, d - b)
        size, h = np.abs(z - origin).mean(axis=1, keepdims=True), properties.thickness(self.zones, origin)
        self._layer = self.solid = Layer(origin, size, h, moduli[..., 0, 1] / moduli[..., 0, 0], 12 * moduli[..., 2, 2])
        self._chunks = [slice(start, start + 100) for start in range(0, len(mesh), 100)]
        chunks = map(self._condensed, self._chunks)
        self._trials, self._matrix, self._load = map(np.concatenate, zip(*chunks, strict=True))

        self._thermal_curvature = properties.thermal_curvature(self.zones, origin)[..., 0]
        outward = np.exp(1j * np.angle(-1j * mesh.sides.half_chord))
        bowl = np.abs(z - origin) ** 2 / 2 @ _W + dot(_SLOPE, (z - origin)[..., None]).sum(axis=1)
        self._heated = -self._thermal_curvature * (bowl + dot(outward, mesh.sides.at(0.0) - origin) @ _MIDDLE)

    def _condensed(self, chunk: slice) -> tuple[Array, Array, Array]:
        """H⁻¹(L, -r), K, and the loads of the two particular solutions."""
        layer, sides, (s, weights) = self._layer[chunk], self.mesh.sides[chunk, :, None], gauss(6)
        count, h, nu = len(layer.h), layer.h[..., None, None], layer.nu[..., None, None]
        field = layer.field(sides.at(s).reshape(count, -1), _DEPTHS)
        normal = (-1j * sides.half_chord * weights).reshape(count, 1, -1, 1, 1)  # as long as its share of the side
        traction = field[..., [3, 5, 6], :] * normal.real + field[..., [5, 4, 7], :] * normal.imag
        traction = (traction * (h[..., None] * _DEPTH_WEIGHTS[:, None, None, None])).reshape(count, -1, TRIALS + 2)

        w, slope, warp = (
            np.broadcast_to(part, (count, 4, 6, 24)).reshape(count, 1, -1, 24)
            for part in _frame(2 * sides.half_chord, np.arange(4), s)
        )
        z = _DEPTHS[:, None, None] * h / 2
        sideways = -z * (slope + (1 - 2 / 3 * (2 - nu) * (z / h) ** 2) / (4 - 4 * nu) * warp)
        frame = np.stack(np.broadcast_arrays(sideways.real, sideways.imag, w), axis=3).reshape(count, -1, 24)
        inner = traction[..., :TRIALS].swapaxes(1, 2) @ field[..., :3, :].reshape(count, -1, TRIALS + 2)
        outer = traction.swapaxes(1, 2) @ frame
        flexibility, coupling = inner[..., :TRIALS], outer[:, :TRIALS]
        right = np.concatenate([coupling, -inner[..., TRIALS:]], axis=2)
        trials = np.linalg.solve((flexibility + flexibility.swapaxes(1, 2)) / 2, right)
        work = coupling.swapaxes(1, 2) @ trials
        matrix = (work[..., :24] + work[..., :24].swapaxes(1, 2)) / 2
        return trials, matrix, -work[..., 24:] - outer[:, TRIALS:].swapaxes(1, 2)

    @classmethod
    def cannot(cls, model: Model) -> Iterator[tuple[Place, str]]:
        return ((place, "an orthotropic material") for place in orthotropic(model))

    def stiffness(self, chunk: slice | Array) -> Array:
        return self._matrix[chunk].copy()

    def forces(self, u: Array) -> Array:
        forces = self._matrix @ (u - _W.sum(axis=0)[:, None] * u[:, :1])
        forces[:, 0] = -forces[:, 5:20:5].sum(axis=1)
        return forces

    def thermal_load(self) -> Array:
        return self.forces(self._heated[..., None])[..., 0]

    def spread_load(self) -> Array:
        plain = []
        for chunk in self._chunks:
            rule = over_elements(self.mesh, np.arange(len(self.mesh))[chunk], 3)
            plain.append((rule.weights[..., None] * self.deflection(rule.elements, rule.points)).sum(axis=1))
        signs = np.where(self.as_published & (np.arange(24) >= 22), -1, 1)[:, None]
        return signs * self._load @ _PARTICULAR - np.concatenate(plain)[..., None]

    def deflection(self, elements: Array, points: Array) -> Array:
        """The frame's, blended across the element, so that it is continuous."""
        shapes = -bilinear(points) @ _W
        for side in range(4):
            turned, chord = points / ALONG[side], 2 * self.mesh.sides.half_chord[elements, side, None]
            x, ends = (1 + turned.real[..., None]) / 2, [side, (side + 1) % 4]
            (start, end), (first, last) = _W[ends], dot(chord[..., None], _SLOPE[ends, None, None])
            w = start + x**2 * (3 - 2 * x) * (end - start) + x * (1 - x) * ((1 - x) * first - x * last)
            shapes = shapes + (1 - turned.imag[..., None]) / 2 * w
        return shapes

    def _mean_rotation(self, elements: Array, slope: Array, warp: Array) -> Array:
        nu = self._layer.nu[elements, :, None]
        return slope + (8 + nu) / (40 - 40 * nu) * warp

    def rotation(self, elements: Array, points: Array) -> Array:
        return self._mean_rotation(elements, bilinear(points) @ _SLOPE, bilinear(points) @ _WARP)

    def tilt(self, elements: Array, sides: Array, s: Array) -> Array:
        chords = 2 * self.mesh.sides.half_chord[elements, sides, None]
        return cross(self._mean_rotation(elements, *_frame(chords, sides, s)[1:]), (chords / np.abs(chords))[..., None])

    def holds(self, elements: Array, sides: Array, fix: Fix) -> list[Hold]:
        w = (sides[:, None] + [0, 1]) % 4 * 5
        along = self.end_tangents(elements, sides).ravel()
        twist, tilt = (
            [Hold(np.repeat(elements, 2), w.reshape(-1, 1) + pair, pairs(direction)) for pair in ([1, 2], [3, 4])]
            for direction in (along, 1j * along)
        )
        return held_by(fix, [Hold.each(elements, w)], twist, [*tilt, Hold.each(elements, 20 + sides[:, None])])

    def fields(self, u: Array, temperature: Array) -> Array:
        return self.read(u, Spread(np.zeros((len(u), 3, u.shape[2])), temperature))[0]

    def read(self, u: Array, spread: Spread) -> tuple[Array, Array]:
        every, points = np.arange(len(u)), gauss_square(self.degree + 1)[0][None]
        strained, loads = u - self._heated[..., None] * spread.temperature, _PARTICULAR @ spread.pressure
        relative = strained - _W.sum(axis=0)[:, None] * strained[:, :1]
        mix = np.concatenate([self._trials @ np.concatenate([relative, loads], axis=1), loads], axis=1)
        fields, rigid = np.empty((len(u), points.size, 6, u.shape[2])), np.empty((len(u), 3, u.shape[2]))
        for chunk in self._chunks:
            layer, corners = self._layer[chunk], self.mesh.sides.start[chunk]
            z = self.mesh.position(every[chunk], points)
            stresses = layer.field(z, _DEPTHS)[..., 3:8, :] @ mix[chunk, None, None]
            levers = np.where(np.arange(5) < 3, (_DEPTHS * layer.h / 2)[..., None], 1)
            weights = levers * (layer.h * _DEPTH_WEIGHTS)[..., None]
            fields[chunk, :, 1:] = np.einsum("ezk,ezpkc->epkc", weights, stresses)
            fields[chunk, :, 0] = self.deflection(every[chunk], points) @ u[chunk]
            missing = _W @ strained[chunk] - layer.field(corners, np.zeros(1))[:, 0, :, 2] @ mix[chunk]
            rigid[chunk] = np.linalg.pinv(np.dstack([np.ones(corners.shape), pairs(corners - layer.origin)])) @ missing
        squeeze = (spread.pressure[:, :1] - spread.pressure[:, 1:2]) / 2
        thermal = self._thermal_curvature[..., None] * spread.temperature
        return fields, np.concatenate([mix, squeeze, thermal, rigid], axis=1)

    def caution(self, model: Model, held: Array) -> str | None:
        mesh, sides, h = self.mesh, self.mesh.true_sides, self._layer.h
        edge, (one, other) = held[mesh.outer], mesh.twins.T // 4
        pull = np.zeros(len(mesh.nodes), dtype=complex)  # 2 cos(angle / 2) between two supported edges
        simple = mesh.outer & held[..., 0] & ~held[..., 2]
        ends = mesh.side_nodes(*np.nonzero(simple))
        np.add.at(pull, ends, np.exp(1j * np.angle(np.c_[sides[simple].tangent(-1.0), -sides[simple].tangent(1.0)])))
        found = {
            "its shear at a clamped edge is far too small, and no finer mesh cures that": edge.all(axis=1),
            "its shear beside a wall is far too small, since it cannot jump": held[~mesh.outer, 0],
            "along a free or soft edge its error falls only as the size of the cells": (
                mesh.outer & ~held[..., 1:].any(axis=2) & (sides.length > h)
            ),
            "it converges slowly at an obtuse corner between simple supports": (
                (np.bincount(ends.ravel(), minlength=len(pull)) == 2) & (np.abs(np.abs(pull) - 0.7) < 0.65)
            ),
            "its neighbours do not fit at a step in the plate": self.properties.steps(
                self.zones[one, 0], self.zones[other, 0], sides.at(0.0).flat[mesh.twins[:, 0]]
            ),
            "it loses its digits in a cell over 30 times as long as it is wide": (
                sides.length.max(axis=1) ** 2 > 30 * mesh.areas
            ),
        }
        return reasons(found)
