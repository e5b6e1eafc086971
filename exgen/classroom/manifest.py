"""The record of a built quiz. It holds the problems themselves, so grading never regenerates."""

import json
from dataclasses import asdict, dataclass, field, replace
from fractions import Fraction
from pathlib import Path
from typing import Any

from exgen import files
from exgen.errors import InputError
from exgen.exercises import kinds
from exgen.exercises.question import Json, Question
from exgen.lp.course import Rubric
from exgen.reader.decoding import decode
from exgen.reader.settings import FORMAT, check_format

NAME = "manifest.json"
_LARGEST = 1_000_000_000


@dataclass(frozen=True)
class Part:
    """What all versions of one question share."""

    kind: str
    points: Fraction
    rubric: Rubric
    signature: str
    title: str = ""
    text: str = ""
    room: int = 0


@dataclass(frozen=True)
class Version:
    id: str
    name: str
    problems: tuple[Json, ...]
    aliases: dict[str, str] = field(default_factory=dict)
    """The other things that a learning system may call this student: an email, a login, its own id."""
    answers: tuple[str, ...] = ()
    """The keys, as typed. They only help to find whose version an answer solves; no mark comes from them."""

    @property
    def codes(self) -> list[str]:
        return [str(problem["code"]) for problem in self.problems]


@dataclass(frozen=True)
class Manifest:
    title: str
    instructions: str
    seed: str
    parts: tuple[Part, ...]
    versions: tuple[Version, ...]
    withdrawn: tuple[Version, ...] = ()
    """Students no longer on the roster, who get their old paper back if they return."""

    @property
    def points(self) -> Fraction:
        return sum((part.points for part in self.parts), Fraction(0))

    def dumps(self) -> str:
        def version(v: Version) -> Json:
            questions = [
                {"kind": problem["kind"], "problem": problem, "answer": answer}
                for problem, answer in zip(v.problems, v.answers, strict=True)
            ]
            return {"id": v.id, "name": v.name, "aliases": v.aliases, "questions": questions}

        head = {"format": FORMAT, "title": self.title, "instructions": self.instructions, "seed": self.seed}
        lists = {
            "questions": map(asdict, self.parts),
            "versions": map(version, self.versions),
            "withdrawn": map(version, self.withdrawn),
        }
        # One version to a line: small, quick to write, and easy to compare.
        lines = [f"{json.dumps(key)}: {json.dumps(value, ensure_ascii=False)}" for key, value in head.items()]
        for key, entries in lists.items():
            body = ",\n".join(json.dumps(entry, ensure_ascii=False, default=str) for entry in entries)
            lines.append(f'"{key}": [\n{body}\n]')
        return "{\n" + ",\n".join(lines) + "\n}\n"


def question(part: Part, code: str) -> Question:
    decoded = kinds.decode(code)
    if decoded.course.rubric == part.rubric:
        return decoded
    return replace(decoded, course=replace(decoded.course, rubric=part.rubric))


def part(record: dict[str, Any]) -> Part:
    settings: dict[str, Any] = {
        key: value if isinstance(value, bool) else Fraction(value) for key, value in record["rubric"].items()
    }
    rubric = Rubric(**settings)
    return Part(
        record["kind"],
        Fraction(record["points"]),
        rubric,
        record["signature"],
        record["title"],
        record["text"],
        record["room"],
    )


def _version(record: dict[str, Any]) -> Version:
    problems = tuple({**entry["problem"], "code": str(entry["problem"]["code"])} for entry in record["questions"])
    answers = tuple(str(entry.get("answer", "")) for entry in record["questions"])
    return Version(str(record["id"]), str(record["name"]), problems, dict(record["aliases"]), answers)


def load(folder: Path) -> Manifest:
    path = folder if folder.name == NAME else folder / NAME
    if not files.is_file(path):
        raise InputError(f"there is no {NAME} here", "Give the folder that exgen build wrote.", str(folder))
    try:
        record = json.loads(decode(files.read_bytes(path, _LARGEST)))
        check_format(record["format"])
        manifest = Manifest(
            str(record["title"]),
            str(record["instructions"]),
            str(record["seed"]),
            tuple(map(part, record["questions"])),
            tuple(map(_version, record["versions"])),
            tuple(map(_version, record["withdrawn"])),
        )
        if any(len(version.problems) != len(manifest.parts) for version in manifest.versions):
            raise ValueError("a version lacks a question")
    except InputError as error:
        raise error.at(str(path)) from None
    except (ValueError, LookupError, TypeError, AttributeError, ZeroDivisionError, RecursionError) as error:
        line = getattr(error, "lineno", None)
        raise InputError(
            "this manifest is damaged",
            "Restore it from a copy; it is the only record of the problems.",
            str(path),
            line,
        ) from None
    return manifest
