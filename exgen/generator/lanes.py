"""Many small integers side by side in one big integer.

Adding two such integers, or multiplying one by a number, acts on every lane at once. That lets the
search follow a thousand right-hand sides, and a thousand objectives, through a pivot for the price of a few.
A set of lanes is a mask: the top bit of each lane in it.
"""

from collections.abc import Sequence
from itertools import compress
from random import Random


def divided(packed: list[int], divisor: int) -> list[int]:
    """The divisor must go into every lane. Most are powers of two, and a shift is many times quicker."""
    if divisor.bit_count() == 1:
        return [value >> divisor.bit_length() - 1 for value in packed]
    return [value // divisor for value in packed]


class Lanes:
    def __init__(self, count: int, width: int) -> None:
        self.count, self.width = count, width
        self.ones = ((1 << count * width) - 1) // ((1 << width) - 1)
        self.everyone = self.ones << width - 1
        self._below = self.everyone - self.ones
        self._bounds: dict[int, int] = {}

    def pack(self, values: Sequence[int]) -> int:
        half = 1 << self.width - 1
        digits = {value: format(value + half, f"0{self.width}b") for value in set(values)}
        return int("".join(map(digits.__getitem__, reversed(values))), 2) - self.everyone

    def gathered(self, packed: Sequence[int], mask: int, into: "Lanes") -> tuple[tuple[int, ...], int]:
        """The first lanes of a mask, moved side by side into fewer lanes of this width; and those that they fill."""
        width, layout = self.width, f"0{self.count * self.width}b"
        starts = list(compress(range(0, self.count * width, width), map("1".__eq__, format(mask, layout)[::width])))
        starts = starts[-into.count :]
        filled = into.everyone & (1 << len(starts) * width) - 1
        written = (format(each + self.everyone, layout) for each in packed)
        return tuple(int("0" + "".join([bits[k : k + width] for k in starts]), 2) - filled for bits in written), filled

    def nonnegative(self, packed: int, among: int) -> int:
        return (packed + self.everyone) & among

    def positive(self, packed: int, among: int) -> int:
        return (packed + self._below) & among

    def zero(self, packed: int, among: int) -> int:
        return ((packed + self.everyone) ^ (packed + self._below)) & among

    def within(self, packed: int, bound: int, among: int) -> int:
        if bound not in self._bounds:
            self._bounds[bound] = self.everyone + bound * self.ones
        shift = self._bounds[bound]
        return (shift + packed) & (shift - packed) & among

    def pick(self, mask: int, chance: Random) -> int:
        """Some lane of a mask that is not empty."""
        start = chance.randrange(self.count) * self.width
        rest = mask >> start
        if not rest:
            start, rest = 0, mask
        return (start + (rest & -rest).bit_length() - 1) // self.width

    def only(self, lane: int) -> int:
        return 1 << (lane + 1) * self.width - 1

    def value(self, packed: int, lane: int) -> int:
        return ((packed + self.everyone) >> lane * self.width & (1 << self.width) - 1) - (1 << self.width - 1)
