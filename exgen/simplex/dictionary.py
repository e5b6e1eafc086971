"""The dictionary and its pivot, which solver, generator and checker all share."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from fractions import Fraction
from math import gcd, lcm
from typing import NamedTuple

from exgen.lp.program import ZERO, Number, ratio

CONST = -1
"""The column of constants."""
OBJECTIVE = -2
"""The row of z, or of w in phase 1."""
BIG_M = -3
"""Under big M, the objective is the row OBJECTIVE plus M times this row."""

Row = Mapping[int, Number]


class Dictionary(NamedTuple):
    """Whole numbers over one denominator, in lowest terms, each with its printed sign.

    `rows` follows `basic` and then holds the objective; a row starts with its constant and
    then follows `nonbasic`. A pivot swaps its two variables in place.
    """

    basic: tuple[int, ...]
    nonbasic: tuple[int, ...]
    rows: tuple[tuple[int, ...], ...]
    denominator: int = 1

    @classmethod
    def of(cls, basic: Iterable[int], nonbasic: Iterable[int], rows: Sequence[Sequence[Number]]) -> "Dictionary":
        pairs = [[a.as_integer_ratio() for a in row] for row in rows]
        common = lcm(*{q for row in pairs for _, q in row})
        whole = [tuple([p * (common // q) for p, q in row]) for row in pairs]
        return cls(tuple(basic), tuple(nonbasic), tuple(whole), common)

    @classmethod
    def from_rows(cls, rows: Mapping[int, Row], nonbasic: Sequence[int]) -> "Dictionary":
        basic = [v for v in rows if v >= 0]
        order = [*basic, *(key for key in (OBJECTIVE, BIG_M) if key in rows)]
        return cls.of(basic, nonbasic, [[rows[v].get(j, 0) for j in (CONST, *nonbasic)] for v in order])

    @property
    def has_big_m(self) -> bool:
        return len(self.rows) == len(self.basic) + 2

    @property
    def row_keys(self) -> tuple[int, ...]:
        return (*self.basic, OBJECTIVE, BIG_M)[: len(self.rows)]

    def row(self, key: int) -> dict[int, Fraction]:
        entries = self.rows[self.row_keys.index(key)]
        columns = (CONST, *self.nonbasic)
        return {j: ratio(a, self.denominator) for j, a in zip(columns, entries, strict=True)}

    def as_rows(self) -> dict[int, dict[int, Fraction]]:
        return {key: self.row(key) for key in self.row_keys}

    def entry(self, row: int, column: int) -> Fraction:
        """A coefficient, which is zero for a variable that is not on the right-hand side."""
        if column != CONST and column not in self.nonbasic:
            return ZERO
        k = 0 if column == CONST else self.nonbasic.index(column) + 1
        return ratio(self.rows[self.row_keys.index(row)][k], self.denominator)

    def value(self, variable: int) -> Fraction:
        """A variable's value in the basic solution."""
        keys = self.row_keys
        return ratio(self.rows[keys.index(variable)][0], self.denominator) if variable in keys else ZERO

    def rate(self, variable: int, entering: int) -> Fraction:
        """How fast a variable changes as `entering` grows."""
        return self.entry(variable, entering) if variable in self.row_keys else Fraction(variable == entering)

    @property
    def is_feasible(self) -> bool:
        return min(self.rows[: len(self.basic)], default=(0,))[0] >= 0

    @property
    def is_degenerate(self) -> bool:
        return any(row[0] == 0 for row in self.rows[: len(self.basic)])

    def gains(self) -> dict[int, tuple[int, ...]]:
        """The legal entering variables, each with a key that orders their objective coefficients."""
        costs = self.rows[len(self.basic)]
        if len(self.rows) == len(self.basic) + 1:
            return {v: (costs[k],) for k, v in enumerate(self.nonbasic, 1) if costs[k] > 0}
        keys = {v: (self.rows[-1][k], costs[k]) for k, v in enumerate(self.nonbasic, 1)}
        return {v: key for v, key in keys.items() if key > (0, 0)}

    def ratios(self, entering: int) -> dict[int, Fraction]:
        """How far each row that limits `entering` lets it grow."""
        k = self.nonbasic.index(entering) + 1
        return {v: ratio(row[0], -row[k]) for v, row in zip(self.basic, self.rows) if row[k] < 0}

    def tightest(self, entering: int) -> list[int]:
        """The legal leaving variables: all those with the smallest ratio."""
        k = self.nonbasic.index(entering) + 1
        tied: list[int] = []
        top, bottom = 1, 0
        for v, row in zip(self.basic, self.rows):
            if row[k] < 0:
                difference = row[0] * bottom + top * row[k]
                if difference < 0:
                    tied, top, bottom = [v], row[0], -row[k]
                elif difference == 0:
                    tied.append(v)
        return tied

    def pivot(self, entering: int, leaving: int) -> "Dictionary":
        """Solve the row of `leaving` for `entering`, and substitute it everywhere else."""
        basic, nonbasic, rows, old = self
        r, k = basic.index(leaving), nonbasic.index(entering) + 1
        size = rows[r][k]
        if not size:
            raise ZeroDivisionError("the pivot entry is zero")
        formula = list(rows[r]) if size < 0 else [-a for a in rows[r]]
        formula[k] = -old if size < 0 else old
        size = abs(size)
        # The rows are worked as one flat list, which is quicker than row by row.
        flat = [a * size + times * f for row in rows for times in [row[k]] for a, f in zip(row, formula)]
        width, swapped = len(formula), formula[k]
        flat[k::width] = [row[k] * swapped for row in rows]
        flat[r * width : (r + 1) * width] = [f * old for f in formula]
        # Cancelling the gcd, where integer pivoting would divide by `old`, stays exact
        # for fractional data and for the dictionaries that students write.
        denominator = old * size
        if old > 1 and (common := gcd(denominator, *flat)) > 1:
            flat, denominator = [a // common for a in flat], denominator // common
        basic, nonbasic = (*basic[:r], entering, *basic[r + 1 :]), (*nonbasic[: k - 1], leaving, *nonbasic[k:])
        return Dictionary(basic, nonbasic, tuple(zip(*[iter(flat)] * width)), denominator)

    def reduced(self) -> "Dictionary":
        return self if self.denominator == 1 else _lowest_terms(self.basic, self.nonbasic, self.rows, self.denominator)

    def without(self, variables: Collection[int]) -> "Dictionary":
        """Drop the rows and columns of these variables."""
        columns = [0, *(k for k, v in enumerate(self.nonbasic, 1) if v not in variables)]
        kept = [row for key, row in zip(self.row_keys, self.rows, strict=True) if key not in variables]
        return _lowest_terms(
            [v for v in self.basic if v not in variables],
            [v for v in self.nonbasic if v not in variables],
            [[row[k] for k in columns] for row in kept],
            self.denominator,
        )

    def with_objective(self, costs: Row) -> "Dictionary":
        """Write a new objective in the nonbasic variables."""
        scale = lcm(*(a.denominator for a in costs.values()))
        whole = {v: a.numerator * (scale // a.denominator) for v, a in costs.items()}
        objective = [whole.get(v, 0) * self.denominator for v in (CONST, *self.nonbasic)]
        body = self.rows[: len(self.basic)]
        for v, row in zip(self.basic, body, strict=True):
            if cost := whole.get(v):
                objective = [a + cost * b for a, b in zip(objective, row, strict=True)]
        rows = [*([a * scale for a in row] for row in body), objective]
        return _lowest_terms(self.basic, self.nonbasic, rows, self.denominator * scale)

    def with_basis(self, basis: Collection[int]) -> "Dictionary | None":
        """The dictionary in which these variables are basic; None if there is none."""
        dictionary = self
        for entering in basis:
            if entering in dictionary.basic:
                continue
            leaving = next((v for v in dictionary.basic if v not in basis and dictionary.entry(v, entering)), None)
            if leaving is None:
                return None
            dictionary = dictionary.pivot(entering, leaving)
        return dictionary


def _lowest_terms(
    basic: Iterable[int], nonbasic: Iterable[int], rows: Sequence[Sequence[int]], denominator: int
) -> Dictionary:
    common = denominator
    for row in rows:
        common = gcd(common, *row)
    reduced = tuple([tuple([a // common for a in row]) for row in rows])
    return Dictionary(tuple(basic), tuple(nonbasic), reduced, denominator // common)
