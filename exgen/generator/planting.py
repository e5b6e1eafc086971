"""Building the proof of an outcome into a matrix.

That is rows with a weighted sum that is never negative, for an infeasible problem, or columns with one that is never
positive, for an unbounded one. The entries are drawn as any others are, given that sum, so they look no different.
"""

from functools import lru_cache
from itertools import product
from math import gcd
from operator import mul
from random import Random

from exgen.generator.quality import Polish
from exgen.generator.request import Request
from exgen.generator.sketch import Shape

_MOST_LINES, _HEAVIEST, _MOST_WEIGHT = 4, 3, 5
_PARTS = 256
_LEVELLING = 20

Weights = tuple[int, ...]


def _is_plain(weights: Weights, lines: int) -> bool:
    return max(weights) == 1 and len(weights) in (2, lines)


def proofs(request: Request, polish: Polish) -> list[Weights]:
    """The weights that a proof may have, each as often as it should be drawn."""
    assert request.pivots is not None
    infeasible, pivots = request.outcome == "infeasible", request.pivots.high
    with_x0 = "two-phase" in request.wanted and request.course.phase1 == "x0"
    lines = request.m if infeasible else request.n
    # The multipliers of phase 1 sum to 1, so their total weight is a denominator.
    most = min(_MOST_WEIGHT, max(2, request.max_denominator)) if infeasible else _MOST_WEIGHT
    found: list[Weights] = []
    for count in range(2, min(lines, _MOST_LINES, pivots + 1 - with_x0) + 1):
        own = [
            weights
            for weights in product(range(1, _HEAVIEST + 1), repeat=count)
            if sum(weights) <= most and gcd(*weights) == 1 and not (polish.subtle and _is_plain(weights, lines))
        ]
        found += Random("proofs").choices(own, k=8 * (6 if infeasible else 1) ** count) if own else []
    return found


@lru_cache(maxsize=1024)
def _parts(
    entries: tuple[int, ...], weights: Weights, signs: Weights, mixed: bool
) -> tuple[list[Weights], list[Weights]]:
    """Entries with a weighted sum that is not negative, and those with a sum of zero. `mixed` asks for a minus sign."""
    # Demands alone, in factory data, have nothing but zeros that will do.
    chance, loose, tight = Random(f"parts/{weights}/{signs}"), [(0,) * len(signs)], [(0,) * len(signs)]
    for _ in range(32):
        for part in zip(*([sign * a for a in chance.choices(entries, k=_PARTS)] for sign in signs), strict=True):
            if (total := sum(map(mul, weights, part))) >= 0 and not (mixed and min(part) >= 0):
                loose.append(part)
                tight += [part] * (total == 0)
        if len(tight) >= _PARTS:
            break
    # Few small numbers sum to zero, and they would come up again and again.
    return loose, tight + sorted(set(tight)) * _LEVELLING


class Planter:
    """One proof, in lines that are chosen at random."""

    def __init__(self, weights: Weights, shape: Shape, outcome: str, entries: tuple[int, ...], chance: Random) -> None:
        negative, uniform, count = shape.negative, chance.random, len(weights)
        rows = sorted(range(len(negative)), key=lambda _: uniform())
        columns = sorted(range(len(shape.signs)), key=lambda _: uniform())
        self.parts: list[tuple[list[tuple[int, int]], list[Weights]]]
        """For each line across the proof: its places in the proof, and the entries that may go there."""
        # A proof that the simplex method ends with sums to zero in all but one of as many places as it has lines.
        if outcome == "infeasible":
            self.sign = 1
            if any(negative):
                rows.sort(key=negative.index(True).__ne__)
            columns.sort(key=lambda j: shape.signs[j] != "free")
            parts = _parts(entries, weights, tuple([-1 if negative[i] else 1 for i in rows[:count]]), False)
            self.parts = [([(i, j) for i in rows[:count]], parts[k < count]) for k, j in enumerate(columns, 1)]
        else:
            self.sign = -1
            rows.sort(key=lambda i: shape.relations[i] != "=")
            self.parts = []
            for k, i in enumerate(rows, 1):
                # A row with no plus sign at all would limit nothing.
                mixed = count == len(columns) and not negative[i]
                parts = _parts(entries, weights, (1 if negative[i] else -1,) * count, mixed)
                self.parts.append(([(i, j) for j in columns[:count]], parts[k < count]))
        self.fills_all = count * len(self.parts) == len(rows) * len(columns)

    def plant(self, A: list[list[int]], chance: Random) -> None:
        for places, choices in self.parts:
            for (i, j), a in zip(places, choices[int(len(choices) * chance.random())]):  # noqa: B905
                A[i][j] = self.sign * a
