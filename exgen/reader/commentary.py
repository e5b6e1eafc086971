"""The words that students put around a program that they derive: working, reasons and sign-offs.

Within and below the program, words are passed over only if each is known to be harmless, since no list could hold
every way to state a condition. The rest are left for the parser to refuse. Every line keeps its number.
"""

import re
from itertools import pairwise
from typing import NamedTuple

from exgen.lp import greek
from exgen.reader import textbook
from exgen.reader.decoding import blanked
from exgen.reader.shorthand import NAME
from exgen.reader.stated import OBJECTIVE, without_markers
from exgen.reader.tokens import Token, tokenize

_LONGEST = 500
_SIGN = (
    r"non-? ?(?:negative|positive)|free|unrestricted|unconstrained|urs|positive|negative|any sign|anything"
    r"|no (?:sign )?restrictions?"
)
_SIGNED = re.compile(rf"(?i)\b(?:{_SIGN})\b")
_COLLECTIVE = re.compile(r"(?i)\b(?:all|each|every\w*|both|others?|rest|remaining|they|variables)\b")

_VARIABLE = rf"(?<![\w\\])(?:{NAME}|[a-z])(?:'+|\^?[+⁺⁻]|\^-|\^\{{[+-]\}})?(?![\w'^])"
_AND = r"(?:, ?| and |, and )"
_END = r"(?= *(?:$|[,;(]|\.(?!\S)|\\\\|(?:and|since|because|as)\b))"
_FREE = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        rf"({_VARIABLE}):? (?:(?:is|are|has|have|(?:can|may) (?:be|take|have)) )?(?:of )?"
        r"(?:(?:any|either|arbitrary) sign|any(?: real)? (?:number|value)|any real|anything|arbitrary"
        r"|(?:either )?(?:positive or negative|negative or positive)|(?:a )?free variables?"
        rf"|no (?:sign )?restrictions?|no sign (?:constraint|condition)s?|not restricted(?: in sign)?){_END}",
        # In "no restriction on y1, y2, y3 >= 0", y2 could belong to either side, so that is not matched.
        r"\b(?:there (?:is|are) )?no (?:sign )?(?:restriction|constraint|condition)s? (?:on|for) (?:the sign of )?"
        rf"({_VARIABLE}(?:{_AND}{_VARIABLE})*+{_END}|{_VARIABLE}(?={_AND}{_VARIABLE}(?!{_AND})))",
    )
]

_SUBJECTS = re.compile(r"constraints?|rows?|(?:in)?equalit(?:y|ies)|equations?|primal|original")
_REASON_WORDS = re.compile(
    r"since|because|as|due|the|an?|is|are|was|were|has|have|we|it|its|this|of|in|for|from|to|with|and|by|comes|type|sign"
    r"|first|second|third|fourth|fifth|last|st|nd|rd|th|correspond(?:s|ing)|problem|lp|variable|less|greater|than"
    r"|(?:max|min)(?:imi[sz](?:e|es|ation))?|multiplied|negated|flipped|split|non|[-,.#]"
)
_BECAUSE = r"\b(?:since|because|as|due to)\b"
_TRAILING = re.compile(rf"(?i)(?<=[\w)}}$']),? +(?={_BECAUSE})")
_BRACKET = re.compile(rf"(?<=[\w}}$']) +\(([^()]*)\){_END}")
_LEADING = re.compile(rf"(?i)\s*(?:(.+?)\b(?:so|hence|thus|therefore)\b,?|({_BECAUSE}[^,]+),)(?= +\S)")
_BREAK = re.compile(r"[,;]|\.(?!\S)| and |\\\\|$")
_QUALIFIES = re.compile(rf"(?i)\b(?:{_SIGN}|except|apart from|other than|but not)\b")

_COURTESY = re.compile(r"(?i)\b(?:thanks?|thx|cheers|regards|sincerely|sorry|apologies|hope(?:fully)?|best wishes)\b")
_POLITE = re.compile(
    r"(?i)many|kind|best|wishes|yours?|you|so|very|much|a|lot|for|the|this|that|it|i|m|s|am|is|was|being|about|bit|again"
    r"|late|lateness|delay|submission|reading|marking|grading|help|time|in|advance|and|right|correct|ok|okay|my|handwriting"
)
_DELAY = re.compile(r"(?i)\b(?:[0-9]+|an?|a few) (?:min(?:ute)?|hour|day)s? late\b")
_STUDENT = re.compile(r"(?i)^\W*name:|\b(?:student )?(?:(?:id|number|no)[:.]? *)?[a-z]{0,3}[0-9]{5,12}\b")
_NOT_A_NAME = re.compile(
    r"(?i)(?:non|posit|negat|free|unre|unco|unbo|infeas|feasib|optim|integ|binary|maximi|minimi|equa|inequa|constr|sign"
    r"|variab|revers|flip|swap|oppos|wrong|ignor|instead|otherw|except|subject|strict|greater|bound)\w*"
    r"|max|min|all|real|urs|zero|less|not?|or|any\w*|same|dual|primal"
)


