"""The commands about one problem: solve, generate, check."""

from pathlib import Path

import click

from exgen import limits
from exgen.api import output as formats
from exgen.cli import common
from exgen.errors import InputError
from exgen.reader.settings import chosen

_RULES = "standard, bland, lexicographic, largest-increase or random"
_kind = click.option("--kind", metavar="K", help="Ask another kind of question about the problem; see exgen kinds.")


@click.command()
@click.argument("problem")
@common.course
@click.option("--rule", metavar="R", help=f"{_RULES}.")
@click.option("--seed", metavar="S", help="For the random rule.")
@click.option("--summary", is_flag=True, help="Only the answer, reduced costs, slacks and dual prices.")
@click.option(
    "--max-pivots",
    type=click.IntRange(0),
    default=limits.PIVOTS,
    metavar="N",
    show_default=True,
    help="Stop beyond this.",
)
@click.option("--method", default="primal", metavar="M", help="primal, dual or revised.")
@click.option("--sensitivity", is_flag=True, help="Add the range of each cost and right-hand side.")
@click.option("--plot", is_flag=True, help="Draw the region and the path, for two or three variables.")
@click.option("--relax", is_flag=True, help="Leave out the integer conditions.")
@click.option(
    "--max-nodes",
    type=click.IntRange(1),
    default=limits.NODES,
    metavar="N",
    show_default=True,
    help="Stop branch and bound beyond this.",
)
@_kind
@common.options
@click.option("--format", metavar="F", help="text, json, answer, latex, html, pdf or svg.")
@common.output
@common.engine
@common.templates
@common.banks
def solve(
    problem: str,
    course: str | None,
    rule: str | None,
    seed: str | None,
    summary: bool,
    max_pivots: int,
    method: str,
    sensitivity: bool,
    plot: bool,
    relax: bool,
    max_nodes: int,
    kind: str | None,
    pairs: tuple[str, ...],
    format: str | None,
    output: Path | None,
    engine: str,
    templates: Path | None,
    banks: tuple[Path, ...],
) -> None:
    """Solve a problem exactly, step by step, with a proof.

    PROBLEM is a file, - for standard input, a name from exgen bank, or the code on a sheet.

    \b
    Example:
      exgen solve two-phase-example
      exgen solve chvatal-cycling --rule bland -o key.pdf
    """
    from exgen.api import solving

    format = chosen("format", format or formats.format_of(output, solving.FORMATS), solving.FORMATS)
    if plot and format in ("text", "json", "answer"):
        raise InputError(f"the {format} format cannot hold a picture", "Add -o FILE.pdf, FILE.html or FILE.svg.")
    solved = solving.solve(
        problem,
        course=course,
        rule=rule,
        seed=seed,
        kind=kind,
        options=common.parsed(pairs),
        summary=summary,
        max_pivots=max_pivots,
        method=method,
        sensitivity=sensitivity,
        relax=relax,
        plot=plot or format == "svg",
        max_nodes=max_nodes,
        banks=banks,
    )
    common.emit(solved.render(format, engine=engine, templates=templates), output)


