import math
from itertools import pairwise
from pathlib import Path

import pytest
from gmpy2 import mpq

from breitcli.paper.figures import FIGURES, fraction_curve


@pytest.mark.parametrize("name", FIGURES)
def test_each_figure_is_drawn(breit, name):
    assert breit(f"figure {name}").status == 0
    assert Path(f"{name}.png").stat().st_size > 20_000


def test_the_curve_crosses_zero_at_the_levels_and_never_at_a_pole():
    points = list(zip(*fraction_curve(mpq(0), mpq(61, 10)), strict=True))
    crossings = [z for (z, before), (_, after) in pairwise(points) if before * after < 0]
    assert [round(z) for z in crossings] == [1, 2, 3, 4, 5, 6]
    assert sum(math.isnan(z) for z, _ in points) >= 4
