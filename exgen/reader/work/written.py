"""What was found in a piece of work, in the student's own names and before any judgement."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, NamedTuple

from exgen.reader.expressions import ONE, TIMES_M, Linear

_NAMELESS = frozenset((ONE, TIMES_M))
Role = Literal["dictionary", "tableau", "pivot", "conclusion", "scratch", "prose", "unreadable"]


class Place(NamedTuple):
    line: int
    start: int = 0
    end: int = 0


class Figure(NamedTuple):
    """A number as it was written."""

    value: Fraction
    place: Place
    decimals: int = 0
    penalty: Fraction = Fraction(0)
    """Its multiple of big M."""

    def agrees(self, exact: Fraction) -> bool:
        """Is it right to the digits shown, whether rounded or, from two places on, cut off?"""
        if self.value == exact or not self.decimals:
            return self.value == exact
        unit, error = Fraction(1, 10**self.decimals), abs(exact - self.value)
        return 2 * error <= unit or (self.decimals > 1 and error < unit and abs(self.value) < abs(exact))


@dataclass
class Equation:
    """`scale * name = right`. A row that could not be read has no right-hand side."""

    name: str
    scale: Fraction
    right: Linear | None
    place: Place
    paragraph: int
    aside: bool = False
    """Part of a sentence."""
    continues: bool = False
    """Starts with =, and so carries on the row before it."""
    why: str = ""
    """Why it could not be read."""

    @property
    def is_constant(self) -> bool:
        return self.right is not None and self.right.terms.keys() <= _NAMELESS


@dataclass
class System:
    """Equations that stand together. Unless it is `complete`, it may be only scratch work."""

    rows: list[Equation]
    complete: bool

    @property
    def line(self) -> int:
        return min(row.place.line for row in self.rows)

    @property
    def last_line(self) -> int:
        return max(row.place.line for row in self.rows)


@dataclass
class TableRow:
    label: str
    cells: list[Figure | None]
    """None where a cell could not be read."""
    line: int
    objective: bool = False
    valueless: bool = False
    """It has no right-hand side."""


@dataclass
class Tableau:
    header: list[str] | None
    """The name of each column of cells; RHS for the right-hand side."""
    rows: list[TableRow]

    @property
    def line(self) -> int:
        return self.rows[0].line

    @property
    def last_line(self) -> int:
        return self.rows[-1].line


RHS = "="


class PivotNote(NamedTuple):
    """A pivot in words. Without `ordered`, the two names may be either way round."""

    line: int
    entering: str = ""
    leaving: str = ""
    ordered: bool = True
    row: int = 0
    column: int = 0
    certain: bool = True


class Assignment(NamedTuple):
    """`name = value + rate * t`."""

    name: str
    figure: Figure
    rate: Fraction = Fraction(0)


class Tuple(NamedTuple):
    role: Literal["point", "direction", "multipliers"]
    figures: tuple[Figure, ...]
    rates: tuple[Fraction, ...]


@dataclass
class Claim:
    """What one line says about the result."""

    line: int
    outcomes: set[str] = field(default_factory=set)
    values: list[tuple[str, Figure]] = field(default_factory=list)
    """Objective values, each with the name it was given, if any."""
    assignments: list[Assignment] = field(default_factory=list)
    tuples: list[Tuple] = field(default_factory=list)
    optima: Literal["", "one", "many"] = ""
    low: Fraction | None = None
    high: Fraction | None = None
    spanned: bool = False
    """Speaks of everything between the points that it gives."""
    headed: bool = False
    """Announced as the answer."""
    loose: list[Figure] = field(default_factory=list)

    def __bool__(self) -> bool:
        ranged = self.low is not None or self.high is not None
        return bool(
            self.outcomes or self.values or self.assignments or self.tuples or self.optima or ranged or self.spanned
        )


class Unread(NamedTuple):
    place: Place
    why: str
    vital: bool = True
    """It looks like part of a dictionary, so a mark may depend on it."""


@dataclass
class Work:
    lines: list[str]
    blocks: list[System | Tableau] = field(default_factory=list)
    pivots: list[PivotNote] = field(default_factory=list)
    claims: list[Claim] = field(default_factory=list)
    unread: list[Unread] = field(default_factory=list)
    loose: list[Figure] = field(default_factory=list)
    """Numbers in sentences that nothing gives a meaning to, as in `we get 27`."""
    roles: dict[int, Role] = field(default_factory=dict)
