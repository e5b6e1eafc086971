"""What to tell an instructor whose request leaves no room to hide its traits."""

from exgen.generator.pilot import Variant


def caution(variant: Variant) -> str | None:
    request, polish = variant.request, variant.polish
    wanted, outcome = request.wanted, request.outcome
    if wanted <= {"optimal", "two-phase"}:
        return None
    if "cycling" in wanted:
        remedy = "They can be avoided from 3x5 on, without further traits."
        return None if polish.discreet else f"Zeros in b may show that these problems are degenerate. {remedy}"
    if request.in_the_plane and (outcome != "optimal" or not polish.discreet):
        return (
            "With so few variables or constraints, the traits can often be guessed from the data. Use 3x3 to hide them."
        )
    if outcome == "infeasible" and request.max_denominator == 2 and request.course.phase1 == "x0":
        return "With denominators of 2, two rows always add up to a proof of infeasibility. Allow 4 to hide it."
    if not polish.discreet or (outcome != "optimal" and not polish.subtle):
        return (
            "Such problems are too rare to keep hints of their traits out of the data. "
            "To hide them, allow larger numbers or another number of pivots."
        )
    if outcome != "optimal" and request.pivots and request.pivots.high - request.special_pivots < 2:
        return (
            "The outcome shows after a single choice of pivot, so it can often be guessed from the data. "
            "To hide it, allow more pivots or larger denominators."
        )
    if variant.ties_at_once:
        return (
            "The entering tie comes at the first choice, so it shows as equal numbers in the data. "
            "To hide it, allow more pivots or larger denominators."
        )
    return None
