"""A linear program as a textbook or a person writes it."""

import re
from collections.abc import Iterator, Sequence

from exgen.errors import InputError, quoted
from exgen.lp.program import REVERSED, LinearProgram, Relation, Sense
from exgen.reader.declarations import Draft, declaration, operands
from exgen.reader.decoding import blanked
from exgen.reader.expressions import Linear, Parser
from exgen.reader.tokens import Token, tokenize

_COMMENT = re.compile(r"/\*.*?(?:\*/|\Z)|(?<!\\)(?:#|%|//|!(?!=))[^\n]*", re.DOTALL)
_SENSE = re.compile(r"(max|min)(?:imi[sz]e|imum)?", re.IGNORECASE)
_SUBJECT_TO = (("subject", "to"), ("subj", ".", "to"), ("such", "that"), ("s", ".", "t"), ("s", "/", "t"), ("subject",))
_OPENERS = ("st", "constraints", "where", "with")
_RELATIONS: dict[str, Relation] = {"<=": "<=", "<": "<=", ">=": ">=", ">": ">=", "=": "="}
_RESERVED = {"and", "for", "free", "unrestricted", "urs", "integer", "integers", "binary", "subject", "where"}
_EXAMPLE = 'Start with a line such as "maximize 3x1 + 2x2".'


class _ProblemParser(Parser):
    def _starts_factor(self, ahead: int) -> bool:
        return super()._starts_factor(ahead) and not (ahead == 0 and self._at_closing_label())

    def _at_closing_label(self) -> bool:
        """In `x <= 4 (wood)` and `x <= 4 (2)`, the bracket does not multiply the 4."""
        if self.text() != "(" or self._joined(0):
            return False
        length = 1
        while self.kind(length) in ("name", "number"):
            length += 1
        return self.text(length) == ")" and not self.text(length + 1) and _has_relation(self.tokens[: self.at])

    def comma_number(self, whole: str, rest: str) -> str:
        if len(rest) == 3 and len(whole) <= 3 and whole != "0":
            raise self.error(
                f"{whole},{rest} could be a thousands separator or a decimal comma",
                f"Write {whole}{rest} or {whole}.{rest}.",
            )
        return super().comma_number(whole, rest)


def read(text: str) -> LinearProgram:
    text = _COMMENT.sub(lambda comment: blanked(comment[0]), text)
    tokens = [token for token in tokenize(text) if token.text != "&"]
    # 2e1 is twenty, unless e1 stands by itself somewhere.
    alone = {b.text for a, b in zip(tokens, tokens[1:], strict=False) if not (a.kind == "number" and a.touches(b))}  # noqa: RUF007
    sense, statements = _objective_first(list(_lines(tokens)))
    draft = Draft(sense)
    for number, statement in enumerate(statements):
        parser = _ProblemParser(statement, lambda name: name.lower() not in _RESERVED, lambda name: name not in alone)
        try:
            if number == 0:
                draft.set_objective(_objective(parser))
            _constraints(parser, draft)
        except InputError as error:
            raise error.at(line=statement[0].line) from None
    return draft.program()


def _lines(tokens: Sequence[Token]) -> Iterator[list[Token]]:
    line: list[Token] = []
    for token in tokens:
        if token.kind in ("newline", "break", "begin", "end") or token.text == ";":
            if line:
                yield line
            line = []
        elif token.text != "'":
            line.append(token)
    if line:
        yield line


def _has_relation(line: Sequence[Token]) -> bool:
    return any(token.kind == "relation" for token in line)


