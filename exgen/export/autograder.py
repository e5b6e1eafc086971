"""Marks one submission inside Gradescope. If this fails, the result that run_autograder put down first stays."""

import json
import sys
from fractions import Fraction
from pathlib import Path
from typing import Any

from exgen import files
from exgen.checker.report import Hint
from exgen.classroom import intake, manifest, papers, scoring
from exgen.classroom.copies import CopyFinder
from exgen.classroom.manifest import Manifest, Version
from exgen.classroom.matching import Directory
from exgen.document.blocks import points
from exgen.errors import InputError
from exgen.exercises import feedback
from exgen.exercises.question import Json
from exgen.lms import members
from exgen.render import text

SETTINGS = "settings.json"
OUR_FAULT = "The autograder failed. Your work is not at fault, and it is saved. Please tell the course staff."
_RESUBMIT = (
    'Please mend this and submit again. Type your answers in a text file, each under a line such as "Question 1"; '
    "the answer form from your sheet is laid out that way. "
    "If you think it should be read as it is, tell the course staff."
)
_STRANGER = (
    "We could not tell which paper is yours: your student id and email in Gradescope match no one, or several people, "
    "on this quiz's roster. Your work is saved. Please tell the course staff."
)


def unmarked(message: str) -> Json:
    return _record(f"Not marked yet. The 0 is not a mark.\n\n{message}", "review")


def _record(output: str, status: str) -> Json:
    return {
        "score": 0,
        "output": output,
        "output_format": "text",
        "visibility": "visible",
        "stdout_visibility": "hidden",
        "extra_data": {"status": status},
    }


def _student(quiz: Manifest, users: list[dict[str, Any]]) -> Version | None:
    directory = Directory(quiz.versions)
    found = {
        student
        for user in users
        for student in directory.by_id([str(user.get("sid") or "?")])
        or directory.by_id([str(user.get("email") or "?")])
    }
    return next(version for version in quiz.versions if version.id in found) if len(found) == 1 else None


def _script(version: Version, folder: Path) -> scoring.Script:
    read = [(upload.name, *intake.read(upload)) for upload in members.of_folder(folder) if not upload.ignored]
    texts = tuple((name, content) for name, content, trouble in read if not trouble)
    troubles = tuple(f"{name}: {trouble}" for name, _, trouble in read if trouble)
    return scoring.Script(version, texts, troubles if read else ("it holds no files",), (), False, {}, {})


def _shown(value: Fraction) -> float:
    return float(points(value))


def results(root: Path) -> Json:
    quiz, settings = manifest.load(root / "source"), json.loads((root / "source" / SETTINGS).read_bytes())
    hint: Hint = settings["hint"]
    version = _student(quiz, json.loads((root / "submission_metadata.json").read_bytes()).get("users") or [])
    if version is None:
        return unmarked(_STRANGER)
    try:
        script = _script(version, root / "submission")
    except InputError as error:
        return unmarked(f"The upload could not be read: {error.cause}.\n\n{_RESUBMIT}")
    own = scoring.mark(script, quiz.parts, papers.questions(quiz.parts, version))
    result = CopyFinder(quiz.parts, quiz.versions).checked(own)
    if result.doubts != own.doubts:
        # Whose version it is goes to the staff's log alone.
        print(*result.doubts, sep="\n")
        return unmarked(f"Some of this work does not seem to be about the problems on your own sheet.\n\n{_RESUBMIT}")
    tests = []
    for number, (part, answer) in enumerate(zip(quiz.parts, result.answers, strict=True), 1):
        if answer.score is None:
            # Findings before the work is whole would be a free check.
            said = f"Not marked yet: {answer.doubt}"
        else:
            said = text.blocks(feedback.blocks(answer.report, hint)) if answer.report else "No answer was given."
        tests.append(
            {
                "name": papers.heading(number, part) + " (not marked yet)" * (answer.score is None),
                "number": str(number),
                "score": _shown(answer.score or Fraction(0)),
                "max_score": _shown(part.points),
                "output": said,
                "output_format": "text",
                "visibility": settings["visibility"],
            }
        )
    if result.score is None:
        partial = sum((answer.score or Fraction(0) for answer in result.answers), Fraction(0))
        doubts = "\n".join(f"- {doubt}" for doubt in result.doubts)
        output = f"Some of your work is not marked yet.\n\n{doubts}\n\n{_RESUBMIT}"
        return _record(output, "review") | {"score": _shown(partial), "tests": tests}
    return _record("Your work was read and marked.", "graded") | {"score": _shown(result.score), "tests": tests}


if __name__ == "__main__":
    sys.set_int_max_str_digits(0)
    files.write(Path(sys.argv[1], "results", "results.json"), json.dumps(results(Path(sys.argv[1])), indent=1))
