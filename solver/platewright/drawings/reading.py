"""A DXF file as layers of strokes, with its blocks taken apart."""

from __future__ import annotations

import os
import re
from collections import Counter, defaultdict
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from platewright.drawings.files import MAX_POINTS, SMALLER, damaged, open_document
from platewright.drawings.labels import Label, labels_of
from platewright.drawings.roles import names_slab, names_timber_floor, suggested_role
from platewright.drawings.strokes import Figure, Placing, Stroke, sketch
from platewright.drawings.units import system_for, unit_of_code
from platewright.geometry import Array, Curves, pairs, points_near
from platewright.model.errors import ModelError, Notice, refusal
from platewright.model.units import SYSTEMS

MAX_DEPTH = 32
MAX_JOISTS = 5000
"""A layer with more lines is not proposed for beams."""
_AXIS = re.compile("cent(er|re)|mitte", re.IGNORECASE)  # in the name of a line type


@dataclass
class Layer:
    figures: list[Figure] = field(default_factory=list)
    points: list[complex] = field(default_factory=list)
    hidden: bool = False
    uprights: list[Figure] = field(default_factory=list)  # the vertical lines of a model in three dimensions
    labels: list[Label] = field(default_factory=list)

    @property
    def strokes(self) -> list[Stroke]:
        return [it.stroke for it in self.figures if it.kind == "line"]

    @property
    def fills(self) -> list[Stroke]:
        """Centre lines, and the boundaries of hatches and solids."""
        return [it.stroke for it in self.figures if it.kind != "line"]

    def lines(self) -> list[Array]:
        """Each stroke as an (n, 2) array of points along it, for drawing."""
        return [pairs(sketch(stroke)) for stroke in (*self.strokes, *self.fills)]


@dataclass(frozen=True)
class Drawing:
    """What a DXF file shows in plan. `units` is its unit of length, if it names one."""

    file: str
    units: str | None
    layers: dict[str, Layer]
    warnings: tuple[Notice, ...]
    metric: bool = False  # its hatches and line types are, whatever its unit
    labels: tuple[Label, ...] = ()  # that may give the size of a beam

    def suggested_roles(self) -> dict[str, str]:
        """What each layer seems to hold, by its name. If none seems to be the outline, the walls give it."""
        roles = {name: "ignore" if layer.hidden else suggested_role(name) for name, layer in self.layers.items()}
        doors = [name for name, role in roles.items() if role == "opening" and _has_doors(self.layers[name])]
        beams, is_timber = [name for name, role in roles.items() if role == "beam"], any(map(names_timber_floor, roles))
        joists = [name for name in beams if is_timber or _has_joists(self.layers[name], self.units)]
        said: dict[str, str] = {name: "ignore" if name in doors + joists else role for name, role in roles.items()}
        if "outline" not in said.values():
            said |= {name: "outline" for name, role in roles.items() if role in ("beam", "hinge") and names_slab(name)}
        if "outline" in said.values():
            return said
        if "wall" in said.values():
            return {name: "outline+wall" if role == "wall" else role for name, role in said.items()}
        return {name: "ignore" if layer.hidden else "outline" for name, layer in self.layers.items()}


def _has_doors(layer: Layer) -> bool:
    """Whether it shows the swings of doors: quarter circles, each with a leaf from its centre."""
    lines = Curves.joined([Curves.path([]), *(it for it in layer.strokes if isinstance(it, Curves))])
    swings = lines[np.abs(np.abs(lines.turn) - np.pi / 4) < 0.05]
    hinges = swings.start + swings.half_chord * (1 + 1j / np.tan(swings.turn))
    leaves = lines[lines.turn == 0]
    leaf, swing = points_near(leaves, hinges, leaves.length / 10)
    fitting = np.abs(leaves.length[leaf] / np.abs(swings.start - hinges)[swing] - 1) < 0.1
    return len(np.unique(swing[fitting])) > len(swings) / 2


def _has_joists(layer: Layer, unit: str | None) -> bool:
    """Whether much of it, at its commonest height, is rows of close lines."""
    from platewright.drawings.joists import JOISTS, spacings

    usual = Counter(round(it.low, 3) for it in layer.figures).most_common(1)
    strokes = [it.stroke for it in layer.figures if round(it.low, 3) == usual[0][0]]
    lines = Curves.joined([Curves.path([]), *(it for it in strokes if isinstance(it, Curves))])
    if not unit or len(lines) > MAX_JOISTS:
        return len(lines) > MAX_JOISTS
    system, scale = system_for(unit)
    metres = scale / SYSTEMS[system].amount("1 m")
    lines = Curves(metres * lines.start, metres * lines.end, lines.turn)
    return bool(lines.length[spacings(lines) < JOISTS].sum() > lines.length.sum() / 3)


