from fractions import Fraction
from itertools import product
from random import Random

import pytest
from support import banked, highs, vertices

from exgen.document.figures import blank_grid
from exgen.errors import InputError
from exgen.exercises import kinds
from exgen.exercises.graphical import GraphicalQuestion
from exgen.exercises.question import Context
from exgen.lp import regions
from exgen.lp.program import LinearProgram, dot
from exgen.reader.settings import Table

OPTIONS = [
    {"mix": "optimal,unbounded,infeasible"},
    {"size": "2x2"},
    {"traits": "multiple-optima,unbounded-region"},
    {"traits": "degenerate-optimum,redundant", "form": "min,ge"},
]
OWN = ("brewery", {})
EDGE = LinearProgram.standard([[1, 1], [1, 0], [0, 1]], [4, 3, 3], [2, 2])
RAY = LinearProgram.standard([[-1, 1]], [2], [-1, 1])


def another_answer(question):
    return "\n".join(reversed(question.answer().replace(", ", ",").lower().splitlines()))


def spoiled(question):
    answer, status = question.answer(), question.region.status
    other = "unbounded" if status == "optimal" else "optimal"
    extra = answer.replace("Vertices: none", "Vertices:").replace("Vertices:", "Vertices: (77, 1)")
    return [answer.replace(f"Outcome: {status}", f"Outcome: {other}"), extra]


def own(problem):
    return GraphicalQuestion.of(banked(problem) if isinstance(problem, str) else problem, Table({}), Context())


def made(count=4, **options):
    maker = GraphicalQuestion.maker(Table(options), Context())
    return [maker(Random(k)) for k in range(count)]


def changed(question, label, text):
    lines = [f"{label}: {text}" if line.startswith(label) else line for line in question.answer().splitlines()]
    return question.check("\n".join(lines))


def test_the_printed_examples():
    assert own("pentagon").brief() == "24/11 at (17/11, 7/11)"
    assert own("two-products").brief() == "162000 at (100, 300)"
    assert own("two-products").region.vertices == [(0, 0), (200, 0), (200, 200), (100, 300), (0, 300)]
    assert own("brewery").region.vertices == [(0, 0), (34, 0), (26, 14), (12, 28), (0, 32)]
    assert changed(own("two-products"), "Value", "z = 162,000 at (100, 300)").verdict == "correct"
    assert changed(own("pentagon"), "Optimal points", "y = 0.64, x = 1.55").verdict == "correct"


@pytest.mark.parametrize(
    "trait",
    [
        "optimal",
        "unbounded",
        "infeasible",
        "two-phase",
        "degenerate",
        "degenerate-optimum",
        "multiple-optima",
        "false-multiple",
        "entering-tie",
        "leaving-tie",
        "unbounded-region",
        "redundant",
    ],
)
def test_every_trait_on_the_same_grid(trait):
    for question in made(traits=trait):
        program, region = question.program, question.region
        status, value = highs(program)
        assert (region.status, set(region.vertices)) == (status, vertices(program))
        assert value is None or value == pytest.approx(float(program.value(region.best.ends[0])))
        grid = set(product(range(11), repeat=2))
        assert set(region.vertices) <= grid
        assert all(sum(dot(row.coefficients, p) == row.rhs for p in grid) >= 2 for row in program.constraints)
        assert blank_grid(program) == blank_grid(EDGE)
        crowded = {p for p in region.vertices if len(regions.active(program, p)) > 2}
        seen = {
            "degenerate": crowded,
            "degenerate-optimum": status == "optimal" and crowded & set(region.best.ends),
            "unbounded-region": region.rays and status == "optimal",
            "redundant": region.redundant and not crowded,
        }
        assert seen.get(trait, trait in question.solution.traits)


def test_any_problem_in_the_plane_agrees_with_the_simplex_method():
    chance = Random(3)
    for _ in range(150):
        A = [[chance.randint(-2, 2), chance.choice([-2, -1, 1, 2])] for _ in range(3)]
        question = own(LinearProgram.standard(A, chance.choices(range(-2, 4), k=3), [chance.randint(-2, 2), 1]))
        assert question.region.status == question.solution.trace.status
        assert question.worked() and question.check(question.answer()).verdict == "correct"


