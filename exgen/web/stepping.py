"""Working a problem one move at a time. The page keeps the moves; all judging is the checker's."""

from collections.abc import Sequence
from fractions import Fraction

from exgen.checker import wording
from exgen.checker.choices import Pivot, Referee
from exgen.checker.dictionaries import check_dictionary
from exgen.checker.dual_choices import DualReferee
from exgen.checker.naming import Naming, vocabulary_for
from exgen.checker.report import Finding, doubt
from exgen.checker.routes import Position, Router, can_pivot
from exgen.checker.steps import opening
from exgen.document import figures, layouts, steps, typed
from exgen.document.formula import Formula, Var, formula
from exgen.errors import InputError
from exgen.exercises.programs import ProgramQuestion
from exgen.exercises.question import Json, Question
from exgen.lp.course import Rule
from exgen.reader.expressions import ONE, TIMES_M, Parser
from exgen.reader.tokens import tokenize
from exgen.reader.work.written import Figure, Place, Work
from exgen.render import html
from exgen.simplex import phases, rules
from exgen.simplex.dictionary import BIG_M, CONST, OBJECTIVE, Dictionary

PHASE2 = "phase2"
Move = Sequence[str]
"""[entering, leaving], or [PHASE2]."""

_KINDS = ("simplex", "dual-simplex")
_LARGEST = 8


def can_step(question: Question) -> bool:
    if not isinstance(question, ProgramQuestion) or question.kind not in _KINDS:
        return False
    return 0 < len(question.program.constraints) <= _LARGEST >= len(question.program.variables)


def _entry(text: str) -> tuple[Fraction, Fraction, int] | None:
    """A cell's number, its multiple of M, and its decimal places. An empty cell is zero."""
    parser = Parser(tokenize(text.strip() or "0"), lambda name: False, big_m=True)
    try:
        value = parser.sum() if parser.tokens else None
    except InputError:
        return None
    return (
        (value.constant, value.terms.get(TIMES_M, Fraction(0)), value.decimals.get(ONE, 0))
        if value and parser.done
        else None
    )


