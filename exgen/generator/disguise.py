"""Hiding the outcomes of a mix from a glance at the data.

Left alone, infeasible problems have the more negative right-hand sides, unbounded ones the more negative columns, and
so on. A guesser learns all that from a pilot run, by logistic regression on the look. A problem is then kept with the
chance that the guesser gives the least likely outcome, over the one it gives the true outcome. What is kept of each
outcome looks alike to it. It reckons in whole numbers, so that a seed gives the same problems on any machine.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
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


def trained(samples: Sequence[Sequence[Look]]) -> Guesser:
    """`samples` holds some looks of each outcome; each outcome counts alike, however many it has."""
    features = list(zip(*chain.from_iterable(samples), strict=True))
    count = len(features[0])
    means = tuple(_UNIT * sum(values) // count for values in features)
    spreads = tuple(
        isqrt(sum((_UNIT * value - mean) ** 2 for value in values) // count) + _UNIT // 8
        for values, mean in zip(features, means, strict=True)
    )
    guesser = Guesser(means, spreads, ((0,) * (len(features) + 1),) * len(samples))
    cases = [(k, len(samples) * len(looks), guesser.scaled(seen)) for k, looks in enumerate(samples) for seen in looks]
    columns = list(zip(*(scaled for _, _, scaled in cases), strict=True))
    earlier = guesser.weights
    for _ in range(_ROUNDS):
        guesses = [(truth, share, guesser.odds(scaled)) for truth, share, scaled in cases]
        weights = []
        for k, (now, before) in enumerate(zip(guesser.weights, earlier, strict=True)):
            errors = [
                _UNIT**2 * ((k == truth) * sum(odds) - odds[k]) // (share * sum(odds)) for truth, share, odds in guesses
            ]
            slopes = [
                sum(map(mul, errors, column)) // _UNIT**2 - _CAUTION * w // count
                for column, w in zip(columns, now, strict=True)
            ]
            # Gradient ascent, with momentum.
            weights.append(
                tuple(w + slope // 2 + 4 * (w - old) // 5 for w, old, slope in zip(now, before, slopes, strict=True))
            )
        earlier, guesser = guesser.weights, guesser._replace(weights=tuple(weights))
    return guesser
