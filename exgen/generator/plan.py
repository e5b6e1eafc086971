"""From a request to problems that are equally hard."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from itertools import chain, combinations_with_replacement, islice
from random import Random

from exgen.errors import InputError
from exgen.generator import disguise, pilot, search
from exgen.generator.cautions import cautions
from exgen.generator.goal import Budget, ShownBudget
from exgen.generator.looks import look
from exgen.generator.lots import earlier_attempts, lasting
from exgen.generator.pilot import Variant
from exgen.generator.request import Request, refuse_if_impossible
from exgen.generator.workload import band, workload
from exgen.simplex.solution import Solution

_LEAST_BUDGET = 80_000
_PATIENCE = 150
"""How many times the pilot's effort one problem may take."""
_LOADS, _WEIGHING = 40, 4_500
"""Problems to find the target from, beyond the pilot's, and the steps for them."""
_LOOKS, _LOOKING = 360, 32_000
"""For each outcome of a mix: the problems to learn its look from, and the steps to find them in."""
_CANDIDATES, _IN_THE_PLANE, _DISGUISING = 6, 40, 8_000
"""For each version of a mix: the most problems to choose among, and about the most steps to spend on them."""
_PER_MATRIX = 3


@dataclass(frozen=True)
class Plan:
    variants: tuple[Variant, ...]
    weights: tuple[int, ...]
    target: Fraction
    rule_seed: str
    guesser: disguise.Guesser | None
    """For a mix."""

    @property
    def cautions(self) -> list[str]:
        return cautions(self.variants, self.guesser)

    def make(self, chance: Random) -> Solution:
        outcomes = range(len(self.variants))
        outcome = (lasting(chance) if len(outcomes) > 1 else chance).choices(outcomes, self.weights)[0]
        variant = self.variants[outcome]
        request, steps = variant.request, variant.steps
        # In the plane, the outcomes differ more, and problems come sooner.
        most = _IN_THE_PLANE if request.in_the_plane else _CANDIDATES
        # When problems keep repeating, there are too few of them to be choosy.
        choice = max(2, min(most, _DISGUISING // steps)) >> earlier_attempts(chance)
        # One seed should not give nearly the same matrix for two different requests.
        chance = Random(f"{chance.random()}/{sorted(request.wanted)}/{request.pivots}/{self.target}")
        budget = Budget(max(_LEAST_BUDGET, _PATIENCE * steps))
        goal = variant.goal(self.rule_seed, self.target)
        if self.guesser and choice > 1:
            found = search.solutions(goal._replace(per_matrix=_per_matrix(request)), chance, budget)
            solution = self.guesser.least_telling(islice(found, choice), outcome, chance)
        else:
            solution = next(search.solutions(goal, chance, budget), None)
        if solution:
            return solution
        raise InputError(
            "problems with these traits are too rare to find one as hard as the others",
            "Allow larger denominators or numerators, or change the number of pivots.",
        )


def _per_matrix(request: Request) -> int:
    """How many candidates may share a matrix. At 3x3, those that can prove infeasibility are dear, and much alike."""
    holds_proof = "infeasible" in dict(request.mix) and request.outcome != "unbounded"
    return _PER_MATRIX if holds_proof and (request.m, request.n) == (3, 3) else 1


def _target(samples: Sequence[Sequence[Fraction]]) -> Fraction:
    """Given some workloads of each outcome, the one that most are near, for the outcome that has the fewest."""

    def coverage(target: Fraction) -> tuple[Fraction, Fraction]:
        least, most = band(target)
        shares = [Fraction(bisect_right(own, most) - bisect_left(own, least), len(own)) for own in ordered]
        return min(shares), sum(shares, Fraction(0))

    ordered, loads = list(map(sorted, samples)), sorted(chain.from_iterable(samples))
    middle = loads[len(loads) // 2]
    targets = sorted(
        {(a + b) / 2 for a, b in combinations_with_replacement(set(loads), 2)},
        key=lambda target: (abs(target - middle), target),
    )
    return max(targets, key=coverage)


def _sample(variant: Variant, seed: str, target: Fraction | None, count: int, steps: int) -> Iterator[Solution]:
    return islice(search.solutions(variant.goal(seed, target), Random(f"looks/{count}"), ShownBudget(steps)), count)


def _loads(variant: Variant, seed: str) -> list[Fraction]:
    return [*variant.loads, *(workload(each.trace) for each in _sample(variant, seed, None, _LOADS, _WEIGHING))]


def _guesser(variants: Sequence[Variant], seed: str, target: Fraction) -> disguise.Guesser | None:
    # A search that must meet the target finds problems with a look of their own, so those are the ones to learn from.
    samples = (_sample(variant, seed, target, _LOOKS, _LOOKING) for variant in variants)
    return disguise.trained([[look(each.form.program) for each in own] for own in samples])


@lru_cache(maxsize=256)
def plan(request: Request, rule_seed: str = "0", hurried: bool = False) -> Plan:
    """`rule_seed` matters under the random rule alone. A hurried plan makes do with its pilot run."""
    if request.mix:
        both = request.wanted & {"two-phase"}
        requests = [replace(request, traits=request.traits | both | {name}) for name, _ in request.mix]
    else:
        requests = [request]
    for each in requests:
        refuse_if_impossible(each)
    variants = pilot.variants(requests, rule_seed)
    target = _target([variant.loads if hurried else _loads(variant, rule_seed) for variant in variants])
    guesser = _guesser(variants, rule_seed, target) if len(variants) > 1 and not hurried else None
    weights = tuple(weight for _, weight in request.mix) or (1,)
    return Plan(variants, weights, target, rule_seed, guesser)
