import csv
import json
import re
import zipfile
from datetime import datetime
from fractions import Fraction
from io import BytesIO

import lms_fixtures
import pytest
from students import solution_text, with_entry_changed

import exgen
from exgen.classroom import manifest, papers
from exgen.exercises.simplex import SimplexQuestion
from exgen.lms.tables import read_rows
from exgen.simplex.dictionary import CONST

NAMES = ["Jan Doe", "Zoë Müller", "=1+2", "<b>Bo</b> Bee", "Kim Lee", "Kim Lee"]
PEOPLE = [
    {
        "id": f"00{101 + k}",
        "name": name,
        "email": f"s{k}@example.edu",
        "login": f"login{k}",
        "canvas": str(4100 + k),
        "moodle": str(5100 + k),
    }
    for k, name in enumerate(NAMES)
]
IDS = [person["id"] for person in PEOPLE]
QUIZ = 'title = "Pivot quiz"\n[[question]]\npivots = 2\npoints = 10\n[[question]]\npivots = 2\npoints = 5\n'


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("class")
    (folder / "quiz.toml").write_text(QUIZ)
    with (folder / "roster.csv").open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(
            [("id", "name", "email", "login"), *([p[key] for key in ("id", "name", "email", "login")] for p in PEOPLE)]
        )
    exgen.build(folder / "quiz.toml", folder / "quiz", roster=folder / "roster.csv", seed=1, engine="none")
    return folder / "quiz"


def answers(built, k, slip=False):
    quiz = manifest.load(built)
    first, second = (question.solution for question in papers.questions(quiz.parts, quiz.versions[k]))
    dictionary = first.trace.steps[1].dictionary
    changed = {1: with_entry_changed(dictionary, dictionary.basic[0], CONST, 1)} if slip else {}
    return f"Question 1\n{solution_text(first, changed=changed)[0]}\n", f"Question 2\n{solution_text(second)[0]}"


def work(built, k, slip=False):
    return "".join(answers(built, k, slip))


def conclusion(built, k):
    return answers(built, k)[1].splitlines()[-1]


def sent(time, name):
    return f"7-5678 - Jan Doe - Mar 3, 2025 {time} PM - {name}.txt"


@pytest.fixture
def grade(built, tmp_path):
    def graded(files, **options):
        for name, content in files.items():
            (tmp_path / "in" / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / "in" / name).write_bytes(content.encode() if isinstance(content, str) else content)
        exgen.grade(built, tmp_path / "in", tmp_path / "out", **options)
        return {
            row["id"]: row
            for row in csv.DictReader((tmp_path / "out" / "grades.csv").read_text("utf-8-sig").splitlines())
        }

    return graded


@pytest.mark.parametrize("system", ["canvas", "moodle", "brightspace", "blackboard"])
def test_a_class_with_known_slips_through_each_system(built, tmp_path, system):
    works = {
        IDS[0]: work(built, 0),
        IDS[1]: work(built, 1, slip=True),
        IDS[2]: answers(built, 2)[0] + "Question 2\n",
        IDS[3]: work(built, 3),
    }
    works[IDS[4]] = f"ID: {IDS[4]}\n" + work(built, 4, slip=True)
    people = [{**person, "name": "Al Sum"} if person["name"] == "=1+2" else person for person in PEOPLE]
    works[IDS[2]] = f"% ID: {IDS[2]}\n{works[IDS[2]]}"
    works[IDS[3]] = f"% Code: {manifest.load(built).versions[3].codes[0]}\n{works[IDS[3]]}"
    (tmp_path / "in.zip").write_bytes(lms_fixtures.download(system, people, works))
    (tmp_path / "book.csv").write_bytes(lms_fixtures.gradebook(system, people, "Pivot quiz"))
    graded = exgen.grade(built, tmp_path / "in.zip", tmp_path / "out", gradebook=tmp_path / "book.csv")
    assert [each.score for each in graded.grades] == [15, 14, 10, 15, 14, None]
    before, after = (read_rows(tmp_path / name) for name in ("book.csv", "out/gradebook-filled.csv"))
    changed = [
        new
        for old_row, new_row in zip(before, after, strict=True)
        for old, new in zip(old_row, new_row, strict=True)
        if old != new
    ]
    assert [Fraction(cell.replace(",", ".")) for cell in changed] == [15, 14, 10, 15, 14]
    assert (tmp_path / "out" / "feedback.zip").exists() == (system in ("canvas", "moodle"))
    if system == "moodle":
        assert len(zipfile.ZipFile(BytesIO((tmp_path / "out" / "feedback.zip").read_bytes())).namelist()) == 5


