"""The best parts of a diagram that fit the room."""

from typing import Any

import cython
import numpy as np

from biconpart.core.problem import Ints, ints, lengthened
from biconpart.exact.pricing.tables.diagram import Diagram
from biconpart.exact.pricing.tables.parities import Parities
from biconpart.exact.pricing.tables.scale import Scale

MOST_LABELS = 2**20
STEPS_IN_AN_ARC = 2
PROFIT, PROMISE, AMOUNT, TOLERATED = 0, 1, 2, 3  # the columns of `worth`


class Labels:
    """A label is one way to make a state, from the two labels in its `source`. It holds one node of each cut
    in `odd`. Those of state s go from `first[s]` to `first[s + 1]`, lightest first.

    A label also stands for heavier ones that promise at most `tolerance` more, which keeps them few when
    weights have many digits. None of those profits more than its `promise`, or amounts to more than its
    `amount` at the first rate. `diagram` must be weighed on `scale`. It seeks parts that profit `least`.
    """

    def __init__(self, diagram: Diagram, scale: Scale, least: float, tolerance: float) -> None:
        self.diagram, self.cuts, self.rates, self.room = (
            diagram,
            Parities(diagram, scale),
            scale.rates,
            scale.room,
        )
        self.least, self.tolerance, held = least, tolerance, np.asarray(diagram.held)
        self.weight = scale.weights[held].sum(axis=1)
        profit = scale.profit[held].sum(axis=1) - self.cuts.paid
        self.worth = np.column_stack(
            [profit, profit, profit - scale.rates[0] * np.asarray(self.weight), profit]
        )
        self.source, self.allowances = np.zeros((len(held), 2), np.int32), scale.allowances
        self.odd = np.array(self.cuts.odd[: len(held)])
        self.first = np.minimum(np.arange(self.diagram.count + 1, dtype=np.int32), len(held))
        self.count = self.state = len(held)
        self.way, self.label, self.steps = 0, -1, 0

    @property
    def is_over(self) -> bool:
        return self.way == len(self.diagram.ways)

    @property
    def has_failed(self) -> bool:
        return self.count >= MOST_LABELS

    @property
    def bound(self) -> float:
        """Once it is over, no part of the diagram profits more."""
        worth = np.asarray(self.worth)[self.complete()]
        bounds = np.minimum(worth[:, AMOUNT] + self.allowances[0], worth[:, PROMISE] + self.allowances.min())
        return float(bounds.max(initial=self.least))

    def parts(self, most: int) -> list[Any]:
        """The nodes of the best, each with the root at least once."""
        labels, links, found = self.complete(), ints(len(self.diagram.held)), []
        for label in labels[np.argsort(-np.asarray(self.worth)[labels, PROFIT], kind="stable")[:most]]:
            found.append(np.append(0, np.asarray(self.diagram.held)[links[: self.trace(label, links)]]))
        return found

    def complete(self) -> Any:
        has_any = self.state == self.diagram.count - 1
        return np.arange(self.first[self.state] if has_any else self.count, self.count)

    def trace(self, label: int, links: Ints) -> int:
        """Put in `links` the states of links that the label is made of, and count them."""
        links[0], count, position = label, 1, 0
        while position < count:
            label = links[position]
            if label < len(self.diagram.held):
                position += 1
            else:
                links[position], links[count] = self.source[label, 0], self.source[label, 1]
                count += 1
        return count

    def advance(self, work: int) -> int:
        """Returns the work done."""
        began, pause = self.steps, self.steps + STEPS_IN_AN_ARC * work
        with cython.nogil:
            while self.way < len(self.diagram.ways) and self.steps < pause and self.count < MOST_LABELS:
                if self.label < 0:
                    self.begin_way()
                if self.label < self.first[self.diagram.ways[self.way, 0] + 1]:
                    self.combine(self.label, self.diagram.ways[self.way, 1])
                    self.label += 1
                else:
                    self.way, self.label = self.way + 1, -1
        return (self.steps - began) // STEPS_IN_AN_ARC

    def begin_way(self) -> None:
        while self.state < self.diagram.ways[self.way, 2]:
            self.state += 1
            self.first[self.state] = self.count
        is_hopeless = self.diagram.promise(self.way) < self.least
        self.label = self.first[self.diagram.ways[self.way, 0] + is_hopeless]
        self.steps += 1

    def combine(self, one: int, other_state: int) -> None:
        for other in range(self.first[other_state], self.first[other_state + 1]):
            if self.weight[one] + self.weight[other] > self.room:
                break
            self.steps += 1
            if self.may_reach(one, other, 0):
                charge = self.draft(one, other)
                if not charge or self.may_reach(one, other, charge):
                    self.offer(self.count + 1)

    def may_reach(self, one: int, other: int, charge: float) -> bool:
        outside, least = cython.address(self.diagram.outside[self.state, 0]), self.least + charge
        if self.worth[one, AMOUNT] + self.worth[other, AMOUNT] + outside[0] < least:
            return False
        promise, rate = self.worth[one, PROMISE] + self.worth[other, PROMISE], 1
        weight = self.weight[one] + self.weight[other]
        while rate < len(self.rates) and promise - self.rates[rate] * weight + outside[rate] >= least:
            rate += 1
        return rate == len(self.rates)

    def draft(self, one: int, other: int) -> float:
        """Write the label of the two at `count` + 1. Returns what they pay for cuts together."""
        new, charge = self.count + 1, 0.0
        while new >= len(self.weight):
            with cython.gil:
                self.grow()
        for word in range(self.cuts.words):
            paid = self.odd[one, word] & self.odd[other, word]
            odd = (self.odd[one, word] ^ self.odd[other, word]) & self.cuts.open[self.state, word]
            if self.state == self.diagram.count - 1:
                paid, odd = paid | odd, 0
            self.odd[new, word] = odd
            charge += self.cuts.cost(paid, word)
        self.weight[new] = self.weight[one] + self.weight[other]
        for column in range(TOLERATED):
            self.worth[new, column] = self.worth[one, column] + self.worth[other, column] - charge
        self.worth[new, TOLERATED] = self.worth[new, PROMISE] + self.tolerance
        self.source[new, 0], self.source[new, 1] = one, other
        return charge

    def offer(self, new: int) -> None:
        first, place = self.first[self.state], self.beyond(self.weight[new])
        # Without cuts, the heaviest that is no heavier is the best of them.
        for label in range(place - 1, (first if self.cuts.words else max(place - 1, first)) - 1, -1):
            if self.absorbs(label, new):
                return
        place, end = self.beyond(self.weight[new] - 1), self.count
        self.count = place
        for label in range(place, end):
            if not self.absorbs(new, label):
                self.move(label, self.count)
                self.count += 1
        for label in range(self.count, place, -1):
            self.move(label - 1, label)
        self.move(new, place)
        self.steps += self.count - place
        self.count += 1

    def beyond(self, weight: int) -> int:
        """The state's first label that is heavier."""
        low, high = self.first[self.state], self.count
        while low < high:
            middle = (low + high) // 2
            if self.weight[middle] <= weight:
                low = middle + 1
            else:
                high = middle
        self.steps += 2
        return low

    def absorbs(self, label: int, other: int) -> bool:
        """Whether it can stand for another that is no lighter. If so, it now does."""
        spare, risk = self.worth[label, TOLERATED] - self.worth[other, PROMISE], 0.0
        self.steps += 1
        for word in range(self.cuts.words):
            if risk <= spare:  # it may yet pay for cuts that the other does not
                risk += self.cuts.cost(self.odd[label, word] & ~self.odd[other, word], word)
        if risk > spare:
            return False
        for column in range(PROMISE, TOLERATED):
            self.worth[label, column] = max(self.worth[label, column], self.worth[other, column] + risk)
        return True

    def move(self, label: int, place: int) -> None:
        self.weight[place] = self.weight[label]
        for column in range(4):
            self.worth[place, column] = self.worth[label, column]
        self.source[place, 0], self.source[place, 1] = self.source[label, 0], self.source[label, 1]
        for word in range(self.cuts.words):
            self.odd[place, word] = self.odd[label, word]

    def grow(self) -> None:
        self.weight, self.worth = lengthened(self.weight), lengthened(self.worth)
        self.odd, self.source = lengthened(self.odd), lengthened(self.source)
