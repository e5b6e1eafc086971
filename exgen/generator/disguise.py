"""Hiding the outcomes of a mix from a glance at the data.

Left alone, infeasible problems have the more negative right-hand sides, unbounded ones the more negative columns, and
so on. A guesser learns all that from a pilot run, by logistic regression on the look. A problem is then kept with the
chance that the guesser gives the least likely outcome, over the one it gives the true outcome. What is kept of each
outcome looks alike to it. It reckons in whole numbers, so that a seed gives the same problems on any machine.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import partial
from itertools import chain
from math import isqrt
from operator import mul
from random import Random
from typing import NamedTuple

from exgen.generator.looks import Look, look
from exgen.simplex.solution import Solution

_UNIT = 1 << 10
_NOTCHES = 12
"""To a unit of score, which multiplies the odds by about e."""
_ODDS = tuple((1 << 24) * _NOTCHES**k // (_NOTCHES + 1) ** k for k in range(150))
"""Of an outcome whose score is k notches behind the best."""
_ROUNDS = 50
_CAUTION = 2
"""How hard the weights are pulled to zero, in problems; a pilot has few of them for so many features."""


class Guesser(NamedTuple):
    means: tuple[int, ...]
    spreads: tuple[int, ...]
    weights: tuple[tuple[int, ...], ...]
    """For each outcome."""

    def scaled(self, seen: Look) -> list[int]:
        parts = zip(seen, self.means, self.spreads, strict=True)
        return [_UNIT, *((value * _UNIT - mean) * _UNIT // spread for value, mean, spread in parts)]

    def odds(self, scaled: Sequence[int]) -> list[int]:
        scores = [sum(map(mul, weights, scaled)) * _NOTCHES // _UNIT**2 for weights in self.weights]
        return [_ODDS[min(max(scores) - score, len(_ODDS) - 1)] for score in scores]

    def keeping(self, seen: Look, outcome: int) -> Fraction:
        """The chance with which to keep a problem that has this look and outcome."""
        odds = self.odds(self.scaled(seen))
        return Fraction(min(odds), odds[outcome])

    def least_telling(self, candidates: Iterable[Solution], outcome: int, chance: Random) -> Solution | None:
        """The first candidate that is kept, or else the one that came nearest."""
        best, nearest = Fraction(0), None
        for solution in candidates:
            keeping = self.keeping(look(solution.form.program), outcome)
            if chance.randrange(keeping.denominator) < keeping.numerator:
                return solution
            if keeping > best:
                best, nearest = keeping, solution
        return nearest


class _Case(NamedTuple):
    outcome: int
    share: int
    """It counts for one part in this many, so that each outcome counts alike."""
    scaled: list[int]


def trained(samples: Sequence[Sequence[Look]]) -> Guesser:
    """`samples` holds some looks of each outcome. The weights are found by gradient ascent, with momentum."""
    features = list(zip(*chain.from_iterable(samples), strict=True))
    means = tuple(_UNIT * sum(values) // len(values) for values in features)
    spreads = tuple(map(_spread, features, means))
    guesser = Guesser(means, spreads, ((0,) * (len(features) + 1),) * len(samples))
    cases = [_Case(k, len(samples) * len(own), guesser.scaled(seen)) for k, own in enumerate(samples) for seen in own]
    columns = list(zip(*(case.scaled for case in cases), strict=True))
    earlier = guesser.weights
    for _ in range(_ROUNDS):
        errors = zip(*(_errors(guesser, case) for case in cases), strict=True)
        weights = tuple(map(partial(_improved, columns), guesser.weights, earlier, errors))
        earlier, guesser = guesser.weights, guesser._replace(weights=weights)
    return guesser


def _spread(values: Sequence[int], mean: int) -> int:
    """The standard deviation, and a little more for a feature that hardly varies."""
    return isqrt(sum((_UNIT * value - mean) ** 2 for value in values) // len(values)) + _UNIT // 8


def _errors(guesser: Guesser, case: _Case) -> list[int]:
    """For each outcome, the truth less the guessed probability."""
    odds = guesser.odds(case.scaled)
    total = sum(odds)
    return [_UNIT**2 * ((k == case.outcome) * total - own) // (case.share * total) for k, own in enumerate(odds)]


def _improved(
    columns: Sequence[Sequence[int]], now: Sequence[int], before: Sequence[int], errors: Sequence[int]
) -> tuple[int, ...]:
    weights = []
    for column, weight, old in zip(columns, now, before, strict=True):
        slope = sum(map(mul, errors, column)) // _UNIT**2 - _CAUTION * weight // len(column)
        weights.append(weight + slope // 2 + 4 * (weight - old) // 5)
    return tuple(weights)