def _objective_first(lines: list[list[Token]]) -> tuple[Sense, list[list[Token]]]:
    """The statements from the objective on. Anything above it that is not mathematics is a title."""
    found: tuple[int, int] | None = None
    for i, line in enumerate(lines):
        keywords = [k for k, token in enumerate(line) if _SENSE.fullmatch(token.text)]
        if keywords and not (
            found and _has_relation(line) and line[keywords[0] + 1 :][:1] and _is_row(line, keywords[0])
        ):
            found = (i, keywords[0])
        if _has_relation(line) or (found and _subject_to(line, 0)):
            if found is None:
                raise InputError("a constraint comes before any objective", _EXAMPLE, "", line[0].line)
            break
    if found is None:
        raise InputError("there is no objective", _EXAMPLE, "", lines[0][0].line if lines else 1)
    i, k = found
    keyword, line = lines[i][k], lines[i]
    rest = line[k + 1 :]
    if k and line[k - 1].text in ("->", "=>"):
        rest = line[: k - 1] + rest
    statements = _joined(_split([rest, *lines[i + 1 :]]))
    if not statements[0]:
        raise InputError("the objective is empty", _EXAMPLE, "", keyword.line)
    return ("max" if keyword.word.startswith("max") else "min"), statements


def _is_row(line: Sequence[Token], keyword: int) -> bool:
    """Is this `min` or `max` only the label of a constraint?"""
    return line[keyword + 1].text in (":", ")")


def _subject_to(line: Sequence[Token], at: int) -> int:
    """The length of the words for "subject to" at this place."""
    words = tuple(token.word for token in line[at : at + 3])
    length = next((len(phrase) for phrase in _SUBJECT_TO if words[: len(phrase)] == phrase), 0)
    if not length and words[:1] and words[0] in _OPENERS:
        before = line[at - 1] if at else None
        operand = before is not None and (before.kind in ("number", "relation") or before.text in ("+", "-", "*"))
        after = line[at + 1] if at + 1 < len(line) else None
        joins = after is not None and (after.kind == "relation" or after.text in ("+", ","))
        length = 0 if operand or joins else 1
    while length and at + length < len(line) and line[at + length].text in (".", ":"):
        length += 1
    return length


def _split(lines: list[list[Token]]) -> Iterator[list[Token] | None]:
    """The lines cut at each "subject to", which is passed on as None."""
    for line in lines:
        start = at = 0
        while at < len(line):
            if line[at].kind == "name" and (length := _subject_to(line, at)):
                yield from (line[start:at], None)
                start = at = at + length
            else:
                at += 1
        yield line[start:]


def _joined(lines: Iterator[list[Token] | None]) -> list[list[Token]]:
    """Statements, with those that run over several lines put together. The first is the objective."""
    statements: list[list[Token]] = [[]]
    closed = related = False
    for line in lines:
        if line is None:
            closed = True
        elif line and [token.word for token in line] != ["end"]:
            last, has_relation = statements[-1], _has_relation(line)
            dangling = not last or last[-1].text in ("+", "-", "*", ":") or last[-1].kind == "relation"
            signed = line[0].text in ("+", "-")
            if len(statements) == 1:
                continues = dangling or (signed and not has_relation)
            else:
                continues = dangling or (not related and (signed or line[0].kind == "relation" or last[-1].text == ","))
            if continues and not closed:
                last.extend(line)
                related |= has_relation
            else:
                statements.append(line)
                related = has_relation
            closed = False
    return statements


def _objective(parser: Parser) -> Linear:
    parser.take(":", "=")
    words = 0
    while parser.kind(words) == "name":
        words += 1
    if words and parser.text(words) == "(":
        arguments = words + 1
        while parser.kind(arguments) == "name" or parser.text(arguments) in (",", "..."):
            arguments += 1
        if parser.text(arguments) == ")":
            words = arguments + 1
    if words and parser.text(words) in ("=", ":"):
        parser.at += words + 1
    objective = parser.sum()
    if parser.kind() == "relation":
        raise parser.error("the objective holds a relation", 'Put "subject to" or a new line before the constraints.')
    return objective


