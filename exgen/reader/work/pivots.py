"""Pivots named in words, by arrows or by position."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from exgen.reader.tokens import Token
from exgen.reader.work.vocabulary import Vocabulary
from exgen.reader.work.written import PivotNote

_ENTERS = re.compile(r"ent(er(s|ed|ing)?|rant|ry)|incoming|ev|introduce|bring")
_LEAVES = re.compile(r"leav(es?|ing)|exit(s|ed|ing)?|depart(s|ing)?|outgoing|lv|dv|remove")
_FILLERS = frozenset(
    [
        "will",
        "must",
        "should",
        "is",
        "are",
        "be",
        "the",
        "our",
        "as",
        "then",
        "to",
        "now",
        "comes",
        "goes",
        "therefore",
        "new",
        "basic",
        "nonbasic",
        "variable",
        "var",
        "so",
        "chosen",
    ]
)
_DOUBTS = frozenset("not cannot can't never no nothing none could would might if or either neither nor whether".split())  # noqa: SIM905
_SWAPS = frozenset("pivot pivots pivoting swap swapping exchange switch replace replaced replaces replacing".split())  # noqa: SIM905
_JOINS = frozenset(
    (",", "->", "<-", "<->", "=>", "/", "-", "(", ")", "[", "]", ";", ":", ".", "and", "for", "then", "&", "|", "*")
)
_IN_PLACE_OF = re.compile(r"\b(?:in place of|in exchange for|in favou?r of|replac(?:e|es|ing|ed by)) (\S+)")
_COUNTERS = frozenset(("step", "iteration", "iter", "phase", "special"))
_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth")


@lru_cache(maxsize=1024)
def _is_verb(word: str) -> bool:
    return bool(_ENTERS.fullmatch(word) or _LEAVES.fullmatch(word))


def _clauses(tokens: Sequence[Token]) -> Iterator[list[Token]]:
    clause: list[Token] = []
    for token in tokens:
        if token.text in (",", ";", ".", "so", "but", "hence", "thus", "=>", "because", "since"):
            yield clause
            clause = []
        else:
            clause.append(token)
    yield clause


def _roles(tokens: Sequence[Token], vocabulary: Vocabulary) -> Iterator[tuple[bool, str, bool]]:
    """For each verb: whether it means entering, its variable, and whether that is certain."""
    words = [token.text for token in tokens]
    terse = "in" in words and "out" in words
    verbs = set(filter(_is_verb, words))
    if not terse and not verbs:
        return
    subject = ""
    for clause in _clauses(tokens):
        texts = [token.text for token in clause]
        named = [k for k, token in enumerate(clause) if token.kind == "name" and vocabulary.is_unmistakable(token.text)]
        taken = -1
        for k, word in enumerate(texts):
            if not (terse or word in verbs):
                continue
            brief = terse and word in ("in", "out") and texts[k + 1 : k + 2] not in (["the"], ["row"], ["of"])
            enters = bool(_ENTERS.fullmatch(word)) or (brief and word == "in")
            if not (enters or _LEAVES.fullmatch(word) or brief) or _DOUBTS.intersection(texts[: k + 3]):
                continue
            before = next((j for j in reversed(named) if taken < j < k), None)
            after = next((j for j in named if j > k), None)
            if before is not None and all(
                t in _FILLERS or t in ("(", ")", ":", "=", "-") for t in texts[before + 1 : k]
            ):
                yield enters, texts[taken := before], "tie" not in texts
            elif after is not None and all(
                t in _FILLERS or t in (":", "=", "-", "->", "(", "in", "basis") for t in texts[k + 1 : after]
            ):
                yield enters, texts[taken := after], True
            elif "it" in texts[:k] and (subject or before is not None):
                yield enters, subject if before is None else texts[before], False
        subject = texts[named[0]] if named else subject


def _position(text: str, word: str) -> int:
    if word[:3] not in text:
        return 0
    ordinal = re.search(
        rf"\b({'|'.join(_ORDINALS)}|[0-9]{{1,2}}(?= (?:st|nd|rd|th)))(?: (?:st|nd|rd|th))? {word}\b", text
    )
    if ordinal:
        return _ORDINALS.index(ordinal[1]) + 1 if ordinal[1] in _ORDINALS else int(ordinal[1])
    counted = re.search(rf"\b{word}(?: [:=#])? ?([0-9]{{1,2}})\b", text)
    return int(counted[1]) if counted else 0


def notes(tokens: Sequence[Token], vocabulary: Vocabulary) -> list[PivotNote]:
    line, words = tokens[0].line, [token.text for token in tokens]
    # The form that the sheet asks for needs no search.
    usual = len(words) == 5 and words[1:3] + words[4:] == ["enters", ",", "leaves"]
    if usual and all(
        t.kind == "name" and t.text[-1].isdigit() and vocabulary.is_unmistakable(t.text) for t in tokens[::3]
    ):
        return [PivotNote(line, words[0]), PivotNote(line, "", words[3])]
    found: list[PivotNote] = []
    for enters, name, certain in _roles(tokens, vocabulary):
        found.append(PivotNote(line, name if enters else "", "" if enters else name, certain=certain))
    text = " ".join(words)
    if len(found) == 1 and (other := _IN_PLACE_OF.search(text)) and vocabulary.is_unmistakable(other[1]):
        note = found[0]
        found = [note._replace(entering=note.entering or other[1], leaving=note.leaving or other[1])]
    if found:
        return found
    swaps = bool(_SWAPS.intersection(words)) and not _DOUBTS.intersection(words)
    if compact := re.search(r"\br([0-9]{1,2}) ?,? ?c([0-9]{1,2})\b", text):
        return [PivotNote(line, row=int(compact[1]), column=int(compact[2]))]
    names = [token.text for token in tokens if token.kind == "name" and vocabulary.is_unmistakable(token.text)]
    row, column = _position(text, "row"), _position(text, "col(?:umn)?")
    if (row and column) or (swaps and (row or column) and len(names) <= 1):
        name = "".join(names[:1])
        return [PivotNote(line, "" if column else name, "" if row else name, row=row, column=column)]
    if swaps and not names and (pair := re.search(r"\( ([0-9]{1,2}) , ([0-9]{1,2}) \)", text)):
        return [PivotNote(line, row=int(pair[1]), column=int(pair[2]))]
    if any(token.kind == "relation" for token in tokens) or any(
        re.fullmatch("[rl][0-9]+", name) and name not in vocabulary.given for name in names
    ):
        return []
    counting = {
        k for k, token in enumerate(tokens) if token.kind == "number" and (k == 0 or words[k - 1] in _SWAPS | _COUNTERS)
    }
    bare = all(
        word in names or word in _JOINS or word in _SWAPS or word in _COUNTERS or k in counting
        for k, word in enumerate(words)
    )
    if names and len(names) % 2 == 0 and (bare or (swaps and len(names) == 2)):
        return [
            PivotNote(line, a, b, ordered=False, certain=swaps or "<->" in words)
            for a, b in zip(names[::2], names[1::2], strict=True)
        ]
    return []