def test_form_responses(built, tmp_path):
    with (tmp_path / "form.csv").open("w", newline="") as file:
        rows = [("Timestamp", "Email Address", "Question 1", "Question 2")]
        rows += [
            (f"2026-03-03 1{hour}:00:00", "s0@example.edu", *(a.partition("\n")[2] for a in answers(built, 0, slip)))
            for hour, slip in ((1, False), (0, True))
        ]
        csv.writer(file).writerows(rows)
    assert exgen.grade(built, tmp_path / "form.csv", tmp_path / "out").grades[0].score == 15


def test_matching_by_a_name_among_other_words_or_a_bare_first_line(built, grade):
    names = [version.name for version in manifest.load(built).versions]
    rows = grade(
        {
            f"{names[0]} quiz3 final.txt": work(built, 0),
            "hw.txt": f"{names[1]} {IDS[1]}\n{work(built, 1)}",
            "other.txt": f"I worked with {names[2]}\n{work(built, 2)}",
        }
    )
    assert [rows[i]["score"] for i in IDS[:3]] == ["15", "15", ""]


def test_matching_by_name_id_or_code_and_joining_files(built, grade):
    code = manifest.load(built).versions[2].codes[0]
    first, second = answers(built, 3)
    rows = grade(
        {
            "doe jan.txt": work(built, 0),
            "a.txt": f"Student ID: 102\n{work(built, 1)}",
            "b.txt": f"% {code}\n{work(built, 2)}",
            "00104/q1.txt": first.partition("\n")[2],
            "00104/q2.txt": second,
        }
    )
    assert [rows[i]["score"] for i in IDS] == ["15", "15", "15", "15", "", ""]


@pytest.mark.parametrize(
    ("files", "reason"),
    [
        (lambda b: {"00101.txt": b"\xff\xd8\xff\xe0"}, "a photo"),
        (lambda b: {"00101.txt": work(b, 1)}, "solves the version that was given to 00102"),
        (lambda b: {"00101.txt": (b / "students" / "00101.txt").read_text()}, "holds no answers"),
        (lambda b: {"00101.txt": (b / "students" / "00102.txt").read_text() + work(b, 0)}, "the codes of 00102"),
        (lambda b: {"00101.txt": work(b, 0).replace("Question 2", "Next")}, 'no line "Question 2"'),
        (lambda b: {"00101.txt": work(b, 0).replace("Question", "Part")}, "not under a line"),
        (lambda b: {"00101.txt": work(b, 0).replace("= ", "= ?? 3x1 + ", 1)}, "question 1, line 2"),
        (lambda b: {"00101.txt": work(b, 0), "00101 (1).txt": work(b, 0, slip=True)}, "several files"),
        (lambda b: {"00101.txt": work(b, 0, slip=True), "00101.pdf": b"%PDF-1.4"}, "a PDF"),
        (lambda b: {"00101.txt": ""}, "it holds no answers"),
        (lambda b: {"00101.txt": answers(b, 0)[0] + "Question 2\n" + conclusion(b, 1)}, "given to 00102"),
        (lambda b: {"00101.txt": answers(b, 0)[0] + "Question 2\n% " + conclusion(b, 0)}, "start with %"),
        (lambda b: {"00101.html": f"<pre>{answers(b, 0)[0]}Question 2</pre><img src=a.png>"}, "in a picture"),
        (lambda b: {"00101.html": f"<pre>{answers(b, 0)[0]}</pre><img src=a.png>"}, "in a picture"),
        (lambda b: {"00101.md": work(b, 0).rpartition("Optimal")[0] + "![rest](a.png)"}, "in a picture"),
        (lambda b: {sent("905", "a"): answers(b, 0)[0], sent("906", "b"): answers(b, 0)[1]}, "an earlier attempt"),
        (
            lambda b: {sent("905", "a"): work(b, 0), sent("906", "b"): f"Question 2\n{conclusion(b, 0)}"},
            "question 2 may be answered in",
        ),
        (lambda b: {sent("905", "q2"): b"\x89PNG", sent("906", "q1"): answers(b, 0)[0]}, "an earlier attempt"),
    ],
)
def test_doubt_goes_to_review_with_its_reason_and_no_mark(built, grade, tmp_path, files, reason):
    row = grade(files(built))[IDS[0]]
    assert (row["status"], row["score"], reason in row["note"]) == ("review", "", True)
    assert "Key" in (tmp_path / "out" / "report.html").read_text().partition("<h2>Scores")[0]


