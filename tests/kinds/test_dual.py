from fractions import Fraction

import pytest
from hypothesis import assume, given, settings
from support import highs, programs

from exgen.document.typed import dictionary_lines, program_lines
from exgen.errors import InputError
from exgen.exercises.dual import DualQuestion
from exgen.exercises.question import Context
from exgen.lp.course import Course
from exgen.lp.dual import dual
from exgen.lp.program import LinearProgram
from exgen.lp.standard import StandardForm
from exgen.reader import textbook
from exgen.reader.settings import Table

OPTIONS = [
    {},
    {"ask": "outcome", "form": "general, nonpositive"},
    {"ask": "dictionary"},
    {"ask": "dictionary", "after": 1, "size": "3x2"},
    {"ask": "outcome", "form": "standard"},
    {"ask": "dictionary", "after": 0},
]
OWN = ("slackness-confirms", {"ask": "outcome"})
QUESTION = DualQuestion(
    Course(), textbook.read("max 2x1 - 3x2\nx1 + 2x2 >= 4\n3x1 - x2 = 5\nx1 + x2 <= 9\nx1 >= 0\nx2 free")
)
RIGHT = "min 4y1 + 5y2 + 9y3\ny1 + 3y2 + y3 >= 2\n2y1 - y2 + y3 = -3\ny1 <= 0, y2 free, y3 >= 0"


def another_answer(question):
    lines = question.answer().splitlines()
    if question.basis:
        return "\n".join([lines[0], *reversed(lines[1:])])
    other = dual(StandardForm.of(question.program, Course()).as_program())
    return "\n".join(["Dual:", *program_lines(other), *lines[-1:] * (question.ask == "outcome")])


def spoiled(question):
    if question.basis:
        form, dictionary = question.transposed
        rows = tuple((row[0] + 7, *row[1:]) for row in dictionary.rows)
        return ["\n".join(dictionary_lines(form, dictionary._replace(rows=rows)))]
    answer = question.answer()
    wrong = [answer.replace("=", "= 70 +", 1), answer.replace("imize", "imize 70y1 +")]
    return wrong + [answer.strip() + " or optimal or unbounded"] * (question.ask == "outcome")


@settings(max_examples=60, deadline=None)
@given(programs(fewest=2))
def test_the_dual_agrees_with_highs_and_so_does_that_of_the_standard_form(program):
    try:
        question = DualQuestion.of(program, Table({"ask": "outcome"}), Context())
    except InputError:
        assume(False)
    (status, value), other = highs(dual(program)), highs(program)[1]
    assert status in question.implied
    assert value == (None if other is None else pytest.approx(other, abs=1e-7))
    assert question.check(question.answer()).verdict == question.check(another_answer(question)).verdict == "correct"


@pytest.mark.parametrize(
    "text",
    [
        RIGHT,
        "The dual is:\nmax 4a - 5b - 9c\ns.t. a - 3b - c <= -2\n2a + b - c = 3\na, c >= 0\nb unrestricted",
        RIGHT.replace("y3 >= 2", "y3 - s = 2") + ", s >= 0",
    ],
)
def test_equivalent_arrangements(text):
    assert QUESTION.check(text).verdict == "correct"


@pytest.mark.parametrize(
    "slip",
    [("y1 <= 0", "y1 >= 0"), ("y2 free", "y2 >= 0"), ("= -3", ">= -3"), ("min", "max"), ("3y2", "2y2"), ("9y3", "8y3")],
)
def test_one_mistake_costs_once(slip):
    report = QUESTION.check(RIGHT.replace(*slip))
    assert (report.verdict, len(report.findings), report.score > 7) == ("incorrect", 1, True)


def signed(signs):
    return RIGHT.replace("y1 <= 0, y2 free, y3 >= 0", signs)


WORDED = [
    *(
        f"{RIGHT}\n{words}"
        for words in ("Thanks!", "Ana O'Neil-Díaz 40417", "Kind regards,\n- Li Wei\nID: s1234567", "Hope this is right")
    ),
    RIGHT + ". Thank you!",
    *(
        signed(f"y1 <= 0, {free}, y3 >= 0")
        for free in ("y2 any sign", "y2 can be anything", "no restriction on y2", "y_2 may be positive or negative")
    ),
    signed("y1 <= 0 since constraint 1 is >=, y2 free because the 2nd row is an equality and y3 >= 0"),
    signed("y1 <= 0 (>= constraint), y2 any sign (equality), y3 >= 0 (nonnegative)"),
    signed("Constraint 1 is >=, so y1 <= 0\nSince row 2 is an equation, y2 is free\ny3 >= 0"),
    RIGHT.replace(">= 2", ">= 2 as x1 >= 0").replace("= -3", "= -3 (x2 is free)"),
    RIGHT.replace("9y3", "9y3 since the primal is a max"),
    "The primal is\nmax 2x1 - 3x2\nx1 + 2x2 >= 4\nso the dual is\n" + RIGHT,
    "Max becomes min and x1 >= 0 gives a >= row. Hence the dual is: " + RIGHT,
    "The first constraint is >=, which matters.\n" + RIGHT,
    RIGHT.replace("\n", "\n- ") + "\nThanks",
]


