"""Telling the user what was dropped or guessed, and where."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from platewright.drawings.parts import Part, place
from platewright.drawings.tracing import Loop, Tracing
from platewright.drawings.units import LARGEST_FLOOR, SMALLEST_FLOOR
from platewright.model import Notice
from platewright.model.units import System

SLIT = "150 mm"


@dataclass
class Notes:
    notices: list[Notice]
    system: System
    size: float  # the plate's
    origin: complex = 0  # the model's, in the drawing

    def add(self, code: str, message: str, at: complex | None = None) -> None:
        z = None if at is None else at - self.origin
        self.notices.append(Notice(code, message, None if z is None else (z.real, z.imag)))

    def count(self, code: str, places: Sequence[complex], noun: str, what: str, cure: str = "") -> None:
        """One note for all places, which names the first; none if there are none."""
        if places:
            z, many = complex(places[0]) - self.origin, len(places) > 1
            message = f"{len(places)} {noun}{'s' * many} {what}, {'one ' * many}near {place(z, self.size)}. {cure}"
            self.notices.append(Notice(code, message.strip(), (z.real, z.imag)))

    def units(self, unit: str | None, converted: bool, chosen: bool, metric: bool, has_walls: bool) -> None:
        across, cure = f"the plate is {self.size:.6g} {self.system.length} across", "give the units (--units)"
        if not unit:
            self.add("units-missing", f"The drawing has no units. They were taken so that {across}; if not, {cure}.")
        elif converted:
            self.add("units-converted", f"The drawing's unit ({unit}) was converted: {across}.")
        if not unit or chosen:
            return
        if not (SMALLEST_FLOOR if has_walls else 0.02) < self.size / self.system.amount("1 m") < LARGEST_FLOOR:
            self.add("implausible-value", f"By the drawing's units ({unit}) {across}; if that is wrong, {cure}.")
        elif metric and unit in ("in", "ft"):
            doubt = f"The drawing's unit is {unit}, but its other settings are metric"
            self.add("implausible-value", f"{doubt}. By that unit {across}; if that is wrong, {cure}.")

    def tracing(self, tracing: Tracing, where: str = "") -> None:
        if gaps := sorted(tracing.gaps, key=lambda gap: -gap[0]):
            what = f"of up to {float(f'{gaps[0][0]:.2g}'):g} {self.system.length}{where} had to be closed"
            self.count("gaps-closed", [at for _, at in gaps], "gap", what)
        if tracing.doubled:
            self.add("lines-doubled", f"Lines drawn twice{where} were taken once.")
        strays = tracing.strays[np.argsort(-tracing.strays.length)].at(0.0).tolist()
        self.count("stray-lines", strays, "piece", f"of line{where} bounded nothing", "Left out.")
        self.count("lines-trimmed", tracing.crossed, "outline", f"came from lines{where} cut where they cross")
        self.count("too-small", tracing.specks, "curve", f"measured under 1/10,000 of the plate{where}", "Left out.")

    def overlaps(self, openings: list[Loop], tolerance: float) -> None:
        cores = shapely.buffer(np.array([loop.polygon for loop in openings], dtype=object), -tolerance, quad_segs=1)
        one, other = shapely.STRtree(cores).query(cores, "intersects")
        places = [openings[k].at for k in np.unique(one[one > other])]
        self.count("openings-overlap", places, "opening", "overlapped another", "Check that each is meant as one.")

    def slits(self, openings: list[Loop]) -> None:
        """Glass, door leaves and finishes on an outline layer would cut a floor, and hardly show."""
        widest = self.system.amount(SLIT)
        narrow = [
            loop for loop in openings if 2 * loop.area < widest * loop.curves.length.sum() and loop.size > 10 * widest
        ]
        cure = "Such a slit cuts the slab. If it is a wall or a pane, give its layer another role."
        self.count("openings-narrow", [loop.at for loop in narrow], "opening", f"had a width under {SLIT}", cure)

    def part(self, part: Part) -> None:
        if part.seam is not None:
            z = part.seam - self.origin
            message = (
                f"Panels that abut were made one slab, continuous across seams such as that at {place(z, self.size)}."
            )
            self.notices.append(
                Notice("panels-joined", f"{message} If that is a joint, import each alone.", (z.real, z.imag))
            )
        frame = "Left out. If the outermost curve is the sheet's frame, ignore its layer or delete it."
        notch = 'Left out; a notch needs the role "opening".'
        for code, loops, noun, what, cure in (
            ("sheet-frame", part.frame, "closed curve", "seemed to be the sheet's frame", "Left out."),
            ("several-parts", part.others, "separate part", "lay beside the largest", "Only the largest was taken."),
            ("curves-cross", part.crossing, "closed curve", "crossed the outline", notch),
            ("curves-in-opening", part.islands, "closed curve", "lay inside an opening", frame),
            ("lines-doubled", part.copies, "closed curve", "ran just inside the outline", "Left out, as a copy of it."),
        ):
            self.count(code, [loop.curves.start[0] for loop in loops], noun, what, cure)
