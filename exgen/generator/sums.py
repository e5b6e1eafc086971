# The strict keyword of zip slows the inner loops.
# ruff: noqa: B905
"""Plain sums of rows, or of columns, by which a student could prove the outcome without pivoting."""

from collections.abc import Iterator
from itertools import combinations
from operator import add

from exgen.generator.pools import Pools
from exgen.generator.quality import Rows
from exgen.generator.request import Request

_FEW_LINES = 4


def can_be_subtle(request: Request) -> bool:
    """Can the proof of the outcome be more than a plain sum of rows, or of columns?"""
    # In the plane, keeping sums out leaves few problems, and those look less like the others.
    if len(request.mix) > 1 and request.in_the_plane:
        return False
    if request.outcome == "infeasible":
        # The multipliers sum to 1, so halves leave no choice.
        return request.m > 2 and (request.max_denominator > 2 or request.course.phase1 != "x0")
    return request.outcome == "unbounded" and request.n > 2


def pairs(lines: Rows) -> Iterator[tuple[int, int]]:
    """Those that add up to a line with no minus sign."""
    return ((i, k) for (i, u), (k, v) in combinations(enumerate(lines), 2) if min(map(add, u, v)) >= 0)


def _lines(A: Rows, outcome: str) -> Rows:
    """Rows for infeasible, else columns, turned so that a proof has no minus sign."""
    return A if outcome == "infeasible" else [[-a for a in column] for column in zip(*A)]


def may_prove(A: Rows, outcome: str, by_pairs: bool = True) -> bool:
    """Do all the lines, or two of them, add up to one with the signs of a proof?"""
    lines = _lines(A, outcome)
    return (by_pairs and any(pairs(lines))) or min(map(sum, zip(*lines))) >= 0


def has_pair_like_a_ray(A: Rows) -> bool:
    """Do two columns add up to one with no plus sign?"""
    return any(pairs(_lines(A, "unbounded")))


def has_many_lines(request: Request) -> bool:
    """Then most problems have a pair with the signs of a proof, and to have none would be a hint itself."""
    return (request.m if request.outcome == "infeasible" else request.n) > _FEW_LINES


def unproved(A: Rows, pools: Pools, b_alive: int, c_alive: int, outcome: str) -> tuple[int, int]:
    """Without the lanes whose b, or c, would make a proof of such a pair."""
    lanes, b, c, *_ = pools
    for i, k in pairs(_lines(A, outcome)):
        if outcome == "infeasible":
            b_alive = lanes.nonnegative(b[i] + b[k], b_alive)
        else:
            c_alive = lanes.nonnegative(-c[i] - c[k], c_alive)
    return b_alive, c_alive