@pytest.mark.parametrize(
    ("program", "text", "score"),
    [
        (EDGE, "the segment between (3,1) and (1,3)", 10),
        (EDGE, "(1,3)-(3,1)", 10),
        (EDGE, "t(1,3) + (1-t)(3,1), 0 <= t <= 1", 10),
        (EDGE, r"$\lambda (1,3) + (1-\lambda)(3,1)$ for $\lambda \in [0,1]$", 10),
        (EDGE, "(1+t, 3-t) for t from 0 to 2", 10),
        (EDGE, "x1 = 1 + 2t, x2 = 3 - 2t, t in [0, 1]", 10),
        (EDGE, "x1 + x2 = 4 with 1 <= x1 <= 3", 10),
        (EDGE, r"\{(x1, x2) : x2 = 4 - x1, 1 <= x2 <= 3\}", 10),
        (EDGE, "the whole edge on C1", 10),
        (EDGE, "all feasible points with 2x1 + 2x2 = 8", 10),
        (EDGE, "(2, 2)", 9),
        (EDGE, "x1 + x2 = 4", 8),
        (EDGE, "ray from (1,3) through (3,1)", 8),
        (RAY, "the ray from (0,2) through (5,7)", 10),
        (RAY, "(0,2) + t(3,3), t >= 0", 10),
        (RAY, "(t, 2+t), t in [0, inf)", 10),
        (RAY, "x2 = x1 + 2, x1 >= 0", 10),
        (RAY, "half-line starting at (0,2) along C1", 10),
        (RAY, "(0,2) to (1,3)", 9),
    ],
)
def test_descriptions_of_the_optimal_set(program, text, score):
    report = changed(own(program), "Optimal points", text)
    assert (report.score, report.needs_review) == (score, False)


@pytest.mark.parametrize(
    "text",
    [
        "A(0,0) B(3,0) C(3,1) D(1,3) E(0,3)",
        r"\{(0,3), (1,3), (\frac{6}{2},1), (3,0), (0,0)\}",
        "\n0, 0\n3, 0\n3, 1\n1, 3\n0, 3",
        "\n1. (0,0): z = 0\n2. (3,0): z = 6\n3. (3,1), z = 8\n4. x1 = 1, x2 = 3\n5. [0, 3]",
    ],
)
def test_vertices_as_students_type_them(text):
    assert changed(own(EDGE), "Vertices", text).verdict == "correct"


def test_what_is_unclear_is_not_marked():
    assert changed(own(EDGE), "Vertices", "(0,0), (3 0), (3,1)").verdict == "unreadable"
    assert changed(own(RAY), "Optimal points", "(0,2) + t(1,1)").verdict == "unreadable"


def test_a_slip_in_a_vertex_costs_once():
    report = own("brewery").check(
        "Vertices: (0,0), (34,0), (26,14), (12,29), (0,32)\nOutcome: optimal\nOptimal point: (12,29)\nValue: 823"
    )
    assert (len(report.findings), report.score) == (1, Fraction(46, 5))


def test_reasons_are_verified():
    unbounded = own(LinearProgram.standard([[-1, 1], [1, -3]], [2, 3], [1, 1]))
    assert [changed(unbounded, "Direction", d).score for d in ("(2, 1)", "(1, 0)", "(0, 0)")] == [10, 6, 6]
    empty = own(LinearProgram.standard([[1, 1], [-1, -2], [1, 0]], [2, -6, 9], [1, 1]))
    answers = ("2 and 1", "C1, C2, x1, x2 >= 0", "C1 C2 C3", "C1, C3")
    assert [changed(empty, "Conflict", rows).score for rows in answers] == [10, 10, 8, 6]
    assert empty.check("Outcome: no feasible point\nConflict: C1, C2").score == 10


@pytest.mark.parametrize(
    "options", [{"traits": "cycling"}, {"traits": "infeasible,redundant"}, {"size": "3x3"}, {"form": "eq"}]
)
def test_refusals(options):
    with pytest.raises(InputError):
        made(**options)


CORNERS = "Vertices: (0,0), (5,0), (10,5), (3,5), (0,4)"
BEST = "\nOutcome: optimal\nOptimal points: (10,5)\nValue: 15"


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        ("The vertices are (0,0), (5,0), (10,5), (3,5), (0,4).\nThe maximum is 15 at (10,5).", "correct"),
        (CORNERS + BEST.replace(" optimal", ""), "correct"),
        (CORNERS.replace("(0,0)", "origin") + BEST, "correct"),
        ("Vertices: A(0,0), B(5,0), C(10,5), D(3,5), E(0,4)" + BEST.replace("(10,5)", "C"), "correct"),
        ("Vertices: A(0,0), B(5,0), C(10,5), D(3,5), E(0,4)" + BEST.replace("(10,5)", "edge CD"), "incorrect"),
        (CORNERS + ". (12,8) is not feasible" + BEST, "unreadable"),
        (CORNERS.replace("(0,0)", "O") + BEST, "unreadable"),
        (CORNERS + "\nOutcome: optimal\nWe get 15 in the top right corner", "unreadable"),
        (CORNERS + "\nOutcome: optimal at (10,5) with value 15", "unreadable"),
    ],
)
def test_answers_in_words(text, verdict):
    assert kinds.decode("4QVV-E96X-SPAV-00V8").check(text).verdict == verdict


def test_an_empty_label_is_reported_at_its_own_line():
    report = kinds.decode("4QVV-E96X-SPAV-00V8").check(CORNERS + "\nOutcome:\nOptimal points:\nValue:")
    assert [(finding.cause, finding.line) for finding in report.findings] == [("missing-answer", 2)]


def mark(report):
    return "review" if report.needs_review else report.score


EDGE_CORNERS = "Vertices: A(0,0), B(3,0), C(3,1), D(1,3), E(0,3)\n"


