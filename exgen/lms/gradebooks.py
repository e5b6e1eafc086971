"""Filling marks into the gradebook that was downloaded, and changing nothing else in it."""

import re
import warnings
import zipfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from io import BytesIO
from pathlib import Path

from exgen import files, limits
from exgen.errors import InputError, quoted
from exgen.lms import delimited, layouts, pairing, tables, times
from exgen.lms.records import Mark, Student, Upload
from exgen.reader import archives


@dataclass(frozen=True)
class Filled:
    content: bytes
    column: str
    warnings: tuple[str, ...]


def _written(score: Fraction) -> str:
    whole, cents = divmod(int(abs(score) * 100 + Fraction(1, 2)), 100)
    return "-" * (score < 0) + f"{whole}.{cents:02}".rstrip("0").rstrip(".")


def _stated(text: str) -> Fraction | None:
    match = re.fullmatch(r"(\d{1,9}(?:[.,]\d{3})*?)(?:[.,](\d{1,2}|\d{4,9}))?", text)
    return Fraction(f"{re.sub('[.,]', '', match[1])}.{match[2] or 0}") if match else None


def _decimal_mark(rows: list[list[str]], layout: layouts.Layout, column: layouts.Column, separator: str) -> str:
    cells = [column.most, *(row[column.index] for row in rows if column.index < len(row))]
    cells += [cell for row in rows for k, cell in enumerate(row) if k not in layout.identity]
    marks = (re.fullmatch(r"-?\d+([.,])(?:\d\d?|\d{4,})", cell.strip()) for cell in cells)
    return next((match[1] for match in marks if match), "," if separator == ";" else ".")


def _workbook(data: bytes, cells: Mapping[tuple[int, int], str]) -> bytes:
    import openpyxl

    saved = BytesIO()
    try:
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(BytesIO(data), rich_text=True)
            visible = (sheet for sheet in book.worksheets if sheet.sheet_state == "visible")
            sheet = next(s for s in visible if any(cell not in (None, "") for row in s.values for cell in row))
            for (row, column), text in cells.items():
                sheet.cell(row + 1, column + 1, float(text))
            book.save(saved)
    except Exception:  # The library raises whatever its XML and zip readers do.
        raise InputError("this workbook cannot be filled in", "Download the gradebook as .csv.") from None
    # openpyxl stamps the time on what it saves, and a regrade must give the same bytes.
    with zipfile.ZipFile(saved) as new:
        parts = {name: new.read(name) for name in new.namelist()}
    stamp = rb"<dcterms:(created|modified)\b.*?</dcterms:\1>"
    parts["docProps/core.xml"] = re.sub(stamp, b"", parts["docProps/core.xml"])
    return files.zipped(parts)


def _fill(
    data: bytes, marks: Sequence[Mark], everyone: Sequence[Student], title: str, wanted: str, out_of: Fraction
) -> Filled:
    rows = tables.rows_of(data)
    layout = layouts.of(rows)
    column = layouts.chosen(layout, title, wanted)
    notes = []
    most = _stated(column.most)
    if most is not None and _written(most) != _written(out_of):
        notes.append(
            f"{quoted(column.title)} is out of {_written(most)} in the gradebook, but the marks are out of "
            f"{_written(out_of)}. They were not rescaled: change the assignment's maximum before you upload them."
        )
    students = {student.id: student for student in (*everyone, *(mark.student for mark in marks))}
    paired = pairing.rows_of(list(students.values()), layout.people)
    cells = {}
    for mark in marks:
        who = f"{mark.student.id} ({mark.student.name})" if mark.student.name else mark.student.id
        row, score = paired.get(mark.student.id), _written(mark.score)
        if row is None:
            notes.append(f"No row of the gradebook is clearly that of {who}. Enter the mark, {score}, by hand.")
        elif "".join(rows[row][column.index : column.index + 1]).strip().upper() == "EX":
            notes.append(f"{who} is excused in the gradebook, so the mark, {score}, was not entered.")
        else:
            cells[row, column.index] = score
    if archives.is_zip(data):
        return Filled(_workbook(data, cells), column.header, tuple(notes))
    table = delimited.parse(data)
    point = _decimal_mark(rows, layout, column, table.separator)
    content = table.changed({place: score.replace(".", point) for place, score in cells.items()})
    return Filled(content, column.header, tuple(notes))


def fill(
    path: Path, marks: Sequence[Mark], everyone: Sequence[Student], title: str, column: str, out_of: Fraction
) -> Filled:
    """`column` may be empty. `everyone` is the whole class, which shows when a name is ambiguous."""
    try:
        return _fill(files.read_bytes(path, limits.TABLE_BYTES), marks, everyone, title, column, out_of)
    except InputError as error:
        raise error.at(files.label(path)) from None


def dated(path: Path, uploads: Sequence[Upload]) -> list[Upload]:
    """Moodle's zip has no times. Its worksheet has them, and says what was late."""
    if not any(upload.system == "moodle" for upload in uploads):
        return list(uploads)
    rows = tables.read_rows(path)
    layout = layouts.of(rows)
    labels = list(map(layouts.folded, layout.headers))
    cells = {
        person.aliases.get("moodle"): dict(zip(labels, rows[k], strict=False)) for k, person in layout.people.items()
    }

    def with_time(upload: Upload) -> Upload:
        own = cells.get(upload.sender[0], {}) if upload.system == "moodle" and upload.sender else {}
        # The date follows the day of the week.
        time = times.parse(re.sub(r"^\D+?, ", "", own.get("last modified (submission)", "")))
        late = bool(re.search(r"\blate\b", own.get("status", "")))
        return replace(upload, time=upload.time or time, late=upload.late or late)

    return list(map(with_time, uploads))


def identities(path: Path) -> list[Student]:
    """The people in a gradebook. Each one's id is the first they have of number, login, email and the system's id."""
    try:
        return list(layouts.of(tables.read_rows(path)).people.values())
    except InputError as error:
        raise error.at(files.label(path)) from None
