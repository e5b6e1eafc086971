"""What to loosen when the search for a request runs out of steps."""

from dataclasses import replace
from random import Random

from exgen.errors import InputError
from exgen.generator.goal import Budget, Goal
from exgen.generator.quality import Polish
from exgen.generator.request import Request, Span, suitable_counts
from exgen.generator.search import solutions

_PROBE = 2_000


def exhausted(request: Request, seed: str) -> InputError:
    """Find out which condition is in the way, by loosening each in turn."""
    pivots, d, n = request.pivots, request.max_denominator, request.max_numerator
    assert pivots is not None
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
                    suitable_counts(replace(request, pivots=None))[0].high,
                )
            )
            if request.fewest_pivots <= k <= request.most_pivots and not pivots.covers(k)
        ),
        *(
            (f"{pivots} pivots", "Leave the number of pivots open", replace(open_count, pivots=span))
            for span in suitable_counts(replace(request, pivots=None))[:1]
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
        if in_reach and next(solutions(Goal(other, Polish.SOUND, seed), Random("probe"), Budget(probe)), None):
            cause = f"the search ran out of steps: it could not meet the other conditions with {condition}"
            return InputError(cause, f"{remedy}: that is known to work.")
    cause = f"the search ran out of steps: it found no path of {pivots} pivots with these traits and number bounds"
    return InputError(cause, "Loosen more than one of them: fewer pivots or traits, a larger size, or larger numbers.")
