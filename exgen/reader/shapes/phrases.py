"""What the readers of shapes share: tuples, clauses and comparisons among the words of an answer."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from exgen.errors import InputError, quoted
from exgen.lp.program import LinearProgram, Vector
from exgen.reader.expressions import ONE, Linear, Parser
from exgen.reader.tokens import Token
from exgen.reader.work.equations import place_of
from exgen.reader.work.written import Figure

Tokens = Sequence[Token]
Point = list[Figure]
OPEN, CLOSE, COMMAS = ("(", "[", "{", "⟨"), (")", "]", "}", "⟩"), (",", ";")
PARAMETERS = frozenset(("t", "s", "k", "u", "r", "lambda", "alpha", "mu", "theta", "λ", "α", "μ", "θ"))
ENDLESS = frozenset(("∞", "inf", "infinity", "oo", "infty"))
_MOST_POINTS = 100


class Span(NamedTuple):
    """A tuple among tokens: where it starts and stops, and the tokens of each entry."""

    start: int
    stop: int
    entries: list[list[Token]]


def trouble(token: Token, cause: str, remedy: str) -> InputError:
    return InputError(cause, remedy, "", token.line)


def split(tokens: Tokens, marks: Sequence[str]) -> list[list[Token]]:
    """At these marks and at the ends of lines, outside brackets."""
    parts: list[list[Token]] = [[]]
    depth = 0
    for token in tokens:
        depth += (token.text in OPEN) - (token.text in CLOSE)
        if depth <= 0 and (token.text in marks or token.kind in ("newline", "break")):
            parts.append([])
        else:
            parts[-1].append(token)
    return parts


def tuples(tokens: Tokens) -> list[Span]:
    """The innermost brackets that hold a list."""
    found: list[Span] = []
    opened = []
    for k, token in enumerate(tokens):
        if token.text in OPEN:
            opened.append(k)
        elif token.text in CLOSE and opened:
            start = opened.pop()
            if not (found and found[-1].start > start) and len(parts := split(tokens[start + 1 : k], COMMAS)) > 1:
                found.append(Span(start, k + 1, parts))
    return found


def has_number(tokens: Tokens) -> bool:
    return any(token.kind == "number" for token in tokens)


def linear_of(tokens: Tokens, names: Sequence[str], near: Token) -> Linear:
    if not tokens:
        raise trouble(near, "a number is missing here", "Write a point as (3, 1/2).")
    parser = Parser(list(tokens), names.__contains__, decimal_commas=False)
    value = parser.sum()
    if not parser.done:
        raise parser.error(f"{quoted(parser.text())} is not understood here", "Write it as the form shows.")
    return value


def figure_of(tokens: Tokens, near: Token) -> Figure:
    value = linear_of(tokens, (), near)
    return Figure(value.constant, place_of(tokens[0], tokens[-1]), value.decimals.get(ONE, 0))


def as_tuples(tokens: Tokens, names: Sequence[str]) -> list[Token]:
    """With each `x1 = 3, x2 = 4`, in any order, rewritten as `(3, 4)`."""
    done: list[Token] = []
    k = 0
    while k < len(tokens):
        at, entries = k, dict[str, Tokens]()
        alone = not k or tokens[k - 1].kind in ("name", "newline") or tokens[k - 1].text in (*COMMAS, *OPEN, *":.)")
        while alone and at + 2 < len(tokens) and tokens[at].text in names and tokens[at + 1].text == "=":
            end, depth = at + 2, 0
            while end < len(tokens):
                token = tokens[end]
                depth += (token.text in OPEN) - (token.text in CLOSE)
                word = token.kind == "name" and (token.text not in PARAMETERS or token.text in names)
                if depth < 0 or word or token.kind in ("newline", "relation") or token.text in (*COMMAS, ":"):
                    break
                end += 1
            if tokens[at].text in entries or end == at + 2:
                break
            entries[tokens[at].text], at = tokens[at + 2 : end], end
            if len(entries) == len(names):
                break
            while at < len(tokens) and (tokens[at].text in (*COMMAS, "and") or tokens[at].kind == "newline"):
                at += 1
        if len(entries) == len(names):
            mark = tokens[k]._replace(kind="symbol")
            inner = [token for name in names for token in (mark._replace(text=","), *entries[name])][1:]
            done += [mark._replace(text="("), *inner, mark._replace(text=")")]
            k = at
        else:
            done.append(tokens[k])
            k += 1
    return done


def names_of(program: LinearProgram) -> list[str]:
    return [name.lower() for name in program.variables]


def located_points(tokens: Tokens, lengths: Sequence[int]) -> Iterator[tuple[Span, Point]]:
    for count, span in enumerate(tuples(tokens)):
        first = tokens[span.start]
        if count > _MOST_POINTS:
            raise trouble(first, "there are too many points here", "Give each one once.")
        if has_number(tokens[span.start : span.stop]):
            if len(span.entries) not in lengths:
                example = ", ".join(["3", "1/2", *["0"] * lengths[0]][: lengths[0]])
                raise trouble(first, f"a point needs {lengths[0]} coordinates", f"Write it as ({example}).")
            yield span, [figure_of(entry, first) for entry in span.entries]


def without(tokens: Tokens, spans: Sequence[Span]) -> list[Token]:
    """A comma stands where each span was."""
    rest = list(tokens)
    for span in reversed(spans):
        rest[span.start : span.stop] = [tokens[span.start]._replace(text=",")]
    return rest


def clauses_of(tokens: Tokens, names: Sequence[str]) -> list[list[Token]]:
    """The stretches of mathematics between words and punctuation."""
    plain = [
        token._replace(text=",")
        if (token.kind == "name" and token.text not in names) or token.text in (":", "|", ".", "∀", "->")
        else token
        for token in tokens
    ]
    return [part for part in split(plain, COMMAS) if part]


def comparisons(clause: Tokens, names: Sequence[str]) -> Iterator[tuple[Vector, str, Fraction]]:
    """Each link of a chain, as coefficients, = or <= or <, and a right-hand side."""
    relations = [token.text for token in clause if token.kind == "relation"]
    members = split(clause, relations)
    if len(members) != len(relations) + 1 or "!=" in relations:
        raise trouble(clause[0], "this condition is not understood", "Write it with =, <= or >=.")
    for relation, pair in zip(relations, pairwise(members), strict=True):
        if not any(token.text in ENDLESS for member in pair for token in member):
            left, right = (linear_of(member, names, clause[0]) for member in pair[:: -1 if ">" in relation else 1])
            normal = tuple(Fraction(left.terms.get(name, 0) - right.terms.get(name, 0)) for name in names)
            yield normal, relation.replace(">", "<"), right.constant - left.constant


def tag_of(token: Token, program: LinearProgram) -> int | None:
    labels = [row.label.lower() for row in program.constraints]
    if token.kind != "name" or token.text in names_of(program):
        return None
    if match := re.fullmatch(r"c([0-9]{1,9})", token.text):
        return int(match[1]) - 1
    return labels.index(token.text) if token.text in labels else None
