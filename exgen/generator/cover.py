"""What a search insists on to hide a problem's traits, for as long as that is bearable.

Where some problems may have a hint and others may not, a search would settle on whichever is easier. So the choice
is drawn once for each problem.
"""

from collections.abc import Sequence
from random import Random
from typing import NamedTuple

from exgen.generator.quality import Polish, shows_infeasible
from exgen.generator.request import Request

_LEANING_DOWN, _FIRST_RATIO_TIES, _ONE_DEMAND = 0.68, 0.4, 0.35
_LONG, _LONG_IN_A_MIX = 0.6, 0.7
_PICKY, _LEANING, _HIDING = 100, 240, 500
"""The steps after which a search gives up each part of its cover."""
_RARE, _ENTRIES = 150, 6
"""The effort of a rare problem. It counts, like `_PICKY`, once for every so many entries of the matrix."""
_LEAVING, _BOTH = frozenset({"leaving-tie"}), frozenset({"leaving-tie", "entering-tie"})


class Cover(NamedTuple):
    leaning: int = 0
    """The sign that the sum of b must have; zero if either will do."""
    first_ties: frozenset[str] = _LEAVING
    """The ties that the first pivot may have, although they show in the data."""
    last_resort: frozenset[str] = _LEAVING
    """Those that it may have in the end."""
    long_phase1: int = 0
    """For how many more steps x0 must outlast the first pivot after the special one."""
    picky: int = _PICKY
    """For how many more steps to pass over the matrices with which the trait comes most easily."""
    demands: int | None = None
    """How many entries of b must be negative, if that is settled."""

    def after(self, steps: int) -> "Cover":
        leaning, ties = self.leaning * (steps < _LEANING), self.first_ties if steps < _HIDING else self.last_resort
        picky, demands = max(0, self.picky - steps), self.demands if steps < _LEANING else None
        return Cover(leaning, ties, self.last_resort, max(0, self.long_phase1 - steps), picky, demands)


def drawn(request: Request, polish: Polish, effort: int, demands: Sequence[int], chance: Random) -> Cover:
    """`effort` is the steps that a problem usually takes, if that is known. `demands` are as the shapes have them."""
    # A larger matrix has more places for a hint, so more draws are passed over.
    room = max(1, request.m * request.n // _ENTRIES)
    cover = _drawn(request, polish, effort > room * _RARE, demands, chance)
    return cover._replace(picky=room * cover.picky)


def _drawn(request: Request, polish: Polish, rare: bool, demands: Sequence[int], chance: Random) -> Cover:
    if "two-phase" not in request.wanted:
        # Some must tie at once, or every degenerate pivot would be the last one.
        return Cover() if chance.random() < _FIRST_RATIO_TIES else Cover(first_ties=frozenset())
    # Left to chance, the sum of b would be negative for infeasible problems alone. Factory data has no signs to hide.
    leaning = (-1 if chance.random() < _LEANING_DOWN else 1) if polish.discreet and not request.factory else 0
    if request.outcome == "infeasible":
        return _of_infeasible(request, polish, leaning, chance)
    # Each artificial variable takes a pivot to leave, so a problem with a tie would mostly have just one.
    settled = chance.choice(demands) if polish.discreet and request.has_artificials else None
    # A rare problem would mostly be found after the search had given up the rest.
    if request.outcome == "optimal" and rare and not request.mix:
        return Cover(leaning, picky=0, demands=settled)
    return Cover(leaning, long_phase1=_long_phase1(request, polish, chance), demands=settled)


def _of_infeasible(request: Request, polish: Polish, leaning: int, chance: Random) -> Cover:
    """Few small ones have a later entering tie, and hardly any of those has a positive sum of b."""
    if shows_infeasible(request, polish):
        leaning = 0
    cover = Cover(leaning, demands=_demands(request, leaning, chance))
    if not request.is_small:
        return cover
    return cover._replace(first_ties=_BOTH if leaning > 0 else _LEAVING, last_resort=_BOTH)


def _demands(request: Request, leaning: int, chance: Random) -> int | None:
    """How many of three sides to make negative in an infeasible problem, if that cannot be left to the search."""
    if request.m != 3 or not request.special_pivots or not leaning:
        return None
    stalls, ties = request.is_small and "degenerate" in request.wanted, "entering-tie" in request.wanted
    # Two are seldom negative enough if the sum is positive. But a phase 1 that both stalls and ties needs them.
    if leaning > 0:
        return 2 if stalls and ties else 1
    # With two, it stalls easily, but on a mere handful of right-hand sides.
    return 1 if stalls and not ties and chance.random() < _ONE_DEMAND else None


def _long_phase1(request: Request, polish: Polish, chance: Random) -> int:
    """If x0 leaves at once, one variable alone meets all constraints, which students can try for themselves."""
    assert request.pivots is not None
    if not polish.discreet or not request.special_pivots or request.phases or request.in_the_plane:
        return 0
    # Beside infeasible problems, which have no phase 2, it may take all three pivots.
    if "infeasible" in dict(request.mix):
        return _HIDING * (request.pivots.low > 2 and chance.random() < _LONG_IN_A_MIX)
    least = 4 + ("degenerate" in request.wanted)
    return _PICKY * (request.pivots.low >= least and chance.random() < _LONG)
