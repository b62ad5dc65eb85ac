"""The strokes of one DXF entity, seen from above."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from ezdxf.math import OCS

from platewright.drawings.strokes import Figure, Placing, Spline, Stroke, arc
from platewright.geometry import Array, Curves, pairs

LINES = {"LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "LWPOLYLINE", "POLYLINE", "MLINE"}
FILLS = {"HATCH", "MPOLYGON", "SOLID", "TRACE", "3DFACE"}


def flat(vector: Any) -> complex:
    return complex(vector[0], vector[1])


def figures_of(entity: Any, is_axis: bool) -> list[Figure]:
    """Raises `ValueError` for an entity whose numbers make no sense."""
    with np.errstate(all="ignore"):
        strokes = [stroke for stroke in _strokes(entity) if len(stroke)]
    for stroke in strokes:
        numbers = stroke.control if isinstance(stroke, Spline) else stroke.start + stroke.end + stroke.turn
        if not np.abs(numbers).max() < 1e15:
            raise ValueError("a coordinate is not a number")
    heights, widths = _heights(entity) or [0.0], _widths(entity)
    if not np.abs([*heights, *(() if widths is None else widths)]).max() < 1e15:
        raise ValueError("a height or a width is not a number")
    if widths is not None and strokes and isinstance(line := strokes[0], Curves):
        if _is_dot(line, widths):
            strokes, widths = [arc(line.start.mean(), widths[0], 0, 2 * np.pi)], None
    else:
        widths = None
    kind: Any = "fill" if entity.dxftype() in FILLS else "axis" if is_axis else "line"
    return [Figure(stroke, kind, min(heights), max(heights), widths) for stroke in strokes]


def upright_of(line: Any) -> Figure | None:
    """A LINE that is vertical, as a stroke of no length."""
    start, end = line.dxf.start, line.dxf.end
    if not abs(flat(start) - flat(end)) < 1e-6 * abs(start.z - end.z) < 1e9:
        return None
    return Figure(Curves.path([flat(start)] * 2), "line", min(start.z, end.z), max(start.z, end.z))


def _heights(entity: Any) -> list[float]:
    dxf = entity.dxf
    match entity.dxftype():
        case "LINE":
            return [dxf.start.z, dxf.end.z]
        case "SPLINE":
            return [point[2] for point in (*entity.control_points, *entity.fit_points)]
        case "ELLIPSE":
            return [dxf.center.z]
        case "MLINE":
            return [point.z for point in entity.get_locations()]
        case "3DFACE" | "SOLID" | "TRACE":
            return [point.z for point in entity.wcs_vertices()]
        case "POLYLINE" if entity.is_3d_polyline:
            return [point.z for point in entity.points()]
    level = dxf.center if dxf.is_supported("center") else dxf.elevation
    return [getattr(level, "z", level) * (-1 if dxf.extrusion.z < 0 else 1)]


def _widths(entity: Any) -> Array | None:
    """Of each piece of a polyline that has any: the polyline's own, unless its vertices give one."""
    dxf = entity.dxf
    if entity.dxftype() == "LWPOLYLINE" and entity.has_width:
        rows = [(x, y, (start + end) / 2 or dxf.const_width) for x, y, start, end in entity.get_points("xyse")]
    elif entity.dxftype() == "POLYLINE" and entity.is_2d_polyline and entity.has_width:
        usual, vertices = (dxf.default_start_width + dxf.default_end_width) / 2, [it.dxf for it in _drawn(entity)]
        rows = [(it.location.x, it.location.y, (it.start_width + it.end_width) / 2 or usual) for it in vertices]
    else:
        return None
    x, y, widths = np.reshape(rows, (-1, 3)).T
    pieces = Curves.path(x + 1j * y, closed=entity.is_closed)
    return np.abs(widths[: len(pieces)][pieces.start != pieces.end])


def _strokes(entity: Any) -> Iterable[Stroke]:
    dxf = entity.dxf
    match entity.dxftype():
        case "LINE":
            return [_chain([dxf.start, dxf.end])]
        case "SPLINE" if not entity.control_point_count():
            tangents = [dxf.get(name) for name in ("start_tangent", "end_tangent")]
            return [_interpolated(entity.fit_points, entity.closed, tangents)]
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


def _is_dot(line: Curves, widths: Array) -> bool:
    """Whether it is a DONUT with no hole: a circle drawn so wide that it looks solid, and twice as large."""
    is_circle = len(line) == 2 and line.start[0] == line.end[1] and np.isclose(abs(line.turn.sum()), np.pi)
    return bool(is_circle and np.allclose(widths, np.abs(line.end - line.start)))


def _hatch_edge(edge: Any) -> Stroke:
    match edge.type.name:
        case "LINE":
            return _chain([edge.start, edge.end])
        case "ARC":
            return _arc(edge)
        case "ELLIPSE":
            return _ellipse(edge.construction_tool())
    if not len(edge.control_points):
        return _interpolated(edge.fit_points, bool(edge.periodic), [edge.start_tangent, edge.end_tangent])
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


def _interpolated(points: Iterable[Any], closed: bool, tangents: list[Any]) -> Spline:
    """A cubic through the fit points, by chord length. ezdxf would leave it open, and needs a full matrix."""
    from scipy.interpolate import make_interp_spline

    z = np.array([flat(point) for point in points])
    z = np.append(z, z[0]) if closed else z
    z = z[np.r_[True, np.abs(np.diff(z)) > 1e-9 * np.abs(z - z[0]).max()]]
    ends: Any = "natural"
    if closed:
        ends, z[-1] = "periodic", z[0]
    elif all(tangent is not None and flat(tangent) for tangent in tangents):
        ends = [[(1, pairs(np.array(flat(tangent) / abs(flat(tangent)))))] for tangent in tangents]
    curve = make_interp_spline(np.r_[0, np.cumsum(np.abs(np.diff(z)))], pairs(z), bc_type=ends)
    return Spline(curve.c @ [1, 1j], np.ones(len(curve.c)), curve.t)
