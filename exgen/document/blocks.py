"""The parts of a page."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from exgen.document.drawing import Box, Shape
from exgen.document.formula import Formula, Var, formula


@dataclass(frozen=True, slots=True)
class Strong:
    text: str


@dataclass(frozen=True, slots=True)
class Code:
    text: str


Inline = str | Formula | Strong | Code
Text = tuple[Inline, ...]
Phrase = Inline | Var | Fraction | int | Text


@dataclass(frozen=True, slots=True)
class Heading:
    text: str


@dataclass(frozen=True, slots=True)
class Paragraph:
    text: Text
    leads: bool = False
    """Introduces what follows, so no page break may come after it."""


@dataclass(frozen=True, slots=True)
class Display:
    formula: Formula


@dataclass(frozen=True, slots=True)
class Grid:
    """Formulas in right-aligned columns: a problem, a dictionary or a tableau. Never split across pages."""

    rows: tuple[tuple[Formula, ...], ...]
    rules: tuple[int, ...] = ()
    """The rows that have a line above them."""
    bars: tuple[int, ...] = ()
    """The columns that have a line on their left. A grid with any is spaced as a table."""
    footer: Formula | None = None


@dataclass(frozen=True, slots=True)
class Table:
    header: tuple[Text, ...]
    rows: tuple[tuple[Text, ...], ...]
    align: str
    """One of l, c, r for each column, or p for one that wraps."""


@dataclass(frozen=True, slots=True)
class Bullets:
    items: tuple[Text, ...]
    depths: tuple[int, ...] = ()


@dataclass(frozen=True, slots=True)
class Quote:
    """A line of someone's own file, with the columns from `start` up to `end` marked."""

    line: int
    text: str
    start: int = 0
    end: int = 0


@dataclass(frozen=True, slots=True)
class Listing:
    """Someone's own lines, with their numbers."""

    lines: tuple[tuple[int, str], ...]
    flagged: frozenset[int] = frozenset()


@dataclass(frozen=True, slots=True)
class Figure:
    """Left out of plain text, so it never says anything that the words do not."""

    shapes: tuple[Shape, ...]
    extent: Box
    caption: str
    description: str
    """For a reader who cannot see it."""


@dataclass(frozen=True, slots=True)
class Together:
    blocks: tuple["Block", ...]


Block = Heading | Paragraph | Display | Grid | Table | Bullets | Quote | Listing | Figure | Together


@dataclass(frozen=True)
class Section:
    """One question on a sheet or in a key."""

    title: str
    blocks: Sequence[Block]
    marks: str = ""
    code: str = ""
    room: int = 0
    """Centimetres to work in; 0 for the rest of the page."""
    whole: bool = False
    """Whether to keep it on one page, outside a sheet."""


@dataclass(frozen=True)
class Paper:
    role: Literal["sheet", "key", "solution"]
    title: str
    sections: Sequence[Section]
    id: str = ""
    name: str = ""
    instructions: str = ""
    marks: str = ""


def unpictured(blocks: Iterable[Block]) -> list[Block]:
    """A statement as a key repeats it: without the blank grid to draw on."""
    return [block for block in blocks if not isinstance(block, Figure)]


def phrase(template: str, *values: Phrase) -> Text:
    """Fill each {} of our own wording. The values are never searched for more."""
    parts = template.split("{}")
    text: list[Inline] = [parts[0]]
    for value, part in zip(values, parts[1:], strict=True):
        if isinstance(value, tuple):
            text += value
        else:
            text.append(formula(value) if isinstance(value, Var | int) or type(value) is Fraction else value)  # type: ignore[arg-type]
        text.append(part)
    return tuple(piece for piece in text if piece != "")


def say(template: str, *values: Phrase) -> Paragraph:
    return Paragraph(phrase(template, *values), leads=template.endswith(":"))


def series(items: Iterable[Phrase], last: str = " and ") -> Text:
    """a, b and c."""
    values = list(items)
    slots = ["{}"] * len(values)
    return phrase(", ".join(slots[:-1]) + last + "{}" if len(values) > 1 else "".join(slots), *values)


def sentences(parts: Iterable[Text]) -> Paragraph:
    return Paragraph(tuple(piece for part in parts if part for piece in (" ", *part))[1:])


def counted(count: int | Fraction, noun: str, plural: str = "") -> str:
    return f"{points(Fraction(count))} {noun if count == 1 else plural or noun + 's'}"


def points(value: Fraction) -> str:
    """A mark as people read it: to two decimal places at most."""
    if value.denominator == 1 and value.numerator >= 0:
        return str(value.numerator)
    whole, hundredths = divmod(int(value * 100 + Fraction(1, 2)), 100)
    return f"{whole}.{hundredths:02}".rstrip("0").rstrip(".")
