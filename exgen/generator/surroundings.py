"""Building a problem around an opening that cycles: further rows and columns, and a phase 1."""

from collections.abc import Sequence
from fractions import Fraction
from operator import mul, sub
from random import Random
from typing import NamedTuple

from exgen.generator import quality
from exgen.generator.request import Request
from exgen.lp.program import Number
from exgen.simplex import phases
from exgen.simplex.dictionary import CONST, OBJECTIVE, Dictionary

Data = tuple[list[list[Number]], list[Number], list[Number]]

_ROW_TRIES = 10
_STEPPING_BACK, _OWN_ROW = 0.7, 0.5


class Optimum(NamedTuple):
    point: Sequence[Number]
    dual: Sequence[Number]


def data_of(dictionary: Dictionary) -> Data:
    rows, columns = sorted(dictionary.basic), sorted(dictionary.nonbasic)
    A: list[list[Number]] = [[-dictionary.entry(i, j) for j in columns] for i in rows]
    return A, [dictionary.entry(i, CONST) for i in rows], [dictionary.entry(OBJECTIVE, j) for j in columns]


def _both_matter(u: list[Number], p: Number, v: list[Number], q: Number) -> bool:
    """Is neither of two constraints parallel to the other, or outdone by it entry for entry?"""
    gaps = [*map(sub, u, v), q - p]
    return min(gaps) < 0 < max(gaps) and not quality.proportional(u, v)


def _with_column(data: Data, optimum: Optimum | None, chance: Random) -> Data:
    A, b, c = data
    column = [chance.choice((-2, -1, 0, 1, 1, 2)) for _ in b]
    # With a cost far below zero, the variable would never come up to enter.
    cost = sum(map(mul, column, optimum.dual)) if optimum else chance.randint(-3, 3) or 1
    return [[*row, a] for row, a in zip(A, column, strict=True)], b, [*c, cost]


def _with_row(data: Data, optimum: Optimum | None, chance: Random) -> Data | None:
    """None if the opening is so tight that it outdoes the rows that are tried."""
    A, b, c = data
    for _ in range(_ROW_TRIES):
        row: list[Number] = [chance.choice((-1, 0, 0, 1, 1, 1, 2)) for _ in c]
        side = sum(map(mul, row, optimum.point)) if optimum else chance.randint(1, 6)
        if max(row) > 0 <= side and all(_both_matter(row, side, *other) for other in zip(A, b, strict=True)):
            # The opening's rows keep their order, on which its ties depend.
            place = chance.randint(0, len(b))
            return [*A[:place], row, *A[place:]], [*b[:place], side, *b[place:]], c
    return None


def surrounded(data: Data, m: int, n: int, chance: Random, optimum: Optimum | None = None) -> Data | None:
    """Given the optimum, a new row passes through it, and a new column has a zero in its z row."""
    if len(data[2]) < n:
        return surrounded(_with_column(data, optimum, chance), m, n, chance, optimum)
    if len(data[1]) < m:
        larger = _with_row(data, optimum, chance)
        return larger and surrounded(larger, m, n, chance, optimum)
    return data


def _stepped_back(data: Data, request: Request, chance: Random) -> Data | None:
    """Across an outer row, for phase 1 to step forward again."""
    A, b, c = data
    outer = [i for i, side in enumerate(b) if side]
    # Other endings need one of them to stop the way out of the cycle.
    needed = request.wanted.isdisjoint({"unbounded", "degenerate-optimum"})
    if len(outer) > needed and chance.random() < _OWN_ROW:
        # With no plus sign in that row, phase 1 has no other way to go.
        i = chance.choice(outer)
        A = [*A[:i], [chance.choice((-2, -1, -1, 0)) for _ in c], *A[i + 1 :]]
    start = phases.slack_dictionary(A, b, c)
    choices = [(j, i) for i in start.basic if start.value(i) for j in start.nonbasic if start.entry(i, j) > 0]
    return data_of(start.pivot(*chance.choice(choices))) if choices else None


def _within_phase1(data: Data, request: Request, chance: Random) -> Data:
    """The objective becomes a demand, in the place of an outer row, so that phase 1 itself cycles."""
    A, b, c = data
    depth, lift, infeasible = chance.randint(1, 6), request.special_pivots, request.outcome == "infeasible"
    spare = max(range(len(b)), key=lambda i: (b[i] > 0, i))
    A, b = A[:spare] + A[spare + 1 :], b[:spare] + b[spare + 1 :]
    # The multipliers of a proof with x0 sum to 1, so the costs must shrink to fit: on three variables, most of all.
    sizes = (1, 4) if not (lift and infeasible) else (8, 24) if len(c) == 3 else (1, 4) if any(b) else (4, 12)
    shrink = chance.randint(*sizes)
    c = [Fraction(cost, shrink) for cost in c]
    rows = [[a - lift * cost for a, cost in zip(row, c, strict=True)] for row in A]
    sides = [side - lift * depth for side in b]
    if infeasible and any(b):
        # Another outer row allows less than is demanded. It differs a little, or it would show that at a glance.
        i, larger = b.index(max(b)), chance.choices(range(len(c)), k=2)
        rows[i], sides[i] = [cost + (j in larger) for j, cost in enumerate(c)], chance.randrange(depth)
    costs: list[Number] = [chance.randint(1, 4) * (1 if any(row[j] > 0 for row in rows) else -1) for j in range(len(c))]
    return [[-cost for cost in c], *rows], [-depth, *sides], costs


def behind_phase1(data: Data, request: Request, chance: Random) -> Data | None:
    if request.outcome != "infeasible" and chance.random() < _STEPPING_BACK:
        return _stepped_back(data, request, chance)
    return _within_phase1(data, request, chance)
