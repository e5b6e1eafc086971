"""What a problem is asked to be, and the requests that no problem can meet."""

from dataclasses import dataclass, field
from functools import cached_property
from math import comb
from typing import Literal, NamedTuple, get_args

from exgen.errors import InputError
from exgen.lp.course import Course
from exgen.simplex.solution import OUTCOMES

Feature = Literal["min", "ge", "eq", "free"]
FEATURES: tuple[Feature, ...] = get_args(Feature)

OPTIMAL_ONLY = frozenset({"multiple-optima", "false-multiple", "degenerate-optimum"})
SIDE_EFFECTS = frozenset({"entering-tie", "leaving-tie", "degenerate-optimum"})
"""Traits that others bring with them, so that they cannot always be kept out."""

_IMPLIES = {
    "infeasible": {"two-phase"},
    "cycling": {"degenerate"},
    "false-multiple": {"degenerate-optimum"},
}


class Span(NamedTuple):
    low: int
    high: int

    def covers(self, count: int) -> bool:
        return self.low <= count <= self.high

    def __str__(self) -> str:
        return str(self.low) if self.low == self.high else f"{self.low}-{self.high}"


@dataclass(frozen=True)
class Request:
    m: int = 3
    n: int = 3
    traits: frozenset[str] = frozenset()
    pivots: Span | None = None
    """Both phases together, with the special pivot; None leaves the count to the generator."""
    phases: tuple[Span, Span] | None = None
    max_denominator: int = 4
    max_numerator: int = 60
    form: frozenset[Feature] = frozenset()
    factory: bool = False
    mix: tuple[tuple[str, int], ...] = ()
    course: Course = field(default_factory=Course)

    @cached_property
    def outcome(self) -> str:
        return next((name for name in ("infeasible", "unbounded") if name in self.traits), "optimal")

    @cached_property
    def wanted(self) -> frozenset[str]:
        """The traits asked for, with all that follow from them."""
        implied = {name for trait in self.traits for name in _IMPLIES.get(trait, ())}
        # A negative right-hand side in some versions only would give the outcome away.
        if (
            "eq" in self.form
            or any(name == "infeasible" for name, _ in self.mix)
            or (self.factory and "ge" in self.form)
        ):
            implied.add("two-phase")
        return self.traits | implied | {self.outcome}

    @property
    def rows(self) -> int:
        """The number of rows in standard form."""
        return self.m + self.splits_equation

    @property
    def splits_equation(self) -> bool:
        return "eq" in self.form and self.course.equalities == "split"

    @property
    def columns(self) -> int:
        return self.n + ("free" in self.form)

    @property
    def in_the_plane(self) -> bool:
        """Has the problem, or its dual, at most two variables?"""
        return min(self.m, self.n) < 3

    @property
    def is_small(self) -> bool:
        """Has the matrix no more entries than at 3x3?"""
        return self.m * self.n <= 9

    @property
    def special_pivots(self) -> int:
        return int("two-phase" in self.wanted and self.course.phase1 == "x0")

    @property
    def auxiliary_stays(self) -> bool:
        """Does an auxiliary variable lose its tie with the slack of a split equation, and stay basic at zero?"""
        course = self.course
        if not self.splits_equation or self.outcome == "infeasible":
            return False
        if course.phase1 == "x0":
            # It has the smallest index, but also the top row and so the largest ε.
            return course.rule == "lexicographic" and not course.rows_move
        return course.rule not in ("lexicographic", "random")

    @property
    def drive_outs(self) -> int:
        """Big M leaves such a variable where it is."""
        return int(self.auxiliary_stays and self.course.phase1 != "big-m")

    @property
    def has_artificials(self) -> bool:
        return "two-phase" in self.wanted and not self.special_pivots

    def choices(self, pivots: int) -> int:
        """How often the rule chooses an entering variable."""
        return pivots - self.special_pivots - self.drive_outs + (self.outcome == "unbounded")

    @property
    def fewest_pivots(self) -> int:
        wanted, two_phase = self.wanted, "two-phase" in self.wanted
        if "cycling" in wanted:
            return 6 + two_phase
        if self.special_pivots:
            # The pivot that takes x0 to zero is not a degenerate one.
            return 2 + self.drive_outs + ("degenerate" in wanted and self.outcome != "infeasible")
        if self.has_artificials:
            return 1 + self.drive_outs
        return int(bool(wanted & {"unbounded", "degenerate", "entering-tie", "leaving-tie"}))

    @property
    def most_pivots(self) -> int:
        """One fewer than there are bases, or than there can be vertices when no pivot is degenerate."""
        m, n, wanted = self.rows, self.columns, self.wanted
        count = _bases if wanted & {"degenerate", *SIDE_EFFECTS} or self.form else _vertices
        added = 1 if self.course.phase1 == "x0" else m
        first = count(m, n + added) if "two-phase" in wanted else 0
        # In up to three dimensions, a region that is open somewhere lacks a vertex.
        last = count(m, n) - (count is _vertices and n <= 3 and self.outcome == "unbounded")
        return (first + last - 1) * (2 if "cycling" in wanted else 1)


