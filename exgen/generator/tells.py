"""What would hint at a trait before any pivot is made, and so is kept out of the data.

Each rule trims the tail in which problems with some trait are found and plain ones are not, or the other way round.
`benchmarks/bench_looks.py` measures what is left.
"""

from collections.abc import Container
from itertools import combinations
from random import Random

from exgen.generator.lanes import Lanes
from exgen.generator.quality import Polish, Rows
from exgen.generator.request import Request

_USUAL_ENTRY = 4
_LET_THROUGH = 0.3
"""Of the suggestive matrices. To keep them all out would be a hint in its turn."""
_FEW_ROWS = 4


def in_matrix(A: Rows, request: Request, polish: Polish) -> bool:
    if request.factory or not polish:
        return False
    # Left to chance, unbounded problems would have more minus signs than the others.
    size = len(A) * len(A[0])
    # They do need one in every row, which in a tall, narrow matrix is more than the usual share.
    most = max((44 * size + 50) // 100, len(A) if len(A[0]) > 1 else 0)
    if not (28 * size + 50) // 100 <= len([a for row in A for a in row if a < 0]) <= most:
        return True
    if polish < Polish.DISCREET:
        return False
    columns = list(zip(*A, strict=True))
    if len(request.mix) > 1:
        hint = _rules_out(A, columns, dict(request.mix))
    else:
        hint = request.outcome == "unbounded" and _stands_out(A, columns)
    return hint or (bans_sums(request, polish) and _sum_proves(A, columns, request.outcome))


def bans_sums(request: Request, polish: Polish) -> bool:
    """Must the proof of the outcome be more than a plain sum of rows, or of columns?"""
    # In the plane, keeping sums out would make the outcomes of a mix look less alike.
    if polish < Polish.DISCREET or (len(request.mix) > 1 and min(request.m, request.n) < 3):
        return False
    return request.outcome != "optimal" and (request.m if request.outcome == "infeasible" else request.n) > 2


def _rules_out(A: Rows, columns: Rows, outcomes: Container[str]) -> bool:
    """A row with no minus sign bounds the region, and a column with no plus sign mends any row."""
    return ("unbounded" in outcomes and max(map(min, A)) >= 0) or (
        "infeasible" in outcomes and min(map(max, columns)) <= 0
    )


def _stands_out(A: Rows, columns: Rows) -> bool:
    """Is there a strikingly large entry or negative column, or no row that is clearly positive?"""
    if min(map(min, A)) < -_USUAL_ENTRY or max(map(max, A)) > _USUAL_ENTRY:
        return True
    return min(map(sum, columns)) < -len(A) - 1 or max(map(sum, A)) < len(A[0]) - 1


def _sum_proves(A: Rows, columns: Rows, outcome: str) -> bool:
    """Do two lines, or all of them, simply add up to a proof of the outcome? That can be seen by eye."""
    lines = A if outcome == "infeasible" else [[-a for a in column] for column in columns]
    sums = (map(sum, zip(*some, strict=True)) for some in (lines, *combinations(lines, 2)))
    return any(min(total) >= 0 for total in sums)


def is_suggestive(A: Rows, request: Request, polish: Polish) -> bool:
    """Does a row with no minus sign rule out an unbounded outcome, or the sum of the rows nearly prove infeasibility?

    In the plane, few regions do without such a row.
    """
    if polish < Polish.DISCREET or len(A[0]) < 3:
        return False
    if request.outcome == "infeasible" and not request.mix and min(map(sum, zip(*A, strict=True))) == -1:
        return True
    return max(map(min, A)) >= 0


def passes_over(A: Rows, request: Request, polish: Polish, chance: Random) -> bool:
    return is_suggestive(A, request, polish) and chance.random() > _LET_THROUGH


def discreet_sides(b: list[int], signed: bool, lanes: Lanes, request: Request, polish: Polish) -> int:
    """The lanes of packed right-hand sides that hint at nothing. `signed` says whether some are negative."""
    alive = lanes.everyone
    if polish < Polish.DISCREET:
        return alive
    if signed:
        # Left to chance, the sum would be negative for infeasible problems alone.
        total, outcomes = sum(b), dict(request.mix) or {request.outcome}
        if "infeasible" in outcomes:
            alive &= lanes.nonnegative(total + 3 * len(b) * lanes.ones)
        if request.mix or request.outcome != "infeasible":
            alive &= lanes.nonnegative(-total)
    if request.wanted & {"degenerate", "degenerate-optimum", "leaving-tie"} and len(b) <= _FEW_ROWS:
        # Equal sides are the easiest way to a tie.
        for p, q in combinations(b, 2):
            alive &= ~lanes.zero(p - q)
    return alive
