"""A problem's data does not give its traits away."""

from fractions import Fraction
from itertools import combinations, product
from random import Random
from statistics import mean

import pytest

import exgen
from exgen.generator import disguise
from exgen.lp.program import dot


def data(problem):
    record = problem.to_json()
    return [list(map(int, row)) for row in record["A"]], list(map(int, record["b"])), list(map(int, record["c"]))


def test_minus_signs_do_not_give_unbounded_problems_away():
    def minus_signs(trait):
        return sum(
            a.startswith("-")
            for p in exgen.generate(traits=trait, count=60, seed=1)
            for row in p.to_json()["A"]
            for a in row
        )

    assert abs(minus_signs("unbounded") - minus_signs("optimal")) < 30


@pytest.mark.parametrize(("mix", "size"), [("optimal,infeasible", "3x3"), ("optimal,unbounded,infeasible", "3x2")])
def test_a_glance_at_the_data_does_not_tell_the_outcomes_of_a_mix_apart(mix, size):
    seen = {outcome: [] for outcome in mix.split(",")}
    for problem in exgen.generate(size=size, options={"mix": mix}, count=180, seed=2):
        A, b, c = data(problem)
        seen[exgen.solve(problem).status].append((sum(b) < 0, max(c) < 0, any(min(row) >= 0 for row in A)))
    assert min(map(len, seen.values())) > 120 / len(seen)
    for shares in zip(
        *([Fraction(sum(f), len(f)) for f in zip(*own, strict=True)] for own in seen.values()), strict=True
    ):
        assert max(shares) - min(shares) < Fraction(1, 3)


def has_plain_sum(lines, sides):
    """Do some of the inequalities add up to 0 <= a negative number?"""
    return any(
        min(map(sum, zip(*(lines[i] for i in some), strict=True))) >= 0 > sum(sides[i] for i in some)
        for count in (1, 2, len(lines))
        for some in combinations(range(len(lines)), count)
    )


@pytest.mark.parametrize(
    "options",
    [
        *({"traits": f"infeasible,{other}"} for other in ("two-phase", "degenerate", "entering-tie", "leaving-tie")),
        {"traits": "infeasible", "size": "4x4"},
        {"traits": "infeasible", "size": "6x3"},
        {"traits": "unbounded", "size": "3x6"},
        {"traits": "unbounded"},
        {"traits": "unbounded,two-phase,degenerate"},
        {"mix": "optimal,unbounded,infeasible"},
    ],
)
def test_adding_up_rows_or_columns_does_not_prove_the_outcome(options):
    for problem in exgen.generate(options=options, count=24, seed=1):
        A, b, c = data(problem)
        if exgen.solve(problem).status == "unbounded":
            A, b = [[-a for a in column] for column in zip(*A, strict=True)], [-cost for cost in c]
        assert not has_plain_sum(A, b)


def test_among_many_rows_two_may_add_up_to_no_minus_sign_even_if_the_problem_is_infeasible():
    made = map(data, exgen.generate(traits="infeasible", size="6x3", count=40, seed=1))
    assert mean(has_plain_sum(A, [-1] * len(A)) for A, _, _ in made) > 0.3


def test_two_rows_of_opposite_signs_do_not_mark_the_infeasible_problems():
    def opposed(A, _b, _c):
        return any(all(p * q < 0 for p, q in zip(u, v, strict=True)) for u, v in combinations(A, 2))

    assert mean(opposed(*data(p)) for p in exgen.generate(traits="two-phase", count=100, seed=1)) > 0.45


def test_no_row_or_column_rules_out_an_outcome_of_a_mix():
    for A, _, _ in map(data, exgen.generate(options={"mix": "optimal,unbounded,infeasible"}, count=24, seed=1)):
        assert all(min(row) < 0 for row in A)
        assert all(max(column) > 0 for column in zip(*A, strict=True))


def one_variable_will_do(A, b):
    for column in zip(*A, strict=True):
        least = max([0, *(Fraction(side, a) for a, side in zip(column, b, strict=True) if a < 0)])
        if all(a * least <= side for a, side in zip(column, b, strict=True)):
            return True
    return False


