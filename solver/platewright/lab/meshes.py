"""A mesh from a file, as the plate of a model."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, get_args

import numpy as np
import shapely

from platewright.analysis.fixed import check_cells, element_named
from platewright.io.mdf import read_mdf
from platewright.io.mesh_file import MeshFile
from platewright.io.msh import read_msh
from platewright.lab.codes import Holds
from platewright.lab.outlines import Net, Ring, Side, chains, sides_of
from platewright.model import Model, ModelError, Notice
from platewright.model.errors import refusal
from platewright.model.supports import Fix

FIXES: tuple[str, ...] = get_args(Fix)
MAX_CORNERS = 5000
_READERS = {".mdf": read_mdf, ".msh": read_msh}

Table = dict[str, Any]


@dataclass(frozen=True)
class ImportedMesh:
    """`groups` says of each name in the file whether it is an "edge", a "line" inside the plate, or a "point"."""

    model: Model
    groups: dict[str, str]
    warnings: tuple[Notice, ...]


def import_mesh(
    path: str | os.PathLike[str],
    *,
    units: str | None = None,
    thickness: float | str | None = None,
    element: str | None = None,
    supports: Mapping[str, str] | None = None,
) -> ImportedMesh:
    """An MDF file or a gmsh mesh. `supports` gives names in the file a fix, such as {"left": "clamped"}."""
    try:
        if not (read := _READERS.get(Path(path).suffix.lower())):
            raise refusal((), "is no mesh that can be read; give an .mdf file, or a .msh file of gmsh")
        plate = _Plate(read(path))
        tables = plate.tables(dict(supports or {}))
    except ModelError as error:
        raise ModelError(error.problems, str(path)) from None
    triangles = any(len(cell) == 3 for cell in plate.net.cells)
    width = min(np.ptp(plate.net.z.real), np.ptp(plate.net.z.imag))
    tables["plate"] |= {
        "thickness": float(f"{width / 50:.2g}") if thickness is None else thickness,
        "material": "steel",
    }
    model = Model(
        title=Path(path).stem,
        units=units or "N-m",
        materials={"steel": {"E": "210 GPa", "nu": 0.3, "density": "7850 kg/m^3"}},
        analysis={"element": element}
        if element
        else {"element": "dkt", "theory": "thin"}
        if triangles
        else {"element": "dkmq"},
        **{key: table for key, table in tables.items() if table},
    )
    if model.analysis.element != "auto":
        check_cells(model, element_named(model), 3 if triangles else 4)
    assumed = {} if units else {"no-units": "A mesh has no units; its numbers were taken as metres."}
    notes = plate.file.warnings | assumed
    return ImportedMesh(model, plate.groups, tuple(Notice(*note) for note in notes.items()))


class _Plate:
    def __init__(self, file: MeshFile) -> None:
        self.file, self.net = file, Net.of(file)
        self.rings = self._rings()
        for ring in self.rings if not file.codes else ():  # a support on an arc would hold other slopes than codes do
            self.net.find_arcs(ring)
        if self.net.curvatures:
            file.warnings["arcs-restored"] = "Where the nodes of the boundary lie on a circle, it was given an arc."
        boundary = [side for ring in self.rings for side in sides_of(ring)]
        self.holds = Holds(self.net, file.codes, boundary)
        self.rims: dict[Side, list[str]] = {side: [] for side in boundary}
        self.lines: dict[str, list[Side]] = defaultdict(list)
        self.spots: dict[str, list[int]] = {}
        self.groups: dict[str, str] = {}
        self._find_names()

    def _rings(self) -> list[Ring]:
        """The outline, and then the openings, all anticlockwise."""
        net = self.net
        outline, *others = sorted(net.rings(net.cells), key=net.area, reverse=True)
        for ring in others:
            if abs(net.area(ring)) < 1e-6 * np.abs(np.diff(net.z[ring])).sum() ** 2:
                raise refusal((), f"there is a crack at node {net.labels[ring[0]]}; let elements share whole sides")
            if net.area(ring) > 0:
                raise refusal((), f"node {net.labels[ring[0]]} is on a separate part; join the parts, or keep one")
        rings = [outline, *(ring[::-1] for ring in sorted(others, key=min))]
        outer, *holes = (net.points(ring) for ring in rings)
        if not shapely.Polygon(outer, holes).is_valid:
            where = shapely.is_valid_reason(shapely.Polygon(outer, holes)).partition("[")[2].strip("]")
            raise refusal((), f"the mesh touches or overlaps itself near ({where}); let elements share whole sides")
        return rings

    def _find_names(self) -> None:
        index = {label: k for k, label in enumerate(self.net.labels)}
        known = {side for cell in self.net.cells for side in sides_of(cell)} if self.file.curves else set()
        for name, ends in self.file.curves.items():
            for a, b in ((index.get(a, -1), index.get(b, -1)) for a, b in ends):
                if rim := next((side for side in ((a, b), (b, a)) if side in self.rims), None):
                    self.rims[rim] = sorted({*self.rims[rim], name})
                    self.groups[name] = self.groups.get(name, "edge")
                elif (a, b) in known:
                    self.lines[name].append((a, b))
                    self.groups[name] = "line"
                else:
                    self._astray(name)
        for name, nodes in self.file.points.items():
            if set(nodes) <= index.keys():
                name = f"{name} (point)" if name in self.groups else name
                self.spots[name], self.groups[name] = [index[node] for node in dict.fromkeys(nodes)], "point"
            else:
                self._astray(name)

    def _astray(self, name: str) -> None:
        said = self.file.warnings.get("group-off-mesh", "Embed in the surface what is to be kept.")
        if f'"{name}"' not in said:
            self.file.warnings["group-off-mesh"] = f'Part of "{name}" is not on the mesh, and was left out. {said}'

    def _polygon(self, edges: list[list[int]]) -> Table:
        if len(edges) > MAX_CORNERS:
            raise refusal((), f"an outline has more than {MAX_CORNERS:,} corners, which is the limit; use fewer")
        corners = zip(self.net.points(edge[0] for edge in edges), map(self.net.bulge, edges), strict=True)
        return {"kind": "polygon", "points": [[*corner, bulge] for corner, bulge in corners]}

    def _marks(self, side: Side) -> tuple[tuple[str, ...], tuple[str, ...]]:
        """The names and the fixes of a side of the boundary."""
        side = side if side in self.rims else (side[1], side[0])
        return tuple(self.rims[side]), tuple(self.holds.edges[side])

    def tables(self, fixes: dict[str, str]) -> Table:
        """The model's, but for the material and the thickness."""
        self._check(fixes)
        net, shapes = self.net, []
        named: dict[str, list[int | str]] = defaultdict(list)
        coded: dict[str, list[int | str]] = defaultdict(list)
        for loop, ring in enumerate(self.rings):
            shapes.append(self._polygon(edges := net.edges(ring, self._marks)))
            marks = [self._marks((edge[0], edge[1])) for edge in edges]
            for table, keys in zip((named, coded), zip(*marks, strict=True), strict=True):
                for key in dict.fromkeys(key for some in keys for key in some):
                    table[key] += _edge_names(loop, [key in some for some in keys])
        openings = [{"name": f"opening {k}", "shape": shape} for k, shape in enumerate(shapes[1:], start=1)]
        taken = {"outline", *(opening["name"] for opening in openings)}
        spelt = {name: f"curve {name}" if name.lower() in taken or name.isdigit() else name for name in named}
        supports: list[Table] = [
            {"name": fix, "kind": "edge", "edges": edges, "fix": fix} for fix, edges in coded.items()
        ]
        supports += [{"name": n, "kind": "edge", "edges": [spelt[n]], "fix": fixes[n]} for n in named if n in fixes]
        supports += [{"kind": "line", **part} for part in self._polylines("wall", self.holds.walls)]
        for k in self.holds.points:
            supports.append({"name": f"node {net.labels[k]}", "kind": "point", "at": net.points([k])[0]})
        sections: list[Table] = []
        probes: list[Table] = []
        for name, sides in self.lines.items():
            parts = self._polylines(f"{name}, inside" if name in named else name, sides)
            supports += [{"kind": "line", **part} for part in parts if name in fixes]
            sections += parts if name not in fixes else []
        for name, nodes in self.spots.items():
            parts = _numbered(name, [{"at": at} for at in net.points(nodes)])
            supports += [{"kind": "point", **part} for part in parts if name in fixes]
            probes += parts if name not in fixes else []
        return {
            "plate": {"shape": shapes[0]},
            "openings": openings,
            "regions": list(self._regions()),
            "edges": {spelt[name]: edges for name, edges in named.items()},
            "supports": supports,
            "sections": sections,
            "probes": probes,
            "mesh": {"nodes": net.points(range(len(net.z))), "cells": [[k + 1 for k in cell] for cell in net.cells]},
        }

    def _check(self, fixes: dict[str, str]) -> None:
        for name, fix in fixes.items():
            if name not in self.groups:
                known = ", ".join(f'"{known}"' for known in self.groups)
                raise refusal((), f'has no curve or point "{name}"; {f"use {known}" if known else "it names none"}')
            allowed = FIXES if self.groups[name] == "edge" else ("simple",)
            if fix.lower() not in allowed:
                raise refusal((), f'the {self.groups[name]} "{name}" cannot be "{fix}"; use {", ".join(allowed)}')

    def _polylines(self, name: str, sides: list[Side]) -> list[Table]:
        lines = []
        for chain in chains(sides):
            bends = [chain[k] for k in range(1, len(chain) - 1) if not self.net.straight(chain[k - 1 : k + 2])]
            lines.append({"points": self.net.points([chain[0], *bends, chain[-1]])})
        return _numbered(name, lines)

    def _regions(self) -> Iterator[Table]:
        """The largest first, since a region has no holes and the later wins. The whole plate needs none."""
        net, zones = self.net, defaultdict(list)
        for zone, cell in zip(self.file.zones, net.cells, strict=True):
            zones[zone or "no group"].append(cell)
        found: list[tuple[float, Table]] = []
        for zone, cells in zones.items() if len(zones) > 1 else ():
            rings = [ring for ring in net.rings(cells) if net.area(ring) > 0 and set(ring) != set(self.rings[0])]
            parts = _numbered(zone, [{"shape": self._polygon(net.edges(ring))} for ring in rings])
            found += zip(map(net.area, rings), parts, strict=True)
        yield from (part for _, part in sorted(found, key=lambda pair: -pair[0]))


def _edge_names(loop: int, chosen: list[bool]) -> list[int | str]:
    if all(chosen):
        return [f"opening {loop}" if loop else "outline"]
    return [f"opening {loop}.{k}" if loop else k for k, one in enumerate(chosen, start=1) if one]


def _numbered(name: str, parts: list[Table]) -> list[Table]:
    return [{"name": f"{name} ({k})" if len(parts) > 1 else name} | part for k, part in enumerate(parts, start=1)]
