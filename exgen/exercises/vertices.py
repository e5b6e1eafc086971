"""List the basic solutions, say which are feasible or degenerate, and give the active constraints."""

import re
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial
from math import comb
from random import Random
from typing import ClassVar, Self

from exgen import limits
from exgen.checker.parts import Mistake, Parts
from exgen.checker.regions import listed, second_reading, why_no_vertex
from exgen.checker.report import Report
from exgen.document import duality, layouts, typed
from exgen.document.blocks import Block, Bullets, Text, phrase, say, sentences, series
from exgen.document.blocks import Table as TableBlock
from exgen.document.formula import Var, vector
from exgen.document.formula import listed as commas
from exgen.document.regions import point_text, points_text, sign_tags, tagged, tags
from exgen.document.scene import coordinates
from exgen.errors import InputError
from exgen.exercises import records, region_blanks
from exgen.exercises.blanks import Item
from exgen.exercises.packing import Packer, Unpacker, damaged
from exgen.exercises.programs import ProgramQuestion, continuous
from exgen.exercises.question import Context, Json, Maker
from exgen.generator import corners, options
from exgen.lp import regions
from exgen.lp.course import Course
from exgen.lp.dual import slacks
from exgen.lp.program import LinearProgram, Vector
from exgen.lp.standard import StandardForm
from exgen.reader import fields
from exgen.reader.fields import Field
from exgen.reader.settings import Table, chosen
from exgen.reader.shapes import point_lists, rewording
from exgen.reader.shapes.constraints import points_with_constraints
from exgen.reader.shapes.phrases import Point
from exgen.reader.work.written import Place

_LABELS = {
    "Basic solutions": ("Basic", "Basic solution", "All basic solutions"),
    "Feasible": ("Vertices", "Basic feasible solutions", "Feasible solutions", "Feasible basic solutions", "BFS"),
    "Degenerate": ("Degenerate vertices", "Degenerate vertex", "Degenerate solutions"),
    "Active": ("Active constraints", "Tight", "Tight constraints", "Binding", "Binding constraints"),
}
_UNASKED = {
    "Infeasible": ("Not feasible", "Infeasible basic solutions", "Infeasible solutions", "Infeasible points"),
    "Non-degenerate": ("Nondegenerate", "Not degenerate", "Non-degenerate vertices", "Nondegenerate vertices"),
}
# A vertex's line that is given again replaces the earlier one, so the word that announces it can go.
_CORRECTED_LINE = re.compile(r"(?im)^ *(?:correction|edit): *(?=\([^()\n]{1,80}\) *:)")


def _listable(program: LinearProgram) -> LinearProgram:
    rows, n = continuous(program).constraints, len(program.variables)
    if any(row.relation == "=" for row in rows) or set(program.signs) != {"nonnegative"}:
        raise InputError("this question needs inequalities in nonnegative variables", "Put it in standard form first.")
    if n < 2 or not rows or not all(any(row.coefficients) for row in rows):
        cause = "this question needs at least two variables and a constraint, and a variable in every constraint"
        raise InputError(cause, "Choose another problem.")
    if comb(len(rows) + n, n) > limits.LISTED_BASES:
        cause = f"this problem has more than {limits.LISTED_BASES} choices of basis, which is too many to list"
        raise InputError(cause, "Choose a smaller problem.")
    return program


