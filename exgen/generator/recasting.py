"""Giving a part to the variables that the phase 1 of an infeasible problem passes over.

Such a problem never reaches its objective, so no cost can make a variable a candidate to enter: only its column can.
The path does not depend on a column that never enters, so another may take its place, one that improves w on the way
but is never the rule's choice. A pool of columns is tried at once.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from random import Random

from exgen.generator.lanes import Lanes
from exgen.generator.node import Change, Node
from exgen.generator.sieve import Sieve
from exgen.generator.sketch import Sketch

_TRIES = 16

Choice = tuple[Node, int]
"""A dictionary of phase 1, and the column that enters there."""


@lru_cache(maxsize=64)
def _pool(entries: tuple[int, ...], m: int, lanes: Lanes) -> list[int]:
    chance = Random("columns")
    return [lanes.pack(chance.choices(entries, k=lanes.count)) for _ in range(m)]


def changes(
    end: Node, draft: Sketch, sieve: Sieve, entries: tuple[int, ...], chance: Random
) -> Iterator[tuple[Change, ...]]:
    """A few ways to make every variable come up."""
    lanes, columns = sieve.lanes, dict(enumerate(sieve.columns, 1))
    choices = [(node.parent, node.place[1]) for node in end.path() if node.parent and node.parent.in_phase1]
    seen = {columns[v].position for node, _ in choices for v in node.matrix.gains() if v in columns}
    rows = list(zip(draft.A, _pool(entries, len(draft.A), lanes), draft.shape.negative, strict=True))
    offers = {}
    for v, (j, _) in columns.items():
        if j not in seen:
            # An equation may have no slack by which to follow a change in it, so it keeps its entry.
            shifts = [
                0 if relation == "=" else (-drawn if negative else drawn) - row[j] * lanes.ones
                for (row, drawn, negative), relation in zip(rows, draft.shape.relations, strict=True)
            ]
            if not (alive := _runners_up(v, shifts, choices, end, sieve)):
                return
            offers[j] = shifts, alive
    for _ in range(_TRIES if offers else 1):
        picks = [(j, shifts, lanes.pick(alive, chance)) for j, (shifts, alive) in offers.items()]
        yield tuple(
            (i, j, draft.A[i][j] + lanes.value(shift, lane))
            for j, shifts, lane in picks
            for i, shift in enumerate(shifts)
        )


def _runners_up(v: int, shifts: Sequence[int], choices: Sequence[Choice], end: Node, sieve: Sieve) -> int:
    """The lanes in which this variable improves w at some step, enters at none, and does not go on at the end."""
    lanes, rising, alive = sieve.lanes, 0, sieve.lanes.everyone
    for node, k in choices:
        improves = lanes.positive(gain := _gain(v, shifts, node, sieve), alive)
        if sieve.objectives.by_size:
            alive = lanes.positive(node.matrix.rows[-1][k + 1] * lanes.ones - gain, alive)
        elif sieve.objectives.follows_rule and v < node.matrix.nonbasic[k]:
            alive ^= improves
        rising |= improves
    return alive & rising and lanes.nonnegative(-_gain(v, shifts, end, sieve), alive & rising)


def _gain(v: int, shifts: Sequence[int], node: Node, sieve: Sieve) -> int:
    """Its packed coefficient in w. A larger entry in a row has the effect of more of that row's slack."""
    w, sign = dict(zip(node.matrix.nonbasic, node.matrix.rows[-1][1:], strict=True)), sieve.columns[v - 1].sign
    slacks = zip(sieve.slacks, sieve.rows, strict=True)
    return w[v] * sieve.lanes.ones + sum(sign * s * w[slack] * shifts[i] for slack, (i, s) in slacks if slack in w)
