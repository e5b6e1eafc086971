"""The randomness of one version."""

from random import Random


class Lot(Random):
    """For one attempt at a version."""

    def __init__(self, seed: str, attempt: int) -> None:
        super().__init__(f"{seed}/{attempt}")
        self.lot, self.attempt = f"{seed}/lot", attempt


def lasting(chance: Random) -> Random:
    """For what must be the same in every attempt.

    Otherwise, replacing repeats would favour whichever outcome of a mix repeats least.
    """
    return Random(chance.lot) if isinstance(chance, Lot) else chance


def earlier_attempts(chance: Random) -> int:
    return chance.attempt if isinstance(chance, Lot) else 0
