"""Whole documents, from templates that an instructor can override file by file."""

import traceback
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from pathlib import Path
from typing import Any, Literal

from jinja2 import FileSystemLoader, StrictUndefined, TemplateError, TemplateSyntaxError
from jinja2.sandbox import SandboxedEnvironment
from markupsafe import Markup

from exgen import limits, resources
from exgen.document.blocks import Block, Paper
from exgen.errors import InputError, unknown
from exgen.reader.decoding import read_text

Language = Literal["tex", "typ", "html"]


class _Loader(FileSystemLoader):
    def get_source(self, environment: Any, template: str) -> tuple[str, str, Callable[[], bool]]:
        found = next(
            (path for folder in self.searchpath if (path := Path(folder, Path(template).name)).is_file()), None
        )
        if found is None:
            return super().get_source(environment, template)
        changed = found.stat().st_mtime_ns
        return (
            read_text(found, limits.SETTINGS_BYTES),
            str(found),
            lambda: found.exists() and found.stat().st_mtime_ns == changed,
        )


def overridden(folder: Path | None) -> list[str]:
    """The templates that this folder replaces. A misspelt one is an error, not a silent default."""
    if folder is None:
        return []
    if not folder.is_dir():
        raise InputError("this is not a folder of templates", "Make one with: exgen templates FOLDER", str(folder))
    known = sorted(path.name for path in resources.TEMPLATES.glob("*.j2"))
    for path in folder.glob("*.j2"):
        if path.name not in known:
            raise unknown("template", path.name, known).at(str(folder))
    return [name for name in known if (folder / name).is_file()]


@cache
def _environment(language: Language, folder: Path | None) -> SandboxedEnvironment:
    overridden(folder)
    loader = _Loader([*filter(None, [folder]), resources.TEMPLATES])
    common: dict[str, Any] = {
        "loader": loader,
        "undefined": StrictUndefined,
        "trim_blocks": True,
        "lstrip_blocks": True,
        # Only an instructor's templates change while the program runs.
        "auto_reload": folder is not None,
    }
    if language == "html":
        return SandboxedEnvironment(autoescape=True, **common)
    # Braces belong to LaTeX and Typst.
    return SandboxedEnvironment("<%", "%>", "<<", ">>", "<#", "#>", **common)


def fill(template: str, language: Language, folder: Path | None = None, **values: object) -> str:
    name = f"{template}.{language}.j2"
    try:
        return _environment(language, folder and folder.resolve()).get_template(name).render(values) + "\n"
    except TemplateSyntaxError as error:
        raise InputError(
            str(error.message).rstrip("."), "Mend the template.", error.filename or name, error.lineno
        ) from None
    except (TemplateError, TypeError, ArithmeticError, ValueError) as error:
        frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename.endswith(".j2")]
        if folder is None or not frames:
            raise
        remedy = "docs/templates.md lists what a template can use."
        raise InputError(str(error), remedy, frames[-1].filename, frames[-1].lineno) from None


def _writers(language: Language) -> tuple[Callable[[str], str], Callable[[Iterable[Block]], str]]:
    if language == "tex":
        from exgen.render import latex

        return latex.escape, latex.blocks
    if language == "typ":
        from exgen.render import typst

        return typst.string, typst.blocks
    from exgen.render import html

    return str, lambda parts: Markup(html.blocks(parts))


def body(paper: Paper, language: Language, folder: Path | None = None) -> str:
    """One paper's part of a document. Every value reaches the template already escaped."""
    escape, blocks = _writers(language)

    def text(value: str) -> str:
        return escape(value) if value else ""

    def code(value: str) -> str:
        # Nobody would copy a longer one from paper.
        return text(value) if len(value) <= limits.PRINTED_CODE else ""

    questions = [
        {
            "title": text(s.title),
            "marks": text(s.marks),
            "code": code(s.code),
            "room": s.room,
            "whole": s.whole,
            "body": blocks(s.blocks),
        }
        for s in paper.sections
    ]
    fields = {key: text(getattr(paper, key)) for key in ("title", "id", "name", "instructions", "marks")}
    return fill("paper" if language == "html" else paper.role, language, folder, questions=questions, **fields)


def assemble(
    bodies: Sequence[str], language: Language, title: str, size: str = "letter", folder: Path | None = None
) -> str:
    escape, _ = _writers(language)
    papers = [Markup(part) for part in bodies] if language == "html" else bodies
    figures = any("\\begin{tikzpicture}" in part for part in bodies)
    return fill("document", language, folder, papers=papers, title=escape(title), paper=size, figures=figures)


def document(papers: Sequence[Paper], language: Language, size: str = "letter", folder: Path | None = None) -> str:
    return assemble([body(paper, language, folder) for paper in papers], language, papers[0].title, size, folder)
