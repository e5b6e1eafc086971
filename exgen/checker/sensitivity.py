"""Marking a sensitivity question, whose parts are lettered and use the same labels again and again."""

import re
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import pairwise
from string import ascii_lowercase

from exgen.checker.parts import Mistake, Parts, compared, shown
from exgen.checker.report import Report
from exgen.document.formula import interval
from exgen.document.sensitivity import affine, symbol
from exgen.document.typed import typed
from exgen.lp.program import ZERO, Vector, dot
from exgen.lp.standard import StandardForm
from exgen.reader import fields
from exgen.reader.decoding import blanked
from exgen.reader.expressions import ONE
from exgen.reader.fields import Field
from exgen.reader.work.macros import expanded
from exgen.reader.work.segments import without_comments
from exgen.reader.work.written import Figure
from exgen.simplex import certificates, sensitivity
from exgen.simplex.sensitivity import CHANGES, Affine, Change, Curve, Range, Result, Task

_HALF = Fraction(1, 2)
_LETTER = re.compile(r"[\s>*#]{0,9}(?:part )?(?:\(([a-z])\)|([a-z])[).](?!\w))[*:]{0,3}", re.IGNORECASE)

Labels = Mapping[str, Sequence[str]]
Line = tuple[int, str]


def labels(form: StandardForm, task: Task) -> Labels:
    """The labels of one part, each with its other spellings."""
    if task.part == "marginal-values":
        return {"y": ("marginal values", "shadow prices", "y1")}
    if task.part.startswith("range"):
        return {"range": (f"range of {symbol(task)}", symbol(task), "interval")}
    if task.part not in CHANGES:
        return {"breakpoints": ("breakpoint", "break points"), "pieces": ("formulas", "formulae")}
    return {
        "stays optimal": ("basis stays optimal", "the basis stays optimal", "still optimal", "optimal", "survives"),
        "point": ("x", "solution", "optimal point", "optimal solution"),
        "value": (form.names.objective, "z", "optimal value"),
    }


def _sections(text: str, letters: str) -> dict[str, list[Line]]:
    """The lines under each letter, with the letter blanked out. Those before the first are under ""."""
    sections: dict[str, list[Line]] = {letter: [] for letter in ("", *letters)}
    current = letters if len(letters) == 1 else ""
    for number, line in enumerate(without_comments(expanded(text)).split("\n"), 1):
        match = _LETTER.match(line)
        if match and (letter := (match[1] or match[2]).lower()) in letters:
            current, line = letter, " " * match.end() + line[match.end() :]
        sections[current].append((number, line))
    return sections


def _segments(lines: Sequence[Line], known: Labels) -> Iterator[Line]:
    """Cut a line such as `yes, z = 4 at x = (1, 2)` before each label."""
    names = "|".join(re.escape(name) for label, others in known.items() for name in (label, *others))
    joint = re.compile(rf"(?:[,;.]|\b(?:and|at|with)\b)(?=\s{{0,9}}(?:{names})\s{{0,9}}[:=])", re.IGNORECASE)
    for number, line in lines:
        start = 0
        for match in list(joint.finditer(line))[:3] if len(known) > 1 else ():
            yield number, " " * start + line[start : match.start()]
            start = match.end()
        yield number, " " * start + line[start:]


def _field(lines: Sequence[Line]) -> Field:
    placed = dict(lines)
    return Field(min(placed), "\n".join(placed.get(number, "") for number in range(1, max(placed) + 1)))


def _parts(text: str, wanted: Mapping[str, Labels]) -> Parts:
    parts = Parts(text, {f"({letter}) {label}": () for letter, known in wanted.items() for label in known})
    parts.fields, loose = {}, list[Line]()
    for letter, lines in _sections(text, "".join(wanted)).items():
        known = wanted.get(letter, {})
        segments = list(_segments(lines, known))
        found = fields.read("\n".join(line for _, line in segments), known)
        first = next(iter(known), "")
        for label, field in found.items():
            own = [
                (number, line)
                for (number, _), line in zip(segments, field.text.split("\n"), strict=False)
                if line.strip()
            ]
            # A part's first answer may come straight after its letter.
            bare = first not in found and (len(known) == 1 or re.match(r"\s*(?:yes|no)\b", field.text, re.IGNORECASE))
            if own and (label or (first and bare)):
                parts.fields[f"({letter}) {label or first}"] = _field(own)
            else:
                loose += own
    if loose:
        parts.fields[""] = _field(loose)
    return parts


