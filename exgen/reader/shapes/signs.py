"""Sign conditions that are named in words: `both sign conditions`, `non-negativity of x1`, `the x2-axis`."""

import re
from typing import NamedTuple

from exgen.lp.program import LinearProgram
from exgen.reader.shapes.phrases import Tokens, names_of
from exgen.reader.tokens import Token

_SIGN = r"(?:signs?|non (?:- )?negativ(?:e|ity)|nonnegativ(?:e|ity)|positivity)(?: (?:condition|constraint)s?)?"
_AXES = {"x": 0, "horizontal": 0, "y": 1, "vertical": 1}


class Signs(NamedTuple):
    rows: set[int]
    """Positions among the conditions."""
    rest: list[Token]
    """A comma stands for each word that has been read."""
    vague: Token | None
    """Where sign conditions are mentioned without saying which."""
    plural: bool


def positions(program: LinearProgram) -> dict[str, int]:
    signed = [name for name, sign in zip(names_of(program), program.signs, strict=True) if sign != "free"]
    return {name: k for k, name in enumerate(signed, len(program.constraints))}


def in_words(tokens: Tokens, program: LinearProgram) -> Signs:
    names, place = names_of(program), positions(program)
    name = f"(?:{'|'.join(map(re.escape, names))})"
    # A variable that goes on, as in `x1 >= 0` or `x1 + x2`, starts a constraint that is written out.
    several = rf"{name}(?: (?:,|and|&) {name})*(?! [-+<>=])"
    phrase = re.compile(
        rf"(?<!\S)(?:(?P<axis>\w+) (?:- )?axis"
        rf"|(?P<every>(?:both|all|the two) (?:of )?(?:the )?(?:{_SIGN}|axes)(?! (?:on|of|for) ))"
        rf"|{_SIGN} (?:on|of|for) (?P<after>{several})|(?<![-+0-9] )(?P<before>{several}) (?:is |are )?{_SIGN}"
        rf"|(?P<vague>{_SIGN}|axes))(?!\S)"
    )
    text = " ".join(token.text.strip() or "," for token in tokens)
    rest, meant, vague, plural = list(tokens), set[str](), None, False
    for found in phrase.finditer(text):
        start = text.count(" ", 0, found.start())
        if axis := found["axis"]:
            if axis not in names and not (len(names) == 2 and axis in _AXES):
                continue
            # Along one variable's axis, it is the others that are zero.
            meant |= set(names) - {axis if axis in names else names[_AXES[axis]]}
        elif found["vague"]:
            vague, plural = tokens[start], not found[0].endswith(("sign", "condition", "constraint"))
        else:
            meant |= set(names if found["every"] else (found["after"] or found["before"]).split())
        for k in range(start, start + found[0].count(" ") + 1):
            rest[k] = tokens[k]._replace(kind="symbol", text=",")
    return Signs({place[name] for name in meant if name in place}, rest, vague, plural)
