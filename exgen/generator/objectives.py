# The strict keyword of zip slows the inner loops.
# ruff: noqa: B905
"""Following a pool of objectives through a pivot: under which of them a column enters, and what they become."""

from collections.abc import Sequence
from functools import reduce
from itertools import combinations
from math import inf
from operator import or_

from exgen.generator.lanes import Lanes
from exgen.generator.node import Node
from exgen.generator.request import Request
from exgen.generator.schedule import Schedule
from exgen.generator.ties import Swaps
from exgen.simplex import rules
from exgen.simplex.dictionary import Dictionary

Choice = tuple[int, tuple[int, int]]
"""A column that can enter, with the objectives under which it does, and those for which it wins a tie."""


class Objectives:
    def __init__(self, request: Request, lanes: Lanes, real: frozenset[int], ties: Schedule, swaps: Swaps) -> None:
        self.course, self.lanes, self.real, self.ties, self.swaps = request.course, lanes, real, ties, swaps
        self.follows_rule = self.course.rule not in ("largest-increase", "random")
        """The choices of those two cannot be foreseen, so more of the survivors fail."""
        self.by_size = rules.enters_by_size(self.course.rule)
        self.big_m = self.course.phase1 == "big-m"
        self.matter = self.big_m or request.outcome != "infeasible"
        """An infeasible problem never reaches phase 2."""
        self.needs_idle_column = bool(request.wanted & {"multiple-optima", "false-multiple"})

    def rising(self, nonbasic: Sequence[int], c: list[int], alive: int) -> list[int]:
        positive, real = self.lanes.positive, self.real
        return [positive(cost, alive) if v in real else 0 for v, cost in zip(nonbasic, c)]

    def still_rising(self, node: Node, formula: Sequence[int], k: int, c: list[int], alive: int) -> list[int]:
        """The same after a pivot of phase 2, where a cost moves with the sign of its entry in the pivot row."""
        rising = []
        for j, v in enumerate(node.matrix.nonbasic):
            cost = c[j]
            may_rise = v in self.real if formula[j + 1] > 0 else j != k and node.rising[j]
            rising.append(self.lanes.positive(cost, alive) if may_rise else 0)
        return rising

    def entering(self, node: Node) -> list[Choice]:
        if node.in_phase1:
            choices = self._entering_in_phase1(node)
        else:
            choices = [(k, self.choosing(node, k)) for k, rising in enumerate(node.rising) if rising]
        if node.depth + 1 == self.ties.entering_by:
            choices = [(k, (alive & (node.entering_tie | tied), tied)) for k, (alive, tied) in choices]
        return [choice for choice in choices if choice[1][0]]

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

    def _entering_in_phase1(self, node: Node) -> list[Choice]:
        matrix, alive = node.matrix, node.c_alive
        best = rules.best_entering(matrix, self.course.rule) if self.follows_rule else list(matrix.gains())
        columns = {v: k for k, v in enumerate(matrix.nonbasic) if v in best}
        if len(best) < 2 or not self.follows_rule:
            return [(k, (alive, 0)) for k in columns.values()]
        if self.big_m:
            # Between equal multiples of M, the costs decide.
            level = node._replace(rising=[alive * (v in best) for v in matrix.nonbasic])
            return [(k, self.choosing(level, k)) for k in columns.values()]
        if node.depth + 1 < self.ties.entering_from:
            return []
        return [(k, (alive, alive)) for v, k in columns.items() if all(self._enters_first(matrix, v, u) for u in best)]

    def _enters_first(self, matrix: Dictionary, entering: int, other: int) -> bool:
        return (entering, other) in self.swaps or (
            rules.entering_first((entering, other), matrix, self.course, self.course.rule) == entering
        )

    def may_go_on(self, node: Node, old: Dictionary, r: int, k: int) -> bool:
        """Could some column still improve after this pivot of phase 2? The pivot row often says no."""
        formula = old.rows[r]
        lowest = formula[k + 1] if self.by_size else -inf
        for j, (a, mask) in enumerate(zip(formula[1:], node.rising)):
            if j != k and (a > 0 or (mask and a > lowest)):
                return True
        return False

    def w_goes_on(self, node: Node, old: Dictionary, r: int, k: int, tied: int) -> bool:
        """After a pivot that leaves x0 basic, can a column improve w, and do two tie if that is due?"""
        formula, w = old.rows[r], old.rows[-1]
        gains = [gain * -formula[k + 1] + w[k + 1] * a for gain, a in zip(w, formula)]
        must_tie = node.depth + 2 == self.ties.entering_by and not node.entering_tie | tied
        return (best := max(gains)) > 0 and gains.count(best) > must_tie

    @staticmethod
    def after(node: Node, old: Dictionary, r: int, k: int) -> list[int]:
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

    def level(self, c: list[int], rising: list[int], tied: int) -> int:
        """The objectives that have had an entering tie, or in which two columns improve alike."""
        for (p, first), (q, second) in combinations(zip(c, rising), 2):
            if both := first & second:
                tied |= self.lanes.zero(p - q, both)
        return tied

    def optimal(self, nonbasic: Sequence[int], c: list[int], alive: int) -> int:
        """Of the objectives that nothing improves, those with a zero among the costs if one is wanted."""
        if not alive or not self.needs_idle_column:
            return alive
        return reduce(or_, [self.lanes.nonnegative(cost, alive) for v, cost in zip(nonbasic, c) if v in self.real])
