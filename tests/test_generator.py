from collections import Counter
from fractions import Fraction
from itertools import combinations, permutations
from math import gcd
from random import Random
from statistics import median

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import highs, programs

import exgen
from exgen.errors import InputError
from exgen.exercises import kinds
from exgen.exercises.versions import versions
from exgen.generator import pilot, quality, search, ties
from exgen.generator.lanes import Lanes, divided
from exgen.generator.lots import Lot, earlier_attempts, lasting
from exgen.generator.quality import fingerprint
from exgen.generator.request import Request
from exgen.lp.course import Course
from exgen.lp.program import LinearProgram
from exgen.simplex.dictionary import OBJECTIVE
from exgen.simplex.solution import TRAITS, solve

LOUD = {"unbounded", "infeasible", "two-phase", "degenerate", "multiple-optima", "false-multiple", "cycling"}


def numbers(solution):
    return [a for dictionary in solution.dictionaries for row in dictionary.rows.values() for a in row.values()]


def assert_worth_setting(problem):
    record = problem.to_json()
    A, b, c = (
        [list(map(Fraction, row)) for row in record["A"]],
        list(map(Fraction, record["b"])),
        list(map(Fraction, record["c"])),
    )
    columns = list(zip(*A, strict=True))
    assert all(map(any, A + columns))
    assert 3 * sum(row.count(0) for row in A) <= len(b) * len(c)
    assert not any(min(row) >= 0 > rhs for row, rhs in zip(A, b, strict=True))
    assert not any(max(column) <= 0 < cost for column, cost in zip(columns, c, strict=True))


@pytest.mark.parametrize("trait", TRAITS)
def test_every_trait_at_the_default_size_and_nothing_else(trait):
    implied = {"infeasible": {"two-phase"}, "cycling": {"degenerate"}}.get(trait, set())
    for problem in exgen.generate(traits=trait, count=4, seed=1):
        solution = exgen.solve(problem)
        assert trait in solution.traits
        assert solution.traits & LOUD <= {trait} | implied
        assert highs(problem._source.program)[0] == solution.status
        assert_worth_setting(problem)


@pytest.mark.parametrize(
    ("size", "traits", "pivots", "denominator", "numerator", "rule"),
    [
        ("2x2", [], 2, 1, 20, "standard"),
        ("3x3", ["two-phase"], 4, 1, 60, "standard"),
        ("3x3", ["degenerate", "multiple-optima"], 3, 2, 30, "standard"),
        ("2x5", ["unbounded"], 3, 3, 60, "standard"),
        ("6x3", ["leaving-tie", "entering-tie"], 3, 2, 60, "standard"),
        ("4x4", ["infeasible", "degenerate"], 3, 4, 60, "standard"),
        ("6x6", [], 5, 2, 60, "standard"),
        ("3x3", [], 5, 4, 60, "standard"),
        ("3x3", ["two-phase"], 4, 2, 60, "bland"),
        ("3x3", ["degenerate"], 3, 2, 60, "lexicographic"),
        ("3x4", [], 3, 2, 60, "largest-increase"),
        ("3x3", [], 3, 2, 60, "random"),
    ],
)
def test_a_request_is_met_in_every_dictionary(size, traits, pivots, denominator, numerator, rule):
    for problem in exgen.generate(
        traits=traits,
        size=size,
        pivots=pivots,
        max_denominator=denominator,
        max_numerator=numerator,
        rule=rule,
        count=3,
        seed=2,
    ):
        solution, record = exgen.solve(problem, seed=2), problem.to_json()
        assert (f"{len(record['b'])}x{len(record['c'])}", len(solution.pivots)) == (size, pivots)
        assert set(traits) <= solution.traits
        assert all(a.denominator <= denominator and abs(a.numerator) <= numerator for a in numbers(solution))
        assert_worth_setting(problem)


def test_pivots_for_each_phase_and_in_a_range():
    for problem in exgen.generate(pivots="3+1", count=5, seed=3):
        assert [step["phase"] for step in exgen.solve(problem).to_json()["steps"] if step["leaving"]] == [1, 1, 1, 2]
    assert {
        len(exgen.solve(problem).pivots) for problem in exgen.generate(size="4x4", pivots="3-5", count=12, seed=3)
    } <= {3, 4, 5}


