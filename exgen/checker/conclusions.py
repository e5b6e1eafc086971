"""Judging the final answer. Whatever is offered as an optimum or a proof is verified, not compared with the key."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import chain
from typing import NamedTuple

from exgen.checker import wording
from exgen.checker.naming import Naming
from exgen.checker.report import Finding
from exgen.document.formula import formula, linear
from exgen.document.typed import point_text, typed
from exgen.lp.program import ZERO, LinearProgram, Vector, dot, has_sign, holds, split_name
from exgen.reader.work.vocabulary import PHASE1_NAMES
from exgen.reader.work.written import Assignment, Claim, Figure, Place
from exgen.simplex import certificates
from exgen.simplex.dictionary import OBJECTIVE, Dictionary
from exgen.simplex.optima import optima
from exgen.simplex.solution import Optimal, Solution


@dataclass
class Point:
    """Values for some variables, by name, and their rates along a parameter."""

    line: int
    figures: dict[str, Figure] = field(default_factory=dict)
    rates: dict[str, Fraction] = field(default_factory=dict)


class Stated:
    """Everything that the closing lines claim, gathered."""

    def __init__(self, claims: Sequence[Claim], naming: Naming, loose: Sequence[Figure] = ()) -> None:
        self.loose = loose
        self.naming, self.form, self.program = naming, naming.form, naming.form.program
        self.given = [naming.vocabulary.fold(name) for name in self.program.variables]
        self.line = claims[0].line if claims else 0
        self.outcomes = {name: claim.line for claim in reversed(claims) for name in claim.outcomes}
        values = [(name, figure) for claim in claims for name, figure in claim.values]
        self.values = [figure for name, figure in values if name not in PHASE1_NAMES] or [
            figure for _, figure in values
        ]
        self.optima = next(((claim.optima, claim.line) for claim in reversed(claims) if claim.optima), ("", 0))
        self.low = next((claim.low for claim in claims if claim.low is not None), ZERO)
        self.high = next((claim.high for claim in claims if claim.high is not None), None)
        self.spanned = any(claim.spanned for claim in claims)
        self.points: list[Point] = []
        self.multipliers: list[Figure] = []
        self.strangers: list[Figure] = []
        """Values given to names that the problem does not have."""
        prices: dict[int, Figure] = {}
        for claim in claims:
            for role, figures, rates in claim.tuples:
                self._add_tuple(role, figures, rates, claim.line)
            for assignment in claim.assignments:
                stem, suffix = split_name(assignment.name)
                if assignment.name in naming.index or assignment.name in self.given:
                    self._assign(assignment, claim.line)
                elif stem == "y" and suffix:
                    prices[suffix] = assignment.figure
                else:
                    self.strangers.append(assignment.figure)
        if prices and max(prices) <= self.form.m:
            count = max(max(prices), len(self.program.constraints))
            self.multipliers = [prices.get(i + 1, Figure(ZERO, Place(claims[-1].line))) for i in range(count)]
        self.points = [
            p
            for p in self.points
            if any(name in self.given or 0 < naming.index[name] <= self.form.n for name in p.figures)
        ]

    def _assign(self, assignment: Assignment, line: int) -> None:
        name, figure, rate = assignment
        last = self.points[-1] if self.points else None
        if last is None or (
            name in last.figures
            and (line > last.line or (last.figures[name].value, last.rates[name]) != (figure.value, rate))
        ):
            last = Point(line)
            self.points.append(last)
        last.figures[name], last.rates[name] = figure, rate

    def _add_tuple(self, role: str, figures: Sequence[Figure], rates: Sequence[Fraction], line: int) -> None:
        form = self.form
        if role == "multipliers" or (
            len(figures) != len(self.given) and len(figures) == form.m and "infeasible" in self.outcomes
        ):
            self.multipliers = list(figures)
            return
        own = {v: name for name, v in self.naming.index.items()}
        names = (
            self.given
            if len(figures) == len(self.given)
            else [own[v] for v in range(1, form.n + form.m + 1) if v in own]
        )
        if len(figures) not in (len(names), form.n):
            return
        if role == "direction" and self.points:
            self.points[-1].rates.update(zip(names, (figure.value for figure in figures), strict=False))
        elif role == "point":
            self.points.append(
                Point(line, dict(zip(names, figures, strict=False)), dict(zip(names, rates, strict=False)))
            )

    def vector(self, values: dict[str, Fraction]) -> Vector:
        """The problem's own variables. One that is not mentioned is zero."""
        standard = {self.naming.index[name]: value for name, value in values.items() if name in self.naming.index}
        mapped = self.form.point(lambda v: standard.get(v, ZERO))
        return tuple(values.get(name, other) for name, other in zip(self.given, mapped, strict=True))

    def lists(self, point: Vector) -> bool:
        """Do these coordinates stand in order on one line, without names or brackets?"""
        runs = (self.loose[k : k + len(point)] for k in range(len(self.loose)))
        return len(point) > 1 and any(
            tuple(f.value for f in run) == point and run[0].place.line == run[-1].place.line for run in runs
        )

    def line_of(self, point: Point) -> tuple[Vector, Vector]:
        return self.vector({name: figure.value for name, figure in point.figures.items()}), self.vector(point.rates)

    @property
    def outcome(self) -> str:
        """Empty if none is stated; "unclear" if it says two things."""
        others = self.outcomes.keys() - {"optimal"}
        if len(others) > 1:
            return "unclear"
        return next(iter(others), "optimal" if self.outcomes or self.values or self.points else "")

    def given_multipliers(self) -> list[Vector]:
        """The readings of the multipliers: for the constraints as given, or as in standard form."""
        y = tuple(figure.value for figure in self.multipliers)
        readings = [y, tuple(-a for a in y)] if len(y) == len(self.program.constraints) else []
        if len(y) == self.form.m:
            readings += [self.form.multipliers(y), self.form.multipliers([-a for a in y])]
        return readings if not self.program.is_standard else readings[:1]

    def proves(self, outcome: str) -> bool:
        if outcome == "infeasible":
            return any(certificates.proves_infeasible(self.program, y) for y in self.given_multipliers())
        return outcome == "unbounded" and any(
            certificates.proves_unbounded(self.program, *self.line_of(p)) for p in self.points
        )


