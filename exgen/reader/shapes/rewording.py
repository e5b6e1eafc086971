"""Answers in sentences or under a table's heading, rewritten under the labels of the form."""

import re
from collections.abc import Collection, Mapping, Sequence

from exgen.reader.work.segments import without_comments

Rules = Mapping[str, Sequence[tuple[str, str]]]
"""For each label, the patterns of whole sentences that answer it, and the answer in each."""

_POINT = r"\([^()]{1,80}\)"
_CORNERS = r"(?:vertex|vertices|corners?|(?:corner|extreme) points?)"
_PROBLEM = r"(?:the|this) (?:lp|problem|(?:linear )?program) is"
_LEAD = re.compile(r"(?i)^\s*(?:so|thus|hence|therefore),? ")
_RULED = re.compile(r"[-|:+= ]*")

DRAWING: Rules = {
    "Vertices": (
        (rf"(?:the )?{_CORNERS}(?: of the (?:feasible )?region)? are:?(.*)", r"\1"),
        (rf"\|? *(?:{_CORNERS}|points?) *[|&\t][^()]*", ""),
        (rf"(?:there are )?no {_CORNERS}", "none"),
    ),
    "Outcome": (
        (rf"{_PROBLEM} infeasible,? (?:because|since|as) (.*)", r"infeasible\nConflict: \1"),
        (rf"{_PROBLEM} ((?:unbounded|infeasible)[^0-9]*)", r"\1"),
    ),
    "Direction": ((rf"(?!.*(?:\bno|\bnever|not\b|n['’]t))[^0-9]*\bdirection (?:is |d = )?({_POINT})[^0-9]*", r"\1"),),
}
LISTING: Rules = {
    "Basic solutions": ((r"(?:all )?the basic solutions are:?(.*)", r"\1"),),
    "Feasible": ((r"the (?:vertices|(?:basic )?feasible (?:ones|points|(?:basic )?solutions)) are:?(.*)", r"\1"),),
    "Degenerate": (
        (rf"only ({_POINT}) is degenerate", r"\1"),
        (r"the (?:only )?degenerate (?:vertex|vertices|ones?) (?:is|are):?(.*)", r"\1"),
        (r"(?:no vertex|no vertices|none(?: of them| of the vertices)?) (?:is|are) degenerate", "none"),
        (r"there (?:is|are) no degenerate (?:vertex|vertices|ones?)", "none"),
    ),
    "Active": ((rf"(at {_POINT}.* (?:active|tight|binding))", r"\1"),),
}


def labelled(text: str, rules: Rules, answered: Collection[str]) -> str:
    """One sentence to a line. The first to answer a label that is not yet `answered` is put under it."""
    waiting = {label: own for label, own in rules.items() if label not in answered}
    lines = []
    for part in re.split(r"\n|(?<=[a-z)])\. (?=[A-Z])", without_comments(text)):
        line = _LEAD.sub("", part).strip().removesuffix(".")
        answers = (
            (label, found.expand(answer))
            for label, own in waiting.items()
            for pattern, answer in own
            if len(line) < 500 and (found := re.fullmatch(pattern, line, re.IGNORECASE))
        )
        if first := next(answers, None):
            del waiting[first[0]]
            line = ": ".join(first)
        if not _RULED.fullmatch(line):
            lines.append(line)
    return "\n".join(lines)
