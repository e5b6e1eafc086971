"""How well a rule of thumb tells a problem's traits from its data.

A rule cuts the range of one feature, such as the sum of b, into as many parts as there are answers. The best rule is
learnt on half of the problems and scored on the other half. Every answer is equally common, so that blind guessing
scores 50% between two and 33% among three.

With --combinations, also tries every other set of traits. Those for which exgen warns are listed apart.
With --sizes, also tries other sizes, forms and courses, and the tightest denominators, on half as many problems.
"""

import sys
from collections import Counter
from fractions import Fraction
from itertools import combinations
from statistics import median

from timing import verdict
from trait_sets import TRAIT_SETS

import exgen
from exgen.progress import cores

COUNT = 600
TRAITS = [
    ("", "unbounded"),
    ("", "degenerate"),
    ("", "degenerate-optimum"),
    ("", "multiple-optima"),
    ("", "false-multiple"),
    ("", "entering-tie"),
    ("", "leaving-tie"),
    ("two-phase", "infeasible"),
    ("two-phase", "two-phase,unbounded"),
]
MIXES = ["optimal,unbounded", "optimal,infeasible", "optimal,unbounded,infeasible"]
Features = dict[str, int]


def features(problem: exgen.Problem) -> Features:
    record = problem.to_json()
    A, b, c = [list(map(int, row)) for row in record["A"]], list(map(int, record["b"])), list(map(int, record["c"]))
    found = {"costs as large as any": c.count(max(c)), "largest of b plus smallest": max(b) + min(b)}
    demand = A[b.index(min(b))]
    found["entries as small as any in the row with the smallest b"] = demand.count(min(demand))
    ratios = [Fraction(side, row[c.index(max(c))]) for row, side in zip(A, b, strict=True) if row[c.index(max(c))] > 0]
    found["ties in the ratios for the largest cost"] = ratios.count(min(ratios, default=0))
    demands = [row for row, side in zip(A, b, strict=True) if side < 0]
    found["columns with a minus in every row with a negative b"] = sum(
        max(col) < 0 for col in zip(*demands, strict=True)
    )
    for name, values in (("A", [a for row in A for a in row]), ("b", b), ("c", c)):
        for what, measure in {"sum": sum, "largest": max, "smallest": min}.items():
            found[f"{what} of {name}"] = measure(values)
            found[f"{what} size in {name}"] = measure(map(abs, values))
        found[f"minus signs in {name}"] = sum(v < 0 for v in values)
        found[f"zeros in {name}"] = values.count(0)
        found[f"even numbers in {name}"] = sum(v % 2 == 0 for v in values)
        found[f"different numbers in {name}"] = len(set(values))
    for name, lines, along, across in (("row", A, c, b), ("column", list(zip(*A, strict=True)), b, c)):
        pairs = [list(zip(u, v, strict=True)) for u, v in combinations(lines, 2)]
        found |= {
            f"largest {name} sum": max(map(sum, lines)),
            f"smallest {name} sum": min(map(sum, lines)),
            f"{name}s with no minus": sum(min(line) >= 0 for line in lines),
            f"{name}s with no plus": sum(max(line) <= 0 for line in lines),
            f"sum of the {name} with the largest b or c": sum(lines[across.index(max(across))]),
            f"sum of the {name} with the smallest b or c": sum(lines[across.index(min(across))]),
            f"opposite signs in two {name}s": max(sum(p * q < 0 for p, q in pair) for pair in pairs),
            f"entries that cancel in two {name}s": max(sum(p == -q != 0 for p, q in pair) for pair in pairs),
            f"two {name}s that add up to no minus": sum(all(p + q >= 0 for p, q in pair) for pair in pairs),
            f"two {name}s that add up to no plus": sum(all(p + q <= 0 for p, q in pair) for pair in pairs),
            f"equal entries in two {name}s": max(sum(p == q for p, q in pair) for pair in pairs),
            f"entries of a {name} repeated in b or c": max(
                sum(p == q for p, q in zip(line, along, strict=True)) for line in lines
            ),
        }
    return found


def hits(cases: list[tuple[int, int]], cuts: tuple[int, ...], guesses: list[int]) -> int:
    return sum(guesses[sum(value > cut for cut in cuts)] == answer for value, answer in cases)


