"""Construction against drawing and filtering on the same pivot, on one core.

With --variety, also makes 1,000 versions of each 3x3 request and measures their spread.
With --combinations, also times every compatible set of traits at the default pivots and bounds, mixes, and cycles.
"""

import sys
from collections import Counter
from fractions import Fraction
from functools import partial
from random import Random
from statistics import median

from timing import seconds, verdict
from trait_sets import TRAIT_SETS

import exgen
from exgen.generator import quality
from exgen.lp.course import Course
from exgen.progress import cores
from exgen.simplex.phases import slack_dictionary
from exgen.simplex.trace import Run

COUNT = 100
REQUESTS = """
2x2 2 1; 3x2 3 2; 3x3 3 1; 3x3 3 4; 3x3 4 1 two-phase; 3x3 4 1 two-phase multiple-optima; 3x3 2 1 unbounded;
3x3 3 2 unbounded two-phase; 3x3 3 2 infeasible; 3x2 2 2 infeasible; 3x3 3 1 degenerate; 3x3 3 1 multiple-optima;
3x3 3 2 degenerate multiple-optima; 3x3 3 2 degenerate unbounded; 3x3 2 2 false-multiple;
3x3 3 2 entering-tie leaving-tie; 3x3 2 1 degenerate-optimum; 4x4 4 4; 4x4 4 2 degenerate; 4x4 4 4 infeasible;
4x4 5 4 two-phase; 5x5 4 4
"""


def draw_and_filter(chance: Random) -> None:
    """One 3x3 problem with three pivots in whole numbers, and no other condition."""
    while True:
        A = [chance.choices(range(-3, 5), k=3) for _ in range(3)]
        trace = Run(Course()).from_phase2(
            slack_dictionary(A, chance.choices(range(1, 17), k=3), chance.choices(range(-4, 9), k=3))
        )
        plain = trace.status == "optimal" and len(trace.pivots) == 3 and not trace.events
        if plain and all(quality.is_pleasant(step.dictionary, 1, 60) for step in trace.steps):
            return


def make(request: str, count: int, jobs: int = 1) -> list[exgen.Problem]:
    size, pivots, denominator, *traits = request.split()
    return exgen.generate(
        size=size, pivots=pivots, max_denominator=int(denominator), traits=traits, count=count, seed=1, jobs=jobs
    )


def variety(request: str) -> str:
    made = make(request, 1000, cores())
    loads = [Fraction(problem.to_json()["workload"]) for problem in made]
    answers = Counter(
        tuple(exgen.solve(problem).point.values()) for problem in made if "optimal" in problem.to_json()["traits"]
    )
    spread = max(max(loads) / median(loads) - 1, 1 - min(loads) / median(loads))
    commonest = f"{max(answers.values()) / answers.total():.1%}" if answers else "-"
    return f" {commonest} | ±{float(spread):.1%} |"


def combinations(size: str, aim: int, count: int) -> None:
    times = {}
    for traits in TRAIT_SETS:
        took = seconds(lambda traits=traits: exgen.generate(size=size, traits=traits, count=count, seed=1), 2)
        times[", ".join(traits)] = 1000 * took / count
    slowest = sorted(((took, traits) for traits, took in times.items()), reverse=True)[:5]
    over = sum(took > aim for took in times.values())
    print(f"{size}: {len(times)} sets of traits, median {median(times.values()):.0f} ms, {over} over {aim} ms")
    print("".join(f"  {took:.0f} ms: {traits}\n" for took, traits in slowest), end="", flush=True)


def mixes() -> None:
    for mix in ("optimal,unbounded", "optimal,unbounded,infeasible"):
        pilot = seconds(lambda mix=mix: exgen.generate(options={"mix": mix}, seed=1))
        took = seconds(lambda mix=mix: exgen.generate(options={"mix": mix}, count=COUNT, seed=1), 2)
        print(f"3x3 mix of {mix}: {pilot:.1f} s for the pilot run, then {1000 * took / COUNT:.0f} ms", flush=True)


def cycles() -> None:
    for size, traits in (("3x3", "cycling,unbounded"), ("3x5", "cycling"), ("4x4", "cycling"), ("5x5", "cycling")):
        run = partial(exgen.generate, size=size, traits=traits, count=COUNT, seed=1)
        print(f"{size} {traits}: {1000 * seconds(run, 2) / COUNT:.0f} ms", flush=True)


if __name__ == "__main__":
    times = {}
    print(
        "| size | pivots | denominator | traits | ms a problem |"
        + " commonest answer | workload |" * ("--variety" in sys.argv)
    )
    for request in (" ".join(part.split()) for part in REQUESTS.split(";")):
        times[request] = seconds(lambda request=request: make(request, COUNT), 2) / COUNT
        size, pivots, denominator, *traits = request.split()
        more = (variety(request) if size == "3x3" else " | |") if "--variety" in sys.argv else ""
        print(
            f"| {size} | {pivots} | {denominator} | {', '.join(traits)} | {1000 * times[request]:.1f} |{more}",
            flush=True,
        )
    if "--combinations" in sys.argv:
        for size, aim, count in (("3x3", 25, COUNT), ("4x4", 250, 20), ("5x5", 250, 20)):
            combinations(size, aim, count)
        mixes()
        cycles()
    chance = Random(1)
    baseline = seconds(lambda: [draw_and_filter(chance) for _ in range(COUNT)]) / COUNT
    print(f"Drawing and filtering, 3x3, 3 pivots, whole numbers: {1000 * baseline:.0f} ms a problem")
    sys.exit(not verdict("Times faster than drawing and filtering", baseline / times["3x3 3 1"], at_least=10))
