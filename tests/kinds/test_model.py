import hashlib
import re
import zlib
from fractions import Fraction
from itertools import product
from pathlib import Path
from random import Random

import pytest
from support import highs

from exgen import limits
from exgen.document.blocks import Paper, Section
from exgen.errors import InputError
from exgen.exercises import kinds
from exgen.exercises.model import ModelQuestion
from exgen.exercises.packing import Packer
from exgen.exercises.question import Context
from exgen.generator.stories import FAMILIES
from exgen.lp.course import Course
from exgen.reader import problems
from exgen.reader.settings import Table
from exgen.render import pages

OPTIONS = [{}, *({"family": family} for family in FAMILIES[1:])]
OWN = ("brewery", {})
BAKERY = re.search(r"```toml\n(.*?)```", (Path(__file__).parents[2] / "docs/kinds/model.md").read_text(), re.S)[1]
WORKSHOP = "maximize 50x1 + 115x2\n2x1 + 8x2 <= 76\n3x1 + 4x2 <= 58\nx2 <= 9\nx1, x2 >= 0\n"


def made(family, seed=0):
    return ModelQuestion.maker(Table({"family": family}), Context())(Random(seed))


def own(tmp_path, text):
    (tmp_path / "story.toml").write_text(text)
    return ModelQuestion.maker(Table({"story": "story.toml"}), Context(folder=tmp_path))(Random(0))


def another_answer(question):
    """Backwards, with every row tripled."""
    _, objective, _, *rows = question.answer().splitlines()
    tripled = [row if "," in row else re.sub(r"(.*?) ([<>]?=) (.*)", r"3(\1) \2 3(\3)", row) for row in rows]
    return "\n".join([objective, *reversed(tripled)])


def spoiled(question):
    answer = question.answer()
    return [re.sub("max|min", lambda word: {"max": "min", "min": "max"}[word[0]], answer), f"{answer}0 >= 1\n"]


@pytest.mark.parametrize("family", FAMILIES)
def test_stories_are_solved_as_highs_solves_them_and_every_condition_counts(family):
    for seed in range(4):
        question = made(family, seed)
        assert highs(question.program) == ("optimal", pytest.approx(float(question.program.value(question.best))))
        assert len(kinds.code(question)) < 30
    lines, at = question.answer().splitlines(), 3
    for rule in question.story.rules:
        report = question.check("\n".join(lines[:at] + lines[at + len(rule.rows) :]))
        at += len(rule.rows)
        assert [rule.name in finding.what for finding in report.findings] == [True]
        assert "Your model allows" in report.findings[0].detail


def test_printed_codes_keep_their_meaning():
    models = [(kinds.code(q), q.answer()) for family in FAMILIES for q in (made(family, 0), made(family, 1))]
    assert hashlib.sha256(repr(models).encode()).hexdigest()[:12] == "556a1d2c2898"


@pytest.mark.parametrize(
    ("old", "new", "score", "words"),
    [
        ("maximize 50x1 + 115x2", "min z = 7 - 10x_1 - 23x_2", 10, ""),
        ("2x1 + 8x2 <= 76", "wood: x1 ≤ 38 − 4x2\nx1 + x2 <= 1000", 10, ""),
        ("x", "X", 10, ""),
        ("<= 76", "<= 80", Fraction(23, 3), "3 chairs and 9 tables (x1 = 3, x2 = 9), which needs 78 hours"),
        ("<= 76", "<= 70", Fraction(23, 3), "rules out"),
        ("<= 76", "= 76", Fraction(33, 4), "rules out"),
        ("x1, x2 >= 0", "", 9, "x1 cannot be -1"),
        ("x1, x2 >= 0", "x1, x2 >= 0 and integer", 9, "0.5 chairs"),
        ("maximize", "minimize", 9, "wrong direction"),
        ("50x1", "150x1", 8, "Yours prefers"),
    ],
)
def test_a_model_is_judged_by_meaning_and_one_slip_costs_once(old, new, score, words):
    report = made("product-mix").check(WORKSHOP.replace(old, new))
    assert (report.score, len(report.findings)) == (score, bool(words))
    assert all(words in finding.message() for finding in report.findings)


