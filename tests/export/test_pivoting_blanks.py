"""The blanks of the kinds that pivot, against their JSON and the printed page."""

from dataclasses import replace
from fractions import Fraction
from importlib import import_module

import pytest

import exgen
from exgen.document import layouts, typed
from exgen.exercises.blanks import Ask, Blank, Unasked
from exgen.exercises.sensitivity import SensitivityQuestion
from exgen.exercises.simplex import SimplexQuestion
from exgen.lp.course import Course
from exgen.lp.program import LinearProgram
from exgen.reader.courses import presets
from exgen.render import mathjax
from exgen.simplex.dictionary import OBJECTIVE
from exgen.simplex.sensitivity import Task

every_course = pytest.mark.parametrize("course", list(presets()))


def made(kind, options, course="math340", count=3):
    return [p._question() for p in exgen.generate(kind, options=options, course=course, count=count, seed=1)]


def questions(kind, course):
    options = import_module(f"kinds.test_{kind.replace('-', '_')}").OPTIONS
    return [q for each in (options if course == "math340" else options[:2]) for q in made(kind, each, course, 2)]


def asks(question):
    return [item for item in question.blanks() if isinstance(item, Ask)]


def unasked(question):
    return {item.name for item in question.blanks() if isinstance(item, Unasked)}


def key(question):
    for ask in asks(question):
        assert mathjax.blocks(ask.prompt, False) is not None and max(map(len, ask.rows)) <= 8
    return [[c.spellings[0] for row in ask.rows for c in row if isinstance(c, Blank)] for ask in asks(question)]


def layout(question):
    return str([[[c.choices if isinstance(c, Blank) else c for c in row] for row in a.rows] for a in asks(question)])


def printed(form, dictionary, row, columns=None):
    """A row as the page has it."""
    names = form.names.variables
    columns = columns or [v for v in sorted((*dictionary.basic, *dictionary.nonbasic)) if not form.is_auxiliary(v)]
    if form.course.layout != "tableau":
        return [str(dictionary.value(row)), *(str(dictionary.row(row).get(v, 0)) for v in columns)]
    head, *body = ([typed.typed(cell) for cell in line] for line in layouts.tableau_rows(form, dictionary))
    cells = dict(zip(head, body[layouts.page_rows(form, dictionary).index(row)], strict=True))
    return [*(cells[names[v]] for v in columns), cells["RHS"]]


def flat(rows):
    return [a for row in rows for a in row]


@every_course
def test_pivot(course):
    for q in questions("pivot", course):
        (legal, pivot, cells), result = key(q), q.result()
        entering = [typed.typed_text(row[0]) for row in asks(q)[0].rows]
        listed = [[e, v] for e, own in zip(entering, legal, strict=True) if own != "none" for v in own.split(", ")]
        assert (sorted(listed), pivot) == (sorted(result["legal"]), result["pivot"])
        old = [v for v in layouts.page_rows(q.standard, q.dictionary) if v >= 0]
        rows = [*(q.step.entering if v == q.step.leaving else v for v in old), OBJECTIVE]
        expected = [printed(q.standard, q.after, v) for v in rows]
        cut = 4 if len(expected[0]) > 7 else 7
        assert cells == flat(row[:cut] for row in expected) + flat(row[cut:] for row in expected)


@every_course
def test_read_dictionary(course):
    for q in questions("read-dictionary", course):
        (values, verdicts), result = key(q), q.result()
        assert values == [*result["solution"].values(), result["objective"]]
        assert [v == "yes" for v in verdicts] == list(result.values())[2:]


@every_course
def test_find_the_mistake(course):
    for q in questions("find-the-mistake", course):
        (step,), pivot, (label,), cells = key(q)
        assert int(step) == q.result()["step"]
        if q.mended is None:
            assert "{} enters, {} leaves".format(*pivot) == q.result()["correction"] and {label, *cells} == {"none"}
        else:
            row = OBJECTIVE if label == "objective row" else q.standard.names.variables.index(label)
            assert pivot == ["none", "none"]
            assert cells == printed(q.standard, q.mended, row) != printed(q.standard, q._spoilt, row)


@every_course
def test_basis(course):
    for q in questions("basis", course):
        first, second = key(q)
        if q.recover:
            data = q.data()
            assert (first, second) == (data["c"], flat([*a, b] for a, b in zip(data["A"], data["b"], strict=True)))
        else:
            rows = (printed(q.standard, q.basis.dictionary(), v, q.basis.nonbasic) for v in (*q.basic, OBJECTIVE))
            assert (first, second) == (flat(q.result()["inverse"]), flat(rows))