def test_little_arithmetic_seldom_rules_out_an_outcome_of_a_mix():
    made = exgen.generate(options={"mix": "optimal,unbounded,infeasible"}, count=90, seed=1)
    optimal, unbounded = ([data(p) for p in made if exgen.solve(p).status == s] for s in ("optimal", "unbounded"))
    assert mean(one_variable_will_do(A, b) for A, b, _ in optimal + unbounded) < 0.7
    pairs_add_up = [
        any(min(map(sum, zip(*two, strict=True))) >= 0 for two in combinations(A, 2)) for A, _, _ in optimal
    ]
    assert mean(pairs_add_up) < 0.4


def least_margin(A, b):
    """Of the small weightings of the rows that leave no minus sign, the least weighted mean of b."""
    proofs = [
        y for y in product(range(4), repeat=len(A)) if any(y) and all(dot(y, a) >= 0 for a in zip(*A, strict=True))
    ]
    return min((Fraction(dot(y, b), sum(y)) for y in proofs), default=None)


@pytest.mark.parametrize("rival", ["infeasible", "unbounded"])
def test_both_outcomes_of_a_mix_are_borderline(rival):
    def margin(A, b, c):
        dual = [[-a for a in column] for column in zip(*A, strict=True)], [-cost for cost in c]
        return least_margin(A, b) if rival == "infeasible" else least_margin(*dual)

    made = exgen.generate(options={"mix": f"optimal,{rival}"}, count=60, seed=1)
    optimal, other = ([margin(*data(p)) for p in made if exgen.solve(p).status == s] for s in ("optimal", rival))
    assert all(each is None or each >= 0 for each in optimal)
    assert mean(each is not None and each <= 1 for each in optimal) > 0.6
    assert mean(each is not None and -1 <= each < 0 for each in other) > 0.6


def test_a_degenerate_infeasible_problem_often_has_a_variable_that_helps_every_demand():
    def helps(A, b, _):
        return any(
            max(column) < 0 for column in zip(*(row for row, side in zip(A, b, strict=True) if side < 0), strict=True)
        )

    assert mean(helps(*data(p)) for p in exgen.generate(traits="infeasible,degenerate", count=100, seed=1)) > 0.35


@pytest.mark.parametrize("traits", ["two-phase", "two-phase,unbounded", "two-phase,degenerate-optimum"])
def test_the_number_of_artificial_variables_does_not_follow_the_traits_of_a_feasible_problem(traits):
    made = exgen.generate(traits=traits, course="tableau", count=60, seed=1)
    assert 0.25 < mean(sum(side < 0 for side in b) == 1 for _, b, _ in map(data, made)) < 0.75


def test_the_equation_of_an_unbounded_problem_seldom_has_the_largest_side():
    made = exgen.generate(traits="unbounded", options={"form": "eq"}, count=40, seed=1)
    assert mean(max(b) == -min(b) for _, b, _ in map(data, made)) < 0.6


def test_with_two_constraints_negative_costs_do_not_mark_the_plain_problems():
    assert all(mean(c) >= 1 for _, _, c in map(data, exgen.generate(size="2x4", count=20, seed=1)))


def test_a_degenerate_problem_in_the_plane_need_not_tie_at_once():
    firsts = [
        p._source.solution.trace.steps[0] for p in exgen.generate(traits="degenerate", size="3x2", count=30, seed=1)
    ]
    assert mean(len(step.dictionary.tightest(step.entering)) > 1 for step in firsts) < 0.6


@pytest.mark.parametrize(("pivots", "in_phase1"), [("4", {2, 3}), ("3", {2}), ("2+2", {2})])
def test_outside_a_mix_phase_2_keeps_a_pivot_and_given_phases_hold(pivots, in_phase1):
    made = exgen.generate(traits="two-phase", pivots=pivots, count=20, seed=1)
    assert {problem._source.solution.trace.phase1_pivots for problem in made} == in_phase1


