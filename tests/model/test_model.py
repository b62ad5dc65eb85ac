import pickle
import subprocess
import sys

import numpy as np
import pydantic
import pytest

import platewright as pw
from plates import edge, rectangle, square


@pytest.mark.parametrize(
    ("place", "value", "message"),
    [
        (("plate", "thickness"), "-20 mm", "plate.thickness: must be greater than zero, not -20 mm"),
        (("plate", "thicknes"), 1, 'plate.thicknes: unknown key "thicknes"; did you mean "thickness"?'),
        (("plate", "thickness"), None, "plate.thickness: is missing; add it"),
        (("plate", "material"), "Concrete", 'plate.material: there is no material "Concrete"; use "concrete"'),
        (("plate", "shape", "size", 1), 0, "plate.shape.size[1]: must be greater than zero"),
        (("plate", "shape", "kind"), "oval", 'plate.shape.kind: there is no kind "oval"'),
        (("plate", "shape"), {"kind": "polygon", "points": [[0, 0], [1, 1], [1, 0], [0, 1]]}, "crosses itself"),
        (("materials", "concrete", "nu"), 0.7, "materials.concrete.nu: must be above -1 and at most 0.5"),
        (("materials", "concrete", "Ex"), 1e6, "orthotropic"),
        (("supports", 0, "edges"), [5], 'supports[0].edges "walls": there is no edge "5"'),
        (("supports", 0, "fix"), "pinned", "supports[0].fix \"walls\": must be 'simple'"),
        (("supports", 0, "below"), {"height": 3}, "needs the wall's thickness"),
        (("supports", 0, "between"), [1, 2], "is measured along one edge"),
        (("supports", 1), edge(["left"], name="walls"), "has the same name"),
        (("loads", 1), {"kind": "point", "at": [1, 1]}, "loads[1]: needs a force or a moment"),
        (("loads", 1), {"kind": "settlement", "support": "C9", "value": 1}, 'there is no support "C9"'),
        (("combinations", "ULS"), {"dead": 1.35}, 'combinations.ULS: there is no load case "dead"'),
        (("combinations", "default"), {"default": 1}, "share their names"),
        (("envelopes", "all"), ["ULS"], 'there is no case or combination "ULS"'),
        (("analysis", "accuracy"), 1, "such as 0.01 for 1 %"),
        (("format",), 2, "from a newer Platewright"),
    ],
)
def test_a_mistake_is_named_with_its_place(place, value, message):
    with pytest.raises(pw.ModelError) as refusal:
        square().edited(place, value)
    assert message in str(refusal.value)


def test_self_weight_needs_a_density():
    with pytest.raises(pw.ModelError, match="add density or unit_weight"):
        square(loads=[pw.SelfWeight()]).edited(("materials", "concrete", "density"), None)


def test_keys_and_keywords_ignore_case_but_names_keep_it():
    model = pw.Model(
        UNITS="KN-M",
        Materials={"C30": {"e": 30e6, "NU": 0.2}},
        PLATE={"Shape": {"KIND": "Rectangle", "Size": [6, 6]}, "Thickness": 0.2, "Material": "C30"},
        Supports=[{"Kind": "EDGE", "Edges": ["Left"], "Fix": "Clamped", "Name": "West"}],
    )
    assert (model.units, model.materials["C30"].E, model.supports[0].fix) == ("kN-m", 30e6, "clamped")
    assert model.names("supports") == ["West"] and model.edges_named(model.supports[0].edges) == [(0, 3)]


def test_edges_of_openings_are_named_after_them():
    model = square(openings=[{"name": "a.b", "shape": rectangle(1, 1, (1, 1))}])
    assert model.edges_named(("a.b.2", "a.b.top", 1)) == [(1, 1), (1, 2), (0, 0)]
    assert len(model.edges_named(("a.b", "outline"))) == 8


def test_models_are_frozen_and_pickle_with_their_typed_units():
    model = square(thickness="200 mm")
    with pytest.raises(pydantic.ValidationError):
        model.title = "changed"
    copy = pickle.loads(pickle.dumps(model))
    assert copy == model and copy.data()["plate"]["thickness"] == "200 mm"


def test_an_error_crosses_to_another_process():
    with pytest.raises(pw.ModelError) as refusal:
        square(thickness=-1)
    assert str(pickle.loads(pickle.dumps(refusal.value))) == str(refusal.value)


def test_every_public_name_exists_and_none_loads_the_window():
    script = (
        "import sys, platewright as pw; [getattr(pw, name) for name in pw.__all__]; "
        "print([name for name in sys.modules if name.startswith(('PySide', 'vtk', 'pyvista'))])"
    )
    assert (
        subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.strip()
        == "[]"
    )


def test_an_edit_counts_from_the_end_as_python_does():
    assert [load.value for load in square().edited(("loads", -1), pw.Pressure(value=4)).loads] == [4]


def test_points_may_be_an_array():
    assert pw.Polygon(points=np.array([[0, 0], [1, 0], [1, 1.5]])).points[2] == (1, 1.5, 0)