def test_general_form_and_factory_data():
    for problem in exgen.generate(options={"form": "general"}, count=4, seed=4):
        program = problem._source.program
        assert (program.sense, "free" in program.signs) == ("min", True)
        assert {">=", "="} <= {row.relation for row in program.constraints}
    for more in ({}, {"traits": "two-phase"}, {"form": "min,ge"}):
        for problem in exgen.generate(options={"factory": True, **more}, count=4, seed=4):
            assert "-" not in str(problem)


def test_the_pivot_that_drives_x0_out_under_the_lexicographic_rule_counts():
    for problem in exgen.generate(options={"form": "eq"}, rule="lexicographic", pivots="4+1", count=3, seed=4):
        solution = exgen.solve(problem)
        assert [step["phase"] for step in solution.to_json()["steps"] if step["leaving"]] == [1, 1, 1, 1, 2]
        assert solution.traits & LOUD == {"two-phase"}
        assert highs(problem._source.program)[0] == "optimal"


def test_replacing_repeats_keeps_the_outcome():
    assert {lasting(Lot("7/3", attempt)).random() for attempt in range(5)} == {lasting(Lot("7/3", 9)).random()}
    assert len({Lot("7/3", attempt).random() for attempt in range(5)}) == 5
    assert earlier_attempts(Lot("7/3", 4)) == 4


def test_a_diet_has_only_demands():
    for problem in exgen.generate(options={"factory": True, "form": "min,ge"}, count=10, seed=3):
        assert "<=" not in str(problem)


def test_a_family_that_runs_out_is_given_up_soon():
    question, calls = kinds.decode(exgen.generate(seed=1)[0].to_json()["code"]), []
    with pytest.raises(InputError, match="found only 1"):
        versions(lambda chance: calls.append(chance) or question, ["a", "b"])
    assert len(calls) < 25


def test_a_mix_hides_its_outcome():
    solutions = [
        exgen.solve(p) for p in exgen.generate(options={"mix": "optimal=3,unbounded=1,infeasible=1"}, count=40, seed=5)
    ]
    counts = Counter(solution.status for solution in solutions)
    assert (
        counts["optimal"]
        > max(counts["unbounded"], counts["infeasible"])
        >= min(counts["unbounded"], counts["infeasible"])
        > 0
    )
    assert all("two-phase" in solution.traits for solution in solutions)


@pytest.mark.parametrize(
    "name", ["first-example", "two-phase-example", "infeasible-example", "degenerate-example", "brewery"]
)
def test_like_copies_size_traits_pivots_and_bounds(name):
    model = exgen.solve(name)
    for problem in exgen.generate(options={"like": name}, count=2, seed=6):
        solution = exgen.solve(problem)
        assert (solution.traits, len(solution.pivots), len(solution.point)) == (
            model.traits,
            len(model.pivots),
            len(model.point),
        )
        assert max(a.denominator for a in numbers(solution)) <= max(a.denominator for a in numbers(model))


@pytest.mark.parametrize("options", [{}, {"pivots": "2-4"}, {"mix": "optimal,unbounded"}, {"traits": "degenerate"}])
def test_versions_are_equally_hard(options):
    loads = [Fraction(problem.to_json()["workload"]) for problem in exgen.generate(options=options, count=40, seed=7)]
    assert all(abs(load / median(loads) - 1) <= Fraction(15, 100) for load in loads)


def test_the_workload_of_a_small_problem_by_hand():
    # Two dictionaries, (6, -2 | 0, 3) and (3, -1/2 | 9, -3/2); then one ratio and four products.
    assert Fraction(exgen.read_problem("max 3x\n2x <= 6").to_json()["workload"]) == Fraction(7, 2) + 5 + Fraction(5, 2)


