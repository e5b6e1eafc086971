"""Points and lists of points, by their coordinates or by name."""

import re
from collections.abc import Collection, Mapping, Sequence

from exgen.errors import quoted
from exgen.lp.program import LinearProgram, Vector
from exgen.reader import fields
from exgen.reader.decoding import blanked
from exgen.reader.fields import Field
from exgen.reader.shapes.phrases import (
    CLOSE,
    COMMAS,
    OPEN,
    Point,
    as_tuples,
    figure_of,
    has_number,
    located_points,
    names_of,
    split,
    tag_of,
    trouble,
    tuples,
    without,
)
from exgen.reader.work.written import Figure

_NOTHING = frozenset(("none", "no", "empty", "nothing", "∅", "emptyset", "varnothing", "infeasible", "nil"))
_HARMLESS = re.compile(
    r"and|also|the|they|there|these|is|are|at|in|of|on|for|from|with|where|which|only|just|namely|points?|vertex"
    r"|vertices|corners?|extreme|(?:non)?basic|basis|solutions?|region|values?|obj(?:ective)?|cost|profit|slacks?"
    r"|giv(?:es|ing)|intersections?|meets?|lines?|constraints?|axis|axes|optimal|optimum|max(?:imum)?|min(?:imum)?"
    r"|best|twice|again|repeated|active|tight|binding|because|since|two|three|four|five|six|zeta|approx(?:imately)?"
)
_LABEL = re.compile(r"[^\W\d][0-9]*'*")
_ALL = re.compile(
    r"(?i)\s*all(?: of)?(?: them| these| those)?(?: the)?(?: above| points| vertices| basic solutions)?,?"
    r"(?:\s+(except(?: for)?|but(?: not)?|apart from|other than)\b|[.\s]*\Z)"
)
_ANGLED = re.compile(r"<([-−0-9./ ]{1,40}(?:,[-−0-9./ ]{1,40}){1,9})>")
_NO_POINT = re.compile(
    r"(?i)\b(?:no (?:basic |unique )?(?:solution|intersection|point)|parallel|singular|inconsistent|not a basis)\b"
    r"|: *none\W*$"
)


def says_none(field: Field) -> bool:
    texts = [token.text for token in field.tokens]
    return bool(_NOTHING.intersection(texts)) and not any(has_number(span.entries[0]) for span in tuples(field.tokens))


def points(field: Field, program: LinearProgram, longer: int = 0) -> list[Point]:
    """Any number of points. Labels and objective values may stand beside them; `longer` is another allowed length."""
    if says_none(field):
        return []
    n, found = len(program.variables), []
    lengths = (n, longer or n)
    tokens = as_tuples(field.tokens, names_of(program))
    if sum((token.text in OPEN) - (token.text in CLOSE) for token in tokens):
        raise field.error("a bracket has no partner", "Put each point in brackets of its own.")
    for line in split(tokens, (";",)):
        located = list(located_points(line, lengths))
        found += [point for _, point in located]
        rest = without(line, [span for span, _ in located])
        if located:
            # What is left may be a value or a line's number, but not a point that has lost its commas or brackets.
            stray = [
                token
                for k, token in enumerate(rest)
                if k and token.kind == "number" and rest[k - 1].text in (",", "(", "and") and line[0].kind != "frac"
                if not any(t.text in ("=", ":", "->") for t in rest[max(k - 4, 0) : k] if rest[k - 1].text == "(")
            ]
            if stray:
                raise trouble(
                    stray[0], "a number here is not part of a point", "Put each point in brackets of its own."
                )
        elif has_number(line):
            entries = [entry for entry in split(line, COMMAS) if entry]
            if len(entries) not in lengths:
                raise trouble(line[0], "this is not a list of points", "Put each in brackets, with commas inside.")
            found.append([figure_of(entry, line[0]) for entry in entries])
    if not found:
        raise field.error("there is no point here", "Give the coordinates of each in brackets, or write none.")
    return found


