"""A short cut for the commonest line of all, a row such as `x4 = 14 - 2x1 + 1/2 x2` with nothing else on it.

It gives what the tokenizer and the parser would, several times faster. Any other line is left to them.
"""

import re
from fractions import Fraction
from functools import lru_cache

from exgen.lp.program import ratio
from exgen.reader.expressions import ONE, Linear
from exgen.reader.tokens import Token
from exgen.reader.work.equations import UNIT
from exgen.reader.work.written import Equation, Place

# 2e1 could be a number.
_NAME = r"[a-df-z]_?[0-9]{1,4}"
_NUMBER = r"[0-9]{1,7}(?:/[1-9][0-9]{0,6})?"
_TERM = rf"(?:{_NUMBER}(?: ?{_NAME})?|{_NAME})"
_ROW = re.compile(rf"( *+)({_NAME}|[a-df-z]) *+= *+((?:- ?)?{_TERM}(?: *+[-+] *+{_TERM}){{0,40}}) *")
_PIECE = re.compile(r" *[-+]?[^-+]*[^-+ ]")
_PARTS = re.compile(r"( *)([-+]?) *([0-9]*)/?([0-9]*) ?(.*)")
_LONGEST = 400
_new = tuple.__new__


@lru_cache(maxsize=4096)
def _term(piece: str) -> tuple[str, Fraction, int, int]:
    """Its name and coefficient, the spaces before it, and the width of both."""
    parts = _PARTS.fullmatch(piece)
    assert parts is not None
    gap, sign, top, bottom, name = parts.groups()
    return name.replace("_", "") or ONE, ratio(int(sign + (top or "1")), int(bottom or "1")), len(gap), len(piece)


def plain_row(text: str, line: int) -> Equation | None:
    """Its paragraph is for the caller to set."""
    match = _ROW.fullmatch(text) if len(text) <= _LONGEST else None
    if match is None:
        return None
    terms, spans, column = {}, {}, match.start(3) + 1
    pieces = _PIECE.findall(match[3])
    for name, value, gap, width in map(_term, pieces):
        whole = _new(Token, ("name", name, line, column + gap, column := column + width))
        terms[name], spans[name] = value, (whole, whole)
    # A repeated name is scratch work, and a lone number may be a conclusion.
    if len(terms) < len(pieces) or terms.keys() == {ONE}:
        return None
    place = _new(Place, (line, match.end(1) + 1, column))
    return Equation(match[2].replace("_", ""), UNIT, Linear(terms, {}, spans), place, 0)
