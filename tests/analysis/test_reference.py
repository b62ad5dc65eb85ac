"""The models of tests/reference, against NGSolve and series."""

import pytest

import platewright as pw
from plates import REFERENCE, codes, expected

NAMES = sorted(path.relative_to(REFERENCE).with_suffix("").as_posix() for path in REFERENCE.rglob("*.toml"))
HARMLESS = {"singular-point", "uplift", "probe-on-jump", "support-outside-plate"}
SLOW_AT_A_THOUSANDTH = {"drop-panels", "office-floor", "flat-slab", "modes-opening"}


def computed(solution, entry):
    if "frequency" in entry:
        mode = solution.frequencies[entry["frequency"] - 1]
        return mode.value, mode.error
    result = solution[entry["result"]]
    if "beam" in entry:
        values = result.beams[entry["beam"]].stations[entry["station"]]
    else:
        values = result.reactions[entry["reaction"]] if "reaction" in entry else result.probes[entry["probe"]]
    field = entry.get("field", "force")
    return values[field], values.error[field]


@pytest.mark.parametrize(
    ("name", "accuracy"),
    [(name, 0.01) for name in NAMES] + [(name, 0.001) for name in NAMES if name not in SLOW_AT_A_THOUSANDTH],
)
def test_every_value_is_within_the_accuracy_and_inside_its_bar(name, accuracy):
    solution = pw.solve(pw.load(REFERENCE / f"{name}.toml").edited(("analysis", "accuracy"), accuracy))
    assert solution.accuracy <= accuracy
    assert codes(solution) <= (HARMLESS if name.startswith("beams/") else {"singular-point", "uplift"})
    for entry in expected(name):
        value, bar = computed(solution, entry)
        uncertainty = (1e-3 if entry.get("field") in ("Qx", "Qy") else 1e-4) * entry["scale"]
        assert abs(value - entry["value"]) <= min(bar, accuracy * entry["scale"]) + uncertainty, entry
