"""The words that students put around a model of a story. Every line keeps its number."""

import re
from decimal import Decimal
from typing import NamedTuple

from exgen.errors import InputError
from exgen.reader.decoding import blanked
from exgen.reader.shorthand import NAME, spelt_out
from exgen.reader.stated import OBJECTIVE, without_markers
from exgen.reader.stories import Story

_RELATION = re.compile(r"[<>=≤≥⩽⩾∈\\]")
_CONDITION = re.compile(
    r"(?i)[<>=≤≥⩽⩾∈\\+*]|\b(?:non|integ|whole|binary|free|positive|negative|zero|most|least|more|less|fewer|max|min[ i]"
    r"|exceed|limit|equal|only|twice|half|real|unrestricted)"
)
_INTRODUCTION = re.compile(r"(?i)\s*(?:let|where|define|(?:decision )?variables)\b:?")
_REASON = re.compile(r"(?i)\s*(|[a-z].*?)\b(?:so that|so|hence|thus|therefore|giving|which gives|i\.e\.)[,:]?\s")
_NOT_WHOLE = (
    r"(?:not necessarily|need not be|do(?:n['’]t| not) (?:have|need) to be) (?:integers?|integral|whole(?: numbers)?)"
)
_FRACTIONAL = re.compile(rf"(?i)[,(]\s*(?:but |and )?{_NOT_WHOLE}\)?\.?\s*$")
_CLOSING = re.compile(
    rf"(?i)\s*\(?(?:note:? )?(?:(?:they|(?:the )?(?:variables|numbers|amounts|values)|{NAME}(?:(?:,| and) {NAME})*) "
    rf"(?:are )?{_NOT_WHOLE}|fraction(?:s|al values) are (?:allowed|fine))(?:,? (?:since|because|as) ([a-z ]+))?[.)\s]*"
)
_COMMENT = re.compile(r"(?<!\\)(?:#|//)[^*#]*$")
_NOTE = re.compile(r"(?<=[\w)}]) +\(([A-Za-z$ ,]+)\)\.?\s*$")
_AIM = re.compile(
    rf"(?i)\s*(?:(?:objective|goal): *)?({OBJECTIVE.pattern[4:]}):? +(?:the )?([a-z][a-z ]{{0,40}})\.?\s*"
)
_INDICATOR = re.compile(
    r"(?i)\s*([a-z])_?\{?([0-9]+|[ijk])\}? *(?:=|be|is) *1,? if ([a-z0-9 ]+?)"
    r"(?:,? (?:and |or )?(?:0,? (?:otherwise|if (?:it is )?not)|(?:otherwise|else) 0))?\.?\s*"
)
_CHOSEN = {"the", "chosen", "selected", "picked", "used", "included"}
_SOLUTION = re.compile(
    r"(?i)\s*\(?(?:the )?(?:(?:optimal )?solution|optimum|optimal (?:value|plan))\b(?!.*[<>≤≥⩽⩾∈\\+{])"
)
_VALUE = re.compile(r"(?i)(?:^|,|;| and| with) {0,9}(z\*?|[a-z]{4,}) *= *\$?-?[0-9][0-9./]*\s*$")
_ALL = r"(?:all(?: the)?|each|every|the)(?: decision)? variables?|everything"
_VERB = re.compile(r"(?i)\b(?:(?:must|should)(?: both| all)? be|is|are (?:both|all))(?= +(?:non|integer|binary))")


class Mathematics(NamedTuple):
    text: str
    solution: int | None
    """The line of a solution that was passed over."""
    indicator: int | None
    """The line of a definition such as `x1 = 1 if …`, which may be meant to say that x1 is binary."""


def _names(story: Story) -> str:
    return rf"(?:{'|'.join(map(re.escape, story.names))}|{NAME})(?!\w)"


def with_decimals(text: str, story: Story) -> str:
    """`30% x1` and `30% of (x1 + x2)` as products. Any other % is left, since it may start a comment."""
    factor = rf"(?:\([ 0-9.*]*)?{_names(story)}"
    pattern = rf"(?i)(?<![\w.,/^])([0-9]{{1,9}}(?:\.[0-9]{{1,9}})?)\\?% ?(?:of ?|[*×·] ?)?(?={factor})"
    return re.sub(pattern, lambda found: f"{Decimal(found[1]).scaleb(-2):f}*", text)


def _words(text: str) -> set[str]:
    """Single capitals count, as in "scrap A"."""
    return {word.lower().removesuffix("s") for word in re.findall(r"\b(?:[A-Za-z]{3,}|[A-Z])\b", text)}


def _defines(line: str, story: Story, number: int) -> bool:
    """Does this line only say in words what variables stand for?"""
    link = r"(?:=|:|be\b|is\b|denotes?\b|represents?\b)"
    before, *pieces = re.split(rf"(?i)\b({_names(story)})\s*{link}", line)
    meanings = pieces[1::2]
    if before.strip() or not pieces:
        return False
    for meaning in meanings:
        worded = re.match(r"\s*[A-Za-z]", meaning) and re.search("[A-Za-z]{3}", meaning)
        if not worded or not _plain_words(meaning, story):
            return False
    known = {v.name.lower(): _words(f"{v.meaning} {v.plan}") for v in story.variables}
    for name, meaning in zip(pieces[::2], meanings, strict=True):
        fits = {other: len(words & _words(meaning)) for other, words in known.items()}
        if fits.get(re.sub("[_{}]", "", name.lower()), len(meaning)) < max(fits.values()):
            cause = f"{name} seems to stand for something else than in the question"
            raise InputError(cause, "Use the variables as the question defines them.", "", number)
    return True


