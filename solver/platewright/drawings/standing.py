"""What stands under a plate and on it: columns, walls and partitions, with a note of each guess."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import shapely

from platewright.drawings.faces import USUAL
from platewright.drawings.floor import Floor
from platewright.drawings.footprints import WIDEST_PIER, is_wall, length_and_width, piers
from platewright.drawings.junctions import chains
from platewright.drawings.metres import PEN
from platewright.drawings.parts import outermost
from platewright.drawings.smoothing import smoothed
from platewright.drawings.strips import HAIR, SLACK, Strips, beside, inside, samples, tips
from platewright.drawings.strokes import Figure, Stroke
from platewright.drawings.tracing import NOTHING, Loop
from platewright.drawings.walls import (
    BEARING,
    PARTITION,
    Build,
    Walls,
    are_stubs,
    find_walls,
    onto_edges,
    parted,
    uncovered,
)
from platewright.geometry import Array, Curves, pairs, points_near


def footprints(floor: Floor) -> tuple[list[Loop], list[Loop]]:
    """The closed curves on the column layers, and those inside the outline that remain openings.

    On a layer that is for both, the narrow curves are columns.
    """
    strokes = [_as_seen(figure, floor.metres.metre) for figure in floor.taken("column", "line", "fill", "axis")]
    loops, openings = floor.loops("column", strokes), floor.part.openings
    if any({"outline", "column"} <= roles for roles in floor.roles.values()):
        narrow = [it for it in openings if length_and_width(floor.metres.loop(it).polygon)[1] <= WIDEST_PIER]
        edges = [floor.part.outline, *(it for it in openings if it not in narrow)]
        loops = [it for it in loops if not any(_is_same(it, edge, floor.tolerance) for edge in edges)]
        openings = [it for it in openings if not any(_is_same(it, loop, floor.tolerance) for loop in loops)]
    return loops, openings


def _is_same(one: Loop, other: Loop, tolerance: float) -> bool:
    return abs(one.area - other.area) < 0.01 * one.area and abs(one.at - other.at) < 10 * tolerance


def _as_seen(figure: Figure, metre: float) -> Stroke:
    """A column that is drawn with a wide polyline is as large as it looks, unless the line is merely bold."""
    line = figure.stroke
    if figure.widths is None or not isinstance(line, Curves):
        return line
    width, closed = figure.widths.max(), line.start[0] == line.end[-1]
    if closed and len(line) == 2 and np.isclose(abs(line.turn.sum()), np.pi):
        ring = beside(line, np.copysign(width / 2, -line.turn))
        return Curves(ring.start, ring.start[::-1], ring.turn)
    if width < PEN * metre and width < line.length.max() / 4:
        return line
    points = pairs(line.polyline(np.radians(10)) - line.start[0])
    drawn = shapely.LinearRing(points) if closed and len(points) > 3 else shapely.LineString(points)
    seen = drawn.buffer(width / 2, cap_style="flat", join_style="mitre")
    if not isinstance(seen, shapely.Polygon) or seen.is_empty:
        return line
    return Curves.path(shapely.get_coordinates(seen.exterior) @ [1, 1j] + line.start[0])


class Standing:
    """Walls are found in metres, and given back in the model's units."""

    def __init__(self, floor: Floor, holes: list[Loop]) -> None:
        self.floor, self.notes, self.metres = floor, floor.notes, floor.metres
        self.tolerance = floor.tolerance / self.metres.metre
        self.body = self.metres.area(floor.plate)
        self.edges = self.metres.of(Curves.joined(loop.curves for loop in (floor.part.outline, *holes)))
        self.voids = self.metres.area(shapely.union_all([loop.polygon for loop in holes]))

    def supports(self, loops: list[Loop]) -> tuple[list[Loop], list[Strips]]:
        """The columns and the walls, from the `loops` on the column layers and the lines on the wall layers."""
        floor, metres = self.floor, self.metres
        columns, faces, long = [], [NOTHING], []
        for outline, held in zip(*outermost(loops, floor.tolerance), strict=True):
            rings = [metres.loop(loop) for loop in (outline, *held)]
            if is_wall(rings[0], rings[1:]):
                faces += [ring.curves for ring in rings]
                long.append(outline.at)
            else:
                columns.append(outline)
        what = "on the column layers had a length of over four times the thickness"
        self.notes.count("column-as-wall", long, "outline", what, "Taken as walls, since a column could tilt.")

        lines, wide = metres.lines(floor.taken("wall", "line", "fill"))
        posts, lines = piers(Curves.joined([lines, *faces]), self.voids)
        taken = shapely.union_all([loop.polygon for loop in columns])
        posts = [Loop(metres.back(post.curves)) for post in posts]
        posts = [post for post in outermost(posts, floor.tolerance)[0] if not taken.intersects(post.polygon.centroid)]
        what = "on the wall layers had about the same length as thickness"
        self.notes.count("wall-as-column", [post.at for post in posts], "pier", what, "Taken as columns.")
        columns = floor.on_plate(columns + posts, "column")
        return columns, self._walls(find_walls(lines, wide, BEARING, self.voids), columns)

    def partitions(self) -> list[Strips]:
        lines, wide = self.metres.lines(self.floor.taken("partition", "line", "fill"))
        found = find_walls(lines, wide, PARTITION, self.voids).met()
        strips, off = self.parted(found.strips)
        self.count("stray-lines", found.unread(), "line", "on the partition layers made no partition", "Left out.")
        self.count("off-plate", middles(off), "piece", "of partition lay off the plate", "Left out.")
        walls = chains(strips, max(SLACK, 3 * self.tolerance))
        self._tell_single(walls, PARTITION)
        return [self._back(wall) for wall in walls]

    def _walls(self, found: Walls, columns: list[Loop]) -> list[Strips]:
        strips, off = self.parted(found.strips)
        moved = self.parted(onto_edges(off, self.edges))[0]
        off = off[~inside(shapely.union_all(moved.bodies()).buffer(SLACK), off.axes.at(0.0))]
        strips = uncovered(Strips.joined(chains(Strips.joined([strips, moved]), HAIR)))
        # All that the plate's edge leaves of a wall outside it may be the tip, which would be a point support.
        cut = np.isin(tips(strips.axes).round(4), tips(off.axes).round(4)).reshape(2, -1).any(axis=0)
        strips = strips[~cut | (strips.axes.length > strips.thickness)]
        met = replace(found, strips=strips).met().strips
        longer = ~strips.measured & (met.axes.length > strips.axes.length + self.tolerance)
        self.count("gaps-closed", met.axes.at(0.0)[longer], "wall", "stopped just short of another", "Joined to it.")
        met = replace(found, strips=Strips.joined([self._smoothed(wall) for wall in chains(met, SLACK)])).met().strips
        strips = Strips.joined(chains(self.parted(met)[0], HAIR))
        stubs = are_stubs(strips)
        walls = chains(self._clear_of(strips[~stubs], columns), max(SLACK, 3 * self.tolerance))

        if any(wall.measured[0] for wall in walls):
            self.notes.add("wall-faces", "Walls drawn with a thickness were put on their centre lines.")
        self.count("stray-lines", found.met().unread(), "line", "on the wall layers made no wall", "Left out.")
        self._tell_single(walls, BEARING)
        thick = np.array([wall.axes.at(0.0)[0] for wall in walls if wall.thickness[0] > USUAL + HAIR])
        doubt = "If those are two walls, draw both faces of each."
        self.count("wall-thick", thick, "wall", f"had faces over {self.length(USUAL)} apart", doubt)
        in_line = "Put in line with the rest, since a jog would clamp the slab."
        self.count(
            "walls-aligned",
            found.jogs[inside(self.body, found.jogs)],
            "piece",
            "of wall lay a little out of line",
            in_line,
        )
        nib = "Left out, since a stub would clamp the slab."
        self.count("wall-stubs", middles(strips[stubs]), "short stub", "stood out from a wall", nib)
        edge = "Put on the edge, as bearing the slab."
        self.count("walls-moved", middles(moved), "wall", "had the centre line just off the plate", edge)
        self.count("off-plate", middles(off), "piece", "of wall lay off the plate", "Left out.")
        return [self._back(wall) for wall in walls]

    def _smoothed(self, wall: Strips) -> Strips:
        """One that runs along an edge keeps to it."""
        return wall if points_near(self.edges, wall.axes.at(0.0), SLACK)[1].size else smoothed(wall)

    def _clear_of(self, strips: Strips, columns: list[Loop]) -> Strips:
        """An elastic wall may run into a column. A rigid one stops at its face."""
        if not columns or not len(strips):
            return strips
        area = self.metres.area(shapely.union_all([loop.polygon for loop in columns]))
        if self.floor.height is not None:
            return strips[~inside(area.buffer(HAIR), samples(strips.axes, 25)).all(axis=1)]
        faces = self.metres.of(Curves.joined(loop.curves for loop in columns))
        within, clear = parted(strips, area, faces, self.tolerance)
        if within.axes.length.sum() > self.tolerance:
            self.notes.add("walls-cut", "Walls that run into columns stop at their faces.")
        return clear

    def parted(self, strips: Strips) -> tuple[Strips, Strips]:
        return parted(strips, self.body, self.edges, self.tolerance)

    def _tell_single(self, walls: list[Strips], build: Build) -> None:
        single = np.array([wall.axes.at(0.0)[0] for wall in walls if not wall.measured[0]])
        matters = self.floor.height is not None if build is BEARING else self.floor.line_load is None
        if matters:
            cure = f"The thickness was taken as {self.length(build.single)}."
            self.count("wall-single-line", single, build.noun, "had only one line", cure)

    def length(self, metres: float) -> str:
        return f"{metres * self.metres.metre:.4g} {self.floor.system.length}"

    def count(self, code: str, places: Array, noun: str, what: str, cure: str) -> None:
        self.notes.count(code, self.metres.places(places), noun, what, cure)

    def _back(self, wall: Strips) -> Strips:
        return Strips(self.metres.back(wall.axes), wall.thickness * self.metres.metre, wall.measured)


def middles(strips: Strips) -> Array:
    """Of those that are worth a word, the longest first."""
    order = np.argsort(-strips.axes.length)
    return strips.axes.at(0.0)[order[strips.axes.length[order] > SLACK]]
