# The strict keyword of zip slows the inner loops.
# ruff: noqa: B905
"""Which right-hand sides and objectives of two pools take a given pivot.

A lane is struck as soon as it cannot meet the goal, and the cheapest test comes first: most pivots lead nowhere.
The solver confirms what survives, so a lane that is wrongly kept costs only time.
"""

from collections.abc import Sequence
from functools import reduce
from itertools import islice
from operator import or_

from exgen.generator import quality, ties
from exgen.generator.goal import Goal
from exgen.generator.lanes import Lanes, divided
from exgen.generator.node import Change, Move, Node
from exgen.generator.objectives import Objectives
from exgen.generator.schedule import schedule
from exgen.generator.sides import Sides
from exgen.lp.standard import X0, Origin
from exgen.simplex.dictionary import Dictionary

_ROOMY = 60


class Sieve:
    """For one goal, number of pivots and shape of problem."""

    def __init__(
        self,
        goal: Goal,
        pivots: int,
        lanes: Lanes,
        rows: Sequence[Origin],
        columns: Sequence[Origin],
        first_ties: frozenset[str],
    ) -> None:
        request, self.polish = goal.request, goal.polish
        self.request, self.pivots, self.lanes, self.rows, self.columns = request, pivots, lanes, rows, columns
        self.wanted, self.outcome = request.wanted, request.outcome
        self.tolerated = quality.tolerated(request, goal.polish)
        self.real = frozenset(range(1, len(rows) + len(columns) + 1))
        """The variables that are not auxiliary."""
        self.halves = {v for v, (j, sign) in enumerate(columns, 1) if (j, -sign) in columns}
        """Those of a free variable."""
        self.ties = schedule(goal, pivots, first_ties)
        self.swaps = ties.swaps(request) if self.tolerated & {"entering-tie", "leaving-tie"} else frozenset()
        self.objectives = Objectives(request, lanes, self.real, self.ties, self.swaps)
        self.sides = Sides(goal, pivots, lanes, self.real, self.ties, self.swaps)
        self.slacks = range(len(columns) + 1, len(columns) + len(rows) + 1)
        self.bits = [1 << origin.position for origin in rows]
        self.ends_optimal = self.outcome == "optimal"
        self.recasts = self.outcome == "infeasible" and goal.polish.busy
        """Are idle variables given new columns at the end, and so no reason to strike a lane?"""
        self.bounded_from = min(pivots, 3) if request.max_numerator >= _ROOMY else 1
        """Two pivots seldom take small data past a roomy bound, so testing them would cost more than it saves."""
        self.all_busy = (1 << request.m) - 1 if goal.polish.limits_idle_parts else 0
        # With one limiting row there is no ratio to compare, and no tie: that would tell against every trait with one.
        self.starts_with_rivals = goal.polish.discreet and not request.in_the_plane and "two-phase" not in self.wanted

    def moves(self, node: Node, rows: Sequence[int]) -> list[Move]:
        """The pivots in these rows that some objective calls for, and whose ratio test has the rows that it needs."""
        matrix, depth, bits = node.matrix, node.depth + 1, self.bits
        needs_rival = (depth == self.ties.rivals_by and not node.leaving_tie) or (
            depth == 1 and self.starts_with_rivals
        )
        least_busy = self.all_busy if depth == self.pivots else 0
        found = []
        for k, (alive, tied) in self.objectives.entering(node):
            limiting = 0
            for bit, row in zip(bits, matrix.rows):
                if row[k + 1] < 0:
                    limiting |= bit
            for r in rows:
                # An entry of the wrong sign may yet be changed. But before any work is done, a new draw is as good.
                if matrix.rows[r][k + 1] < 0 or (node.depth and matrix.basic[r] == self.slacks[r]):
                    busy = node.busy | limiting | bits[r]
                    if busy >= least_busy and (not needs_rival or limiting & ~bits[r]):
                        found.append((r, k, alive, tied, busy))
        return found

    def is_open(self, node: Node, old: Dictionary, r: int, k: int, entering_tie: int) -> bool:
        """Could this pivot lead anywhere, going by the matrix alone?"""
        last = node.depth + 1 == self.pivots
        if not node.in_phase1:
            return (last and self.ends_optimal) or self.objectives.may_go_on(node, old, r, k)
        keeps_x0 = X0 in old.basic and old.basic[r] != X0
        return last or not keeps_x0 or self.objectives.w_goes_on(node, old, r, k, entering_tie)

    def pivot(self, node: Node, old: Dictionary, move: Move, changes: tuple[Change, ...]) -> Node | None:
        """`old` is the node's matrix, with the changes."""
        r, k, c_alive, entering_tie, busy = move
        request, objectives, depth, real = self.request, self.objectives, node.depth + 1, self.real
        last, entry, leaving = depth == self.pivots, old.rows[r][k + 1], old.basic[r]
        was_phase1 = entry > 0 or node.in_phase1
        in_phase1 = was_phase1 and not real.issuperset((*old.basic[:r], old.nonbasic[k], *old.basic[r + 1 :]))
        final, tested = last and self.ends_optimal, None
        # Phase 1 fails mostly on b, and phase 2 on c.
        if was_phase1 and (tested := self.sides.ratio_test(node, old, r, k)) is None:
            return None
        # The special pivot leaves the objective alone.
        c, rising = objectives.after(node, old, r, k) if entry < 0 and objectives.matter else node.c, []
        if not in_phase1:
            nonbasic = (*old.nonbasic[:k], leaving, *old.nonbasic[k + 1 :])
            rising = (
                objectives.rising(nonbasic, c, c_alive)
                if was_phase1
                else objectives.still_rising(node, old.rows[r], k, c, c_alive)
            )
            improvable = reduce(or_, rising)
            c_alive = objectives.optimal(nonbasic, c, c_alive ^ improvable) if final else improvable
            if depth + 1 == self.ties.entering_by:
                c_alive &= objectives.level(c, rising, node.entering_tie | entering_tie)
        if not c_alive or not (tested := tested or self.sides.ratio_test(node, old, r, k)):
            return None
        b, b_alive, degenerate, tie = tested
        new = old.pivot(old.nonbasic[k], leaving)
        if new.denominator > request.max_denominator:
            return None
        if (excess := old.denominator * abs(entry) // new.denominator) > 1:
            b = divided(b, excess)
            c = c if c is node.c else divided(c, excess)
        if depth >= self.bounded_from:
            if not quality.is_pleasant(new, new.denominator, request.max_numerator):
                return None
            b_alive = self._modest(b, b_alive)
            c_alive = c_alive if in_phase1 else self._modest([x for v, x in zip(new.nonbasic, c) if v in real], c_alive)
        if self.polish.natural and not last:
            # An improving column that nothing limits would let a student stop here.
            for mask, column in zip(rising, islice(zip(*new.rows), 1, None)):
                if mask and min(column) >= 0:
                    c_alive ^= c_alive & mask
        if not b_alive or not c_alive:
            return None
        seen = degenerate, tie, node.entering_tie | entering_tie, depth, node.first_phase + was_phase1, busy
        return Node(new, b, c, b_alive, c_alive, in_phase1, rising, *seen, node, changes, (r, k))

    def _modest(self, values: list[int], alive: int) -> int:
        for value in values:
            alive = self.lanes.within(value, self.request.max_numerator, alive)
        return alive
