"""Each kind of mistake is told apart, blamed on its likely cause, and charged fairly."""

import re
from fractions import Fraction
from pathlib import Path

import pytest

import exgen
from exgen.checker.wording import MESSAGES

PROBLEM = "max 3x1 + 2x2\n2x1 + x2 <= 8\nx1 + 3x2 <= 9\n-x1 + x2 <= 2"
FIRST = "x3 = 8 - 2x1 - x2\nx4 = 9 - x1 - 3x2\nx5 = 2 + x1 - x2\nz = 3x1 + 2x2\n\n"
SECOND = "x1 = 4 - 1/2 x2 - 1/2 x3\nx4 = 5 - 5/2 x2 + 1/2 x3\nx5 = 6 - 3/2 x2 - 1/2 x3\nz = 12 + 1/2 x2 - 3/2 x3\n\n"
THIRD = "x1 = 3 - 3/5 x3 + 1/5 x4\nx2 = 2 + 1/5 x3 - 2/5 x4\nx5 = 3 - 4/5 x3 + 3/5 x4\nz = 13 - 7/5 x3 - 1/5 x4\n\n"
END = "Optimal: z = 13 at x1 = 3, x2 = 2\n"
RIGHT = FIRST + SECOND + THIRD + END


def causes(work, problem=PROBLEM, **options):
    return [finding.cause for finding in exgen.check(problem, work, **options).findings]


def answer(problem, **options):
    return exgen.solve(problem, **options).render("answer")


def steps(problem):
    return answer(problem).rstrip().rpartition("\n")[0] + "\n"


@pytest.mark.parametrize(
    ("right", "wrong", "cause", "line"),
    [
        ("x4 = 9 - x1", "x4 = 6 - x1", "miscopied", 2),
        ("x3 = 8 - 2x1 - x2", "x3 = 8 + 2x1 + x2", "row-signs", 1),
        ("z = 3x1 + 2x2", "z = -3x1 - 2x2", "objective-signs", 4),
        ("4 - 1/2 x2 - 1/2 x3", "4 - 1/2 x2 + 1/2 x3", "sign-not-flipped", 6),
        ("4 - 1/2 x2 - 1/2 x3", "8 - x2 - x3", "not-divided", 6),
        ("x4 = 5 - 5/2 x2 + 1/2 x3", "x4 = 9 - x1 - 3x2", "row-not-updated", 7),
        ("z = 12 + 1/2 x2 - 3/2 x3", "z = 3x1 + 2x2", "objective-not-updated", 9),
        ("6 - 3/2 x2 - 1/2 x3", "6 - 3/2 x2", "term-dropped", 8),
        ("5 - 5/2 x2 + 1/2 x3", "13 - 7/2 x2 - 1/2 x3", "substitution-sign", 7),
        ("5 - 5/2 x2 + 1/2 x3", "5 + 1/2 x2 - 5/2 x3", "entries-swapped", 7),
        ("- 4/5 x3", "+ 4/5 x3", "sign-slip", 13),
        ("x5 = 6 - 3/2 x2 - 1/2 x3\n", "", "row-missing", 6),
        ("2x2\n\n", "2x2\nx2 enters, x5 leaves\n", "misstated-pivot", 5),
        ("z = 13 at", "z = 14 at", "wrong-value", 16),
        ("x1 = 3, x2 = 2", "x1 = 2, x2 = 3", "wrong-point", 16),
        ("z = 13 at ", "", "no-value", 16),
        (" at x1 = 3, x2 = 2", "", "no-point", 16),
        (END, "", "no-conclusion", 14),
        (END, "It is unbounded.", "wrong-outcome", 16),
        (END, END + "There are multiple optimal solutions.", "not-multiple", 17),
        (END, END + "The dual solution is y = (1, 1, 0).", "wrong-dual", 17),
    ],
)
def test_one_mistake_is_one_finding(right, wrong, cause, line):
    report = exgen.check(PROBLEM, RIGHT.replace(right, wrong))
    assert [(finding.cause, finding.line) for finding in report.findings] == [(cause, line)]
    assert 8 <= report.score < 10


def test_a_slip_that_is_carried_on_costs_once():
    carried = SECOND.replace("x4 = 5 ", "x4 = 10 ") + (
        "x1 = 2 - 3/5 x3 + 1/5 x4\nx2 = 4 + 1/5 x3 - 2/5 x4\nx5 = -4/5 x3 + 3/5 x4\nz = 14 - 7/5 "
        "x3 - 1/5 x4\nmax 14 at (2, 4)"
    )
    report = exgen.check(PROBLEM, FIRST + carried)
    assert ([(f.line, f.found, f.expected) for f in report.findings], report.score) == ([(7, "10", "5")], 9)


