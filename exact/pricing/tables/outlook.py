"""What the rest of the graph could add to a piece at most, for each subset of the piece's rim."""

import cython
import numpy as np

from biconpart.core.problem import Doubles
from biconpart.exact.pricing.tables.access import Access
from biconpart.exact.pricing.tables.choices import Choices
from biconpart.exact.pricing.tables.scale import Scale

NOTHING = -1e300


class Outlook:
    """The same dynamic program as that of `Tables`, without the outlines. So it is cheap, and allows more.

    `inside` and `outside` have the rows of `choices`, and a column for each rate of the `Scale`. Where a
    piece `is_done`, `Tables` has filled its `inside`, which lowers the others' `outside`. So do `ceilings`.
    """

    def __init__(self, choices: Choices, scale: Scale) -> None:
        self.choices, self.rates, self.access = choices, len(scale.rates), Access(scale.graph, choices, scale)
        pieces = len(self.choices.above)
        self.inside = np.full((self.choices.first[pieces], self.rates), NOTHING)
        self.outside = np.full((self.choices.first[pieces], self.rates), NOTHING)
        self.allowances, self.nothing = scale.allowances, np.full(self.rates, NOTHING)
        self.ceilings = np.full((self.choices.first[pieces], len(self.access.most)), -NOTHING)
        self.has_ceilings = np.zeros(pieces, np.uint8)
        self.is_done = (np.arange(pieces) < len(self.choices.tree.links)).astype(np.uint8)

    def charge_access(self, piece: int) -> int:
        """From the next update, the way to it and to the pieces above it counts. Returns the work."""
        self.access.work = 0
        while not self.choices.root[piece] and not self.has_ceilings[piece]:
            self.access.limit(piece, self.ceilings)
            self.has_ceilings[piece], piece = True, self.choices.above[piece]
        return self.access.work

    def update(self) -> int:
        """Returns the work."""
        work = 0
        for number in range(len(self.choices.joins) - 1, -1, -1):
            if not self.is_done[self.choices.joins[number]]:
                self.look_up(self.choices.joins[number])
                work += 10 + self.choices.steps
        for number in range(len(self.choices.joins)):
            if not self.is_done[self.choices.joins[number]]:
                self.look_down(self.choices.joins[number])
        return work

    def clear(self, amounts: Doubles, piece: int) -> None:
        for row in range(self.choices.first[piece], self.choices.first[piece + 1]):
            for rate in range(self.rates):
                amounts[row, rate] = NOTHING

    def look_up(self, piece: int) -> None:
        self.clear(self.inside, piece)
        self.choices.begin(piece)
        while True:
            one = cython.address(self.inside[self.choices.one, 0])
            other = cython.address(self.inside[self.choices.other, 0])
            whole = cython.address(self.inside[self.choices.whole, 0])
            for rate in range(self.rates):
                whole[rate] = max(whole[rate], one[rate] + other[rate])
            if not self.choices.step():
                break
        self.fill_ends(self.inside, piece, self.nothing)

    def fill_ends(self, amounts: Doubles, piece: int, values: Doubles) -> None:
        """The rows in which a part ends. Each has at most one node."""
        subset, first = 0, self.choices.first[piece]
        while first + subset < self.choices.first[piece + 1] and self.choices.ends_part(
            piece, first + subset
        ):
            for rate in range(self.rates):
                amounts[first + subset, rate] = values[rate]
            subset = max(2 * subset, 1)

    def look_down(self, piece: int) -> None:
        self.fill_ends(self.outside, piece, self.allowances)
        for row in range(self.choices.first[piece], self.choices.first[piece + 1]):
            for rate in range(self.ceilings.shape[1]):
                self.outside[row, rate] = min(self.outside[row, rate], self.ceilings[row, rate])
        self.clear(self.outside, self.choices.tree.halves[piece, 0])
        self.clear(self.outside, self.choices.tree.halves[piece, 1])
        self.choices.begin(piece)
        while True:
            self.pass_down(self.choices.one, self.choices.other)
            self.pass_down(self.choices.other, self.choices.one)
            if not self.choices.step():
                break

    def pass_down(self, row: int, beside: int) -> None:
        own, other = cython.address(self.outside[row, 0]), cython.address(self.inside[beside, 0])
        whole = cython.address(self.outside[self.choices.whole, 0])
        for rate in range(self.rates):
            own[rate] = max(own[rate], whole[rate] + other[rate])
