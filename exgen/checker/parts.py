"""Marking an answer that comes in labelled parts: read each, verify it, and give a reason for every lost mark."""

import re
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple, TypeVar

from exgen.checker import report
from exgen.checker.report import Finding, Item, Remark, Report
from exgen.errors import InputError
from exgen.reader import corrections, fields
from exgen.reader.fields import Field
from exgen.reader.work.written import Figure, Place

Value = TypeVar("Value")

_NOTATION = re.compile(
    r"(?i)\\(?:begin|end)\{\w*\*?\}|\\[a-z]+|\b(?:max|min)(?:imi[sz]e)?\b|\b(?:subject to|st|free|and|inf|none)\b"
)
_CLAUSE = re.compile(r"(?i)[,;.]\s+(?=[a-z]{2}|[a-z]\s*=)|\s(?=(?:and|at|with|so|hence|therefore|which)\b)")
_ASSERTION = re.compile(r"(?i)\b(?:is|are|equals|gives|yes|no|not)\b|^(?:at|with)\b.*[0-9]")
_ASSIGNMENT = re.compile(r"(?i)(?:and |so )?\s*[a-z]\*?\s*=[-−\s0-9./]+")


class Mistake(NamedTuple):
    what: str
    """The kind of mistake, in a sentence that gives no number away."""
    detail: str = ""
    """What it should be, and why."""
    cause: str = "wrong-answer"
    code: str = "conclusion"
    credit: Fraction = Fraction(0)
    """The share of this part's marks that is earned all the same."""
    place: Place | None = None


def shown(numbers: Sequence[Fraction]) -> str:
    return f"({', '.join(map(str, numbers))})"


def compared(what: str, figures: Sequence[Figure], *right: Sequence[Fraction]) -> Mistake | None:
    """Numbers against the true ones, given first, or any that follow from the student's own earlier answers.

    Each entry that is right earns its share, but a wrong answer never earns more than half.
    """
    wrong = min(
        ([f for f, value in zip(figures, version, strict=True) if not f.agrees(value)] for version in right), key=len
    )
    if not wrong:
        return None
    credit = min(1 - Fraction(len(wrong), len(figures)), Fraction(1, 2))
    expected = shown(right[0]) if len(figures) > 1 else right[0][0]
    return Mistake(f"{what} is not right.", f"It should be {expected}.", "slip", "arithmetic", credit, wrong[0].place)


