"""What a search insists on to hide a problem's traits, for as long as that is bearable.

Where some problems may have a hint and others may not, a search would settle on whichever is easier. So the choice
is drawn once for each problem.
"""

from random import Random
from typing import NamedTuple

from exgen.generator.quality import Polish
from exgen.generator.request import Request

_LEANING_DOWN, _FIRST_RATIO_TIES = 0.62, 0.4
_PICKY, _LEANING, _HIDING = 100, 240, 500
"""The steps after which a search gives up each part of its cover."""
_SMALL = 9
"""Entries of the matrix."""
_LEAVING, _BOTH = frozenset({"leaving-tie"}), frozenset({"leaving-tie", "entering-tie"})


class Cover(NamedTuple):
    picky: bool
    """Whether to pass over the matrices with which the trait comes most easily."""
    leaning: int
    """The sign that the sum of b must have; zero if either will do."""
    first_ties: frozenset[str]
    """The ties that the first pivot may have, although they show in the data."""
    last_resort: frozenset[str]
    """Those that it may have in the end."""

    def after(self, steps: int) -> "Cover":
        ties = self.first_ties if steps < _HIDING else self.last_resort
        return Cover(steps < _PICKY, self.leaning * (steps < _LEANING), ties, self.last_resort)


def drawn(request: Request, polish: Polish, chance: Random) -> Cover:
    if "two-phase" not in request.wanted:
        # Some must tie at once, or every degenerate pivot would be the last one.
        return Cover(True, 0, _LEAVING if chance.random() < _FIRST_RATIO_TIES else frozenset(), _LEAVING)
    # Left to chance, the sum of b would be negative for infeasible problems alone. Factory data has no signs to hide.
    leaning = (-1 if chance.random() < _LEANING_DOWN else 1) if polish.discreet and not request.factory else 0
    if request.outcome != "infeasible" or request.m * request.n > _SMALL:
        return Cover(True, leaning, _LEAVING, _LEAVING)
    # Few small infeasible problems have a later entering tie, and hardly any of those has a positive sum of b.
    return Cover(True, leaning, _BOTH if leaning > 0 else _LEAVING, _BOTH)
