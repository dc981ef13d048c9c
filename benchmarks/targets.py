"""The speed targets, each a ratio of two costs from one run."""

import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from benchmarks import yardsticks
from benchmarks.timing import Cost, of_breit, of_call, of_command
from breitcli import solve_cf
from breitcli.numerics.ball import agreeing_decimals
from breitcli.paper.definition import shipped

GROUND_STATE = "cf --n 1 --l 0"


class Ratio(NamedTuple):
    """Our cost against another. A bound is on the factor by which we are faster, or else slower."""

    work: str
    cost: Cost
    against: str
    yardstick: Cost
    faster: float | None = None
    slower: float | None = None
    megabytes: float | None = None

    def cells(self) -> list[str]:
        """Return the row of the report."""
        factor = self.cost.seconds / self.yardstick.seconds
        bounds = []
        if self.faster:
            bounds.append((f"{self.faster:g}× faster", 1 / factor >= self.faster))
        if self.slower:
            bounds.append((f"{self.slower:g}× as long", factor <= self.slower))
        if self.megabytes:
            bounds.append((f"{self.megabytes:.0f} MB", self.cost.megabytes < self.megabytes))
        found = f"{_figure(1 / factor)}× faster" if factor < 1 else f"{_figure(factor)}× as long"
        target = ", ".join(bound + ("" if met else " MISSED") for bound, met in bounds)
        return [self.work, str(self.cost), self.against, str(self.yardstick), found, target]


def _figure(factor: float) -> str:
    return f"{float(f'{factor:.3g}'):g}"


@cache
def _ground_state() -> Cost:
    return of_breit(GROUND_STATE)


def solvers() -> Iterator[Ratio]:
    """The ground state in process, against other solvers, with the decimals that each gets."""
    exact, ours = solve_cf(1, 0, digits=40).z, of_call(lambda: solve_cf(1, 0))
    others = (
        ("`mpmath.odefun` + `findroot`", cache(yardsticks.by_odefun), 0, 2000),
        ("SciPy `DOP853` + `brentq`", yardsticks.by_scipy, 1, None),
        ("pyslise", yardsticks.by_pyslise, 1, None),
    )
    for name, solve, patience, target in others:
        theirs = of_call(solve, patience)
        against = f"{name}: {agreeing_decimals(solve(), exact)} decimals"
        yield Ratio("25 decimals, in process", ours, against, theirs, faster=target)
        if target:
            leap = of_call(lambda: solve_cf(1, 0, method="leap"))
            yield Ratio("the same by leap", leap, against, theirs, faster=300)


def paper() -> Iterator[Ratio]:
    """The ground state against one evaluation of the fraction by the paper's method."""
    z = solve_cf(1, 0).z
    published, against = of_call(lambda: yardsticks.papers_evaluation(z)), "2500 terms, ρ, 20000 bits"
    tapered = of_call(lambda: yardsticks.papers_evaluation(z, tapered=True))
    yield Ratio("25 decimals, in process", of_call(lambda: solve_cf(1, 0)), against, published, faster=1000)
    long = of_breit(f"{GROUND_STATE} --digits 6000")
    yield Ratio("6000 decimals, command", long, against, published, faster=8, megabytes=200)
    yield Ratio("one pass of our `--method lentz`", tapered, against, published)


def commands() -> Iterator[Ratio]:
    """Whole commands, at 25 digits."""
    bare, base = of_command(sys.executable, "-c", "import gmpy2, click"), _ground_state()
    name = f"`{GROUND_STATE}`"
    yield Ratio(name, base, '`python -c "import gmpy2, click"`', bare, slower=1.6, megabytes=100)
    levels = f"cf --config '{shipped('configs') / 'paper-levels.toml'}'"
    yield Ratio("the paper's 29 levels", of_breit(levels), name, base, slower=5)
    for line, bound in (
        ("level 1^3S_1", 6),
        ("level 3^3D_1", 10),
        ("level 2^1P_1 --system muonium", 10),
        ("wavefunc --n 1 --l 0 --points 1000", 5),
        ("series --n 1 --l 0 --order 12", 50),
    ):
        yield Ratio(f"`{line}`", of_breit(line), name, base, slower=bound)
    high, low = (of_call(lambda: solve_cf(1000, 0)), of_call(lambda: solve_cf(1, 0)))
    yield Ratio("n = 1000, in process", high, "n = 1", low, slower=30)


def determinants() -> Iterator[Ratio]:
    """The determinant at the physical y, as whole commands."""

    def cost(method: str, size: int) -> Cost:
        return of_breit(f"det --n 1 --l 0 --method {method} --size {size}")

    name, base, whole = f"`{GROUND_STATE}`", _ground_state(), cost("recursion", 1048576)
    yield Ratio("size 1048576 by leap", cost("leap", 1048576), name, base, slower=2)
    yield Ratio("size 1048576 by recursion", whole, name, base, slower=150)
    tenth = cost("recursion", 104858)
    yield Ratio("the same", whole, "size 104858", tenth, slower=11, megabytes=tenth.megabytes + 1)


def batches() -> Iterator[Ratio]:
    """`breit run` on a sweep of α and n."""

    def cost(levels: int, jobs: int) -> Cost:
        with TemporaryDirectory() as folder:
            step, path = f"2/{levels}", Path(folder, "sweep.toml")
            path.write_text(f'n = "1..10"\nl = 0\nalpha = "{step}..0.2 step {step}"\n')
            # Without --output no journal outlives a run, so each repeat does all the work.
            return of_breit(f"run '{path}' --jobs {jobs} --format csv", patience=20)

    two = cost(2000, 2)
    yield Ratio("2000 levels, two workers", two, "one worker", cost(2000, 1), faster=1.7)
    many = cost(20000, 2)
    yield Ratio("20000 levels, two workers", many, "2000 levels", two, slower=11, megabytes=2 * two.megabytes)


GROUPS = {group.__name__: group for group in (solvers, paper, commands, determinants, batches)}
