"""Pivot rules. A dictionary lists the legal moves; a rule only chooses among them."""

from collections.abc import Sequence
from fractions import Fraction

from exgen.lp.course import Course, Rule
from exgen.simplex.dictionary import Dictionary


def row_order(dictionary: Dictionary, course: Course) -> Sequence[int]:
    """The basic variables, from the top of the page down."""
    return dictionary.basic if course.rows_move else sorted(dictionary.basic)


def column_order(dictionary: Dictionary, course: Course) -> Sequence[int]:
    return dictionary.nonbasic if course.columns_move else sorted(dictionary.nonbasic)


def candidates(dictionary: Dictionary) -> dict[int, tuple[int, ...]]:
    """The entering variables that a rule weighs. Under big M, those that gain a multiple of M come first."""
    gains = dictionary.gains()
    if dictionary.has_big_m:
        return {v: gain for v, gain in gains.items() if gain[0] > 0} or gains
    return gains


def step_length(dictionary: Dictionary, entering: int) -> Fraction | None:
    """How far `entering` can grow; None if nothing stops it."""
    return min(dictionary.ratios(entering).values(), default=None)


def best_entering(dictionary: Dictionary, rule: Rule) -> list[int]:
    """The variables that the rule likes best, before any tie is broken."""
    if enters_by_size(rule) and not dictionary.has_big_m:
        costs = dictionary.rows[-1][1:]
        top = max(costs, default=0)
        return [v for k, v in enumerate(dictionary.nonbasic) if costs[k] == top] if top > 0 else []
    gains = candidates(dictionary)
    if len(gains) < 2 or rule == "random":
        return list(gains)
    if rule == "bland":
        return [min(gains)]
    if rule == "largest-increase":
        lengths = {v: step_length(dictionary, v) for v in gains}
        increases = {v: [g * length for g in gains[v]] for v, length in lengths.items() if length is not None}
        endless = [v for v in gains if v not in increases]
        return endless or [v for v in gains if increases[v] == max(increases.values())]
    best = max(gains.values())
    return [v for v, gain in gains.items() if gain == best]


def enters_by_size(rule: Rule) -> bool:
    """Does the largest coefficient enter?"""
    return rule in ("standard", "lexicographic")


def enters_by_place(course: Course) -> bool:
    """Can a column's place differ from the order of the indices, and decide a tie?"""
    return course.entering_tie == "leftmost" and course.columns_move


def leaves_by_place(course: Course) -> bool:
    return course.leaving_tie == "topmost" and course.rows_move


def entering_first(tied: Sequence[int], dictionary: Dictionary, course: Course, rule: Rule) -> int:
    if len(tied) > 1 and enters_by_place(course) and rule != "bland":
        return min(tied, key=dictionary.nonbasic.index)
    return min(tied)


def leaving_first(
    tied: Sequence[int],
    dictionary: Dictionary,
    course: Course,
    rule: Rule,
    entering: int,
    perturbed: Sequence[int] = (),
) -> int:
    if len(tied) == 1:
        return tied[0]
    if rule == "lexicographic" and perturbed:
        return min(tied, key=lambda v: epsilon_ratio(dictionary, v, entering, perturbed))
    if leaves_by_place(course) and rule != "bland":
        return min(tied, key=dictionary.basic.index)
    return min(tied)


def epsilons(dictionary: Dictionary, row: int, perturbed: Sequence[int]) -> list[Fraction]:
    """The coefficients of ε1, ε2, … in a row, where εi was added to the row of `perturbed[i - 1]`.

    That variable and its εi only ever occur as their difference, so no extra columns are carried.
    """
    return [Fraction(1) if v == row else -dictionary.entry(row, v) for v in perturbed]


def epsilon_ratio(dictionary: Dictionary, row: int, entering: int, perturbed: Sequence[int]) -> list[Fraction]:
    size = -dictionary.entry(row, entering)
    return [e / size for e in epsilons(dictionary, row, perturbed)]
