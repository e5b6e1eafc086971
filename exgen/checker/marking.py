"""Checking a simplex solution from its text to its marks. docs/marking.md states the policy."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction

from exgen import limits
from exgen.checker import report, routes, wording
from exgen.checker.attempts import Convention
from exgen.checker.choices import Referee
from exgen.checker.conclusions import Concluder, Judged, Stated
from exgen.checker.entries import plain
from exgen.checker.followups import FollowUps
from exgen.checker.naming import Naming, method_used, vocabulary_for
from exgen.checker.report import Finding, Item, Remark, Report
from exgen.checker.routes import Position, Router
from exgen.checker.standing import State
from exgen.checker.steps import Follower, opening
from exgen.document.blocks import counted
from exgen.lp.course import Course, Rubric
from exgen.lp.program import ZERO, LinearProgram
from exgen.lp.standard import StandardForm
from exgen.reader import corrections
from exgen.reader.tokens import tokenize
from exgen.reader.work import reading
from exgen.reader.work.written import Claim, Place, Tableau, Unread, Work
from exgen.simplex.solution import Solution, proved
from exgen.simplex.trace import trace_of

_BY_SLIPS = (Fraction(1), Fraction(1, 2), ZERO)
_FORESIGHT = 40
_NUMBER_WORD = re.compile(
    r"(?i)(?<!phase )\b(?:zero|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|[a-z]{3,5}teen|"
    r"(?:twen|thir|for|fif|six|seven|eigh|nine)ty|half|halves)\b(?! (?:pivot|step|iteration|phase)|-phase)"
)


def read(text: str, program: LinearProgram, course: Course, as_written: bool = True) -> tuple[Work, Naming]:
    """With `as_written`, the work may use another phase 1 than the course's."""
    own = StandardForm.of(program, course)
    # Without equations, the two ways of handling them give the same rows.
    plain_rows = all(row.relation != "=" for row in program.constraints)
    split, kept = (
        own if plain_rows or how == course.equalities else StandardForm.of(program, replace(course, equalities=how))
        for how in ("split", "keep")
    )
    sizes = {split.m, *range(kept.m - max(len(kept.equalities) - 1, 0), kept.m + 1)}
    vocabulary = vocabulary_for(kept)
    work = reading.read(text, vocabulary, kept.n, sizes)
    used = method_used(split, kept, course, work, vocabulary) if as_written else course
    return work, Naming(own if used == course else StandardForm.of(program, used), work, vocabulary)


def check(
    text: str, program: LinearProgram, course: Course, any_rule: bool = False, asks: frozenset[str] = frozenset()
) -> Report:
    work, naming = read(text, program, course)
    used = naming.form.course
    referee = Referee(naming, None if any_rule else used.rule)
    truth = proved(naming.form, trace_of(naming.form, "0", limits.PIVOTS))
    marked = Marker(work, naming, referee, opening(naming.form), truth, asks).report()
    if (used.phase1, used.equalities) == (course.phase1, course.equalities) or not marked.pivots:
        return marked
    remark = Remark(
        work.blocks[0].line if work.blocks else 1,
        "This is not the course's way to start; it was marked on its own terms.",
    )
    return replace(marked, remarks=(remark, *marked.remarks))


def _after_slips(slips: int) -> Fraction:
    """Each slip costs half of a step's marks."""
    return _BY_SLIPS[min(slips, 2)]


def unread_findings(unread: list[Unread]) -> tuple[list[Finding], list[Remark]]:
    findings, remarks = [], []
    for place, why, vital in dict.fromkeys(unread):
        at = f" at column {place.start}" if place.start else ""
        if vital:
            findings.append(wording.finding("unreadable", place, at=at, reason=why))
        else:
            remarks.append(Remark(place.line, f"This line was not marked, as it could not be read{at}: {why}"))
    return findings, remarks


