"""Generated problems as one document."""

from collections.abc import Sequence
from pathlib import Path

from exgen.api import output
from exgen.api.problems import Problem
from exgen.document.blocks import Paper, Section, unpictured

FORMATS = ("text", "json", "answer", "latex", "html", "pdf")


def render(
    problems: Sequence[Problem], seed: str, format: str, key: bool, engine: str, templates: Path | None
) -> str | bytes:
    questions = [problem._question() for problem in problems]
    if format == "json":
        pairs = zip(problems, questions, strict=True)
        return output.as_json(
            {"seed": seed, "problems": [p.to_json() | ({"key": q.result()} if key else {}) for p, q in pairs]}
        )
    if format == "answer":
        return "\n".join(f"% Code: {p.code}\n{q.answer()}" for p, q in zip(problems, questions, strict=True))
    if format == "text" and not key and problems[0].kind == "simplex":
        # Each of these is a problem file as it stands.
        return "\n".join(f"# Problem {k}, code {problem.code}\n{problem}" for k, problem in enumerate(problems, 1))
    sections = [
        Section(
            f"Problem {k}",
            [*unpictured(question.statement()), *question.key()] if key else question.statement(),
            code=problem.code,
            whole=not key,
        )
        for k, (problem, question) in enumerate(zip(problems, questions, strict=True), 1)
    ]
    paper = Paper("solution", "Practice problems" + " with solutions" * key, sections)
    return output.render([paper], format, questions[0].course.paper, engine, templates)
