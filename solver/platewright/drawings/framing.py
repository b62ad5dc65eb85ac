"""The beams and hinges of a floor, with a note of each guess. They are found as walls are, in metres."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import shapely

from platewright.drawings.faces import USUAL, between_faces
from platewright.drawings.footprints import piers
from platewright.drawings.joists import JOISTS, WIDEST_BEAM, spacings
from platewright.drawings.junctions import aligned, are_free, chains, least, run_on
from platewright.drawings.labels import Label, numbers_in
from platewright.drawings.network import Network
from platewright.drawings.spans import NARROWEST, Member, Spans, is_of_other
from platewright.drawings.standing import Standing, middles
from platewright.drawings.strips import HAIR, SLACK, Strips, beside, heading, inside, onward, outward, samples, tips
from platewright.drawings.tracing import Loop
from platewright.drawings.units import system_for
from platewright.drawings.walls import CORRIDOR, Build, Walls, find_walls, onto_edges, uncovered
from platewright.geometry import Array, Curves, cross, crossings, dot, pairs, points_near
from platewright.model.units import SYSTEMS

WIDTH = 0.3
"""Of a beam that is drawn as a single line."""
SHORT_BY = 0.05
"""A beam that is drawn to stop so near a support rests on it."""
SHORTEST = 0.4
"""What is shorter, and goes on as no beam, is a detail of a junction."""
HINGE = Build("hinge", 0.1, 0.3)


class Framing:
    def __init__(self, standing: Standing, columns: list[Loop], walls: list[Strips]) -> None:
        self.standing, self.floor, self.metres = standing, standing.floor, standing.metres
        self.count, self.tolerance = standing.count, max(SLACK, 3 * standing.tolerance)
        self.columns = np.array([self.metres.loop(column).polygon for column in columns], dtype=object)
        self.centres = shapely.get_coordinates(shapely.centroid(self.columns)) @ [1, 1j]
        drawn = Strips.joined(walls)
        self.walls = replace(drawn, axes=self.metres.of(drawn.axes), thickness=drawn.thickness / self.metres.metre)

    def beams(self) -> list[Member]:
        """In the model's units."""
        if not self.floor.figures["beam"]:
            if self.floor.names("beam"):
                self.floor.notes.add("layers-ignored", "The beam layers have no lines at the level of this slab.")
            return []
        found = self._found()
        strips = self._carried_on(self._with_edges(found.strips), found)
        on, off = self.standing.parted(strips)
        moved = self.standing.parted(onto_edges(off, self.standing.edges))[0]
        if len(moved):
            off = off[~inside(shapely.union_all(moved.bodies()).buffer(SLACK), off.axes.at(0.0))]
            on = self.standing.parted(self._carried_on(Strips.joined([on, moved]), found))[0]
        edge = "Put on the edge."
        self.count("beams-moved", middles(moved), "beam", "had the centre line just off the plate", edge)
        lost, unread = middles(off[off.axes.length > off.thickness]), replace(found, strips=strips).unread()
        self.count("off-plate", lost, "piece", "of beam lay off the plate", "Left out.")
        self.count("stray-lines", unread, "line", "on the beam layers made no beam", "Left out.")
        runs = chains(on, HAIR)
        scraps = Strips.joined([run for run in runs if run.axes.length.sum() < SHORTEST])
        short = f"of beam had a length under {self.standing.length(SHORTEST)}"
        self.count("too-small", middles(scraps), "piece", short, "Left out.")
        runs = [run for run in runs if run.axes.length.sum() >= SHORTEST]
        members = self._sized(Spans.of(runs, self.walls.axes, self.centres)) if runs else []
        members.sort(key=_place_in_plan)
        metre = self.metres.metre
        return [
            Member(self.metres.back(it.axis), it.width * metre, it.depth and it.depth * metre, it.has_width)
            for it in members
        ]

    def hinges(self) -> list[Curves]:
        """One that stops just short of the plate's edge goes on to it, since the sliver would hold the plate."""
        if not self.floor.figures["hinge"]:
            return []
        edges, (lines, wide) = self.standing.edges, self.metres.lines(self.floor.taken("hinge", "line", "axis"))
        strips = find_walls(lines, wide, HINGE, self.standing.voids).met().strips
        z = tips(strips.axes)
        ray, _, end = crossings(onward(strips.axes, HINGE.single), edges, HAIR / 10)
        nearest = least(ray, np.abs(end - z[ray]))
        short = nearest[np.abs(end - z[ray])[nearest] > self.standing.tolerance]
        short = short[inside(self.standing.body, (z[ray] + end)[short] / 2)]
        z[ray[short]] = end[short]
        self.count("gaps-closed", end[short], "hinge", "stopped just short of an edge", "Carried on to it.")
        on, off = self.standing.parted(strips.with_tips(z))
        along = np.isin(np.arange(len(on)), points_near(edges, on.axes.at(0.0), self.standing.tolerance)[1])
        left = middles(Strips.joined([off, on[along]]))
        self.count("off-plate", left, "piece", "of hinge lay off the plate or along its edge", "Left out.")
        return [self.metres.back(run.axes) for run in chains(Strips.of(on.axes[~along], HINGE.single), self.tolerance)]

    def _found(self) -> Walls:
        voids, width = self.standing.voids, (self.floor.beam_width or WIDTH * self.metres.metre) / self.metres.metre
        lines, wide = self.metres.lines(self.floor.taken("beam", "line", "fill", "axis"))
        lines = piers(lines, voids)[1]
        if len(lines):
            network = Network.of(lines, HAIR)
            network.check_crowding()
            lines = network.pieces
        spacing = spacings(lines)
        doubt = "If they are joists of timber or steel, ignore their layer."
        what = f"lay in a row, under {self.standing.length(JOISTS)} apart"
        self.count("beams-doubtful", lines.at(0.0)[spacing < JOISTS], "centre line", what, doubt)
        ribs, lines = Strips.of(lines[np.isfinite(spacing)], width, measured=False), lines[np.isinf(spacing)]
        widest = WIDEST_BEAM if len(lines) and self._has_bands(lines) else CORRIDOR
        return find_walls(lines, Strips.joined([wide, ribs]), Build("beam", width, widest, widest), voids)

    def _has_bands(self, lines: Curves) -> bool:
        """Whether lines that are far apart are the faces of wide beams, with a column or a centre line between them."""
        bands = between_faces(lines, WIDEST_BEAM, self.standing.voids)[0]
        bands = bands[bands.thickness > CORRIDOR + HAIR]
        reaches = Curves.joined([bands.axes, onward(bands.axes, 10.0)])
        carried = points_near(reaches, self.centres, np.tile(bands.thickness, 3) / 4)[0] % max(1, len(bands))
        drawn = points_near(lines, bands.axes.at(0.0), SLACK)[1]
        return bool(bands.axes.length[np.union1d(carried, drawn)].sum() > bands.axes.length.sum() / 2)

    def _with_edges(self, strips: Strips) -> Strips:
        """A single line beside the plate's edge is the inner face of an edge beam, unless it looks like an axis."""
        axes, edges, count = strips.axes, self.standing.edges, 5
        z, way = samples(axes, count).ravel(), heading(axes[:, None], (2 * np.arange(count) + 1) / count - 1).ravel()
        edge, point = points_near(edges, z, USUAL)
        s = edges[edge].nearest(z[point])
        aside = cross(way[point], edges[edge].at(s) - z[point])
        along = np.flatnonzero((np.abs(s) < 1) & (np.abs(cross(way[point], heading(edges[edge], s))) < 1e-3))
        nearest, apart = along[least(point[along], np.abs(aside[along]))], np.zeros(len(z))
        apart[point[nearest]] = aside[nearest]
        apart = np.median(apart.reshape(-1, count), axis=1)
        lone = ~strips.measured & (np.abs(apart) > NARROWEST) & inside(self.standing.body, axes.at(0.0))

        paired, single = (axes.length[it].sum() for it in (strips.measured, ~strips.measured & ~lone))
        is_face = lone & (paired > single if paired or single else np.abs(apart) > 0.6 * WIDTH)
        centre_lines = self.metres.lines([it for it in self.floor.figures["beam"] if it.kind == "axis"])[0]
        is_face[points_near(centre_lines, axes.at(0.0), SLACK)[1]] = False
        if not paired:
            reaches = Curves.joined([axes, onward(axes, USUAL)])
            is_face[points_near(reaches, self.centres, SLACK)[0] % max(1, len(axes))] = False
        face = "Taken as the inner face of a beam whose outer face is that edge."
        self.count("beam-edge-face", middles(strips[is_face]), "single line", "ran beside an edge of the plate", face)
        thickness = np.where(is_face, np.abs(apart), strips.thickness)
        return Strips(beside(axes, np.where(is_face, apart / 2, 0)), thickness, strips.measured | is_face)

    def _carried_on(self, strips: Strips, found: Walls) -> Strips:
        """Through columns to the next span; or to the axis of a wall or a beam, or else to the column's centre."""
        if not len(strips):
            return strips
        bodies = [*self.columns, *self.walls.bodies(), *strips.bodies(), *self._corners(strips)]
        solid = shapely.union(found.solid, shapely.union_all(bodies).buffer(SHORT_BY, join_style="mitre"))
        strips, jogs = aligned(strips, solid)
        in_line = "Put in line with the rest, so that the beam is continuous."
        self.count("beams-aligned", np.r_[found.jogs, jogs], "piece", "of beam lay a little out of line", in_line)
        strips = uncovered(strips)
        for _ in range(2):  # joining ends that nearly meet moves the axes that others had reached
            strips = Strips.joined(chains(strips, self.tolerance))
            strips = run_on(Strips.joined([strips, self.walls]), solid, found.faces)[: len(strips)]

        z, way = tips(strips.axes), outward(strips.axes)
        tip, column = shapely.STRtree(self.columns).query(shapely.points(pairs(z)), "dwithin", SHORT_BY)
        rays = onward(strips.axes, 2 * WIDEST_BEAM)[tip]
        short = are_free(strips)[tip] & (dot(way[tip], self.centres[column] - z[tip]) > HAIR)
        z[tip[short]] = rays.at(rays.nearest(self.centres[column]))[short]
        return strips.with_tips(z)

    def _corners(self, strips: Strips) -> Array:
        """A square beyond each tip that touches another beam: the junction, if no lines close it."""
        width, z = np.tile(strips.thickness, 2), tips(strips.axes)
        strip, tip = points_near(strips.axes, z, strips.thickness + SLACK)
        other = strip != tip % len(strips)
        reach = np.zeros(len(z))
        np.maximum.at(reach, tip[other], strips.thickness[strip[other]])
        return Strips.of(onward(strips.axes, reach)[reach > 0], width[reach > 0]).bodies()

    def _sized(self, spans: Spans) -> list[Member]:
        imperial = SYSTEMS[system_for(self.floor.unit or self.floor.units)[0]].length in ("in", "ft")  # as drawn
        labels = self._labels()
        foreign = np.array([it.at for it in labels if not it.numbers and spans.near(it)])
        cure = "Give those beams their own section and material, or delete them."
        self.count("beams-doubtful", foreign, "label", "beside a beam named steel or timber", cure)
        others = shapely.STRtree([*self.columns, *shapely.get_parts(self.standing.voids)])
        labels = [it for it in labels if it.numbers and not is_of_other(it, others, imperial)]
        sizes, doubts = spans.sizes(labels, imperial)
        what = "did not fit the beam's width, or another label, or lay between two beams"
        self.count("beam-labels", np.array(doubts), "label", what, "Not used.")
        members = spans.members(sizes)
        narrow = np.array([it.axis.at(0.0)[0] for it in members if it.width < NARROWEST - HAIR])
        what = f"had a width under {self.standing.length(NARROWEST)}, as timber or steel has"
        self.count("beams-doubtful", narrow, "beam", what, cure)
        wide = np.array([it.axis.at(0.0)[0] for it in members if it.width > USUAL + HAIR and it.depth is None])
        doubt = "If those are two beams, draw both faces of each."
        self.count("beams-doubtful", wide, "beam", f"had faces over {self.standing.length(USUAL)} apart", doubt)
        return members

    def _labels(self) -> list[Label]:
        """A size in the name of a layer is a label on each of its long lines."""
        floor, metres = self.floor, self.metres
        labels = [replace(it, at=(it.at - metres.origin) / metres.metre) for it in floor.labels]
        for name in floor.names("beam"):
            if numbers := numbers_in(name):
                thin, wide = metres.lines(floor.at_level(floor.drawn([name])))
                lines = Curves.joined([thin, wide.axes])
                lines = lines[lines.length > 1.5 * CORRIDOR]
                labels += [Label(*it, 0.0, numbers) for it in zip(lines.at(0.1), heading(lines, 0.1), strict=True)]
        return labels


def _place_in_plan(member: Member) -> tuple[bool, float, float]:
    """Those along x from the bottom up, and then those along y from the left."""
    start, chord = member.axis.start[0], member.axis.end[-1] - member.axis.start[0]
    along_y = bool(abs(chord.imag) > abs(chord.real))
    x, y = round(start.real, 2), round(start.imag, 2)
    return (along_y, x, y) if along_y else (along_y, y, x)
