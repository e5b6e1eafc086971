"""Blocks as HTML with MathML, which browsers set without any script or network."""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from html import escape

from exgen.document.blocks import (
    Block,
    Bullets,
    Code,
    Display,
    Figure,
    Grid,
    Heading,
    Listing,
    Paragraph,
    Quote,
    Strong,
    Table,
    Text,
    Together,
)
from exgen.document.formula import Atom, Boxed, Formula, Matrix, Op, Raised, Var, Words
from exgen.render import names, svg

_OPERATORS = {
    "neg": '<mo form="prefix">−</mo>',
    "(": '<mo stretchy="false">(</mo>',
    ")": '<mo stretchy="false">)</mo>',
    ";": '<mo>;</mo><mspace width="1em"></mspace>',
    "∞": '<mi mathvariant="normal">∞</mi>',
    "⊤": "<mtext>T</mtext>",
}
_LONGEST_RUN = 24
_FLAGGED = ' class="flagged"'
_BAR, _RULE = ' class="bar"', ' class="rule"'


@lru_cache(maxsize=4096)
def _variable(name: str) -> str:
    stem, index, primes = parts = names.parts(name)
    letter = f"<mi>{parts.letter}</mi>" if parts.letter else f'<mi class="word">{escape(stem)}</mi>'
    below = f"<mn>{index}</mn>" if index[:1].isdigit() else f"<mi>{index}</mi>"
    # A prime is raised by its own glyph.
    after = f"<mtext>{'′' * primes}</mtext>" if primes else ""
    return (f"<msub>{letter}{below}</msub>" if index else letter) + after


@lru_cache(maxsize=256)
def _operator(symbol: str) -> str:
    return _OPERATORS.get(symbol) or f"<mo>{escape(symbol)}</mo>"


def _atom(atom: Atom) -> str:
    match atom:
        case Var(name):
            return _variable(name)
        case Op(symbol):
            return _operator(symbol)
        case _ if type(atom) is Fraction and atom.denominator == 1:
            return f"<mn>{atom.numerator}</mn>"
        case Words(words):
            return f"<mtext>{escape(words).replace(' ', '&#160;')}</mtext>"
        case Boxed(content):
            return f'<mrow class="pivot">{_atoms(content)}</mrow>'
        case Raised(content):
            return f"<mrow>{_atoms(content)}</mrow>"
        case Matrix(rows):
            body = "".join("<mtr>" + "".join(f"<mtd>{_atoms(cell)}</mtd>" for cell in row) + "</mtr>" for row in rows)
            return f'<mrow class="matrix"><mtable columnalign="right">{body}</mtable></mrow>'
        case Decimal():
            return f"<mn>{atom:f}</mn>"
    top = f"<mn>{atom.numerator}</mn>"
    return top if atom.denominator == 1 else f"<mfrac>{top}<mn>{atom.denominator}</mn></mfrac>"


def _atoms(formula: Formula) -> str:
    parts: list[str] = []
    for atom in formula.atoms:
        parts.append(
            f"<msup><mrow>{parts.pop()}</mrow>{_atom(atom)}</msup>" if isinstance(atom, Raised) else _atom(atom)
        )
    return "".join(parts)


def math(formula: Formula) -> str:
    """Browsers never break a formula, so a long one is cut into several, before its operators."""
    runs: list[list[Atom]] = [[]]
    for atom in formula.atoms:
        if (
            len(formula.atoms) > _LONGEST_RUN
            and len(runs[-1]) >= 6
            and isinstance(atom, Op)
            and atom.symbol in "+−=≤≥,"
        ):
            runs.append([])
        runs[-1].append(atom)
    return "<wbr>".join(
        f"<math>{'<mspace></mspace>' * (k > 0)}{_atoms(Formula(tuple(run)))}</math>" for k, run in enumerate(runs)
    )


def inline(text: Text) -> str:
    parts = []
    for piece in text:
        if isinstance(piece, Formula):
            parts.append(math(piece))
        elif isinstance(piece, Strong | Code):
            tag = "strong" if isinstance(piece, Strong) else "code"
            parts.append(f"<{tag}>{escape(piece.text)}</{tag}>")
        else:
            parts.append(escape(piece))
    return "".join(parts)


def _grid(grid: Grid) -> str:
    rows = []
    for i, row in enumerate(grid.rows):
        cells = "".join(
            f"<mtd{_BAR * (k in grid.bars)}>{_atoms(cell) if cell.atoms else ''}</mtd>" for k, cell in enumerate(row)
        )
        rows.append(f"<mtr{_RULE * (i in grid.rules)}>{cells}</mtr>")
    if grid.footer:
        rows.append(f'<mtr><mtd columnspan="{len(grid.rows[0])}">{_atoms(grid.footer)}</mtd></mtr>')
    table = f'<math><mtable columnalign="right">{"".join(rows)}</mtable></math>'
    return f'<div class="{"tableau" if grid.bars else "system"}" tabindex="0">{table}</div>'


def _table(table: Table) -> str:
    def row(cells: Iterable[Text], tag: str) -> str:
        pairs = zip(cells, table.align, strict=True)
        return "<tr>" + "".join(f'<{tag} class="{side}">{inline(cell)}</{tag}>' for cell, side in pairs) + "</tr>"

    body = "".join(row(cells, "td") for cells in table.rows)
    return (
        '<div class="table" '
        f'tabindex="0"><table><thead>{row(table.header, "th")}</thead><tbody>{body}</tbody></table></div>'
    )


def marked_line(quote: Quote) -> str:
    text, start, end = quote.text, max(quote.start - 1, 0), max(quote.end - 1, 0)
    if end <= start:
        return escape(text)
    return f"{escape(text[:start])}<mark>{escape(text[start:end])}</mark>{escape(text[end:])}"


def _block(block: Block) -> str:
    match block:
        case Heading(text):
            return f"<h3>{escape(text)}</h3>"
        case Paragraph(text):
            return f"<p>{inline(text)}</p>"
        case Display(formula):
            return f'<div class="formula" tabindex="0"><math>{_atoms(formula)}</math></div>'
        case Grid():
            return _grid(block)
        case Table():
            return _table(block)
        case Bullets(items, depths):
            indents = [f' style="margin-left:{min(depth, 14) * 1.2:.1f}em"' for depth in depths] or [""] * len(items)
            return (
                "<ul>"
                + "".join(f"<li{at}>{inline(item)}</li>" for item, at in zip(items, indents, strict=True))
                + "</ul>"
            )
        case Quote(line):
            return f'<pre class="quote"><span class="number">{line}</span>{marked_line(block)}</pre>'
        case Listing(lines, flagged):
            rows = [
                f'<span{_FLAGGED * (k in flagged)}><span class="number">{"▸ " * (k in flagged)}{k}</span>'
                f"{line and escape(line)}</span>\n"
                for k, line in lines
            ]
            return f'<pre class="quote listing" tabindex="0">{"".join(rows)}</pre>'
        case Figure():
            caption = f"<figcaption>{escape(block.caption)}</figcaption>" if block.caption else ""
            return f"<figure>{svg.picture(block)}{caption}</figure>"
        case Together(parts):
            return f'<div class="together">{blocks(parts)}</div>'


def blocks(parts: Iterable[Block]) -> str:
    return "\n".join(map(_block, parts))
