"""From a label to an eigenvalue: isolate it by counting nodes, then enclose the zero of a residual."""

from typing import NamedTuple

from gmpy2 import mpfr

from breitcli.errors import AccuracyError, InputError
from breitcli.heun.equation import Family
from breitcli.heun.fraction import fraction_residual
from breitcli.heun.nodes import count_nodes
from breitcli.numerics.ball import Ball
from breitcli.numerics.precision import Accuracy, power_of_two, working
from breitcli.numerics.roots import Bracket, enclose_root

# A count is that of an equation a few roundings away, so it is not trusted this near an eigenvalue.
COUNT_BITS = 80
_TRUSTED_BITS = 48
_MAX_WIDENINGS = 200


class Eigenproblem(NamedTuple):
    """A family of equations, and a bracket in which only the wanted eigenvalue lies."""

    family: Family
    bracket: Bracket

    def by_leaps(self, accuracy: Accuracy) -> Ball:
        """Enclose the eigenvalue as a zero of the continued fraction."""
        return self.labelled(enclose_root(fraction_residual(*self), self.bracket, accuracy))

    def labelled(self, root: Ball) -> Ball:
        """Return a root, by whatever method, if the node counts prove that it is the wanted one."""
        low, high, _ = self.bracket
        with working(COUNT_BITS):
            if not min(root.middle - low, high - root.middle) > _resolution(low, high):
                raise AccuracyError(
                    "the label cannot be established: the root lies at the edge of its bracket"
                )
        return root


def isolate(family: Family, nodes: int, low: mpfr, high: mpfr, guess: mpfr | None = None) -> Eigenproblem:
    """Narrow an interval, across which the node count passes `nodes`, to that one eigenvalue."""
    with working(COUNT_BITS + 32):
        (few, at_few), (many, at_many) = sorted((_count(family, end), end) for end in (low, high))
        if not few <= nodes < many:
            raise InputError(
                f"no eigenvalue with {nodes} nodes lies in the interval: "
                f"the solutions at its ends have {few} and {many} nodes"
            )
        while (few, many) != (nodes, nodes + 1):
            if not abs(at_many - at_few) > _resolution(at_few, at_many):
                raise AccuracyError("the label cannot be established: two eigenvalues lie too close together")
            # An odd split does not hit the round numbers that exact eigenvalues tend to be.
            split = at_few + (at_many - at_few) * 503 / 1009
            if (count := _count(family, split)) <= nodes:
                few, at_few = count, split
            else:
                many, at_many = count, split
        low, high = sorted((at_few, at_many))
        start = guess if guess is not None and low < guess < high else (low + high) / 2
        return Eigenproblem(family, Bracket(low, high, start))


def widen(family: Family, nodes: int, start: mpfr, step: mpfr) -> tuple[mpfr, mpfr]:
    """Return an interval for `isolate`, where the unknown is unbounded and `step` points to more nodes."""
    with working(COUNT_BITS + 32):
        too_many = _count(family, start) > nodes
        step = step * 1013 / (-1009 if too_many else 1009)
        for _ in range(_MAX_WIDENINGS):
            if (_count(family, start + step) > nodes) != too_many:
                return start, start + step
            start, step = start + step, 2 * step
    raise AccuracyError(f"no eigenvalue with {nodes} nodes was found")


def _count(family: Family, x: mpfr) -> int:
    return count_nodes(family(x), COUNT_BITS)


def _resolution(low: mpfr, high: mpfr) -> mpfr:
    return max(abs(low), abs(high)) * power_of_two(-_TRUSTED_BITS)
