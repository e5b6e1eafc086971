"""Building a quiz for a class."""

from dataclasses import dataclass
from pathlib import Path

from exgen import files, limits
from exgen.classroom import manifest, quiz
from exgen.classroom.dealing import deal
from exgen.classroom.manifest import Version
from exgen.classroom.printing import Printer, listed
from exgen.classroom.staging import staged
from exgen.errors import InputError
from exgen.lms import rosters
from exgen.progress import Progress, silent
from exgen.render import pdf

_OUTPUTS = (
    "students",
    "keys",
    *(f"{name}.{kind}" for name in ("sheets", "keys", "answers") for kind in ("tex", "pdf")),
)


@dataclass(frozen=True)
class Built:
    folder: Path
    ids: tuple[str, ...]
    engine: str
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class Order:
    """Everything about a build but the quiz."""

    roster: Path | None = None
    versions: int | None = None
    seed: str = ""
    engine: pdf.Engine = "auto"
    templates: Path | None = None
    banks: tuple[Path, ...] = ()
    replace: bool = False
    jobs: int = 1


def _students(order: Order, before: manifest.Manifest | None) -> list[Version]:
    if order.roster is not None:
        if order.versions is not None:
            raise InputError("--roster and --versions both say who gets a paper", "Give only one of them.")
        return [Version(student.id, student.name, (), student.aliases) for student in rosters.read(order.roster)]
    if order.versions is None and before is not None:
        return list(before.versions)
    count = 1 if order.versions is None else order.versions
    if not 1 <= count <= limits.VERSIONS:
        raise InputError(
            f"the number of versions must be from 1 to {limits.VERSIONS:,}", "Split a larger class into sections."
        )
    return [Version(str(k), "", ()) for k in range(1, count + 1)]


def _dropped(before: manifest.Manifest | None, built: manifest.Manifest) -> list[str]:
    left = {version.id for version in built.withdrawn}
    ids = [version.id for version in (before.versions if before else ()) if version.id in left]
    return [f"No longer in the class: {listed(ids)}. Anyone who returns gets their old paper back."] if ids else []


def build(source: str | Path, folder: Path, order: Order, progress: Progress = silent) -> Built:
    wanted, engine = quiz.load(source, order.banks), pdf.resolve(order.engine)
    before = manifest.load(folder) if files.is_file(folder / manifest.NAME) else None
    if before is None and (in_the_way := [name for name in _OUTPUTS if (folder / name).exists()]):
        raise InputError(
            f"it already holds {in_the_way[0]}, which exgen did not build", "Choose another folder.", str(folder)
        )
    students = _students(order, before)
    printer = Printer(engine, wanted.course.paper, order.templates or wanted.templates, order.jobs)
    with staged(folder, _OUTPUTS) as staging:
        try:
            built, cautions = deal(wanted, students, order.seed, before, order.replace, order.jobs, progress)
        except InputError as error:
            raise error.at(str(folder)) from None
        warnings = [*cautions, *_dropped(before, built), *printer.warnings(built)]
        printer.write(built, staging, progress)
        (staging / manifest.NAME).write_text(built.dumps(), "utf-8")
    return Built(folder, tuple(version.id for version in built.versions), engine, tuple(warnings))