@pytest.mark.parametrize(
    ("outcome", "points", "expected"),
    [
        ("optimal", "(1,3), (3,1)", 9),
        ("multiple optima", "only C or D", 9),
        ("optimal", "\n- (1,3)\n- (2,2)\n- (3,1)", 9),
        ("optimal", "x1 + x2 = 4, 1 < x1 <= 3", 9),
        ("optimal", "(1+t, 3-t), 0 < t < 2", 9),
        ("optimal", "the whole line through (1,3) and (3,1)", 8),
        ("optimal", "the line through (1,3) and (3,1)", "review"),
        ("optimal", "(1,3), (3,1) and so on", "review"),
        ("optimal", "strictly between (1,3) and (3,1)", "review"),
        ("optimal all along the line", "(1,3), (3,1)", "review"),
        ("infinitely many optimal solutions", "(1,3), (3,1)", 10),
        ("optimal", "CD", 10),
        ("optimal", r"\overline{(1,3)(3,1)}", 10),
        ("optimal", "(1,3)..(3,1)", 10),
        ("optimal", "x1 + x2 = 4, x1 in (1, 3)", 9),
        ("optimal", "[(1,3), (3,1)]", 10),
        ("optimal", "(1,3) -> (3,1)", 10),
        ("optimal", "(1,3), ..., (3,1)", 10),
        ("optimal", r"\operatorname{conv}\{(1,3), (3,1)\}", 10),
        ("optimal", "the line from (1,3) to (3,1)", 10),
        ("optimal", "the feasible part of the line through (1,3) and (3,1)", 10),
        ("optimal", "x1 + x2 = 4, 1 <= x1 <= 3, x2 > 0", 10),
        ("optimal", "(1,3), (3,1) and (1+t, 3-t), 0 < t < 2", 10),
        ("unique optimum", "edge CD", 9),
        ("unique optimum", "C", 9),
        ("optimal, but not unique", "edge CD", 10),
        ("a unique optimal value", "edge CD", 10),
    ],
)
def test_every_optimal_point_is_asked_for(outcome, points, expected):
    assert mark(own(EDGE).check(f"{EDGE_CORNERS}Outcome: {outcome}\nOptimal points: {points}\nValue: 8")) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (CORNERS + BEST.replace(" optimal", " multiple optima"), 9),
        (CORNERS + BEST.replace(" optimal", " optimal, no alternative optima"), 10),
        (CORNERS + BEST.replace("15", "14\nCorrection: 15"), "review"),
        (CORNERS + BEST + "\nOops, I meant 14", "review"),
        (CORNERS + BEST.replace("(10,5)", "(3,5) -> (10,5)"), "review"),
        (CORNERS + BEST.replace("15", "14\nCorrection:\nValue: 15"), 10),
        (CORNERS + BEST + "\nSorry for the 2 smudges", 10),
        (CORNERS + BEST.replace("15", "14\n% correction"), 8),
        (CORNERS.replace("Vertices:", "The corner points are") + "\nSo the maximum is 15 at (10,5).", 10),
        (CORNERS.replace("Vertices:", "The corner points are") + "\nSo the maximum is 14 at (10,5).", "review"),
        ("| Vertex | z |\n|--|--|\n| (0,0) | 0 |\n|(5,0)|5|\n|(10,5)|15|\n|(3,5)|8|\n|(0,4)|4|" + BEST, 10),
    ],
)
def test_claims_corrections_and_sentences(text, expected):
    report = kinds.decode("4QVV-E96X-SPAV-00V8").check(text)
    assert (mark(report), report.lines) == (expected, tuple(text.split("\n")))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Outcome: unbounded\nDirection: <2, 1>", 10),
        ("The problem is unbounded. Go in the direction (2,1) for ever.", 10),
        ("The problem is unbounded. Go in the direction (1,0) for ever.", "review"),
        ("The problem is unbounded. We cannot go in the direction (2,1).", "review"),
    ],
)
def test_a_direction_in_words(text, expected):
    question = own(LinearProgram.standard([[-1, 1], [1, -3]], [2, 3], [1, 1]))
    assert mark(question.check("Vertices: (0,0), (3,0), (0,2)\n" + text)) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("C1 and C2, since x1 + 2x2 <= 4 but x1 + 2x2 >= 6", 10),
        ("C1 and C2 (C3 is not needed)", 10),
        ("C1, C2 and the sign conditions are contradictory", 10),
        ("C1, C3 and the sign conditions", "review"),
        ("C1, C3 cannot hold together", 6),
        ("C1, C2, C3 (C3 is not needed)", "review"),
        ("C1 and C2 and the third", "review"),
        ("C1, because x1 + 2x2 <= 4 but x1 + 2x2 >= 6", "review"),
    ],
)
def test_a_reason_after_the_conflict(text, expected):
    question = own(LinearProgram.standard([[1, 1], [-1, -2], [1, 0]], [2, -6, 9], [1, 1]))
    assert mark(question.check(f"Vertices: N/A\nOutcome: infeasible\nConflict: {text}")) == expected