def _label(parser: Parser) -> str:
    """Read `name:`, `(1)` or `1)` before a constraint."""
    if parser.text() == "(" and parser.text(2) == ")" and parser.kind(1) in ("number", "name"):
        closing, following = parser.peek(2), parser.peek(3)
        apart = closing and following and not closing.touches(following) and following.kind != "relation"
        if apart and (parser.text(1).isdigit() or parser.text(3) not in ("+", "-", "*", "/")):
            parser.at += 3
            return parser.text(-2)
    length = 0
    while parser.kind(length) in ("name", "number"):
        length += 1
    if length and parser.text(length) in (":", ")"):
        label = " ".join(parser.text(k) for k in range(length))
        parser.at += length + 1
        return label
    return ""


def _constraints(parser: Parser, draft: Draft) -> None:
    while True:
        while parser.take(",", ".", "and"):
            pass
        if parser.done:
            return
        label = _label(parser)
        if parser.done:
            raise parser.error("nothing follows this label", "Write its constraint after it, or remove it.")
        if not declaration(parser, draft):
            _chain(parser, draft, label)


def _chain(parser: Parser, draft: Draft, label: str) -> None:
    """Read `a <= b`, `a <= b <= c` or `x, y >= 0`."""
    first = parser.peek()
    assert first is not None
    sides = [operands(parser, listed=True)]
    draft.last_listed = [name for side in sides[0] for name in side.names]
    relations: list[Relation] = []
    while parser.kind() == "relation" or parser.text() in ("=>", "<-"):
        if parser.text() == "!=":
            raise parser.error("≠ has no place in a linear program", "Use <=, >= or =.")
        if parser.text() == "<-":
            raise parser.error('"<-" is not a relation', 'Write "<= -".')
        if parser.text() in ("<", ">"):
            draft.note("A strict inequality is read as ≤ or ≥.")
        relations.append(_RELATIONS.get(parser.text(), ">="))
        parser.at += 1
        sides.append(operands(parser, listed=len(sides) == 1 and not any(side.names for side in sides[0])))
    if not relations and parser.done:
        raise parser.error("this constraint has no <=, >= or =", "Add the relation, or start a comment with %.", first)
    remark = _skip_remark(parser, draft, sides[0][-1])
    if not (parser.done or parser.text().lower() in (",", ".", "and")) or not relations:
        if parser.kind() == "number":
            raise parser.error(f"an operator is missing before {parser.text()}", "Put +, - or a new line between them.")
        raise parser.error(f"{quoted(parser.text())} cannot follow here", "Remove it, or start a comment with %.")
    if len({*relations} - {"="}) > 1:
        raise parser.error("the inequalities point both ways", "Write them on separate lines.", first)
    if set(relations) == {"="} and len(sides) > 2 and not sides[-1][0].names:
        sides, relations = [[side[0] for side in sides[:-1]], sides[-1]], ["="]
    for lefts, relation, rights in zip(sides, relations, sides[1:], strict=False):
        for left in lefts:
            for right in rights:
                if left.names or not right.names:
                    draft.add(left, relation, right, label or remark, chained=len(sides) > 2, line=first.line)
                else:
                    draft.add(right, REVERSED[relation], left, label or remark, chained=len(sides) > 2, line=first.line)


def _skip_remark(parser: Parser, draft: Draft, subject: Linear) -> str:
    """Pass over `for all i`, `i = 1, …, 4`, `integer` or `(labour)` after a constraint; the last is its label."""
    start = parser.at
    parser.take(",")
    parser.take("(")
    index = (
        parser.text() in ("i", "j", "k")
        and parser.text(1) in ("=", "∈")
        and f"_{parser.text()}" in "".join(subject.terms)
    )
    if index or parser.take("for", "∀"):
        parser.at = len(parser.tokens)
        return ""
    parser.at = start
    if parser.text() == "(" and parser.tokens[-1].text == ")":
        inside = parser.tokens[parser.at + 1 : -1]
        if all(token.kind in ("name", "number") for token in inside):
            parser.at = len(parser.tokens)
            return " ".join(token.text for token in inside)
    parser.take(",")
    parser.take("and")
    if parser.text(1) in ("", ".") and parser.take("integer", "integers", "integral"):
        draft.declare("integer", draft.last_listed, parser.tokens[start].line)
    else:
        parser.at = start
    return ""
