"""Accounting for every file: read it, find its student, and keep each student's latest attempt."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from exgen.classroom.matching import Directory, Match
from exgen.classroom.overrides import Overrides
from exgen.errors import InputError
from exgen.lms.records import Upload
from exgen.progress import Progress, mapped
from exgen.reader import documents


@dataclass
class Received:
    upload: Upload
    text: str = ""
    trouble: str = ""
    student: str = ""
    fate: str = ""
    """What was done with it, for the report."""
    counts: bool = False
    """It is part of the attempt that is marked."""
    unclaimed: bool = False
    candidates: tuple[str, ...] = ()


def read(upload: Upload) -> tuple[str, str]:
    if upload.ignored or upload.trouble:
        return "", upload.trouble
    try:
        return documents.text_of(upload.content), ""
    except InputError as error:
        return "", error.cause
    except Exception as error:  # One file must never stop the rest.
        return "", f"exgen failed while reading it ({type(error).__name__})"


def receive(
    uploads: Sequence[Upload], directory: Directory, overrides: Overrides, jobs: int, progress: Progress
) -> list[Received]:
    # Plain text is read faster than it could be sent to another process.
    heavy = sum(upload.content.startswith(b"PK") for upload in uploads) > len(uploads) // 4
    texts = mapped(read, uploads, jobs if heavy else 1, "Reading", progress)
    files = [Received(replace(upload, content=b""), *found) for upload, found in zip(uploads, texts, strict=True)]
    matches = [directory.match(file.upload, file.text) for file in files]
    senders: dict[tuple[str, ...], set[str]] = {}
    for file, match in zip(files, matches, strict=True):
        if len(match.students) == 1 and file.upload.sender and not file.upload.ignored:
            senders.setdefault(file.upload.sender, set()).update(match.students)
    for file, match in zip(files, matches, strict=True):
        if (
            len(match.students) != 1
            and not match.conflicting
            and len(siblings := senders.get(file.upload.sender, ())) == 1
        ):
            match = Match(tuple(siblings), "its sender's other files")
        _settle(file, match, overrides)
    _keep_latest(files)
    return files


def _settle(file: Received, match: Match, overrides: Overrides) -> None:
    upload = file.upload
    if upload.name in overrides.owners:
        file.student = overrides.owners[upload.name]
        file.fate = "matched by an override" if file.student else "ignored by an override"
    elif upload.ignored:
        file.fate = f"ignored: {upload.ignored}"
    elif len(match.students) == 1:
        file.student, file.fate = match.students[0], f"matched by {match.how}"
    else:
        file.unclaimed, file.candidates = True, match.students
        file.fate = (
            f"by {match.how}, it could be {' or '.join(match.students[:6])}"
            if match.students
            else "it matches no student"
        )


def _keep_latest(files: list[Received]) -> None:
    latest: dict[str, datetime] = {}
    for file in files:
        if file.student and file.upload.time:
            latest[file.student] = max(file.upload.time, latest.get(file.student, datetime.min))
    for file in files:
        superseded = file.upload.time is not None and file.upload.time < latest.get(file.student, datetime.min)
        file.counts = bool(file.student) and not superseded
        file.fate += "; replaced by a later attempt" * superseded
