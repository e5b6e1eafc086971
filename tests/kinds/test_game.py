import re
from fractions import Fraction
from random import Random

import pytest
from support import banked, highs

import exgen
from exgen.errors import InputError
from exgen.exercises import kinds, sources
from exgen.exercises.question import Context
from exgen.lp.games import Game
from exgen.reader import bank, games
from exgen.reader.settings import Table

OPTIONS = [
    {},
    {"traits": "saddle-point", "ask": "reduce,lp-two,solve"},
    {"traits": "symmetric", "size": "5x5", "dominated": 2},
    {"ask": "verify", "size": "3x3", "dominated": 0},
    {"ask": "lp-one,lp-two", "size": "2x3"},
]
OWN = ("morra", {"ask": "solve"})


def another_answer(question):
    return question.answer().replace("Rows left:", "Remaining rows =").replace(": (", " = [").replace(")", "]")


def spoiled(question):
    answer = question.answer()
    changes = [(r"(?m)^(Value: .*)", r"\1 + 20"), (r"(?m)^(y|Ay): \(", r"\1: (20 + "), (r" = 1\n", " = 2\n")]
    return [wrong for pattern, new in changes if (wrong := re.sub(pattern, new, answer)) != answer]


def asked(source, kind="game", **options):
    return sources.question(exgen.read_problem(source)._source, kind, Table(options), Context())


@pytest.mark.parametrize(
    ("name", "value"), [("dominated-moves", "1"), ("morra", "0"), ("morra-variant", "4/99"), ("battleship", "1/3")]
)
def test_the_games_of_the_bank(name, value, run):
    question = banked(name)
    assert question.result()["value"] == value
    assert kinds.decode(kinds.code(question)) == question
    assert games.parse(question.data()["text"]) == question.game
    assert all(bank.entry(name, bank.index(bank.GAME_SUFFIXES)[name]))
    assert name in run("bank").out
    run("check", name, "-", stdin=run("solve", name, "--format", "answer").out)


def test_the_reduction_as_a_student_writes_it():
    question = banked("dominated-moves")
    assert [removal.better for removal in question.game.removals()] == [{0: 3, 2: 3}, {1: 2, 3: 2}, {4: 3}]
    program = "Maximize z\nsubject to\nz ≤ 4x1 − x2\nz <= -5x1 + 5x2\nx1 + x2 = 1\nx1, x2 >= 0"
    text = f"rows: 1 and 3\ncolumns: C2, C4\nLP:\n{program}\nv = 1\nx = (0.4, 0.6)\ny: y4 = 0.33, y2 = 0.67"
    assert question.check(text).score == 10
    assert question.check(text.replace("x1, x2 >=", "z, x1, x2 >=")).verdict == "incorrect"


@pytest.mark.parametrize(
    ("x", "right"),
    [("0, 3/5, 2/5, 0", True), ("0, .571, .429, 0", True), ("0, 7/12, 5/12, 0", True), ("0, 0.5, 0.5, 0", False)],
)
def test_any_optimal_strategy_is_accepted(x, right):
    assert (asked("morra", ask="solve").check(f"Value: 0\nx: {x}\ny: 0, 4/7, 3/7, 0").score == 10) == right


def test_a_wrong_reduction_costs_once_unless_it_leaves_nothing_to_solve():
    question = asked("dominated-moves", ask="reduce,solve")
    report = question.check("Rows left: 1, 3\nColumns left: 2, 5\nValue: 22/13\nx: 7/13, 6/13\ny: 8/13, 5/13")
    assert [finding.line for finding in report.findings] == [2]
    assert question.check("Rows left: 1\nColumns left: 1\nValue: 3\nx: 1\ny: 1").score == 0


def test_either_of_two_equal_moves_may_stay():
    question = asked("1 0\n0 1\n1 0\n", ask="reduce")
    scores = [question.check(f"Rows left: {rows}\nColumns left: all").score for rows in ("1,2", "2,3", "1-3", "1,3")]
    assert scores[:3] == [10, 10, 5]
    assert scores[3] < 10


def test_a_claimed_pair():
    assert asked("morra", x="0, 3/5, 2/5, 0", y="0, 4/7, 3/7, 0").claim_holds
    assert not asked("morra", verdict="not-optimal").claim_holds
    with pytest.raises(InputError, match="add up to 1"):
        asked("morra", x="1, 1, 0, 0", y="1, 0, 0, 0")


