# The strict keyword of zip slows the inner loops.
# ruff: noqa: B905
"""Which right-hand sides and objectives of two pools take a given pivot.

A lane is struck as soon as it cannot meet the goal, and the cheapest test comes first: most pivots lead nowhere.
The solver confirms what survives, so a lane that is wrongly kept costs only time.
"""

from collections.abc import Sequence
from functools import lru_cache, reduce
from itertools import combinations, permutations
from math import inf
from operator import or_
from typing import NamedTuple

from exgen.generator import quality, ties
from exgen.generator.goal import Goal
from exgen.generator.lanes import Lanes, divided
from exgen.generator.schedule import schedule
from exgen.lp.standard import X0, Origin
from exgen.simplex import rules
from exgen.simplex.dictionary import Dictionary

_ROOMY = 60

Change = tuple[int, int, int]
"""An entry of the matrix that was set to make a pivot: row, column, value."""
Tested = tuple[list[int], int, int, int]
"""The constants after a pivot; the lanes that take it; those that have met a zero, and a tie."""


class Node(NamedTuple):
    """A dictionary on the way, for all the lanes that reach it."""

    matrix: Dictionary
    """Its constants are placeholders, and its objective row is that of phase 1."""
    b: list[int]
    """Packed, over the matrix's denominator; so is `c`."""
    c: list[int]
    b_alive: int
    c_alive: int
    in_phase1: bool
    rising: list[int]
    """For each column, the objectives that it improves. Empty in phase 1."""
    degenerate: int = 0
    leaving_tie: int = 0
    entering_tie: int = 0
    depth: int = 0
    first_phase: int = 0
    busy: int = 0
    """A bit for each constraint that has taken part in a ratio test."""
    parent: "Node | None" = None
    changes: tuple[Change, ...] = ()
    place: tuple[int, int] = (0, 0)

    def path(self) -> list["Node"]:
        return [*self.parent.path(), self] if self.parent else []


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
        self.course, self.wanted, self.outcome = request.course, request.wanted, request.outcome
        self.tolerated = quality.tolerated(request, goal.polish)
        self.real = frozenset(range(1, len(rows) + len(columns) + 1))
        """The variables that are not auxiliary."""
        self.may_reorder = ties.go_by_order(request) and bool(self.tolerated & {"entering-tie", "leaving-tie"})
        pairs = permutations(self.real, 2) if self.may_reorder else ()
        self.swaps = {(u, v) for u, v in pairs if ties.can_swap(u, v, request.m, request.n)}
        self.bits = [1 << origin.position for origin in rows]
        self.ends_optimal = self.outcome == "optimal"
        self.bounded_from = min(pivots, 3) if request.max_numerator >= _ROOMY else 1
        """Two pivots seldom take small data past a roomy bound, so testing them would cost more than it saves."""
        self.all_busy = (1 << request.m) - 1 if goal.polish.natural else 0
        self.needs_idle_column = bool(self.wanted & {"multiple-optima", "false-multiple"})
        self.ties = schedule(goal, pivots, first_ties)
        self.needs_entering_tie = self.ties.entering_by <= pivots + 1
        # With one limiting row there is no ratio to compare, and no tie: that would tell against every trait with one.
        self.starts_with_rivals = goal.polish.discreet and not request.in_the_plane and "two-phase" not in self.wanted
        self.follows_rule = self.course.rule not in ("largest-increase", "random")
        """The choices of those two cannot be foreseen, so more of the survivors fail."""
        self.by_size = self.course.rule in ("standard", "lexicographic")
        self.leaves_unforeseen = self.course.rule in ("lexicographic", "random")
        self.special_test = lru_cache(maxsize=64)(self._special_test)
        self.by_index = not (self.course.leaving_tie == "topmost" and self.course.rows_move)

    def phase1_entering(self, node: Node) -> dict[int, bool]:
        """The variables that may enter in phase 1, where c has no say, and whether that is a tie."""
        rule = self.course.rule
        if not self.follows_rule:
            return dict.fromkeys(node.matrix.gains(), False)
        best = rules.best_entering(node.matrix, rule)
        if len(best) < 2 or self.course.phase1 == "big-m":
            return dict.fromkeys(best, False)
        if node.depth + 1 < self.ties.entering_from:
            return {}
        return {v: True for v in best if all(self._enters_first(node.matrix, v, other) for other in best)}

    def rising(self, nonbasic: Sequence[int], c: list[int], alive: int) -> list[int]:
        positive, real = self.lanes.positive, self.real
        return [positive(cost, alive) if v in real else 0 for v, cost in zip(nonbasic, c)]

    def choosing(self, node: Node, k: int) -> tuple[int, int]:
        """The objectives under which column k enters, and those for which it wins a tie."""
        lanes, matrix, rule, own = self.lanes, node.matrix, self.course.rule, node.c[k]
        alive, tied, entering = node.c_alive & node.rising[k], 0, matrix.nonbasic[k]
        if not self.follows_rule:
            return alive, alive
        may_tie = node.depth + 1 >= self.ties.entering_from
        for other, cost, rising in zip(matrix.nonbasic, node.c, node.rising):
            if other == entering or not alive & rising:
                continue
            if rule == "bland":
                if other < entering:
                    alive ^= alive & rising
                elif not may_tie:
                    alive ^= lanes.zero(own - cost, alive)
            elif may_tie and self._enters_first(matrix, entering, other):
                alive = lanes.nonnegative(lead := own - cost, alive)
                tied |= alive ^ lanes.positive(lead, alive)
            else:
                alive = lanes.positive(own - cost, alive)
        return alive, tied

    def entering(self, node: Node) -> list[tuple[int, tuple[int, int]]]:
        """Each column that can enter, with the objectives under which it does, and those for which it wins a tie."""
        if node.in_phase1:
            may_enter, alive = self.phase1_entering(node), node.c_alive
            choices = [(k, (alive, alive * may_enter[v])) for k, v in enumerate(node.matrix.nonbasic) if v in may_enter]
        else:
            choices = [(k, self.choosing(node, k)) for k, rising in enumerate(node.rising) if rising]
        if node.depth + 1 == self.ties.entering_by:
            choices = [(k, (alive & (node.entering_tie | tied), tied)) for k, (alive, tied) in choices]
        return [choice for choice in choices if choice[1][0]]

    def is_open(self, node: Node, old: Dictionary, r: int, k: int, entering_tie: int) -> bool:
        """Could this pivot lead anywhere, going by the matrix alone?"""
        depth, limiting = node.depth + 1, self._limiting(old, r, k)
        if limiting == self.bits[r] and self._needs_rivals(node):
            return False
        if depth == self.pivots and node.busy | limiting < self.all_busy:
            return False
        if not node.in_phase1:
            return (depth == self.pivots and self.ends_optimal) or self._may_go_on(node, old, r, k)
        if depth == self.pivots or old.basic[r] == X0 or X0 not in old.basic:
            return True
        # While x0 stays, the next choice is made by the row of w.
        formula, w = old.rows[r], old.rows[-1]
        gains = [gain * -formula[k + 1] + w[k + 1] * a for gain, a in zip(w, formula)]
        must_tie = depth + 1 == self.ties.entering_by and not node.entering_tie | entering_tie
        return (best := max(gains)) > 0 and gains.count(best) > must_tie

    def _limiting(self, matrix: Dictionary, r: int, k: int) -> int:
        """A bit for each constraint in the ratio test."""
        found = self.bits[r]
        for bit, row in zip(self.bits, matrix.rows):
            if row[k + 1] < 0:
                found |= bit
        return found

    def _needs_rivals(self, node: Node) -> bool:
        return (node.depth + 1 == self.ties.rivals_by and not node.leaving_tie) or (
            self.starts_with_rivals and not node.depth
        )

    def pivot(
        self, node: Node, old: Dictionary, r: int, k: int, c_alive: int, entering_tie: int, changes: tuple[Change, ...]
    ) -> Node | None:
        """`old` is the node's matrix, with the changes."""
        request, depth, real = self.request, node.depth + 1, self.real
        last, entry, leaving = depth == self.pivots, old.rows[r][k + 1], old.basic[r]
        was_phase1 = entry > 0 or node.in_phase1
        in_phase1 = was_phase1 and not real.issuperset((*old.basic[:r], old.nonbasic[k], *old.basic[r + 1 :]))
        final, tested = last and self.ends_optimal, None
        # Phase 1 fails mostly on b, and phase 2 on c.
        if was_phase1 and (tested := self._ratio_test(node, old, r, k)) is None:
            return None
        # The special pivot leaves the objective alone, and an infeasible problem never reaches it.
        c, rising = node.c if entry > 0 or self.outcome == "infeasible" else self._costs(node, old, r, k), []
        if not in_phase1:
            nonbasic = (*old.nonbasic[:k], leaving, *old.nonbasic[k + 1 :])
            rising = self.rising(nonbasic, c, c_alive)
            improvable = reduce(or_, rising)
            c_alive = self._optimal(nonbasic, c, c_alive ^ improvable) if final else improvable
            if depth + 1 == self.ties.entering_by:
                c_alive &= self._level(c, rising, node.entering_tie | entering_tie)
        if not c_alive or not (tested := tested or self._ratio_test(node, old, r, k)):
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
            for j, mask in enumerate(rising, 1):
                if mask and min([row[j] for row in new.rows[:-1]]) >= 0:
                    c_alive ^= c_alive & mask
        if not b_alive or not c_alive:
            return None
        busy = node.busy | self._limiting(old, r, k)
        seen = degenerate, tie, node.entering_tie | entering_tie, depth, node.first_phase + was_phase1, busy
        return Node(new, b, c, b_alive, c_alive, in_phase1, rising, *seen, node, changes, (r, k))

    def _may_go_on(self, node: Node, old: Dictionary, r: int, k: int) -> bool:
        """Could some column still improve after this pivot of phase 2? The pivot row often says no."""
        formula = old.rows[r]
        lowest = formula[k + 1] if self.by_size else -inf
        for j, (a, mask) in enumerate(zip(formula[1:], node.rising)):
            if j != k and (a > 0 or (mask and a > lowest)):
                return True
        return False

    def _level(self, c: list[int], rising: list[int], tied: int) -> int:
        """The objectives that have had an entering tie, or in which two columns improve alike."""
        for (p, first), (q, second) in combinations(zip(c, rising), 2):
            if both := first & second:
                tied |= self.lanes.zero(p - q, both)
        return tied

    def _modest(self, values: list[int], alive: int) -> int:
        for value in values:
            alive = self.lanes.within(value, self.request.max_numerator, alive)
        return alive

    @staticmethod
    def _costs(node: Node, old: Dictionary, r: int, k: int) -> list[int]:
        """The objectives after the pivot, before any common factor is cancelled."""
        formula = old.rows[r]
        size, own = -formula[k + 1], node.c[k]
        costs = []
        for j, (cost, a) in enumerate(zip(node.c, formula[1:])):
            if j == k:
                costs.append(own * -old.denominator)
            else:
                scaled = cost * size if size > 1 else cost
                costs.append(scaled + own if a == 1 else scaled - own if a == -1 else scaled + own * a if a else scaled)
        return costs

    def _optimal(self, nonbasic: Sequence[int], c: list[int], alive: int) -> int:
        """Of the objectives that nothing improves, those with a zero among the costs if one is wanted."""
        if not alive or not self.needs_idle_column:
            return alive
        return reduce(or_, [self.lanes.nonnegative(cost, alive) for v, cost in zip(nonbasic, c) if v in self.real])

    def _special_test(self, sides: tuple[int, ...], alive: int, r: int) -> Tested | None:
        """The special pivot does the same to b, whatever the matrix."""
        lanes, slacks = self.lanes, range(len(self.columns) + 1, len(self.real) + 1)
        b = [-side if i == r else side - sides[r] for i, side in enumerate(sides)]
        for i, value in enumerate(b):
            may_tie = "leaving-tie" in self.tolerated and (r < i or (slacks[r], slacks[i]) in self.swaps)
            alive = lanes.nonnegative(value, alive) if may_tie else lanes.positive(value, alive)
        return (b, alive, 0, 0) if alive else None

    def _ratio_test(self, node: Node, old: Dictionary, r: int, k: int) -> Tested | None:
        lanes, leaving, size, depth = self.lanes, old.basic[r], -old.rows[r][k + 1], node.depth + 1
        if size < 0:
            return self.special_test(tuple(node.b), node.b_alive, r)
        moved, alive, degenerate, tie = node.b[r], node.b_alive, node.degenerate, node.leaving_tie
        if "degenerate" in self.tolerated:
            degenerate |= lanes.zero(moved, alive)
        else:
            alive = lanes.positive(moved, alive)
        if depth == self.pivots and "degenerate" in self.wanted:
            alive &= degenerate
        b, may_tie = [], depth >= self.ties.leaving_from
        for i, (v, row, value) in enumerate(zip(old.basic, old.rows, node.b)):
            if not alive:
                return None
            if i == r:
                b.append(moved * old.denominator if old.denominator > 1 else moved)
                continue
            rate = row[k + 1]
            value = value * size if size > 1 else value
            value = value + moved if rate == 1 else value - moved if rate == -1 else value + rate * moved
            b.append(value)
            if rate < 0:
                if may_tie and v in self.real and self._leaves_first(old, leaving, v):
                    alive = lanes.nonnegative(value, alive)
                    tie |= alive ^ lanes.positive(value, alive)
                else:
                    alive = lanes.positive(value, alive)
        if depth >= self.ties.leaving_by:
            alive &= tie
        if alive and depth == self.pivots - 1 and "degenerate" in self.wanted:
            # The last pivot can be degenerate only if there is a zero by now.
            alive &= reduce(or_, [lanes.zero(value, alive) for value in b], degenerate)
        if alive and depth == self.pivots and "degenerate-optimum" in self.wanted:
            alive = reduce(or_, [lanes.zero(value, alive) for value in b])
        return (b, alive, degenerate, tie) if alive else None

    def _enters_first(self, matrix: Dictionary, entering: int, other: int) -> bool:
        return (entering, other) in self.swaps or (
            rules.entering_first((entering, other), matrix, self.course, self.course.rule) == entering
        )

    def _leaves_first(self, matrix: Dictionary, leaving: int, other: int) -> bool:
        if self.leaves_unforeseen:
            return True
        if self.by_index:
            return leaving < other or (leaving, other) in self.swaps
        return rules.leaving_first((leaving, other), matrix, self.course, self.course.rule, 0) == leaving
