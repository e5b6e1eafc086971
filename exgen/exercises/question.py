"""What every kind of question supplies. Building, grading, practice and export know only this."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from pathlib import Path
from random import Random
from typing import ClassVar, Self

from exgen.checker.report import Report
from exgen.document.blocks import Block
from exgen.exercises.blanks import Item, Unasked
from exgen.exercises.packing import Packer, Unpacker
from exgen.lp.course import Course
from exgen.lp.program import LinearProgram
from exgen.reader.settings import Table

Json = dict[str, object]


@dataclass(frozen=True)
class Context:
    """Where a question's options are read: under which course, and where its files are."""

    course: Course = field(default_factory=Course)
    folder: Path = Path()
    banks: tuple[Path, ...] = ()
    seed: str = "0"
    hurried: bool = False
    """A student is waiting for one problem to practise on."""
    warn: Callable[[str], None] | None = None
    """Is told what an instructor should know about the versions."""


Maker = Callable[[Random], "Question"]
"""Makes one version. It must be picklable, so that other processes can share the work."""


@dataclass(frozen=True)
class Question(ABC):
    course: Course

    kind: ClassVar[str]
    about: ClassVar[str]
    options: ClassVar[dict[str, str]]
    """The keys that `maker` and `of` read, each with its help."""
    own_options: ClassVar[tuple[str, ...]] = ()
    """Those of them that still mean something when the problem is the instructor's own."""
    room: ClassVar[int] = 0
    """Centimetres to work in on a sheet; 0 for the rest of the page."""
    levels: ClassVar[tuple[dict[str, object], ...]] = ({"size": "2x2"}, {}, {"size": "4x4"})
    """The options for easy, medium and hard practice."""

    @classmethod
    @abstractmethod
    def maker(cls, table: Table, context: Context) -> Maker:
        """Check the options, and refuse at once what cannot be made."""

    @classmethod
    @abstractmethod
    def of(cls, program: LinearProgram, table: Table, context: Context) -> Self:
        """This kind of question about an instructor's own problem."""

    @classmethod
    @abstractmethod
    def unpack(cls, source: Unpacker, course: Course) -> Self: ...

    @abstractmethod
    def pack(self, target: Packer) -> None: ...

    @abstractmethod
    def statement(self) -> list[Block]: ...

    @abstractmethod
    def form(self) -> list[str]:
        """The lines of the answer form. Hints start with %, which the checker passes over."""

    @abstractmethod
    def worked(self) -> list[Block]: ...

    @abstractmethod
    def answer(self) -> str:
        """The solution as a student would type it."""

    @abstractmethod
    def brief(self) -> str:
        """The result in one line, for the table of answers."""

    @abstractmethod
    def check(self, text: str, any_rule: bool = False) -> Report: ...

    @abstractmethod
    def data(self) -> Json:
        """The question, for JSON."""

    def figures(self) -> list[Block]:
        """Pictures to follow the worked solution."""
        return []

    def key(self) -> list[Block]:
        return [*self.worked(), *self.figures()]

    def blanks(self) -> list[Item]:
        """The question for Moodle and Canvas, and by name each part of it that they cannot mark."""
        return [Unasked("its answer", "it has many right answers, and a blank takes one")]

    def result(self) -> Json:
        """The solution, for JSON."""
        return {"answer": self.answer()}

    def fingerprint(self) -> Hashable:
        """Equal for two versions that are the same question in disguise."""
        target = Packer()
        self.pack(target)
        return target.code()

    def giveaway(self) -> Hashable | None:
        """The final answer, if few versions should share it."""
        return None
