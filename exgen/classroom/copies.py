"""Finding whose version an answer really solves.

Versions are ranked by the numbers that they share with the answer, and the likeliest few are then checked in full.
"""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from heapq import nlargest
from operator import itemgetter

from exgen.checker.report import Report
from exgen.classroom import manifest, scoring
from exgen.classroom.manifest import Part, Version
from exgen.classroom.scoring import Answer, Result

_SUSPECTS = 3
_FEWEST, _MANY = 3, 6
"""Fewer numbers than the first would fit some version of a large class by chance."""
_FRAC = re.compile(r"\\[a-z]{0,4}frac ?\{([0-9]+)\} ?\{([0-9]+)\}")
# Neither an index, nor a 0 or a 1, which some layouts write and others leave out.
_NUMBER = re.compile(r"(?<![\w{/])(?:[0-9]+/[0-9]+|[0-9]{2,}|[2-9])")


def _pieces(answer: str) -> tuple[str, str]:
    """All of it, and its conclusion."""
    return answer, answer.strip().rpartition("\n\n")[2]


def _in_order(text: str) -> tuple[str, ...]:
    return tuple(re.findall(r"-?(?<![\w{])[0-9]+(?:/[0-9]+)?", text))


class CopyFinder:
    def __init__(self, parts: Sequence[Part], versions: Sequence[Version]) -> None:
        self.parts, self.versions = parts, versions
        self._bits: dict[tuple[str, int], int] = {}
        self._prints: dict[int, list[tuple[int, ...]]] = {}
        self._keys: dict[int, dict[tuple[str, ...], Version]] = {}

    def numbers(self, text: str) -> int:
        """A bit for each number, and for each repeat of it."""
        bits, found = self._bits, 0
        for number, count in Counter(_NUMBER.findall(_FRAC.sub(r"\1/\2", text))).items():
            for k in range(count):
                found |= 1 << bits.setdefault((number, k), len(bits))
        return found

    def prints(self, version: Version, k: int) -> tuple[int, ...]:
        """The numbers of what may have been copied: the whole answer, its conclusion alone, or only its start."""
        pieces = (*_pieces(version.answers[k]), str(version.problems[k].get("text", "")))
        return tuple(map(self.numbers, dict.fromkeys(pieces)))

    def suspects(self, own: Version, k: int, written: int) -> list[Version]:
        """The versions that the answer resembles at least as much as its own, likeliest first."""
        if k not in self._prints:
            self._prints[k] = [self.prints(version, k) for version in self.versions]

        def likeness(prints: tuple[int, ...]) -> int:
            return max([1000 * (one & written).bit_count() // (one | written).bit_count() for one in prints])

        least, code = likeness(self.prints(own, k)), own.problems[k]["code"]
        ranked = [
            (alike, version)
            for version, alike in zip(self.versions, map(likeness, self._prints[k]), strict=True)
            if alike >= least and version.problems[k]["code"] != code
        ]
        return [version for _, version in nlargest(_SUSPECTS, ranked, key=itemgetter(0))]

    def twins(self, own: Version, k: int, text: str) -> list[Version]:
        """The versions whose key or conclusion has these very numbers in order, unless such often agree by chance."""
        if k not in self._keys:
            self._keys[k] = {}
            for pieces in zip(*(_pieces(version.answers[k]) for version in self.versions), strict=True):
                keys = dict(zip(map(_in_order, pieces), self.versions, strict=True))
                self._keys[k] |= keys if 10 * len(keys) >= 9 * len(self.versions) else {}
        twin = self._keys[k].get(written) if len(written := _in_order(text)) > 1 else None
        return [twin] if twin and twin.problems[k]["code"] != own.problems[k]["code"] else []

    def owner(self, own: Version, k: int, answer: Answer) -> str:
        report, part = answer.report, self.parts[k]
        if report is None or answer.overridden or answer.score == part.points:
            return ""
        if report.restates_problem and not report.needs_review:
            return ""
        written = self.numbers(answer.text)
        alike = self.suspects(own, k, written) if written.bit_count() >= _FEWEST else []
        # A twin is usually the likeliest suspect too, and need not be checked twice.
        for version in {each.id: each for each in (*self.twins(own, k, answer.text), *alike)}.values():
            other = scoring.checked(manifest.question(part, version.codes[k]), part, answer.text, k + 1)
            better = other.score is not None and other.score > (answer.score or 0)
            if better and other.report and _fits(other.report, written.bit_count()):
                return version.id
        return ""

    def checked(self, result: Result) -> Result:
        for k, answer in enumerate(result.answers):
            if owner := self.owner(result.script.version, k, answer):
                doubt = f"question {k + 1} solves the version that was given to {owner}"
                return replace(
                    result,
                    answers=tuple(a if a.overridden else replace(a, score=None, doubt=doubt) for a in result.answers),
                )
        return result


def _fits(report: Report, numbers: int) -> bool:
    """Is it right as far as it goes, or mostly right? The more numbers it has, the less that can be chance."""
    if all(finding.is_omission for finding in report.findings):
        return True
    return 4 * report.score >= (2 if numbers >= _MANY else 3) * report.max_score
