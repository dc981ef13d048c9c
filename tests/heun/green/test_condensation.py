import random
from itertools import product

import pytest
from gmpy2 import mpq

from breitcli.heun.green.condensation import condense


def condensations(matrix):
    """Yield each matrix of Dodgson's method in turn. A minor beyond the three bands is 0/0 there, and 0."""
    before = [[1] * len(matrix)] * len(matrix)
    while len(matrix) > 1:
        span = range(len(matrix) - 1)
        minors = [
            [matrix[m][n] * matrix[m + 1][n + 1] - matrix[m][n + 1] * matrix[m + 1][n] for n in span]
            for m in span
        ]
        before, matrix = (
            matrix,
            [[minors[m][n] and minors[m][n] / before[m + 1][n + 1] for n in span] for m in span],
        )
        yield matrix


def by_elimination(matrix):
    (pivot, *top), *rest = matrix
    if not rest:
        return pivot
    return pivot * by_elimination(
        [[x - row[0] * t / pivot for x, t in zip(row[1:], top, strict=True)] for row in rest]
    )


def random_matrix(size):
    """Return a rational matrix like Δ: without a diagonal term, each triangle has rank one."""
    rng = random.Random(size)
    u, p, v, q, d = ([mpq(rng.randint(1, 10**6), 1009) for _ in range(size)] for _ in range(5))
    return [
        [u[m] * p[n] + d[m] * (m == n) if m >= n else -v[m] * q[n] for n in range(size)] for m in range(size)
    ]


@pytest.mark.parametrize("size", [1, 2, 3, 4, 12])
def test_exact_determinant(size):
    matrix = random_matrix(size)
    assert condense(lambda m, n: matrix[m][n], size) == by_elimination(matrix)


def test_corners_are_those_of_the_textbook_condensations():
    matrix = random_matrix(9)
    for order, minors in enumerate(condensations(matrix), 2):
        assert minors[0][0] == condense(lambda m, n: matrix[m][n], order)
        assert all(minors[m][n] == 0 for m, n in product(range(len(minors)), repeat=2) if abs(m - n) > 1)
    assert order == 9