def test_the_workload_counts_only_the_new_row_where_phase_2_starts():
    # Phase 1: three dictionaries of 3 entries a row, with x = 2 + x2 - x0 and w = -x0 at the end.
    phase1, pivots = 5 + 6 + 5, Fraction(0 + 6, 2) + Fraction(1 + 6, 2)
    # Then z = -2 - x2, from the two entries of x's row.
    record = exgen.read_problem("max -x\n-x <= -2").to_json()
    assert Fraction(record["workload"]) == phase1 + pivots + 2 + Fraction(2, 2)


@pytest.mark.parametrize(("size", "traits"), [("3x3", "optimal"), ("5x2", "optimal"), ("3x4", "two-phase")])
def test_no_row_or_variable_is_plainly_outdone_by_another(size, traits):
    for problem in exgen.generate(size=size, traits=traits, count=30, seed=3):
        form = problem._source.solution.form
        for lines, sides in ((form.A, form.b), (list(zip(*form.A, strict=True)), form.c)):
            for (u, p), (v, q) in permutations(zip(lines, sides, strict=True), 2):
                assert p < q or any(a > b for a, b in zip(u, v, strict=True))


def parts_played(problem):
    """The variables that could enter somewhere in the key, and the slacks that are in a ratio test."""
    candidates, tested = set(), set()
    for step in problem._source.solution.trace.steps:
        rows = step.dictionary.as_rows()
        candidates |= {v for v, cost in rows.pop(OBJECTIVE).items() if cost > 0}
        tested |= {v for v, row in rows.items() if row.get(step.entering, 0) < 0 or v == step.leaving}
    return candidates, tested


@pytest.mark.parametrize(
    ("size", "traits", "rule"),
    [
        ("2x6", "optimal", "standard"),
        ("2x6", "infeasible", "standard"),
        ("2x4", "leaving-tie", "standard"),
        ("2x3", "degenerate-optimum", "standard"),
        ("3x5", "unbounded", "standard"),
        ("5x5", "degenerate", "standard"),
        ("3x3", "infeasible", "standard"),
        ("3x3", "infeasible", "bland"),
        ("3x6", "infeasible", "standard"),
        ("4x6", "cycling", "standard"),
        ("6x4", "cycling", "standard"),
    ],
)
def test_every_variable_comes_up_to_enter_and_every_row_is_in_a_ratio_test(size, traits, rule):
    m, n = map(int, size.split("x"))
    for problem in exgen.generate(size=size, traits=traits, rule=rule, count=10, seed=1):
        candidates, tested = parts_played(problem)
        assert candidates >= set(range(1, n + 1))
        assert tested >= set(range(n + 1, n + m + 1))


def test_a_variable_that_never_improves_z_has_a_zero_in_the_optimal_row():
    warnings = []
    for problem in exgen.generate(size="2x3", traits="false-multiple", count=10, seed=1, warn=warnings.append):
        costs = problem._source.solution.trace.steps[-1].dictionary.as_rows()[OBJECTIVE]
        assert all(not costs.get(v) for v in {1, 2, 3} - parts_played(problem)[0])
    assert not warnings


@pytest.mark.parametrize(
    "options",
    [
        {"size": "3x2", "traits": "infeasible", "pivots": 2, "max_denominator": 2},
        {"size": "2x2", "traits": "infeasible,degenerate"},
    ],
)
def test_a_variable_is_left_idle_only_with_a_warning(options):
    warnings = []
    made = exgen.generate(**options, count=5, seed=1, warn=warnings.append)
    assert not any(parts_played(problem)[0] >= {1, 2} for problem in made)
    assert "never a candidate to enter" in warnings[-1]


def test_a_hint_shows_for_the_sake_of_every_variable_only_with_a_warning():
    warnings = []
    exgen.generate(size="2x4", traits="degenerate-optimum", seed=1, warn=warnings.append)
    assert ["can often be guessed" in warning for warning in warnings] == [True]


def test_two_constraints_can_be_infeasible_and_degenerate():
    for problem in exgen.generate(size="2x3", traits="infeasible,degenerate", count=5, seed=1):
        assert exgen.solve(problem).traits & LOUD == {"infeasible", "degenerate", "two-phase"}
        assert highs(problem._source.program)[0] == "infeasible"
        assert_worth_setting(problem)


