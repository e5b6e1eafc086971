import re
import subprocess
from fractions import Fraction
from xml.etree import ElementTree

import pytest
from hypothesis import given
from support import any_course, banked, pdf_text, programs

import exgen
from exgen.document import layouts, proofs
from exgen.document.blocks import Paper, Paragraph, Section
from exgen.lp.course import Course
from exgen.lp.program import LinearProgram
from exgen.render import html, latex, pages, pdf, text
from exgen.simplex.solution import solve

ENGINES = [
    pytest.param("pdflatex", marks=pytest.mark.needs("pdflatex", "pdftotext")),
    pytest.param("typst", marks=pytest.mark.needs("pdftotext")),
]
NASTY = r"""100% & $5 #1 _x_ ^ ~ \input{a} <b>" ]] #eval("1") // -- @r *s*"""


def typeset(papers, engine, path, size="letter"):
    content, starts = pdf.typeset(pages.document(papers, pdf.language(engine), size), engine, "test")
    path.write_bytes(content)
    return starts


def key_of(program, course=None):
    return Section("Problem", [*layouts.program_blocks(program), *proofs.worked(solve(program, course or Course()))])


@given(programs(), any_course())
def test_no_ugly_terms_in_any_format(program, course):
    blocks = key_of(program, course).blocks
    for rendered in (text.blocks(blocks), latex.blocks(blocks)):
        assert not re.search(r"(?<![\w/.{])[01]x|[+-] +[+-](?!-)", rendered)
    ElementTree.fromstring(f"<div>{html.blocks(blocks).replace('<wbr>', '')}</div>")


def test_columns_line_up_with_gaps_for_zeros():
    assert repr(exgen.solve("first-example").dictionaries[1]).split("\n") == [
        "    x2 =  6 -  2/5 x1 -  x3 - 1/5 x6",
        "    x4 =  8 -  8/5 x1       + 1/5 x6",
        "    x5 = 16 - 16/5 x1 -  x3 + 2/5 x6",
        "    --------------------------------",
        "     z = 12 +  1/5 x1 - 3x3 - 2/5 x6",
    ]


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(("size", "width"), [("letter", 612), ("a4", 595)])
def test_wide_dictionaries_stay_inside_the_margins_and_on_one_page(tmp_path, engine, size, width):
    A = [[Fraction((7 * i + 3) * (j + 2) ** 2 % 23 + 1) for j in range(8)] for i in range(6)]
    wide = LinearProgram.standard(A, [997, 883, 919, 761, 829, 953], [31, 29, 37, 23, 41, 19, 43, 17])
    keys = [key_of(wide), key_of(wide, Course(layout="tableau")), key_of(banked("tollbooth-staffing"))]
    typeset([Paper("key", "Wide", keys, "1", marks="1 mark")], engine, tmp_path / "a.pdf", size)
    boxes = pdf_text(tmp_path / "a.pdf", "-bbox")
    assert round(float(re.search(r'<page width="([\d.]+)"', boxes)[1])) == width
    assert max(map(float, re.findall(r'xMax="([\d.]+)"', boxes))) < width - 58
    assert min(map(float, re.findall(r'xMin="([\d.]+)"', boxes))) > 58
    for page in pdf_text(tmp_path / "a.pdf", "-layout").split("\f")[:2]:
        assert len(re.findall(r"(?m)^ *x ?\d+ +=", page)) % 6 == 0


@pytest.mark.parametrize("engine", ENGINES)
def test_no_line_of_a_paragraph_is_left_alone_on_a_page(tmp_path, engine):
    short, long = Paragraph(("Short.",)), Paragraph(("proof " * 45,))
    papers = [Paper("solution", "Key", [Section("Problem", [*[short] * count, long])]) for count in range(20, 45)]
    typeset(papers, engine, tmp_path / "a.pdf")
    sheets = [page for page in pdf_text(tmp_path / "a.pdf", "-layout").split("\f") if "proof" in page]
    assert any("Short" not in page for page in sheets)
    assert all(sum("proof" in line for line in page.splitlines()) > 1 for page in sheets)


@pytest.mark.parametrize("engine", ENGINES)
def test_users_text_stays_text(tmp_path, engine):
    starts = typeset(
        [Paper("sheet", NASTY, [Section(NASTY, [], "1 mark", "ABCD")], "7", "Zoë", NASTY, "1 mark")] * 2,
        engine,
        tmp_path / "a.pdf",
    )
    assert starts == [0, 2]
    assert "".join(NASTY.split()) in "".join(pdf_text(tmp_path / "a.pdf").split())


def test_html_is_self_contained_and_escaped():
    page = pages.document([Paper("key", NASTY, [key_of(banked("first-example"))], "<i>")], "html")
    assert "<mfrac>" in page
    assert not re.search("<b>|<i>|<script|https?:", page)


@pytest.mark.needs("pdflatex", "pdftotext")
def test_the_tex_compiles_by_itself_without_overfull_lines(run, tmp_path):
    run("build", "special-cases", "--seed", 1, "--engine", "none", "-o", "quiz")
    for name in ("sheets", "keys", "answers"):
        log = subprocess.run(
            ["pdflatex", "-halt-on-error", f"{name}.tex"],
            cwd=tmp_path / "quiz",
            capture_output=True,
            text=True,
            check=True,
        )
        assert "Overfull" not in log.stdout
    sheet = pdf_text(tmp_path / "quiz" / "sheets.pdf")
    assert all(word in sheet for word in ("special cases", "Name", "ID", "standard rule", "8 marks", "Code"))
    assert "enters:" not in sheet


def test_without_tex_there_is_still_a_pdf(run, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    run("solve", "first-example", "-o", "key.pdf")
    assert b"Typst" in (tmp_path / "key.pdf").read_bytes()
    assert (
        "pdflatex is not installed"
        in run("solve", "first-example", "-o", "key.pdf", "--engine", "pdflatex", status=2).err
    )


def test_templates_are_overridden_file_by_file(run, tmp_path):
    run("templates", "mine")
    sheet = tmp_path / "mine" / "sheet.tex.j2"
    sheet.write_text("Our own heading\n" + sheet.read_text())
    (tmp_path / "mine" / "key.tex.j2").unlink()
    run("build", "first-quiz", "--templates", "mine", "--engine", "none", "-o", "quiz")
    assert "Our own heading" in (tmp_path / "quiz" / "sheets.tex").read_text()


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("sheet.tex.j2", "a\n<< titel >>", "sheet.tex.j2, line 2: 'titel' is undefined"),
        ("sheet.tex.j2", "<% if %>", "sheet.tex.j2, line 1"),
        ("sheet.tex.j2", "<< title.__class__.__mro__ >>", "unsafe"),
        ("shet.tex.j2", "", "Did you mean sheet.tex.j2?"),
    ],
)
def test_a_bad_template_is_named(run, tmp_path, name, content, words):
    (tmp_path / "mine").mkdir()
    (tmp_path / "mine" / name).write_text(content)
    assert words in run("build", "first-quiz", "--templates", "mine", "--engine", "none", "-o", "quiz", status=2).err