class Session:
    """A problem after some legal moves."""

    def __init__(self, question: Question, moves: Sequence[Move]) -> None:
        if not can_step(question):
            raise InputError("this problem cannot be worked step by step", "Paste a whole solution instead.")
        assert isinstance(question, ProgramQuestion)
        self.form = form = question.solution.form
        self.names, self.course, self.dual = form.names.variables, form.course, question.kind == "dual-simplex"
        naming = Naming(form, Work([]), vocabulary_for(form))
        self.referee = (DualReferee if self.dual else Referee)(naming, self.course.rule)
        self.router = Router(naming, self.referee)
        self.positions = [Position(phases.slack_dictionary(form.A, form.b, form.c), 2) if self.dual else opening(form)]
        self.moves: list[Pivot | None] = []
        for move in moves:
            pivot = self.pivot(move)
            if not (self.router.may_cross(self.at) if pivot is None else can_pivot(self.at.dictionary, pivot)):
                raise InputError("these moves do not fit this problem", "Start it again.")
            self.positions.append(self.router.after(self.at, pivot))
            self.moves.append(pivot)

    @property
    def at(self) -> Position:
        return self.positions[-1]

    def pivot(self, move: Move) -> Pivot | None:
        if list(move) == [PHASE2]:
            return None
        if len(move) != 2 or not set(move) <= set(self.names):
            raise InputError("this is not a pivot of this problem", "Choose an entering and a leaving variable.")
        return self.names.index(move[0]), self.names.index(move[1])

    @property
    def rule(self) -> Rule:
        bases = [frozenset(at.dictionary.basic) for at in self.positions if at.phase == self.at.phase]
        return "bland" if len(set(bases)) < len(bases) else self.referee.rule or "standard"

    @property
    def perturbed(self) -> Sequence[int]:
        own = (at.dictionary for at in self.positions if at.phase == self.at.phase and at.dictionary.is_feasible)
        return rules.row_order(next(own, self.at.dictionary), self.course)

    def columns(self, dictionary: Dictionary) -> list[int]:
        if self.course.layout == "tableau":
            return [*sorted((*dictionary.basic, *dictionary.nonbasic)), CONST]
        return [CONST, *layouts.shown_columns(self.form, dictionary)]

    def cell(self, dictionary: Dictionary, row: int, column: int) -> Formula:
        return (
            formula(1)
            if row == column
            else layouts.entry_formula(dictionary, row, column, layouts.cell_sign(self.course, row, column))
        )

    def label(self, name: str) -> Json:
        return {"name": name, "html": html.math(formula(Var(name)))}

    def grid(self, dictionary: Dictionary) -> Json:
        columns, rows = self.columns(dictionary), []
        for row in layouts.page_rows(self.form, dictionary):
            cells = [self.cell(dictionary, row, column) for column in columns]
            label = self.label(layouts.name_of(self.form, dictionary, row))
            negated = layouts.cell_sign(self.course, row, CONST) < 0
            rows.append(
                label
                | {
                    "objective": row == OBJECTIVE,
                    "negated": negated,
                    "cells": [{"text": typed.typed(c), "html": html.math(c)} for c in cells],
                }
            )
        heads = [
            {"name": "", "html": "", "nonbasic": False}
            if j == CONST
            else self.label(self.names[j]) | {"nonbasic": j in dictionary.nonbasic}
            for j in columns
        ]
        return {
            "layout": "tableau" if self.course.layout == "tableau" else "dictionary",
            "columns": heads,
            "rows": rows,
        }

    def hints(self) -> list[str]:
        """From a nudge to the move itself."""
        dictionary, noun = self.at.dictionary, self.course.noun
        if self.router.may_cross(self.at):
            return ["Look at which variables are basic now.", "Phase 1 is over: go on to phase 2."]
        pivot = self.referee.next_pivot(dictionary, self.rule, self.perturbed)
        if self.dual:
            nudge = "Is any basic variable negative? If so, which variables could raise it?"
        elif self.referee.awaits_special(dictionary):
            nudge = f"This {noun} is not feasible. One special pivot makes it so."
        else:
            improving = steps.improving_word(self.course)
            nudge = f"Is any coefficient in the objective row {improving}? If so, which rows limit that variable?"
        if pivot is None:
            return [
                nudge,
                "No pivot remains.",
                f"This {noun} shows that the problem is {self.referee.outcome(dictionary, self.at.phase)}.",
            ]
        moves = [f"{self.names[pivot[0]]} enters.", f"{self.names[pivot[1]]} leaves."]
        return [nudge, *moves[:: -1 if self.dual else 1]]

    def picture(self) -> str:
        if not figures.can_draw(self.form.program):
            return ""
        return html.blocks([figures.of_moves(self.form, (at.dictionary for at in self.positions))])

    def view(self) -> Json:
        history = []
        for at, move in zip(self.positions, self.moves, strict=False):
            words = (
                "Phase 2 starts." if move is None else f"{self.names[move[0]]} enters, {self.names[move[1]]} leaves."
            )
            history.append(
                {
                    "html": html.blocks(layouts.dictionary_blocks(self.form, at.dictionary, move and move[::-1])),
                    "move": words,
                }
            )
        dictionary = self.at.dictionary
        return {
            "history": history,
            "html": html.blocks(layouts.dictionary_blocks(self.form, dictionary)),
            "grid": self.grid(dictionary),
            "noun": self.course.noun,
            "in_phase1": self.at.phase == 1 and self.course.phase1 != "big-m",
            "variables": [self.label(name) for name in self.form.program.variables],
            "hints": self.hints(),
            "figure_html": self.picture(),
        }

    def objection(self, move: Move) -> Finding | None:
        """Why this move is not the one to make."""
        pivot, dictionary = self.pivot(move), self.at.dictionary
        if pivot is None:
            over = self.router.may_cross(self.at)
            return (
                None
                if over
                else Finding(
                    "illegal-pivot",
                    "phase1-unfinished",
                    1,
                    "Phase 1 is not over.",
                    "An auxiliary variable is still needed.",
                )
            )
        entering, leaving = (self.names[v] for v in pivot)
        if not can_pivot(dictionary, pivot):
            return wording.finding(
                "impossible-pivot", Place(1), reason=f"The row of {leaving} does not contain {entering}"
            )
        found = self.referee.objection(dictionary, pivot, self.rule, self.perturbed)
        facts = {
            "entering": entering,
            "leaving": leaving,
            "layout": self.course.noun,
            "goal": layouts.objective_name(self.form, dictionary),
        }
        return found and wording.finding(found.cause, Place(1), "", **facts, **found.facts)

    def wrong_cells(self, cells: Sequence[Sequence[str]]) -> tuple[list[Json], list[Finding]]:
        """The student's version of the current dictionary: which cells are off, and what the checker says of them."""
        dictionary, form = self.at.dictionary, self.form
        keys, columns = layouts.page_rows(form, dictionary), self.columns(dictionary)
        if [len(row) for row in cells] != [len(columns)] * len(keys):
            raise InputError("this grid does not fit this step", "Reload the page.")
        read = [[_entry(text) for text in row] for row in cells]
        if garbled := [
            {"row": i, "column": k, "unreadable": True}
            for i, row in enumerate(read)
            for k, entry in enumerate(row)
            if entry is None
        ]:
            return [dict(cell) for cell in garbled], [
                doubt(1, "Write it as 3, -2/5 or 0.4.", "A cell is not a number.")
            ]
        before = self.positions[-2].dictionary if self.moves and self.moves[-1] else None
        findings = check_dictionary(self.typed_out(cells, keys, columns), form, [dictionary], before).findings
        wrong: list[Json] = []
        for i, key in enumerate(keys):
            for k, j in enumerate(columns):
                value, penalty, places = read[i][k] or (Fraction(0), Fraction(0), 0)
                right = Fraction(1) if key == j else layouts.cell_sign(self.course, key, j) * dictionary.entry(key, j)
                charge = (
                    layouts.cell_sign(self.course, key, j) * dictionary.entry(BIG_M, j)
                    if key == OBJECTIVE and dictionary.has_big_m
                    else 0
                )
                if findings and not (Figure(value, Place(1), places).agrees(right) and penalty == charge):
                    wrong.append({"row": i, "column": k, "unreadable": False})
        return wrong, list(findings)

    def typed_out(self, cells: Sequence[Sequence[str]], keys: Sequence[int], columns: Sequence[int]) -> str:
        names = [layouts.name_of(self.form, self.at.dictionary, key) for key in keys]
        filled = [[" ".join(text.split()) or "0" for text in row] for row in cells]
        if self.course.layout == "tableau":
            header = ["basis", *(self.names[j] for j in columns[:-1]), "RHS"]
            return "\n".join(
                " & ".join(row) for row in (header, *([name, *row] for name, row in zip(names, filled, strict=True)))
            )
        heads = ["", *(f"*{self.names[j]}" for j in columns[1:])]
        return "\n".join(
            f"{name} = " + " + ".join(f"({text}){head}" for text, head in zip(row, heads, strict=True))
            for name, row in zip(names, filled, strict=True)
        )

    def transcript(self) -> str:
        """The moves so far as a typed solution, to which a conclusion can be added."""
        lines = []
        for at, move in zip(self.positions, [*self.moves, None], strict=True):
            lines += [*typed.dictionary_lines(self.form, at.dictionary), ""]
            lines += [f"{self.names[move[0]]} enters, {self.names[move[1]]} leaves", ""] if move else []
        return "\n".join(lines) + "\n"
