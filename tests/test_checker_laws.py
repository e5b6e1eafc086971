"""What must hold for every course, problem and style of typing."""

from dataclasses import replace
from fractions import Fraction
from random import Random

from hypothesis import assume, given, settings
from hypothesis import strategies as st
from students import solution_text, styles, with_entry_changed
from support import any_course

import exgen
from exgen.checker.marking import check
from exgen.document import typed
from exgen.lp.program import Constraint, LinearProgram, numbered
from exgen.reader.tokens import tokenize
from exgen.reader.work import equations
from exgen.reader.work.rows import plain_row
from exgen.reader.work.vocabulary import Vocabulary
from exgen.simplex.dictionary import CONST
from exgen.simplex.solution import solve

MANY = settings(max_examples=5 * settings().max_examples)


@st.composite
def exercises(draw):
    """Dense problems of a size that is set, some in general form."""
    chance = Random(draw(st.integers(0, 10**9)))
    m, n, general = chance.randint(2, 3), chance.randint(2, 3), chance.random() < 0.3

    def vector():
        return tuple(Fraction(chance.choice([-3, -2, -1, 0, 1, 1, 2, 3, 4])) for _ in range(n))

    rows = [
        Constraint(vector(), chance.choice(["<=", ">=", "="] if general else ["<="]), Fraction(chance.randint(-3, 9)))
        for _ in range(m)
    ]
    signs = tuple(chance.choice(["nonnegative"] * 4 + ["free", "nonpositive"] * general) for _ in range(n))
    objective = vector()
    assume(all(any(row.coefficients) for row in rows) and any(objective))
    return LinearProgram(
        chance.choice(["max", "min"]) if general else "max",
        numbered(n),
        objective,
        tuple(rows),
        signs,
        Fraction(general * chance.randint(0, 2)),
    )


@MANY
@given(exercises(), any_course())
def test_the_keys_own_answer_gets_full_marks(program, course):
    text = typed.answer(solve(program, course))
    report = check(text, program, course)
    assert (report.findings, report.score) == ((), 10), text


@MANY
@given(exercises(), any_course(), styles)
def test_right_work_in_any_style_gets_full_marks(program, course, style):
    solution = solve(program, course)
    text, _ = solution_text(solution, style)
    report = check(text, program, course)
    assert (report.findings, report.score, len(report.pivots)) == ((), 10, len(solution.trace.pivots)), text


@MANY
@given(exercises(), any_course(), styles, st.integers(0, 10**9))
def test_any_one_miscopied_entry_is_found_at_its_line_and_charged_once(program, course, style, seed):
    solution, chance = solve(program, course), Random(seed)
    position = chance.randrange(len(solution.trace.steps))
    dictionary = solution.trace.steps[position].dictionary
    row, column = (
        chance.choice(dictionary.row_keys[: len(dictionary.basic) + 1]),
        chance.choice((CONST, *dictionary.nonbasic)),
    )
    text, where = solution_text(
        solution, style, {position: with_entry_changed(dictionary, row, column, chance.choice([7, -7]))}
    )
    report = check(text, program, course)
    assert [(finding.line, finding.code in ("setup", "arithmetic")) for finding in report.findings] == [
        (where[position, row], True)
    ], text
    assert 8 <= report.score < 10


NOISE = [
    *"=+-/()[]{}|&,;:.^_\\$\n\t0",
    " x1 ",
    " z ",
    " M ",
    r"\frac",
    r"\\",
    "9" * 70,
    "e999",
    "enters",
    "leaves",
    "½",
    r"\begin{array}",
    " t ",
    "\n\n",
    "optimal",
    "1/0",
]


@MANY
@given(exercises(), any_course(), styles, st.integers(0, 10**9))
def test_mangled_work_never_raises(program, course, style, seed):
    text, chance = solution_text(solve(program, course), style)[0], Random(seed)
    for _ in range(chance.choice([1, 1, 2, 4, 12])):
        at, lines = chance.randrange(len(text) + 1), text.split("\n")
        k = chance.randrange(len(lines))
        text = chance.choice(
            [
                text[:at] + chance.choice(NOISE) + text[at:],
                text[:at] + text[at + chance.choice([1, 2, 30]) :],
                "\n".join(lines[:k] + lines[k + 1 :]),
                "\n".join([*lines[:k], chance.choice(lines), *lines[k:]]),
                text.replace(chance.choice("123"), chance.choice("045"), chance.randint(1, 9)),
            ]
        )
    report = check(text, program, course)
    assert 0 <= report.score <= 10
    assert report.score == 10 or report.findings


@given(st.one_of(st.text(max_size=200), st.binary(max_size=200)))
def test_arbitrary_input_is_never_correct(content):
    assert exgen.check("first-example", content).verdict != "correct"


PIECES = ["x1", "x_2", "x10", "s3", "e1", "z", "3", "0", "12", "3/2", "07/4", "1/0", "2x1", "1/2 x2", "3 x_4", "2/3x5"]


@MANY
@given(
    st.sampled_from(["x4 = ", "  x_4=", "z =  ", "w = -", "z = - ", "x1 = +"]),
    st.lists(st.tuples(st.sampled_from([" + ", " - ", "+", "-", "  -  ", " "]), st.sampled_from(PIECES)), max_size=4),
    st.sampled_from(PIECES),
)
def test_the_short_cut_for_plain_rows_reads_what_the_parser_does(start, rest, first):
    def seen(row):
        places = {name: equations.place_of(*span) for name, span in row.right.spans.items()}
        return replace(row, right=replace(row.right, spans={})), places

    line = start + first + "".join(map("".join, rest))
    if short := plain_row(line, 7):
        assert seen(short) == seen(equations.read(tokenize(line, 7), 0, Vocabulary(["x1", "x2"]), None))
    assert plain_row("x4 = 14 - 2x1 + 1/2 x_2", 1).right.terms == {"": 14, "x1": -2, "x2": Fraction(1, 2)}
