"""The text of an HTML page, with its tables, subscripts and MathML kept readable."""

import re
from html.parser import HTMLParser

from exgen.reader.decoding import OBJECT

_BLOCKS = {"p", "div", "li", "tr", "mtr", "pre", "blockquote", "section", *(f"h{k}" for k in range(1, 7))}
_SILENT = {"script", "style", "title", "annotation", "annotation-xml", "s", "del", "strike"}
_JOINED = {"mfrac": "(({})/({}))", "msub": "{}_{{{}}}", "msup": "{}^{{{}}}", "msubsup": "{}_{{{}}}^{{{}}}"}
_MATH = {*_JOINED, "mrow", "mi", "mn", "mo", "mtext", "mstyle", "mpadded"}
_DEEPEST = 60


class _Page(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        # Each open MathML element collects its children apart, to be joined when it closes.
        self.open: list[tuple[str, list[str]]] = [("", [])]
        self.silent: list[str] = []
        self.cells = self.verbatim = 0
        self.in_cell = False

    def put(self, text: str) -> None:
        if text and not self.silent:
            self.open[-1][1].append(text)

    def end_line(self) -> None:
        parts = self.open[-1][1]
        if parts and not parts[-1].endswith("\n"):
            self.put("\n")

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = dict(attrs)
        if (
            tag in _SILENT
            or (self.silent and tag == self.silent[-1])
            or (tag == "span" and given.get("aria-hidden") == "true")
        ):
            self.silent.append(tag)
        elif tag in _MATH and len(self.open) < _DEEPEST:
            self.open.append((tag, []))
        elif tag == "img":
            # Canvas stores an equation as an image that carries its LaTeX.
            equation = given.get("data-equation-content") or (
                "equation" in (given.get("class") or "") and given.get("alt")
            )
            self.put(f" {equation.removeprefix('LaTeX:')} " if equation else OBJECT)
        elif tag in ("td", "th", "mtd"):
            self.put(" & " * (self.cells > 0))
            self.cells, self.in_cell = self.cells + 1, True
        elif tag in ("tr", "mtr") or (tag in _BLOCKS and not self.in_cell):
            self.end_line()
            self.cells, self.verbatim = 0, self.verbatim + (tag == "pre")
        else:
            self.put({"br": " " if self.in_cell else "\n", "sub": "_{", "sup": "^{"}.get(tag, ""))

    def handle_endtag(self, tag: str) -> None:
        if self.silent:
            self.silent = self.silent[:-1] if self.silent[-1] == tag else self.silent
        elif tag in _MATH and self.open[-1][0] == tag:
            parts = self.open.pop()[1]
            joined = _JOINED.get(tag, "").format(*parts, "", "", "") or "".join(parts)
            self.put(joined or " ")
        elif tag in ("td", "th", "mtd"):
            self.in_cell = False
        elif tag in ("table", "mtable"):
            self.in_cell = False
            self.put("\n")
        elif tag in _BLOCKS and not self.in_cell:
            self.end_line()
            self.verbatim = max(0, self.verbatim - (tag == "pre"))
        else:
            self.put("}" * (tag in ("sub", "sup")))

    def handle_data(self, data: str) -> None:
        if self.verbatim:
            self.put(data)
        elif data.strip(" \t\n") or (len(self.open) == 1 and "\n" not in data):
            self.put(re.sub(r"\s*\n\s*", " ", data))


def page_text(markup: str) -> str:
    """With OBJECT for each picture."""
    page = _Page()
    page.feed(markup)
    page.close()
    text = "".join(part for _, parts in page.open for part in parts).replace("\u00a0", " ")
    return re.sub(r"\^\{([0-9]+)\} ?[/⁄] ?_\{([0-9]+)\}", r"(\1/\2)", text)
