"""Conclusions, as sentences, lists or tuples."""

import re
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Literal

from exgen.errors import InputError
from exgen.reader.expressions import ONE, Linear, Parser
from exgen.reader.tokens import Token
from exgen.reader.work.equations import place_of
from exgen.reader.work.vocabulary import Vocabulary
from exgen.reader.work.written import Assignment, Claim, Figure, Tuple

_NOT = r"\b(?:not|n ' t|isn't|no|never|neither|nor|non -|cannot be)(?: (?:yet|an?|the|be|finite|yet an?))? "
_OUTCOMES = {
    "unbounded": r"unbounded(?:ness)?|not bounded|without (?:bound|limit)|no (?:upper|lower) bound|(?:->|"
    r"=|to) (?:[-+] )?(?:∞|inf\w*)"
    r"|arbitrarily (?:large|big|high|small|negative)|indefinitely",
    "infeasible": r"in ?-? ?feasib(?:le|ility)|unfeasible|not feasible|no feasible \w+(?! (?:does|has|can|with|"
    r"gives|beats))|(?:region|set) is "
    r"empty|empty feasible|inconsistent",
    "optimal": r"optim(?:al(?:ity)?|um|a)|max(?:imum|imal|imi[sz]ed)?|min(?:imum|imal|imi[sz]ed)?(?! ratio| \()",
}
_ABOUT_OTHERS = re.compile(
    r"\b(?:dictionary|tableau|origin|basis|dual(?: "
    r"problem| lp)?) (?:is|was|would be) (?:still )?(?:infeasible|not feasible|unbounded)"
    r"|\b(?:region|set) is unbounded|unbounded (?:feasible )?region|infeasible (?:dictionary|tableau|origin|basis)"
)
_MANY = re.compile(
    r"(?:multiple|many|alternat\w+|other|another|second|several|more than one|infinite(?: "
    r"number of)?) (?:\w+ )?(?:optim|solution|maxim|minim)"
    r"|not unique|non ?-? ?unique|not the only"
)
_ONE = re.compile(r"\bunique(?:ly)?\b|\bonly optim|\bno (?:other|second|alternat\w+) (?:optim|solution)")
_HEADED = re.compile(r"\b(?:answer|conclusion|result|final|optim\w+)\b")
_VALUE_WORDS = frozenset("best value val opt maximum minimum max min optimum optimal objective profit cost".split())  # noqa: SIM905
_LINKS = frozenset(("is", "of", "=", ":", "equals", "be", "was", "at", "reaches", "being"))
_BETWEEN = frozenset(
    [
        "we",
        "can",
        "do",
        "get",
        "the",
        "our",
        "this",
        "original",
        "given",
        "function",
        "lp",
        "problem",
        "then",
        "therefore",
        ".",
        "->",
        "equal",
        "to",
    ]
)
_OUTCOME_WORDS = {name: re.compile(rf"(?<!\w)(?:{pattern})(?!\w)") for name, pattern in _OUTCOMES.items()}
_MULTIPLIERS = re.compile(r"multipliers?|duals?|prices?|certificate|farkas|coefficients")
_COUNTED = frozenset(("pivot", "pivots", "iteration", "iterations", "step", "steps"))
_LABELS = frozenset(("step", "phase", "pivot", "iteration", "row", "column", "question", "ratio", "constraint"))
_PAUSES = frozenset((":", ",", ".", ";", "=>", "->"))
_ZERO = Fraction(0)
_DIRECTIONS = re.compile(r"direction|d|along|r")


def _outcomes(text: str) -> set[str]:
    text = _ABOUT_OTHERS.sub("", text)
    found = {
        name
        for name, pattern in _OUTCOME_WORDS.items()
        for match in pattern.finditer(text)
        if not re.search(_NOT + "$", text[max(0, match.start() - 24) : match.start()])
    }
    # A list of outcomes is the question copied out, or an aside.
    return (
        set()
        if re.search(r"(?:unbounded|infeasible) (?:, )?(?:or |and |nor )(?:unbounded|infeasible)", text)
        else found
    )


