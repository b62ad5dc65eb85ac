"""What holds for every element in the registry. Where one is known to fail, the failure is asserted."""

import numpy as np
import pytest
from pytest import approx

import platewright as pw
from plates import EI, NU, D, Q, circle, codes, edge, only, plate, rectangle, square, strip
from platewright.elements import ELEMENTS
from platewright.elements.properties import PlateProperties
from platewright.mesh import Geometry, Mesh

KINDS = [(name, theory) for name, kind in ELEMENTS.items() for theory in kind.theories]
every_kind = pytest.mark.parametrize(("name", "theory"), KINDS)

SHAPES = {
    "square": np.array([0, 1, 1 + 1j, 1j]),
    "irregular": np.array([0, 1.2 + 0.1j, 0.9 + 0.8j, 0.2 + 1.1j]),
    "diamond": np.array([0, 1, 1 + 1j, 1j]) * np.exp(0.25j * np.pi),
}
SPURIOUS_MODES = {  # on each of the shapes
    "hughes": (2, 2, 2),
    "hughes-modified": (1, 1, 1),
    "lh3": (2, 2, 2),
    "lh4": (0, 0, 1),
    "qrdh": (0, 0, 3),
    "qrdh-op": (0, 0, 3),
    "qhmid-op": (1, 0, 0),
    "hbp1": (0, 0, 1),
    "hbp2": (0, 0, 1),
}
ONLY_PARALLELOGRAMS = {"acm", "bfs"}
NOT_INVARIANT = {"lh4", "qrdh", "qrdh-op", "qhmid-op", "hbp1", "hbp2"}
FAIL_THE_PATCH_TEST = {"hp", "hughes", "hughes-modified", "herrmann", "lh3", "qhmid", *NOT_INVARIANT}
LOCK = {"hughes-modified"}  # on squares longer than the plate is thick


def single(name, theory, corners):
    kind = ELEMENTS[name]
    mesh = Mesh.bare(corners[: kind.corners], np.arange(kind.corners)[None])
    return kind(mesh, PlateProperties(Geometry(square())), np.zeros(1, dtype=int), theory, 3)


def stiffness(name, theory, corners):
    return single(name, theory, corners).stiffness(slice(0, 1))[0]


def general_shape(name):
    return np.array([0, 1.2 + 0.1j, 1.5 + 1j, 0.3 + 0.9j]) if name in ONLY_PARALLELOGRAMS else SHAPES["irregular"]


def using(name, theory):
    return {"element": name, "theory": theory} | ({"order": 2} if name == "hp" else {})


@every_kind
def test_only_rigid_motions_and_the_known_spurious_modes_store_no_energy(name, theory):
    for (shape, corners), spurious in zip(SHAPES.items(), SPURIOUS_MODES.get(name, (0, 0, 0)), strict=True):
        k = stiffness(name, theory, general_shape(name) if shape == "irregular" else corners)
        assert k == approx(k.T, abs=1e-12 * np.abs(k).max())
        if ELEMENTS[name].is_mixed:  # a tilt is free only once the moments on the edges are held
            assert np.linalg.matrix_rank(k) == len(k) - 1 and np.linalg.eigvalsh(k).min() < 0
        else:
            values = np.linalg.eigvalsh(k) / np.abs(k).max()
            assert values.min() > -1e-12 and (values < 1e-11).sum() == 3 + spurious


@every_kind
def test_turning_an_element_or_its_numbering_changes_nothing(name, theory):
    corners = general_shape(name)[: ELEMENTS[name].corners]
    one, other = (stiffness(name, theory, z) for z in (corners, np.roll(corners, 1) * np.exp(0.7j)))
    if ELEMENTS[name].is_mixed:  # its unknowns turn as a vector only with √2 Mxy for Mxy
        scale = np.tile([1, 1, 1, 0.5**0.5], 3)
        one, other = (k * scale * scale[:, None] for k in (one, other))
    same = np.linalg.eigvalsh(other) == approx(np.linalg.eigvalsh(one), abs=1e-9 * np.abs(one).max())
    assert same == (name not in NOT_INVARIANT)


@every_kind
def test_the_forces_are_the_stiffness_times_the_unknowns(name, theory):
    element = single(name, theory, general_shape(name))
    u = np.random.default_rng(0).standard_normal((1, element.unknowns.count, 2))
    assert element.forces(u) == approx(element.stiffness(slice(0, 1)) @ u, abs=1e-5)


