"""Conversion to standard form, and the way back.

Variables are numbered: 0 is x0, 1…n the decisions, n + i the slack of row i,
and n + m + i its artificial variable.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import chain, count
from typing import NamedTuple

from exgen.lp.course import Course
from exgen.lp.program import Constraint, LinearProgram, Relation, Sign, Vector, nonnegative, split_name

X0 = 0


class Origin(NamedTuple):
    """The given constraint or variable behind a row or column, and whether it was negated."""

    position: int
    sign: int


def row_origins(relations: Iterable[Relation], course: Course) -> tuple[Origin, ...]:
    signs = {"<=": (1,), ">=": (-1,), "=": (1, -1) if course.equalities == "split" else (1,)}
    return tuple(Origin(i, sign) for i, relation in enumerate(relations) for sign in signs[relation])


def column_origins(signs: Iterable[Sign]) -> tuple[Origin, ...]:
    parts = {"nonnegative": (1,), "nonpositive": (-1,), "free": (1, -1)}
    return tuple(Origin(j, part) for j, sign in enumerate(signs) for part in parts[sign])


def _signed(value: Fraction, sign: int) -> Fraction:
    return value if sign > 0 else -value


def _gathered(origins: Sequence[Origin], values: Iterable[Fraction]) -> Vector:
    given: dict[int, Fraction] = {}
    for (position, sign), value in zip(origins, values, strict=True):
        given[position] = given[position] + _signed(value, sign) if position in given else _signed(value, sign)
    return tuple(given.values())


@dataclass(frozen=True)
class StandardForm:
    """Maximise c·x subject to Ax ≤ b, x ≥ 0; rows in `equalities` hold with equality."""

    program: LinearProgram
    course: Course
    rows: tuple[Origin, ...]
    columns: tuple[Origin, ...]
    A: tuple[Vector, ...]
    b: Vector
    c: Vector
    equalities: frozenset[int]

    @classmethod
    def of(cls, program: LinearProgram, course: Course) -> "StandardForm":
        given = program.constraints
        rows = row_origins([row.relation for row in given], course)
        columns = column_origins(program.signs)
        A = tuple([tuple([_signed(given[i].coefficients[j], s * t) for j, t in columns]) for i, s in rows])
        b = tuple([_signed(given[i].rhs, s) for i, s in rows])
        c = tuple([_signed(program.objective[j], t * program.orientation) for j, t in columns])
        kept = (k for k, (i, _) in enumerate(rows) if given[i].relation == "=" and course.equalities == "keep")
        return cls(program, course, rows, columns, A, b, c, frozenset(kept))

    @property
    def m(self) -> int:
        return len(self.b)

    @property
    def n(self) -> int:
        return len(self.c)

    def slack(self, row: int) -> int:
        return self.n + 1 + row

    def artificial(self, row: int) -> int:
        return self.n + self.m + 1 + row

    def is_auxiliary(self, variable: int) -> bool:
        return variable == X0 or variable > self.n + self.m

    @cached_property
    def twins(self) -> dict[int, int]:
        """Each half of a free variable, to the other half."""
        pairs = [(k, k + 1) for k in range(1, self.n) if self.columns[k - 1].position == self.columns[k].position]
        return dict(pairs) | {b: a for a, b in pairs}

    def point(self, value: Callable[[int], Fraction]) -> Vector:
        """The given variables, from the value of each standard one."""
        return _gathered(self.columns, map(value, range(1, self.n + 1)))

    def multipliers(self, y: Sequence[Fraction]) -> Vector:
        """One multiplier for each given constraint, from one for each row."""
        return _gathered(self.rows, y)

    def objective_value(self, z: Fraction) -> Fraction:
        return self.program.orientation * z + self.program.constant

    @cached_property
    def names(self) -> "Names":
        course = self.course
        return _names(
            self.program.variables, self.program.signs, self.m, course.slack, course.objective, course.phase1_objective
        )

    def as_program(self) -> LinearProgram:
        rows = (Constraint(self.A[i], "=" if i in self.equalities else "<=", self.b[i]) for i in range(self.m))
        return LinearProgram("max", self.names.variables[1 : self.n + 1], self.c, tuple(rows), nonnegative(self.n))


class Names(NamedTuple):
    variables: tuple[str, ...]
    objective: str
    phase1_objective: str
    parameter: str


@lru_cache(maxsize=64)
def _names(given: tuple[str, ...], signs: tuple[Sign, ...], m: int, slack: str, z: str, w: str) -> Names:
    """The course's names, stepping aside for any that the problem itself uses."""
    taken = {name.lower() for name in given}

    def first_free(families: Iterable[list[str]]) -> list[str]:
        names = next(family for family in families if taken.isdisjoint(name.lower() for name in family))
        taken.update(name.lower() for name in names)
        return names

    def single(*wishes: str) -> str:
        return first_free([name] for name in chain(wishes, (f"{wishes[0]}_{k}" for k in count(1))))[0]

    def family(*stems: str) -> list[str]:
        longer = (stems[-1] * k for k in count(2))
        return first_free([f"{stem}{i}" for i in range(1, m + 1)] for stem in chain(stems, longer))

    decisions = []
    for j, sign in column_origins(signs):
        name, kind = given[j], signs[j]
        primes = 2 if kind == "free" and sign < 0 else 1
        decisions.append(name if kind == "nonnegative" else first_free([name + "'" * k] for k in count(primes))[0])
    if slack == "x":
        suffixes = [suffix or 0 for stem, suffix in map(split_name, given) if stem.lower() == "x"]
        last = max([len(decisions), *suffixes])
        slacks = first_free([f"x{start + i}" for i in range(1, m + 1)] for start in count(last))
    else:
        slacks = family(slack, "s", "w", "u")
    objective = single(z, "z", "zeta", "obj")
    phase1_objective = objective if w == z else single(w, "w", "xi", "aux")
    variables = (single("x0", "a0"), *decisions, *slacks, *family("a", "r"))
    return Names(variables, objective, phase1_objective, single("t", "lambda", "tau"))
