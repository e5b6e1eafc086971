"""The first draft of a problem: its shape and matrix, and the pools that b and c are chosen from."""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache, reduce
from operator import and_
from random import Random
from typing import NamedTuple

from exgen.generator import tells
from exgen.generator.lanes import Lanes
from exgen.generator.planting import plant
from exgen.generator.quality import Polish, Rows, matrix_is_fit
from exgen.generator.request import Request
from exgen.lp.program import Constraint, LinearProgram, Number, Relation, Sense, Sign, numbered

# One distribution serves every trait, so that the look of the data gives none of them away.
_ENTRIES = (-3, -2, -2, -1, -1, -1, -1, 0, 0, 1, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 4)
_FACTORY_ENTRIES = (0, 0, 1, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 4, 5)
_COSTS = (-4, -3, -2, -2, -1, -1, 1, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4, 4, 5, 5, 6, 6, 7, 8)
_CHANGES = (-4, -3, -2, -2, -1, -1, -1, 0, 0, 0, 0, 1, 1, 1, 2, 2, 3, 4)
_PLANTED = 0.85
_POOL = 1024
_POOLS = 4
_OFFSETS = 32
_ROWS = 4096
_DRAWS, _TRIES = 8, 4


class Pools(NamedTuple):
    lanes: Lanes
    b: tuple[int, ...]
    """Sizes only: the sketch gives each its sign."""
    c: tuple[int, ...]
    b_usable: int
    c_usable: int


@lru_cache(maxsize=64)
def _lanes(width: int) -> Lanes:
    return Lanes(_POOL, width)


