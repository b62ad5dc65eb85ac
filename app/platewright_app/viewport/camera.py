"""A parallel projection between the model and the pixels of the view. VTK and the painter both follow it."""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from platewright.display.colours import round_step

PLAN = math.pi / 2
_FLATTEST = 0.08


@dataclass(frozen=True)
class Camera:
    """Points in plan and on the screen are complex numbers; on the screen y runs down."""

    target: complex = 0j
    zoom: float = 30.0  # pixels to a unit of length
    size: complex = 800 + 600j
    azimuth: float = 0.0
    elevation: float = PLAN

    @property
    def in_plan(self) -> bool:
        return self.elevation == PLAN

    @property
    def turn(self) -> complex:
        return cmath.rect(1, self.azimuth)

    def screen(self, z: Any, height: Any = 0.0) -> Any:
        flat = (z - self.target) / self.turn
        up = flat.imag * math.sin(self.elevation) + height * math.cos(self.elevation)
        return self.size / 2 + self.zoom * (flat.real - 1j * up)

    def world(self, pixel: complex, height: float = 0.0) -> complex:
        """Where the ray through a pixel cuts a level plane."""
        flat = (pixel - self.size / 2) / self.zoom
        depth = (-flat.imag - height * math.cos(self.elevation)) / math.sin(self.elevation)
        return self.target + complex(flat.real, depth) * self.turn

    def panned(self, shift: complex) -> Camera:
        return replace(self, target=self.world(self.size / 2 - shift))

    def zoomed(self, factor: float, pixel: complex) -> Camera:
        """The point at the pixel stays there."""
        closer = replace(self, zoom=min(max(self.zoom * factor, 1e-5), 1e7))
        return replace(closer, target=closer.target + self.world(pixel) - closer.world(pixel))

    def orbited(self, shift: complex) -> Camera:
        """It may go under the plate, where the beams are, but it skips the view along the plate's plane."""
        elevation = min(max(self.elevation + shift.imag / 200, 0.05 - PLAN), PLAN - 0.05)
        if abs(elevation) < _FLATTEST:
            elevation = math.copysign(_FLATTEST, shift.imag)
        return replace(self, azimuth=self.azimuth - shift.real / 200, elevation=elevation)

    def fitted(self, low: complex, high: complex, before: complex, after: complex) -> Camera:
        """A box fills the view, but for margins in pixels: left and top `before`, right and bottom `after`."""
        corners = np.array([low, high, complex(low.real, high.imag), complex(high.real, low.imag)])
        seen, room = replace(self, zoom=1.0).screen(corners), self.size - before - after
        spans = np.maximum([np.ptp(seen.real), np.ptp(seen.imag)], 1e-9)
        zoom = min(max(room.real, 50) / spans[0], max(room.imag, 50) / spans[1], 1e7)
        return replace(self, target=(low + high) / 2, zoom=float(zoom)).panned((before - after) / 2)

    def step(self, pixels: float) -> float:
        """The smallest round length that is at least so many pixels long."""
        return round_up(pixels / self.zoom)


def round_up(size: float) -> float:
    """To 1, 2 or 5 times a power of ten."""
    return round_step(size * (1 - 1e-9), (1, 2, 5, 10))
