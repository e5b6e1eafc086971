"""Linear expressions, parsed exactly. Nothing is ever evaluated as code."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from operator import itemgetter

from exgen import limits
from exgen.errors import InputError, quoted
from exgen.reader.tokens import Token

ONE = ""
"""The key of the constant term."""
TIMES_M = "*M"
"""Ends the key of a term that is multiplied by big M."""

_ZERO = Fraction(0)
_CLOSING = {"(": ")", "[": "]"}
_SIGNS = frozenset("+-")
_ENDINGS = _SIGNS | {"", ")", "=", ".", ";"}
_SHORT = 15
_TEXT = itemgetter(1)
_PAST_THE_END = [""] * 8
_LARGEST = 10 ** (limits.DIGITS + limits.EXPONENT)


@dataclass
class Linear:
    """A sum of terms by name. A name written with coefficient zero is kept."""

    terms: dict[str, Fraction] = field(default_factory=dict)
    decimals: dict[str, int] = field(default_factory=dict)
    """For terms written as decimals, the number of places shown."""
    spans: dict[str, tuple[Token, Token]] = field(default_factory=dict)
    worked: bool = False
    """Has unexpanded brackets or uncollected terms, as scratch work does."""

    @property
    def constant(self) -> Fraction:
        return self.terms.get(ONE, _ZERO)

    @property
    def names(self) -> list[str]:
        return [name for key in self.terms if (name := key.removesuffix(TIMES_M))]

    def add(self, other: "Linear", sign: int = 1) -> None:
        for key, value in other.terms.items():
            if key in self.terms:
                self.worked = True
                self.terms[key] = _bounded(self.terms[key] + sign * value)
            else:
                self.terms[key] = value if sign > 0 else -value
        self.decimals |= other.decimals
        self.spans |= other.spans
        self.worked |= other.worked


def _bounded(value: Fraction) -> Fraction:
    if abs(value.numerator) > _LARGEST or value.denominator > _LARGEST:
        raise InputError(
            f"a number works out to more than {limits.DIGITS + limits.EXPONENT} digits", "Use smaller ones."
        )
    return value


def exact(text: str, exponent: str = "0") -> Fraction:
    """A decimal, exactly, within the limits on digits."""
    if sum(map(str.isdigit, text)) > limits.DIGITS:
        raise InputError(f"a number has more than {limits.DIGITS} digits, which is the limit", "Round or rescale it.")
    if len(exponent) > 6 or abs(int(exponent)) > limits.EXPONENT:
        raise InputError(f"an exponent is beyond ±{limits.EXPONENT}, which is the limit", "Rescale the problem.")
    value = Fraction(int(text)) if text.isdigit() else Fraction(text)
    return value if exponent == "0" else value * Fraction(10) ** int(exponent)


@lru_cache(maxsize=4096)
def _ratio(sign: int, top: str, bottom: str) -> Fraction | None:
    """None unless both are short whole numbers, and the second is not zero."""
    plain = len(top + bottom) <= _SHORT and (top + bottom).isascii() and top.isdigit() and bottom.isdigit()
    return Fraction(sign * int(top), int(bottom)) if plain and int(bottom) else None


def spelled(tokens: Sequence[Token]) -> str:
    """The tokens as they would be typed, for messages."""
    gaps = ["", *("" if a.touches(b) else " " for a, b in zip(tokens, tokens[1:], strict=False))]  # noqa: RUF007
    return "".join(gap + token.text for gap, token in zip(gaps, tokens, strict=False))


class Parser:
    """Reads expressions from a run of tokens, leaving `at` on the first one that is not part of them."""

    def __init__(
        self,
        tokens: Sequence[Token],
        is_variable: Callable[[str], bool],
        is_exponent: Callable[[str], bool] = lambda name: False,
        big_m: bool = False,
        decimal_commas: bool = True,
    ) -> None:
        self.tokens, self.at = tokens, 0
        self.is_variable, self.is_exponent = is_variable, is_exponent
        self.big_m, self.decimal_commas = big_m, decimal_commas
        self._depth = 0
        # Padded, so that looking ahead needs no test for the end.
        self._texts = [*map(_TEXT, tokens), *_PAST_THE_END]

    def peek(self, ahead: int = 0) -> Token | None:
        return self.tokens[self.at + ahead] if self.at + ahead < len(self.tokens) else None

    def text(self, ahead: int = 0) -> str:
        return self.tokens[self.at + ahead].text if self.at + ahead < len(self.tokens) else ""

    def kind(self, ahead: int = 0) -> str:
        return self.tokens[self.at + ahead].kind if self.at + ahead < len(self.tokens) else ""

    def take(self, *texts: str) -> bool:
        found = self.text().lower() in texts
        self.at += found
        return found

    @property
    def done(self) -> bool:
        return self.at >= len(self.tokens)

    def error(self, cause: str, remedy: str, token: Token | None = None) -> InputError:
        token = token or self.peek()
        if token is None:
            return InputError(cause, remedy, "", self.tokens[-1].line, self.tokens[-1].end)
        return InputError(cause, remedy, "", token.line, token.column)

    def sum(self) -> Linear:
        start = self.at
        try:
            return self._sum()
        except InputError as error:
            self._depth = 0
            raise error if error.line else self.error(error.cause, error.remedy, self.tokens[start]) from None

    def _sum(self) -> Linear:
        total, tokens = Linear(), self.tokens
        terms, spans = total.terms, total.spans
        texts, at = self._texts, self.at
        while True:
            first, sign = at, 1
            while (text := texts[at]) in _SIGNS:
                sign = -sign if text == "-" else sign
                at += 1
            # Nearly every term is like `3`, `x1`, `3x1` or `2/5 x1`; those need none of the general machinery.
            if texts[at + 1] == "/":
                end, value = at + 3, _ratio(sign, text, texts[at + 2])
            elif text.isdigit():
                end, value = at + 1, _ratio(sign, text, "1")
            else:
                end, value = at, _ratio(sign, "1", "1")
            name = texts[end]
            if name and tokens[end].kind == "name":
                simple = name[0] not in "eE" and len(name) <= _SHORT and self.is_variable(name)
                end += 1
            else:
                name, simple = ONE, end > at
            after = texts[end]
            # A comma that runs into a digit may be a decimal point.
            ended = after in _ENDINGS or (
                after == "," and not (texts[end + 1].isdigit() and self._joined(end + 1 - self.at))
            )
            if value is not None and simple and ended and name not in terms:
                terms[name], spans[name] = value, (tokens[first], tokens[end - 1])
                self.at = at = end
            else:
                self.at = at
                term = self._product()
                at = self.at
                term.spans = dict.fromkeys(term.terms, (tokens[first], tokens[at - 1]))
                total.add(term, sign)
            if texts[at] not in _SIGNS:
                return total

    def _product(self) -> Linear:
        start = self.at
        product = self._power()
        while True:
            if self.take("/"):
                divisor = self._signed_power()
                if divisor.terms.keys() != {ONE}:
                    raise self._not_linear(start)
                if not divisor.constant:
                    raise self.error("division by zero", "Check the denominator.", self.tokens[self.at - 1])
                product = self._times(product, Linear({ONE: 1 / divisor.constant}), start)
            elif self.text() == "*" and (self._starts_factor(1) or self.text(1) in ("-", "+")):
                self.at += 1
                product = self._times(product, self._signed_power(), start)
            elif (
                self.text() == "("
                and self.kind(1) == "number"
                and (self.text(2), self.text(3)) == (")", "")
                and not self._joined(0)
            ):
                return product  # An equation's number.
            elif self.kind() != "number" and self._starts_factor(0):
                before = self.at
                try:
                    product = self._times(product, self._power(), start)
                except InputError:
                    # A bracket set apart from a finished term is a remark, such as (ratio 7).
                    if self.tokens[before].text not in _CLOSING or self.tokens[before - 1].touches(self.tokens[before]):
                        raise
                    self.at = before
                    return product
            else:
                return product

    def _starts_factor(self, ahead: int) -> bool:
        kind, text = self.kind(ahead), self.text(ahead)
        if kind == "name":
            return self.is_variable(text) or (self.big_m and text.startswith("M") and self._m_factor(text) is not None)
        return kind in ("number", "frac") or text in _CLOSING

    def _m_factor(self, text: str) -> str | None:
        """The key for `M` alone, or for `M` run together with a variable."""
        return text[1:] + TIMES_M if text == "M" or (text[0] == "M" and self.is_variable(text[1:])) else None

    def _times(self, left: Linear, right: Linear, start: int) -> Linear:
        if (left.names and right.names) or all(any(TIMES_M in key for key in side.terms) for side in (left, right)):
            raise self._not_linear(start)
        product = Linear(worked=left.worked or right.worked or len({*left.names, *right.names}) > 1)
        product.worked |= any(side.names and ONE in side.terms for side in (left, right))
        for a, x in left.terms.items():
            for b, y in right.terms.items():
                key = b + a if a == TIMES_M else a + b
                product.terms[key] = _bounded(x * y)
                if places := left.decimals.get(a) or right.decimals.get(b):
                    product.decimals[key] = places
        return product

    def _not_linear(self, start: int) -> InputError:
        text = quoted(spelled(self.tokens[start : min(self.at, start + 40)]))
        remedy = "A term is a number times one variable; put + or - between terms."
        return self.error(f"{text} is not linear", remedy, self.tokens[start])

    def _signed_power(self) -> Linear:
        negative = self.text() == "-"
        self.take("+", "-")
        value = Linear()
        value.add(self._power(), -1 if negative else 1)
        return value

    def _power(self) -> Linear:
        start = self.at
        base = self._factor()
        if self.text() == self.text(1) == "*":
            self.at += 2
        elif not self.take("^"):
            return base
        negative = self.take("-")
        power = self._factor()
        if base.names or power.terms.keys() != {ONE} or power.constant.denominator > 1:
            raise self._not_linear(start)
        if abs(power.constant) > limits.EXPONENT or not base.constant:
            raise InputError(f"a power is of zero, or beyond ±{limits.EXPONENT}", "Write the number out.")
        return Linear({ONE: _bounded(base.constant ** (int(power.constant) * (-1 if negative else 1)))})

    def _factor(self) -> Linear:
        token = self.peek()
        if token is None:
            raise self.error("the line ends where a term should follow", "Finish the expression.")
        if token.kind == "number":
            return self._number()
        if token.kind == "name" and self._starts_factor(0):
            if len(token.text) > limits.NAME_LENGTH:
                raise self.error(f"a name is longer than {limits.NAME_LENGTH} characters", "Shorten it.")
            self.at += 1
            return Linear(
                {token.text if self.is_variable(token.text) else self._m_factor(token.text) or ONE: Fraction(1)}
            )
        if token.kind == "frac":
            start = self.at
            self.at += 1
            top, bottom = self._group(), self._group()
            if bottom.terms.keys() != {ONE}:
                raise self._not_linear(start)
            if not bottom.constant:
                raise self.error("division by zero", "Check the denominator.", token)
            return self._times(top, Linear({ONE: 1 / bottom.constant}), start)
        if token.text in _CLOSING:
            return self._group()
        if token.kind == "name":
            raise self.error(f"{quoted(token.text)} is not a variable of this problem", "Check its spelling.")
        raise self.error(f"{quoted(token.text)} stands where a number or a variable should", "Remove or correct it.")

    def _group(self) -> Linear:
        opening = self.peek()
        if opening is None or opening.text not in _CLOSING:
            raise self.error("a fraction lacks its numerator or denominator", "Write it as \\frac{2}{5} or 2/5.")
        if self._depth >= limits.NESTING:
            raise self.error(f"brackets are nested more than {limits.NESTING} deep", "Multiply some of them out.")
        self.at += 1
        self._depth += 1
        try:
            inner = self._sum()
        finally:
            self._depth -= 1
        if not self.take(closing := _CLOSING[opening.text]):
            if self._texts[self.at :].count(closing) > self._texts[self.at :].count(opening.text):
                cause = f"{quoted(self.text())} is not understood inside these brackets"
                raise self.error(cause, "They may hold one number or one linear expression.")
            raise self.error("a bracket is not closed", f"Add the missing {closing}.", opening)
        return inner

    def _joined(self, ahead: int) -> bool:
        a, b = self.peek(ahead - 1), self.peek(ahead)
        return a is not None and b is not None and a.touches(b)

    def _number(self) -> Linear:
        text, exponent = self.text(), "0"
        comma = self.text(1) == "," and self.text(2).isdigit() and self._joined(1) and self._joined(2)
        if self.decimal_commas and text.isdigit() and comma:
            text = self.comma_number(text, self.text(2))
            self.at += 2
        name = self.text(1)
        if self.kind(1) == "name" and self._joined(1) and name[0] in "eE" and self.is_exponent(name):
            if name[1:].isdigit():
                exponent, self.at = name[1:], self.at + 1
            elif len(name) == 1 and self.text(2) in ("+", "-") and self.text(3).isdigit() and self._joined(3):
                exponent, self.at = self.text(2) + self.text(3), self.at + 3
        self.at += 1
        value = exact(text, exponent)
        if "." in text:
            return Linear({ONE: value}, {ONE: len(text.partition(".")[2])})
        return Linear({ONE: value + self._fraction_part()})

    def comma_number(self, whole: str, rest: str) -> str:
        return f"{whole}.{rest}"

    def _fraction_part(self) -> Fraction:
        """The ½ of a mixed number such as 2½ or 2 1/2."""
        if self.kind() == "frac" and [self.text(k) for k in (1, 3, 4, 6)] == ["(", ")", "(", ")"]:
            top, bottom, length = self.text(2), self.text(5), 7
        elif self.text(1) == "/":
            top, bottom, length = self.text(), self.text(2), 3
        else:
            return Fraction(0)
        if not (top.isdigit() and bottom.isdigit() and 0 < exact(top) < exact(bottom)):
            return Fraction(0)
        self.at += length
        return exact(top) / exact(bottom)
