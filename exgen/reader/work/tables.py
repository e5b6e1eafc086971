"""Reading tableaux: which lines are rows, and which number of a row belongs under which heading."""

import re
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from exgen.reader.expressions import ONE, TIMES_M
from exgen.reader.work.cells import REDUCED, Cell, Line
from exgen.reader.work.equations import General, place_of
from exgen.reader.work.multiples import joined, split_multiples
from exgen.reader.work.vocabulary import Vocabulary
from exgen.reader.work.written import RHS, Figure, Place, Tableau, TableRow, Unread

_RHS = re.compile(r"rhs|r\.?h\.?s\.?|b|b_?i|x_?b|1|const(ant)?s?|values?|sol(ution|n)?|qty|quantity|right.*|ans|\*|=")
_AFTER = re.compile(r"(min)?ratios?.*|min|theta|test|.*/.*")
_NUMBERING = re.compile(r"c_?b|c_?b_?i|eq\.?|equation|row|no\.?")
_ASIDE = re.compile(r"c_?j|z_?j")


def _run(line: Line) -> range:
    """The longest stretch of numbers, allowing for single cells in it that cannot be read."""
    best, start, gap = range(0), None, 0
    for k, cell in enumerate(line.cells):
        if cell.figure is not None:
            # A label ends the numbers before it, which are a row's number or its cost.
            label = gap == 1 and start is not None and k - start <= 3 and line.cells[k - 1].text[:1].isalpha()
            start, gap = k if start is None or label or gap > 1 else start, 0
            best = max(best, range(start, k + 1), key=len)
        elif cell.text or not line.ruled:
            gap += 2 if "=" in cell.text else 1
    return best


def is_row(line: Line, variables: int) -> bool:
    """Mostly numbers, after a label or two."""
    run = _run(line)
    figures = sum(line.cells[k].figure is not None for k in run)
    if (
        run.start > 4
        or figures < 2
        or any(re.search("[=<>]", cell.text) and not cell.text.startswith("z=") for cell in line.cells[: run.start])
    ):
        return False
    unread = sum(line.cells[k].figure is None and bool(line.cells[k].text) for k in run)
    return (len(run) > variables or (line.ruled and len(line.cells) > variables + 2)) and unread <= 1


def is_header(line: Line, vocabulary: Vocabulary) -> bool:
    names = sum(vocabulary.is_variable(cell.text) for cell in line.cells)
    return names >= 2 and line.figures <= 1 and 2 * names + 3 >= sum(bool(cell.text) for cell in line.cells)


class _Heading(NamedTuple):
    line: Line
    columns: dict[int, str]
    """The cells that head columns of the tableau, by position."""
    numbering: int
    """How many numbers stand between a row's label and its first entry."""


def _heading(header: Line, body: Sequence[Line], vocabulary: Vocabulary) -> _Heading | None:
    texts = [cell.text.removeprefix("-") for cell in header.cells]
    real = [
        k
        for k, text in enumerate(texts)
        if vocabulary.is_variable(text) and (text in vocabulary.given or not _RHS.fullmatch(text))
    ]
    certain = [k for k in real if texts[k] in vocabulary.given or re.search("[0-9]", texts[k])] or real
    if not certain:
        return None
    # Left of the variables only the objective heads a column: L, B and c_B head labels.
    first = certain[0] - (certain[0] > 0 and texts[certain[0] - 1] in vocabulary.objectives - {"c", "v", "r"})
    columns = {k: texts[k] for k in real if k >= first and not (_AFTER.fullmatch(texts[k]) and k > certain[-1])}
    last = max(columns)
    after = [
        k
        for k in range(last + 1, len(texts))
        if texts[k] and not _AFTER.fullmatch(texts[k]) and (texts[k] != "=" or k + 1 == len(texts))
    ]
    ratio = next((k for k in range(last + 1, len(texts)) if _AFTER.fullmatch(texts[k])), len(texts))
    named = [k for k in after if _RHS.fullmatch(texts[k]) and k < ratio]
    before = (
        first > 0
        and _RHS.fullmatch(texts[first - 1])
        and texts[first - 1] != "*"
        and (first > 1 or not header.ruled or len(texts[0]) > 2)
    )
    if not named and (before or any(line.valued for line in body[1:-1] or body)):
        columns = {first - 1: RHS} | columns
    else:
        columns[(named or after or [last + 1])[0]] = RHS
    leading = [text for text in texts[: max(min(columns), 0)] if text and not text.startswith("iter")]
    label = next((k for k, text in enumerate(leading) if not _NUMBERING.fullmatch(text)), -1)
    return _Heading(header, columns, sum(bool(_NUMBERING.fullmatch(text)) for text in leading[label + 1 :]))


def _label(cells: Sequence[Cell], vocabulary: Vocabulary) -> tuple[str, bool]:
    """The variable that labels a row, and whether the label calls it the objective."""
    for text in reversed([cell.text for cell in cells if cell.figure is None and cell.text]):
        name = text.strip("-()")
        if REDUCED.fullmatch(text) or name in vocabulary.objectives:
            return (name if name in vocabulary.objectives else ""), True
        if vocabulary.is_variable(name):
            return name, False
    return "", False


