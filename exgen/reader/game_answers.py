"""Answers about a matrix game as students write them: the moves left, strategies, the value and a verdict."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

from exgen.errors import InputError, quoted
from exgen.lp.games import BOUNDS, LINES, STEMS, Game
from exgen.reader import fields
from exgen.reader.decoding import blanked
from exgen.reader.fields import Field
from exgen.reader.shapes.phrases import figure_of
from exgen.reader.tokens import Token, tokenize
from exgen.reader.work.written import Figure

Line = tuple[int, str]
Given = list[tuple[str, Figure]]

_LONGEST_LINE = 400
_FILLERS = {"row", "rows", "column", "columns", "col", "cols", "move", "moves", "and", "only", "r", "c"}
_REASON = re.compile(r"(?<=\w)[\s,;.]*(?:\((?=[^()]*(?:dominat|remov|eliminat))[^()]*\)|\b(?:since|because)\b.*)")
_ARROW = re.compile(r"[-=]{1,2}>|[→⇒⟶⟹]|\\(?:to|(?:long)?rightarrow|implies)\b")
_NOUN = r"(?:row|col(?:umn)?|move)s?"
_COUNTS = (
    re.compile(rf"\s*(?P<count>[0-9]{{1,2}})(?: {_NOUN})? ?[(:](?P<listed>[^():]*)\)?[\s.]*"),
    re.compile(rf"(?P<listed>[^():]*)\((?P<count>[0-9]{{1,2}}) {_NOUN}\)[\s.]*"),
)
_NOT_A_LIST = re.compile(rf"[0-9](?: ?{_NOUN}\b(?! ?[0-9])|[\s\\}})]*[-–:=>(∖][^0-9]*[0-9]|[\s}}]*\\ )")

_BREAK = re.compile(r"(?:[,;]|\.(?=\s)|\\q?quad|(?<=[0-9)\]}$])\s)\s*(?:(?:and|at|with)\s+)?")
_LABEL = re.compile(r"([^,;:=]{1,40})[:=]")
_COMPONENT = re.compile(r"(?i)[\s$&(]*([xy])_?\{?[0-9₀-₉][\w\s,{}^*)]{0,80}=")
_MARKER = re.compile(r"\A\s*(?:[-*•]|\(?[a-h1-9]\)|[1-9]\.) ")
_WORKING = r"solution|solving|optimum|optimal solution|check|verification"
LEAD = re.compile(rf"(?i)\s*(?:(?P<working>{_WORKING})|so|hence|thus|therefore|this gives|giving|=>|[⇒→∴])(?!\w)[:,]?")
"""Words that open a line of results."""
_CHECK = re.compile(r"(?im)^[ \t]*(?:check|verification|verify|proof)[ \t]*:")
_PERCENTAGE = re.compile(r"(?<![\w./])([0-9]{1,3}(?:\.[0-9]{1,9})?) ?\\?%")
_EXTREME = re.compile(
    r"(?i)(?<=[)\]])[ ,;.]{1,9}(?:(?:so|and|with|whose|its|the) ){0,3}\(?(?:min(?:imum)?|max(?:imum)?|smallest|largest)"
    r"(?: entry)? ?(?:is|=|:)? ?[-−]?[0-9][0-9./]*\)?\.?\s*\Z"
)


def _depth(text: str) -> int:
    return sum(map(text.count, "([")) - sum(map(text.count, ")]"))


def lines(field: Field) -> list[Line]:
    return [(number, line) for number, line in enumerate(field.text.split("\n"), 1) if line.strip()]


def field_of(numbered: Sequence[Line], line: int) -> Field:
    """Each of these lines at its own number."""
    at = dict(numbered)
    return Field(line, "\n".join(at.get(number, "") for number in range(1, max(at, default=line) + 1)))


def _next_answer(label: str, field: Field, missing: Mapping[str, str]) -> tuple[Field, str, Field] | None:
    """The field cut where its first line goes on to a missing answer, with that answer's label and field."""
    if not (numbered := lines(field)):
        return None
    (number, line), *below = numbered
    for cut in _BREAK.finditer(line[:_LONGEST_LINE]):
        before, start = line[: cut.start()], cut.end()
        named, component = _LABEL.match(line, start), _COMPONENT.match(line, start)
        if named and fields.key(named[1]) in missing:
            other, start = missing[fields.key(named[1])], named.end()
        else:
            other = missing.get(component[1].lower(), "") if component else ""
        if other not in ("", label) and not _depth(before) and re.search(r"\w", before):
            rest = field_of([(number, " " * start + line[start:]), *below], number)
            return field_of([(number, before)], field.line), other, rest
    return None


