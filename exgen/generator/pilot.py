"""A short run that settles what a request leaves open, and measures the effort and workload of its problems.

It does not use the seed, so all versions of a question agree, whenever they are made.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import takewhile
from random import Random
from typing import NamedTuple

from exgen.generator import search
from exgen.generator.advice import exhausted
from exgen.generator.goal import Goal
from exgen.generator.quality import Polish
from exgen.generator.request import Request, Span, suitable_counts
from exgen.generator.workload import workload

_ENOUGH, _FEWEST = 9, 3
_GLIMPSE, _GLANCE, _LAST_RESORT = 2_400, 7_000, 120_000
"""Steps. The glimpse is for nine matrix entries."""


class Variant(NamedTuple):
    """A request with its pivots settled; in a mix, for one outcome."""

    request: Request
    polish: Polish
    loads: tuple[Fraction, ...]
    steps: int
    """The effort that one problem took."""


class _Try(NamedTuple):
    request: Request
    polish: Polish
    steps: int
    enough: int = _ENOUGH


def _run(attempt: _Try, seed: str) -> Variant | None:
    request, polish, steps, enough = attempt
    found, spent = search.trial(Goal(request, polish, seed), Random("pilot"), _ENOUGH, steps // 3, steps - steps // 3)
    if len(found) < enough:
        return None
    return Variant(request, polish, tuple(workload(solution.trace) for solution in found), spent // len(found))


def _first(tries: Iterable[_Try], seed: str) -> Variant | None:
    return next(filter(None, (_run(attempt, seed) for attempt in tries)), None)


def _polished(request: Request) -> list[_Try]:
    tries = [_Try(request, Polish.PURE, _GLANCE), _Try(request, Polish.NATURAL, _GLANCE)]
    # Factory data has no signs to hide.
    if request.factory or len(request.mix) > 1:
        return tries
    # Discretion is bought only where it is cheap, and small problems are expected soonest.
    cheap = min(3 * _GLANCE, _GLIMPSE * max(request.m * request.n, 9) ** 3 // 9**3)
    return [_Try(request, Polish.DISCREET, cheap), *tries]


def _cycling(request: Request, short: bool) -> list[_Try]:
    """Its bounds are wide by default, so tighter ones come first."""
    tight = replace(
        request, max_denominator=min(request.max_denominator, 4), max_numerator=min(request.max_numerator, 60)
    )
    levels = (Polish.DISCREET, Polish.NATURAL, Polish.SOUND)
    tries = [_Try(r, polish, 3 * _GLANCE) for polish in levels for r in dict.fromkeys((tight, request))]
    brief = replace(tight, pivots=Span(request.fewest_pivots, request.fewest_pivots + 5))
    return [_Try(brief, Polish.DISCREET, 3 * _GLANCE), *tries] if short else tries


def _variant(request: Request, seed: str) -> Variant:
    counts = [replace(request, pivots=span) for span in suitable_counts(request)]
    best = counts[0]
    if "cycling" in request.wanted:
        tries = _cycling(best, short=not request.pivots)
    else:
        tries = [*(attempt for r in counts[:2] for attempt in _polished(r)), _Try(best, Polish.NATURAL, 6 * _GLANCE)]
    tries += [*(_Try(r, Polish.SOUND, _GLANCE) for r in counts), _Try(best, Polish.SOUND, _LAST_RESORT, _FEWEST)]
    if variant := _first(tries, seed):
        return variant
    raise exhausted(best, seed)


def variants(requests: Sequence[Request], seed: str) -> tuple[Variant, ...]:
    """The outcomes of a mix take the same number of pivots, if some number suits them all.

    They are all discreet or none is, since the rules for that would otherwise be a hint themselves.
    """
    for span in suitable_counts(requests[0])[:3] if len(requests) > 1 else ():
        settled = [replace(each, pivots=span) for each in requests]
        discreet = [] if requests[0].factory else [[[_Try(each, Polish.DISCREET, 2 * _GLANCE)] for each in settled]]
        for tries in (*discreet, map(_polished, settled)):
            found = list(takewhile(bool, (_first(own, seed) for own in tries)))
            if len(found) == len(requests):
                return tuple(filter(None, found))
    return tuple(_variant(each, seed) for each in requests)