def test_infeasible_versions_differ_in_more_than_their_unused_objective():
    made = exgen.generate(traits="infeasible,degenerate", count=30, seed=1)
    rows = [[(*row.coefficients, row.rhs) for row in problem._source.program.constraints] for problem in made]
    orders = [(*order, 3) for order in permutations(range(3))]
    in_any_order = {min(tuple(sorted(tuple(row[j] for j in order) for row in own)) for order in orders) for own in rows}
    assert len(in_any_order) == 30


def test_the_first_ratio_test_has_something_to_compare():
    for problem in exgen.generate(count=30, seed=3):
        first = problem._source.solution.trace.steps[0]
        assert len(first.dictionary.ratios(first.entering)) > 1


def test_versions_are_varied():
    made = exgen.generate(pivots=3, max_denominator=1, count=300, seed=8)
    solutions = [exgen.solve(problem) for problem in made]
    assert len({fingerprint(problem._source.program) for problem in made}) == 300
    assert max(Counter(tuple(s.point.values()) for s in solutions).values()) <= 15
    assert max(Counter(s.pivots for s in solutions).values()) <= 30


def test_cycles_are_new_problems_in_whole_numbers():
    made = exgen.generate(traits="cycling", count=6, seed=9)
    cores = {
        fingerprint(LinearProgram.standard([r.coefficients for r in p.constraints[:2]], [0, 0], p.objective))
        for p in (q._source.program for q in made)
    }
    assert len(cores) >= 5
    assert "/" not in "".join(map(str, made))


@pytest.mark.parametrize(("size", "traits"), [("3x3", "cycling,unbounded"), ("4x3", "cycling"), ("6x3", "cycling")])
def test_cycles_on_three_variables(size, traits):
    for problem in exgen.generate(size=size, traits=traits, count=3, seed=9):
        solution = exgen.solve(problem)
        bases = [frozenset(dictionary.rows) for dictionary in solution.dictionaries]
        assert bases[0] == bases[6]
        assert highs(problem._source.program)[0] == solution.status
        assert all(a.denominator <= 12 and abs(a.numerator) <= 400 for a in numbers(solution))
        assert_worth_setting(problem)


def test_an_entering_tie_beside_a_cycle_is_one_that_the_rule_breaks():
    for problem in exgen.generate(size="3x4", traits="cycling,entering-tie", count=8, seed=1):
        trace = problem._source.solution.trace
        assert any(step.rule == "standard" and len(step.entering_ties) > 1 for step in trace.steps)


def test_the_escape_from_a_cycle_in_phase_1_ends_with_that_phase():
    phases = set()
    for problem in exgen.generate(traits="cycling,two-phase", count=8, seed=1):
        solution = exgen.solve(problem)
        (phase,) = {step.phase for step in problem._source.solution.trace.steps if step.repeats is not None}
        assert ("For the rest of phase 1" in " ".join(str(solution).split())) == (phase == 1)
        phases.add(phase)
    assert phases == {1, 2}


def test_no_constraint_can_be_divided_through():
    for problem in exgen.generate(count=60, seed=1):
        record = problem.to_json()
        assert all(gcd(int(rhs), *map(int, row)) == 1 for row, rhs in zip(record["A"], record["b"], strict=True))


@pytest.mark.parametrize("size", ["5x2", "6x2"])
def test_tall_unbounded_problems_have_no_parallel_rows(size):
    for problem in exgen.generate(size=size, traits="unbounded", count=8, seed=1):
        rows = [row.coefficients for row in problem._source.program.constraints]
        assert all(a * d != b * c for (a, b), (c, d) in combinations(rows, 2))


@pytest.mark.parametrize(("model", "outcome"), [("first-example", "unbounded"), ("two-phase-example", "infeasible")])
def test_like_gives_way_to_another_outcome(model, outcome):
    (problem,) = exgen.generate(options={"like": model}, traits=outcome, max_denominator=4, seed=1)
    assert exgen.solve(problem).status == outcome