def _bases(m: int, n: int) -> int:
    return comb(m + n, m)


def _vertices(m: int, n: int) -> int:
    """McMullen's upper bound for a region in n dimensions with m + n sides."""
    return comb(m + n - (n + 1) // 2, m) + comb(m + n - (n + 2) // 2, m)


def suitable_counts(request: Request) -> list[Span]:
    """Pivot counts to try, best first, when the request names none."""
    if request.pivots:
        return [request.pivots]
    if "cycling" in request.wanted:
        return [Span(request.fewest_pivots, 16)]
    outcomes = {name for name, _ in request.mix} or {request.outcome}
    width, two_phase = min(request.m, request.n, 4), "two-phase" in request.wanted
    # An outcome that shows after a single pivot can be seen without making it.
    best = width + two_phase - (outcomes != {"optimal"} and (width > 2 or outcomes == {"infeasible"}))
    # A degenerate pivot gets nowhere, which would leave an unbounded problem just one that does.
    best += "degenerate" in request.wanted and "unbounded" in outcomes and not two_phase and width == 3
    # x0 takes two pivots to leave an equation, unless that has the largest side, which would mark the short paths.
    best += "eq" in request.form and bool(request.special_pivots) and outcomes - {"optimal"} == {"unbounded"}
    best += request.drive_outs
    near = (best, best + 1, best - 1, best + 2, best - 2)
    counts = [k for k in near if max(request.fewest_pivots, 1) <= k <= request.most_pivots]
    return [Span(k, k) for k in counts or [request.fewest_pivots]]


def refuse_if_impossible(request: Request) -> None:
    wanted, course, two_phase = request.wanted, request.course, "two-phase" in request.wanted
    m, n, pivots, phases = request.rows, request.columns, request.pivots, request.phases
    outcomes = [name for name in OUTCOMES if name in request.traits]
    at_optimum = sorted(request.traits & OPTIMAL_ONLY)
    by_index = course.entering_tie == course.leaving_tie == "smallest-index"
    cases = [
        (
            len(outcomes) > 1,
            f"no problem is both {' and '.join(outcomes[:2])}",
            "Ask for one outcome, or for a mix of them.",
        ),
        (
            bool(at_optimum) and request.outcome != "optimal",
            f"an {request.outcome} problem has no optimum, so it cannot be {''.join(at_optimum[:1])}",
            f"Drop the trait, or take {request.outcome} out of the mix."
            if request.mix
            else "Drop one of the two traits.",
        ),
        (
            {"multiple-optima", "false-multiple"} <= wanted,
            "false-multiple means that the optimum is unique, so it excludes multiple-optima",
            "Drop one of the two traits.",
        ),
        (
            "infeasible" in wanted and request.max_denominator == 1 and course.phase1 == "x0",
            "an infeasible problem cannot stay in whole numbers: its multipliers sum to 1, "
            "so one row alone would show it",
            "Allow denominators of 2.",
        ),
        (
            bool(wanted & {"infeasible", "leaving-tie"}) and m < 2,
            f"{'infeasible' if 'infeasible' in wanted else 'leaving-tie'} needs at least two constraints",
            "Choose a larger size.",
        ),
        (
            {"infeasible", "leaving-tie"} <= wanted and m < 3,
            "with two constraints, a leaving tie takes both basic variables to zero, so the problem is feasible",
            "Use at least three constraints.",
        ),
        (
            bool(wanted & {"entering-tie", "unbounded"}) and n < 2,
            f"{'unbounded' if 'unbounded' in wanted else 'entering-tie'} needs at least two variables",
            "Choose a larger size.",
        ),
        (
            (m, n) == (2, 2)
            and {"unbounded", "entering-tie", "leaving-tie"} <= wanted
            and not (two_phase or request.form or course.rule == "largest-increase"),
            "at 2x2, an unbounded problem with both ties would show its outcome in a single column",
            "Drop one of the ties, or choose a larger size.",
        ),
        (
            (m, n) == (2, 2) and {"infeasible", "degenerate", "entering-tie"} <= wanted and course.phase1 == "x0",
            "at 2x2, an infeasible problem with a degenerate pivot never has two candidates to enter, "
            "unless a single row shows its outcome",
            "Drop entering-tie, or choose a larger size.",
        ),
        (
            "cycling" in wanted and course.rule in ("bland", "lexicographic"),
            f"the {course.rule} rule never cycles",
            "Use the standard rule.",
        ),
        (
            "cycling" in wanted and course.rule == "largest-increase" and by_index and course.phase1 != "big-m",
            "the largest-increase rule never cycles: where nothing gains, its ties make it Bland's rule",
            "Use the standard rule.",
        ),
        (
            "cycling" in wanted and (m < 2 or n < 3 or m + n < 6),
            "a cycle needs at least 2 constraints, 3 variables, and 6 of the two together",
            "Use a size of 3x3 or more.",
        ),
        (
            "cycling" in wanted and two_phase and m < 3 and "eq" not in request.form,
            "a cycle needs two rows whose constants are zero, and a phase 1 needs one whose constant is not",
            "Use at least three constraints.",
        ),
        (
            "entering-tie" in wanted and course.rule in ("bland", "random"),
            f"the {course.rule} rule never has a tie for the entering variable",
            "Use the standard rule, or drop the trait.",
        ),
        (
            request.factory and request.outcome == "unbounded",
            "with nonnegative data, an unbounded problem shows it at a glance",
            "Drop factory, or the outcome unbounded.",
        ),
        (
            request.factory and "free" in request.form,
            "a factory problem has no free variables",
            "Drop one of the two.",
        ),
        (
            request.factory and "cycling" in wanted,
            "the search cannot construct a cycle from nonnegative data",
            "Drop one of the two.",
        ),
        (
            request.factory and "min" in request.form and not two_phase,
            "with nonnegative costs, the origin is the minimum unless some demand excludes it",
            "Add the trait two-phase.",
        ),
        (
            {"ge", "eq"} <= request.form and request.m < 2,
            "one constraint cannot be both an equation and an inequality",
            "Choose a larger size.",
        ),
        (
            phases is not None and phases[0].low > 0 and not two_phase,
            "pivots in phase 1 need a phase 1",
            "Add the trait two-phase.",
        ),
        (
            phases is not None and two_phase and phases[0].high < 1 + request.special_pivots + request.drive_outs,
            "phase 1 takes more pivots than that"
            + f": one to bring x0 in and {'two' if request.drive_outs else 'one'} more" * request.special_pivots,
            "Allow more pivots in phase 1.",
        ),
        (
            phases is not None and phases[1].low > 0 and request.outcome == "infeasible",
            "an infeasible problem has no phase 2",
            "Give the pivots as one number.",
        ),
        (
            pivots is not None and pivots.high < request.fewest_pivots,
            f"these traits take at least {request.fewest_pivots} pivot{'s' * (request.fewest_pivots > 1)}",
            "Allow more pivots.",
        ),
        (
            pivots is not None and pivots.low > request.most_pivots,
            f"a {request.m}x{request.n} problem with these traits has too few bases for {pivots} pivots: "
            f"it can take at most {request.most_pivots}",
            "Ask for fewer pivots or a larger size.",
        ),
    ]
    for applies, cause, remedy in cases:
        if applies:
            raise InputError(cause, remedy)
