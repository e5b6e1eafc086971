# The strict keyword of zip slows the inner loops.
# ruff: noqa: B905
"""Following a pool of right-hand sides through a pivot: with which of them a row leaves, and what they become."""

from functools import lru_cache

from exgen.generator import quality
from exgen.generator.goal import Goal
from exgen.generator.lanes import Lanes
from exgen.generator.node import Node
from exgen.generator.schedule import Schedule
from exgen.generator.ties import Swaps
from exgen.simplex import rules
from exgen.simplex.dictionary import Dictionary

Tested = tuple[list[int], int, int, int]
"""The constants after a pivot; the lanes that take it; those that have met a zero, and a tie."""


class Sides:
    def __init__(
        self, goal: Goal, pivots: int, lanes: Lanes, real: frozenset[int], ties: Schedule, swaps: Swaps
    ) -> None:
        self.course, self.wanted = goal.request.course, goal.request.wanted
        self.tolerated = quality.tolerated(goal.request, goal.polish)
        self.pivots, self.lanes, self.real, self.ties, self.swaps = pivots, lanes, real, ties, swaps
        self.unforeseen = self.course.rule in ("lexicographic", "random")
        self.by_index = not rules.leaves_by_place(self.course)
        self.starts_without_zero = goal.polish.natural and not (
            goal.request.special_pivots and "leaving-tie" in self.tolerated
        )
        self.auxiliary_may_tie = not goal.polish.natural
        """One that loses a tie stays basic at zero, which a lecturer would rather not have to explain."""
        self.auxiliary_stays = goal.request.auxiliary_stays
        self.special = lru_cache(maxsize=64)(self._special)

    def _special(self, slacks: tuple[int, ...], sides: tuple[int, ...], alive: int, r: int) -> Tested | None:
        """The special pivot does the same to b, whatever the matrix."""
        b = [-side if i == r else side - sides[r] for i, side in enumerate(sides)]
        for i, value in enumerate(b):
            may_tie = "leaving-tie" in self.tolerated and (r < i or (slacks[r], slacks[i]) in self.swaps)
            alive = self.lanes.nonnegative(value, alive) if may_tie else self.lanes.positive(value, alive)
        return (b, alive, 0, 0) if alive else None

    def ratio_test(self, node: Node, old: Dictionary, r: int, k: int) -> Tested | None:
        lanes, leaving, size, depth = self.lanes, old.basic[r], -old.rows[r][k + 1], node.depth + 1
        if size < 0:
            return self.special(old.basic, tuple(node.b), node.b_alive, r)
        moved, alive, degenerate, tie = node.b[r], node.b_alive, node.degenerate, node.leaving_tie
        # Data with no zero gets one only from a tie.
        if tie or not self.starts_without_zero:
            if "degenerate" in self.tolerated:
                degenerate |= alive ^ lanes.positive(moved, alive)
            else:
                alive = lanes.positive(moved, alive)
        if depth == self.ties.degenerate_by:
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
                if may_tie and self._wins_tie(old, leaving, v, always_ties=not value):
                    alive = lanes.nonnegative(value, alive)
                    tie |= alive ^ lanes.positive(value, alive)
                else:
                    alive = lanes.positive(value, alive)
        if depth >= self.ties.leaving_by:
            alive &= tie
        if alive and depth + 1 == self.ties.degenerate_by:
            # The next pivot can be degenerate only if there is a zero by now.
            alive &= tie if self.starts_without_zero else degenerate | self._with_zero(b, alive)
        if alive and depth == self.pivots and "degenerate-optimum" in self.wanted:
            alive = self._with_zero(b, alive)
        return (b, alive, degenerate, tie) if alive else None

    def _with_zero(self, b: list[int], alive: int) -> int:
        """None of the values is negative."""
        positive = alive
        for value in b:
            positive = self.lanes.positive(value, positive)
        return alive ^ positive

    def _wins_tie(self, matrix: Dictionary, leaving: int, other: int, always_ties: bool) -> bool:
        if other not in self.real and not self.auxiliary_may_tie:
            return False
        # Whichever half of a split equation leaves, the rest of the path is the same.
        if self.unforeseen or (always_ties and self.auxiliary_stays and leaving not in self.real):
            return True
        if self.by_index:
            return leaving < other or (leaving, other) in self.swaps
        return rules.leaving_first((leaving, other), matrix, self.course, self.course.rule, 0) == leaving
