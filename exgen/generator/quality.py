"""Whether a solved problem is the one that was asked for, and worth setting."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import chain, combinations, starmap
from math import gcd
from typing import NamedTuple

from exgen.generator.request import SIDE_EFFECTS, Request
from exgen.lp.program import LinearProgram, Number
from exgen.simplex.dictionary import Dictionary
from exgen.simplex.solution import Solution
from exgen.simplex.trace import Trace

Rows = Sequence[Sequence[Number]]
LARGEST_ENTRY = 6


class Polish(NamedTuple):
    """What is asked beyond the request. One question keeps one polish, the best that it can have."""

    natural: bool = True
    """No zero in b or c, every row takes part in a ratio test, and most variables are candidates to enter."""
    pure: bool = True
    """No tie or degenerate optimum that the request neither forces nor needs as cover."""
    discreet: bool = True
    """The data has none of the commoner hints of a trait."""
    subtle: bool = True
    """No plain sum of rows, or of columns, proves the outcome."""
    busy: bool = False
    """Every row and every variable plays its part. It is settled last, and outside a mix outranks hiding a trait."""

    @property
    def limits_idle_parts(self) -> bool:
        """No row may be idle, and only so many variables as `idle_columns_allowed` says."""
        return self.natural or self.busy

    @property
    def undominated(self) -> bool:
        """No row or variable is outdone by another. Only requests with room for the rest have room for that."""
        return self.pure and self.discreet


BEST = Polish()
NATURAL = Polish(pure=False, discreet=False, subtle=False)
SOUND = NATURAL._replace(natural=False)
"""Even then, nothing shows at a glance, and nothing is empty or repeated."""


@lru_cache(maxsize=64)
def tolerated(request: Request, polish: Polish) -> frozenset[str]:
    """The traits that a problem may have."""
    wanted = request.wanted
    if request.splits_equation:
        # The two slacks of an equation are zero together.
        wanted |= {"leaving-tie", "degenerate-optimum"}
    if request.wanted <= {"optimal", "two-phase"}:
        return wanted
    if not polish.pure or "cycling" in wanted:
        return wanted | SIDE_EFFECTS
    # Without a degenerate optimum, a short path must tie in its first ratio test, which can be done at a glance.
    if polish.discreet and wanted & {"degenerate", "leaving-tie"} and wanted.isdisjoint({"two-phase", "unbounded"}):
        wanted |= {"degenerate-optimum"}
    # A zero that is reached after a pivot comes from a tie.
    return wanted | {"leaving-tie"} if wanted & {"degenerate", "degenerate-optimum"} else wanted


def shows_infeasible(request: Request, polish: Polish) -> bool:
    """Does a plain sum, or a single pivot, give that outcome away? Then it is no use to keep softer hints out."""
    assert request.pivots is not None
    return len(request.mix) < 2 and (not polish.subtle or request.choices(request.pivots.high) < 2)


def proportional(u: Sequence[Number], v: Sequence[Number]) -> bool:
    if len(u) > 1 and u[0] * v[1] != u[1] * v[0]:
        return False
    return all(a * d == b * c for (a, c), (b, d) in combinations(zip(u, v, strict=True), 2))


def is_whole(rows: Rows) -> bool:
    return all(a.denominator == 1 for row in rows for a in row)


def matrix_is_fit(A: Rows, polish: Polish) -> bool:
    columns, zeros = list(zip(*A, strict=True)), [row.count(0) for row in A]
    if 3 * sum(zeros) > len(A) * len(columns) or not all(map(any, (*A, *columns))):
        return False
    if not polish.natural or min(len(A), len(columns)) < 2:
        all_parallel = len(A) > 2 and all(proportional(A[0], row) for row in A[1:])
        return len(columns) == 1 or not (all_parallel or len(set(map(tuple, A))) < len(A))
    if (
        min(len(A), len(columns)) > 2
        and sum(zeros) > 1
        and any(len(line) - line.count(0) < 2 for line in (*A, *columns))
    ):
        return False
    return not any(starmap(proportional, chain(combinations(A, 2), combinations(columns, 2))))


def data_is_fit(A: Rows, b: Sequence[Number], c: Sequence[Number], two_phase: bool, polish: Polish) -> bool:
    """The rows are in standard orientation: a·x ≤ b, and c·x is maximised."""
    rows, columns = list(zip(A, b, strict=True)), list(zip(zip(*A, strict=True), c, strict=True))
    if any(min(row) >= 0 > rhs for row, rhs in rows) or any(max(column) <= 0 < cost for column, cost in columns):
        return False
    if any(proportional((*u, p), (*v, q)) for (u, p), (v, q) in combinations(rows, 2)) or not any(c):
        return False
    if not polish.natural:
        return True
    if any(max(row) <= 0 <= rhs for row, rhs in rows):
        return False
    # A lecturer would have divided such a row through.
    if polish.pure and any(gcd(*(a.numerator for a in (*row, rhs))) > 1 for row, rhs in rows):
        return False
    if not two_phase and any(cost <= 0 <= min(column) for column, cost in columns):
        return False
    # An objective parallel to a constraint gives multiple optima away; in the plane nothing else causes them.
    return len(c) < 3 or not any(proportional(row, c) for row in A)


def is_pleasant(dictionary: Dictionary, max_denominator: int, max_numerator: int) -> bool:
    common = dictionary.denominator
    if common <= max_denominator and all(
        -max_numerator <= min(row) and max(row) <= max_numerator for row in dictionary.rows
    ):
        return True
    for a in {a for row in dictionary.rows for a in row}:
        shared = gcd(a, common)
        if common > max_denominator * shared or abs(a) > max_numerator * shared:
            return False
    return True


def counts_fit(trace: Trace, request: Request) -> bool:
    total, first = len(trace.pivots), trace.phase1_pivots
    if request.phases and not (request.phases[0].covers(first) and request.phases[1].covers(total - first)):
        return False
    return request.pivots is None or request.pivots.covers(total)


def trace_is_fit(trace: Trace, request: Request, polish: Polish) -> bool:
    return (
        trace.status == request.outcome
        and counts_fit(trace, request)
        and trace.events <= tolerated(request, polish)
        # Ties also count while Bland's rule escapes a cycle, but a student has none to break there.
        and ("entering-tie" not in request.wanted or any(len(step.entering_ties) > 1 for step in trace.steps))
        and sum(step.move == "drive-out" for step in trace.steps) == request.drive_outs
        and all(is_pleasant(step.dictionary, request.max_denominator, request.max_numerator) for step in trace.steps)
    )


def solution_is_fit(solution: Solution, request: Request, polish: Polish) -> bool:
    if not request.wanted <= solution.traits <= tolerated(request, polish):
        return False
    # Big M drives no artificial variable out, and would pass its zero off as a degenerate optimum.
    left = sum(map(solution.form.is_auxiliary, solution.trace.last.dictionary.basic))
    if request.outcome != "infeasible" and left > request.auxiliary_stays:
        return False
    if not polish.limits_idle_parts:
        return True
    rows, columns = idle_parts(solution)
    return not rows and columns <= idle_columns_allowed(request, len(solution.trace.pivots), polish)


def limiting(dictionary: Dictionary, entering: int) -> list[int]:
    k = dictionary.nonbasic.index(entering) + 1
    return [v for v, row in zip(dictionary.basic, dictionary.rows, strict=False) if row[k] < 0]


def idle_parts(solution: Solution) -> tuple[int, int]:
    """How many rows limit no entering variable, and how many variables are never a candidate to enter.

    One with a zero in the optimal z row is a candidate too: students must try it, to look for another optimum.
    """
    form, seen, last = solution.form, set[int](), solution.trace.steps[-1].dictionary
    if solution.trace.status == "optimal":
        seen.update(v for v, cost in zip(last.nonbasic, last.rows[-1][1:], strict=True) if not cost)
    for step in solution.trace.steps:
        seen.update(step.dictionary.gains())
        if step.entering is not None:
            seen.update(limiting(step.dictionary, step.entering), (step.entering, step.leaving or 0))
    rows = {i for k, (i, _) in enumerate(form.rows) if {form.slack(k), form.artificial(k)} & seen}
    columns = {j for k, (j, _) in enumerate(form.columns, 1) if k in seen}
    return len(form.program.constraints) - len(rows), len(form.program.variables) - len(columns)


def idle_columns_allowed(request: Request, pivots: int, polish: Polish) -> int:
    """The objective of an infeasible problem is never used, and a short path cannot meet everything."""
    return 0 if polish.busy else (max(request.n - pivots, request.outcome == "infeasible") + 1) // 2


def fingerprint(program: LinearProgram) -> int:
    """The same for problems that differ only in the order and the scale of their rows and variables.

    Scaling leaves the cross-ratio of any two rows and two columns alone, and reordering only shuffles them.
    """
    whole = Dictionary.of(
        (), (), [(*row.coefficients, row.rhs) for row in program.constraints] + [(*program.objective, 0)]
    )
    m, n, ratios = len(program.constraints), len(program.variables), []
    for (_, u), (k, v) in combinations(enumerate(whole.rows), 2):
        for i, j in combinations(range(n + 1), 2):
            p, q = u[i] * v[j], u[j] * v[i]
            shared = gcd(p, q) or 1
            ratios.append((k == m, j == n, p * q < 0, *sorted((abs(p) // shared, abs(q) // shared))))
    return hash(tuple(sorted(ratios)))
