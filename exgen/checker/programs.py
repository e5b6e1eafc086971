"""Marking a linear program that a student wrote against one that it should be equivalent to.

Each of the student's variables is taken for one of the target's, or for its negative. Two may share one, as the halves
of a free variable do. Names only break ties, and the reading that earns most is the one marked.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import product
from math import lcm
from typing import NamedTuple

from exgen.checker import bullets
from exgen.checker.parts import Mistake, Parts
from exgen.checker.report import doubt
from exgen.errors import InputError
from exgen.lp.program import LinearProgram, Relation, Sign, dot
from exgen.reader import commentary, stated
from exgen.reader.fields import Field
from exgen.reader.stated import Stated
from exgen.reader.work.written import Place

Image = tuple[tuple[int, int], ...]
"""The target's variables that one of the student's is part of, each with its sign there."""
Fit = tuple[int, int, int]
"""A row of the target, and the two terms of the ratio to it; both are 0 while the ratio is open."""

_SIDES: dict[Relation | Sign, set[int]] = {
    "<=": {1},
    ">=": {-1},
    "=": {1, -1},
    "nonnegative": {1},
    "nonpositive": {-1},
    "free": {1, -1},
}
_HALF = Fraction(1, 2)
_BEAM, _FLAWLESS, _LARGEST = 24, 400, 48


@dataclass(frozen=True)
class Wanted:
    """The target, with a name and the key's own words for each row and each variable."""

    programs: tuple[LinearProgram, ...]
    """Equally right, and of one shape."""
    objective: str
    """Empty for a system."""
    rows: Sequence[tuple[str, str]]
    variables: Sequence[tuple[str, str]]
    standard: bool = False
    """Must the answer be in standard form?"""


class _Mark(NamedTuple):
    name: str
    weight: Fraction
    mistake: Mistake | None


class _Reading(NamedTuple):
    faults: int
    doubt: int
    images: tuple[Image, ...]
    fits: tuple[tuple[Fit, ...], ...]
    """For the objective and then each row, what it may still be a multiple of."""


def _whole(program: LinearProgram) -> list[list[int]]:
    """The objective and the rows in whole numbers, each ending in its right-hand side."""
    rows = [(*program.objective, Fraction(0)), *((*row.coefficients, row.rhs) for row in program.constraints)]
    return [[int(a * scale) for a in row] for row in rows for scale in [lcm(*(a.denominator for a in row))]]


def _narrowed(fits: Sequence[Fit], own: int, column: Sequence[int]) -> tuple[Fit, ...]:
    return tuple(
        (i, p, q) if q else (i, own, column[i])
        for i, p, q in fits
        if (own * q == column[i] * p if q else bool(own) == bool(column[i]))
    )


