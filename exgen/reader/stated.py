"""A linear program or a system as a student states it: each row keeps its line, and no sign is assumed."""

import re
from itertools import chain
from typing import NamedTuple

from exgen.errors import InputError
from exgen.lp.program import LinearProgram
from exgen.reader import textbook
from exgen.reader.declarations import Draft
from exgen.reader.decoding import blanked
from exgen.reader.tokens import tokenize

_ASIDE = re.compile(r"(?im)^[ \t]*(?:let|put|set|substitut\w+)\b:?")
_MARKER = re.compile(r"(?m)^[ \t]*(?:[•◦▪‣]|\*(?=[ \t])|[0-9]{1,2}\.(?=[ \t]+(?:[\w(]|-\S)))")
_OPENING = re.compile(r"(?i)[ \t]*(?:s\.t\.|subject to):?")
_DASH = re.compile(rf"{_OPENING.pattern}[ \t]*[-–—][ \t]|[ \t]*[-–—][ \t]")
_ROW = re.compile(r"[<>=≤≥⩽⩾]|\\[lg]e")
_SIGN_LINE = re.compile(r"[^+]*(?:[<>]=?|[≤≥⩽⩾]|\\[lg]eq?)\s*0(?![0-9/]|\.[0-9])[^+]*")
OBJECTIVE = re.compile(r"(?i)\b(?:max|min)(?:imi[sz]e|imum)?\b")


class Stated(NamedTuple):
    program: LinearProgram
    """The label of each constraint is its line."""
    line: int
    signs: dict[str, int]
    """The line of each variable whose sign is stated."""
    end: int
    """The last line."""

    def gap(self, label: int) -> int:
        """Where to report what is missing: the label's line if it has one to itself, or else the end."""
        return label if label < self.line else self.end


class _Draft(Draft):
    def drop_substitutions(self, replaced: frozenset[str]) -> None:
        """`x2 = u - v` is a remark and not a constraint, if x2 appears nowhere else."""
        for name in sorted(replaced - set(self._objective.names)):
            rows = [row for row in self._rows if name in row.terms]
            if rows and all(r.relation == "=" and not r.rhs and set(r.terms.values()) <= {1, -1} for r in rows):
                self._rows = [row for row in self._rows if name not in row.terms]
                self._first_line.pop(name, None)

    def stated(self, line: int, end: int) -> Stated:
        self._rows = [row._replace(label=str(row.line)) for row in self._rows]
        program = self.program()
        said = [(row.bare, row.line) for row in self._rows if row.bare and not row.rhs and row.relation != "="]
        said += [(name, at) for what, name, at in self._declared if what != "integer"]
        return Stated(program, line, {variable: at for name, at in said for variable in self._meant(name, at)}, end)


def without_markers(text: str) -> str:
    """Blanks the list markers that cannot be mathematics."""
    return _MARKER.sub(lambda found: " " * len(found[0]), text)


def _beside_list(line: str) -> bool:
    return bool(_SIGN_LINE.fullmatch(line) or _OPENING.match(line))


class Dashes(NamedTuple):
    line: int
    """That of the first row that starts with "- "."""
    texts: list[str]
    """The ways to read the text as a list."""
    throughout: bool
    """Every row has a dash, so that it looks like a list."""


def unbulleted(text: str) -> Dashes | None:
    """None unless every row, or more than one, starts with "- ".

    Beside a list of several rows, the signs and a row that follows "subject to" need no dash. A dash above the rows
    may still be the objective's minus sign.
    """
    lines = text.split("\n")
    start = next((k for k, line in enumerate(lines) if OBJECTIVE.search(line)), -1)
    rows = [
        k
        for k, line in enumerate(lines)
        if k > start and _ROW.search(line) and not (_ASIDE.match(line) or re.match(r"\s*(?:where|[zwZW] *=)", line))
    ]
    dashed = [k for k in rows if _DASH.match(lines[k])]
    others = [k for k in rows if k not in dashed]
    if not dashed or (others and len(dashed) < 2):
        return None
    bare = [" " * dash.end() + line[dash.end() :] if (dash := _DASH.match(line)) else line for line in lines]
    signed = [line if start < k < rows[0] else bare[k] for k, line in enumerate(lines)]
    texts = list(dict.fromkeys(("\n".join(signed), "\n".join(bare))))
    return Dashes(dashed[0] + 1, texts, all(_beside_list(lines[k]) for k in others))


def read(text: str, objective: bool = True, replaced: frozenset[str] = frozenset()) -> Stated:
    """`replaced` names the variables for which the text may give a substitution."""
    text = without_markers(text)
    for pattern in (textbook._COMMENT, _ASIDE):
        text = pattern.sub(lambda found: blanked(found[0]), text)
    lines = list(textbook._lines([token for token in tokenize(text) if token.text != "&"]))
    if objective:
        start = next((k for k, line in enumerate(lines) if any(textbook._SENSE.fullmatch(t.text) for t in line)), 0)
        # Substitutions often come before the objective.
        above = [line for line in lines[:start] if replaced.isdisjoint(token.text for token in line)]
        sense, statements = textbook._objective_first(above + lines[start:])
    else:
        sense, statements = "max", textbook._joined(chain([None], textbook._split(lines)))[1:]
    draft = _Draft(sense)
    for number, statement in enumerate(statements):
        parser = textbook._ProblemParser(statement, lambda name: name.lower() not in textbook._RESERVED)
        try:
            if objective and number == 0:
                draft.set_objective(textbook._objective(parser))
            textbook._constraints(parser, draft)
        except InputError as error:
            raise error.at(line=statement[0].line) from None
    draft.drop_substitutions(replaced)
    return draft.stated(statements[0][0].line if statements else 1, lines[-1][-1].line if lines else 1)
