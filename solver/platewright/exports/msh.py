"""The solution's mesh in Gmsh's format 2.2. A mesh with curved sides has nine-node quadrilaterals."""

from __future__ import annotations

import numpy as np

from platewright.adaptivity.grading import Resolution, free_mesh
from platewright.exports.nodes import side_nodes, with_middles
from platewright.exports.request import Request
from platewright.geometry import Array
from platewright.mesh import Mesh
from platewright.mesh.triangles import MeshingError
from platewright.model import EdgeSupport, LineSupport, Notice, PointSupport
from platewright.model.model import Group
from platewright.results.domain import Domain
from platewright.results.inner import domain_of

_TYPES = {(0, 1): 15, (1, 2): 1, (1, 3): 8, (2, 3): 2, (2, 4): 3, (2, 9): 10}  # by dimension and number of nodes


def written(request: Request) -> bytes:
    domain, model = domain_of(request.solution), request.model
    mesh, plan = _without_hanging_sides(domain), domain.plan
    curved, zones = mesh.curved.any(), plan.geometry.zone_at(mesh.anchor)
    nodes, cells = with_middles(mesh)
    faces = np.c_[cells, len(nodes) + np.arange(len(mesh))] if curved else mesh.cells
    centres = mesh.position(np.arange(len(mesh)), np.zeros((1, 1), dtype=complex)).ravel()
    nodes = (np.r_[nodes, centres] if curved else mesh.nodes) + plan.geometry.origin

    groups: list[tuple[int, str, Array]] = []
    for k, (name, support) in enumerate(zip(model.names("supports"), model.supports, strict=True)):
        if isinstance(support, EdgeSupport | LineSupport):
            groups.append((1, name, side_nodes(cells, *mesh.along(plan.pieces_of(("supports", k))))[:, : 2 + curved]))
        elif isinstance(support, PointSupport):
            groups.append((0, name, np.argwhere(mesh.vertex == plan.vertex_of["supports", k])))
    lines_in_plan: tuple[Group, ...] = ("beams", "hinges")
    for group in lines_in_plan:
        for k, name in enumerate(model.names(group)):
            groups.append((1, name, side_nodes(cells, *mesh.along(plan.pieces_of((group, k))))[:, : 2 + curved]))
    if model.beams or model.hinges:
        message = (
            "In a mesh, beams and hinges are only named lines, with no stiffness or release. A deck (.inp) has those."
        )
        request.notices.append(Notice("mesh-differs", message))
    groups += [(2, name, faces[zones == k]) for k, name in enumerate(["plate", *model.names("regions")])]
    groups = [group for group in groups if len(group[2])]

    names = [f'{dimension} {k} "{_label(name)}"' for k, (dimension, name, _) in enumerate(groups, start=1)]
    points = [f"{k} {z.real!r} {z.imag!r} 0" for k, z in enumerate(nodes.tolist(), start=1)]
    elements = [
        f"{_TYPES[dimension, len(row)]} 2 {k} {k} {' '.join(map(str, row))}"
        for k, (dimension, _, rows) in enumerate(groups, start=1)
        for row in (rows + 1).tolist()
    ]
    numbered = [f"{k} {element}" for k, element in enumerate(elements, start=1)]
    lines = ["$MeshFormat", "2.2 0 8", "$EndMeshFormat"]
    for section, rows in (("PhysicalNames", names), ("Nodes", points), ("Elements", numbered)):
        lines += [f"${section}", str(len(rows)), *rows, f"$End{section}"]
    return "\n".join([*lines, ""]).encode("utf-8")


def _without_hanging_sides(domain: Domain) -> Mesh:
    """Another program would take them for cracks."""
    if not domain.mesh.hanging.short.size:
        return domain.mesh
    try:
        return free_mesh(domain, Resolution(domain.model.analysis.accuracy))
    except MeshingError as error:
        raise error.refusal(domain.geometry) from None


def _label(name: str) -> str:
    """The format has no way to write a double quote or a line break, and takes 127 bytes."""
    return " ".join(name.replace('"', "'").replace("\\", "/").split()).encode()[:127].decode(errors="ignore")
