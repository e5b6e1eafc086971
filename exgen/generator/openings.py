"""Small dictionaries from which the standard rule cycles.

The shortest cycle has six pivots, on six columns in two or three rows whose constants are zero.
"""

from collections.abc import Iterator, Sequence
from math import gcd
from random import Random

from exgen.generator.goal import Budget
from exgen.lp.course import Course
from exgen.simplex.dictionary import Dictionary
from exgen.simplex.trace import Run

_USES_PER_CORE = 12
_SCALES = (5, 6, 6, 8, 8, 8)
_DOUBLED = 0.12


def _cycles(start: Dictionary) -> bool:
    """Does the standard rule cycle from here, once the basic variables are numbered last, as slacks are?"""
    order = [*sorted(start.nonbasic), *sorted(start.basic)]
    basic, nonbasic = (tuple(order.index(v) + 1 for v in side) for side in (start.basic, start.nonbasic))
    return "cycling" in Run(Course()).from_phase2(start._replace(basic=basic, nonbasic=nonbasic)).events


def _on_two_rows(slopes: Sequence[int], chance: Random) -> Dictionary:
    """Columns 1, 3 and 5 surround the origin, and 2, 4 and 6 each lie beyond one of them, away from the one before.

    Each such choice, with suitable costs, is a different cycle. 1 and 3 are basic, and 5 has a slope for its cost.
    """
    odd = [(1, 0, 0), (0, 1, 0), (*chance.choice([(-1, -1)] * 4 + [(-1, -2), (-2, -1)]), chance.choice(slopes))]
    columns = {5: odd[2]}
    for k in range(3):
        far, back = chance.randint(2, 4), chance.choice((1, 1, 1, 2, 2, 3))
        x, y, cost = (far * a - back * b for a, b in zip(odd[(k + 1) % 3], odd[k], strict=True))
        columns[2 * k + 2] = (x, y, cost - chance.randint(2, 12))
    rows = [(0, *(sign * column[i] for column in columns.values())) for i, sign in enumerate((-1, -1, 1))]
    return Dictionary((1, 3), tuple(columns), tuple(rows))


def _on_three_rows(scale: int, chance: Random) -> Dictionary:
    """Rows 4, 5 and 6 give way to columns 1, 2 and 3 in turn, and then the other way round.

    The pivots have the right signs if the matrix, but for its signs and the order of its columns, has only positive
    minors; adding neighbouring lines of the identity to each other makes one. The largest coefficient keeps to the
    cycle only if 3 and 6 are measured in units at least five times as large as the others.
    """
    matrix = [[1, 0, 0], [0, 1, 0], [0, 0, 1]]
    for _ in ("rows", "columns"):
        for i in chance.choice(((1, 2, 1), (2, 1, 2))):
            times = 1 + (chance.random() < _DOUBLED)
            matrix[i] = [a + times * b for a, b in zip(matrix[i], matrix[i - 1], strict=True)]
        matrix = [list(line) for line in zip(*matrix, strict=True)]
    rows = [
        (0, -first * unit, second * unit, -third * scale * unit)
        for (third, second, first), unit in zip(matrix, (scale, scale, 1), strict=True)
    ]
    lead = chance.randint(1, 10)
    costs = 0, lead, chance.randint(-lead // 3, min(lead, 3)), chance.randint(-8 * scale, -lead)
    return Dictionary((4, 5, 6), (1, 2, 3), (*rows, tuple([cost * scale for cost in costs])), scale).reduced()


def _whole(core: Dictionary, chance: Random) -> Dictionary | None:
    """No dictionary of the cycle is whole, so whole data starts one pivot before it, on a seventh column."""
    partner = chance.choice((2, 4, 6))
    x, y = (row[core.nonbasic.index(partner) + 1] for row in core.rows[:2])
    units = [(p, q) for p in range(-5, 6) for q in range(-5, 6) if abs(p * y - q * x) == 1]
    if not units:
        return None
    column = (*chance.choice(units), -chance.randint(1, 12))
    rows = tuple((*row, a) for row, a in zip(core.rows, column, strict=True))
    return Dictionary(core.basic, (*core.nonbasic, 7), rows).with_basis((partner, 7))


def _hidden(start: Dictionary, chance: Random) -> Dictionary | None:
    """Whole data with no zero constant, one pivot before the cycle: a third row ties with both, and leaves.

    That pivot divides by the cycle's denominator. It can only bring fractions that are multiples of its own row.
    """
    size, rows = start.denominator, [row[1:] for row in start.rows]
    times = chance.choice([k for k in range(1, size) if gcd(k, size) == 1] or [1])
    own = [times * a % size + size * chance.choice((-1, 0, 0, 0, 1)) for a in chance.choice(rows)]
    step = chance.randint(1, 4)
    earlier = [(size * step, *(-b for b in own), -size)]
    limiting, improving = range(1, 2 * size + 1), range(-12 - size, 0)
    for row, choices in zip(rows, (limiting, limiting, improving), strict=True):
        pairs = list(zip(row, own, strict=True))
        if not (fits := [k for k in choices if all((a - k * b) % size == 0 for a, b in pairs)]):
            return None
        k = chance.choice(fits)
        earlier.append((max(k * step, 0), *((a - k * b) // size for a, b in pairs), -k))
    return Dictionary((0, *start.basic), (*start.nonbasic, 7), tuple(earlier))


def _cores(slopes: Sequence[int], chance: Random, budget: Budget) -> Iterator[tuple[Dictionary, Dictionary]]:
    """Each with the dictionary in it from which the cycle starts."""
    while budget.spend(3):
        core = _on_two_rows(slopes, chance)
        if (start := core.with_basis((5, 6))) and _cycles(start):
            yield core, start


def on_three_variables(max_denominator: int, chance: Random, budget: Budget) -> Iterator[Dictionary]:
    scales = [scale for scale in _SCALES if scale <= max_denominator]
    while scales and budget.spend():
        start = _on_three_rows(chance.choice(scales), chance)
        if _cycles(start):
            yield start


def on_four_variables(slopes: Sequence[int], chance: Random, budget: Budget) -> Iterator[Dictionary]:
    return (start for _, start in _cores(slopes, chance, budget))


def in_whole_numbers(hidden: bool, slopes: Sequence[int], chance: Random, budget: Budget) -> Iterator[Dictionary]:
    """On five variables. A hidden cycle takes three rows."""
    for core, first in _cores(slopes, chance, budget):
        for _ in range(_USES_PER_CORE):
            start = _hidden(first, chance) if hidden else _whole(core, chance)
            if start is not None and budget.spend(3) and _cycles(start):
                yield start
                break
