"""How much of ψ₊₊ lies in each of its two terms."""

from gmpy2 import mpfr

from breitcli.numerics.ball import Ball
from breitcli.numerics.certify import CHECK_BITS
from breitcli.numerics.precision import Accuracy, integer_bits, working
from breitcli.physics.radial.components import Term, component, terms
from breitcli.physics.radial.eigenfunction import Eigenfunction
from breitcli.physics.radial.matching import context_for
from breitcli.physics.radial.sector import Sector
from breitcli.physics.radial.spectrum import Root, smallness
from breitcli.physics.radial.system import System
from breitcli.physics.states import State


def minor_bits(sector: Sector, state: State) -> int:
    """Return about how many bits the minor term of ψ₊₊ lies below the major one."""
    with working(32):
        if sector.tensor:
            return smallness(mpfr(sector.alpha / sector.total)) + integer_bits(mpfr(state.n))
        return smallness(mpfr(sector.difference / sector.total))


def foreign_share(root: Root, state: State, accuracy: Accuracy) -> Ball:
    """Return the share of ∫r²ψ₊₊² that is not in the state's term, to a relative accuracy."""
    minor = minor_bits(root.sector, state)
    number = root.enclose(accuracy.plus(minor + root.crowding))
    coarse = accuracy.plus(minor + max(minor, root.crowding))
    return Ball.from_pair(
        _share(root.sector, state, number, 1, coarse),
        _share(root.sector, state, number, 0, coarse.plus(CHECK_BITS)),
    )


def _share(sector: Sector, state: State, number: Ball, offset: int, accuracy: Accuracy) -> mpfr:
    with context_for(number.middle, accuracy):
        system = System(sector, number.middle + offset * number.radius)
        solution = Eigenfunction(system, accuracy.bits, thrifty=True)
        weights = {
            term: solution.weight(component(system, term)) for term in terms(sector.j, sector.tensor)[:2]
        }
        own = weights.pop(Term("pp", state.l, state.s))
        (other,) = weights.values()
        return other / (own + other)
