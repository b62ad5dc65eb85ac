"""From a drawing to a model, with a note of all that was dropped or guessed on the way."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from platewright.drawings.choices import Choices
from platewright.drawings.reading import Drawing, read_drawing
from platewright.model import Model, ModelError, Notice
from platewright.model.errors import refusal


@dataclass(frozen=True)
class Imported:
    """A point p of the drawing is at `scale` p - `origin` in the model. `levels` are the heights that have slabs."""

    model: Model
    warnings: tuple[Notice, ...]
    scale: float
    origin: tuple[float, float] = (0.0, 0.0)
    levels: tuple[float, ...] = ()


def import_drawing(
    drawing: Drawing | str | os.PathLike[str],
    *,
    units: str | None = None,
    layers: Mapping[str, str | Sequence[str]] | None = None,
    thickness: float | str | None = None,
    arcs: bool = False,
    gap: float | None = None,
    storey: float | str | None = None,
    partition_load: float | str | None = None,
    level: float | None = None,
    model_units: str | None = None,
    near_origin: bool = False,
    beam_width: float | str | None = None,
    beam_depth: float | str | None = None,
) -> Imported:
    """Make a model of a DXF file.

    `units` overrides the drawing's unit of length, and `layers` gives each layer a role, or two as in "outline+wall".
    With `arcs`, straight pieces that lie on a circle become arcs. `gap` is the widest gap to close and `level` the
    height of the slab to take, both in the drawing's units. `storey` is the height of the walls and columns, 3 m by
    default, or "rigid". `partition_load` is per length. `model_units` are those to convert to, such as "kN-m", and
    `near_origin` puts the origin at the plate's lower left. `beam_width` and `beam_depth` are for the beams whose
    faces and labels give none.
    """
    drawing = drawing if isinstance(drawing, Drawing) else read_drawing(drawing)
    try:
        choices = Choices(
            units,
            layers or {},
            thickness,
            arcs,
            gap,
            storey,
            partition_load,
            level,
            model_units,
            near_origin,
            beam_width,
            beam_depth,
        )
        if not drawing.layers:
            reasons = "".join(f" {notice.message}" for notice in drawing.warnings)
            cure = "draw the plate in the model space with lines and arcs, or explode its region"
            raise refusal((), f"it has no lines; {cure}.{reasons}")
        from platewright.drawings.building import built  # late, so that a wrong file is refused at once
        from platewright.drawings.floor import Floor

        floor = Floor(drawing, choices)
        model, origin = built(floor), floor.notes.origin
        return Imported(model, tuple(floor.notes.notices), floor.scale, (origin.real, origin.imag), floor.heights)
    except ModelError as error:
        raise ModelError(error.problems, drawing.file) from None
