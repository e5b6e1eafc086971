# The strict keyword of zip slows the inner loops.
# ruff: noqa: B905
"""Which right-hand sides and objectives end in a walk's last dictionary as they were asked to."""

from collections.abc import Iterator
from functools import reduce
from operator import or_

from exgen.generator import quality
from exgen.generator.node import Node
from exgen.generator.sieve import Sieve
from exgen.lp.standard import X0


def at(node: Node, sieve: Sieve) -> Iterator[tuple[int, int]]:
    """The right-hand sides and objectives that end here as they were asked to, for each way of ending."""
    for b_end, c_end, entering_tie in _outcomes(node, sieve):
        c_end &= node.c_alive
        if sieve.ties.needs_entering_tie:
            c_end &= node.entering_tie | entering_tie
        if c_end and (b_end := b_end & node.b_alive) and (c_end := c_end & _all_columns_play(node, sieve)):
            yield b_end, c_end


def _outcomes(node: Node, sieve: Sieve) -> Iterator[tuple[int, int, int]]:
    matrix, lanes, everyone = node.matrix, sieve.lanes, sieve.lanes.everyone
    if sieve.outcome == "infeasible":
        if not matrix.gains():
            yield everyone, everyone, 0
        return
    real = [k for k, v in enumerate(matrix.nonbasic) if v in sieve.real]
    if sieve.outcome == "unbounded":
        for k in real:
            if all(row[k + 1] >= 0 for row in matrix.rows[:-1]):
                yield everyone, *sieve.objectives.choosing(node, k)
        return
    flat = [lanes.zero(value, everyone) for value in node.b]
    any_flat = reduce(or_, flat)
    if "degenerate-optimum" in sieve.wanted:
        b_end = any_flat
    else:
        b_end = everyone if "degenerate-optimum" in sieve.tolerated else everyone ^ any_flat
    # The twin of a basic half of a free variable always costs nothing.
    falling = {k: lanes.positive(-node.c[k], everyone) if node.c[k] else everyone for k in real}
    for idle in real if sieve.objectives.needs_idle_column else [None]:
        c_end, blocked = everyone, 0
        for k in real:
            c_end = lanes.zero(node.c[k], c_end) if k == idle else c_end & falling[k]
        if idle is not None:
            for v, mask, row in zip(matrix.basic, flat, matrix.rows):
                # Where one half of a free variable falls to zero, the other takes over.
                blocked |= mask if row[idle + 1] < 0 and v not in sieve.halves else 0
        yield b_end & (blocked if "false-multiple" in sieve.wanted else everyone ^ blocked), c_end, 0


def _candidates(node: Node, sieve: Sieve) -> list[int]:
    """For each column of this dictionary, the objectives under which it could enter."""
    lanes, everyone, matrix = sieve.lanes, sieve.lanes.everyone, node.matrix
    if not node.in_phase1 and (node.depth or X0 not in matrix.nonbasic):
        return [lanes.positive(cost, everyone) for cost in node.c]
    return [
        lanes.positive(cost, everyone) if sieve.objectives.big_m and not gain else everyone * (gain > 0)
        for gain, cost in zip(matrix.rows[-1][1:], node.c)
    ]


def _all_columns_play(end: Node, sieve: Sieve) -> int:
    """The objectives under which enough variables have come up as candidates to enter."""
    lanes, everyone, path = sieve.lanes, sieve.lanes.everyone, end.path()
    if not sieve.polish.limits_idle_parts or sieve.recasts:
        return everyone
    offers = [(node, _candidates(node, sieve)) for node in (*(step.parent for step in path if step.parent), end)]
    # A zero at the end will do, but allows a negative cost, which is a hint. Two constraints leave no other way.
    if sieve.objectives.needs_idle_column and sieve.request.m < 3:
        offers.append((end, [lanes.zero(cost, everyone) for cost in end.c]))
    seen = [0] * sieve.request.n
    for node, masks in offers:
        for v, mask in zip(node.matrix.nonbasic, masks):
            if 0 < v <= len(sieve.columns):
                seen[sieve.columns[v - 1].position] |= mask
    # missing[k]: the lanes in which at most k of the variables so far never came up.
    missing = [everyone] * (quality.idle_columns_allowed(sieve.request, sieve.pivots, sieve.polish) + 1)
    for mask in seen:
        missing = [within & mask | fewer for within, fewer in zip(missing, [0, *missing])]
    return missing[-1]