def test_an_untouched_question_of_the_form_is_a_plain_zero(built, grade):
    form = (built / "students" / "00101.txt").read_text()
    row = grade({"00101.txt": form.replace("Question 2", answers(built, 0)[0].partition("\n")[2] + "Question 2\n%")})
    assert (row[IDS[0]]["score"], row[IDS[0]]["note"]) == ("10", "no answer to question 2")


def test_a_picture_beside_whole_work_changes_nothing(built, grade):
    assert grade({"00101.html": f"<pre>{work(built, 0, slip=True)}</pre><img src=a.png>"})[IDS[0]]["score"] == "14"


@pytest.mark.parametrize("heading", ["{})", "#{}", "({}) Add the slacks.", "**{}.**", "\\item", "Qusetion {}"])
def test_bare_numbers_head_answers_that_start_from_their_own_problems(built, grade, heading):
    def headed(text):
        return text.replace("Question 1", heading.format(1)).replace("Question 2", heading.format(2))

    steps = answers(built, 1)[0].replace("leaves\n", "leaves\nQuestion 2\n", 1)
    rows = grade({"00101.txt": headed(work(built, 0, slip=True)), "00102.txt": headed(steps)})
    assert [rows[i]["score"] for i in IDS[:2]] == ["14", ""]
    assert rows[IDS[1]]["q1"] == "" or "Qus" in heading


@pytest.mark.parametrize("words", ["", "Question 2\nidk", "Question 2\nSorry, I ran out of time for this one."])
def test_a_skipped_question_is_a_zero_beside_a_slip(built, grade, words):
    row = grade({"00101.txt": answers(built, 0, slip=True)[0] + words})[IDS[0]]
    assert (row["score"], row["note"]) == ("9", "no answer to question 2")


def test_the_first_heading_may_be_left_out(built, grade):
    assert grade({"00101.txt": work(built, 0, slip=True).replace("Question 1", "")})[IDS[0]]["score"] == "14"


def test_a_mistyped_id_on_a_form_takes_nobodys_place(built, tmp_path):
    rows = [("Timestamp", "Name", "Student number", "Question 1", "Question 2")]
    for k, hour in ((0, 20), (1, 21)):
        rows.append((f"2026-03-03 {hour}:00", NAMES[k], IDS[1], *(a.partition("\n")[2] for a in answers(built, k))))
    with (tmp_path / "form.csv").open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)
    graded = exgen.grade(built, tmp_path / "form.csv", tmp_path / "out")
    assert ([each.status for each in graded.grades[:2]], len(graded.unmatched)) == (["review", "graded"], 1)


