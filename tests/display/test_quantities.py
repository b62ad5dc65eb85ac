import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from plates import square
from platewright.display.quantities import number, unit, with_error


@settings(derandomize=True, deadline=None)
@given(st.floats(-1e6, 1e6), st.floats(1e-5, 1e3))
def test_the_printed_bar_covers_the_true_one(value, error):
    shown, bar = map(float, with_error(value, error).split(" ± "))
    assert abs(shown - value) + error <= bar * (1 + 1e-9)


@pytest.mark.parametrize(
    ("arguments", "text"),
    [
        ((31.237, 0.021), "31.24 ± 0.03"),
        ((1226.1, 30), "1230 ± 40"),
        ((-1e-13, 1e-9, 16), "0.00 ± 0.01"),
        ((2.52711, None), "2.527"),
    ],
)
def test_a_number_has_no_more_digits_than_its_error_allows(arguments, text):
    assert with_error(*arguments) == text


def test_large_numbers_have_no_exponent():
    assert [number(33e6), number(12.0, 12), number(0.012345)] == ["33000000", "12", "0.01235"]


def test_results_are_read_in_the_units_of_the_trade():
    moment = unit(square().replace(units="N-mm"), "moment per length")
    assert (moment.label, moment.factor) == ("kNm/m", approx(1e-3))
    assert unit(square().replace(units="kip-ft"), "deflection").factor == approx(12)
    assert unit(square().replace(units="kip-ft"), "second moment").factor == approx(12**4)
    assert unit(square().replace(units="N-mm"), "area").factor == approx(0.01)
