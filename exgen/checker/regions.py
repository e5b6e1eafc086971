"""Marking what a student found in a feasible region: lists of points, and the conclusion of a drawing."""

import re
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from fractions import Fraction

from exgen.checker.parts import Mistake, Parts, compared
from exgen.checker.report import Report
from exgen.document.regions import piece_phrase, point_text, points_text, tags
from exgen.document.typed import typed_text
from exgen.errors import InputError
from exgen.lp import regions
from exgen.lp.program import LinearProgram, Vector
from exgen.lp.regions import Piece, Region
from exgen.reader import fields
from exgen.reader.fields import Field
from exgen.reader.shapes import point_lists
from exgen.reader.shapes.constraints import constraints
from exgen.reader.shapes.pieces import piece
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
_OUTCOMES = {
    "infeasible": r"\binfeasible|\bempty|\b(?:not|no) feasible",
    "unbounded": r"\bunbounded|\bnot bounded",
    "optimal": r"\boptim(?:al|um|a)\b|\b(?:max|min)imum\b",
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


def _outcome(field: Field) -> str:
    said = " ".join(field.words)
    # An unbounded region settles nothing, and what is denied is not claimed.
    said = re.sub(r"unbounded (?:feasible )?(?:region|set)|(?:region|set) is unbounded", "", said)
    said = re.sub(
        r"\b(?:no|not|non) (?:an? |finite )?(?:optim\w+|(?:max|min)imum|unbounded|infeasible|empty)", "", said
    )
    found = [name for name, pattern in _OUTCOMES.items() if re.search(pattern, said)]
    if len(found) != 1:
        raise field.error("this needs exactly one of: optimal, unbounded, infeasible", "Write that word.")
    return found[0]


def _optimum(parts: Parts, region: Region, own: Sequence[Vector]) -> None:
    program, best = region.program, region.best
    slips = max(len(set(own) - set(region.vertices)), len(set(region.vertices) - set(own)))
    follows = [region.best_of(own)] if own and slips == 1 else []

    def objection(given: Piece) -> Mistake | None:
        if given in (best, *follows):
            return None
        detail = f"The optimum is attained at {typed_text(piece_phrase(best))}."
        inside = all(program.is_feasible(p) and region.gain(p) == region.gain(best.ends[0]) for p in given.ends)
        if given.ends and inside and given.direction in (None, best.direction):
            return Mistake("That is optimal, but other points are too.", detail, credit=_HALF)
        return Mistake("These are not the optimal points.", detail)

    given = parts.judge("Optimal points", 2, "Optimal points", lambda f: piece(f, program, region.vertices), objection)
    pieces = [best, *follows, *([given] if given and given.ends else [])]
    values = [[program.value(piece.ends[0])] for piece in pieces]
    parts.judge("Value", 2, "Value", _value, lambda figure: compared("The optimal value", [figure], *values))


def _value(field: Field) -> Figure:
    """Without a point that is given beside it, or the commas of 162,000."""
    text = re.sub(r",?(?: attained| reached)? ?\bat\b.*", "", field.text)
    text = re.sub(r"(?<![0-9.,])[1-9][0-9]{0,2}(?:,[0-9]{3})+(?![0-9])", lambda m: m[0].replace(",", ""), text)
    return Field(field.line, text).number()


def _escape(parts: Parts, region: Region) -> None:
    def reading(field: Field) -> Vector:
        found = point_lists.points(field, region.program)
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
        if not (rows := constraints(field.tokens, region.program)):
            raise field.error("no constraint is named here", "Name each, as in C1, C3.")
        return {i for i in rows if i < len(region.program.constraints)}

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
    sentences = {
        "Value": (f"The {best}", f"The {best} value", f"{best} value", "The optimal value", "The value"),
        "Optimal points": ("The optimal point", "The optimal points", "The optimal solution"),
    }
    if more := {label: (*_LABELS[label], *own) for label, own in sentences.items() if label not in parts.fields}:
        parts = Parts(text, {**_LABELS, **more})
    found = parts.fields
    if "Value" in found and "Optimal points" not in found and (at := re.search(r"\bat\b", found["Value"].text)):
        value = found["Value"]
        found["Optimal points"] = Field(
            value.line, re.sub(r"[^\n]", " ", value.text[: at.end()]) + value.text[at.end() :]
        )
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
    named = {outcome for outcome in ("unbounded", "infeasible") if re.search(_OUTCOMES[outcome], said)}
    return found.popitem() if len(found) == 1 and named <= found.keys() else None


def drawing(region: Region, text: str) -> Report:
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
        return None if said == region.status else Mistake("The outcome is not right.", detail)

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
    said = parts.judge("Outcome", 2, "Outcome", _outcome, wrong_outcome)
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
