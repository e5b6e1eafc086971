# The strict keyword of zip slows the inner loops.
# ruff: noqa: B905
"""Building the proof of an outcome into a matrix.

That is rows with a weighted sum that is never negative, for an infeasible problem, or columns with one that is never
positive, for an unbounded one. The entries are drawn as any others are, given that sum, so they look no different.
"""

from collections.abc import Iterator, Sized
from functools import lru_cache, partial, reduce
from itertools import combinations, compress, cycle, islice, product
from math import comb, gcd
from operator import itemgetter, mul, or_
from random import Random
from typing import NamedTuple

from exgen.generator.outlook import Outlook
from exgen.generator.quality import Polish
from exgen.generator.request import Request
from exgen.generator.sketch import Matrix, Shape
from exgen.generator.tells import Tells

_LARGER = (-6, -5, -5, -4, -4, -3, 3, 4, 5, 5)
_MOST_LINES, _HEAVIEST, _MOST_WEIGHT = 4, 3, 5
_PARTS, _BATCHES = 256, 32
_LEVELLING, _RUN = 20, 96

Weights = tuple[int, ...]
Line = tuple[int, ...]


class Parts(NamedTuple):
    """What a proof may have in one line across it."""

    entries: list[Line]
    spoilt: list[int]
    """For each of those, a bit for each plain sum that it keeps from being a proof too."""


def _is_plain(weights: Weights, lines: int) -> bool:
    return max(weights) == 1 and len(weights) in (2, lines)


def proofs(request: Request, polish: Polish) -> list[Weights]:
    """The weights that a proof may have, each as often as it should be drawn."""
    assert request.pivots is not None
    if request.outcome == "optimal":
        return []
    infeasible, pivots = request.outcome == "infeasible", request.pivots.high
    lines = request.m if infeasible else request.n
    # The multipliers of phase 1 sum to 1, so their total weight is a denominator.
    most = min(_MOST_WEIGHT, max(2, request.max_denominator)) if infeasible else _MOST_WEIGHT
    # Phase 1 seldom ends on a proof with fewer rows than it has pivots.
    growth, found = 6 if infeasible else 1, list[Weights]()
    for count in range(2, min(lines, _MOST_LINES, pivots + 1 - request.special_pivots) + 1):
        own = [
            weights
            for weights in product(range(1, _HEAVIEST + 1), repeat=count)
            if sum(weights) <= most and gcd(*weights) == 1 and not (polish.subtle and _is_plain(weights, lines))
        ]
        found += Random("proofs").choices(own, k=8 * growth**count) if own else []
    return found


def entries_for(request: Request, usual: Line) -> Line:
    """Many lines of two entries need larger ones, if none are to be parallel."""
    lines, across = (request.m, request.n) if request.outcome == "infeasible" else (request.n, request.m)
    return usual + _LARGER if lines == 2 and across > 3 and not request.factory else usual


def _drawn(entries: Line, signs: Line, chance: Random) -> list[Line]:
    return list(zip(*([sign * a for a in chance.choices(entries, k=_PARTS)] for sign in signs), strict=True))


def _ring(lines: list[Line]) -> list[Line]:
    """With its start repeated, so that a run can begin at any line."""
    return list(islice(cycle(lines), len(lines) + _RUN))


@lru_cache(maxsize=4096)
def _spoilt(entries: Line, sign: int) -> int:
    sums = [*map(sum, combinations(entries, 2)), sum(entries)]
    return sum((sign * total < 0) << k for k, total in enumerate(sums))


@lru_cache(maxsize=1024)
def _inside(entries: Line, weights: Weights, signs: Line, limiting: bool) -> tuple[Parts, Parts]:
    """Entries whose weighted sum is not negative, and those whose sum is zero. `limiting` asks for a plus sign."""
    # Demands alone, in factory data, have nothing but zeros that will do.
    chance, loose, tight = Random(f"parts/{weights}/{signs}"), [(0,) * len(signs)], [(0,) * len(signs)]
    for _ in range(_BATCHES):
        for part in _drawn(entries, signs, chance):
            if (total := sum(map(mul, weights, part))) >= 0 and (not limiting or max(part) > 0):
                loose.append(part)
                tight += [part] * (total == 0)
        if len(tight) >= _PARTS:
            break
    # Few small numbers sum to zero, and the smallest would come up again and again.
    tight += sorted(set(tight)) * _LEVELLING
    tight.sort(key=lambda _: chance.random())
    sign = 1 if weights[0] > 0 else -1
    loose, tight = _ring(loose), _ring(tight)
    return Parts(loose, [_spoilt(each, sign) for each in loose]), Parts(tight, [_spoilt(each, sign) for each in tight])


