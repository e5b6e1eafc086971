import re
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import highs, programs

import exgen
from exgen.document.typed import dictionary_lines
from exgen.errors import InputError
from exgen.lp.course import Course
from exgen.reader import courses
from exgen.simplex.branching import branch_and_bound


def written(problem, course, **options):
    dictionaries = exgen.solve(problem, course=course, **options).dictionaries
    return [
        [" ".join(line.replace("|", "").split()) for line in dictionary_lines(d._form, d._rows)] for d in dictionaries
    ]


@pytest.fixture
def course(tmp_path):
    def saved(text):
        (tmp_path / "course.toml").write_text(text)
        return tmp_path / "course.toml"

    return saved


def test_the_brewery_tableaux_of_the_slides(course):
    slides = course('extends = "tableau"\ntableau_sign = "+c"\nobjective_row = "top"\nz_column = true')
    assert written("brewery", slides)[1:] == [
        [
            "basis z A B s1 s2 s3 RHS",
            "-z -1 16/3 0 -23/15 0 0 -736",
            "B 0 1/3 1 1/15 0 0 32",
            "s2 0 8/3 0 -4/15 1 0 32",
            "s3 0 85/3 0 -4/3 0 1 550",
        ],
        [
            "basis z A B s1 s2 s3 RHS",
            "-z -1 0 0 -1 -2 0 -800",
            "B 0 0 1 1/10 -1/8 0 28",
            "A 0 1 0 -1/10 3/8 0 12",
            "s3 0 0 0 3/2 -85/8 1 210",
        ],
    ]  # The slides misprint the last row: at (12, 28) there are 1190 - 980 = 210 units of malt left.
    assert [tableau[-1] for tableau in written("brewery", "tableau")] == [
        "z -13 -23 0 0 0 0",
        "z -16/3 0 23/15 0 0 736",
        "z 0 0 1 2 0 800",
    ]


def test_conitzers_painting_dictionaries():
    assert written("painting", "vanderbei")[1:] == [
        [
            "zeta = 12 - 3/4 w1 + 1/2 x2",
            "x1 = 4 - 1/4 w1 - 1/2 x2",
            "w2 = 4 + 1/4 w1 - 3/2 x2",
            "w3 = 1 + 1/4 w1 - 1/2 x2",
        ],
        ["zeta = 13 - 1/2 w1 - w3", "x1 = 3 - 1/2 w1 + w3", "w2 = 1 - 1/2 w1 + 3w3", "x2 = 2 + 1/2 w1 - 2w3"],
    ]


def test_conitzers_perturbed_dictionary():
    page = " ".join(
        str(exgen.solve("painting", course="vanderbei", rule="lexicographic")).replace("[", "").replace("]", "").split()
    )
    assert "zeta = 12 + 3/4 epsilon1 - 3/4 w1 + 1/2 x2" in page
    assert (
        "w2 = 4 - 1/4 epsilon1 + epsilon2 + 1/4 w1 - 3/2 x2 w3 = 1 - 1/4 epsilon1 + epsilon3 + 1/4 w1 - 1/2 x2" in page
    )


def test_the_concrete_example_of_the_slack_form_notes():
    assert written("chvatal-introduction", "vanderbei")[1:] == [
        [
            "zeta = 25/2 - 5/2 w1 - 7/2 x2 + 1/2 x3",
            "x1 = 5/2 - 1/2 w1 - 3/2 x2 - 1/2 x3",
            "w2 = 1 + 2w1 + 5x2",
            "w3 = 1/2 + 3/2 w1 + 1/2 x2 - 1/2 x3",
        ],
        ["zeta = 13 - w1 - 3x2 - w3", "x1 = 2 - 2w1 - 2x2 + w3", "w2 = 1 + 2w1 + 5x2", "x3 = 1 + 3w1 + x2 - 2w3"],
    ]
    assert written("slack-form-example", "clrs")[-1][:2] == [
        "z = 28 - 1/6 x3 - 1/6 x5 - 2/3 x6",
        "x1 = 8 + 1/6 x3 + 1/6 x5 - 1/3 x6",
    ]


def test_big_m_stays_a_symbol(course):
    first = written(
        "min 4x + y\n3x + y = 3\n4x + 3y >= 6\nx + 2y <= 4", course('extends = "tableau"\nphase1 = "big-m"')
    )[0]
    assert (first[0], first[-1]) == ("basis x y s2 s3 a1 a2 RHS", "z -7M+4 -4M+1 M 0 0 0 -9M")


def test_an_artificial_variable_at_zero_is_pivoted_out_or_its_row_dropped():
    redundant = exgen.solve("max x\nx + y = 2\n2x + 2y = 4", course="tableau")
    assert (redundant.objective, len(redundant.dictionaries[-1].basis)) == (2, 1)
    assert "it is redundant" in " ".join(str(redundant).split())
    assert "drive-out" in [
        step["move"]
        for step in exgen.solve("max x\nx + y >= 2\n-x - 2y = -2\n-y = 0", course="tableau").to_json()["steps"]
    ]


def test_ties_go_by_position_when_the_course_says_so(course):
    text = "max 3x1 + 2x2\nx2 <= 4\n2x1 + x2 <= 4"
    assert exgen.solve(text, course="vanderbei").pivots[1] == ("x2", "x1")
    assert exgen.solve(text, course=course('extends = "vanderbei"\nleaving_tie = "topmost"')).pivots[1] == ("x2", "w1")


