"""The closed curves among untidy strokes.

Evidence is taken in the order of its strength: curves that were drawn closed, then lines that meet end to end, and last
lines that merely cross. So grid lines and dimensions do not become part of an outline that is whole without them.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import compress

import numpy as np
import shapely

from platewright.drawings.network import Network, welded
from platewright.drawings.strokes import Spline, Stroke, as_arcs
from platewright.geometry import Array, Curves, pairs, points_near, runs
from platewright.model.errors import refusal

MAX_CURVES = 10_000
NOTHING = Curves.path([])


@dataclass(frozen=True, eq=False)
class Loop:
    curves: Curves

    @cached_property
    def polygon(self) -> shapely.Polygon:
        points = self.curves.polyline(np.radians(2))[:-1]
        return shapely.Polygon(pairs(points) if len(points) > 2 else None)

    @cached_property
    def area(self) -> float:
        return abs(self.curves.area())

    @property
    def size(self) -> float:
        return float(np.ptp(np.reshape(self.polygon.bounds, (2, 2)), axis=0).max())

    @property
    def at(self) -> complex:
        return complex(*self.polygon.centroid.coords[0])


@dataclass
class Tracing:
    loops: list[Loop] = field(default_factory=list)  # the largest first
    strays: Curves = NOTHING
    gaps: list[tuple[float, complex]] = field(default_factory=list)  # the width and the place of each that was closed
    doubled: bool = False
    crossed: list[complex] = field(default_factory=list)  # loops of lines that run past their corners
    specks: list[complex] = field(default_factory=list)


def trace(strokes: Sequence[Stroke], tolerance: float, gap: float) -> Tracing:
    """Points within `tolerance` are one point, and loose ends within `gap` are joined."""
    if (count := sum(isinstance(it, Spline) or len(it) > 1 for it in strokes)) > MAX_CURVES:
        message = f"the chosen layers hold {count:,} polylines, circles and splines, and the limit is {MAX_CURVES:,}"
        raise refusal((), f"{message}; ignore the layers that hold detail")
    found, loose = Tracing(), []
    for stroke in strokes:
        chain = as_arcs(stroke, 0.4 * tolerance)
        if len(chain) < 2 or abs(chain.start[0] - chain.end[-1]) > tolerance:
            loose.append(chain)
        elif len((loop := Loop(_thinned(chain, tolerance))).curves) < 2:
            found.specks.append(chain.start[0])
        elif loop.polygon.is_valid and loop.area > tolerance**2:
            found.loops.append(loop)
        else:
            loose.append(chain)
    if loose := [chain for chain in loose if len(chain)]:
        _trace_loose(loose, tolerance, gap, found)
    found.loops.sort(key=lambda loop: -loop.area)
    twins = _twins(found.loops, tolerance)
    found.doubled |= bool(twins)
    found.loops = [loop for k, loop in enumerate(found.loops) if k not in twins]
    return found


def _thinned(chain: Curves, tolerance: float) -> Curves:
    """A closed chain without its pieces that are too short to matter."""
    if np.abs(chain.end - chain.start).min() > tolerance:
        return Curves(chain.start, np.roll(chain.start, -1), chain.turn)
    points, number = welded(chain.start, tolerance)
    kept = number != np.roll(number, -1)
    return Curves(points[number[kept]], np.roll(points[number[kept]], -1), chain.turn[kept])


def _trace_loose(chains: list[Curves], tolerance: float, gap: float, found: Tracing) -> None:
    lines, tips = Curves.joined(chains), np.array([(chain.start[0], chain.end[-1]) for chain in chains]).ravel()
    network = Network.of(lines, tolerance)
    if not len(network):
        found.specks.append(lines.start[0])
        return
    network.check_crowding()
    network = network.without_overlaps()
    found.doubled = bool(lines.length.sum() - network.pieces.length.sum() > tolerance * (len(lines) + 2))
    network, gaps = network.bridged(gap)
    points, number = welded(tips, tolerance)
    hairs = np.abs(points[number] - tips)
    gaps += zip(hairs[hairs > tolerance / 100].tolist(), points[number][hairs > tolerance / 100].tolist(), strict=True)
    joined = _valid(network.envelopes(), tolerance)
    strays = _off(network.pieces, found.loops + joined, tolerance)
    if len(strays):
        crossed = network.cut_at_crossings(gap)
        linework = shapely.STRtree(shapely.linestrings(pairs(strays[:, None].at(np.linspace(-1, 1, 5)))))
        firm = np.array([loop.polygon for loop in found.loops + joined], dtype=object)
        for loop in _with_pieces_off(_valid(crossed.envelopes(), tolerance), joined, tolerance):
            if not _is_clutter(loop, firm, linework, gap):
                joined = [part for part in joined if not _is_part(part, loop, tolerance)]
                found.loops.append(loop)
                found.crossed.append(loop.at)
        if found.crossed:
            strays = _off(crossed.pieces, found.loops + joined, tolerance)
    found.loops += joined
    found.strays = strays
    if len(strays):
        found.loops += _tied_rings(lines, joined, found.loops, tolerance)
        _trim_circles(found, tolerance)
        found.strays = _off(strays, found.loops, tolerance)
    if gaps and found.loops:
        closing = _on(np.array([at for _, at in gaps]), found.loops, tolerance)
        found.gaps = [entry for entry, closes in zip(gaps, closing, strict=True) if closes]


def drawn_in_one_go(lines: Curves, tolerance: float) -> tuple[list[Loop], Curves]:
    """The loops of lines that follow each other in the file, as those of an exploded polyline do; and the rest."""
    loops, left = [], np.ones(len(lines), dtype=bool)
    begun: dict[int, int] = {}  # the line at which the pen left each point, since it was last lifted
    number = welded(np.c_[lines.start, lines.end].ravel(), tolerance)[1].reshape(-1, 2).tolist()
    for k, (start, end) in enumerate(number):
        if k and start != number[k - 1][1]:
            begun = {}
        begun.setdefault(start, k)
        if end in begun and end != start:
            ring = _thinned(lines[begun[end] : k + 1], tolerance)
            if len(ring) > 1 and (valid := _valid([ring], tolerance)):
                loops += valid
                left[begun[end] : k + 1] = False
            begun = {}
    return loops, lines[left]


def _tied_rings(lines: Curves, joined: list[Loop], known: list[Loop], tolerance: float) -> list[Loop]:
    """Openings that hang on to a loose outline, told from the bays of a slab by having been drawn in one go.

    The outline must be whole without them, and they must not be cells, whose sides their neighbours draw again.
    """
    loops = _with_pieces_off(drawn_in_one_go(lines, tolerance)[0], known, tolerance)
    if not loops or not joined:
        return []
    pieces = Curves.joined(loop.curves for loop in loops)
    once = np.bincount(points_near(lines, pieces.at(0.0), tolerance)[1], minlength=len(pieces)) < 2
    needed = once & _on(pieces.at(0.0), joined, tolerance)
    first = np.cumsum([0, *(len(loop.curves) for loop in loops[:-1])])
    own = np.add.reduceat(pieces.length * once, first) > 0.4 * np.add.reduceat(pieces.length, first)
    return list(compress(loops, own & ~np.logical_or.reduceat(needed, first)))


def _trim_circles(found: Tracing, tolerance: float) -> None:
    """Where loose lines end on a whole circle and enclose more, the part of it between them was left untrimmed."""
    circles = [loop for loop in found.loops if len(loop.curves) == 2 and np.allclose(abs(loop.curves.turn), np.pi / 2)]
    if not circles:
        return
    network = Network.of(Curves.joined([found.strays, *(circle.curves for circle in circles)]), tolerance)
    tips = network.vertices[network.degree == 1]
    tips = tips[_on(tips, circles, tolerance)]
    piece, tip = points_near(network.pieces, tips, tolerance)
    whole = _valid(network.cut(piece, tips[tip]).envelopes(), tolerance)
    for loop in _with_pieces_off(whole, circles, tolerance):
        if parts := [circle for circle in circles if _is_part(circle, loop, tolerance)]:
            found.loops = [*(other for other in found.loops if other not in parts), loop]
            found.crossed.append(loop.at)


def _valid(chains: Iterable[Curves], tolerance: float) -> list[Loop]:
    return [loop for loop in map(Loop, chains) if loop.area > tolerance**2 and loop.polygon.is_valid]


def _on(z: Array, loops: Sequence[Loop], tolerance: float) -> Array:
    near = points_near(Curves.joined([NOTHING, *(loop.curves for loop in loops)]), z, tolerance)[1]
    return np.isin(np.arange(len(z)), near)


def _along(pieces: Curves, loops: Sequence[Loop], tolerance: float) -> Array:
    first, middle, last = _on(pieces.at(np.array([[-0.9], [0], [0.9]])).ravel(), loops, tolerance).reshape(3, -1)
    return first & middle & last


def _off(pieces: Curves, loops: Sequence[Loop], tolerance: float) -> Curves:
    """The pieces that do not lie along any of the loops."""
    return pieces[~_along(pieces, loops, tolerance)]


def _with_pieces_off(loops: list[Loop], others: Sequence[Loop], tolerance: float) -> list[Loop]:
    """Those loops that do not lie wholly along the others."""
    along = _along(Curves.joined([NOTHING, *(loop.curves for loop in loops)]), others, tolerance)
    owner = runs(np.array([len(loop.curves) for loop in loops], dtype=int))[0]
    return [loops[k] for k in np.unique(owner[~along])]


def _is_clutter(loop: Loop, firm: Array, linework: shapely.STRtree, gap: float) -> bool:
    """Whether lines cross by chance: inside a better drawn loop and running far on, or round one that they run into."""
    near = firm[shapely.intersects(firm, loop.polygon)]
    near = near[shapely.area(shapely.intersection(near, loop.polygon)) > 0.6 * loop.area]
    own = linework.geometries[linework.query(loop.polygon, "dwithin", gap)]
    if any(shapely.dwithin(own, other.exterior, gap).any() for other in near):
        return True
    if not shapely.covers(near, loop.polygon).any():
        return False
    beyond = shapely.length(own).sum() - shapely.length(shapely.intersection(own, loop.polygon.buffer(gap / 50))).sum()
    return bool(beyond > 0.35 * loop.polygon.length)


def _is_part(part: Loop, whole: Loop, tolerance: float) -> bool:
    """Whether a loop is only a corner of a larger one, cut off by a stray line."""
    if not part.polygon.intersects(whole.polygon):
        return False
    sides = whole.curves[_may_touch(whole.curves, part, tolerance)]
    if not len(sides):
        return False
    return bool(_on(part.curves.at(0.0), [Loop(sides)], tolerance).any() or _along(sides, [part], tolerance).any())


def _may_touch(curves: Curves, loop: Loop, tolerance: float) -> Array:
    """No point of a curve is further from its start than its length."""
    return np.abs(curves.start - loop.curves.start[0]) <= curves.length + loop.curves.length.sum() + tolerance


def _twins(loops: list[Loop], tolerance: float) -> set[int]:
    """The loops that repeat an earlier one."""
    if not loops:
        return set()
    bounds = shapely.bounds([loop.polygon for loop in loops])
    middle = welded((bounds[:, :2] + bounds[:, 2:]) @ [0.5, 0.5j], 4 * tolerance)[1]
    last: dict[int, Loop] = {}
    twins = set()
    for k, loop in enumerate(loops):
        if (other := last.get(middle[k])) and not len(_off(loop.curves, [other], 2 * tolerance)):
            twins.add(k)
        else:
            last[middle[k]] = loop
    return twins
