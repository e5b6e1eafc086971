"""Where a piece of work stands after each step: what follows it writes this, and what marks it reads it."""

from fractions import Fraction
from typing import NamedTuple

from exgen.checker.attempts import Attempt
from exgen.checker.choices import Pivot
from exgen.checker.entries import plain
from exgen.checker.report import Finding, Remark
from exgen.reader.work.written import Unread
from exgen.simplex.dictionary import Dictionary


class Taken(NamedTuple):
    """One pivot that the student made, and how it went."""

    pivot: Pivot
    phase: int
    choice: Fraction
    """The share of the marks for choosing it that was earned."""
    slips: int = 0
    shown: bool = False


class State(NamedTuple):
    versions: tuple[Dictionary, ...]
    """The dictionaries that the next step may follow from, the student's own first."""
    phase: int
    taken: tuple[Taken, ...] = ()
    findings: tuple[Finding, ...] = ()
    remarks: tuple[Remark, ...] = ()
    unread: tuple[Unread, ...] = ()
    last: Attempt | None = None
    seen: frozenset[frozenset[int]] = frozenset()
    cycled: bool = False
    perturbed: tuple[int, ...] = ()
    setup_slips: int = 0
    skipped_phase1: bool = False
    halted: bool = False
    foreign: bool = False
    """The first dictionary has little to do with this problem."""
    restated: bool = False
    """The first dictionary is this problem's own, without a slip."""
    line: int = 0
    settled: int = 0
    """The line from which every dictionary has been optimal, if any."""

    @property
    def own(self) -> Dictionary:
        return plain(self.versions[0])

    @property
    def basis(self) -> frozenset[int]:
        return frozenset(self.versions[0].basic)

    def noting(self, *findings: Finding) -> "State":
        return self._replace(findings=(*self.findings, *findings)) if findings else self

    def remarking(self, line: int, message: str) -> "State":
        return (
            self
            if any(r.message == message for r in self.remarks)
            else self._replace(remarks=(*self.remarks, Remark(line, message)))
        )
