"""What holds for every element in the registry."""

import numpy as np
import pytest
from pytest import approx

from plates import NU, D, Q, circle, edge, only, plate, rectangle, square
from platewright.elements import ELEMENTS
from platewright.elements.slab import Slab
from platewright.mesh import Mesh, Site

KINDS = [(name, theory) for name, kind in ELEMENTS.items() for theory in kind.theories]
SPURIOUS_MODES = {"hughes": 2}
CORNERS = np.array([0, 1.2 + 0.1j, 0.9 + 0.8j, 0.2 + 1.1j])


def single(name, theory, corners=CORNERS):
    mesh = Mesh(corners, np.full(4, -1), np.arange(4)[None], np.zeros((1, 4)), np.full((1, 4), -1), corners[:1])
    return ELEMENTS[name](mesh, Slab(Site(square())), np.zeros(1, dtype=int), theory, 3)


@pytest.mark.parametrize(("name", "theory"), KINDS)
def test_only_rigid_motions_and_the_known_spurious_modes_store_no_energy(name, theory):
    (stiffness,) = single(name, theory).stiffness(slice(0, 1))
    values = np.linalg.eigvalsh(stiffness) / np.abs(stiffness).max()
    assert stiffness == approx(stiffness.T, abs=1e-6)
    assert values.min() > -1e-12 and (values < 1e-10).sum() == 3 + SPURIOUS_MODES.get(name, 0)


@pytest.mark.parametrize(("name", "theory"), KINDS)
def test_turning_an_element_or_its_numbering_changes_nothing(name, theory):
    one, other = (
        single(name, theory, z).stiffness(slice(0, 1))[0] for z in (CORNERS, np.roll(CORNERS, 1) * np.exp(0.7j))
    )
    assert np.linalg.eigvalsh(other) == approx(np.linalg.eigvalsh(one), abs=1e-9 * np.abs(one).max())


@pytest.mark.parametrize(("name", "theory"), KINDS)
def test_the_forces_are_the_stiffness_times_the_unknowns(name, theory):
    element = single(name, theory)
    u = np.random.default_rng(0).standard_normal((1, element.unknowns.count, 2))
    assert element.forces(u) == approx(element.stiffness(slice(0, 1)) @ u, abs=1e-5)


@pytest.mark.parametrize(("name", "theory"), KINDS)
def test_the_deflection_converges_to_naviers(name, theory):
    exact = {"thin": 2.5271143e-3, "thick": 2.5398447e-3}[theory]
    analysis = {"element": name, "theory": theory} | ({"order": 2} if name == "hp" else {})
    coarse, fine = (
        abs(only(square(analysis=analysis, mesh={"divisions": [n, n]})).at(3, 3).w / exact - 1) for n in (8, 16)
    )
    assert fine < min(coarse / 3.5, 2e-3)


@pytest.mark.parametrize(("name", "theory"), KINDS)
def test_a_simple_support_on_a_curve_does_not_clamp(name, theory):
    result = only(
        plate(
            circle(3),
            [edge(["outline"])],
            thickness=0.02,
            analysis={"element": name, "theory": theory},
            mesh={"size": 0.1 if name == "hughes" else 1},
        )
    )
    assert result.at(0, 0).w == approx((5 + NU) / (1 + NU) * Q * 81 / 64 / (D / 1000), rel=5e-3)
    assert result.total_reaction == approx(Q * np.pi * 9)


@pytest.mark.parametrize(("name", "theory"), KINDS)
def test_supports_hold_on_oblique_edges(name, theory):
    corners = np.array([0, 6, 6 + 6j, 6j]) * np.exp(0.4j)
    turned = {"kind": "polygon", "points": np.c_[corners.real, corners.imag]}
    result = only(plate(turned, [edge(["outline"])], analysis={"element": name, "theory": theory}))
    assert result.at(corners.mean().real, corners.mean().imag).Mx == approx(15.913, rel=5e-3)


@pytest.mark.parametrize(("n", "published"), [(2, 0.9770), (4, 0.9947), (8, 0.9987)])
def test_hughes_reproduces_its_table_for_the_simply_supported_square(n, published):
    """Hughes, Taylor and Kanoknukulchai (1977), Table III, uniform load, in the thin limit."""
    supports = [edge(["left", "bottom"]), edge(["right", "top"], "symmetry")]
    model = plate(
        rectangle(5, 5), supports, nu=0.3, thickness=0.002, analysis={"element": "hughes"}, mesh={"divisions": [n, n]}
    )
    assert only(model).at(5, 5).w * 30e6 * 0.002**3 / 10.92 / (0.004062 * Q * 1e4) == approx(published, rel=3e-4)
