"""Which planted proofs a phase 1 of three pivots can end on, going by their rows and entering columns.

Most draws for such problems fail here, where that is much cheaper to see than in a walk.
"""

from collections.abc import Iterator, Sequence
from operator import itemgetter

from exgen.generator.quality import Polish, tolerated
from exgen.generator.request import Request
from exgen.generator.sketch import Matrix
from exgen.simplex import rules

_PIVOTS = 3


class Outlook:
    def __init__(self, request: Request, polish: Polish) -> None:
        assert request.pivots is not None
        self.is_short = bool(request.special_pivots) and request.pivots.high == _PIVOTS
        has_loser = polish.busy and request.n >= _PIVOTS and rules.enters_by_size(request.course.rule)
        # A variable that never enters must lose the first choice outright: the gains of the second are too small.
        self.needs_lead = has_loser and "entering-tie" not in tolerated(request, polish)
        # A determinant can be twice the denominators that it brings, but seldom more.
        self.largest = 2 * request.max_denominator
        self.in_halves = self.is_short and polish.busy and request.max_denominator == 2

    def rules_out(self, demands: Sequence[int]) -> bool:
        """In halves, a proof adds two rows. If both have a negative side, some variable nearly always stays idle."""
        return self.in_halves and len(demands) > 1

    def applies(self, proof: Sequence[int]) -> bool:
        return self.is_short and len(proof) == _PIVOTS

    def hopeful(
        self, blocks: Iterator[Matrix], proof: Sequence[int], entering: Sequence[int], demands: Sequence[int]
    ) -> Iterator[Matrix]:
        """A block holds each column's entries in the rows of the proof. `demands` are the rows with a negative side."""
        (j, k), in_demands = entering, itemgetter(*demands, demands[0])
        largest_minor = self.largest * proof[2] // sum(proof)
        for block in blocks:
            u, v = block[j], block[k]
            if 0 < abs(u[0] * v[1] - u[1] * v[0]) <= largest_minor and (
                not self.needs_lead or min(in_demands(u) + in_demands(v)) < -1
            ):
                yield block