@every_kind
def test_the_patch_test_is_passed_or_the_user_is_told(name, theory):
    """MacNeal and Harder's five cells, under a constant moment."""
    nodes = np.array([(0, 0), (24, 0), (24, 12), (0, 12), (4, 2), (18, 3), (16, 8), (8, 8)]) / 4
    mesh = {"nodes": nodes, "cells": [(1, 2, 6, 5), (2, 3, 7, 6), (3, 4, 8, 7), (4, 1, 5, 8), (5, 6, 7, 8)]}
    bent = [{"kind": "edge", "edges": ["right"], "moment": 10}]
    analysis = using(name, theory) | {"smooth": False}
    model = plate(rectangle(6, 3), [edge(["left"], "clamped")], bent, nu=0, analysis=analysis, mesh=mesh)
    if name in ONLY_PARALLELOGRAMS:
        with pytest.raises(pw.ModelError, match=f"{name} cannot model cells other than"):
            pw.solve(model)
        return
    solution = pw.solve(model)
    found = solution["default"].at(*nodes.T)
    exact = np.r_[found.w * EI, found.Mx, found.Mxy] == approx(
        np.r_[-5 * nodes[:, 0] ** 2, [10] * 8, [0] * 8], abs=1e-6
    )
    assert exact == (name not in FAIL_THE_PATCH_TEST)
    if name == "hp":  # on cells that are no parallelograms it passes only as its degree rises
        assert found.Mx == approx(10, rel=2e-3)
    else:
        assert exact or "element-unsafe" in codes(solution)


@every_kind
def test_the_deflection_converges_to_naviers(name, theory):
    exact = {"thin": 2.5271143e-3, "thick": 2.5398447e-3}[theory]
    solutions = [pw.solve(square(analysis=using(name, theory), mesh={"divisions": [n, n]})) for n in (8, 16)]
    coarse, fine = (abs(solution["default"].at(3, 3).w / exact - 1) for solution in solutions)
    if name in LOCK:
        assert fine > 0.1
    else:
        assert fine < np.clip(coarse / 3, 1e-3, 0.015)  # dkmq and piltner treat shear in their own ways, to 0.1 %
    assert ("element-unsafe" in codes(solutions[1])) == (name in {*LOCK, "lh3", "qhmid-op"})


@every_kind
def test_a_cantilever_has_the_same_signs_and_is_in_equilibrium(name, theory):
    tip = [{"kind": "edge", "edges": ["right"], "force": 10}]
    root = [edge(["left"], "clamped", name="root")]
    result = only(strip(3, root, loads=tip, analysis=using(name, theory), mesh={"divisions": [24, 4]}))
    assert result.at(3, 0.5).w == approx({"thin": 4.5e-3, "thick": 4.512e-3}[theory], rel=5e-3)
    assert result.at(0, 0.5).Mx == approx(-30, rel=0.03)
    assert result.at(1.5, 0.5).Qx == approx(10, rel=0.03)
    assert result.reactions["root"].force == approx(10)


@pytest.mark.parametrize("name", sorted(set(ELEMENTS) - ONLY_PARALLELOGRAMS - LOCK))
def test_a_simple_support_on_a_curve_does_not_clamp(name):
    """A clamped circle would sag a quarter as much."""
    analysis = using(name, ELEMENTS[name].theories[0])
    result = only(plate(circle(3), [edge(["outline"])], analysis=analysis, mesh={"size": 0.4}))
    assert result.at(0, 0).w == approx((5 + NU) / (1 + NU) * Q * 81 / 64 / D, rel=0.04)
    assert result.total_reaction == approx(result.total_load) == approx(Q * np.pi * 9, rel=5e-3)


@pytest.mark.parametrize("name", sorted(set(ELEMENTS) - LOCK))
def test_supports_hold_on_oblique_edges_and_moments_come_in_the_axes_of_the_model(name):
    turn = np.exp(0.4j)
    corners, near_corner = np.array([0, 6, 6 + 6j, 6j]) * turn, (1.5 + 1.5j) * turn
    turned = {"kind": "polygon", "points": np.c_[corners.real, corners.imag]}
    analysis = using(name, ELEMENTS[name].theories[0])
    found = only(plate(turned, [edge(["outline"])], analysis=analysis, mesh={"size": 0.375})).at(
        near_corner.real, near_corner.imag
    )
    m, n = np.meshgrid(*[np.arange(1, 200, 2)] * 2)  # Navier's series
    terms = 16 * Q * 36 / (np.pi**4 * m * n * (m**2 + n**2) ** 2)
    bending = (terms * (m**2 + NU * n**2) * np.sin(m * np.pi / 4) * np.sin(n * np.pi / 4)).sum()
    deviator = -1j * (1 - NU) * (terms * m * n * np.cos(m * np.pi / 4) * np.cos(n * np.pi / 4)).sum() * turn**2
    assert (found.Mx, found.My, found.Mxy) == approx(
        (bending + deviator.real, bending - deviator.real, deviator.imag), abs=0.5
    )
