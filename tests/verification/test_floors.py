"""A few of the random floors that benchmarks/floors.py runs by the hundred."""

import numpy as np
import pytest
from pytest import approx

import platewright as pw
from platewright.verification.coverage import errors_in_bars, much_finer
from platewright.verification.floors import random_floor


@pytest.mark.parametrize("seed", [2, 3, 6, 16])
def test_a_random_floor_solves_and_balances(seed):
    solution = pw.solve(random_floor(seed))
    assert solution.accuracy <= 0.01
    for result in solution.values():
        assert result.total_reaction == approx(result.total_load, abs=1e-6 * solution["dead"].total_load)


@pytest.mark.parametrize("seed", [0, 3])
def test_its_bars_cover_the_difference_from_a_much_finer_solution(seed):
    model = random_floor(seed).edited(("analysis", "accuracy"), 0.05)
    ratios = np.concatenate(list(errors_in_bars(pw.solve(model), much_finer(model)).values()))
    assert ratios.size > 3000 and np.mean(ratios <= 1) >= 0.98
