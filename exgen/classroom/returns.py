"""What goes back: each student's feedback, and the table of grades."""

import csv
from collections.abc import Sequence
from fractions import Fraction
from io import StringIO

from exgen.checker.report import Hint
from exgen.classroom import papers
from exgen.classroom.manifest import Manifest
from exgen.classroom.overrides import WHOLE_PAPER
from exgen.classroom.scoring import Answer, Result
from exgen.document.blocks import Block, Heading, Listing, Paper, Section, Strong, points, say
from exgen.exercises import feedback
from exgen.exercises.question import Question


def listing(text: str, marked: Sequence[int] = ()) -> Listing:
    lines = list(enumerate(text.split("\n"), 1))
    first = next((k for k, (_, line) in enumerate(lines) if line.strip()), len(lines))
    return Listing(tuple(lines[first:]), frozenset(marked))


def _out_of(score: Fraction | None, most: Fraction) -> str:
    return "no mark yet" if score is None else f"{points(score)} out of {points(most)}"


def _about(answer: Answer, result: Result, hint: Hint) -> list[Block]:
    by_hand = answer.overridden or WHOLE_PAPER in result.script.scores
    if by_hand or answer.score is None:
        return [say("This was marked by a member of staff.")] if by_hand else []
    if answer.report is None:
        return [say("No answer to this question was found.")]
    return [
        *feedback.blocks(answer.report, hint),
        Heading("Your work"),
        listing(answer.text, [f.line for f in answer.report.findings]),
    ]


def feedback_paper(quiz: Manifest, result: Result, questions: Sequence[Question], hint: Hint) -> Paper:
    script, sections = result.script, []
    opening = {
        "missing": "No work was found under your name. If you sent some, tell the course staff.",
        "review": "A member of staff will look at this work.",
        "graded": "",
    }[result.status]
    for number, (part, question, answer) in enumerate(zip(quiz.parts, questions, result.answers, strict=True), 1):
        comment = [say("{} {}", Strong("Comment."), script.comments[number])] if number in script.comments else []
        marks = "" if WHOLE_PAPER in script.scores else _out_of(answer.score, part.points)
        blocks = [*papers.statement(part, question), *comment, *_about(answer, result, hint)]
        sections.append(Section(papers.heading(number, part), blocks, marks, script.version.codes[number - 1]))
    words = " ".join(filter(None, (opening, "It arrived late." * script.late, script.comments.get(WHOLE_PAPER))))
    return Paper(
        "solution",
        f"{quiz.title}: feedback",
        sections,
        script.version.id,
        script.version.name,
        words,
        _out_of(result.score, quiz.points),
    )


def _inert(text: str) -> str:
    """A spreadsheet would run a cell that starts like a formula."""
    return f"'{text}" if text.lstrip()[:1] in tuple("=+-@") or text[:1] in tuple("\t\r") else text


def note(result: Result) -> str:
    if result.status != "graded":
        return "; ".join(result.reasons)
    scores = result.script.scores
    blank = [
        f"no answer to question {k}"
        for k, a in enumerate(result.answers, 1)
        if not (a.text or a.overridden or WHOLE_PAPER in scores)
    ]
    return "; ".join([*blank, *["overridden"] * bool(scores)])


def grades_csv(quiz: Manifest, results: Sequence[Result]) -> bytes:
    def shown(score: Fraction | None) -> str:
        return "" if score is None else points(score)

    file = StringIO()
    writer = csv.writer(file)
    writer.writerow(
        ["id", "name", "score", "max_score", "status", *(f"q{k + 1}" for k in range(len(quiz.parts))), "late", "note"]
    )
    for result in results:
        version, whole = result.script.version, WHOLE_PAPER in result.script.scores
        each = ["" if whole else shown(answer.score) for answer in result.answers]
        late = "yes" * result.script.late
        writer.writerow(
            [
                _inert(version.id),
                _inert(version.name),
                shown(result.score),
                points(quiz.points),
                result.status,
                *each,
                late,
                _inert(note(result)),
            ]
        )
    # With the mark at its start, Excel reads it as UTF-8.
    return file.getvalue().encode("utf-8-sig")
