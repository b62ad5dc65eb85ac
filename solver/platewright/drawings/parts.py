"""Which closed curve is the plate, and which are its openings."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from platewright.drawings.network import Network
from platewright.drawings.panels import abutting, united
from platewright.drawings.strokes import Spline, Stroke, as_arcs, quartered
from platewright.drawings.tracing import NOTHING, Loop, Tracing, drawn_in_one_go, trace
from platewright.geometry import Curves, pairs
from platewright.mesh.plan import TOLERANCE
from platewright.model.errors import refusal

GAP = 0.01
"""Loose ends within this share of the plate's size are joined."""
MAX_PANELS = 500
"""More loops than this are lettering or paving."""


@dataclass(frozen=True)
class Part:
    """A plate, and what else was traced with it."""

    outline: Loop
    openings: list[Loop]
    others: list[Loop]  # separate parts
    crossing: list[Loop]
    islands: list[Loop]  # inside an opening
    copies: list[Loop]  # all but on the outline
    frame: list[Loop]  # of the sheet, with its title block
    seam: complex | None  # a point between two panels that it is made of


def place(z: complex, size: float) -> str:
    """To about a thousandth of the size."""
    x, y = pairs(np.array(z)).round(3 - int(np.log10(size))) + 0
    return f"({x:.13g}, {y:.13g})"


def extent(strokes: Sequence[Stroke]) -> float:
    z = np.concatenate([z for it in strokes for z in ([it.control] if isinstance(it, Spline) else [it.start, it.end])])
    return float(np.ptp(pairs(z), axis=0).max())


def find_plate(strokes: Sequence[Stroke], gap: float | None) -> tuple[Part, Tracing]:
    """Tolerances go by the plate's size, which is known only once it is found: so the search narrows down on it."""
    size = whole = extent(strokes)
    strokes, part = _with_panels_closed(strokes, TOLERANCE * size), None
    for _ in range(5):
        if not size:
            break
        tracing = trace(strokes, TOLERANCE * size, GAP * size if gap is None else gap)
        part = _largest(tracing.loops, size) if tracing.loops else None
        if part and part.outline.size > 0.8 * size:
            break
        if not part and len(tracing.strays) and not tracing.specks and tracing.strays.length.min() > 0.1 * size:
            break
        size = part.outline.size if part else size / 30
    if whole and (part is None or part.outline.size < 0.8 * whole):
        strays = Curves.joined(as_arcs(it, TOLERANCE * whole) for it in strokes) if part is None else tracing.strays
        _check_not_open(strays, part)
    if part is None:
        raise refusal((), "it has no closed outline in plan; join the plate's edges, or choose other layers")
    return part, tracing


def _with_panels_closed(strokes: Sequence[Stroke], tolerance: float) -> Sequence[Stroke]:
    """If the loose lines are nearly all exploded panels that abut, those are made whole again."""
    is_loose = [isinstance(it, Curves) and len(it) == 1 for it in strokes]
    lines = Curves.joined([NOTHING, *(it for it in strokes if isinstance(it, Curves) and len(it) == 1)])
    if not tolerance or len(lines) < 6 or np.mean(np.abs(lines.start[1:] - lines.end[:-1]) < tolerance) < 0.6:
        return strokes
    loops, rest = drawn_in_one_go(lines, tolerance)
    if rest.length.sum() > 0.1 * lines.length.sum() or len(loops) > MAX_PANELS:
        return strokes
    if not abutting(outermost(sorted(loops, key=lambda loop: -loop.area), tolerance)[0], tolerance):
        return strokes
    others = [it for it, loose in zip(strokes, is_loose, strict=True) if not loose]
    return [*others, *(loop.curves for loop in loops), *(rest[k : k + 1] for k in range(len(rest)))]


def _check_not_open(strays: Curves, part: Part | None) -> None:
    """If the outline has a wide gap, one of its openings must not pass for the plate."""
    if not len(strays):
        return
    size = extent([strays])
    tracing = trace([strays[k : k + 1] for k in range(len(strays))], TOLERANCE * size, 0.25 * size)
    open_loops = list(_open_chains(strays, TOLERANCE * (part.outline.size if part else size)))
    if tracing.loops and tracing.gaps:
        open_loops.append((tracing.loops[0].polygon, *max(tracing.gaps, key=lambda gap: gap[0])))
    for outer, width, at in sorted(open_loops, key=lambda entry: -entry[0].area):
        if part is None or (outer.contains(part.outline.polygon) and outer.area > 2 * part.outline.area):
            where = f"a gap of {width:.4g} near {place(at, np.sqrt(outer.area))}"
            cure = "close it in the drawing, or allow wider gaps (--gap)"
            raise refusal((), f"the outline is not closed: it has {where}; {cure}")


