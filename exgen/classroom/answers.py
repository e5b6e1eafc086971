"""Sharing a student's files out among the questions."""

import re
from collections.abc import Callable, Sequence
from pathlib import PurePosixPath
from typing import NamedTuple

from exgen.reader.documents import PICTURE
from exgen.reader.work.macros import expanded
from exgen.reader.work.segments import without_comments

_HEADING = re.compile(
    r"[\s#*_>=-]{0,12}(?:\\(?:sub)*(?:section|paragraph|textbf|noindent)\*?\s?\{?\s?){0,3}"
    r"(?:q[a-z]{4,7}n|problem|exercise|q)[ .#~]{0,3}([0-9]{1,2})(?![0-9]|\s*[=<>+/]|\.[0-9])"
    r"(?: ?\([^()]{0,20}(?:marks?|points?|pts)\))?[*_}:.)\s-]*",
    re.IGNORECASE,
)
_BARE_NUMBER = re.compile(r"[\s*_]{0,9}(?:#{1,3} ?([0-9]{1,2})[.):]?|\(?([0-9]{1,2})[.):])[*_]*(?:\s|\Z)")
_ITEM = re.compile(r"\s{0,9}\\item\b")
_PASS = re.compile(
    r"(?i)\W{0,9}(?:sorry\W{1,3})?(?:i )?(?:idk|n/a|skip(?:ped)?|blank|no (?:answer|idea|time)"
    r"|not attempted|ran out of time"
    r"|(?:do|did) ?n[o'’]?t (?:know|finish|get to))(?:\W{1,3}(?:for|on|this|one|it|question|sorry)){0,5}\W{0,9}"
)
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
    guessed: bool
    """A heading is only inferred: it is such as `1)`, which may number something else, or the first is left out."""


def is_blank(text: str) -> bool:
    return not _WORD.search(_COMMAND.sub("", text) if "\\" in text else text)


def is_a_pass(text: str, form: Callable[[], Sequence[str]]) -> bool:
    """Does it hold only the form's own labels, or words to say that there is no answer?"""
    if re.search("[0-9]", text):
        return False
    labels = {line.strip() for line in form()}
    rest = " ".join(line for line in text.split("\n") if line.strip() not in labels)
    return is_blank(rest) or bool(_PASS.fullmatch(rest.strip()))


def has_picture(original: str) -> bool:
    return bool(_PICTURE.search(original))


def has_work_in_comments(original: str, form: Sequence[str]) -> bool:
    """Do its comments have numbers that the answer form did not put there?"""

    def digits(line: str) -> str:
        return re.sub("[^0-9]", "", line)

    ours = {"", *(digits(line) for entry in form for line in entry.split("\n"))}
    comments = (line.partition("%")[2] for line in original.split("\n"))
    return any(digits(line) not in ours and not re.match(r"\s*(?:Code|ID|Name):", line) for line in comments)


def _headings(lines: Sequence[str], pattern: re.Pattern[str]) -> dict[int, tuple[int, int]]:
    """For each line that has one, its question and the column where it ends. Those without numbers are counted."""
    found = [(k, match) for k, line in enumerate(lines) if (match := pattern.match(line))]
    return {k: (int(m[m.lastindex]) if m.lastindex else n, m.end()) for n, (k, m) in enumerate(found, 1)}


def _bare_headings(lines: Sequence[str], questions: int) -> dict[int, tuple[int, int]]:
    """The lines that start with `1)`, `2)`, …, or with `\\item`, if they rise and could all be questions."""
    for pattern in (_BARE_NUMBER, _ITEM):
        found = _headings(lines, pattern)
        numbers = [number for number, _ in found.values()]
        if len(numbers) > 1 and numbers == sorted(set(numbers)) and numbers[0] == 1 and numbers[-1] <= questions:
            return found
    return {}


def split(files: Sequence[tuple[str, str]], questions: int) -> Answers:
    """`files` are (name, text). One with no heading of its own carries on from the one before."""
    owners: list[int | None] = []
    lines: list[str] = []
    originals: list[str] = []
    sources: dict[int, set[str]] = {}
    headed: set[int] = set()
    current: int | None = 1 if questions == 1 else None
    doubt, guessed = "", False
    for text, name in {text: name for name, text in files}.items():
        text = expanded(text)
        own = without_comments(text).split("\n")
        originals += text.split("\n")
        headings = _headings(own, _HEADING)
        if len(files) == 1 and not headings:
            guessed = bool(headings := _bare_headings(own, questions))
        if named := None if headings else _IN_NAME.search(PurePosixPath(name).stem):
            current = int(named[1]) if 1 <= int(named[1]) <= questions else current
        elif headings:
            current = None
        for k, line in enumerate(own):
            if k in headings:
                current, end = headings[k]
                line = " " * end + line[end:]
            if current:
                headed.add(current)
            if current is not None and (headings or named) and not is_blank(line):
                sources.setdefault(current, set()).add(name)
            owners.append(current)
            lines.append(line)
    loose = sum(owner is None and ("=" in line or "|" in line) for owner, line in zip(owners, lines, strict=True))
    if loose > 2 and len(files) == 1 and min(headed, default=0) == 2:
        owners, guessed = [1 if owner is None else owner for owner in owners], True
        headed.add(1)
    elif loose > 2 or not headed:
        doubt = 'some of the work is not under a line such as "Question 1"'
    for number, names in sorted(sources.items()):
        if not 1 <= number <= questions:
            doubt = f"it has a question {number}, and this quiz does not"
        elif len(names) > 1:
            doubt = f"question {number} is answered in several files: {', '.join(sorted(names))}"

    def share(source: Sequence[str], number: int) -> str:
        return "\n".join([line if owner == number else "" for owner, line in zip(owners, source, strict=True)]).rstrip()

    numbers = list(range(1, questions + 1))
    texts = [share(lines, number) if number in headed else None for number in numbers]
    return Answers(texts, [share(originals, number) for number in numbers], doubt, guessed)