def fitted(cases: list[tuple[int, int]], answers: int) -> tuple[int, tuple[int, ...], list[int]]:
    """The best rule on one feature: its hits, its cuts, and its guess in each part."""
    tally, rules = Counter(cases), [(0, (), [0])]
    for cuts in combinations(sorted({value for value, _ in cases}), answers - 1):
        parts = [[0] * answers for _ in range(answers)]
        for (value, answer), count in tally.items():
            parts[sum(value > cut for cut in cuts)][answer] += count
        rules.append((sum(map(max, parts)), cuts, [part.index(max(part)) for part in parts]))
    return max(rules)


def best_rule(groups: list[list[exgen.Problem]]) -> tuple[float, str]:
    half = min(map(len, groups)) // 2
    seen, unseen = (
        [(features(problem), answer) for answer, group in enumerate(groups) for problem in group[start : start + half]]
        for start in (0, half)
    )
    rules = {name: fitted([(found[name], answer) for found, answer in seen], len(groups)) for name in seen[0][0]}
    name = max(rules, key=lambda name: rules[name][0])
    return hits([(found[name], answer) for found, answer in unseen], *rules[name][1:]) / len(unseen), name


def make(count: int = COUNT, size: str = "3x3", course: str = "math340", **options: str) -> list[exgen.Problem]:
    return exgen.generate(size=size, course=course, options=options, count=count, seed=1, jobs=cores())


def report(what: str, groups: list[list[exgen.Problem]]) -> float:
    """The share of the way from blind guessing to certainty."""
    (score, name), blind = best_rule(groups), 1 / len(groups)
    print(f"| {what} | {blind:.0%} | {score:.0%} | {name} |", flush=True)
    return (score - blind) / (1 - blind)


def outcomes(mix: str, size: str, count: int = COUNT) -> list[list[exgen.Problem]]:
    made = make(count * len(mix.split(",")), size, mix=mix)
    return [[problem for problem in made if outcome in problem.to_json()["traits"]] for outcome in mix.split(",")]


def other_sizes(count: int) -> None:
    for size in ("2x2", "3x2", "4x4"):
        report(f"mix of {MIXES[-1]} at {size}", outcomes(MIXES[-1], size, count))
    for pair in (("", "unbounded"), ("two-phase", "infeasible")):
        report(f"{pair[1]} from {pair[0] or 'plain'} at 4x4", [make(count, "4x4", traits=each) for each in pair])
    whole = [make(count, traits=each, max_denominator="1") for each in ("", "unbounded")]
    report("unbounded from plain in whole numbers", whole)
    report("degenerate from plain at 2x4", [make(count, "2x4", traits=each) for each in ("", "degenerate")])
    for where, setting in (("in general form", {"form": "general"}), ("with tableaux", {"course": "tableau"})):
        base = make(count, traits="two-phase", **setting)
        for traits in ("two-phase,unbounded", "infeasible", "two-phase,degenerate"):
            report(f"{traits} from two-phase {where}", [base, make(count, traits=traits, **setting)])


def every_set(plain: dict[str, list[exgen.Problem]]) -> list[float]:
    rows, warned = [], []
    for traits in TRAIT_SETS:
        if set(traits) <= {"two-phase"}:
            continue
        warnings: list[str] = []
        made = exgen.generate(traits=traits, count=COUNT, seed=1, jobs=cores(), warn=warnings.append)
        base = plain["two-phase" if {"two-phase", "infeasible"} & set(traits) else ""]
        (warned if warnings else rows).append((*best_rule([base, made]), ", ".join(traits)))
    print(f"{len(rows)} sets of traits: median {median(score for score, _, _ in rows):.0%}")
    for note, (score, name, traits) in [*(("", r) for r in sorted(rows)[:-9:-1]), *(("warned: ", r) for r in warned)]:
        print(f"  {score:.0%}: {note}{traits}, by {name}", flush=True)
    return [2 * score - 1 for score, _, _ in rows]


if __name__ == "__main__":
    print("| to tell apart | blind | best rule | its feature |")
    plain = {"": make(), "two-phase": make(traits="two-phase")}
    apart = [report(f"{traits} from {base or 'plain'}", [plain[base], make(traits=traits)]) for base, traits in TRAITS]
    mixed = [report(f"mix of {mix}", outcomes(mix, "3x3")) for mix in MIXES]
    if "--sizes" in sys.argv:
        other_sizes(COUNT // 2)
    apart += every_set(plain) if "--combinations" in sys.argv else []
    met = [
        verdict("From blind guessing to certainty, between requests", max(apart), at_most=0.5),
        verdict("From blind guessing to certainty, in a mix", max(mixed), at_most=0.3),
    ]
    sys.exit(not all(met))
