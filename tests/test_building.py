import csv
import json
import os
import re
import subprocess
from pathlib import Path

import pytest

from exgen.api import teaching
from exgen.render import pdf

QUESTION = '[[question]]\nsize = "2x2"\npivots = 2\n'
QUIZ = f'title = "Quiz"\n{QUESTION}'
CLASS = [("00101", "Jan Doe"), ("00102", "Sam Roe"), ("00103", "Alex Poe")]
ENGINES = [
    pytest.param(engine, marks=pytest.mark.needs("pdftotext", *([engine] if engine != "typst" else [])))
    for engine in ("pdflatex", "typst")
]


@pytest.fixture
def build(run):
    def call(*options, quiz=QUIZ, students=CLASS, header=("id", "name"), engine="none", out="out", status=0):
        Path("quiz.toml").write_text(quiz, "utf-8")
        with open("roster.csv", "w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([header, *students])
        arguments = ("--roster", "roster.csv", "--engine", engine, "-o", out, *options)
        return run("build", "quiz.toml", *arguments, status=status)

    return call


def stored(folder="out"):
    return json.loads(Path(folder, "manifest.json").read_text("utf-8"))


def codes(folder="out"):
    return {v["id"]: [q["problem"]["code"] for q in v["questions"]] for v in stored(folder)["versions"]}


def contents():
    return {path: path.is_file() and path.read_bytes() for path in Path("out").rglob("*")}


def pages(path):
    return subprocess.run(["pdftotext", path, "-"], capture_output=True, text=True, check=True).stdout.split("\f")[:-1]


def test_the_samples_build_as_they_are_and_with_their_comments_taken_up(run):
    command = run("init", "week").out.split("Next: exgen ")[1].split()
    assert "Built 3 papers" in run(*command, "--engine", "none").out
    quiz = Path("week/quiz.toml")
    quiz.write_text(re.sub(r"(?m)^# (?=\w+ = |\[\[)", "", quiz.read_text()))
    run(*command, "--engine", "none", "--replace")
    assert len(codes("week/quiz")["00101"]) == 3


def test_init_never_overwrites(run):
    Path("roster.csv").write_text("mine")
    assert "Kept your roster.csv" in run("init").out
    assert "already holds" in run("init", status=2).err
    assert Path("roster.csv").read_text() == "mine"


def test_a_roster_excludes_versions(build):
    assert "only one" in build("--versions", 2, status=2).err


@pytest.mark.parametrize(
    ("quiz", "line", "hint"),
    [
        (f'titel = "Quiz"\n{QUESTION}', 1, "Did you mean title?"),
        (f"{QUIZ}{QUESTION}pionts = 3\n", 8, "Did you mean points?"),
        (f'{QUIZ}traits = ["two-fase"]\n', 5, "Did you mean two-phase?"),
        (f'{QUIZ}kind = "simplx"\n', 5, "Did you mean simplex?"),
        (f'{QUIZ}points = "many"\n', 5, "must be a number"),
        (f"{QUIZ}title = unquoted\n", 5, "not valid TOML"),
        (f'{QUIZ}paper = "a4"\n', 5, "above the first [[question]]"),
        ('title = "Quiz"\n[question]\npivots = 2\n', 2, "[[question]]"),
    ],
)
def test_quiz_mistakes(build, quiz, line, hint):
    message = build(quiz=quiz, status=2).err
    assert f"quiz.toml, line {line}" in message and hint in message
    assert not Path("out").exists()


def test_ids_never_become_unsafe_paths(build):
    ids = ["../up", "a/b", "a\\b", "a_b", "..", "CON", "nul.txt", ".hidden", "-rf", "x" * 300, "a:b*"]
    build(students=[(identifier, "") for identifier in ids])
    names = [path.name for path in Path("out/students").iterdir()]
    assert list(codes()) == ids and len(names) == len(ids)
    assert all(re.fullmatch(r"(?!(con|nul)\.)\w[\w.-]{0,80}", name, re.IGNORECASE) for name in names)
    assert sorted(path.name for path in Path().iterdir()) == ["out", "quiz.toml", "roster.csv"]


def test_problems_differ_are_equally_hard_and_follow_from_the_seed(build, run):
    for out, seed in (("out", 1), ("same", 1), ("other", 2)):
        build("--seed", seed, quiz=QUIZ + QUESTION, out=out)
    assert codes() == codes("same") != codes("other")
    every = [code for own in codes().values() for code in own]
    assert len(set(every)) == 6
    assert {len(run("solve", code, "--format", "json").json["steps"]) for code in every} == {3}


def test_enrolment_changes_nobodys_problems(build):
    build()
    first = codes()
    assert "No longer in the class: 00102" in build(students=[("00100", "Kim Noe"), CLASS[2], CLASS[0]]).err
    assert not Path("out/students/00102.txt").exists()
    assert all(codes()[identifier] == first[identifier] for identifier in ("00101", "00103"))
    build()
    assert codes() == first


def test_typos_change_nobodys_problems(build):
    build()
    first = list(codes().values())
    build(
        quiz=QUIZ.replace("Quiz", "Test") + "points = 4\n",
        students=[("00101", "Jan Dough"), ("00120", "Sam Roe"), CLASS[2]],
    )
    assert list(codes().values()) == first
    assert "Test\n% ID: 00101\n% Name: Jan Dough" in Path("out/students/00101.txt").read_text()


def test_a_student_who_gains_a_number_keeps_their_paper(build):
    header = ("id", "name", "login")
    build(header=header, students=[("", "Jan Doe", "jd1"), ("", "Jan Doe", "jd2")])
    first = codes()
    build(header=header, students=[("8", "Jan Doe", "jd2"), ("7", "Jan Doe", "jd1")])
    assert codes() == {"7": first["jd1"], "8": first["jd2"]}


def test_papers_follow_their_students_when_two_ids_are_swapped(build):
    header = ("id", "name", "login")
    build(header=header, students=[("7", "Jan Doe", "jd"), ("8", "Sam Roe", "sr"), ("9", "Alex Poe", "ap")])
    first = codes()
    build(header=header, students=[("8", "Jan Doe", "jd"), ("7", "Sam Roe", "sr"), ("9", "Alex Poe", "ap")])
    assert codes() == {"8": first["7"], "7": first["8"], "9": first["9"]}


def test_what_a_killed_build_left_is_swept_unless_it_holds_earlier_results(build):
    build()
    for name in ("a/old", "b/old/keys", "recent/old"):
        Path(f"out/.exgen-staging-{name}").mkdir(parents=True)
    for name in "ab":
        os.utime(f"out/.exgen-staging-{name}", (0, 0))
    build()
    assert sorted(path.name[15:] for path in Path("out").glob(".exgen-*")) == ["b", "recent"]


def test_a_roster_from_an_old_mac(run):
    Path("roster.csv").write_bytes("id,name\n1,José Müller\n".encode("mac-roman"))
    run("build", "first-quiz", "--roster", "roster.csv", "--engine", "none", "-o", "out")
    assert stored()["versions"][0]["name"] == "José Müller"


def test_an_appended_question_keeps_the_others(build):
    build()
    first = codes()
    build(quiz=QUIZ + QUESTION)
    assert {identifier: own[:-1] for identifier, own in codes().items()} == first


@pytest.mark.parametrize(
    ("options", "change", "cause"),
    [
        (["--seed", "new"], {}, "a new seed"),
        ([], {"quiz": QUIZ + QUESTION.replace("2x2", "3x3")}, "question 2 has changed"),
        ([], {"quiz": QUIZ}, "question 2 has been removed"),
        ([], {"students": [("9", "Kim Noe")]}, "none of these students"),
    ],
)
def test_changing_problems_needs_the_flag(build, options, change, cause):
    build(quiz=QUIZ + QUESTION)
    before, first, change = contents(), codes(), {"quiz": QUIZ + QUESTION, **change}
    message = build(*options, **change, status=2).err
    assert cause in message and "--replace" in message and contents() == before
    build(*options, "--replace", **change)
    assert codes() != first
    if "question 2" in cause:
        assert all(own[0] == first[identifier][0] for identifier, own in codes().items())


@pytest.mark.parametrize("engine", ENGINES)
def test_a_drawn_seed_is_stored_and_kept_from_students(build, engine):
    build(engine=engine)
    build(out="other")
    seed = stored()["seed"]
    assert len(seed) >= 32 and seed != stored("other")["seed"]
    for path in [*Path("out/students").iterdir(), *Path("out").glob("sheets.*")]:
        text = "".join(pages(path)) if path.suffix == ".pdf" else path.read_text("utf-8")
        assert seed not in text and seed.encode() not in path.read_bytes() and "The ratios" not in text


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("questions", [1, 2])
def test_papers_start_on_fresh_sheets_and_every_page_has_its_id(build, engine, questions):
    ids = [f"00{k}" for k in range(101, 111)]
    build(quiz=QUESTION * questions, students=[(identifier, "Jan Doe") for identifier in ids], engine=engine)
    for whole, folder in (("sheets", "students"), ("keys", "keys")):
        own = {identifier: pages(f"out/{folder}/{identifier}.pdf") for identifier in ids}
        assert pages(f"out/{whole}.pdf") == [page for paper in own.values() for page in paper]
        for identifier, paper in own.items():
            assert len(paper) % 2 == 0 and "Question 1" in paper[0]
            assert all(set(re.findall(r"Paper (\d+)", page)) == {identifier} for page in paper)
    table = "".join(pages("out/answers.pdf"))
    assert all(table.count(identifier) == questions for identifier in ids)


@pytest.mark.parametrize("engine", ENGINES)
def test_names_in_any_script(build, engine):
    names = [
        "Zoë Müller",
        "王伟",
        "محمد",
        "Иван",
        "Nguyễn Ŧ",
        "🙂",
        r'A_B & \x{y} #1 $ % "q" ]',
        "[Doe]",
        "*",
        "W" * 200,
    ]
    ran = build(students=[(f"s{k}", name) for k, name in enumerate(names)], engine=engine)
    assert "s1 (王伟)" in ran.err and "Zoë" not in ran.err and ("Иван" in ran.err) == (engine != "typst")
    assert "Zoë Müller" in pages("out/students/s0.pdf")[0]
    assert pages("out/students/s1.pdf")[0].count("Paper s1") == 2
    assert "王伟" in Path("out/students/s1.txt").read_text("utf-8")


def test_names_from_another_code_page_draw_a_warning(build):
    garbled = [text.encode(page).decode("cp1252") for text, page in (("Иван Доу", "cp1251"), ("王伟", "gbk"))]
    message = build(students=list(enumerate([*garbled, "Éloïse Lefèvre", "Þórð Ýr", "Иван Доу"]))).err
    assert f"0 ({garbled[0]}), 1 ({garbled[1]}) looks garbled" in message


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("identifier", ["00101", "alex.poe-doe@students.example.edu"])
def test_the_answer_table_lines_up_and_fits_the_page(build, engine, identifier):
    build(students=[(identifier, "Alexandra Wilhelmina Poe-Doe of Somewhere")], engine=engine)
    boxes = subprocess.run(["pdftotext", "-bbox", "out/answers.pdf", "-"], capture_output=True, text=True, check=True)
    words = [
        (w, float(a), float(b)) for a, b, w in re.findall(r'xMin="(.*?)".*xMax="(.*?)".*>(.*)</word', boxes.stdout)
    ]
    header, cell = (left for word, left, _ in words if word in ("Paper", identifier))
    assert abs(header - cell) < 1 and max(right for _, _, right in words) < 560


@pytest.mark.needs("pdflatex")
def test_tex_takes_the_class_as_a_whole(build, monkeypatch):
    typeset, names = pdf.typeset, []
    monkeypatch.setattr(pdf, "typeset", lambda *given: names.append(given[2]) or typeset(*given))
    build(engine="pdflatex")
    assert sorted(names) == ["answers.pdf", "keys.pdf", "sheets.pdf"]


@pytest.mark.needs("pdflatex")
def test_a_tex_failure_shows_a_few_lines(build):
    build()
    before = contents()
    Path("mine").mkdir()
    Path("mine/sheet.tex.j2").write_text("\\paper{x}\\nosuchmacro\n")
    message = build("--templates", "mine", engine="pdflatex", status=2).err
    assert "sheets.pdf" in message and "\\nosuchmacro" in message and len(message.splitlines()) <= 6
    assert contents() == before


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("stage", ["Writing papers", "Typesetting"])
def test_an_interrupted_build_leaves_the_previous_one(build, stage, engine):
    def interrupt(name, done, total):
        if name == stage and done:
            raise KeyboardInterrupt

    build()
    before = contents()
    with pytest.raises(KeyboardInterrupt):
        teaching.build("quiz.toml", "out", seed=1, replace=True, engine=engine, jobs=2, progress=interrupt)
    assert contents() == before


@pytest.mark.parametrize("moves", [0, 3, 7])
def test_an_interruption_while_files_are_swapped_is_undone(build, monkeypatch, moves):
    build()
    before, rename, calls = contents(), Path.rename, iter(range(100))

    def interrupted(source, target):
        if next(calls) == moves:
            raise KeyboardInterrupt
        return rename(source, target)

    monkeypatch.setattr(Path, "rename", interrupted)
    build("--seed", 1, "--replace", status=130)
    assert contents() == before


@pytest.mark.parametrize("engine", ENGINES)
def test_no_generated_problem_is_split_across_pages(run, engine):
    run(
        "generate",
        "--form",
        "general",
        "--size",
        "5x3",
        "--count",
        "8",
        "--seed",
        "5",
        "--engine",
        engine,
        "-o",
        "p.pdf",
    )
    counts = [(page.count("Code"), " ".join(page.split()).count("and the point")) for page in pages("p.pdf")]
    assert sum(started for started, _ in counts) == 8
    assert all(started == ended for started, ended in counts)
