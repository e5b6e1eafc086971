"""The search builds problems along their paths, so it would never find one whose path it has no model of."""

from collections import Counter
from itertools import product
from random import Random

import pytest
from support import highs

import exgen
from exgen.generator import quality, search
from exgen.generator.goal import Goal
from exgen.generator.quality import SOUND
from exgen.generator.request import Request, Span, refuse_if_impossible
from exgen.lp.course import Course
from exgen.lp.program import LinearProgram
from exgen.simplex.solution import solve


def drawn_blindly(m, n, course):
    """The traits and pivot counts that come up a few times among small problems that are worth setting."""
    chance, found = Random(1), Counter()
    for _ in range(6000):
        *A, c = (chance.choices(range(-2, 3), k=n) for _ in range(m + 1))
        b = chance.choices(range(-2, 3), k=m)
        says_nothing = any(max(row) <= 0 <= side for row, side in zip(A, b, strict=True))
        if says_nothing or not (quality.matrix_is_fit(A, SOUND) and quality.data_is_fit(A, b, c, True, SOUND)):
            continue
        solution = solve(LinearProgram.standard(A, b, c), course)
        trace, pivots = solution.trace, len(solution.trace.pivots)
        request = Request(m, n, solution.traits, Span(pivots, pivots), course=course)
        if pivots and quality.trace_is_fit(trace, request, SOUND) and quality.solution_is_fit(solution, request, SOUND):
            found[request] += 1
    return [request for request, count in found.items() if count > 2]


@pytest.mark.parametrize(
    ("m", "n", "course"),
    [
        (3, 2, Course()),
        (2, 2, Course(rule="lexicographic")),
        *((2, 2, Course(phase1=x)) for x in ("artificial", "big-m")),
    ],
)
def test_the_search_reaches_whatever_blind_drawing_does(m, n, course):
    requests = drawn_blindly(m, n, course)
    assert len(requests) > 30
    for request in requests:
        refuse_if_impossible(request)
        assert search.trial(Goal(request, SOUND), 1, 8000, 0).found, (sorted(request.traits), request.pivots)


@pytest.mark.parametrize("line", ['phase1 = "artificial"', 'phase1 = "big-m"', 'rule = "lexicographic"'])
def test_an_auxiliary_variable_may_lose_a_tie_where_nothing_else_will_do(line, tmp_path):
    (course := tmp_path / "course.toml").write_text(line)
    traits = {"false-multiple", "two-phase", "degenerate", "leaving-tie"}
    for problem in exgen.generate(size="2x2", traits=sorted(traits), course=course, count=3, seed=1):
        assert traits <= exgen.solve(problem, course=course).traits


@pytest.mark.parametrize("outcome", ["optimal", "infeasible"])
def test_under_big_m_an_entering_tie_takes_equal_costs_too(outcome, monkeypatch):
    verdicts, judge = [], quality.trace_is_fit
    monkeypatch.setattr(
        quality,
        "trace_is_fit",
        lambda trace, *rest: verdicts.append("entering-tie" in trace.events) or judge(trace, *rest),
    )
    request = Request(
        3, 3, frozenset({outcome, "two-phase", "entering-tie"}), Span(2, 2), course=Course(phase1="big-m")
    )
    assert len(search.trial(Goal(request, quality.NATURAL), 20, 2000, 8000).found) == 20
    assert all(verdicts)


def test_an_artificial_variable_at_zero_does_not_pass_for_a_degenerate_optimum():
    course = Course(phase1="big-m")
    solution = solve(LinearProgram.standard([[-1, 0], [1, 1]], [-1, 1], [0, 2]), course)
    assert "degenerate-optimum" in solution.traits
    assert not quality.solution_is_fit(solution, Request(2, 2, solution.traits, course=course), SOUND)


def test_no_infeasible_2x2_problem_that_stalls_has_two_candidates_to_enter():
    """The ground on which an entering tie is refused there."""
    stalling = 0
    for *entries, p, q in product(*[range(-2, 3)] * 4, (-2, -1, 0, 1), (-2, -1)):
        A, b, c = [entries[:2], entries[2:]], [p, q], [1, 1]
        solution = solve(LinearProgram.standard(A, b, c), Course())
        if {"infeasible", "degenerate"} <= solution.traits and quality.data_is_fit(A, b, c, True, SOUND):
            stalling += 1
            assert all(len(step.dictionary.gains()) < 2 for step in solution.trace.steps)
    assert stalling > 20


def test_a_free_variable_at_zero_does_not_block_the_way_to_another_optimum():
    traits = frozenset({"multiple-optima", "degenerate", "entering-tie"})
    request = Request(2, 2, traits, Span(1, 1), form=frozenset({"free"}))
    assert search.trial(Goal(request, SOUND), 1, 8000, 0).found


@pytest.mark.parametrize(("phase1", "drive_outs"), [("artificial", 1), ("big-m", 0)])
def test_a_split_equation_keeps_an_artificial_variable_at_zero(phase1, drive_outs, tmp_path):
    (course := tmp_path / "course.toml").write_text(f'phase1 = "{phase1}"')
    for problem in exgen.generate(options={"form": "general"}, pivots="3+1", course=course, count=4, seed=1):
        program = problem._source.program
        trace = solve(program, Course(phase1=phase1)).trace
        assert (trace.phase1_pivots, len(trace.pivots)) == (3, 4)
        assert [step.move for step in trace.steps].count("drive-out") == drive_outs
        assert "degenerate" not in trace.events
        status, value = highs(program)[:2]
        assert (status, value) == ("optimal", pytest.approx(float(exgen.solve(problem, course=course).objective)))


@pytest.mark.parametrize(
    ("size", "traits"),
    [
        ("2x4", "optimal"),
        ("2x5", "false-multiple"),
        ("3x5", "false-multiple"),
        ("3x5", "false-multiple,two-phase"),
        ("3x5", "infeasible"),
        ("3x4", "degenerate-optimum,two-phase"),
        ("4x3", "degenerate-optimum"),
        ("4x3", "unbounded,two-phase"),
        ("5x5", "infeasible"),
        ("6x6", "unbounded"),
        ("6x6", "false-multiple,two-phase,entering-tie"),
    ],
)
def test_a_cycle_goes_with_every_ending(size, traits):
    wanted = frozenset({"cycling", *traits.split(",")})
    request = Request(*map(int, size.split("x")), wanted, Span(6, 16), max_denominator=12, max_numerator=400)
    (solution,) = search.trial(Goal(request, SOUND), 1, 30_000, 0).found
    assert wanted <= solution.traits
    assert (solution.form.m, solution.form.n) == (request.m, request.n)
    assert highs(solution.form.program)[0] == request.outcome
    bases = [frozenset(step.dictionary.basic) for step in solution.trace.steps if step.move == "pivot"]
    assert len(set(bases)) < len(bases)


def test_versions_that_must_share_their_answer_are_not_redrawn_for_it():
    stages, warnings = [], []
    listeners = {"progress": lambda stage, *_: stages.append(stage), "warn": warnings.append}
    exgen.generate(traits="cycling", size="2x4", count=8, seed=1, **listeners)
    assert "is the origin" in warnings[-1]
    assert 0 < stages.count("Replacing repeats") < 24


def test_an_infeasible_cycle_on_three_variables_takes_wide_bounds():
    request = Request(5, 3, frozenset({"cycling", "infeasible"}), Span(7, 16), max_denominator=48, max_numerator=400)
    (solution,) = search.trial(Goal(request, SOUND), 1, 30_000, 0).found
    assert "cycling" in solution.traits
    assert highs(solution.form.program)[0] == "infeasible"
