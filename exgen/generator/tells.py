# The strict keyword of zip slows the inner loops.
# ruff: noqa: B905
"""What would hint at a trait before any pivot is made, and so is kept out of the data.

Each rule trims a tail in which problems with some trait are common and plain ones are not, or the other way round.
Trimming too much moves the hint to another feature. `benchmarks/bench_looks.py` measures what is left.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from itertools import combinations, compress, islice, starmap
from math import gcd
from operator import eq, mul, or_

from exgen.generator import sums
from exgen.generator.pools import Pools
from exgen.generator.quality import Polish, Rows, shows_infeasible
from exgen.generator.request import Request
from exgen.lp.program import Number

_USUAL_ENTRY = 4
_FEW_ROWS, _TALL = 4, 5
_SELDOM, _THIRD, _HALF = 0.15, 0.3, 0.5
_CANCELLING, _SUMS, _UNLIKE = 0.25, 0.4, 0.6
_MEAN_SIDE, _SUPPLY, _MARGIN, _COSTS = -3, 3, 3, 8
"""With a phase 1: the least mean of an infeasible b; the least that its largest entry may be; the most that the rest of
a feasible b may exceed twice its most negative entry by; and the largest sum of c."""


def echoes(values: Sequence[int], lines: Iterable[Sequence[Number]]) -> bool:
    """Does b repeat entries of a column, or c those of a row? That is an easy way to a tie."""
    return any(sum(map(eq, line, values)) > 1 for line in lines)


def _stands_out(A: Rows) -> bool:
    """Is there a strikingly large entry or negative column, or no row that is clearly positive?"""
    if min(map(min, A)) < -_USUAL_ENTRY or max(map(max, A)) > _USUAL_ENTRY:
        return True
    return min(map(sum, zip(*A))) < -len(A) - 1 or max(map(sum, A)) < len(A[0]) - 1


def _has_row_without_minus(A: Rows) -> bool:
    return max(map(min, A)) >= 0


def _one_helps_all(A: Rows, negative: Sequence[bool]) -> bool:
    """Does one variable help to meet every row with a negative side?"""
    return min(map(max, zip(*compress(A, negative))), default=-1) < 0


def _two_oppose(A: Rows) -> bool:
    """Have two rows opposite signs in more than three quarters of the columns?"""
    return any(4 * len([p for p in map(mul, u, v) if p < 0]) > 3 * len(u) for u, v in combinations(A, 2))


class Tells:
    def __init__(self, request: Request, polish: Polish) -> None:
        m, n, size = request.m, request.n, request.m * request.n
        self.outcome, self.two_phase = request.outcome, "two-phase" in request.wanted
        self.artificials = request.has_artificials
        # Phase 1 is short if either size is 3. With three rows and more variables, some of those never enter.
        self.narrow, self.wide, self.small = min(m, n) == 3, m == 3 < n, request.is_small
        # With denominators of 1 or 2, there is no infeasible problem for a feasible one to pass for.
        self.beside_short_proofs = self.narrow and bool(request.special_pivots) and request.max_denominator > 2
        self.many_lines = sums.has_many_lines(request)
        # With an entering tie as well, there are too few problems to pass over the easy ones.
        self.stalls = self.artificials or request.wanted & {"degenerate", "entering-tie"} == {"degenerate"}
        self.outcomes = set(dict(request.mix)) or {request.outcome}
        self.hides_ties = polish.discreet and bool(request.wanted & {"degenerate", "degenerate-optimum", "leaving-tie"})
        # Factory data has no signs to hide.
        self.discreet, self.subtle = polish.discreet and not request.factory, polish.subtle
        self.shows_anyway = shows_infeasible(request, polish)
        # Left to chance, unbounded problems would have more minus signs than the others.
        # They do need one in every row, which in a tall, narrow matrix is more than the usual share.
        # Of two rows that contradict each other, one must have nothing else if every variable is to come up.
        usual = range((28 * size + 50) // 100, max((44 * size + 50) // 100, m * (n > 1), n * (m == 2)) + 1)
        self.minuses = usual if polish.natural and not request.factory else range(size + 1)

    def has_usual_signs(self, A: Rows) -> bool:
        return len([a for row in A for a in row if a < 0]) in self.minuses

    def gives_away(self, A: Sequence[Sequence[int]]) -> bool:
        # A tie nearly always gives the side of such a row the same factor, so only other problems would keep one.
        if self.discreet and not self.two_phase and len(A[0]) > 2 and max(starmap(gcd, A)) > 1:
            return True
        if self.discreet and len(self.outcomes) > 1:
            # A row with no minus sign bounds the region, and a column with no plus sign mends any row.
            if "unbounded" in self.outcomes and _has_row_without_minus(A):
                return True
            if "infeasible" in self.outcomes and min(map(max, zip(*A))) <= 0:
                return True
        elif self.discreet and self.outcome == "unbounded" and len(A[0]) > 2 and _stands_out(A):
            return True
        return self.subtle and sums.may_prove(A, self.outcome, by_pairs=not self.many_lines)

    def share_kept(self, A: Rows, negative: Sequence[bool], picky: bool, least: float) -> float:
        """Of the matrices like this one; zero if it is less than `least`. To keep them all out would be a hint too."""
        kept = 1.0
        # In the plane, few regions do without a row that has no minus sign.
        if self.discreet and len(A[0]) > 2:
            for share in self._shares(A, negative, picky):
                if (kept := kept * share) < least:
                    return 0
        return kept

    def _shares(self, A: Rows, negative: Sequence[bool], picky: bool) -> Iterator[float]:
        """One for each hint that the matrix has. Most draws fail on the first few, so the rest are not looked for."""
        if self.outcome == "infeasible" and self.shows_anyway:
            return
        if bounded := _has_row_without_minus(A):
            yield _SELDOM
        if self.outcome == "infeasible":
            yield from self._of_infeasible(A, negative, bounded) if picky else ()
            return
        if self.two_phase:
            yield from self._of_feasible(A)
        if self.beside_short_proofs and picky:
            yield from self._beside_short_proofs(A, negative)
        yield from self._of_optimal(A, picky) if self.outcome == "optimal" else self._of_unbounded(A)
        if self.artificials and picky and sum(negative) > 1 and _one_helps_all(A, negative):
            yield _THIRD

    def _of_infeasible(self, A: Rows, negative: Sequence[bool], bounded: bool) -> Iterator[float]:
        """Its columns have mixed signs, which nearly cancel."""
        totals = list(map(sum, zip(*A)))
        if max(totals) - min(totals) <= len(A):
            yield _CANCELLING
        elif bounded:
            yield _SELDOM
        if self.wide and _two_oppose(A):
            yield _SELDOM
        # Phase 1 stalls most easily between rows that pull different ways.
        if self.stalls and not _one_helps_all(A, negative):
            yield _SELDOM

    def _of_feasible(self, A: Rows) -> Iterator[float]:
        """A column with no minus sign, or with a very negative sum, is rare in an infeasible problem."""
        columns = list(zip(*A))
        if _has_row_without_minus(columns):
            yield _SELDOM if self.wide else _HALF
        if min(map(sum, columns)) < -len(A):
            yield _HALF

    def _beside_short_proofs(self, A: Rows, negative: Sequence[bool]) -> Iterator[float]:
        """Infeasible problems with x0 and few pivots have a look of their own, which feasible ones should share."""
        # Most have two such rows: that is how all their variables come up.
        if not _two_oppose(A):
            yield _THIRD if self.wide else _SUMS
        if self.small and len(self.outcomes) > 1:
            # The row of their special pivot offers two variables, and so has a negative sum.
            if max(map(sum, compress(A, negative)), default=-1) >= 0:
                yield _SELDOM
        elif self.small:
            # They have little room for equal entries in a row, which would tie, or for two columns that mend every row.
            if min(map(len, map(set, A))) < len(A[0]):
                yield _UNLIKE
            if self.outcome == "optimal" and sums.has_pair_like_a_ray(A):
                yield _UNLIKE

    def _of_unbounded(self, A: Rows) -> Iterator[float]:
        """A column with no plus sign, or with a negative sum, looks like a ray."""
        if len(A) > 2 and min(map(max, zip(*A))) <= 0:
            yield _SELDOM
        if not self.two_phase and min(map(sum, zip(*A))) < -2:
            yield _THIRD

    def _of_optimal(self, A: Rows, picky: bool) -> Iterator[float]:
        """Two rows that add up to no minus sign all but bound the region. Other outcomes seldom have such lines."""
        if len(self.outcomes) > 1:
            if any(sums.pairs(A)):
                yield _SELDOM
        elif picky:
            # A tall matrix seldom does without such a pair, so there it is their number that counts.
            yield from (_SUMS for _ in islice(sums.pairs(A), len(A) > _TALL, None))
            if any(sums.pairs(list(zip(*A)))):
                yield _HALF

    def sifted(self, pools: Pools, leaning: int) -> Pools:
        """Without the lanes that hint at something."""
        lanes, b, c, b_usable, c_usable = pools
        if self.discreet and self.two_phase:
            total, costs = sum(b), sum(c)
            if leaning:
                b_usable = lanes.positive(total, b_usable) if leaning > 0 else lanes.nonnegative(-total, b_usable)
            if "infeasible" in self.outcomes:
                b_usable = lanes.nonnegative(total - _MEAN_SIDE * len(b) * lanes.ones, b_usable)
                b_usable = reduce(or_, [lanes.nonnegative(side - _SUPPLY * lanes.ones, b_usable) for side in b])
            if self.outcomes != {"infeasible"}:
                room = _MARGIN * lanes.ones - total
                b_usable = reduce(or_, [lanes.nonnegative(room - side, b_usable) for side in b])
            # Negative costs make an optimum easy, and an infeasible problem has no use for them.
            c_usable = lanes.nonnegative(_COSTS * lanes.ones - costs, lanes.nonnegative(costs, c_usable))
        elif self.discreet and len(b) == 2 < len(c) and not self.hides_ties:
            # With two constraints, a plain problem would mostly have negative costs, and one with a tie positive ones.
            c_usable = lanes.nonnegative(sum(c) - len(c) * lanes.ones, c_usable)
        if self.hides_ties and len(b) <= _FEW_ROWS:
            # Equal sides are the easiest way to a tie.
            for p, q in combinations(b, 2):
                b_usable ^= lanes.zero(p - q, b_usable)
        return Pools(lanes, b, c, b_usable, c_usable)
