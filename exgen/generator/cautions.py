"""What to tell an instructor whose request leaves no room to hide its traits, or to polish its problems."""

from exgen.generator.pilot import Variant

_MORE_ROOM = "A larger size, or another number of pivots, leaves more room."
_MORE_PIVOTS = "More pivots would hide that; from 4x4 on there is room for them."
_ON_CYCLES = {
    "zero": "Zeros in b may show that these problems are degenerate. "
    "They can be avoided from 3x5 on, with no further traits and the number of pivots left open.",
    "sum": "A plain sum of rows, or of columns, may prove the outcome. Ask for an optimal one to avoid that.",
}


def cautions(variant: Variant) -> list[str]:
    if "cycling" in variant.request.wanted:
        return [text for fault, text in _ON_CYCLES.items() if fault in variant.seen]
    return [text for text in (_on_hints(variant), _on_blemishes(variant)) if text]


def _on_hints(variant: Variant) -> str | None:
    request, polish = variant.request, variant.polish
    wanted, outcome = request.wanted, request.outcome
    assert request.pivots is not None
    if wanted <= {"optimal", "two-phase"}:
        return None
    if request.in_the_plane and (outcome != "optimal" or not polish.discreet):
        return (
            "With so few variables or constraints, the traits can often be guessed from the data. Use 3x3 to hide them."
        )
    if outcome == "infeasible" and request.max_denominator == 2 and request.course.phase1 == "x0":
        return "With denominators of 2, two rows always add up to a proof of infeasibility. Allow 4 to hide it."
    if request.pivots.high - request.special_pivots < 2 and not request.in_the_plane:
        return f"With at most one pivot to choose, the traits can often be guessed from the data. {_MORE_PIVOTS}"
    if not polish.discreet or (outcome != "optimal" and not polish.subtle):
        return f"Such problems are too rare to keep hints of their traits out of the data. {_MORE_ROOM}"
    if variant.ties_at_once:
        return f"The entering tie comes at the first choice, so it shows as equal numbers in the data. {_MORE_PIVOTS}"
    return None


def _on_blemishes(variant: Variant) -> str | None:
    if not variant.polish.natural:
        return (
            f"Such problems are so rare that some may have a zero in b or c, or a row that plays no part. {_MORE_ROOM}"
        )
    if "stray" in variant.seen:
        return (
            f"Such problems are so rare that some have a tie, or a degenerate optimum, beyond the request. {_MORE_ROOM}"
        )
    return None
