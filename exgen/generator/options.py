"""A request, from the options of a command or of a question in a quiz file."""

import re
from dataclasses import replace

from exgen import limits
from exgen.errors import InputError, quoted
from exgen.generator.request import FEATURES, OPTIMAL_ONLY, Feature, Request, Span
from exgen.lp.course import Course
from exgen.reader.settings import Table, chosen
from exgen.simplex.solution import OUTCOMES, TRAITS, Solution

OPTIONS = {
    "traits": "any of: " + ", ".join(TRAITS),
    "size": "constraints x variables, such as 3x3",
    "pivots": "a count (4), a range (3-5), or one for each phase (3+1)",
    "max_denominator": "the largest denominator in any dictionary (4)",
    "max_numerator": "the largest numerator in any dictionary (60)",
    "form": "general, or any of: min, ge, eq, free",
    "factory": "true for nonnegative data",
    "mix": "outcomes with weights, such as optimal=2,unbounded=1",
    "like": "a problem whose size, traits, pivots and bounds to copy",
}
_CYCLING = Request(3, 5, max_denominator=12, max_numerator=400)
_FORMS: dict[str, tuple[Feature, ...]] = {
    "standard": (),
    "general": FEATURES,
    **{name: (name,) for name in FEATURES},
    ">=": ("ge",),
    "=": ("eq",),
}
_LARGEST_BOUND = 100_000


def size(table: Table, default: tuple[int, int]) -> tuple[int, int]:
    text = table.text("size", "{}x{}".format(*default))
    match = re.fullmatch(r"\s*([0-9]{1,9})\s*[x×X*]\s*([0-9]{1,9})\s*", text)
    if not match:
        raise table.error("size", f"{quoted(text)} is not a size", "Write constraints x variables, such as 3x4.")
    m, n = int(match[1]), int(match[2])
    if not (1 <= m <= limits.GENERATED_SIZE and 1 <= n <= limits.GENERATED_SIZE):
        largest = f"{limits.GENERATED_SIZE}x{limits.GENERATED_SIZE}"
        raise table.error(
            "size", f"the size {m}x{n} is outside what can be generated", f"Choose one from 1x1 to {largest}."
        )
    return m, n


def pivots(table: Table) -> tuple[Span, tuple[Span, Span] | None]:
    text = table.text("pivots")
    matches = [re.fullmatch(r"\s*([0-9]{1,6})\s*(?:(?:-|–|\.\.)\s*([0-9]{1,6})\s*)?", part) for part in text.split("+")]
    spans = [Span(int(match[1]), int(match[2] or match[1])) for match in matches if match]
    if len(spans) != len(matches) or len(spans) > 2 or any(span.low > span.high for span in spans):
        raise table.error(
            "pivots",
            f"{quoted(text)} is not a number of pivots",
            "Write 4, a range such as 3-5, or 3+1 for the two phases.",
        )
    if len(spans) == 1:
        return spans[0], None
    first, second = spans
    return Span(first.low + second.low, first.high + second.high), (first, second)


def _mix(table: Table) -> tuple[tuple[str, int], ...]:
    given = table.values.get("mix", [])
    parts = [f"{name}={weight}" for name, weight in given.items()] if isinstance(given, dict) else table.texts("mix")
    weights = {}
    for part in parts:
        match = re.fullmatch(r"\s*([^=:]+?)\s*(?:[=:]\s*([0-9]{1,6})\s*)?", part)
        if not match:
            raise InputError(f"{quoted(part)} is not an outcome with a whole weight", "Write it as optimal=2.")
        weights[chosen("outcome", match[1], OUTCOMES)] = int(match[2] or 1)
    if parts and not any(weights.values()):
        raise InputError("every weight in the mix is zero", "Give some outcome a weight above 0.")
    return tuple((name, weights[name]) for name in OUTCOMES if weights.get(name))


def like(solution: Solution) -> Request:
    """The request that this problem would answer."""
    program, trace = solution.form.program, solution.trace
    m, n, total = len(program.constraints), len(program.variables), len(trace.pivots)
    if not 1 <= min(m, n) <= max(m, n) <= limits.GENERATED_SIZE or trace.abridged:
        raise InputError(
            f"a {m}x{n} problem is outside the sizes that can be generated", "Choose a smaller one to copy."
        )
    numbers = {a for step in trace.steps for row in step.dictionary.as_rows().values() for a in row.values()}
    relations, data = {row.relation for row in program.constraints}, [*program.objective]
    data += [a for row in program.constraints for a in (*row.coefficients, row.rhs)]
    present: dict[Feature, bool] = {
        "min": program.sense == "min",
        "ge": ">=" in relations,
        "eq": "=" in relations,
        "free": "free" in program.signs,
    }
    first, second = trace.phase1_pivots, total - trace.phase1_pivots
    return Request(
        m,
        n,
        solution.traits,
        Span(total, total) if total or trace.status == "optimal" else None,
        (Span(first, first), Span(second, second)) if first and trace.status != "infeasible" else None,
        min(max(a.denominator for a in numbers), _LARGEST_BOUND),
        min(max(abs(a.numerator) for a in numbers), _LARGEST_BOUND),
        frozenset(feature for feature, has in present.items() if has),
        min(data) >= 0 and not present["free"] and trace.status != "unbounded" and (bool(first) or not present["min"]),
        course=solution.form.course,
    )


def request(table: Table, course: Course, base: Request | None = None) -> Request:
    """`base` supplies whatever the table leaves out."""
    with table.about("traits"):
        traits = frozenset(chosen("trait", word, TRAITS) for word in table.texts("traits"))
    base = base or (_CYCLING if "cycling" in traits else Request())
    m, n = size(table, (base.m, base.n))
    total, phases = pivots(table) if "pivots" in table else (base.pivots, base.phases)
    with table.about("form"):
        form = frozenset(
            feature for word in table.texts("form") for feature in _FORMS[chosen("form", word, list(_FORMS))]
        )
    with table.about("mix"):
        mix = _mix(table)
        if mix and traits & set(OUTCOMES):
            raise InputError("a mix already sets the outcome", "Take the outcome out of the traits.")
    outcomes = traits & set(OUTCOMES) | {name for name, _ in mix}
    inherited = base.traits - set(OUTCOMES) if outcomes else base.traits
    # What was copied gives way to an outcome that cannot have it.
    if outcomes - {"optimal"}:
        inherited -= OPTIMAL_ONLY
    if "infeasible" in outcomes and "pivots" not in table:
        phases = None
    return replace(
        base,
        m=m,
        n=n,
        traits=inherited | traits | ({"two-phase"} if phases and phases[0].low else set()),
        pivots=total,
        phases=phases,
        max_denominator=table.whole("max_denominator", base.max_denominator, 1, _LARGEST_BOUND),
        max_numerator=table.whole("max_numerator", base.max_numerator, 1, _LARGEST_BOUND),
        form=form if "form" in table else base.form,
        factory=table.flag("factory", base.factory),
        mix=mix or base.mix,
        course=course,
    )
