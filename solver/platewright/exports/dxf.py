"""The model, and contour lines of its results, as a DXF drawing in the model's coordinates."""

from __future__ import annotations

import io
import re
from itertools import product
from typing import Any

import ezdxf
import numpy as np
from ezdxf.colors import rgb2int

from platewright.display.quantities import BEAM_FIELDS, FIELDS
from platewright.exports.contour_map import ContourMap
from platewright.exports.request import Request, Series
from platewright.exports.wall_faces import wall_outlines
from platewright.geometry import Array, Curves, pairs
from platewright.model import Beam, Circle, Model
from platewright.model.location import axis_of, curves_of
from platewright.model.units import SYSTEMS
from platewright.pictures.beams import BeamDiagrams
from platewright.pictures.items import GROUPS, items_of
from platewright.pictures.selection import Subject

_UNITS = {"m": 6, "mm": 4, "in": 1, "ft": 2}
_LAYERS = {  # by group or by kind of support: a name that the import understands, and a colour
    "plate": ("OUTLINE", 7),
    "openings": ("OPENINGS", 7),
    "regions": ("REGIONS", 8),
    "column": ("COLUMNS", 5),
    "point": ("COLUMNS", 5),
    "line": ("WALLS", 5),
    "wall faces": ("ANNO-WALL-FACES", 8),
    "beams": ("BEAMS", 30),
    "beam faces": ("ANNO-BEAM-FACES", 8),
    "hinges": ("HINGES", 6),
    "edge": ("ANNO-EDGE-SUPPORTS", 5),
    "foundation": ("ANNO-FOUNDATIONS", 4),
    "loads": ("ANNO-LOADS", 1),
    "probes": ("ANNO-PROBES", 3),
    "sections": ("ANNO-SECTIONS", 3),
}


def written(request: Request) -> bytes:
    model, document = request.model, ezdxf.new("R2010", units=_UNITS[SYSTEMS[request.model.units].length])
    outline = model.plate.shape.outline()
    low, high = outline.min(axis=0), outline.max(axis=0)
    pen = _Pen(document, (high - low).max() / 120)
    pen.draw(model, model.plate, *_LAYERS["plate"])
    for item in items_of(model, *GROUPS):
        part = getattr(model, item.group)[item.place[1]]
        pen.draw(model, part, *_LAYERS[part.kind if item.group == "supports" else item.group])
        if item.breadth:
            pen.faces(_chains(model, part), item.breadth, "beam faces" if item.group == "beams" else "wall faces")
        if item.lines and (part.name or item.group != "loads"):
            # A beam's middle is often on a column.
            at = axis_of(model, part)[:1].at(-0.6) if item.group == "beams" else item.lines[0]
            pen.text(item.name, pairs(at).mean(axis=0), "ANNO-NAMES")
    for k, (series, name) in enumerate(request.plots):
        layer = pen.contours(series, name, low - [0, 4 * pen.height])
        if k:  # they would lie on top of each other
            document.layers.get(layer).off()
    drawn = request.subjects if model.beams and not request.model_alone else []
    for k, (subject, name) in enumerate(product(drawn, BEAM_FIELDS)):
        if (own := pen.beam_diagrams(model, subject, name, low - [0, 7 * pen.height])) and k:
            document.layers.get(own).off()
    document.header["$PDMODE"], document.header["$PDSIZE"] = 34, pen.height
    document.set_modelspace_vport(1.3 * (high - low).max(), tuple((low + high) / 2))
    text = io.StringIO()
    document.write(text)
    return document.encode(text.getvalue())


def _chains(model: Model, part: Any) -> list[Curves]:
    """A beam's runs as its distances do."""
    return [axis_of(model, part)] if isinstance(part, Beam) else curves_of(model, part)