def test_an_empty_model_does_not_imply_everything():
    assert made("product-mix").check("max x1\nx1 + x2 <= -1\nx1, x2 >= 0").score <= 1


@pytest.mark.parametrize("row", ["x2 <= 30%", "x2 + slack = 9", "x1 * x2 <= 9"])
def test_what_cannot_be_read_goes_to_review(row):
    assert made("product-mix").check(WORKSHOP.replace("x2 <= 9", row)).verdict == "unreadable"


@pytest.mark.parametrize("family", ["subset-sum", "partition"])
def test_integer_models_are_compared_as_brute_force_compares_them(family):
    chance = Random(2)
    for seed in range(25):
        question = made(family, seed)
        head, rows = question.answer().removeprefix("Model:").split("subject to")
        spot = chance.choice(list(re.finditer(r"(?<!x)\b[0-9]+", rows)))
        text = head + rows[: spot.start()] + str(int(spot[0]) + chance.choice((-1, 1))) + rows[spot.end() :]
        theirs, points = problems.parse(text), product((0, 1), repeat=len(question.best))
        same = all(theirs.is_feasible(point) == question.program.is_feasible(point) for point in points)
        assert question.check(text).verdict == ("correct" if same else "incorrect")


def test_the_stronger_colouring_model_is_right():
    question = made("colouring")
    answer = re.sub(r"([a-d](.) \+ [a-d]. <=) 1", r"\1 y\2", re.sub(r".*<= 4y.\n", "", question.answer()))
    assert question.check(answer).verdict == "correct"


def test_an_instructors_story_travels_in_its_code_which_stays_off_the_page(tmp_path):
    question = own(tmp_path, BAKERY)
    code = kinds.code(question)
    assert kinds.decode(code) == question
    assert limits.PRINTED_CODE < len(code) < limits.PRACTICE_CODE
    assert code[:20] not in pages.document([Paper("sheet", "", [Section("1", question.statement(), "", code)])], "html")
    whole = own(tmp_path, 'domain = "integer"\n' + BAKERY)
    assert (whole.check(whole.answer()).score, whole.check(question.answer()).score, whole.figures()) == (10, 9, [])


@pytest.mark.parametrize(
    ("old", "new", "words", "at"),
    [
        ("{oven} trays", "{ovn} trays", "not a known number", "{ovn}"),
        ("{oven} trays", "{__import__('os')} trays", "not a known number", "import"),
        ("{oven} trays", "{oven trays", "no partner", "{oven trays"),
        ("x1 + x2 <=", "x1 + x3 <=", "unknown variable", "x3"),
        ("x1 + x2 <=", "x1 + x2 <", "exactly one of", "x2 < "),
        ('"3 to 5"', '"5 to 3"', "going up", "5 to 3"),
        ("oven / 2", "oven / 0", "zero", "/ 0"),
        ("p < 3 * a", "p < a", "no numbers", "require"),
        ("x1 + x2 <= {oven}", "x1 + x2 >= 999", "infeasible", "objective"),
        ("why =", "wy =", "unknown key", "wy ="),
    ],
)
def test_a_broken_story_is_reported_at_its_line(tmp_path, old, new, words, at):
    text = BAKERY.replace(old, new)
    with pytest.raises(InputError, match=words) as error:
        own(tmp_path, text)
    assert error.value.source.endswith("story.toml")
    assert at in text.split("\n")[error.value.line - 1]


@pytest.mark.parametrize("data", [b" " * 5_000_000, b"[]", b"{}", b'["","","","",[1],[2]]', b"[" * 9000], ids=len)
def test_a_code_that_holds_no_story_is_damaged(data):
    target, packed = Packer(), zlib.compress(data, 9, -15)
    target.natural(kinds.NAMES.index("model"))
    target.course(Course())
    target.flag(False)
    target.natural(len(packed))
    for byte in packed:
        target.choice(byte, range(256))
    with pytest.raises(InputError, match="does not check out"):
        kinds.decode(target.code())


