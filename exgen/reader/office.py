"""The text of Word documents, equations included, and the cells of Excel workbooks."""

import re
import warnings
from collections.abc import Iterator
from fractions import Fraction
from io import BytesIO
from typing import Any

from exgen import limits
from exgen.errors import InputError
from exgen.reader.decoding import OBJECT

_MOST_COLUMNS = 2_000
_PLACES = 6


def _tag(element: Any) -> str:
    return str(element.tag).rpartition("}")[2]


def _setting(element: Any, *path: str) -> str | None:
    """The `val` of a property, such as a bracket's character."""
    for name in path:
        element = next((child for child in element if _tag(child) == name), None)
        if element is None:
            return None
    return next((str(value) for key, value in element.attrib.items() if key.endswith("val")), "")


def _parts(element: Any, name: str) -> list[str]:
    return [_text(child) for child in element if _tag(child) == name]


def _text(element: Any) -> str:
    tag = _tag(element)

    def part(name: str) -> str:
        return "".join(_parts(element, name))

    match tag:
        case "t":
            return str(element.text or "")
        case "tab" | "br" | "cr" | "noBreakHyphen":
            return {"tab": "\t", "noBreakHyphen": "-"}.get(tag, "\n")
        case "f":
            return f"(({part('num')})/({part('den')}))"
        case "sSub" | "sSup" | "sSubSup":
            return (
                part("e")
                + (f"_{{{part('sub')}}}" if part("sub") else "")
                + (f"^{{{part('sup')}}}" if part("sup") else "")
            )
        case "d":
            opening, closing = (_setting(element, "dPr", name) for name in ("begChr", "endChr"))
            inside = ",".join(_parts(element, "e"))
            return (
                inside
                if "\n" in inside
                else f"{'(' if opening is None else opening}{inside}{')' if closing is None else closing}"
            )
        case "eqArr" | "oMathPara":
            return "\n".join(_parts(element, "e" if tag == "eqArr" else "oMath"))
        case "m" | "tbl":
            rows = [_parts(row, "e" if tag == "m" else "tc") for row in element if _tag(row) in ("mr", "tr")]
            boxed = all(len(cells) == 1 for cells in rows)
            return (
                "\n".join(cells[0] if boxed else " & ".join(" ".join(cell.split()) for cell in cells) for cells in rows)
                + "\n\n"
            )
        case "blip" | "object" | "imagedata":
            return OBJECT
        case "del" | "moveFrom" | "Fallback" | "pPr":
            return ""
    text = "".join(map(_text, element))
    if tag == "r" and _setting(element, "rPr", "strike") in ("", "1", "true"):
        return ""
    if (
        tag == "r"
        and text.strip()
        and _setting(element, "rPr", "vertAlign") == "superscript"
        and not text.strip().isdigit()
    ):
        return f"^{{{text}}}" if text.strip() in ("*", "+", "-") else text
    return text + "\n" * (tag == "p")


def word_text(data: bytes) -> str:
    """With OBJECT for each picture or embedded object."""
    import docx

    try:
        return _text(docx.Document(BytesIO(data)).element.body)
    except Exception:  # The library raises whatever its XML and zip readers do.
        raise InputError("this Word file is damaged", "Save it again, or send plain text.") from None


def _cell(cell: Any) -> str:
    value = cell.value
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else str(value)
    if value == int(value):
        # An id such as 00101 is often a number shown with its zeros.
        return str(int(value)).zfill(len(cell.number_format) if re.fullmatch("0+", cell.number_format or "") else 0)
    # A spreadsheet holds 1/3 as 0.333…; give it back its fraction.
    near = Fraction(value).limit_denominator(10_000)
    if abs(near - Fraction(value)) > abs(near) / 10**12 + Fraction(1, 10**12):
        return repr(round(value, _PLACES * 2))
    return str(near) if 10**_PLACES % near.denominator or near.denominator == 1 else f"{value:.{_PLACES}f}".rstrip("0")


def sheets(data: bytes) -> Iterator[list[list[str]]]:
    """The rows of each visible sheet, as text."""
    import openpyxl

    try:
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(BytesIO(data), read_only=True, data_only=True)
            found = []
            for sheet in book.worksheets:
                if sheet.sheet_state == "visible":
                    sheet.reset_dimensions()
                    found.append(
                        [
                            [_cell(cell) for cell in row[:_MOST_COLUMNS]]
                            for row in sheet.iter_rows(max_row=limits.TABLE_ROWS + 1)
                        ]
                    )
    except Exception:  # The library raises whatever its XML and zip readers do.
        raise InputError("this workbook is damaged", "Save it again, as .xlsx or .csv.") from None
    for rows in found:
        while rows and not any(rows[-1]):
            rows.pop()
        yield rows
