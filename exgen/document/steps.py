"""The worked steps: the conversion, then each dictionary with the reason for its pivot."""

from collections.abc import Iterable
from fractions import Fraction

from exgen.document import layouts
from exgen.document.blocks import Block, Bullets, Heading, Text, Together, phrase, say, sentences, series
from exgen.document.formula import Formula, Var, equals, formula, linear
from exgen.lp.course import Course
from exgen.lp.program import ZERO, Constraint, LinearProgram, nonnegative
from exgen.lp.standard import X0, StandardForm
from exgen.simplex import rules
from exgen.simplex.dictionary import CONST, OBJECTIVE, Dictionary
from exgen.simplex.trace import Step, Trace

_MOST_QUOTIENTS = 4
_SIGNS = (formula(">="), formula("<="))


def constraints_named(form: StandardForm, positions: list[int]) -> str:
    labels = [form.program.constraints[i].label or str(i + 1) for i in positions]
    return f"constraint{'s' * (len(labels) > 1)} " + "".join(map(str, series(labels)))


def substitutions(form: StandardForm) -> list[Formula]:
    """Each variable that is not nonnegative, in terms of those that are."""
    program, names = form.program, form.names.variables
    return [
        equals(name, linear((sign, names[k]) for k, (position, sign) in enumerate(form.columns, 1) if position == j))
        for j, name in enumerate(program.variables)
        if program.signs[j] != "nonnegative"
    ]


def _equation_form(form: StandardForm) -> LinearProgram:
    """The form from which a course with artificial variables starts."""
    with_slack = [i for i in range(form.m) if i not in form.equalities]
    names = (*form.names.variables[1 : form.n + 1], *(form.names.variables[form.slack(i)] for i in with_slack))
    rows = []
    for i, (row, rhs) in enumerate(zip(form.A, form.b, strict=True)):
        entries = (*row, *(Fraction(i == k) for k in with_slack))
        rows.append(Constraint(tuple(-a if rhs < 0 else a for a in entries), "=", abs(rhs)))
    return LinearProgram("max", names, (*form.c, *[ZERO] * len(with_slack)), tuple(rows), nonnegative(len(names)))


def conversion(form: StandardForm) -> list[Block]:
    program, changes = form.program, []
    if program.sense == "min":
        changes.append(phrase("Minimizing the objective is maximizing its negative."))
    if program.constant:
        changes.append(phrase("The objective's constant, {}, is kept aside until the end.", program.constant))
    equations = form.course.phase1 != "x0"
    if not equations and (lower := [i for i, row in enumerate(program.constraints) if row.relation == ">="]):
        changes.append(phrase("Multiply {} by {}, to turn {} into {}.", constraints_named(form, lower), -1, *_SIGNS))
    if not form.equalities and (equal := [i for i, row in enumerate(program.constraints) if row.relation == "="]):
        changes.append(
            phrase("Write {} as two inequalities" + " each" * (len(equal) > 1) + ".", constraints_named(form, equal))
        )
    signed = [
        (name, sign) for name, sign in zip(program.variables, program.signs, strict=True) if sign != "nonnegative"
    ]
    for (name, sign), substitution in zip(signed, substitutions(form), strict=True):
        changes.append(
            phrase("{} is " + ("free" if sign == "free" else "at most zero") + ": put {}.", Var(name), substitution)
        )
    if equations and len(form.equalities) < form.m:
        changes.append(phrase("Make each right-hand side nonnegative, and each inequality an equation with its slack."))
    if not changes:
        return []
    blocks = [
        Heading("Standard form"),
        Bullets(tuple(changes)),
        *layouts.program_blocks(_equation_form(form) if equations else form.as_program()),
    ]
    return [Together(tuple(blocks))] if len(changes) + form.m < 16 and len(blocks) == 3 else blocks


def entering_tiebreak(course: Course) -> str:
    return "the leftmost" if course.entering_tie == "leftmost" else "the smallest index"


def leaving_tiebreak(course: Course) -> str:
    return "the topmost row" if course.leaving_tie == "topmost" else "the smallest index"