def _indicates(line: str, story: Story) -> bool:
    """Is this the question's own `x1 = 1 if recording 1 is played`, in much the same words?"""
    if not (found := _INDICATOR.fullmatch(line)):
        return False
    told = " ".join([story.legend, *(variable.meaning for variable in story.variables)])
    clauses = re.findall(r"\b1 if (.*?)(?:\b0\b|[,.;]|$)", told.replace("\n", " "))
    said = _words(found[3]) - _CHOSEN
    same = any(said <= _words(clause) for clause in clauses)
    return same and re.findall(r"\b(?:[0-9]+|[ijk])\b", found[3]) == [found[2]]


def _plain_words(text: str, story: Story) -> bool:
    """Words that name no variable and state no condition."""
    return not (_CONDITION.search(text) or re.search(rf"(?i)(?<![a-z]){_names(story)}", text))


def _gather_objective(lines: list[str], start: int, story: Story) -> int:
    """Joins `Profit = 3x1 + 2x2` and `Maximize profit` on the line of the first, which is returned."""
    aim = _AIM.fullmatch(lines[start])
    if not aim or re.fullmatch(f"(?i){_names(story)}", name := aim[2].strip()):
        return start
    pattern = re.compile(rf"(?i)\s*(?:let |where )?(?:the )?(?:total )?{name.lower().removeprefix('total ')} *=")
    found = [(k, definition.end()) for k, line in enumerate(lines) if (definition := pattern.match(line))]
    if len(found) != 1:
        return start
    k, end = found[0]
    lines[start], lines[k] = "", f"{aim[1][:3]} ".ljust(end) + lines[k][end:]
    return k


def _objective(line: str, story: Story) -> str:
    """Without a closing note such as `(profit)`."""
    note = _NOTE.search(line)
    if not (note and re.search(r"[A-Za-z]{3}|\$", note[1]) and _plain_words(note[1], story)):
        return line
    # After a number, as in `70 (tables)`, the word may stand for a variable.
    rest = line[: note.start()]
    return rest if re.search(rf"(?i)(?:{_names(story)}|\))$", rest) else line


def _row(line: str, story: Story) -> str:
    closing = _CLOSING.fullmatch(line)
    if closing and not story.program.integers and _plain_words(closing[1] or "", story):
        return ""
    reason = _REASON.match(line)
    worded = reason and not (_RELATION.search(reason[1]) or re.search(f"(?i){_names(story)}", reason[1]))
    if reason and worded and _RELATION.search(line):
        line = blanked(reason[0]) + line[reason.end() :]
    line = re.sub(r"(?i)\bnon-negativity(?= ?:)", "nonnegativity ", line)
    line = _FRACTIONAL.sub("", line)
    line = _VERB.sub(lambda found: "are".ljust(len(found[0])), line)
    everything = _ALL + (r"|^\s*(?:where |with )?both(?: variables)?(?! x)|both variables" * (len(story.names) == 2))
    return re.sub(
        rf"(?i)(?:{everything})(?= +(?:are|is|non|integer|binary|[>≥]|= *0 or 1))",
        lambda found: "all variables".ljust(len(found[0])),
        line,
    )


def _drop_solution(lines: list[str], start: int, story: Story) -> int | None:
    """Blanks a closing `Solution: …` or `z = 12`, and gives its line. A bare `x1 = 3` may be a row, and stays."""
    last = max((k for k, line in enumerate(lines) if line.strip()), default=0)
    if last <= start:
        return None
    if _SOLUTION.match(lines[last]) and not re.search(
        r"(?i)\b(?:non|integ|whole|binary|positive|or\b|must)", lines[last]
    ):
        lines[last] = ""
        return last + 1
    value = _VALUE.search(lines[last])
    named = value and (value[1].lower() in ("z", "z*") or _words(value[1]) <= _words(story.goal))
    if value and named and _plain_words(value[1].rstrip("*"), story):
        lines[last] = lines[last][: value.start()]
        return last + 1
    return None


def mathematics(text: str, story: Story) -> Mathematics:
    """The model without definitions and reasons. Words that may state a condition are left for the parser."""
    lines = without_markers(text).split("\n")
    start = next((k for k, line in enumerate(lines) if OBJECTIVE.search(line)), 0)
    start, indicator = _gather_objective(lines, start, story), None
    for k, line in enumerate(lines):
        introduced = _INTRODUCTION.match(line)
        rest = line[introduced.end() if introduced else 0 :]
        if _indicates(rest, story):
            lines[k], indicator = "", k + 1
        elif (introduced or k < start) and _defines(rest, story, k + 1):
            lines[k] = ""
        elif k >= start:
            line = _COMMENT.sub("", line)
            lines[k] = spelt_out(_row(line, story) if k > start else _objective(line, story), story, k + 1)
    solution = _drop_solution(lines, start, story)
    return Mathematics("\n".join(lines), solution, indicator)