def read_drawing(path: str | os.PathLike[str]) -> Drawing:
    """Read a DXF file, text or binary: its model space, or if that is empty the first sheet that is not."""
    try:
        document, notices = open_document(Path(path))
        try:
            reader = _Reader(document)
            spaces = [document.layout(name) for name in document.layout_names_in_taborder()]  # the model's is first
            space = next((it for it in spaces if any(entity.dxftype() != "VIEWPORT" for entity in it)), spaces[0])
            if not space.is_modelspace:
                message = f'The model space is empty, so the sheet "{_text(space.name)}" was read. Check its scale.'
                notices.append(Notice("paper-space", message))
            reader.count(space, ())
            layers = reader.layers(space)
            units = unit_of_code(document.header.get("$INSUNITS", 0))
            metric = document.header.get("$MEASUREMENT", 0) == 1
        except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError) as error:
            raise damaged(error) from None
    except ModelError as error:
        raise ModelError(error.problems, str(path)) from None
    shown = [name for name in layers if name.casefold() not in reader.hidden]
    labels = tuple(label for name in shown for label in layers[name].labels)
    layers = {name: layer for name, layer in layers.items() if layer.figures or layer.points}
    for name, layer in layers.items():
        layer.hidden = name.casefold() in reader.hidden
    return Drawing(str(path), units, dict(sorted(layers.items())), (*notices, *reader.notices()), metric, labels)


