"""Shorthand in one line of a student's model, spelt out for the parser.

Whatever could mean two things is left as it is, so that the parser refuses it and the answer goes to review.
"""

import re

from exgen.errors import InputError
from exgen.lp.program import split_name
from exgen.reader.stories import Story, spelling
from exgen.reader.tokens import tokenize

NAME = r"[a-z]_?\{?[0-9₀-₉]+\}?"
_LONGEST = 500
_DOTS = r"(?:\.{2,4}|…|⋯|\\[lc]?dots)"
_INEQUALITY = r"(?:[<≤≥⩽⩾]|(?<![=-])>|\\[lg]e)"
_IMPLICATION = re.compile(rf"{_INEQUALITY}[^,;]*?(?:=>|⇒|⟹|\\implies|\\Rightarrow)[^,;]*?{_INEQUALITY}")
_RUN = re.compile(rf"(?i)((?:{NAME} *\+ *)+){_DOTS} *\+ *({NAME})(?![\w^*/(])")
_BEFORE_SUM = re.compile(r"(?i)(?:^|[(:&=<>≤≥]|\b(?:(?:max|min)[a-z]*|s\.t\.|st|subject to|quad))\s*$")
_INDEXED = re.compile(r"(?i)(?<![a-z])([a-z])(?:_?\{?[ijk]\}?|[ᵢⱼ])(?!\w)")
_QUANTIFIER = re.compile(
    rf"(?i),? *\(?(?:(?:\bfor(?: all| each| every)?|∀|\\forall) *[ijk]\b|(?<=[ ,(])[ijk](?= *(?:=|∈|\\?in\b)))"
    rf"(?: *(?:=|∈|\\?in\b)((?:[0-9n ,{{}}]|\\[{{}}]|{_DOTS}|to|and)+))?\)?\.?\s*$"
)
_REALS = r"(?:ℝ|R|\\mathbb ?\{R\})"
_SPELLINGS = [
    (re.compile(pattern), meaning)
    for pattern, meaning in (
        (r"=>(?= *0 *(?:$|[,;(]|and\b))", ">="),
        (r"(?<=[0-9₀-₉])\.\.(?=[A-Za-z])", "..."),
        (r"(?i)(?:(?<![<>=])=|\b(?:is|are|must be)\b) *(?:either )?(?:0 or 1|1 or 0)(?![\w/]|\.[0-9])", " binary"),
        (rf"(?:∈|\\?\bin\b) *{_REALS}(?:[_^]?(?:\+|\{{\+\}})|[₊⁺])(?= *(?:$|[,;.]))", ">= 0"),
        # Beside a sign, "real" means only that fractions are allowed. By itself, the parser takes it for "free".
        (r"(?i)((?:>=|≥|\\geq?) *0|non-?negative)(?:,| and|, and)? +(?:real|continuous)(?: numbers)?\.?\s*$", r"\1"),
    )
]
_AMOUNT = re.compile(r"([<>=≤≥⩽⩾] *[0-9][0-9./]*) ?([A-Za-z]+)((?:[ /][A-Za-z]+){0,4}?)(?= *(?:$|[,;.(]|and ))")
_NOT_UNITS = re.compile(
    r"a[nst]?|and|are|by|each|for|i[fns]|o[fnr]|the|to|per|percent|time|more|les|fewer|dozen|hundred|thousand|\w+llion|k"
)
_AFTER_UNIT = {"of", "a", "per", "day", "week", "month", "available"}
_LABEL = re.compile(r"\s*(\w[\w :.'’()/–-]*):(?=[ A-Za-z])")


def _stems(text: str) -> set[str]:
    return {word.removesuffix("s") or word for word in re.findall("[a-z]+", text.lower())}


def _variables(text: str, story: Story) -> set[str]:
    typed = {spelling(token.text) for token in tokenize(text) if token.kind == "name"}
    return {name for name in story.names if spelling(name) in typed}