def _in_order(field: Field, names: Sequence[str]) -> None:
    named = [word for word in field.words if word in names]
    if named != sorted(set(named), key=names.index):
        raise field.error("these values are not in order", f"Give them in the order {', '.join(names)}.")


def _prices(parts: Parts, letter: str, form: StandardForm, y: Vector) -> Vector | None:
    def reading(field: Field) -> list[Figure]:
        _in_order(field, [f"y{i + 1}" for i in range(form.m)])
        return field.vector(form.m)

    def objection(figures: list[Figure]) -> Mistake | None:
        # A degenerate optimum has other prices too.
        if certificates.proves_bound(form.program, fields.values(figures, y), dot(form.b, y)):
            return None
        if all(figure.agrees(-value) for figure, value in zip(figures, y, strict=True)):
            what = "The signs are reversed: more of a resource can never lower the maximum."
            return Mistake(what, f"The marginal values are {shown(y)}.", "sign", credit=_HALF)
        return compared("The vector of marginal values", figures, y)

    figures = parts.judge(f"({letter}) Marginal values", 2, f"({letter}) y", reading, objection)
    return None if figures is None else fields.values(figures, y)


def _range(parts: Parts, letter: str, form: StandardForm, task: Task, span: Range) -> None:
    def matches(ends: tuple[Figure | None, Figure | None], right: Range) -> list[bool]:
        return [
            end is None if f is None else end is not None and f.agrees(end) for f, end in zip(ends, right, strict=True)
        ]

    def objection(ends: tuple[Figure | None, Figure | None]) -> Mistake | None:
        low, high = matches(ends, span)
        if low and high:
            return None
        detail = f"The basis stays optimal for {typed(interval(span.low, symbol(task), span.high))}."
        if all(matches(ends, span.shifted(-sensitivity.datum(form, task)))):
            what = f"This is the range of the change in {symbol(task)}; add its present value to each end."
            return Mistake(what, detail, "range-of-change", credit=Fraction(3, 4))
        which = "Neither end of the range is" if low == high else f"The {'upper' if low else 'lower'} end is not"
        return Mistake(f"{which} right.", detail, credit=_HALF * (low + high))

    parts.judge(f"({letter}) Range of {symbol(task)}", 2, f"({letter}) range", Field.interval, objection)


def _change(parts: Parts, letter: str, task: Task, change: Change, estimate: Fraction | None) -> None:
    program, form, tag = change.program, change.form, f"({letter})"

    def verdict(stays: bool) -> Mistake | None:
        if stays == change.survives:
            return None
        if change.survives:
            why = f"It does: its new {form.course.noun} is feasible, and no variable improves the objective."
        elif change.forced:
            gone = "a basic variable" if task.part == "remove-variable" else "a binding constraint"
            why = f"It does not: {gone} is gone."
        else:
            effect = "a basic variable is now negative" if change.by_dual else "a variable now improves the objective"
            why = f"It does not: {effect}."
        return Mistake("This is not the right verdict on the basis.", why)

    def reading(field: Field) -> list[Figure]:
        _in_order(field, [name.lower() for name in program.variables])
        figures = field.numbers()
        if task.part == "remove-variable" and len(figures) == form.n and not figures[task.at].value:
            return figures[: task.at] + figures[task.at + 1 :]
        return field.vector(len(program.variables))

    def point_objection(figures: list[Figure]) -> Mistake | None:
        point = fields.values(figures, change.point)
        feasible = program.is_feasible(point)
        if feasible and program.value(point) == change.value:
            return None
        what = (
            "This point is feasible, but not optimal, after the change."
            if feasible
            else "This point is not feasible after the change."
        )
        # Zeros are too easily right to earn anything.
        right = sum(a == b != 0 for a, b in zip(point, change.point, strict=True))
        credit = min(Fraction(right, len(point) - 1 or 1), _HALF)
        return Mistake(what, f"An optimal point is {shown(change.point)}.", credit=credit)

    parts.judge(f"{tag} Verdict on the basis", 1, f"{tag} stays optimal", Field.yes_or_no, verdict)
    figures = parts.judge(f"{tag} Optimal point", 2, f"{tag} point", reading, point_objection)
    values = [change.value, *([] if estimate is None else [estimate])]
    if figures and any(point := fields.values(figures, change.point)):
        values.append(program.value(point))

    def number(field: Field) -> Figure:
        if re.search(r"(?:\bat\b|[,;]).*=", field.text):
            raise field.error("there is more than the value here", f'Put the point after "{tag} point:".')
        return field.number()

    parts.judge(
        f"{tag} Optimal value",
        1,
        f"{tag} value",
        number,
        lambda figure: compared("The optimal value", [figure], *([value] for value in values)),
    )