@pytest.mark.parametrize("question", ['size = "2x2"\ntraits = ["two-phase"]', 'kind = "basis"', 'kind = "game"'])
def test_copies_are_found_and_own_slips_are_not_taken_for_them(tmp_path, question):
    (tmp_path / "quiz.toml").write_text(f"[[question]]\n{question}\n")
    exgen.build(tmp_path / "quiz.toml", tmp_path / "quiz", versions=24, seed=1, engine="none")
    keys = [version.answers[0] for version in manifest.load(tmp_path / "quiz").versions]
    (tmp_path / "in").mkdir()
    for k in range(24):
        slipped = re.sub(r"(?<=[=:] )[0-9]+", lambda found: str(int(found[0]) + 1), keys[k], count=1)
        (tmp_path / "in" / f"{k + 1}.txt").write_text(keys[k + 12] if k < 12 else slipped)
    exgen.grade(tmp_path / "quiz", tmp_path / "in", tmp_path / "out")
    notes = [row["note"] for row in csv.DictReader((tmp_path / "out" / "grades.csv").read_text().splitlines())]
    assert [note.partition("given to ")[2] for note in notes] == [*map(str, range(13, 25)), *[""] * 12]


def test_blackboards_comments_count_and_a_lost_file_is_noticed(built, grade):
    def receipt(k, comments, files):
        text = f"Name: {NAMES[k]} (login{k})\n\nSubmission Field:\nThere is no student submission text data.\n\n"
        return {f"Quiz_login{k}_attempt_2025-03-03-21-05-09.txt": f"{text}Comments:\n{comments}\n\nFiles:\n{files}\n"}

    rows = grade(receipt(0, work(built, 0), "None.") | receipt(1, "Sorry!", "\tFilename: lost.txt"))
    assert (rows[IDS[0]]["score"], rows[IDS[1]]["status"]) == ("15", "review")
    assert "not in the download" in rows[IDS[1]]["note"]
    attached = {"Quiz_login3_attempt_2025-03-03-21-05-09_a.txt": work(built, 3, slip=True)}
    assert grade(attached | receipt(3, "Sorry, 5 minutes late.", ""))[IDS[3]]["score"] == "14"
    assert "should be 52" in grade(receipt(3, "In Q1 the 25 should be 52.", ""))[IDS[3]]["note"]


def test_lateness_in_moodle_comes_from_its_worksheet(built, grade, tmp_path):
    (tmp_path / "book.csv").write_text(
        "Identifier,Full name,ID number,Status,Grade,Maximum Grade,Last modified (submission)\n"
        'Participant 1,Jan Doe,00101,Submitted for grading,,15,"Wednesday, 4 March 2026, 2:00 AM"\n'
        "Participant 2,Zoë Müller,00102,Submitted for grading - 5 mins late,,15,-\n"
        'Participant 3,Kim Lee,00105,Submitted for grading,,15,"Tuesday, 3 March 2026, 9:00 PM"\n',
        "utf-8",
    )
    files = {f"{NAMES[k]}_{n}_assignsubmission_file/a.txt": work(built, k) for n, k in ((1, 0), (2, 1), (3, 4))}
    due = datetime(2026, 3, 3, 23, 59)
    rows = grade(files, gradebook=tmp_path / "book.csv", due=due)
    assert [rows[IDS[k]]["late"] for k in (0, 1, 4)] == ["yes", "yes", ""]
    assert "--due was not applied" in exgen.grade(built, tmp_path / "in", tmp_path / "out", due=due).warnings[0]


def test_every_file_is_accounted_for(built, grade, tmp_path):
    rows = grade({"Kim Lee.txt": work(built, 4), "mystery.txt": "hello", ".DS_Store": b"\0"})
    assert [rows[i]["status"] for i in IDS[3:]] == ["missing", "review", "review"]
    report = (tmp_path / "out" / "report.html").read_text()
    assert all(words in report for words in ("it could be 00105 or 00106", "it matches no student", ".DS_Store"))
    assert ("<b>Bo" in report, rows[IDS[2]]["name"]) == (False, "'=1+2")