@pytest.mark.parametrize("bullet", ["- ", "* ", "• ", "  - ", "2. "])
@pytest.mark.parametrize("signs", ["{0}x1>=0\n{0}x2>=0", "{0}x1, x2 >= 0", "x1, x2 >= 0"])
def test_bullets_are_not_minus_signs(bullet, signs):
    text = "Model:\nmaximize 35x1+105x2\n{0}3x1+9x2<=78\n{0}3x1+3x2<=54\n{0}x2<=6\n" + signs
    question = kinds.decode("4F3R-XR40-00DN")
    report = question.check(text.format(bullet))
    assert (report.score, len(report.remarks)) == (10, "-" in bullet)
    assert question.check(text.format(bullet).replace("78", "80")).score == Fraction(23, 3)


def test_dashes_on_only_some_rows_go_to_review_if_they_matter():
    question = kinds.decode("4F3R-XR40-00DN")
    report = question.check("Model:\nmaximize 35x1+105x2\n- 3x1+9x2<=78\n- 3x1+3x2<=54\nx2<=6\nx1, x2 >= 0")
    assert (report.verdict, [finding.line for finding in report.findings]) == ("unreadable", [3])
    report = question.check("Model:\nmaximize 35x1+105x2\n- 3x1-9x2>=-78\n- 3x1-3x2>=-54\nx2<=6\nx1, x2 >= 0")
    assert (report.score, report.findings, report.remarks) == (10, (), ())


def test_minus_signs_are_not_bullets():
    text = "max 50x1 + 115x2\n- 2x1 - 8x2 >= -76\n- 3x1 - 4x2 >= -58\n- x2 >= -9\n- x1 <= 0\n- x2 <= 0"
    report = made("product-mix").check(text)
    assert (report.score, report.remarks) == (10, ())


@pytest.mark.parametrize("kind", ["standard-form", "dual"])
@pytest.mark.parametrize("bullet", "-*•")
def test_other_typed_programs_may_be_lists(kind, bullet):
    for seed in range(6):
        question = kinds.kind(kind).maker(Table({}), Context())(Random(seed))
        text = re.sub(r"(?m)^  (?=\S)", f"{bullet} ", question.answer())
        assert text != question.answer()
        assert question.check(text).verdict == "correct"


def test_a_row_on_the_wrong_variable_costs_what_leaving_it_out_does():
    question = kinds.decode("4F58-MJC0-004D")
    text = "Model:\nmax 30x1 + 95x2\n4x1 + 8x2 <= 72\n3x1 + 3x2 <= 39\n{}x1, x2 >= 0"
    wrong, short = question.check(text.format("x1 <= 7\n")), question.check(text.format(""))
    assert wrong.score == short.score == Fraction(23, 3)
    assert [finding.line for finding in (*wrong.findings, *short.findings)] == [5, 1]
    assert "which is over the shop's limit of 7 tables" in short.findings[0].detail
    assert question.check(text.format("").removeprefix("Model:\n")).findings[0].line == 4


