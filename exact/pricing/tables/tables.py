"""The dynamic program: for each piece, the outlines of the parts that could reach a given profit."""

from typing import Any

import cython
import numpy as np

from biconpart.core.heap import Heap
from biconpart.core.problem import lengthened, longs
from biconpart.exact.pricing.tables.choices import Choices
from biconpart.exact.pricing.tables.outline import Outline
from biconpart.exact.pricing.tables.outlook import Outlook
from biconpart.exact.pricing.tables.scale import Scale
from biconpart.exact.pricing.tables.states import States

MOST_STATES, MOST_WAYS = 2**21 - 2, 2**22
DEAD, COMPLETE = 0, 2  # as in `Outline`
PART = -1  # the state of a complete part
LARGE = 5_000  # the effort of a join for which the way from the root is worked out
MEETING = 12  # arcs that take as long as joining two outlines
FORESIGHT = 3  # the outlook is updated when that takes at most this many times the joins since, and the next


class Tables:
    """A line of `ways` has two states, and the one that they make together.

    The first states are those of links. Each node counts at one of its links, and `held` has the one or two
    that count in such a state, or the root for none. Every part that profits `least` is made by some ways.
    """

    def __init__(self, choices: Choices, scale: Scale, least: float) -> None:
        self.choices, self.least, self.rates = choices, least, len(scale.rates)
        self.outlook, self.outline = Outlook(choices, scale), Outline(self.choices.closed_ears)
        self.states = States(len(self.outlook.inside), self.rates)
        pieces, links = len(self.choices.above), len(self.choices.tree.links)
        self.held, self.ways = np.zeros((4 * links, 2), np.int32), np.zeros((2**12, 3), np.int32)
        self.sizes, self.effort, self.needed = longs(pieces), longs(pieces), np.zeros(self.rates)
        self.ready = Heap(self.effort)
        self.large = LARGE
        self.way_count, self.piece, self.state, self.has_failed = 0, -1, -1, False
        for link in range(links):
            self.begin_link(link, scale.amounts)
        self.held = self.held[: self.states.count]
        self.work = self.outlook_work = self.updated_at = self.outlook.update()

    def begin_link(self, link: int, amounts: Any) -> None:
        one, other = self.choices.tree.links[link, 0], self.choices.tree.links[link, 1]
        self.states.newest = self.states.count
        for row in range(self.choices.first[link], self.choices.first[link + 1]):
            subset = row - self.choices.first[link]
            subset = subset if one else 2 * subset + 1
            self.outline.set_link(
                self.choices.bit[one] * (subset & 1), self.choices.bit[other] * (subset >> 1)
            )
            state = self.states.number(self.outline, row)
            self.held[state, 0] = one if subset & 1 and self.choices.counted_at[one] == link else 0
            self.held[state, 1] = other if subset & 2 and self.choices.counted_at[other] == link else 0
            for rate in range(self.rates):
                amount = amounts[self.held[state, 0], rate] + amounts[self.held[state, 1], rate]
                self.states.amounts[state, rate] = self.outlook.inside[row, rate] = amount
        self.end_piece(link)

    @property
    def is_over(self) -> bool:
        return self.piece < 0 and not self.ready.size

    def result(self) -> tuple[Any, Any]:
        """`held` and `ways`."""
        return np.asarray(self.held), np.asarray(self.ways)[: self.way_count]

    def advance(self, work: int) -> int:
        """Returns the work done."""
        began, pause = self.work, self.work + work
        with cython.nogil:
            while self.work < pause and not self.has_failed and (self.piece >= 0 or self.ready.size):
                if self.state >= 0:
                    self.pair(self.state)
                    self.state = self.states.following[self.state]
                elif self.piece < 0:
                    self.begin_piece(self.ready.pop())
                elif self.choices.step():
                    self.begin_choice()
                else:
                    self.end_piece(self.piece)
        return self.work - began

    def begin_piece(self, piece: int) -> None:
        if self.effort[piece] > self.large:
            self.work += self.outlook.charge_access(piece)
        if FORESIGHT * (self.work - self.updated_at + self.effort[piece]) > self.outlook_work + 10_000:
            self.outlook_work = self.outlook.update()
            self.work += self.outlook_work
            self.updated_at = self.work
        self.piece, self.states.newest = piece, self.states.count
        self.outlook.clear(self.outlook.inside, piece)
        self.choices.begin(piece)
        self.begin_choice()

    def end_piece(self, piece: int) -> None:
        """Small joins go first, so that the large ones have the best outlook."""
        self.sizes[piece], self.outlook.is_done[piece] = self.states.count - self.states.newest + 1, True
        self.piece, above = -1, self.choices.above[piece]
        if above >= 0:
            one, other = self.choices.tree.halves[above, 0], self.choices.tree.halves[above, 1]
            if self.sizes[one] and self.sizes[other]:
                self.choices.begin(above)
                shared = self.choices.tree.width[one] + self.choices.tree.width[other] - self.choices.count
                self.effort[above] = self.sizes[one] * self.sizes[other] >> shared
                self.ready.lower(above)

    def begin_choice(self) -> None:
        self.work += 1
        if self.set_needed(cython.address(self.outlook.inside[self.choices.one, 0])):
            self.state = self.states.head[self.choices.one]

    def set_needed(self, amounts: Any) -> bool:
        """What a state of the other half must add to these amounts. False if none does."""
        outside = cython.address(self.outlook.outside[self.choices.whole, 0])
        for rate in range(self.rates):
            self.needed[rate] = self.least - amounts[rate] - outside[rate]
        return self.suffice(cython.address(self.outlook.inside[self.choices.other, 0]))

    def suffice(self, amounts: Any) -> bool:
        rate = 0
        while rate < self.rates and amounts[rate] >= self.needed[rate]:
            rate += 1
        return rate == self.rates

    def pair(self, one: int) -> None:
        self.work += 1
        if self.set_needed(cython.address(self.states.amounts[one, 0])):
            other = self.states.head[self.choices.other]
            while other >= 0 and not self.has_failed:
                self.work += 1
                if self.suffice(cython.address(self.states.amounts[other, 0])):
                    self.meet(one, other)
                other = self.states.following[other]

    def meet(self, one: int, other: int) -> None:
        self.work += MEETING
        first, blocks = cython.address(self.states.first[0]), cython.address(self.states.blocks[0])
        self.outline.load(blocks + first[one], first[one + 1] - first[one], self.states.tag[one] & 1)
        self.outline.add(blocks + first[other], first[other + 1] - first[other], self.states.tag[other] & 1)
        outcome = self.outline.settle(self.choices.chosen, self.choices.leaving, self.choices.has_root)
        if outcome == DEAD:
            return
        if outcome > COMPLETE or self.way_count == MOST_WAYS or self.states.count >= MOST_STATES:
            self.has_failed = True
            return
        made = PART if outcome == COMPLETE else self.keep(one, other)
        if self.way_count == len(self.ways):
            with cython.gil:
                self.ways = lengthened(self.ways)
        self.ways[self.way_count, 0], self.ways[self.way_count, 1] = one, other
        self.ways[self.way_count, 2] = made
        self.way_count += 1

    def keep(self, one: int, other: int) -> int:
        before = self.states.count
        state = self.states.number(self.outline, self.choices.whole)
        amounts = cython.address(self.states.amounts[state, 0])
        inside = cython.address(self.outlook.inside[self.choices.whole, 0])
        for rate in range(self.rates):
            amount = self.states.amounts[one, rate] + self.states.amounts[other, rate]
            amounts[rate] = amount if state == before else max(amounts[rate], amount)
            inside[rate] = max(inside[rate], amount)
        return state
