"""The shape of a problem, and its first draft."""

from collections.abc import Sequence
from fractions import Fraction
from random import Random
from typing import NamedTuple

from exgen.generator.cover import Cover
from exgen.generator.pools import Pools
from exgen.generator.quality import Rows
from exgen.generator.request import Request
from exgen.lp.program import Constraint, LinearProgram, Number, Relation, Sense, Sign, numbered

Matrix = Sequence[Sequence[int]]


class Shape(NamedTuple):
    """Rows are held as a·x ≤ b and the objective as one to maximise, however they are finally stated."""

    negative: tuple[bool, ...]
    """Which entries of b are."""
    relations: tuple[Relation, ...]
    signs: tuple[Sign, ...]
    sense: Sense

    def program(self, A: Rows, b: Sequence[Number], c: Sequence[Number]) -> LinearProgram:
        constraints = []
        for row, rhs, relation in zip(A, b, self.relations, strict=True):
            turn = -1 if relation == ">=" else 1
            constraints.append(Constraint(tuple([Fraction(turn * a) for a in row]), relation, Fraction(turn * rhs)))
        objective = tuple([Fraction(cost if self.sense == "max" else -cost) for cost in c])
        return LinearProgram(self.sense, numbered(len(c)), objective, tuple(constraints), self.signs)


class Recipe(NamedTuple):
    """The choices of a draw on which its success depends most."""

    demands: int
    """How many entries of b are negative."""
    proof: tuple[int, ...]
    """The weights of the proof that is planted, if one is."""


class Sketch(NamedTuple):
    shape: Shape
    A: Matrix
    pools: Pools
    cover: Cover
    kept: float
    """The share of matrices like the first draft's that are drawn on."""


def shape(request: Request, natural: bool, chance: Random) -> Shape:
    m, form = request.m, request.form
    order = list(range(m))
    chance.shuffle(order)
    relations: list[Relation] = ["<="] * m
    negative = [False] * m
    if "eq" in form:
        relations[order.pop()] = "="
    if "two-phase" in request.wanted and order:
        most = len(order) if (request.factory and "min" in form) or (m <= 3 and not natural) else (len(order) + 1) // 2
        # A diet has only demands, which some amount always meets.
        diet = request.factory and {"min", "ge"} <= form and request.outcome == "optimal" and not request.mix
        count = most if diet else chance.randint(0 if "eq" in form and "ge" not in form else 1, most)
        # With two rows, any later tie takes x0 to zero. So the zero must come from a tie in the special pivot.
        if request.rows == 2 and request.special_pivots and request.wanted >= {"infeasible", "degenerate"}:
            count = 2
        for i in order[:count]:
            negative[i] = True
            if "ge" in form or request.factory:
                relations[i] = ">="
    elif "ge" in form:
        relations[order[0]] = ">="
    signs: list[Sign] = ["nonnegative"] * request.n
    if "free" in form:
        signs[chance.randrange(request.n)] = "free"
    return Shape(tuple(negative), tuple(relations), tuple(signs), "min" if "min" in form else "max")
