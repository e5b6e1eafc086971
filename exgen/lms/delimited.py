"""CSV and its kin, parsed so that one cell can be changed and every other byte kept."""

import codecs
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import islice

from exgen import limits
from exgen.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_HINT = re.compile(r'\ufeff*(?:"?sep=([^\r\n])"?[,;\t]*(?:\r{0,2}\n|\r))?', re.IGNORECASE)
_QUOTED = re.compile(r'"(?:[^"]++|"")*+" *')
_SAVE = "Save it as .csv (UTF-8) or .xlsx."
_SAMPLE = 60


def _decoded(data: bytes) -> tuple[str, str]:
    """Unlike `decoding.decode`, this loses nothing: the text encodes back to the same bytes."""
    encodings = [encoding for mark, encoding in _MARKS if data.startswith(mark)][:1]
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if not encodings and max(even, odd) > min(len(data), 2000) / 4:
        encodings = ["utf-16-le" if odd > even else "utf-16-be"]
    # A Mac's accented letters are Windows's rare signs and capitals, which never stand inside a word.
    mac = re.search(rb"[a-z][\x87-\x8f\x9f]|[A-Z][\x87-\x8f\x9f][a-z]", data) and not re.search(rb"[\xe0-\xff]", data)
    for encoding in encodings or ["utf-8", *(["mac-roman"] if mac else []), "cp1252", "latin-1"]:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError as error:
            # Read in a code page, every accented name in a file that is mostly UTF-8 would be garbled.
            if encoding == "utf-8" and re.search(rb"\A\xef\xbb\xbf|\xc3[\xa0-\xbf]", data):
                line = data.count(b"\n", 0, error.start) + 1
                raise InputError("it mixes UTF-8 with another encoding", "Retype that line.", line=line) from None
            continue
        if not re.search("[\x00-\x08\x0e-\x19]", text.rstrip("\0")):
            return text, encoding
    raise InputError("this is not a table: it holds bytes that are not text", _SAVE)


def _records(text: str, separator: str) -> Iterator[tuple[list[str], str]]:
    """Each row's cells as they are written, and its line end."""
    s = re.escape(separator)
    cell = re.compile(rf'((?: *"(?:[^"]++|"")*+")?[^{s}\r\n]*+)({s}|\r{{0,2}}\n|\r|\Z)')
    row: list[str] = []
    for match in cell.finditer(text):
        if not row and not match[0]:
            return
        row.append(match[1])
        if match[2] != separator:
            yield row, match[2]
            row = []


def _value(raw: str) -> str:
    inside = raw.strip(" ")
    return inside[1:-1].replace('""', '"') if len(inside) > 1 and inside[0] == inside[-1] == '"' else raw


def _separator(text: str) -> str:
    def merit(separator: str) -> tuple[int, int]:
        rows = [row for row, _ in islice(_records(text[:200_000], separator), _SAMPLE) if any(row)]
        # The wrong separator cuts through quoted cells, or gives rows of unequal width.
        whole = [row for row in rows if all(_QUOTED.fullmatch(cell) for cell in row if cell.startswith('"'))]
        widths = Counter(len(row) for row in whole if len(row) > 1)
        return max(((count, width) for width, count in widths.items()), default=(0, 0))

    merits = {separator: merit(separator) for separator in "\t;,|"}
    best = max(merits, key=merits.__getitem__)
    return best if merits[best][0] else ","


@dataclass(frozen=True)
class Delimited:
    encoding: str
    separator: str
    before: str
    """The byte-order mark and the `sep=` line, which a spreadsheet does not show."""
    records: list[tuple[list[str], str]]
    after: str

    def rows(self) -> list[list[str]]:
        return [[_value(raw) for raw in row] for row, _ in self.records]

    def changed(self, cells: Mapping[tuple[int, int], str]) -> bytes:
        """The file with these cells, given by row and column index, replaced."""
        rows = [list(row) for row, _ in self.records]
        for (r, c), value in cells.items():
            row = rows[r]
            all_quoted = all(raw.startswith('"') for raw in row if raw)
            row += [""] * (c + 1 - len(row))
            quote = row[c].startswith('"') or (all_quoted and not row[c])
            quote = quote or any(sign in value for sign in self.separator + '"\r\n')
            row[c] = '"' + value.replace('"', '""') + '"' if quote else value
        body = "".join(self.separator.join(row) + end for row, (_, end) in zip(rows, self.records, strict=True))
        return (self.before + body + self.after).encode(self.encoding)


def parse(data: bytes) -> Delimited:
    text, encoding = _decoded(data)
    hint = _HINT.match(text)
    assert hint
    body = text[hint.end() :].rstrip("\0\x1a")
    if re.match(r"\s*(?:%PDF|\{\\rtf|<(?:\?xml|!doctype|html|table))", body[:200], re.IGNORECASE):
        raise InputError("this is a document or a web page, not a table", _SAVE)
    separator = hint[1] or _separator(body)
    records = []
    for number, (row, end) in enumerate(_records(body, separator), 1):
        if number > limits.TABLE_ROWS and any(row):
            raise InputError(f"it has more than the limit of {limits.TABLE_ROWS:,} rows", "Split it up.")
        for raw in row:
            if raw.startswith('"') and (raw.count('"') == 1 or ("\n" in raw and _value(raw) == raw)):
                raise InputError("a quotation mark is never closed", "Close it, or remove it.", line=number)
        records.append((row, end))
        if number > 100 * limits.TABLE_ROWS:
            raise InputError(f"it has more than the limit of {limits.TABLE_ROWS:,} rows", "Delete the empty ones.")
    return Delimited(encoding, separator, hint[0], records, text[hint.end() + len(body) :])
