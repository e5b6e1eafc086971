"""Building the proof of an outcome into a matrix.

That is rows whose sum is never negative, for an infeasible problem, or columns whose sum is never positive, for an
unbounded one.
"""

from functools import lru_cache
from itertools import product
from operator import sub
from random import Random

from exgen.generator import tells
from exgen.generator.quality import LARGEST_ENTRY, Polish
from exgen.generator.request import Request

_LEFT_OVER = (0, 0, 0, 0, 0, 1, 1, 2)
_SELDOM_NOTHING = (0, 1, 1, 1, 2, 2, 3)
_MOST_ADDED = 3

Recipe = tuple[int, tuple[int, ...]]
"""The line that is overwritten, and those that are added to it, some more than once."""


def _is_plain(added: tuple[int, ...], lines: int) -> bool:
    """The plain sum of two lines, or of all, would only be thrown out again."""
    return len(set(added)) == len(added) and len(added) in (1, lines - 1)


@lru_cache(maxsize=256)
def _recipes(lines: int, first: int, most: int, discreet: bool) -> list[Recipe]:
    """The proofs in which line `first` takes part. Each is listed as often as makes all lengths equally likely."""
    others, found = [k for k in range(lines) if k != first] or [first], []
    for count in range(min(2, most) if discreet else 1, most + 1):
        for some in product(others, repeat=count):
            for target in (first, some[0]):
                added = tuple(k for k in (first, *some) if k != target)
                found += [(target, added)] * len(others) ** (most - count)
    hidden = [(target, added) for target, added in found if not _is_plain(added, lines)]
    return hidden if discreet and hidden else found


def plant(A: list[list[int]], negative: list[bool], request: Request, polish: Polish, chance: Random) -> None:
    """Overwrite one row or column, unless its entries would be too large."""
    infeasible, uniform = request.outcome == "infeasible", chance.random
    lines = A if infeasible else [[-a for a in column] for column in zip(*A, strict=True)]
    first = negative.index(True) if infeasible and any(negative) else int(len(lines) * uniform())
    most = max(1, min(_MOST_ADDED, request.max_denominator - 1 if infeasible else len(lines) - 1))
    recipes = _recipes(len(lines), first, most, tells.bans_sums(request, polish))
    target, added = recipes[int(len(recipes) * uniform())]
    # With only two lines, any two places where nothing is left over would be multiples of each other.
    left_over = _LEFT_OVER if len(lines) > 2 else _SELDOM_NOTHING
    line = [left_over[int(len(left_over) * uniform())] for _ in lines[0]]
    for k in added:
        line = list(map(sub, line, lines[k]))
    if max(map(abs, line)) > LARGEST_ENTRY:
        return
    if infeasible:
        A[target] = line
    else:
        for row, a in zip(A, line, strict=True):
            row[target] = -a
