"""Whose work is this? By the system's id, then by the id or code inside it, then by an unambiguous name."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import PurePosixPath
from typing import NamedTuple

from exgen.classroom.manifest import Version
from exgen.classroom.papers import file_name
from exgen.lms.records import Student, Upload

_ID = re.compile(r"(?im)^[^\w\n]{0,6}(?:student[ _-]?)?(?:id|number|no\.?|paper)\b[\s:#=*]{1,6}([^\s,;*}]{1,80})")
_NAME = re.compile(r"(?im)^[^\w\n]{0,6}(?:name|student)[ *]{0,3}:[ *]*([^\n]{1,80})")
_CODE = re.compile(r"\b[0-9A-Z]{4}(?:-[0-9A-Z]{4}){2,}\b")
# With a fixed first character, this is many times quicker to rule out.
_INSIDE_A_CODE = re.compile(r"-\w{4}-")
_OWN_NUMBERS = ("canvas", "moodle")
_SHORT = 3
_MOST_WORDS = 12


class Match(NamedTuple):
    """`students` holds one id for a match, several for a doubt, and none for a miss."""

    students: tuple[str, ...] = ()
    how: str = ""
    conflicting: bool = False
    """The sender's other files cannot resolve the doubt."""


def _words(name: str) -> list[str]:
    plain = "".join(c for c in unicodedata.normalize("NFKD", name.casefold()) if not unicodedata.combining(c))
    return re.findall(r"[^\W_]+", plain.replace("'", "").replace("’", ""))


def _spellings(name: str) -> set[str]:
    """A name run together, starting from each of its words: systems put the family name first."""
    words = _words(name)
    return {"".join(words[k:] + words[:k]) for k in range(len(words))}


class Directory:
    def __init__(self, versions: Sequence[Version]) -> None:
        self._index: dict[tuple[str, str], set[str]] = {}
        self.aliases: dict[str, dict[str, str]] = {}
        for version in versions:
            self._learn(version.id, {"id": version.id, "file": file_name(version.id), **version.aliases})
            self.aliases[version.id] = dict(version.aliases)
            for kind, keys in (("name", _spellings(version.name)), ("code", version.codes)):
                for key in keys:
                    self._index.setdefault((kind, key), set()).add(version.id)

    def _learn(self, student: str, aliases: dict[str, str]) -> None:
        for kind, alias in aliases.items():
            # A system's own numbers may coincide with someone else's student number.
            self._index.setdefault((kind if kind in _OWN_NUMBERS else "id", alias.casefold()), set()).add(student)
            if kind in ("id", "number") and alias.isdigit():
                self._index.setdefault(("number", alias.lstrip("0")), set()).add(student)

    def _find(self, kind: str, keys: Iterable[str]) -> tuple[str, ...]:
        return tuple(sorted({student for key in keys for student in self._index.get((kind, key), ())}))

    def by_id(self, keys: Iterable[str]) -> tuple[str, ...]:
        """A spreadsheet may have dropped an id's leading zeros."""
        folded = [key.strip().removeprefix("#").casefold() for key in keys]
        return self._find("id", folded) or self._find("number", [key.lstrip("0") for key in folded if key.isdigit()])

    def by_name(self, name: str) -> tuple[str, ...]:
        return self._find("name", ["".join(_words(name))])

    def link(self, people: Iterable[Student]) -> None:
        """Learn a system's ids from its gradebook, for a roster that did not have them."""
        people = list(people)
        names = Counter(person.name for person in people)
        for person in people:
            shared = [alias for kind, alias in person.aliases.items() if kind not in _OWN_NUMBERS]
            own = person.id not in (person.aliases.get(kind) for kind in _OWN_NUMBERS)
            namesakes = names[person.name] if person.name else 0
            found = self.by_id([*shared, *[person.id] * own]) or (self.by_name(person.name) if namesakes == 1 else ())
            if len(found) == 1:
                self._learn(found[0], person.aliases)
                self.aliases[found[0]] |= person.aliases

    def claimed(self, text: str) -> tuple[str, ...]:
        """The students whose id the work gives as its own."""
        return self.by_id(found.rstrip(".") for found in _ID.findall(text[:4000]))

    def coded(self, text: str) -> tuple[str, ...]:
        """The students whose codes it carries. One that is shared says nothing."""
        if not _INSIDE_A_CODE.search(text):
            return ()
        owners = (self._find("code", [code]) for code in _CODE.findall(text.upper()))
        return tuple(sorted({found[0] for found in owners if len(found) == 1}))

    def _signed(self, text: str) -> tuple[str, ...]:
        """Those named by a first line that holds a name, an id or both, and nothing else."""
        tokens = re.findall(r"[^\s,:#*()]+", text.lstrip()[:120].partition("\n")[0])
        ids = [token for token in tokens if len(token) > _SHORT and self.by_id([token])]
        rest = " ".join(token for token in tokens if token not in ids)
        named = self.by_name(rest)
        return tuple(sorted({*self.by_id(ids), *named})) if named or not _words(rest) else ()

    def _clues(self, upload: Upload, text: str) -> Iterator[Match]:
        path = PurePosixPath(upload.name)
        if upload.system in _OWN_NUMBERS:
            yield Match(self._find(upload.system, upload.sender), f"its {upload.system.title()} id")
        elif upload.system != "brightspace":
            yield Match(self.by_id(upload.sender), "its sender")
        if upload.system == "plain":
            yield Match(self.by_id([path.stem]), "its file name")
            parts = {*path.parts[:-1], *re.split(r"[\s_()-]+", path.stem), *re.split(r"[\s_()/]+", upload.name)}
            yield Match(self.by_id(part for part in parts if len(part) > _SHORT), "its file name")
        yield Match(self.claimed(text), "the id inside it")
        yield Match(self.coded(text), "the code inside it")
        for name in (
            [upload.person] if upload.person else [*_NAME.findall(text[:4000])[:1], path.stem, path.parent.name]
        ):
            yield Match(self.by_name(name), "name")
        if upload.system == "plain":
            yield Match(self.by_id(path.parts[-2:-1]), "its folder")
            words = _words(path.stem)[:_MOST_WORDS]
            runs = ("".join(words[i:j]) for i in range(len(words)) for j in range(i + 2, len(words) + 1))
            yield Match(self._find("name", runs), "the name in its file name")
        yield Match(self._signed(text), "the first line inside it")

    def match(self, upload: Upload, text: str) -> Match:
        found = next((clue for clue in self._clues(upload, text) if clue.students), Match())
        named = self.by_name(upload.person)
        if not named or set(named) & set(found.students):
            return found
        # A copied file carries its author's id, so what is inside cannot outweigh who sent it.
        # Moodle's numbers change with each assignment, so a roster's may be out of date.
        if "inside" in found.how or upload.system == "moodle":
            return Match(named, "name")
        # On a form the id is typed too, and one wrong digit makes it a classmate's.
        if upload.system == "form":
            return Match((*named, *found.students), "its name and its id, which disagree", conflicting=True)
        return found