def separated(
    found: Mapping[str, Field], labels: Mapping[str, Sequence[str]], whole: Collection[str]
) -> dict[str, Field]:
    """With answers that share a line, as in `Value = 1, x = (0, 1)`, apart. Those in `whole` are never cut."""
    result, waiting = dict(found), [label for label in found if label and label not in whole]
    while waiting:
        label = waiting.pop()
        missing = {fields.key(s): other for other in labels if other not in result for s in (other, *labels[other])}
        if cut := _next_answer(label, result[label], missing):
            result[label], other, result[other] = cut
            waiting += [other] * (other not in whole)
    return result


def _pieces(tokens: Sequence[Token], *marks: str) -> Iterator[list[Token]]:
    """Cut at these marks, outside brackets."""
    piece: list[Token] = []
    depth = 0
    for token in tokens:
        depth += (token.text == "(") - (token.text == ")")
        if not depth and token.word in marks:
            yield piece
            piece = []
        else:
            piece.append(token)
    yield piece


def _entries(member: list[Token]) -> list[list[Token]]:
    listed = len(member) > 2 and (member[0].text, member[-1].text) == ("(", ")")
    return list(_pieces(member[1:-1], ",", ";")) if listed else [member]


def _constant(tokens: list[Token]) -> Figure | None:
    try:
        return figure_of(tokens, tokens[0])
    except InputError:
        return None


def _without_percentages(text: str) -> str:
    # The digits are kept, so that 33% is as close to 1/3 as 0.33 is.
    return _PERCENTAGE.sub(lambda found: f"{Decimal(found[1]).scaleb(-2):f}", text)


def assignments(number: int, line: str) -> Given:
    """Of a line such as `x1 = x3 = 1/2, z = 1` or `(x1, x2) = (0, 1)`; none if it says anything else."""
    if "=" not in line or len(line) > _LONGEST_LINE:
        return []
    line = _MARKER.sub("", line)
    lead = LEAD.match(line)
    tokens = tokenize(_without_percentages(line[lead.end() if lead else 0 :].rstrip(". ")), number)
    tokens = [token for token in tokens if token.text != "&" and token.kind not in ("break", "begin", "end")]
    given: Given = []
    for clause in filter(None, _pieces(tokens, ",", ";", "and")):
        *sides, last = map(_entries, _pieces(clause, "="))
        figures = [figure for entry in last if entry and (figure := _constant(entry))]
        for side in sides or [[]]:
            names = [entry[0].word for entry in side if len(entry) == 1 and entry[0].kind == "name"]
            if not len(names) == len(side) == len(figures) == len(last):
                return []
            given += zip(names, figures, strict=True)
    return given


def move_of(player: int, name: str) -> int | None:
    """The move whose probability has this name."""
    found = re.fullmatch(rf"{STEMS[player]}([1-9][0-9]?)", name)
    return int(found[1]) - 1 if found else None


def components(player: int, numbered: Sequence[Line]) -> Field | None:
    """Those of these lines that give the player's probabilities by name."""
    own, positive = [], False
    for number, line in sorted(numbered):
        figures = [figure for name, figure in assignments(number, line) if move_of(player, name) is not None]
        opening = _COMPONENT.match(_MARKER.sub("", line))
        # A line that only starts like one is kept too, so that it goes to review and does not count as missing.
        if figures or (opening and opening[1].lower() == STEMS[player]):
            own.append((number, line))
            positive |= not figures or any(figure.value for figure in figures)
    return field_of(own, own[0][0]) if positive else None


