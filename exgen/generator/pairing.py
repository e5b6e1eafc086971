"""From the end of a walk to problems: any right-hand side that got there goes with any objective that did."""

from collections.abc import Iterator, Sequence
from itertools import permutations
from operator import le
from random import Random

from exgen.generator import quality, sums, tells, ties
from exgen.generator.goal import Budget
from exgen.generator.lanes import Lanes
from exgen.generator.node import Node
from exgen.generator.sieve import Sieve
from exgen.generator.sketch import Sketch
from exgen.lp.program import LinearProgram

_PICKS = 3


def problems(
    end: Node, draft: Sketch, sieve: Sieve, pairs: int, chance: Random, budget: Budget
) -> Iterator[LinearProgram]:
    """Those among so many pairs that are fit to set. The sketch holds the matrix as the walk left it."""
    lanes, request, columns = sieve.lanes, sieve.request, sieve.columns
    sides, costs, by_column = draft.pools.b, draft.pools.c, list(zip(*draft.A, strict=True))
    b_alive, c_alive = presentable(draft, end.b_alive, end.c_alive, sieve)
    for _ in range(pairs):
        if not b_alive or not c_alive or not budget.spend():
            return
        b_lane, b = _picked(sides, b_alive, by_column, lanes, chance)
        b_alive ^= lanes.only(b_lane)
        # The objective's value is the one entry that depends on both b and c.
        z = sum(
            lanes.value(value, b_lane) * columns[v - 1].sign * costs[columns[v - 1].position]
            for v, value in zip(end.matrix.basic, end.b, strict=True)
            if 0 < v <= len(columns)
        )
        modest = c_alive if sieve.outcome == "infeasible" else lanes.within(z, request.max_numerator, c_alive)
        if not modest:
            continue
        c_lane, c = _picked(costs, modest, draft.A, lanes, chance)
        if not quality.data_is_fit(draft.A, b, c, "two-phase" in request.wanted, sieve.polish):
            continue
        program = draft.shape.program(draft.A, b, c)
        if ordered := ties.reordered(program, _ties(end, sieve, b_lane, c_lane)) if sieve.swaps else program:
            yield ordered


def presentable(draft: Sketch, b_alive: int, c_alive: int, sieve: Sieve) -> tuple[int, int]:
    """The lanes in which no two rows or columns prove the outcome, and none is plainly outdone by another."""
    A, (lanes, b, c, *_) = draft.A, draft.pools
    if sieve.polish.subtle and sums.has_many_lines(sieve.request):
        b_alive, c_alive = sums.unproved(A, draft.pools, b_alive, c_alive, sieve.outcome)
    if not sieve.polish.undominated:
        return b_alive, c_alive
    return _undominated(A, b, b_alive, lanes), _undominated(list(zip(*A, strict=True)), c, c_alive, lanes)


def _undominated(lines: quality.Rows, packed: Sequence[int], alive: int, lanes: Lanes) -> int:
    """The lanes in which a line with no larger entry than another has the smaller side, or cost."""
    for (u, p), (v, q) in permutations(zip(lines, packed, strict=True), 2):
        if all(map(le, u, v)):
            alive = lanes.positive(q - p, alive)
    return alive


def _picked(
    packed: Sequence[int], alive: int, lines: quality.Rows, lanes: Lanes, chance: Random
) -> tuple[int, list[int]]:
    """A lane and its values; if one comes up soon, one that does not repeat a line of the matrix."""
    for _ in range(_PICKS):
        lane = lanes.pick(alive, chance)
        values = [lanes.value(each, lane) for each in packed]
        if not tells.echoes(values, lines):
            break
    return lane, values


def _ties(end: Node, sieve: Sieve, b_lane: int, c_lane: int) -> Iterator[tuple[int, int]]:
    """Each tie on the way, as the variable that must win it and the one that must lose."""
    lanes = sieve.lanes
    for child in end.path():
        assert child.parent is not None
        (r, k), node, matrix = child.place, child.parent, child.parent.matrix
        special = not node.in_phase1 and child.in_phase1
        for i, v in enumerate(matrix.basic):
            if i != r and (special or matrix.rows[i][k + 1] < 0) and not lanes.value(child.b[i], b_lane):
                yield matrix.basic[r], v
        weighed: list[Sequence[int]] = [matrix.rows[-1][1:]] if node.in_phase1 else []
        if not node.in_phase1 or sieve.objectives.big_m:
            weighed.append([lanes.value(cost, c_lane) for cost in node.c])
        for j, v in enumerate(matrix.nonbasic):
            if j != k and not special and all(gains[j] == gains[k] for gains in weighed):
                yield matrix.nonbasic[k], v
