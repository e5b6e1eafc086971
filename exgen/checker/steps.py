"""Following a piece of work from its first dictionary to its last, each step against the one before."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from exgen.checker import entries, routes, wording
from exgen.checker.attempts import Attempt, Convention, WrittenRow, from_system
from exgen.checker.choices import Pivot, Referee
from exgen.checker.entries import Comparer, plain
from exgen.checker.misconceptions import Entries, Pivoted
from exgen.checker.naming import Naming
from exgen.checker.report import Finding
from exgen.checker.routes import Position, Router, Stated
from exgen.checker.standing import State, Taken
from exgen.checker.tableaux import Interpreter
from exgen.lp.course import Rule
from exgen.lp.standard import StandardForm
from exgen.reader.work.written import PivotNote, Place, Tableau, Unread, Work
from exgen.simplex import phases, rules
from exgen.simplex.dictionary import OBJECTIVE, Dictionary

_MOST_PIVOTS = 400
_MOST_FINDINGS = 40
_TOO_MANY_SLIPS = 5
_NO_FIT = 10**6
_WHOLE = Fraction(1)


def opening(form: StandardForm) -> Position:
    slacks = phases.slack_dictionary(form.A, form.b, form.c)
    if phases.needs_phase1(slacks, form.equalities):
        return Position(phases.auxiliary(slacks, form.equalities, form.course.phase1), 1)
    return Position(slacks, 1 if form.course.phase1 == "big-m" else 2)


def _entries(dictionary: Dictionary) -> int:
    return sum(a != 0 for row in dictionary.rows for a in row)


class Follower:
    """`conventions` says how to read the objective row in each phase."""

    def __init__(
        self, work: Work, naming: Naming, referee: Referee, start: Position, conventions: dict[int, Convention]
    ) -> None:
        self.work, self.naming, self.referee, self.conventions = work, naming, referee, conventions
        self.form, self.course, self.router = naming.form, naming.form.course, Router(naming, referee)
        self.state = State((start.dictionary,), start.phase)
        self.before = self.state
        """The state before the last dictionary, in case that is written again."""
        self.note_lines = [note.line for note in work.pivots]
        self.layout = self.course.noun

    def follow(self) -> State:
        for attempt in self.attempts():
            if self.state.halted or self.state.foreign:
                break
            self.layout = attempt.layout
            attempt = attempt.under(self.conventions[attempt.phase])
            state, last = self.state, self.state.last
            if last is not None and (attempt.basis, attempt.phase) == (last.basis, last.phase):
                # The ratio test is often shown as the same rows with all but the entering variable left out.
                if len(attempt.mentioned) <= 1 < len(last.mentioned):
                    continue
                state = self.before._replace(unread=self.state.unread)
            self.before, self.state = state, self.arrive(state, attempt)
        return self.trailing(self.state)

    def attempts(self) -> Iterator[Attempt]:
        # Kept on self, it would close a cycle that holds the whole work in memory until the next collection.
        interpreter = Interpreter(self.naming, self.misfit)
        unread: list[Unread] = []
        read = [
            block if isinstance(block, Tableau) else from_system(block, self.naming, unread)
            for block in self.work.blocks
        ]
        self.state = self.state._replace(unread=tuple(unread))
        coming: list[Attempt | None] = [None] * (len(read) + 1)
        for k, block in reversed(list(enumerate(read))):
            coming[k] = block if isinstance(block, Attempt) and block.complete else coming[k + 1]
        for k, block in enumerate(read):
            if len(self.state.unread) > _MOST_FINDINGS or (k > _MOST_PIVOTS and block is not None):
                trouble = Unread(
                    Place(self.work.blocks[k].line), "the work is too long to follow from here. Send one solution."
                )
                self.state = self.state._replace(unread=(*self.state.unread, trouble))
                return
            if isinstance(block, Tableau):
                attempt = interpreter.attempt(block, self.likely_bases())
                if attempt is None or self.misfit(attempt) >= _NO_FIT:
                    trouble = Unread(
                        Place(block.line),
                        "its rows and columns do not fit this problem. Head each column with its variable.",
                    )
                    self.state = self.state._replace(unread=(*self.state.unread, trouble))
                    continue
                yield attempt
            elif block is not None and (whole := block if block.complete else self.completed(block, coming[k + 1])):
                yield whole

    def likely_bases(self) -> Iterator[frozenset[int]]:
        state = self.state
        yield state.basis
        for entering, leaving in self.referee.legal(state.own)[:12]:
            yield state.basis - {leaving} | {entering}

    def misfit(self, attempt: Attempt) -> int:
        state, best = self.state, _NO_FIT
        for version in state.versions[:1] + state.versions[1:][-1:]:
            at = Position(version, state.phase)
            if (
                attempt.phase == 2
                and state.phase == 1
                and not state.taken
                and attempt.basis == frozenset(self.slacks().basic)
            ):
                at = Position(self.slacks(), 2)
            for move in (route := self.router.direct(at, attempt.basis, attempt.phase)) or ():
                at = self.router.after(at, move)
            if route is not None:
                best = min(
                    best, len(entries.wrong_cells(attempt, at.dictionary, self.naming)) + 2 * max(len(route) - 2, 0)
                )
        return best

    def slacks(self) -> Dictionary:
        return phases.slack_dictionary(self.form.A, self.form.b, self.form.c)

    def completed(self, part: Attempt, coming: Attempt | None) -> Attempt | None:
        """Some rows of a dictionary, if they are a step of their own and not scratch work for a neighbour."""
        state = self.state
        entering, leaving = part.basis - state.basis, part.mentioned & state.basis
        if not entering and not leaving:
            nearly = state.last is None and coming is None and len(part.rows) >= len(state.basis)
            return self.filled(part, state.basis) if nearly else None
        if len(part.rows) < 2 and OBJECTIVE not in part.rows:
            return None
        for note in routes.stated(self.notes(state.line, part.last_line + 1))[-1:]:
            pivot = routes.resolved(note, state.own, self.naming)
            entering, leaving = entering or frozenset((pivot or ())[:1]), leaving or set((pivot or ())[1:])
        if len(entering) != 1 or len(leaving) != 1 or entering & part.mentioned:
            return None
        basis = state.basis - leaving | entering
        return None if (coming and coming.basis == basis) or not part.basis <= basis else self.filled(part, basis)

    def filled(self, part: Attempt, basis: frozenset[int]) -> Attempt:
        missing = {v: WrittenRow("", None, Place(0)) for v in (*basis, OBJECTIVE) if v not in part.rows}
        return replace(part, rows=part.rows | missing, phase=part.phase if OBJECTIVE in part.rows else self.state.phase)

    def notes(self, start: int, end: int) -> list[PivotNote]:
        return self.work.pivots[bisect_left(self.note_lines, start) : bisect_left(self.note_lines, end)]

    def arrive(self, state: State, attempt: Attempt) -> State:
        """Judge the way from the last dictionary to this one, and then its entries."""
        if state.phase == 1 and attempt.phase == 2 and not state.taken:
            state = self.without_phase1(state, attempt)
            if state.last is not None and state.last.line == attempt.line:
                return state
        notes = self.notes(state.line, attempt.line)
        told = routes.stated(notes)
        phase = max(attempt.phase, state.phase)
        routed = (
            self.router.route(Position(plain(v), state.phase), attempt.basis, phase, told) for v in state.versions
        )
        found = next(filter(None, routed), None)
        place = Place(told[-1].line if told else notes[-1].line if notes else attempt.line)
        if found is None:
            objection = wording.finding("no-such-step", Place(attempt.line), layout=self.layout)
            return state.noting(objection)._replace(
                halted=True, foreign=state.last is None and not state.taken, line=attempt.line
            )
        route, jump = found
        pivots = [move for move in route if move]
        if jump:
            state = state.noting(wording.finding("no-such-step", Place(attempt.line), layout=self.layout))
        elif len(pivots) == 1 and (slip := self.misstated(state, notes, pivots[0])):
            state = state.noting(slip)
        first, steps = len(state.taken), list[Pivoted]()
        for move in route:
            here = told[len(state.taken) - first].line if move and len(told) == len(pivots) else place.line
            state, steps = self.pivot(state, move, here, judged=not jump) if move else (self.cross(state), [])
        if len(pivots) > 1 or (pivots and state.last is None) or (None in route and pivots):
            state = self.unshown(state, attempt.line, "setup-not-shown" if state.last is None else "step-not-shown")
        return self.compare(state, attempt, steps, crossed=None in route)

    def unshown(self, state: State, line: int, cause: str) -> State:
        if not self.course.rubric.require_dictionaries:
            return state.remarking(
                line, f"Not every {self.layout} is shown; the pivots between were followed all the same."
            )
        state = state.noting(wording.finding(cause, Place(line), layout=self.layout))
        return state._replace(setup_slips=state.setup_slips + 2 * (cause == "setup-not-shown"))

    def without_phase1(self, state: State, attempt: Attempt) -> State:
        """The infeasible slack dictionary may be shown before phase 1, but not pivoted on."""
        slacks = self.slacks()
        if attempt.basis == frozenset(slacks.basic):
            shown = self.compare(state._replace(versions=(slacks,)), attempt, [], crossed=False)
            if self.form.equalities:
                return shown._replace(versions=state.versions)
            carried = [phases.auxiliary(plain(version), (), self.course.phase1) for version in shown.versions]
            return shown._replace(
                versions=tuple(v for v in carried if v.basic == state.versions[0].basic) or state.versions
            )
        target = slacks.with_basis(attempt.basis)
        prelude = state.last is not None and state.last.phase == 2
        near = len(attempt.basis - frozenset(slacks.basic)) == 1
        named = any(
            self.form.is_auxiliary(self.naming.index.get(note.entering or note.leaving, 1))
            for note in self.notes(0, attempt.line)
        )
        if target is None or named or not near or not (prelude or not target.is_feasible):
            return state
        lowest = self.naming.names[min(phases.most_negative(slacks))]
        reason = "an equation has no slack" if slacks.is_feasible else f"{lowest} is negative"
        line = state.last.line if state.last else attempt.line
        skipped = wording.finding("phase1-skipped", Place(line), layout=self.layout, reason=reason)
        return state.noting(skipped)._replace(
            versions=(slacks,), phase=2, skipped_phase1=True, setup_slips=state.setup_slips + 2
        )

    def misstated(self, state: State, notes: Sequence[PivotNote], pivot: Pivot) -> Finding | None:
        index, names = self.naming.index, self.naming.names
        earlier = state.taken[-1].pivot if state.taken else (None, None)
        for side in (0, 1):
            said = []
            for note in notes:
                pair = (index.get(note.entering), index.get(note.leaving))
                pair = pair[::-1] if not note.ordered and pair[0] in state.basis else pair
                if pair[side] is not None and pair[side] != earlier[side]:
                    said.append((note, pair[side]))
            if all(variable != pivot[side] for _, variable in said) and (
                sure := [note for note, _ in said if note.certain]
            ):
                facts = {"entering": names[pivot[0]], "leaving": names[pivot[1]], "layout": self.layout}
                return wording.finding("misstated-pivot", Place(sure[-1].line), **facts)
        return None

    def cross(self, state: State) -> State:
        versions = tuple(dict.fromkeys(phases.phase2(plain(version), self.form) for version in state.versions))
        return state._replace(versions=versions, phase=2, seen=frozenset(), cycled=False, perturbed=())

    def pivot(self, state: State, pivot: Pivot, line: int, judged: bool = True) -> tuple[State, list[Pivoted]]:
        referee, names, own = self.referee, self.naming.names, state.own
        if state.basis in state.seen:
            state = state._replace(cycled=True)
        if not state.perturbed and not referee.awaits_special(own):
            state = state._replace(perturbed=tuple(rules.row_order(own, self.course)))
        usable = [version for version in state.versions if routes.can_pivot(version, pivot)]
        allowed: list[Rule] = ["bland", referee.rule or "standard"] if state.cycled else [referee.rule or "standard"]
        views = [view for version in usable for view in self.views(plain(version), state.last)]
        objections = [referee.objection(view, pivot, rule, state.perturbed) for view in views for rule in allowed]
        choice = _WHOLE if judged else Fraction(0)
        if state.skipped_phase1 and not own.is_feasible:
            choice = Fraction(0)
        elif judged and all(objections):
            objection = min(filter(None, objections), key=lambda objection: objection.illegal)
            goal = state.last.rows[OBJECTIVE].name if state.last and state.last.phase == state.phase else ""
            facts = {
                "entering": names[pivot[0]],
                "leaving": names[pivot[1]],
                "layout": self.layout,
                "goal": goal or "the objective",
            }
            state = state.noting(wording.finding(objection.cause, Place(line), "", **facts, **objection.facts))
            choice = Fraction(0) if objection.illegal else Fraction(1, 2)
        if state.findings and state.findings[-1].cause == "misstated-pivot" and state.findings[-1].line >= state.line:
            choice /= 2
        steps = [Pivoted(version, version.pivot(*pivot), *pivot) for version in usable]
        taken = (*state.taken, Taken(pivot, state.phase, choice))
        versions = tuple(step.after for step in steps)
        return state._replace(
            versions=versions, taken=taken, seen=state.seen | {state.basis}, halted=len(taken) >= _MOST_PIVOTS
        ), steps

    def views(self, dictionary: Dictionary, last: Attempt | None) -> Iterator[Dictionary]:
        """A tie may go to the top row as the course orders them, or as this student does."""
        yield dictionary
        if self.course.leaving_tie == "topmost" and last is not None and last.basis == frozenset(dictionary.basic):
            rows = dictionary.as_rows()
            order = sorted(last.basis, key=lambda v: last.rows[v].place.line)
            yield Dictionary.from_rows(
                {v: rows[v] for v in order} | {k: row for k, row in rows.items() if k < 0}, dictionary.nonbasic
            )

    def compare(self, state: State, attempt: Attempt, steps: list[Pivoted], crossed: bool) -> State:
        costs: Entries | None = dict(enumerate(self.form.c, 1)) if crossed and not steps else None
        comparer = Comparer(attempt, state.versions, steps, self.naming, costs)
        result = comparer.compare(self.course.rubric.exact and not any(f.cause == "not-exact" for f in state.findings))
        findings = result.findings
        missing = [key for key, row in attempt.rows.items() if not row.name]
        # At the very end, the objective row and the constants are all that a reader needs.
        brief = (
            OBJECTIVE not in missing
            and len(missing) > 1
            and self.referee.next_pivot(plain(result.versions[0]), "standard") is None
        )
        if missing and not brief:
            name = self.naming.names[missing[0]] if missing[0] >= 0 else self.form.names.objective
            facts = {"row": name, "right": comparer.whole_row(missing[0]), "layout": self.layout}
            findings.append(wording.finding("row-missing", Place(attempt.line), "" if steps else "setup", **facts))
        unexplained = [f for f in findings if not f.cause.endswith("-signs") and f.cause != "x0-missing"]
        foreign = state.last is None and len(unexplained) > 3
        foreign = foreign and 3 * result.wrong > _entries(state.versions[0])
        state = state.noting(*findings)
        # Following on from such a dictionary would give marks for a problem of the student's own making.
        if steps and len(findings) >= _TOO_MANY_SLIPS and 5 * len(findings) >= 2 * _entries(steps[0].after):
            state = state.noting(wording.finding("does-not-follow", Place(attempt.line), layout=self.layout))
        optimal = self.referee.outcome(plain(result.versions[0]), state.phase) == "optimal"
        taken = state.taken
        state = state._replace(
            versions=tuple(result.versions),
            last=attempt,
            line=attempt.line,
            foreign=foreign,
            restated=state.restated if state.last else not state.findings,
            settled=(state.settled or attempt.line) * optimal,
            halted=state.halted or len(state.findings) > _MOST_FINDINGS,
            taken=(*taken[:-1], taken[-1]._replace(slips=len(findings), shown=True)) if steps else taken,
            setup_slips=state.setup_slips + (0 if steps else len(findings)),
        )
        if result.rounded and not self.course.rubric.exact:
            state = state.remarking(
                result.rounded.line, "Rounded decimals are accepted here, but fractions would keep the work exact."
            )
        if (
            findings
            and steps
            and steps[0].before.is_feasible
            and self.referee.keeps_feasible
            and not state.own.is_feasible
        ):
            state = state.remarking(
                attempt.line,
                f"A negative value in a {self.layout} is a sure sign of a slip: look back before going on.",
            )
        return state

    def trailing(self, state: State) -> State:
        """Pivots that are named after the last dictionary, or with none at all."""
        for note in routes.stated(self.notes(state.line, len(self.work.lines) + 1)):
            if state.halted or state.foreign:
                break
            if self.router.may_cross(Position(state.own, state.phase)) and not self.names_auxiliary(note):
                crossed = self.cross(state)
            else:
                crossed = state
            pivot = routes.resolved(note, crossed.own, self.naming)
            possible = pivot is not None and any(routes.can_pivot(version, pivot) for version in crossed.versions)
            if state.last is not None:
                recalled = any(pivot in (taken.pivot, taken.pivot[::-1]) for taken in state.taken)
                if (recalled and not possible) or not self.referee.legal(crossed.own) or not (possible or note.certain):
                    continue
            if pivot is None:
                trouble = Unread(
                    Place(note.line),
                    "this pivot does not name two variables of the problem. Write it as: x2 enters, x6 leaves.",
                )
                return state._replace(unread=(*state.unread, trouble), halted=True)
            if not possible:
                return state.noting(self.impossible(crossed.own, pivot, note.line))._replace(
                    halted=True, line=note.line
                )
            state = self.pivot(crossed, pivot, note.line)[0]
            if self.course.rubric.require_dictionaries and not any(f.cause == "step-not-shown" for f in state.findings):
                state = self.unshown(state, note.line, "step-not-shown")
            state = state._replace(line=note.line)
        return state

    def names_auxiliary(self, note: Stated) -> bool:
        return any(self.form.is_auxiliary(self.naming.index.get(name, 1)) for name in (note.entering, note.leaving))

    def impossible(self, dictionary: Dictionary, pivot: Pivot, line: int) -> Finding:
        entering, leaving = (self.naming.names[v] for v in pivot)
        if pivot[0] not in dictionary.nonbasic:
            reason = f"{entering} is not a nonbasic variable at this point, so it cannot enter"
        elif pivot[1] not in dictionary.basic:
            reason = f"{leaving} is not basic at this point, so it cannot leave"
        else:
            reason = f"The row of {leaving} does not contain {entering}"
        return wording.finding("impossible-pivot", Place(line), reason=reason)
