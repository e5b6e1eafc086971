"""Constructing problems on which the standard rule cycles.

An opening that cycles is surrounded by further rows and columns, and put behind a phase 1 if one is wanted.
The solver confirms every result.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from random import Random
from typing import NamedTuple

from exgen.generator import openings, quality, sketch
from exgen.generator.goal import Budget, Goal
from exgen.generator.quality import SOUND, Polish
from exgen.generator.request import Request
from exgen.generator.surroundings import Data, Optimum, behind_phase1, data_of, surrounded
from exgen.lp.standard import StandardForm
from exgen.simplex.dictionary import Dictionary
from exgen.simplex.solution import Optimal, Solution
from exgen.simplex.trace import trace_of

_SURROUNDINGS, _LINES, _ORDERS, _FEW_ORDERS = 20, 40, 24, 4
"""Tries to add something to one opening, then each further line, and then to shuffle its columns."""
_STEPS_PER_SOLVE = 6


class Built(NamedTuple):
    data: Data
    solution: Solution


def _slopes(request: Request) -> Sequence[int]:
    """What z may gain on the way out of the cycle's vertex. Without a gain, that vertex is a degenerate optimum."""
    wanted = request.wanted
    # With no gain, the opening alone contradicts the demand. Beside x0 few then keep their cycle, so a row does better.
    if request.outcome == "infeasible" and (request.m == 3 or request.has_artificials):
        return (0,)
    if request.outcome == "optimal" and (request.m < 3 or "degenerate-optimum" in wanted):
        return (0,) if "multiple-optima" in wanted else (-2, -1, -1)
    return range(7)


def _openings(request: Request, polish: Polish, chance: Random, budget: Budget) -> Iterable[Dictionary]:
    """Above the plainest polish the data is whole; at the best, b has no zeros either."""
    if not polish.natural:
        if request.n > 3:
            return openings.on_four_variables(_slopes(request), chance, budget)
        return openings.on_three_variables(request.max_denominator, chance, budget) if request.m > 2 else ()
    hidden = polish.discreet
    if request.n < 5 or (hidden and request.m < 3):
        return ()
    return openings.in_whole_numbers(hidden, _slopes(request), chance, budget)


def _confirmed(data: Data, goal: Goal, chance: Random) -> Solution | None:
    shape = sketch.shape(goal.request, natural=True, chance=chance)
    form = StandardForm.of(shape.program(*data), goal.request.course)
    return goal._replace(polish=SOUND._replace(busy=goal.polish.busy)).confirmed(form, trace_of(form, goal.seed))


def _so_far(data: Data | None, goal: Goal, chance: Random, budget: Budget) -> Built | None:
    """If it meets the goal but for its size and its pivots, which the order of the columns will decide."""
    if data is None or not budget.spend(_STEPS_PER_SOLVE):
        return None
    (A, b, c), request, polish = data, goal.request, goal.polish
    if polish.natural and (0 in c or not quality.is_whole((*A, b, c))):
        return None
    if not (quality.matrix_is_fit(A, SOUND) and quality.data_is_fit(A, b, c, "two-phase" in request.wanted, SOUND)):
        return None
    looser = replace(request, m=len(b), n=len(c), pivots=None, phases=None)
    solution = _confirmed(data, goal._replace(request=looser, workload=None), chance)
    return Built(data, solution) if solution else None


def _started(core: Data, request: Request, chance: Random) -> Data | None:
    """The opening with a line or two more, which must bring the traits."""
    (_, b, c), wanted = core, request.wanted
    m, n = min(request.m, len(b) + chance.randint(1, 2)), min(request.n, len(c) + chance.randint(0, 1))
    # One on three variables has no slope to choose: it is unbounded unless a row stops it where it is.
    stopped = len(c) == 3 and "degenerate-optimum" in wanted
    data = surrounded(core, min(m, 4), n, chance, Optimum((0, 0, 0), ())) if stopped else core
    data = data and surrounded(data, m, n, chance)
    return behind_phase1(data, request, chance) if data and "two-phase" in wanted else data


def _grown(data: Data, goal: Goal, optimum: Optimum | None, chance: Random, budget: Budget) -> Built | None:
    """By one line, since few sets of lines would all leave the traits alone."""
    m, n = len(data[1]), len(data[2])
    size = (m, n + 1) if n < goal.request.n else (m + 1, n)
    tries = (_so_far(surrounded(data, *size, chance, optimum), goal, chance, budget) for _ in range(_LINES))
    return next(filter(None, tries), None)


def _from_openings(goal: Goal, chance: Random, budget: Budget) -> Iterator[Built]:
    request = goal.request
    for start in _openings(request, goal.polish, chance, budget):
        core, size = data_of(start), (len(start.basic), len(start.nonbasic))
        count = 1 if size == (request.m, request.n) and "two-phase" not in request.wanted else _SURROUNDINGS
        tries = (_so_far(_started(core, request, chance), goal, chance, budget) for _ in range(count))
        built = next(filter(None, tries), None)
        while built and (len(built.data[1]), len(built.data[2])) != (request.m, request.n):
            built = _grown(built.data, goal, None, chance, budget)
        if built:
            yield built


def _a_line_short(request: Request) -> Request | None:
    """An easier request, if one line that is fitted to its optimum can then bring the zero that is wanted there."""
    if "degenerate-optimum" not in request.wanted or request.form & {"eq", "free"}:
        return None
    is_false, others = "false-multiple" in request.wanted, request.traits - {"false-multiple", "degenerate-optimum"}
    # An opening on two rows alone has a degenerate optimum as it is, so only a false multiple needs a row beyond it.
    two_phase = "two-phase" in others
    rows_without = 4 + two_phase if request.n == 3 else 2 + (two_phase or not is_false)
    if request.m > rows_without:
        return replace(request, m=request.m - 1, traits=others | {"multiple-optima"} if is_false else others)
    if is_false and request.n > 4:
        return replace(request, n=request.n - 1, traits=others | {"degenerate-optimum"})
    return None


def _built(goal: Goal, chance: Random, budget: Budget) -> Iterator[Built]:
    if not (easier := _a_line_short(goal.request)):
        yield from _from_openings(goal, chance, budget)
        return
    # With no ≥ row and no minimum, the dual values are those of the data as it is held.
    for data, solution in _from_openings(goal._replace(request=replace(easier, form=frozenset())), chance, budget):
        assert isinstance(solution.outcome, Optimal)
        if built := _grown(data, goal, Optimum(solution.outcome.point, solution.outcome.dual), chance, budget):
            yield built


def _shuffled(data: Data, goal: Goal, chance: Random, budget: Budget) -> Solution | None:
    """In the order in which they are built, most would share an answer. But most other orders break the cycle."""
    (A, b, c), pivots = data, goal.request.pivots
    # Most openings have no order that takes a given number of pivots.
    for _ in range(_FEW_ORDERS if pivots and pivots.low == pivots.high else _ORDERS):
        budget.spend(_STEPS_PER_SOLVE)
        order = chance.sample(range(len(c)), len(c))
        if solution := _confirmed(([[row[j] for j in order] for row in A], b, [c[j] for j in order]), goal, chance):
            return solution
    return _confirmed(data, goal, chance)


def solutions(goal: Goal, chance: Random, budget: Budget) -> Iterator[Solution]:
    return filter(None, (_shuffled(data, goal, chance, budget) for data, _ in _built(goal, chance, budget)))
