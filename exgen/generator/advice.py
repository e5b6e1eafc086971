"""What to loosen when the search for a request runs out of steps."""

from dataclasses import replace

from exgen import limits
from exgen.document.blocks import counted
from exgen.errors import InputError
from exgen.generator.goal import Goal
from exgen.generator.quality import SOUND
from exgen.generator.request import Request, Span, suitable_counts
from exgen.generator.search import trial

_PROBE = 2_000
_ENOUGH = 3


def _works(request: Request, seed: str) -> bool:
    """One problem may be luck, so a few more must follow. The pilot's last resort repeats this with more steps."""
    probe = _PROBE * (1 + 4 * ("cycling" in request.wanted))
    return len(trial(Goal(request, SOUND, seed), _ENOUGH, probe, 3 * probe).found) == _ENOUGH


def exhausted(request: Request, seed: str) -> InputError:
    """Find out which condition is in the way, by loosening each in turn."""
    pivots, d, n = suitable_counts(request)[0], request.max_denominator, request.max_numerator
    course, cycling = request.course, "cycling" in request.wanted
    # Cycles come most easily on four variables.
    sizes = dict.fromkeys((request.m + 1, width) for width in (request.n, request.n + 1, *[4] * cycling))
    open_count = replace(request, phases=None)
    so_many = counted(pivots.low, "pivot") if pivots.low == pivots.high else f"{pivots} pivots"
    loosened = [
        *(
            (f"denominators of at most {d}", f"Allow denominators up to {more}", replace(request, max_denominator=more))
            for more in dict.fromkeys((2 * d, max(2 * d, 4), max(2 * d, 12 * cycling)))
        ),
        *(
            (f"numerators of at most {n}", f"Allow numerators up to {more}", replace(request, max_numerator=more))
            for more in dict.fromkeys((4 * n, max(4 * n, 60)))
        ),
        *([("that split of the pivots", "Give the pivots as one number", open_count)] if request.phases else []),
        *(
            (so_many, f"Ask for {counted(k, 'pivot')}", replace(open_count, pivots=Span(k, k)))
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
        *([(so_many, "Leave the number of pivots open", replace(open_count, pivots=None))] if request.pivots else []),
        *(
            (f"the {rule} rule", "Use the standard rule", replace(request, course=replace(course, rule="standard")))
            for rule in {course.rule} - {"standard"}
        ),
        *(
            [("an optimum", "Add the trait unbounded", replace(request, traits=request.traits | {"unbounded"}))]
            if request.traits == {"cycling"} and not request.mix
            else []
        ),
        *(
            (f"the size {request.m}x{request.n}", f"Use the size {m}x{n}", replace(request, m=m, n=n))
            for m, n in sizes
            if max(m, n) <= limits.GENERATED_SIZE
        ),
        *(
            (f"the trait {t}", f"Drop {t}", replace(request, traits=request.traits - {t}))
            for t in sorted(request.traits)
        ),
    ]
    for condition, remedy, other in loosened:
        span = suitable_counts(other)[0]
        in_reach = other.fewest_pivots <= span.high and span.low <= other.most_pivots
        if in_reach and _works(replace(other, pivots=span), seed):
            cause = f"the search ran out of steps: it could not meet the other conditions with {condition}"
            return InputError(cause, f"{remedy}: a trial found some problems that way.")
    cause = f"the search ran out of steps: it found no path of {so_many} with these traits and number bounds"
    return InputError(cause, "Loosen more than one of them: fewer pivots or traits, a larger size, or larger numbers.")
