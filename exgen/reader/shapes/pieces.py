"""A point, segment or ray in the plane, however it is described."""

import re
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from exgen.lp import polyhedra, regions
from exgen.lp.program import ZERO, LinearProgram, Vector, dot
from exgen.lp.regions import Piece
from exgen.reader import fields
from exgen.reader.fields import Field
from exgen.reader.shapes.phrases import (
    CLOSE,
    COMMAS,
    ENDLESS,
    OPEN,
    PARAMETERS,
    Tokens,
    as_tuples,
    clauses_of,
    comparisons,
    figure_of,
    linear_of,
    located_points,
    names_of,
    split,
    tag_of,
    trouble,
    tuples,
    without,
)
from exgen.reader.shapes.point_lists import meant
from exgen.reader.tokens import Token

_RAY = frozenset(("ray", "half", "halfline", "beyond", "onwards", "onward", "forever", *ENDLESS))
_DIRECTION = frozenset(("direction", "along", "parallel", "vector", "dir", "d"))
_IN_REGION = frozenset(("feasible", "edge", "side", "region", "segment", "boundary", "face", "ray"))
BETWEEN = re.compile(r"edges?|segments?|between|inbetween|convex|conv|infinitely|joining|connecting")
_JOINED = frozenset(("to", "side", "face", "interval", "hull", "combination", "combinations", "..."))
_LEFT_OUT = frozenset(("not", "no", "nothing", "except", "excluding", "excluded", "without", "strictly", "open"))
_LISTING = re.compile(
    r"and|or|also|only|just|both|either|the|two|at|are|is|with|optim\w+|points?|vertices|vertex|corners?|solutions?"
    r"|value|giv\w+|[a-z]|[a-bd-z][0-9]+"
)


class Claim(NamedTuple):
    piece: Piece
    whole: bool = True
    """False if some of the piece is left out: all but a few listed points, or an end."""


def _ranges(tokens: Tokens, names: Sequence[str]) -> list[Token]:
    """With `t in [0, 1]`, `t from 0 to 1` and `t between 0 and 1` rewritten as `0 <= t <= 1`."""
    done, k = list(tokens), 0
    while (k := k + 1) < len(done) - 1:
        name, word = done[k - 1], done[k].text
        if name.text not in names or word not in ("∈", "in", "from", "between"):
            continue
        span = next((span for span in tuples(done) if span.start == k + 1), None)
        if word in ("∈", "in") and span and len(span.entries) == 2:
            (low, high), stop = span.entries, span.stop
        elif word in ("from", "between") and not span:
            low, *rest = split(done[k + 1 :], ("to", "and", ",", ";", "."))
            if not rest:
                continue
            high, stop = rest[0], k + 2 + len(low) + len(rest[0])
        else:
            continue
        at_most = name._replace(kind="relation", text="<=")
        # A round bracket leaves its end out.
        left, right = (
            at_most._replace(text="<") if span and done[at].text in ("(", ")") else at_most for at in (k + 1, stop - 1)
        )
        done[k - 1 : stop] = [*low, left, name, right, *high]
    return done


def _path(clause: Tokens, parameter: str) -> tuple[Vector, Vector]:
    """The point and direction of a sum of multiples of pairs, read one coordinate at a time."""
    member, coordinates = split(clause, ("=",))[-1], []
    for j in range(2):
        scalar = list(member)
        for span in reversed(tuples(member)):
            if len(span.entries) != 2:
                raise trouble(clause[0], "a point needs 2 coordinates", "Write it as (3, 1/2).")
            mark = member[span.start]._replace(kind="symbol")
            before = member[span.start - 1] if span.start else None
            times = before is not None and (before.kind in ("name", "number") or before.text in CLOSE)
            opening = [*[mark._replace(text="*")] * times, mark._replace(text="(")]
            scalar[span.start : span.stop] = [*opening, *span.entries[j], mark._replace(text=")")]
        coordinates.append(linear_of(scalar, [parameter], clause[0]))
    return tuple(x.constant for x in coordinates), tuple(Fraction(x.terms.get(parameter, 0)) for x in coordinates)


def _linked(tokens: Tokens) -> bool:
    """Is a dash or an arrow all that stands between two points, or are they the ends of an interval `[P, Q]`?"""
    spans = tuples(tokens)
    gaps = [[t.text for t in tokens[p.stop : q.start] if t.kind != "name"] for p, q in pairwise(spans)]
    if len(spans) == 2 and spans[0].start and tokens[spans[0].start - 1].text == "[":
        return True
    return any(gap == [".", "."] or (gap and set(gap) <= {"-", "->", "<->"}) for gap in gaps)


def _several(tokens: Tokens, given: Sequence[Vector], known: Sequence[Vector], joined: bool | None) -> Claim | None:
    """Two points or more: their segment, their line, or just themselves. None if that is not clear."""
    words, hull = {token.text for token in tokens}, _hull(given)
    if words & _LEFT_OUT:
        return None
    if words & _JOINED or any(map(BETWEEN.fullmatch, words)) or _linked(tokens):
        return Claim(hull)
    if "line" in words:
        if words & _IN_REGION:
            return Claim(hull) if set(hull.ends) <= set(known) else None
        endless = words & {"whole", "entire", "infinite"} and "through" in words
        return Claim(Piece(())) if endless and not words & {"<=", ">=", "<", ">"} else None
    if joined:
        return Claim(hull)
    plain = all(_LISTING.fullmatch(token.text) for token in tokens if token.kind == "name")
    bare = all(t.text == "=" or t.kind != "relation" for t in tokens) and not words & {"+", "=>"}
    return Claim(hull, whole=False) if plain and bare and joined is not None else None