@pytest.mark.parametrize(
    "settings",
    ['extends = "vanderbei"', 'extends = "clrs"', 'extends = "tableau"', 'extends = "tableau"\nphase1 = "big-m"'],
)
@pytest.mark.parametrize(
    ("traits", "form"), [("two-phase", "standard"), ("infeasible", "ge"), ("degenerate", "standard"), ("optimal", "eq")]
)
def test_generated_problems_hold_for_the_courses_own_trace(course, settings, traits, form):
    for problem in exgen.generate(
        traits=traits, pivots=3, max_denominator=2, options={"form": form}, course=course(settings), count=2, seed=1
    ):
        solution = exgen.solve(problem.code)
        entries = [a for dictionary in solution.dictionaries for row in dictionary.rows.values() for a in row.values()]
        assert (traits in solution.traits, len(solution.pivots)) == (True, 3)
        assert all(a.denominator <= 2 and abs(a.numerator) <= 60 for a in entries)
        assert exgen.check(problem.code, solution.render("answer")).verdict == "correct"


def test_the_default_preset_spells_out_the_defaults():
    assert courses.load("math340") == Course()


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ('rule = "bland"\nlayuot = "tableau"', 2, "Did you mean layout?"),
        ('\nphase1 = "bigm"', 2, "Did you mean big-m?"),
        ('equalities = "keep"', 1, "x0 cannot start it"),
        ('slack = "\\\\input{x}"', 1, "a letter or a short word"),
        ('extends = "course.toml"', 1, "extends itself"),
        ("[rubric]\nsetup = 1\npivots = -1", 3, "not negative"),
        ("rule = bland", 1, "not valid TOML"),
        ("format = 2", 1, "newer release"),
    ],
)
def test_a_bad_course_file_is_reported_at_its_line(course, text, line, words):
    with pytest.raises(InputError) as caught:
        courses.load(course(text))
    assert (caught.value.line, words in str(caught.value)) == (line, True)


@settings(max_examples=150)
@given(programs(most=3), st.lists(st.booleans(), min_size=3, max_size=3))
def test_branch_and_bound_agrees_with_highs(program, whole):
    integers = [name for name, is_whole in zip(program.variables, [True, *whole], strict=False) if is_whole]
    box = "".join(f"-7 <= 2{name} <= 9\n" for name in program.variables)
    boxed = exgen.read_problem(f"{exgen.Problem(program)}{box}integer {', '.join(integers)}")._source
    tree, (status, value) = branch_and_bound(boxed), highs(boxed)
    assert tree.status == status
    if tree.best:
        assert float(tree.best.value) == pytest.approx(value, abs=1e-5)
        assert boxed.is_feasible(tree.best.point)


def test_integer_problems_from_the_command(run):
    knapsack = "max 8x + 5y\nx + y <= 6\n9x + 5y <= 45\ninteger x, y"
    assert run("solve", "-", "--format", "json", stdin=knapsack).json["objective"] == "40"
    assert run("solve", "-", "--format", "json", "--relax", stdin=knapsack).json["objective"] == "165/4"
    assert "3 nodes, which is the limit" in run("solve", "-", "--max-nodes", 3, stdin=knapsack, status=2).err
    assert exgen.solve("max x\n2x - 3y <= 1\ninteger x, y").status == "unbounded"
    assert exgen.solve("max y\n1 <= 3x <= 2\ninteger x").status == "infeasible"
    with pytest.raises(InputError, match="integer variables"):
        exgen.check(knapsack, "optimal")


def test_the_summary_has_reduced_costs_slacks_and_prices(run):
    result = run("solve", "first-example", "--summary", "--format", "json").json
    assert (result["reduced_costs"]["x3"], result["slacks"], "steps" in result) == ("-3", ["0", "0", "0"], False)
    assert "enters" not in run("solve", "first-example", "--summary").out
    assert exgen.solve("brewery", summary=True).dual == (1, 2, Fraction(0))


BIG_M_TABLEAUX = 'extends = "tableau"\nphase1 = "big-m"'
IN_THIRDS_OF_M = "max 5x1 + 3x2 - 4x3\n2x1 - 2x2 - 3x3 <= -8\n2x1 + x2 - 2x3 <= -7\n2x1 + x2 - x3 <= 2"


@pytest.mark.parametrize(("pattern", "instead"), [("^$", ""), (" +", " "), ("(?m)^.*RHS\n", "")])
def test_a_fraction_of_m_is_one_entry_if_the_row_has_no_room_for_two(course, pattern, instead):
    big_m = course(BIG_M_TABLEAUX)
    work = re.sub(pattern, instead, str(exgen.solve(IN_THIRDS_OF_M, course=big_m)))
    assert exgen.check(IN_THIRDS_OF_M, work, course=big_m).verdict == "correct"
    (slip,) = exgen.check(IN_THIRDS_OF_M, work.replace("7/3 M - 17/3", "8/3 M - 17/3"), course=big_m).findings
    assert (slip.row, slip.column) == ("z", "x2")


def test_a_fraction_beside_m_is_an_entry_of_its_own_if_the_row_needs_it(course):
    big_m, problem = course(BIG_M_TABLEAUX), "max -x1 - 2x2\n3x1 + x2 >= 3\nx1 + x2 <= 4"
    work = re.sub(" +", " ", str(exgen.solve(problem, course=big_m)).replace("  0  M", "  0/3  M"))
    assert "/3 M - 1/3 |" in work
    assert exgen.check(problem, work, course=big_m).verdict == "correct"


def test_fractions_of_m_that_fit_the_columns_neither_way_go_to_review(course):
    big_m = course(BIG_M_TABLEAUX)
    work = str(exgen.solve(IN_THIRDS_OF_M, course=big_m)).replace("7/3 M - 17/3   0", "7/3 M - 17/3")
    report = exgen.check(IN_THIRDS_OF_M, work, course=big_m)
    assert report.verdict == "unreadable"
    (doubt,) = report.findings
    assert "where each entry of this row ends" in doubt.message
