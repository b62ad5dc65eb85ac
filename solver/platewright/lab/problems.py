"""Problems with a known answer. Each gives the element's answer over that one, on a mesh of a given fineness.

The plates are those of Hengyotmark (2001), chapter 4, and their answers those of thin-plate theory. The sizes are
fixed, because a stress matrix may mix units and so depend on them.
"""

from __future__ import annotations

import numpy as np

from platewright.geometry import Array
from platewright.lab.bench import Bench, cells_of, divided
from platewright.model import Hybrid
from platewright.polynomials import bilinear

HALF_SIDE, RADIUS, NU = 10.0, 5.0, 0.3
UNIT_SQUARE = np.array([0, 1, 1 + 1j, 1j])
W, RX, RY = np.eye(3, dtype=bool)
EVERYTHING = W | RX | RY

_SQUARE = {(False, False): 0.00406235, (False, True): 0.0116008, (True, False): 0.00126532, (True, True): 0.005612}
"""wD/qa⁴ or wD/Pa², by (clamped, point load): Timoshenko and Woinowsky-Krieger (1959), summed to more digits."""


def _on_x_axis(z: Array) -> Array:
    return np.abs(z.imag) < 1e-9


def _on_y_axis(z: Array) -> Array:
    return np.abs(z.real) < 1e-9


def _quarter_square(bench: Bench, clamped: bool, point: bool) -> Array:
    """The supports are on the axes, and the plate's centre is at the far corner."""
    far, side, rim = bench.z.real.max(), bench.z.imag.max(), EVERYTHING if clamped else W
    held = bench.edge(_on_x_axis) & (rim | RX) | bench.edge(_on_y_axis) & (rim | RY)
    held |= bench.edge(lambda z: _on_y_axis(z - far)) & RX | bench.edge(lambda z: _on_x_axis(z - 1j * side)) & RY
    return bench.solve(held, bench.point_load(far + 1j * side, 1 / 4) if point else bench.pressure())


