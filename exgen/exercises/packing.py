"""Values as a short string of letters and digits with a check: the body of a problem's code.

This is a stored format. Nothing here may change its meaning; a new layout needs a new tag in the registry.
"""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any, TypeVar

from exgen import limits
from exgen.errors import InputError
from exgen.lp.course import Course
from exgen.lp.program import Constraint, LinearProgram, Relation, Sense, Sign, Vector, check_size, numbered, ratio

Choice = TypeVar("Choice")

_ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
_BITS = [format(digit, "05b") for digit in range(32)]
_MISREAD = str.maketrans("OIL", "011", "-–— ")
# A prime, so that any one wrong character, and any two neighbours swapped, change the check.
_MODULUS = 1021
_LONGEST = 400_000
_SENSES: tuple[Sense, ...] = ("max", "min")
_RELATIONS: tuple[Relation, ...] = ("<=", ">=", "=")
_SIGNS: tuple[Sign, ...] = ("nonnegative", "nonpositive", "free")
_NAMES = {"slack": "x", "objective": "z", "phase1_objective": "w"}
_CONVENTIONS: dict[str, tuple[Any, ...]] = {
    "rule": ("standard", "bland", "lexicographic", "largest-increase", "random"),
    "entering_tie": ("smallest-index", "leftmost"),
    "leaving_tie": ("smallest-index", "topmost"),
    "objective_row": ("bottom", "top"),
    "rows": ("sorted", "in-place"),
    "layout": ("dictionary", "tableau", "slack-form"),
    "tableau_sign": ("-c", "+c"),
    "z_column": (False, True),
    "equalities": ("split", "keep"),
    "phase1": ("x0", "artificial", "big-m"),
}
_WORDS = ("x", "z", "w", "s", "zeta", "xi", "P", "Z")
_USUAL_FIELDS: dict[str, Any] = {key: choices[0] for key, choices in _CONVENTIONS.items()} | _NAMES
_USUAL = Course(**_USUAL_FIELDS)


def _check(digits: Iterable[int]) -> int:
    total = 1
    for digit in digits:
        total = (total * 32 + digit) % _MODULUS
    return -total * 1024 % _MODULUS


def looks_like_a_code(text: str) -> bool:
    return bool(re.fullmatch(r"[0-9A-Za-z]{4}(?:[-–— ]?[0-9A-Za-z]{1,4})+", text.strip()[:60].rstrip("-–— "))) and (
        text.upper() == text or bool(re.search("[0-9].*[0-9]", text))
    )


def damaged() -> InputError:
    return InputError("this code does not check out: a character is wrong or missing", "Copy it again from the sheet.")


class Packer:
    def __init__(self) -> None:
        self._bits: list[str] = []

    def flag(self, value: bool) -> None:
        self._bits.append("01"[value])

    def natural(self, value: int) -> None:
        """Exponential Golomb: three bits up to 3, five up to 11, and so on."""
        binary = format(value + 4, "b")
        self._bits.append("0" * (len(binary) - 3) + binary)

    def choice(self, value: Choice, choices: Sequence[Choice]) -> None:
        # A lone choice takes no bits, though format would still write one.
        if len(choices) > 1:
            self._bits.append(format(choices.index(value), f"0{(len(choices) - 1).bit_length()}b"))

    def numbers(self, values: Sequence[Fraction]) -> None:
        """Their count is for the caller to record."""
        whole = all(value.denominator == 1 for value in values)
        self.flag(whole)
        for value in values:
            self.natural(2 * value.numerator - 1 if value > 0 else -2 * value.numerator)
            if not whole:
                self.natural(value.denominator - 1)

    def text(self, value: str) -> None:
        data = value.encode()
        self.natural(len(data))
        self._bits += [format(byte, "08b") for byte in data]

    def course(self, course: Course) -> None:
        usual = all(getattr(course, key) == value for key, value in _USUAL_FIELDS.items())
        self.flag(usual)
        if usual:
            return
        for key, choices in _CONVENTIONS.items():
            self.choice(getattr(course, key), choices)
        for name in (getattr(course, key) for key in _NAMES):
            self.flag(name in _WORDS)
            self.choice(name, _WORDS) if name in _WORDS else self.text(name)

    def program(self, program: LinearProgram) -> None:
        rows = program.constraints
        self.natural(len(rows))
        self.natural(len(program.variables) - 1)
        self.flag(program.is_standard)
        if not program.is_standard:
            self.choice(program.sense, _SENSES)
            for row in rows:
                self.choice(row.relation, _RELATIONS)
            for sign in program.signs:
                self.choice(sign, _SIGNS)
            self.numbers([program.constant])
        self.numbers([*program.objective, *(a for row in rows for a in (*row.coefficients, row.rhs))])
        plain = program.variables == numbered(len(program.variables)) and not program.integers
        self.flag(plain)
        for name in () if plain else program.variables:
            self.text(name)
            self.flag(name in program.integers)

    def code(self) -> str:
        bits = "".join(self._bits)
        digits = [int(bits[k : k + 5].ljust(5, "0"), 2) for k in range(0, len(bits), 5)]
        digits += [0] * (-(len(digits) + 2) % 4)
        letters = "".join(_ALPHABET[digit] for digit in (*digits, *divmod(_check(digits), 32)))
        return "-".join(letters[k : k + 4] for k in range(0, len(letters), 4))


