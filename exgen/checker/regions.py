"""Marking what a student found in a feasible region: lists of points, and the conclusion of a drawing."""

import re
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from exgen.checker.parts import Mistake, Parts, compared
from exgen.checker.report import Report
from exgen.document.regions import piece_phrase, point_text, points_text, tags
from exgen.document.typed import typed_text
from exgen.errors import InputError
from exgen.lp import regions
from exgen.lp.program import LinearProgram, Vector
from exgen.lp.regions import Region
from exgen.reader import corrections, fields
from exgen.reader.decoding import blanked
from exgen.reader.fields import Field
from exgen.reader.shapes import outcomes, pieces, point_lists, rewording
from exgen.reader.shapes.conflicts import conflict
from exgen.reader.shapes.pieces import Claim
from exgen.reader.work.written import Figure

_HALF = Fraction(1, 2)
_LABELS = {
    "Vertices": ("Vertex", "Corners", "Corner points", "Extreme points", "The vertices"),
    "Outcome": ("Status", "Result", "Conclusion"),
    "Value": ("Optimal value", "Objective value", "Maximum", "Minimum", "Max", "Min"),
    "Optimal points": ("Optimal point", "Optimal solution", "Optimal solutions", "Optimum", "Optima", "Optimal edge"),
    "Direction": ("Improving direction",),
    "Conflict": ("Conflicting constraints", "Conflicts"),
}


def listed(
    plural: str, given: Collection[Vector], right: Sequence[Vector], why_not: Callable[[Vector], str]
) -> Mistake | None:
    """A miscopied point is both one too many and one too few, and costs once."""
    extra, missing = [p for p in given if p not in right], [p for p in right if p not in given]
    if not extra and not missing:
        return None
    faults = ["has a point that does not belong"] * bool(extra) + ["leaves something out"] * bool(missing)
    details = [f"{point_text(point)} {why_not(point)}." for point in extra[:3]]
    details += [f"Missing: {points_text(missing)}."] * bool(missing)
    credit = Fraction(len(right) - len(missing), max(len(right), len(given)))
    return Mistake(f"The list of {plural} {' and '.join(faults)}.", " ".join(details), credit=credit)


def why_no_vertex(program: LinearProgram, point: Vector) -> str:
    if rows := regions.broken(program, point):
        return f"breaks {tags(rows, ' and ')}"
    return "is feasible, but is not a corner of the region"


def second_reading(text: str, first: Report, reworded: Callable[[str], Report]) -> Report:
    """Work that went to review is read again more freely. That reading is trusted only if it finds all of it right."""
    if not first.needs_review or corrections.suspected(text, {}):
        return first
    second = reworded(text)
    flawless = not second.findings and second.score == second.max_score
    return replace(second, lines=first.lines, roles=first.roles) if flawless else first


def _optimal_points(parts: Parts, region: Region, field: Field) -> Claim:
    words = {label: re.findall("[a-z]+", other.text.lower()) for label, other in parts.fields.items()}
    said = [*words.get("Outcome", ()), *words.get("Value", ())]
    if any(map(pieces.BETWEEN.fullmatch, said)):
        return pieces.claim(field, region.program, region.vertices, joined=True)
    # An edge that is mentioned in the working may be any edge.
    hinted = any(pieces.BETWEEN.fullmatch(word) for own in words.values() for word in own)
    hinted = hinted or bool({"line", "side", "face", "all", "every", "any", "infinite"}.intersection(said))
    return pieces.claim(field, region.program, region.vertices, joined=None if hinted else False)


def _miscounted(parts: Parts, region: Region) -> Mistake | None:
    """A false "unique" or "multiple" in the outcome."""
    unique = outcomes.says_unique(parts.fields["Outcome"])
    if unique is None or unique == _is_point(region.best):
        return None
    with suppress(InputError):
        field = parts.fields.get("Optimal points")
        if field and unique == _is_point(_optimal_points(parts, region, field).piece):
            # It follows from the student's optimal points, which pay for it.
            return None
    detail = "More than one point is optimal." if unique else "Only one point is optimal."
    return Mistake("There is an optimum, but the number of optimal points is not right.", detail, credit=_HALF)