def improving_word(course: Course) -> str:
    """The sign, on the page, of an objective coefficient that invites its variable in."""
    return "negative" if course.layout == "tableau" and course.tableau_sign == "-c" else "positive"


def best_word(course: Course) -> str:
    return "most negative" if improving_word(course) == "negative" else "largest positive"


def rule_statement(course: Course) -> Text:
    """The rule in full, for the sheet."""
    entry, first, second = (
        f"a {improving_word(course)} objective coefficient",
        entering_tiebreak(course),
        leaving_tiebreak(course),
    )
    steepest = f"the variable with the {best_word(course)} objective coefficient enters"
    ties = f"ties go to {first}" + ("" if first == second else f" and {second}")
    wording = {
        "standard": f"Use the standard rule: {steepest}, the one with the smallest ratio leaves, and {ties}.",
        "bland": f"Use Bland's rule: of the variables with {entry}, the one with the smallest index enters; "
        "the one with the smallest ratio leaves, and a tie goes to the smallest index.",
        "lexicographic": f"Use the lexicographic rule: {steepest} (a tie goes to {first}). At the first feasible "
        f"{course.noun} of each phase add {{}}, {{}}, … to the rows from the top down, "
        "and let them break ties in the ratio test.",
        "largest-increase": "Use the largest-increase rule: "
        "the variable whose pivot improves the objective most enters, "
        f"the one with the smallest ratio leaves, and {ties}.",
        "random": f"Any variable with {entry} may enter, and any with the smallest ratio may leave.",
    }[course.rule]
    return phrase(wording, *([Var("epsilon1"), Var("epsilon2")] if course.rule == "lexicographic" else []))


