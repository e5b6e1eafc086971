"""Marking one student's paper. Whatever is in doubt goes to review, with the reason and no mark."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from heapq import nlargest
from itertools import islice
from operator import itemgetter
from typing import Literal

from exgen.checker.report import Report, total
from exgen.classroom import answers, manifest
from exgen.classroom.manifest import Part, Version
from exgen.classroom.overrides import WHOLE_PAPER
from exgen.exercises.question import Question

Status = Literal["graded", "missing", "review"]
_SUSPECTS = 3
_OPENING = 1200
_NUMBER = re.compile(r"(?<![\w{])(?:[2-9]|[0-9]{2,})")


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


def _marked(question: Question, part: Part, text: str | None, number: int) -> Answer:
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


def mark(script: Script, parts: Sequence[Part], questions: Sequence[Question]) -> Result:
    doubts, marked = list(script.doubts), [Answer()] * len(parts)
    if script.files:
        texts, doubt = answers.split(script.files, len(parts))
        marked = [_marked(*each, number) for number, each in enumerate(zip(questions, parts, texts, strict=True), 1)]
        given = [(answer, part) for answer, part in zip(marked, parts, strict=True) if answer.text]
        flawless = all(answer.score == part.points for answer, part in given)
        if not (flawless and len(given) == len(parts)):
            doubts += [doubt, *script.unreadable]
        if not given and not doubt:
            doubts.append("it holds no answers")
        # A question with no heading may be inside the one before, and be spoiling it.
        if None in texts and not flawless:
            doubts.append(f'there is no line "Question {texts.index(None) + 1}"')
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


def _numbers(text: str) -> frozenset[tuple[str, int]]:
    """The telling numbers, with repeats told apart so that set operations count them."""
    return frozenset((number, k) for number, count in Counter(_NUMBER.findall(text)).items() for k in range(count))


class CopyFinder:
    """Finds whose version a poor answer really solves, by trying those whose numbers it shares."""

    def __init__(self, parts: Sequence[Part], versions: Sequence[Version]) -> None:
        self.parts, self.versions = parts, versions
        self._data: dict[int, list[frozenset[tuple[str, int]]]] = {}

    def data(self, k: int) -> list[frozenset[tuple[str, int]]]:
        if k not in self._data:
            self._data[k] = [_numbers(str(version.problems[k].get("text", ""))) for version in self.versions]
        return self._data[k]

    def suspects(self, own: Version, k: int, text: str) -> list[Version]:
        written = _numbers(text.strip()[:_OPENING])
        opening = _numbers("\n".join(islice(filter(_NUMBER.search, text.split("\n")), 4)))
        others = [
            (len(data & opening) - len(data - written), version)
            for version, data in zip(self.versions, self.data(k), strict=True)
            if version.problems[k]["code"] != own.problems[k]["code"]
        ]
        return [version for _, version in nlargest(_SUSPECTS, others, key=itemgetter(0))]

    def owner(self, own: Version, k: int, answer: Answer) -> str:
        report, part = answer.report, self.parts[k]
        if report is None or answer.overridden:
            return ""
        if not report.needs_review and (report.restates_problem or 2 * report.score >= report.max_score):
            return ""
        for version in self.suspects(own, k, answer.text):
            other = _marked(manifest.question(part, version.codes[k]), part, answer.text, k + 1)
            if other.score is not None and 4 * other.score >= 3 * part.points:
                return version.id
        return ""

    def checked(self, result: Result) -> Result:
        for k, answer in enumerate(result.answers):
            if owner := self.owner(result.script.version, k, answer):
                doubt = f"question {k + 1} solves the version that was given to {owner}"
                return replace(
                    result,
                    answers=tuple(a if a.overridden else replace(a, score=None, doubt=doubt) for a in result.answers),
                )
        return result
