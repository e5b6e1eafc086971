"""What shows in a problem's data without any pivot: signs, sums, extremes and numbers that repeat."""

from collections.abc import Sequence
from itertools import combinations
from math import isqrt
from operator import mul

from exgen.lp.program import LinearProgram

Look = tuple[int, ...]


def _of_numbers(values: Sequence[int]) -> Look:
    sizes = list(map(abs, values))
    negative = sum(value < 0 for value in values)
    counts = negative, sizes.count(0), sizes.count(1), len(set(sizes))
    return *counts, sum(values), sum(sizes), min(values), max(values), max(sizes), min(values) + max(values)


def _of_lines(lines: Sequence[Sequence[int]], sides: Sequence[int]) -> Look:
    """Rows with their right-hand sides; or, negated, columns with their costs."""
    sums, minuses = list(map(sum, lines)), [sum(a < 0 for a in line) for line in lines]
    pairs = [list(zip(u, v, strict=True)) for u, v in combinations(lines, 2)] or [[]]
    lowest, highest = sides.index(min(sides)), sides.index(max(sides))
    return (
        *(min(sums), max(sums), sums[lowest], sums[highest]),
        *(minuses.count(0), max(minuses), minuses[lowest]),
        sum(max(line) <= 0 for line in lines),
        max(sum(a * b < 0 for a, b in pair) for pair in pairs),
        max(sum(a == -b != 0 for a, b in pair) for pair in pairs),
        max(sum(a == b for a, b in pair) for pair in pairs),
        sum(all(a + b >= 0 for a, b in pair) for pair in pairs),
        sum(all(a + b <= 0 for a, b in pair) for pair in pairs),
    )


def _of_near_proofs(lines: Sequence[Sequence[int]], sides: Sequence[int]) -> Look:
    """How near two lines come to contradicting each other, and how easily the negative sides are met."""
    twos = list(combinations(range(len(lines)), 2)) or [(0, 0)]
    opposition = {(i, j): _cosine(lines[i], lines[j]) for i, j in twos}
    i, j = min(twos, key=opposition.__getitem__)
    demands = [(line, side) for line, side in zip(lines, sides, strict=True) if side < 0]
    lowest = sides.index(min(sides))
    facing = min(range(len(lines)), key=lambda k: _cosine(lines[k], lines[lowest]))
    return (
        _distance(lines[lowest], sides[lowest]) + _distance(lines[facing], sides[facing]),
        opposition[i, j],
        sides[i] + sides[j],
        min((opposition[i, j] for i, j in twos if sides[i] + sides[j] < 0), default=0),
        sum(all(line[k] < 0 for line, _ in demands) for k in range(len(lines[0]))),
        max((side // min(*line, -1) for line, side in demands), default=0),
    )


def _distance(line: Sequence[int], side: int) -> int:
    """From the origin, in tenths; negative if the origin is on the wrong side."""
    return 100 * side // (isqrt(100 * sum(map(mul, line, line))) or 1)


def _cosine(u: Sequence[int], v: Sequence[int]) -> int:
    """In hundredths."""
    return 1000 * sum(map(mul, u, v)) // (isqrt(100 * sum(map(mul, u, u)) * sum(map(mul, v, v))) or 1)


def look(program: LinearProgram) -> Look:
    """Rows count as a·x ≤ b and the objective as one to maximise, however they are stated."""
    turned = [(-1 if row.relation == ">=" else 1, row) for row in program.constraints]
    A = [[turn * a.numerator for a in row.coefficients] for turn, row in turned]
    b = [turn * row.rhs.numerator for turn, row in turned]
    c = [program.orientation * cost.numerator for cost in program.objective]
    columns = [[-a for a in column] for column in zip(*A, strict=True)]
    by_rows, by_columns = (A, b), (columns, [-cost for cost in c])
    like_a_row = max(sum(a * cost > 0 for a, cost in zip(row, c, strict=True)) for row in A)
    numbers = (*_of_numbers([a for row in A for a in row]), *_of_numbers(b), *_of_numbers(c))
    return (
        *numbers,
        like_a_row,
        *_of_lines(*by_rows),
        *_of_lines(*by_columns),
        *_of_near_proofs(*by_rows),
        *_of_near_proofs(*by_columns),
    )
