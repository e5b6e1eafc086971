"""The TA's report: what needs a person, then how the class did."""

import json
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from statistics import mean, median, variance
from urllib.parse import quote

from exgen.classroom import papers, returns
from exgen.classroom.intake import Received
from exgen.classroom.manifest import Manifest
from exgen.classroom.scoring import Result
from exgen.document.blocks import Block, Bullets, Heading, Strong, Table, counted, points, say, unpictured
from exgen.exercises import feedback

_BINS = 10
_EXAMPLES = 2
_CAUSES = 8
_SMALLEST_GROUP = 5
_LONGEST_TEXT = 20_000


@dataclass(frozen=True)
class Case:
    """One item of the review queue: its reasons, the work beside the key, and the override that settles it."""

    title: str
    reasons: list[str]
    pairs: list[tuple[list[Block], list[Block]]]
    override: str


def _table(header: Sequence[str], rows: Sequence[Sequence[object]], align: str) -> Table:
    return Table(tuple((cell,) for cell in header), tuple(tuple((str(cell),) for cell in row) for row in rows), align)


def _toml(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def queue(quiz: Manifest, results: Sequence[Result], files: Sequence[Received]) -> Iterator[Case]:
    for file in (file for file in files if file.unclaimed):
        shown: list[Block] = [returns.listing(file.text[:_LONGEST_TEXT])] if file.text else []
        override = f'[[file]]\nname = {_toml(file.upload.name)}\nstudent = ""'
        yield Case(file.upload.name, list(filter(None, (file.fate, file.trouble))), [(shown, [])], override)
    for result in (result for result in results if result.status == "review"):
        version, entries = result.script.version, []
        pairs: list[tuple[list[Block], list[Block]]] = []
        everything = "\n".join(text for _, text in result.script.files)
        asked = zip(quiz.parts, papers.questions(quiz.parts, version), result.answers, strict=True)
        for number, (part, question, answer) in enumerate(asked, 1):
            if answer.score is not None:
                continue
            report, work = answer.report, [Heading(papers.heading(number, part))]
            lines = [finding.line for finding in report.findings] if report else []
            notes = (
                [Bullets(tuple((f"Line {f.line}: {f.message()}",) for f in report.findings[:6]))]
                if report and lines
                else []
            )
            estimate = (
                [say(f"What could be read would earn {points(report.score)} of {points(part.points)}.")]
                if report and report.score
                else []
            )
            text = (answer.text or everything)[:_LONGEST_TEXT]
            typed = returns.listing(text, lines) if text.strip() else say("There is no text to show.")
            pairs.append(
                (
                    [*work, typed, *notes, *estimate],
                    [Heading("Key"), *unpictured(question.statement()), *question.worked()],
                )
            )
            entries.append(f"[[mark]]\nstudent = {_toml(version.id)}\nquestion = {number}\nscore = ")
        yield Case(f"{version.id} {version.name}".strip(), result.reasons, pairs, "\n\n".join(entries))


def histogram(quiz: Manifest, results: Sequence[Result]) -> list[tuple[str, int]]:
    counts = Counter(min(int(r.score * _BINS / quiz.points), _BINS - 1) for r in results if r.score is not None)
    return [(f"{100 * k // _BINS}–{100 * (k + 1) // _BINS}%", counts[k]) for k in range(_BINS)]


def _scores(results: Sequence[Result], k: int) -> list[tuple[Result, Fraction]]:
    return [(r, score) for r in results if r.status == "graded" and (score := r.answers[k].score) is not None]


def per_question(quiz: Manifest, results: Sequence[Result]) -> list[Block]:
    rows = []
    for k, part in enumerate(quiz.parts):
        if scores := [score for _, score in _scores(results, k)]:
            figures = [points(value) for value in (part.points, mean(scores), median(scores), min(scores))]
            rows.append([papers.heading(k + 1, part), *figures, f"{scores.count(part.points)} of {len(scores)}"])
    return (
        [_table(("Question", "Out of", "Mean", "Median", "Lowest", "Full marks"), rows, "lrrrrr")]
        if rows
        else [say("Nothing is marked yet.")]
    )


def mistakes(results: Sequence[Result]) -> list[Block]:
    students: dict[str, dict[str, list[Block]]] = {}
    wording: dict[str, str] = {}
    for result in (result for result in results if result.status == "graded"):
        for number, answer in enumerate(result.answers, 1):
            for finding in answer.report.findings if answer.report and not answer.overridden else ():
                assert answer.report is not None
                wording.setdefault(finding.cause, finding.what)
                lead = say("Paper {}, question {}: {}", result.script.version.id, str(number), finding.detail)
                students.setdefault(finding.cause, {}).setdefault(
                    result.script.version.id, [lead, *feedback.quote(answer.report, finding, "value")]
                )
    blocks: list[Block] = []
    for cause in sorted(students, key=lambda cause: (-len(students[cause]), cause))[:_CAUSES]:
        blocks.append(Heading(f"{wording[cause]} ({counted(len(students[cause]), 'student')})"))
        blocks += [block for example in list(students[cause].values())[:_EXAMPLES] for block in example]
    return blocks or [say("No mistakes were found.")]


def _groups(scored: Sequence[tuple[Result, Fraction]], k: int) -> Iterator[tuple[str, list[bool]]]:
    """Ways to part the versions of a question in two: by workload, and by each trait."""
    problems = [result.script.version.problems[k] for result, _ in scored]
    if all("workload" in problem for problem in problems):
        loads = [Fraction(str(problem["workload"])) for problem in problems]
        middle = median(loads)
        yield "more than the median workload", [load > middle for load in loads]
    traits = [set(own) if isinstance(own := problem.get("traits"), list) else set() for problem in problems]
    for trait in sorted(set().union(*traits)):
        yield f"the trait {trait}", [trait in own for own in traits]


def fairness(quiz: Manifest, results: Sequence[Result]) -> list[Block]:
    """One student's low score says nothing about their version, so versions are compared in groups."""
    blocks: list[Block] = []
    for k, part in enumerate(quiz.parts):
        scored, findings, compared = _scores(results, k), [], False
        for name, members in _groups(scored, k) if scored else ():
            inside, outside = (
                [score for (_, score), member in zip(scored, members, strict=True) if member == side]
                for side in (True, False)
            )
            if min(len(inside), len(outside)) < _SMALLEST_GROUP:
                continue
            gap, compared = mean(outside) - mean(inside), True
            if 20 * gap > part.points and gap**2 > 4 * (
                variance(inside) / len(inside) + variance(outside) / len(outside)
            ):
                findings.append(
                    f"Versions with {name} came out harder: "
                    f"a mean of {points(mean(inside))} against {points(mean(outside))}."
                )
        loads = [Fraction(str(v.problems[k]["workload"])) for v in quiz.versions if "workload" in v.problems[k]]
        spread = (
            f" Workloads run from {points(min(loads))} to {points(max(loads))}."
            if loads and min(loads) < max(loads)
            else ""
        )
        same = len({version.problems[k]["code"] for version in quiz.versions}) == 1
        verdict = (
            "No group of versions came out harder."
            if compared
            else "Everyone had the same problem."
            if same
            else "There are no groups large enough to compare."
        )
        blocks.append(say("{} {}", Strong(f"Question {k + 1}."), (" ".join(findings) or verdict) + spread))
    return blocks


def roll(results: Sequence[Result]) -> list[dict[str, str]]:
    return [
        {
            "id": (version := result.script.version).id,
            "name": version.name,
            "link": f"feedback/{quote(papers.file_name(version.id))}.html",
            "score": "" if result.score is None else points(result.score),
            "status": result.status + ", late" * result.script.late,
            "note": returns.note(result),
        }
        for result in results
    ]


def accounts(files: Sequence[Received]) -> list[Block]:
    rows = [(file.upload.name, file.student, "; ".join(filter(None, (file.fate, file.trouble)))) for file in files]
    return [_table(("File", "Student", "What became of it"), rows, "lll")]
