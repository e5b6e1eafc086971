"""Solve a problem in two variables by drawing it."""

from dataclasses import dataclass, replace
from functools import cached_property, partial
from random import Random
from typing import ClassVar, Self

from exgen import limits
from exgen.checker.regions import drawing
from exgen.checker.report import Report
from exgen.document import duality, figures, layouts, typed
from exgen.document.blocks import Block, Bullets, phrase, say
from exgen.document.regions import piece_phrase, point_text, points_text, tagged, tags, worked
from exgen.errors import InputError
from exgen.exercises import records, region_blanks
from exgen.exercises.blanks import Item
from exgen.exercises.packing import Packer, Unpacker, damaged
from exgen.exercises.programs import ProgramQuestion, continuous
from exgen.exercises.question import Context, Json, Maker
from exgen.generator import options, polygons
from exgen.generator.lots import lasting
from exgen.lp.course import Course
from exgen.lp.program import LinearProgram
from exgen.lp.regions import Region
from exgen.reader.settings import Table, chosen, normal
from exgen.simplex.optima import Line
from exgen.simplex.solution import OUTCOMES, Unbounded


def _drawable(program: LinearProgram) -> LinearProgram:
    rows, n = continuous(program).constraints, len(program.variables)
    if n != 2:
        raise InputError(f"a drawing needs two variables, and this problem has {n}", "Choose another problem.")
    if not 1 <= len(rows) <= limits.PLOT_CONSTRAINTS:
        raise InputError(f"a drawing needs from 1 to {limits.PLOT_CONSTRAINTS} constraints", "Choose another problem.")
    if not all(any(row.coefficients) for row in rows):
        raise InputError("a constraint has no variable, so it has no line to draw", "Remove it from the problem.")
    if not any(program.objective):
        raise InputError("the objective is constant, so it has no level lines", "Give it a variable.")
    if not (region := Region(program)).vertices and not region.is_empty:
        raise InputError("this region holds a whole line, so it has no vertices", "Give a variable a sign or a bound.")
    return program


def _wish(table: Table, course: Course) -> polygons.Wish:
    with table.about("traits"):
        if "cycling" in map(normal, table.texts("traits")):
            raise InputError("the simplex method cannot cycle with two variables", "Use the kind simplex for cycling.")
        traits = frozenset(chosen("trait", word, polygons.TRAITS) for word in table.texts("traits"))
        outcomes = [name for name in OUTCOMES if name in traits]
        if len(outcomes) > 1:
            raise InputError(f"no problem is both {' and '.join(outcomes[:2])}", "Ask for one outcome, or for a mix.")
    mix = options.request(table.keeping(["mix"]), course).mix
    if mix and outcomes:
        raise table.error("mix", "a mix already sets the outcome", "Take the outcome out of the traits.")
    with table.about("form"):
        form = {chosen("form", word, ("standard", "min", "ge")) for word in table.texts("form")}
        if "standard" in form and len(form) > 1:
            raise InputError("standard form has no minimum and no ≥ constraint", "Ask for one or the other.")
    extra = "redundant" in traits and traits & {"degenerate", "degenerate-optimum", "false-multiple", "leaving-tie"}
    m, n = options.size(table, (4 if extra else 3, 2))
    if n != 2 or not 2 <= m <= 5:
        raise table.error("size", f"{m}x{n} does not suit a drawing", "Choose a size from 2x2 to 5x2.")
    traits = traits - set(OUTCOMES) | ({"two-phase"} if "ge" in form else set())
    mix = mix or ((outcomes[0] if outcomes else "optimal", 1),)
    return polygons.Wish(m, traits, mix, "min" in form, "standard" in form, course)