class Narrator:
    """Words for the steps of one problem."""

    def __init__(self, form: StandardForm) -> None:
        self.form, self.course, self.noun = form, form.course, form.course.noun

    def var(self, variable: int) -> Var:
        return Var(self.form.names.variables[variable])

    def vars(self, variables: Iterable[int]) -> Text:
        return series(map(self.var, sorted(variables)))

    def goal(self, dictionary: Dictionary) -> Var:
        return Var(layouts.objective_name(self.form, dictionary))

    def blocks(self, trace: Trace, opened: bool = False) -> list[Block]:
        """With `opened`, the first dictionary has already been introduced."""
        blocks: list[Block] = []
        for position, step in enumerate(trace.steps):
            previous = trace.steps[position - 1] if position else None
            opening = self.opening(step, previous) if (previous.move == "end" if previous else not opened) else []
            if step.perturbed and (previous is None or previous.move in ("end", "special")):
                opening.append(
                    say("Perturb the rows by {}, each infinitely smaller than the one before:", self.epsilons(step))
                )
            marked = (
                None if step.entering is None else (OBJECTIVE if step.leaving is None else step.leaving, step.entering)
            )
            table = layouts.dictionary_blocks(self.form, step.dictionary, marked, step.perturbed)
            ending = trace.status if position == len(trace.steps) - 1 else None
            reason = sentences([self.cycle(step, position), *self.explain(step, ending)])
            blocks += [Together((*opening, *table, reason))] if len(table) == 1 else [*opening, *table, reason]
        return blocks

    def epsilons(self, step: Step) -> Text:
        return series(Var(f"epsilon{i + 1}") for i in range(len(step.perturbed)))

    def opening(self, step: Step, previous: Step | None) -> list[Block]:
        form, dictionary, z = self.form, step.dictionary, Var(self.form.names.objective)
        if previous is not None:
            added = [v for v in previous.dictionary.nonbasic if form.is_auxiliary(v)]
            idle = [v for v in previous.dictionary.basic if form.is_auxiliary(v)]
            objective = formula(z, "=", linear(zip(form.c, form.names.variables[1:], strict=False)))
            parts = [
                phrase("The row of {} says only {}: it is redundant.", self.var(v), formula(0, "=", 0)) for v in idle
            ]
            redundant = (*sentences(parts).text, " ") if parts else ()
            template = "{}Drop {}, and write {} in the nonbasic variables:"
            return [Heading("Phase 2"), say(template, redundant, self.vars(added + idle), objective)]
        slacks = [form.slack(i) for i in range(form.m) if i not in form.equalities]
        with_slacks = phrase("With the slack" + "s" * (len(slacks) > 1) + " {}", self.vars(slacks))
        if step.phase == 2 and not dictionary.has_big_m:
            heading: list[Block] = [Heading("Simplex method")]
            if not slacks:
                return [*heading, say(f"There are no constraints, so the first {self.noun} is only the objective:")]
            return [*heading, say(f"{{}}, the first {self.noun} is feasible:", with_slacks)]
        if X0 in dictionary.nonbasic:
            goal = formula(self.goal(dictionary), "=", linear([(-1, form.names.variables[X0])]))
            template = (
                "{}, the origin is not feasible. Subtract {} from each constraint's left-hand side and maximize {}:"
            )
            return [Heading("Phase 1"), say(template, with_slacks, self.var(X0), goal)]
        added = [v for v in dictionary.basic if form.is_auxiliary(v)]
        total = linear((-1, form.names.variables[v]) for v in added)
        start = phrase(
            "Where no slack can start in the basis, add an artificial variable: {}.",
            self.vars(added),
        )
        if dictionary.has_big_m:
            template = (
                "{} Charge {} for each unit of these, where {} is larger than any number, "
                "and write {} in the nonbasic variables:"
            )
            return [Heading("Big M method"), say(template, start, Var("M"), Var("M"), z)]
        goal = formula(self.goal(dictionary), "=", total)
        return [Heading("Phase 1"), say("{} Maximize {}, written in the nonbasic variables:", start, goal)]

    def cycle(self, step: Step, position: int) -> Text:
        if step.repeats is None:
            return ()
        stretch = "For the rest of phase 1" if step.phase == 1 and not step.dictionary.has_big_m else "From here on"
        return phrase(
            f"This is the {self.noun} of {position - step.repeats} pivots ago: the method has cycled, and could do so "
            f"for ever. {stretch}, use Bland's rule, which cannot cycle."
        )

    def explain(self, step: Step, ending: str | None) -> list[Text]:
        dictionary, entering, leaving = step.dictionary, step.entering, step.leaving
        if entering is None:
            return [self.stop(dictionary, ending)]
        if leaving is None:
            limit = "has no positive entry" if self.noun == "tableau" else "has no negative coefficient"
            template = f"Its column {limit}, so no row limits it: {{}} grows without bound."
            return [self.why_enters(step, entering), phrase(template, self.goal(dictionary))]
        if step.move == "special":
            shown = dictionary.value(leaving)
            tie = " (tied, so the smallest index decides)" if len(step.leaving_ties) > 1 else ""
            template = (
                f"The special pivot: {{}} enters, and {{}} leaves because its value, {{}}, is the most negative{tie}."
            )
            return [phrase(template, self.var(entering), self.var(leaving), shown)]
        if step.move == "drive-out":
            template = (
                "{} has reached 0, but {} is still basic, at zero. Pivot it out: "
                "{} enters and {} leaves, which changes no value."
            )
            return [phrase(template, self.goal(dictionary), self.var(leaving), self.var(entering), self.var(leaving))]
        return [self.why_enters(step, entering), *self.why_leaves(step, entering, leaving)]

    def stop(self, dictionary: Dictionary, ending: str | None) -> Text:
        goal = self.goal(dictionary)
        none = phrase(f"No coefficient in the {{}} row is {improving_word(self.course)}", goal)
        if dictionary.has_big_m and ending == "infeasible":
            stuck = [v for v in dictionary.basic if self.form.is_auxiliary(v) and dictionary.value(v)]
            return phrase(
                "No pivot can lower the cost in {} any further, yet {} cannot reach zero.", Var("M"), self.vars(stuck)
            )
        if ending == "optimal":
            return phrase(f"{{}}, so this {self.noun} is optimal.", none)
        value = formula(goal, "=", dictionary.value(OBJECTIVE))
        if ending == "infeasible":
            return phrase("{}, so {} is the best that phase 1 can do. It falls short of 0.", none, value)
        return phrase("Now {}, so the problem is feasible and phase 1 is over.", value)

    def why_enters(self, step: Step, entering: int) -> Text:
        dictionary, name, sign = step.dictionary, self.var(entering), improving_word(self.course)
        goal, legal = self.goal(dictionary), rules.candidates(dictionary)
        if len(dictionary.gains()) == 1:
            return phrase(f"{{}} enters: it alone has a {sign} coefficient in the {{}} row.", name, goal)
        if step.rule == "bland":
            return phrase(
                f"{{}} enters: of {{}}, whose coefficients are {sign}, it has the smallest index.",
                name,
                self.vars(legal),
            )
        if step.rule == "random":
            return phrase("{} enters, drawn at random from {}.", name, self.vars(legal))
        others = [v for v in step.entering_ties if v != entering]
        tie = (
            phrase(f"; it ties with {{}}, and {entering_tiebreak(self.course)} wins", self.vars(others))
            if others
            else ()
        )
        if step.rule == "largest-increase":
            gains = series(phrase("{} for {}", self.increase(dictionary, v), self.var(v)) for v in sorted(legal))
            return phrase("A pivot would raise {} by {}, so {} enters{}.", goal, gains, name, tie)
        shown = layouts.entry_formula(dictionary, OBJECTIVE, entering, -1 if sign == "negative" else 1)
        best = "most negative" if sign == "negative" else "largest"
        return phrase(f"{{}} enters: its coefficient, {{}}, is the {best} in the {{}} row{{}}.", name, shown, goal, tie)

    def increase(self, dictionary: Dictionary, entering: int) -> Formula:
        length = rules.step_length(dictionary, entering)
        if length is None:
            return formula("∞")
        *penalty, gain = (g * length / dictionary.denominator for g in dictionary.gains()[entering])
        return linear([*((p, "M") for p in penalty), (gain, "")])

    def why_leaves(self, step: Step, entering: int, leaving: int) -> list[Text]:
        dictionary, name = step.dictionary, self.var(leaving)
        ratios = dictionary.ratios(entering)

        def ratio(v: int) -> Formula:
            size = -dictionary.entry(v, entering)
            if size == 1 or len(ratios) > _MOST_QUOTIENTS:
                return formula(ratios[v])
            return formula(dictionary.entry(v, CONST), "÷", size, "=", ratios[v])

        if len(ratios) == 1:
            parts = [
                phrase("Only the row of {} limits it, with the ratio {}, so {} leaves.", name, ratio(leaving), name)
            ]
        else:
            rows = [v for v in rules.row_order(dictionary, self.course) if v in ratios]
            listing = phrase("The ratios are {}.", series(phrase("{} for {}", ratio(v), self.var(v)) for v in rows))
            parts = [listing, self.smallest(step, entering, leaving, ratios[leaving])]
        if ratios[leaving] == 0:
            parts.append(phrase("The pivot is degenerate: the basis changes, but not the point."))
        return parts

    def smallest(self, step: Step, entering: int, leaving: int, least: Fraction) -> Text:
        name, tied = self.var(leaving), self.vars(step.leaving_ties)
        if len(step.leaving_ties) == 1:
            return phrase("The smallest is {}, so {} leaves.", least, name)
        if step.rule == "random":
            return phrase("{} tie; {} leaves, drawn at random.", tied, name)
        if step.rule == "lexicographic":

            def perturbed(v: int) -> Text:
                epsilons = rules.epsilon_ratio(step.dictionary, v, entering, step.perturbed)
                terms = [(least, ""), *((e, f"epsilon{i}") for i, e in enumerate(epsilons, 1))]
                return phrase("{} for {}", linear(terms), self.var(v))

            listing = series(map(perturbed, sorted(step.leaving_ties)))
            return phrase("With their {} terms, the tied ratios are {}, so {} leaves.", Var("epsilon"), listing, name)
        winner = "the smallest index" if step.rule == "bland" else leaving_tiebreak(self.course)
        return phrase(f"{{}} tie at {{}}; {winner} wins, so {{}} leaves.", tied, least, name)
