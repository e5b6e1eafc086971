"""The outcome of a drawing, and what is said about the number of optimal points."""

import re

from exgen.reader.fields import Field

PATTERNS = {
    "infeasible": r"\binfeasible|\bempty|\b(?:not|no) feasible",
    "unbounded": r"\bunbounded|\bnot bounded",
    "optimal": r"\boptim(?:al|um|a)\b|\b(?:max|min)imum\b",
}
# What follows must be the optimal points: the value is always unique, and the feasible points are many.
_COUNT = re.compile(
    r"\b(?P<denied>(?:no|not|non|isn t|aren t|without) (?:\w+ )?)?"
    r"(?:(?P<one>unique|single|only one|exactly one)|multiple|many|several|alternat\w+|more than one|nonunique)"
    r"(?= (?:optim|solution|maxim|minim)\w*\b(?! (?:objective|value))|$)"
)


def outcome(field: Field) -> str:
    said = " ".join(field.words)
    # An unbounded region settles nothing, and what is denied is not claimed.
    said = re.sub(r"unbounded (?:feasible )?(?:region|set)|(?:region|set) is unbounded", "", said)
    said = re.sub(
        r"\b(?:no|not|non) (?:an? |finite )?(?:optim\w+|(?:max|min)imum|unbounded|infeasible|empty)", "", said
    )
    found = [name for name, pattern in PATTERNS.items() if re.search(pattern, said)]
    if len(found) != 1:
        raise field.error("this needs exactly one of: optimal, unbounded, infeasible", "Write that word.")
    return found[0]


def says_unique(field: Field) -> bool | None:
    """True for one optimal point, False for more, and None if it does not clearly say."""
    said = re.sub(r"\bnot (?:unbounded|infeasible)\b", "", " ".join(field.words)).strip()
    if re.search(r"\b(?:or|if|may|might|maybe|possibly|perhaps|necessarily|whether)\b", said):
        return None
    claims = {bool(found["one"]) != bool(found["denied"]) for found in _COUNT.finditer(said)}
    return claims.pop() if len(claims) == 1 else None