def _entries(line: Line, heading: _Heading | None, vocabulary: Vocabulary) -> tuple[list[Cell], list[Cell]]:
    """A row's cells that are entries of the tableau, and those that label it."""
    if heading is not None and line.ruled and heading.line.ruled and not line.valued:
        start, spare = min(heading.columns), len(line.cells) - len(heading.line.cells)
        shifted = start == 0 and line.cells[0].figure is None
        if start >= 0 and not shifted and -2 <= spare <= 1:
            return [line.cells[k] if k < len(line.cells) else Cell("") for k in heading.columns], line.cells[
                :start
            ] or line.cells[max(heading.columns) + 1 :]
    run = _run(line)
    named = run.stop < len(line.cells) and line.cells[run.stop].text.strip("-") in vocabulary.objectives
    entries = line.cells[run.start : run.stop]
    labels = line.cells[: run.start] or line.cells[run.stop :][-1:]
    if heading is None:
        return entries, labels
    width = len(heading.columns)
    entries += line.cells[run.stop : run.stop + (named and len(entries) < width)]
    return entries[max(min(heading.numbering, len(entries) - width), 0) :][:width], labels


def _row(line: Line, heading: _Heading | None, vocabulary: Vocabulary, unread: list[Unread]) -> TableRow:
    entries, labels = _entries(line, heading, vocabulary)
    labels += [cell for cell in entries if REDUCED.fullmatch(cell.text)]
    entries = [Cell("") if REDUCED.fullmatch(cell.text) else cell for cell in entries]
    label, objective = _label(labels, vocabulary)
    figures: list[Figure | None] = []
    for cell in entries:
        bare = cell.figure is None and cell.text.strip("-") in vocabulary.objectives
        objective |= cell.objective or bare
        legible = cell.figure is not None or bare or not cell.text.strip("-")
        figures.append((cell.figure or Figure(Fraction(0), Place(line.line))) if legible else None)
        if not legible:
            unread.append(
                Unread(Place(line.line), f'the entry "{cell.text[:20]}" is not a number. Write it as 3, -2/5 or 0.4.')
            )
    row = TableRow(label, figures, line.line, objective)
    # A row of reduced costs often leaves the objective's value to another row.
    if heading is not None and objective and any(REDUCED.fullmatch(cell.text) for cell in labels):
        k = list(heading.columns.values()).index(RHS)
        if len(figures) == len(heading.columns) - 1:
            figures.insert(k, Figure(Fraction(0), Place(line.line)))
            row.valueless = True
        elif len(entries) > k and not entries[k].text:
            row.valueless = True
    return row


def is_aside(line: Line) -> bool:
    return any(cell.figure is None and _ASIDE.fullmatch(cell.text) for cell in line.cells[:4])


def _fitted(line: Line, heading: _Heading | None, width: int, vocabulary: Vocabulary, unread: list[Unread]) -> TableRow:
    """Only the width of the tableau can tell whether `2/3 M` is one entry."""
    places = [] if line.ruled else split_multiples(line.cells)
    if not places or (excess := len(_run(line)) - width) <= 0:
        return _row(line, heading, vocabulary, unread)
    row = _row(line._replace(cells=joined(line.cells, places)), heading, vocabulary, unread)
    if excess != len(places) + (heading.numbering if heading else 0):
        why = "it is not clear where each entry of this row ends. Write them all, with | between them."
        unread.append(Unread(Place(line.line), why))
        row.cells = [None] * width
    return row


def tableau(header: Line | None, lines: Sequence[Line], vocabulary: Vocabulary, unread: list[Unread]) -> Tableau:
    body = [line for line in lines if not is_aside(line)]
    heading = _heading(header, body, vocabulary) if header else None
    columns = len(heading.columns) if heading else min((len(_run(line)) for line in body), default=0)
    rows = [_fitted(line, heading, columns, vocabulary, unread) for line in body]
    widths = Counter(len(row.cells) for row in rows)
    # Without a header, longer rows end in a ratio; but one row between the others that falls short has lost an entry.
    short = [row for row in rows if len(row.cells) == min(widths)]
    lost = len(short) == 1 and short[0] in rows[1:-1] and not short[0].objective
    width = len(heading.columns) if heading else widths.most_common(1)[0][0] if lost else min(widths)
    for row in rows:
        if len(row.cells) < width:
            why = (
                f"this row has {len(row.cells)} entries, and the tableau has {width} columns. "
                "Write every entry, zeros too."
            )
            unread.append(Unread(Place(row.line), why))
            row.cells = [None] * width
        del row.cells[width:]
    return Tableau(list(heading.columns.values()) if heading else None, rows)


def from_equations(equations: Sequence[General], vocabulary: Vocabulary) -> Tableau:
    """A system such as `2x1 + x2 + s1 = 14` is a tableau with its variables written in."""
    names = list(dict.fromkeys(name for row in equations for side in (row.terms, row.rhs) for name in side.names))
    rows = []
    for left, right, line, _ in equations:
        cells: list[Figure | None] = []
        for name, turn in (*((name, 1) for name in names), (ONE, -1)):
            value, penalty = (
                turn * (left.terms.get(key, 0) - right.terms.get(key, Fraction(0))) for key in (name, name + TIMES_M)
            )
            span = left.spans.get(name) or right.spans.get(name)
            cells.append(
                Figure(
                    value,
                    place_of(*span) if span else Place(line),
                    left.decimals.get(name) or right.decimals.get(name, 0),
                    penalty,
                )
            )
        rows.append(TableRow("", cells, line, bool({*left.names, *right.names} & vocabulary.objectives)))
    return Tableau([*names, RHS], rows)
