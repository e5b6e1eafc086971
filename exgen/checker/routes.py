"""The pivots that lead from one written dictionary to the next, when not every one is shown."""

from collections import deque
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from exgen.checker.choices import Pivot, Referee
from exgen.checker.naming import Naming
from exgen.reader.work.written import PivotNote
from exgen.simplex import phases, rules
from exgen.simplex.dictionary import Dictionary

_LONGEST = 24
_WIDEST = 60


class Position(NamedTuple):
    dictionary: Dictionary
    phase: int


class Stated(NamedTuple):
    """A pivot put together from one note or two."""

    line: int
    entering: str
    leaving: str
    ordered: bool = True
    row: int = 0
    column: int = 0
    certain: bool = True


def stated(notes: Iterable[PivotNote]) -> list[Stated]:
    pivots: list[Stated] = []
    half = Stated(0, "", "")
    for note in notes:
        if not note.ordered or (note.row and note.column):
            half = Stated(*note)
        else:
            entering, leaving = note.entering or half.entering, note.leaving or half.leaving
            half = Stated(
                note.line,
                entering,
                leaving,
                True,
                note.row or half.row,
                note.column or half.column,
                note.certain and half.certain,
            )
        if (half.entering or half.column) and (half.leaving or half.row):
            if not pivots or pivots[-1][1:6] != half[1:6]:
                pivots.append(half)
            half = Stated(0, "", "")
    return pivots


def resolved(note: Stated, dictionary: Dictionary, naming: Naming) -> Pivot | None:
    """The variables that a note means at this dictionary; None if it names none of ours."""
    course, index = naming.form.course, naming.index
    rows = rules.row_order(dictionary, course)
    columns = (
        sorted((*dictionary.basic, *dictionary.nonbasic))
        if course.layout == "tableau"
        else rules.column_order(dictionary, course)
    )
    entering = index.get(note.entering, columns[note.column - 1] if 0 < note.column <= len(columns) else None)
    leaving = index.get(note.leaving, rows[note.row - 1] if 0 < note.row <= len(rows) else None)
    if entering is None or leaving is None:
        return None
    return (
        (leaving, entering)
        if not note.ordered and entering in dictionary.basic and leaving not in dictionary.basic
        else (entering, leaving)
    )


def can_pivot(dictionary: Dictionary, pivot: Pivot) -> bool:
    return pivot[1] in dictionary.basic and bool(dictionary.entry(pivot[1], pivot[0]))


def phase1_is_over(dictionary: Dictionary, naming: Naming) -> bool:
    """Has every auxiliary variable left, except from rows that say only 0 = 0?"""
    form = naming.form
    left_in = [v for v in dictionary.basic if form.is_auxiliary(v)]
    return not dictionary.has_big_m and not any(
        dictionary.value(v) or phases.replacements(dictionary, v, form) for v in left_in
    )


class Router:
    """A route is a list of pivots, with None where phase 2 starts."""

    def __init__(self, naming: Naming, referee: Referee) -> None:
        self.naming, self.referee, self.form = naming, referee, naming.form

    def may_cross(self, at: Position) -> bool:
        return (
            at.phase == 1
            and phase1_is_over(at.dictionary, self.naming)
            and not self.referee.awaits_special(at.dictionary)
        )

    def after(self, at: Position, move: Pivot | None) -> Position:
        if move is None:
            return Position(phases.phase2(at.dictionary, self.form), 2)
        return Position(at.dictionary.pivot(*move), at.phase)

    def direct(self, at: Position, basis: frozenset[int], phase: int) -> list[Pivot | None] | None:
        """Any way to the basis, legal or not: out with the auxiliary variables first."""
        route: list[Pivot | None] = []
        while True:
            dictionary = at.dictionary
            spare = sorted(set(dictionary.basic) - basis, key=lambda v: not self.form.is_auxiliary(v))
            moves = [
                (entering, leaving)
                for leaving in spare
                for entering in sorted(basis)
                if can_pivot(dictionary, (entering, leaving))
            ]
            crossing = at.phase < phase and not (moves and self.form.is_auxiliary(moves[0][1]))
            if not (crossing or moves):
                return route if frozenset(dictionary.basic) == basis else None
            route.append(None if crossing else moves[0])
            at = self.after(at, route[-1])

    def along(
        self, at: Position, basis: frozenset[int], phase: int, notes: Sequence[Stated]
    ) -> list[Pivot | None] | None:
        """Follow the stated pivots and then the rule's, until the basis is reached."""
        route: list[Pivot | None] = []
        waiting = list(notes)
        for _ in range(_LONGEST + len(notes)):
            if route and not waiting and (frozenset(at.dictionary.basic), at.phase) == (basis, phase):
                return route
            if at.phase < phase and self.may_cross(at):
                move = None
            else:
                rule = self.referee.rule or "standard"
                move = (
                    resolved(waiting.pop(0), at.dictionary, self.naming)
                    if waiting
                    else self.referee.next_pivot(at.dictionary, rule)
                )
                if move is None or not can_pivot(at.dictionary, move):
                    return None
            route.append(move)
            at = self.after(at, move)
        return None

    def legal(self, at: Position, basis: frozenset[int], phase: int) -> list[Pivot | None] | None:
        queue: deque[tuple[Position, list[Pivot | None]]] = deque([(at, [])])
        for _ in range(_WIDEST):
            if not queue:
                break
            at, route = queue.popleft()
            if (frozenset(at.dictionary.basic), at.phase) == (basis, phase):
                return route
            moves: Sequence[Pivot | None] = (
                [None] if at.phase < phase and self.may_cross(at) else self.referee.legal(at.dictionary)[:8]
            )
            queue.extend((self.after(at, move), [*route, move]) for move in moves)
        return None

    def route(
        self, at: Position, basis: frozenset[int], phase: int, notes: Sequence[Stated]
    ) -> tuple[list[Pivot | None], bool] | None:
        """The likeliest route, and whether it is a jump that no legal pivots make."""
        basic = frozenset(at.dictionary.basic)
        if (
            at.phase >= phase
            and len(notes) <= 1
            and len(entering := basis - basic) == len(leaving := basic - basis) == 1
        ):
            # The usual case needs no search.
            pivot = (min(entering), min(leaving))
            return ([pivot], False) if can_pivot(at.dictionary, pivot) else None
        direct = self.direct(at, basis, phase)
        if direct is None:
            return None
        count = sum(move is not None for move in direct)
        if (
            len(notes) > max(count, 1)
            and (told := self.along(at, basis, phase, notes))
            and sum(map(bool, told)) == len(notes)
        ):
            return told, False
        if count <= 1:
            return direct, False
        found = self.along(at, basis, phase, notes) or self.along(at, basis, phase, ()) or self.legal(at, basis, phase)
        return (found, False) if found else (direct, True)
