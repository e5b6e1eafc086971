"""A program typed as a list, where "- " may be a bullet or a minus sign."""

from collections.abc import Callable
from copy import copy
from dataclasses import replace

from exgen.checker.parts import Parts
from exgen.checker.report import Remark, Report, doubt
from exgen.reader import stated


def either_way(parts: Parts, label: str, mark: Callable[[Parts], None]) -> None:
    """Mark the program under this label. Its dashes are bullets unless it does better with minus signs."""
    field = parts.fields.get(label)
    dashes = stated.unbulleted(field.text) if field else None
    if field is None or dashes is None:
        mark(parts)
        return

    def tried(text: str) -> Report:
        trial = copy(parts)
        trial.fields = {**parts.fields, label: replace(field, text=text)}
        trial.items, trial.findings, trial.remarks = [], [], []
        mark(trial)
        return Report(tuple(trial.items), tuple(trial.findings), tuple(trial.remarks))

    best, literal = max(map(tried, dashes.texts), key=lambda report: report.score), tried(field.text)
    # A list that cannot be read goes to review, and not to whatever its minus signs would earn.
    doubtful = literal.needs_review or (best.needs_review and literal.findings)
    if not dashes.throughout:
        why = 'only some rows start with it. Remove the bullets, or write a minus as in "-2x1".'
        unsure = doubt(dashes.line, why, 'This "-" may be a bullet or a minus sign:')
        best = replace(best, findings=(unsure,)) if best.score > literal.score and not best.needs_review else literal
    elif literal.score > best.score and not doubtful:
        best = literal
    else:
        parts.remarks.append(
            Remark(dashes.line, 'The "-" that starts each row is read as a bullet, not as a minus sign.')
        )
    parts.items += best.items
    parts.findings += best.findings
    parts.remarks += best.remarks
