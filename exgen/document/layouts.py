"""Problems, dictionaries and tableaux, laid out in columns."""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache

from exgen import limits
from exgen.document.blocks import Block, Grid, Paragraph, phrase
from exgen.document.formula import (
    EMPTY,
    MINUS,
    NEGATIVE,
    PLUS,
    Boxed,
    Formula,
    Var,
    Words,
    decimal,
    formula,
    linear,
    listed,
    number,
    term,
)
from exgen.lp.course import Course
from exgen.lp.program import LinearProgram, Number, Sign
from exgen.lp.standard import StandardForm
from exgen.simplex import rules
from exgen.simplex.dictionary import BIG_M, CONST, OBJECTIVE, Dictionary

_PER_LINE = 9
_PER_TABLEAU = 17
_EQUALS, _MINUS, _PLUS = formula("="), formula(MINUS), formula(PLUS)

Cell = tuple[int, int]
Term = tuple[bool, Formula]
"""Whether it is negative, and the rest of it."""


def _term(coefficient: Number, name: str, decimals: bool = False) -> Term | None:
    return (top < 0, term(coefficient, name, decimals)) if (top := coefficient.numerator) else None


def _cells(terms: Sequence[Term | None], opened: bool) -> list[Formula]:
    """A sign and a term for each column. The first term of a sum has no plus."""
    cells = []
    for entry in terms:
        if entry is None:
            cells += [EMPTY, EMPTY]
        elif opened:
            cells += [_MINUS if entry[0] else _PLUS, entry[1]]
        elif entry[0] and cells:
            cells += [_MINUS, entry[1]]
        else:
            cells += [EMPTY, formula(NEGATIVE, entry[1]) if entry[0] else entry[1]]
        opened = opened or entry is not None
    return cells


