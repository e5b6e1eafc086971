"""A short run that settles what a request leaves open, and measures the effort and workload of its problems.

It does not use the seed, so all versions of a question agree, whenever they are made.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from itertools import islice, takewhile
from typing import Literal, NamedTuple

from exgen.generator import search, sums
from exgen.generator.advice import exhausted
from exgen.generator.goal import Goal
from exgen.generator.quality import BEST, NATURAL, SOUND, Polish, fingerprint, idle_parts, is_whole, tolerated
from exgen.generator.request import Request, Span, suitable_counts
from exgen.generator.schedule import schedule
from exgen.generator.sketch import Recipe
from exgen.generator.workload import workload
from exgen.simplex.solution import Optimal, Solution

_ENOUGH, _DIFFERENT, _FEWEST, _SURER = 9, 7, 3, 4
_DEARER = 8
"""How many times the effort it is worth to give every variable a part."""
_MOSTLY = Fraction(3, 4)
_GLIMPSE, _GLANCE, _LONG_LOOK, _LAST_RESORT = 2_400, 7_000, 24_000, 120_000
"""Steps. The glimpse is for nine matrix entries."""
_PURE = NATURAL._replace(pure=True)

Fault = Literal["first-tie", "zero", "sum", "origin", "stray", "idle"]
"""Seen in a pilot's problems: mostly an entering tie at the first choice; a trait beyond the request; a row or
variable that plays no part; and in cycling ones, whose polish does not tell, a zero in b or a fraction, a plain sum
that proves the outcome, or mostly the origin for an optimum."""
_HINTS: frozenset[Fault] = frozenset({"first-tie", "sum"})


class Variant(NamedTuple):
    """A request with its pivots settled; in a mix, for one outcome."""

    request: Request
    polish: Polish
    loads: tuple[Fraction, ...]
    steps: int
    """The effort that one problem took."""
    recipes: tuple[Recipe, ...]
    seen: frozenset[Fault]

    @property
    def ties_at_once(self) -> bool:
        return "first-tie" in self.seen

    @property
    def first_ratios_tie(self) -> bool:
        return _first_ratios_tie(self.request, self.polish)

    def goal(self, seed: str, target: Fraction | None) -> Goal:
        return Goal(self.request, self.polish, seed, target, self.recipes, self.steps)


def _first_ratios_tie(request: Request, polish: Polish) -> bool:
    """Is the path too short for a tie to come any later?"""
    assert request.pivots is not None
    return schedule(Goal(request, polish), request.pivots.high, frozenset()).rivals_by == 1


class _Try(NamedTuple):
    request: Request
    polish: Polish
    steps: int
    desperate: bool = False
    """Will a few problems do, however alike?"""


@lru_cache(maxsize=32)
def _trial(goal: Goal, steps: int) -> search.Trial:
    return search.trial(goal, _ENOUGH, steps // 3, steps - steps // 3)


def _run(attempt: _Try, seed: str) -> Variant | None:
    request, polish, steps, desperate = attempt
    goal = Goal(request, polish, seed)
    found, spent, recipes = _trial(goal, steps)
    if len(found) < (_FEWEST if desperate else _ENOUGH):
        return None
    # A family so small that these few repeat would not serve a class.
    if not desperate and len({fingerprint(each.form.program) for each in found}) < _DIFFERENT:
        return None
    if _MOSTLY < _share_of_first_ties(request, found) < 1:
        # So few problems cannot tell a half from three quarters.
        found, spent, recipes = search.trial(goal, _SURER * _ENOUGH, steps // 3, _SURER * steps)
    loads = tuple(workload(solution.trace) for solution in found)
    return Variant(request, polish, loads, spent // len(found), recipes, _faults(request, found))


def _share_of_first_ties(request: Request, found: Sequence[Solution]) -> Fraction:
    """The share whose entering tie shows in the data. Under largest-increase it is between gains, which do not."""
    if "entering-tie" not in request.wanted or request.course.rule == "largest-increase":
        return Fraction(0)
    return Fraction(sum(len(each.trace.steps[request.special_pivots].entering_ties) > 1 for each in found), len(found))


def _ends_at_the_origin(solution: Solution) -> bool:
    return isinstance(solution.outcome, Optimal) and not any(solution.outcome.point)


def _faults(request: Request, found: Sequence[Solution]) -> frozenset[Fault]:
    cycles, outcome, forms = "cycling" in request.wanted, request.outcome, [each.form for each in found]
    faults: dict[Fault, bool] = {
        "first-tie": _share_of_first_ties(request, found) > _MOSTLY,
        "zero": cycles and any(0 in form.b or not is_whole((*form.A, form.b, form.c)) for form in forms),
        "sum": cycles and outcome != "optimal" and any(sums.may_prove(form.A, outcome) for form in forms),
        "origin": cycles and sum(map(_ends_at_the_origin, found)) > _MOSTLY * len(found),
        "stray": any(not solution.traits <= tolerated(request, BEST) for solution in found),
        "idle": any(any(idle_parts(solution)) for solution in found),
    }
    return frozenset(fault for fault, occurs in faults.items() if occurs)


def _first(tries: Iterable[_Try], seed: str) -> Variant | None:
    return next(filter(None, (_run(attempt, seed) for attempt in tries)), None)


def _best(request: Request) -> Polish:
    return BEST._replace(subtle=sums.can_be_subtle(request))


def _polished(request: Request) -> list[_Try]:
    """From the best polish down. An idle tie is a smaller fault than a give-away."""
    plain = [_Try(request, _PURE, _GLANCE), _Try(request, NATURAL, _GLANCE)]
    if len(request.mix) > 1:
        return plain
    best = _best(request)
    # In the plane, a long search means that too few problems are left to choose from.
    if request.in_the_plane:
        return [_Try(request, best, _GLIMPSE), *plain]
    polishes = (best, best._replace(pure=False), best._replace(subtle=False))
    return [*(_Try(request, polish, _LONG_LOOK) for polish in polishes), *plain]


def _if_longer(steps: int) -> int:
    """A longer path has dearer steps, so it must come in fewer to be preferred."""
    return 2 * steps // 3


def _comfortable(counts: Sequence[Request], seed: str) -> Variant | None:
    """The first number of pivots at which the best polish comes easily; or else the one at which it comes soonest."""
    first, wanted = counts[0], counts[0].wanted
    # Neither the special pivot nor a degenerate one gets anywhere.
    fewest = 2 + ("two-phase" in wanted and first.outcome != "infeasible") + ("degenerate" in wanted)
    usable = [first, *(other for other in counts[1:3] if other.pivots and other.pivots.low >= fewest)]
    if len(usable) == 1 or first.mix:
        return None
    if first.in_the_plane:
        later = (each for each in usable if not _first_ratios_tie(each, BEST))
        return _first((_Try(each, _best(each), _GLIMPSE) for each in islice(later, 1)), seed)
    short = min(2 * _GLANCE, _GLIMPSE * max(first.m * first.n, 9) ** 3 // 9**3)
    for each in usable:
        steps = _if_longer(short) if (each.pivots or ()) > (first.pivots or ()) else short
        if (variant := _run(_Try(each, _best(each), steps), seed)) and not variant.ties_at_once:
            return variant
    best = None
    for each in sorted(usable, key=lambda each: each.pivots or ()):
        steps = _LONG_LOOK if best is None else _GLANCE if best.ties_at_once else _if_longer(_ENOUGH * best.steps)
        variant = _run(_Try(each, _best(each), steps), seed)
        if variant and (not best or (variant.ties_at_once, variant.steps) < (best.ties_at_once, best.steps)):
            best = variant
    return best


def _cycling(request: Request, short: bool) -> list[_Try]:
    """Its bounds are wide by default, so tighter ones come first."""
    tight = replace(
        request, max_denominator=min(request.max_denominator, 4), max_numerator=min(request.max_numerator, 60)
    )
    levels = (BEST, NATURAL, SOUND)
    tries = [_Try(r, polish, 3 * _GLANCE) for polish in levels for r in dict.fromkeys((tight, request))]
    brief = replace(tight, pivots=Span(request.fewest_pivots, request.fewest_pivots + 5))
    return [_Try(brief, BEST, 3 * _GLANCE), *tries] if short else tries


def _variant(request: Request, seed: str) -> Variant:
    counts = [replace(request, pivots=span) for span in suitable_counts(request)]
    best = counts[0]
    if "cycling" in request.wanted:
        tries = _cycling(best, short=not request.pivots)
    elif variant := _comfortable(counts, seed):
        return variant
    else:
        tries = [*(attempt for r in counts[:2] for attempt in _polished(r)), _Try(best, NATURAL, 6 * _GLANCE)]
        tries += [_Try(r, polish, _GLANCE) for polish in (_PURE, NATURAL) for r in counts[2:]]
    tries += [_Try(r, SOUND, _GLANCE, desperate) for desperate in (False, True) for r in counts]
    tries.append(_Try(best, SOUND, _LAST_RESORT, desperate=True))
    if variant := _first(tries, seed):
        return variant
    raise exhausted(request, seed)


def _in_common(requests: Sequence[Request]) -> Iterator[list[list[_Try]]]:
    """Ways to settle a mix, best first, each with the tries for every outcome."""
    first = requests[0]
    spans, steps = suitable_counts(first)[:3], 2 * _GLANCE if first.is_small else _LONG_LOOK
    counts = {span: [replace(each, pivots=span) for each in requests] for span in spans}
    for span, settled in counts.items():
        if span == spans[0] or span.low - first.special_pivots > 1:
            yield [[_Try(each, _best(each), steps)] for each in settled]
    for settled in counts.values():
        yield list(map(_polished, settled))


def _busy(variant: Variant, pivots: Span | None, discreet: bool, seed: str) -> Variant | None:
    """The like of it with a part for every row and variable, if that can be had without a new blemish."""
    request, polish = replace(variant.request, pivots=pivots), variant.polish._replace(busy=True)
    if not discreet:
        polish = polish._replace(discreet=False, subtle=False)
    elif request == variant.request and "idle" not in variant.seen:
        return variant._replace(polish=polish)
    # In the plane, the few discreet problems that a long search would find have a look of their own all the same.
    least = _GLIMPSE if request.in_the_plane and polish.discreet else _LONG_LOOK
    found = _run(_Try(request, polish, min(max(least, _DEARER * _ENOUGH * variant.steps), _LAST_RESORT)), seed)
    return found if found and found.seen - (set() if discreet else _HINTS) <= variant.seen else None


def _for_all(found: Iterable[Variant | None], count: int) -> tuple[Variant, ...] | None:
    """One for each outcome, or none."""
    so_far = tuple(filter(None, takewhile(bool, found)))
    return so_far if len(so_far) == count else None


def variants(requests: Sequence[Request], seed: str) -> tuple[Variant, ...]:
    """For the sake of a part for every row and variable, the pivots may change if they are open, and hints may show."""
    settled, first = _settled(requests, seed), requests[0]
    own = tuple(each.request.pivots for each in settled)
    others = [(span,) * len(settled) for span in suitable_counts(first)[:3] if first.choices(span.low) > 1]
    # A mix exists to hide its outcomes.
    for discreet in (True,) if first.mix else (True, False):
        for spans in dict.fromkeys((own, *others)):
            found = (_busy(each, span, discreet, seed) for each, span in zip(settled, spans, strict=True))
            if busy := _for_all(found, len(settled)):
                return busy
    if len(settled) == 1:
        return settled
    # Some outcomes may manage it without the others.
    return tuple(_busy(each, each.request.pivots, True, seed) or each for each in settled)


def _settled(requests: Sequence[Request], seed: str) -> tuple[Variant, ...]:
    """The outcomes of a mix take the same number of pivots, if some number suits them all.

    They are all discreet or none is, since the rules for that would otherwise be a hint themselves.
    """
    for attempts in _in_common(requests) if len(requests) > 1 else ():
        if found := _for_all((_first(own, seed) for own in attempts), len(requests)):
            return found
    return tuple(_variant(each, seed) for each in requests)
