"""Marking a student's model of a story by what it means: the plans that it allows, and how it ranks them.

A row is sound if every plan of the story satisfies it. A condition of the story earns its marks if the sound rows
enforce it. The story's own signs are taken for granted meanwhile, so that forgetting them costs once.
"""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from exgen import limits
from exgen.checker import bullets
from exgen.checker.parts import Mistake, Parts
from exgen.checker.report import Remark, Report, doubt, unreadable
from exgen.document import stories
from exgen.document.typed import typed
from exgen.errors import InputError, quoted
from exgen.lp.program import Sign, Vector, dot
from exgen.reader import prose, stated
from exgen.reader.fields import Field
from exgen.reader.stories import Story, plain, spelling
from exgen.reader.tokens import tokenize
from exgen.reader.work.written import Place
from exgen.simplex.points import Region, Side, Space, Undecided, sides, sign_sides

_HALF = Fraction(1, 2)
_PERCENTAGE = re.compile(r"[^%#]*[0-9](?:\\?%| \\?% ?(?:of\b|\*|\(\w+ ?\+))")


class _Pin(NamedTuple):
    """A row such as `x1 = 3`, which may be part of a solution and no constraint at all."""

    variable: int
    line: int
    sides: list[Side]


class _Work(NamedTuple):
    """In the story's variables."""

    line: int
    objective: Vector
    """Ending in its constant."""
    orientation: int
    rows: dict[Side, int]
    """With the line of each, signs included."""
    whole: frozenset[int]
    gap: int
    """The line at which a missing row is reported."""
    pins: list[_Pin]
    unpinned: dict[Side, int]
    """The rows without the pins."""
    strict: int | None
    """The first line with < or >."""
    words: prose.Mathematics


def _read(story: Story, field: Field) -> _Work:
    words = prose.mathematics(field.text, story)
    work = stated.read(words.text)
    program, known = work.program, {spelling(name): j for j, name in enumerate(story.names)}
    if len(program.constraints) > 2 * limits.MODEL_ROWS + len(known):
        raise field.error("this answer is too long", "Give only what is asked.")
    for name in program.variables:
        if spelling(name) not in known:
            line = next((token.line for token in field.tokens if token.text == name.lower()), work.line)
            cause = f"{quoted(name)} is not a variable of this question"
            raise InputError(cause, f"Use only {', '.join(story.names)}.", "", line)
    places = [known[spelling(name)] for name in program.variables]

    def moved(numbers: Sequence[Fraction | int]) -> Vector:
        return tuple(dot(numbers, (k == j for k in places)) for j in known.values())

    rows: dict[Side, int] = {}
    unpinned: dict[Side, int] = {}
    pins = []
    for row in program.constraints:
        normal, line = moved(row.coefficients), int(row.label or work.line)
        halves, used = list(sides(normal, row.relation, row.rhs)), [j for j, a in enumerate(normal) if a]
        if pinned := row.relation == "=" and len(used) == 1:
            pins.append(_Pin(used[0], line, halves))
        for side in halves:
            rows.setdefault(side, line)
            if not pinned:
                unpinned.setdefault(side, line)
    for name, line in work.signs.items():
        signs: list[Sign] = [s if v == name else "free" for v, s in zip(program.variables, program.signs, strict=True)]
        for side in sign_sides(signs):
            for lines in (rows, unpinned):
                lines.setdefault(Side.of(moved(side.normal), 0), line)
    whole = frozenset(known[spelling(name)] for name in program.integers)
    objective = (*moved(program.objective), program.constant)
    strict = None
    if any("strict inequality" in note for note in program.notes):
        strict = next((t.line for t in tokenize(words.text) if t.text in ("<", ">") and t.line >= work.line), work.line)
    gap = work.gap(field.line)
    return _Work(work.line, objective, program.orientation, rows, whole, gap, pins, unpinned, strict, words)


def _likeness(a: Side, b: Side) -> Fraction:
    """The squared cosine between two rows: 1 if they differ only in their bounds or directions."""
    return dot(a.normal, b.normal) ** 2 / (dot(a.normal, a.normal) * dot(b.normal, b.normal) or 1)


