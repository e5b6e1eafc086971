"""Bytes to text, however an editor saved them."""

import codecs
import re
import unicodedata
from pathlib import Path

from exgen import files
from exgen.errors import InputError

OBJECT = "\ufffc"
"""Unicode's stand-in for a picture within text."""
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LINE_END = re.compile("\r\r?\n?|[\x0b\x85\u2028\u2029]")
_INVISIBLE = re.compile("[\ufeff\u200b-\u200f\u2060-\u2064\u00ad\x1a]")
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")


def _encodings(data: bytes) -> list[str]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return [encoding]
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > min(len(data), 2000) / 4:
        return ["utf-16-le" if odd > even else "utf-16-be"]
    # Bytes that are ≤ and ≥ on a Mac are ² and ³ on Windows, where they never stand between spaces.
    mac = re.search(rb" [\xb2\xb3] ", data)
    return ["utf-8", *(["mac-roman"] if mac else []), "cp1252", "latin-1"]


def decode(data: bytes) -> str:
    """Text with plain line ends, in composed form, without invisible characters."""
    if data.startswith(b"\x1f\x8b"):
        raise InputError("this is a gzip archive, not a text file", "Unpack it first, with gunzip.")
    for encoding in _encodings(data):
        try:
            text = data.decode(encoding).rstrip("\0")
        except UnicodeDecodeError:
            continue
        if not _CONTROL.search(text):
            return tidy(text)
    raise InputError("this is not a text file", "Save it as plain text (UTF-8).")


def tidy(text: str) -> str:
    if text.isascii() and not any(mark in text for mark in "\r\x0b\x1a"):
        return text
    return unicodedata.normalize("NFC", _INVISIBLE.sub("", _LINE_END.sub("\n", text)))


def blanked(text: str) -> str:
    """Spaces in its place, so that whatever follows keeps its line and column."""
    return re.sub(r"[^\n]", " ", text)


def read_text(path: str | Path, limit: int) -> str:
    try:
        return decode(files.read_bytes(path, limit))
    except InputError as error:
        raise error.at(files.label(path)) from None
