"""The strokes of one DXF entity, seen from above."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from ezdxf.math import OCS

from platewright.drawings.strokes import Placing, Spline, Stroke, arc
from platewright.geometry import Curves, pairs

LINES = {"LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "LWPOLYLINE", "POLYLINE", "MLINE"}
FILLS = {"HATCH", "MPOLYGON", "SOLID", "TRACE", "3DFACE"}


def flat(vector: Any) -> complex:
    return complex(vector[0], vector[1])


def strokes_of(entity: Any) -> list[Stroke]:
    """Raises `ValueError` for an entity whose numbers make no sense."""
    with np.errstate(all="ignore"):
        strokes = [stroke for stroke in _strokes(entity) if len(stroke)]
    for stroke in strokes:
        numbers = stroke.control if isinstance(stroke, Spline) else stroke.start + stroke.end + stroke.turn
        if not np.abs(numbers).max() < 1e15:
            raise ValueError("a coordinate is not a number")
    return strokes


def _strokes(entity: Any) -> Iterable[Stroke]:
    dxf = entity.dxf
    match entity.dxftype():
        case "LINE":
            return [_chain([dxf.start, dxf.end])]
        case "SPLINE" if not entity.control_point_count():
            return [_interpolated(entity)]
        case "SPLINE":
            return [_spline(entity.construction_tool())]
        case "ELLIPSE":
            return [_ellipse(entity.construction_tool())]
        case "MLINE":
            lines = (part for part in entity.virtual_entities() if part.dxftype() in LINES)
            return [stroke for part in lines for stroke in _strokes(part)]
        case "3DFACE" | "SOLID" | "TRACE":
            return [_chain(entity.wcs_vertices(), closed=True)]
        case "POLYLINE" if entity.is_3d_polyline:
            return [_chain([vertex.dxf.location for vertex in _drawn(entity)], closed=entity.is_closed)]
    own = list(_in_own_plane(entity))
    if dxf.extrusion == (0, 0, 1) or dxf.extrusion.is_null:
        return own
    plane, level = OCS(dxf.extrusion), dxf.center if dxf.is_supported("center") else dxf.elevation
    placing = Placing.of_axes(flat(plane.ux), flat(plane.uy), flat(plane.uz) * getattr(level, "z", level))
    return [placing.stroke(stroke) for stroke in own if len(stroke)]


def _in_own_plane(entity: Any) -> Iterator[Stroke]:
    dxf = entity.dxf
    match entity.dxftype():
        case "CIRCLE" | "ARC" if not dxf.hasattr("radius"):
            raise ValueError("it has no radius")
        case "CIRCLE" if dxf.radius:
            yield arc(flat(dxf.center), abs(dxf.radius), 0, 2 * np.pi)
        case "ARC" if dxf.radius and dxf.start_angle != dxf.end_angle:
            yield _arc(dxf)
        case "LWPOLYLINE" if (
            entity.closed and dxf.const_width and _is_dot(ends := entity.get_points("xyb"), dxf.const_width)
        ):
            yield arc((flat(ends[0]) + flat(ends[1])) / 2, dxf.const_width, 0, 2 * np.pi)
        case "LWPOLYLINE":
            points = entity.get_points("xyb")
            yield _chain(points, [point[2] for point in points], entity.closed)
        case "POLYLINE":
            vertices = [vertex.dxf for vertex in _drawn(entity)]
            yield _chain([v.location for v in vertices], [v.bulge for v in vertices], entity.is_closed)
        case "HATCH" | "MPOLYGON":
            for path in entity.paths:
                if hasattr(path, "vertices"):
                    yield _chain(path.vertices, [vertex[2] for vertex in path.vertices], closed=True)
                else:
                    yield from map(_hatch_edge, path.edges)


def _is_dot(points: list[Any], width: float) -> bool:
    """Whether it is a DONUT with no hole: a circle drawn so wide that it looks solid, and twice as large."""
    if len(points) != 2 or not np.isclose(points[0][2] * points[1][2], 1):
        return False
    return bool(np.allclose([abs(points[0][2]), abs(flat(points[0]) - flat(points[1])) / width], 1))


def _hatch_edge(edge: Any) -> Stroke:
    match edge.type.name:
        case "LINE":
            return _chain([edge.start, edge.end])
        case "ARC":
            return _arc(edge)
        case "ELLIPSE":
            return _ellipse(edge.construction_tool())
    return _spline(edge.construction_tool())


def _drawn(polyline: Any) -> list[Any]:
    """The vertices on the line: a smoothed polyline also keeps those of its frame."""
    return [vertex for vertex in polyline.vertices if not vertex.dxf.flags & 16]


def _chain(points: Iterable[Any], bulges: list[float] | None = None, closed: bool = False) -> Curves:
    curves = Curves.path(map(flat, points), bulges if closed or not bulges else bulges[:-1], closed)
    return curves[curves.start != curves.end]


def _sweep(start: float, end: float) -> float:
    sweep = (end - start) % (2 * np.pi)
    return sweep if sweep > 1e-9 else 2 * np.pi


def _arc(said: Any) -> Curves:
    start, end = np.radians([said.start_angle, said.end_angle])
    return arc(flat(said.center), abs(said.radius), start, _sweep(start, end))


def _ellipse(ellipse: Any) -> Stroke:
    placing = Placing.of_axes(flat(ellipse.major_axis), flat(ellipse.minor_axis), flat(ellipse.center))
    return placing.stroke(arc(0, 1, ellipse.start_param, _sweep(ellipse.start_param, ellipse.end_param)))


def _spline(tool: Any) -> Spline:
    control = np.array([flat(point) for point in tool.control_points])
    spline = Spline(control, np.array(tool.weights() or np.ones(len(control))), np.array(tool.knots()))
    if not (spline.weights > 0).all() or not np.isfinite(spline.sampled(2)[0]).all():
        raise ValueError("the weights or knots of a spline are wrong")
    return spline


def _interpolated(spline: Any) -> Spline:
    """A cubic through the fit points, by chord length. ezdxf would leave it open, and needs a full matrix."""
    from scipy.interpolate import make_interp_spline

    z = np.array([flat(point) for point in spline.fit_points])
    z = np.append(z, z[0]) if spline.closed else z
    z = z[np.r_[True, np.abs(np.diff(z)) > 1e-9 * np.abs(z - z[0]).max()]]
    ends: Any = "natural"
    if spline.closed:
        ends, z[-1] = "periodic", z[0]
    elif all(tangents := [spline.dxf.get(name) for name in ("start_tangent", "end_tangent")]):
        ends = [[(1, np.array(tangent.normalize().vec2))] for tangent in tangents]
    curve = make_interp_spline(np.r_[0, np.cumsum(np.abs(np.diff(z)))], pairs(z), bc_type=ends)
    return Spline(curve.c @ [1, 1j], np.ones(len(curve.c)), curve.t)
