import gmpy2
import pytest
from gmpy2 import mpfr, mpq

from breitcli.numerics.differences import tabulate, tabulation_loss
from breitcli.numerics.precision import working


@pytest.mark.parametrize("points", [range(3), range(25), range(-40, 24), range(900, 964)])
def test_tables_lose_no_more_than_stated(points):
    degrees = (0, 1, 8)
    with working(100 + tabulation_loss(degrees, points)):
        start = gmpy2.sqrt(2)
        rows = tabulate(lambda j: (mpfr(5), start + j, (start + j) ** 8), degrees, points)
    exact = [(5, mpq(start) + j, (mpq(start) + j) ** 8) for j in points]
    for column, truth in zip(zip(*rows, strict=True), zip(*exact, strict=True), strict=True):
        error = max(abs(mpq(value) - true) for value, true in zip(column, truth, strict=True))
        assert error < max(map(abs, truth[:9])) / mpq(2**95)
