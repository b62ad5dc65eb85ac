"""CalculiX solves the exported decks."""

import re
import shutil
import subprocess

import meshio
import numpy as np
import pytest
from pytest import approx

import platewright as pw
from plates import PRESSURE, circle, edge, plate, rectangle, square, strip

THICK = {"theory": "thick", "accuracy": 0.03}
STOREY = {"height": 3, "material": "concrete"}
SOFT = {"height": 300, "near_end": "pinned"}
"""So tall that its shortening is much of the deflection."""
MODELS = {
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


def calculix(model, folder, **choices):
    """The plate's nodes, and w at them in each step."""
    pw.export(model, folder / "deck.inp", **choices)
    done = subprocess.run(["ccx", "deck"], cwd=folder, capture_output=True, text=True, check=True, errors="replace")
    assert "*ERROR" not in done.stdout
    nodes = (folder / "deck.inp").read_text(encoding="utf-8").split("NSET=PLATE\n")[1].split("*")[0]
    points = np.loadtxt(nodes.splitlines(), delimiter=",")[:, 1:3]
    rows = re.findall(r"^ +\d+ +\S+ +\S+ +(\S+)", (folder / "deck.dat").read_text(encoding="utf-8"), re.MULTILINE)
    return points, -np.array(rows, dtype=float).reshape(-1, len(points))


@needs_ccx
@pytest.mark.parametrize("name", MODELS)
def test_calculix_agrees_on_the_deflection_everywhere(name, tmp_path):
    model = MODELS[name]()
    points, steps = calculix(model, tmp_path, spacing=0.5)
    for result, w in zip(pw.solve(model).values(), steps, strict=True):
        own = result.at(*points.T).w
        assert np.abs(w - own).max() < 0.02 * np.abs(own).max(), result.name


@needs_ccx
def test_calculix_gives_the_closed_forms(tmp_path):
    assert calculix(square(), tmp_path, spacing=0.75)[1].max() == approx(2.52711e-3, rel=2e-3)
    beam = strip(3, [edge(["left"], "clamped")], loads=[{"kind": "edge", "edges": ["right"], "force": 10}])
    assert calculix(beam, tmp_path, spacing=0.5)[1].max() == approx(4.5e-3, rel=2e-3)


def test_meshio_reads_the_shells(tmp_path):
    pw.export(square(), tmp_path / "deck.inp")
    text = (tmp_path / "deck.inp").read_text(encoding="utf-8")
    (tmp_path / "deck.inp").write_text(text.replace("S8R", "S8R5"), encoding="utf-8")  # meshio lacks only the name
    read = meshio.read(tmp_path / "deck.inp")
    x, y = read.points[read.cells_dict["quad8"][:, :4], :2].T
    assert ((x[2] - x[0]) * (y[3] - y[1]) - (x[3] - x[1]) * (y[2] - y[0])).sum() / 2 == approx(36)


@pytest.mark.parametrize(
    ("supports", "words"),
    [
        ([{"kind": "foundation", "modulus": 1e4, "tension": False}], "lift off"),
        ([edge(["outline"], rotational_stiffness=1e4)], "rotation of a shell"),
        ([edge(["outline"], name="rim", thickness=0.2, above=STOREY)], r'above.near_end "rim": .*"pinned"'),
        ([edge(["outline"], tension=False)], r'"support 1": .*lift off'),
        ([edge(["left"])], "turn"),
    ],
)
def test_what_a_deck_cannot_model_is_refused(tmp_path, supports, words):
    with pytest.raises(pw.ModelError, match=words):
        pw.export(square(supports), tmp_path / "deck.inp")


def test_what_a_deck_leaves_out_is_told(tmp_path):
    (notice,) = pw.export(square(analysis={"theory": "thick", "modes": 2}), tmp_path / "deck.inp")
    assert "frequencies are left out" in notice.message
    assert notice.message in (tmp_path / "deck.inp").read_text(encoding="utf-8")
