"""From a request to problems that are equally hard.

A short pilot run settles what the request leaves open, measures the effort a problem takes, and fixes
the target workload. It does not use the seed, so all versions of a question agree, whenever they are made.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from itertools import islice, takewhile
from random import Random
from typing import NamedTuple

from exgen.errors import InputError
from exgen.generator import cycles, looks, search
from exgen.generator.goal import Budget, Goal
from exgen.generator.lots import lasting
from exgen.generator.quality import Polish
from exgen.generator.request import Request, Span, refuse_if_impossible
from exgen.generator.workload import is_near, workload
from exgen.simplex.solution import Solution

_PILOT = 9
_FEWEST = 3
_GLANCE = 7_000
_LAST_RESORT = 80_000
_PROBE = 2_000
_PATIENCE = 150
_ROUNDS, _LOOKS, _LOOKING = 3, 48, 9_000


class _Variant(NamedTuple):
    request: Request
    polish: Polish
    loads: tuple[Fraction, ...]
    steps: int
    """The effort that one problem took in the pilot."""


def _solutions(goal: Goal, chance: Random, budget: Budget) -> Iterator[Solution]:
    return (cycles.solutions if "cycling" in goal.request.wanted else search.solutions)(goal, chance, budget)


@dataclass(frozen=True)
class Plan:
    variants: tuple[_Variant, ...]
    weights: tuple[int, ...]
    target: Fraction
    rule_seed: str
    disguise: looks.Disguise

    def make(self, chance: Random) -> Solution:
        variant = (lasting(chance) if len(self.variants) > 1 else chance).choices(self.variants, self.weights)[0]
        # One seed should not give nearly the same matrix for two different requests.
        chance = Random(f"{chance.random()}/{sorted(variant.request.wanted)}/{variant.request.pivots}/{self.target}")
        budget = Budget(max(_LAST_RESORT, _PATIENCE * variant.steps))
        goal = Goal(variant.request, variant.polish, self.rule_seed, self.target, self.disguise)
        for solution in _solutions(goal, chance, budget):
            return solution
        raise InputError(
            "problems with these traits are too rare to find one as hard as the others",
            "Allow larger denominators or numerators, or change the number of pivots.",
        )


def _suitable_counts(request: Request) -> list[Span]:
    """Pivot counts to try, best first, when the request names none."""
    if request.pivots:
        return [request.pivots]
    if "cycling" in request.wanted:
        return [Span(request.fewest_pivots, 16)]
    outcomes = {name for name, _ in request.mix} or {request.outcome}
    width, two_phase = min(request.m, request.n, 4), "two-phase" in request.wanted
    # An outcome that shows after a single pivot can be seen without making it.
    best = width + two_phase - (outcomes != {"optimal"} and (width > 2 or outcomes == {"infeasible"}))
    counts = [
        k for k in (best, best + 1, best - 1, best + 2) if max(request.fewest_pivots, 1) <= k <= request.most_pivots
    ]
    return [Span(k, k) for k in counts or [request.fewest_pivots]]


def _piloted(request: Request, polish: Polish, steps: int, enough: int, seed: str) -> _Variant | None:
    budget = Budget(steps // 3)
    found = _solutions(Goal(request, polish, seed), Random("pilot"), budget)
    first = next(found, None)
    if first is None:
        return None
    budget.left += steps - steps // 3
    loads = tuple(workload(solution.trace) for solution in (first, *islice(found, _PILOT - 1)))
    return _Variant(request, polish, loads, (steps - budget.left) // len(loads)) if len(loads) >= enough else None


def _polished(request: Request, seed: str) -> _Variant | None:
    return next(
        filter(None, (_piloted(request, p, _GLANCE, _PILOT, seed) for p in (Polish.PURE, Polish.NATURAL))), None
    )


def _variant(request: Request, seed: str) -> _Variant:
    counts = [replace(request, pivots=span) for span in _suitable_counts(request)]
    tries = [(r, polish, _GLANCE, _PILOT) for r in counts[:2] for polish in (Polish.PURE, Polish.NATURAL)]
    tries += [(counts[0], Polish.NATURAL, 6 * _GLANCE, _PILOT)]
    if "cycling" in request.wanted:
        tight = replace(
            counts[0], max_denominator=min(request.max_denominator, 4), max_numerator=min(request.max_numerator, 60)
        )
        tries = [
            (r, polish, 3 * _GLANCE, _PILOT) for polish in (Polish.NATURAL, Polish.SOUND) for r in (tight, counts[0])
        ]
    tries += [(r, Polish.SOUND, _GLANCE, _PILOT) for r in counts]
    tries += [(counts[0], Polish.SOUND, _LAST_RESORT * 3 // 2, _FEWEST)]
    for attempt in tries:
        if variant := _piloted(*attempt, seed):
            return variant
    raise _exhausted(counts[0], seed)


def _exhausted(request: Request, seed: str) -> InputError:
    """Find out which condition is in the way, by loosening each in turn."""
    pivots, d, n = request.pivots, request.max_denominator, request.max_numerator
    assert pivots is not None
    if "cycling" in request.wanted and request.n < cycles.SMALLEST:
        return InputError(
            f"exgen cannot construct a cycle on fewer than {cycles.SMALLEST} variables", "Use a size of 3x5."
        )
    course = request.course
    open_count = replace(request, phases=None)
    loosened = [
        (f"denominators of at most {d}", f"Allow denominators up to {2 * d}", replace(request, max_denominator=2 * d)),
        *(
            (f"numerators of at most {n}", f"Allow numerators up to {more}", replace(request, max_numerator=more))
            for more in dict.fromkeys((4 * n, max(4 * n, 60)))
        ),
        *([("that split of the pivots", "Give the pivots as one number", open_count)] if request.phases else []),
        *(
            (f"{pivots} pivots", f"Ask for {k} pivots", replace(open_count, pivots=Span(k, k)))
            for k in dict.fromkeys(
                (
                    pivots.low - 1,
                    pivots.high + 1,
                    pivots.low - 2,
                    _suitable_counts(replace(request, pivots=None))[0].high,
                )
            )
            if request.fewest_pivots <= k <= request.most_pivots and not pivots.covers(k)
        ),
        *(
            (f"{pivots} pivots", "Leave the number of pivots open", replace(open_count, pivots=span))
            for span in _suitable_counts(replace(request, pivots=None))[:1]
            if span != pivots
        ),
        *(
            (f"the {rule} rule", "Use the standard rule", replace(request, course=replace(course, rule="standard")))
            for rule in {course.rule} - {"standard"}
        ),
        (
            f"the size {request.m}x{request.n}",
            f"Use the size {request.m + 1}x{request.n + 1}",
            replace(request, m=request.m + 1, n=request.n + 1),
        ),
        *(
            (f"the trait {t}", f"Drop {t}", replace(request, traits=request.traits - {t}))
            for t in sorted(request.traits)
        ),
    ]
    for condition, remedy, other in loosened:
        span = other.pivots or pivots
        in_reach = other.fewest_pivots <= span.high and span.low <= other.most_pivots
        probe = _PROBE * (1 + 4 * ("cycling" in other.wanted))
        if in_reach and next(_solutions(Goal(other, Polish.SOUND, seed), Random("probe"), Budget(probe)), None):
            cause = f"the search ran out of steps: it could not meet the other conditions with {condition}"
            return InputError(cause, f"{remedy}: that is known to work.")
    cause = f"the search ran out of steps: it found no path of {pivots} pivots with these traits and number bounds"
    return InputError(cause, "Loosen more than one of them: fewer pivots or traits, a larger size, or larger numbers.")


def _variants(requests: Sequence[Request], seed: str) -> tuple[_Variant, ...]:
    """The outcomes of a mix take the same number of pivots, if some number suits them all."""
    for span in _suitable_counts(requests[0])[:3] if len(requests) > 1 and not requests[0].pivots else ():
        found = list(takewhile(bool, (_polished(replace(each, pivots=span), seed) for each in requests)))
        if len(found) == len(requests):
            return tuple(filter(None, found))
    return tuple(_variant(each, seed) for each in requests)


def _disguised(
    variants: Sequence[_Variant], seed: str, tried: looks.Disguise
) -> tuple[tuple[_Variant, ...], looks.Disguise]:
    """The fullest disguise under which every outcome is still easy to find, and the variants as they are in it."""
    best: tuple[tuple[_Variant, ...], looks.Disguise] = tuple(variants), ()
    for _ in range(_ROUNDS):
        samples, measured = [], []
        for variant in variants:
            budget = Budget(steps := min(max(_LOOKING, _LOOKS * variant.steps), 4 * _LOOKING))
            goal = Goal(variant.request, variant.polish, seed, None, tried)
            found = list(islice(_solutions(goal, Random("pilot"), budget), _LOOKS))
            if len(found) < _PILOT:
                return best
            samples.append([looks.of_program(solution.form.program) for solution in found])
            loads = tuple(workload(solution.trace) for solution in found[: 2 * _PILOT])
            measured.append(variant._replace(loads=loads, steps=(steps - budget.left) // len(found)))
        best = tuple(measured), tried
        if (tried := looks.improved(tried, samples)) == best[1]:
            break
    return best


@lru_cache(maxsize=256)
def plan(request: Request, rule_seed: str = "0") -> Plan:
    """`rule_seed` matters under the random rule alone."""
    if request.mix:
        both = request.wanted & {"two-phase"}
        requests = [replace(request, traits=request.traits | both | {name}) for name, _ in request.mix]
    else:
        requests = [request]
    for each in requests:
        refuse_if_impossible(each)
    variants = _variants(requests, rule_seed)
    disguise: looks.Disguise = ()
    if len(variants) > 1 and any(each.outcome == "unbounded" for each in requests):
        variants, disguise = _disguised(variants, rule_seed, looks.NOT_PLAINLY_BOUNDED)
    if len(variants) > 1 and not disguise:
        variants, disguise = _disguised(variants, rule_seed, ())

    def coverage(target: Fraction) -> tuple[Fraction, Fraction]:
        shares = [Fraction(sum(is_near(load, target) for load in v.loads), len(v.loads)) for v in variants]
        return min(shares), sum(shares, Fraction(0))

    loads = sorted(load for variant in variants for load in variant.loads)
    middle = loads[len(loads) // 2]
    targets = sorted({(a + b) / 2 for a in loads for b in loads}, key=lambda target: (abs(target - middle), target))
    weights = tuple(weight for _, weight in request.mix) or (1,)
    return Plan(variants, weights, max(targets, key=coverage), rule_seed, disguise)
