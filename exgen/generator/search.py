"""Searching for a problem that meets a goal.

A sketch is drawn and its pivot paths are walked. A walk that falls short, but gets further than most, is varied:
a matrix entry changes, and the pools close in on the survivors. The solver confirms every result.
"""

from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice
from random import Random

from exgen.generator import cycles, sketch
from exgen.generator.goal import Budget, Goal
from exgen.generator.lanes import Lanes
from exgen.generator.sieve import Sieve
from exgen.generator.walk import Walk
from exgen.lp.program import Relation, Sign
from exgen.lp.standard import column_origins, row_origins
from exgen.simplex.solution import Solution

_PATIENCE = 10
_FRESH_DRAWS = 40
_ONE_IN = 8
"""Varying pays only from a walk that got further than all but one in this many fresh ones."""


def solutions(goal: Goal, chance: Random, budget: Budget) -> Iterator[Solution]:
    """Problems that meet the goal, until the budget is spent."""
    return (cycles.solutions if "cycling" in goal.request.wanted else _walked)(goal, chance, budget)


def trial(goal: Goal, chance: Random, count: int, for_first: int, for_rest: int) -> tuple[list[Solution], int]:
    """Up to `count` problems, and the steps spent. The steps for the rest are granted only once a first is found."""
    budget = Budget(for_first)
    found = solutions(goal, chance, budget)
    if (first := next(found, None)) is None:
        return [], for_first
    budget.left += for_rest
    return [first, *islice(found, count - 1)], for_first + for_rest - budget.left


def _walked(goal: Goal, chance: Random, budget: Budget) -> Iterator[Solution]:
    request, polish = goal.request, goal.polish
    assert request.pivots is not None
    low, high = max(request.pivots.low, request.fewest_pivots), min(request.pivots.high, request.most_pivots)
    reaches: Counter[tuple[int, int]] = Counter()

    @lru_cache
    def sieve(pivots: int, lanes: Lanes, relations: tuple[Relation, ...], signs: tuple[Sign, ...]) -> Sieve:
        # The sketch already holds a ≥ row negated.
        rows = row_origins(["=" if relation == "=" else "<=" for relation in relations], request.course)
        return Sieve(goal, pivots, lanes, rows, column_origins(signs))

    while budget.spend():
        if (draft := sketch.draw(request, polish, chance)) is None:
            continue
        pivots = low if low == high else chance.randint(low, high)
        shaped = sieve(pivots, draft.pools.lanes, tuple(draft.relations), tuple(draft.signs))
        walk = Walk(goal, shaped, draft, chance, budget, [])
        solution = next(walk.solutions(), None)
        reaches[walk.reach] += 1
        if not solution and _is_worth_varying(walk, reaches):
            solution = _pursue(walk, _PATIENCE * max(low - 2, 1), chance, budget)
        if solution:
            reaches.clear()
            yield solution


def _is_worth_varying(walk: Walk, reaches: Counter[tuple[int, int]]) -> bool:
    """`reaches` counts how far the fresh walks got."""
    if walk.deepest is None:
        return False
    # A sketch that got as far as the solver is usually one small change from passing.
    if walk.nearly:
        return True
    as_far = sum(count for reach, count in reaches.items() if reach >= walk.reach)
    if reaches.total() <= _FRESH_DRAWS or walk.deepest.in_phase1:
        return as_far * _ONE_IN <= reaches.total()
    # When fresh draws keep failing in phase 2, it is often the pools that are too thin, and only varying mends that.
    return 2 * as_far <= reaches.total() or walk.deepest.depth >= walk.pivots - 1


def _pursue(best: Walk, patience: int, chance: Random, budget: Budget) -> Solution | None:
    """Walk variations of the best sketch so far, until they stop getting further."""
    goal, stalled = best.goal, 0
    while stalled < patience and budget.spend():
        stalled += 1
        if (draft := sketch.varied(best.furthest(), goal.request, goal.polish, chance)) is None:
            continue
        walk = Walk(goal, best.sieve, draft, chance, budget, best.route)
        if solution := next(walk.solutions(), None):
            return solution
        if walk.reach >= best.reach:
            stalled *= walk.reach == best.reach
            best = walk
    return None