class _Comparison:
    def __init__(self, story: Story, best: Vector, work: _Work) -> None:
        self.story, self.best, self.work = story, best, work
        self.region = region = Region(story.program, story.sizes)
        self.space = region.space
        self.unsound = {side: point for side in work.rows if (point := self.space.example(region.sides, side))}
        self.sound = [side for side in work.rows if side not in self.unsound]
        self.missing = self._missing()
        # With the rules mended, or a missing one would be blamed again for the signs that it implies.
        mended = [*work.rows, *(side for k in self.missing for side in region.rules[k])]
        self.mended = [side for side in mended if side not in self.unsound]
        self.wrong_signs = self._wrong_signs()

    def _missing(self) -> dict[int, list[Side]]:
        """The rules that must be added, none of which follows from the others, with what is lacking of each."""
        missing = dict(enumerate(self.region.rules))
        for mended in (False, True):
            for k in list(missing):
                others = [side for i in missing if mended and i != k for side in self.region.rules[i]]
                given = [*self.region.domain, *self.sound, *others]
                missing[k] = [side for side in missing[k] if self.space.beyond(given, side)]
                if not missing[k]:
                    del missing[k]
        return missing

    def _wrong_signs(self) -> list[Side]:
        """Unsound rows that stand in place of a sign, as `x1 <= 0` or `x1 >= 1` do. They cost the variables' mark."""
        lacking = [side for rule in self.missing.values() for side in rule]
        return [
            side
            for side in self.unsound
            if not (side.bound and any(_likeness(side, other) == 1 for other in lacking))
            and any(
                _likeness(side, sign) == 1
                and (not side.bound or dot(side.normal, sign.normal) > 0)
                and self.space.beyond(self.mended, sign)
                for sign in self.region.domain
            )
        ]

    def _plan(self, point: Vector) -> str:
        return stories.plan(self.story, point)

    def objective(self) -> Mistake | None:
        """Right if, over the story's plans, it is a positive multiple of the true one plus a constant."""
        story, best, region, work = self.story, self.best, self.region, self.work
        own, true = [work.orientation * a for a in work.objective[:-1]], region.goal

        def elsewhere(normal: Sequence[Fraction]) -> Vector | None:
            found = (self.space.example(region.sides, side) for side in sides(normal, "=", dot(normal, best)))
            return next(filter(None, found), None) if any(normal) else None

        worse, ratio = elsewhere(true), Fraction(1)
        if worse:
            ratio = (dot(own, best) - dot(own, worse)) / (dot(true, best) - dot(true, worse))
        odd = elsewhere([a - ratio * b for a, b in zip(own, true, strict=True)])
        if odd is None and ratio > 0:
            return None
        place, remedy = Place(work.line), f"It should be: {typed(stories.objective(story))}."
        backwards = odd is None and ratio < 0
        what = "The objective is optimized in the wrong direction." if backwards else "The objective is not right."
        value, shown = story.program.value, ""
        preferred = self.space.example(region.sides, Side.of(own, dot(own, best)))
        if preferred and value(preferred) != value(best):
            shown = (
                f"Yours prefers {self._plan(preferred)}, where {story.goal} is {plain(value(preferred))}, "
                f"to {self._plan(best)}, where it is {plain(value(best))}. "
            )
        elif point := next((p for p in (worse, odd, best) if p and dot(work.objective, (*p, 1)) != value(p)), None):
            yours = plain(dot(work.objective, (*point, 1)))
            shown = f"For {self._plan(point)} yours is {yours}, but {story.goal} is {plain(value(point))}. "
        return Mistake(what, shown + remedy, credit=_HALF * backwards, place=place)

    def _resemblance(self, side: Side, k: int) -> Fraction:
        """To a missing rule, or to the left side of one of its rows: a blend's ratio is often given a fixed bound."""
        written = [Side.of(row.left[:-1], 0) for row in self.story.rows(self.story.rules[k]) if any(row.right[:-1])]
        return max(_likeness(side, other) for other in (*self.missing[k], *written))

    def _attempts(self) -> dict[Side, int]:
        """For unsound rows, the missing rule that each was meant for, so that one slip costs once."""
        pairs = [
            (self._resemblance(side, k), side, k)
            for side in self.unsound
            if side not in self.wrong_signs
            for k in self.missing
        ]
        meant: dict[Side, int] = {}
        for _, side, k in sorted(pairs, key=lambda pair: -pair[0]):
            if side not in meant and list(meant.values()).count(k) < len(self.missing[k]):
                meant[side] = k
        # Both halves of an equation are one attempt.
        for side, k in list(meant.items()):
            if (opposite := Side.of((-a for a in side.normal), -side.bound)) in self.unsound:
                meant.setdefault(opposite, k)
        return meant

    def _excluded(self, side: Side) -> str:
        return f"Your model rules out {self._plan(self.unsound[side])}, which the story allows."

    def _allowed(self, k: int, given: Sequence[Side]) -> str:
        """Best is a plan with nothing else wrong."""
        for extra in (self.region.without(k), self.region.domain):
            for side in self.missing[k]:
                if point := self.space.example([*given, *extra], side):
                    return (
                        f"allows {self._plan(point)}, which {stories.breach(self.story, self.story.rules[k], point)}."
                    )
        return ""

    def rules(self) -> Iterator[tuple[str, Mistake | None]]:
        meant, rows = self._attempts(), self.work.rows
        for k, rule in enumerate(self.story.rules):
            if k not in self.missing:
                yield rule.name, None
                continue
            lacking, attempt = self.missing[k], next((side for side in meant if meant[side] == k), None)
            if allowed := self._allowed(k, list(rows)):
                shown = f"Your model {allowed}"
            elif attempt:
                shown = self._excluded(attempt)
            else:
                shown = f"Without the rows that rule out too much, your model {self._allowed(k, self.sound)}"
            loose = [side for side in self.sound if side not in self.region.sides]
            near = attempt or max(loose, key=lambda side: self._resemblance(side, k), default=None)
            line = rows[near] if near and (attempt or self._resemblance(near, k) > _HALF) else self.work.gap
            credit = min(1 - Fraction(len(lacking), len(self.region.rules[k])), _HALF)
            what = f'The condition "{rule.name}" is {"not right" if attempt else "missing or too weak"}.'
            detail = f"{shown} It should be {'; '.join(stories.rule_lines(self.story, rule))}."
            yield rule.name, Mistake(what, detail, credit=credit, place=Place(line))
        extra = {rows[side]: side for side in self.unsound if side not in meant and side not in self.wrong_signs}
        for line, side in extra.items():
            what = "This line asks for more than the story does."
            yield "no other constraints", Mistake(what, self._excluded(side), place=Place(line))

    def domain(self) -> Mistake | None:
        work, region, story = self.work, self.region, self.story
        place, remedy = Place(max(work.rows.values(), default=work.line)), "; ".join(stories.domain_lines(story))
        mended, own = self.mended, Space(self.space.n, work.whole)
        if self.wrong_signs:
            wrong = self.wrong_signs[0]
            detail = f"{self._excluded(wrong)} State: {remedy}."
            return Mistake("A variable's sign or bound is not right.", detail, place=Place(work.rows[wrong]))

        def mistake(what: str, side: Side | None, j: int, space: Space, given: Sequence[Side]) -> Mistake | None:
            def search(rows: Sequence[Side]) -> Vector | None:
                return space.example(rows, side) if side else space.fractional(rows, j)

            if (point := search(given)) is None:
                return None
            if given is region.sides:
                shown = f"Your model rules out {self._plan(point)}, which the story allows."
            elif actual := search([*given, *self.unsound]) if self.unsound else point:
                shown = f"Your model allows {self._plan(actual)}, but {story.names[j]} cannot be {plain(actual[j])}."
            else:
                shown = f"Once its constraints are mended, your model allows {self._plan(point)}."
            return Mistake(what, f"{shown} State: {remedy}.", place=place)

        def mistakes() -> Iterator[Mistake | None]:
            for side in region.domain:
                j = next(j for j, a in enumerate(side.normal) if a)
                yield mistake("A variable's sign or bound is missing.", side, j, own, mended)
            for j in sorted(self.space.whole - work.whole):
                yield mistake("A variable that must be whole is not said to be.", None, j, own, mended)
            for j in sorted(work.whole - self.space.whole):
                yield mistake("A variable is made whole, and need not be.", None, j, self.space, region.sides)

        return next(filter(None, mistakes()), None)