@pytest.mark.parametrize("name", ["first-example", "unbounded-example", "infeasible-example"])
def test_the_symmetric_game_of_a_problem(name):
    question = asked(name)
    assert question.game.is_symmetric
    assert bool(question.best.strategies[0][0]) == (highs(question.origin)[0] == "optimal")
    assert kinds.decode(kinds.code(question)) == question
    assert question.check(question.answer()).score == 10
    assert question.check(question.answer().replace("Strategy: (", "Strategy: (1 + ")).score < 10
    assert "symmetric" in exgen.solve(name, kind="game").render("text")


def test_any_game_agrees_with_highs_and_its_own_key():
    chance = Random(0)
    for _ in range(60):
        m, n = chance.randint(1, 4), chance.randint(2, 4)
        game = Game.of([chance.choices(range(-2, 3), k=n) for _ in range(m)])
        question = kinds.kind("game").of_game(game, Table({"ask": "reduce,lp-one,lp-two,solve"}), Context())
        assert [highs(game.program(p))[1] for p in (0, 1)] == pytest.approx([float(question.best.value)] * 2)
        assert question.worked()
        assert question.check(question.answer()).findings == (), question.answer()


@pytest.mark.parametrize(
    ("traits", "size", "dominated"),
    [
        ("mixed", "2x2", 0),
        ("mixed", "4x5", 3),
        ("saddle-point", "3x3", 0),
        ("saddle-point", "3x4", 5),
        ("mixed,symmetric", "4x4", 2),
        ("saddle-point,symmetric", "4x4", 0),
    ],
)
def test_generated_games_have_their_traits(traits, size, dominated):
    for problem in exgen.generate("game", traits=traits, size=size, options={"dominated": dominated}, count=9, seed=1):
        result = problem._question().result()
        assert (result["traits"], result["dominated"]) == (traits.split(","), dominated)


@pytest.mark.parametrize(
    "text",
    [
        "1 -1/2\n0 3",
        "1.0E+00,-5.0E-01\n0,3",
        "A = [1, -0.5; 0, 3]",
        "[[1, -0.5],\n [0, 3]]",
        "Week 9\n\n;a;b\nc;1;−0,5\nd;0;3\n;;\n",
        ",1,2\n1,1,-.5\n2,0,3",
        "\\begin{pmatrix} 1 & -\\frac{1}{2} \\\\ 0 & 3 \\end{pmatrix}",
    ],
)
def test_ways_to_write_a_matrix(text):
    assert games.parse(text).payoffs == ((1, Fraction(-1, 2)), (0, 3))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1 2\n3", "line 2"),
        ("1 2\n3 x", "not a payoff"),
        ("1;2\n3;1,000", "two meanings"),
        ("", "no payoff"),
        ("a 1 2\nTotal 1 2", "summary"),
    ],
)
def test_a_bad_matrix_gets_its_reason(text, cause):
    with pytest.raises(InputError, match=cause):
        games.parse(text)


@pytest.mark.parametrize(
    ("old", "new", "verdict"),
    [
        ("", "", "correct"),
        ("-3p", "-2p", "unreadable"),
        ("2,3", "2,3 (row 1 is dominated by row 2)", "correct"),
        ("2,3", "1,2,3 (row 1 is dominated by row 2)", "unreadable"),
        ("(1/2,1/2)", "x2 = x3 = 1/2", "correct"),
        ("-1.5", "-3/2 (player two wins 1.5)", "correct"),
        ("-1.5", "3/2 (to player two)", "unreadable"),
        ("-1.5", "-2 (player two wins 2)", "incorrect"),
    ],
)
def test_one_probability_and_remarks(old, new, verdict):
    text = "Rows left: 2,3\nColumns left: 3,4\nLP one:\nmax z\nz<=-3p\nz<=p-4(1-p)\n0<=p<=1\n"
    text += "Value: -1.5\nx: (1/2,1/2)\ny: (5/8,3/8)"
    report = kinds.decode("47BF-AC46-Y5AQ-4C00-00TT").check(text.replace(old, new))
    assert report.verdict == verdict
    assert [item.name for item in report.items] == [
        "Rows left",
        "Columns left",
        "LP one",
        "Strategy x",
        "Strategy y",
        "Value",
    ]


