import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import platewright as pw
from lab.damage import damaged
from plates import only, square
from platewright import lab
from platewright.model.entries import SYMBOLS, parse

LH4 = """
    Mx   1 x y 0 0 0 0 0 0 x*y 0
    My   0 0 0 1 x y 0 0 0 0   y*x
    Mxy  0 0 0 0 0 0 1 x y 0   0
    Qx   0 1 0 0 0 0 0 0 1 y   0
    Qy   0 0 0 0 0 1 0 1 0 0   x
"""


def gap(one, other):
    ours, theirs = lab.stiffness(one, "irregular"), lab.stiffness(other, "irregular")
    return np.abs(ours - theirs).max() / theirs.max()


def test_typing_the_matrix_of_lh4_gives_its_stiffness():
    assert gap(lab.from_text(LH4), "lh4") < 1e-13 < 1e-4 < gap(lab.from_text(LH4.replace("y*x", "0")), "lh4")


def test_the_stiffness_is_that_of_the_textbook_formula():
    """K = GᵀH⁻¹G on the square from -1 to 1, written out."""
    t, nu, corners, h, g = 0.2, 0.3, [(-1, -1), (1, -1), (1, 1), (-1, 1)], 0, 0
    s = np.diag([1, 1, 2 + 2 * nu, *[(1 + nu) * t**2 / 5] * 2]) * 12 / t**3
    s[0, 1] = s[1, 0] = -nu * s[0, 0]
    rule = list(zip(*np.polynomial.legendre.leggauss(3), strict=True))
    for (x, wx), (y, wy) in ((one, other) for one in rule for other in rule):
        values = {"0": 0, "1": 1, "x": x, "y": y, "x*y": x * y, "y*x": x * y}
        p = np.array([[values[entry] for entry in row.split()[1:]] for row in LH4.strip().splitlines()])
        shapes = [((1 + i * x) * (1 + j * y) / 4, i * (1 + j * y) / 4, j * (1 + i * x) / 4) for i, j in corners]
        b = np.hstack([[[0, dx, 0], [0, 0, dy], [0, dy, dx], [-dx, n, 0], [-dy, 0, n]] for n, dx, dy in shapes])
        h, g = h + wx * wy * p.T @ s @ p, g + wx * wy * p.T @ b
    assert lab.stiffness("lh4", thickness=t, nu=nu) == pytest.approx(g.T @ np.linalg.solve(h, g), abs=1e-13)


@pytest.mark.parametrize("name", ["opt13-1", "opt13-2", "opt15"])
def test_the_opt_elements_tend_to_opt9eq_as_the_penalty_grows(name):
    gaps = [gap(lab.load(name).replace(penalty=penalty), "opt9eq") for penalty in (0, 1e3, 1e5, 1e7)]
    assert gaps[0] > 1e-3
    assert gaps[2:] == pytest.approx([gaps[1] / 1e2, gaps[1] / 1e4], rel=0.1)


def test_the_stress_form_with_no_sz_is_the_moment_form():
    assert gap("opt9eq", "qrdh-op") < 1e-12


def test_a_model_file_carries_its_element(tmp_path):
    model = square(analysis={"theory": "thick"}, mesh={"divisions": [4, 4]})
    (text := tmp_path / "My Own.txt").write_text(LH4, encoding="utf-8")
    pw.save(lab.use(model, text), tmp_path / "plate.toml")
    text.unlink()
    solution = pickle.loads(pickle.dumps(pw.solve(pw.load(tmp_path / "plate.toml"))))
    assert solution["default"].at(3, 3).w == pytest.approx(only(lab.use(model, "lh4")).at(3, 3).w, rel=1e-10)
    assert lab.load(tmp_path / "plate.toml") == lab.from_text(LH4)


def test_an_own_element_never_hides_a_named_one():
    assert lab.use(square(), lab.load("lh3"), "lh4").analysis.element == "my-lh4"


def test_an_element_with_spurious_modes_warns_and_one_for_plane_stress_is_refused():
    model = square(mesh={"divisions": [4, 4]})
    assert "element-unsafe" in {warning.code for warning in pw.solve(lab.use(model, lab.load("lh3"))).warnings}
    with pytest.raises(pw.ModelError, match="plane stress"):
        lab.use(model, "pian")


@pytest.mark.parametrize("name", lab.named())
def test_a_saved_element_is_read_back_the_same(name, tmp_path):
    lab.save(name, tmp_path / "saved.txt")
    assert lab.load(tmp_path / "saved.txt") == lab.load(name)


@pytest.mark.parametrize("mark", ["\t", ";", ",", " | "])
def test_a_matrix_from_a_spreadsheet_is_read(mark):
    rows = (mark.join("" if entry == "0" else entry for entry in row.split()) for row in LH4.strip().splitlines())
    text = "\n".join([mark.join(["mode", *map(str, range(1, 12))]), *rows])
    assert gap(lab.from_text(text), "lh4") < 1e-13
    with pytest.raises(pw.ModelError, match="line 3: column 11"):
        lab.from_text(text.replace("y*x", "#REF!"))


@pytest.mark.parametrize("entry", ["__import__('os')", "x^99", "1/x", "x+", "(x", "z", "1e999", "sin(x)", "x^-1"])
def test_a_mistake_is_named_by_its_line_and_column(entry):
    with pytest.raises(pw.ModelError, match="line 3: column 11: in "):
        lab.from_text(LH4.replace("y*x", entry))


@pytest.mark.parametrize(("entry", "value"), [("-x^2/2", -2), ("(x+y)²-2xy", 13), ("a₁η − ξ", 31), ("2*-y", -6)])
def test_an_entry_means_what_it_does_on_paper(entry, value):
    at = [{"x": 2, "y": 3, "xi": 4, "eta": 5, "a1": 7}.get(symbol, 0) for symbol in SYMBOLS]
    assert sum(factor * np.prod(np.power(at, powers)) for powers, factor in parse(entry).items()) == value


@settings(derandomize=True, deadline=None, max_examples=150)
@given(st.sampled_from(["qhmid", "opt15", "pian"]).flatmap(lambda name: damaged(lab.as_text(lab.load(name)))))
def test_damaged_text_gives_an_element_or_a_plain_refusal(text):
    try:
        element = lab.from_text(text)
    except pw.ModelError as error:
        assert error.problems[0].message
    else:
        assert np.isfinite(lab.stiffness(element)).all()


def test_an_own_element_does_not_drop_a_beam():
    beams = [{"edges": ["top"], "section": {"kind": "rectangle", "width": 0.3, "depth": 0.6}}]
    with pytest.raises(pw.ModelError, match=r"beams.*auto"):
        pw.solve(lab.use(square(beams=beams, analysis={"theory": "thick"}), lab.from_text(LH4), "mine"))
