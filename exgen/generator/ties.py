"""Winning ties by the order of the rows and variables.

A tie goes to the smaller index, and nothing else depends on the indices. So a walk may take either side of a tie
between two variables or between two slacks, which doubles its chances at each, and put them in order afterwards.
"""

from collections.abc import Iterable
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from itertools import permutations

from exgen.generator.request import Request
from exgen.lp.program import LinearProgram
from exgen.simplex import rules

Swaps = frozenset[tuple[int, int]]


def swaps(request: Request) -> Swaps:
    """The pairs of variables between which a tie may be taken either way."""
    course, m, n = request.course, request.m, request.n
    by_place = rules.enters_by_place(course) or rules.leaves_by_place(course)
    if course.rule != "standard" or by_place or request.form & {"eq", "free"}:
        return frozenset()
    return frozenset((u, v) for u, v in permutations(range(1, m + n + 1), 2) if _can_swap(u, v, m, n))


def _can_swap(u: int, v: int, m: int, n: int) -> bool:
    """Are both variables of the problem, or both slacks?"""
    return (0 < u <= n and 0 < v <= n) or (n < u <= n + m and n < v <= n + m)


def reordered(program: LinearProgram, ties: Iterable[tuple[int, int]]) -> LinearProgram | None:
    """The problem with each winner before its loser; None if no order does that."""
    m, n = len(program.constraints), len(program.variables)
    movable = [(winner, loser) for winner, loser in ties if _can_swap(winner, loser, m, n)]
    if all(winner < loser for winner, loser in movable):
        return program
    earlier = {v: [winner for winner, loser in movable if loser == v] for v in range(1, m + n + 1)}
    try:
        order = list(TopologicalSorter(earlier).static_order())
    except CycleError:
        return None
    columns = [v - 1 for v in order if v <= n]
    rows = [program.constraints[v - n - 1] for v in order if v > n]
    return replace(
        program,
        objective=tuple(program.objective[j] for j in columns),
        constraints=tuple(replace(row, coefficients=tuple(row.coefficients[j] for j in columns)) for row in rows),
    )