@lru_cache(maxsize=1024)
def _outside(entries: Line, signs: Line) -> list[Line]:
    chance = Random(f"rest/{signs}")
    return _ring([line for _ in range(_BATCHES // 4) for line in _drawn(entries, signs, chance)])


def _run(ring: Sized, chance: Random) -> slice:
    """The lines are in random order, so a run of them is as good as so many draws, and much quicker."""
    start = int((len(ring) - _RUN) * chance.random())
    return slice(start, start + _RUN)


class Planter:
    """Draws matrices that hold one proof, in lines that were chosen at random.

    The proof that the simplex method ends with has k lines that sum to exactly zero in k - 1 places.
    """

    def __init__(self, proof: Weights, shape: Shape, tells: Tells, entries: Line, chance: Random) -> None:
        count, uniform, signs = len(proof), chance.random, tuple([-1 if turned else 1 for turned in shape.negative])
        rows = sorted(range(len(signs)), key=lambda _: uniform())
        columns = sorted(range(len(shape.signs)), key=lambda _: uniform())
        self.proof, self.by_rows = proof, tells.outcome == "infeasible"
        self.tight: list[int] = []
        """The columns in which a proof by rows sums to zero."""
        self.demands: list[int] = []
        """Which of its rows have a negative side."""
        lines = rows if self.by_rows else columns
        if self.by_rows:
            rows.sort(key=signs.index(min(signs)).__ne__)
            columns.sort(key=lambda j: shape.signs[j] != "free")
            inside = _inside(entries, proof, tuple([signs[i] for i in rows[:count]]), False)
            self.inside = [inside[j in columns[: count - 1]] for j in range(len(columns))]
            self.outside = [_outside(entries, (signs[i],) * len(columns)) for i in rows[count:]]
            self.tight, self.demands = columns[: count - 1], [k for k, i in enumerate(rows[:count]) if signs[i] < 0]
        else:
            rows.sort(key=lambda i: shape.relations[i] != "=")
            negated, rest = tuple([-weight for weight in proof]), len(columns) - count
            self.inside = [
                _inside(entries, negated, (sign,) * count, sign > 0 and not rest)[i in rows[: count - 1]]
                for i, sign in enumerate(signs)
            ]
            self.outside = [_outside(entries, signs)] * rest
        self.placed = itemgetter(*map(lines.index, range(len(lines))))
        self.plain_sums = (1 << comb(count, 2) + (count == len(lines))) - 1 if tells.subtle else 0

    @property
    def weights(self) -> Weights:
        """For each line of the matrix."""
        return tuple(self.placed(self.proof + (0,) * len(self.outside)))

    def matrices(self, outlook: Outlook, chance: Random) -> Iterator[Matrix]:
        """A few of them."""
        if outlook.rules_out(self.demands):
            return
        runs = [(own, _run(own.entries, chance)) for own in self.inside]
        # Most parts also add up to a plain proof, which is much quicker to see here than in a whole matrix.
        spoilt = reduce(partial(map, or_), [iter(own.spoilt[run]) for own, run in runs])
        subtle = map(self.plain_sums.__eq__, map(self.plain_sums.__and__, spoilt))
        blocks: Iterator[Matrix] = compress(zip(*[own.entries[run] for own, run in runs]), subtle)
        if self.demands and outlook.applies(self.proof):
            blocks = outlook.hopeful(blocks, self.proof, self.tight, self.demands)
        for parts, *rest in zip(blocks, *[own[_run(own, chance)] for own in self.outside]):
            lines = self.placed([*zip(*parts), *rest])
            yield lines if self.by_rows else list(zip(*lines))
