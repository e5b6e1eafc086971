"""Writing out a LaTeX file's own macros. This is substitution of text, under a limit; nothing is run."""

import re
from functools import partial

from exgen import limits
from exgen.reader.decoding import blanked

_BRACED = r"\{((?:[^{}]|\{(?:[^{}]|\{[^{}]{0,80}\}){0,80}\}){0,200})\}"
_DEFINITION = re.compile(
    r"\\(?:(?:re)?newcommand\*? ?\{?|def ?)\\([A-Za-z]{1,30})\}? ?(?:\[([1-4])\]|((?:#[1-4]){1,4}))? ?" + _BRACED
)
_ARGUMENT = rf" ?(?:{_BRACED}|([A-Za-z0-9]))"
_MOST_MACROS = 60


def expanded(text: str) -> str:
    """Every line keeps its number."""
    definitions = _DEFINITION.findall(text)[:_MOST_MACROS]
    text = _DEFINITION.sub(lambda found: blanked(found[0]), text)
    # Later macros are made of earlier ones.
    for name, count, parameters, body in reversed(definitions):
        use = re.compile(rf"\\{name}(?![A-Za-z])" + _ARGUMENT * (int(count or 0) or len(parameters) // 2))
        growth = sum(len(body) + body.count("#") * len(found[0]) for found in use.finditer(text))
        if len(text) + growth <= 2 * limits.WORK_CHARACTERS:
            text = use.sub(partial(_filled, body), text)
    return text


def _filled(body: str, use: re.Match[str]) -> str:
    arguments = [braced or single or "" for braced, single in zip(use.groups()[::2], use.groups()[1::2], strict=True)]
    text = re.sub(r"#([1-4])", lambda number: "".join(arguments[int(number[1]) - 1 :][:1]), body).replace("\n", " ")
    return text + " " * text[-1:].isalpha() + "\n" * use[0].count("\n")
