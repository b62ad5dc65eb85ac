"""CalculiX solves the exported decks."""

import re
import shutil
import subprocess
from typing import NamedTuple

import meshio
import numpy as np
import pytest
from pytest import approx

import platewright as pw
from plates import PRESSURE, D, circle, edge, plate, rectangle, square, strip

THICK = {"theory": "thick", "accuracy": 0.03}
STOREY = {"height": 3, "material": "concrete"}
SOFT = {"height": 300, "near_end": "pinned"}
"""So tall that its shortening is much of the deflection."""
RIB = {"kind": "rectangle", "width": 0.3, "depth": 0.6}
SUN = {"case": "sun", "kind": "temperature", "difference": -15}
STEEL = {"E": 210e6, "nu": 0.3, "density": 7.85, "alpha": 1.6e-5}


def column(name, x, y, **more):
    return {"name": name, "kind": "column", "shape": rectangle(0.4, 0.4, (x - 0.2, y - 0.2))} | more


def ribbed_floor():
    supports = [edge(["left"], name="wall"), column("A", 5, 0, below=STOREY), column("B", 5, 5)]
    supports += [column("C", 9, 0, rotational_stiffness=[9e4, 2e4]), column("D", 9, 5, stiffness=1e5)]
    beams = [
        {"edges": ["bottom", "right"], "section": RIB, "torsion_factor": 0.1},
        {"edges": ["top"], "section": RIB, "position": "above", "stiffness_factor": 0.5},
        {"points": [[5, 0], [5, 5]], "section": RIB},
        {"points": [[0, 1], [5, 3]], "section": {"kind": "general", "A": 0.01, "I": 3e-4, "J": 0, "offset": 0.3}},
    ]
    loads = [{"case": "dead", "kind": "self-weight"}, PRESSURE | {"case": "live", "shape": rectangle(4, 5, (5, 0))}]
    loads += [SUN, {"case": "sink", "kind": "settlement", "support": "C", "value": 0.01}]
    model = plate(rectangle(9, 5), supports, loads, beams=beams, analysis=THICK | {"modes": 2})
    return model.edited(("materials", "steel"), STEEL).edited(("beams", 3, "material"), "steel")