@pytest.mark.parametrize("signs", ["x1, x2 <= 0", "x1 >= 1, x2 >= 0"])
def test_a_wrong_sign_costs_once(signs):
    report = made("product-mix").check(WORKSHOP.replace("x1, x2 >= 0", signs))
    assert (report.score, len(report.findings)) == (9, 1)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("maximize", "Let x1 = chairs, x2 = tables\nmaximize"),
        ("maximize", "Let x1 be the number of chairs and x2 be the number of tables.\nmaximize"),
        ("x1, x2 >= 0", "where both variables are nonnegative"),
        ("x1, x2 >= 0", "x1 and x2 must be non-negative"),
        ("x1, x2 >= 0", "each variable is nonnegative"),
        ("x1, x2 >= 0", "everything >= 0"),
        ("x1, x2 >= 0", "Non-negativity: x1, x2 >= 0"),
        ("2x1 + 8x2 <= 76\n3x1 + 4x2 <= 58\n", "s.t. - 2x1 + 8x2 <= 76\n- 3x1 + 4x2 <= 58\n- "),
        ("2x1 + 8x2 <= 76\n3x1 + 4x2 <= 58\n", "s.t. 2x1 + 8x2 <= 76\n- 3x1 + 4x2 <= 58\n- "),
        (">= 0", ">= 0, not necessarily integer"),
        ("x2 <= 9", "at most 9 tables so x2 <= 9"),
        ("x2 <= 9", "30% x2 <= 2.7"),
        ("x2 <= 9", "50% of (x1 + x2) <= 4.5 + 50%x1 % 30% x1"),
    ],
)
def test_words_around_a_model_are_read(old, new):
    assert made("product-mix").check(WORKSHOP.replace(old, new)).verdict == "correct"


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("maximize", "Let x1 = tables, x2 = chairs\nmaximize", "something else"),
        ("x2 <= 9", "at most 9 tables", '"at most" is not linear'),
        ("x2 <= 9", "tables", "comment with %"),
        ("x2 <= 9", "where x2 is at most 9", ""),
        ("x2 <= 9", "x2 <= 9% (shop)", "percentage"),
    ],
)
def test_words_that_may_matter_go_to_review(old, new, words):
    report = made("product-mix").check(WORKSHOP.replace(old, new))
    assert report.verdict == "unreadable"
    assert words in report.findings[0].message()


def edited(family, old, new):
    """The report on the key with one change. `old` is a pattern."""
    question = made(family)
    text, count = re.subn(old, new, question.answer(), count=1)
    assert count
    return question.check(text)


@pytest.mark.parametrize(
    "solution",
    [
        "x1 = 2, x2 = 9",
        "x_1 = 4/2\nx_2 = 9\nz = 1135",
        "so x1 = 2 chairs and x2 = 9 tables, profit = $1135",
        "(Optimal solution: x1 = 2, x2 = 9, profit = 1135)",
        "Solution: (2, 9)",
    ],
)
def test_a_solution_after_a_model_is_passed_over(solution):
    question = made("product-mix")
    report = question.check(WORKSHOP + solution)
    assert (report.score, [remark.line for remark in report.remarks]) == (10, [6])
    assert question.check(WORKSHOP.replace("50x1", "150x1") + solution).score == 8


def test_values_that_may_be_constraints_are_not_passed_over():
    question = made("product-mix")
    for rows in ("", "x2 = 9\n", "x2 <= 9\nx1 = 5\n"):
        assert question.check(WORKSHOP.replace("x2 <= 9\n", rows) + "x1 = 2, x2 = 9").verdict == "unreadable"
    assert question.check(WORKSHOP.replace("x2 <= 9", "x2 = 9")).verdict == "incorrect"
    assert question.check(WORKSHOP + "x1 = 1").verdict == "incorrect"
    assert edited("subset-sum", r"\Z", "x1 = 1, x4 = 1").verdict == "unreadable"


@pytest.mark.parametrize("bound", ["0.5", "100"])
def test_a_ratio_with_a_fixed_bound_is_blamed_on_its_own_line(bound):
    report = edited("blending", r">= 0\.[0-9]+x1.*", f">= {bound}")
    assert [(finding.line, "copper" in finding.what) for finding in report.findings] == [(5, True)]


def test_strict_inequalities_are_read_as_weak_ones_unless_whole_numbers_make_it_matter():
    report = made("product-mix").check(WORKSHOP.replace("<= 58", "< 58").replace(">=", ">"))
    assert (report.score, [remark.line for remark in report.remarks]) == (10, [3])
    assert made("product-mix").check(WORKSHOP + "# x1 < 3").remarks == ()
    assert edited("subset-sum", "<= 1", "< 2").verdict == "unreadable"


SUM, BINARY, PLAYED = r"x1 \+ x2 \+ x3 \+.*", "x1,.*binary", "Let xi = 1 if recording i is {}, 0 otherwise\nmin"


