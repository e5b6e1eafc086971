"""Problems: finding them and generating them."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from exgen import limits
from exgen.api import output
from exgen.document import layouts, typed
from exgen.document.blocks import Block, Grid
from exgen.errors import InputError
from exgen.exercises import kinds, records, sources
from exgen.exercises.question import Context, Question
from exgen.lp.course import RULES
from exgen.lp.program import LinearProgram
from exgen.progress import Progress, listening, silent
from exgen.reader import courses
from exgen.reader.settings import Table, chosen
from exgen.render import text

Place = str | os.PathLike[str]


class Problem:
    """A linear program, or a question of any kind. Get one from `read_problem` or `generate`."""

    def __init__(self, source: LinearProgram | Question, title: str = "") -> None:
        self._source, self._title = source, title

    def _question(self) -> Question:
        return (
            self._source
            if isinstance(self._source, Question)
            else sources.question(self._source, None, Table({}), Context())
        )

    def _blocks(self) -> list[Block]:
        return (
            layouts.program_blocks(sources.program_of(self._source))
            if self.kind == "simplex"
            else self._question().statement()
        )

    @property
    def kind(self) -> str:
        return self._source.kind if isinstance(self._source, Question) else "simplex"

    @property
    def code(self) -> str:
        """The code that a sheet prints. It carries the whole question."""
        return kinds.code(self._question())

    def to_json(self) -> dict[str, Any]:
        if isinstance(self._source, LinearProgram) and self._source.integers:
            return records.program_json(self._source)
        return kinds.to_json(self._question())

    def __str__(self) -> str:
        if self.kind == "simplex":
            return "\n".join(typed.program_lines(sources.program_of(self._source))) + "\n"
        return text.blocks(self._blocks())

    def __repr__(self) -> str:
        return f"<exgen.Problem {self._title or self.code}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Problem) and self._source == other._source

    def __hash__(self) -> int:
        return hash(self._source)

    def _repr_html_(self) -> str:
        return output.for_notebook(self._blocks())

    def _repr_latex_(self) -> str | None:
        from exgen.render import latex

        first, *rest = self._blocks()
        return f"$${latex.standalone(first)}$$" if isinstance(first, Grid) and not rest else None


def read_problem(source: Problem | Place, *, banks: Iterable[Place] = ()) -> Problem:
    """A problem from its text, a file, a name in a bank, or a code."""
    if isinstance(source, Problem):
        return source
    if isinstance(source, str) and (
        "\n" in source
        or (
            source.lower().startswith(("max ", "min ", "maximi", "minimi"))
            and " " in source
            and not os.path.exists(source)
        )
    ):
        found = sources.parse(source, "", Context())
        return Problem(found, "Linear program" if isinstance(found, LinearProgram) else "")
    name = os.fspath(source)
    found = sources.find(name, Context(banks=tuple(map(Path, banks))))
    return Problem(found, Path(name).stem if isinstance(found, LinearProgram) and name != "-" else "")


def context_for(
    problem: Problem | None,
    course: Place | None,
    rule: str | None,
    seed: int | str | None = None,
    banks: Iterable[Place] = (),
) -> Context:
    """A code brings its own course, unless another is named."""
    source = problem._source if problem else None
    found = (
        source.course
        if course is None and isinstance(source, Question)
        else courses.load(os.fspath(course or courses.DEFAULT))
    )
    if rule is not None:
        found = replace(found, rule=chosen("rule", rule, RULES))
    return Context(found, Path(), tuple(map(Path, banks)), "0" if seed is None else str(seed))


def generate(
    kind: str = "simplex",
    *,
    traits: str | Sequence[str] | None = None,
    size: str | None = None,
    pivots: int | str | None = None,
    max_denominator: int | None = None,
    max_numerator: int | None = None,
    count: int = 1,
    seed: int | str | None = None,
    course: Place | None = None,
    rule: str | None = None,
    options: Mapping[str, object] | None = None,
    banks: Iterable[Place] = (),
    jobs: int = 1,
    progress: Progress = silent,
    warn: Callable[[str], None] | None = None,
) -> list[Problem]:
    """Different, equally hard problems. `options` takes any other key of a question in a quiz file.

    `warn` is called with a message if the request leaves no room to hide its traits, or to polish its problems.
    """
    from exgen.exercises.versions import versions

    if not 1 <= count <= limits.GENERATED_COUNT:
        raise InputError(
            f"the count must be from 1 to {limits.GENERATED_COUNT:,}",
            "Ask for that many, with several seeds if need be.",
        )
    seed = fresh_seed() if seed is None else seed
    named = {
        "traits": traits,
        "size": size,
        "pivots": pivots,
        "max_denominator": max_denominator,
        "max_numerator": max_numerator,
    }
    table, wanted = (
        Table({**{key: value for key, value in named.items() if value is not None}, **(options or {})}),
        kinds.kind(kind),
    )
    table.only(wanted.options)
    with listening(progress):
        maker = wanted.maker(table, replace(context_for(None, course, rule, seed, banks), warn=warn))
    return [
        Problem(question) for question in versions(maker, [f"{seed}/{k}" for k in range(count)], (), jobs, progress)
    ]


def fresh_seed() -> str:
    return str(int.from_bytes(os.urandom(5)))