class _Scanner:
    def __init__(self, tokens: Sequence[Token], vocabulary: Vocabulary) -> None:
        self.tokens, self.vocabulary = tokens, vocabulary
        self.claim = Claim(tokens[0].line)
        self.texts = {k: token.text for k, token in enumerate(tokens)}
        self.parser = self.reader(decimal_commas=True)
        self.inside = self.reader(decimal_commas=False)

    def reader(self, decimal_commas: bool, end: int | None = None) -> Parser:
        return Parser(self.tokens[:end], self.vocabulary.parameters.__contains__, decimal_commas=decimal_commas)

    def amount(self, parser: Parser, at: int) -> tuple[Figure, Fraction, int] | None:
        """A number, or one that depends on a parameter: its value, its rate, and where it ends."""
        parser.at = at
        try:
            value: Linear = parser.sum()
        except InputError:
            return None
        following, names = parser.peek(), value.names
        if len(names) > 1 or (following and following.kind == "name" and self.tokens[parser.at - 1].touches(following)):
            return None
        if (
            following
            and following.kind == "name"
            and self.vocabulary.is_unmistakable(following.text)
            and parser.text(1) != "="
        ):
            return None
        figure = Figure(
            value.constant, place_of(self.tokens[at], self.tokens[parser.at - 1]), value.decimals.get(ONE, 0)
        )
        return figure, value.terms[names[0]] if names else _ZERO, parser.at

    def text(self, at: int) -> str:
        return self.texts.get(at, "")

    def bracketed(self, at: int) -> tuple[list[tuple[Figure, Fraction]], int] | None:
        """`(5, 4, 0)`."""
        if self.text(at) not in ("(", "["):
            return None
        entries = []
        while entry := self.amount(self.inside, at + 1):
            entries.append(entry[:2])
            at = entry[2]
            if self.text(at) not in (",", ";"):
                break
        if len(entries) < 2 or self.text(at) not in (")", "]"):
            return None
        transposed = self.text(at + 1) == "^" and self.text(at + 2) == "t"
        return entries, at + 1 + 2 * transposed

    def names(self, at: int) -> tuple[list[str], int]:
        """`x1 = x3 =`, `x1, x3 =` or `(x1, x2) =`: the names, and where their value starts."""
        start, names = at, list[str]()
        at += self.text(at) in ("(", "[")
        bracket = at > start
        while (
            len(names) < 60
            and at < len(self.tokens)
            and self.tokens[at].kind == "name"
            and self.vocabulary.is_variable(self.text(at))
        ):
            names.append(self.text(at))
            at += 1
            ahead = self.text(at + 1)
            chained = self.text(at) == "=" and self.text(at + 2) == "=" and ahead not in self.vocabulary.parameters
            if not (self.text(at) in (",", "and") or chained) or not self.vocabulary.is_variable(ahead):
                break
            at += 1
        at += bracket and self.text(at) in (")", "]")
        if names and names[-1] in self.vocabulary.objectives and (arguments := self.bracketed(at)):
            self.add_tuple("point", arguments[0])
            at = arguments[1]
        before = self.tokens[start - 1] if start else None
        multiplied = before is not None and before.kind == "number" and before.touches(self.tokens[start])
        # A row of a table of values has only a rule, or nothing, between the name and the number.
        if (
            len(names) == 1
            and start == 0
            and len(self.tokens) < 12
            and (self.text(at) == "|" or self.text(at).replace(".", "").isdigit())
        ):
            value = self.amount(self.parser, at + (self.text(at) == "|"))
            if value and self.text(value[2]) in ("", "|") and not self.text(value[2] + 1):
                return names, at + (self.text(at) == "|")
        linked = self.text(at) in ("=", "is", "are", ":") and not multiplied and self.text(start - 1) not in ("+", "/")
        return (names, at + 1) if names and linked else ([], start)

    def add_tuple(
        self, role: Literal["point", "direction", "multipliers"], entries: list[tuple[Figure, Fraction]]
    ) -> None:
        self.claim.tuples.append(Tuple(role, tuple(f for f, _ in entries), tuple(rate for _, rate in entries)))

    def final(self, at: int) -> tuple[Figure, Fraction, int] | None:
        """The last member of `a = b = c`. An exact one is not displaced by its rounding."""
        found = self.amount(self.parser, at)
        if found is None:
            # z = 3x1 + 2x2 = 13
            working = self.vocabulary.parser(self.tokens, decimal_commas=False)
            working.at = at
            try:
                working.sum()
            except InputError:
                return None
            found = self.amount(self.parser, working.at + 1) if working.text() == "=" else None
        while found and self.text(found[2]) == "=" and (later := self.amount(self.parser, found[2] + 1)):
            found = (
                (found[0], found[1], later[2]) if later[0].agrees(found[0].value) and later[1] == found[1] else later
            )
        return found

    def assign(self, name: str, figure: Figure, rate: Fraction, negated: bool = False) -> None:
        if name in self.vocabulary.objectives:
            if not rate:
                self.claim.values.append((name, figure._replace(value=-figure.value) if negated else figure))
        elif name not in self.vocabulary.parameters:
            self.claim.assignments.append(Assignment(name, figure, rate))

    def role(self, at: int) -> Literal["point", "direction", "multipliers"]:
        if "dual" in map(self.text, range(max(0, at - 5), at)) and self.text(at - 2) != "x":
            return "multipliers"
        for k in reversed(range(max(0, at - 8), at)):
            word = self.text(k)
            if word in self.vocabulary.given or word in ("x", "point", "solution", ")", "from"):
                break
            if word == "y" or _MULTIPLIERS.fullmatch(word):
                return "multipliers"
            if _DIRECTIONS.fullmatch(word) or (
                word in self.vocabulary.parameters and at - k <= 2 and self.text(k - 1) == "+"
            ):
                return "direction"
        return "point"

    def step(self, at: int) -> int:
        token = self.tokens[at]
        if token.kind != "name" and token.text not in ("(", "["):
            return self.worded(at) or self.loose(at) or at + 1
        names, start = self.names(at)
        if names and (entries := self.bracketed(start)) and len(names) == len(entries[0]):
            rates = [rate for _, rate in entries[0]]
            ahead = entries[1] + 2 + (self.text(entries[1] + 2) == "*")
            end = entries[1]
            if (
                self.text(end) == "+"
                and self.text(end + 1) in self.vocabulary.parameters
                and (direction := self.bracketed(ahead))
                and len(direction[0]) == len(names)
            ):
                rates, end = [figure.value for figure, _ in direction[0]], direction[1]
            for name, (figure, _), rate in zip(names, entries[0], rates, strict=True):
                self.assign(name, figure, rate)
            return end
        if names and not self.bracketed(start) and (value := self.final(start)):
            listed = [value]
            while (
                len(listed) < len(names)
                and self.text(listed[-1][2]) in (",", "and")
                and (more := self.amount(self.inside, listed[-1][2] + 1))
            ):
                listed.append(more)
            values = listed if len(listed) == len(names) else [value] * len(names)
            bullet = self.text(at - 1) == "-" and not self.tokens[at - 1].touches(self.tokens[at])
            for name, (figure, rate, _) in zip(names, values, strict=True):
                self.assign(name, figure, rate, negated=self.text(at - 1) == "-" and not bullet)
            return values[-1][2]
        if entries := self.bracketed(at):
            self.add_tuple(self.role(at), entries[0])
            return entries[1]
        return self.worded(at) or self.bound(at) or at + 1

    def loose(self, at: int) -> int:
        """A number by itself, and not one that counts, labels or is part of a formula."""
        before = self.tokens[at - 1] if at else None
        if before and (before.text in _LABELS or (before.kind != "name" and before.text not in _PAUSES)):
            return 0
        # A bracket soon after the number would be taken for a factor.
        end = next((k for k in range(at + 1, at + 5) if self.text(k) == "("), None)
        value = self.amount(self.reader(False, end) if end else self.inside, at)
        if (
            value is None
            or value[1]
            or self.text(value[2]) in _COUNTED
            or self.text(value[2]) in ("=", "<=", ">=", "<", ">")
        ):
            return 0
        self.claim.loose.append(value[0])
        return value[2]

    def worded(self, at: int) -> int:
        """`the maximum is 13`, `optimal value of z: 13`, `multipliers 1, 2, 0`."""
        word, start = self.text(at), at + 1
        if _MULTIPLIERS.fullmatch(word):
            while self.text(start) in _LINKS or self.text(start) in ("are", "values", "solution"):
                start += 1
            entries = []
            while entry := self.amount(self.inside, start):
                entries.append(entry[:2])
                start = entry[2] + (self.text(entry[2]) in (",", "and", ";")) + (self.text(entry[2] + 1) == "and")
            if len(entries) > 1:
                self.add_tuple("multipliers", entries)
                return start
            return 0
        if word in ("multiply", "multiplying") and {"constraint", "constraints", "inequality"} & {
            t.text for t in self.tokens
        }:
            factors = [self.amount(self.parser, k + 1) for k in range(at, len(self.tokens)) if self.text(k) == "by"]
            if len(factors) > 1 and all(factors):
                self.add_tuple("multipliers", [factor[:2] for factor in factors if factor])
                return len(self.tokens)
        if word not in _VALUE_WORDS or self.text(at - 1) == "dual":
            return 0
        while start < at + 8 and (self.text(start) in _LINKS or self.text(start) in _BETWEEN):
            start += 1
        value = self.final(start) if start < len(self.tokens) and self.tokens[start].kind != "name" else None
        if value is None or self.bracketed(start) or value[1] or (self.text(value[2]) in _COUNTED):
            return 0
        self.claim.values.append(("", value[0]))
        return value[2]

    def bound(self, at: int) -> int:
        """`0 <= t <= 8`, `t >= 0` or `t in [0, 8]`."""
        if self.text(at) not in self.vocabulary.parameters:
            return 0
        if self.text(at + 1) in ("in", "∈") and (ends := self.bracketed(at + 2)) and len(ends[0]) == 2:
            self.claim.low, self.claim.high = (figure.value for figure, _ in ends[0])
            return ends[1]
        if self.text(at + 1) in ("<=", ">=") and (limit := self.amount(self.parser, at + 2)):
            if self.text(at + 1) == "<=":
                self.claim.high = limit[0].value
            else:
                self.claim.low = limit[0].value
            return limit[2]
        return 0


