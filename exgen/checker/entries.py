"""Comparing a written dictionary with those that could rightly follow the student's own last one.

There can be several: a slip may have been carried on, or only miscopied. An entry is right if it
follows from any of them. Where a student leaves a basic variable on a right-hand side, a stray column
carries it along as they would.
"""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from exgen.checker import misconceptions, wording
from exgen.checker.attempts import Attempt, WrittenRow
from exgen.checker.misconceptions import Entries, Pivoted
from exgen.checker.naming import Naming
from exgen.checker.report import Finding
from exgen.document.formula import linear
from exgen.document.typed import typed
from exgen.reader.work.equations import UNIT
from exgen.reader.work.written import Figure, Place
from exgen.simplex.dictionary import BIG_M, CONST, OBJECTIVE, Dictionary

_STRAY = 1_000_000
_MOST_VERSIONS = 5
_ZERO = Fraction(0)

Cell = tuple[int, int]


def plain(dictionary: Dictionary) -> Dictionary:
    if not dictionary.nonbasic or max(dictionary.nonbasic) < _STRAY:
        return dictionary
    return dictionary.without([v for v in dictionary.nonbasic if v >= _STRAY])


def _row(dictionary: Dictionary, key: int) -> Entries:
    if key not in dictionary.row_keys:
        return {}
    if max(dictionary.nonbasic, default=0) < _STRAY:
        return dictionary.row(key)
    entries: Entries = {}
    for j, a in dictionary.row(key).items():
        entries[j % _STRAY if j > 0 else j] = entries.get(j % _STRAY if j > 0 else j, _ZERO) + a
    return entries


def _columns(attempt: Attempt, expected: Dictionary, naming: Naming) -> list[int]:
    """A student may drop the column of an auxiliary variable once it has left."""
    mentioned = attempt.mentioned
    kept = [v for v in sorted(plain(expected).nonbasic) if v in mentioned or not naming.form.is_auxiliary(v)]
    strays = [
        v
        for v in sorted(mentioned)
        if v not in expected.nonbasic and (v in expected.basic or not naming.form.is_auxiliary(v))
    ]
    return [CONST, *kept, *strays]


def _is_exactly(figures: dict[int, Figure], expected: Dictionary, key: int) -> bool:
    """The usual case, a right row, settled in whole numbers."""
    basic, nonbasic, rows, denominator = expected
    if len(rows) != len(basic) + 1 or key in figures or (key != OBJECTIVE and key not in basic):
        return False
    row = rows[-1 if key == OBJECTIVE else basic.index(key)]
    right = dict(zip((CONST, *nonbasic), row, strict=True))
    for j, figure in figures.items():
        p, q = figure.value.as_integer_ratio()
        if p * denominator != q * right.pop(j, 0) or figure.penalty:
            return False
    return not any(right.values())


def wrong_cells(attempt: Attempt, expected: Dictionary, naming: Naming) -> list[Cell]:
    wrong: list[Cell] = []
    columns: list[int] = []
    for key, row in attempt.rows.items():
        if row.figures is None:
            continue
        if row.is_plain and _is_exactly(row.figures, expected, key):
            continue
        columns = columns or _columns(attempt, expected, naming)
        right, penalties = _row(expected, key), _row(expected, BIG_M) if key == OBJECTIVE else {}
        for j in columns[row.valueless :]:
            figure = row.figure(j)
            agrees = figure.agrees(row.on_page(j, right.get(j, _ZERO))) and figure.penalty == (
                penalties[j] * row.factor(j) if j in penalties else 0
            )
            if j in row.figures if j == key else not agrees:
                wrong.append((key, j))
    return wrong


class Comparison(NamedTuple):
    findings: list[Finding]
    versions: list[Dictionary]
    """What the next step may follow from: the student's own dictionary first."""
    wrong: int
    rounded: Place | None


