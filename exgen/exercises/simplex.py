"""Solve a linear program by the simplex method."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from random import Random
from typing import TYPE_CHECKING, ClassVar, Self

from exgen.checker import marking
from exgen.checker.report import Report
from exgen.document import followups, layouts, proofs, steps, typed
from exgen.document.blocks import Block, phrase, say, sentences
from exgen.errors import InputError
from exgen.exercises import records, simplex_blanks
from exgen.exercises.blanks import Item, Unasked
from exgen.exercises.packing import Packer, Unpacker
from exgen.exercises.programs import ProgramQuestion, continuous, planned, requested
from exgen.exercises.question import Context, Json, Maker
from exgen.generator import options, quality
from exgen.generator.workload import workload
from exgen.lp.course import Course
from exgen.lp.program import ZERO, LinearProgram
from exgen.lp.standard import StandardForm
from exgen.reader.settings import Table, chosen
from exgen.simplex.followups import ASKS
from exgen.simplex.solution import Optimal, Solution, solve

if TYPE_CHECKING:
    from exgen.generator.plan import Plan


_TRIES = 20
_HINTS = {
    "all-optima": 'Write "unique", or all the optima as in: x1 = 4 - t, x2 = t for 0 <= t <= 4',
    "second-optimum": 'Write "unique", or a second optimum on a line of its own.',
    "dual": "Write the dual solution as in: y = (1/2, 0, 3)",
    "ray": "Write a ray as in: x1 = 1 + 2t, x2 = t for t >= 0",
    "reach": "Write the far point on a line of its own.",
    "multipliers": "Write multipliers as in: y = (1, 0, 2)",
}


def _asks(table: Table) -> frozenset[str]:
    with table.about("ask"):
        return frozenset(chosen("follow-up", word, list(ASKS)) for word in table.texts("ask"))


def _can_ask(asks: frozenset[str], solution: Solution) -> bool:
    outcome = solution.outcome
    if "all-optima" not in asks or not isinstance(outcome, Optimal) or outcome.optima.second is None:
        return True
    return outcome.optima.line is not None and outcome.optima.line.low == 0


@dataclass(frozen=True)
class SimplexQuestion(ProgramQuestion):
    seed: str = "0"
    """For the random rule."""
    asks: frozenset[str] = frozenset()

    kind: ClassVar[str] = "simplex"
    shows_path: ClassVar[bool] = True
    about: ClassVar[str] = "Solve a linear program by the simplex method."
    options: ClassVar[dict[str, str]] = options.OPTIONS | {"ask": "follow-ups, any of: " + ", ".join(ASKS)}
    own_options: ClassVar[tuple[str, ...]] = ("ask",)

    @classmethod
    def maker(cls, table: Table, context: Context) -> Maker:
        asks, plan = _asks(table), planned(requested(table, context), table, context)
        if context.warn:
            for caution in plan.cautions:
                context.warn(caution)
        return partial(cls._make, asks, plan)

    @classmethod
    def _make(cls, asks: frozenset[str], plan: "Plan", chance: Random) -> Self:
        for _ in range(_TRIES):
            solution = plan.make(chance)
            if _can_ask(asks, solution):
                break
        return cls(solution.form.course, solution.form.program, plan.rule_seed, asks).answerable()

    def answerable(self) -> Self:
        if "all-optima" in self.asks and not _can_ask(self.asks, self.solution):
            raise InputError(
                "the optima of this problem do not fit one parameter and its range", 'Ask for "second-optimum" instead.'
            )
        return self

    @classmethod
    def of(cls, program: LinearProgram, table: Table, context: Context) -> Self:
        return cls(
            context.course, continuous(program), context.seed if context.course.rule == "random" else "0", _asks(table)
        ).answerable()

    @classmethod
    def unpack(cls, source: Unpacker, course: Course) -> Self:
        return cls(
            course, source.program(), "0", frozenset(ask for ask in (ASKS if source.flag() else ()) if source.flag())
        )

    def pack(self, target: Packer) -> None:
        target.program(self.program)
        target.flag(bool(self.asks))
        for ask in ASKS if self.asks else ():
            target.flag(ask in self.asks)

    @cached_property
    def solution(self) -> Solution:
        return solve(self.program, self.course, self.seed)

    def statement(self) -> list[Block]:
        course, form = self.course, StandardForm.of(self.program, self.course)
        start = {
            "x0": "two-phase simplex method",
            "artificial": "two-phase simplex method, with artificial variables",
            "big-m": "big M method",
        }
        method = (
            start[course.phase1] if form.equalities or any(rhs.numerator < 0 for rhs in form.b) else "simplex method"
        )
        task = (
            "Solve this linear program"
            if self.program.is_standard
            else "Put this linear program in standard form, and solve it"
        )
        ending = phrase(
            f"Show each {course.noun}. Say whether the problem is optimal, unbounded or infeasible; "
            "if optimal, give the value and the point."
        )
        return [
            say(f"{task} by the {method}:"),
            *layouts.program_blocks(self.program),
            sentences([steps.rule_statement(course), ending, *followups.requests(self.asks, self.program)]),
        ]

    def form(self) -> list[str]:
        example = (
            "x4 = 14 - 2x1 - 1/2 x2"
            if self.course.layout != "tableau"
            else "s1 | 2 | 1/2 | 1 | 0 | 14, under a line that names the columns"
        )
        return [
            *(f"% {line}" for line in typed.program_lines(self.program)),
            "%",
            f"% Type each {self.course.noun} with one row to a line, such as {example}.",
            "% Leave an empty line after it, name the pivot (x1 enters, x4 leaves), and end with your conclusion.",
            *(f"% {hint}" for ask, hint in _HINTS.items() if ask in self.asks),
        ]

    def worked(self) -> list[Block]:
        return [*proofs.worked(self.solution), *followups.worked(self.asks, self.solution)]

    def answer(self) -> str:
        return typed.answer(self.solution) + followups.answer(self.asks, self.solution)

    def brief(self) -> str:
        return typed.brief(self.solution)

    def check(self, text: str, any_rule: bool = False) -> Report:
        return marking.check(text, self.program, self.course, any_rule, self.asks)

    def blanks(self) -> list[Item]:
        others = [Unasked(f"the follow-up {ask}", "it has many right answers") for ask in sorted(self.asks)]
        return [*simplex_blanks.of_solution(self.solution), *others]

    def data(self) -> Json:
        trace = self.solution.trace
        return super().data() | {
            "traits": sorted(self.solution.traits),
            "pivots": len(trace.pivots),
            "workload": str(workload(trace)),
        }

    def result(self) -> Json:
        return records.solution_json(self.solution)

    def giveaway(self) -> Hashable | None:
        outcome = self.solution.outcome
        if self.solution.trace.status == "infeasible":
            # Its objective is never used, so versions that differed in that alone would share all their working.
            return quality.fingerprint(replace(self.program, objective=(ZERO,) * len(self.program.variables)))
        return outcome.point if isinstance(outcome, Optimal) else None
