import pytest
from pytest import approx

import platewright as pw
from plates import square

LBF = 4.4482216152605


@pytest.mark.parametrize(
    ("text", "kilopascals"),
    [
        ("3 kPa", 3), ("3kN/m2", 3), ("3 kN/m²", 3), ("3 kN/m^2", 3), ("3 kN*m**-2", 3), ("0.003 N/mm^2", 3),
        ("−3 kPa", -3), ("3\u00a0kPa", 3), ("3", 3), ("1 psf", LBF / 0.3048**2 / 1e3), ("1 ksi", LBF / 0.0254**2),
    ],
)  # fmt: skip
def test_text_is_converted_to_the_models_units(text, kilopascals):
    assert square().edited(("loads", 0, "value"), text).loads[0].value == approx(kilopascals)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("3 kN", "is not a force per area"),
        ("3 mPa", 'did you mean "MPa"'),
        ("300 kg/m^2", "is not a force per area"),
        ("1,250 kPa", "comma"),
        ("3 kN/m m", "two ways"),
        ("9**9**9 kPa", "not a known unit"),
        ("__import__('os')", "is not a number"),
        ("1e999 kPa", "finite"),
        (float("nan"), "finite"),
        (True, "must be a force per area"),
    ],
)
def test_what_is_unclear_is_refused(text, cause):
    with pytest.raises(pw.ModelError, match=rf"loads\[0\].value: .*{cause}"):
        square().edited(("loads", 0, "value"), text)


def test_mass_temperature_and_angles_follow_the_system():
    material = {"E": "30 GPa", "nu": 0.2, "density": "2500 kg/m^3", "alpha": "1e-5 /K"}
    column = pw.Column(shape=pw.Circle(radius="6 in"), rotational_stiffness="1 kip*ft/deg")
    model = square().replace(units="kip-ft", materials={"concrete": material}, supports=[column])
    assert model.materials["concrete"].density == approx(2500 * 0.3048**4 / LBF / 1e3)
    assert model.materials["concrete"].alpha == approx(1e-5 / 1.8)
    assert (model.supports[0].shape.radius, *model.supports[0].rotational_stiffness) == approx(
        (0.5, 57.29578, 57.29578)
    )


def test_unit_weight_gives_the_weight_directly():
    material = {"E": 30e6, "nu": 0.2, "unit_weight": "25 kN/m^3"}
    model = square(loads=[pw.SelfWeight()]).replace(materials={"concrete": material})
    assert pw.solve(model)["default"].total_load == approx(25 * 0.2 * 36)
