"""What to tell an instructor whose request leaves no room to hide its traits, or to polish its problems."""

from collections.abc import Sequence

from exgen.generator.disguise import Guesser
from exgen.generator.pilot import Variant
from exgen.generator.request import Request

_MORE_ROOM = "Another number of pivots, or another size, may leave more room."
_UNLIKE = (
    "The outcomes of this mix look so different that they can often be guessed from the data. "
    "Factory data, a small size and tight bounds leave less room to hide them."
)
_ON_CYCLES = {
    "zero": "Zeros in b, which hint at the trait, or fractions are in the data of some of these problems. "
    "Both can be avoided from 3x5 on, with no further traits and the number of pivots left open.",
    "sum": "A plain sum of rows, or of columns, may prove the outcome. "
    "Optimal ones have no such hint, and can be made from 3x4 on.",
    "origin": "The optimum of most of these problems is the origin, where they cycle. Use more constraints.",
}


def cautions(variants: Sequence[Variant], guesser: Guesser | None) -> list[str]:
    if "cycling" in variants[0].request.wanted:
        hints = [text for fault, text in _ON_CYCLES.items() if any(fault in each.seen for each in variants)]
    else:
        hints = list(filter(None, map(_on_hints, variants)))
    if not hints and guesser and guesser.finds_few_alike:
        hints = [_UNLIKE]
    return list(dict.fromkeys((*hints, *filter(None, map(_on_blemishes, variants)))))


def _on_hints(variant: Variant) -> str | None:
    request, polish = variant.request, variant.polish
    wanted, outcome = request.wanted, request.outcome
    assert request.pivots is not None
    if wanted <= {"optimal", "two-phase"}:
        return None
    enough = max(request.pivots.high + 1, 3 if "degenerate" in wanted else 2)
    longer = f"Try {enough} pivots, at a larger size if the search fails."
    if wanted & {"multiple-optima", "false-multiple"} and request.n == 2:
        return "With two variables, the objective is parallel to a constraint, which hints at the trait. Use 3x3."
    if outcome == "infeasible" and request.factory and not request.mix:
        return "In nonnegative data, large demands beside small supplies often show infeasibility. Drop factory."
    # With two constraints, a tie is between the only two ratios there are.
    cramped = request.m < 3 and request.n < 3 + bool(wanted & {"degenerate", "leaving-tie"})
    if cramped or (request.in_the_plane and (outcome != "optimal" or not polish.discreet)):
        return (
            "With so few variables or constraints, the traits can often be guessed from the data. Use 3x3 to hide them."
        )
    if outcome == "unbounded" and request.m >= 2 * request.n and not request.mix:
        return "With so many constraints, two of them usually show that a problem is bounded. Use fewer, or a mix."
    if outcome == "infeasible" and request.max_denominator == 2 and request.course.phase1 == "x0":
        return "With denominators of 2, two rows always add up to a proof of infeasibility. Allow 4 to hide it."
    if request.pivots.high - request.special_pivots < 2 and not request.in_the_plane:
        return f"With at most one pivot to choose, the traits can often be guessed from the data. {longer}"
    if not polish.discreet or (outcome != "optimal" and not polish.subtle):
        return f"Such problems are too rare to keep hints of their traits out of the data. {_MORE_ROOM}"
    if variant.ties_at_once:
        return f"The entering tie comes at the first choice, so it shows as equal numbers in the data. {longer}"
    if variant.first_ratios_tie:
        return f"With so few pivots, the tie is always in the first ratio test, where it shows at once. {longer}"
    return _on_three_constraints(request) if outcome == "infeasible" and request.m == 3 else None


def _on_three_constraints(request: Request) -> str | None:
    """They can contradict each other in few ways."""
    # A mix makes its feasible problems look the same, unless a further trait leaves no room for that.
    if request.has_artificials and (not request.mix or {"infeasible", "two-phase"} < request.wanted):
        return "With artificial variables, the signs of such problems often show that they are infeasible. Use 4x4."
    if "degenerate" in request.wanted:
        return "With three constraints, such problems are so few that many share their right-hand sides. Use 4x4."
    return None


def _on_blemishes(variant: Variant) -> str | None:
    cycles, seen = "cycling" in variant.request.wanted, variant.seen
    blemishes = {
        "a zero in b or c": not variant.polish.natural and not cycles,
        "a tie, or a degenerate optimum, beyond the request": "stray" in seen and not cycles,
        "a variable that is never a candidate to enter, or a row that is in no ratio test": "idle" in seen,
    }
    found = "; or ".join(words for words, occurs in blemishes.items() if occurs)
    return f"Such problems are so rare that they may have {found}. {_MORE_ROOM}" if found else None
