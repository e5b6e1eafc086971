"""Write the dual of a linear program, or the dual of one of its dictionaries."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, partial
from itertools import takewhile
from random import Random
from typing import TYPE_CHECKING, ClassVar, Self

from exgen.checker import programs
from exgen.checker.dictionaries import check_dictionary
from exgen.checker.parts import Mistake, Parts
from exgen.checker.report import Report
from exgen.document import duality, layouts, typed
from exgen.document.blocks import Block, Together, say, series
from exgen.document.formula import Var, equals, listed
from exgen.errors import InputError
from exgen.exercises import duality_blanks, records
from exgen.exercises.blanks import Item
from exgen.exercises.packing import Packer, Unpacker, damaged
from exgen.exercises.programs import ProgramQuestion, continuous, planned, requested
from exgen.exercises.question import Context, Json, Maker
from exgen.generator import general
from exgen.generator.request import Request
from exgen.lp.course import Course
from exgen.lp.dual import dual
from exgen.lp.program import LinearProgram
from exgen.lp.standard import StandardForm
from exgen.reader.fields import Field
from exgen.reader.settings import Table
from exgen.simplex import phases
from exgen.simplex.dictionary import OBJECTIVE, Dictionary
from exgen.simplex.solution import OUTCOMES, solve
from exgen.simplex.transpose import dual_form, negative_transpose, partner

if TYPE_CHECKING:
    from exgen.generator.plan import Plan

_ASKS = ("program", "outcome", "dictionary")
_IMPLIED = {"optimal": ("optimal",), "unbounded": ("infeasible",), "infeasible": ("unbounded", "infeasible")}
_REASONS = {
    "optimal": "By strong duality, the dual has an optimal solution too, with the same value.",
    "unbounded": "By weak duality, a feasible point of the dual would bound the primal, so the dual is infeasible.",
    "infeasible": "By strong duality, an optimum of the dual would give the primal one. "
    "So the dual is unbounded or infeasible, and this fact alone does not say which.",
}
_LABELS = {"Dual": ("The dual", "The dual is", "Dual LP", "Dual problem"), "Outcomes": ("Outcome", "Dual outcome")}


def _outcomes(field: Field) -> set[str]:
    words = list(takewhile(lambda word: word not in ("because", "since", "by", "as"), field.words))
    found = {"optimal" if word == "optimum" else word for word in words} & set(OUTCOMES)
    # A sentence may name an outcome only to rule it out.
    if not found or {"no", "not", "cannot", "can't", "never", "neither", "nor", "but", "except", "primal"} & set(words):
        raise field.error(
            "this needs a plain list of outcomes", "Write those of optimal, unbounded, infeasible that are possible."
        )
    return found


@dataclass(frozen=True)
class DualQuestion(ProgramQuestion):
    ask: str = "program"
    basis: tuple[int, ...] = ()
    """Of the dictionary to transpose."""

    kind: ClassVar[str] = "dual"
    levels = ({"size": "2x2", "form": "standard"}, {}, {"form": "general", "ask": "outcome"})
    about: ClassVar[str] = "Write the dual of a linear program, or of one of its dictionaries."
    options: ClassVar[dict[str, str]] = {
        "ask": "program (the default); outcome, to add what the primal's outcome implies; or dictionary",
        "size": "constraints x variables (3x3; 2x3 for a dictionary)",
        "form": "standard, general, or any of: min, ge, eq, free, nonpositive (ge, eq, free)",
        "after": "for a dictionary: after how many pivots it is taken (the last one)",
    }
    own_options: ClassVar[tuple[str, ...]] = ("ask", "after")
    room: ClassVar[int] = 8

    @staticmethod
    def _asked(table: Table) -> tuple[str, int | None]:
        ask = table.choice("ask", _ASKS, "program")
        if "after" in table and ask != "dictionary":
            raise table.error("after", "after picks a dictionary, and none is asked for", "Add ask = dictionary.")
        return ask, table.whole("after", 1, 0, 99) if "after" in table else None

    @classmethod
    def maker(cls, table: Table, context: Context) -> Maker:
        ask, after = cls._asked(table)
        if ask != "dictionary":
            return partial(cls._make, context.course, general.Shape.of(table, ["ge", "eq", "free"]), ask)
        shape = general.Shape.of(table, [], (2, 3))
        if shape.features:
            raise table.error("form", "the dual dictionary is asked of problems in standard form", "Remove form.")
        pivots = Table({"pivots": max(after or 0, 2)})
        request = requested(pivots, context, Request(shape.m, shape.n))
        return partial(cls._make_dictionary, planned(request, table, context), after)

    @classmethod
    def _make(cls, course: Course, shape: general.Shape, ask: str, chance: Random) -> Self:
        return cls(course, shape.make(chance, chance.choice(OUTCOMES) if ask == "outcome" else "optimal"), ask)

    @classmethod
    def _make_dictionary(cls, plan: "Plan", after: int | None, chance: Random) -> Self:
        solution = plan.make(chance)
        basis = solution.trace.steps[-1 if after is None else after].dictionary.basic
        return cls(solution.form.course, solution.form.program, "dictionary", tuple(sorted(basis)))

    @classmethod
    def of(cls, program: LinearProgram, table: Table, context: Context) -> Self:
        ask, after = cls._asked(table)
        general.fitting(continuous(program))
        if ask != "dictionary":
            return cls(context.course, program, ask)
        if not program.is_standard:
            raise InputError("the dual dictionary is asked of problems in standard form", "Convert the problem first.")
        solution = solve(program, replace(context.course, phase1="x0", equalities="split"))
        form, trace = solution.form, solution.trace
        dictionary = phases.slack_dictionary(form.A, form.b, form.c)
        if after is None:
            dictionary = dictionary if trace.status == "infeasible" else trace.last.dictionary
        elif after and min(form.b) < 0:
            raise table.error("after", "this problem's first pivots are those of phase 1", "Remove after.")
        elif after > len(trace.pivots):
            raise table.error("after", "the simplex method stops before that", f"Use at most {len(trace.pivots)}.")
        for pivot in trace.pivots[: after or 0]:
            dictionary = dictionary.pivot(*pivot)
        return cls(context.course, program, ask, tuple(sorted(dictionary.basic)))

    @classmethod
    def unpack(cls, source: Unpacker, course: Course) -> Self:
        program, ask = source.program(), source.choice(_ASKS)
        try:
            general.fitting(continuous(program))
        except InputError:
            raise damaged() from None
        if ask != "dictionary":
            return cls(course, program, ask)
        m, n = len(program.constraints), len(program.variables)
        question = cls(course, program, ask, tuple(v for v in range(1, n + m + 1) if source.flag()))
        if not program.is_standard or len(question.basis) != m or not question.dictionary:
            raise damaged()
        return question

    def pack(self, target: Packer) -> None:
        target.program(self.program)
        target.choice(self.ask, _ASKS)
        for v in range(1, self.primal.n + self.primal.m + 1) if self.basis else ():
            target.flag(v in self.basis)

    @cached_property
    def primal(self) -> StandardForm:
        return StandardForm.of(self.program, self.course)

    @cached_property
    def dictionary(self) -> Dictionary:
        found = phases.slack_dictionary(self.primal.A, self.primal.b, self.primal.c).with_basis(self.basis)
        if found is None:
            raise damaged()
        return found

    @property
    def transposed(self) -> tuple[StandardForm, Dictionary]:
        return dual_form(self.primal), negative_transpose(self.primal, self.dictionary)

    @property
    def implied(self) -> tuple[str, ...]:
        return _IMPLIED[self.solution.trace.status]

    def _partners(self, variables: range | list[int]) -> tuple[list[Var], list[Var]]:
        form, names = self.primal, self.transposed[0].names.variables
        return [Var(form.names.variables[v]) for v in variables], [Var(names[partner(form, v)]) for v in variables]

    def statement(self) -> list[Block]:
        other, noun = dual(self.program), self.course.noun
        if self.basis:
            form = self.transposed[0]
            own, partners = self._partners(range(1, form.n + form.m + 1))
            return [
                say("Here is a linear program:"),
                *layouts.program_blocks(self.program),
                say(f"One {noun} of it is:"),
                *layouts.dictionary_blocks(self.primal, self.dictionary),
                say(
                    f"Without pivoting, write the corresponding {noun} of the dual. Take the dual as the problem of "
                    "maximizing {}, with slack variables {}, so that {} are paired with {}, in that order.",
                    equals(form.names.objective, duality.side(form.c, other.variables)),
                    listed(partners[: form.m]),
                    listed(own),
                    listed(partners),
                ),
            ]
        blocks = [
            say("Write the dual of this linear program:"),
            *layouts.program_blocks(self.program),
            say(
                "Use {} for the constraints in order, and state the sign of every variable.",
                listed(map(Var, other.variables)),
            ),
        ]
        if self.ask == "outcome":
            status = self.solution.trace.status
            fact = "has an optimal solution" if status == "optimal" else f"is {status}"
            blocks.append(
                say(
                    f"The problem above {fact}. From this fact alone, which outcomes are possible for its dual: "
                    "optimal, unbounded, infeasible? List all that are."
                )
            )
        return blocks

    def form(self) -> list[str]:
        if self.basis:
            form = self.transposed[0]
            names = ", ".join(form.names.variables[1 : form.n + form.m + 1])
            return [
                *duality.quoted_lines(typed.dictionary_lines(self.primal, self.dictionary)),
                f"% Type the dual {self.course.noun} as the one above is typed, in {names} and {form.names.objective}.",
            ]
        lines = [
            *duality.quoted_lines(typed.program_lines(self.program)),
            "% Type the dual as the problem above is typed, with one constraint to a line.",
            "% Any equivalent form is accepted.",
            duality.SIGN_HINT,
            "Dual:",
        ]
        if self.ask == "outcome":
            lines += ["", "% List those of optimal, unbounded, infeasible that are possible for the dual.", "Outcomes:"]
        return lines

    def worked(self) -> list[Block]:
        if self.basis:
            return self._worked_dictionary()
        blocks: list[Block] = [
            say(
                "Each constraint gives a dual variable, and each variable gives a dual constraint, whose coefficients "
                "are its column. The right-hand sides and the objective's coefficients change places. "
                "The signs and relations correspond as follows:"
            ),
            duality.correspondence(self.program),
            Together((say("So the dual is:"), *layouts.program_blocks(dual(self.program)))),
        ]
        if not self.program.is_standard:
            blocks.append(say("The dual of the standard form is equivalent to this, and is as good an answer."))
        if self.ask == "outcome":
            blocks.append(say(_REASONS[self.solution.trace.status]))
        return blocks

    def _worked_dictionary(self) -> list[Block]:
        (form, dictionary), noun = self.transposed, self.course.noun
        own, partners = self._partners(sorted(self.dictionary.nonbasic))
        if not dictionary.is_feasible:
            ending = say(f"It is not feasible, because the primal {noun} still has a variable that may enter.")
        elif not self.dictionary.is_feasible:
            ending = say(f"It is feasible, but the primal {noun} is not.")
        else:
            point = duality.point_formula(form.program.variables, form.point(dictionary.value))
            ending = say(
                "Both are feasible, so both are optimal: {} solves the dual, with value {}.",
                point,
                -dictionary.value(OBJECTIVE),
            )
        rule = (
            "Each column of a nonbasic variable becomes the row of its partner, with the signs changed. "
            "The objective row and the right-hand sides change places, and the objective's value changes sign:"
            if self.course.layout == "tableau"
            else "The numbers are the negative transpose: each column, with its signs changed, becomes the row of "
            "its variable's partner, and the column of constants becomes the objective row:"
        )
        return [
            say(
                "A dual variable is basic when its partner is nonbasic. Nonbasic here: {}. So basic in the dual: {}.",
                series(own),
                series(partners),
            ),
            say(rule),
            *layouts.dictionary_blocks(form, dictionary),
            ending,
        ]

    def answer(self) -> str:
        if self.basis:
            return "\n".join(typed.dictionary_lines(*self.transposed)) + "\n"
        lines = ["Dual:", *typed.program_lines(dual(self.program))]
        if self.ask == "outcome":
            lines.append(f"Outcomes: {' or '.join(self.implied)}")
        return "\n".join(lines) + "\n"

    def brief(self) -> str:
        if self.basis:
            form, dictionary = self.transposed
            basic = sorted(dictionary.basic)
            return typed.point_text([form.names.variables[v] for v in basic], map(dictionary.value, basic))
        other = dual(self.program)
        pieces = [typed.program_lines(other)[0], *map(typed.typed, layouts.sign_conditions(other))]
        return "; ".join([*pieces, " or ".join(self.implied)] if self.ask == "outcome" else pieces)

    def blanks(self) -> list[Item]:
        if self.basis:
            return duality_blanks.of_dictionary(*self.transposed)
        outcomes = [duality_blanks.of_outcomes(self.implied)] if self.ask == "outcome" else []
        return [*duality_blanks.of_dual(self.program), *outcomes]

    def check(self, text: str, any_rule: bool = False) -> Report:
        if self.basis:
            form, dictionary = self.transposed
            marked = check_dictionary(text, form, [dictionary])
            return marked.out_of(Fraction(10))
        other, parts = dual(self.program), Parts(text, _LABELS)
        rows = [
            (f"The dual constraint for {name}", duality.row_text(row, other.variables))
            for name, row in zip(self.program.variables, other.constraints, strict=True)
        ]
        variables = [
            (f"The dual variable for constraint {i}", f"It should be {typed.typed(duality.sign_formula(name, sign))}.")
            for i, (name, sign) in enumerate(zip(other.variables, other.signs, strict=True), 1)
        ]
        parts.alone("Dual")
        wanted = programs.Wanted((other,), typed.program_lines(other)[0], rows, variables)
        programs.judge(parts, "Dual", 8, wanted)
        if self.ask == "outcome":
            parts.judge("Outcomes", 2, "Outcomes", _outcomes, self._objection)
        return parts.report()

    def _objection(self, found: set[str]) -> Mistake | None:
        reason = _REASONS[self.solution.trace.status]
        if found < set(self.implied):
            return Mistake("Another outcome is possible too.", reason, credit=Fraction(1, 2))
        return None if found == set(self.implied) else Mistake("Duality rules out an outcome in this list.", reason)

    def data(self) -> Json:
        record = super().data() | {"ask": self.ask}
        if self.basis:
            record["dictionary"] = records.dictionary_json(self.primal, self.dictionary)
        if self.ask == "outcome":
            record["primal_outcome"] = self.solution.trace.status
        return record

    def result(self) -> Json:
        record = super().result() | {"dual_program": "\n".join(typed.program_lines(dual(self.program)))}
        if self.basis:
            record["dual_dictionary"] = records.dictionary_json(*self.transposed)
        if self.ask == "outcome":
            record["dual_outcomes"] = list(self.implied)
        return record
