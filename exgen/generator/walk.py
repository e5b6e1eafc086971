# The strict keyword of zip slows the inner loops.
# ruff: noqa: B905
"""Constructing a problem along its pivot path.

Given the matrix and the path, the ratio tests constrain only b and the entering choices only c. So a
walk follows the paths of a matrix whose pivots keep the numbers pleasant, carrying a pool of right-hand
sides and a pool of objectives, and strikes from each pool those that would not take the path. Any survivor
of one goes with any survivor of the other. Where a row and a column have not been pivoted on yet, nothing
so far depends on their common entry, so it is set to make a good pivot.
"""

from collections.abc import Iterator
from itertools import islice
from math import gcd
from random import Random

from exgen.generator import endings, pairing, recasting
from exgen.generator.drafting import Drafter
from exgen.generator.goal import Budget, Goal
from exgen.generator.node import Change, Node
from exgen.generator.quality import LARGEST_ENTRY
from exgen.generator.sieve import Sieve
from exgen.generator.sketch import Sketch
from exgen.lp.standard import X0, StandardForm
from exgen.simplex import phases
from exgen.simplex.dictionary import Dictionary
from exgen.simplex.solution import Solution
from exgen.simplex.trace import trace_of

_STEPS_PER_SOLVE, _STEPS_PER_TRY, _MOST_TRIES = 4, 40, 8