class Marker:
    def __init__(
        self,
        work: Work,
        naming: Naming,
        referee: Referee,
        start: Position,
        truth: Solution,
        asks: frozenset[str] = frozenset(),
    ) -> None:
        self.work, self.naming, self.referee, self.start, self.truth = work, naming, referee, start, truth
        self.form, self.router = naming.form, Router(naming, referee)
        self.layout = "tableau" if any(isinstance(block, Tableau) for block in work.blocks) else self.form.course.noun
        self.needed, self.asks = len(truth.trace.pivots), asks

    def conventions(self, phase: int) -> Iterator[Convention]:
        """The ways in which a student may fairly write the objective row, other than the plain one."""
        program, course = self.form.program, self.form.course
        real = phase == 2 or course.phase1 == "big-m"
        tableau, minimum = any(isinstance(block, Tableau) for block in self.work.blocks), program.sense == "min"
        for offset in dict.fromkeys((ZERO, program.orientation * program.constant * real)):
            for turn in (1, -1) if tableau or minimum or not real else (1,):
                mixed = tableau and (minimum or not real or (turn < 0 and course.tableau_sign == "-c"))
                yield from (Convention(turn, value_turn, offset) for value_turn in ((1, -1) if mixed else (1,)))

    def followed(self) -> State:
        """The work, under whichever reading of its objective rows finds the least fault."""

        def run(conventions: dict[int, Convention]) -> tuple[int, State]:
            state = Follower(self.work, self.naming, self.referee, self.start, conventions).follow()
            return len(state.findings) + 100 * state.foreign, state

        chosen = {1: Convention(), 2: Convention()}
        faults, best = run(chosen)
        # No reading of the objective rows would mend a slip in another row.
        elsewhere = not best.foreign and all(map(self.is_in_a_constraint_row, best.findings))
        for phase in () if elsewhere else range(self.start.phase, 3):
            for convention in self.conventions(phase):
                if faults and convention != Convention() and (tried := run(chosen | {phase: convention}))[0] < faults:
                    (faults, best), chosen = tried, chosen | {phase: convention}
        return best

    def is_in_a_constraint_row(self, finding: Finding) -> bool:
        return finding.code in ("setup", "arithmetic") and self.naming.vocabulary.fold(finding.row) in self.naming.index

    def remaining(self, at: Position) -> int:
        count = 0
        for turn in range(_FORESIGHT):
            rule = self.referee.rule or "standard"
            move = (
                None
                if self.router.may_cross(at)
                else self.referee.next_pivot(at.dictionary, rule if turn < _FORESIGHT // 2 else "bland")
            )
            if move is None and not self.router.may_cross(at):
                break
            at, count = self.router.after(at, move), count + bool(move)
        return count

    def closing_claims(self, state: State) -> list[Claim]:
        """The claims from the last step on; failing those, an answer announced before the work."""
        claims = self.work.claims
        closing = [claim for claim in claims if claim.line >= (state.settled or state.line)]
        first = min(
            [block.line for block in self.work.blocks[:1]] + [note.line for note in self.work.pivots[:1]], default=0
        )
        if not any(claim.values or claim.outcomes - {"optimal"} for claim in closing):
            closing[:0] = [
                claim
                for claim in claims
                if claim.line < min(first, state.line)
                and claim.headed
                and (claim.values or "optimal" not in claim.outcomes)
            ]
        return closing

    def figured_lines(self, after: int) -> int:
        """How many lines past this one are mostly mathematics."""
        return sum(
            sum(map(str.isdigit, line)) >= 3 and len(re.findall("[a-z]{4}", line)) < 4
            for line in self.work.lines[after:]
        )

    def unfollowed_pivots(self) -> Iterator[Unread]:
        """Where there are only pivots, a line that was not understood as one would shift the blame to the next."""
        work, index, fold = self.work, self.naming.index, self.naming.vocabulary.fold
        understood = {note.line for note in routes.stated(work.pivots)}
        for line, role in work.roles.items():
            if role not in ("prose", "pivot") or line in understood:
                continue
            names = {t.text for t in tokenize(work.lines[line - 1]) if t.kind == "name" and fold(t.text) in index}
            if len(names) == 2:
                yield Unread(Place(line), "if this is a pivot, write it as: x2 enters, x6 leaves.")

    def doubts(self, state: State, stated: Stated, ending: list[Finding]) -> Iterator[Unread]:
        """Reasons to think that the work says more, or other, than was understood."""
        causes = {finding.cause for finding in ending}
        if stated.outcome == "unclear" or (
            "wrong-outcome" in causes and stated.outcome != "optimal" and stated.values and state.settled
        ):
            yield Unread(Place(max(stated.outcomes.values())), "it gives two different outcomes. Keep one.")
        if causes & {"no-value", "no-point"}:
            for line in range(max(stated.line, 1), len(self.work.lines) + 1):
                if _NUMBER_WORD.search(self.work.lines[line - 1]):
                    yield Unread(Place(line), "it may give a number in words. Write it in digits.")
        for finding in ending:
            written = "".join(self.work.lines[finding.line - 1 : finding.line])
            if finding.cause == "wrong-value" and any(str(f.value) == finding.expected for f in stated.values):
                yield Unread(Place(finding.line), "the work gives two different values. Keep one.")
            if finding.cause == "no-point" and stated.strangers:
                yield Unread(stated.strangers[0].place, "it gives values under other names than the problem's.")
            if finding.cause == "not-an-optimum" and re.search(r"(?i)->|→|\\to\b|\bpath\b", written):
                yield Unread(Place(finding.line), "it is not clear which of these points is the answer. Keep one.")
        if (ending or state.findings) and (taken_back := corrections.in_steps("\n".join(self.work.lines))):
            yield Unread(Place(taken_back), "it may take back a step, or stand for one. Write each step once, in full.")
        if state.last is None and (ending or state.findings):
            yield from self.unfollowed_pivots()
        if causes & {"pivot-remains", "phase2-missing"} and state.last is not None:
            end = max(state.last.last_line, state.line)
            unused = [
                line
                for line, role in self.work.roles.items()
                if line > end and role in ("scratch", "unreadable", "dictionary")
            ]
            if len(unused) > self.form.m:
                yield Unread(
                    Place(min(unused)),
                    f"the work goes on from here, but not as a whole {self.layout}. Write out every row.",
                )

    def report(self) -> Report:
        work, state = self.work, self.followed()
        lines = tuple(work.lines)
        doubts, remarks = unread_findings([*work.unread, *state.unread])
        if state.foreign:
            why = (
                f"its first {self.layout} does not look like this problem. "
                "Check that the problem and the work belong together."
            )
            return report.unreadable(why, state.line, lines)
        stated = Stated(self.closing_claims(state), self.naming, [f for f in work.loose if f.place.line >= state.line])
        started = state.last is not None or bool(state.taken) or state.halted
        unexplained = not started and (
            len(work.blocks) > 1 or len(work.pivots) > 2 or self.figured_lines(0) > self.form.m + self.form.n + 2
        )
        if not started and (not stated.outcome or unexplained or doubts):
            why = (
                f"no {self.layout}, pivot or conclusion was found in it"
                if not stated.outcome
                else f"its steps could not be read as a {self.layout}"
            )
            nothing = report.unreadable(
                f"{why}. Type each row on a line of its own, as in x4 = 14 - 2x1 - x2.", 1, lines
            )
            return replace(
                nothing, findings=tuple(doubts) or nothing.findings, remarks=tuple(remarks), roles=dict(work.roles)
            )
        ending, judged, remaining = self.ending(state, stated, started)
        extra, owed = self.follow_ups(state, stated, judged, remaining)
        ending += owed
        doubts += unread_findings(list(self.doubts(state, stated, ending)))[0]
        if doubts:
            # What seems to be missing may be in the very lines that could not be read.
            lost = min((unread.place.line for unread in state.unread), default=len(lines) + 1)
            ending = [
                f for f in ending if f.cause.startswith("wrong-") and f.line < lost and f.cause != "wrong-outcome"
            ]
            state = state._replace(findings=tuple(f for f in state.findings if f.line < lost))
        if any(self.naming.vocabulary.is_perturbation(name) for name in self.naming.vocabulary.spellings):
            remarks.append(
                Remark(
                    work.blocks[0].line if work.blocks else 1,
                    "The ε terms are not marked; the pivots that they decide are.",
                )
            )
        for block in work.blocks[:1]:
            if isinstance(block, Tableau) and any(row.valueless for row in block.rows):
                remarks.append(Remark(block.line, "The zj rows are not marked; the reduced costs that they give are."))
        names = self.naming.names
        marked = Report(
            (*self.items(state, judged, remaining, started), *extra),
            tuple(sorted([*state.findings, *doubts], key=lambda finding: finding.line) + ending),
            tuple(sorted([*state.remarks, *remarks], key=lambda remark: remark.line)),
            tuple((names[taken.pivot[0]], names[taken.pivot[1]]) for taken in state.taken),
            lines,
            dict(work.roles),
            restates_problem=state.restated,
        )
        return marked.out_of(marked.max_score - sum(item.possible for item in extra)) if extra else marked

    def follow_ups(
        self, state: State, stated: Stated, judged: Judged, remaining: int
    ) -> tuple[list[Item], list[Finding]]:
        """Each weighs as much as the conclusion. One that a wrong conclusion has put out of reach is lost with it."""
        if not self.asks:
            return [], []
        reached = judged.credit > 0
        outcome = stated.outcome if reached else self.truth.trace.status
        versions = [plain(version) for version in state.versions]
        slipped = [
            v for v in versions[:-1] if reached and not remaining and self.referee.outcome(v, state.phase) == outcome
        ]
        if outcome != self.truth.trace.status and not slipped:
            outcome = self.truth.trace.status
        last = max((claim.line for claim in self.work.claims), default=max(state.line, 1))
        judgements = list(FollowUps(stated, self.truth, slipped, last).judge(self.asks, outcome))
        weight = self.form.course.rubric.conclusion or Fraction(1)
        items = [Item(name, weight * (finding is None), weight) for name, finding in judgements]
        return items, [finding for _, finding in judgements if finding is not None and reached]

    def ending(self, state: State, stated: Stated, started: bool) -> tuple[list[Finding], Judged, int]:
        """The findings about how the work ends, its conclusion, and the pivots left undone."""
        versions, phase = [plain(version) for version in state.versions], state.phase
        shown = state.last is not None and (not state.taken or state.taken[-1].shown)
        # With no nonbasic variable left, phase 2 has nothing to write down.
        pinned = all(map(self.form.is_auxiliary, versions[0].nonbasic))
        if (pinned or not shown) and self.router.may_cross(Position(versions[0], phase)):
            versions, phase = [self.router.after(Position(version, 1), None).dictionary for version in versions], 2
        outcomes = [(version, self.referee.outcome(version, phase)) for version in versions]
        # A column that nothing limits ends the work if the student says so, and otherwise only if the rule picks it.
        endings = [
            (version, outcome)
            for version, outcome in outcomes
            if outcome
            and (outcome != "unbounded" or stated.outcome == outcome or self.remaining(Position(version, phase)) == 0)
        ]
        end = state.last.last_line if state.last is not None and shown else max(state.line, 1)
        finished = started and (bool(endings) or stated.proves(self.truth.trace.status))
        concluder = Concluder(
            stated,
            endings if finished else [],
            self.truth,
            end,
            self.layout,
            unslipped=len(versions) == 1,
            asks=self.asks,
        )
        judged = concluder.judge() if stated.outcome != "unclear" else Judged([], ZERO, False)
        if finished:
            return judged.findings, judged, 0
        remaining = self.remaining(Position(versions[0], phase))
        judged = judged if judged.is_true else judged._replace(credit=ZERO)
        if state.halted or (
            started and not versions[0].is_feasible and state.findings and not self.referee.legal(versions[0])
        ):
            return [], judged, max(remaining, 1)
        if not started:
            return [wording.finding("no-work", Place(stated.line)), *judged.findings], judged, max(self.needed, 1)
        upcoming = self.referee.next_pivot(versions[0], self.referee.rule or "standard")
        if upcoming is None or self.router.may_cross(Position(versions[0], phase)):
            return (
                [wording.finding("phase2-missing", Place(end), goal=self.form.names.objective)],
                judged,
                max(remaining, 1),
            )
        return (
            [wording.finding("pivot-remains", Place(end), entering=self.naming.names[upcoming[0]])],
            judged,
            max(remaining, 1),
        )

    def items(self, state: State, judged: Judged, remaining: int, started: bool) -> tuple[Item, ...]:
        rubric: Rubric = self.form.course.rubric
        taken = state.taken
        derailed = (
            any(f.code in ("setup", "arithmetic", "illegal-pivot") for f in state.findings) and not judged.is_true
        )
        steps = max(len(taken) + remaining, self.needed if derailed else 0)
        done = Fraction(len(taken), steps) if steps else Fraction(started)

        def share(earned: Callable[[int], Fraction]) -> Fraction:
            return report.total(map(earned, range(len(taken)))) / steps if steps else Fraction(started)

        last_shown = max((k for k, step in enumerate(taken) if step.shown), default=-1)
        confirmed = judged.credit > 0 and not remaining

        def arithmetic(k: int) -> Fraction:
            """A step that is not shown earns its marks from a later dictionary, or from the conclusion."""
            if taken[k].shown:
                return _after_slips(taken[k].slips)
            return Fraction(not rubric.require_dictionaries and (k < last_shown or confirmed))

        if state.last is not None:
            setup = _after_slips(state.setup_slips)
        else:
            setup = Fraction(bool(taken) and taken[0].choice > 0 and not rubric.require_dictionaries)
        conclusion = judged.credit * (1 if judged.is_true else done)
        partly = f"{len(taken)} of {counted(steps, 'pivot')} done" if len(taken) < steps else ""
        return (
            Item("Set-up", rubric.setup * setup, rubric.setup),
            Item("Choice of pivots", rubric.pivots * share(lambda k: taken[k].choice), rubric.pivots, partly),
            Item("Arithmetic", rubric.arithmetic * share(arithmetic), rubric.arithmetic, partly),
            Item(
                "Conclusion",
                rubric.conclusion * conclusion,
                rubric.conclusion,
                partly if 0 < judged.credit != conclusion else "",
            ),
        )