def test_a_tie_does_not_show_as_equal_numbers():
    for traits in ("entering-tie", "entering-tie,false-multiple"):
        for _, _, c in map(data, exgen.generate(traits=traits, count=20, seed=1)):
            assert c.count(max(c)) == 1
    for traits in ("degenerate", "degenerate,infeasible"):
        for _, b, _ in map(data, exgen.generate(traits=traits, count=20, seed=1)):
            assert len(set(b)) == len(b)


@pytest.mark.parametrize("trait", ["degenerate", "cycling"])
def test_the_degenerate_zero_is_reached_by_a_pivot(trait):
    assert all(min(b) > 0 for _, b, _ in map(data, exgen.generate(traits=trait, count=8, seed=1)))


def test_what_the_guesser_keeps_of_each_outcome_looks_alike():
    chance = Random(1)

    def looks(shift, count):
        return [(sum(chance.choices(range(5), k=4)) + shift, chance.randrange(9), 3) for _ in range(count)]

    guesser = disguise.trained([looks(0, 300), looks(4, 100)])
    kept = [[seen[0] for seen in looks(4 * k, 2000) if chance.random() < guesser.keeping(seen, k)] for k in (0, 1)]
    assert abs(mean(kept[0]) - mean(kept[1])) < 0.5
    assert min(map(len, kept)) > 600


def test_the_guesser_keeps_nearly_all_when_there_is_nothing_to_tell():
    looks = [(a, b) for a in range(7) for b in range(7)]
    guesser = disguise.trained([looks, looks, looks])
    assert all(guesser.keeping(seen, 2) > Fraction(9, 10) for seen in looks)


@pytest.mark.parametrize(("shift", "count", "hopeless"), [(30, 100, True), (2, 100, False), (30, 20, False)])
def test_the_guesser_says_when_enough_problems_show_that_few_look_alike(shift, count, hopeless):
    guesser = disguise.trained([[(k % 20 + by,) for k in range(count)] for by in (0, shift)])
    assert guesser.finds_few_alike == hopeless


def warnings_for(**request):
    warnings = []
    exgen.generate(seed=1, warn=warnings.append, **request)
    return warnings


@pytest.mark.parametrize(
    ("request_", "words"),
    [
        ({"traits": "infeasible", "max_denominator": 2}, "two rows always add up"),
        ({"traits": "unbounded", "size": "3x2"}, "Use 3x3"),
        ({"traits": "entering-tie,leaving-tie,infeasible", "pivots": 3, "max_denominator": 8}, "first choice"),
        ({"traits": "infeasible,leaving-tie"}, "one pivot"),
        ({"traits": "unbounded", "pivots": 1}, "one pivot"),
        ({"traits": "unbounded", "size": "6x3"}, "so many constraints"),
        ({"traits": "infeasible,leaving-tie", "size": "4x4"}, None),
        ({"traits": "entering-tie", "rule": "largest-increase"}, None),
        ({"traits": "cycling"}, None),
        ({"options": {"mix": "optimal,unbounded,infeasible"}, "traits": "degenerate"}, "Use 4x4"),
        ({"traits": "degenerate", "pivots": 5, "max_denominator": 1}, "too rare"),
        ({"traits": "cycling", "size": "3x4"}, "Zeros in b"),
        (
            {"traits": "degenerate", "pivots": 1},
            "one pivot to choose, the traits can often be guessed from the data. Try 3 pivots",
        ),
        ({"traits": "cycling,two-phase"}, "fractions"),
        ({"traits": "degenerate", "pivots": 2}, "first ratio test, where it shows at once. Try 3 pivots"),
        ({"traits": "degenerate", "size": "3x2"}, None),
        ({"traits": "multiple-optima", "size": "3x2"}, "parallel to a constraint"),
        ({"traits": "false-multiple", "size": "3x2"}, "parallel to a constraint"),
        ({"traits": "infeasible", "options": {"factory": True}}, "large demands"),
        ({"traits": "degenerate", "pivots": 3}, None),
        ({"traits": "leaving-tie", "size": "2x2"}, "Use 3x3"),
        ({"traits": "leaving-tie", "size": "2x3"}, "Use 3x3"),
        ({"traits": "infeasible,degenerate", "course": "tableau"}, "artificial variables"),
        ({"traits": "infeasible", "course": "tableau"}, "artificial variables"),
        ({"traits": "infeasible", "course": "tableau", "size": "4x4"}, None),
        ({"traits": "infeasible,entering-tie"}, None),
        ({"options": {"mix": "optimal,infeasible", "factory": True}}, "look so different"),
        ({"options": {"mix": "optimal,infeasible"}}, None),
        ({"traits": "infeasible,degenerate"}, "share their right-hand sides"),
        ({"traits": "infeasible,degenerate", "size": "4x4"}, None),
        ({"size": "2x2"}, None),
        ({"traits": "unbounded"}, None),
    ],
)
def test_a_request_that_cannot_hide_its_traits_gets_a_warning(request_, words):
    warnings = warnings_for(**request_)
    # A request that is too rare for both gets a second warning, on blemishes.
    on_hints = [warning for warning in warnings if not words or "so rare that they" not in warning]
    assert len(on_hints) == bool(words)
    assert all(words in warning for warning in on_hints)