def test_a_wrong_pivot_row_is_not_charged_again_in_the_rows_it_went_into():
    second = "x1 = 4 - 1/2 x2 + 1/2 x3\nx4 = 5 - 5/2 x2 - 1/2 x3\nx5 = 6 - 3/2 x2 + 1/2 x3\nz = 12 + 1/2 x2 + 3/2 x3\n"
    assert causes(FIRST + second) == ["sign-not-flipped", "pivot-remains"]


@pytest.mark.parametrize(
    ("problem", "pivots", "code", "cause"),
    [
        (PROBLEM, "x2 x5", "off-rule", "not-the-rules-entering"),
        (PROBLEM, "x1 x4", "illegal-pivot", "largest-ratio"),
        (PROBLEM, "x2 x4", "illegal-pivot", "ratio-test"),
        (PROBLEM, "x1 x5", "illegal-pivot", "non-limiting-row"),
        (PROBLEM, "x1 x3; x3 x1", "illegal-pivot", "not-improving"),
        (PROBLEM, "x1 x3; x2 x4; x4 x2", "illegal-pivot", "past-the-end"),
        (PROBLEM, "x1 x2", "illegal-pivot", "impossible-pivot"),
        ("degenerate-example", "x2 x5", "off-rule", "entering-tie-break"),
        ("degenerate-example", "x1 x6", "off-rule", "leaving-tie-break"),
        ("degenerate-example", "x1 x5; x3 x4", "illegal-pivot", "zero-ratio-skipped"),
        ("two-phase-example", "x0 x6", "illegal-pivot", "special-pivot"),
    ],
)
def test_wrong_pivots(problem, pivots, code, cause):
    work = "\n".join("{} enters, {} leaves".format(*pair.split()) for pair in pivots.split(";"))
    first = exgen.check(problem, work).findings[0]
    assert (first.code, first.cause, first.line) == (code, cause, pivots.count(";") + 1)
    assert (cause in causes(work, problem, rule="any")) == (code != "off-rule")


@pytest.mark.parametrize(
    "pivots",
    [
        "(x1, x3), (x2, x4)",
        "1. x3 -> x1\n2. x4 -> x2",
        "x1 replaces x3\nx2 replaces x4",
        "pivot on row 1, column 1\nthen the second row, first column",
        "in: x1, out: x3\nin: x2, out: x4",
    ],
)
def test_a_bare_list_of_pivots_is_work(pivots):
    report = exgen.check(PROBLEM, f"{pivots}\n{END}")
    assert (report.score, report.pivots) == (10, (("x1", "x3"), ("x2", "x4")))


def test_phase_1_mistakes():
    work = answer("two-phase-example")
    assert causes(work.replace("- 2x3 + x0", "- 2x3", 1), "two-phase-example") == ["x0-missing"]
    assert causes(work.replace("z = -3/5 + 1/5 x1 - 1/5 x5 + 2/5 x6", "z = x1 - x2 + x3"), "two-phase-example") == [
        "objective-not-rewritten"
    ]
    assert causes(work.partition("Phase 2")[0], "two-phase-example") == ["phase2-missing"]
    skipped = (
        "x3 = -2 + x1 + x2\nx4 = 4 - x1 - x2\nz = x1\n\nx1 = 4 - x2 - x4\nx3 = 2 - x4\nz = 4 "
        "- x2 - x4\nmax is 4 at (4, 0)"
    )
    assert causes(skipped, "max x1\nx1 + x2 >= 2\nx1 + x2 <= 4") == ["phase1-skipped"]
    prelude = (
        "x4 = 4 - 2x1 + x2 - 2x3\nx5 = -5 - 2x1 + 3x2 - x3\nx6 = -1 + x1 - x2 + 2x3\nz = x1 - x2 + "
        "x3\nThis dictionary is infeasible.\n"
    )
    assert causes(prelude + work, "two-phase-example") == []


