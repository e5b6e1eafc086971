"""From a request to problems that are equally hard."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from itertools import chain, islice
from random import Random

from exgen.errors import InputError
from exgen.generator import disguise, pilot, search
from exgen.generator.goal import Budget, Goal
from exgen.generator.looks import look
from exgen.generator.lots import earlier_attempts, lasting
from exgen.generator.pilot import Variant
from exgen.generator.request import Request, refuse_if_impossible
from exgen.generator.workload import is_near, workload
from exgen.simplex.solution import Solution

_LEAST_BUDGET = 80_000
_PATIENCE = 150
"""How many times the pilot's effort one problem may take."""
_LOADS = 24
_LOOKS, _LOOKING = 200, 18_000
"""For each outcome of a mix: the problems to learn its look from, and the steps to find them in."""
_CANDIDATES, _DISGUISING = 40, 8_000
"""For each version of a mix: the most problems to choose among, and about the most steps to spend on them."""


@dataclass(frozen=True)
class Plan:
    variants: tuple[Variant, ...]
    weights: tuple[int, ...]
    target: Fraction
    rule_seed: str
    guesser: disguise.Guesser | None
    """For a mix."""

    def make(self, chance: Random) -> Solution:
        outcomes = range(len(self.variants))
        outcome = (lasting(chance) if len(outcomes) > 1 else chance).choices(outcomes, self.weights)[0]
        request, polish, _, steps = self.variants[outcome]
        # When problems keep repeating, there are too few of them to be choosy.
        choice = max(2, min(_CANDIDATES, _DISGUISING // steps)) >> earlier_attempts(chance)
        # One seed should not give nearly the same matrix for two different requests.
        chance = Random(f"{chance.random()}/{sorted(request.wanted)}/{request.pivots}/{self.target}")
        budget = Budget(max(_LEAST_BUDGET, _PATIENCE * steps))
        found = search.solutions(Goal(request, polish, self.rule_seed, self.target), chance, budget)
        if self.guesser and choice > 1:
            solution = self.guesser.least_telling(islice(found, choice), outcome, chance)
        else:
            solution = next(found, None)
        if solution:
            return solution
        raise InputError(
            "problems with these traits are too rare to find one as hard as the others",
            "Allow larger denominators or numerators, or change the number of pivots.",
        )


def _target(samples: Sequence[Sequence[Fraction]]) -> Fraction:
    """Given some workloads of each outcome, the one that most are near, for the outcome that has the fewest."""

    def coverage(target: Fraction) -> tuple[Fraction, Fraction]:
        shares = [Fraction(sum(is_near(load, target) for load in own), len(own)) for own in samples]
        return min(shares), sum(shares, Fraction(0))

    loads = sorted(chain.from_iterable(samples))
    middle = loads[len(loads) // 2]
    targets = sorted({(a + b) / 2 for a in loads for b in loads}, key=lambda target: (abs(target - middle), target))
    return max(targets, key=coverage)


def _mixed(variants: Sequence[Variant], seed: str) -> tuple[Fraction, disguise.Guesser | None]:
    """The target workload of a mix, and the guesser that its versions must fool."""

    def sample(variant: Variant, target: Fraction | None, count: int, steps: int) -> Iterator[Solution]:
        goal = Goal(variant.request, variant.polish, seed, target)
        return islice(search.solutions(goal, Random(f"looks/{count}"), Budget(steps)), count)

    target = _target(
        [[*v.loads, *(workload(each.trace) for each in sample(v, None, _LOADS, _LOOKING // 4))] for v in variants]
    )
    # A search that must meet the target finds problems with a look of their own, so those are the ones to learn from.
    looks = [[look(each.form.program) for each in sample(v, target, _LOOKS, _LOOKING)] for v in variants]
    return target, disguise.trained(looks)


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
    variants = pilot.variants(requests, rule_seed)
    target, guesser = _mixed(variants, rule_seed) if len(variants) > 1 else (_target([variants[0].loads]), None)
    weights = tuple(weight for _, weight in request.mix) or (1,)
    return Plan(variants, weights, target, rule_seed, guesser)
