"""The result of checking one answer. A mistake is a value here, never an exception."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Literal

from exgen.lp.program import ratio

Verdict = Literal["correct", "incorrect", "unreadable"]
Hint = Literal["where", "kind", "value"]
HINTS: tuple[Hint, ...] = ("where", "kind", "value")
_OMISSIONS = frozenset(("missing-answer", "no-conclusion", "no-value", "no-point", "no-follow-up"))


@dataclass(frozen=True)
class Finding:
    code: str
    cause: str
    line: int
    what: str
    """The kind of mistake, which gives no number away."""
    detail: str
    """What it should be, and why."""
    row: str = ""
    column: str = ""
    found: str = ""
    expected: str = ""
    start: int = 0
    end: int = 0

    @property
    def is_omission(self) -> bool:
        """Something is missing, as opposed to wrong."""
        return self.code == "stopped-early" or self.cause in _OMISSIONS

    def message(self, hint: Hint = "value") -> str:
        if hint == "value" or self.code == "unreadable":
            return f"{self.what} {self.detail}".strip()
        return self.what if hint == "kind" else "Something is wrong here."


@dataclass(frozen=True)
class Remark:
    line: int
    message: str


@dataclass(frozen=True)
class Item:
    """One line of the rubric."""

    name: str
    earned: Fraction
    possible: Fraction
    note: str = ""


def total(marks: Iterable[Fraction]) -> Fraction:
    """Added in whole numbers, since adding fractions reduces each partial sum."""
    top, bottom = 0, 1
    for mark in marks:
        p, q = mark.as_integer_ratio()
        top, bottom = (top + p, q) if q == bottom else (top * q + p * bottom, bottom * q)
    return ratio(top, bottom)


@dataclass(frozen=True)
class Report:
    items: tuple[Item, ...]
    findings: tuple[Finding, ...] = ()
    remarks: tuple[Remark, ...] = ()
    pivots: tuple[tuple[str, str], ...] = ()
    lines: tuple[str, ...] = ()
    roles: dict[int, str] = field(default_factory=dict)
    """How each line was read."""
    restates_problem: bool = False
    """The work starts from this very problem, number for number, so it is not for another version."""

    @property
    def score(self) -> Fraction:
        return total(item.earned for item in self.items)

    @property
    def max_score(self) -> Fraction:
        return total(item.possible for item in self.items)

    @property
    def needs_review(self) -> bool:
        """Part of the work could not be read, so the score is not to be relied on."""
        return any(finding.code == "unreadable" for finding in self.findings)

    @property
    def verdict(self) -> Verdict:
        if any(finding.code != "unreadable" for finding in self.findings):
            return "incorrect"
        return "unreadable" if self.findings else "correct"

    def out_of(self, points: Fraction) -> "Report":
        if points == (most := self.max_score):
            return self
        scale = points / most
        return replace(
            self, items=tuple(Item(i.name, i.earned * scale, i.possible * scale, i.note) for i in self.items)
        )

    def to_json(self, hint: Hint = "value") -> dict[str, object]:
        findings = []
        for finding in self.findings:
            entry: dict[str, object] = {"code": finding.code, "line": finding.line}
            shown = {
                "where": (),
                "kind": ("cause", "row", "column"),
                "value": ("cause", "row", "column", "found", "expected"),
            }
            entry |= {key: value for key in shown[hint] if (value := getattr(finding, key))}
            if finding.start and (hint != "where" or finding.code == "unreadable"):
                entry["span"] = [finding.start, finding.end]
            findings.append(entry | {"message": finding.message(hint)})
        return {
            "format": 1,
            "verdict": self.verdict,
            "score": str(self.score),
            "max_score": str(self.max_score),
            "needs_review": self.needs_review,
            "pivots": [list(pivot) for pivot in self.pivots],
            "findings": findings,
            "remarks": [{"line": remark.line, "message": remark.message} for remark in self.remarks],
            "rubric": [
                {"item": i.name, "score": str(i.earned), "max_score": str(i.possible), "note": i.note}
                for i in self.items
            ],
        }


def doubt(line: int, why: str, what: str = "This work cannot be marked:") -> Finding:
    """A finding that sends the work to review."""
    return Finding("unreadable", "unreadable", line, what, why)


def unreadable(why: str, line: int = 1, lines: tuple[str, ...] = ()) -> Report:
    return Report((Item("Not marked", Fraction(0), Fraction(10)),), (doubt(line, why),), lines=lines)
