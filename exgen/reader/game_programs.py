"""A player's linear program as students write it, reworded for the reader of any stated program."""

import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise

from exgen.errors import InputError
from exgen.lp.games import STEMS
from exgen.lp.program import ZERO, dot
from exgen.reader import stated
from exgen.reader.fields import Field
from exgen.reader.game_answers import LEAD, Line, assignments, field_of, lines, move_of
from exgen.reader.tokens import tokenize

_SIGNS = {"nonnegative": ">= 0", "nonpositive": "<= 0", "free": "free"}
_SUM = r"(?:(?:the )?sum(?: of)?(?: all| the)?|\\sum|[Σ∑])(?:_\{?[ij]\}?)? ?(\()?STEM(?:_?[ijᵢⱼ]|_\{[ij]\})?(?(1)\))"


def _is_result(number: int, line: str) -> bool:
    relations, lead = {token.text for token in tokenize(line) if token.kind == "relation"}, LEAD.match(line)
    working = bool(lead and lead["working"]) and relations <= {"="}
    return working or bool(assignments(number, line)) or (not relations and "saddle point" in line.lower())


def solution(field: Field) -> list[Line]:
    """The lines at the end that look like the program's solution, and not like part of it."""
    numbered = lines(field)
    start = len(numbered)
    while start > 1 and _is_result(*numbered[start - 1]):
        start -= 1
    # With one move left, `x3 = 1` is the sum of the probabilities.
    if start < len(numbered) and [figure.value for _, figure in assignments(*numbered[start])] == [1]:
        above = {token.word for _, line in numbered[1:start] for token in tokenize(line)}
        start += "=" not in above and len([word for word in above if re.fullmatch("[xy][0-9]+", word)]) == 1
    return numbered[start:]


def is_set_apart(field: Field, number: int) -> bool:
    """By a word such as "Solution", or by an empty line in work that is not double-spaced."""
    numbered = [line for line in lines(field) if line[0] <= number]
    gaps = [b - a for (a, _), (b, _) in pairwise(numbered)]
    return gaps[-1] > max(gaps[-3:-1], default=1) or bool(LEAD.match(numbered[-1][1]))


def above(field: Field, number: int) -> Field:
    return field_of([line for line in lines(field) if line[0] < number], field.line)


def with_sum(field: Field, player: int, sizes: Collection[int]) -> Field:
    """With `sum of xi = 1` written out, if the rest names as many probabilities as there should be."""
    names = sorted({token.text for token in tokenize(field.text) if move_of(player, token.text) is not None})
    pattern = rf"(?i)(?<![\w\\]){_SUM.replace('STEM', STEMS[player])}(?= ?&?=)"
    return Field(field.line, re.sub(pattern, f"({' + '.join(names)})", field.text)) if len(names) in sizes else field


def _readings(field: Field) -> Iterator[stated.Stated]:
    """As it stands, and as a list if every row has a dash."""
    dashes = stated.unbulleted(field.text)
    for text in (field.text, *(dashes.texts if dashes and dashes.throughout else ())):
        with suppress(InputError):
            yield stated.read(text)


def with_free_bound(field: Field) -> Field:
    """Lectures leave it unsaid that the variable being optimized is free."""
    for work in _readings(field):
        bounds = [name for name, cost in zip(work.program.variables, work.program.objective, strict=True) if cost]
        if len(bounds) == 1 and bounds[0] not in work.signs:
            return Field(field.line, f"{field.text.rstrip()}\nfree {bounds[0]}")
    return field


def _terms(coefficients: Sequence[Fraction], names: Sequence[str], without: Collection[str] = ()) -> str:
    pairs = zip(coefficients, names, strict=False)
    return " ".join(f"{'-' if a < 0 else '+'}{abs(a)} {name}" for a, name in pairs if a and name not in without) or "0"


def without_zeros(field: Field, player: int, removed: Collection[int]) -> Iterator[Field]:
    """Each reading of a program that says `x2 = 0` of removed moves, without those variables. Rows keep their lines."""
    for work in _readings(field):
        program, names = work.program, work.program.variables
        used = [{name for name, a in zip(names, row.coefficients, strict=True) if a} for row in program.constraints]
        rows = list(zip(program.constraints, used, strict=True))
        zeros = {min(own) for row, own in rows if len(own) == 1 and row.relation == "=" and not row.rhs}
        zeros = {name for name in zeros if move_of(player, name) in removed}
        if not zeros or program.integers:
            continue
        said = [(work.line, f"{program.sense} {_terms(program.objective, names, zeros)} + {program.constant}")]
        said += [
            (int(row.label or work.line), f"{_terms(row.coefficients, names, zeros)} {row.relation} {row.rhs}")
            for row, own in rows
            if row.rhs or not own <= zeros
        ]
        signs = zip(names, program.signs, strict=True)
        said += [
            (work.signs[name], f"{name} {_SIGNS[sign]}") for name, sign in signs if name in work.signs.keys() - zeros
        ]
        yield field_of([(at, "; ".join(part for k, part in said if k == at)) for at, _ in said], field.line)


def shortened(field: Field, sizes: Collection[int]) -> stated.Stated | None:
    """The program, if it seems to do without one variable and the equation for the sum."""
    with suppress(InputError):
        work = stated.read(field.text)
        rows, n = work.program.constraints, len(work.program.variables)
        constant = any(row.rhs and dot(row.coefficients, work.program.objective) for row in rows)
        if n in sizes and all(row.relation != "=" for row in rows) and (constant or n - 1 not in sizes):
            return work
    return None


def with_last_probability(work: stated.Stated) -> Field:
    """A program that writes the last probability as 1 minus the others, with a variable for it instead."""
    program = work.program
    names = [f"u{k + 1}" for k in range(len(program.variables) + 1)]
    chances = [Fraction(not cost) for cost in (*program.objective, ZERO)]
    said = [f"{program.sense} {_terms(program.objective, names)}", f"{_terms(chances, names)} = 1"]
    for row in program.constraints:
        own = [a - row.rhs * chance for a, chance in zip((*row.coefficients, ZERO), chances, strict=True)]
        if own[-1] and not any(own[:-1]):
            said.append(f"{names[-1]} {'>=' if (own[-1] > 0) == (row.relation == '>=') else '<='} 0")
        else:
            said.append(f"{_terms(own, names)} {row.relation} 0")
    signs = zip(program.variables, names, program.signs, strict=False)
    return Field(1, "\n".join([*said, *(f"{name} {_SIGNS[sign]}" for old, name, sign in signs if old in work.signs)]))