def _open_chains(strays: Curves, tolerance: float) -> Iterator[tuple[shapely.Polygon, float, complex]]:
    """Of lines that follow each other more than half way round something: that, and the gap's width and place."""
    pieces = Network.of(quartered(strays), tolerance).pieces
    lines = shapely.multilinestrings(shapely.linestrings(pairs(np.c_[pieces.start, pieces.at(0.0), pieces.end])))
    for chain in shapely.get_parts(shapely.line_merge(lines)):
        z = shapely.get_coordinates(chain) @ [1, 1j]
        if chain.length > 1.5 * (width := abs(z[-1] - z[0])) > 0 and (outer := shapely.Polygon(chain)).is_valid:
            yield outer, width, z[-1]


def outermost(loops: list[Loop], tolerance: float) -> tuple[list[Loop], list[list[Loop]]]:
    """Of loops in falling order of area: those that lie in no other, and what each of them holds."""
    polygons = np.array([loop.polygon for loop in loops], dtype=object)
    tree, owner = shapely.STRtree(polygons), np.arange(len(loops))
    held: dict[int, list[Loop]] = {}
    for k, loop in enumerate(loops):
        if owner[k] == k:
            near = tree.query(loop.polygon)
            near = near[(near > k) & (owner[near] == near)]
            inside = (
                np.sort(near[shapely.covers(loop.polygon.buffer(3 * tolerance), polygons[near])]) if near.size else near
            )
            owner[inside], held[k] = k, [loops[j] for j in inside]
    return [loops[k] for k in held], list(held.values())


def _largest(loops: list[Loop], size: float) -> Part:
    tolerance, best, most = TOLERANCE * size, None, -np.inf
    frame = _frame(loops, tolerance)
    parts, contents = outermost([loop for loop in loops if loop not in frame], tolerance)
    seam, twice = None, []
    if panels := abutting(parts, tolerance):
        rings, seam = united(panels, tolerance)
        held = ((panel, loop) for panel, inside in zip(parts, contents, strict=True) for loop in inside)
        twice = [loop for panel, loop in held if panel in panels and loop.area > 0.95 * panel.area]  # as its finish
        gone = {*frame, *panels, *twice}
        rest = [loop for loop in loops if loop not in gone]
        parts, contents = outermost(sorted(rings + rest, key=lambda loop: -loop.area), tolerance)
    for outline, inside in zip(parts, contents, strict=True):
        if outline.area <= most:
            break
        copies = [loop for loop in inside if _is_copy(loop, outline)]
        openings, islands = outermost([loop for loop in inside if loop not in copies], tolerance)
        void = shapely.union_all([loop.polygon for loop in openings]).area if len(parts) > 1 else 0
        if (area := outline.area - void) > most:
            best, most = (outline, openings, [loop for held in islands for loop in held], copies), area
    assert best is not None
    outline, openings, within, copies = best
    core = outline.polygon.buffer(-3 * tolerance)
    shapely.prepare(core)
    crossing = [loop for loop in parts if loop is not outline and core.intersects(loop.polygon)]
    others = [loop for loop in parts if loop is not outline and not core.intersects(loop.polygon)]
    return Part(outline, openings, others, crossing, within, copies + twice, frame, seam)


def _is_sheet(loop: Loop) -> bool:
    """Whether it is an upright rectangle with the proportions of paper."""
    sides = np.ptp(np.reshape(loop.polygon.bounds, (2, 2)), axis=0)
    return bool(loop.area > 0.9999 * sides.prod() and 1.25 < sides.max() / sides.min() < 1.6)


def _frame(loops: list[Loop], tolerance: float) -> list[Loop]:
    """The sheet's frame and its title block, if the drawing makes no sense with the frame for a plate.

    That takes a title block in its corner or a second border, and clear of them a part that has openings.
    """
    if not _is_sheet(border := loops[0]):
        return []
    doubled = [loop for loop in loops[1:2] if _is_sheet(loop) and loop.area > 0.8 * border.area]
    inner = [border, *doubled][-1].polygon
    corners = shapely.multipoints(shapely.get_coordinates(inner.envelope))
    parts, contents = outermost(loops[1 + len(doubled) :], tolerance)
    clear = inner.buffer(-3 * tolerance)
    titles = [loop for loop in parts if loop.polygon.dwithin(corners, tolerance) and loop.area < 0.2 * border.area]
    holed = any(held and clear.contains(loop.polygon) for loop, held in zip(parts, contents, strict=True))
    if not (holed and (doubled or titles)):
        return []
    cells = [it for loop, held in zip(parts, contents, strict=True) if loop in titles for it in (loop, *held)]
    return [border, *doubled, *cells]


def _is_copy(loop: Loop, outline: Loop) -> bool:
    near = GAP / 2 * outline.size
    return loop.area > 0.9 * outline.area and shapely.hausdorff_distance(loop.polygon, outline.polygon) < near