@every_course
def test_revised(course):
    for q in questions("revised", course):
        tables, size, none = key(q), 1 + 2 * q.version, ["none"] * q.standard.m
        for k, step in enumerate(q.result()["revised_steps"]):
            choices, vectors, costs, *matrices = tables[k * size : (k + 1) * size]
            t = step.get("t", "inf" if step["entering"] else "none")
            basis = ", ".join(step.get("new_basis", ["none"]))
            assert choices[1:] == [step["entering"] or "none", t, step["leaving"] or "none", basis]
            assert vectors == [*step["y"], *step.get("d", none), *(step.get("new_values", {}).values() or none)]
            assert costs == [step["reduced_costs"].get(v, "0") for v in q.names(range(1, len(costs) + 1))]
            for cells, name in zip(matrices, ("eta", "new_inverse"), strict=False):
                assert cells == (flat(step[name]) if name in step else none * len(none))


def test_iterations_that_are_not_reached_keep_their_blanks():
    (q,) = made("revised", {"ending": "optimal"}, count=1)
    assert set(flat(key(replace(q, steps=2))[3:])) == {"none"}


@every_course
def test_sensitivity(course):
    for q in questions("sensitivity", course):
        expected = []
        for part in q.result()["parts"]:
            if "survives" in part:
                expected += [["yes" if part["survives"] else "no", part["objective"]], [*part["solution"].values()]]
            elif "pieces" in part:
                lists = [part["breakpoints"], *([p[k] for p in part["pieces"]] for k in ("constant", "slope"))]
                expected.append([", ".join(each) for each in lists])
            else:
                expected.append(part.get("dual") or [part["range"][0] or "-inf", part["range"][1] or "inf"])
        assert key(q) == expected


def test_a_changed_problem_with_several_optima_is_not_asked_for_its_point():
    program = LinearProgram.standard([[1, 1], [1, 0]], [4, 3], [2, 1])
    q = SensitivityQuestion(Course(), program, (Task("change-c", 0, (Fraction(1),)),))
    assert "the point in part (a)" in unasked(q) and key(q) == [["yes", "4"]]


def follows_the_trace(q):
    form, trace, result = q.solution.form, q.solution.trace, q.result()
    *path, outcome, point = key(q)
    assert outcome == [result["status"], result.get("objective") or "none"]
    assert point == (list((result.get("solution") or {}).values()) or ["none"] * len(point))
    if "the pivots" in unasked(q):
        return
    pivots = [(s["entering"], s["leaving"]) for s in result["steps"] if s["entering"] and s["leaving"]]
    if not pivots:
        assert path[0] == ["none"] * 4
        return
    assert path[0] == [*pivots[0], *map(", ".join, zip(*pivots, strict=True))]
    after, entering = trace.steps[1].dictionary, trace.pivots[0][0]
    rows = [(after, entering), (after, OBJECTIVE), (trace.last.dictionary, OBJECTIVE)]
    assert path[1:] == [printed(form, *row) for row in rows[: 1 if after.has_big_m else 3]]


@every_course
def test_dual_simplex(course):
    for q in questions("dual-simplex", course):
        follows_the_trace(q)


@every_course
@pytest.mark.parametrize(
    "options", [{"mix": "optimal,unbounded,infeasible"}, {"traits": "two-phase"}, {"form": "general"}]
)
def test_simplex(course, options):
    for q in made("simplex", options, course):
        follows_the_trace(q)
        for phase1 in ("artificial", "big-m"):
            follows_the_trace(SimplexQuestion(replace(q.course, phase1=phase1, tableau_sign="+c"), q.program))


def test_big_m_is_not_called_a_phase():
    q = SimplexQuestion(Course(phase1="big-m"), LinearProgram.standard([[1, 1], [-1, -2]], [4, -2], [2, 1]))
    assert "phase" not in "".join(mathjax.blocks(ask.prompt, False) for ask in asks(q))


@pytest.mark.parametrize(
    ("kind", "options", "part"),
    [
        ("dual-simplex", {}, "the pivots"),
        ("pivot", {}, "the rule's pivot"),
        ("find-the-mistake", {"mistakes": "largest-ratio"}, "the correction"),
    ],
)
def test_a_free_choice_is_not_asked(kind, options, part):
    found = [p._question() for p in exgen.generate(kind, options=options, rule="random", count=6, seed=1)]
    assert any(part in unasked(q) for q in found) and all(map(asks, found))


@pytest.mark.parametrize(
    ("kind", "options"),
    [
        ("read-dictionary", {}),
        ("find-the-mistake", {}),
        ("basis", {"task": "recover"}),
        ("revised", {"version": 2, "ending": "pivot,optimal,unbounded"}),
        ("dual-simplex", {"outcome": "either"}),
        ("sensitivity", {"parts": "range-b,range-c,change-b,add-variable,parametric-c"}),
    ],
)
def test_the_layout_is_the_same_whatever_the_answer(kind, options):
    found = made(kind, options, count=6)
    assert len(set(map(layout, found))) == 1 < len({str(key(q)) for q in found})


def test_the_layout_does_not_show_the_pivot():
    (q,) = made("pivot", {"traits": "leaving-tie"}, count=1)
    *body, costs = q.dictionary.rows
    other = replace(
        q, dictionary=q.dictionary._replace(rows=(*body, (0, *(int(0 < a < max(costs[1:])) for a in costs[1:]))))
    )
    assert layout(q) == layout(other) and key(q)[1] != key(other)[1]
