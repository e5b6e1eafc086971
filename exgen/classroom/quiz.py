"""Quiz files."""

import json
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path
from typing import get_args, get_type_hints

from exgen import files, limits
from exgen.errors import InputError, quoted, unknown
from exgen.exercises import kinds, sources
from exgen.exercises.packing import Packer
from exgen.exercises.question import Context, Maker, Question
from exgen.lp.course import RULES, Course
from exgen.reader import bank, courses
from exgen.reader.settings import Table

_KEYS = ("title", "course", "instructions", "paper", "seed", "templates", "bank", "rubric", "practice", "question")
_QUESTION_KEYS = ("kind", "problem", "points", "title", "text", "rule", "rubric", "room")


@dataclass(frozen=True)
class Slot:
    """One question of a quiz, before any version of it is made."""

    kind: type[Question]
    points: Fraction
    title: str
    text: str
    room: int
    options: Table
    context: Context
    fixed: Question | None

    def maker(self, warn: Callable[[str], None] | None = None) -> Maker:
        with self.options.about():
            return self.kind.maker(self.options, replace(self.context, warn=warn))

    @property
    def signature(self) -> str:
        """Changes exactly when the problems made for this question would."""
        if self.fixed is not None:
            return kinds.code(self.fixed)
        conventions = Packer()
        conventions.course(self.context.course)
        options = {
            key: sorted(map(str, value)) if isinstance(value, list) else str(value)
            for key, value in self.options.values.items()
        }
        return json.dumps([self.kind.kind, conventions.code(), options], sort_keys=True)


@dataclass(frozen=True)
class Quiz:
    title: str
    instructions: str
    course: Course
    seed: str
    templates: Path | None
    slots: tuple[Slot, ...]


def locate(name: str | Path, banks: tuple[Path, ...] = ()) -> Path:
    if files.is_file(name):
        return Path(name)
    banked = bank.index(bank.QUIZ_SUFFIXES, banks)
    if str(name).lower() not in banked:
        raise InputError(
            f"{quoted(str(name), 200)} is not a file or a bundled quiz", unknown("quiz", str(name), banked).remedy
        )
    return banked[str(name).lower()]


def course_of(table: Table, folder: Path) -> Course:
    table.only(_KEYS)
    with table.about("course"):
        course = courses.load(table.text("course", courses.DEFAULT), folder)
    paper = table.choice("paper", get_args(get_type_hints(Course)["paper"]), course.paper)
    return replace(course, paper=paper, rubric=courses.rubric(course.rubric, table.table("rubric")))


def load(name: str | Path, banks: tuple[Path, ...] = ()) -> Quiz:
    path = locate(name, banks)
    table = Table.read(path)
    course = course_of(table, path.parent)
    with table.about("bank"):
        context = Context(course, path.parent, (*banks, *(path.parent / folder for folder in table.texts("bank"))))
        bank.folders(context.banks)
    questions = table.tables("question")
    if not 1 <= len(questions) <= limits.QUESTIONS:
        raise table.error(
            "question", f"a quiz needs from 1 to {limits.QUESTIONS} questions", "Start each one with [[question]]."
        )
    return Quiz(
        table.text("title", "Quiz") or "Quiz",
        table.text("instructions"),
        course,
        table.text("seed"),
        path.parent / table.text("templates") if "templates" in table else None,
        tuple(_slot(question, context) for question in questions),
    )


def _slot(table: Table, context: Context) -> Slot:
    with table.about("problem"):
        source = sources.find(table.text("problem"), context) if "problem" in table else None
    with table.about("kind"):
        kind = kinds.kind(table.text("kind", source.kind if isinstance(source, Question) else "simplex"))
    allowed = [*_QUESTION_KEYS, *kind.options]
    for key in (key for key in _KEYS if key in table and key not in allowed):
        raise table.error(key, f"{key} belongs to the whole quiz", "Move it above the first [[question]].")
    table.only(allowed)
    rule = table.choice("rule", RULES, context.course.rule)
    course = replace(context.course, rubric=courses.rubric(context.course.rubric, table.table("rubric")))
    context = replace(context, course=replace(course, rule=rule))
    options = table.keeping(kind.options)
    with table.about("problem"):
        fixed = None if source is None else sources.question(source, kind.kind, options, context)
    points = table.amount("points", Fraction(10))
    if not points:
        raise table.error("points", "a question must be worth something", "For example: points = 10.")
    room = table.whole("room", kind.room, 0, 20)
    return Slot(kind, points, table.text("title"), table.text("text"), room, options, context, fixed)