def _wrapped(left: Sequence[Formula], cells: list[Formula], right: Sequence[Formula] = ()) -> list[tuple[Formula, ...]]:
    """One row, on several lines if it has more terms than fit across a page."""
    lines = -(-len(cells) // (2 * _PER_LINE))
    if lines <= 1:
        return [(*left, *cells, *right)]
    width = 2 * -(-len(cells) // (2 * lines))
    parts = [cells[k : k + width] for k in range(0, len(cells), width)]
    parts = [part + [EMPTY] * (width - len(part)) for k, part in enumerate(parts) if k == 0 or any(part)]
    return [
        (*(left if k == 0 else [EMPTY] * len(left)), *part, *(right if k == len(parts) - 1 else [EMPTY] * len(right)))
        for k, part in enumerate(parts)
    ]


def _trimmed(rows: Sequence[Sequence[Formula]]) -> tuple[tuple[Formula, ...], ...]:
    used = [k for k in range(len(rows[0])) if any(row[k].atoms for row in rows)]
    return tuple([tuple([row[k] for k in used]) for row in rows])


def in_decimals(program: LinearProgram) -> bool:
    """Was this written in decimals? Halves and quarters alone read better as fractions."""
    data = [*program.objective, *(a for row in program.constraints for a in (*row.coefficients, row.rhs))]
    return any(a.denominator % 5 == 0 for a in data) and all(decimal(a) is not None for a in data)


def sign_conditions(program: LinearProgram) -> list[Formula]:
    return list(_sign_conditions(program.variables, program.signs, program.integers))


@lru_cache(maxsize=64)
def _sign_conditions(
    variables: tuple[str, ...], signs: tuple[Sign, ...], integers: frozenset[str]
) -> tuple[Formula, ...]:
    groups = []
    for sign, ending in (("nonnegative", (">=", 0)), ("nonpositive", ("<=", 0)), ("free", (Words(" free"),))):
        if names := [Var(name) for name, own in zip(variables, signs, strict=True) if own == sign]:
            groups.append(formula(listed(names), *ending))
    if names := [Var(name) for name in variables if name in integers]:
        groups.append(formula(listed(names), Words(" integer")))
    return tuple(groups)


def program_blocks(program: LinearProgram) -> list[Block]:
    decimals, names = in_decimals(program), program.variables
    keyword = "maximize" if program.sense == "max" else "minimize"
    signs = formula(*[piece for group in sign_conditions(program) for piece in (";", group)][1:])
    if len(names) > _PER_LINE or len(program.constraints) > limits.PAGE_ROWS:
        return _running(program, keyword, signs, decimals)

    def side(coefficients: Sequence[Fraction], constant: Fraction = Fraction(0)) -> list[Formula]:
        terms = [_term(a, name, decimals) for a, name in zip(coefficients, names, strict=True)]
        cells = _cells([*terms, _term(constant, "", decimals)], opened=False)
        return cells if any(cells) else [*cells[:-3], number(0), EMPTY, EMPTY]

    rows = [(formula(Words(keyword + " ")), *side(program.objective, program.constant), EMPTY, EMPTY, EMPTY)]
    for i, row in enumerate(program.constraints):
        lead = formula(Words("subject to ")) if i == 0 else EMPTY
        label = formula(Words(f"  ({row.label})")) if row.label else EMPTY
        rows.append((lead, *side(row.coefficients), formula(row.relation), number(row.rhs, decimals), label))
    return [Grid(_trimmed(rows), footer=signs)]


def _running(program: LinearProgram, keyword: str, signs: Formula, decimals: bool) -> list[Block]:
    """A problem too wide for columns, in lines that can break."""

    def side(coefficients: Sequence[Fraction], constant: Number = 0) -> Formula:
        return linear([*zip(coefficients, program.variables, strict=True), (constant, "")], decimals)

    lines = [phrase(keyword + " {}", side(program.objective, program.constant)), phrase("subject to")]
    for i, row in enumerate(program.constraints, 1):
        relation = formula(side(row.coefficients), row.relation, number(row.rhs, decimals))
        lines.append(phrase("({}) {}", row.label or str(i), relation))
    return [*map(Paragraph, lines), Paragraph((signs,))]


def objective_name(form: StandardForm, dictionary: Dictionary) -> str:
    auxiliary = any(map(form.is_auxiliary, (*dictionary.basic, *dictionary.nonbasic))) and not dictionary.has_big_m
    return form.names.phase1_objective if auxiliary else form.names.objective


def name_of(form: StandardForm, dictionary: Dictionary, row: int) -> str:
    return form.names.variables[row] if row >= 0 else objective_name(form, dictionary)


def entry_formula(dictionary: Dictionary, row: int, column: int, sign: int = 1) -> Formula:
    """One entry, with its multiple of M if it has one."""
    penalty = dictionary.entry(BIG_M, column) if row == OBJECTIVE and dictionary.has_big_m else 0
    return linear([(sign * penalty, "M"), (sign * dictionary.entry(row, column), "")])


def cell_sign(course: Course, row: int, column: int) -> int:
    """The sign between a dictionary's entry and the cell on this course's page."""
    if course.layout != "tableau":
        return 1
    return (1 if column == CONST else -1) * (-1 if row == OBJECTIVE and course.tableau_sign == "+c" else 1)


def page_rows(form: StandardForm, dictionary: Dictionary) -> list[int]:
    basic = rules.row_order(dictionary, form.course)
    return [OBJECTIVE, *basic] if form.course.objective_row == "top" else [*basic, OBJECTIVE]


def row_terms(form: StandardForm, dictionary: Dictionary, row: int, columns: Sequence[int]) -> list[Term | None]:
    entries, names = dictionary.row(row), form.names.variables
    penalties = dictionary.row(BIG_M) if row == OBJECTIVE and dictionary.has_big_m else {}
    terms = []
    for j in columns:
        if not (penalty := penalties.get(j)):
            terms.append(_term(entries[j], names[j]))
        else:
            size = entry_formula(dictionary, row, j, -1 if penalty < 0 else 1)
            terms.append((penalty < 0, formula(*(("(", size, ")") if entries[j] else (size,)), Var(names[j]))))
    return terms


def shown_columns(form: StandardForm, dictionary: Dictionary) -> list[int]:
    """The course's order, except that x0 is written last, as on a blackboard."""
    columns = list(rules.column_order(dictionary, form.course))
    return columns if form.course.columns_move else sorted(columns, key=lambda v: v == 0)


def dictionary_grid(
    form: StandardForm, dictionary: Dictionary, marked: Cell | None = None, perturbed: Sequence[int] = ()
) -> Grid:
    columns, rule = shown_columns(form, dictionary), 0
    lines: list[tuple[Formula, ...]] = []
    for position, row in enumerate(page_rows(form, dictionary)):
        epsilons = rules.epsilons(dictionary, row, perturbed)
        terms = [_term(e, f"epsilon{i}") for i, e in enumerate(epsilons, 1)] + row_terms(form, dictionary, row, columns)
        if marked and marked[0] == row and (pivot := terms[k := len(epsilons) + columns.index(marked[1])]):
            terms[k] = (pivot[0], formula(Boxed(pivot[1])))
        if position == (1 if form.course.objective_row == "top" else len(dictionary.basic)):
            rule = len(lines)
        left = (formula(Var(name_of(form, dictionary, row))), _EQUALS, entry_formula(dictionary, row, CONST))
        lines += _wrapped(left, _cells(terms, opened=True))
    return Grid(_trimmed(lines), rules=(rule,) if rule else ())


def tableau_rows(form: StandardForm, dictionary: Dictionary, perturbed: Sequence[int] = ()) -> list[list[Formula]]:
    """The header, then each row from its label to its right-hand side."""
    course, names = form.course, form.names.variables
    columns = sorted((*dictionary.basic, *dictionary.nonbasic))
    z = Var(objective_name(form, dictionary))
    extra = [formula(z)] * course.z_column
    table = [[EMPTY, *extra, *(formula(Var(names[j])) for j in columns), formula(Words("RHS"))]]
    for row in page_rows(form, dictionary):
        sign = -1 if row == OBJECTIVE and course.tableau_sign == "+c" else 1
        label = formula(Var(names[row])) if row >= 0 else formula(z) if sign > 0 else formula(NEGATIVE, z)
        cells = [
            entry_formula(dictionary, row, j, -sign) if j in dictionary.nonbasic else number(int(j == row))
            for j in columns
        ]
        rhs = entry_formula(dictionary, row, CONST, sign)
        epsilons = [_term(sign * e, f"epsilon{i}") for i, e in enumerate(rules.epsilons(dictionary, row, perturbed), 1)]
        unit = [number(sign * (row == OBJECTIVE))] * course.z_column
        table.append([label, *unit, *cells, formula(rhs, *_cells(epsilons, opened=True))])
    return table


def tableau_grids(
    form: StandardForm, dictionary: Dictionary, marked: Cell | None = None, perturbed: Sequence[int] = ()
) -> list[Grid]:
    table = tableau_rows(form, dictionary, perturbed)
    if marked:
        i = 1 + page_rows(form, dictionary).index(marked[0])
        k = 1 + form.course.z_column + sorted((*dictionary.basic, *dictionary.nonbasic)).index(marked[1])
        table[i][k] = formula(Boxed(table[i][k]))
    lines = sorted({1, 2 if form.course.objective_row == "top" else len(table) - 1} - {len(table)})
    columns = len(table[0]) - 1
    width = -(-columns // -(-columns // _PER_TABLEAU))
    grids = []
    for start in range(1, columns + 1, width):
        rows = tuple((row[0], *row[start : start + width]) for row in table)
        bars = {1, len(rows[0]) - 1} if start + width > columns else {1}
        grids.append(Grid(rows, tuple(lines), tuple(sorted(bars))))
    return grids


def dictionary_blocks(
    form: StandardForm, dictionary: Dictionary, marked: Cell | None = None, perturbed: Sequence[int] = ()
) -> list[Block]:
    """A dictionary as this course writes it."""
    if form.course.layout == "tableau":
        return [*tableau_grids(form, dictionary, marked, perturbed)]
    return [dictionary_grid(form, dictionary, marked, perturbed)]
