"""Marking one student's paper. Whatever is in doubt goes to review, with the reason and no mark."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Literal

from exgen.checker.report import Report, total
from exgen.classroom import answers
from exgen.classroom.manifest import Part, Version
from exgen.classroom.overrides import WHOLE_PAPER
from exgen.exercises.question import Question

Status = Literal["graded", "missing", "review"]


@dataclass(frozen=True)
class Script:
    """What one student handed in, and what a TA has said about it."""

    version: Version
    files: tuple[tuple[str, str], ...]
    unreadable: tuple[str, ...]
    doubts: tuple[str, ...]
    late: bool
    scores: dict[int, Fraction]
    comments: dict[int, str]
    earlier: tuple[tuple[str, str], ...] = ()
    """The files of replaced attempts. One that cannot be read has no text."""


@dataclass(frozen=True)
class Answer:
    text: str = ""
    report: Report | None = None
    score: Fraction | None = None
    doubt: str = ""
    overridden: bool = False


@dataclass(frozen=True)
class Result:
    script: Script
    answers: tuple[Answer, ...]

    @cached_property
    def score(self) -> Fraction | None:
        if WHOLE_PAPER in self.script.scores:
            return self.script.scores[WHOLE_PAPER]
        scores = [answer.score for answer in self.answers if answer.score is not None]
        return total(scores) if len(scores) == len(self.answers) else None

    @property
    def status(self) -> Status:
        return "graded" if self.score is not None else "review" if self.doubts else "missing"

    @property
    def doubts(self) -> list[str]:
        return list(dict.fromkeys(answer.doubt for answer in self.answers if answer.doubt))


def checked(question: Question, part: Part, text: str | None, number: int) -> Answer:
    if text is None or answers.is_blank(text):
        return Answer(score=Fraction(0))
    try:
        report = question.check(text).out_of(part.points)
    except Exception as error:  # A fault of ours never costs a mark.
        return Answer(text, doubt=f"exgen failed on question {number} ({type(error).__name__}); please report it")
    if not report.needs_review:
        return Answer(text, report, report.score)
    first = next(finding for finding in report.findings if finding.code == "unreadable")
    return Answer(text, report, doubt=f"question {number}, line {first.line}: {first.message()}")


def _elsewhere(script: Script, shared: answers.Answers, question: Question, k: int, answer: Answer) -> str:
    """Where what is missing from an answer may be; empty if there is no such place."""
    if answer.text and not (answer.report and any(finding.is_omission for finding in answer.report.findings)):
        return ""
    # A picture may hold the question's heading too.
    if answers.has_picture("\n".join(shared.originals) if shared.texts[k] is None else shared.originals[k]):
        return "in a picture, which cannot be read"
    if answer.text:
        return ""
    if answers.has_work_in_comments(shared.originals[k], question.form()):
        return "on lines that start with %, which are not marked"
    for name, text in script.earlier:
        before = answers.split([(name, text)], len(shared.texts))
        answered = not answers.is_blank(before.texts[k] or "") or answers.has_picture(before.originals[k])
        if answered or before.doubt or not text:
            return f"in {name}, from an earlier attempt"
    return ""


def _sharing_doubts(
    script: Script, shared: answers.Answers, marked: Sequence[Answer], parts: Sequence[Part]
) -> list[str]:
    """Reasons to think that the answers were not all found, or not given to the right questions."""
    full = [answer.score == part.points for answer, part in zip(marked, parts, strict=True)]
    if all(full):
        return []
    if not any(answer.text for answer in marked) and all(answers.is_blank(text) for _, text in script.files):
        return ["it holds no answers", *script.unreadable]
    # Bare numbers as headings are borne out if each answer starts from its own problem.
    own = (
        right or (answer.report and answer.report.restates_problem) for right, answer in zip(full, marked, strict=True)
    )
    doubts = ["" if shared.by_bare_numbers and all(own) else shared.doubt, *script.unreadable]
    if not any(answer.text for answer in marked) and not shared.doubt:
        doubts.append("it holds no answers")
    # A question with no heading may be inside the one before, and be spoiling it.
    if None in shared.texts and not all(right or not answer.text for right, answer in zip(full, marked, strict=True)):
        doubts.append(f'there is no line "Question {shared.texts.index(None) + 1}"')
    return doubts


def mark(script: Script, parts: Sequence[Part], questions: Sequence[Question]) -> Result:
    doubts, marked = list(script.doubts), [Answer()] * len(parts)
    if script.files:
        shared = answers.split(script.files, len(parts))
        marked = [checked(*each, k + 1) for k, each in enumerate(zip(questions, parts, shared.texts, strict=True))]
        doubts += _sharing_doubts(script, shared, marked, parts)
        for k, (question, answer) in enumerate(zip(questions, marked, strict=True)):
            if not answer.doubt and (place := _elsewhere(script, shared, question, k, answer)):
                marked[k] = replace(answer, score=None, doubt=f"question {k + 1} may be answered {place}")
    else:
        doubts += script.unreadable
    if reason := "; ".join(filter(None, doubts)):
        marked = [replace(answer, score=None, doubt=reason) for answer in marked]
    elif not script.files and script.scores:
        marked = [replace(answer, doubt="only some questions have been given a mark") for answer in marked]
    for number, score in script.scores.items():
        if number != WHOLE_PAPER:
            marked[number - 1] = replace(marked[number - 1], score=score, doubt="", overridden=True)
    return Result(script, tuple(marked))
