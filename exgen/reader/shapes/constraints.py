"""Constraints, by name or written out, and the points at which they are said to be active."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from exgen.errors import InputError, quoted
from exgen.lp import regions
from exgen.lp.program import LinearProgram
from exgen.reader.fields import Field
from exgen.reader.shapes import signs
from exgen.reader.shapes.phrases import (
    CLOSE,
    OPEN,
    Point,
    Span,
    Tokens,
    as_tuples,
    clauses_of,
    comparisons,
    has_number,
    located_points,
    names_of,
    split,
    tag_of,
    trouble,
    tuples,
)
from exgen.reader.shapes.point_lists import meant, says_none
from exgen.reader.tokens import Token

_DENIALS = frozenset(("not", "except", "but", "without", "inactive", "apart", "other", "neither"))
_DASHES, _UP_TO = ("-", "–", "—"), ("to", "through", "...", "…")
NAMING = re.compile(r"first|second|third|fourth|fifth|sixth|last|others|rest|remaining|axis|[swx][0-9]+")
_FILLER = re.compile(
    r"and|the|is|are|at|only|constraints?|conditions?|lines?|active|tight|binding|vertex|point|degenerate|non|not"
    r"|nondegenerate|so|it|with|equality|holds?|together|cannot|conflicts?|contradicts?|each"
)


class Named(NamedTuple):
    rows: set[int]
    """Positions among the conditions."""
    doubt: InputError | None = None
    """Words that were passed over. They may be what a wrong list lacks, so such a list must not be marked."""


def _unknown(token: Token) -> InputError:
    cause = f"{quoted(token.text)} is not understood in a list of constraints"
    return trouble(token, cause, "Name only those that belong, as in C1, C3.")


def _loose(tokens: Tokens, program: LinearProgram) -> list[Token]:
    """The words that are not names, and not mere filling."""
    names = names_of(program)
    words = [t for t in tokens if t.kind == "name" and t.text not in names and tag_of(t, program) is None]
    return [token for token in words if not _FILLER.fullmatch(token.text)]


def _spanned(tokens: Tokens, program: LinearProgram, links: Sequence[str]) -> set[int]:
    """The constraints between the ends of a range such as C1-C3."""
    found: set[int] = set()
    for first, link, last in zip(tokens, tokens[1:], tokens[2:], strict=False):
        low, high = tag_of(first, program), tag_of(last, program)
        if link.text in links and low is not None and high is not None:
            found |= set(range(low + 1, min(high, len(regions.conditions(program)))))
    return found


def constraints(tokens: Tokens, program: LinearProgram) -> Named:
    """From C2, 2, a label, the constraint written out, or words for the sign conditions."""
    said = signs.in_words(tokens, program)
    loose = _loose(said.rest, program)
    if naming := [token for token in loose if NAMING.fullmatch(token.text)]:
        raise _unknown(naming[0])
    rows, every = said.rows | _written(said.rest, program), set(signs.positions(program).values())
    # Beside a sign condition that is named, as in `C4 (non-negativity)`, the words only describe it.
    if said.plural and not rows & every:
        rows |= every
    doubtful = said.vague or next(iter(loose), None)
    return Named(rows, _unknown(doubtful) if doubtful else None)


def _equations(clause: Tokens) -> list[Tokens]:
    """`x1 = x2 = 0` says that each is zero."""
    *members, last = split(clause, ("=",))
    if len(members) < 2 or any(token.kind == "name" for token in last):
        return [clause]
    equals = next(token for token in clause if token.text == "=")
    return [[*member, equals, *last] for member in members]


def _written(tokens: Tokens, program: LinearProgram) -> set[int]:
    rows, names = regions.conditions(program), names_of(program)
    found = {k for token in tokens if (k := tag_of(token, program)) is not None}
    found |= _spanned(tokens, program, (*_DASHES, *_UP_TO))
    for k, token in enumerate(tokens):
        if token.text in _DENIALS and [t.text for t in tokens[k + 1 : k + 2]] != ["degenerate"]:
            raise _unknown(token)
    waiting: list[Token] = []
    for clause in clauses_of([t for t in tokens if t.text not in (*OPEN, *CLOSE, "#", "&")], names):
        if len(clause) == 1 and clause[0].text in names:
            waiting.append(clause[0])
        elif all(token.kind == "number" and token.text.isdigit() and len(token.text) < 9 for token in clause):
            found |= {int(token.text) - 1 for token in clause}
        elif any(token.kind == "relation" for token in clause):
            # In `x1, x2 >= 0` the condition is that of both.
            for whole in (*_equations(clause), *([name, *clause[1:]] for name in waiting)):
                for normal, _, bound in comparisons(whole, names):
                    line = regions.primitive((*normal, bound))
                    either = (line, tuple(-a for a in line))
                    same = [
                        k for k, row in enumerate(rows) if regions.primitive((*row.coefficients, row.rhs)) in either
                    ]
                    if not same:
                        raise trouble(clause[0], "this is not one of the constraints", "Name each, as in C1, C3.")
                    found.add(same[0])
            waiting = []
        elif has_number(clause):
            waiting.append(clause[0])
    if waiting or not found <= set(range(len(rows))):
        raise trouble(tokens[0], "this is not a list of the constraints", f"Name each, from C1 to C{len(rows)}.")
    return found


def points_with_constraints(field: Field, program: LinearProgram, longer: int) -> list[tuple[Point, set[int]]]:
    """Each point, and the constraints named between it and the next."""
    basic = [point for point in regions.meetings(program).values() if point]
    tokens = [line for line in split(field.tokens, ()) if line]
    found: list[tuple[Point, set[int]]] = []

    def active(point: Point) -> set[int]:
        return set(regions.active(program, meant(point[: len(program.variables)], basic)))

    for line in tokens:
        # Only the start of a line may be a point written as equations: later on, `x1 = 0` names a constraint.
        colon = next((k for k, token in enumerate(line) if token.text in (":", "->")), 0)
        line = [*as_tuples(line[:colon], names_of(program)), *line[colon:]]
        spans = [span for span in tuples(line) if _is_point(line, span)]
        if not spans:
            if has_number(line) or any(tag_of(token, program) is not None for token in line):
                raise trouble(line[0], "this line does not say which point it is about", "Write (3, 0): C1, C4.")
            if found and found[-1][1] != active(found[-1][0]) and (loose := _loose(line, program)):
                raise _unknown(loose[0])
            continue
        before = line[: spans[0].start]
        if any(tag_of(t, program) is not None for t in before) or signs.in_words(before, program).rest != before:
            if len(spans) > 1:
                raise trouble(line[0], "it is not clear which point these go with", "Give each point a line.")
            line = [*line[spans[0].start :], *line[: spans[0].start]]
            spans = tuples(line)[:1]
        for span, stop in zip(spans, [*(span.start for span in spans[1:]), len(line)], strict=True):
            for _, point in located_points(line[span.start : span.stop], (len(program.variables), longer)):
                rows, doubt = constraints(line[span.stop : stop], program)
                if rows != active(point):
                    if doubt:
                        raise doubt
                    if not rows and (has_number(before) or _loose(before, program)):
                        raise trouble(line[0], "no constraint follows this point", "Write (3, 0): C1, C4.")
                inner = _spanned(line[span.stop : stop], program, _DASHES)
                if inner and rows - inner == active(point):
                    raise trouble(line[0], "a dash may mean a range or a pair", "Name each, as in C1, C3.")
                found.append((point, rows))
    if not found and not says_none(field):
        raise field.error("there is no point here", "Give each a line, such as (3, 0): C1, C4.")
    return found


def _is_point(line: Tokens, span: Span) -> bool:
    inner = line[span.start : span.stop]
    after_point = span.start > 1 and line[span.start - 1].text in (":", "->") and line[span.start - 2].text in CLOSE
    return has_number(inner) and not after_point and all(token.kind not in ("name", "relation") for token in inner)
