"""Searching for a problem that meets a goal.

A sketch is drawn and its pivot paths are walked. A walk that falls short, but gets further than most, is varied:
a matrix entry changes, and the pools close in on the survivors. The solver confirms every result.
"""

from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from itertools import chain, islice, repeat
from random import Random
from typing import NamedTuple

from exgen.generator import cover, cycles
from exgen.generator.drafting import drafter
from exgen.generator.goal import Budget, Goal, ShownBudget
from exgen.generator.lanes import Lanes
from exgen.generator.sieve import Sieve
from exgen.generator.sketch import Recipe
from exgen.generator.walk import Walk
from exgen.lp.program import Relation, Sign
from exgen.lp.standard import column_origins, row_origins
from exgen.simplex.solution import Solution

_PATIENCE = 10
_EXPLORING, _TRIED = 60, 0.85
"""After so many steps, this share of the draws follows a recipe that has worked before."""
_FEW_DRAWS, _FRESH_DRAWS, _MANY_DRAWS = 12, 40, 200
_ONE_IN = 8
"""Varying pays only from a walk that got further than all but one in this many fresh ones."""


class Trial(NamedTuple):
    found: list[Solution]
    steps: int
    recipes: tuple[Recipe, ...]


def solutions(goal: Goal, chance: Random, budget: Budget) -> Iterator[Solution]:
    """Problems that meet the goal, until the budget is spent."""
    return (solution for solution, _ in _with_recipes(goal, chance, budget))


def trial(goal: Goal, count: int, for_first: int, for_rest: int) -> Trial:
    """Up to `count` problems. The steps for the rest are granted only once a first is found.

    Every trial of a goal takes the same course, so one with more steps finds all that one with fewer did.
    """
    budget = ShownBudget(for_first)
    search = _with_recipes(goal, Random("pilot"), budget)
    if (first := next(search, None)) is None:
        return Trial([], for_first, ())
    budget.grant(for_rest)
    found, recipes = zip(first, *islice(search, count - 1), strict=True)
    return Trial(list(found), for_first + for_rest - budget.left, tuple(filter(None, recipes)))


def _with_recipes(goal: Goal, chance: Random, budget: Budget) -> Iterator[tuple[Solution, Recipe | None]]:
    if "cycling" in goal.request.wanted:
        return ((solution, None) for solution in cycles.solutions(goal, chance, budget))
    return _walked(goal, chance, budget)


def _walked(goal: Goal, chance: Random, budget: Budget) -> Iterator[tuple[Solution, Recipe]]:
    request, drafts = goal.request, drafter(goal.request, goal.polish)
    assert request.pivots is not None
    low, high = max(request.pivots.low, request.fewest_pivots), min(request.pivots.high, request.most_pivots)
    reaches: Counter[tuple[int, int]] = Counter()

    @lru_cache
    def sieve(
        pivots: int, lanes: Lanes, relations: tuple[Relation, ...], signs: tuple[Sign, ...], first_ties: frozenset[str]
    ) -> Sieve:
        # The sketch already holds a ≥ row negated.
        rows = row_origins(["=" if relation == "=" else "<=" for relation in relations], request.course)
        return Sieve(goal, pivots, lanes, rows, column_origins(signs), first_ties)

    wishes, start = cover.drawn(request, goal.polish, goal.effort, drafts.demands, chance), budget.left
    while budget.spend():
        spent = start - budget.left
        tried, left = goal.recipes and spent > _EXPLORING and chance.random() < _TRIED, wishes.after(spent)
        recipe = drafts.recipe(goal.recipes if tried else (), left, chance)
        if (draft := drafts.draw(recipe, left, chance)) is None:
            continue
        # A walk lets an auxiliary variable leave at once, which is where driving it out leads.
        pivots = (low if low == high else chance.randint(low, high)) - request.drive_outs
        shaped = sieve(pivots, draft.pools.lanes, draft.shape.relations, draft.shape.signs, draft.cover.first_ties)
        walk = Walk(goal, shaped, drafts, draft, chance, budget, [])
        found = _if_any(walk)
        reaches[walk.reach] += 1
        if not found and _is_worth_varying(walk, reaches):
            found = _pursue(walk, _PATIENCE * max(low - 2, 1), chance, budget)
        if found:
            reaches.clear()
            yield from zip(found, repeat(recipe))
            wishes, start = cover.drawn(request, goal.polish, goal.effort, drafts.demands, chance), budget.left


def _if_any(walk: Walk) -> Iterator[Solution] | None:
    found = islice(walk.solutions(), walk.goal.per_matrix)
    return chain([first], found) if (first := next(found, None)) else None


def _is_worth_varying(walk: Walk, reaches: Counter[tuple[int, int]]) -> bool:
    """`reaches` counts how far the fresh walks got."""
    if walk.deepest is None:
        return False
    # A sketch that got as far as the solver is usually one small change from passing. But if it came easily, so will
    # the next, which is less likely to fail in the same way.
    if walk.nearly:
        return reaches.total() > _FEW_DRAWS
    # A small matrix is drawn anew as quickly as it is varied, unless good ones are very rare.
    if walk.request.is_small and reaches.total() < _MANY_DRAWS:
        return False
    as_far = sum(count for reach, count in reaches.items() if reach >= walk.reach)
    if reaches.total() <= _FRESH_DRAWS or walk.deepest.in_phase1:
        return as_far * _ONE_IN <= reaches.total()
    # When fresh draws keep failing in phase 2, it is often the pools that are too thin, and only varying mends that.
    return 2 * as_far <= reaches.total() or walk.deepest.depth >= walk.pivots - 1


def _pursue(best: Walk, patience: int, chance: Random, budget: Budget) -> Iterator[Solution] | None:
    """Walk variations of the best sketch so far, until they stop getting further."""
    goal, stalled = best.goal, 0
    while stalled < patience and budget.spend():
        stalled += 1
        if (draft := best.drafter.varied(*best.furthest(), chance)) is None:
            continue
        walk = Walk(goal, best.sieve, best.drafter, draft, chance, budget, best.route)
        if found := _if_any(walk):
            return found
        if walk.reach >= best.reach:
            stalled *= walk.reach == best.reach
            best = walk
    return None