def strategy_text(player: int, field: Field) -> Field:
    """Without what follows the strategy, and with percentages and `row 3` as numbers."""
    move = rf"(?:{LINES[player]}|{LINES[player][:3]}|move) ?([0-9]{{1,2}})\b"
    text = _without_percentages(_CHECK.split(field.text)[0])
    text = re.sub(rf"(?i)\b{move} with probability\b", rf"{STEMS[player]}\1 =", text)
    words = r"(?:(?:always|only|plays?|pure|strategy) ){0,3}"
    if pure := re.fullmatch(rf"(?i){words}{move}(?: always| only)?\.?", text.strip()):
        return field_of([(field.line, f"{STEMS[player]}{pure[1]} = 1")], field.line)

    def foreign(number: int, line: str) -> bool:
        names = [name for name, _ in assignments(number, line)]
        return bool(names) and all(name in BOUNDS or move_of(1 - player, name) is not None for name in names)

    numbered = lines(Field(field.line, text))
    return field_of([*numbered[:1], *(line for line in numbered[1:] if not foreign(*line))], field.line)


def probabilities(game: Game, player: int, kept: Sequence[int], field: Field) -> dict[int, Figure]:
    """By move, if the field holds nothing but values by name. `kept` is what the student's reduction left."""
    given = [assignments(*line) for line in lines(field)]
    found: dict[int, Figure] = {}
    for name, figure in (pair for pairs in given for pair in pairs) if all(given) else ():
        if (k := move_of(player, name)) is not None and found.setdefault(k, figure).value != figure.value:
            raise field.error(f"{name} has two values", "Give each probability once.")
    if not found or not set(found) <= set(game.moves[player]):
        return {}
    remedy = f"Give a probability for every {LINES[player]} of the whole game."
    if max(found) < len(kept) and any(figure.value for k, figure in found.items() if k not in kept):
        raise field.error(f"the {LINES[player]}s that are left may have been renumbered", remedy)
    rounding = sum(Fraction(1, 10**figure.decimals) for figure in found.values() if figure.decimals)
    if not set(kept) <= set(found) and sum(figure.value for figure in found.values()) + rounding < 1:
        raise field.error("only some of the probabilities are given", remedy)
    return found


def product(length: int, field: Field) -> list[Figure]:
    """xA or Ay, without the arithmetic that leads to it or a note of its smallest or largest entry."""
    text = _EXTREME.sub("", field.text)
    if working := re.match(r"(?:[^\w=]|[0-9]|\\[a-z]++|=(?=[^=]*=))*+=(?=\s*[(\[][^=]*\Z)", text):
        text = blanked(working[0]) + text[working.end() :]
    return Field(field.line, text).vector(length)


def _spelled_out(span: re.Match[str]) -> str:
    return " ".join(map(str, range(int(span[1]), int(span[2]) + 1))) or span[0]


def _listed(game: Game, player: int, field: Field, text: str) -> set[int]:
    found, every = set(), game.moves[player]
    text = re.sub(r"\b([0-9]{1,2}) ?(?:-|–|to) ?([0-9]{1,2})\b", _spelled_out, text)
    for form in _COUNTS:
        counted = form.fullmatch(text)
        if counted and int(counted["count"]) == len(set(re.findall("[0-9]+", counted["listed"]))):
            text = counted["listed"]
    for word in re.findall(r"[0-9]+|[^\W\d_]+", text):
        if word == "all" and not re.search("[0-9]", text):
            found |= set(every)
        elif word in [str(k + 1) for k in every]:
            found.add(int(word) - 1)
        elif word not in _FILLERS:
            raise field.error(f"{quoted(word)} is not a {LINES[player]} of this game", "List their numbers: 1, 3.")
    if not found:
        raise field.error(f"no {LINES[player]} is named", "List the numbers of those that are left: 1, 3.")
    if _NOT_A_LIST.search(text):
        raise field.error(f"not every number here seems to be a {LINES[player]} that is left", "List only those: 1, 3.")
    return found