def _said(text: str) -> tuple[frozenset[str], bool, bool, Literal["", "one", "many"]]:
    """What the words alone say: the outcomes, whether as the answer, whether of a span, and how many optima."""
    spanned = re.search(r"\b(?:segment|convex combinations?|edge|between)\b|\( 1 - (?:t|lambda|alpha|theta) \)", text)
    many = _MANY.search(text)
    denied = many and re.search(
        r"\b(?:no|not|n ' t|without)\b(?: \w+){0,3} $", text[max(0, many.start() - 40) : many.start()]
    )
    hedged = re.search(r"\b(?:may|might|could|possibly|suggests?|check|whether)\b", text)
    return (
        frozenset(_outcomes(text)),
        bool(_HEADED.search(text)),
        bool(spanned),
        "" if hedged else "many" if many and not denied else "one" if _ONE.search(text) else "",
    )


_remembered = lru_cache(maxsize=2048)(_said)


def claim(tokens: Sequence[Token], vocabulary: Vocabulary) -> Claim:
    found = Claim(tokens[0].line)
    if any(token.kind in ("number", "relation") or token.text == "(" for token in tokens):
        scanner, at = _Scanner(tokens, vocabulary), 0
        while at < len(tokens):
            at = scanner.step(at)
        found = scanner.claim
    text = " ".join([token.text for token in tokens])
    # Short sentences recur from one student to the next; long ones are not worth keeping.
    outcomes, found.headed, found.spanned, found.optima = (_remembered if len(text) < 80 else _said)(text)
    found.outcomes = set(outcomes)
    return found