MODELS = {
    "ribbed floor": ribbed_floor,
    "curved rib between a clamp and a mirror": lambda: plate(
        {"kind": "skew", "size": [6, 4], "angle": 70},
        [edge(["left"], "clamped"), edge(["right"], "symmetry"), edge(["top"], thickness=0.2, above=STOREY)],
        [{"case": "dead", "kind": "self-weight"}, SUN],
        beams=[{"points": [[0.364, 1, -0.176], [6.364, 1]], "section": RIB}],
        slab={"thickness_gradient": [0.01, 0]},
        analysis=THICK,
    ),
    "hinges": lambda: plate(
        rectangle(8, 4),
        [edge(["left"], "clamped"), edge(["right"], rotational_stiffness=5e3), column("C", 4, 2)],
        [PRESSURE, SUN],
        hinges=[{"points": [[2, 0], [3, 4]]}, {"points": [[6, 0, 0.2], [6, 4]], "rotational_stiffness": 8e3}],
        beams=[{"points": [[4, 2], [8, 2]], "section": RIB, "position": "centred"}],
        analysis=THICK,
    ),
    "ground under the sun": lambda: plate(
        rectangle(6, 4), [{"kind": "foundation", "modulus": 2e4}], [SUN], analysis=THICK
    ),
    "rigid column that settles and resists tilting": lambda: plate(
        rectangle(6, 4),
        [edge(["left"]), column("R", 5, 1, rotational_stiffness=1e4), column("S", 5, 3)],
        [{"kind": "settlement", "support": "R", "value": 0.005}],
        analysis=THICK,
    ),
    "flat slab": lambda: plate(
        rectangle(9, 6, (500_000, 5_400_000)),
        [
            edge(["left"], "clamped", name="wall\n*STEP"),
            {"name": "C1", "kind": "column", "shape": rectangle(0.4, 0.4, (500_006, 5_400_000))},
            {"name": "C2", "kind": "column", "shape": circle(0.3, (500_007, 5_400_005)), "below": STOREY},
        ],
        [
            {"case": "dead", "kind": "self-weight"},
            {"case": "live", "kind": "line", "points": [[500_002, 5_400_001], [500_004, 5_400_005]], "value": 9},
            {"case": "sink", "kind": "settlement", "support": "C1", "value": 0.01},
            {"case": "sink", "kind": "settlement", "support": "C2", "value": 0.02},
            {"case": "sun", "kind": "temperature", "difference": -15},
        ],
        regions=[{"shape": rectangle(2, 2, (500_006, 5_400_004)), "thickness": 0.3}],
        analysis=THICK,
    ),
    "skew deck": lambda: plate(
        {"kind": "skew", "size": [6, 4], "angle": 60},
        [edge(["left"]), edge(["right"], stiffness=2e4), edge(["top"], "symmetry")],
        [
            PRESSURE | {"case": "fill", "gradient": [2, 0]},
            {"case": "torque", "kind": "point", "shape": rectangle(1, 1, (3, 1)), "moment": [5, 9]},
            {"case": "couple", "kind": "edge", "edges": ["left"], "moment": 4},
        ],
        slab={"thickness_gradient": [0.01, 0]},
        analysis=THICK,
    ),
    "walls on storeys": lambda: plate(
        rectangle(9, 6),
        [
            edge(["left"], thickness=0.2, below=SOFT, stiffness=5e3),
            {"name": "bow", "kind": "line", "points": [[6, 1, 0.4], [6, 5]], "thickness": 0.15, "below": SOFT},
            {"kind": "column", "shape": rectangle(0.4, 0.4, (8.4, 0.2)), "below": SOFT},
        ],
        [
            PRESSURE,
            {"case": "partition", "kind": "line", "points": [[2, 1, 1], [2, 4]], "value": 9},
            {"case": "sink", "kind": "settlement", "support": "bow", "value": 0.01},
        ],
        analysis=THICK,
    ),
    "raft": lambda: plate(
        circle(4),
        [{"kind": "foundation", "modulus": 2e4}, {"kind": "point", "at": [-2, 0], "stiffness": 1e4}],
        [{"kind": "point", "at": [1, 1], "force": 300, "moment": [100, -50]}, PRESSURE],
        thickness=0.5,
        analysis={"accuracy": 0.03},
    ),
}
needs_ccx = pytest.mark.skipif(not shutil.which("ccx"), reason="CalculiX is not installed")


class Printed(NamedTuple):
    points: np.ndarray  # the plate's nodes
    w: np.ndarray  # (steps, nodes)
    reactions: list[dict[str, float]]  # for each step
    frequencies: list[float]


def printed(model, folder, **choices):
    pw.export(model, folder / "deck.inp", **choices)
    done = subprocess.run(["ccx", "deck"], cwd=folder, capture_output=True, text=True, check=True, errors="replace")
    assert not re.search(r"\*(ERROR|WARNING)", done.stdout), done.stdout
    nodes = (folder / "deck.inp").read_text(encoding="utf-8").split("NSET=PLATE\n")[1].split("*")[0]
    points = np.loadtxt(nodes.splitlines(), delimiter=",")[:, 1:3]
    modes, *steps = (folder / "deck.dat").read_text(encoding="utf-8").split(" displacements ")
    w = [-np.loadtxt(step.splitlines()[2:], usecols=3, max_rows=len(points)) for step in steps]
    totals = [re.findall(r"set SUPPORT(\d+) .*\s+\S+ +\S+ +(\S+)", step) for step in steps]
    reactions = [{model.names("supports")[int(k) - 1]: float(force) for k, force in step} for step in totals]
    frequencies = re.findall(r"^ +\d+ +\S+ +\S+ +(\S+)", modes.split("P A R T")[0], re.MULTILINE)
    return Printed(points, np.array(w), reactions, [float(f) for f in frequencies[-model.analysis.modes :]])


def calculix(model, folder, **choices):
    """The plate's nodes, and w at them in each step."""
    return printed(model, folder, **choices)[:2]


@needs_ccx
@pytest.mark.parametrize("name", MODELS)
def test_calculix_agrees_on_deflections_reactions_and_frequencies(name, tmp_path):
    model = MODELS[name]()
    theirs, solution = printed(model, tmp_path, spacing=0.8), pw.solve(model)
    for result, w, reactions in zip(solution.values(), theirs.w, theirs.reactions, strict=True):
        own = result.at(*theirs.points.T).w
        assert np.abs(w - own).max() < 0.015 * np.abs(own).max(), result.name
        forces = {support: result.reactions[support].force for support in reactions}
        assert forces == approx(reactions, abs=0.02 * max(map(abs, forces.values())) + 1e-3), result.name
    assert [frequency.value for frequency in solution.frequencies] == approx(theirs.frequencies, rel=0.03)


