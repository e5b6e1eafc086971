"""Optimal and infeasible problems that differ as little as they can, for a mix of the two.

Both get a matrix whose rows have a weighted sum with no minus sign. The same sum of b then decides the outcome: it is
just below zero for one, and just above for the other.
"""

from collections.abc import Sequence
from dataclasses import replace

from exgen.generator.pools import Pools
from exgen.generator.quality import Polish
from exgen.generator.request import Request
from exgen.generator.tells import can_be_subtle


def applies(request: Request, polish: Polish) -> bool:
    # An unbounded problem cannot have such a sum, and factory data shows its outcome in b all the same.
    mixed = len(request.mix) > 1 and "infeasible" in dict(request.mix)
    return mixed and polish.discreet and request.outcome != "unbounded" and not request.factory


def model(request: Request, polish: Polish) -> tuple[Request, Polish]:
    """What to draw the matrix for, whichever of the two outcomes is wanted."""
    infeasible = replace(request, traits=request.traits - {"optimal"} | {"infeasible"})
    return infeasible, polish._replace(subtle=can_be_subtle(infeasible))


def narrowed(pools: Pools, weights: Sequence[int]) -> Pools:
    """Only the right-hand sides whose weighted mean is between -1 and 1."""
    total = sum([weight * side for weight, side in zip(weights, pools.b, strict=True)])
    return pools._replace(b_usable=pools.lanes.within(total, sum(weights), pools.b_usable))
