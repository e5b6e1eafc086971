"""One pass over a piece of work, sorting each segment into what it is."""

from collections import Counter
from collections.abc import Collection, Sequence
from itertools import accumulate, groupby

from exgen import limits
from exgen.errors import InputError
from exgen.reader.expressions import TIMES_M
from exgen.reader.tokens import Token
from exgen.reader.work import claims, equations, pivots, tables
from exgen.reader.work.cells import Line, cells
from exgen.reader.work.multiples import split_multiples
from exgen.reader.work.segments import Segment, segments
from exgen.reader.work.systems import systems
from exgen.reader.work.vocabulary import Vocabulary
from exgen.reader.work.written import Equation, Place, Role, System, Tableau, Unread, Work


def read(text: str, vocabulary: Vocabulary, variables: int, sizes: Collection[int]) -> Work:
    """`variables` counts the decision variables; `sizes` are the numbers of rows that a dictionary may have."""
    return _Reader(Work(text.split("\n")), vocabulary, variables, sizes).read(list(segments(text, vocabulary)))


class _Reader:
    def __init__(self, work: Work, vocabulary: Vocabulary, variables: int, sizes: Collection[int]) -> None:
        self.work, self.vocabulary, self.variables, self.sizes = work, vocabulary, variables, sizes
        self.rows: list[Equation] = []
        self.generals: list[equations.General] = []

    def read(self, found: list[Segment]) -> Work:
        work = self.work
        legible = []
        for segment in found:
            if segment.row or len(segment.tokens) <= min(limits.NESTING, limits.LINE_SYMBOLS):
                legible.append(segment)
                continue
            brackets = ((t.text == "(") - (t.text == ")") for t in segment.tokens)
            depth = max(accumulate(brackets))
            if len(segment.tokens) > limits.LINE_SYMBOLS or depth > limits.NESTING:
                why = f"it has more than {limits.LINE_SYMBOLS} symbols or {limits.NESTING} open brackets. Break it up."
                work.unread.append(Unread(Place(segment.line), why))
            else:
                legible.append(segment)
        rest = self.read_tableaux(legible)
        if "&" in (text := "".join(work.lines)) or not text.isascii():
            rest = [s if s.row else Segment([t for t in s.tokens if t.text != "&"], s.paragraph) for s in rest]
        plain = _without_bullets(rest)
        owners = self.read_equations(plain)
        blocks = systems(self.rows, self.sizes, self.vocabulary)
        if not work.blocks and not any(block.complete for block in blocks):
            self.read_generals()
        work.blocks += [] if work.blocks and not any(block.complete for block in blocks) else blocks
        work.blocks.sort(key=lambda block: block.line)
        used = {
            id(row)
            for block in work.blocks
            if isinstance(block, System)
            for row in block.rows
            if block.complete or not row.is_constant
        }
        work.unread += [Unread(row.place, row.why, id(row) in used) for row in self.rows if row.right is None]
        for segment, rows in zip(plain, owners, strict=True):
            self.read_words(segment, rows, not used.isdisjoint(map(id, rows)))
        for unread in work.unread:
            work.roles[unread.place.line] = "unreadable"
        return work

    def read_tableaux(self, found: list[Segment]) -> list[Segment]:
        """Take out the tableaux, and return the other segments."""
        vocabulary, work = self.vocabulary, self.work
        # A tableau has at least two rows, so one of them comes before the last line.
        if all(_is_no_table(s) or sum(token.kind == "number" for token in s.tokens) < 2 for s in found[:-1]):
            return found
        lines = [
            Line([], s.line, s.paragraph, False)
            if _is_no_table(s)
            else cells(s.tokens, s.paragraph, work.lines[s.line - 1], vocabulary)._replace(position=k)
            for k, s in enumerate(found)
        ]
        is_row = [tables.is_row(line, self.variables) for line in lines]
        taken: set[int] = set()
        for numeric, group in groupby(range(len(lines)), key=is_row.__getitem__):
            run = list(group)
            header = self.header(found[run[0] - 1], lines[run[0] - 1], lines[run[-1]]) if numeric and run[0] else None
            for part in self.separate([lines[k] for k in run]) if numeric else ():
                height = sum(not tables.is_aside(line) for line in part)
                if height > min(self.sizes) or (height > 1 and (header or part[0].figures > self.variables + 1)):
                    taken.update((line.position for line in part), [run[0] - 1] if header else [])
                    self.note_slack_letters(header)
                    work.blocks.append(tables.tableau(header, part, vocabulary, work.unread))
        work.roles.update((lines[k].line, "tableau") for k in taken)
        return [segment for k, segment in enumerate(found) if k not in taken]

    def header(self, segment: Segment, line: Line, row: Line) -> Line | None:
        names = sum(self.vocabulary.is_variable(cell.text) for cell in line.cells)
        entries = row.figures - len(split_multiples(row.cells))
        if names < entries - 4 or any(note.certain for note in pivots.notes(segment.tokens, self.vocabulary)):
            return None
        return line if tables.is_header(line, self.vocabulary) else None

    def separate(self, run: list[Line]) -> list[list[Line]]:
        """Rows of numbers, as one tableau each. An empty line ends one only once it has enough rows."""
        parts: list[list[Line]] = []
        height = max(self.sizes) + 1
        for _, group in groupby(run, key=lambda line: line.paragraph):
            lines = list(group)
            if parts and len(parts[-1]) + len(lines) <= height:
                parts[-1] += lines
            else:
                parts.append(lines)
        step = [height if len(part) > height + 2 and len(part) % height == 0 else len(part) for part in parts]
        return [part[k : k + size] for part, size in zip(parts, step, strict=True) for k in range(0, len(part), size)]

    def note_slack_letters(self, header: Line | None) -> None:
        letters = [cell.text for cell in header.cells if len(cell.text) == 1 and cell.text.isalpha()] if header else []
        self.claim_letters([letter for letter in letters if letter not in self.vocabulary.given])

    def claim_letters(self, letters: list[str]) -> None:
        """Consecutive letters, such as u, v, w or s, t, are slacks and not an objective or a parameter."""
        for letter in letters:
            if letter != "z" and {chr(ord(letter) - 1), chr(ord(letter) + 1)} & set(letters) - {"z"}:
                self.vocabulary.claim_as_slack(letter)

    def read_equations(self, found: Sequence[Segment]) -> list[list[Equation]]:
        """The rows that each segment holds."""
        vocabulary, owners = self.vocabulary, []
        previous: Equation | None = None
        for segment in found:
            if segment.row:
                owners.append([previous := segment.row])
                continue
            readings = []
            for piece in filter(None, equations.pieces(segment.tokens)):
                near = (
                    previous if previous and (previous.paragraph == segment.paragraph or piece[0].text == "=") else None
                )
                reading = equations.read(piece, segment.paragraph, vocabulary, near)
                previous = reading if isinstance(reading, Equation) else None
                readings.append(reading)
            self.generals += [r for r in readings if isinstance(r, equations.General)]
            rows = [r for r in readings if isinstance(r, Equation)]
            listing = all(row.is_constant for row in rows) and (len(readings) > 1 or any(row.aside for row in rows))
            owners.append([] if listing else rows)
        first = [row for rows in owners for row in rows if not row.is_constant][: max(self.sizes) + 2]
        self.claim_letters([row.name for row in first if len(row.name) == 1 and row.name not in vocabulary.given])
        self.drop_listed_values(found, owners)
        moving = {name + suffix for name in vocabulary.parameters for suffix in ("", TIMES_M)}
        for rows in owners:
            # x1 = 5 + 2t belongs to a ray or a family of optima.
            if any(row.right and not moving.isdisjoint(row.right.terms) for row in rows):
                rows.clear()
            self.rows += rows
        return owners

    @staticmethod
    def drop_listed_values(found: Sequence[Segment], owners: list[list[Equation]]) -> None:
        """Several lines such as `x1 = 2`, standing by themselves, are a solution and not rows."""
        for _, group in groupby(zip(found, owners, strict=True), key=lambda pair: pair[0].paragraph if pair[1] else -1):
            together = [rows for _, rows in group]
            if len(together) > 1 and all(row.is_constant and not row.continues for rows in together for row in rows):
                for rows in together:
                    rows.clear()

    def read_generals(self) -> None:
        runs: list[list[equations.General]] = []
        for row in self.generals:
            near = runs and runs[-1][-1].paragraph == row.paragraph and row.line - runs[-1][-1].line <= 1
            runs += [] if near and len(runs[-1]) <= max(self.sizes) else [[]]
            runs[-1].append(row)
        for rows in runs:
            if len(rows) - 1 in self.sizes:
                block: Tableau = tables.from_equations(rows, self.vocabulary)
                self.work.blocks.append(block)
                self.work.roles.update((row.line, "tableau") for row in rows)

    def read_words(self, segment: Segment, rows: list[Equation], in_dictionary: bool) -> None:
        work, line = self.work, segment.line
        if segment.row and in_dictionary:
            work.roles.setdefault(line, "dictionary")
            return
        tokens = segment.tokens
        if work.roles.get(line) == "tableau" and any(token.text == "=" for token in tokens):
            return
        if in_dictionary and not _has_words(tokens, self.vocabulary):
            work.roles[line] = "dictionary"
            return
        notes = pivots.notes(tokens, self.vocabulary) if not rows or _has_words(tokens, self.vocabulary) else []
        work.pivots += notes
        claim = claims.claim(tokens, self.vocabulary)
        if in_dictionary:
            # Only a remark beside the row can be a conclusion.
            claim.values, claim.assignments, claim.tuples = [], [], []
            claim.outcomes -= set() if claim.headed else {"optimal"}
        work.loose += [] if in_dictionary or notes else claim.loose
        if claim:
            work.claims.append(claim)
        mathematical = any(token.kind in ("relation", "number") for token in tokens) and not _has_words(
            tokens, self.vocabulary
        )
        role: Role = (
            "dictionary"
            if in_dictionary
            else "pivot"
            if notes
            else "conclusion"
            if claim
            else "scratch"
            if mathematical
            else "prose"
        )
        if work.roles.get(line, "prose") in ("prose", "scratch"):
            work.roles[line] = role
        if role in ("scratch", "prose") and not rows and (trouble := _trouble(tokens, self.vocabulary)):
            work.unread.append(trouble)


