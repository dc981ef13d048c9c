from concurrent.futures import ThreadPoolExecutor

import flint
import gmpy2
from gmpy2 import mpfr, mpq

from breitcli.numerics.arb import from_arb, solve, to_arb
from breitcli.numerics.precision import working


def test_numbers_cross_exactly():
    with working(20000):
        for x in mpfr(0), mpfr(-3), -gmpy2.sqrt(2) / 2**70000:
            assert from_arb(to_arb(x)) == x


def test_threads_solve_at_their_own_precision_and_restore_flints():
    def error(bits):
        with working(bits):
            [[x], _] = solve([[mpfr(2), mpfr(1)], [mpfr(1), mpfr(4)]], [[mpfr(1)], [mpfr(0)]])
        return abs(mpq(x) - mpq(4, 7)) * 2**bits

    before = flint.ctx.prec
    with ThreadPoolExecutor(2) as pool:
        assert max(pool.map(error, [60, 30000] * 100)) < 8
    assert flint.ctx.prec == before
