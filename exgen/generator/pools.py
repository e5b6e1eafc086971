"""The right-hand sides and objectives that a walk carries along, and from which b and c are chosen."""

from collections.abc import Sequence
from functools import lru_cache, reduce
from operator import and_
from random import Random
from typing import NamedTuple

from exgen.generator.lanes import Lanes
from exgen.generator.quality import Polish
from exgen.generator.request import Request

_COSTS = (-4, -3, -2, -2, -1, -1, 1, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4, 4, 5, 5, 6, 6, 7, 8)
_CHANGES = (-4, -3, -2, -2, -1, -1, -1, 0, 0, 0, 0, 1, 1, 1, 2, 2, 3, 4)
_POOL, _SUPPLY = 1024, 4096
"""Lanes that a walk carries, and lanes that are drawn to choose those from."""
_OFFSETS = 32
FRESH = 4
"""How many different pools a search starts from."""


class Pools(NamedTuple):
    lanes: Lanes
    b: tuple[int, ...]
    c: tuple[int, ...]
    b_usable: int
    c_usable: int

    def signed(self, negative: Sequence[bool], negative_costs: bool) -> "Pools":
        """A pool starts with sizes for b, and for the costs of factory data."""
        b = tuple([-size if turned else size for size, turned in zip(self.b, negative, strict=True)])
        c = tuple([-cost for cost in self.c]) if negative_costs else self.c
        return Pools(self.lanes, b, c, self.b_usable, self.c_usable)


@lru_cache(maxsize=64)
def _lanes(width: int, count: int = _POOL) -> Lanes:
    return Lanes(count, width)


def _packed(values: Sequence[int], length: int, lanes: Lanes, chance: Random) -> tuple[int, ...]:
    """Vectors of the values. Repeats come last, since they give a walk no further chance."""
    drawn = list(zip(*(chance.choices(values, k=lanes.count) for _ in range(length)), strict=True))
    return tuple(map(lanes.pack, zip(*[*dict.fromkeys(drawn), *drawn][: lanes.count], strict=True)))


@lru_cache(maxsize=64)
def _pools(m: int, n: int, numerator: int, denominator: int, zeros: bool, factory: bool, number: int) -> Pools:
    chance = Random(f"pools/{number}")
    # Generous bounds call for data that can use them; long paths need widely spread numbers.
    stretch = max(1, min(numerator // 60, 8)) if number % 2 and zeros else 1
    sizes = [v for v in (*range(1, 17 * stretch), *range(2, 10)) if v <= numerator] + [0] * 3 * zeros
    costs = [v for v in (*_COSTS, *range(9, 8 * stretch)) if abs(v) <= numerator and (v > 0 or not factory)]
    # A lane that was struck may outgrow this and spoil its neighbour. That is rare, and the solver would notice.
    largest = 8 * (numerator + 64) * max(denominator, 2)
    lanes = _lanes(largest.bit_length() + 1, _SUPPLY)
    b, c = _packed(sizes, m, lanes, chance), _packed(costs + [0] * 2 * zeros, n, lanes, chance)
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
    usable = lanes.within(packed, largest, lanes.nonnegative(packed, lanes.everyone) if positive else lanes.everyone)
    return packed, usable if zero else usable ^ lanes.zero(packed, usable)


def around(b: list[int], c: list[int], lanes: Lanes, request: Request, polish: Polish, chance: Random) -> Pools:
    first = chance.randrange(_OFFSETS)
    offsets = [(first + k) % _OFFSETS for k in range(len(b) + len(c))]
    sound, largest, factory = not polish.natural, request.max_numerator, request.factory
    sizes = [
        _pool_near(v, offsets[i], lanes, largest if sound else min(largest, 30), True, sound) for i, v in enumerate(b)
    ]
    costs = [
        _pool_near(v, offsets[j], lanes, largest if sound else min(largest, 12), factory, sound and not factory)
        for j, v in enumerate(c, len(b))
    ]
    (b_packed, b_usable), (c_packed, c_usable) = zip(*sizes, strict=True), zip(*costs, strict=True)
    return Pools(lanes, b_packed, c_packed, reduce(and_, b_usable), reduce(and_, c_usable))


@lru_cache(maxsize=128)
def dense(supplied: Pools) -> Pools:
    """The usable part of a supply, so that no lane is carried in vain."""
    wide, lanes = supplied.lanes, _lanes(supplied.lanes.width)
    b, b_usable = wide.gathered(supplied.b, supplied.b_usable, lanes)
    c, c_usable = wide.gathered(supplied.c, supplied.c_usable, lanes)
    return Pools(lanes, b, c, b_usable, c_usable)


def supply(request: Request, polish: Polish, number: int) -> Pools:
    zeros = not polish.natural
    return _pools(request.m, request.n, request.max_numerator, request.max_denominator, zeros, request.factory, number)