class Parts:
    """`labels` gives each label of the answer form its other spellings."""

    def __init__(self, text: str, labels: Mapping[str, Sequence[str]]) -> None:
        self.lines, self.labels = tuple(text.split("\n")), labels
        self.fields = fields.read(text, labels)
        self.items: list[Item] = []
        self.findings: list[Finding] = []
        self.remarks: list[Remark] = []
        self._missing: list[str] = []
        self._used: set[str] = set()

    def alone(self, label: str) -> None:
        """Where one part is the whole answer, its label may be left out."""
        if label not in self.fields and "" in self.fields:
            self.fields[label] = self.fields.pop("")

    def read(self, label: str, reading: Callable[[Field], Value], required: bool = True) -> Value | None:
        """None, with a finding, if the part is missing or cannot be read."""
        self._used.add(label)
        if label not in self.fields:
            self._missing += [label] * required
            return None
        try:
            return reading(self.fields[label])
        except InputError as error:
            what, line, column = (
                f'The answer to "{label}" could not be read:',
                error.line or self.fields[label].line,
                error.column or 0,
            )
            self.findings.append(
                Finding(
                    "unreadable",
                    "unreadable",
                    line,
                    what,
                    f"{error.cause}. {error.remedy}",
                    start=column,
                    end=column and column + 1,
                )
            )
            return None

    def award(
        self, name: str, weight: int | Fraction, label: str, mistake: Mistake | None, answered: bool = True
    ) -> None:
        share = Fraction(answered) if mistake is None else mistake.credit
        self.items.append(Item(name, weight * share, Fraction(weight)))
        if mistake is not None:
            place = mistake.place or (self.fields[label].place if label in self.fields else Place(1))
            self.findings.append(
                Finding(
                    mistake.code,
                    mistake.cause,
                    place.line,
                    mistake.what,
                    mistake.detail,
                    start=place.start,
                    end=place.end,
                )
            )

    def judge(
        self,
        name: str,
        weight: int | Fraction,
        label: str,
        reading: Callable[[Field], Value],
        objection: Callable[[Value], Mistake | None],
    ) -> Value | None:
        """Read one part and mark it. Its value comes back, for the parts that follow from it."""
        value = self.read(label, reading)
        self.award(name, weight, label, None if value is None else objection(value), answered=value is not None)
        return value

    def include(self, name: str, weight: int | Fraction, marked: Report) -> None:
        """A part that another checker has marked."""
        self.items.append(Item(name, weight * marked.score / marked.max_score, Fraction(weight)))
        self.findings += marked.findings
        self.remarks += marked.remarks

    def _stray(self) -> int | None:
        """A line that may be an answer under a label that we do not know."""
        for field in self.fields.values():
            own = field is not self.fields.get("")
            for number, line in enumerate(field.text.split("\n"), 1):
                labelled = re.match(r"\s*[^\W\d][^:=\n]{2,40}:\s*\S", line) and number > field.line
                if labelled or (not own and re.search(r"[0-9].*[=,]|=.*[0-9]|\b(?:yes|no)\b", line, re.IGNORECASE)):
                    return number
        return None

    def _sentence(self) -> int | None:
        """A line whose words may hold a missing answer: below another answer, or in a clause that follows one."""
        names = " ".join(name for label in self._missing for name in (label, *self.labels.get(label, ())))
        stems = {word[:5] for word in re.findall(r"[a-z]{4,}", names.lower())}

        def asserts(clause: str) -> bool:
            named = any(word[:5] in stems for word in re.findall(r"[a-z]{4,}", clause.lower()))
            return named or bool(_ASSERTION.search(clause) or _ASSIGNMENT.fullmatch(clause))

        for label, field in self.fields.items():
            lines = [(number, line.strip()) for number, line in enumerate(field.text.split("\n"), 1) if line.strip()]
            for k, (number, line) in enumerate(lines):
                if not label:
                    suspect = asserts(line)
                elif k:
                    suspect = bool(
                        re.search(r"(?i)\b[a-z]{2,}\b", _NOTATION.sub("", line)) or _ASSIGNMENT.fullmatch(line)
                    )
                else:
                    suspect = any(map(asserts, _CLAUSE.split(line)[1:]))
                if suspect:
                    return number
        return None

    def _correction(self) -> int | None:
        """A line that takes something back: the marks may then be for work that the student has withdrawn."""
        if self.findings or any(item.earned < item.possible for item in self.items):
            return corrections.suspected("\n".join(self.lines), self.labels)
        # Right work is in doubt only where another answer is put in its place.
        lines = (corrections.replacement(field, self.labels) for label, field in self.fields.items() if label)
        return min(filter(None, lines), default=None)

    def report(self) -> Report:
        first = next(iter(self.labels))
        if not self.fields.keys() - {""} and not self.findings:
            why = f'no answer follows a label. Start each on a line of its own, as the form does: "{first}: …".'
            return report.unreadable(why, 1, self.lines)
        last = max((number for number, line in enumerate(self.lines, 1) if line.strip()), default=1)
        stray = (self._stray() or self._sentence()) if self._missing else None
        empty = fields.label_lines("\n".join(self.lines), self.labels) if self._missing else {}
        for label in self._missing:
            if stray is None:
                line = empty.get(label, last)
                self.findings.append(
                    Finding("conclusion", "missing-answer", line, f'There is no answer to "{label}".', "")
                )
            else:
                why = f'if this line answers it, start it with "{label}:".'
                self.findings.append(report.doubt(stray, why, f'No answer to "{label}" was found:'))
        if (taken_back := self._correction()) and not any(
            (finding.code, finding.line) == ("unreadable", taken_back) for finding in self.findings
        ):
            why = "delete what it replaces, and keep the final answer."
            self.findings.append(report.doubt(taken_back, why, "This line seems to correct earlier work:"))
        roles = {field.line: "answer" for label, field in self.fields.items() if label in self._used}
        marked = Report(
            tuple(self.items),
            tuple(sorted(self.findings, key=lambda f: f.line)),
            tuple(self.remarks),
            (),
            self.lines,
            roles,
        )
        return marked.out_of(Fraction(10))
