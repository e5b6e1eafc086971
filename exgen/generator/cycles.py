"""Constructing problems on which the standard rule cycles.

An opening that cycles is surrounded by further rows and columns, and put behind a phase 1 if one is wanted.
The solver confirms every result.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from operator import sub
from random import Random

from exgen.generator import openings, quality, sketch
from exgen.generator.goal import Budget, Goal
from exgen.generator.quality import SOUND, Polish
from exgen.generator.request import Request
from exgen.lp.program import Number
from exgen.lp.standard import StandardForm
from exgen.simplex import phases
from exgen.simplex.dictionary import CONST, OBJECTIVE, Dictionary
from exgen.simplex.solution import Solution
from exgen.simplex.trace import trace_of

Data = tuple[list[list[Number]], list[Number], list[Number]]

_SURROUNDINGS, _ORDERS, _FEW_ORDERS = 6, 24, 4
"""Tries to add something to one opening, and then to shuffle its columns."""
_STEPS_PER_SOLVE, _ROW_TRIES = 6, 10


def _data(dictionary: Dictionary) -> Data:
    rows, columns = sorted(dictionary.basic), sorted(dictionary.nonbasic)
    A: list[list[Number]] = [[-dictionary.entry(i, j) for j in columns] for i in rows]
    return A, [dictionary.entry(i, CONST) for i in rows], [dictionary.entry(OBJECTIVE, j) for j in columns]


def _openings(request: Request, polish: Polish, chance: Random, budget: Budget) -> Iterable[Dictionary]:
    """Above the plainest polish the data is whole; at the best, b has no zeros either."""
    if not polish.natural:
        if request.n > 3:
            return openings.on_four_variables(chance, budget)
        return openings.on_three_variables(request.max_denominator, chance, budget) if request.m > 2 else ()
    hidden = polish.discreet
    if request.n < 5 or (hidden and request.m < 3):
        return ()
    return openings.in_whole_numbers(hidden, chance, budget)


def _both_matter(u: list[Number], p: Number, v: list[Number], q: Number) -> bool:
    """Is neither of two constraints parallel to the other, or outdone by it entry for entry?"""
    gaps = [*map(sub, u, v), q - p]
    return min(gaps) < 0 < max(gaps) and not quality.proportional(u, v)


def _surrounded(data: Data, m: int, n: int, chance: Random) -> Data | None:
    """None if the opening is so tight that it outdoes the rows that are tried."""
    A, b, c = [list(row) for row in data[0]], list(data[1]), list(data[2])
    row: list[Number]
    while len(c) < n:
        for row in A:
            row.append(chance.choice((-2, -1, 0, 1, 1, 2)))
        # With a cost far below zero, the variable would never come up to enter.
        c.append(chance.randint(-3, 3) or 1)
    for _ in range(_ROW_TRIES * (m - len(b))):
        row, side = [chance.choice((-1, 0, 0, 1, 1, 1, 2)) for _ in c], chance.randint(1, 6)
        if max(row) > 0 and all(_both_matter(row, side, *other) for other in zip(A, b, strict=True)):
            # The opening's rows keep their order, on which its ties depend.
            place = chance.randint(0, len(b))
            A.insert(place, row)
            b.insert(place, side)
            if len(b) == m:
                break
    return (A, b, c) if len(b) >= m else None


def _behind_phase1(data: Data, request: Request, chance: Random) -> Data | None:
    A, b, c = data
    if request.outcome != "infeasible" and chance.random() < 0.7:
        # Step back across an outer row, for phase 1 to step forward again.
        start = phases.slack_dictionary(A, b, c)
        choices = [(j, i) for i in start.basic if start.value(i) for j in start.nonbasic if start.entry(i, j) > 0]
        return _data(start.pivot(*chance.choice(choices))) if choices else None
    # Or cycle in phase 1 itself, by making the objective a constraint.
    depth = chance.randint(1, 6)
    lift = int(request.course.phase1 == "x0")
    shrink = chance.randint(1, 4)
    c = [Fraction(cost, shrink) for cost in c]
    spare = max(range(len(b)), key=lambda i: (b[i] > 0, i))
    A, b = A[:spare] + A[spare + 1 :], b[:spare] + b[spare + 1 :]
    rows = [[a - lift * cost for a, cost in zip(row, c, strict=True)] for row in A]
    costs: list[Number] = [chance.randint(1, 4) * (1 if any(row[j] > 0 for row in rows) else -1) for j in range(len(c))]
    return [[-cost for cost in c], *rows], [-depth, *(rhs - lift * depth for rhs in b)], costs


def _confirmed(data: Data, goal: Goal, chance: Random) -> Solution | None:
    shape = sketch.shape(goal.request, natural=True, chance=chance)
    form = StandardForm.of(shape.program(*data), goal.request.course)
    return goal._replace(polish=SOUND._replace(busy=goal.polish.busy)).confirmed(form, trace_of(form, goal.seed))


def _shuffled(data: Data, goal: Goal, chance: Random, budget: Budget) -> Solution | None:
    """In the order in which they are built, most would share an answer. But most other orders break the cycle."""
    (A, b, c), pivots = data, goal.request.pivots
    # Most openings have no order that takes a given number of pivots.
    for _ in range(_FEW_ORDERS if pivots and pivots.low == pivots.high else _ORDERS):
        budget.spend(_STEPS_PER_SOLVE)
        order = chance.sample(range(len(c)), len(c))
        if solution := _confirmed(([[row[j] for j in order] for row in A], b, [c[j] for j in order]), goal, chance):
            return solution
    return _confirmed(data, goal, chance)


def solutions(goal: Goal, chance: Random, budget: Budget) -> Iterator[Solution]:
    request, polish = goal.request, goal.polish
    two_phase, whole = "two-phase" in request.wanted, polish.natural
    # The order of the columns decides how long the escape from the cycle is.
    any_length = goal._replace(request=replace(request, pivots=None, phases=None), workload=None)
    for start in _openings(request, polish, chance, budget):
        core = _data(start)
        complete = (len(start.basic), len(start.nonbasic)) == (request.m, request.n) and not two_phase
        for _ in range(1 if complete else _SURROUNDINGS):
            data = _surrounded(core, request.m, request.n, chance)
            if data and two_phase:
                data = _behind_phase1(data, request, chance)
            if not data or not budget.spend(_STEPS_PER_SOLVE):
                continue
            A, b, c = data
            if whole and (0 in c or not quality.is_whole((*A, b, c))):
                continue
            is_fit = quality.matrix_is_fit(A, SOUND) and quality.data_is_fit(A, b, c, two_phase, SOUND)
            if is_fit and _confirmed(data, any_length, chance) and (found := _shuffled(data, goal, chance, budget)):
                yield found
                break
