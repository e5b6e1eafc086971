"""A linear program as its author states it."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from math import lcm
from typing import Literal

from exgen import limits
from exgen.errors import InputError

Sense = Literal["max", "min"]
Relation = Literal["<=", ">=", "="]
Sign = Literal["nonnegative", "nonpositive", "free"]
Number = int | Fraction
Vector = tuple[Fraction, ...]

ZERO = Fraction(0)
REVERSED: dict[Relation, Relation] = {"<=": ">=", ">=": "<=", "=": "="}


@lru_cache(maxsize=4096)
def ratio(top: int, bottom: int) -> Fraction:
    """Exercises use the same few numbers again and again, and making a fraction is slow."""
    return Fraction(top, bottom)


def dot(u: Iterable[Number], v: Iterable[Number]) -> Fraction:
    """Added in whole numbers, since arithmetic on fractions reduces every product and every partial sum."""
    top, bottom = 0, 1
    for a, b in zip(u, v, strict=True):
        (p, q), (r, s) = a.as_integer_ratio(), b.as_integer_ratio()
        if p and r:
            common = lcm(bottom, q * s)
            top, bottom = top * (common // bottom) + p * r * (common // (q * s)), common
    return ratio(top, bottom)


def holds(left: Number, relation: Relation, right: Number) -> bool:
    return left <= right if relation == "<=" else left >= right if relation == ">=" else left == right


def has_sign(value: Number, sign: Sign) -> bool:
    return sign == "free" or (value >= 0 if sign == "nonnegative" else value <= 0)


@dataclass(frozen=True)
class Constraint:
    coefficients: Vector
    relation: Relation
    rhs: Fraction
    label: str = ""


@dataclass(frozen=True)
class LinearProgram:
    """`signs` and every vector follow `variables`. Any bound but a sign is a constraint."""

    sense: Sense
    variables: tuple[str, ...]
    objective: Vector
    constraints: tuple[Constraint, ...]
    signs: tuple[Sign, ...]
    constant: Fraction = ZERO
    integers: frozenset[str] = frozenset()
    notes: tuple[str, ...] = field(default=(), compare=False)
    """What the reader assumed, for the output to say."""

    @classmethod
    def standard(cls, A: Iterable[Iterable[Number]], b: Iterable[Number], c: Sequence[Number]) -> "LinearProgram":
        """Maximise c·x subject to Ax ≤ b, x ≥ 0."""
        rows = (Constraint(tuple(map(Fraction, row)), "<=", Fraction(rhs)) for row, rhs in zip(A, b, strict=True))
        return cls("max", numbered(len(c)), tuple(map(Fraction, c)), tuple(rows), nonnegative(len(c)))

    @property
    def is_standard(self) -> bool:
        return (
            self.sense == "max"
            and not self.constant
            and all(row.relation == "<=" for row in self.constraints)
            and all(sign == "nonnegative" for sign in self.signs)
        )

    @property
    def orientation(self) -> int:
        """What the objective is multiplied by to make it one to maximise."""
        return 1 if self.sense == "max" else -1

    def value(self, point: Sequence[Number]) -> Fraction:
        return dot(self.objective, point) + self.constant

    def is_feasible(self, point: Sequence[Number]) -> bool:
        return all(map(has_sign, point, self.signs)) and all(
            holds(dot(row.coefficients, point), row.relation, row.rhs) for row in self.constraints
        )

    def combination(self, multipliers: Sequence[Number]) -> tuple[Vector, Fraction]:
        """The two sides of the sum of the constraints, each times its multiplier."""
        used = [(y, row) for y, row in zip(multipliers, self.constraints, strict=True) if y]
        weights = [y for y, _ in used]
        left = tuple(dot(weights, (row.coefficients[j] for _, row in used)) for j in range(len(self.variables)))
        return left, dot(weights, (row.rhs for _, row in used))


def numbered(n: int) -> tuple[str, ...]:
    return tuple(f"x{j}" for j in range(1, n + 1))


def nonnegative(n: int) -> tuple[Sign, ...]:
    sign: Sign = "nonnegative"
    return (sign,) * n


@lru_cache(maxsize=1024)
def split_name(name: str) -> tuple[str, int | None]:
    """A name's stem and numeric suffix."""
    match = re.fullmatch(r"(.*?)([0-9]{1,18})", name)
    return (match[1], int(match[2])) if match else (name, None)


def in_order(names: Iterable[str]) -> tuple[str, ...]:
    """By first appearance, except that names with one stem follow their numeric suffix."""
    families: dict[str, list[tuple[int, str]]] = {}
    for name in dict.fromkeys(names):
        stem, suffix = split_name(name)
        families.setdefault(stem, []).append((-1 if suffix is None else suffix, name))
    return tuple(name for family in families.values() for _, name in sorted(family))


def check_size(constraints: int, variables: int) -> None:
    for count, limit, what in (
        (constraints, limits.CONSTRAINTS, "constraints"),
        (variables, limits.VARIABLES, "variables"),
    ):
        if count > limit:
            raise InputError(
                f"more than {limit} {what}, which is the limit", "Use a floating-point solver such as HiGHS."
            )


def dense(terms: Mapping[str, Fraction], variables: Sequence[str]) -> Vector:
    return tuple(terms.get(name, ZERO) for name in variables)