@pytest.mark.parametrize(
    ("problem", "ending", "found"),
    [
        ("min -x1\n2x1 <= 6", "The minimum is 3 at x1 = 3", ["minimum-sign"]),
        ("min -x1\n2x1 <= 6", "z = 3, so the minimum is -3, at x1 = 3", []),
        (
            "max x1\nx1 <= 1\nx1 + x2 <= 1",
            "z = 1 at (1, 0); there are infinitely many optimal solutions",
            ["false-multiple"],
        ),
        ("max x1 + x2\nx1 + x2 <= 4", "z = 4 at x1 = 1, x2 = 3", []),
        ("max x1 + x2\nx1 + x2 <= 4", "z = 4 at (4, 0), and also at (1, 1)", ["not-an-optimum"]),
        ("max x1 + x2\nx1 + x2 <= 4", "z = 4 at x1 = 4 - t, x2 = t, 0 <= t <= 4", []),
        ("max x1 + x2\nx1 + x2 <= 4", "z = 4 at x1 = 4 - t, x2 = t, 0 <= t <= 5", ["not-an-optimum"]),
        ("max x1 + x2\nx1 + x2 <= 4", "The unique optimum is z = 4 at (4, 0)", ["not-unique"]),
        ("unbounded-strip", "No leaving variable, so it is optimal with z = 3.", ["no-leaving-variable"]),
        ("unbounded-strip", "No leaving variable, so it is infeasible.", ["no-leaving-variable"]),
        ("unbounded-strip", "There is no optimal solution: unbounded along (2, 2) + t(3, 3).", []),
        ("unbounded-strip", "Unbounded:\nx1 = 1 + 2t\nx2 = t", ["wrong-ray"]),
        ("infeasible-example", "The optimal w = -5/6 < 0: infeasible, with multipliers 1, 1, 4.", []),
        ("infeasible-example", "Infeasible: y = (1, 1, 1)", ["wrong-multipliers"]),
        ("infeasible-example", "It is infeasible. It is unbounded.", ["unreadable"]),
    ],
)
def test_conclusions_are_verified(problem, ending, found):
    assert causes(steps(problem) + ending, problem) == found


def test_skipped_dictionaries_and_the_shortcut_to_unboundedness():
    assert (
        causes(FIRST + THIRD + END)
        == causes(SECOND + THIRD + END)
        == causes(FIRST + SECOND + "x2 enters, x4 leaves\n" + END)
        == []
    )
    assert causes("x3 = 1 - x1 + x2\nz = 3x1 + x2\nx2 can grow for ever: unbounded", "max 3x1 + x2\nx1 - x2 <= 1") == []


def test_scratch_work_is_not_taken_for_dictionaries():
    scratch = """With x2 = 0:
x3 = 8 - 2x1
x4 = 9 - x1
x5 = 2 + x1
z = 3x1

x3 = 8 - 2x1 >= 0 gives x1 <= 4, and 9/1 = 9.
2x1 = 8 - x2 - x3
x1 = 4 - x2/2 - x3/2
z = 3(4 - x2/2 - x3/2) + 2x2
  = 12 + x2/2 - 3x3/2

"""
    restated = "maximize z = 3x1 + 2x2\n2x1 + x2 + x3 = 8\nx1, x2, x3 >= 0\n\n"
    assert causes(restated + FIRST + scratch + SECOND + "so x1 = 4, x2 = 0 and z = 12\n" + THIRD + END) == []


def test_scaled_rows_decimals_and_exactness(tmp_path):
    assert causes(RIGHT.replace("z = 12 + 1/2 x2 - 3/2 x3", "2z = 24 + x2 - 3x3").replace("7/5", "1,4")) == []
    problem, rounded = (
        "max x1\n3x1 <= 2",
        "x2 = 2 - 3x1\nz = x1\n\nx1 = 0.67 - 0.333x2\nz = 0.67 - 0.33x2\nmax 0.667 at x1 = 0.667",
    )
    assert (causes(rounded, problem), len(exgen.check(problem, rounded).to_json()["remarks"])) == ([], 1)
    assert causes(rounded.replace("0.333", "0.35"), problem) == ["slip"]
    (tmp_path / "c.toml").write_text("[rubric]\nexact = true")
    assert causes(rounded, problem, course=tmp_path / "c.toml") == ["not-exact"]


def test_marks_follow_the_work_really_done(tmp_path):
    assert exgen.check(PROBLEM, END).score == 2
    assert exgen.check(PROBLEM, FIRST + SECOND).score == Fraction(9, 2)
    assert exgen.check(
        PROBLEM, FIRST.replace("3x1 + 2x2", "-3x1 - 2x2") + "optimal, z = 0 at (0, 0)"
    ).score == Fraction(1, 2)
    (tmp_path / "c.toml").write_text("[rubric]\nconclusion = 12\nrequire_dictionaries = true")
    report = exgen.check(PROBLEM, "(x1, x3), (x2, x4)\n" + END, course=tmp_path / "c.toml")
    assert (report.score, report.max_score) == (15, 20)


