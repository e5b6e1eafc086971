"""What the practice page asks of Python, its server's guards, and the static site."""

import json
import socket
import subprocess
import sys
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from exgen import limits, resources
from exgen.api import practising
from exgen.errors import InputError
from exgen.exercises import kinds
from exgen.reader import courses
from exgen.web import requests, server, site, topics

TOPICS = [topic.id for topic in topics.every_topic()]


def ask(action, where=None, **values):
    return json.loads(requests.answer(where or requests.Site(), json.dumps({"action": action, **values})))


@pytest.mark.parametrize("level", topics.LEVELS)
@pytest.mark.parametrize("topic", TOPICS)
def test_every_topic_gives_a_problem_whose_key_is_right(topic, level):
    problem = ask("new", topic=topic, level=level, seed="1")
    assert ask("open", code=problem["code"]) == problem
    report = ask("check", code=problem["code"], work=kinds.decode(problem["code"]).answer())
    assert (report["verdict"], report["findings"]) == ("correct", [])
    assert ask("solution", code=problem["code"])["html"]
    assert ask("similar", code=problem["code"], seed="2")["kind"] == problem["kind"]


def test_a_student_meets_every_outcome_without_waiting_for_a_guesser(monkeypatch):
    monkeypatch.delattr("exgen.generator.disguise.trained")
    codes = [ask("new", topic="outcomes", level="medium", seed=str(k))["code"] for k in range(16)]
    assert {kinds.decode(code).solution.trace.status for code in codes} == {"optimal", "unbounded", "infeasible"}


@pytest.mark.parametrize("course", sorted(path.stem for path in resources.COURSES.glob("*.toml")))
@pytest.mark.parametrize("topic", ["simplex", "two-phase", "outcomes", "degeneracy", "general-form", "dual-simplex"])
def test_following_the_hints_reaches_the_end_and_every_grid_is_checked(topic, course):
    where = requests.Site(course=courses.load(course))
    code, moves = ask("new", where, topic=topic, level="medium", seed="3")["code"], []
    while True:
        view = ask("position", code=code, moves=moves)
        cells = [[cell["text"] for cell in row["cells"]] for row in view["grid"]["rows"]]
        assert ask("fill", code=code, moves=moves, cells=cells) == {"cells": [], "findings": []}
        cells[0][-1] = "997"
        wrong = ask("fill", code=code, moves=moves, cells=cells)["cells"]
        assert [(cell["row"], cell["column"]) for cell in wrong] == [(0, len(cells[0]) - 1)]
        if "No pivot remains." in view["hints"]:
            break
        told = {hint.split()[1]: hint.split()[0] for hint in view["hints"][1:]}
        moves.append([told["enters."], told["leaves."]] if "enters." in told else ["phase2"])
        assert ask("move", code=code, moves=moves) == {"findings": []}
    assert kinds.decode(code).solution.trace.status in view["hints"][-1]


@given(
    st.sampled_from(sorted(requests._ACTIONS)),
    st.dictionaries(
        st.sampled_from(["work", "moves", "cells", "problem", "seed", "topic", "conclusion"]),
        st.recursive(st.text(max_size=8) | st.sampled_from(["x1", "x4", "phase2", None, 3]), st.lists, max_leaves=6),
    ),
)
def test_no_request_is_our_fault(action, values):
    code = ask("paste", problem="max x1 + x2\nx1 + 2x2 <= 4\n2x1 + x2 <= 4")["code"]
    assert "our side" not in ask(action, code=code, **values).get("error", "")


def test_limits_on_work():
    wide = "max " + " + ".join(f"x{j}" for j in range(1, limits.PRACTICE_SIZE + 2)) + "\nx1 <= 1"
    assert "takes up to" in ask("paste", problem=wide)["error"]
    code = ask("new", topic="simplex", level="easy", seed="1")["code"]
    assert "at most" in ask("check", code=code, work="x" * (limits.PRACTICE_WORK + 1))["error"]


def test_the_server_refuses_what_the_page_would_not_send():
    client = server.application(requests.Site()).test_client()
    assert client.post("/ask", json={"action": "start"}).json["levels"] == list(topics.LEVELS)
    assert client.post("/ask", json={"action": "x" * limits.PRACTICE_REQUEST_BYTES}).status_code == 413
    assert client.post("/ask", data='{"action": "start"}').status_code == 415
    assert client.get("/backend.js", headers={"Host": "example.org"}).status_code == 400
    assert client.get("/requests.py").status_code == 404


def test_a_busy_port_gets_a_message():
    with socket.create_server((server.HOST, 0)) as taken, pytest.raises(InputError, match="another --port"):
        server.serve(requests.Site(), taken.getsockname()[1], print)


def test_a_quiz_file_sets_the_topics_and_keeps_its_seed(tmp_path):
    quiz = tmp_path / "quiz.toml"
    quiz.write_text('title = "Week 3"\nseed = "secret-seed"\npractice = ["Dual", "two-phase"]\n')
    site.export(practising.site(str(quiz)), tmp_path / "site")
    settings = (tmp_path / "site" / "site.json").read_text()
    start = ask("start", requests.Site.loads(settings))
    assert (start["title"], [topic["id"] for topic in start["topics"]]) == ("Week 3", ["dual", "two-phase"])
    assert "secret-seed" not in settings
    quiz.write_text('title = "Week 3"\npractice = ["duel"]\n')
    with pytest.raises(InputError, match="dual") as error:
        practising.site(str(quiz))
    assert error.value.line == 2


def test_the_site_runs_on_the_standard_library_alone(tmp_path):
    site.export(requests.Site(), tmp_path)
    zipfile.ZipFile(tmp_path / "exgen.zip").extractall(tmp_path / "run")
    script = """
import json
from exgen.web.requests import Site, answer
for topic in Site().offered():
    code = json.loads(answer(Site(), json.dumps(dict(action="new", topic=topic.id, level="easy", seed=""))))["code"]
    for action in ("check", "solution"):
        print("error" in json.loads(answer(Site(), json.dumps(dict(action=action, code=code, work="x1 = 2")))))
"""
    done = subprocess.run([sys.executable, "-S", "-c", script], cwd=tmp_path / "run", capture_output=True, text=True)
    assert done.stdout.split() == ["False"] * 2 * len(TOPICS), done.stderr


def test_an_export_overwrites_only_an_earlier_export(tmp_path):
    site.export(requests.Site(), tmp_path / "site")
    site.export(requests.Site(title="New"), tmp_path / "site")
    assert "New" in (tmp_path / "site" / "site.json").read_text()
    (tmp_path / "math.css").write_text("mine")
    with pytest.raises(InputError, match="overwrite your math"):
        site.export(requests.Site(), tmp_path)
    with pytest.raises(InputError, match="not a Pyodide runtime"):
        site.export(requests.Site(), tmp_path / "other", tmp_path)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["math.css", "site"]
