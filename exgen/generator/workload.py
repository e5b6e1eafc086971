"""How much work a solution is by hand. docs/generating.md gives the definition."""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from math import gcd

from exgen.simplex.dictionary import Dictionary
from exgen.simplex.trace import Trace

_BAND = Fraction(107, 100)
"""Versions stay within this factor of their question's target, so within 15% of any median of them."""

_ZERO, _NUMBER, _OPERATION, _FRACTION, _LARGE = 2, 4, 2, 2, 1
_UNIT = 4


@lru_cache(maxsize=4096)
def _effort(numerator: int, denominator: int) -> int:
    if not numerator:
        return _ZERO
    shared = gcd(numerator, denominator)
    return _NUMBER + _FRACTION * (shared < denominator) + _LARGE * (len(str(abs(numerator) // shared)) - 1)


def _writing(rows: Sequence[Sequence[int]], denominator: int) -> int:
    return sum([_effort(a, denominator) for row in rows for a in row])


def _restoring(dictionary: Dictionary, first: Dictionary) -> int:
    """Phase 2 keeps the rows that phase 1 ended with, and substitutes the new ones into its objective."""
    rows = [row for v, row in zip(dictionary.basic, dictionary.rows, strict=False) if v not in first.basic]
    products = sum(len(row) - row.count(0) for row in rows)
    return _OPERATION * products + _writing(dictionary.rows[-1:], dictionary.denominator)


def workload(trace: Trace) -> Fraction:
    total, first, ended = 0, trace.steps[0].dictionary, False
    for step in trace.steps:
        dictionary = step.dictionary
        total += _restoring(dictionary, first) if ended else _writing(dictionary.rows, dictionary.denominator)
        ended = step.move == "end"
        if step.entering is not None and step.leaving is not None:
            k, r = dictionary.nonbasic.index(step.entering) + 1, dictionary.basic.index(step.leaving)
            column = [row[k] for row in dictionary.rows]
            ratios = sum(a < 0 for a in column[: len(dictionary.basic)])
            products = (len(column) - column.count(0)) * (len(dictionary.rows[r]) - dictionary.rows[r].count(0))
            total += _OPERATION * (ratios + products)
    return Fraction(total, _UNIT)


def band(target: Fraction) -> tuple[Fraction, Fraction]:
    """The least and the most work that a version may be."""
    return target / _BAND, target * _BAND


def is_near(load: Fraction, target: Fraction) -> bool:
    least, most = band(target)
    return least <= load <= most
