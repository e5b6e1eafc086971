"""Everything that the page can ask, as JSON in and JSON out. The server and the browser's worker both call `answer`.

Nothing is remembered between requests: each carries the problem's code. Only values under a key ending in `html`
are markup, and those are escaped; every other string is plain text.
"""

import json
from dataclasses import dataclass, replace
from random import Random
from typing import Any

from exgen import limits
from exgen.checker.report import HINTS, Finding, Report
from exgen.document.blocks import points
from exgen.errors import InputError
from exgen.exercises import feedback, kinds, sources
from exgen.exercises.packing import Packer, Unpacker
from exgen.exercises.question import Context, Json, Question
from exgen.exercises.simplex import SimplexQuestion
from exgen.lp.course import Course, Rubric
from exgen.reader import courses, problems
from exgen.reader.decoding import tidy
from exgen.reader.settings import Table, chosen
from exgen.render import html
from exgen.web import stepping, topics
from exgen.web.topics import Topic

_SHORT = 200
_MOST_MOVES = 200


@dataclass(frozen=True)
class Site:
    """What an instructor has chosen for their page."""

    title: str = "Linear programming practice"
    course: Course = Course()  # noqa: RUF009
    topics: tuple[str, ...] = ()
    """Empty for all of them."""

    def dumps(self) -> str:
        conventions = Packer()
        conventions.course(self.course)
        rubric = {
            key: value if isinstance(value, bool) else str(value) for key, value in vars(self.course.rubric).items()
        }
        return json.dumps(
            {"format": 1, "title": self.title, "course": conventions.code(), "rubric": rubric, "topics": self.topics}
        )

    @classmethod
    def loads(cls, text: str) -> "Site":
        record = json.loads(text)
        course = replace(Unpacker(record["course"]).course(), rubric=courses.rubric(Rubric(), Table(record["rubric"])))
        return cls(record["title"], course, tuple(record["topics"]))

    def offered(self) -> list[Topic]:
        known = {topic.id: topic for topic in topics.every_topic()}
        return [known[name] for name in self.topics or known]


class _Request:
    def __init__(self, site: Site, values: dict[str, Any]) -> None:
        self.site, self.values = site, values

    def text(self, key: str, most: int = _SHORT) -> str:
        value = self.values.get(key)
        if not isinstance(value, str) or len(value) > most:
            raise InputError(f"the {key} must be text of at most {most:,} characters", "Shorten it.")
        return tidy(value.encode(errors="replace").decode())

    def rows(self, key: str) -> list[list[str]]:
        value = self.values.get(key, [])
        fits = (
            isinstance(value, list)
            and len(value) <= _MOST_MOVES
            and all(isinstance(row, list) and len(row) <= _SHORT for row in value)
        )
        if not fits or not all(isinstance(cell, str) and len(cell) <= _SHORT for row in value for cell in row):
            raise InputError(f"the {key} are too many, or not as expected", "Start the problem again.")
        return list(value)

    def modest(self, question: Question) -> Question:
        # A story is never pivoted here, and has limits of its own.
        program = None if question.kind == "model" else getattr(question, "program", None)
        if program is not None and max(len(program.constraints), len(program.variables)) > limits.PRACTICE_SIZE:
            raise InputError(
                f"this page takes up to {limits.PRACTICE_SIZE} constraints and variables",
                "Use exgen solve for a larger problem.",
            )
        return replace(question, course=replace(question.course, rubric=self.site.course.rubric))

    def question(self) -> Question:
        return self.modest(kinds.decode(self.text("code", limits.PRACTICE_CODE)))

    def session(self) -> stepping.Session:
        return stepping.Session(self.question(), self.rows("moves"))

    def finding(self, finding: Finding, kind: str) -> Json:
        return {
            "code": finding.code,
            "cause": finding.cause,
            "line": finding.line,
            "span": [finding.start, finding.end],
            "messages": [finding.message(level) for level in HINTS],
            "topic": topics.remedy(finding.cause, kind),
        }

    def report(self, report: Report, kind: str) -> Json:
        return {
            "verdict": report.verdict,
            "headline": feedback.headline(report),
            "findings": [self.finding(finding, kind) for finding in report.findings],
            "remarks": [{"line": remark.line, "message": remark.message} for remark in report.remarks],
            "lines": [{"text": line, "role": report.roles.get(k, "")} for k, line in enumerate(report.lines, 1)],
            "rubric": [[i.name, points(i.earned), points(i.possible)] for i in report.items if not report.needs_review],
        }