def _formulas(field: Field, t: str) -> list[tuple[Figure, Figure]]:
    """Each piece's constant and slope. Where a piece holds may follow it, and is passed over."""
    found: list[tuple[Figure, Figure]] = []
    text = re.sub(
        r",? *\b(?:for|if|when|on)\b(?: *t *in *)?(?: *[\[(][^\])\n]*[\])]|[^,;\n]*)",
        lambda m: " " * len(m[0]),
        field.text,
    )
    for match in re.finditer(r"[^,;\s][^,;\n]*", text):
        before = text[: match.start()]
        piece = Field(before.count("\n") + 1, blanked(before) + match[0])
        line = piece.linear([t])
        constant = Figure(line.constant, piece.place, line.decimals.get(ONE, 0))
        slope = Figure(line.terms.get(t, ZERO), piece.place, line.decimals.get(t, 0))
        if not found or (found[-1][0].value, found[-1][1].value) != (constant.value, slope.value):
            found.append((constant, slope))
        if len(found) > 20:
            raise field.error("this answer is too long", "Give one formula for each piece.")
    return found


def _curve(parts: Parts, letter: str, t: str, curve: Curve) -> None:
    tag, lines = f"({letter})", [line for _, line in curve.pieces]

    def pieces_objection(pieces: list[tuple[Figure, Figure]]) -> Mistake | None:
        def same(piece: tuple[Figure, Figure], line: Affine) -> bool:
            return all(map(Figure.agrees, piece, line))

        if len(pieces) == len(lines) and all(map(same, pieces, lines)):
            return None
        right = sum(any(same(piece, line) for piece in pieces) for line in lines)
        detail = f"From left to right they are {', '.join(typed(affine(line, t)) for line in lines)}."
        credit = min(Fraction(right, max(len(lines), len(pieces))), Fraction(3, 4))
        return Mistake("A piece is wrong, missing or out of order.", detail, credit=credit)

    pieces = parts.judge(f"{tag} Pieces", 3, f"{tag} pieces", lambda f: _formulas(f, t.lower()), pieces_objection)
    # The ends of a basis's stretch are no mistake, even where the slope does not change.
    harmless = {ZERO, *(stretch.t for stretch in curve.stretches[1:])} - set(curve.breakpoints)
    versions = [curve.breakpoints]
    if pieces and len(pieces) > 1 and all(p[1].value != q[1].value for p, q in pairwise(pieces)):
        versions.append(tuple((q[0].value - p[0].value) / (p[1].value - q[1].value) for p, q in pairwise(pieces)))

    def breaks_objection(figures: list[Figure]) -> Mistake | None:
        given = sorted((f for f in figures if f.value not in harmless), key=lambda f: f.value)
        if any(len(given) == len(version) and all(map(Figure.agrees, given, version)) for version in versions):
            return None
        right = sum(any(f.agrees(point) for f in given) for point in curve.breakpoints)
        credit = min(Fraction(right, max(len(given), len(curve.breakpoints), 1)), _HALF)
        detail = f"The slope changes at {', '.join(map(str, curve.breakpoints))}."
        return Mistake("A breakpoint is wrong or missing.", detail, credit=credit)

    parts.judge(f"{tag} Breakpoints", 2, f"{tag} breakpoints", Field.numbers, breaks_objection)


def check(text: str, form: StandardForm, value: Fraction, tasks: Sequence[Task], results: Sequence[Result]) -> Report:
    """`value` is the optimum before any change."""
    parts = _parts(text, {letter: labels(form, task) for letter, task in zip(ascii_lowercase, tasks, strict=False)})
    y = None
    for letter, task, result in zip(ascii_lowercase, tasks, results, strict=False):
        if isinstance(result, Change):
            estimate = None
            if y and task.part == "change-b" and result.survives:
                estimate = value + y[task.at] * (task.numbers[0] - form.b[task.at])
            _change(parts, letter, task, result, estimate)
        elif isinstance(result, Curve):
            _curve(parts, letter, form.names.parameter, result)
        elif isinstance(result, Range):
            _range(parts, letter, form, task, result)
        else:
            y = _prices(parts, letter, form, result)
    return parts.report()
