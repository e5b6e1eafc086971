"""What the kinds of question about one linear program share."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar

from exgen.document.blocks import Block
from exgen.errors import InputError
from exgen.exercises import records
from exgen.exercises.question import Context, Json, Question
from exgen.generator import options, quality
from exgen.generator.request import Request
from exgen.lp.program import LinearProgram
from exgen.reader.settings import Table
from exgen.simplex.solution import Solution, solve

if TYPE_CHECKING:
    from exgen.generator.plan import Plan


def requested(table: Table, context: Context, base: Request | None = None) -> Request:
    if "like" in table:
        from exgen.exercises import sources

        with table.about("like"):
            base = options.like(
                solve(sources.program_of(sources.find(table.text("like"), context)), context.course, context.seed)
            )
    return options.request(table, context.course, base)


def planned(request: Request, table: Table, context: Context) -> "Plan":
    from exgen.generator.plan import plan

    with table.about():
        return plan(request, context.seed if request.course.rule == "random" else "0", context.hurried)


def continuous(program: LinearProgram) -> LinearProgram:
    if program.integers:
        remedy = "Remove the integer conditions to ask about its relaxation; exgen solve runs branch and bound."
        raise InputError("this problem has integer variables, and this question is about linear programs", remedy)
    return program


@dataclass(frozen=True)
class ProgramQuestion(Question):
    """A question about one linear program."""

    program: LinearProgram

    shows_path: ClassVar[bool] = False
    """Whether the key makes the pivots of `solution`, so that its picture should follow them."""

    @cached_property
    def solution(self) -> Solution:
        return solve(self.program, self.course)

    def __getstate__(self) -> Json:
        # Solving again costs less than sending a trace between processes.
        return {key: value for key, value in vars(self).items() if key in self.__dataclass_fields__}

    def figures(self) -> list[Block]:
        from exgen.document import figures

        return figures.for_key(self.solution, self.shows_path) if len(self.program.variables) == 2 else []

    def data(self) -> Json:
        return records.program_json(self.program)

    def fingerprint(self) -> Hashable:
        return quality.fingerprint(self.program)
