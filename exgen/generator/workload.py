"""How much work a solution is by hand. docs/generating.md gives the definition."""

from fractions import Fraction
from functools import lru_cache
from math import gcd

from exgen.simplex.dictionary import Dictionary
from exgen.simplex.trace import Trace

BAND = Fraction(107, 100)
"""Versions stay within this factor of their question's target, so within 15% of any median of them."""

_ZERO, _NUMBER, _OPERATION, _FRACTION, _LARGE = 2, 4, 2, 2, 1
_UNIT = 4


@lru_cache(maxsize=4096)
def _effort(numerator: int, denominator: int) -> int:
    if not numerator:
        return _ZERO
    shared = gcd(numerator, denominator)
    return _NUMBER + _FRACTION * (shared < denominator) + _LARGE * (len(str(abs(numerator) // shared)) - 1)


def _writing(dictionary: Dictionary) -> int:
    return sum([_effort(a, dictionary.denominator) for row in dictionary.rows for a in row])


def workload(trace: Trace) -> Fraction:
    total = 0
    for step in trace.steps:
        dictionary = step.dictionary
        total += _writing(dictionary)
        if step.entering is not None and step.leaving is not None:
            k, r = dictionary.nonbasic.index(step.entering) + 1, dictionary.basic.index(step.leaving)
            column = [row[k] for row in dictionary.rows]
            ratios = sum(a < 0 for a in column[: len(dictionary.basic)])
            products = (len(column) - column.count(0)) * (len(dictionary.rows[r]) - dictionary.rows[r].count(0))
            total += _OPERATION * (ratios + products)
    return Fraction(total, _UNIT)


def is_near(load: Fraction, target: Fraction) -> bool:
    return target <= load * BAND and load <= target * BAND