def test_reordering_puts_the_winner_of_each_tie_first():
    program = LinearProgram.standard([[1, 2, 3], [4, 5, 6]], [7, 8], [9, 10, 11])
    # Variables are 1 to 3 and slacks 4 and 5; no order changes a tie between the two sorts.
    assert ties.reordered(program, [(3, 2), (2, 1), (5, 4), (4, 1)]) == LinearProgram.standard(
        [[6, 5, 4], [3, 2, 1]], [8, 7], [11, 10, 9]
    )
    assert ties.reordered(program, [(1, 3), (5, 2)]) == program
    assert ties.reordered(program, [(1, 2), (2, 1)]) is None


@given(
    programs(general=False, most=3, fewest=2), st.lists(st.integers(1, 5), min_size=7, max_size=7), st.integers(0, 5)
)
def test_the_fingerprint_ignores_order_and_scale(program, scales, choice):
    orders = list(permutations(range(len(program.variables))))
    order, rows = orders[choice % len(orders)], list(zip(program.constraints, scales, strict=False))[::-1]
    A = [[row.coefficients[j] * s * scales[3 + j] for j in order] for row, s in rows]
    c = [program.objective[j] * scales[3 + j] * scales[6] for j in order]
    assert fingerprint(LinearProgram.standard(A, [row.rhs * s for row, s in rows], c)) == fingerprint(program)


@given(st.lists(st.tuples(st.integers(-99, 99), st.integers(-99, 99)), min_size=1, max_size=9), st.integers(-9, 9))
def test_lanes_compute_side_by_side(pairs, factor):
    lanes = Lanes(len(pairs), 14)
    packed = lanes.pack([a for a, _ in pairs]) * factor - lanes.pack([b for _, b in pairs])
    for k, value in enumerate(a * factor - b for a, b in pairs):
        everyone = lanes.everyone
        tests = (lanes.positive(packed, everyone), lanes.zero(packed, everyone), lanes.within(packed, 50, everyone))
        assert (lanes.value(packed, k), *(bool(mask & lanes.only(k)) for mask in tests)) == (
            value,
            value > 0,
            value == 0,
            abs(value) <= 50,
        )


@given(st.lists(st.integers(-99, 99), min_size=1, max_size=9), st.integers(2, 9))
def test_lanes_divide_side_by_side(values, divisor):
    lanes = Lanes(len(values), 14)
    assert divided([lanes.pack([divisor * value for value in values])], divisor) == [lanes.pack(values)]


@given(st.lists(st.tuples(st.integers(-99, 99), st.booleans()), min_size=1, max_size=12), st.integers(1, 6))
def test_lanes_gather_those_of_a_mask(entries, count):
    wide, narrow = Lanes(len(entries), 9), Lanes(count, 9)
    mask = sum(wide.only(k) for k, (_, chosen) in enumerate(entries) if chosen)
    (packed,), filled = wide.gathered([wide.pack([value for value, _ in entries])], mask, narrow)
    found = [narrow.value(packed, k) for k in range(count) if filled & narrow.only(k)]
    assert found == [value for value, chosen in entries if chosen][:count]


@pytest.mark.parametrize(
    "traits", ["two-phase,multiple-optima", "infeasible", "entering-tie,leaving-tie", "unbounded,degenerate"]
)
def test_what_takes_the_path_also_ends_as_asked(traits, monkeypatch):
    """Otherwise the search would spend its time in the solver."""
    verdicts, judge = [], quality.solution_is_fit
    monkeypatch.setattr(quality, "solution_is_fit", lambda *given: verdicts.append(judge(*given)) or verdicts[-1])
    exgen.generate(traits=traits, count=20, seed=1)
    assert len(verdicts) >= 20
    assert all(verdicts)