@needs_ccx
def test_calculix_gives_the_closed_forms(tmp_path):
    theirs = printed(square(analysis={"modes": 1}), tmp_path, spacing=0.75)
    assert theirs.w.max() == approx(2.52711e-3, rel=2e-3)
    assert theirs.frequencies == approx([np.pi / 36 * np.sqrt(D / 0.5)], rel=5e-3)
    tip = [{"kind": "edge", "edges": ["right"], "force": 10}]
    beam = strip(3, [edge(["left"], "clamped")], loads=tip)
    assert calculix(beam, tmp_path, spacing=0.5)[1].max() == approx(4.5e-3, rel=2e-3)
    held = beam.replace(hinges=[{"points": [[1, 0], [1, 1]], "rotational_stiffness": 1e4}])
    assert calculix(held, tmp_path, spacing=0.5)[1].max() == approx(4.5e-3 + 10 * 2**2 / 1e4, rel=2e-3)


def test_meshio_reads_the_bricks_and_no_line_is_too_long_for_abaqus(tmp_path):
    pw.export(square(title="Перекрытие " * 30), tmp_path / "deck.inp")
    lines = (tmp_path / "deck.inp").read_bytes().splitlines()
    assert max(map(len, lines)) <= 256
    text = b"\n".join(lines).decode().split("*ELSET")[0]
    nodes = re.sub(r"\*NODE, NSET=[RB].*\n", "", text)  # meshio takes one block of them, and lacks the name
    (tmp_path / "deck.inp").write_text(nodes.replace("C3D20R", "C3D20"), encoding="utf-8")
    read = meshio.read(tmp_path / "deck.inp")
    assert np.ptp(read.points[read.cells_dict["hexahedron20"]], axis=1).prod(axis=1).sum() == approx(36 * 0.2)


@pytest.mark.parametrize(
    ("supports", "words"),
    [
        ([{"kind": "foundation", "modulus": 1e4, "tension": False}], "lift off"),
        ([edge(["outline"], tension=False)], r'"support 1": .*lift off'),
        ([edge(["left"])], "turn"),
    ],
)
def test_what_a_deck_cannot_model_is_refused(tmp_path, supports, words):
    with pytest.raises(pw.ModelError, match=words):
        pw.export(square(supports), tmp_path / "deck.inp")


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ({"hinges": [{"points": [[3, 0], [3, 6]]}]}, "hinge"),
        ({"beams": [{"name": "B", "points": [[1, 1], [5, 1]], "section": RIB | {"depth": 0.15}}]}, '"B"'),
        (
            {
                "beams": [{"name": "B", "points": [[1, 1, 1], [1.4, 1]], "section": RIB | {"width": 0.6}}],
                "analysis": THICK,
            },
            '"B": .* too tightly',
        ),
        (
            {"beams": [{"edges": ["top"], "section": RIB}, {"points": [[0, 3], [6, 3]], "section": RIB}]}
            | {"hinges": [{"name": "H", "points": [[1, 3], [5, 3]]}]},
            '"H"',
        ),
    ],
)
def test_wrong_beams_and_hinges_are_refused(tmp_path, more, words):
    with pytest.raises(pw.ModelError, match=words):
        pw.export(square([edge(["left", "right"])], **more), tmp_path / "deck.inp")


def test_what_a_deck_leaves_out_is_told(tmp_path):
    (notice,) = pw.export(
        square(analysis={"theory": "thick", "modes": 2, "mass": {"default": 1}}), tmp_path / "deck.inp"
    )
    assert "frequencies are left out" in notice.message
    assert notice.message in (tmp_path / "deck.inp").read_text(encoding="utf-8")


def test_a_rib_that_meets_a_mirror_askew_is_told(tmp_path):
    for end, count in ((3, 0), (4, 1)):
        beams = [{"points": [[0, 3], [6, end]], "section": RIB}]
        model = square([edge(["left"]), edge(["right"], "symmetry")], beams=beams, analysis=THICK)
        assert sum("(6, 4)" in notice.message for notice in pw.export(model, tmp_path / "deck.inp")) == count