def _is_point(piece: regions.Piece) -> bool:
    return len(piece.ends) == 1 and not piece.direction


def _optimum(parts: Parts, region: Region, own: Sequence[Vector]) -> None:
    program, best = region.program, region.best
    slips = max(len(set(own) - set(region.vertices)), len(set(region.vertices) - set(own)))
    follows = [region.best_of(own)] if own and slips == 1 else []

    def objection(claim: Claim) -> Mistake | None:
        given = claim.piece
        if claim.whole and given in (best, *follows):
            return None
        detail = f"The optimum is attained at {typed_text(piece_phrase(best))}."
        inside = all(program.is_feasible(p) and region.gain(p) == region.gain(best.ends[0]) for p in given.ends)
        if given in follows or (given.ends and inside and given.direction in (None, best.direction)):
            return Mistake("That is optimal, but other points are too.", detail, credit=_HALF)
        return Mistake("These are not the optimal points.", detail)

    claim = parts.judge("Optimal points", 2, "Optimal points", lambda f: _optimal_points(parts, region, f), objection)
    found = [best, *follows, *([claim.piece] if claim and claim.piece.ends else [])]
    values = [[program.value(piece.ends[0])] for piece in found]
    parts.judge("Value", 2, "Value", _value, lambda figure: compared("The optimal value", [figure], *values))


def _value(field: Field) -> Figure:
    """Without a point that is given beside it, or the commas of 162,000."""
    text = re.sub(r",?(?: attained| reached)? ?\bat\b.*", "", field.text)
    text = re.sub(r"(?<![0-9.,])[1-9][0-9]{0,2}(?:,[0-9]{3})+(?![0-9])", lambda m: m[0].replace(",", ""), text)
    return Field(field.line, text).number()


def _escape(parts: Parts, region: Region) -> None:
    def reading(field: Field) -> Vector:
        found = point_lists.points(point_lists.round_brackets(field), region.program)
        # In "from (1, 2) along (1, 1)" and "(1, 2) + t(1, 1)" the direction comes last.
        if len(found) != 1 and not (len(found) == 2 and {"t", "along", "direction"} & set(field.words)):
            raise field.error("this needs one direction", "Write it as (2, 1).")
        return fields.values(found[-1])

    def objection(direction: Vector) -> Mistake | None:
        detail = f"One that works is {point_text(region.escape or ())}."
        if not region.recedes(direction):
            return Mistake("The region does not go on for ever in this direction.", detail)
        if region.gain(direction) <= 0:
            return Mistake("The region goes on this way, but the objective does not improve.", detail, credit=_HALF)
        return None

    parts.judge("Reason", 4, "Direction", reading, objection)


def _conflict(parts: Parts, region: Region) -> None:
    def reading(field: Field) -> set[int]:
        named = conflict(field, region.program)
        rows = {i for i in named.rows if i < len(region.program.constraints)}
        if named.doubt and not region.only(rows).is_empty:
            raise named.doubt
        return rows

    def objection(rows: set[int]) -> Mistake | None:
        detail = f"It is enough to take {tags(region.conflict, ' and ')}."
        if not region.only(rows).is_empty:
            return Mistake("These constraints can hold together.", detail)
        if any(region.only(rows - {i}).is_empty for i in rows):
            return Mistake("These do conflict, but not all of them are needed.", detail, credit=_HALF)
        return None

    parts.judge("Reason", 4, "Conflict", reading, objection)