# Row 2 and then column 3 are dominated. The value is 7/5, with x = (2/5, 0, 3/5) and y = (1/5, 4/5, 0).
GAME = "-1 2 5\n-2 0 1\n3 1 4\n"
LEFT = "Rows left: 1, 3\nColumns left: 1, 2\n"
ROWS = "z <= -x1 + 3x3\nz <= 2x1 + x3\nx1 + x3 = 1\nx1, x3 >= 0\n"
X, Y = "x: (2/5, 0, 3/5)\n", "y: (1/5, 4/5, 0)\n"
SOLVED = f"Value: 7/5\n{X}{Y}"


def marked(old, new):
    text = f"{LEFT}LP one:\nmax z\n{ROWS}{SOLVED}"
    assert old in text
    return asked(GAME, ask="reduce,lp-one,solve").check(text.replace(old, new))


def outcome(report):
    """Work that goes to review must not be called wrong as well."""
    return "mixed" if report.needs_review and report.verdict != "unreadable" else report.verdict


@pytest.mark.parametrize(
    ("old", "new", "verdict"),
    [
        (X + Y, "x1 = 2/5, x2 = 0, x3 = 3/5\ny1 = 1/5, y2 = 4/5, y3 = 0", "correct"),
        (X + Y, "x_3 = 0.6\nx_1 = 0.4\n$y_{1} = \\frac15$ and $y_2 = \\frac{4}{5}$", "correct"),
        (X + Y, "(x3, x1) = (3/5, 2/5)\n(y1, y2, y3) = (1/5, 4/5, 0)", "correct"),
        (X + Y, "(x3, x1) = (2/5, 3/5)\n(y1, y2, y3) = (1/5, 4/5, 0)", "incorrect"),
        (Y, "y1 = 1/5, y2 = 4/5", "correct"),
        (X + Y, "- x1 = 2/5, x3 = 3/5\n- y1 = 1/5, y2 = 4/5", "correct"),
        (Y, "y1 = y2 = 1/2", "incorrect"),
        (SOLVED, "x1 = 2/5, x2 = 0, x3 = 3/5\ny1 = 1/5, y2 = 4/5\nValue: 7/5", "correct"),
        (X, "x1 = 2/5\n", "unreadable"),
        (X, "x1 = 2/5, x2 = 3/5\n", "unreadable"),
        (X, "x1 = 2/5, x3 = the rest\n", "unreadable"),
        (X, "x1 = 1, x3 = 0\nx1 = 2/5, x3 = 3/5\n", "unreadable"),
        (X, "x1 = 2/5, x3 = 3/5\nx: (1, 0, 0)\n", "incorrect"),
        (X, "x: (40%, 0%, 60%)\n", "correct"),
        (X, "x: (60%, 0%, 40%)\n", "incorrect"),
        (X, "x: row 1 with probability 2/5 and row 3 with probability 3/5\n", "correct"),
        (X, "x: row 3\n", "incorrect"),
        (X, "x: column 3\n", "unreadable"),
        (Y, Y + "Check: xA = (7/5, 7/5, 22/5)", "correct"),
        (SOLVED, "Value = 7/5, x = (2/5, 0, 3/5), y = (1/5, 4/5, 0)", "correct"),
        (SOLVED, "Value = 7/5, x = (3/5, 0, 2/5) and y = (1/5, 4/5, 0)", "incorrect"),
        (SOLVED, "v = 7/5; x1 = 2/5, x3 = 3/5; y1 = 1/5, y2 = 4/5", "correct"),
        ("7/5\n", "7/5, x1 = 2/5, x3 = 3/5\n", "unreadable"),
        ("7/5\n", "-7/5 for player two\n", "unreadable"),
        ("7/5\n", "7/5 for player one\n", "correct"),
    ],
)
def test_ways_to_give_the_solution(old, new, verdict):
    assert outcome(marked(old, new)) == verdict