@dataclass(frozen=True)
class VerticesQuestion(ProgramQuestion):
    kind: ClassVar[str] = "vertices"
    about: ClassVar[str] = "List the basic solutions, the feasible and degenerate ones, and the active constraints."
    options: ClassVar[dict[str, str]] = {
        "size": "constraints x variables: 2x2, 3x2 (the default), 2x3, 4x2 or 3x3",
        "degenerate": "yes for one degenerate vertex, no for none, or either (the default)",
    }
    room: ClassVar[int] = 12
    levels: ClassVar[tuple[dict[str, object], ...]] = ({"size": "2x2"}, {}, {"size": "2x3"})

    @classmethod
    def maker(cls, table: Table, context: Context) -> Maker:
        m, n = options.size(table, (3, 2))
        if (m, n) not in corners.DENOMINATORS:
            raise table.error("size", f"{m}x{n} does not suit this question", "Choose 2x2, 3x2, 2x3, 4x2 or 3x3.")
        word = str(table.values.get("degenerate", "either")).lower()
        with table.about("degenerate"):
            wanted = chosen("choice", {"true": "yes", "false": "no"}.get(word, word), ("yes", "no", "either"))
        return partial(cls._make, context.course, m, n, wanted)

    @classmethod
    def _make(cls, course: Course, m: int, n: int, wanted: str, chance: Random) -> Self:
        degenerate = chance.random() < 0.5 if wanted == "either" else wanted == "yes"
        return cls(course, corners.problem(m, n, degenerate, chance))

    @classmethod
    def of(cls, program: LinearProgram, table: Table, context: Context) -> Self:
        return cls(context.course, _listable(program))

    @classmethod
    def unpack(cls, source: Unpacker, course: Course) -> Self:
        program = source.program()
        try:
            return cls(course, _listable(program))
        except InputError:
            raise damaged() from None

    def pack(self, target: Packer) -> None:
        target.program(self.program)

    def fingerprint(self) -> Hashable:
        # The objective plays no part in the answer.
        return tuple(sorted((row.coefficients, row.relation, row.rhs) for row in self.program.constraints))

    @cached_property
    def meetings(self) -> dict[tuple[int, ...], Vector | None]:
        """In the order of the nonbasic variables, whose indices put the slacks last."""
        m, n = len(self.program.constraints), len(self.program.variables)
        found = regions.meetings(self.program)
        return {chosen: found[chosen] for chosen in sorted(found, key=lambda ks: sorted((k + n) % (m + n) for k in ks))}

    @cached_property
    def basic(self) -> list[Vector]:
        return list(dict.fromkeys(point for point in self.meetings.values() if point is not None))

    @cached_property
    def feasible(self) -> list[Vector]:
        return list(filter(self.program.is_feasible, self.basic))

    def _crowded(self, point: Vector) -> bool:
        return len(regions.active(self.program, point)) > len(point)

    @cached_property
    def degenerate(self) -> list[Vector]:
        return list(filter(self._crowded, self.feasible))

    @cached_property
    def _slack_names(self) -> tuple[str, ...]:
        form = StandardForm.of(self.program, self.course)
        return form.names.variables[form.slack(0) : form.slack(form.m)]

    def statement(self) -> list[Block]:
        program = self.program
        return [
            say("Consider this linear program:"),
            *layouts.program_blocks(tagged(program)),
            say(
                "The sign conditions count as constraints too: {}. Without using the simplex method:",
                sign_tags(program),
            ),
            Bullets(
                (
                    phrase(
                        "Add slack variables, and list every basic solution, feasible or not, as a point {}.",
                        vector(map(Var, program.variables)),
                    ),
                    phrase("Say which of them are feasible. These are the vertices of the feasible region."),
                    phrase("Say which of the vertices, if any, are degenerate."),
                    phrase("At each vertex, name all the active constraints: those that hold with equality."),
                )
            ),
        ]

    def form(self) -> list[str]:
        example = ", ".join(["7", "1/2", *["0"] * len(self.program.variables)][: len(self.program.variables)])
        return [
            *duality.quoted_lines(
                [*typed.program_lines(tagged(self.program)), typed.typed_text(sign_tags(self.program))]
            ),
            f"% List points in any order, each in brackets, as in ({example}). For an empty list write none.",
            "Basic solutions:",
            "Feasible:",
            "Degenerate:",
            f"% Give each vertex a line, as in ({example}): C1, C2",
            "Active:",
        ]

    def _row(self, chosen: tuple[int, ...], point: Vector | None) -> tuple[Text, ...]:
        program, names = self.program, (*self._slack_names, *self.program.variables)
        m = len(program.constraints)
        zeros = (commas(Var(names[k]) for k in sorted(chosen, key=lambda k: k < m)),)
        if point is None:
            return zeros, phrase("none"), (), phrase("not a basis"), ()
        broken = regions.broken(program, point)
        verdict = f"no: breaks {tags(broken)}" if broken else "yes, degenerate" if self._crowded(point) else "yes"
        active = phrase("" if broken else tags(regions.active(program, point)))
        return zeros, (coordinates(point),), (coordinates(slacks(program, point)),), phrase(verdict), active

    def worked(self) -> list[Block]:
        program, names = self.program, self._slack_names
        m, n = len(names), len(program.variables)
        header = (
            phrase("nonbasic"),
            (vector(map(Var, program.variables)),),
            (vector(map(Var, names)),),
            phrase("feasible?"),
            phrase("active"),
        )
        notes = [
            phrase(
                "Where there is no point, the equations have no unique solution." * (None in self.meetings.values())
            ),
            phrase(
                "There are {} different basic solutions. A feasible one has no negative variable, and {}.",
                str(len(self.basic)),
                phrase("that leaves {}", series(map(vector, self.feasible))) if self.feasible else "none is like that",
            ),
            *(
                phrase(
                    "At {} a basic variable is zero, so more than {} constraints are active: it is degenerate.",
                    vector(point),
                    str(n),
                )
                for point in self.degenerate
            ),
            phrase("No vertex has a basic variable that is zero, so none is degenerate." * (not self.degenerate)),
        ]
        return [
            say(
                "Call the slack{} {}. A constraint is active where its slack is zero; {}. For each of the {} ways to "
                "choose {} nonbasic variables from the {}, set them to zero and solve for the rest:",
                "s" * (m > 1),
                series(map(Var, names)),
                sign_tags(program),
                str(len(self.meetings)),
                str(n),
                str(m + n),
            ),
            TableBlock(header, tuple(self._row(*item) for item in self.meetings.items()), "lllll"),
            sentences(notes),
        ]

    def answer(self) -> str:
        lines = [
            f"Basic solutions: {points_text(self.basic)}",
            f"Feasible: {points_text(self.feasible)}",
            f"Degenerate: {points_text(self.degenerate)}",
            "Active:" if self.feasible else "Active: none",
            *(f"{point_text(point)}: {tags(regions.active(self.program, point))}" for point in self.feasible),
        ]
        return "\n".join(lines) + "\n"

    def brief(self) -> str:
        vertices, degenerate = points_text(self.feasible), points_text(self.degenerate)
        return f"{len(self.basic)} basic; feasible: {vertices}; degenerate: {degenerate}"

    def blanks(self) -> list[Item]:
        return region_blanks.of_meetings(self.program, self.meetings)

    def check(self, text: str, any_rule: bool = False) -> Report:
        return second_reading(_CORRECTED_LINE.sub("", text), self._marked(Parts(text, _LABELS)), self._reworded)

    def _reworded(self, text: str) -> Report:
        """With sentences put under labels, and with the lists that were not asked for, which must be true."""
        labels = _LABELS | _UNASKED
        parts = Parts(rewording.labelled(text, rewording.LISTING, fields.read(text, labels)), labels)
        found, n = parts.fields, len(self.program.variables)
        if "Basic solutions" not in found and {"Feasible", "Infeasible"} <= found.keys():
            found["Basic solutions"] = Field(1, f"{found['Feasible'].text}\n{found['Infeasible'].text}")
        true = {
            "Infeasible": set(self.basic) - set(self.feasible),
            "Non-degenerate": {point for point in self.basic if not self._crowded(point)},
        }
        for label in _UNASKED:
            given = parts.read(label, lambda f: point_lists.listing(f, self.program), required=False)
            if not {point_lists.meant(point[:n], self.basic) for point in given or ()} <= true[label]:
                parts.award(label, 0, label, Mistake("This list has a point that does not belong."))
        return self._marked(parts)

    def _marked(self, parts: Parts) -> Report:
        program = self.program
        n = len(program.variables)
        full = n + len(program.constraints)

        def meant(figures: Point) -> Vector:
            # Slacks may follow the coordinates. They were not asked for, so they are not marked.
            return point_lists.meant(figures[:n], self.basic)

        names = point_lists.point_names(parts.fields.get("Basic solutions")) | point_lists.point_names(
            parts.fields.get("Feasible")
        )
        for label in _LABELS.keys() & parts.fields.keys():
            parts.fields[label] = point_lists.spelled_out(parts.fields[label], program, names)

        def reading(harmless: Sequence[str], whole: Sequence[Vector] | None, field: Field) -> list[Vector]:
            """`whole` is the earlier list, which "all" stands for."""
            if whole and (rest := point_lists.exceptions(field)):
                out = reading((), None, rest)
                if not set(out) <= set(whole):
                    raise field.error("a point is left out that is not in the earlier list", "List those that belong.")
                return [point for point in whole if point not in out]
            return list(dict.fromkeys(map(meant, point_lists.listing(field, program, full, harmless))))

        def not_basic(point: Vector) -> str:
            return f"does not have {n} independent active constraints"

        def not_degenerate(point: Vector) -> str:
            return f"has only {n} active constraints" if point in self.feasible else "is not a vertex"

        own = parts.judge(
            "Basic solutions",
            4,
            "Basic solutions",
            lambda f: reading(("feasible", "infeasible", "degenerate"), None, point_lists.without_failures(f, program)),
            lambda f: listed("basic solutions", f, self.basic, not_basic),
        )

        def wrong_feasible(given: list[Vector]) -> Mistake | None:
            if given and set(given) == set(filter(program.is_feasible, own or ())) and self._near(given):
                return None
            right = self.feasible
            if own and self._near(given):
                # A vertex that the first list lost has been paid for, and so has the point that took its place.
                lost = [p for p in right if p not in own and p not in given]
                false = [p for p in given if p in own and p not in self.basic]
                paid = [
                    *filter(program.is_feasible, false),
                    *[p for p in false if not program.is_feasible(p)][: len(lost)],
                ]
                given, right = [p for p in given if p not in paid], [p for p in right if p not in lost]
            return listed("feasible ones", given, right, partial(why_no_vertex, program))

        chosen = parts.judge(
            "Feasible", 2, "Feasible", partial(reading, ("feasible", "degenerate"), own), wrong_feasible
        )
        vertices = chosen if chosen and self._near(chosen) else self.feasible

        def wrong_degenerate(given: list[Vector]) -> Mistake | None:
            if set(given) == set(filter(self._crowded, vertices)):
                return None
            # A degenerate basic solution that is not feasible was not asked for, but is not wrong.
            kept = [p for p in given if p in self.feasible or p not in self.basic or not self._crowded(p)]
            return listed("degenerate vertices", kept, self.degenerate, not_degenerate)

        def wrong_active(entries: list[tuple[Point, set[int]]]) -> Mistake | None:
            lists: dict[Vector, list[set[int]]] = {}
            for figures, rows in entries:
                lists.setdefault(meant(figures), []).append(rows)
            given = {point: self._final(point, own) for point, own in lists.items()}
            places = {meant(figures): Place(figures[0].place.line) for figures, _ in entries}
            return self._wrong_active(given, vertices, places)

        parts.judge(
            "Degenerate", 1, "Degenerate", partial(reading, ("feasible", "degenerate", "yes"), chosen), wrong_degenerate
        )
        parts.judge(
            "Active constraints", 3, "Active", lambda f: points_with_constraints(f, program, full), wrong_active
        )
        return parts.report()

    def _final(self, point: Vector, lists: Sequence[set[int]]) -> set[int]:
        """Of several lines about one vertex the last counts, unless each gives a part, as one for each basis does."""
        right = set(regions.active(self.program, point))
        return right if right not in lists and set().union(*lists) == right else lists[-1]

    def _near(self, points: list[Vector]) -> bool:
        """Is enough of this list of vertices right for later parts to be marked against it?"""
        return 2 * len(set(points) & set(self.feasible)) >= max(len(self.feasible), len(points), 1)

    def _wrong_active(
        self, given: dict[Vector, set[int]], vertices: list[Vector], places: Mapping[Vector, Place]
    ) -> Mistake | None:
        def wrong(point: Vector) -> bool:
            # A point that is no basic solution has already cost a mark, and no answer for it could be right.
            return point in self.basic and given.get(point) != set(regions.active(self.program, point))

        asked = min((self.feasible, vertices), key=lambda points: sum(map(wrong, points)))
        if not (faults := list(filter(wrong, asked))):
            return None
        detail = " ".join(f"At {point_text(p)} they are {tags(regions.active(self.program, p))}." for p in faults)
        what = (
            "A vertex is left out." if faults[0] not in given else "The active constraints at a vertex are not right."
        )
        credit = 1 - Fraction(len(faults), sum(point in self.basic for point in asked))
        return Mistake(what, detail, credit=credit, place=places.get(faults[0]))

    def result(self) -> Json:
        solutions = [
            {
                "point": records.strings(point),
                "feasible": point in self.feasible,
                "degenerate": self._crowded(point),
                "active": [tags([k]) for k in regions.active(self.program, point)],
            }
            for point in self.basic
        ]
        return {**super().result(), "basic_solutions": solutions}
