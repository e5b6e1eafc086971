"""What a search is after, and how much effort it may spend."""

from fractions import Fraction
from typing import NamedTuple

from exgen.generator import quality
from exgen.generator.quality import Polish
from exgen.generator.request import Request
from exgen.generator.sketch import Recipe
from exgen.generator.workload import band, is_near, workload
from exgen.lp.standard import StandardForm
from exgen.progress import announce
from exgen.simplex.solution import Solution, proved
from exgen.simplex.trace import Trace

_SHOWN_EVERY = 500
_LEEWAY = Fraction(104, 100)


class Budget:
    """Effort is counted in steps, not seconds, so that a seed gives the same result on any machine."""

    def __init__(self, steps: int) -> None:
        self.left = steps

    def spend(self, steps: int = 1) -> bool:
        self.left -= steps
        return self.left >= 0


class ShownBudget(Budget):
    """For the searches that come before the first problem, and so would otherwise pass in silence."""

    def __init__(self, steps: int) -> None:
        super().__init__(steps)
        self.granted, self.shown = steps, 0

    def grant(self, steps: int) -> None:
        self.left, self.granted = self.left + steps, self.granted + steps

    def spend(self, steps: int = 1) -> bool:
        if self.shown + _SHOWN_EVERY <= self.granted - self.left <= self.granted:
            self.shown = self.granted - self.left
            announce("Trying out the request, in steps", self.shown, self.granted)
        return super().spend(steps)


class Goal(NamedTuple):
    request: Request
    polish: Polish
    seed: str = "0"
    """That of the random rule."""
    workload: Fraction | None = None
    recipes: tuple[Recipe, ...] = ()
    """Some that have worked."""
    effort: int = 0
    """The steps that one problem took in the pilot run."""
    per_matrix: int = 1
    """How many problems in a row may differ in b and c alone."""

    def is_far_from(self, trace: Trace) -> bool:
        """Does its workload miss by more than other sides and costs are likely to make up?"""
        if self.workload is None:
            return False
        least, most = band(self.workload)
        return not least / _LEEWAY <= workload(trace) <= most * _LEEWAY

    def confirmed(self, form: StandardForm, trace: Trace) -> Solution | None:
        if not quality.trace_is_fit(trace, self.request, self.polish):
            return None
        if self.workload is not None and not is_near(workload(trace), self.workload):
            return None
        solution = proved(form, trace)
        return solution if quality.solution_is_fit(solution, self.request, self.polish) else None
