"""The outcomes of a mix, made to differ as little as they can.

An infeasible problem has rows whose weighted sum has no minus sign. An optimal one beside it gets such rows too, so
that the same sum of b alone decides: it is just below zero for one, and just above for the other. Likewise for an
unbounded problem, with columns and c. Few matrices have both, so of three outcomes, optimal goes with infeasible.
"""

from collections.abc import Sequence
from dataclasses import replace
from operator import mul

from exgen.generator.pools import Pools
from exgen.generator.quality import Polish
from exgen.generator.request import Request
from exgen.generator.sums import can_be_subtle

_FEWEST = 8


def applies(request: Request, polish: Polish) -> bool:
    # Factory data shows its outcome in b all the same, and in the plane the outcomes come to look less alike.
    return len(request.mix) > 1 and polish.discreet and not request.factory and not request.in_the_plane


def model(request: Request, polish: Polish) -> tuple[Request, Polish]:
    """What to draw the matrix for."""
    if request.outcome != "optimal":
        return request, polish
    rival = "infeasible" if "infeasible" in dict(request.mix) else "unbounded"
    twin = replace(request, traits=request.traits - {"optimal"} | {rival})
    return twin, polish._replace(subtle=can_be_subtle(twin))


def narrowed(pools: Pools, weights: Sequence[int], rival: str, optimal: bool) -> Pools | None:
    """Only the right-hand sides, or the objectives, whose weighted mean is within 1 of zero, on the outcome's side.

    None if too few are left to be worth a walk.
    """
    lanes, by_rows = pools.lanes, rival == "infeasible"
    margin = sum(map(mul, weights, pools.b)) if by_rows else -sum(map(mul, weights, pools.c))
    near = lanes.within(margin, sum(weights), pools.b_usable if by_rows else pools.c_usable)
    usable = lanes.nonnegative(margin, near) if optimal else lanes.positive(-margin, near)
    if usable.bit_count() < _FEWEST:
        return None
    return pools._replace(b_usable=usable) if by_rows else pools._replace(c_usable=usable)