def test_a_fault_of_ours_costs_no_mark_and_stops_nobody(built, grade, monkeypatch):
    check = SimplexQuestion.check
    monkeypatch.setattr(SimplexQuestion, "check", lambda self, text: 1 / 0 if "boom" in text else check(self, text))
    rows = grade({"00101.txt": work(built, 0) + "boom", "00102.txt": work(built, 1)})
    assert [(rows[i]["status"], rows[i]["q1"]) for i in IDS[:2]] == [("review", "10"), ("graded", "10")]


def test_overrides_survive_and_regrading_is_deterministic(built, grade, tmp_path):
    out = tmp_path / "out"
    grade({"00101.txt": work(built, 0, slip=True), "x.txt": work(built, 1), "00103.pdf": b"%PDF"})
    decisions = (
        '[[mark]]\nstudent = "00101"\nquestion = 1\nscore = 9.75\ncomment = "Nearly <i>right</i>."\n'
        '[[mark]]\nstudent = "00103"\nscore = 7\n[[file]]\nname = "x.txt"\nstudent = "00102"\n'
    )
    (out / "overrides.toml").write_text(decisions)
    assert [row["score"] for row in grade({}).values()][:3] == ["14.75", "15", "7"]
    snapshot = {path: path.read_bytes() for path in out.rglob("*.*")}
    grade({}, jobs=2)
    assert snapshot == {path: path.read_bytes() for path in out.rglob("*.*")}
    assert "Nearly &lt;i&gt;right" in (out / "feedback" / "00101.html").read_text()
    (out / "overrides.toml").write_text(decisions.replace("9.75", "11"))
    with pytest.raises(exgen.InputError, match="line 4: this score is above the maximum"):
        grade({})


def test_the_latest_attempt_counts_and_lateness_is_noted(built, run, tmp_path):
    with zipfile.ZipFile(tmp_path / "in.zip", "w") as archive:
        archive.writestr("Quiz_login0_attempt_2026-03-03-10-00-00_w.txt", work(built, 0))
        archive.writestr("Quiz_login0_attempt_2026-03-04-10-00-00_w.txt", work(built, 0, slip=True))
    run("grade", built, "in.zip", "--due", "2026-03-03 23:59", "-o", "out")
    assert "00101,Jan Doe,14,15,graded,9,5,yes," in (tmp_path / "out" / "grades.csv").read_text()
    report = (tmp_path / "out" / "report.html").read_text()
    assert all(words in report for words in ("replaced by a later attempt", "(1 student)", "<mark>"))


def test_a_harder_group_of_versions_is_noticed(tmp_path):
    (tmp_path / "quiz.toml").write_text('[[question]]\nmix = "optimal,unbounded"')
    exgen.build(tmp_path / "quiz.toml", tmp_path / "quiz", versions=24, seed=1, engine="none")
    (tmp_path / "in").mkdir()
    for version in manifest.load(tmp_path / "quiz").versions:
        answer = exgen.solve(version.codes[0]).render("answer")
        (tmp_path / "in" / f"{version.id}.txt").write_text(answer.replace("is unbounded", "is infeasible"))
    exgen.grade(tmp_path / "quiz", tmp_path / "in", tmp_path / "out")
    assert (
        "Versions with the trait unbounded came out harder: a mean of 8 against 10."
        in (tmp_path / "out" / "report.html").read_text()
    )


def test_a_manifest_from_a_newer_release_is_refused(built, run, tmp_path):
    (tmp_path / "manifest.json").write_text(
        json.dumps(json.loads((built / "manifest.json").read_text()) | {"format": 2})
    )
    assert "newer release" in run("grade", ".", built, "-o", "out", status=2).err
