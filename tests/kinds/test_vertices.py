from fractions import Fraction
from random import Random

import pytest
from support import banked, vertices

from exgen.errors import InputError
from exgen.exercises import kinds
from exgen.exercises.question import Context
from exgen.exercises.vertices import VerticesQuestion
from exgen.lp.program import LinearProgram
from exgen.reader.settings import Table

OPTIONS = [{}, {"size": "2x2", "degenerate": True}, {"size": "2x3", "degenerate": "no"}, {"size": "3x3"}]
OWN = ("brewery", {})
SQUARE = LinearProgram.standard([[1, 1], [1, 2]], [4, 6], [1, 1])


def another_answer(question):
    return question.answer().replace(", C", " and ").replace(": C", ": ").replace("), (", ") (")


def spoiled(question):
    answer = question.answer()
    return [answer.replace(f"{label}: (", f"{label}: (77+") for label in ("Basic solutions", "Feasible")] + [
        answer.replace("): C", "): C1, C2, C", 1)
    ]


def own(problem):
    return VerticesQuestion.of(banked(problem) if isinstance(problem, str) else problem, Table({}), Context())


def test_the_printed_examples():
    table = {"(0, 0): C4, C5", "(200, 0): C1, C5", "(0, 300): C2, C4", "(100, 300): C2, C3", "(200, 200): C1, C3"}
    assert set(own("two-products").answer().splitlines()[4:]) == table
    assert set(own("brewery").feasible) == {(0, 0), (34, 0), (26, 14), (12, 28), (0, 32)}


@pytest.mark.parametrize("size", ["2x2", "3x2", "2x3", "4x2", "3x3"])
@pytest.mark.parametrize("degenerate", [True, False])
def test_against_brute_force(size, degenerate):
    question = VerticesQuestion.maker(Table({"size": size, "degenerate": degenerate}), Context())(Random(1))
    assert (set(question.feasible), len(question.degenerate)) == (vertices(question.program), degenerate)


def test_as_a_student_types_it():
    text = """basic solutions: (0,0,4,6) (4,0,0,2) (6,0,-2,0) (0,4,0,-2) (0,3,1,0) (2,2,0,0)
    Vertices: (2,2); (0,3); (4,0); (0,0)
    Degenerate: there are none
    Active constraints: (0,0): x1, x2 >= 0
    at (4,0) constraints 1 and 4
    C2 and C3 at (0,3)
    x1 = 2, x2 = 2: x1 + x2 = 4, C2"""
    assert own(SQUARE).check(text).findings == ()


def test_a_slip_costs_once():
    report = own(SQUARE).check(own(SQUARE).answer().replace("(2, 2)", "(2, 1)"))
    assert (len(report.findings), report.score) == (1, 10 - Fraction(4, 6))


def test_a_list_of_one_does_not_earn_the_later_parts():
    assert own(SQUARE).check("Basic: (0,0)\nFeasible: (0,0)\nDegenerate: none\nActive: (0,0): C3, C4").score < 4


def test_too_many_bases_are_refused():
    with pytest.raises(InputError, match="too many"):
        own("klee-minty-5")


def test_a_miscopied_vertex_that_is_infeasible_costs_once():
    question = kinds.decode("4ZVM-NTGK-59QJ-P0C0")
    report = question.check(question.answer().replace("(6, 3/2)", "(6, 2)"))
    assert [finding.line for finding in report.findings] == [1]


@pytest.mark.parametrize(
    ("line", "text", "verdict"),
    [
        (2, "Feasible: all except (0,6), (-2,0), (10,0), (0,5)", "correct"),
        (2, "Feasible: origin, (0,2), (6,0), (2,4)", "correct"),
        (2, "Feasible: all except (0,6), (-2,0), (10,0)", "incorrect"),
        (2, "Feasible: anything besides (0,6), (-2,0), (10,0), (0,5)", "unreadable"),
        (8, "(2,4): C1-C3", "correct"),
        (8, "(2,4): C1, C3", "incorrect"),
        (8, "(2,4): all but C4, C5", "unreadable"),
        (7, "(6,0): C1-C5", "unreadable"),
    ],
)
def test_words_and_ranges_in_lists(line, text, verdict):
    question = kinds.decode("4ZVN-VDFT-ZF5W-00Y0")
    lines = question.answer().splitlines()
    lines[line - 1] = text
    report = question.check("\n".join(lines))
    assert report.verdict == verdict
    assert [finding.line for finding in report.findings[:1]] == [line] * (verdict != "correct")


def mark(text):
    report = own(SQUARE).check(text)
    return "review" if report.needs_review else report.verdict


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("C3, C4", "both sign conditions", "correct"),
        ("C3, C4", "the non-negativity constraints", "correct"),
        ("C3, C4", "x1 = x2 = 0", "correct"),
        ("C3, C4", "x1 and x2 nonnegative", "correct"),
        ("C3, C4", "C3 (non-negativity)", "review"),
        ("C3, C4", "\nthe trivial ones", "review"),
        ("(0, 0): C3, C4", "both axes at (0, 0)", "correct"),
        ("C2, C3", "C2 and the x2-axis", "correct"),
        ("C2, C3", "C2 and the vertical axis", "correct"),
        ("C2, C3", "C2 and the sign condition on x1", "correct"),
        ("C2, C3", "C2, C3 (sign condition)", "correct"),
        ("C2, C3", "C2 and the x1-axis", "incorrect"),
        ("C2, C3", "C2 and both sign conditions", "incorrect"),
        ("C2, C3", "C2, C3 and the x1-axis", "incorrect"),
        ("C2, C3", "C2 and nonnegativity", "review"),
        ("C2, C3", "b and c", "review"),
        ("C2, C3", "C2 and the left wall", "review"),
        ("C2, C3", "C2, C3 and the first", "review"),
        ("C2, C3", "C2, C4\n(0, 3): C2, C3", "correct"),
        ("C2, C3", "C2, C4\nCorrection: (0, 3): C2, C3", "correct"),
        ("C2, C3", "C2\n(0, 3): C3", "correct"),
        ("C2, C3", "C2, C3\n(0, 3): C2", "incorrect"),
        ("C2, C3", "C2, C3\nCorrection: (0, 3): C2", "review"),
        ("Basic solutions:", "The basic solutions are", "correct"),
        ("Degenerate: none", "No vertex is degenerate.", "correct"),
        ("Degenerate: none", "Only (2, 2) is degenerate.", "review"),
        ("Degenerate: none", "Degenerate: yes, (2, 2)", "incorrect"),
        ("Degenerate: none", "Degenerate: yes", "review"),
        ("Degenerate:", "Infeasible: (6, 0), (0, 4)\nNon-degenerate: (0, 0), (2, 2)\nDegenerate:", "correct"),
        ("Degenerate:", "Infeasible: (6, 0), (2, 2)\nDegenerate:", "review"),
    ],
)
def test_words_that_name_constraints_and_lines_that_are_added(old, new, expected):
    answer = own(SQUARE).answer()
    assert old in answer
    assert mark(answer.replace(old, new)) == expected


def test_a_choice_of_basis_that_gives_no_point():
    question = own(LinearProgram.standard([[1, 0], [1, 1]], [2, 4], [1, 1]))
    for line in ("C1, C3: no solution", "x1 = x3 = 0: singular"):
        assert question.check(question.answer().replace("Feasible:", f"{line}\nFeasible:")).verdict == "correct"
    assert question.check(question.answer().replace("Feasible:", "(2, 2): no solution\nFeasible:")).needs_review