def _without_label(line: str, story: Story) -> str:
    """`00:00-04:00:` and `Protein (g):`. The parser reads labels that have no punctuation."""
    label = _LABEL.match(line)
    if not label or not re.search(r"[^\w ]", label[1]) or not re.search(r"[<>=≤≥⩽⩾\\]", line):
        return line
    known = _stems(" ".join([story.text, *(rule.name for rule in story.rules), "am pm h to"]))
    if _variables(label[1], story) or not _stems(label[1]) <= known:
        return line
    return " " * label.end() + line[label.end() :]


def _without_units(line: str, story: Story) -> str:
    """`<= 91 hours`, if the story counts in hours."""
    counted = re.findall(r"(?<=[0-9] )[a-z]+|(?<=\()[a-z]+(?=\))", story.text)
    counted += re.findall(r"\{value\} ([a-z]+)", " ".join(variable.plan for variable in story.variables))
    units = {unit for unit in _stems(" ".join(counted)) if not _NOT_UNITS.fullmatch(unit)}
    after = _AFTER_UNIT | _stems(" ".join(rule.name for rule in story.rules))

    def bare(amount: re.Match[str]) -> str:
        unit = _stems(amount[2])
        if not (unit <= units and _stems(amount[3]) <= after) or _variables(amount[2] + amount[3], story):
            return amount[0]
        # In `x1 <= 2 tables`, the word may stand for the variable that counts tables.
        counters = {v.name for v in story.variables if unit <= _stems(f"{v.meaning} {v.plan}")}
        row = re.split("[,;]| and ", line[: amount.start()])[-1]
        if counters and not _variables(row, story) <= counters:
            return amount[0]
        return amount[1].ljust(len(amount[0]))

    return _AMOUNT.sub(bare, line)


def _summed(run: re.Match[str]) -> str:
    """`x1 + x2 + ... + x7`, if it counts up in ones and has no coefficients."""
    names = [split_name(token.word) for token in tokenize(run[1] + run[2]) if token.kind == "name"]
    (stem, first), (other, last) = names[0], names[-1]
    if stem != other or first is None or last is None or not len(names) <= last - first + 1 < 100:
        return run[0]
    steady = names[:-1] == [(stem, first + k) for k in range(len(names) - 1)]
    if not (steady and _BEFORE_SUM.search(run.string[: run.start()])):
        return run[0]
    return " + ".join(f"{run[2][0]}{k}" for k in range(first, last + 1))


def _indices(text: str, most: int) -> set[int]:
    """Those of `1, 2, 3`, `1..7` or `1, …, n`."""
    text = text.lower().replace("and", ",").replace("n", str(most))
    text = re.sub(rf"{_DOTS}[ \\}}]*$", f"...{most}", text)
    spans = re.findall(rf"([0-9]{{1,4}})(?=(?:[ ,]*(?:{_DOTS}|to)[ ,]*([0-9]{{1,4}}))?)", text)
    return {k for first, last in spans for k in range(int(first), int(last or first) + 1)}


def _without_quantifier(line: str, story: Story, number: int) -> str:
    """The parser takes `xi` for every x, so a range may be dropped only if it leaves none out."""
    if not (stems := {stem.lower() for stem in _INDEXED.findall(line)}):
        return line
    line = re.sub(r"(?i)^\s*(?:each|every)\b", lambda found: " " * len(found[0]), line)
    if not (quantifier := _QUANTIFIER.search(line)):
        return line
    family = {k for stem, k in (split_name(name.lower()) for name in story.names) if stem in stems and k is not None}
    if quantifier[1] and not family <= _indices(quantifier[1], max(family, default=0)):
        raise InputError("this range leaves out some of the variables", "Name each one that it means.", "", number)
    return line[: quantifier.start()]


def spelt_out(line: str, story: Story, number: int) -> str:
    # No model needs so long a line, and some of the patterns are slow on one.
    if len(line) > _LONGEST:
        return line
    if _IMPLICATION.search(line):
        raise InputError('"=>" may mean "implies" or ">=" here', "Give each constraint once.", "", number)
    line = _without_units(_without_label(line, story), story)
    line = _RUN.sub(_summed, _without_quantifier(line, story, number))
    for pattern, meaning in _SPELLINGS:
        line = pattern.sub(meaning, line)
    return line
