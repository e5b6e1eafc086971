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
_GUESSED = 'its questions are not all headed by lines such as "Question 1"'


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

    @property
    def reasons(self) -> list[str]:
        """The doubts, ready to be joined into one sentence."""
        return [doubt.rstrip(".") for doubt in self.doubts]


def checked(question: Question, part: Part, text: str | None, number: int) -> Answer:
    if text is None or answers.is_blank(text) or answers.is_a_pass(text, question.form):
        return Answer(score=Fraction(0))
    try:
        report = question.check(text).out_of(part.points)
    except Exception as error:  # A fault of ours never costs a mark.
        return Answer(text, doubt=f"exgen failed on question {number} ({type(error).__name__}); please report it")
    if not report.needs_review:
        return Answer(text, report, report.score)
    first = next(finding for finding in report.findings if finding.code == "unreadable")
    return Answer(text, report, doubt=f"question {number}, line {first.line}: {first.message()}")


def _elsewhere(script: Script, shared: answers.Answers, question: Question, part: Part, k: int, answer: Answer) -> str:
    """Where what is missing from an answer may be; empty if there is no such place."""
    if answer.text and not _is_unfinished(answer):
        return ""
    # A picture may hold the question's heading too.
    if answers.has_picture("\n".join(shared.originals) if shared.texts[k] is None else shared.originals[k]):
        return "in a picture, which cannot be read"
    if not answer.text and answers.has_work_in_comments(shared.originals[k], question.form()):
        return "on lines that start with %, which are not marked"
    for name, text in script.earlier:
        before = answers.split([(name, text)], len(shared.texts))
        score = checked(question, part, before.texts[k], k + 1).score
        unknown = not text or before.doubt or score is None or answers.has_picture(before.originals[k])
        if unknown or (score or 0) > (answer.score or 0):
            return f"in {name}, from an earlier attempt"
    return ""


def _is_unfinished(answer: Answer) -> bool:
    return answer.report is not None and any(finding.is_omission for finding in answer.report.findings)


def _stands_alone(answer: Answer, part: Part) -> bool:
    """Is it one question's work from start to finish, with nothing of the next in it?"""
    report = answer.report
    if report is None or not report.restates_problem or answer.score is None:
        return not answer.text or answer.score == part.points
    end = max((line for line, role in report.roles.items() if role == "conclusion"), default=0)
    trailing = sum(role in ("scratch", "dictionary", "unreadable") for line, role in report.roles.items() if line > end)
    slips = all(finding.code in ("setup", "arithmetic", "off-rule") for finding in report.findings)
    return slips and trailing < 2


def _heading_doubts(shared: answers.Answers, marked: Sequence[Answer], parts: Sequence[Part]) -> dict[int, str]:
    """The questions, by position, whose work may have been cut off or run together."""
    doubts = {}
    written = [k for k, text in enumerate(shared.texts) if text is not None]
    for k in range(len(parts)):
        before = max((j for j in written if j < k), default=None)
        if k not in written and before is not None and not _stands_alone(marked[before], parts[before]):
            doubts[k] = doubts[before] = f'there is no line "Question {k + 1}"'
        # A guess at a heading is borne out by an answer that starts from its own problem, or is mostly right.
        report, score = marked[k].report, marked[k].score
        if (
            shared.guessed
            and report
            and score is not None
            and not report.restates_problem
            and 2 * score < parts[k].points
        ):
            doubts[k] = _GUESSED
        if shared.guessed and (k in doubts or score is None) and before is not None and _is_unfinished(marked[before]):
            doubts[before] = _GUESSED
    return doubts


def mark(script: Script, parts: Sequence[Part], questions: Sequence[Question]) -> Result:
    doubts, marked = list(script.doubts), [Answer()] * len(parts)
    if script.files:
        shared = answers.split(script.files, len(parts))
        marked = [checked(*each, k + 1) for k, each in enumerate(zip(questions, parts, shared.texts, strict=True))]
        if not any(answer.text for answer in marked):
            empty = all(answers.is_blank(text) for _, text in script.files)
            doubts += [(not empty and shared.doubt) or "it holds no answers", *script.unreadable]
        elif any(answer.score != part.points for answer, part in zip(marked, parts, strict=True)):
            doubts += [shared.doubt, *script.unreadable]
        headings = _heading_doubts(shared, marked, parts)
        for k, (question, part, answer) in enumerate(zip(questions, parts, marked, strict=True)):
            if k in headings and answer.score != part.points:
                marked[k] = replace(answer, score=None, doubt=headings[k])
            elif not answer.doubt and (place := _elsewhere(script, shared, question, part, k, answer)):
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