def moves(game: Game, player: int, field: Field) -> tuple[int, ...]:
    """Those that are left. Of `1, 2, 3 -> 1, 3`, the last list counts."""
    text = field.text.strip().split("\n")[0].casefold()
    for k, name in sorted(enumerate(game.names[player]), key=lambda pair: -len(pair[1])):
        if any(map(str.isalpha, name)):
            text = re.sub(rf"(?<!\w){re.escape(name.casefold())}(?!\w)", f" {k + 1} ", text)
    # A move may be given by both its number and its name.
    text = re.sub(rf"\b([0-9]{{1,2}}) *(?:\( *(?:{_NOUN} )?\1 *\)|[:=] +\1 )", r"\1 ", text)
    reason, text = " ".join(_REASON.findall(text)), _REASON.sub(" ", text)
    steps = [_listed(game, player, field, step) for step in _ARROW.split(text) if step.strip()]
    steps = steps or [_listed(game, player, field, "")]
    if not all(after <= before for before, after in pairwise(steps)):
        raise field.error("the arrow does not lead to a shorter list", "List only those that are left: 1, 3.")
    other = LINES[1 - player][:3]
    gone = re.findall(r"([a-z]*) ?([0-9]{1,2}) (?:is|was) (?:\w+ly )?(?:dominated|removed|eliminated)", reason)
    if any(int(k) - 1 in steps[-1] and not word.startswith(other) for word, k in gone):
        raise field.error(f"a {LINES[player]} is both kept and removed", "List only those that are left: 1, 3.")
    return tuple(sorted(steps[-1]))


def value(right: Fraction, field: Field) -> Figure:
    """A remark may say who wins that much."""
    first = field.text.strip().split("\n")[0][:_LONGEST_LINE]
    if any(_COMPONENT.match(first, cut.end()) for cut in _BREAK.finditer(first)):
        raise field.error("probabilities follow the value", "Give each strategy once, on a line of its own.")
    remark = re.search(r"(?<=[0-9}])\s*\((?=[^()]*\b[A-Za-z]{3})([^()\\]*)\)", field.text)
    bare = field.text[: remark.start()] + field.text[remark.end() :] if remark else field.text
    figure = Field(field.line, bare).number()
    if not remark and not re.search(r"(?i)\b(?:player|two|column|los[est])", first):
        return figure
    said = remark[1] if remark else ""
    amounts = re.findall(r"[0-9]*\.?[0-9]+(?:/[0-9]+)?", re.sub(r"(?i)\bp(?:layer)? ?[12]\b", "", said))
    others = [Field(field.line, "\n" * (field.line - 1) + amount).number() for amount in amounts]
    same = all(
        other.agrees(abs(figure.value)) or (other.agrees(abs(right)) and figure.agrees(right)) for other in others
    )
    if not same or (figure.agrees(-right) and not figure.agrees(right)):
        raise field.error("the remark may change the value", "Give only what player one wins, negative for a loss.")
    return figure


def verdict(field: Field) -> bool:
    words = field.words
    plain = [word for word in words if word not in ("both", "they", "are", "the", "pair", "is")]
    if plain in (["optimal"], ["not", "optimal"]):
        return len(plain) == 1
    if words[-2:] in (["so", "yes"], ["so", "no"]):
        if {words[0], words[-1]} == {"yes", "no"}:
            raise field.error("this says both yes and no", "Give one of them.")
        return words[-1] == "yes"
    if words[:1] == ["y"] and len(words) > 1:
        raise field.error("this needs a yes or a no", "Start the answer with one of them.")
    return field.yes_or_no()
