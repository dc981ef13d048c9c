"""From a state's name to its level: n follows from the rank in the sector, the term from ψ₊₊."""

from decimal import Decimal
from functools import partial

from gmpy2 import mpfr, mpq

from breitcli.errors import AccuracyError, Undecided
from breitcli.numerics.certify import certify
from breitcli.numerics.precision import Accuracy, integer_bits, working
from breitcli.physics.radial.mixing import foreign_share
from breitcli.physics.radial.sector import Sector
from breitcli.physics.radial.spectrum import Root, Spectrum, smallness
from breitcli.physics.states import State

MIXING_DIGITS = 10


def identify(sector: Sector, state: State, digits: int, precision: int | None) -> tuple[Root, Decimal]:
    """Return the level of a state, already enclosed for `digits` digits, and its mixing.

    Raise AccuracyError if it has sunk, or if no level or more than one could bear the name.
    """
    spectrum, ranks = _candidates(sector, state)
    found, sunk = [], False
    for rank in ranks:
        if (root := spectrum.root(rank)) is None:
            sunk = True
            continue
        if not sector.coupled:
            return root, Decimal(0)
        if not found:
            certify(root.enclose, digits, precision)
        shown = 1 if found else min(digits, MIXING_DIGITS)
        mixing, lead = certify(partial(_mixing, root, state, shown), shown, precision)
        if lead > 0:
            found.append((root, mixing))
        # The ψ₊₊ of a pair are orthogonal up to O(α²), so a clear lead leaves the other term to the partner.
        if lead > sector.alpha**2:
            break
    if len(found) == 1:
        return found[0]
    if sunk:
        raise AccuracyError(
            f"{state.term} has sunk below |m1 - m2| and is no bound level; lower --alpha or raise --n"
        )
    raise AccuracyError(
        f"the label {state.term} cannot be established: its term dominates {'both' if found else 'none'} "
        f"of the levels with n = {state.n} at so strong a coupling; lower --alpha"
    )


def _candidates(sector: Sector, state: State) -> tuple[Spectrum, list[int]]:
    """Return the spectrum near the state, and the ranks that it may have, the likelier first."""
    n, l, s, j = state.n, state.l, state.s, state.j
    with working(32):
        bits = 64 + 4 * smallness(mpfr(sector.alpha)) + integer_bits(mpfr(n))
    with working(bits):
        guess, half = max(sector.estimate(state), mpfr(1) / 3), mpfr(1) / 2
        if not sector.coupled or (sector.tensor and n < j + 2):
            return Spectrum(sector, guess, 2 * half), [n - l - 1]
        partner = State(n, 2 * j - l, 1, j) if sector.tensor else State(n, l, 1 - s, j)
        gap = sector.estimate(partner) - sector.estimate(state)
        lower = 2 * (n - j - 1)
        reach = min(abs(gap) + sector.coupling**2 / (j + 1) ** 4, half)
        return Spectrum(sector, guess, reach), [lower, lower + 1] if gap > 0 else [lower + 1, lower]


def _mixing(root: Root, state: State, digits: int, accuracy: Accuracy) -> tuple[Decimal, mpq]:
    """Return the share of the other term, and a bound on how far it stays below ½; 0 if it exceeds ½."""
    share = foreign_share(root, state, accuracy)
    lead, doubt = mpq(1, 2) - mpq(share.middle), mpq(share.radius)
    if not abs(lead) > doubt:
        raise Undecided(f"neither term dominates the level next to {state.term}")
    return (share.significant(digits), lead - doubt) if lead > 0 else (Decimal(1), mpq(0))