def check(story: Story, best: Vector, text: str) -> Report:
    decimal = prose.with_decimals(text, story)
    parts = Parts(decimal, {"Model": ("LP", "ILP", "Linear program", "Integer program", "Answer")})
    parts.lines = tuple(text.split("\n"))
    for number, line in enumerate(decimal.split("\n"), 1):
        if _PERCENTAGE.match(line):
            why = "% starts a comment. Write a percentage as a decimal, such as 0.3, or put a space before a comment."
            return unreadable(why, number, parts.lines)
    parts.alone("Model")
    bullets.either_way(parts, "Model", lambda trial: _mark(trial, story, best))
    return parts.report()


class _Doubt(Exception):
    """The answer has two readings that earn different marks."""

    def __init__(self, line: int, why: str) -> None:
        self.line, self.why = line, why


def _compared(story: Story, best: Vector, work: _Work) -> tuple[_Comparison, int | None]:
    """The comparison without any solution that the answer adds to its model, and the line of that solution."""
    comparison = _Comparison(story, best, work)
    loose = [pin for pin in work.pins if any(side in comparison.unsound for side in pin.sides)]
    if not loose:
        return comparison, work.words.solution
    line = loose[0].line
    if sorted(pin.variable for pin in work.pins) == list(range(len(best))) and len(best) > 1:
        forced = {side: pin.line for pin in work.pins if pin not in loose for side in pin.sides}
        rest = _Comparison(story, best, work._replace(rows=forced | work.unpinned))
        # If a condition is missing, the values may have been meant for it.
        if not rest.missing:
            return rest, line
    else:
        closing = [pin for pin in loose if pin.line >= max(work.unpinned.values(), default=0)]
        optimal = any(all(dot(side.normal, best) == side.bound for side in pin.sides) for pin in closing)
        everything = len({pin.variable for pin in work.pins}) == len(best) > 1
        if not (everything or len(closing) > 1 or (optimal and not comparison.missing)):
            return comparison, work.words.solution
    raise _Doubt(line, "these values may be constraints or a solution. Give only the model.")