class Walk:
    """The paths of one matrix."""

    def __init__(
        self,
        goal: Goal,
        sieve: Sieve,
        drafter: Drafter,
        draft: Sketch,
        chance: Random,
        budget: Budget,
        guide: list[tuple[int, int]],
    ) -> None:
        request, polish = goal.request, goal.polish
        self.goal, self.request, self.polish, self.draft, self.sieve = goal, request, polish, draft, sieve
        self.drafter, self.chance, self.budget, self.nearly = drafter, chance, budget, False
        self.course, self.outcome, self.pivots = request.course, request.outcome, sieve.pivots
        self.pools, self.guide, self.lanes = draft.pools, guide, sieve.lanes
        self.rows, self.columns, self.slacks = sieve.rows, sieve.columns, sieve.slacks
        self.reach = (0, 0)
        self.deepest: Node | None = None
        self.allowance = 4 + 6 * sieve.pivots

    def solutions(self) -> Iterator[Solution]:
        goal, foreseen = self.goal, self.sieve.objectives.follows_rule
        # The workload depends mostly on the matrix and the path, so more pairs pay only where an end is hard to reach.
        tries = min(_MOST_TRIES, goal.per_matrix + goal.effort // _STEPS_PER_TRY) if foreseen else _MOST_TRIES
        for end in self.ends():
            draft = self.draft._replace(A=self.changed(end.changes))
            programs = pairing.problems(end, draft, self.sieve, 2 * tries, self.chance, self.budget)
            for program in islice(programs, tries):
                self.budget.spend(_STEPS_PER_SOLVE)
                trace = trace_of(form := StandardForm.of(program, self.course), goal.seed)
                if solution := goal.confirmed(form, trace):
                    yield solution
                elif foreseen and goal.is_far_from(trace):
                    break

    def ends(self) -> Iterator[Node]:
        """The last dictionaries, each with the lanes that end there as they should."""
        (shape, A, pools, *_), rows, columns = self.draft, self.rows, self.columns
        signs = [-s if shape.negative[i] else s for i, s in rows]
        b = [pools.b[i] if s > 0 else -pools.b[i] for i, s in rows]
        c = [pools.c[j] if t > 0 else -pools.c[j] for j, t in columns]
        # Placeholders of zero keep the constants out of the denominators.
        body = [(0, *[-s * t * A[i][j] for j, t in columns]) for i, s in rows]
        matrix = Dictionary(tuple(self.slacks), tuple(range(1, len(c) + 1)), (*body, (0,) * (len(c) + 1)))
        if self.request.special_pivots and min(signs) < 0:
            matrix = phases.auxiliary(matrix, (), "x0")
        elif "two-phase" in self.request.wanted:
            matrix, b = self.with_artificials(matrix, signs), [sign * side for sign, side in zip(signs, b)]
        c += [0] * (len(matrix.nonbasic) - len(c))
        in_phase1 = not self.sieve.real.issuperset(matrix.basic)
        phase2 = not in_phase1 and X0 not in matrix.nonbasic
        b_alive, c_alive = pairing.presentable(self.draft, pools.b_usable, pools.c_usable, self.sieve)
        rising = self.sieve.objectives.rising(matrix.nonbasic, c, c_alive) if phase2 else []
        root = Node(matrix, b, c, b_alive, c_alive, in_phase1, rising)
        if X0 not in matrix.nonbasic:
            yield from self.descend(root)
            return
        negative = [r for r, sign in enumerate(signs) if sign < 0]
        self.chance.shuffle(negative)
        for r in [self.guide[0][0]] if self.guide else negative:
            if child := self.sieve.pivot(root, matrix, (r, len(c) - 1, c_alive, 0, self.sieve.bits[r]), ()):
                yield from self.descend(child)

    def with_artificials(self, matrix: Dictionary, signs: list[int]) -> Dictionary:
        """Only the signs of the constants decide which rows get one."""
        keeps = self.course.equalities == "keep"
        kept = {k for k, (i, _) in enumerate(self.rows) if keeps and self.draft.shape.relations[i] == "="}
        rows = [(sign, *row[1:]) for sign, row in zip((*signs, 0), matrix.rows)]
        matrix = phases.auxiliary(matrix._replace(rows=tuple(rows)), kept, "artificial")
        return matrix._replace(rows=tuple([(0, *row[1:]) for row in matrix.rows]))

    @property
    def route(self) -> list[tuple[int, int]]:
        return [node.place for node in self.deepest.path()] if self.deepest else []

    def changed(self, changes: tuple[Change, ...]) -> list[list[int]]:
        A = [list(row) for row in self.draft.A]
        for i, j, value in changes:
            A[i][j] = value
        return A

    def furthest(self) -> tuple[Sketch, list[int], list[int]]:
        """A sketch, a b and a c that get as far as this walk did."""
        node, lanes = self.deepest, self.lanes
        assert node is not None
        b, c = lanes.pick(node.b_alive, self.chance), lanes.pick(node.c_alive, self.chance)
        sizes = [lanes.value(size, b) for size in self.pools.b], [lanes.value(cost, c) for cost in self.pools.c]
        return self.draft._replace(A=self.changed(node.changes)), *sizes

    def note_progress(self, node: Node) -> None:
        """Deeper is better; at equal depth, so is being nearer to the end that phase 1 should have."""
        if self.outcome == "infeasible":
            improving = len(node.matrix.gains()) if node.in_phase1 else 0
            reach = (node.depth * node.in_phase1, -improving if node.depth == self.pivots else min(improving, 1))
        else:
            reach = (node.depth - (node.in_phase1 and node.depth == self.pivots), 0)
        if reach > self.reach:
            self.reach, self.deepest = reach, node

    def phase1_may_last(self) -> int:
        """The most pivots that phase 1 may take."""
        if spans := self.request.phases:
            return min(spans[0].high - self.request.drive_outs, self.pivots - spans[1].low)
        # Unless told otherwise, leave phase 2 a pivot of its own.
        least = 3 if self.draft.cover.long_phase1 else 2
        most = self.pivots - (self.polish.pure and self.outcome != "infeasible" and self.pivots > least)
        return most - (most == self.sieve.ties.x0_stays_at)

    def descend(self, node: Node) -> Iterator[Node]:
        matrix, spans, sieve, in_phase1 = node.matrix, self.request.phases, self.sieve, node.in_phase1
        if spans and not in_phase1 and node.first_phase + self.request.drive_outs < spans[0].low:
            return
        self.note_progress(node)
        if node.depth == self.pivots:
            if in_phase1 == (self.outcome == "infeasible"):
                yield from self.finish(node)
            return
        rows = self.leaving_rows(node)
        moves = sieve.moves(node, rows) if rows else []
        if len(moves) > 1:
            moves.sort(key=lambda _: self.chance.random())
            if node.depth < len(self.guide):
                moves.sort(key=lambda move: move[:2] != self.guide[node.depth])
        for move in moves:
            r, k, _, tied, _ = move
            if not (prepared := self.prepare(node, r, k)):
                continue
            if self.allowance <= 0 or not self.budget.spend():
                return
            old, changes = prepared
            if not sieve.is_open(node, old, r, k, tied):
                continue
            if old is not matrix and not self.drafter.may_become(self.draft, self.changed(changes)):
                continue
            self.allowance -= 1
            if child := sieve.pivot(node, old, move, changes):
                yield from self.descend(child)

    def leaving_rows(self, node: Node) -> list[int]:
        """The rows that can leave now, if phase 1 is to end when and as it should."""
        basic, real = node.matrix.basic, self.sieve.real
        if not node.in_phase1:
            return [] if self.outcome == "infeasible" else list(range(len(basic)))
        left = self.phase1_may_last() - node.first_phase
        if self.outcome == "infeasible" or (node.depth == 1 and self.draft.cover.long_phase1):
            return [r for r, v in enumerate(basic) if v != X0 and left > 0]
        auxiliary = [r for r, v in enumerate(basic) if v not in real]
        return list(range(len(basic))) if left > len(auxiliary) else auxiliary if left == len(auxiliary) else []

    def prepare(self, node: Node, r: int, k: int) -> tuple[Dictionary, tuple[Change, ...]] | None:
        """The matrix with a usable pivot at this place, and the entries that have been set so far."""
        matrix, largest = node.matrix, self.request.max_denominator
        size, common = -matrix.rows[r][k + 1], matrix.denominator
        if size > 0 and size <= largest * gcd(size, common):
            return matrix, node.changes
        if matrix.basic[r] != self.slacks[r] or matrix.nonbasic[k] != k + 1 or k >= len(self.columns):
            return None
        (i, s), (j, _) = self.rows[r], self.columns[k]
        if self.draft.shape.relations[i] == "=" or self.draft.shape.signs[j] == "free" or self.has_moved(node, r, k):
            return None
        wish = 1 + (size - 1) % common + common * self.chance.randrange(max(1, min(largest, 3) // common))
        value = self.draft.A[i][j] + s * (wish - size) // common
        wrong_side = self.request.factory and (value > 0 if self.draft.shape.negative[i] else value < 0)
        if wish > largest or abs(value) > LARGEST_ENTRY or abs(wish - size) > 3 * common or wrong_side:
            return None
        row = (*matrix.rows[r][: k + 1], -wish, *matrix.rows[r][k + 2 :])
        return matrix._replace(rows=(*matrix.rows[:r], row, *matrix.rows[r + 1 :])), (*node.changes, (i, j, value))

    @staticmethod
    def has_moved(node: Node, r: int, k: int) -> bool:
        """Did the variables at this place leave it and come back?"""
        here, earlier = node.matrix, node.parent
        while earlier is not None:
            if earlier.matrix.basic[r] != here.basic[r] or earlier.matrix.nonbasic[k] != here.nonbasic[k]:
                return True
            earlier = earlier.parent
        return False

    def finish(self, node: Node) -> Iterator[Node]:
        for b_end, c_end in endings.at(node, self.sieve):
            if (changes := self.recast(node) if self.sieve.recasts else node.changes) is not None:
                self.nearly, self.reach = True, (node.depth, 1)
                self.deepest = node._replace(b_alive=b_end, c_alive=c_end, changes=changes)
                yield self.deepest

    def recast(self, end: Node) -> tuple[Change, ...] | None:
        """The changes so far, and those that give the idle variables a part."""
        for more in recasting.changes(end, self.draft, self.sieve, self.drafter.entries, self.chance):
            if not more or self.drafter.may_become(self.draft, self.changed(end.changes + more)):
                return end.changes + more
        return None
