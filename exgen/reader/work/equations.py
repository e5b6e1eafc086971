"""Reading a segment as rows of a dictionary."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from operator import countOf, itemgetter
from typing import NamedTuple

from exgen.errors import InputError, quoted
from exgen.reader.expressions import ONE, Linear, Parser
from exgen.reader.tokens import Token
from exgen.reader.work.vocabulary import OBJECTIVE, Vocabulary
from exgen.reader.work.written import Equation, Place

_GOALS = {"max", "maximize", "maximise", "min", "minimize", "minimise"}
_LEADS = _GOALS | {"subject", "to", "s", "t", "st", "such", "that", "row", "eq", "r"}
_REMARKS = {"<-", "->", "=>", "#", "|", "(", "[", ",", ";", ".", "*", "↑", "↓", "✓", "✔", ":", '"', "'", ")", "]", "<"}
_KIND = itemgetter(0)
UNIT = Fraction(1)
_OPENING, _CLOSING = ("(", "["), (")", "]")


class General(NamedTuple):
    """An equation with several variables on its left, all moved there."""

    terms: Linear
    rhs: Linear
    line: int
    paragraph: int


Reading = Equation | General


def place_of(first: Token, last: Token) -> Place:
    # Called for every term; a named tuple's own constructor would double the cost.
    return tuple.__new__(Place, (first.line, first.column, last.end if last.line == first.line else first.end))


def pieces(tokens: Sequence[Token]) -> Iterator[list[Token]]:
    """Cut a line at the commas and semicolons that stand between two equations."""
    if countOf(map(_KIND, tokens), "relation") < 2:
        yield list(tokens)
        return
    start, depth, related, cut = 0, 0, False, None
    for k, token in enumerate(tokens):
        depth += (token.text in _OPENING) - (token.text in _CLOSING)
        decimal = (
            0 < k < len(tokens) - 1
            and tokens[k - 1].kind == tokens[k + 1].kind == "number"
            and token.touches(tokens[k + 1])
        )
        if (
            depth <= 0
            and related
            and cut is None
            and (token.text in (";", "and") or (token.text == "," and not decimal))
        ):
            cut = k
        elif depth <= 0 and token.kind == "relation":
            if cut is not None:
                yield list(tokens[start:cut])
                start, cut = cut + 1, None
            related = True
    yield list(tokens[start:])


def _left(tokens: Sequence[Token], vocabulary: Vocabulary) -> tuple[int, Linear] | None:
    """The longest piece of mathematics that ends these tokens, and where it starts."""
    if len(tokens) == 1 and tokens[0].kind == "name" and vocabulary.is_variable(tokens[0].text):
        return 0, Linear({tokens[0].text: UNIT})
    start = len(tokens)
    while start and (
        tokens[start - 1].kind != "name"
        or vocabulary.is_variable(tokens[start - 1].text)
        or tokens[start - 1].text[0] == "M"
    ):
        if tokens[start - 1].text in (":", ",", ";", ".", "=>", "->"):
            break
        start -= 1
    for first in range(start, min(start + 6, len(tokens))):
        label = tokens[first].text in _OPENING and first + 3 < len(tokens) and tokens[first + 2].text in _CLOSING
        if label and tokens[first + 1].text.isdigit() and not tokens[first + 2].touches(tokens[first + 3]):
            continue
        parser = vocabulary.parser(tokens[first:])
        try:
            side = parser.sum()
        except InputError:
            continue
        if parser.done:
            return first, side
    return None


def _right(parser: Parser, vocabulary: Vocabulary) -> Linear | None:
    """The last member of `a = b = c`; None if the line turns out to be an inequality."""
    side = parser.sum()
    if parser.done:
        return side
    while parser.text() == "=":
        parser.at += 1
        side = parser.sum()
    if parser.kind() == "relation" and parser.text(1) not in ("-", "=", "<"):
        return None
    rest = parser.tokens[parser.at :]
    if rest and not _is_remark(parser, vocabulary):
        if rest[0].kind == "number":
            raise parser.error(f"a sign is missing before {rest[0].text}", "Put + or - between the terms.")
        raise parser.error(f"{quoted(rest[0].text)} is not understood here", "Remove it, or correct the term.")
    return side


def _is_remark(parser: Parser, vocabulary: Vocabulary) -> bool:
    token, before = parser.tokens[parser.at], parser.tokens[parser.at - 1]
    later = parser.tokens[parser.at + 1 :]
    carries_on = any(
        a.text in ("+", "-")
        and any(t.kind == "name" and vocabulary.is_unmistakable(t.text) for t in later[k + 1 : k + 5])
        for k, a in enumerate(later[:3])
    )
    if token.text in ("#", "<-", "|", "->", "=>") or (token.text == parser.text(1) == "/"):
        return True
    if token.kind == "name":
        return not before.touches(token) and not carries_on
    if token.text in _OPENING:
        return not before.touches(token) and any(t.text in _CLOSING for t in later)
    if token.kind == "number":
        # A ratio jotted well to the right of the row.
        return token.column - before.end >= 2 and not any(
            t.kind == "name" and vocabulary.is_unmistakable(t.text) for t in later
        )
    return token.text in _REMARKS and not carries_on and not (token.text in ".," and later and token.touches(later[0]))


def read(tokens: Sequence[Token], paragraph: int, vocabulary: Vocabulary, previous: Equation | None) -> Reading | None:
    """One piece of a segment as an equation; None if it is not one. `previous` is the row just before it."""
    first = tokens[0]
    if (
        len(tokens) > 2
        and first.kind == "name"
        and tokens[1][:2] == ("relation", "=")
        and vocabulary.is_variable(first.text)
    ):
        # The usual row has one variable on its left, and nothing more there to understand.
        return _row(tokens, 1, first.text, UNIT, False, paragraph, vocabulary)
    equals = next((k for k, token in enumerate(tokens) if token.kind == "relation"), None)
    if equals is None:
        return _without_equals(tokens, paragraph, vocabulary, previous)
    if tokens[equals].text != "=":
        return None
    if equals == 0:
        if previous is None:
            return None
        name, scale, aside = previous.name, previous.scale, previous.aside
    else:
        left = _left(tokens[:equals], vocabulary)
        if left is None or not left[1].names:
            return None
        start, side = left
        if len(side.terms) > 1 or ONE in side.terms:
            return _general(side, tokens[equals + 1 :], first.line, paragraph, vocabulary)
        (name, scale), lead = next(iter(side.terms.items())), tokens[:start]
        labelled = bool(lead) and lead[-1].text == ":" and len(lead) <= 4
        aside = not labelled and any(token.kind == "name" and token.text not in _LEADS for token in lead)
        if not scale or not vocabulary.is_variable(name):
            return None
    return _row(tokens, equals, name, scale, aside, paragraph, vocabulary)


def _row(
    tokens: Sequence[Token],
    equals: int,
    name: str,
    scale: Fraction,
    aside: bool,
    paragraph: int,
    vocabulary: Vocabulary,
) -> Equation | None:
    first, parser = tokens[0], vocabulary.parser(tokens[equals + 1 :] or tokens[equals:])
    try:
        right = _right(parser, vocabulary)
    except InputError as error:
        words = sum(token.kind == "name" and not vocabulary.is_variable(token.text) for token in tokens[equals:])
        listing = (
            any(token.text == "," for token in tokens) and tokens[min(equals + 1, len(tokens) - 1)].text in _OPENING
        )
        if aside or listing or words > 2 or (words and not any(token.text in ("+", "-") for token in tokens[equals:])):
            return None
        place = Place(error.line or first.line, error.column or first.column, (error.column or first.column) + 1)
        return Equation(name, scale, None, place, paragraph, why=f"{error.cause}. {error.remedy}")
    return (
        None
        if right is None
        else Equation(name, scale, right, place_of(first, tokens[-1]), paragraph, aside, equals == 0)
    )


def _general(
    left: Linear, tokens: Sequence[Token], line: int, paragraph: int, vocabulary: Vocabulary
) -> General | None:
    # The value of the row's basic variable may be noted beside it.
    beside = next(
        (k - 1 for k, token in enumerate(tokens) if token.text == "=" and k > 1 and tokens[k - 1].kind == "name"),
        len(tokens),
    )
    try:
        right = _right(vocabulary.parser(tokens[:beside]), vocabulary) if tokens else None
    except InputError:
        return None
    return None if right is None else General(left, right, line, paragraph)


def _without_equals(
    tokens: Sequence[Token], paragraph: int, vocabulary: Vocabulary, previous: Equation | None
) -> Reading | None:
    """`maximize 12 - x1`, or the rest of a row that was too long for its line."""
    goal = tokens[0].text in _GOALS
    carried = previous is not None and previous.right is not None and tokens[0].text in ("+", "-")
    if not (goal or carried) or len(tokens) < 2:
        return None
    parser = vocabulary.parser(tokens[goal + (tokens[1].text == ":") :] or tokens)
    try:
        side = parser.sum()
    except InputError:
        return None
    if goal and parser.text() in ("", ".", ",", "subject", "s", "st") and not set(side.names) & vocabulary.objectives:
        return Equation(
            OBJECTIVE if OBJECTIVE in vocabulary.objectives else "obj",
            Fraction(1),
            side,
            place_of(tokens[0], tokens[-1]),
            paragraph,
        )
    if carried and parser.done and previous is not None and previous.right is not None:
        whole = Linear()
        whole.add(previous.right)
        whole.add(side)
        return Equation(previous.name, previous.scale, whole, previous.place, paragraph, previous.aside)
    return None
