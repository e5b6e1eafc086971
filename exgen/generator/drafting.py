"""Drawing sketches with a promising matrix, and varying them."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice
from random import Random

from exgen.generator import borderline, pools, sketch
from exgen.generator.cover import Cover
from exgen.generator.outlook import Outlook
from exgen.generator.planting import Planter, entries_for, proofs
from exgen.generator.pools import Pools
from exgen.generator.quality import Polish, matrix_is_fit
from exgen.generator.request import Request
from exgen.generator.sketch import Matrix, Recipe, Shape, Sketch
from exgen.generator.tells import Tells

# One distribution serves every trait, so that the look of the data gives none of them away.
_ENTRIES = (-3, -2, -2, -1, -1, -1, -1, 0, 0, 1, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 4)
_FACTORY_ENTRIES = (0, 0, 1, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 4, 5)
_PLANTED = 0.96
_SHAPES, _ROWS = 512, 4096
_DRAWS, _TRIES = 16, 4


def _can_matter(row: Sequence[int], negative: bool) -> bool:
    """Otherwise the row is impossible, or redundant, whatever its right-hand side."""
    return min(row) < 0 if negative else max(row) > 0


@lru_cache(maxsize=32)
def _rows(n: int, factory: bool) -> tuple[list[list[int]], list[list[int]]]:
    """Rows to draw from, which is many times quicker than drawing entries: for a positive side, and for a negative."""
    chance = Random("rows")
    drawn = (chance.choices(_FACTORY_ENTRIES if factory else _ENTRIES, k=n) for _ in range(_ROWS))
    rows = [row for row in drawn if max(row) > 0]
    return rows, [[-a for a in row] for row in rows]


class Drafter:
    def __init__(self, request: Request, polish: Polish) -> None:
        self.borderline, self.optimal = borderline.applies(request, polish), request.outcome == "optimal"
        request, polish = borderline.model(request, polish) if self.borderline else (request, polish)
        self.request, self.polish, self.tells = request, polish, Tells(request, polish)
        self.entries = _FACTORY_ENTRIES if request.factory else _ENTRIES
        self.proofs, self.rows = proofs(request, polish), _rows(request.n, request.factory)
        self.planted, self.outlook = entries_for(request, self.entries), Outlook(request, polish)
        chance = Random("shapes")
        shapes = [sketch.shape(request, polish.natural, chance) for _ in range(_SHAPES)]
        self.demands = [sum(shape.negative) for shape in shapes]
        self.shapes = {k: [shape for shape in shapes if sum(shape.negative) == k] for k in set(self.demands)}
        self.fresh_pools = lru_cache(maxsize=1024)(self._fresh_pools)

    def _fitted(self, sizes: Pools, negative: Sequence[bool], leaning: int) -> Pools:
        signed = sizes.signed(negative, self.request.factory and "min" in self.request.form)
        return self.tells.sifted(signed, leaning)

    def _fresh_pools(self, number: int, negative: tuple[bool, ...], leaning: int) -> Pools:
        # Only the number of negative sides matters to a pool, so one serves for every order of them.
        order = sorted(range(len(negative)), key=negative.__getitem__)
        found = pools.dense(self._fitted(pools.supply(self.request, self.polish, number), sorted(negative), leaning))
        return found._replace(b=tuple(found.b[order.index(i)] for i in range(len(order))))

    def recipe(self, tried: Sequence[Recipe], cover: Cover, chance: Random) -> Recipe:
        """One of those that have been tried, if there are any."""
        if tried:
            demands, proof = chance.choice(tried)
        else:
            proof = chance.choice(self.proofs) if self.proofs and chance.random() < _PLANTED else ()
            demands = chance.choice(self.demands)
        # A weighted sum of b can be negative while the plain one is positive only if a negative side weighs most.
        # A lone one that weighs less seldom outweighs the others either.
        if (cover.leaning > 0 or cover.demands == 1) and self.request.outcome == "infeasible":
            proof = tuple(sorted(proof, reverse=True))
        return Recipe(demands if cover.demands is None else cover.demands, proof)

    def draw(self, recipe: Recipe, cover: Cover, chance: Random) -> Sketch | None:
        """None if a few tries give no promising matrix for the shape that was drawn."""
        uniform, tells = chance.random, self.tells
        shape, proof = chance.choice(self.shapes[recipe.demands]), recipe.proof
        planter = Planter(proof, shape, tells, self.planted, chance) if proof else None
        fresh = self.fresh_pools(int(pools.FRESH * uniform()), shape.negative, cover.leaning)
        if planter and self.borderline:
            if not (narrow := borderline.narrowed(fresh, planter.weights, self.request.outcome, self.optimal)):
                return None
            fresh = narrow
        matrices = planter.matrices(self.outlook, chance) if planter else self._matrices(shape, chance)
        for A in filter(tells.has_usual_signs, islice(matrices, _DRAWS)):
            kept = tells.share_kept(A, shape.negative, cover.picky > 0, least=uniform())
            if kept and self._is_promising(A, shape):
                return Sketch(shape, A, fresh, cover, kept)
        return None

    def _matrices(self, shape: Shape, chance: Random) -> Iterator[Matrix]:
        uniform, choices = chance.random, [self.rows[negative] for negative in shape.negative]
        while True:
            yield [own[int(len(own) * uniform())] for own in choices]

    def _is_promising(self, A: Matrix, shape: Shape) -> bool:
        return (
            all(map(_can_matter, A, shape.negative)) and not self.tells.gives_away(A) and matrix_is_fit(A, self.polish)
        )

    def may_become(self, draft: Sketch, A: Matrix) -> bool:
        """Would this change to the matrix do? It must not bring back a hint that is kept out of most draws."""
        tells = self.tells
        return (
            tells.has_usual_signs(A)
            and tells.share_kept(A, draft.shape.negative, draft.cover.picky > 0, least=draft.kept) > 0
            and self._is_promising(A, draft.shape)
        )

    def varied(self, draft: Sketch, b: list[int], c: list[int], chance: Random) -> Sketch | None:
        """The same sketch with an entry or two changed, and pools close to the given b and c."""
        request, negative, uniform = self.request, draft.shape.negative, chance.random
        for _ in range(_TRIES):
            A = [list(row) for row in draft.A]
            for _ in range(1 + (3 * uniform() < 1)):
                i, entry = int(request.m * uniform()), chance.choice(self.entries)
                A[i][int(request.n * uniform())] = -entry if negative[i] else entry
            if self.may_become(draft, A):
                sizes = list(map(abs, b)), list(map(abs, c)) if request.factory else c
                near = pools.around(*sizes, draft.pools.lanes, request, self.polish, chance)
                return draft._replace(A=A, pools=self._fitted(near, negative, draft.cover.leaning))
        return None


drafter = lru_cache(maxsize=16)(Drafter)