def square(
    element: Hybrid,
    n: int = 4,
    clamped: bool = False,
    point: bool = False,
    slenderness: float = 100,
    aspect: int = 1,
    shift: float = 0,
) -> float:
    """A quarter in n by n × `aspect` cells. Its middle is moved by `shift`, as a share of the side, to distort them."""
    grid = np.add.outer([0, 0.5, 1], [0, 0.5j, 1j])
    grid[1, 1] += shift * (1 + 0.5j)
    corners = divided(cells_of(grid), n // 2, n // 2 * aspect) if shift else divided(UNIT_SQUARE, n, n * aspect)
    bench = Bench(element, HALF_SIDE * corners, HALF_SIDE / slenderness)
    w = _quarter_square(bench, clamped, point)[bench.node(HALF_SIDE * (1 + 1j)), 0]
    return w / (_SQUARE[clamped, point] * (2 * HALF_SIDE) ** (2 if point else 4))


def square_moment(element: Hybrid, n: int = 4) -> float:
    bench = Bench(element, HALF_SIDE * divided(UNIT_SQUARE, n), HALF_SIDE / 100)
    moment = -bench.stresses_at(_quarter_square(bench, False, False), HALF_SIDE * (1 + 1j))[0]
    return moment / (0.0478864 * (2 * HALF_SIDE) ** 2)


def turned_square(element: Hybrid, degrees: float) -> float:
    """The whole plate in 8 by 8 cells on soft supports, which hold the same however it is turned."""
    corners = HALF_SIDE * (2 * divided(UNIT_SQUARE, 8) - 1 - 1j) * np.exp(1j * np.radians(degrees))
    bench = Bench(element, corners, HALF_SIDE / 100)
    w = bench.solve(bench.edge() & W, bench.pressure())[bench.node(0), 0]
    return w / (_SQUARE[False, False] * (2 * HALF_SIDE) ** 4)


def quarter_circle(n: int) -> list[Array]:
    """The nodes of three blocks of n by n cells in a quarter of the unit circle."""
    s, middle = np.linspace(0, 1, n + 1), np.exp(0.25j * np.pi) / 2
    inner = bilinear(2 * (s[:, None] + 1j * s) - 1 - 1j) @ np.array([0, 0.5, middle, 0.5j])
    outer = inner[-1] + (np.exp(0.25j * np.pi * s) - inner[-1]) * s[:, None]
    return [inner, outer, 1j * np.conj(outer)]


def circle(element: Hybrid, n: int = 4, clamped: bool = False, point: bool = False, slenderness: float = 100) -> float:
    """A quarter in 3n² cells, soft if not clamped. The slenderness is the diameter over the thickness."""
    inner, lower, upper = quarter_circle(n)
    cells = cells_of(np.array([inner, lower, upper.T]))  # ξ runs roughly along x, which matters to some elements
    bench = Bench(element, RADIUS * cells, 2 * RADIUS / slenderness)
    held = bench.edge(lambda z: ~_on_x_axis(z) & ~_on_y_axis(z)) & (EVERYTHING if clamped else W)
    held |= bench.edge(_on_x_axis) & RY | bench.edge(_on_y_axis) & RX
    w = bench.solve(held, bench.point_load(0, 1 / 4) if point else bench.pressure())[bench.node(0), 0]
    exact = RADIUS**2 / (16 * np.pi) if point else RADIUS**4 / 64
    return w / exact / (1 if clamped else ((3 if point else 5) + NU) / (1 + NU))


def rhombus(element: Hybrid, n: int) -> float:
    """Morley's plate, with corners of 30° and soft supports: w = 0.000408 qa⁴/D."""
    slant = np.exp(1j * np.pi / 6)
    bench = Bench(element, HALF_SIDE * divided(np.array([0, 1, 1 + slant, slant]), n), HALF_SIDE / 1000)
    w = bench.solve(bench.edge() & W, bench.pressure())[bench.node(HALF_SIDE * (1 + slant) / 2), 0]
    return w / (0.000408 * HALF_SIDE**4)


def _strip(length: float, depth: float, n: int) -> Array:
    return divided(length * UNIT_SQUARE.real + 1j * depth * (UNIT_SQUARE.imag - 0.5), n, 1)


def cantilever(element: Hybrid, n: int, moment: bool = False) -> float:
    """A strip of 10 by 1 with ν = 0, which is a beam, under a force or a moment at its end."""
    bench = Bench(element, _strip(10, 1, n), 0.1, nu=0)
    load = bench.edge_load(lambda z: _on_y_axis(z - 10), lambda z: np.ones((*z.shape, 1)) * (RX if moment else W))
    w = bench.solve(bench.edge(_on_y_axis), load)[[bench.node(10 + 0.5j), bench.node(10 - 0.5j)], 0].mean()
    return w / (10**2 / 2 if moment else 10**3 / 3)


def deep_cantilever(element: Hybrid, n: int = 2, shift: float = 0, degrees: float = 0, aspect: float = 5) -> float:
    """In plane stress, a strip of depth 2 with ν = 0 in pure bending. `shift` slants the sides between its cells."""
    length, turn, corners = 2 * aspect, np.exp(1j * np.radians(degrees)), _strip(2 * aspect, 2, n)
    corners += shift * corners.imag * (np.abs(corners.real - aspect) < aspect - 1e-9)
    bench = Bench(element, corners * turn, nu=0)
    axis = np.array([turn.real, turn.imag])
    load = bench.edge_load(lambda z: _on_y_axis(z / turn - length), lambda z: -(z / turn).imag[..., None] * axis)
    u = bench.solve(bench.edge(lambda z: _on_y_axis(z / turn)), load)
    tip = u[[bench.node((length + 1j) * turn), bench.node((length - 1j) * turn)]].mean(axis=0)
    return (complex(*tip) / turn).imag / (length**2 / 2)


def cook(element: Hybrid, n: int) -> float:
    """Cook's membrane: the middle of the loaded edge moves by 23.96."""
    bench = Bench(element, divided(np.array([0, 48 + 44j, 48 + 60j, 44j]), n), nu=1 / 3)
    load = bench.edge_load(lambda z: _on_y_axis(z - 48), lambda z: np.ones((*z.shape, 1)) * [0, 1 / 16])
    return bench.solve(bench.edge(_on_y_axis), load)[bench.node(48 + 52j), 1] / 23.96
