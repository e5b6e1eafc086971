"""Mathematics as a sequence of atoms, and the helpers that write it as a textbook would."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from exgen.lp.program import Number


@dataclass(frozen=True, slots=True)
class Var:
    name: str


@dataclass(frozen=True, slots=True)
class Op:
    """An operator, relation or bracket, as its Unicode character. `NEGATIVE` is the unary minus."""

    symbol: str


@dataclass(frozen=True, slots=True)
class Words:
    text: str


@dataclass(frozen=True, slots=True)
class Boxed:
    content: "Formula"


@dataclass(frozen=True, slots=True)
class Raised:
    """A superscript on the atom before it."""

    content: "Formula"


@dataclass(frozen=True, slots=True)
class Matrix:
    rows: tuple[tuple["Formula", ...], ...]


Atom = Fraction | Decimal | Var | Op | Words | Boxed | Raised | Matrix
"""A number among the atoms is never negative: its sign is an atom of its own."""


@dataclass(frozen=True, slots=True)
class Formula:
    atoms: tuple[Atom, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.atoms)


Piece = Formula | Atom | int | str
EMPTY = Formula()
NEGATIVE, MINUS, PLUS = Op("neg"), Op("−"), Op("+")
_SPELLINGS = {"<=": "≤", ">=": "≥", "-": "−"}


def formula(*pieces: Piece) -> Formula:
    """Join pieces. A string is an operator."""
    atoms: list[Atom] = []
    for piece in pieces:
        if isinstance(piece, Formula):
            atoms += piece.atoms
        elif isinstance(piece, str):
            atoms.append(Op(_SPELLINGS.get(piece, piece)))
        elif type(piece) is Fraction or type(piece) is int:
            atoms += (NEGATIVE, Fraction(-piece)) if piece.numerator < 0 else (Fraction(piece),)
        else:
            assert not isinstance(piece, int)
            atoms.append(piece)
    return Formula(tuple(atoms))


def decimal(value: Fraction) -> Decimal | None:
    """The same number as a decimal, if it has an end."""
    places = next((k for k in range(value.denominator.bit_length() + 1) if 10**k % value.denominator == 0), None)
    return None if places is None else Decimal(f"{value.numerator * 10**places // value.denominator}e-{places}")


def number(value: Number, decimals: bool = False) -> Formula:
    top, bottom = value.as_integer_ratio()
    size = _term(abs(top), bottom, "", decimals)
    return Formula((NEGATIVE, *size.atoms)) if top < 0 else size


def term(coefficient: Number, name: str, decimals: bool = False) -> Formula:
    """A term without its sign."""
    top, bottom = coefficient.as_integer_ratio()
    return _term(abs(top), bottom, name, decimals)


# A class's problems are made of the same few numbers and names. Whole numbers are quicker keys than fractions.
@lru_cache(maxsize=4096)
def _term(top: int, bottom: int, name: str, decimals: bool) -> Formula:
    size = Fraction(top, bottom)
    shown = (decimal(size) if decimals and bottom > 1 else None) or size
    return Formula((shown,) if not name else (Var(name),) if size == 1 else (shown, Var(name)))


def linear(terms: Iterable[tuple[Number, str]], decimals: bool = False) -> Formula:
    """A sum without zero terms, coefficients of 1 or doubled signs. The constant has the name ""."""
    atoms: list[Atom] = []
    for coefficient, name in terms:
        if top := coefficient.numerator:
            if atoms:
                atoms.append(MINUS if top < 0 else PLUS)
            elif top < 0:
                atoms.append(NEGATIVE)
            atoms += term(coefficient, name, decimals).atoms
    return Formula(tuple(atoms) or (Fraction(0),))


def listed(items: Iterable[Piece]) -> Formula:
    return formula(*[piece for item in items for piece in (",", item)][1:])


def vector(items: Iterable[Piece]) -> Formula:
    return formula("(", listed(items), ")")


def matrix(rows: Iterable[Iterable[Piece]]) -> Formula:
    return Formula((Matrix(tuple(tuple(formula(cell) for cell in row) for row in rows)),))


def equals(name: str, value: Piece) -> Formula:
    return formula(Var(name), "=", value)


def assignments(names: Sequence[str], values: Iterable[Piece]) -> list[Formula]:
    return [equals(name, value) for name, value in zip(names, values, strict=True)]


def interval(low: Fraction | None, name: str, high: Fraction | None) -> Formula:
    if low is None:
        return formula(NEGATIVE, "∞", "<", Var(name), "<", "∞") if high is None else formula(Var(name), "<=", high)
    return formula(Var(name), ">=", low) if high is None else formula(low, "<=", Var(name), "<=", high)