def _mark(parts: Parts, story: Story, best: Vector) -> None:
    work = parts.read("Model", lambda field: _read(story, field))
    if work is None:
        parts.award("Model", 10, "Model", None, answered=False)
        return
    try:
        if work.strict and story.program.integers:
            raise _Doubt(work.strict, 'with whole numbers, "< 2" may mean "<= 1" or "<= 2". Use <= and >=.')
        comparison, solution = _compared(story, best, work)
        objective, rules, domain = comparison.objective(), list(comparison.rules()), comparison.domain()
        if domain and work.words.indicator:
            raise _Doubt(work.words.indicator, 'this may be meant to make the variables binary. Say "binary" if so.')
    except (_Doubt, Undecided) as error:
        why = f"comparing its integer points takes more than {limits.MODEL_NODES} nodes, which is the limit."
        raised = error if isinstance(error, _Doubt) else _Doubt(work.line, why)
        parts.findings.append(doubt(raised.line, raised.why))
        parts.award("Not marked", 10, "Model", None, answered=False)
        return
    if work.strict:
        why = "A linear program has no strict inequalities, so < is read as <= and > as >=."
        parts.remarks.append(Remark(work.strict, why))
    if solution:
        parts.remarks.append(Remark(solution, "This is read as a solution, which is not asked for and is not marked."))
    parts.award("Objective", 2, "Model", objective)
    for name, mistake in rules:
        parts.award(name[:1].upper() + name[1:], Fraction(7, len(rules)), "Model", mistake)
    parts.award("Variables", 1, "Model", domain)