def _problem(question: Question) -> Json:
    return {
        "code": kinds.code(question),
        "kind": question.kind,
        "html": html.blocks(question.statement()),
        "form": "\n".join(question.form()) + "\n",
        "steps": stepping.can_step(question),
    }


def _start(request: _Request) -> Json:
    offered = [{"id": topic.id, "title": topic.title, "about": topic.about} for topic in request.site.offered()]
    return {"title": request.site.title, "topics": offered, "levels": topics.LEVELS}


def _new(request: _Request) -> Json:
    offered = {topic.id: topic for topic in request.site.offered()}
    topic = offered[chosen("topic", request.text("topic"), list(offered))]
    options = topic.levels[topics.LEVELS.index(chosen("level", request.text("level"), topics.LEVELS))]
    maker = kinds.kind(topic.kind).maker(Table(options), Context(request.site.course, hurried=True))
    return _problem(maker(Random(request.text("seed"))))


def _open(request: _Request) -> Json:
    return _problem(request.question())


def _paste(request: _Request) -> Json:
    program = problems.parse(request.text("problem", limits.PRACTICE_CODE))
    question = request.modest(sources.question(program, None, Table({}), Context(request.site.course)))
    record = _problem(question)
    if len(str(record["code"])) > limits.PRACTICE_CODE:
        raise InputError("this problem's names or numbers are too long for the page", "Shorten them.")
    return record | {"notes": program.notes}


def _similar(request: _Request) -> Json:
    """For a problem that came from no topic."""
    question, seed = request.question(), request.text("seed")
    context = Context(question.course)
    if isinstance(question, SimplexQuestion) and stepping.can_step(question):
        from exgen.generator import options

        # Its size and traits, but the usual number bounds: a pasted problem's own may be hard to meet.
        like = options.like(question.solution)
        traits = like.traits & {"unbounded", "infeasible", "two-phase", "degenerate", "multiple-optima"}
        size = f"{min(max(like.m, 2), 4)}x{min(max(like.n, 2), 4)}"
        return _problem(
            question.maker(Table({"size": size, "traits": sorted(traits), "ask": sorted(question.asks)}), context)(
                Random(seed)
            )
        )
    return _problem(question.maker(Table(question.levels[1]), context)(Random(seed)))


def _check(request: _Request) -> Json:
    question = request.question()
    return request.report(question.check(request.text("work", limits.PRACTICE_WORK)), question.kind)


def _solution(request: _Request) -> Json:
    return {"html": html.blocks(request.question().key())}


def _position(request: _Request) -> Json:
    return request.session().view()


def _move(request: _Request) -> Json:
    """Judge the last of `moves`; the earlier ones are already made."""
    question, moves = request.question(), request.rows("moves")
    objection = stepping.Session(question, moves[:-1]).objection(moves[-1] if moves else [])
    return {"findings": [request.finding(objection, question.kind)] if objection else []}


def _fill(request: _Request) -> Json:
    """Judge `cells` as the dictionary that `moves` lead to."""
    cells, findings = request.session().wrong_cells(request.rows("cells"))
    return {"cells": cells, "findings": [request.finding(finding, request.question().kind) for finding in findings]}


def _conclude(request: _Request) -> Json:
    """Mark `moves` followed by the student's `conclusion`."""
    question = request.question()
    return request.report(
        question.check(request.session().transcript() + request.text("conclusion", 2_000)), question.kind
    )


_ACTIONS = {
    action.__name__.lstrip("_"): action
    for action in (_start, _new, _open, _paste, _similar, _check, _solution, _position, _move, _fill, _conclude)
}


def answer(site: Site, body: str) -> str:
    """Never raises: a failure comes back as {"error": message}."""
    try:
        try:
            values = json.loads(body)
        except (ValueError, RecursionError):
            values = None
        if not isinstance(values, dict):
            raise InputError("the request is not a JSON object", "Reload the page.")
        request = _Request(site, values)
        return json.dumps(_ACTIONS[chosen("action", request.text("action"), list(_ACTIONS))](request))
    except InputError as error:
        message = str(error)
        return json.dumps({"error": message[:1].upper() + message[1:]})
    except Exception as error:
        return json.dumps(
            {"error": f"Something went wrong on our side ({type(error).__name__}). Your work is not at fault."}
        )
