import random

import pytest
from gmpy2 import mpfr, mpq
from heun.green.definitions import close, mp, norm, real

from breitcli.heun.green import integrals, kummer
from breitcli.heun.green.integrals import Integrals
from breitcli.numerics.precision import working


@pytest.mark.parametrize("seed", range(12))
def test_site_against_kummer_functions(seed):
    rng = random.Random(seed)
    order, epsilon = mpq(rng.randint(-9, 90), 10), mpq(rng.randint(1, 9), 10 ** rng.randint(0, 8))
    n, a, x = rng.choice([0, 1, 17, 200]), real(order), real(epsilon)
    with working(160):
        site = Integrals(mpfr(order), mpfr(epsilon)).site(n)
        integral = real(site.integral)
    assert close(real(site.norm), norm(n, a))
    assert close(real(site.laguerre), mp.laguerre(n, a, -x))
    assert close(real(site.head), mp.laguerre(n, a + 1, -x) / mp.laguerre(n, a, -x))
    assert close(integral, mp.gamma(n + a + 1) * x * mp.hyperu(n + 1, 1 - a, x))
    assert close(integral * real(site.tail), mp.gamma(n + a + 2) * mp.hyperu(n + 1, -a, x))


@pytest.mark.parametrize("epsilon", ["1e-9", "1/100", "50"])
def test_stream_of_sites_across_its_blocks(epsilon, monkeypatch):
    monkeypatch.setattr(integrals, "BLOCK", 7)
    with working(160):
        family = Integrals(mpfr(mpq(19, 10)), mpfr(mpq(epsilon)))
        stream = list(family.sites(20))
        assert len(stream) == 20
        for n, site in enumerate(stream):
            assert all(close(real(x), real(y)) for x, y in zip(site, family.site(n), strict=True))


@pytest.mark.parametrize(("order", "n"), [("2", 0), ("-1/2", 30), ("19/10", 1000)])
def test_arb_and_leaps_give_the_same_tail(order, n, monkeypatch):
    with working(400):
        family = Integrals(mpfr(mpq(order)), mpfr(mpq(1, 1000)))
        by_arb = family.tail(n)
        monkeypatch.setattr(integrals, "_SERIES_BITS", 10**6)
        monkeypatch.delattr(kummer, "integral_fall")
        assert abs(family.tail(n) / by_arb - 1) * 2**380 < 1
