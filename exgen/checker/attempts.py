"""A dictionary or tableau as a student wrote it, tied to the problem's variables."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from operator import attrgetter
from typing import NamedTuple

from exgen.checker.naming import Naming
from exgen.errors import quoted
from exgen.lp.program import ZERO
from exgen.reader.expressions import ONE, TIMES_M
from exgen.reader.work.equations import UNIT, place_of
from exgen.reader.work.vocabulary import PHASE1_NAMES
from exgen.reader.work.written import Equation, Figure, Place, System, Unread
from exgen.simplex.dictionary import CONST, OBJECTIVE

_DECIMALS = attrgetter("decimals")


class Convention(NamedTuple):
    """How the objective row on the page relates to the objective that is maximised."""

    turn: int = 1
    value_turn: int = 1
    """Applies to the objective's value, on top of `turn`."""
    offset: Fraction = ZERO


_PLAIN = Convention()


class WrittenRow(NamedTuple):
    """On the page, an entry is the dictionary's own times `scale`, and times `sign` as well if it is a coefficient."""

    name: str
    figures: dict[int, Figure] | None
    """None if the row could not be read."""
    place: Place
    scale: Fraction = UNIT
    sign: int = 1
    convention: Convention = _PLAIN
    valueless: bool = False

    def factor(self, column: int) -> Fraction:
        return self.scale * self.convention.turn * (self.convention.value_turn if column == CONST else self.sign)

    @property
    def is_plain(self) -> bool:
        return self.sign == 1 and self.convention == _PLAIN and (self.scale is UNIT or self.scale == 1)

    def on_page(self, column: int, value: Fraction) -> Fraction:
        if self.is_plain:
            return value
        return (value + self.convention.offset * (column == CONST)) * self.factor(column)

    def meant(self, column: int, written: Fraction) -> Fraction:
        if self.is_plain:
            return written
        return written / self.factor(column) - self.convention.offset * (column == CONST)

    def figure(self, column: int) -> Figure:
        return (self.figures or {}).get(column) or Figure(ZERO, Place(self.place.line))


@dataclass(frozen=True)
class Attempt:
    rows: dict[int, WrittenRow]
    line: int
    last_line: int
    phase: int
    complete: bool = True
    layout: str = "dictionary"

    @cached_property
    def basis(self) -> frozenset[int]:
        return frozenset([v for v in self.rows if v >= 0])

    @property
    def mentioned(self) -> set[int]:
        return {v for row in self.rows.values() for v in row.figures or () if v != CONST}

    @property
    def has_decimals(self) -> bool:
        return any(any(map(_DECIMALS, row.figures.values())) for row in self.rows.values() if row.figures)

    def under(self, convention: Convention) -> "Attempt":
        if OBJECTIVE not in self.rows or self.rows[OBJECTIVE].convention == convention:
            return self
        return replace(self, rows={**self.rows, OBJECTIVE: self.rows[OBJECTIVE]._replace(convention=convention)})


def _figures(row: Equation, naming: Naming, unread: list[Unread], vital: bool) -> dict[int, Figure] | None:
    if row.right is None:
        return None
    figures = {}
    if not row.right.decimals:
        # The usual row, of known variables and without big M, in one pass.
        index, spans = naming.index, row.right.spans
        for name, value in row.right.terms.items():
            if name != ONE and name not in index:
                break
            figures[CONST if name == ONE else index[name]] = tuple.__new__(
                Figure, (value, place_of(*spans[name]), 0, ZERO)
            )
        else:
            return figures
        figures = {}
    for name in dict.fromkeys(key.removesuffix(TIMES_M) for key in row.right.terms):
        span = row.right.spans.get(name) or row.right.spans[name + TIMES_M]
        if name != ONE and name not in naming.index:
            if naming.vocabulary.is_perturbation(name):
                continue
            spelling = quoted(naming.vocabulary.spellings.get(name, name))
            unread += [
                Unread(place_of(*span), f"{spelling} is not a variable of this problem. Check its name.")
            ] * vital
            return None
        value, penalty = row.right.terms.get(name, ZERO), row.right.terms.get(name + TIMES_M, ZERO)
        figures[CONST if name == ONE else naming.index[name]] = Figure(
            value, place_of(*span), row.right.decimals.get(name, 0), penalty
        )
    return figures


def phase_of(rows: dict[int, WrittenRow], naming: Naming) -> int:
    form, objective = naming.form, rows.get(OBJECTIVE)
    if form.course.phase1 == "big-m":
        return 1
    written = set(rows).union(*[row.figures or () for row in rows.values()])
    auxiliary = {v for v in written if v >= 0 and form.is_auxiliary(v)}
    present = {v for v in auxiliary if v in rows or any(row.figure(v).value for row in rows.values())}
    named = objective is not None and objective.name.lower() in PHASE1_NAMES
    if not (present or named):
        return 2
    empty = (
        objective is not None and objective.figures is not None and not any(f.value for f in objective.figures.values())
    )
    if objective is not None and not named and not auxiliary & rows.keys():
        # Phase 2 may keep the artificial columns, but only phase 1's objective is made of them alone.
        terms = [v for v, figure in (objective.figures or {}).items() if figure.value and v != CONST]
        if 2 * sum(not form.is_auxiliary(v) for v in terms) > len(terms) and 0 not in present:
            return 2
    return 1 if present or (empty and named) else 2


def from_system(system: System, naming: Naming, unread: list[Unread]) -> Attempt | None:
    """None if its rows belong to no variables of this problem."""
    vocabulary, rows = naming.vocabulary, {}
    goals = [row for row in system.rows if row.name in vocabulary.objectives]
    # With z carried through phase 1 beside w, it is w that is being maximised.
    goal = next((row for row in goals if row.name in PHASE1_NAMES), goals[-1] if goals else None)
    for row in system.rows:
        if row is goal or row.name in naming.index:
            figures = _figures(row, naming, unread, system.complete)
            written = WrittenRow(vocabulary.spellings.get(row.name, row.name), figures, row.place, row.scale)
            rows[OBJECTIVE if row is goal else naming.index[row.name]] = written
        elif row not in goals:
            spelling = quoted(vocabulary.spellings.get(row.name, row.name))
            unread += [
                Unread(row.place, f"{spelling} is not a variable of this problem. Check its name.")
            ] * system.complete
            return None
    return Attempt(rows, system.line, system.last_line, phase_of(rows, naming), system.complete)
