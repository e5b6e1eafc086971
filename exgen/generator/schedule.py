"""At which pivots the ties of a path may come, and by which they must have. Pivots count from 1."""

from typing import NamedTuple

from exgen.generator import quality
from exgen.generator.goal import Goal


class Schedule(NamedTuple):
    """A deadline that lies beyond the path is none."""

    entering_from: int
    entering_by: int
    """In an unbounded problem the column that nothing limits is chosen too, and counts as one more pivot."""
    leaving_from: int
    leaving_by: int
    rivals_by: int
    """By this pivot, some ratio test must have tied: for its own sake, or to make a zero."""
    degenerate_by: int
    """The last pivot that may be the degenerate one."""
    x0_stays_at: int
    """x0 is not zero while it is basic, so it cannot leave in the only pivot that can be the degenerate one."""
    needs_entering_tie: bool


def schedule(goal: Goal, pivots: int, first_ties: frozenset[str]) -> Schedule:
    """Ties in the first pivot show in the data. Those in `first_ties` may all the same, and so may any that must."""
    request, course, never = goal.request, goal.request.course, pivots + 2
    tolerated = quality.tolerated(request, goal.polish)
    hidden = {"entering-tie", "leaving-tie"} - first_ties if goal.polish.discreet else set()
    foreseen = "entering-tie" in request.wanted and course.rule != "largest-increase"
    entering_by = pivots + (request.outcome == "unbounded") if foreseen else never
    entering_from = 1 + request.special_pivots + ("entering-tie" in hidden and request.choices(pivots) > 1)
    # A last pivot that ties, or is degenerate, leaves a zero in the last dictionary.
    last_zero = pivots - (request.outcome == "optimal" and "degenerate-optimum" not in tolerated)
    leaving_by = last_zero if "leaving-tie" in request.wanted else never
    degenerate_by = last_zero if "degenerate" in request.wanted else never
    rivals_by = min(leaving_by, _zero_by(goal, pivots, last_zero) or never)
    leaving_from = 1 + ("leaving-tie" in hidden and min(rivals_by, pivots) > 1)
    # The tie is in the pivot after the special one, and the degenerate pivot follows at once.
    first_chance = (rivals_by, degenerate_by) == (2, 3)
    return Schedule(
        entering_from if "entering-tie" in tolerated else never,
        entering_by,
        leaving_from if "leaving-tie" in tolerated else never,
        leaving_by,
        rivals_by,
        degenerate_by,
        degenerate_by if first_chance and request.special_pivots and request.outcome != "infeasible" else never,
        foreseen,
    )


def _zero_by(goal: Goal, pivots: int, degenerate_by: int) -> int | None:
    """The pivot by which a tie must have made a zero, where nothing else can make one."""
    request, polish = goal.request, goal.polish
    if not polish.natural or ("two-phase" in request.wanted and not polish.discreet) or "eq" in request.form:
        return None
    if "degenerate" in request.wanted:
        return degenerate_by - 1
    return pivots if "degenerate-optimum" in request.wanted else None