@dataclass(frozen=True)
class GraphicalQuestion(ProgramQuestion):
    kind: ClassVar[str] = "graphical"
    about: ClassVar[str] = "Solve a problem in two variables by drawing its feasible region."
    options: ClassVar[dict[str, str]] = {
        "traits": "any of: " + ", ".join(polygons.TRAITS),
        "mix": options.OPTIONS["mix"],
        "size": "constraints x 2, from 2x2 to 5x2 (3x2)",
        "form": "min to minimize, ge for a >= constraint, or standard for <= only",
    }
    room: ClassVar[int] = 3
    levels: ClassVar[tuple[dict[str, object], ...]] = (
        {"size": "2x2"},
        {},
        {"size": "4x2", "mix": "optimal=2,unbounded=1,infeasible=1"},
    )

    @classmethod
    def maker(cls, table: Table, context: Context) -> Maker:
        wish = _wish(table, context.course)
        with table.about("traits"):
            wish.refuse_if_impossible()
            for outcome in wish.outcomes:
                polygons.problem(wish, outcome, Random(0))
        return partial(cls._make, wish)

    @classmethod
    def _make(cls, wish: polygons.Wish, chance: Random) -> Self:
        (outcome,) = (lasting(chance) if len(wish.mix) > 1 else chance).choices(
            wish.outcomes, [weight for _, weight in wish.mix]
        )
        return cls(wish.course, polygons.problem(wish, outcome, chance))

    @classmethod
    def of(cls, program: LinearProgram, table: Table, context: Context) -> Self:
        return cls(context.course, _drawable(program))

    @classmethod
    def unpack(cls, source: Unpacker, course: Course) -> Self:
        program = source.program()
        try:
            return cls(course, _drawable(program))
        except InputError:
            raise damaged() from None

    def pack(self, target: Packer) -> None:
        target.program(self.program)

    @cached_property
    def region(self) -> Region:
        return Region(self.program)

    def statement(self) -> list[Block]:
        return [
            say("Solve this linear program by drawing:"),
            *layouts.program_blocks(tagged(self.program)),
            Bullets(
                (
                    phrase("Draw the constraints, shade the feasible region, and list all its vertices, if any."),
                    phrase("Say whether the problem has an optimum, is unbounded, or is infeasible."),
                    phrase(
                        "For an optimum, give its value and every point that attains it. If the problem is unbounded, "
                        "give a direction in which the region goes on for ever and the objective improves. If it is "
                        "infeasible, name constraints that cannot hold together with the sign conditions, leaving "
                        "out any that are not needed."
                    ),
                )
            ),
            figures.blank_grid(self.program),
        ]

    def form(self) -> list[str]:
        return [
            *duality.quoted_lines(typed.program_lines(tagged(self.program))),
            "% List the vertices in any order, as in (0, 0), (3, 1/2), or write none.",
            "Vertices:",
            "% Write optimal, unbounded or infeasible.",
            "Outcome:",
            "% If optimal: (1, 2), or edge from (1, 2) to (3, 0), or ray from (1, 2) in direction (1, 1).",
            "Optimal points:",
            "Value:",
            "% If unbounded: a direction, such as (2, 1).",
            "Direction:",
            "% If infeasible: the constraints, such as C1, C2.",
            "Conflict:",
        ]

    def worked(self) -> list[Block]:
        # The name that the picture gives its level lines.
        return worked(self.region, self.solution.form.names.objective if self.program.sense == "max" else "cost")

    def figures(self) -> list[Block]:
        solution, ray = self.solution, self.region.escape
        if ray:
            # The simplex method may leave along the other endless edge, and the picture must match the words.
            solution = replace(solution, outcome=Unbounded(Line(self.region.foot(ray), ray)))
        return figures.for_key(solution, path=False)

    def answer(self) -> str:
        region = self.region
        lines = [f"Vertices: {points_text(region.vertices)}", f"Outcome: {region.status}"]
        if region.status == "optimal":
            lines.append(f"Optimal points: {typed.typed_text(piece_phrase(region.best))}")
            lines.append(f"Value: {self.program.value(region.best.ends[0])}")
        else:
            lines.append(
                f"Direction: {point_text(region.escape)}" if region.escape else f"Conflict: {tags(region.conflict)}"
            )
        return "\n".join(lines) + "\n"

    def brief(self) -> str:
        region = self.region
        if region.status == "optimal":
            where = typed.typed_text(piece_phrase(region.best))
            return f"{self.program.value(region.best.ends[0])} {'on' if where[0] == 't' else 'at'} {where}"
        return (
            f"unbounded along {point_text(region.escape)}" if region.escape else f"infeasible: {tags(region.conflict)}"
        )

    def blanks(self) -> list[Item]:
        return region_blanks.of_drawing(self.region)

    def check(self, text: str, any_rule: bool = False) -> Report:
        return drawing(self.region, text)

    def result(self) -> Json:
        region = self.region
        record: Json = {**super().result(), "status": region.status}
        record["vertices"] = [records.strings(point) for point in region.vertices]
        if region.status == "optimal":
            record["objective"] = str(self.program.value(region.best.ends[0]))
            record["optimal_vertices"] = [records.strings(point) for point in region.best.ends]
            if region.best.direction:
                record["optimal_direction"] = records.strings(region.best.direction)
        elif region.escape:
            record["direction"] = records.strings(region.escape)
        else:
            record["conflict"] = [tags([i]) for i in region.conflict]
        return record