class Mathematics(NamedTuple):
    text: str
    doubt: int | None
    """A line above the program that was passed over, though it may state a condition."""
    unread: int | None = None
    """A line with a condition in brackets, which the parser would take for a label."""


def _blank(line: str, start: int, end: int) -> str:
    return line[:start] + " " * (end - start) + line[end:]


def _is_word(token: Token) -> bool:
    return token.kind == "name" and token.text.isalpha() and len(token.text) > 1 and token.text not in greek.LETTERS


def _related(line: str) -> bool:
    return any(token.kind == "relation" for token in tokenize(line))


def _is_sentence(line: str) -> bool:
    tokens = tokenize(line)
    return any(_is_word(a) and _is_word(b) for a, b in pairwise(tokens))


def _opens(line: str) -> bool:
    """Is this an objective, and not a sentence such as "max becomes min"?"""
    found = re.match(rf"(?i)(?:\W*|[\w ]+: *){OBJECTIVE.pattern[4:]}", line)
    rest = re.split(rf"(?i){_BECAUSE}|\(|subject to|such that", line[found.end() :])[0] if found else ""
    return bool(found) and not (OBJECTIVE.search(rest) or _is_sentence(rest))


def _announced(lines: list[str], noun: str) -> tuple[int, int] | None:
    """The line and column at which the last "so the dual is" ends, if an objective comes next."""
    pattern = re.compile(
        rf"(?i)(?<!of )\b(?:the|our|its|my) {re.escape(noun)}(?: problem| program| lp)?"
        r"(?: (?:is|becomes|will be)(?: then| therefore| given by| as follows)?\b:?|:)"
    )
    for k in reversed(range(len(lines))):
        for found in pattern.finditer(lines[k]):
            following = next((line for line in (lines[k][found.end() :], *lines[k + 1 :]) if line.strip()), "")
            if _opens(following):
                return k, found.end()
    return None


class _Names(NamedTuple):
    own: frozenset[str]
    """The variables of the student's sums."""
    replaced: frozenset[str]

    def given(self, token: Token) -> bool:
        """Is this a variable of the question's problem? With y1 in use, y4 or yi may be the student's own."""
        if token.text in self.own or not re.fullmatch(r"[a-z][0-9]+", token.text):
            return False
        return token.text in self.replaced or all(name[0].lower() != token.text[0] for name in self.own)

    def mentioned(self, text: str) -> bool:
        stems = {stem for name in self.own for stem in (name, name[0], f"{name[0]}i", f"{name[0]}_i")}
        return any(token.text in stems for token in tokenize(text))


def _own_names(lines: list[str]) -> frozenset[str]:
    names = set()
    for k, line in enumerate(lines):
        tokens = tokenize(line) if not k or _related(line) else []
        for a, b in pairwise(tokens):
            if b.kind == "name" and (a.text in ("+", "-") or (a.kind == "number" and a.touches(b))):
                names.add(b.text)
            if a.kind == "name" and b.text in ("+", "-"):
                names.add(a.text)
    # Words stand beside a number or a dash too: "2nd", "by -1", "non-negative".
    return frozenset(n for n in names if len(n) == 1 or not (_REASON_WORDS.fullmatch(n) or _SIGNED.fullmatch(n)))


def _is_reason(text: str, names: _Names) -> bool:
    """Does this speak only of the given problem, as "constraint 1 is >=" and "x2 is free" do?"""
    tokens = tokenize(_SIGNED.sub(" ", text))
    given = [token for token in tokens if names.given(token)]
    rest = [token for token in tokens if token not in given]
    if any(token.text in names.own for token in rest) or not (rest or _SIGNED.search(text)):
        return False
    # A sign is taken for the student's own unless it is said to be the primal's.
    if (_SIGNED.search(text) or any(t.text == "0" for t in rest)) and not (given or "primal" in text.lower()):
        return False
    known = all(
        t.kind in ("number", "relation") or _SUBJECTS.fullmatch(t.word) or _REASON_WORDS.fullmatch(t.word) for t in rest
    )
    return known and bool(given or any(_SUBJECTS.fullmatch(token.word) for token in rest))


