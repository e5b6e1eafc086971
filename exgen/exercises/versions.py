"""Many versions of one question, no two alike."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from functools import partial

from exgen.errors import InputError
from exgen.exercises.question import Maker, Question
from exgen.generator.lots import Lot
from exgen.progress import Progress, mapped, silent

_REDRAWS = 300
_FUSSY_REDRAWS = 12
_ONE_IN = 25
"""No answer is given to more than one version in this many, where the question has enough answers."""


def _made(maker: Maker, seed: str, attempt: int = 0) -> tuple[Question, Hashable, Hashable | None]:
    question = maker(Lot(seed, attempt))
    return question, question.fingerprint(), question.giveaway()


def versions(
    maker: Maker,
    seeds: Sequence[str],
    taken: Iterable[Question] = (),
    jobs: int = 1,
    progress: Progress = silent,
    stage: str = "Generating",
) -> list[Question]:
    """One version for each seed. Each depends on its seed and on those before it, never on those after."""
    earlier = list(taken)
    seen = {question.fingerprint() for question in earlier}
    answers = Counter(answer for question in earlier if (answer := question.giveaway()) is not None)
    made, counted = list[Question](), answers.total()
    for seed, drawn in zip(seeds, mapped(partial(_made, maker), seeds, jobs, stage, progress), strict=True):
        # The fewer problems there are, the sooner it is clear that none is left.
        for attempt in range(1, min(_REDRAWS, _FUSSY_REDRAWS + 6 * len(seen)) + 2):
            question, fingerprint, answer = drawn
            common = answer is not None and answers[answer] >= max(1, counted // _ONE_IN)
            # If redrawing has brought no other answer so far, there is probably none.
            is_only = 1 < answers[answer] == counted
            if fingerprint not in seen and not (common and not is_only and attempt <= _FUSSY_REDRAWS):
                break
            progress("Replacing repeats", len(made), len(seeds))
            drawn = _made(maker, seed, attempt)
        else:
            raise InputError(
                f"too few different problems meet this request: the search found only {len(seen):,}",
                "Ask for fewer, or allow a larger size or larger numbers.",
            )
        seen.add(fingerprint)
        answers.update([] if answer is None else [answer])
        counted += answer is not None
        made.append(question)
    return made
