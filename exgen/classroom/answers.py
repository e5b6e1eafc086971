"""Sharing a student's files out among the questions."""

import re
from collections.abc import Sequence
from pathlib import PurePosixPath
from typing import NamedTuple

from exgen.reader.documents import PICTURE
from exgen.reader.work.macros import expanded
from exgen.reader.work.segments import without_comments

_HEADING = re.compile(
    r"[\s#*_>=-]{0,12}(?:\\(?:sub)*(?:section|paragraph|textbf|noindent)\*?\s?\{?\s?){0,3}"
    r"(?:question|problem|exercise|q)[ .#~]{0,3}([0-9]{1,2})(?![0-9]|\s*[=<>+/]|\.[0-9])"
    r"(?: ?\([^()]{0,20}(?:marks?|points?|pts)\))?[*_}:.)\s-]*",
    re.IGNORECASE,
)
_BARE_NUMBER = re.compile(r"[\s*_]{0,9}(?:#{1,3} ?([0-9]{1,2})[.):]?|\(?([0-9]{1,2})[.):])[*_]*(?:\s|\Z)")
_PICTURE = re.compile(rf"{re.escape(PICTURE)}|\\includegraphics|!\[[^\]\n]{{0,200}}\]\(|<img\b")
_WORD, _COMMAND = re.compile(r"\w"), re.compile(r"\\(?:begin|end)\{\w*\}|\\[A-Za-z]+")
_IN_NAME = re.compile(r"(?<![a-z])(?:question|problem|q)[ _-]?([0-9]{1,2})(?![0-9])", re.IGNORECASE)


class Answers(NamedTuple):
    texts: list[str | None]
    """For each question, the joined files with every other line left empty; None if it has no heading."""
    originals: list[str]
    """The same lines, with their comments."""
    doubt: str
    """Why the work cannot be shared out with confidence; empty if it can."""
    by_bare_numbers: bool
    """The only doubt is that the headings are such as `1)`, which may number something else."""


def is_blank(text: str) -> bool:
    return not _WORD.search(_COMMAND.sub("", text) if "\\" in text else text)


def has_picture(original: str) -> bool:
    return bool(_PICTURE.search(original))


def has_work_in_comments(original: str, form: Sequence[str]) -> bool:
    """Do its comments have numbers that the answer form did not put there?"""

    def digits(line: str) -> str:
        return re.sub("[^0-9]", "", line)

    ours = {"", *(digits(line) for entry in form for line in entry.split("\n"))}
    comments = (line.partition("%")[2] for line in original.split("\n"))
    return any(digits(line) not in ours and not re.match(r"\s*(?:Code|ID|Name):", line) for line in comments)


def _bare_headings(lines: Sequence[str], questions: int) -> list[re.Match[str] | None] | None:
    """The lines that start with `1)`, `2)`, …, if there is exactly one for each question."""
    found = [_BARE_NUMBER.match(line) for line in lines]
    numbers = [int(match[1] or match[2]) for match in found if match]
    return found if questions > 1 and numbers == list(range(1, questions + 1)) else None


def split(files: Sequence[tuple[str, str]], questions: int) -> Answers:
    """`files` are (name, text). One with no heading of its own carries on from the one before."""
    owners: list[int | None] = []
    lines: list[str] = []
    originals: list[str] = []
    sources: dict[int, set[str]] = {}
    headed: set[int] = set()
    current: int | None = 1 if questions == 1 else None
    doubt, bare = "", False
    for text, name in {text: name for name, text in files}.items():
        text = expanded(text)
        own = without_comments(text).split("\n")
        originals += text.split("\n")
        headings = [_HEADING.match(line) for line in own]
        if len(files) == 1 and not any(headings) and (numbered := _bare_headings(own, questions)):
            headings, bare = numbered, True
        numbers = [int(heading[1] or heading[2]) for heading in headings if heading]
        if named := None if numbers else _IN_NAME.search(PurePosixPath(name).stem):
            current = int(named[1]) if 1 <= int(named[1]) <= questions else current
        elif numbers:
            current = None
        for line, heading in zip(own, headings, strict=True):
            if heading:
                current, line = int(heading[1] or heading[2]), " " * heading.end() + line[heading.end() :]
            if current:
                headed.add(current)
            if current is not None and (numbers or named) and not is_blank(line):
                sources.setdefault(current, set()).add(name)
            owners.append(current)
            lines.append(line)
    if (
        sum(owner is None and line.count("=") + line.count("|") > 0 for owner, line in zip(owners, lines, strict=True))
        > 2
        or not headed
    ):
        doubt = 'some of the work is not under a line such as "Question 1"'
    for number, names in sorted(sources.items()):
        if not 1 <= number <= questions:
            doubt = f"it has a question {number}, and this quiz does not"
        elif len(names) > 1:
            doubt = f"question {number} is answered in several files: {', '.join(sorted(names))}"
    if bare := bare and not doubt:
        doubt = 'its questions are headed by bare numbers, not by lines such as "Question 1"'

    def share(source: Sequence[str], number: int) -> str:
        return "\n".join([line if owner == number else "" for owner, line in zip(owners, source, strict=True)]).rstrip()

    numbers = list(range(1, questions + 1))
    texts = [share(lines, number) if number in headed else None for number in numbers]
    return Answers(texts, [share(originals, number) for number in numbers], doubt, bare)