def _is_no_table(segment: Segment) -> bool:
    """Most lines are plainly `x4 = … x1 …`, and cutting them into cells would be wasted."""
    if segment.row:
        return True
    tokens = segment.tokens
    return (
        len(tokens) > 3 and tokens[1].text == "=" and any(t.kind == "name" and t.text[-1].isdigit() for t in tokens[2:])
    )


def _has_words(tokens: Sequence[Token], vocabulary: Vocabulary) -> bool:
    names = [token.text for token in tokens if len(token.text) > 2 and token.kind == "name"]
    return bool(names) and not all(map(vocabulary.is_variable, names))


def _trouble(tokens: Sequence[Token], vocabulary: Vocabulary) -> Unread | None:
    """Mathematics that is neither a row nor any scratch work that we know."""
    counts = Counter(token.text for token in tokens)
    names = [token.text for token in tokens if token.kind == "name" and vocabulary.is_unmistakable(token.text)]
    operations = any(name[0] in "rl" and name not in vocabulary.given for name in names)
    if operations or len(names) < 2 or not counts["+"] + counts["-"] or _has_words(tokens, vocabulary):
        return None
    parser = vocabulary.parser(tokens)
    try:
        while not parser.done:
            parser.sum()
            if not (
                parser.done or parser.kind() == "relation" or parser.text() in (",", ";", ".", ":", "=>", "->", "<->")
            ):
                raise parser.error("this is not understood", "Write a row as x4 = 14 - 2x1 - x2.")
            parser.at += 1
        if any(token.kind == "relation" for token in tokens):
            return None
        return Unread(
            Place(tokens[0].line, tokens[0].column), "it has no = sign. Write a row as x4 = 14 - 2x1 - x2.", False
        )
    except InputError as error:
        column = error.column or tokens[0].column
        return Unread(Place(error.line or tokens[0].line, column, column + 1), f"{error.cause}. {error.remedy}", False)


def _without_bullets(found: list[Segment]) -> list[Segment]:
    """A dash that starts two lines running, with a space after it, is a bullet and not a minus."""

    def dashed(k: int) -> bool:
        tokens = found[k].tokens if 0 <= k < len(found) else []
        return (
            len(tokens) > 2 and tokens[0].text == "-" and tokens[1].kind == "name" and not tokens[0].touches(tokens[1])
        )

    def marker(k: int) -> int:
        tokens = found[k].tokens
        if dashed(k) and (dashed(k - 1) or dashed(k + 1)):
            return 1
        numbered = (
            len(tokens) > 2
            and tokens[0].text.isdigit()
            and tokens[1].text in (".", ")")
            and not tokens[1].touches(tokens[2])
        )
        return 2 if numbered else int(len(tokens) > 1 and tokens[0].text in ("*", "•", ">", "|", "#"))

    return [
        s if s.row or (s.tokens and s.tokens[0].kind == "name") else s._replace(source=s.tokens[marker(k) :])
        for k, s in enumerate(found)
    ]
