"""Hiding the outcomes of a mix from a glance at the data.

Left alone, infeasible problems have the more negative right-hand sides, unbounded ones the more negative columns, and
so on. A guesser learns such rules of thumb from a pilot run, by gradient boosting. A problem is then kept with the
chance that the guesser gives the least likely outcome, over the one it gives the true outcome. What is kept of each
outcome looks alike to it. It reckons in whole numbers, so that a seed gives the same problems on any machine.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import accumulate
from operator import add
from random import Random
from typing import NamedTuple

from exgen.generator.looks import Look, look
from exgen.simplex.solution import Solution

_UNIT = 1 << 16
"""Of probability, and of score. A unit of score multiplies the odds by about e."""
_NOTCHES = 12
_ODDS = tuple((1 << 24) * _NOTCHES**k // (_NOTCHES + 1) ** k for k in range(150))
"""Of an outcome whose score is k twelfths of a unit behind the best."""
_RULES = 96
_SHORTLIST = 8
"""Features that are tried for the next so many rules, before all are ranked again."""
_CAUTION = 30
"""A rule is weakened as if this many more problems told against it, since a pilot has few of them."""
_FEW_ALIKE, _TO_JUDGE = Fraction(1, 16), 60
"""A share of the pilot's problems; and how many of each outcome it takes, since fewer are simply learnt by heart."""


class Rule(NamedTuple):
    """What one feature adds to the score of each outcome, up to a cut and above it."""

    feature: int
    cut: int
    below: tuple[int, ...]
    above: tuple[int, ...]

    def scores(self, seen: Look) -> tuple[int, ...]:
        return self.below if seen[self.feature] <= self.cut else self.above


def _odds(scores: Sequence[int]) -> list[int]:
    best = max(scores)
    return [_ODDS[min((best - score) * _NOTCHES // _UNIT, len(_ODDS) - 1)] for score in scores]


def _keeping(scores: Sequence[int], outcome: int) -> Fraction:
    odds = _odds(scores)
    return Fraction(min(odds), odds[outcome])


class Guesser(NamedTuple):
    rules: tuple[Rule, ...]
    finds_few_alike: bool
    """If so, most versions will have no candidate that could pass for another outcome."""

    def keeping(self, seen: Look, outcome: int) -> Fraction:
        """The chance with which to keep a problem that has this look and outcome."""
        return _keeping(list(map(sum, zip(*(rule.scores(seen) for rule in self.rules), strict=True))), outcome)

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


class _Feature(NamedTuple):
    number: int
    order: list[int]
    """The cases, from its smallest value to its largest."""
    cuts: list[tuple[int, int]]
    """Each value but the largest, and the number of cases up to it."""

    def best_rule(self, errors: Sequence[Sequence[int]]) -> tuple[int, Rule]:
        """With how much of the errors it explains. Those are given for each outcome, and in it for each case."""
        sums = [list(accumulate(map(own.__getitem__, self.order))) for own in errors]

        def sides(count: int) -> list[tuple[list[int], int]]:
            below, above = [own[count - 1] for own in sums], [own[-1] - own[count - 1] for own in sums]
            return [(below, count + _CAUTION), (above, len(self.order) - count + _CAUTION)]

        gain, cut, count = max(
            (sum([e * e // size for totals, size in sides(count) for e in totals]), cut, count)
            for cut, count in self.cuts
        )
        steps = (tuple(3 * e // (2 * size) for e in totals) for totals, size in sides(count))
        return gain, Rule(self.number, cut, *steps)


def _feature(number: int, values: Sequence[int]) -> _Feature:
    order = sorted(range(len(values)), key=values.__getitem__)
    return _Feature(number, order, list({values[case]: count for count, case in enumerate(order, 1)}.items())[:-1])


def trained(samples: Sequence[Sequence[Look]]) -> Guesser | None:
    """`samples` holds some looks of each outcome. Each rule is the one that best mends the errors of those before."""
    cases = [(outcome, seen) for outcome, own in enumerate(samples) for seen in own]
    columns = enumerate(zip(*(seen for _, seen in cases), strict=True))
    features = {number: _feature(number, values) for number, values in columns if min(values) < max(values)}
    if not features or not all(samples):
        return None
    # Each outcome counts alike, however many looks it has.
    weights = [_UNIT * len(cases) // (len(samples) * len(own)) for own in samples]
    scores, rules, shortlist = [[0] * len(samples) for _ in cases], list[Rule](), list[int]()
    for done in range(_RULES):
        by_case = (_errors(own, outcome, weights[outcome]) for own, (outcome, _) in zip(scores, cases, strict=True))
        errors = list(zip(*by_case, strict=True))
        ranked = sorted(features[k].best_rule(errors) for k in (shortlist if done % _SHORTLIST else features))
        shortlist = [rule.feature for _, rule in ranked[-_SHORTLIST:]]
        rules.append(ranked[-1][1])
        scores = [list(map(add, own, rules[-1].scores(seen))) for own, (_, seen) in zip(scores, cases, strict=True)]
    kept = sum(int(_UNIT * _keeping(own, outcome)) for own, (outcome, _) in zip(scores, cases, strict=True))
    return Guesser(tuple(rules), min(map(len, samples)) >= _TO_JUDGE and kept < _FEW_ALIKE * _UNIT * len(cases))


def _errors(scores: Sequence[int], outcome: int, weight: int) -> list[int]:
    """For each outcome, the truth less the guessed probability."""
    odds = _odds(scores)
    total = sum(odds)
    return [weight * ((k == outcome) * total - own) // total for k, own in enumerate(odds)]
