"""The fields on the plate as a VTK unstructured grid, in the model's units. z is up, so the displacement is -w."""

from __future__ import annotations

import base64
import zlib
from xml.etree.ElementTree import Element, SubElement, tostring

import numpy as np

from platewright.exports.request import Request
from platewright.geometry import Array
from platewright.pictures.selection import members
from platewright.pictures.style import printable
from platewright.results.inner import domain_of, field_of

_TRIANGLE = 5
_TYPES = {"<f4": "Float32", "<f8": "Float64", "<i4": "Int32", "u1": "UInt8"}


def written(request: Request) -> bytes:
    solution = request.solution
    surface, domain = solution.surface, domain_of(solution)
    count, cells = len(surface.points), len(surface.triangles)
    z, flat = surface.points @ [1, 1j] - domain.geometry.origin, np.zeros((count, 2))
    root = Element("VTKFile", type="UnstructuredGrid", version="0.1", byte_order="LittleEndian")
    root.set("compressor", "vtkZLibDataCompressor")
    grid = SubElement(root, "UnstructuredGrid")
    piece = SubElement(grid, "Piece", NumberOfPoints=str(count), NumberOfCells=str(cells))
    _add(SubElement(piece, "Points"), "Points", np.c_[surface.points, flat[:, 0]], "<f8")
    topology = SubElement(piece, "Cells")
    _add(topology, "connectivity", surface.triangles.ravel(), "<i4")
    _add(topology, "offsets", 3 * np.arange(1, cells + 1), "<i4")
    _add(topology, "types", np.full(cells, _TRIANGLE), "u1")

    data = SubElement(piece, "PointData")
    for series in request.series:
        prefix = f"{series.name}: " if len(request.series) > 1 else ""
        for name in request.field_names:
            values = series.values.on_surface(name)
            _add(data, f"{prefix}{name}", values[name])
            if values.error:
                _add(data, f"{prefix}{name} error", values.error[name])
        _add(data, f"{prefix}displacement", np.c_[flat, -series.values.on_surface("w").w])
        zoned = np.any([field_of(result).in_zones(z) for result in members(series.subject)], axis=0)
        _add(data, f"{prefix}singular zone", zoned, "u1")
    for k, frequency in enumerate(solution.frequencies):
        _add(data, f"mode {k + 1} ({frequency.value:.4g} Hz)", np.c_[flat, -solution.mode_shape(k)])
    _add(data, "thickness", domain.thickness_at(np.arange(count) // (count // len(domain.mesh)), z))
    return tostring(root, encoding="utf-8", xml_declaration=True)


def _add(parent: Element, name: str, values: Array, kind: str = "<f4") -> None:
    """One compressed block. Its header counts the blocks, and gives their sizes before and after."""
    raw = np.ascontiguousarray(values, dtype=kind).tobytes()
    packed = zlib.compress(raw, 1)
    header = np.array([1, len(raw), len(raw), len(packed)], dtype="<u4").tobytes()
    array = SubElement(parent, "DataArray", type=_TYPES[kind], Name=printable(name), format="binary")
    if values.ndim > 1:
        array.set("NumberOfComponents", str(values.shape[1]))
    array.text = (base64.b64encode(header) + base64.b64encode(packed)).decode()