def _without_reasons(line: str, names: _Names) -> str:
    if (leading := _LEADING.match(line)) and _is_reason(leading[1] or leading[2], names):
        line = _blank(line, 0, leading.end())
    for found in _BRACKET.finditer(line):
        if _is_reason(found[1], names):
            line = _blank(line, *found.span())
    for found in _TRAILING.finditer(line):
        # The reason runs as far as it can, and another statement may follow it.
        ends = [end.start() for end in _BREAK.finditer(line, found.end())]
        if end := next((end for end in reversed(ends) if _is_reason(line[found.end() : end], names)), 0):
            line = _blank(line, found.start(), end)
    return line


def _qualified(line: str) -> bool:
    """As in `y1, y2, y3 >= 0 (y2 is free)`. A bracket that only repeats the sign before it says nothing new."""
    line = re.sub(r"(?i)(?:>=|≥|\\geq?) *0 +\(non-?negative\)|(?:<=|≤|\\leq?) *0 +\(non-?positive\)", "", line)
    return any(_QUALIFIES.search(found[1]) for found in _BRACKET.finditer(line))


def _signs_off(text: str, names: _Names) -> bool:
    """Thanks, an apology, or a name and a student number."""
    rest = _COURTESY.sub(" ", _DELAY.sub(" ", _STUDENT.sub(" ", text)))
    if not re.search(r"[^\W_]", text) or not re.fullmatch(r"(?:[^\W\d_]|[-–—\s,.!:)'’])*", rest):
        return False
    words = re.findall(r"[^\W\d_]+", rest)
    if _COURTESY.search(text):
        words = [word for word in words if not _POLITE.fullmatch(word)]
    named = all(word[0].isupper() and word not in names.own and not _NOT_A_NAME.fullmatch(word) for word in words)
    # A number by itself may be a right-hand side, and a letter a variable.
    return named and len(words) <= 4 and bool(re.search(r"[^\W\d_]{2}", text))


def _drop_sign_off(lines: list[str], start: int, names: _Names) -> None:
    for k in reversed(range(start + 1, len(lines))):
        if _signs_off(lines[k], names):
            lines[k] = ""
        elif lines[k].strip():
            courtesy = _COURTESY.search(lines[k])
            if courtesy and _signs_off(lines[k][courtesy.start() :], names):
                lines[k] = lines[k][: courtesy.start()]
            return


def _may_bind(line: str, names: _Names) -> bool:
    """Could this line of working be meant as part of the answer? A substitution is never marked."""
    if any(re.search(rf"\b{re.escape(name)} *=", line) for name in names.replaced):
        return False
    return bool((_SIGNED.search(line) or _related(line)) and (names.mentioned(line) or _COLLECTIVE.search(line)))


def mathematics(text: str, noun: str, replaced: frozenset[str]) -> Mathematics:
    """The program alone. `noun` is what the question calls it, and `replaced` is as for `stated.read`."""
    # "!" starts a comment too, but here it more often ends a sentence.
    bare = textbook._COMMENT.sub(lambda found: found[0] if found[0][0] == "!" else blanked(found[0]), text)
    lines = without_markers(bare).split("\n")
    # No answer needs so long a line, and some of the patterns are slow on one.
    if max(map(len, lines)) > _LONGEST:
        return Mathematics(text, None)
    if announced := _announced(lines, noun):
        start, column = announced
        working = [*lines[:start], lines[start][:column]]
        lines[: start + 1] = [""] * start + [_blank(lines[start], 0, column)]
        start = next(k for k, line in enumerate(lines) if line.strip())
    elif openings := [k for k, line in enumerate(lines) if _opens(line)]:
        start = openings[0]
        working = lines[:start]
        # Bare mathematics above the objective may be rows, and a sentence may hold an earlier objective.
        if not any(OBJECTIVE.search(line) and "+" in line for line in working):
            lines[:start] = ["" if _is_sentence(line) else line for line in working]
    else:
        start = next((k for k, line in enumerate(lines) if OBJECTIVE.search(line)), 0)
        working = lines[:start]
    names = _Names(_own_names(lines[start:]), replaced)
    _drop_sign_off(lines, start, names)
    for k in range(start, len(lines)):
        lines[k] = _without_reasons(lines[k], names)
        for pattern in _FREE:
            lines[k] = pattern.sub(lambda found: f"{found[1]} free".ljust(len(found[0])), lines[k])
    doubt = next((k + 1 for k, line in enumerate(working) if _may_bind(line, names)), None)
    unread = next((k + 1 for k in range(start, len(lines)) if _qualified(lines[k])), None)
    return Mathematics("\n".join(lines), doubt, unread)