@pytest.mark.parametrize(
    ("rows", "verdict"),
    [
        (ROWS + "z = 7/5\n", "correct"),
        (ROWS + "\nx1 = 0.4, x3 = 0.6\nz = 1.4\n", "correct"),
        (ROWS + "Solution: x1 = 2/5, x3 = 3/5, z = 7/5\n", "correct"),
        (ROWS + "Solving: -x1 + 3x3 = 2x1 + x3, so x1 = 2/5.\n", "correct"),
        (ROWS + "x1 = 1\n", "unreadable"),
        (ROWS + "x1 = 0\n", "unreadable"),
        ((ROWS + "z = 0\n").replace("\n", "\n\n"), "unreadable"),
        (ROWS + "z <= 1\n", "incorrect"),
        (ROWS.replace("3x3", "4x3") + "z = 7/5\n", "incorrect"),
        ("z <= 3 - 4p\nz <= 1 + p\n0 <= p <= 1\np = 2/5\n", "correct"),
        (ROWS + "x2 = 0\n", "correct"),
        ("x2 = 0\n" + ROWS, "correct"),
        ("x2 = 0\nz <= 5x1 + 4x3\n" + ROWS, "correct"),
        ("- " + ("x2 = 0\n" + ROWS).replace("\n", "\n- ")[:-2], "correct"),
        (ROWS.replace("x1 + x3 = 1", "x1 + x2 + x3 = 1") + "x2 = 0\n", "correct"),
        (ROWS.replace("x1 + x3 = 1", "x1 + x2 + x3 = 1") + "x2 = 0\nz = 7/5\n", "correct"),
        ("x2 = 0\n" + ROWS.replace("3x3", "4x3"), "incorrect"),
        ("x1 = 0\n" + ROWS, "incorrect"),
        (ROWS.replace("x1 + x3 = 1", "sum of xi = 1"), "correct"),
        (ROWS.replace("x1 + x3 = 1", "\\sum_i x_i = 1"), "correct"),
        (ROWS.replace("x1 + x3 = 1", "sum of xi = 2"), "incorrect"),
    ],
)
def test_what_stands_beside_a_program(rows, verdict):
    assert outcome(marked(ROWS, rows)) == verdict


def test_a_zero_for_a_removed_row_leaves_a_slip_where_it_is():
    report = marked(ROWS, "x2 = 0\n" + ROWS.replace("3x3", "4x3"))
    assert [finding.line for finding in report.findings] == [6]
    assert report.score == marked("3x3", "4x3").score


def test_the_sum_of_one_probability_is_not_a_strategy():
    question = asked("1 2\n0 1\n", ask="reduce,lp-one,solve")
    text = "Rows left: 1\nColumns left: 1\nLP:\nmax z\nz <= x1\nx1 >= 0\nx1 = 1\nz = 1\nValue: 1\ny: always column 1\n"
    assert question.check(text + "x: row 1").verdict == "correct"
    assert [item.name for item in question.check(text).items if not item.earned] == ["Strategy x"]


@pytest.mark.parametrize(
    ("rows", "verdict"),
    [
        ("2 (rows 1 and 3)", "correct"),
        ("2 rows: 1, 3", "correct"),
        ("1, 3 (2 rows)", "correct"),
        ("1, 2, 3 -> 1, 3", "correct"),
        ("r_{1}, r_{3}", "correct"),
        ("(1), (3)", "correct"),
        ("3 (rows 1, 2 and 3)", "incorrect"),
        ("1, 2, 3 -> 1, 2, 3", "incorrect"),
        ("3 (rows 1 and 3)", "unreadable"),
        ("2 rows", "unreadable"),
        ("1, 3 -> 1, 2", "unreadable"),
        ("{1, 2, 3} \\ {2}", "unreadable"),
        ("->", "incorrect"),
    ],
)
def test_counts_and_arrows_among_the_moves_left(rows, verdict):
    assert outcome(marked("left: 1, 3", f"left: {rows}")) == verdict


def test_only_an_open_bracket_is_called_open():
    assert "not closed" not in marked(ROWS, "z = min(x1, x3)\n" + ROWS).findings[0].detail
    assert "not closed" in marked("2x1 + x3", "2(x1 + x3").findings[0].detail


@pytest.mark.parametrize(
    ("old", "new", "verdict"),
    [
        ("9/2)", "9/2), min is 1", "correct"),
        ("9/2)", "5), min is 1", "incorrect"),
        ("xA:", "xA: 1/2(-1, 2, 5) + 1/2(3, 1, 4) =", "correct"),
        ("\nAy:", ", Ay =", "correct"),
        ("no", "only if min = max, so no", "correct"),
        ("no", "y is optimal, so yes", "incorrect"),
        ("no", "yes, so no", "unreadable"),
    ],
)
def test_working_beside_the_products(old, new, verdict):
    question = asked(GAME, x="1/2, 0, 1/2", y="1, 0, 0")
    assert outcome(question.check("xA: (1, 3/2, 9/2)\nAy: (-1, -2, 3)\nOptimal: no".replace(old, new))) == verdict
