"""A place on a walk."""

from typing import NamedTuple

from exgen.simplex.dictionary import Dictionary

Change = tuple[int, int, int]
"""An entry of the matrix that was set to make a pivot: row, column, value."""
Move = tuple[int, int, int, int, int]
"""A pivot to try: row; column; the objectives under which that enters, and wins a tie; and the rows busy by then."""


class Node(NamedTuple):
    """A dictionary on the way, for all the lanes that reach it."""

    matrix: Dictionary
    """Its constants are placeholders, and its objective row is that of phase 1."""
    b: list[int]
    """Packed, over the matrix's denominator; so is `c`."""
    c: list[int]
    b_alive: int
    c_alive: int
    in_phase1: bool
    rising: list[int]
    """For each column, the objectives that it improves. Empty in phase 1."""
    degenerate: int = 0
    leaving_tie: int = 0
    entering_tie: int = 0
    depth: int = 0
    first_phase: int = 0
    busy: int = 0
    """A bit for each constraint that has taken part in a ratio test."""
    parent: "Node | None" = None
    changes: tuple[Change, ...] = ()
    place: tuple[int, int] = (0, 0)

    def path(self) -> list["Node"]:
        return [*self.parent.path(), self] if self.parent else []
