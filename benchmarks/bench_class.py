"""A class built and graded, against one pdflatex run per document. Needs pdflatex and ps.

python benchmarks/bench_class.py [--engine typst] [--small]; --small leaves out the class of 3,000.
"""

import argparse
import csv
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from random import Random
from statistics import median

from timing import EXGEN, seconds, verdict

from exgen.classroom import manifest, papers
from exgen.render import pages

CLASS, LARGE, SAMPLE, TURNS = 300, 3_000, 20, 5
QUIZ = """title = "Quiz"
[[question]]
pivots = 2
[[question]]
traits = ["two-phase"]
pivots = 4
[[question]]
traits = ["degenerate"]
pivots = 3
"""


def megabytes(session: int) -> float:
    """Resident in all of a session's processes. Pages that they share count once for each, so this errs high."""
    listing = subprocess.run(["ps", "-o", "rss=", "-s", str(session)], capture_output=True, text=True, check=False)
    return sum(map(int, listing.stdout.split())) * 1024 / 1e6


def measured(*arguments: object) -> tuple[float, float]:
    """The seconds that a command takes, and its peak memory."""
    start, peak = time.perf_counter(), 0.0
    with subprocess.Popen([EXGEN, *map(str, arguments)], stdout=subprocess.DEVNULL, start_new_session=True) as run:
        while run.poll() is None:
            peak = max(peak, megabytes(run.pid))
            try:
                run.wait(0.25)
            except subprocess.TimeoutExpired:
                continue
    if run.returncode:
        sys.exit(f"exgen {arguments[0]} failed")
    return time.perf_counter() - start, peak


def build(folder: Path, students: int, engine: str) -> tuple[float, float]:
    quiz, roster = folder / "quiz.toml", folder / "roster.csv"
    quiz.write_text(QUIZ)
    roster.write_text("id,name\n" + "".join(f"{k:08},Student {k}\n" for k in range(students)))
    took, peak = measured(
        "build", quiz, "--roster", roster, "--seed=1", "--engine", engine, "-o", folder / str(students)
    )
    print(f"{students:,} students built with {engine} in {took:.1f} s and {peak:.0f} MB", flush=True)
    return took, peak


def one_run_each(quiz: manifest.Manifest, folder: Path) -> float:
    """The seconds in pdflatex alone, were each sheet and key a document; from a sample of both."""
    took = 0.0
    for version in quiz.versions[: SAMPLE // 2]:
        for paper in papers.sheet_and_key(quiz, version, papers.questions(quiz.parts, version), version.name):
            (folder / "one.tex").write_text(pages.document([paper], "tex"), "utf-8")
            command = ["pdflatex", "-interaction=batchmode", "one.tex"]
            took += seconds(lambda c=command: subprocess.run(c, cwd=folder, capture_output=True, check=True))
    took *= 2 * len(quiz.versions) / SAMPLE
    print(f"one pdflatex run for each of {2 * len(quiz.versions)} documents: {took:.1f} s")
    return took


def spoiled(answer: str, chance: Random) -> str:
    """A third of answers get one wrong constant, and one in ten stops after its first dictionary."""
    luck = chance.random()
    if luck < 1 / 10:
        return answer[: answer.index("\n\n") + 1]
    if luck < 1 / 10 + 1 / 3:
        slip = chance.choice(list(re.finditer(r"^\w+ = (-?[0-9]+)", answer, re.MULTILINE)))
        return f"{answer[: slip.start(1)]}{int(slip[1]) + 1}{answer[slip.end(1) :]}"
    return answer


def grade(quiz: manifest.Manifest, folder: Path, mistakes: bool) -> float:
    (inbox := folder / ("mixed" if mistakes else "right")).mkdir()
    chance, flawless = Random(1), 0
    for version in quiz.versions:
        keys = [question.answer() for question in papers.questions(quiz.parts, version)]
        given = [spoiled(key, chance) for key in keys] if mistakes else keys
        flawless += given == keys
        work = "".join(f"Question {number}\n{answer}\n" for number, answer in enumerate(given, 1))
        (inbox / f"{version.id}.txt").write_text(work, "utf-8")
    took, peak = measured("grade", folder / str(CLASS), inbox, "-o", folder / "marks")
    rows = csv.DictReader((folder / "marks" / "grades.csv").read_text("utf-8-sig").splitlines())
    if sum(row["score"] == row["max_score"] for row in rows) != flawless:
        sys.exit("full marks did not go to exactly the papers without a mistake")
    print(f"{CLASS} students, {flawless} of them flawless, graded in {took:.1f} s and {peak:.0f} MB")
    return took


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--engine", default="pdflatex")
    parser.add_argument("--small", action="store_true")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        # One run varies by half on a shared machine, so take turns and compare medians.
        builds, right, mixed = [], [], []
        for turn in range(TURNS):
            (folder := Path(name, str(turn))).mkdir()
            builds.append(build(folder, CLASS, options.engine)[0])
            quiz = manifest.load(folder / str(CLASS))
            right.append(grade(quiz, folder, mistakes=False))
            mixed.append(grade(quiz, folder, mistakes=True))
        took = median(builds)
        print(
            f"medians: built in {took:.1f} s, graded in {median(right):.1f} s, with mistakes in {median(mixed):.1f} s"
        )
        met = [verdict("one run per document / build", one_run_each(quiz, folder) / took, at_least=4)]
        if not options.small:
            longer, peak = build(folder, LARGE, options.engine)
            met.append(verdict(f"{LARGE:,} students / {CLASS}", longer / took, at_most=12))
            met.append(verdict("peak memory in GB", peak / 1000, at_most=1))
        met.append(verdict("grading right work / build", median(right) / took, at_most=0.25))
        met.append(verdict("grading work with mistakes / build", median(mixed) / took, at_most=0.25))
    return all(met)


if __name__ == "__main__":
    sys.exit(not main())