@lru_cache(maxsize=64)
def _pools(m: int, n: int, numerator: int, denominator: int, zeros: bool, factory: bool, number: int) -> Pools:
    chance = Random(f"pools/{number}")
    # Generous bounds call for data that can use them; long paths need widely spread numbers.
    stretch = max(1, min(numerator // 60, 8)) if number % 2 and zeros else 1
    sizes = [v for v in (*range(1, 17 * stretch), *range(2, 10)) if v <= numerator] + [0] * 3 * zeros
    costs = [v for v in (*_COSTS, *range(9, 8 * stretch)) if abs(v) <= numerator and (v > 0 or not factory)] + [
        0
    ] * 2 * zeros
    # A lane that was struck may outgrow this and spoil its neighbour. That is rare, and the solver would notice.
    largest = 8 * (numerator + 64) * max(denominator, 2)
    lanes = _lanes(largest.bit_length() + 1)
    b = tuple(lanes.pack(chance.choices(sizes, k=_POOL)) for _ in range(m))
    c = tuple(lanes.pack(chance.choices(costs, k=_POOL)) for _ in range(n))
    return Pools(lanes, b, c, lanes.everyone, lanes.everyone)


@lru_cache(maxsize=64)
def _offsets(width: int) -> list[int]:
    """Small packed changes. The first lane of each is no change at all."""
    chance, lanes = Random("offsets"), _lanes(width)
    return [lanes.pack([0, *chance.choices(_CHANGES, k=_POOL - 1)]) for _ in range(_OFFSETS)]


@lru_cache(maxsize=2048)
def _pool_near(centre: int, offset: int, lanes: Lanes, largest: int, positive: bool, zero: bool) -> tuple[int, int]:
    """Packed values near the centre, and the lanes in which they can be used."""
    packed = centre * lanes.ones + _offsets(lanes.width)[offset]
    usable = lanes.within(packed, largest) & (lanes.nonnegative(packed) if positive else lanes.everyone)
    return packed, usable if zero else usable & ~lanes.zero(packed)


def _around(b: list[int], c: list[int], lanes: Lanes, request: Request, polish: Polish, chance: Random) -> Pools:
    first = chance.randrange(_OFFSETS)
    offsets = [(first + k) % _OFFSETS for k in range(len(b) + len(c))]
    sound, largest, factory = polish is Polish.SOUND, request.max_numerator, request.factory
    sizes = [
        _pool_near(v, offsets[i], lanes, largest if sound else min(largest, 30), True, sound) for i, v in enumerate(b)
    ]
    costs = [
        _pool_near(v, offsets[j], lanes, largest if sound else min(largest, 12), factory, sound and not factory)
        for j, v in enumerate(c, len(b))
    ]
    (b_packed, b_usable), (c_packed, c_usable) = zip(*sizes, strict=True), zip(*costs, strict=True)
    return Pools(lanes, b_packed, c_packed, reduce(and_, b_usable), reduce(and_, c_usable))


def _fresh(request: Request, polish: Polish, chance: Random) -> Pools:
    zeros, number = polish is Polish.SOUND, chance.randrange(_POOLS)
    return _pools(request.m, request.n, request.max_numerator, request.max_denominator, zeros, request.factory, number)


class Sketch(NamedTuple):
    """Rows are held as a·x ≤ b and the objective as one to maximise, however they are finally stated."""

    A: list[list[int]]
    negative: list[bool]
    relations: list[Relation]
    signs: list[Sign]
    sense: Sense
    pools: Pools

    def signed(self, request: Request) -> tuple[list[int], Sequence[int]]:
        """The pools of b and c, each with the sign that this sketch gives it."""
        b = [-size if negative else size for size, negative in zip(self.pools.b, self.negative, strict=True)]
        return b, [-cost for cost in self.pools.c] if request.factory and self.sense == "min" else self.pools.c

    def program(self, A: Rows, b: Sequence[Number], c: Sequence[Number]) -> LinearProgram:
        constraints = []
        for row, rhs, relation in zip(A, b, self.relations, strict=True):
            turn = -1 if relation == ">=" else 1
            constraints.append(Constraint(tuple([Fraction(turn * a) for a in row]), relation, Fraction(turn * rhs)))
        objective = tuple([Fraction(cost if self.sense == "max" else -cost) for cost in c])
        return LinearProgram(self.sense, numbered(len(c)), objective, tuple(constraints), tuple(self.signs))


def shape(request: Request, polish: Polish, chance: Random) -> Sketch:
    """Everything but the matrix."""
    m, form = request.m, request.form
    order = list(range(m))
    chance.shuffle(order)
    relations: list[Relation] = ["<="] * m
    negative = [False] * m
    if "eq" in form:
        relations[order.pop()] = "="
    if "two-phase" in request.wanted and order:
        most = len(order) if request.factory and "min" in form else (len(order) + 1) // 2
        # A diet has only demands, which some amount always meets.
        diet = request.factory and {"min", "ge"} <= form and request.outcome == "optimal" and not request.mix
        for i in order[: most if diet else chance.randint(0 if "eq" in form and "ge" not in form else 1, most)]:
            negative[i] = True
            if "ge" in form or request.factory:
                relations[i] = ">="
    elif "ge" in form:
        relations[order[0]] = ">="
    signs: list[Sign] = ["nonnegative"] * request.n
    if "free" in form:
        signs[chance.randrange(request.n)] = "free"
    return Sketch([], negative, relations, signs, "min" if "min" in form else "max", _fresh(request, polish, chance))


def _can_matter(row: list[int], negative: bool) -> bool:
    """Otherwise the row is impossible, or redundant, whatever its right-hand side."""
    return min(row) < 0 if negative else max(row) > 0


@lru_cache(maxsize=32)
def _rows(n: int, factory: bool) -> tuple[list[list[int]], list[list[int]]]:
    """Rows to draw from, which is many times quicker than drawing entries: for a positive side, and for a negative."""
    chance = Random("rows")
    drawn = (chance.choices(_FACTORY_ENTRIES if factory else _ENTRIES, k=n) for _ in range(_ROWS))
    rows = [row for row in drawn if max(row) > 0]
    return rows, [[-a for a in row] for row in rows]


def draw(request: Request, polish: Polish, chance: Random) -> Sketch | None:
    """None if a few tries give no promising matrix for the shape that was drawn."""
    draft, rows = shape(request, polish, chance), _rows(request.n, request.factory)
    planting, count, uniform = request.outcome != "optimal" and not request.factory, len(rows[0]), chance.random
    for _ in range(_DRAWS):
        draft.A[:] = [rows[negative][int(count * uniform())].copy() for negative in draft.negative]
        if planting and uniform() < _PLANTED:
            plant(draft.A, draft.negative, request, polish, chance)
        if is_promising(draft.A, draft, request, polish) and not tells.passes_over(draft.A, request, polish, chance):
            return draft
    return None


def is_promising(A: list[list[int]], draft: Sketch, request: Request, polish: Polish) -> bool:
    """Would this matrix do in the sketch?"""
    return (
        not tells.in_matrix(A, request, polish)
        and all(map(_can_matter, A, draft.negative))
        and matrix_is_fit(A, polish)
    )


def varied(
    start: tuple[Sketch, list[int], list[int]], request: Request, polish: Polish, chance: Random
) -> Sketch | None:
    """The same sketch with an entry or two changed, and pools close to the given b and c."""
    draft, b, c = start
    for _ in range(_TRIES):
        A = [list(row) for row in draft.A]
        for _ in range(chance.choice((1, 1, 2))):
            i, entry = chance.randrange(request.m), chance.choice(_FACTORY_ENTRIES if request.factory else _ENTRIES)
            A[i][chance.randrange(request.n)] = -entry if draft.negative[i] else entry
        if tells.is_suggestive(A, request, polish) and not tells.is_suggestive(draft.A, request, polish):
            continue
        if is_promising(A, draft, request, polish):
            return draft._replace(A=A, pools=_around(b, c, draft.pools.lanes, request, polish, chance))
    return None