@click.command()
@click.option("--kind", default="simplex", metavar="K", show_default=True, help="See exgen kinds.")
@click.option(
    "--trait",
    "traits",
    multiple=True,
    metavar="T",
    help="optimal, unbounded, infeasible, two-phase, degenerate, degenerate-optimum, multiple-optima, "
    "false-multiple, entering-tie, leaving-tie or cycling.",
)
@click.option("--size", metavar="MxN", help="Constraints x variables.  [default: 3x3]")
@click.option("--pivots", metavar="K", help="A count (4), a range (3-5), or one for each phase (3+1).")
@click.option("--max-denominator", type=int, metavar="D", help="In every dictionary.  [default: 4]")
@click.option("--max-numerator", type=int, metavar="N", help="In every dictionary.  [default: 60]")
@click.option(
    "--form", multiple=True, metavar="F", help="general, or any of min, ge, eq, free: must be converted first."
)
@click.option("--factory", is_flag=True, default=None, help="Nonnegative data.")
@click.option("--mix", metavar="WEIGHTS", help="Outcomes with weights, such as optimal=2,unbounded=1,infeasible=1.")
@click.option("--like", metavar="PROBLEM", help="Copy its size, traits, pivots and number bounds.")
@common.options
@click.option("--count", type=int, default=1, metavar="N", show_default=True, help="How many.")
@click.option("--seed", metavar="S", help="Drawn and reported if not given.")
@common.course
@click.option("--rule", metavar="R", help=f"{_RULES}.")
@click.option("--key", is_flag=True, help="Add the worked solutions.")
@click.option("--format", metavar="F", help="text, json, answer, latex, html or pdf.")
@common.output
@common.engine
@common.templates
@common.banks
@common.jobs
def generate(
    kind: str,
    pairs: tuple[str, ...],
    count: int,
    seed: str | None,
    course: str | None,
    rule: str | None,
    key: bool,
    format: str | None,
    output: Path | None,
    engine: str,
    templates: Path | None,
    banks: tuple[Path, ...],
    jobs: int,
    **request: object,
) -> None:
    """Make different, equally hard problems with chosen traits.

    \b
    Example:
      exgen generate --trait two-phase --pivots 4 --max-denominator 1 --seed 7
      exgen generate --trait degenerate --count 5 --key -o practice.pdf
    """
    from exgen.api import listing, problems

    format = chosen("format", format or formats.format_of(output, listing.FORMATS), listing.FORMATS)
    drawn = problems.fresh_seed() if seed is None else seed
    options = {name: value for name, value in request.items() if value not in (None, ())} | common.parsed(pairs)
    warnings: list[str] = []
    with common.progress() as progress:
        made = problems.generate(
            kind,
            count=count,
            seed=drawn,
            course=course,
            rule=rule,
            options=options,
            banks=banks,
            jobs=jobs,
            progress=progress,
            warn=warnings.append,
        )
    common.emit(listing.render(made, drawn, format, key, engine, templates), output)
    for warning in warnings:
        common.tell(f"Warning: {warning}")
    if seed is None:
        common.tell(f"Seed {drawn}: add --seed {drawn} to make these again.")


@click.command()
@click.argument("problem")
@click.argument("work", type=common.PATH)
@common.course
@click.option("--rule", metavar="R", help="As for solve; or any, to accept every legal pivot.")
@click.option("--hint", default="value", metavar="LEVEL", help="How much to give away: where, kind or value.")
@click.option("--reading", is_flag=True, help="Also show how each line was read.")
@_kind
@common.options
@click.option("--format", metavar="F", help="text, json or html.")
@common.output
@common.banks
@click.pass_context
def check(
    context: click.Context,
    problem: str,
    work: Path,
    course: str | None,
    rule: str | None,
    hint: str,
    reading: bool,
    kind: str | None,
    pairs: tuple[str, ...],
    format: str | None,
    output: Path | None,
    banks: tuple[Path, ...],
) -> None:
    """Mark a typed solution, and say which line went wrong and why.

    WORK is a file, or - for standard input. Exits with 0 if it is right, 1 if not, 2 if it cannot be read.

    \b
    Example:
      exgen solve first-example --format answer -o work.txt
      exgen check first-example work.txt
    """
    from exgen.api import checking

    if problem == str(work) == "-":
        raise InputError("the problem and the work cannot both come from standard input", "Put one of them in a file.")
    report = checking.check(
        problem, work, course=course, rule=rule, kind=kind, options=common.parsed(pairs), banks=banks
    )
    common.emit(
        report.render(format or formats.format_of(output, checking.FORMATS), hint=hint, reading=reading), output
    )
    if report.verdict == "unreadable":
        first = report.findings[0]
        raise InputError(first.message.rstrip("."), "", str(work), first.line)
    context.exit(int(report.verdict == "incorrect"))