def test_an_unreadable_row_is_reported_and_marking_goes_on():
    garbled = RIGHT.replace("5 - 5/2 x2 +", "5 - 5/2 x2 ?? +")
    report = exgen.check(PROBLEM, garbled)
    assert (report.verdict, report.findings[0].line, "column 17" in report.findings[0].message) == (
        "unreadable",
        7,
        True,
    )
    report = exgen.check(PROBLEM, garbled.replace("z = 13 at", "z = 14 at"))
    assert ([f.code for f in report.findings], report.needs_review) == (["unreadable", "conclusion"], True)
    assert (
        exgen.check(PROBLEM, answer("first-example")).verdict
        == exgen.check(PROBLEM, answer("painting")).verdict
        == "unreadable"
    )


def test_hints_give_away_one_level_at_a_time():
    report = exgen.check(PROBLEM, RIGHT.replace("6 - 3/2 x2", "6 - 7/2 x2") + "<script>")
    where, kind, value = (report.render(hint=hint) for hint in ("where", "kind", "value"))
    assert ("Line 8" in where, "slip in" in where, "^" in where) == (True, False, False)
    assert ("slip in" in kind, "-3/2" in kind + report.render("json", hint="kind"), "-3/2" in value) == (
        True,
        False,
        True,
    )
    page = report.render("html", reading=True)
    assert ("<mark>- 7/2 x2</mark>" in page, "<script>" in page) == (True, False)


def test_every_cause_is_worded_and_documented():
    root = Path(exgen.__file__).parent
    manual = (root.parent / "docs" / "marking.md").read_text()
    assert [cause for cause in MESSAGES if f"`{cause}`" not in manual] == []
    used = {
        cause
        for path in (root / "checker").glob("*.py")
        for cause in re.findall(r'finding\(\s*"([a-z0-9-]+)"', path.read_text())
    }
    assert used <= MESSAGES.keys()


def test_an_invented_dictionary_goes_to_review():
    invented = "x1 = 1 - x3\nx4 = 1 - x2\nx5 = 1\nz = 1 - x2\n\nOptimal: z = 1 at x1 = 1, x2 = 0"
    report = exgen.check(PROBLEM, FIRST + invented).to_json()
    assert report["needs_review"]
    assert [f["line"] for f in report["findings"] if f["cause"] == "does-not-follow"] == [6]


@pytest.mark.parametrize(
    "words", ["{} enters in place of {}", "bring {} into the basis in place of {}", "{1} is replaced by {0}"]
)
def test_one_variable_in_place_of_another(words):
    assert causes(f"{words.format('x1', 'x3')}\n{words.format('x2', 'x4')}\n{END}") == []


def test_a_pivot_that_is_not_understood_does_not_shift_the_blame():
    report = exgen.check(PROBLEM, f"x1 takes over from x3\nx2 enters, x4 leaves\n{END}").to_json()
    assert report["needs_review"]
    assert [f["line"] for f in report["findings"] if f["code"] == "unreadable"] == [1]


@pytest.mark.parametrize(
    ("ending", "expected"),
    [
        ("13 at (3, 2)", []),
        ("Final answer: 13 (x1=3, x2=2)", []),
        ("x1=3, x2=2 gives 13", []),
        ("Solution: 3, 2. Max: 13", []),
        ("Solution: 2, 3. Max: 13", ["no-point"]),
        ("x1=3, x2=2 gives 14", ["no-value"]),
        ("Optimal at (3, 2) after 13 steps", ["no-value"]),
        ("The maximum is thirteen, at (3, 2).", ["unreadable"]),
        ("z = 13 at a = 3, b = 2", ["unreadable"]),
        ("x1 = 3, x2 = 2, z = 13 (up from z = 12)", ["unreadable", "wrong-value"]),
        ("z = 13 at (3, 2). Path: (0, 0) -> (4, 0) -> (3, 2)", ["unreadable"]),
    ],
)
def test_terse_and_wordy_conclusions(ending, expected):
    assert causes(FIRST + SECOND + THIRD + ending) == expected


def test_a_step_that_is_taken_back_is_not_charged_without_review():
    wrong = "x1 = 9 - 3x2 - x4\nx3 = -10 + 5x2 + 2x4\nx5 = 11 - 4x2 - x4\nz = 27 - 7x2 - 3x4\n\n"
    assert "unreadable" in causes(f"{FIRST}{wrong}Oops, starting over.\n\n{RIGHT}")
    assert causes(f"Oops, nearly forgot my name.\n{RIGHT}") == []