def _readings(work: LinearProgram, target: LinearProgram) -> tuple[list[_Reading], bool]:
    """The likeliest readings, and whether they include all in which every row fits."""
    own, rows, n = _whole(work), _whole(target), len(target.variables)
    images: list[Image] = [((j, sign),) for j in range(n) for sign in (1, -1)]
    if len(shared := tuple((j, -1) for j in range(n) if target.signs[j] == "free")) > 1:
        images.append(shared)
    columns = {image: [sum(sign * row[j] for j, sign in image) for row in rows] for image in images}
    anything, right = [(i, 0, 0) for i in range(1, len(rows))], [row[-1] for row in rows]
    beam = [_Reading(0, 0, (), (((0, 0, 0),), *(_narrowed(anything, row[-1], right) for row in own[1:])))]
    complete = True
    for k, name in enumerate(work.variables):
        doubts = {
            image: (not name.startswith(target.variables[image[0][0]]))
            + 2 * (abs(work.objective[k]) != abs(target.objective[image[0][0]]))
            for image in images
        }
        grown = []
        for _, so_far, chosen, fits in beam:
            used = {image for image, sign in zip(chosen, work.signs[:k], strict=True) if sign == work.signs[k]}
            strays = chosen.count(())
            grown.append(_Reading(strays + fits.count(()) + 2, so_far + 4, (*chosen, ()), fits))
            for image in images:
                if image not in used:
                    left = tuple(f and _narrowed(f, row[k], columns[image]) for f, row in zip(fits, own, strict=True))
                    grown.append(_Reading(strays + left.count(()), so_far + doubts[image], (*chosen, image), left))
        grown.sort(key=lambda reading: reading[:2])
        flawless = sum(not reading.faults for reading in grown)
        complete &= flawless <= _FLAWLESS
        # A slip early in a row must not push out the reading that the names suggest.
        beam = grown[: min(flawless, _FLAWLESS) + _BEAM]
        beam += [r for r in sorted(grown, key=lambda reading: reading.doubt)[: _BEAM // 2] if r not in beam]
    return beam, complete


def _objective(work: Stated, target: LinearProgram, reading: _Reading, wanted: Wanted) -> Mistake | None:
    program = work.program
    pairs = [
        (cost, dot((sign for _, sign in image), (target.objective[j] for j, _ in image)))
        for cost, image in zip(program.objective, reading.images, strict=True)
    ]
    ratio = next((a / b for a, b in pairs if b), Fraction(program.orientation * target.orientation))
    if not reading.fits[0] or not ratio or (abs(ratio) != 1 and not wanted.standard):
        what, credit = "The objective's coefficients are not right.", Fraction(0)
    elif wanted.standard and program.sense != "max":
        what, credit = "Standard form has an objective to maximize.", Fraction(0)
    elif ratio * program.orientation * target.orientation < 0:
        what, credit = "The objective is optimized in the wrong direction.", Fraction(0) if wanted.standard else _HALF
    elif program.constant not in (0, ratio * target.constant):
        what, credit = "The objective's constant is not right.", _HALF
    else:
        return None
    return Mistake(what, f"It should be: {wanted.objective}.", credit=credit, place=Place(work.line))


def _rows(work: Stated, target: LinearProgram, reading: _Reading, wanted: Wanted) -> Iterator[_Mark]:
    fitted = list(zip(work.program.constraints, reading.fits[1:], strict=True))
    spare = [row for row, fits in fitted if not fits]

    def sides(relation: Relation, fit: Fit) -> set[int]:
        return {side if fit[1] * fit[2] >= 0 else -side for side in _SIDES[relation]}

    def allowed(relation: Relation, fit: Fit) -> bool:
        return sides(relation, fit) <= _SIDES[target.constraints[fit[0] - 1].relation]

    for i, (goal, (name, text)) in enumerate(zip(target.constraints, wanted.rows, strict=True), 1):
        # Where two rows of the target are multiples of each other, a row answers for those that it suits.
        found = [
            (row, sides(row.relation, fit))
            for row, fits in fitted
            for fit in fits
            if fit[0] == i and (allowed(row.relation, fit) or not any(allowed(row.relation, f) for f in fits))
        ]
        covered, credit, line = {side for _, own in found for side in own}, Fraction(0), work.line
        if covered == _SIDES[goal.relation] and not (wanted.standard and any(r.relation != "<=" for r, _ in found)):
            yield _Mark(name, Fraction(2), None)
            continue
        if found:
            line = int(found[-1][0].label or line)
            if covered == _SIDES[goal.relation]:
                what = "is not yet written with ≤ alone"
            else:
                credit = _HALF
                what = "holds in one direction only" if goal.relation == "=" else "has the wrong relation"
        elif spare:
            expected = [sum(sign * goal.coefficients[j] for j, sign in image) for image in reading.images]
            likeness = [
                sum(abs(a) == abs(b) for a, b in zip((*row.coefficients, row.rhs), (*expected, goal.rhs), strict=True))
                for row in spare
            ]
            what, line = "has a wrong number or sign", int(spare.pop(likeness.index(max(likeness))).label or line)
        else:
            what, line = "is missing", 0
        if goal.relation == "=" and len(found) < 2 and spare and all(row.relation != "=" for row, _ in found):
            # The other half of the equation is the same mistake, and not a row too many.
            halves = [row for row in spare if abs(row.rhs) == abs(goal.rhs)] or spare[:1] * (wanted.standard)
            if halves:
                spare.remove(halves[0])
                what, line = "has a wrong number or sign", int(halves[0].label or line)
        place = Place(line) if line else None
        yield _Mark(name, Fraction(2), Mistake(f"{name} {what}.", f"It should be {text}.", credit=credit, place=place))
    if spare:
        place = Place(int(spare[0].label or work.line))
        yield _Mark("No other constraints", Fraction(2), Mistake("This constraint does not belong.", place=place))


def _variables(work: Stated, target: LinearProgram, reading: _Reading, wanted: Wanted) -> Iterator[_Mark]:
    program = work.program
    for j, (goal, (name, text)) in enumerate(zip(target.signs, wanted.variables, strict=True)):
        own = [(k, sign) for k, image in enumerate(reading.images) for at, sign in image if at == j]
        lines = [work.signs.get(program.variables[k], 0) for k, _ in own]
        covered = {sign * side for k, sign in own for side in _SIDES[program.signs[k]]}
        mistake, place = None, Place(max(lines, default=0) or work.line)
        if 0 in lines:
            silent = ", ".join(program.variables[k] for k, _ in own if program.variables[k] not in work.signs)
            why = "Say of every variable whether it is >= 0, <= 0 or free."
            mistake = Mistake(f"The sign of {silent} is not stated.", why, "unreadable", "unreadable", place=place)
        elif not own:
            mistake = Mistake(f"{name} is missing.", text, place=place)
        elif wanted.standard and any(program.signs[k] != "nonnegative" for k, _ in own):
            mistake = Mistake("In standard form every variable is nonnegative.", text, place=place)
        elif covered != _SIDES[goal]:
            mistake = Mistake(f"{name} does not have the right range of signs.", text, place=place)
        yield _Mark(name, _HALF if goal == "nonnegative" else Fraction(3, 2), mistake)
    if strays := [name for name, image in zip(program.variables, reading.images, strict=True) if not image]:
        mistake = Mistake(
            "There is a variable too many.", f"Nothing calls for {', '.join(strays)}.", place=Place(work.line)
        )
        # Dearer than a row, or disowning a variable would be the kindest reading of one wrong number.
        yield _Mark("No other variables", Fraction(3), mistake)


def _without_slacks(work: Stated) -> Stated:
    """Each equation that has a slack variable of its own, as the inequality that it stands for."""
    program = work.program
    rows, kept = list(program.constraints), []
    for k, sign in reversed(list(enumerate(program.signs))):
        used = [i for i, row in enumerate(rows) if row.coefficients[k]]
        signed = sign != "free" and program.variables[k] in work.signs
        if signed and not program.objective[k] and len(used) == 1 and rows[used[0]].relation == "=":
            adds = (rows[used[0]].coefficients[k] > 0) == (sign == "nonnegative")
            rows[used[0]] = replace(rows[used[0]], relation="<=" if adds else ">=")
        else:
            kept.append(k)
    kept.reverse()
    smaller = replace(
        program,
        variables=tuple(program.variables[k] for k in kept),
        objective=tuple(program.objective[k] for k in kept),
        signs=tuple(program.signs[k] for k in kept),
        constraints=tuple(replace(row, coefficients=tuple(row.coefficients[k] for k in kept)) for row in rows),
    )
    return work._replace(program=smaller)


def _with_signs_absorbed(wanted: Wanted) -> Wanted:
    """A row that only gives one variable a sign is read as that sign, unless it is written with a coefficient."""
    target = wanted.programs[0]
    signs, kept = list(target.signs), []
    for i, row in enumerate(target.constraints):
        used = [j for j, a in enumerate(row.coefficients) if a]
        if len(used) == 1 and not row.rhs and row.relation != "=":
            sign: Sign = "nonnegative" if (row.coefficients[used[0]] > 0) == (row.relation == ">=") else "nonpositive"
            if signs[used[0]] in ("free", sign):
                signs[used[0]] = sign
                continue
        kept.append(i)
    programs = (
        replace(p, signs=tuple(signs), constraints=tuple(p.constraints[i] for i in kept)) for p in wanted.programs
    )
    return replace(wanted, programs=tuple(programs), rows=[wanted.rows[i] for i in kept])


def _share(marks: Sequence[_Mark]) -> Fraction:
    earned = dot((mark.weight for mark in marks), (mark.mistake.credit if mark.mistake else 1 for mark in marks))
    return earned / sum(mark.weight for mark in marks)


def _best(work: Stated, wanted: Wanted) -> tuple[list[_Mark], bool]:
    works = [work] if wanted.standard or (plain := _without_slacks(work)) == work else [work, plain]
    absorbed = _with_signs_absorbed(wanted)
    aims = [wanted] if absorbed.programs == wanted.programs else [wanted, absorbed]
    best: list[_Mark] = []
    most, sure = Fraction(-1), True
    for version, (aim, target) in product(works, [(one, p) for one in aims for p in one.programs]):
        readings, complete = _readings(version.program, target)
        sure &= complete
        for reading in readings:
            marks = (
                [_Mark("Objective", Fraction(2), _objective(version, target, reading, aim))] if aim.objective else []
            )
            marks += [*_rows(version, target, reading, aim), *_variables(version, target, reading, aim)]
            if (share := _share(marks)) == 1:
                return marks, True
            if share > most:
                best, most = marks, share
    return best, sure


def judge(parts: Parts, label: str, weight: int, wanted: Wanted) -> None:
    """Mark the program under this label, row by row."""
    field, before = parts.fields.get(label), len(parts.findings)
    if field is None or not wanted.objective:
        bullets.either_way(parts, label, lambda trial: _judge(trial, label, weight, wanted))
        return
    found = commentary.mathematics(field.text, label, _replaced(wanted))
    parts.fields[label] = replace(field, text=found.text)
    bullets.either_way(parts, label, lambda trial: _judge(trial, label, weight, wanted))
    # The words may yet hold a correction, or the answer to another part.
    parts.fields[label] = field
    faults = parts.findings[before:]
    # Working cannot spoil a right program, but it may supply what a wrong one lacks.
    line = found.unread or (found.doubt if faults else None)
    if line and not any(finding.code == "unreadable" for finding in faults):
        why = "if it does, write the condition as a line of the program; if not, remove it."
        parts.findings[before:] = [doubt(line, why, "This remark may state a condition:")]


def _replaced(wanted: Wanted) -> frozenset[str]:
    signs = zip(wanted.programs[0].variables, wanted.programs[0].signs, strict=True)
    return frozenset(name for name, sign in signs if wanted.standard and sign != "nonnegative")


def _judge(parts: Parts, label: str, weight: int, wanted: Wanted) -> None:
    def reading(field: Field) -> Stated:
        work = stated.read(field.text, bool(wanted.objective), _replaced(wanted))
        # The parser takes `>= 12 obviously` for a product, which would cost the row.
        for name in work.program.variables:
            if re.fullmatch("[A-Za-z]{3,}", name) and field.text.count(name) == 1:
                line = field.text.count("\n", 0, field.text.index(name)) + 1
                raise InputError(f'"{name}" may be a word or a variable', "Remove it, or state its sign.", "", line)
        if max(len(work.program.variables), len(work.program.constraints)) > _LARGEST:
            raise field.error("this answer is too long", "Give only what is asked.")
        if work.program.integers:
            raise field.error("it has integer variables", "State only the sign of each variable.")
        return work

    work = parts.read(label, reading)
    marks, sure = _best(work, wanted) if work else ([], False)
    if work and not sure:
        why = "its variables could not be matched with the problem's. Name them as the question does."
        parts.findings.append(doubt(work.line, why))
    if not sure:
        parts.award(label, weight, label, None, answered=False)
        return
    total = sum(mark.weight for mark in marks)
    for mark in marks:
        mistake = mark.mistake
        if work and mistake and not mistake.place:
            mistake = mistake._replace(place=Place(work.gap(parts.fields[label].line)))
        parts.award(mark.name, weight * mark.weight / total, label, mistake)
