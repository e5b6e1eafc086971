"""Marking the parts of a question about a matrix game."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import pairwise, product, takewhile

from exgen.checker import programs
from exgen.checker.parts import Mistake, Parts, compared, shown
from exgen.checker.report import Finding, Item, Report, doubt
from exgen.checker.vectors import by_name
from exgen.document import games, typed
from exgen.errors import InputError
from exgen.lp.games import BOUNDS, LINES, ONE, PLAYERS, STEMS, TWO, Game, Moves, Pair, is_stochastic
from exgen.lp.program import ZERO, LinearProgram, Vector
from exgen.reader import fields, game_answers, game_programs
from exgen.reader.fields import Field
from exgen.reader.game_answers import Line
from exgen.reader.work.written import Figure
from exgen.simplex.games import Play, play

LEFT, PROGRAMS, PRODUCTS = ("Rows left", "Columns left"), ("LP one", "LP two"), ("xA", "Ay")
_HALF, _DENOMINATORS = Fraction(1, 2), 200


def _labels(asks: Sequence[str], text: str) -> dict[str, tuple[str, ...]]:
    labels: dict[str, tuple[str, ...]] = {}
    for p, (word, digit) in enumerate((("one", "1"), ("two", "2"))):
        owners = [f"Player {n}{s}" for n in (word, digit) for s in ("", "'s", "’s")]
        if "reduce" in asks:
            labels[LEFT[p]] = (f"{LINES[p]}s", f"Remaining {LINES[p]}s", f"{LINES[p]} left")
        if f"lp-{word}" in asks:
            alone = ("LP", "Linear program") * (not {"lp-one", "lp-two"} <= set(asks))
            labels[PROGRAMS[p]] = (f"LP {digit}", *(f"{owner} LP" for owner in owners), *alone)
        if "solve" in asks:
            endings = ("", " strategy", " plays", f" plays {STEMS[p]}")
            labels[STEMS[p]] = (f"Strategy {word}", *(owner + ending for owner in owners for ending in endings))
    if "solve" in asks:
        # Some call the bound in their linear program v.
        short = ("v",) * (not re.search(r"(?i)\bv is (?:free|un)", text))
        labels["Value"] = ("Value of the game", "The value", "The value of the game", "Game value", "v(A)", *short)
    if "verify" in asks:
        labels |= {"xA": ("x^TA", "x'A", "xᵀA"), "Ay": (), "Optimal": ("Verdict", "Conclusion", "Both optimal")}
    return labels


def _parts(text: str, asks: Sequence[str]) -> Parts:
    """With the answers that have no line of their own, or no label, where they belong."""
    parts = Parts(text, _labels(asks, text))
    if len(parts.labels) == 1:
        parts.alone(next(iter(parts.labels)))
    parts.fields = game_answers.separated(parts.fields, parts.labels, PROGRAMS)
    loose = [
        line
        for label, field in parts.fields.items()
        for line in (game_programs.solution(field) if label in PROGRAMS else game_answers.lines(field))
        if not label or line[0] > field.line
    ]
    for p, stem in enumerate(STEMS):
        if stem in parts.labels and stem not in parts.fields and (found := game_answers.components(p, loose)):
            parts.fields[stem] = found
    return parts


def _reduction(parts: Parts, game: Game) -> Moves:
    """Marks it, and returns the moves that the student kept."""
    given = [parts.read(LEFT[p], partial(game_answers.moves, game, p)) for p in PLAYERS]
    key = game.reduced()
    own = tuple(given[p] or key[p] for p in PLAYERS)
    reached = game.reduced(own)
    # Of two equal moves either may stay, so the student's own reduction is carried on to its end.
    rest = game.within(reached).reduced()
    for p in PLAYERS:
        mistake, detail = None, f"What is left is {LINES[p]}s {games.numbers(key[p])}."
        if given[p] and reached[p] != own[p] and not (own[p] == key[p] and own != key):
            mistake = Mistake(f"A {LINES[p]} was removed that is not dominated.", detail)
        elif given[p] and len(own[p]) > len(rest[p]):
            credit = _HALF * (own[p] != game.moves[p])
            mistake = Mistake(f"Another {LINES[p]} can be removed.", detail, credit=credit)
        parts.award(LEFT[p], Fraction(3, 2), LEFT[p], mistake, answered=bool(given[p]))
    return own


def _trial(parts: Parts, game: Game, player: int, form: Field, moves: Moves) -> Report:
    program = game.program(player, moves)
    titles = [
        *(f"The constraint for {LINES[1 - player]} {k + 1}" for k in moves[1 - player]),
        "The sum of the probabilities",
    ]
    rows = list(zip(titles, map(typed.typed, games.constraints(game, player, moves)), strict=True))
    signs = [("The variable being optimized", f"{BOUNDS[player]} is free, since a payoff can be negative.")]
    signs += [(f"The probability of {LINES[player]} {k + 1}", "It must be >= 0.") for k in moves[player]]
    trial = Parts("", parts.labels)
    trial.fields[PROGRAMS[player]] = form
    wanted = programs.Wanted((program,), typed.program_lines(program)[0], rows, signs)
    programs.judge(trial, PROGRAMS[player], 4, wanted)
    return Report(tuple(trial.items), tuple(trial.findings))


def _review(field: Field, label: str, why: str) -> Finding:
    return doubt(field.line, why, f'"{label}" cannot be marked:')


def _marked(parts: Parts, game: Game, player: int, versions: Sequence[Moves], field: Field) -> Report:
    """The program against whichever version of the game suits it best."""
    sizes = {len(moves[player]) for moves in versions}
    field = game_programs.with_free_bound(game_programs.with_sum(field, player, sizes))
    short = game_programs.shortened(field, sizes)
    pairs = list(product([field, game_programs.with_last_probability(short)] if short else [field], versions))
    for moves in dict.fromkeys((game.reduced(), *versions)):
        # One who sets removed moves to 0 may keep the constraints for all of the opponent's.
        wide = tuple(moves[p] if p == player else game.moves[p] for p in PLAYERS)
        if removed := set(game.moves[player]) - set(moves[player]):
            pairs += product(game_programs.without_zeros(field, player, removed), (moves, wide))
    tries = []
    for form, moves in dict.fromkeys(pairs):
        tries.append(_trial(parts, game, player, form, moves))
        if not tries[-1].findings:
            return tries[-1]
    if short:
        why = "it has a variable fewer than expected. Give each move a probability, and make them add up to 1."
        return Report((), (_review(field, PROGRAMS[player], why),))
    return max(tries, key=lambda report: report.score)


def _is_solution(parts: Parts, game: Game, best: Play, own: Moves, player: int, below: Sequence[Line]) -> bool:
    """Are these values the key's or the student's own answers? If not, they may be meant as constraints."""
    values, strategies = [best.value], [best.strategies[player]]
    with suppress(InputError, KeyError):
        values.append(game_answers.value(best.value, parts.fields["Value"]).value)
    with suppress(InputError, KeyError):
        strategies.append(fields.values(_strategy(game, player, own, parts.fields[STEMS[player]])))
    for name, figure in (pair for line in below for pair in game_answers.assignments(*line)):
        k = game_answers.move_of(player, name)
        known = [s[k] for s in strategies if k < len(s)] if k is not None else values
        if name[0] in "pq":
            known = [chance for s in strategies for chance in s if chance]
        if game_answers.move_of(1 - player, name) is None and not any(map(figure.agrees, known)):
            return False
    return True


def _program(parts: Parts, game: Game, best: Play, own: Moves, player: int) -> None:
    label = PROGRAMS[player]
    if (field := parts.read(label, lambda field: field)) is None:
        parts.award(label, 4, label, None, answered=False)
        return
    versions = [game.reduced(), game.moves] if LEFT[player] in parts.labels else [game.moves]
    versions += [own] * _follows(game, own)
    below = game_programs.solution(field)
    # Lines such as `x2 = 0` may still belong to the program.
    rest = [line for line in below if {figure.value for _, figure in game_answers.assignments(*line)} != {ZERO}]
    forms = dict.fromkeys(game_programs.above(field, part[0][0]) if part else field for part in (below, rest))
    marked = max((_marked(parts, game, player, versions, form) for form in forms), key=lambda report: report.score)
    findings = [replace(finding, line=min(finding.line, len(parts.lines))) for finding in marked.findings]
    unmarked = list(takewhile(lambda line: not game_programs.is_set_apart(field, line[0]), below))
    if not _is_solution(parts, game, best, own, player, unmarked):
        why = 'this line may be a constraint or part of its solution. Start a solution with "Solution:".'
        findings.append(replace(_review(field, label, why), line=unmarked[0][0]))
    parts.items.append(Item(label, marked.score, Fraction(4)))
    parts.findings += findings


def _meanings(figures: Sequence[Figure], key: Vector) -> Iterator[Vector]:
    """The numbers as written, and then the strategies that they may be rounded from."""
    written = tuple(figure.value for figure in figures)
    yield written
    places = max(figure.decimals for figure in figures)
    if places > 1 or (places and sum(written) != 1):
        yield fields.values(figures, key)
        for d in range(2, _DENOMINATORS):
            near = tuple(Fraction(round(a * d), d) for a in written)
            if all(map(Figure.agrees, figures, near)):
                yield near


def _strategy(game: Game, player: int, own: Moves, field: Field) -> list[Figure]:
    """For the whole game; moves that were removed, or that a list by name leaves out, get probability 0."""
    field = game_answers.strategy_text(player, field)
    if not (given := game_answers.probabilities(game, player, own[player], field)):
        names, figures = [f"{STEMS[player]}{k + 1}" for k in game.moves[player]], field.numbers()
        named = [names.index(a.text) for a, b in pairwise(field.tokens) if b.text == "=" and a.text in names]
        fitting = [m for m in (named, own[player]) if 0 < len(figures) == len(m) == len(set(m)) < len(names)]
        if not fitting:
            return by_name(names, field)
        given = dict(zip(fitting[0], figures, strict=True))
    return [given.get(k, Figure(ZERO, field.place)) for k in game.moves[player]]


def _not_optimal(game: Game, player: int, strategy: Vector, best: Play) -> Mistake:
    right = f"An optimal strategy is {shown(best.strategies[player])}."
    if not is_stochastic(strategy):
        return Mistake("This is not a strategy: probabilities are nonnegative and add up to 1.", right)
    worst = game.guarantee(player, strategy)
    reply = f"{LINES[1 - player]} {game.against(player, strategy).index(worst) + 1}"
    why = (
        f"player one wins only {worst} on average, but can make sure of {best.value}, the value"
        if player == ONE
        else f"player two pays {worst} on average, but can hold that down to {best.value}, the value; lower is better "
        "for the player who pays"
    )
    detail = f"Against {reply} {why}. {right}"
    return Mistake("This strategy is not optimal: the opponent has a reply that beats the value.", detail)


def _follows(game: Game, own: Moves) -> bool:
    """Later parts follow from a wrong reduction, unless it has left nothing to solve."""
    key = game.reduced()
    slips = sum(len(set(own[p]) ^ set(key[p])) for p in PLAYERS)
    return not game.within(own).saddle_point() or (bool(game.saddle_point()) and slips <= 2)


def _solution(parts: Parts, game: Game, best: Play, own: Moves) -> None:
    small = game.within(own if _follows(game, own) else game.moves)
    kept, values = own if _follows(game, own) else game.moves, [best.value, play(small).value]
    for p in PLAYERS:
        figures, mistake = parts.read(STEMS[p], partial(_strategy, game, p, own)), None
        meant = [s for s in _meanings(figures, best.strategies[p]) if is_stochastic(s)] if figures else []
        cut = [part for s in meant if sum(part := [s[k] for k in kept[p]]) == 1]
        if figures and not (
            any(game.guarantee(p, s) == best.value for s in meant)
            or any(small.guarantee(p, s) == values[1] for s in cut)
        ):
            mistake = _not_optimal(game, p, meant[0] if meant else fields.values(figures), best)
            # A value worked out from a wrong mixture is the same slip again.
            if cut and max(cut[0]) < 1:
                values.append(small.guarantee(p, cut[0]))
        parts.award(f"Strategy {STEMS[p]}", 2, STEMS[p], mistake, answered=bool(figures))
    reading = partial(game_answers.value, best.value)
    parts.judge("Value", 2, "Value", reading, lambda f: compared("The value", [f], *([v] for v in values)))


def _claim(parts: Parts, game: Game, claim: Pair) -> None:
    low, high = (game.guarantee(p, claim[p]) for p in PLAYERS)
    own = []
    for p, label in enumerate(PRODUCTS):
        right = game.against(p, claim[p])
        figures = parts.read(label, partial(game_answers.product, len(right)))
        parts.award(label, 2, label, compared(label, figures, right) if figures else None, answered=bool(figures))
        own.append(fields.values(figures, right) if figures else right)
    mistake = Mistake(
        "The verdict does not follow: compare the smallest entry of xA with the largest of Ay.",
        f"They are {low} and {high}, so the pair is {'optimal' if low == high else 'not optimal'}.",
    )
    fair = (low == high, min(own[ONE]) == max(own[TWO]))
    parts.judge("Verdict", 2, "Optimal", game_answers.verdict, lambda said: None if said in fair else mistake)


def check(text: str, game: Game, best: Play, asks: Sequence[str], claim: Pair) -> Report:
    parts = _parts(text, asks)
    own = _reduction(parts, game) if "reduce" in asks else game.moves
    for player, ask in enumerate(("lp-one", "lp-two")):
        if ask in asks:
            _program(parts, game, best, own, player)
    if "solve" in asks:
        _solution(parts, game, best, own)
    if "verify" in asks:
        _claim(parts, game, claim)
    return parts.report()


def check_program_game(text: str, program: LinearProgram, game: Game, key: Vector) -> Report:
    labels = {"M": ("Matrix", "Payoff matrix"), "Value": ("v", "v(M)"), "Strategy": ("u",), "Solution": ("x",)}
    parts, size, point = Parts(text, labels), len(key), games.point_of(program, key)
    entries = [a for row in game.payoffs for a in row]

    def wrong_matrix(rows: list[list[Figure]]) -> Mistake | None:
        figures = [figure for row in rows for figure in row]
        wrong = [k for k, figure in enumerate(figures) if not figure.agrees(entries[k])]
        if not wrong:
            return None
        i, j = divmod(wrong[0], size)
        detail = f"Row {i + 1} should be {shown(game.payoffs[i])}; see column {j + 1}."
        return Mistake("The matrix is not right.", detail, credit=_HALF * (len(wrong) <= 2), place=rows[i][j].place)

    rows = parts.judge("Matrix", 4, "M", lambda f: f.matrix(size, size), wrong_matrix)
    parts.judge("Value", 1, "Value", Field.number, lambda f: compared("The value", [f], [ZERO]))
    written = Game.of([[figure.value for figure in row] for row in rows]) if rows else game
    tables = [game, written] if written.is_symmetric and any(map(any, written.payoffs)) else [game]

    def wrong_strategy(figures: list[Figure]) -> Mistake | None:
        good = [s for s in _meanings(figures, key) if is_stochastic(s) and any(not g.guarantee(ONE, s) for g in tables)]
        if not good:
            return _not_optimal(game, ONE, fields.values(figures, key), Play(ZERO, (key, key)))
        if key[0] and not good[0][0]:
            what = "This strategy is optimal, but there is also one that uses the first move."
            return Mistake(what, f"One is {shown(key)}.", credit=_HALF)
        return None

    figures = parts.judge("Strategy", 3, "Strategy", lambda f: f.vector(size), wrong_strategy)
    own = games.point_of(program, fields.values(figures, key)) if figures else ()

    def solution(field: Field) -> list[Figure]:
        denied = {"none", "no", "infeasible", "unbounded"} & set(field.words)
        return [] if denied else by_name(program.variables, field)

    def wrong_solution(given: list[Figure]) -> Mistake | None:
        if not given:
            return Mistake("The linear program has an optimal solution.", f"One is {shown(point)}.") if point else None
        if own and all(map(Figure.agrees, given, own)):
            return None
        if not point:
            return Mistake("The linear program has no optimal solution.")
        x = fields.values(given, point)
        right = program.is_feasible(x) and program.value(x) == program.value(point)
        return None if right else compared("The solution", given, point)

    parts.judge("Solution", 2, "Solution", solution, wrong_solution)
    return parts.report()
