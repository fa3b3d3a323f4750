from fractions import Fraction as F

import numpy as np
import pytest
import scipy.sparse

import exactfuzzy as ef


@pytest.mark.parametrize("kind", [list, np.array, scipy.sparse.csr_array, scipy.sparse.coo_matrix])
def test_scipys_own_example(kind):
    found = ef.linprog(
        [-1, 4], kind([[-3, 1], [1, 2]]), [6, 4], bounds=[(None, None), (-3, np.inf)]
    )
    assert (found.fun, found.x, found.status, found.success) == (-22, (10, -3), 0, True)


def test_decimals_are_exact():
    assert ef.linprog([1, 1], A_eq=np.eye(2), b_eq=np.array([0.1, 0.2])).fun == F(3, 10)


def test_statuses():
    assert ef.linprog([1], [[1]], [-1]).status == 2
    assert (found := ef.linprog([-1])).status == 3
    assert found.x is None


@pytest.mark.parametrize(
    "arguments", [([1], [[1, 2]], [1]), ([1], [[1]]), ([1], [[1]], [1, 2]), (["a"],), ([1], 1, 1)]
)
def test_shapes_are_checked(arguments):
    with pytest.raises(ef.InputError):
        ef.linprog(*arguments)


def test_repeated_sparse_entries_add_exactly():
    for entries, value in ((np.array([100, 100], "int8"), F(-3, 100)), ([0.1, 0.2], -20)):
        matrix = scipy.sparse.coo_matrix((entries, ([0, 0], [0, 0])))
        assert ef.linprog([-1], matrix, [6], method="highs", options={}).fun == value