def point_names(field: Field | None) -> dict[str, str]:
    """The capital letters that a list gives its points, as in `A(0, 0), B = (5, 0)`."""
    return dict(re.findall(r"\b([A-Z]|[ABD-W][0-9])[ ]?[=:]?[ ]?(\([^()\n]{1,80}\))", field.text if field else ""))


def round_brackets(field: Field) -> Field:
    """With `(3, 1)` for `<3, 1>`."""
    return Field(field.line, _ANGLED.sub(r"(\1)", field.text))


def without_failures(field: Field, program: LinearProgram) -> Field:
    """Without the lines, such as `C2, C5: no solution`, that report a choice of basis which gives no point."""

    def failure(line: str) -> bool:
        if not _NO_POINT.search(line):
            return False
        tokens = as_tuples(Field(field.line, line).tokens, names_of(program))
        # The zeros of `x2 = x4 = 0` are the only numbers that such a line needs.
        plain = all(token.text == "0" for token in tokens if token.kind == "number")
        return plain and not any(has_number(span.entries[0]) for span in tuples(tokens))

    kept = "\n".join("" if failure(line) else line for line in field.text.split("\n"))
    return Field(field.line, kept) if kept.strip() else field


def spelled_out(field: Field, program: LinearProgram, names: Mapping[str, str]) -> Field:
    """With coordinates for the origin, and for named points: `C`, or `CD` for two that are joined."""

    def coordinates(found: re.Match[str]) -> str:
        own = [found[0]] if found[0] in names else list(found[0])
        known = all(name in names and name not in program.variables for name in own)
        return " - ".join(names[name] for name in own) if known else found[0]

    # A name beside coordinates needs none, and the A of "A ray" is no name.
    name = r"\b(?!A (?:ray|line|segment|half|point|single|unique))[A-Z][A-Z0-9]?\b(?! ?[=:]? ?\(\s*[-−0-9\\]| ?=)"
    origin = f"({','.join('0' * len(program.variables))})"
    text = re.sub(r"(?i)\bn/a\b|\bnot applicable\b", "none", round_brackets(field).text)
    return Field(field.line, re.sub(r"(?i)\borigin\b", origin, re.sub(name, coordinates, text)))


def listing(field: Field, program: LinearProgram, longer: int = 0, harmless: Collection[str] = ()) -> list[Point]:
    """Points that are all claimed. A word that might take one away, or stand for another, is refused."""
    if says_none(field) and not {"except", "but", "apart"} & set(field.words):
        return []
    tokens, names, marks = field.tokens, names_of(program), (",", ";", "and")
    for k, token in enumerate(tokens):
        if token.kind != "name" or token.text in (*names, *harmless) or _HARMLESS.fullmatch(token.text):
            continue
        if tag_of(token, program) is not None:
            continue
        beside = [*tokens[max(k - 1, 0) : k], *tokens[k + 1 : k + 2]]
        bracketed = sum((t.text == "(") - (t.text == ")") for t in tokens[:k]) > 0
        alone = not bracketed and all(t.text in marks or t.kind == "newline" for t in beside)
        if alone or not _LABEL.fullmatch(token.text):
            cause = f"{quoted(token.text)} is not understood in a list of points"
            raise trouble(token, cause, "Give only the points that belong, each in brackets.")
    return points(field, program, longer)


def exceptions(field: Field) -> Field | None:
    """What `all except …` leaves out, which for `all` is none. None if the list is not of that form."""
    if not (found := _ALL.match(field.text)):
        return None
    return Field(field.line, blanked(found[0]) + (field.text[found.end() :] if found[1] else "none"))


def meant(figures: Point, known: Sequence[Vector]) -> Vector:
    """The known point that these numbers are, or are a right rounding of; otherwise the numbers themselves."""
    exact = fields.values(figures)
    return exact if exact in known else next((p for p in known if all(map(Figure.agrees, figures, p))), exact)