def violation(program: LinearProgram, point: Vector) -> str:
    """Why a point is not feasible; empty if it is."""
    for name, value, sign in zip(program.variables, point, program.signs, strict=True):
        if not has_sign(value, sign):
            return f"{name} = {value} has the wrong sign"
    for i, row in enumerate(program.constraints, 1):
        if not holds(left := dot(row.coefficients, point), row.relation, row.rhs):
            return f"constraint {row.label or i} fails, since its left-hand side is {left}"
    return ""


class Judged(NamedTuple):
    findings: list[Finding]
    credit: Fraction
    is_true: bool
    """It is the problem's real answer, and not only what follows from a slip."""


class Concluder:
    """`endings` are the last dictionaries that the student may have read from, each with its outcome."""

    def __init__(
        self,
        stated: Stated,
        endings: Sequence[tuple[Dictionary, str]],
        truth: Solution,
        line: int,
        layout: str,
        unslipped: bool,
        asks: frozenset[str] = frozenset(),
    ) -> None:
        self.stated, self.endings, self.truth, self.layout = stated, endings, truth, layout
        self.form, self.program, self.names = stated.form, stated.program, stated.naming.names
        self.place = Place(stated.line or line)
        self.optimal = [dictionary for dictionary, outcome in endings if outcome == "optimal"]
        # A proof that follows from an earlier slip cannot verify, and is not charged again.
        self.unslipped = unslipped
        # What the question asks for has marks of its own.
        self.asks, self.more_optima = asks, bool(asks & {"all-optima", "second-optimum"})

    def judge(self) -> Judged:
        stated, truth = self.stated, self.truth
        said, follows = stated.outcome, [outcome for _, outcome in self.endings] or [truth.trace.status]
        if not said:
            more = ", and give the optimal value and point" * (follows[0] == "optimal")
            return Judged(
                [wording.finding("no-conclusion", self.place, layout=self.layout, outcome=follows[0], more=more)],
                ZERO,
                False,
            )
        # The real answer is accepted even against the student's own last step, but a bare "optimal" is not that.
        if said not in follows and (
            said != truth.trace.status or (said == "optimal" and not (stated.values and self.optimum().is_true))
        ):
            place = Place(stated.outcomes.get(said, self.place.line))
            if follows[0] == "unbounded" and self.endings:
                dictionary = self.endings[0][0]
                entering = next(self.names[v] for v in dictionary.gains() if not dictionary.tightest(v))
                return Judged(
                    [
                        wording.finding(
                            "no-leaving-variable", place, entering=entering, found=said, expected="unbounded"
                        )
                    ],
                    ZERO,
                    False,
                )
            return Judged([wording.finding("wrong-outcome", place, found=said, expected=follows[0])], ZERO, False)
        if said == "optimal":
            return self.optimum()
        extras = self.ray() if said == "unbounded" else self.contradiction()
        return Judged(extras, Fraction(3, 4) if extras else Fraction(1), said == truth.trace.status)

    def optimum(self) -> Judged:
        value, true_value = self.value()
        point, true_point = self.point()
        extras = self.uniqueness() + self.dual()
        credit = 1 - Fraction(len(value) + min(len(point), 1), 2) - Fraction(min(len(extras), 1), 4)
        return Judged([*value, *point, *extras], max(credit, ZERO), true_value and true_point)

    def value(self) -> tuple[list[Finding], bool]:
        form, outcome, figures = self.form, self.truth.outcome, self.stated.values
        values = [form.objective_value(dictionary.value(OBJECTIVE)) for dictionary in self.optimal]
        values += [outcome.value] if isinstance(outcome, Optimal) else []
        # Putting one's own point into the objective is a fair way to get the value.
        substituted = (self.program.value(form.point(dictionary.value)) for dictionary in self.optimal)
        # With no value named, a number that stands alone in the conclusion and is the value can mean nothing else.
        figures = figures or [f for f in self.stated.loose if f.value in values][:1]
        if not figures:
            return [wording.finding("no-value", self.place, expected=values[0])], isinstance(outcome, Optimal)
        constant, turn = self.program.constant, self.program.orientation
        for value in chain(values, substituted):
            if all(f.value == value for f in figures):
                return [], isinstance(outcome, Optimal) and value == outcome.value
            on_the_way = (value, turn * value, value - constant, turn * (value - constant))
            if any(f.agrees(value) for f in figures) and all(any(map(f.agrees, on_the_way)) for f in figures):
                return [], isinstance(outcome, Optimal) and value == outcome.value
        wrong = next((f for f in reversed(figures) if not f.agrees(values[0])), figures[-1])
        cause = (
            "minimum-sign" if turn < 0 and any(map(wrong.agrees, (-values[0], constant - values[0]))) else "wrong-value"
        )
        return [wording.finding(cause, wrong.place, found=wrong.value, expected=values[0])], False

    def disagreement(self, point: Point, dictionary: Dictionary) -> tuple[str, Figure, Fraction] | None:
        """The first variable on which a point differs from a dictionary's solution."""
        stated = self.stated
        index, right = stated.naming.index, dict(zip(stated.given, self.form.point(dictionary.value), strict=True))
        mapped = dict(zip(stated.given, stated.line_of(point)[0], strict=True))
        for name in dict.fromkeys((*stated.given, *point.figures)):
            figure = point.figures.get(name) or Figure(mapped[name], Place(point.line))
            value = right[name] if name in right else dictionary.value(index[name])
            if not figure.agrees(value):
                return stated.naming.vocabulary.spellings.get(name, name), figure, value
        return None

    def not_optimal(self, vector: Vector) -> str:
        outcome = self.truth.outcome
        if isinstance(outcome, Optimal) and vector == outcome.point:
            return ""  # The solver has already verified this one.
        value = self.program.value(vector)
        reason = violation(self.program, vector) or (
            "" if isinstance(outcome, Optimal) and value == outcome.value else f"the objective is {value}"
        )
        return reason and f"At {point_text(self.program.variables, vector)}, {reason}"

    def point(self) -> tuple[list[Finding], bool]:
        stated, outcome = self.stated, self.truth.outcome
        sources = self.optimal + ([outcome.dictionary] if isinstance(outcome, Optimal) else [])
        if not stated.points:
            for dictionary in sources:
                if stated.lists(own := self.form.point(dictionary.value)):
                    return [], not self.not_optimal(own)
            expected = point_text(self.program.variables, self.form.point(sources[0].value))
            return [wording.finding("no-point", self.place, expected=expected)], isinstance(outcome, Optimal)
        # The fullest statement is the answer; a shorter one may only pick out the nonbasic variables.
        points = sorted(stated.points, key=lambda p: -sum(name in p.figures for name in stated.given))
        is_true = False
        for position, point in enumerate(points):
            start, direction = stated.line_of(point)
            match = next((d for d in sources if self.disagreement(point, d) is None), None)
            exact = self.form.point(match.value) if match is not None else start
            is_true |= not self.not_optimal(exact)
            if any(direction):
                ends = [t for t in (stated.low, stated.high) if t is not None]
                stops = [tuple(p + t * d for p, d in zip(start, direction, strict=True)) for t in ends]
                reason = next(filter(None, map(self.not_optimal, stops)), "")
            else:
                partial = position > 0 and not all(name in point.figures for name in stated.given)
                reason = "" if match is not None or partial else self.not_optimal(start)
            if reason and position == 0 and not any(direction) and (differs := self.disagreement(point, sources[0])):
                name, figure, value = differs
                return [
                    wording.finding("wrong-point", figure.place, row=name, found=figure.value, expected=value)
                ], False
            if reason and self.unslipped and not (self.more_optima and position):
                return [wording.finding("not-an-optimum", Place(point.line), reason=reason)], is_true
        return [], is_true

    def uniqueness(self) -> list[Finding]:
        (said, line), outcome = self.stated.optima, self.truth.outcome
        sets = [optima(self.form, d) for d in self.optimal if said and d.is_feasible and not d.has_big_m]
        sets += [outcome.optima] if isinstance(outcome, Optimal) else []
        if (
            self.more_optima
            or not said
            or not sets
            or any((found.second is not None) == (said == "many") for found in sets)
        ):
            return []
        return [
            wording.finding(
                "not-unique" if said == "one" else "false-multiple" if sets[0].parameters else "not-multiple",
                Place(line),
            )
        ]

    def dual(self) -> list[Finding]:
        outcome, figures = self.truth.outcome, self.stated.multipliers
        if "dual" in self.asks or not figures or not self.unslipped or not isinstance(outcome, Optimal):
            return []
        rounded = len(figures) == len(outcome.dual) and all(
            f.agrees(y) for f, y in zip(figures, outcome.dual, strict=True)
        )
        if rounded or any(
            certificates.proves_bound(self.program, y, outcome.value) for y in self.stated.given_multipliers()
        ):
            return []
        return [wording.finding("wrong-dual", figures[0].place, expected=f"({', '.join(map(str, outcome.dual))})")]

    def ray(self) -> list[Finding]:
        stated, program = self.stated, self.program
        rays = [point for point in stated.points if any(stated.line_of(point)[1])]
        if "ray" in self.asks or not rays or stated.proves("unbounded") or not self.unslipped:
            return []
        start, direction = stated.line_of(rays[-1])
        start = tuple(p + stated.low * d for p, d in zip(start, direction, strict=True))
        if certificates.proves_unbounded(program, start, direction):
            return []
        if reason := violation(program, start):
            reason = f"It starts outside the feasible region: {reason}"
        elif not certificates.stays_feasible(program, direction):
            reason = "It leaves the feasible region as the parameter grows"
        else:
            reason = "The objective does not improve along it"
        return [wording.finding("wrong-ray", Place(rays[-1].line), reason=reason)]

    def contradiction(self) -> list[Finding]:
        readings = self.stated.given_multipliers()
        if "multipliers" in self.asks or not readings or self.stated.proves("infeasible") or not self.unslipped:
            return []
        left, right = self.program.combination(readings[0])
        total = typed(formula(linear(zip(left, self.program.variables, strict=True)), "<=", right))
        return [wording.finding("wrong-multipliers", self.stated.multipliers[0].place, sum=total)]