class _Pen:
    def __init__(self, document: Any, height: float) -> None:
        self.layers, self.space, self.height = document.layers, document.modelspace(), height

    def _on(self, layer: str, colour: int = 7) -> dict[str, Any]:
        if layer not in self.layers:
            self.layers.add(layer, color=colour)
        return {"layer": layer}

    def text(self, words: str, at: Any, layer: str, share: float = 1.0) -> None:
        """CAD programs read "%%" and "^" as the start of a code, unless they are written out."""
        plain = re.sub("%(?=%)|(?<=%)%", "%%%", " ".join(words.split()).replace("^", "^ "))
        self.space.add_text(plain, height=share * self.height, dxfattribs=self._on(layer) | {"insert": tuple(at)})

    def draw(self, model: Model, part: Any, layer: str, colour: int) -> None:
        shape = getattr(part, "shape", None)
        if getattr(part, "at", None):
            self.space.add_point(part.at, self._on(layer, colour))
        elif isinstance(shape, Circle):
            self.space.add_circle(shape.center, shape.radius, self._on(layer, colour))
        else:
            for chain in _chains(model, part):
                self._polyline(chain, bool(shape), layer, colour)

    def faces(self, axes: list[Curves], thickness: float, kind: str) -> None:
        for outline in wall_outlines(axes, thickness):
            self._polyline(outline, True, *_LAYERS[kind])

    def _polyline(self, chain: Curves, closed: bool, layer: str, colour: int) -> None:
        points = np.c_[pairs(np.append(chain.start, chain.end[-1])), np.append(np.tan(chain.turn / 2), 0)]
        points = points[:-1] if closed else points
        self.space.add_lwpolyline(points.tolist(), "xyb", close=closed, dxfattribs=self._on(layer, colour))

    def _new_layer(self, kind: str, result: str, field: str) -> str:
        stem = re.sub(r"[^\w .+-]", "_", result)[:100]
        layer = f"ANNO-{kind} {stem} {field}"
        while layer in self.layers:
            layer += "_"
        return layer

    def beam_diagrams(self, model: Model, subject: Subject, name: str, caption_at: Any) -> str | None:
        """On a layer of their own, which is returned, unless they are all zero."""
        diagrams, millimetre = BeamDiagrams.of(model, subject, name), self.height / 2

        def on_paper(z: Array) -> Array:
            return z / millimetre

        if not diagrams.labels:
            return None
        layer = self._new_layer("DIAGRAMS", subject.name, name)
        self.text(f"{subject.name}: {diagrams.title}", caption_at, layer, 1.5)
        for line in (line for mark in diagrams.marks(on_paper) if mark.ink == "text" for line in mark.lines):
            self.space.add_lwpolyline(pairs(line * millimetre).tolist(), "xy", dxfattribs=self._on(layer))
        for label, tip, _ in diagrams.ordinates(on_paper):
            self.text(label.text.replace("−", "-"), pairs(np.array(tip * millimetre)), layer, 0.8)
        return layer

    def contours(self, series: Series, name: str, caption_at: Any) -> str:
        """On a layer of their own, which is returned. A line's elevation is its value."""
        contours, layer = ContourMap.of(series, name), self._new_layer("CONTOURS", series.name, name)
        caption = f"{series.name}: {FIELDS[name].description}, {name} [{contours.unit.label}]"
        self.text(caption, caption_at, layer, 1.5)
        levels, colours = contours.bands.levels, (200 * contours.bands.colours[:, :3]).astype(int).tolist()
        for level, colour in zip(levels, [*colours, colours[-1]], strict=True) if levels[-1] > levels[0] else ():
            for line in contours.lines(level):
                style = {"layer": layer, "elevation": float(f"{level:.10g}"), "true_color": rgb2int(colour)}
                self.space.add_lwpolyline(line.tolist(), "xy", dxfattribs=style)
                if np.ptp(line, axis=0).max() > 6 * self.height:
                    self.text(f"{level + 0:g}", line[len(line) // 2], layer, 0.8)
        for label in contours.peaks:
            self.space.add_point((label.at.real, label.at.imag), self._on(layer))
            self.text(label.text.replace("−", "-"), (label.at.real, label.at.imag), layer, 1.2)
        for point in () if contours.peaks else contours.singular:
            self.text("unbounded", point, layer, 0.8)
        return layer
