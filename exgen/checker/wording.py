"""What is said about each cause: its code, what kind of mistake it is, and the detail."""

from exgen.checker.report import Finding
from exgen.reader.work.written import Place

_ENTRY = "In the {row} row, {entry} should be {expected}, not {found}."
_ROW = "The {row} row should be {right}."
_RATIOS = "The ratios are {ratios}, so {should} should leave."

MESSAGES: dict[str, tuple[str, str, str]] = {
    # Setting up a phase
    "miscopied": ("setup", "This does not match the problem.", _ENTRY),
    "row-signs": (
        "setup",
        "The signs in this row are reversed.",
        "Check which side of the constraint each term was on. " + _ROW,
    ),
    "objective-signs": ("setup", "The signs of the objective are reversed.", _ROW),
    "x0-missing": (
        "setup",
        "The auxiliary variable is missing from this row.",
        "{column} goes into every row. " + _ROW,
    ),
    "objective-not-rewritten": (
        "setup",
        "The objective has not been written in the nonbasic variables.",
        "Substitute the row of each basic variable in it. " + _ROW,
    ),
    "rewriting": ("setup", "There is a slip in setting up phase 2.", _ENTRY),
    "phase1-skipped": (
        "setup",
        "This start is not feasible, so it needs phase 1 first.",
        "The simplex method may only pivot from a feasible {layout}, and here {reason}.",
    ),
    "setup-not-shown": ("setup", "The first {layout} is not shown.", "This course asks for every {layout}."),
    # Choosing a pivot
    "not-the-rules-entering": (
        "off-rule",
        "This pivot is legal, but it is not the rule's.",
        "Under the {rule} rule {should} enters, not {entering}.",
    ),
    "entering-tie-break": (
        "off-rule",
        "The tie for the entering variable was broken the wrong way.",
        "It goes to {tiebreak}, so {should} enters, not {entering}.",
    ),
    "leaving-tie-break": (
        "off-rule",
        "The tie in the ratio test was broken the wrong way.",
        "It goes to {tiebreak}, so {should} leaves, not {leaving}.",
    ),
    "not-improving": (
        "illegal-pivot",
        "The entering variable cannot improve the objective.",
        "Raising {entering} changes {goal} at the rate {rate}. {should} should enter.",
    ),
    "past-the-end": (
        "illegal-pivot",
        "There was no need to pivot again.",
        "No variable could improve {goal} any further, so the {layout} before this pivot was the last.",
    ),
    "largest-ratio": (
        "illegal-pivot",
        "The largest ratio was taken, and not the smallest.",
        _RATIOS + " With {leaving} leaving, {should} turns negative.",
    ),
    "zero-ratio-skipped": (
        "illegal-pivot",
        "A ratio of zero was passed over. Zero counts, and it is the smallest.",
        _RATIOS,
    ),
    "ratio-test": (
        "illegal-pivot",
        "The leaving variable fails the ratio test.",
        _RATIOS + " With {leaving} leaving, {should} turns negative.",
    ),
    "non-limiting-row": (
        "illegal-pivot",
        "The ratio was taken in a row that does not limit the entering variable.",
        "{leaving} does not fall as {entering} grows, so it has no ratio, "
        "and pivoting there accepts a negative value. {advice}",
    ),
    "special-pivot": (
        "illegal-pivot",
        "The first pivot of phase 1 must make the {layout} feasible.",
        "{auxiliary} enters, and the most negative variable, {should}, leaves.",
    ),
    "impossible-pivot": ("illegal-pivot", "This pivot cannot be made.", "{reason}."),
    "no-such-step": (
        "illegal-pivot",
        "No legal pivots lead to this {layout} from the one before.",
        "Exactly one variable enters and one leaves at each step.",
    ),
    "misstated-pivot": (
        "misstated-pivot",
        "The pivot named here is not the one that was carried out.",
        "In the next {layout}, {entering} has entered and {leaving} has left.",
    ),
    # Carrying it out
    "slip": ("arithmetic", "There is a slip in the arithmetic.", _ENTRY + "{working}"),
    "sign-slip": ("arithmetic", "A sign is wrong.", _ENTRY + "{working}"),
    "sign-not-flipped": (
        "arithmetic",
        "A sign did not change in solving for the entering variable.",
        "A term that crosses the = sign changes its sign. " + _ROW,
    ),
    "not-divided": (
        "arithmetic",
        "The pivot row was not divided through by the pivot entry.",
        "Divide every entry by {size}. " + _ROW,
    ),
    "row-not-updated": (
        "arithmetic",
        "This row was carried over without being updated.",
        "{entering} has to be eliminated from it. " + _ROW,
    ),
    "objective-not-updated": (
        "arithmetic",
        "The objective row was carried over without being updated.",
        "{entering} has to be eliminated from it too. " + _ROW,
    ),
    "term-dropped": ("arithmetic", "A term was dropped.", _ENTRY + "{working}"),
    "substitution-sign": ("arithmetic", "A product was added with the wrong sign.", _ENTRY + "{working}"),
    "entries-swapped": (
        "arithmetic",
        "Two entries have changed places.",
        _ENTRY + " It has been swapped with {other}.",
    ),
    "not-exact": ("arithmetic", "This course asks for exact fractions.", _ENTRY),
    "row-missing": ("arithmetic", "A row is missing from this {layout}.", _ROW),
    "step-not-shown": (
        "arithmetic",
        "The {layout} after this pivot is not shown.",
        "This course asks for every {layout}.",
    ),
    # Stopping
    "pivot-remains": ("stopped-early", "The work stops while a pivot remains.", "{entering} can still enter."),
    "phase2-missing": (
        "stopped-early",
        "The work stops at the end of phase 1.",
        "The problem is feasible: bring back {goal} and go on with phase 2.",
    ),
    "no-work": ("stopped-early", "No steps are shown.", "An answer alone earns only the marks for the conclusion."),
    "no-conclusion": (
        "conclusion",
        "The conclusion is missing.",
        "The last {layout} shows that the problem is {outcome}: say so{more}.",
    ),
    "no-value": ("conclusion", "The conclusion does not give the optimal value.", "It is {expected}."),
    "no-point": ("conclusion", "The conclusion does not give the optimal point.", "It is {expected}."),
    "wrong-outcome": ("conclusion", "The conclusion does not follow.", "The problem is {expected}, not {found}."),
    "no-leaving-variable": (
        "conclusion",
        "A column with no leaving variable has been misread.",
        "It means that {entering} can grow for ever, so the problem is unbounded, not {found}.",
    ),
    "wrong-value": ("conclusion", "The optimal value does not follow.", "It is {expected}, not {found}."),
    "minimum-sign": (
        "conclusion",
        "The sign of the minimum was not restored.",
        "The method maximized its negative, so the minimum is {expected}, not {found}.",
    ),
    "wrong-point": ("conclusion", "The optimal point does not follow.", "{row} is {expected}, not {found}."),
    "not-an-optimum": ("conclusion", "Not every point given here is optimal.", "{reason}."),
    "false-multiple": (
        "conclusion",
        "A zero in the objective row was taken for multiple optima.",
        "That variable cannot leave zero without making another one negative, so the optimum is unique.",
    ),
    "not-multiple": (
        "conclusion",
        "There is no second optimum.",
        "Raising any nonbasic variable makes the objective worse.",
    ),
    "not-unique": (
        "conclusion",
        "The optimum is not unique.",
        "A nonbasic variable with a zero in the objective row can grow at no cost.",
    ),
    "wrong-ray": ("conclusion", "The ray does not show that the problem is unbounded.", "{reason}."),
    "wrong-multipliers": (
        "conclusion",
        "These multipliers give no contradiction.",
        "Adding the constraints with them gives {sum}.",
    ),
    "wrong-dual": ("conclusion", "These are not optimal dual values.", "One right set is {expected}."),
    "no-follow-up": ("conclusion", "The question also asks for this: {part}.", "A right answer is {expected}."),
    "wrong-follow-up": ("conclusion", "This part is not right: {part}.", "A right answer is {expected}."),
    # The dual simplex method
    "leaving-not-negative": (
        "illegal-pivot",
        "In the dual simplex method, only a negative variable may leave.",
        "{should} should leave.",
    ),
    "dual-ratio-test": ("illegal-pivot", "The entering variable fails the dual ratio test.", "{advice}"),
    "not-the-rules-leaving": (
        "off-rule",
        "This pivot is legal, but it is not the rule's.",
        "{should} leaves, not {leaving}.",
    ),
    "does-not-follow": (
        "unreadable",
        "Too little of this {layout} follows from the one before for it to be marked as slips.",
        "Check that it belongs to this problem, and redo the step.",
    ),
    "unreadable": ("unreadable", "This line could not be read with confidence{at}:", "{reason}"),
}

_FIELDS = ("row", "column", "found", "expected")


def finding(cause: str, place: Place, code: str = "", **facts: object) -> Finding:
    own, what, detail = MESSAGES[cause]
    row, column, found, expected = (str(facts.get(key, "")) for key in _FIELDS)
    what, detail = what.format_map(facts), detail.format_map(facts).strip()
    return Finding(code or own, cause, place.line, what, detail, row, column, found, expected, place.start, place.end)
