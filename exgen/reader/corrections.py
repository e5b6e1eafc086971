"""Signs that a student has taken back something written earlier."""

import re
from collections.abc import Iterator, Mapping, Sequence

from exgen.reader.fields import Field, key
from exgen.reader.work.segments import without_comments

Labels = Mapping[str, Sequence[str]]

_EXPLICIT = re.compile(
    r"(?i)\b(?:correction|corrected|erratum|wh?oo+ps|oo+ps|typo|(?:scratch|strike|forget) that|never ?mind"
    r"|i meant?|my (?:mistake|bad|error)|on second thoughts?|no,? wait|wait(?=\s?[,.!:]| no\b)"
    r"|(?:edit|fix)(?=[* ]{0,3}:)"
    r"|(?:ignore|disregard) (?:that|this|above|my|the (?:above|last|first|previous|line)))\b"
)
# These occur in ordinary reasoning too.
_POSSIBLE = re.compile(
    r"(?im)(?:^|[-.,;:!(])[ \t]{0,9}(?:actually|(?:(?:that|this|it) )?should be)\b"
    r"|\b(?:sorry|or rather|should (?:read|have been)|crossed out|final answer|(?:that|this|above) (?:is|was) wrong)\b"
    r"|~~|\\(?:[bx]?cancel|sout)\b"
    r"|[0-9]\)[ $]{0,3}(?:--?>|==?>|[→⟶⇒]|\\(?:to|[rR]ightarrow))[ $]{0,3}\( ?[-−]?[0-9]"
)
_REDONE = re.compile(
    r"(?i)\b(?:redo(?:ing)?|start(?:ing)? (?:over|again)|scratch work|ignore(?=\s?[:.)])|wait,? that"
    r"|wrong (?:row|pivot)|unchanged|(?:same )?as (?:before|above)|ditto)\b"
)
_AN_ANSWER = re.compile(r"(?i)[0-9]|\b(?:yes|no|not|none)\b")


def _marks(pattern: re.Pattern[str], text: str, labels: Labels) -> Iterator[re.Match[str]]:
    """A question that asks for a correction has these words among its labels, and there they take nothing back."""
    own = {key(spelling) for label, others in labels.items() for spelling in (label, *others)}
    asked = "correction" in own
    for found in pattern.finditer(text):
        if key(found[0]) not in own and not (asked and re.search(r"(?i)should|wrong|actually|\)", found[0])):
            yield found


def _line(found: re.Match[str]) -> int:
    return found.string.count("\n", 0, found.start()) + 1


def suspected(text: str, labels: Labels) -> int | None:
    """The first line that may take something back."""
    text = without_comments(text)
    firsts = (next(_marks(pattern, text, labels), None) for pattern in (_EXPLICIT, _POSSIBLE))
    return min((_line(found) for found in firsts if found), default=None)


def in_steps(text: str) -> int | None:
    """In a solution of many steps, the first line that takes one back, or refers back in place of writing it."""
    text = without_comments(text)
    return min((_line(found) for pattern in (_EXPLICIT, _REDONE) if (found := pattern.search(text))), default=None)


def replacement(field: Field, labels: Labels) -> int | None:
    """The line where a field, having given one answer, plainly offers another in its place."""
    found = next(_marks(_EXPLICIT, field.text, labels), None)
    if found and field.text[: found.start()].strip() and _AN_ANSWER.search(field.text, found.end()):
        return _line(found)
    return None