def test_a_seed_fixes_the_problems_whatever_the_count_and_processes(run):
    def codes(*more):
        return [p["code"] for p in run("generate", "--seed", "abc", "--format", "json", *more).json["problems"]]

    assert codes("--count", 30, "-j", 1) == codes("--count", 30, "-j", 2)
    assert codes("--count", 30)[:3] == codes("--count", 3)
    drawn = run("generate", "--format", "json")
    assert drawn.json["seed"] in drawn.err
    assert run("generate", "--format", "json", "--seed", drawn.json["seed"]).json == drawn.json


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"traits": "infeasible,unbounded"}, "both unbounded and infeasible"),
        ({"traits": "unbounded,multiple-optima"}, "has no optimum"),
        ({"traits": "multiple-optima,false-multiple"}, "excludes"),
        ({"traits": "infeasible", "max_denominator": 1}, "sum to 1"),
        ({"size": "2x2", "pivots": 9}, "too few bases"),
        ({"size": "2x2", "traits": "unbounded", "pivots": 3}, "at most 2"),
        ({"traits": "two-phase", "pivots": 1}, "at least 2 pivots"),
        ({"traits": "two-phase,degenerate", "pivots": 2}, "at least 3 pivots"),
        ({"traits": "cycling", "size": "2x2"}, "a cycle needs"),
        ({"traits": "cycling,two-phase", "size": "2x6"}, "a phase 1 needs one whose constant is not"),
        ({"traits": "unbounded", "factory": True}, "at a glance"),
        ({"traits": "infeasible", "pivots": "2+1"}, "no phase 2"),
        ({"size": "2x2", "traits": "unbounded,entering-tie,leaving-tie"}, "in a single column"),
        ({"size": "2x2", "traits": "infeasible,degenerate,entering-tie"}, "never has two candidates"),
        ({"size": "100000x100000"}, "outside what can be generated"),
    ],
)
def test_an_impossible_request_is_refused_without_a_search(options, words, monkeypatch):
    monkeypatch.setattr(search, "solutions", None)
    with pytest.raises(InputError, match=words):
        exgen.generate(options=options)


def test_what_surrounds_a_cycle_has_a_cost_and_is_implied_by_no_other_row():
    for problem in exgen.generate(traits="cycling", size="6x6", count=10, seed=1):
        form = problem._source.solution.form
        assert 0 not in form.c
        for (u, p), (v, q) in permutations(zip(form.A, form.b, strict=True), 2):
            assert p < q or any(a > b for a, b in zip(u, v, strict=True))


def test_no_problem_takes_fewer_pivots_than_its_traits_are_said_to_need():
    chance, shortest = Random(1), {}
    for _ in range(1500):
        A = [chance.choices(range(-2, 3), k=2) for _ in range(3)]
        b, c = chance.choices(range(-2, 3), k=3), chance.choices(range(-1, 3), k=2)
        solution = solve(LinearProgram.standard(A, b, c), Course())
        traits, pivots = solution.traits, len(solution.trace.pivots)
        shortest[traits] = min(pivots, shortest.get(traits, pivots))
    # A problem that shows its outcome at a glance is never made, and needs fewer.
    pairs = [(pivots, Request(3, 2, traits).fewest_pivots) for traits, pivots in shortest.items() if pivots > 1]
    assert all(pivots >= fewest for pivots, fewest in pairs)
    assert (3, 3) in pairs


def test_an_exhausted_search_says_what_to_loosen(monkeypatch):
    monkeypatch.setattr(pilot, "_GLANCE", 300)
    monkeypatch.setattr(pilot, "_LAST_RESORT", 900)
    with pytest.raises(InputError, match=r"numerators of at most 1\. Allow numerators up to 4"):
        exgen.generate(max_numerator=1, pivots=3)


def test_a_long_pilot_run_shows_progress():
    reports = []
    exgen.generate(traits="infeasible", size="4x4", max_numerator=59, seed=1, progress=lambda *r: reports.append(r))
    early = [(done, total) for stage, done, total in reports if stage.startswith("Trying out")]
    assert len(early) > 2
    assert all(0 < done <= total for done, total in early)


def test_the_advice_on_too_many_pivots_works_when_followed():
    request = {"size": "2x2", "traits": "false-multiple", "max_denominator": 2, "seed": 1}
    with pytest.raises(exgen.InputError, match=r"with 3 pivots\. Ask for 1 pivot: "):
        exgen.generate(pivots=3, **request)
    assert "false-multiple" in exgen.solve(exgen.generate(pivots=1, **request)[0]).traits