class Unpacker:
    def __init__(self, code: str) -> None:
        letters = code.strip().upper().translate(_MISREAD)
        if not 4 <= len(letters) <= _LONGEST or len(letters) % 4 or not set(letters) <= set(_ALPHABET):
            raise damaged()
        *digits, high, low = map(_ALPHABET.index, letters)
        if _check(digits) != 32 * high + low:
            raise damaged()
        self._bits, self._at = "".join([_BITS[digit] for digit in digits]), 0

    def _take(self, count: int) -> int:
        if self._at + count > len(self._bits):
            raise damaged()
        self._at += count
        return int(self._bits[self._at - count : self._at] or "0", 2)

    def finish(self) -> None:
        if "1" in self._bits[self._at :] or len(self._bits) - self._at >= 20:
            raise damaged()

    def flag(self) -> bool:
        return bool(self._take(1))

    def natural(self) -> int:
        zeros = self._bits.find("1", self._at) - self._at
        if not 0 <= zeros <= 4 * (limits.DIGITS + limits.EXPONENT):
            raise damaged()
        return self._take(2 * zeros + 3) - 4

    def choice(self, choices: Sequence[Choice]) -> Choice:
        position = self._take((len(choices) - 1).bit_length())
        if position >= len(choices):
            raise damaged()
        return choices[position]

    def numbers(self, count: int) -> Vector:
        whole, values = self.flag(), []
        for _ in range(count):
            folded = self.natural()
            values.append(ratio((folded + 1) // 2 if folded % 2 else -folded // 2, 1 if whole else self.natural() + 1))
        return tuple(values)

    def text(self) -> str:
        text = bytes(self._take(8) for _ in range(self.natural())).decode(errors="replace")
        if not text.isprintable():
            raise damaged()
        return text

    def course(self) -> Course:
        if self.flag():
            return _USUAL
        fields: dict[str, Any] = {key: self.choice(choices) for key, choices in _CONVENTIONS.items()}
        for key in _NAMES:
            fields[key] = self.choice(_WORDS) if self.flag() else self.text()
        if (fields["equalities"], fields["phase1"]) == ("keep", "x0") or not all(
            fields[key].isalpha() for key in _NAMES
        ):
            raise damaged()
        return Course(**fields)

    def program(self) -> LinearProgram:
        m, n = self.natural(), self.natural() + 1
        check_size(m, n)
        standard = self.flag()
        sense = "max" if standard else self.choice(_SENSES)
        relations: list[Relation] = ["<=" if standard else self.choice(_RELATIONS) for _ in range(m)]
        signs: list[Sign] = ["nonnegative" if standard else self.choice(_SIGNS) for _ in range(n)]
        constant = Fraction(0) if standard else self.numbers(1)[0]
        data = self.numbers(n + m * (n + 1))
        rows = [data[k : k + n + 1] for k in range(n, len(data), n + 1)]
        named = (
            [(name, False) for name in numbered(n)] if self.flag() else [(self.text(), self.flag()) for _ in range(n)]
        )
        if len({name for name, _ in named} - {""}) < n:
            raise damaged()
        constraints = tuple(
            Constraint(row[:-1], relation, row[-1]) for row, relation in zip(rows, relations, strict=True)
        )
        integers = frozenset(name for name, whole in named if whole)
        return LinearProgram(
            sense, tuple(name for name, _ in named), data[:n], constraints, tuple(signs), constant, integers
        )
