"""Cutting work into segments: lines, or the rows of a LaTeX environment."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from exgen.reader.decoding import blanked
from exgen.reader.expressions import ONE
from exgen.reader.tokens import Token, tokenize
from exgen.reader.work.macros import expanded
from exgen.reader.work.rows import plain_row
from exgen.reader.work.vocabulary import Vocabulary
from exgen.reader.work.written import Equation

_PREAMBLE = re.compile(r"\A.*?\\begin ?\{document\}|\\end ?\{document\}.*\Z", re.DOTALL)
_COMMENT = re.compile(r"(?<![\\0-9])%[^\n]*|<!--.*?(?:-->|\Z)|^[ \t]*(?:```|~~~)[^\n]*", re.DOTALL | re.MULTILINE)
_RULE = {"-", "_", "|", "+", "=", ":", "&", "*", ".", "...", "\\", "/", '"', ",", ";", "(", ")", "[", "]", "'"}
_EDGES = frozenset(("newline", "break", "begin", "end"))
_ROWS = re.compile("array|align|tabular|matrix|split|cases")
_LONGEST_VECTOR = 200
_DRAWN = re.compile(r"[-_=─━═]{3}|\\(?:hline|cline|[a-z]{3,6}rule|hdashline)")


class Segment(NamedTuple):
    source: list[Token] | str
    """The text itself, for a plain row: its tokens are seldom needed."""
    paragraph: int
    """Changes at each empty line and at the edge of each environment."""
    row: Equation | None = None

    @property
    def tokens(self) -> list[Token]:
        return tokenize(self.source, self.line) if isinstance(self.source, str) else self.source

    @property
    def line(self) -> int:
        return self.row.place.line if self.row else self.tokens[0].line


def _blank(match: re.Match[str]) -> str:
    return blanked(match[0])


def without_comments(text: str) -> str:
    """The text with its preamble and comments blanked, so that lines and columns keep their numbers."""
    text = _PREAMBLE.sub(_blank, text) if "{document}" in text else text
    # The pattern has no fixed start, so searching for it is slow.
    return _COMMENT.sub(_blank, text) if any(mark in text for mark in ("%", "<!--", "```", "~~~")) else text


def _with_vectors(tokens: list[Token]) -> Iterator[Token]:
    """A matrix of one row or one column becomes a tuple."""
    position = 0
    while position < len(tokens):
        token = tokens[position]
        ahead = (
            tokens[position + 1 : position + _LONGEST_VECTOR]
            if token.kind == "begin" and "matrix" in token.text
            else []
        )
        end = next((k for k, later in enumerate(ahead) if later.kind in ("begin", "end")), 0)
        inside = [later for later in ahead[:end] if later.kind != "newline"]
        inside = inside[:-1] if inside and inside[-1].kind == "break" else inside
        if inside and len({later.text for later in inside} & {"&", "\\\\"}) == 1:
            yield token._replace(kind="symbol", text="(")
            yield from (t._replace(kind="symbol", text=";") if t.text in ("&", "\\\\") else t for t in inside)
            yield ahead[end]._replace(kind="symbol", text=")")
            position += end + 1
        else:
            yield token
        position += 1


def _plain_rows(text: str, lines: list[str]) -> dict[int, Equation]:
    # A brace or a command may reach across lines.
    if "\\" in text or "{" in text:
        return {}
    return {k: row for k, line in enumerate(lines, 1) if "=" in line and (row := plain_row(line, k))}


def segments(text: str, vocabulary: Vocabulary) -> Iterator[Segment]:
    text = without_comments(expanded(text))
    lines = text.split("\n")
    paragraph, arrays = 0, 0
    current: list[Token] = []
    rows = _plain_rows(text, lines)
    for name in set[str]().union(*[(row.name, *row.right.terms) for row in rows.values() if row.right]) - {ONE}:
        vocabulary.spellings[name] = name
    rest = "\n".join(["" if k in rows else line for k, line in enumerate(lines, 1)])
    tokens = vocabulary.folded(tokenize(rest + "\n"))
    for token in _with_vectors(tokens) if "matrix" in text else tokens:
        if token.kind not in _EDGES:
            current.append(token)
            continue
        if row := rows.get(token.line):
            row.paragraph = paragraph
            yield Segment(lines[token.line - 1], paragraph, row)
            continue
        if not current and token.kind == "newline" and not lines[token.line - 1]:
            paragraph += 1
            continue
        # Inside an array a row ends at \\, so it may run over several lines of source.
        if token.kind == "newline" and arrays and current and current[-1].text in ("&", "+", "-", "="):
            continue
        if token.kind == "begin" and current and current[-1].text == "=":
            current = []  # The name of a matrix.
        if current and (current[0].text not in _RULE or any(t.text not in _RULE for t in current)):
            yield Segment(current, paragraph)
        elif token.kind == "newline" and not _DRAWN.search(line := lines[token.line - 1]) and "\\\\" not in line:
            paragraph += 1
        if token.kind in ("begin", "end"):
            paragraph += 1
            arrays = max(0, arrays + (1 if token.kind == "begin" else -1) * bool(_ROWS.search(token.text)))
        current = []