@pytest.mark.parametrize(
    ("family", "old", "new", "verdict"),
    [
        ("product-mix", "115x2", "115x2 (weekly profit, in $)", "correct"),
        ("product-mix", "115x2", "115x2 (integer)", "unreadable"),
        ("product-mix", "115x2", "115 (tables)", "unreadable"),
        ("product-mix", "76", "76 hours per week", "correct"),
        ("product-mix", "76", "76 hours of carpentry # from the text", "correct"),
        ("product-mix", "76", "80 hours", "incorrect"),
        ("product-mix", "76", "76 thousand", "unreadable"),
        ("product-mix", "76", "76 hours or more", "unreadable"),
        ("product-mix", "<= 9", "<= 9 tables", "correct"),
        ("product-mix", "<= 9", "<= 9\nx1 <= 99 tables", "unreadable"),
        ("product-mix", ">= 0", "=> 0", "correct"),
        ("product-mix", ">= 0", ">= 0, real", "correct"),
        ("product-mix", ">= 0", "∈ ℝ+", "correct"),
        ("product-mix", ">= 0", "real", "incorrect"),
        ("product-mix", "x2 <= 9", "18 >= 2x2 => 9 >= x2", "unreadable"),
        ("product-mix", "maximize (.*)", r"Profit = \1\nMaximize total profit", "correct"),
        ("product-mix", "maximize (.*)", r"max z\nwhere z = \1", "correct"),
        ("product-mix", "maximize (.*)", r"Profit = \1\nMinimize profit", "incorrect"),
        ("product-mix", "maximize (.*)", r"Profit = \1\nMaximize sales", "unreadable"),
        ("product-mix", r"\Z", "They need not be whole, as they are averages.", "correct"),
        ("product-mix", r"\Z", "They need not be whole, as long as there are more chairs.", "unreadable"),
        ("product-mix", r"\Z", "The solution must be integer.", "unreadable"),
        ("diet", r"(>= [0-9]+)", r"\1g protein", "correct"),
        ("diet", "to\n", "to\nProtein (g):", "correct"),
        ("diet", "x1, x2, x3 >= 0", "xi >= 0 for i = 1, 2", "unreadable"),
        ("staffing", "to\n", "to\n00:00-04:00:", "correct"),
        ("staffing", "x1,.*", "x1..x6 >= 0", "correct"),
        ("staffing", "x1,.*", r"x_i \\ge 0, i \\in \\{1, \\dots, n\\}", "correct"),
        ("subset-sum", BINARY, "xi in {0,1} for all i", "correct"),
        ("subset-sum", BINARY, "x_i ∈ {0, 1} ∀ i = 1..7", "correct"),
        ("subset-sum", BINARY, "xi binary, i = 1, ..., 5", "unreadable"),
        ("subset-sum", BINARY, "xi = 0 or 1", "correct"),
        ("subset-sum", BINARY, "each xi is either 0 or 1", "correct"),
        ("subset-sum", BINARY, "x1 = 0 or 1", "incorrect"),
        ("subset-sum", "<= 1", "= 0 or 1", "unreadable"),
        ("subset-sum", "min", PLAYED.format("played"), "correct"),
        ("subset-sum", "min", "Let x1 = 1 if recording 1 is chosen\nmin", "correct"),
        ("subset-sum", "min", PLAYED.format("not played"), "unreadable"),
        ("subset-sum", "(?s)min(.*)x1,.*", PLAYED.format("played") + r"\1", "unreadable"),
        ("partition", "min", "Let xi = 1 if Ben carries package i\nmin", "unreadable"),
        ("cutting-stock", r"x2 \+ x3 .* (x[0-9]+)\nsub", r"x2 + ... + \1\nsub", "correct"),
        ("cutting-stock", SUM, "x1 + … + x3", "incorrect"),
        ("cutting-stock", SUM, "x1 + x3 + ... + x5", "unreadable"),
        ("cutting-stock", SUM, "2 x1 + x2 + ... + x5", "unreadable"),
    ],
)
def test_shorthand_is_read_only_where_it_has_one_meaning(family, old, new, verdict):
    assert edited(family, old, new).verdict == verdict