def _parts(program: LinearProgram, text: str) -> Parts:
    """With the answers in a sentence such as "The maximum is 15 at (10, 5)" put under their labels."""
    parts = Parts(text, _LABELS)
    best = f"{program.sense}imum"
    spellings = {
        "Value": (f"The {best}", f"The {best} value", f"{best} value", "The optimal value", "The value"),
        "Optimal points": ("The optimal point", "The optimal points", "The optimal solution"),
    }
    if more := {label: (*_LABELS[label], *own) for label, own in spellings.items() if label not in parts.fields}:
        parts = Parts(text, {**_LABELS, **more})
    found = parts.fields
    if "Value" in found and "Optimal points" not in found and (at := re.search(r"\bat\b", found["Value"].text)):
        value = found["Value"]
        found["Optimal points"] = Field(value.line, blanked(value.text[: at.end()]) + value.text[at.end() :])
    names = point_lists.point_names(found.get("Vertices"))
    for label, known in (("Vertices", {}), ("Optimal points", names)):
        if label in found:
            found[label] = point_lists.spelled_out(found[label], program, known)
    return parts


def _implied(parts: Parts) -> tuple[str, str] | None:
    """The outcome that the other answers claim, if they leave no doubt, and the label that claims it."""
    claims = {"Value": "optimal", "Optimal points": "optimal", "Direction": "unbounded", "Conflict": "infeasible"}
    found = {}
    for label, outcome in claims.items():
        with suppress(InputError):
            field = parts.fields.get(label)
            if field and re.search("[0-9]", field.text) and not point_lists.says_none(field):
                found[outcome] = label
    said = " ".join(field.text for field in parts.fields.values()).lower()
    named = {outcome for outcome in ("unbounded", "infeasible") if re.search(outcomes.PATTERNS[outcome], said)}
    return found.popitem() if len(found) == 1 and named <= found.keys() else None


def drawing(region: Region, text: str) -> Report:
    def reworded(text: str) -> Report:
        return _marked(region, rewording.labelled(text, rewording.DRAWING, fields.read(text, _LABELS)))

    return second_reading(text, _marked(region, text), reworded)


def _marked(region: Region, text: str) -> Report:
    program, parts = region.program, _parts(region.program, text)
    if "Outcome" not in parts.fields and (implied := _implied(parts)):
        line = parts.fields[implied[1]].line
        parts.fields["Outcome"] = Field(line, "\n" * (line - 1) + implied[0])

    def vertices(field: Field) -> list[Vector]:
        given = point_lists.listing(field, program, harmless=("feasible", "degenerate"))
        return list(dict.fromkeys(point_lists.meant(point, region.vertices) for point in given))

    def wrong_outcome(said: str) -> Mistake | None:
        detail = f"The problem is {region.status}."
        if region.status == "optimal":
            detail = "The problem has an optimum" + ", although its region is unbounded" * bool(region.rays) + "."
        if said != region.status:
            return Mistake("The outcome is not right.", detail)
        return _miscounted(parts, region) if said == "optimal" else None

    blank = "Vertices" not in parts.fields and not region.vertices and "Outcome" in parts.fields
    own = None
    if not blank:
        own = parts.judge(
            "Vertices",
            4,
            "Vertices",
            vertices,
            lambda given: listed("vertices", given, region.vertices, lambda p: why_no_vertex(program, p)),
        )
    said = parts.judge("Outcome", 2, "Outcome", outcomes.outcome, wrong_outcome)
    if blank:
        # To call the region empty is to say that it has no vertices.
        parts.award("Vertices", 4, "Vertices", None, answered=said == "infeasible")
    needed = {"optimal": ("Optimal points", "Value"), "unbounded": ("Direction",), "infeasible": ("Conflict",)}
    if said != region.status and (said or not any(label in parts.fields for label in needed[region.status])):
        # Asking for the missing part by name would give the outcome away.
        parts.award("Optimum or reason", 4, "Outcome", None, answered=False)
    elif region.status == "optimal":
        _optimum(parts, region, own or [])
    else:
        (_escape if region.status == "unbounded" else _conflict)(parts, region)
    return parts.report()
