"""Hiding the outcomes of a mix from a glance at the data.

Left alone, infeasible problems have the more negative right-hand sides, and only bounded ones have a row without a
minus sign. Where such a feature would tell the outcomes apart, every version is made to agree on it.
"""

from collections.abc import Sequence
from fractions import Fraction

from exgen.generator.quality import Rows
from exgen.lp.program import LinearProgram, Number

Look = tuple[bool, ...]
Disguise = tuple[tuple[int, bool], ...]
"""Places in a look, and what each must hold."""

NOT_PLAINLY_BOUNDED: Disguise = ((0, False),)
"""Every row has a minus sign."""

_TELLING = Fraction(1, 4)
_FEWEST = 3
_RAREST = Fraction(1, 8)
"""One round leaves at least this share of each outcome's problems, or they would take too long to find."""


def of_matrix(A: Rows) -> Look:
    """The start of a look, which is known before any pivot is tried."""
    columns = list(zip(*A, strict=True))
    sums = list(map(sum, columns))
    return (
        any(min(row) >= 0 for row in A),
        any(max(column) <= 0 for column in columns),
        min(sums) < -len(A),
        sum(sums) < 0,
        sum(sums) > len(A),
    )


def of_data(A: Rows, b: Sequence[Number], c: Sequence[Number]) -> Look:
    """The rows are a·x ≤ b, and c·x is maximised."""
    sides = (sum(b) < 0, -min(b) > max(b), sum(rhs < 0 for rhs in b) > 1)
    return (*of_matrix(A), *sides, max(c) <= 0, min(c) > 0, sum(c) > 0)


def of_program(program: LinearProgram) -> Look:
    turned = [(-1 if row.relation == ">=" else 1, row) for row in program.constraints]
    A = [[turn * a.numerator for a in row.coefficients] for turn, row in turned]
    b = [turn * row.rhs.numerator for turn, row in turned]
    return of_data(A, b, [program.orientation * cost.numerator for cost in program.objective])


def wears(look: Look, disguise: Disguise) -> bool:
    return all(look[place] == value for place, value in disguise if place < len(look))


def improved(disguise: Disguise, samples: Sequence[Sequence[Look]]) -> Disguise:
    """`samples` holds some looks of each outcome, in the disguise so far. The most telling feature is fixed first."""

    def wearing(tried: Disguise) -> list[list[Look]]:
        return [[look for look in looks if wears(look, tried)] for looks in samples]

    def rarity(tried: Disguise) -> Fraction:
        pairs = zip(wearing(tried), samples, strict=True)
        return min(Fraction(len(left) * (len(left) >= _FEWEST), len(looks)) for left, looks in pairs)

    def gap(place: int) -> Fraction:
        shares = [Fraction(sum(look[place] for look in left), len(left)) for left in wearing(disguise)]
        return max(shares) - min(shares)

    places = set(range(len(samples[0][0])))
    while places and gap(place := max(sorted(places), key=gap)) > _TELLING:
        places.remove(place)
        tried = max((*disguise, (place, False)), (*disguise, (place, True)), key=rarity)
        if rarity(tried) >= _RAREST:
            disguise = tried
    return disguise
