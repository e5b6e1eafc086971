"""The constraints that are said to conflict, apart from the reasons that come with them."""

import re

from exgen.errors import InputError
from exgen.lp.program import LinearProgram
from exgen.reader.decoding import blanked
from exgen.reader.fields import Field
from exgen.reader.shapes.constraints import NAMING, Named, constraints
from exgen.reader.shapes.phrases import Tokens, names_of, tag_of, trouble

_UNNEEDED = re.compile(
    r"(?i)[(,;.\n] ?(?:and |but )?C_?([0-9]{1,3}) (?:is )?(?:not (?:needed|necessary)|unnecessary|redundant|irrelevant)"
    r"\b\)?"
)
_REASON = frozenset(("since", "because", "as", "which", ".", ":", "\n"))


def _tags(tokens: Tokens, program: LinearProgram) -> set[int]:
    return {k for token in tokens if (k := tag_of(token, program)) is not None}


def _before_reason(tokens: Tokens, program: LinearProgram) -> Named | None:
    """The list that comes first, if what follows brings in no other constraint."""
    cut = next((k for k, token in enumerate(tokens) if token.text in _REASON), 0)
    head, reason = tokens[:cut], tokens[cut:]
    words = {token.text for token in reason} - set(names_of(program))
    if not head or words & {"or", "also"} or any(map(NAMING.fullmatch, words)):
        return None
    rows = constraints(head, program).rows
    if not _tags(reason, program) <= rows:
        return None
    return Named(rows, trouble(reason[0], "the reason may name more constraints", "List them all first."))


def conflict(field: Field, program: LinearProgram) -> Named:
    unneeded = {int(number) - 1 for number in _UNNEEDED.findall(field.text)}
    tokens = Field(field.line, _UNNEEDED.sub(lambda found: blanked(found[0]), field.text)).tokens
    try:
        named = constraints(tokens, program)
    except InputError:
        if (first := _before_reason(tokens, program)) is None:
            raise
        named = first
    if not named.rows:
        raise field.error("no constraint is named here", "Name each, as in C1, C3.")
    if named.rows & unneeded:
        raise field.error("a constraint is both listed and set aside", "Name only those that are needed.")
    return named
