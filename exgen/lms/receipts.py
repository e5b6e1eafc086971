"""Blackboard's receipts, which name the sender of an attempt and hold its typed-in answer."""

import os
import re
from collections import Counter
from dataclasses import replace

from exgen.errors import InputError, quoted
from exgen.lms.filenames import BLACKBOARD, find
from exgen.lms.records import Upload
from exgen.reader.decoding import decode

_NAME = re.compile(r"(?m)^Name: *(.{0,200}?) *\(([^()\n]+)\) *$")
_STOCK = re.compile(r"There (?:is|are) no (?:student|text|submission)[^\n]*")
_ABOUT_THE_WORK = re.compile(r"(?i)=|\b(?:(?:question|problem|q) ?[0-9]|typo|should (?:be|read)|meant|correction)")
_HEADING = re.compile(r"(?im)^\W*(?:question|problem|q) ?[0-9]+\W*$")


def _field(text: str) -> str:
    return "" if _STOCK.fullmatch(text.strip()) else text.lstrip(" ").strip("\n").rstrip()


def _fields(text: str) -> tuple[str, str, int] | None:
    """What was typed in, any comment that may bear on it, and how many files were attached."""
    _, label, rest = text.partition("\nSubmission Field:")
    if not label:
        return None
    # The last of each label is Blackboard's; an earlier one is the student's own word.
    later = []
    for closing in ("\nFiles:", "\nComments:"):
        rest, _, after = rest.rpartition(closing) if closing in rest else (rest, "", "")
        later.append(_field(after))
    attached, comments = later
    # Some students take the box for comments to be the one for the answer.
    is_work = bool(_HEADING.search(comments)) or comments.count("=") + comments.count("|") > 2
    typed = "\n\n".join(filter(None, (_field(rest), comments * is_work)))
    remark = "" if is_work or not _ABOUT_THE_WORK.search(comments) else " ".join(comments.split())
    return typed, remark, len(re.findall(r"(?m)^\s*Filename:", attached))


def applied(uploads: list[Upload]) -> list[Upload]:
    found = {u.name: match for u in uploads if u.system == "blackboard" and (match := find(BLACKBOARD, u.name))}
    present = Counter(
        (found[u.name]["prefix"], u.time) for u in uploads if u.name in found and not found[u.name]["receipt"]
    )
    people: dict[str, tuple[str, str]] = {}
    read: dict[str, Upload] = {}
    remarks: dict[str, Upload] = {}
    for upload in uploads:
        match = found.get(upload.name)
        if not match or not match["receipt"] or upload.trouble or upload.ignored:
            continue
        try:
            text = decode(upload.content)
        except InputError:
            text = ""
        if (named := _NAME.search(text)) and match["prefix"].endswith(f"_{named[2]}"):
            people[match["prefix"]] = named[1], named[2]
        fields = _fields(text)
        typed, remark, attached = fields or ("", "", 0)
        if remark:
            trouble = f"its comment may bear on the mark: {quoted(remark, 200)}"
            remarks[upload.name] = replace(upload, name=f"{upload.name} (comment)", content=b"", trouble=trouble)
            found[remarks[upload.name].name] = match
        if fields is None and not named:
            read[upload.name] = replace(upload, trouble="it is a receipt in a language or form that is not known")
        elif attached > present[match["prefix"], upload.time]:
            read[upload.name] = replace(upload, trouble="it is a receipt for a file that is not in the download")
        else:
            read[upload.name] = replace(upload, content=typed.encode(), ignored="" if typed else "a receipt")
    titles = sorted(prefix.removesuffix(login) for prefix, (_, login) in people.items())
    common = os.path.commonprefix([match["prefix"] for match in found.values()])  # noqa: RUF071 (not paths)
    titles = [*dict.fromkeys(titles), common[: common.rfind("_") + 1]]

    def signed(upload: Upload) -> Upload:
        if upload.name not in found:
            return upload
        prefix = found[upload.name]["prefix"]
        title = next((title for title in titles if title and prefix.startswith(title)), "")
        person, login = people.get(prefix, ("", prefix.removeprefix(title) if title else prefix.rpartition("_")[2]))
        return replace(upload, sender=(login,), person=person)

    pairs = ((read.get(upload.name, upload), remarks.get(upload.name)) for upload in uploads)
    return [signed(upload) for pair in pairs for upload in pair if upload]