class _Reader:
    """Each block is counted, and then read, only once, however often it is inserted."""

    def __init__(self, document: Any) -> None:
        self.blocks = document.blocks
        self.spelling = {_text(layer.dxf.name).casefold(): _text(layer.dxf.name) for layer in document.layers}
        self.hidden = {_text(it.dxf.name).casefold() for it in document.layers if it.is_off() or it.is_frozen()}
        self.frozen = {_text(it.dxf.name).casefold() for it in document.layers if it.is_frozen()} - {"0"}
        self.linetypes = {_text(it.dxf.name).casefold(): it.dxf.linetype for it in document.layers}
        self.counts: dict[str, tuple[int, int]] = {}
        self.contents: dict[str, dict[str, Layer]] = {}
        self.skipped: Counter[str] = Counter()
        self.broken: Counter[str] = Counter()
        self.missing: set[str] = set()
        self.tilted = self.clipped = 0

    def count(self, entities: Any, within: tuple[str, ...]) -> tuple[int, int]:
        """The points that entities come to, and how deep their blocks go. Refuses what is past the limits."""
        points = depth = 0
        for entity in entities:
            if entity.dxftype() != "INSERT":
                points += _points(entity)
            elif (block := self.blocks.get(entity.dxf.name or "")) is not None:
                if block.name in within:
                    raise damaged(f'the block "{_text(block.name)[:50]}" contains itself')
                if block.name not in self.counts and len(within) < MAX_DEPTH:
                    self.counts[block.name] = self.count(block, (*within, block.name))
                inside, below = self.counts.get(block.name, (0, MAX_DEPTH))
                points, depth = points + max(1, inside) * max(1, entity.mcount), max(depth, below + 1)
            if depth > MAX_DEPTH:
                raise refusal((), f"its blocks are nested more than the limit of {MAX_DEPTH} deep; explode them")
            if points > MAX_POINTS:
                raise refusal((), f"with its blocks it has more than the limit of {MAX_POINTS:,} points; {SMALLER}")
        return points, depth

    def layers(self, entities: Any) -> dict[str, Layer]:
        from platewright.drawings.entities import FILLS, LINES, figures_of, flat, upright_of

        layers: dict[str, Layer] = defaultdict(Layer)
        for entity in entities:
            kind = entity.dxftype()
            if kind == "POLYLINE" and not (entity.is_2d_polyline or entity.is_3d_polyline):
                kind = "MESH"
            if kind in ("TEXT", "MTEXT", "INSERT"):
                self._read_labels(entity.attribs if kind == "INSERT" else [entity], layers)
            if kind not in LINES | FILLS | {"INSERT", "POINT"} or entity.dxf.invisible:
                self.skipped[kind] += 1
                continue
            name = _text(entity.dxf.layer)
            name = self.spelling.setdefault(name.casefold(), name)
            if kind != "LINE" and entity.dxf.hasattr("extrusion"):
                self.tilted += abs(flat(entity.dxf.extrusion)) > 1e-3 * entity.dxf.extrusion.magnitude
            try:
                if kind == "INSERT":
                    self._insert(entity, name, layers)
                elif kind == "POINT":
                    layers[name].points.append(flat(entity.dxf.location))
                elif kind == "LINE" and (upright := upright_of(entity)):
                    layers[name].uprights.append(upright)
                elif figures := figures_of(entity, self._is_axis(entity.dxf.linetype, name)):
                    layers[name].figures += figures
            except Exception:  # ezdxf checks an entity only when it is used, and fails in many ways
                self.broken[kind] += 1
        return dict(layers)

    def _read_labels(self, texts: list[Any], layers: dict[str, Layer]) -> None:
        for text in texts:
            with suppress(Exception):  # a damaged text is left out, as any other is
                if not text.dxf.invisible and (labels := labels_of(text)):
                    name = _text(text.dxf.layer)
                    layers[self.spelling.get(name.casefold(), name)].labels += labels

    def _is_axis(self, linetype: str, layer: str) -> bool:
        if linetype.upper() == "BYLAYER":
            linetype = self.linetypes.get(layer.casefold(), "")
        return bool(_AXIS.search(linetype))

    def _insert(self, insert: Any, own_layer: str, layers: dict[str, Layer]) -> None:
        block = self.blocks.get(insert.dxf.name or "")
        if block is None or (block.block.is_xref and not len(block)):
            self.missing.add(_text(insert.dxf.name or ""))
            return
        if block.name not in self.contents:
            self.contents[block.name] = self.layers(block)
        self.clipped += insert.has_extension_dict and "ACAD_FILTER" in insert.get_extension_dict()
        dxf, matrix = insert.dxf, insert.matrix44()
        x, y, origin = (complex(*matrix.get_row(k)[:2]) for k in (0, 1, 3))
        stretch, lift = matrix.get_row(2)[2], matrix.get_row(3)[2]
        columns = np.arange(max(1, dxf.column_count) if dxf.column_spacing else 1) * dxf.column_spacing * x / dxf.xscale
        rows = np.arange(max(1, dxf.row_count) if dxf.row_spacing else 1) * dxf.row_spacing * y / dxf.yscale
        if not max(abs(x), abs(y), abs(origin), abs(columns[-1] + rows[-1])) < 1e15 or not np.isfinite(
            x + y + origin + stretch + lift
        ):
            raise ValueError("the block's place is not a number")
        for shift in (columns + rows[:, None]).ravel():
            placing = Placing.of_axes(x, y, origin + shift)
            for name, content in self.contents[block.name].items():
                # Layer 0 in a block stands for the layer that the block is inserted on. Freezing that hides it all.
                layer = layers[own_layer if name == "0" or own_layer.casefold() in self.frozen else name]
                layer.figures += (placing.figure(it, stretch, lift) for it in content.figures)
                layer.uprights += (placing.figure(it, stretch, lift) for it in content.uprights)
                layer.labels += (it.placed(placing, stretch, lift) for it in content.labels)
                layer.points += placing.point(np.array(content.points)).tolist()

    def notices(self) -> list[Notice]:
        def tally(counts: Counter[str]) -> str:
            return ", ".join(f"{count} {kind}" for kind, count in counts.most_common())

        missing = ", ".join(f'"{name}"' for name in sorted(self.missing))
        told = [
            (self.skipped, "entities-skipped", f"What is not a line in plan was left out: {tally(self.skipped)}."),
            (self.broken, "entities-damaged", f"Left out, being damaged: {tally(self.broken)}."),
            (missing, "blocks-missing", f"Blocks or references that the file lacks were left out: {missing}."),
            (self.clipped, "blocks-clipped", "Clipped blocks were taken whole, with what the clip hides."),
            (self.tilted, "entities-tilted", "Some curves do not lie flat, and were taken as seen from above."),
        ]
        return [Notice(code, message) for any_found, code, message in told if any_found]


def _points(entity: Any) -> int:
    match entity.dxftype():
        case "LWPOLYLINE" | "POLYLINE" | "MLINE":
            return max(1, len(entity))
        case "CIRCLE" | "ELLIPSE":
            return 4
        case "SPLINE":
            return max(1, entity.control_point_count(), entity.fit_point_count())
        case "HATCH" | "MPOLYGON":
            return sum(len(path.vertices if hasattr(path, "vertices") else path.edges) for path in entity.paths)
    return 1


def _text(name: str) -> str:
    """A name as it was typed: old files spell other alphabets with escapes."""
    from ezdxf.lldxf.encoding import decode_dxf_unicode, decode_mif_to_unicode

    western = re.sub("[\udca0-\udcff]", lambda byte: chr(ord(byte[0]) - 0xDC00), name)  # in a file that should be UTF-8
    return decode_mif_to_unicode(decode_dxf_unicode(western)).encode("utf-8", "replace").decode("utf-8")