def test_ties_and_zeros_beyond_the_request_come_with_a_warning():
    for request, words in (
        ({"traits": "infeasible", "options": {"like": "two-phase-example"}}, "a tie, or a degenerate optimum"),
        ({"traits": "degenerate", "pivots": 1}, "a zero in b or c"),
    ):
        assert words in warnings_for(**request)[-1]


def test_denominators_of_two_do_force_the_plain_sum_that_is_warned_of():
    made = exgen.generate(traits="infeasible", max_denominator=2, count=20, seed=1)
    assert all(has_plain_sum(A, b) for A, b, _ in map(data, made))


def test_the_sum_of_b_takes_either_sign_whether_or_not_the_problem_is_feasible():
    for traits in ("infeasible", "two-phase", "two-phase,unbounded"):
        positive = sum(sum(b) > 0 for _, b, _ in map(data, exgen.generate(traits=traits, count=80, seed=1)))
        assert 16 <= positive <= 56, traits


def test_an_entering_tie_in_phase_1_does_not_show_in_the_row_that_becomes_its_objective():
    for A, b, _ in map(data, exgen.generate(traits="two-phase,entering-tie", count=30, seed=1)):
        row = A[b.index(min(b))]
        assert row.count(min(row)) == 1


def test_factory_data_hides_its_ties_and_proofs_too():
    for _, b, _ in map(data, exgen.generate(traits="degenerate", options={"factory": True}, count=20, seed=1)):
        assert len(set(b)) == len(b)
    for problem in exgen.generate(traits="infeasible", options={"factory": True}, count=10, seed=1):
        form = problem._source.solution.form
        assert not has_plain_sum(form.A, form.b)


def test_the_commands_pass_the_warning_on(run, tmp_path):
    ran = run("generate", "--trait", "infeasible", "--max-denominator", "2", "--seed", "1", "--format", "json")
    assert ran.err.startswith("Warning: With denominators of 2")
    assert len(ran.json["problems"]) == 1
    quiz = tmp_path / "quiz.toml"
    quiz.write_text('title = "Quiz"\n[[question]]\n[[question]]\ntraits = ["unbounded"]\nsize = "2x2"\n')
    assert "Warning: Question 2: With so few" in run("build", str(quiz), "-o", "out", "--engine", "none").err


@pytest.mark.parametrize("trait", ["degenerate", "leaving-tie", "unbounded,entering-tie,leaving-tie"])
def test_only_some_problems_tie_in_their_first_ratio_test(trait):
    firsts = [problem._source.solution.trace.steps[0] for problem in exgen.generate(traits=trait, count=60, seed=1)]
    assert 3 <= sum(len(step.dictionary.tightest(step.entering)) > 1 for step in firsts) <= 27
