# The strict keyword of zip slows the inner loops.
# ruff: noqa: B905
"""Which right-hand sides and objectives of two pools take a given pivot, and end as they were asked to.

A lane is struck as soon as it cannot meet the goal, and the cheapest test comes first: most pivots lead nowhere.
The solver confirms what survives, so a lane that is wrongly kept costs only time.
"""

from collections.abc import Iterator, Sequence
from functools import reduce
from operator import or_
from typing import NamedTuple

from exgen.generator import quality
from exgen.generator.goal import Goal
from exgen.generator.lanes import Lanes, divided
from exgen.lp.standard import X0, Origin
from exgen.simplex import rules
from exgen.simplex.dictionary import Dictionary

Change = tuple[int, int, int]
"""An entry of the matrix that was set to make a pivot: row, column, value."""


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
    degenerate: int = 0
    leaving_tie: int = 0
    entering_tie: int = 0
    depth: int = 0
    first_phase: int = 0
    busy: int = 0
    """A bit for each constraint that has taken part in a ratio test."""
    parent: "Node | None" = None
    changed: Change | None = None
    place: tuple[int, int] = (0, 0)

    def path(self) -> list["Node"]:
        return [*self.parent.path(), self] if self.parent else []


class Sieve:
    """For one goal, number of pivots and shape of problem."""

    def __init__(
        self, goal: Goal, pivots: int, lanes: Lanes, rows: Sequence[Origin], columns: Sequence[Origin]
    ) -> None:
        request, self.polish = goal.request, goal.polish
        self.request, self.pivots, self.lanes, self.rows, self.columns = request, pivots, lanes, rows, columns
        self.course, self.wanted, self.outcome = request.course, request.wanted, request.outcome
        self.tolerated = quality.tolerated(request, goal.polish)
        self.real = frozenset(range(1, len(rows) + len(columns) + 1))
        """The variables that are not auxiliary."""
        self.all_busy = (1 << request.m) - 1 if goal.polish else 0
        self.needs_entering_tie = (
            "entering-tie" in self.wanted and self.course.rule != "largest-increase" and self.course.phase1 != "big-m"
        )
        self.needs_idle_column = bool(self.wanted & {"multiple-optima", "false-multiple"})
        # A tie in the last ratio test leaves a zero in the last dictionary.
        zero_may_stay = self.outcome != "optimal" or "degenerate-optimum" in self.tolerated
        self.leaving_tie_by = pivots - (not zero_may_stay) if "leaving-tie" in self.wanted else pivots + 1

    def phase1_entering(self, node: Node) -> dict[int, bool]:
        """The variables that may enter in phase 1, where c has no say, and whether that is a tie."""
        rule = self.course.rule
        if rule in ("largest-increase", "random"):
            return dict.fromkeys(node.matrix.gains(), False)
        best = rules.best_entering(node.matrix, rule)
        if len(best) < 2 or self.course.phase1 == "big-m":
            return dict.fromkeys(best, False)
        if "entering-tie" not in self.tolerated:
            return {}
        return {rules.entering_first(best, node.matrix, self.course, rule): True}

    def choosing(self, node: Node, k: int) -> tuple[int, int]:
        """The objectives under which column k enters, and those for which it wins a tie."""
        lanes, matrix, rule, own = self.lanes, node.matrix, self.course.rule, node.c[k]
        alive, tied, entering = node.c_alive & lanes.positive(own), 0, matrix.nonbasic[k]
        if rule in ("largest-increase", "random"):
            return alive, alive
        may_tie = "entering-tie" in self.tolerated
        for other, cost in zip(matrix.nonbasic, node.c):
            if not alive:
                break
            if other == entering or other not in self.real:
                continue
            lead = own - cost
            if rule == "bland":
                alive &= lanes.nonnegative(-cost) if other < entering else alive
                if not may_tie:
                    alive &= ~lanes.zero(lead)
            elif may_tie and rules.entering_first((entering, other), matrix, self.course, rule) == entering:
                level = lanes.nonnegative(lead)
                alive &= level
                tied |= level ^ lanes.positive(lead)
            else:
                alive &= lanes.positive(lead)
        return alive, tied

    def can_be_last(self, node: Node, c_alive: int, entering_tie: int) -> int:
        """The objectives that have all they need after one more choice of a column."""
        # The column that nothing limits is chosen too, and may be the one that ties.
        if self.needs_entering_tie and self.outcome != "unbounded":
            return c_alive & (node.entering_tie | entering_tie)
        return c_alive

    def pivot(
        self, node: Node, old: Dictionary, r: int, k: int, c_alive: int, entering_tie: int, changed: Change | None
    ) -> Node | None:
        """`old` is the node's matrix, with the change."""
        lanes, request, depth = self.lanes, self.request, node.depth + 1
        last, formula = depth == self.pivots, old.rows[r]
        size, special = abs(formula[k + 1]), formula[k + 1] > 0
        busy = node.busy
        for i, (origin, row) in enumerate(zip(self.rows, old.rows)):
            if i == r or row[k + 1] < 0:
                busy |= 1 << origin.position
        if last and busy < self.all_busy:
            return None
        c = node.c
        if last and self.outcome == "optimal":
            c = self._costs(node, old, r, k)
            if not (c_alive := self._optimal(old, c, c_alive, k, r)):
                return None
        tested = self._ratio_test(node, old, r, k)
        if tested is None:
            return None
        b, alive, degenerate, tie = tested
        new = old.pivot(old.nonbasic[k], old.basic[r])
        if new.denominator > request.max_denominator or not quality.is_pleasant(
            new, new.denominator, request.max_numerator
        ):
            return None
        # An infeasible problem never reaches its objective.
        if c is node.c and self.outcome != "infeasible":
            c = self._costs(node, old, r, k)
        if (excess := old.denominator * size // new.denominator) > 1:
            b = divided(b, excess)
            c = c if c is node.c else divided(c, excess)
        for value in b:
            if not (alive := alive & lanes.within(value, request.max_numerator)):
                return None
        was_phase1 = special or node.in_phase1
        in_phase1 = was_phase1 and not self.real.issuperset(new.basic)
        if not in_phase1:
            _, *lowest = map(min, zip(*new.rows[:-1]))
            for v, cost, rate in zip(new.nonbasic, c, lowest):
                if v in self.real:
                    c_alive &= lanes.within(cost, request.max_numerator)
                    # An improving column that nothing limits would let a student stop here.
                    if not last and self.polish and rate >= 0:
                        c_alive &= lanes.nonnegative(-cost)
        if not c_alive:
            return None
        ties, first_phase = node.entering_tie | entering_tie, node.first_phase + was_phase1
        return Node(
            new, b, c, alive, c_alive, in_phase1, degenerate, tie, ties, depth, first_phase, busy, node, changed, (r, k)
        )

    @staticmethod
    def _costs(node: Node, old: Dictionary, r: int, k: int) -> list[int]:
        """The objectives after the pivot, before any common factor is cancelled."""
        formula = old.rows[r]
        size, own = abs(formula[k + 1]), -node.c[k] if formula[k + 1] > 0 else node.c[k]
        return [
            own * -old.denominator if j == k else (cost * size if size > 1 else cost) + own * a
            for j, (cost, a) in enumerate(zip(node.c, formula[1:]))
        ]

    def _optimal(self, old: Dictionary, c: list[int], alive: int, k: int, r: int) -> int:
        """The objectives that nothing improves after this pivot, with a zero among the costs if one is wanted."""
        lanes, flat = self.lanes, 0
        for j, (v, cost) in enumerate(zip(old.nonbasic, c)):
            if alive and (old.basic[r] if j == k else v) in self.real:
                rising = lanes.positive(cost)
                alive ^= alive & rising
                flat |= lanes.nonnegative(cost) if self.needs_idle_column else 0
        return alive & flat if self.needs_idle_column else alive

    def _ratio_test(self, node: Node, old: Dictionary, r: int, k: int) -> tuple[list[int], int, int, int] | None:
        """The constants after the pivot; the lanes in which row r leaves; those that have met a zero, and a tie."""
        lanes, tolerated, leaving, entry = self.lanes, self.tolerated, old.basic[r], old.rows[r][k + 1]
        size, special, depth = abs(entry), entry > 0, node.depth + 1
        moved = -node.b[r] if special else node.b[r]
        alive, degenerate, tie = node.b_alive, node.degenerate, node.leaving_tie
        if "degenerate" in tolerated and not special:
            degenerate |= lanes.zero(moved)
        else:
            alive &= lanes.positive(moved)
        if depth == self.pivots and "degenerate" in self.wanted:
            alive &= degenerate
        b = []
        for i, (v, row, value) in enumerate(zip(old.basic, old.rows, node.b)):
            if not alive:
                return None
            if i == r:
                b.append(moved * old.denominator)
                continue
            rate = row[k + 1]
            value = (value * size if size > 1 else value) + rate * moved
            b.append(value)
            if rate < 0 or special:
                if "leaving-tie" in tolerated and v in self.real and self._wins_tie(old, leaving, v, special):
                    level = lanes.nonnegative(value)
                    alive &= level
                    tie |= 0 if special else level ^ lanes.positive(value)
                else:
                    alive &= lanes.positive(value)
        if depth >= self.leaving_tie_by:
            alive &= tie
        if alive and depth == self.pivots - 1 and "degenerate" in self.wanted:
            # The last pivot can be degenerate only if there is a zero by now.
            alive &= reduce(or_, map(lanes.zero, b), degenerate)
        if alive and depth == self.pivots and "degenerate-optimum" in self.wanted:
            alive &= reduce(or_, map(lanes.zero, b))
        return (b, alive, degenerate, tie) if alive else None

    def _wins_tie(self, matrix: Dictionary, leaving: int, other: int, special: bool) -> bool:
        if special:
            return leaving < other
        rule = self.course.rule
        return (
            rule in ("lexicographic", "random")
            or rules.leaving_first((leaving, other), matrix, self.course, rule, 0) == leaving
        )

    def endings(self, node: Node) -> Iterator[tuple[int, int]]:
        """The right-hand sides and objectives that end here as they were asked to, for each way of ending."""
        for b_end, c_end, entering_tie in self._outcomes(node):
            c_end &= node.c_alive
            if self.needs_entering_tie:
                c_end &= node.entering_tie | entering_tie
            if c_end and (b_end := b_end & node.b_alive) and (c_end := c_end & self._all_columns_play(node)):
                yield b_end, c_end

    def _outcomes(self, node: Node) -> Iterator[tuple[int, int, int]]:
        matrix, lanes, everyone = node.matrix, self.lanes, self.lanes.everyone
        if self.outcome == "infeasible":
            if not matrix.gains():
                yield everyone, everyone, 0
            return
        real = [k for k, v in enumerate(matrix.nonbasic) if v in self.real]
        if self.outcome == "unbounded":
            for k in real:
                if all(row[k + 1] >= 0 for row in matrix.rows[:-1]):
                    yield everyone, *self.choosing(node, k)
            return
        flat = [lanes.zero(value) for value in node.b]
        any_flat = reduce(or_, flat)
        if "degenerate-optimum" in self.wanted:
            b_end = any_flat
        else:
            b_end = everyone if "degenerate-optimum" in self.tolerated else everyone ^ any_flat
        # The twin of a basic half of a free variable always costs nothing.
        falling = {k: lanes.positive(-node.c[k]) if node.c[k] else everyone for k in real}
        for idle in real if self.needs_idle_column else [None]:
            c_end, blocked = everyone, 0
            for k in real:
                c_end &= lanes.zero(node.c[k]) if k == idle else falling[k]
            if idle is not None:
                for mask, row in zip(flat, matrix.rows):
                    blocked |= mask if row[idle + 1] < 0 else 0
            yield b_end & (blocked if "false-multiple" in self.wanted else everyone ^ blocked), c_end, 0

    def _all_columns_play(self, node: Node) -> int:
        """The objectives under which enough variables have come up as candidates to enter."""
        lanes, everyone, n = self.lanes, self.lanes.everyone, self.request.n
        # Under big M the costs have a say in phase 1, where they are not followed.
        if not self.polish or self.course.phase1 == "big-m":
            return everyone
        seen = [0] * n
        step: Node | None = node
        while step:
            before_special = not step.depth and X0 in step.matrix.nonbasic
            gains = step.matrix.gains() if step.in_phase1 or before_special else None
            for v, cost in zip(step.matrix.nonbasic, step.c):
                if 0 < v <= len(self.columns):
                    candidate = lanes.positive(cost) if gains is None else everyone * (v in gains)
                    seen[self.columns[v - 1].position] |= candidate
            step = step.parent
        # missing[k]: the lanes in which at most k of the variables so far never came up.
        missing = [everyone] * (quality.idle_columns_allowed(n, self.pivots, self.outcome == "infeasible") + 1)
        for mask in seen:
            missing = [within & mask | fewer for within, fewer in zip(missing, [0, *missing])]
        return missing[-1]
