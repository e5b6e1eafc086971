"""Grading a class, from the download to the gradebook."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import NamedTuple

from markupsafe import Markup

from exgen import files
from exgen.checker.report import Hint
from exgen.classroom import intake, manifest, overrides, papers, returns, scoring, summary
from exgen.classroom.copies import CopyFinder
from exgen.classroom.intake import Received
from exgen.classroom.manifest import Manifest
from exgen.classroom.matching import Directory
from exgen.classroom.scoring import Result, Script
from exgen.classroom.staging import staged
from exgen.document.blocks import Block, counted
from exgen.errors import InputError
from exgen.exercises.question import Question
from exgen.lms import feedback, gradebooks, submissions
from exgen.lms.records import Mark, Student
from exgen.progress import Progress, mapped, silent
from exgen.render import html, pages, text

_OUTPUTS = ("grades.csv", "report.html", "feedback", "feedback.zip")
_ZIPPED = ("canvas", "moodle")


@dataclass(frozen=True)
class Order:
    gradebook: Path | None = None
    column: str = ""
    overrides: Path | None = None
    due: datetime | None = None
    hint: Hint = "value"
    jobs: int = 1


class Grade(NamedTuple):
    id: str
    name: str
    score: Fraction | None
    status: str


@dataclass(frozen=True)
class Graded:
    folder: Path
    grades: tuple[Grade, ...]
    unmatched: tuple[str, ...]
    """The files that belong to no student."""
    written: tuple[str, ...]
    warnings: tuple[str, ...]


def _scripts(
    quiz: Manifest, received: Sequence[Received], directory: Directory, said: overrides.Overrides, due: datetime | None
) -> list[Script]:
    own: dict[str, list[Received]] = {}
    replaced: dict[str, list[tuple[str, str]]] = {}
    for file in received:
        if file.student and not file.counts:
            replaced.setdefault(file.student, []).append((file.upload.name, file.text))
        for student in [file.student] * file.counts or file.candidates:
            own.setdefault(student, []).append(file)
    scripts = []
    for version in quiz.versions:
        mine = [file for file in own.get(version.id, []) if file.counts]
        doubts = [f"{file.upload.name} may be theirs" for file in own.get(version.id, []) if not mine]
        for file in (file for file in mine if file.upload.name not in said.owners):
            if others := set(directory.coded(file.text) or directory.claimed(file.text)) - {version.id}:
                doubts.append(f"{file.upload.name} carries the id or the codes of {min(others)}")
        if (
            len(
                {
                    file.upload.sender
                    for file in mine
                    if file.upload.name not in said.owners and file.upload.system in _ZIPPED
                }
            )
            > 1
        ):
            doubts.append("files from different senders match this student")
        scripts.append(
            Script(
                version,
                tuple((file.upload.name, file.text) for file in mine if not file.trouble),
                tuple(f"{file.upload.name}: {file.trouble}" for file in mine if file.trouble),
                tuple(doubts),
                any(file.upload.late or bool(due and file.upload.time and file.upload.time > due) for file in mine),
                {k: said.scores[version.id, k] for k in range(len(quiz.parts) + 1) if (version.id, k) in said.scores},
                {
                    k: said.comments[version.id, k]
                    for k in range(len(quiz.parts) + 1)
                    if (version.id, k) in said.comments
                },
                tuple(replaced.get(version.id, ())),
            )
        )
    return scripts


class _Returned(NamedTuple):
    result: Result
    page: str
    plain: str


def _returned(quiz: Manifest, hint: Hint, plain: bool, result: Result, questions: Sequence[Question]) -> _Returned:
    paper = returns.feedback_paper(quiz, result, questions, hint)
    words = f"{paper.title}\n{paper.marks}\n{paper.instructions}\n\n{text.papers([paper])}" if plain else ""
    return _Returned(result, pages.document([paper], "html"), words)


def _marked(quiz: Manifest, hint: Hint, plain: bool, script: Script) -> _Returned:
    questions = papers.questions(quiz.parts, script.version)
    return _returned(quiz, hint, plain, scoring.mark(script, quiz.parts, questions), questions)


def _report(quiz: Manifest, results: Sequence[Result], received: Sequence[Received], warnings: Sequence[str]) -> str:
    def shown(blocks: Iterable[Block]) -> Markup:
        return Markup(html.blocks(blocks))

    bars = summary.histogram(quiz, results)
    body = pages.fill(
        "report",
        "html",
        title=quiz.title,
        counts=Counter(result.status for result in results),
        warnings=warnings,
        queue=[
            (case, [(shown(work), shown(key)) for work, key in case.pairs])
            for case in summary.queue(quiz, results, received)
        ],
        bars=bars,
        tallest=max(1, *(count for _, count in bars)),
        questions=shown(summary.per_question(quiz, results)),
        mistakes=shown(summary.mistakes(results)),
        fairness=shown(summary.fairness(quiz, results)),
        roll=summary.roll(results),
        files=shown(summary.accounts(received)),
    )
    return pages.assemble([body], "html", f"{quiz.title}: report")


def _feedback_zip(received: Sequence[Received], returned: Sequence[_Returned], warnings: list[str]) -> bytes | None:
    pages_of = {own.result.script.version.id: own for own in returned if own.result.status == "graded"}
    chosen = {
        file.student: file
        for file in sorted(received, key=lambda f: not f.trouble)
        if file.counts and file.student in pages_of and file.upload.system in _ZIPPED
    }
    if not chosen:
        return None
    system = next(iter(chosen.values())).upload.system
    entries = [
        (file.upload, pages_of[s].page, pages_of[s].plain) for s, file in chosen.items() if file.upload.system == system
    ]
    content, left_out = feedback.archive(system, entries)
    if left_out:
        names = ", ".join(left_out[:5]) + " and others" * (len(left_out) > 5)
        warnings.append(f"feedback.zip cannot carry feedback for {names}; send those pages from feedback/.")
    return content


def _gradebook(
    quiz: Manifest, results: Sequence[Result], directory: Directory, order: Order, path: Path
) -> gradebooks.Filled:
    students = {v.id: Student(v.id, v.name, directory.aliases[v.id]) for v in quiz.versions}
    marks = [Mark(students[result.script.version.id], result.score) for result in results if result.score is not None]
    return gradebooks.fill(path, marks, list(students.values()), quiz.title, order.column, quiz.points)


def grade(built: Path, download: Path, folder: Path, order: Order, progress: Progress = silent) -> Graded:
    quiz, decisions = manifest.load(built), order.overrides or folder / overrides.NAME
    if order.overrides and not files.is_file(decisions):
        raise InputError("this file of overrides does not exist", "Check its name.", str(decisions))
    if download.is_dir() and folder.resolve().is_relative_to(download.resolve()):
        raise InputError("the output would be inside the submissions", "Choose a folder outside them.", str(folder))
    if not (folder / "report.html").exists() and (
        in_the_way := [name for name in _OUTPUTS if (folder / name).exists()]
    ):
        raise InputError(
            f"it already holds {in_the_way[0]}, which exgen did not write", "Choose another folder.", str(folder)
        )
    said, directory = overrides.load(decisions, quiz), Directory(quiz.versions)
    if order.gradebook:
        directory.link(gradebooks.identities(order.gradebook))
        _gradebook(quiz, [], directory, order, order.gradebook)  # A bad column is refused before any marking.
    uploads = submissions.read(download)
    if order.gradebook:
        uploads = gradebooks.dated(order.gradebook, uploads)
    received = intake.receive(uploads, directory, said, order.jobs, progress)
    warnings = [
        f"{decisions.name} names {name}, which is not among the files."
        for name in sorted(said.owners.keys() - {f.upload.name for f in received})
    ]
    if order.due and (undated := sum(file.counts and not file.upload.time for file in received)):
        warnings.append(f"--due was not applied to {counted(undated, 'file')}: the download gives no time.")
    shared, plain = replace(quiz, versions=(), withdrawn=()), any(file.upload.system in _ZIPPED for file in received)
    scripts = _scripts(quiz, received, directory, said, order.due)
    mark = partial(_marked, shared, order.hint, plain)
    # A blank paper loads the modules and the templates, which forked workers then need not each load.
    for script in scripts[:1]:
        mark(replace(script, files=()))
    returned = mapped(mark, scripts, order.jobs, "Marking", progress)
    finder = CopyFinder(quiz.parts, quiz.versions)
    for k, own in enumerate(returned):
        if (result := finder.checked(own.result)) is not own.result:
            returned[k] = _returned(
                shared, order.hint, plain, result, papers.questions(quiz.parts, result.script.version)
            )
    results = [own.result for own in returned]
    outputs = {"grades.csv": returns.grades_csv(quiz, results)}
    if order.gradebook:
        filled = _gradebook(quiz, results, directory, order, order.gradebook)
        outputs[f"gradebook-filled{order.gradebook.suffix}"] = filled.content
        warnings += filled.warnings
    if archive := _feedback_zip(received, returned, warnings):
        outputs["feedback.zip"] = archive
    outputs["report.html"] = _report(quiz, results, received, warnings).encode()
    with staged(folder, [*_OUTPUTS, *(path.name for path in folder.glob("gradebook-filled.*"))]) as staging:
        (staging / "feedback").mkdir()
        for own in returned:
            (staging / "feedback" / f"{papers.file_name(own.result.script.version.id)}.html").write_text(
                own.page, "utf-8"
            )
        for name, content in outputs.items():
            (staging / name).write_bytes(content)
    if not decisions.exists():
        files.write(decisions, overrides.BLANK)
    grades = tuple(Grade(r.script.version.id, r.script.version.name, r.score, r.status) for r in results)
    return Graded(
        folder, grades, tuple(file.upload.name for file in received if file.unclaimed), tuple(outputs), tuple(warnings)
    )
