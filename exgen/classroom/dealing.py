"""Giving each student their problems, and keeping those that were already handed out."""

import secrets
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from exgen.classroom import manifest
from exgen.classroom.manifest import Manifest, Part, Version
from exgen.classroom.quiz import Quiz
from exgen.errors import InputError
from exgen.exercises import kinds
from exgen.exercises.question import Json, Question
from exgen.exercises.versions import versions
from exgen.progress import Progress, listening, mapped

_REMEDY = "Build into another folder, or add --replace if no paper has been handed out."


def _kept_questions(before: Manifest, parts: Sequence[Part], seed: str, may_replace: bool) -> list[bool]:
    """For each question, whether the problems of the earlier build still stand."""
    if seed != before.seed and not may_replace:
        raise InputError("a new seed would change the problems that were already built here", _REMEDY)
    same = [k < len(before.parts) and before.parts[k].signature == part.signature for k, part in enumerate(parts)]
    for k in range(len(before.parts)):
        if not may_replace and not (k < len(same) and same[k]):
            change = "changed" if k < len(same) else "been removed"
            raise InputError(
                f"question {k + 1} has {change}, which would change the papers that were already built here", _REMEDY
            )
    return [kept and seed == before.seed for kept in same]


def _handles(version: Version) -> set[str]:
    # Moodle numbers its participants afresh for each assignment; Canvas's ids can look like student numbers.
    known = {key: value for key, value in version.aliases.items() if key != "moodle"}
    return {version.id.casefold(), *(f"{k}:{v}" if k == "canvas" else v.casefold() for k, v in known.items())}


def _names(version: Version) -> set[str]:
    return {version.name} - {""}


def _reassigned(papers: dict[str, Version], students: Sequence[Version]) -> dict[str, Version]:
    """Where an id has passed to another student, as when two were swapped, a paper follows its other identifiers."""

    def others(version: Version) -> set[str]:
        return _handles(version) - {version.id.casefold()}

    holders = Counter(clue for version in (*papers.values(), *students) for clue in others(version))
    owners = {clue: paper.id for paper in papers.values() for clue in others(paper) if holders[clue] == 2}
    found = {student.id: {owners[clue] for clue in others(student) if clue in owners} for student in students}
    claims = Counter(old for olds in found.values() for old in olds)
    moved = {
        min(olds): new for new, olds in found.items() if len(olds) == 1 and new not in olds and claims[min(olds)] == 1
    }
    staying = {identifier: paper for identifier, paper in papers.items() if identifier not in moved}
    return staying | {new: replace(papers[old], id=new) for old, new in moved.items()}


def _earlier(before: Manifest, students: Sequence[Version]) -> dict[str, Version]:
    """Each student's earlier paper. One whose id was corrected is recognised by another identifier, or by name."""
    papers = _reassigned({version.id: version for version in (*before.withdrawn, *before.versions)}, students)
    ids = {student.id for student in students}
    for clues in (_handles, _names):
        new = [student for student in students if student.id not in papers]
        owners = {clue: paper.id for paper in papers.values() if paper.id not in ids for clue in clues(paper)}
        holders = Counter(clue for version in (*papers.values(), *new) for clue in clues(version))
        for student in new:
            found = {owners[clue] for clue in clues(student) if clue in owners and holders[clue] == 2}
            if len(found) == 1 and (old := found.pop()) in papers:
                papers[student.id] = replace(papers.pop(old), id=student.id)
    return papers


def _recorded(question: Question) -> tuple[Json, str]:
    return kinds.to_json(question), question.answer()


def deal(
    quiz: Quiz,
    students: Sequence[Version],
    seed: str,
    before: Manifest | None,
    may_replace: bool,
    jobs: int,
    progress: Progress,
) -> tuple[Manifest, list[str]]:
    """With any warnings about the questions that were made."""
    seed = seed or quiz.seed or (before.seed if before else secrets.token_hex(16))
    parts = tuple(
        Part(s.kind.kind, s.points, s.context.course.rubric, s.signature, s.title, s.text, s.room) for s in quiz.slots
    )
    kept = _kept_questions(before, parts, seed, may_replace) if before else [False] * len(parts)
    earlier = _earlier(before, students) if before else {}
    enrolled = {student.id for student in students}
    if before and not may_replace and not enrolled & earlier.keys():
        raise InputError("none of these students has a paper here, so every paper would be replaced", _REMEDY)
    unchanged = before is not None and sum(kept) == len(before.parts)
    withdrawn = [paper for identifier, paper in earlier.items() if unchanged and identifier not in enrolled]
    columns, warnings = [], list[str]()
    for k, slot in enumerate(quiz.slots):
        have = {
            identifier: (paper.problems[k], paper.answers[k])
            for identifier, paper in earlier.items()
            if kept[k] and k < len(paper.problems)
        }
        new = [student.id for student in students if student.id not in have]
        if slot.fixed is not None:
            have |= dict.fromkeys(new, _recorded(slot.fixed))
        elif new:
            taken = [manifest.question(parts[k], str(problem["code"])) for problem, _ in have.values()]
            seeds = [f"{seed}/{k + 1}/{identifier}" for identifier in new]
            own: list[str] = []
            with slot.options.about():
                with listening(progress):
                    maker = slot.maker(own.append)
                made = versions(maker, seeds, taken, jobs, progress, f"Making question {k + 1}")
            warnings += [f"Question {k + 1}: {warning}" for warning in own]
            have |= zip(new, mapped(_recorded, made, jobs, f"Recording question {k + 1}", progress), strict=True)
        columns.append(have)
    papers = []
    for student in students:
        problems, answers = zip(*(column[student.id] for column in columns), strict=True)
        papers.append(replace(student, problems=problems, answers=answers))
    return Manifest(quiz.title, quiz.instructions, seed, parts, tuple(papers), tuple(withdrawn)), warnings
