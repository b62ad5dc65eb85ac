import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from platewright.equations.fronts import Blocks, Cholesky, Unsolvable


@settings(derandomize=True, deadline=None, max_examples=20)
@given(st.integers(1, 400), st.integers(0, 2**32))
def test_any_sum_of_blocks_is_solved_as_lapack_solves_it(size, seed):
    rng, parts = np.random.default_rng(seed), [Blocks(np.arange(size)[:, None], np.ones((size, 1, 1)))]
    for n in (3, 12):
        unknowns = rng.integers(size, size=(size // 2 + 1, 1)) + rng.permutation(40)[:n]
        roots = rng.normal(size=(len(unknowns), n, n))
        parts.append(Blocks(np.where(unknowns < size, unknowns, -1), roots @ roots.mT))
    dense, loads = np.zeros((size + 1, size + 1)), rng.normal(size=(size, 2))
    for part in parts:
        np.add.at(dense, (part.unknowns[:, :, None], part.unknowns[:, None]), part.matrices)
    assert Cholesky(parts, size)(loads) == approx(np.linalg.solve(dense[:size, :size], loads), abs=1e-10)


def test_an_indefinite_sum_is_unsolvable():
    with pytest.raises(Unsolvable):
        Cholesky([Blocks(np.array([[0, 1]]), np.array([[[1.0, 2], [2, 1]]]))], 2)
