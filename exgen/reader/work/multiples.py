"""A fraction with M after it: in a row that only spaces divide, `2/3 M` may be one entry or two."""

from itertools import pairwise

from exgen.reader.work.cells import Cell


def split_multiples(cells: list[Cell]) -> list[int]:
    """The places of the fractions that are one space before an entry that starts with M."""
    return [
        k
        for k, (first, second) in enumerate(pairwise(cells))
        if first.figure
        and second.figure
        and "/" in first.text
        and not first.figure.penalty
        and second.text.startswith("M")
        and second.figure.place.start == first.figure.place.end + 1
    ]


def joined(cells: list[Cell], places: list[int]) -> list[Cell]:
    cells = list(cells)
    for k in reversed(places):
        first, second = cells[k : k + 2]
        assert first.figure and second.figure
        place = first.figure.place._replace(end=second.figure.place.end)
        figure = second.figure._replace(place=place, penalty=first.figure.value * second.figure.penalty)
        cells[k : k + 2] = [Cell(first.text + second.text, figure)]
    return cells
