"""The text of a submitted file, whatever kind its content shows it to be."""

import json
import re

from exgen import limits
from exgen.errors import InputError
from exgen.reader import archives
from exgen.reader.decoding import OBJECT, decode, tidy

PICTURE = "% (a picture)"
_SEND = "Type the solution, and send it as a .txt, .md, .tex, .docx, .ipynb, .html, .csv or .xlsx file."
_UNREAD = (
    (rb"\s{0,9}%PDF", "a PDF"),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\x00|MM\x00\*|RIFF....WEBP|....ftyp|BM.{4}\x00{4}", "a photo or a scan"),
    (rb"\xd0\xcf\x11\xe0", "an old or password-protected Office file"),
    (rb"\{\\rtf", "a rich text file"),
)
_MARKUP = re.compile(
    r"\s*(?:<\?xml[^>]{0,200}>\s*)?<(?:!doctype html|html|head|body|meta|p|div|table|pre|span|h[1-6]|"
    r"ul|ol)\b|.{0,200}<br ?/?>.{0,300}<br",
    re.IGNORECASE,
)
_MARKDOWN_TABLE = re.compile(r"(?m)^\s*\|")
_LITTLE_MATHEMATICS = 9


def within_limits(text: str) -> str:
    if len(text) > limits.WORK_CHARACTERS:
        raise InputError(
            f"it is longer than the limit of {limits.WORK_CHARACTERS:,} characters", "Send only the solution."
        )
    return tidy(text)


def _noting_pictures(text: str) -> str:
    """Each becomes a comment at the end of its line, where it disturbs no mathematics."""
    if OBJECT not in text:
        return text
    if text.count("=") + text.count("&") + text.count("|") < _LITTLE_MATHEMATICS:
        raise InputError("its work seems to be in pictures, which cannot be read", _SEND)
    return "\n".join(f"{line.replace(OBJECT, '')} {PICTURE}" if OBJECT in line else line for line in text.split("\n"))


def _packaged(data: bytes) -> str:
    from exgen.reader import office

    with archives.opened(data, limits.OFFICE_FILES, limits.OFFICE_BYTES) as archive:
        names = archive.namelist()
    if any(name.startswith("word/") for name in names):
        return _noting_pictures(office.word_text(data))
    if any(name.startswith("xl/") for name in names):
        lines = []
        for rows in office.sheets(data):
            margin = min((next(k for k, cell in enumerate(row) if cell) for row in rows if any(row)), default=0)
            lines += ["\t".join(row[margin:]).rstrip() for row in rows] + [""]
        return "\n".join(lines)
    raise InputError("it is an archive, or a kind of document that cannot be read", _SEND)


def _notebook(text: str) -> str:
    """What was typed in the cells. Their outputs are the computer's work, and are left out."""
    try:
        cells = json.loads(text)["cells"]
        typed = ["".join(cell["source"]) + OBJECT * bool(cell.get("attachments")) for cell in cells]
        return _noting_pictures("\n\n".join(typed))
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise InputError("this notebook is damaged", "Save it again, or send plain text.") from None


def text_of(data: bytes) -> str:
    for signature, what in _UNREAD:
        if re.match(signature, data[:40], re.DOTALL):
            raise InputError(f"it is {what}, which cannot be read", _SEND)
    if archives.is_zip(data):
        return within_limits(_packaged(data))
    try:
        text = decode(data)
    except InputError as error:
        raise InputError(error.cause, _SEND) from None
    if text.lstrip().startswith("{") and '"cells"' in text:
        return within_limits(_notebook(text))
    if _MARKUP.match(text[:2000]) and not _MARKDOWN_TABLE.search(
        text[:20_000].partition("<pre")[0].partition("<p>")[0]
    ):
        from exgen.reader.webpages import page_text

        return within_limits(_noting_pictures(page_text(text)))
    return within_limits(text)