@pytest.mark.parametrize("text", WORDED)
def test_words_change_no_mark(text):
    assert QUESTION.check(text).verdict == "correct"
    wrong = QUESTION.check(text.replace("9y3", "8y3"))
    assert (wrong.verdict, wrong.score) == ("incorrect", QUESTION.check(RIGHT.replace("9y3", "8y3")).score)


@pytest.mark.parametrize("words", ["Sorry this is late", "sorry, I was 10 min late"])
def test_an_apology(words):
    assert QUESTION.check(f"{RIGHT}\n{words}").verdict == "correct"


@pytest.mark.parametrize(
    "text",
    [
        *(
            f"{RIGHT}\n{words}"
            for words in (
                "Thanks! y2 is positive",
                "All Nonnegative",
                "Sorry, the last one is backwards",
                "Sorry, the 3 is a 4",
                "Maximize Instead",
                "so the dual of the dual is\nmax 2x1 - 3x2\nx1 + 2x2 >= 4\nx1, x2 >= 0",
            )
        ),
        signed("y1 <= 0, y3 >= 0, y2 can be anything positive"),
        signed("y1 <= 0, y3 >= 0, y2 free (>= 0)"),
        signed("y1 <= 0, y2 free, y3 >= 0 since constraint 3 is <= and all are nonnegative"),
        signed("y1 <= 0, y2 free, y3 >= 0 since constraint 3 gives y2 >= 0"),
        signed("y1 <= 0\nno restriction on y2, y1, y3 >= 0"),
        signed("y1 <= 0\ny2, y3 >= 0 (except y2)"),
        signed("y2 free, y3 >= 0\ny1 <= 0 (or nonnegative)"),
        "Note that y2 is free.\n" + signed("y1 <= 0, y2, y3 >= 0"),
        RIGHT.replace(">= 2", ">= 2 obviously"),
        "y1 + 3y2 + y3 >= 2\nso the dual is\n" + RIGHT.replace("y1 + 3y2 + y3 >= 2\n", ""),
    ],
)
def test_words_that_may_state_a_condition_go_to_review(text):
    assert QUESTION.check(text).verdict == "unreadable"


def test_working_neither_spoils_nor_mends_the_program():
    assert QUESTION.check("Row 1 is >=, so y1 <= 0, and so the dual is\n" + RIGHT).verdict == "correct"
    assert QUESTION.check(signed("y1 any sign, y2 free, y3 >= 0")).verdict == "incorrect"


def test_an_omitted_sign_is_not_taken_for_free():
    assert QUESTION.check(RIGHT.replace("y2 free, ", "")).verdict == "unreadable"


@pytest.mark.parametrize(
    ("after", "text"),
    [
        (0, "v = -16y1 - 8y2 - 5y3\nz1 = -3 + 4y1 + y2 + y3\nz2 = -2 + 2y1 + 2y2 + y3"),
        (1, "v = -12 - 4z1 - 4y2 - y3\ny1 = 0.75 + 0.25z1 - 0.25y2 - 0.25y3\nz2 = -0.5 + 0.5z1 + 1.5y2 + 0.5y3"),
        (2, "v = -13 - 3z1 - 2z2 - y2\ny1 = 0.5 + 0.5z1 - 0.5z2 + 0.5y2\ny3 = 1 - z1 + 2z2 - 3y2"),
    ],
)
def test_conitzers_dual_dictionaries(after, text):
    program = LinearProgram.standard([[4, 2], [1, 2], [1, 1]], [16, 8, 5], [3, 2])
    context = Context(Course(slack="w", objective_row="top"))
    assert (
        DualQuestion.of(program, Table({"ask": "dictionary", "after": after}), context).check(text).verdict == "correct"
    )


def test_the_magic_coefficients():
    program = LinearProgram.standard([[2, 1, 1], [4, 2, 3], [2, 5, 5]], [14, 28, 30], [1, 2, -1])
    form, dictionary = DualQuestion(Course(), program, "dictionary", (1, 2, 5)).transposed
    assert form.point(dictionary.value) == (Fraction(1, 8), 0, Fraction(3, 8))