def claim(field: Field, program: LinearProgram, known: Sequence[Vector], joined: bool | None = False) -> Claim:
    """A point, segment or ray in the plane. A right rounding of a `known` point stands for that point.

    `joined` is whether the rest of the answer says that the points between those listed are meant; None if it may.
    """
    names, words = names_of(program), {token.text for token in field.tokens}
    parameters = sorted((PARAMETERS & words) - set(names))
    unclear = field.error(
        "this is not clearly a point, an edge or a ray",
        "Write (1, 2), or edge from (1, 2) to (3, 0), or ray from (1, 2) in direction (1, 1).",
    )
    tokens = list(field.tokens)
    if tokens and tokens[0].text in OPEN and tokens[-1].text in CLOSE and words & {":", "|"}:
        depths = [(token.text in OPEN) - (token.text in CLOSE) for token in tokens]
        if all(sum(depths[:k]) for k in range(1, len(tokens))):
            tokens = tokens[1:-1]
    tokens = as_tuples(_ranges(tokens, [*names, *parameters]), names)
    if len(parameters) > 1:
        raise unclear
    unknowns = [*names, *(parameters or ["t"])]
    start = direction = None
    given: list[Vector] = []
    added: list[Vector] = []
    if parameters:
        clauses = clauses_of(tokens, [*unknowns, *ENDLESS])
        paths = [c for c in clauses if tuples(c) and any(token.text == parameters[0] for token in c)]
        if len(paths) != 1:
            raise unclear
        start, direction = _path(paths[0], parameters[0])
        others = [c for c in clauses if c is not paths[0]]
        added = [meant(figures, known) for c in others for _, figures in located_points(c, (2,))]
        clauses = [clause for clause in clauses if not tuples(clause)]
    else:
        if not tuples(tokens) and not field.words and len(bare := split(tokens, COMMAS)) == 2:
            return Claim(Piece.of([meant([figure_of(entry, tokens[0]) for entry in bare], known)]))
        located, ways, last = list(located_points(tokens, (2,))), [], 0
        for span, figures in located:
            if given and _DIRECTION & {token.text for token in tokens[max(last, span.start - 3) : span.start]}:
                ways.append(fields.values(figures))
            else:
                given.append(meant(figures, known))
            last = span.stop
        if len(given) == len(ways) == 1:
            return Claim(Piece.of(given, ways[0]))
        if ways or (len(given) > 2 and words & _RAY):
            raise unclear
        if len(given) == 2 and words & _RAY:
            if not words & {"through", "towards", "toward", "via", "to", "past"}:
                raise unclear
            return Claim(Piece.of(given[:1], tuple(q - p for p, q in zip(*given, strict=True))))
        if len(set(given)) > 1:
            if (several := _several(tokens, given, known, "\\overline" in field.text or joined)) is None:
                raise unclear
            return several
        if len(given) > 1 or (given and not words & (_RAY | {"edge", "segment", "side", "line"})):
            return Claim(_hull(given))
        clauses = clauses_of(without(tokens, tuples(tokens)), [*unknowns, *ENDLESS])
    # A clause that starts with its relation is the objective's value, whose name was taken for a word.
    stated = [link for c in clauses if c[0].kind != "relation" for link in comparisons(c, unknowns)]
    bounds = [(normal, bound) for normal, relation, bound in stated if relation != "="]
    if start is None or direction is None:
        rows = regions.conditions(program)
        tags = [rows[k] for token in tokens if (k := tag_of(token, program)) is not None and 0 <= k < len(rows)]
        lines = [(normal[:2], bound) for normal, relation, bound in stated if relation == "="]
        lines = lines or [(row.coefficients, row.rhs) for row in tags]
        if len(lines) != 1 or not any(lines[0][0]):
            raise unclear
        normal, bound = lines[0]
        start, direction = tuple(a * bound / dot(normal, normal) for a in normal), (normal[1], -normal[0])
        if "feasible" in words or (not bounds and (tags or words & _IN_REGION)):
            bounds += [((*side.normal, ZERO), side.bound) for side in polyhedra.half_spaces(program)]
    elif not bounds:
        raise field.error(f"the range of {parameters[0]} is missing", f"Add it, as in 0 <= {parameters[0]} <= 1.")
    cuts = [(dot(normal, (*direction, 1)), bound - dot(normal, (*start, 0))) for normal, bound in bounds]
    found = Piece.cut(start, direction, cuts)
    if not set(given) <= set(found.ends):
        raise unclear
    strict = [(normal, bound) for normal, relation, bound in stated if relation == "<"]

    def left_out(end: Vector) -> bool:
        t = dot(end, direction) - dot(start, direction)
        at = (*end, t / (dot(direction, direction) or 1))
        return end not in (*given, *added) and any(dot(normal, at) == bound for normal, bound in strict)

    return Claim(found, whole=not any(map(left_out, found.ends)))


def _hull(given: Sequence[Vector]) -> Piece:
    """Points on one line stand for the segment that holds them."""
    p, q = min(given), max(given)
    straight = all((q[0] - p[0]) * (y - p[1]) == (q[1] - p[1]) * (x - p[0]) for x, y in given)
    return Piece.of((p, q) if straight else given)
