from dataclasses import replace
from random import Random

import pytest
from hypothesis import assume, given, settings
from support import highs, programs

from exgen.document.typed import program_lines
from exgen.errors import InputError
from exgen.exercises.question import Context
from exgen.exercises.standard_form import StandardFormQuestion
from exgen.lp.course import Course
from exgen.lp.program import Constraint
from exgen.reader import textbook
from exgen.reader.settings import Table

OPTIONS = [{}, {"form": "free, nonpositive", "size": "2x4"}, {"form": "min, ge", "size": "4x2"}]
OWN = ("brewery-dual", {})
QUESTION = StandardFormQuestion(
    Course(), textbook.read("min 2x1 - 3x2\nx1 + 2x2 >= 4\n3x1 - x2 = 5\nx1 + x2 <= 9\nx1 >= 0\nx2 free")
)
RIGHT = "max -2x1 + 3u - 3v\n-x1 - 2u + 2v <= -4\n3x1 - u + v <= 5\n-3x1 + u - v <= -5\nx1 + u - v <= 9\nx1, u, v >= 0"


def disguised(program):
    """Other names, and the rows scaled and shuffled."""
    chance = Random(1)
    rows = [
        Constraint(tuple(k * a for a in row.coefficients), row.relation, k * row.rhs)
        for k, row in enumerate(program.constraints, 2)
    ]
    names = tuple(f"p{k}" for k in chance.sample(range(1, 30), len(program.variables)))
    return "\n".join(
        program_lines(replace(program, variables=names, constraints=tuple(chance.sample(rows, len(rows)))))
    )


def another_answer(question):
    return disguised(question.standard.as_program())


def spoiled(question):
    answer = question.answer()
    return [answer.replace("<=", ">=", 1), answer.replace("<=", "<= 7 +", 1), answer.replace("maximize", "minimize")]


@pytest.mark.parametrize(
    "text",
    [
        RIGHT,
        "Let x2 = u - v\n" + RIGHT,
        RIGHT + "\nwhere x2 = u - v",
        RIGHT.replace("u", "x_2^+").replace("v", "x_2^-").replace("<=", r"\le"),
        RIGHT.replace("x1, u, v", "all variables"),
        RIGHT + " since x2 is free\nThanks, Ana",
        RIGHT.replace("<= -4", "<= -4 (constraint 1 multiplied by -1)"),
        "min 2x1 - 3x2\nx2 is free, so put x2 = u - v.\nSo the standard form is\n" + RIGHT,
        RIGHT.replace("x1, u, v >= 0", "all variables are nonnegative\nAna Silva"),
    ],
)
def test_answers_as_students_type_them(text):
    assert QUESTION.check(text).verdict == "correct"


@pytest.mark.parametrize(
    ("text", "line"),
    [
        (RIGHT.replace("<= -4", "<= 4"), 2),
        (RIGHT.replace("-3x1 + u - v <= -5\n", ""), 3),
        (RIGHT.replace("-3x1 + u - v", "-3x1 + u + v"), 4),
        (RIGHT.replace("-2x1 + 3u - 3v", "2x1 - 3u + 3v"), 1),
        (RIGHT + "\nx1 + u <= 1", 7),
        ("max -2x1 + 3x2\n-x1 - 2x2 <= -4\n3x1 - x2 <= 5\n-3x1 + x2 <= -5\nx1 + x2 <= 9\nx1, x2 >= 0", 6),
    ],
)
def test_one_mistake_costs_once(text, line):
    report = QUESTION.check(text)
    assert ([finding.line for finding in report.findings], 7 < report.score < 10) == ([line], True)


def test_a_word_is_not_taken_for_a_variable():
    text = RIGHT.replace("<= 9", "<= 9 unchanged").replace("x1, u, v", "all variables")
    assert [(finding.code, finding.line) for finding in QUESTION.check(text).findings] == [("unreadable", 5)]


def test_a_missing_sign_is_not_guessed():
    assert QUESTION.check(RIGHT.rpartition("\n")[0]).verdict == "unreadable"


@settings(max_examples=60, deadline=None)
@given(programs(fewest=2))
def test_any_problem_keeps_its_outcome_and_accepts_a_disguise(program):
    try:
        question = StandardFormQuestion.of(program, Table({}), Context())
    except InputError:
        assume(False)
    assert highs(question.standard.as_program())[0] == highs(program)[0]
    assert question.check(question.answer()).verdict == question.check(another_answer(question)).verdict == "correct"