class Comparer:
    """`steps` holds the pivot behind each of `expected`; it is empty at the start of a phase."""

    def __init__(
        self,
        attempt: Attempt,
        expected: Sequence[Dictionary],
        steps: Sequence[Pivoted],
        naming: Naming,
        costs: Entries | None,
        computed: bool = False,
    ) -> None:
        self.naming, self.costs, self.findings = naming, costs, list[Finding]()
        shown = [wrong_cells(attempt, version, naming) for version in expected]
        ranked = sorted(range(len(expected)), key=lambda k: len(shown[k]))
        self.expected = [expected[k] for k in ranked]
        self.oldest = expected[-1]
        # Without a pivot behind them, entries are copied from the problem unless they are said to be computed.
        self.copied = not (steps or computed)
        self.step = steps[ranked[0]] if steps else None
        self.attempt = self.unscaled(attempt)
        self.wrong = [
            shown[k] if self.attempt is attempt else wrong_cells(self.attempt, expected[k], naming) for k in ranked
        ]
        """For each of `expected`, the cells that differ from it."""

    def unscaled(self, attempt: Attempt) -> Attempt:
        """A row may be scaled as a whole. If only its own coefficient is off, that is the slip."""
        for key, row in list(attempt.rows.items()):
            if row.scale is UNIT or row.scale == 1 or row.figures is None:
                continue
            unit = Fraction(-1 if key == OBJECTIVE and row.scale < 0 and attempt.layout == "tableau" else 1)
            other = replace(attempt, rows={**attempt.rows, key: row._replace(scale=unit)})
            if len(wrong_cells(other, self.expected[0], self.naming)) < len(
                wrong_cells(attempt, self.expected[0], self.naming)
            ):
                attempt = other
                self.add(
                    "slip",
                    row.place,
                    column=row.name,
                    entry="its own coefficient",
                    found=row.scale,
                    expected=unit,
                    working="",
                    row=row.name,
                )
        return attempt

    def add(self, cause: str, place: Place, **facts: object) -> None:
        code = "" if cause == "not-exact" else "setup" if self.copied else "arithmetic"
        if self.copied and cause == "slip":
            cause = "miscopied" if self.costs is None else "rewriting"
        self.findings.append(wording.finding(cause, place, code, **facts))

    def name(self, column: int) -> str:
        return "const" if column == CONST else self.naming.names[column]

    def written(self, key: int) -> Entries:
        row = self.attempt.rows[key]
        return {j: row.meant(j, row.figure(j).value) for j in {CONST, *(row.figures or ())} if j != key}

    def compare(self, exact: bool) -> Comparison:
        attempt, naming, shown = self.attempt, self.naming, self.wrong
        rounding = attempt.has_decimals
        if shown == [[]] and not rounding:
            return Comparison(self.findings, self.expected, 0, None)
        as_written = self.adopted(exactly=True)[0]
        wrong = [cell for cell in shown[0] if all(cell in cells for cells in shown[1:])]
        if wrong and (followed := self.followed_through(plain(as_written))):
            also = wrong_cells(attempt, followed, naming)
            source = self.step.entering if self.step else None
            wrong = [
                (key, j)
                for key, j in wrong
                if (key, j) in also or key == source or (source is None and key != OBJECTIVE)
            ]
        count = len(wrong)
        wrong = self.swaps(wrong)
        for key in dict.fromkeys(key for key, _ in wrong):
            self.explain(key, [j for own, j in wrong if own == key])
        own, rounded = self.adopted(exactly=False) if rounding else (as_written, None)
        if rounded and exact:
            key, j = rounded
            self.add("not-exact", attempt.rows[key].figure(j).place, **self.facts(key, j))
        versions = [own, *([as_written] if rounded else []), *self.expected]
        versions = list(dict.fromkeys(versions))[: _MOST_VERSIONS - 1]
        versions = (
            [*(version for version in versions if version != self.oldest), self.oldest] if own != self.oldest else [own]
        )
        place = attempt.rows[rounded[0]].figure(rounded[1]).place if rounded else None
        return Comparison(sorted(self.findings, key=lambda finding: finding.line), versions, count, place)

    def followed_through(self, own: Dictionary) -> Dictionary | None:
        """The other rows, had they been worked from the student's own pivot row (or z from their own rows)."""
        if self.step is None:
            return None if self.costs is None else own.with_objective(self.costs)
        before, after, entering, _ = self.step
        formula = own.row(entering)
        if formula == after.row(entering):
            return after
        rows = after.as_rows()
        for key in rows.keys() - {entering}:
            times = before.entry(key, entering)
            rows[key] = {j: before.entry(key, j) + times * formula.get(j, _ZERO) for j in rows[key]}
        return Dictionary.from_rows(rows, after.nonbasic)

    def adopted(self, exactly: bool) -> tuple[Dictionary, Cell | None]:
        """The student's dictionary, and its first rounded entry.

        Unless `exactly`, rounded entries regain their value.
        """
        base, rounded = self.expected[0], None
        rows = {key: _row(base, key) for key in base.row_keys}
        columns = _columns(self.attempt, base, self.naming)
        for key, row in self.attempt.rows.items():
            for j in columns[row.valueless :] if row.figures is not None and key in rows else ():
                figure = row.figure(j)
                value = _ZERO if j == key else row.meant(j, figure.value)
                if figure.decimals and not exactly:
                    options = [_row(version, key).get(j, _ZERO) for version in self.expected]
                    near = next((a for a in options if figure.agrees(row.on_page(j, a))), value)
                    rounded = rounded or ((key, j) if near != value else None)
                    value = near
                rows[key][j] = value
                if key == OBJECTIVE and BIG_M in rows:
                    rows[BIG_M][j] = figure.penalty / row.factor(j)
        nonbasic = plain(base).nonbasic
        strays = sorted({j for row in rows.values() for j, a in row.items() if a and j != CONST and j not in nonbasic})
        moved = {key: {j + _STRAY * (j in strays): a for j, a in row.items()} for key, row in rows.items()}
        return Dictionary.from_rows(moved, (*nonbasic, *(j + _STRAY for j in strays))), rounded

    def shown(self, row: WrittenRow, key: int, column: int) -> str:
        value = Fraction(1) if column == key else row.on_page(column, _row(self.expected[0], key).get(column, _ZERO))
        penalties = _row(self.expected[0], BIG_M) if key == OBJECTIVE else {}
        penalty = penalties[column] * row.factor(column) if column in penalties else 0
        return typed(linear([(penalty, "M"), (value, "")]))

    def whole_row(self, key: int) -> str:
        row = self.attempt.rows[key]
        name = row.name or (self.naming.names[key] if key >= 0 else self.naming.form.names.objective)
        right = _row(self.expected[0], key)
        columns = sorted(right.keys() - {CONST}, key=lambda j: (j == 0, j))
        if self.attempt.layout == "tableau":
            entries = [f"{self.shown(row, key, j)} under {self.name(j)}" for j in columns]
            return f"{', '.join(entries)} and {self.shown(row, key, CONST)} on the right"
        terms = [(row.on_page(j, right[j]), "" if j == CONST else self.name(j)) for j in (CONST, *columns)]
        return f"{typed(linear([(row.scale, name)]))} = {typed(linear(terms))}"

    def facts(self, key: int, column: int) -> dict[str, object]:
        row, tableau = self.attempt.rows[key], self.attempt.layout == "tableau"
        figure = row.figure(column)
        if column == CONST:
            entry = "the right-hand side" if tableau else "the constant"
        else:
            entry = f"the entry under {self.name(column)}" if tableau else f"the coefficient of {self.name(column)}"
        found = typed(linear([(figure.penalty, "M"), (figure.value, "")]))
        return {
            "row": row.name,
            "column": self.name(column),
            "entry": entry,
            "found": found,
            "expected": self.shown(row, key, column),
        }

    def working(self, key: int, column: int) -> str:
        """The sum behind an entry, in the signs of the page."""
        step, row = self.step, self.attempt.rows[key]
        if step is None or column not in (CONST, *step.after.nonbasic) or step.after.has_big_m or row.convention.offset:
            return ""
        factor = row.factor(column)
        if key == step.entering:
            return f" It is {step.after.entry(key, column) * step.size * factor} divided by {step.size}." * (
                step.size != 1
            )
        old, times, entry = step.parts(key, column)
        if not times * entry:
            return " The pivot leaves this entry as it was."
        if self.attempt.layout == "tableau":
            on_page = entry * (1 if column == CONST else -1)
            return (
                f" It is {old * factor} - ({-times * factor * entry / on_page})({on_page}), "
                "from your last tableau and the new pivot row."
            )
        return f" Substituting for {self.name(step.entering)} gives {old * factor} + ({times * factor})({entry})."

    def swaps(self, wrong: list[Cell]) -> list[Cell]:
        """Report each pair of exchanged entries once, and return the rest."""
        rest = list(wrong)
        facts = {cell: self.facts(*cell) for cell in wrong} if 2 <= len(wrong) <= 4 else {}
        for a in facts:
            for b in facts:
                exchanged = (facts[a]["found"], facts[b]["found"]) == (facts[b]["expected"], facts[a]["expected"])
                if a != b and a in rest and b in rest and exchanged and not self.cause_of_row(a[0]):
                    other = f"{facts[b]['entry']} in the {facts[b]['row']} row"
                    self.add("entries-swapped", self.attempt.rows[a[0]].figure(a[1]).place, other=other, **facts[a])
                    rest = [cell for cell in rest if cell not in (a, b)]
        return rest

    def cause_of_row(self, key: int) -> str | None:
        if self.step:
            return misconceptions.row_cause(self.step, key, self.written(key))
        return misconceptions.setup_cause(_row(self.expected[0], key), key, self.written(key), self.costs)

    def explain(self, key: int, columns: list[int]) -> None:
        row, step = self.attempt.rows[key], self.step
        context = {"right": self.whole_row(key)}
        if step:
            context |= {"size": str(abs(step.size)), "entering": self.name(step.entering)}
        cause = self.cause_of_row(key)
        if cause is None and key == OBJECTIVE and step is None and any(j in self.expected[0].basic for j in columns):
            cause = "objective-not-rewritten"
        if cause:
            place = row.figure(columns[0]).place if len(columns) == 1 else row.place
            self.add(cause, place, working=self.working(key, columns[0]), **self.facts(key, columns[0]), **context)
            return
        for j in columns:
            cause = (
                misconceptions.entry_cause(step, key, j, self.written(key).get(j, _ZERO))
                if step and j != key
                else "slip"
            )
            self.add(cause, row.figure(j).place, working=self.working(key, j), **self.facts(key, j), **context)
