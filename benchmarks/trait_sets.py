"""Every compatible set of traits but cycling."""

from itertools import product

_ENDS = ["", "unbounded", "infeasible", "false-multiple", "multiple-optima", "degenerate-optimum"]
_ON_THE_WAY = [("", trait) for trait in ("two-phase", "degenerate", "entering-tie", "leaving-tie")]
_CHOICES = product([*_ENDS, "multiple-optima degenerate-optimum"], *_ON_THE_WAY)

TRAIT_SETS = [
    traits for chosen in _CHOICES if not {"infeasible", "two-phase"} <= set(traits := " ".join(chosen).split())
]
